"""Tables that a page of text holds only as a picture or as outlines."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ..layout import build_page
from ..model import Box, PageReading
from ..primitives import Fill, PageContent, Rule
from ..scan.frame import Scan
from .marks import Ink, Marks, around, grown, overlap

if TYPE_CHECKING:
    from PIL.Image import Image

# In points.
TALLEST_PRINT = 16.0  # of a glyph in a table
SMALLEST_TABLE = (50.0, 20.0)  # across and down
MARGIN = 12.0  # around outlines, for the rules of their table
TILE_GAP = 2.0  # a picture may come in strips

FEWEST_OUTLINES = 12  # of glyphs, in a table of three rows
SEGMENTS_A_GLYPH = 25  # one path may draw a word, or the whole table
FEWEST_ON_A_LINE = 3  # glyphs; the parts of a drawing seldom share their height and their baseline
MOSTLY = 0.8  # of a mark that lies in a table already found
MOST_SKEW = 0.3  # degrees; the rows of a picture that is more askew do not line up with the page's own


class Region:
    """A page on which all is blank but one box, and that has no text. It is a `Picture` for OCR."""

    native_scale: float | None = None

    def __init__(self, ink: Ink, box: Box, has_picture: bool) -> None:
        self.ink, self.size, self.has_picture = ink, ink.layer.objects.size, has_picture
        self.box: Box = (max(box[0], 0), max(box[1], 0), min(box[2], self.size[0]), min(box[3], self.size[1]))

    def render(self, scale: float) -> Image:
        from PIL import Image

        page = Image.new("RGB", (round(self.size[0] * scale), round(self.size[1] * scale)), "white")
        page.paste(
            Image.fromarray(self.ink.unexplained(self.box, scale)), (int(self.box[0] * scale), int(self.box[1] * scale))
        )
        return page


def regions_of_print(ink: Ink, marks: Marks, reading: PageReading) -> list[Region]:
    """The places where pictures, or outlines outside the page's tables, show rows of print."""
    for grid in reading.grids:
        marks = marks[(marks.shares_in(grid.bbox) < MOSTLY) | marks.is_picture]
    regions = [Region(ink, box, True) for box in _tiled(marks[marks.is_picture].boxes.tolist())]
    if outlines := _glyph_outlines(marks[marks.is_filled & ~marks.is_picture]):
        regions.append(Region(ink, grown(outlines.bounds, MARGIN, MARGIN), False))
    regions = [it for it in regions if (np.subtract(it.box[2:], it.box[:2]) >= SMALLEST_TABLE).all()]
    if not regions:
        return []
    from .triage import SCALE, shows_rows_of_print

    return [region for region in regions if shows_rows_of_print(ink.unexplained(region.box, SCALE))]


def _tiled(boxes: list[Box]) -> list[Box]:
    whole: list[Box] = []
    for box in boxes:
        touching = [other for other in whole if overlap(grown(box, TILE_GAP, TILE_GAP), other)]
        whole = [other for other in whole if other not in touching] + [around(box, *touching)]
    return whole


def _glyph_outlines(marks: Marks) -> Marks | None:
    """Those that stand on a line with others, or are intricate enough to be several glyphs. None if they are few."""
    _, line, counts = np.unique(marks.boxes[:, 3].round(), return_inverse=True, return_counts=True)
    glyphs = np.maximum(marks.segments // SEGMENTS_A_GLYPH, 1)
    is_print = np.where(
        marks.heights <= TALLEST_PRINT,
        np.bincount(line, glyphs, len(counts))[line] >= FEWEST_ON_A_LINE,
        glyphs >= FEWEST_OUTLINES,
    )
    return marks[is_print] if glyphs[is_print].sum() >= FEWEST_OUTLINES else None


def lines_up(scan: Scan) -> bool:
    """Whether a region's words can join the page's, so that a table may be part text and part picture."""
    return not scan.frame.turn and abs(scan.frame.skew) <= MOST_SKEW


def add_words(content: PageContent, region: Region, scan: Scan) -> None:
    """Adds what OCR found to the page's content, but not where its text already stands."""
    frame, known = scan.frame, [word.box for word in content.words if overlap(word.box, region.box)]
    for word in scan.content.words:
        x0, top, x1, bottom = frame.displayed_box(word.box)
        x, y = (x0 + x1) / 2, (top + bottom) / 2
        if not any(overlap((x, y, x, y), box) for box in known):
            content.words.append(replace(word, x0=x0, top=top, x1=x1, bottom=bottom, size=word.size / frame.zoom))
    if not region.has_picture:  # the rules around outlines are known exactly
        return
    content.fills += [Fill(frame.displayed_box(fill.bbox), fill.colour) for fill in scan.content.fills]
    for rule in scan.content.rules:
        at, start, end = rule.position, rule.start, rule.end
        x0, top, x1, bottom = frame.displayed_box((start, at, end, at) if rule.horizontal else (at, start, at, end))
        content.rules.append(
            Rule(True, top, x0, x1, rule.colour) if rule.horizontal else Rule(False, x0, top, bottom, rule.colour)
        )


def add_tables(reading: PageReading, scan: Scan) -> None:
    """Adds the tables and lines of a region that is turned or askew, where the page has none."""
    seen = scan.frame.displayed(build_page(scan.content))
    taken = [grid.bbox for grid in reading.grids] + [line.bbox for line in reading.lines]
    reading.grids += [grid for grid in seen.grids if not any(overlap(grid.bbox, known.bbox) for known in reading.grids)]
    reading.lines += [line for line in seen.lines if not any(overlap(line.bbox, box) for box in taken)]
    reading.grids.sort(key=lambda grid: (grid.bbox[1], grid.bbox[0]))

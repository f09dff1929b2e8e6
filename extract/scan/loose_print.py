"""Print in a small part of a page whose size of type is known: where it stands, and what it says."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import cv2

from ..model import Box
from ..primitives import Word
from .blots import Blot, find_blots, gap
from .glyph_runs import GlyphRun, find_glyph_runs
from .ink import Pixels, separate, shading, strokes
from .recogniser import recognise
from .rules import take_rules
from .words import DIGIT_HEIGHT, DOUBTFUL, crop_of, read_run

DIGIT_PIXELS = 20.0
LOWEST, TALLEST = 0.6, 1.9  # of print, in digits of the page's usual size
FAINTEST_PRINT = 110  # of 255; a watermark is paler
WIDEST_DIGIT = 0.85  # of its height; rings, boxes and ticks are as wide as they are high
NARROWEST_DIGIT = 0.2  # a thinner stroke is a piece of a rule
MOST_INK = 0.75  # of a glyph's box; bullets and bars are solid
WIDEST_GLYPH = 1.5  # of its height, on average over a run; wider shapes are parts of a drawing


class Print(NamedTuple):
    box: Box
    size: float
    is_figure_like: bool


def scale_for(size: float) -> float:
    """The pixels a point at which type of this size is to be drawn."""
    return DIGIT_PIXELS / (DIGIT_HEIGHT * size)


def find_print(colours: Pixels, size: float, corner: tuple[float, float]) -> Iterator[Print]:
    """The runs that are shaped like print, in points. `corner` is where the image lies on the page."""
    ink, runs = _runs(colours)
    scale = scale_for(size)
    for run in runs:
        box = run.box
        patch = ink[box.top : box.bottom, box.x0 : box.x1]
        if not LOWEST <= run.height / DIGIT_PIXELS <= TALLEST or patch.max() < FAINTEST_PRINT:
            continue
        aspect = sum(glyph.width for glyph in run.glyphs) / len(run.glyphs) / run.height
        is_solid = (patch > patch.max() / 2).mean() > MOST_INK
        if len(run.glyphs) > 1:
            is_shaped = is_figure_like = run.is_regular and aspect < WIDEST_GLYPH
        else:
            is_shaped, is_figure_like = NARROWEST_DIGIT < aspect < WIDEST_GLYPH, aspect < WIDEST_DIGIT
        if is_shaped and not is_solid:
            yield Print(_in_points(box, scale, corner), run.height / DIGIT_HEIGHT / scale, is_figure_like)


def read_print(colours: Pixels, size: float, corner: tuple[float, float], box: Box) -> list[Word]:
    """The words in a box of the page, from left to right and in points."""
    ink, runs = _runs(colours)
    scale = scale_for(size)
    words = []
    for run in runs:
        x0, top, x1, bottom = _in_points(run.box, scale, corner)
        for word in _read(ink, run) if x0 < box[2] and box[0] < x1 and box[1] < (top + bottom) / 2 < box[3] else ():
            x0, top, x1, bottom = _in_points(word.box, scale, corner)
            if box[0] < (x0 + x1) / 2 < box[2]:
                words.append(replace(word, x0=x0, top=top, x1=x1, bottom=bottom, size=word.size / scale))
    return sorted(words, key=lambda word: word.x0)


def _read(ink: Pixels, run: GlyphRun) -> list[Word]:
    """Wide-set digits are doubted on a scan, where a point may have faded. On a clean page none can."""
    words = read_run(ink, run)
    if len(words) == 1 and words[0].confidence == DOUBTFUL and re.fullmatch(r"\d+(\.\d+)?", text := words[0].text):
        points = [speck for speck in run.specks if all(gap(speck, glyph) > 0 for glyph in run.glyphs)]
        again = [character for character in recognise(crop_of(ink, run)) if character.text.strip()]
        if "".join(character.text for character in again) == text and len(run.glyphs + points) == len(text):
            words[0].confidence = min(character.confidence for character in again)
    return words


def _runs(colours: Pixels) -> tuple[Pixels, list[GlyphRun]]:
    layers = separate(cv2.cvtColor(colours, cv2.COLOR_RGB2GRAY), DIGIT_PIXELS)
    rules = take_rules(layers, shading(colours, layers, DIGIT_PIXELS), colours, DIGIT_PIXELS)
    blots = find_blots(strokes(layers.ink, DIGIT_PIXELS), DIGIT_PIXELS)
    return layers.ink, find_glyph_runs(blots, rules, DIGIT_PIXELS)[0]


def _in_points(box: Blot | Box, scale: float, corner: tuple[float, float]) -> Box:
    x0, top, x1, bottom = (float(side) / scale for side in box)
    return corner[0] + x0, corner[1] + top, corner[0] + x1, corner[1] + bottom

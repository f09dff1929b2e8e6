"""Reads tables again with camelot, whose PDF parser is independent of ours, and lists the cells that differ.

Its grids never replace ours: where ours have crowded cells, its own have as many or more, and take far longer.
"""

import logging
import re
import unicodedata
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pypdfium2 as pdfium

from ..model import Box, Cell, Grid
from ..pdf.page import hidden_characters
from ..turning import upright_box

_DASHES = str.maketrans(dict.fromkeys("−–—‐‑\u00ad", "-"))
_NOT_COMPARED = re.compile(r"\(cid:\d+\)|\.{4,}|[^0-9A-Za-z.,-]")  # parsers name signs from symbol fonts differently
_TURNS = {"clockwise": 90, "anticlockwise": 270}


@dataclass(frozen=True, slots=True)
class _Glyph:
    text: str
    place: tuple[float, float]  # its centre on the displayed page
    word_place: tuple[float, float]
    starts_word: bool
    raised: bool


def cross_check(path: str | Path, grids: list[Grid], password: str | None = None) -> list[tuple[Grid, Cell, str]]:
    """The cells with digits in whose boxes camelot reads other characters, each with camelot's reading.

    Characters are matched by place, so it does not matter how camelot cuts the table into cells. Where camelot finds
    no table, or no text, it has no opinion. Grids that did not come from a text layer are passed over.
    """
    source = Path(path).resolve(strict=True)  # camelot would download anything that looks like an address
    pages: dict[int, list[Grid]] = {}
    for grid in grids:
        if grid.reader == "text":
            pages.setdefault(grid.page, []).append(grid)
    disputed = []
    for number, on_page in pages.items():
        glyphs = _camelot_glyphs(source, number, password)
        for grid in on_page:
            disputed += [(grid, cell, reading) for cell, reading in _disagreements(grid, glyphs)]
    return disputed


def _disagreements(grid: Grid, glyphs: list[_Glyph]) -> Iterator[tuple[Cell, str]]:
    rows: dict[tuple[float, float], list[_Glyph]] = {}
    for cell in grid.cells:
        if not any(map(str.isdigit, cell.text)):
            continue
        _, top, _, bottom = cell.bbox
        if (top, bottom) not in rows:
            rows[top, bottom] = [g for g in glyphs if top <= g.place[1] < bottom or top <= g.word_place[1] < bottom]
        near = rows[top, bottom]
        # Text may overflow its cell, and numbers may touch: either way of drawing the line will do.
        choices = [
            [glyph for glyph in near if _holds(cell.bbox, glyph.word_place)],
            [glyph for glyph in near if _holds(cell.bbox, glyph.place)],
        ]
        readings = [_text(choice) for choice in choices]
        unmarked = [_text(glyph for glyph in choice if not glyph.raised) for choice in choices]
        if any(readings) and not any(_agrees(cell, reading) for reading in readings + unmarked):
            yield cell, readings[0] or readings[1]


def _holds(box: Box, place: tuple[float, float]) -> bool:
    return box[0] <= place[0] < box[2] and box[1] <= place[1] < box[3]


def _text(glyphs: Iterable[_Glyph]) -> str:
    return "".join(" " * glyph.starts_word + glyph.text for glyph in glyphs).strip()


def _compared(text: str) -> str:
    return _NOT_COMPARED.sub("", unicodedata.normalize("NFKC", text).translate(_DASHES))


def _agrees(cell: Cell, reading: str) -> bool:
    theirs = _compared(reading)
    # Lines, marks and subscripts may come in another order. The figures of one number may not.
    in_one_piece = not re.search(r"[^\d.,-]", cell.text) and " " not in reading
    return any(
        ours == theirs or (not in_one_piece and sorted(ours) == sorted(theirs))
        for ours in (_compared(cell.text), _compared(cell.text + "".join(cell.marks)))
    )


def _camelot_glyphs(path: Path, number: int, password: str | None) -> list[_Glyph]:
    import camelot  # takes seconds, and brings pandas and OpenCV with it

    logging.getLogger("playa").setLevel(logging.ERROR)  # its parser, which remarks on every odd font
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        tables = camelot.read_pdf(
            str(path), pages=str(number), password=password, flavor="hybrid", engine="vector", suppress_stdout=True
        )
    if not len(tables):
        return []
    table = tables[0]  # each table carries all the text of its page
    turn, (width, height) = _TURNS.get(table.rotation, 0), table.pdf_size
    paper = upright_box((0, 0, width, height), -turn)
    with pdfium.PdfDocument(path, password=password) as document:
        page = document[number - 1]
        (left, top), hidden = _crop_offset(page), hidden_characters(page)

    def displayed(chars: list[Any]) -> tuple[float, float]:
        x = (min(char.x0 for char in chars) + max(char.x1 for char in chars)) / 2
        y = height - sum(map(_middle, chars)) / len(chars)
        x, y, _, _ = upright_box((x, y, x, y), -turn)
        return x - paper[0] - left, y - paper[1] - top

    # camelot also reads what is clipped away or painted over. Each such character excuses one of its own.
    unseen: dict[str, list[Box]] = {}
    for text, box in hidden:
        unseen.setdefault(text, []).append(box)

    def shows(char: Any) -> bool:
        boxes = unseen.get(unicodedata.normalize("NFKC", char.get_text()), [])
        if not boxes:
            return True
        x, y = displayed([char])
        box = min(boxes, key=lambda box: abs(box[0] + box[2] - 2 * x) + abs(box[1] + box[3] - 2 * y))
        if abs(box[0] + box[2] - 2 * x) > 0.3 * char.width or abs(box[1] + box[3] - 2 * y) > 0.5 * char.height:
            return True
        boxes.remove(box)
        return False

    return [
        _Glyph(char.get_text(), displayed([char]), centre, char is word[0], _is_raised(char, word[0]))
        for word in _words(table.textlines, shows)
        for centre in [displayed(word)]
        for char in word
    ]


def _middle(char: Any) -> float:
    """Measured from the baseline, since a font's stated descent may put its box a line too low."""
    level = abs(char.matrix[1]) < abs(char.matrix[0]) and char.matrix[0] > 0
    return float(char.matrix[5] + 0.35 * char.height if level else (char.y0 + char.y1) / 2)


def _is_raised(char: Any, first: Any) -> bool:
    return char.get_text() in "⁰¹²³⁴⁵⁶⁷⁸⁹" or bool(char.matrix[5] - first.matrix[5] > 0.14 * first.height)


def _words(lines: list[Any], shows: Callable[[Any], bool]) -> Iterator[list[Any]]:
    """The characters of camelot's text lines, word by word. Overprinted characters count once."""
    seen: dict[tuple[str, int], list[Any]] = {}
    for line in sorted(lines, key=lambda line: (-round(line.y1), line.x0)):
        word: list[Any] = []
        for char in line:
            if char.get_text().isspace() or not hasattr(char, "x0"):
                if word:
                    yield word
                word = []
                continue
            if not shows(char):
                continue
            text, row = char.get_text(), round(char.y0)
            others = (other for near in (row - 1, row, row + 1) for other in seen.get((text, near), ()))
            if not any(abs(other.x0 - char.x0) < 0.4 * char.width for other in others):
                seen.setdefault((text, row), []).append(char)
                word.append(char)
        if word:
            yield word


def _crop_offset(page: pdfium.PdfPage) -> tuple[float, float]:
    """Where the displayed page begins on the whole paper, from which camelot measures."""
    shown = page.get_bbox()
    paper = page.get_mediabox(fallback_ok=False) or shown
    margins = (shown[0] - paper[0], shown[1] - paper[1], paper[2] - shown[2], paper[3] - shown[3])
    quarter = page.get_rotation() // 90
    return margins[quarter], margins[(quarter + 3) % 4]

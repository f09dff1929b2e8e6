"""Asks camelot or pdfplumber for the tables of a page, and places them on the page as it is displayed."""

import logging
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from ..model import Box
from ..turning import upright_box
from .settings import Peer

CAMELOT_UNTUNED = {"flavor": "hybrid", "engine": "vector"}  # its best trade of accuracy for time
EDGE_DECIMALS = 2  # of a point; neighbours must share their edges exactly

_CAMELOT_TURNS = {"clockwise": 90, "anticlockwise": 270}
# The way in which characters, and then lines, follow each other in text of each turn.
_DIRECTIONS = {90: ("ttb", "rtl"), 180: ("rtl", "btt"), 270: ("btt", "ltr")}


class Boxed(NamedTuple):
    """A cell or a character, with the text that the peer itself reads there."""

    text: str
    bbox: Box


class Found(NamedTuple):
    tables: list[list[Boxed]]
    characters: list[Boxed]
    astray: list[Box]  # characters that the peer takes to stand a line lower than they do: both places


class View(NamedTuple):
    """What a viewer shows of the paper, from which the peers measure."""

    crop: Box  # left, bottom, right and top, as the file states them
    rotation: int
    width: float  # as displayed
    turn: int  # of most of its text


def find_tables(peer: Peer, path: Path, number: int, password: str | None, view: View) -> Found:
    source = path.resolve(strict=True)  # camelot would download anything that looks like an address
    for parser in ("playa", "pdfminer", "camelot"):  # they remark on every odd font
        logging.getLogger(parser).setLevel(logging.CRITICAL)
    ask = _ask_camelot if peer.name == "camelot" else _ask_pdfplumber
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            return ask(peer.settings, source, number, password, view)
        except Exception:
            if not password:
                raise
            return ask(peer.settings, source, number, None, view)  # the password may be another file's


def _ask_pdfplumber(settings: dict[str, Any], path: Path, number: int, password: str | None, view: View) -> Found:
    import pdfplumber

    with pdfplumber.open(path, pages=[number], password=password) as document:
        page = document.pages[0]
        placed = _placer(page.mediabox, page.page_obj.mediabox, view)
        order: dict[str, Any] = {}
        if view.turn:
            along, across = _DIRECTIONS[view.turn]
            order = {"char_dir": along, "line_dir": across, "char_dir_rotated": along, "line_dir_rotated": across}
            order |= {"char_dir_render": "ltr", "line_dir_render": "ttb"}
        tables = [
            [
                Boxed(text or "", placed(box))
                for row, texts in zip(table.rows, table.extract(**order), strict=True)
                for box, text in zip(row.cells, texts, strict=True)
                if box
            ]
            for table in page.find_tables(settings)
        ]
        characters = [Boxed(c["text"], placed((c["x0"], c["top"], c["x1"], c["bottom"]))) for c in page.chars]
        astray = [
            placed((c["x0"], c["top"] - lift, c["x1"], c["bottom"] - lift))
            for c in page.chars
            if _hangs(c["matrix"], page.height + page.mediabox[1] - (c["top"] + c["bottom"]) / 2)
            for lift in (0, c["height"])
        ]
    return Found(tables, characters, astray)


def _ask_camelot(settings: dict[str, Any], path: Path, number: int, password: str | None, view: View) -> Found:
    import camelot  # takes seconds, and brings pandas and OpenCV with it
    import playa

    tables = list(camelot.read_pdf(str(path), str(number), password, **(settings or CAMELOT_UNTUNED)))
    if not tables:
        return Found([], [], [])
    with playa.open(path, password=password or "") as document:
        media = document.pages[number - 1].mediabox
    # camelot turns a page of sideways text upright, and measures upwards.
    turn, (width, height) = _CAMELOT_TURNS.get(tables[0].rotation, 0), tables[0].pdf_size
    on_page = _placer(upright_box((0, 0, width, height), -turn), media, view)

    def placed(x0: float, low: float, x1: float, high: float) -> Box:
        return on_page(upright_box((x0, height - high, x1, height - low), -turn))

    chars = [c for line in tables[0].textlines for c in line if hasattr(c, "bbox")]  # each table has the whole page's
    hanging = [c for c in chars if _hangs(c.matrix, (c.y0 + c.y1) / 2)]
    return Found(
        [[Boxed(text, placed(*box)) for text, box in _merged_cells(table.cells)] for table in tables],
        [Boxed(c.get_text(), placed(*c.bbox)) for c in chars],
        [placed(c.x0, c.y0 + lift, c.x1, c.y1 + lift) for c in hanging for lift in (0, c.height)],
    )


def _hangs(matrix: tuple[float, ...], middle: float) -> bool:
    """Whether an upright character's box lies below its baseline. Both peers believe a font's overstated descent."""
    return matrix[0] > abs(matrix[1]) and matrix[3] > 0 and middle < matrix[5]


def _merged_cells(rows: list[list[Any]]) -> Iterator[Boxed]:
    """camelot keeps a cell for every slot, and marks a span by the edges that are missing within it."""
    free = {(row, col) for row, cells in enumerate(rows) for col in range(len(cells))}

    def run(row: int, col: int) -> int:
        end = col + 1
        while (row, end) in free and not (rows[row][end - 1].right or rows[row][end].left):
            end += 1
        return end

    for row, col in sorted(free):
        if (row, col) not in free:
            continue
        right, bottom = run(row, col), row + 1
        while (
            (bottom, col) in free
            and run(bottom, col) >= right
            and not any(rows[bottom - 1][at].bottom or rows[bottom][at].top for at in range(col, right))
        ):
            bottom += 1
        slots = [(down, across) for down in range(row, bottom) for across in range(col, right)]
        free.difference_update(slots)
        first, last = rows[row][col], rows[bottom - 1][right - 1]
        text = "\n".join(filter(None, (rows[down][across].text.strip() for down, across in slots)))
        yield Boxed(text, (first.x1, last.y1, last.x2, first.y2))


def _placer(paper: Box, media: Box, view: View) -> Callable[[Box], Box]:
    """Moves boxes to the displayed page. `paper` is the whole sheet as the peer measures it, and `media` as stated."""
    left, bottom, right, top = view.crop
    (x0, x1), (y0, y1) = sorted(media[::2]), sorted(media[1::2])
    sheet = upright_box((x0, -y1, x1, -y0), -view.rotation)
    shown = upright_box((left, -top, right, -bottom), -view.rotation)
    # These two differ from 1 only on a page with a /UserUnit.
    to_stated, to_points = (sheet[2] - sheet[0]) / (paper[2] - paper[0]), view.width / (shown[2] - shown[0])

    def edge(value: float, axis: int) -> float:
        return round(float(((value - paper[axis]) * to_stated + sheet[axis] - shown[axis]) * to_points), EDGE_DECIMALS)

    return lambda box: (edge(box[0], 0), edge(box[1], 1), edge(box[2], 0), edge(box[3], 1))

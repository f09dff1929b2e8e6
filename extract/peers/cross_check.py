"""Holds one of our grids against a peer's own: the text of each figure, and the row and column that it stands in.

Cells are paired by their place on the page, so it does not matter where the peer begins a table or how it numbers it.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ..model import Box, Cell, Grid

_DASHES = str.maketrans(dict.fromkeys("−–—‐‑\u00ad", "-"))
_NOT_COMPARED = re.compile(r"\.{4,}|[^0-9A-Za-z.,-]")  # parsers name signs from symbol fonts differently
_GROUPED = re.compile(r"\d{1,3}( \d{3})+([.,]\d+)?")

Axis = Literal["row", "column"]


@dataclass(frozen=True, slots=True)
class OwnCell:
    """A cell of a peer's grid, with the text that the peer itself reads in it."""

    table: int
    rows: tuple[int, int]  # the first, and the one after the last
    cols: tuple[int, int]
    bbox: Box
    text: str | None  # None where the peer's text proves nothing
    places: tuple[float, ...]  # x, y, x, y...: the centres of the words that show in it


class _Pair(NamedTuple):
    ours: Cell
    theirs: OwnCell


def opinions(grid: Grid, seen: list[OwnCell]) -> dict[Cell, str | None]:
    """For each cell with a digit on which the peer has an opinion: its dissent, as in "reads '25.07'", or None."""
    cells = [cell for cell in grid.cells if cell.text and cell.confidence is None]
    parts = _parts(grid, seen)
    pairs = [_Pair(cell, parts[cell][0]) for cell in cells if len(parts.get(cell, ())) == 1]
    found: dict[Cell, str | None] = {}
    for cell in (cell for cell in cells if any(map(str.isdigit, cell.text))):
        if cell not in parts:
            if _is_empty(cell.bbox, seen):
                found[cell] = "finds nothing here"
        elif parts[cell]:
            found[cell] = _other_text(cell, parts[cell])
    for axis in ("row", "column"):
        for cell, neighbour in _other_neighbours(pairs, axis):
            if cell in found and not found[cell]:
                found[cell] = f"puts it in the {axis} of '{' '.join(neighbour.text.split())}'"
    return found


def _parts(grid: Grid, seen: list[OwnCell]) -> dict[Cell, list[OwnCell]]:
    """The peer's cells whose words stand in each of ours. The list is empty where it has no opinion."""
    rows: dict[tuple[float, float], list[Cell]] = defaultdict(list)
    for cell in grid.cells:
        rows[cell.bbox[1::2]].append(cell)

    def holder(x: float, y: float) -> Cell | None:
        level = (cell for (top, bottom), cells in rows.items() if top <= y < bottom for cell in cells)
        return next((cell for cell in level if cell.bbox[0] <= x < cell.bbox[2]), None)

    parts: dict[Cell, list[OwnCell]] = defaultdict(list)
    void: set[Cell | None] = set()
    for theirs in seen:
        holders = set(map(holder, theirs.places[::2], theirs.places[1::2]))
        # camelot moves a whole line of text into one cell, whatever the edges that it crosses.
        if theirs.text is None or len(holders) > 1 or len(theirs.text.split()) > len(theirs.places) // 2:
            void |= holders
        for cell in filter(None, holders):
            parts[cell].append(theirs)
    # Of two tables that camelot finds in one place, the first speaks.
    return {
        cell: [] if cell in void else [part for part in found if part.table == found[0].table]
        for cell, found in parts.items()
    }


def _is_empty(box: Box, seen: list[OwnCell]) -> bool:
    x, y = (box[0] + box[2]) / 2, (box[1] + box[3]) / 2
    there = [cell for cell in seen if cell.bbox[0] <= x < cell.bbox[2] and cell.bbox[1] <= y < cell.bbox[3]]
    return bool(there) and all(cell.text == "" for cell in there)


def _other_text(cell: Cell, parts: list[OwnCell]) -> str | None:
    texts = [" ".join((part.text or "").split()) for part in parts]
    reading = " ".join(texts)
    if len({part.cols for part in parts}) > 1 and _GROUPED.fullmatch(cell.text):
        return "parts it into '" + "' and '".join(texts) + "'"
    theirs = _compared(reading)
    # Lines, marks and subscripts may come in another order. The figures of one number may not.
    in_one_piece = not re.search(r"[^\d.,-]", cell.text) and " " not in reading
    for ours in (_compared(cell.text), _compared(cell.text + "".join(cell.marks))):
        if ours == theirs or (not in_one_piece and sorted(ours) == sorted(theirs)):
            return None
    return f"reads '{reading}'"


def _compared(text: str) -> str:
    plain = unicodedata.normalize("NFKC", text).translate(_DASHES)
    return _NOT_COMPARED.sub("", "".join(str(unicodedata.decimal(sign, sign)) for sign in plain))


def _other_neighbours(pairs: list[_Pair], axis: Axis) -> Iterator[tuple[Cell, Cell]]:
    """Each cell that the peer puts in another row (or column), with a cell of that row.

    It takes an exchange: in some column, the peer pairs the cell with another neighbour than we do. A peer that merely
    breaks a row in two, or does not see that a label spans several, contradicts nothing.
    """
    our_lines: dict[int, list[_Pair]] = defaultdict(list)
    their_lines: dict[tuple[int, int], list[_Pair]] = defaultdict(list)
    for pair in pairs:
        for line in _ours(pair.ours, axis):
            our_lines[line].append(pair)
        for line in _theirs(pair.theirs, axis):
            their_lines[pair.theirs.table, line].append(pair)
    across: Axis = "column" if axis == "row" else "row"

    def by_place(mates: list[_Pair], cell: Cell) -> dict[int, Cell]:
        return {_ours(mate.ours, across)[0]: mate.ours for mate in mates if mate.ours is not cell}

    for cell, theirs in pairs:
        if len(_ours(cell, axis)) > 1 or len(_theirs(theirs, axis)) != 1:
            continue
        we_say = by_place(our_lines[_ours(cell, axis)[0]], cell)
        they_say = by_place(their_lines[theirs.table, _theirs(theirs, axis)[0]], cell)
        places = sorted(we_say.keys() & they_say.keys())
        agreed = {id(mate.ours) for mate in their_lines[theirs.table, _theirs(theirs, axis)[0]]}
        other = [at for at in places if id(we_say[at]) not in agreed and we_say[at].text != they_say[at].text]
        # If the label and most neighbours agree, it is the other neighbour that is misplaced.
        has_other_label = bool(other) and other[0] == places[0] < _ours(cell, across)[0]
        if has_other_label or 2 * len(other) > len(places):
            yield cell, they_say[other[0]]


def _ours(cell: Cell, axis: Axis) -> range:
    return range(cell.row, cell.row + cell.rowspan) if axis == "row" else range(cell.col, cell.col + cell.colspan)


def _theirs(cell: OwnCell, axis: Axis) -> range:
    return range(*(cell.rows if axis == "row" else cell.cols))

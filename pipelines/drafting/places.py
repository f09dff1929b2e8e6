"""Looks for a key such as the input speed wherever a catalogue may put it."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from ..mapping import unruled_blocks
from ..mapping.facts import Source
from ..mapping.match_tables import look_in
from ..mapping.source_tables import Row, distinct
from . import phrases
from .columns import Column, Layout, is_axis_figure
from .phrases import Phrase
from .reading import SHAPES, Place, Reading

Finder = Callable[[str], Sequence[Phrase]]

_BARE_FIGURE = r"^[\d., ]+$"
_BARE_RATIO = r"^(?:i = )?[\d., :/]+$"


def in_columns(columns: list[Column], order: Column | None = None) -> Place:
    """A key printed once for a block of rows stands on its first row, or else somewhere in its middle."""
    place = Place(tuple(column.index for column in columns))
    sparse = next((column for column in columns if column.has_gaps), None)
    if sparse is None:
        return place
    filled = [bool(cell and cell.text) for cell in sparse.slots]
    starts = unruled_blocks.starts(order.figures)[1:] if order else []
    is_at_top = filled[0] and 2 * sum(filled[start] for start in starts) >= len(starts)
    return place.having(fill="down" if is_at_top or not order else "block")


def speed_in_cells(layout: Layout) -> Place | None:
    """A column whose cells say `n1 = 1400`."""
    for column in layout.columns:
        said = [phrases.speeds(text) for text in column.texts]
        if said and all(len(found) == 1 and found[0].sure for found in said):
            return replace(in_columns([column]).having(pattern=SHAPES), shapes=_shapes([it[0] for it in said]))
    return None


def on_axis(layout: Layout, kind: str, anchors: list[int]) -> Place | None:
    """A header row of bare figures."""
    header = layout.frame.section.header
    for index, axis in layout.axes.items():
        if axis == kind:
            place = Place(keys={"header": _BARE_RATIO if "ratio" in kind else _BARE_FIGURE, "row": index - len(header)})
            if fitted := _fitted(place, header[index], anchors, is_axis_figure):
                return fitted
    return None


def over_columns(layout: Layout, find: Finder, anchors: list[int]) -> Place | None:
    """Header cells that differ from one group of columns to the next."""
    header = layout.frame.section.header
    over = [[phrase for cell in distinct(row[col] for row in header) for phrase in find(cell.text)] for col in anchors]
    everywhere = [phrase for row in header for cell in distinct(row) for phrase in find(cell.text)]
    if all(over) and len({phrase.text for found in over for phrase in found}) > 1:
        if banded := _in_bands(layout, find):  # further down, the same columns are for others
            return Place(keys={"band": SHAPES}, shapes=_shapes([*banded, *everywhere]))
        return Place(keys={"header": SHAPES}, shapes=frozenset(phrase.pattern for found in over for phrase in found))
    for index, row in reversed(list(enumerate(header))):
        found = [phrase for cell in distinct(row) for phrase in find(cell.text)]
        if len(found) > 1 and len(anchors) > 1:
            place = Place(keys={"header": SHAPES, "row": index - len(header)}, shapes=_shapes(found))
            if fitted := _fitted(place, row, anchors, lambda text: bool(find(text))):
                return fitted
    if all(over) and not _in_bands(layout, find):
        shapes = _shapes([phrase for phrase in everywhere if phrase in over[0]])
        return Place(keys={"header": SHAPES}, shapes=shapes)
    return None


def _fitted(place: Place, row: Row, anchors: list[int], fits: Callable[[str], bool]) -> Place | None:
    """A label need not span its columns: it may stand over the first of them, or over their middle."""
    labelled = [bool((cell := row[col]) and fits(cell.text)) for col in anchors]
    cells = [cell for cell in distinct(row) if fits(cell.text)]
    if all(labelled):
        spans = all(row.count(cell) > 1 for cell in cells) or all(distinct([slot]) for slot in row[anchors[0] :])
        return place if spans or len(cells) != len(anchors) else place.having(in_order=True)
    if len(cells) == len(anchors) > 1 and _one_in_each(row, cells, anchors):
        return place.having(in_order=True)
    gaps_are_empty = all(labelled[at] or not distinct([row[col]]) for at, col in enumerate(anchors))
    if cells and row.index(cells[0]) <= anchors[0] and gaps_are_empty and len(anchors) > len(cells):
        return place.having(fill="right")
    return place if 2 * sum(labelled) > len(anchors) else None


def _one_in_each(row: Row, cells: list[Source], anchors: list[int]) -> bool:
    before, after = [-1, *anchors[:-1]], [*anchors[1:], len(row)]
    return all(
        low < row.index(cell) + row.count(cell) - 1 < high for low, cell, high in zip(before, cells, after, strict=True)
    )


def _shapes(found: Sequence[Phrase]) -> frozenset[str]:
    return frozenset(phrase.pattern for phrase in found)


def _in_bands(layout: Layout, find: Finder) -> list[Phrase]:
    return [phrase for cells in layout.frame.bands.values() for cell in cells for phrase in find(cell.text)]


def around(layout: Layout, find: Finder, *, below_too: bool = False) -> Iterator[tuple[Place, Sequence[Phrase]]]:
    """Bands, the header's own title, the caption, the page's title: nearest first, each with what it says."""
    section = layout.frame.section
    titled = {column.index for column in layout.columns if column.quantity}
    framed = [
        phrase
        for row in section.header
        for cell in distinct(row)
        if len(distinct(row)) <= 3 or (row.index(cell) in titled and find is phrases.speeds)
        for phrase in find(cell.text)
    ]
    captioned = next((found for line in section.captions if (found := find(line.text))), ())
    if banded := _in_bands(layout, find):
        opening = framed or ([] if 0 in layout.frame.bands else captioned[:1])
        yield Place(keys={"band": SHAPES}, shapes=_shapes([*banded, *opening])), banded[:1]
        return
    if framed:
        yield Place(keys={"band": SHAPES}, shapes=_shapes(framed)), list(dict.fromkeys(framed))
    if captioned and _is_first_match(section.captions, captioned):
        yield Place(keys={"caption": SHAPES}, shapes=_shapes(captioned)), captioned
    top = section.tables[0].bbox[1]
    for line in section.titles:
        is_above = line.bbox is not None and line.bbox[1] < top
        if line not in section.captions and (is_above or below_too) and (found := find(line.text)):
            if _is_first_match(section.titles, found):
                yield Place(keys={"title": SHAPES}, shapes=_shapes(found)), found
            return


def _is_first_match(lines: list[Source], said: Sequence[Phrase]) -> bool:
    """The engine takes the nearest match, which might be in a footnote that we passed over."""
    found = look_in(lines, phrases.any_of(_shapes(said)))
    return found is not None and any(re.sub(r"\D", "", it.text) == re.sub(r"\D", "", found[1]) for it in said)


def carried_from(previous: Reading | None, name: str) -> Place | None:
    """What the table before said last, for a table that goes on without saying it again."""
    if previous is None or name not in previous.places or not previous.records:
        return None
    place, value = previous.places[name], previous.records[-1].values.get(name)
    if value is None or value.problem or not place.keys.keys() & {"caption", "title", "band"}:
        return None
    return replace(place.having(fill="down"), carried=(value.source, value.text))

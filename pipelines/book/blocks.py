"""Which rows a label governs when it is printed once for a block of them: at its top, or in its middle."""

import re
from collections.abc import Iterator
from itertools import pairwise

from ..parsing import numbers
from .items import Grid, Item, Items, column_of
from .unruled_blocks import starts

MOST_RULED = 0.6  # of the rows; with more rules than this, they part rows and not blocks
LEAST_FILLED = 0.8  # of the rows, for a column whose figures show where blocks begin
SPARSE = 0.5  # of the rows; in a fuller column, labels on adjoining rows are for a row each


def block_labels(body: Grid, col: int, breaks: list[int]) -> list[list[Item] | None]:
    """For each row, the labels of its block. None for rows above the first label, which may go on from before.

    `breaks` are the rows that follow a header or a heading row.
    """
    column = column_of(body, col)
    groups = _groups(column, breaks, _other_versions(body, column))
    if all(column) or not groups:
        return [[item] if item else None for item in column]
    at_top = groups[0][0] == 0
    for edges in _possible_edges(body, col, breaks, at_top):
        blocks = [range(start, end) for start, end in pairwise([*edges, len(body)])]
        if len(blocks) == len(groups) and all(row in block for block, (row, _) in zip(blocks, groups, strict=True)):
            return [labels for block, (_, labels) in zip(blocks, groups, strict=True) for _ in block]
    # Each label heads its block, unless the labels stand midway and nothing shows where their blocks part.
    ends = [*(row for row, _ in groups[1:]), len(body)]
    found: list[list[Item] | None] = [None] * groups[0][0]
    for (row, labels), end in zip(groups, ends, strict=True):
        found += [labels] * (end - row)
    opens_a_block = not {*_ruled(body, col), *breaks}.isdisjoint(row for row, _ in groups)
    is_midway = not at_top and not opens_a_block and _turns_elsewhere(body, col, groups)
    return [[item] if item else [] for item in column] if is_midway else found


def _groups(column: Items, breaks: list[int], versions: set[int]) -> list[tuple[int, list[Item]]]:
    """Labels with the row that each group begins in. Names one below the other are one group, if few or of one size."""
    is_sparse = sum(map(bool, column)) <= SPARSE * len(column)
    groups: list[tuple[int, list[Item]]] = []
    for row, item in enumerate(column):
        above = column[row - 1] if row else None
        if not item or item is above:
            continue
        is_next = above and column.count(above) == column.count(item) == 1 and row not in breaks
        is_listed = (is_sparse and not item.source.is_ruled) or row in versions
        if above and is_next and (is_listed or _are_of_one_size(above, item)):
            groups[-1][1].append(item)
        else:
            groups.append((row, [item]))
    return groups


def _other_versions(body: Grid, column: Items) -> set[int]:
    """The rows that name another series beside the same size as the row above, in columns as sparse as this one."""
    alike = [col for col in range(len(body[0])) if list(map(bool, column_of(body, col))) == list(map(bool, column))]
    found = set()
    for col in (col for col in alike if col + 1 in alike and not all(column)):
        for row, (upper, lower) in enumerate(pairwise(body), start=1):
            (one, size), (other, its_size) = upper[col : col + 2], lower[col : col + 2]
            if one and other and size and its_size and one.text.isalpha() and size.is_figure:
                found |= {row} if one.text != other.text and size.text == its_size.text else set()
    return found


def _are_of_one_size(one: Item, other: Item) -> bool:
    size = re.findall(r"\d+", one.text)
    return bool(size) and other.is_word and one.text != other.text and size == re.findall(r"\d+", other.text)


def _ruled(body: Grid, col: int) -> list[int]:
    """The rows with a rule above them, if rules part blocks. An empty place tells by the nearest cell of its row."""
    columns, ruled = sorted(range(len(body[0])), key=lambda at: abs(at - col)), []
    for row, (above, own) in enumerate(pairwise(body), start=1):
        nearest = next((item for at in columns if (item := own[at]) and item is not above[at]), None)
        ruled += [row] if nearest and nearest.source.is_ruled else []
    return ruled if len(ruled) < MOST_RULED * len(body) else []


def _possible_edges(body: Grid, col: int, breaks: list[int], at_top: bool) -> Iterator[list[int]]:
    """The first rows of the blocks, by each kind of evidence in turn."""
    yield sorted({0, *breaks, *_ruled(body, col)})
    if not at_top:
        yield from (sorted({*edges, *breaks}) for edges in _turns(body, col))
        yield from ([*range(0, len(body), height)] for height in range(2, len(body)) if len(body) % height == 0)


def _turns(body: Grid, col: int) -> Iterator[list[int]]:
    """Where another column's words come round again, or its figures start over."""
    for other in sorted(range(len(body[0])), key=lambda at: abs(at - col))[1:]:
        column = column_of(body, other)
        if sum(map(bool, column)) < LEAST_FILLED * len(body) or not column[0]:
            continue
        if column[0].is_word:
            changes = [row for row, item in enumerate(column) if not row or item is not column[row - 1]]
            yield [row for row in changes if (item := column[row]) and item.text == column[0].text]
            yield changes
        else:
            yield starts([number_in(item) for item in column])


def _turns_elsewhere(body: Grid, col: int, groups: list[tuple[int, list[Item]]]) -> bool:
    """Whether no column's turns fall on the labels, as they would if each label stood at the top of its block."""
    rows = {row for row, _ in groups}
    return not any(rows <= set(edges) and len(edges) <= 2 * len(rows) + 1 for edges in _turns(body, col))


def number_in(item: Item | None) -> float | None:
    try:
        return numbers.read_ratio(item.text).value if item and item.is_figure else None
    except numbers.UnreadableError:
        return None

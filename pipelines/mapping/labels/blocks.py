"""Which rows a label governs when it is printed once for a block of them: at its top, or in its middle."""

import re
from collections.abc import Iterator
from itertools import pairwise

from ...parsing import numbers
from ..unruled_blocks import starts
from .items import Grid, Item, Items, column_of, filled

MOST_RULED = 0.6  # of the rows; with more rules than this, they part rows and not blocks
LEAST_FILLED = 0.8  # of the rows, for a column whose figures show where blocks begin
SPARSE = 0.5  # of the rows; in a fuller column, labels on adjoining rows are for a row each


def block_labels(body: Grid, col: int, breaks: list[int]) -> list[list[Item] | None]:
    """For each row, the labels of its block. None for rows above the first label, which may go on from before.

    `breaks` are the rows that follow a header or a heading row.
    """
    column = column_of(body, col)
    groups = _groups(column, breaks)
    if all(column) or not groups:
        return [[item] if item else None for item in column]
    at_top = groups[0][0] == 0
    for edges in _possible_edges(body, col, breaks, at_top):
        blocks = list(pairwise([*edges, len(body)]))
        if len(blocks) == len(groups) and all(start <= row < end for (start, end), (row, _) in zip(blocks, groups, strict=True)):
            return [labels for (start, end), (_, labels) in zip(blocks, groups, strict=True) for _ in range(start, end)]
    # Each label heads its block, unless the labels stand midway and nothing shows where their blocks part.
    ends = [*(row for row, _ in groups[1:]), len(body)]
    found: list[list[Item] | None] = [None] * groups[0][0]
    for (row, labels), end in zip(groups, ends, strict=True):
        found += [labels] * (end - row)
    is_midway = not at_top and not any(row in _ruled(body, col) or row in breaks for row, _ in groups) and _turns_elsewhere(body, col, groups)
    return [[item] if item else [] for item in column] if is_midway else found


def _groups(column: Items, breaks: list[int]) -> list[tuple[int, list[Item]]]:
    """Labels with the row that each group begins in. Names one below the other are one group, if few or of one size."""
    is_sparse = sum(map(bool, column)) <= SPARSE * len(column)
    groups: list[tuple[int, list[Item]]] = []
    for row, item in enumerate(column):
        above = column[row - 1] if row else None
        if not item or item is above:
            continue
        is_single = above and column.count(above) == column.count(item) == 1
        is_a_sibling = above and above.text != item.text and re.findall(r"\d+", above.text) == re.findall(r"\d+", item.text) != []
        if is_single and row not in breaks and ((is_sparse and not item.source.is_ruled) or (is_a_sibling and item.is_word)):
            groups[-1][1].append(item)
        else:
            groups.append((row, [item]))
    return groups


def _ruled(body: Grid, col: int) -> list[int]:
    """The rows with a rule above them, if rules part blocks. An empty place tells by the nearest cell of its row."""
    nearest = (next((row[at] for at in sorted(range(len(row)), key=lambda at: abs(at - col)) if row[at] and (not index or row[at] is not body[index - 1][at])), None) for index, row in enumerate(body))
    ruled = [row for row, item in enumerate(nearest) if row and item and item.source.is_ruled]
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
            yield [row for row, item in enumerate(column) if item and item.text == column[0].text and (not row or item is not column[row - 1])]
            yield [row for row, item in enumerate(column) if not row or item is not column[row - 1]]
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

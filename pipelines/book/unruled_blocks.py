"""Blocks of rows that no rule marks: a block lasts as long as its ratios or speeds keep their direction."""

from collections.abc import Sequence
from itertools import pairwise

from ..parsing import numbers
from .source_tables import Source, distinct

_FRESH_START = 4  # a further stage overlaps the ratios before it by less than this


def starts(figures: Sequence[float | None]) -> list[int]:
    """The rows at which the figures turn back, and the first."""
    steps = list(pairwise((index, figure) for index, figure in enumerate(figures) if figure is not None))
    rises = sum((after > before) - (after < before) for (_, before), (_, after) in steps) >= 0
    return [0, *(index for (_, before), (index, after) in steps if after != before and (after > before) != rises)]


def labels(cells: list[Source | None], order: list[Source | None]) -> list[Source | None]:
    """For each row, the one label of its block. None if the block has several: where they part cannot be told."""
    edges = [*starts([_figure(cell) for cell in order]), len(cells)]
    found: list[Source | None] = []
    for start, end in pairwise(edges):
        printed = distinct(cells[start:end])
        found += [printed[0] if len(printed) == 1 else None] * (end - start)
    return found


def unlabelled(cells: list[Source | None], ratios: list[Source | None], others: list[object]) -> set[int]:
    """Rows whose ratios start over under no new label, with `others` unchanged: a model whose name was lost."""
    figures = [_figure(cell) for cell in ratios]
    turns = set(starts(figures))
    lost, is_lost, before = set(), False, None
    for index, (cell, figure) in enumerate(zip(cells, figures, strict=True)):
        if cell and cell.text:
            is_lost, before = False, None
        elif figure and before and index in turns and others[index] == others[before[0]]:
            is_lost = is_lost or max(figure / before[1], before[1] / figure) > _FRESH_START
        before = (index, figure) if figure else before
        if is_lost:
            lost.add(index)
    return lost


def _figure(cell: Source | None) -> float | None:
    try:
        return numbers.read_ratio(cell.text).value if cell else None
    except numbers.UnreadableError:
        return None

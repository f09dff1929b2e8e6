"""Gives a row or a column to each of the figures that are printed together in one cell."""

import re

from ..parsing.units import is_unit
from .items import FIT, Grid, Item, Items, column_of, filled, is_figure

FEWEST_LISTED = 4  # figures in one cell; fewer may be a number with its thousands
_LETTER = r"[Øø]?[A-Za-z]{1,2}\d?"
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?|[-–]")


def unstacked(grid: Grid, depth: int) -> Grid:
    """`0,57` over `3,3`, beside `P kW` over `M daNm`, become two rows. A header of as many lines serves as well."""
    if paired := _with_a_column_a_letter(grid, depth):
        return paired
    body = [part for row in grid[depth:] for part in _rows_of(row, grid[:depth])]
    return _with_stub_from_header(grid[:depth] + body, depth)


def _lines(item: Item) -> list[str]:
    return item.text.split("\n")


def _is_stack(item: Item) -> bool:
    """A bracketed or signed figure below another is its gloss or its tolerance."""
    lines = _lines(item)
    return len(lines) > 1 and is_figure(lines[0]) and all(re.match(r"[\w.,]*\d|[-–]$", line) for line in lines[1:])


def _rows_of(row: Items, header: Grid) -> Grid:
    items = filled(row)
    stacks = [item for item in items if _is_stack(item)]
    heights = {len(_lines(item)) for item in stacks}
    if len(heights) != 1 or 3 * len(stacks) < sum(item.is_figure for item in items):
        return [row]
    (height,) = heights
    stubs = [item for item in items if item.is_word and item not in stacks and len(_lines(item)) == height]
    over = [item for line in header if (item := line[row.index(stacks[0])]) and len(_lines(item)) == height]
    if not stubs and not (len(stacks) > 1 and any(_heads_all(item, stacks, row, header) for item in over)):
        return [row]
    # Of the stubs, the last lists the quantities, and codes list models. Any other is one label in two languages.
    lists = stacks + stubs[-1:] + [item for item in stubs if item.text.isupper()]
    parts = {item: [Item(item.source, line) for line in _lines(item)] for item in lists}
    return [[parts[item][at] if item in parts and item else item for item in row] for at in range(height)]


def _heads_all(label: Item, stacks: list[Item], row: Items, header: Grid) -> bool:
    columns = (filled(column_of(header, row.index(item))) for item in stacks)
    return all(label.text in (item.text for item in column) for column in columns)


def _with_stub_from_header(grid: Grid, depth: int) -> Grid:
    """Where each key governs a few rows, and the header lists that many quantities, each row gets its own."""
    body = grid[depth:]
    for label in (item for row in reversed(grid[:depth]) for item in filled(row) if item.is_word):
        height = len(_lines(label))
        headed = [
            col
            for col in range(len(grid[0]))
            if any(it.text == label.text for it in filled(column_of(grid[:depth], col)))
        ]
        keys = [col for col in range(len(grid[0])) if col not in headed]
        if height < 2 or len(headed) < 2 or not keys or len(body) % height or not body:
            continue
        runs = [body[at : at + height] for at in range(0, len(body), height)]
        has_one_key = all(len(filled(column_of(run, col))) <= 1 for run in runs for col in keys)
        if has_one_key and all(any(run[0][col] or run[height // 2][col] for col in keys) for run in runs):
            header = [[*(None if it and it.text == label.text else it for it in row), None] for row in grid[:depth]]
            lines = list(enumerate(_lines(label)))
            return header + [[*_keyed(run, keys, at), Item(label.source, line)] for run in runs for at, line in lines]
    return grid


def _with_a_column_a_letter(grid: Grid, depth: int) -> Grid | None:
    """A header cell `a` over `b` heads two figures for each key, in one cell or in two rows."""
    lowest, body = grid[depth - 1] if depth else [], grid[depth:]
    double = {col: item.text for col, item in enumerate(lowest) if item and _are_two_letters(item)}
    if 2 * len(double) < len(lowest) or len(set(double.values())) < max(len(double), 2):
        return None
    pairs = list(zip(body[::2], body[1::2], strict=False))
    if len(body) % 2 or not all(upper[0] and lower[0] in (None, upper[0]) for upper, lower in pairs):
        pairs = list(map(_parted, body))
    places = [(line, col) for col in range(len(lowest)) for line in range(1 + (col in double))]
    header = [*((row, row) for row in grid[: depth - 1]), _parted(lowest)]
    return [[pair[line][col] for line, col in places] for pair in header + pairs]


def _are_two_letters(item: Item) -> bool:
    match = re.fullmatch(rf"{_LETTER}\n({_LETTER})", item.text)
    if re.fullmatch(rf"[Øø]?[Dd]\d?\n{FIT}", item.text):  # a diameter over its fit
        return False
    return match is not None and (len(match[1]) == 1 or not is_unit(match[1]))


def _parted(row: Items) -> tuple[Items, Items]:
    parts = [
        [Item(it.source, line) for line in _lines(it)] if it and len(_lines(it)) == 2 else [it, None] for it in row
    ]
    return [upper for upper, _ in parts], [lower for _, lower in parts]


def _keyed(run: Grid, keys: list[int], at: int) -> Items:
    return [next(iter(filled(column_of(run, col))), None) if col in keys else item for col, item in enumerate(run[at])]


def spread(grid: Grid) -> Grid:
    """Rows that each list as many figures in their last cell, parted by spaces alone, get a column for each."""
    lists = {
        item: words
        for item in filled(column_of(grid, -1))
        if len(words := item.text.split()) >= FEWEST_LISTED and all(map(_NUMBER.fullmatch, words))
    }
    lengths = {len(words) for words in lists.values()}
    if len(lists) < 2 or len(lengths) > 1:
        return grid
    (length,) = lengths
    parts: dict[Item | None, Items] = {
        item: [Item(item.source, word) for word in words] for item, words in lists.items()
    }
    return [row[:-1] + parts.get(row[-1], row[-1:] * length) for row in grid]

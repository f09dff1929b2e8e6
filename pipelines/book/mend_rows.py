"""Puts a figure where it belongs when it is printed for a block or a row, and the grid shows it elsewhere."""

from itertools import pairwise

from .items import Grid, Item, column_of, filled, own_items


def mended(grid: Grid, depth: int) -> Grid:
    return _with_own_heading_rows(_with_second_lines_joined(_with_centred_entries_spread(grid, depth), depth), depth)


def _with_own_heading_rows(grid: Grid, depth: int) -> Grid:
    """A figure that opens a block, alone in its row or beside a name, moves down into the block."""
    grid = [list(row) for row in grid]
    for row, below in pairwise(grid[depth:]):
        items = filled(row)
        figures = [item for item in items if item.is_figure and item is row[0] and below[0] is None]
        under = below[row.index(items[-1])] if items else None
        is_a_name = len(items) == 2 and items[1].is_word and under is not None and under.is_figure
        if figures and (is_a_name or len(items) == 1 == row.count(items[0])) and len(filled(below)) > 3:
            below[0], row[0] = row[0], None
    return [row for at, row in enumerate(grid) if at < depth or any(row)]


def _with_second_lines_joined(grid: Grid, depth: int) -> Grid:
    """`1,1` over `1,5`, in kW and in hp, may have come as two rows. The second then has nothing else of its own."""
    grid, label = [list(row) for row in grid], grid[depth - 1][0]
    for row in range(len(grid) - 1, depth, -1) if depth and label and "\n" in label.text else ():
        upper, lower, *below = column_of(grid[row - 1 : row + 2], 0)
        is_alone = own_items(grid, row) == [lower] and len(grid[row]) > 3 and below == [None]
        if upper and lower and is_alone and all(item.is_figure and item.text[-1].isdigit() for item in (upper, lower)):
            grid[row - 1][0] = Item(upper.source, f"{upper.text}\n{lower.text}")
            del grid[row]
    return grid


def _with_centred_entries_spread(grid: Grid, depth: int) -> Grid:
    """One figure for a whole row may stand between two columns, where it has made a column with no header."""
    grid = [list(row) for row in grid]
    for col in range(1, len(grid[0]) - 1) if depth else ():
        rows = [row for row in grid[depth:] if row[col]]
        is_between = all(grid[depth - 1][at] for at in (col - 1, col + 1)) and not any(column_of(grid[:depth], col))
        if is_between and all(row[col - 1] is row[col + 1] is None for row in rows):
            for row in rows:
                first = max((at for at in range(col) if row[at]), default=-1) + 1
                row[first:] = [item or row[col] for item in row[first:]]
    return grid

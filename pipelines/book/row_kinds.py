"""Tells a table's header rows, heading rows and body apart, by their shape alone."""

from collections import Counter
from typing import Literal

from .blocks import number_in
from .items import Grid, Item, column_of, filled, own_items

Kind = Literal["header", "heading", "body"]

LEAST_FIGURE_SHARE = 1 / 3  # of a row's cells; the first row with as many begins the body
DEEPEST_HEADER = 6  # rows; a table whose figures begin lower is one of words
FINER = 1.5  # times as many cells as a row of keys, in the row below it
NEAR = 2  # times the figure below it, at most, for a row to be the first of the body
FULL_ROW = 5  # cells; beside such a row, one with two is no row of figures
MOST_HEADINGS = 3  # side by side in one row, unless each spans columns


def header_depth(grid: Grid) -> int:
    """The first row is a header even if it holds figures, such as ratios over a table on its side."""
    if _is_list_of_pairs(grid):
        return 0
    firsts = (row for row in range(1, len(grid)) if _has_figures(grid, row) and not _holds_keys(grid, row))
    depth = next(firsts, len(grid))
    if depth > min(DEEPEST_HEADER, len(grid) - 1):
        depth = _depth_of_words(grid)
    has_headings = any(_is_alone(grid, row) for row in range(depth + 1, len(grid)))
    while (
        depth > 1 and _is_alone(grid, depth - 1) and (has_headings or grid[depth - 1][0] in own_items(grid, depth - 1))
    ):
        depth -= 1
    # A last tier such as `P1 = 4 kW` is the first heading row, if its like comes again.
    stating = [row for row in range(max(depth - 1, 1), len(grid)) if _states_figures(grid, row)]
    return depth - 1 if depth - 1 in stating and len(stating) > 1 else depth


def _states_figures(grid: Grid, row: int) -> bool:
    items = own_items(grid, row)
    is_narrow = 2 * sum(item in items for item in grid[row]) < len(grid[row])  # else each heads its own columns
    return 0 < len(items) <= MOST_HEADINGS and is_narrow and all("=" in item.text for item in items)


def _is_list_of_pairs(grid: Grid) -> bool:
    """A data sheet of one unit: each row is a label and its value, and the first has a value too."""
    rows = [filled(row) for row in grid]
    pairs = [row for row in rows if 2 <= len(row) <= 3 and not any(item.is_figure for item in row[:-1])]
    opening = [row for row in rows[:3] if len(row) == 2 and row[0].is_word]
    if len({row[0] for row in opening}) == 3 and grid[0][-1] is None and opening[0][1].is_word:
        return True  # rows of several values follow
    if len(grid[0]) > 3 or len(pairs) < max(3, len(rows) - 2):
        return False
    return sum(row[-1].is_figure for row in pairs) >= 2 and (
        rows[0][-1].is_figure or len(rows[0]) < 2 or len(grid[0]) == 2
    )


def _has_figures(grid: Grid, row: int) -> bool:
    items = [item for item in own_items(grid, row) if not item.is_blank]
    figures = sum(item.is_figure for item in items)
    return figures >= max(1, LEAST_FIGURE_SHARE * len(items)) and not _is_alone(grid, row)


def _is_alone(grid: Grid, row: int) -> bool:
    items = own_items(grid, row)
    return (
        len(items) == 1
        and len(grid[row]) > 2
        and (grid[row].count(items[0]) > 1 or not items[0].text[-1].isdigit() or items[0].is_word)
    )


def _depth_of_words(grid: Grid) -> int:
    """In a table of words, the header is as deep as its corner."""
    return next((row for row in range(1, len(grid)) if grid[row][0] and grid[row][0] is not grid[0][0]), 1)


def _holds_keys(grid: Grid, row: int) -> bool:
    """Whether a row of figures is still part of the header: sizes, speeds or lives over their columns."""
    tests = (_is_beside_the_corner, _comes_once, _heads_the_next_row)
    return row + 1 < len(grid) and any(test(grid, row) for test in tests)


def _is_beside_the_corner(grid: Grid, row: int) -> bool:
    """The corner reaches down to it, or it has a word over a column of figures."""
    here, below = grid[row], grid[row + 1]
    ends_here = any(here[col] and here[col] is grid[0][col] and here[col] is not below[col] for col in (0, -1))
    words = sum(item.is_word for item in filled(column_of(grid[row + 1 :], 0)))
    is_over_figures = bool(below[0] and below[0].is_figure) and words < LEAST_FIGURE_SHARE * (len(grid) - row - 1)
    return ends_here or bool(here[0] and (here[0] is grid[row - 1][0] or (here[0].is_word and is_over_figures)))


def _comes_once(grid: Grid, row: int) -> bool:
    """A second row of keys comes once, where the rows of quantities below it come round again."""
    labels = Counter(item.text for item in filled(column_of(grid, 0)) if item.is_word)
    own, *later = [labels[item.text] if item else 0 for item in column_of(grid[row : row + 3], 0)]
    return own == 1 and len(later) == 2 and min(later) > 1 and _has_figures(grid, row - 1)


def _heads_the_next_row(grid: Grid, row: int) -> bool:
    """Its figures stand over words, or each over several cells, or all under merged headers."""
    above, here, below = grid[row - 1 : row + 2]
    own = own_items(grid, row)
    under = {it: filled([below[col] for col, at in enumerate(here) if at is it]) for it in own if it.is_figure}
    words = {item for items in under.values() for item in items if item.is_word and item not in here}
    if len(words) >= max(2, len(under) / 2) and not _has_figures(grid, row + 1):
        return True
    if sum(len(items) > 1 for items in under.values()) >= 2:
        return len(filled(below)) >= FINER * len(own)
    is_under_spans = all(above[col] and above.count(above[col]) > 1 for col, item in enumerate(here) if item in own)
    pairs = [(number_in(it), number_in(items[0])) for it, items in under.items() if items]
    is_like_the_next = all(one and other and max(one, other) < NEAR * min(one, other) for one, other in pairs)
    return is_under_spans and not is_like_the_next and not here[0] and len(filled(below)) > len(own)


def stub_columns(grid: Grid, depth: int) -> list[int]:
    """The columns that hold more words than figures."""
    rows = [grid[row] for row in range(depth, len(grid)) if not _is_alone(grid, row)]
    columns = (
        [item for item in filled([row[col] for row in rows]) if not item.is_blank] for col in range(len(grid[0]))
    )
    return [col for col, items in enumerate(columns) if 2 * sum(item.is_word for item in items) > len(items)]


def row_kinds(grid: Grid, depth: int, stubs: list[int]) -> list[Kind]:
    kinds: list[Kind] = ["header"] * depth
    header_texts = {(col, item.text) for row in grid[:depth] for col, item in enumerate(row) if item}
    for row in range(depth, len(grid)):
        own = own_items(grid, row)
        starts = {item: grid[row].index(item) for item in own}
        in_stubs = [it for it, col in starts.items() if col in stubs and (col == 0 or grid[row].count(it) < 3)]
        if len(stubs) < len(grid[0]) and _is_header_again(grid, row, in_stubs, header_texts, kinds):
            kinds.append("header")
        elif len(stubs) < len(grid[0]) and _is_heading(grid, row, in_stubs):
            kinds.append("heading")
        else:
            kinds.append("body")
    return kinds


def _is_header_again(
    grid: Grid, row: int, in_stubs: list[Item], header_texts: set[tuple[int, str]], kinds: list[Kind]
) -> bool:
    own = [item for item in own_items(grid, row) if not item.is_blank]
    repeated = [item for item in own if item.is_word and (grid[row].index(item), item.text) in header_texts]
    is_the_same = len(own) > 2 and all((grid[row].index(item), item.text) in header_texts for item in own)
    if is_the_same or (grid[row][0] in repeated and len(own) > 1):
        return True
    if kinds[-1:] == ["header"] and grid[row][0] and grid[row][0] is grid[row - 1][0]:
        return True
    others = [item for item in own if item not in in_stubs]
    is_lettered = len({item.text for item in others}) >= 2 and all(
        item.is_word and grid[row].count(item) == 1 for item in others
    )
    follows_a_figure = row + 1 < len(grid) and _has_figures(grid, row + 1)
    return is_lettered and follows_a_figure and 2 * len(others) >= len(grid[row]) - 1 and set(in_stubs) <= set(repeated)


def _is_heading(grid: Grid, row: int, in_stubs: list[Item]) -> bool:
    own = own_items(grid, row)
    if _is_out_of_kind(grid, row, in_stubs):
        return True
    if len(own) == 1:
        return _is_alone(grid, row) and not (own[0].is_figure and len(filled(grid[row])) > 1)
    others = [item for item in own if item not in in_stubs]
    if not others or any(item.is_blank for item in others):
        return False
    is_within_a_block = (
        row + 1 < len(grid) and set(in_stubs) <= set(grid[row + 1]) and len(filled(grid[row])) > len(others)
    )
    if is_within_a_block and any(item.is_word and 2 * grid[row].count(item) >= len(grid[row]) for item in others):
        return True
    if in_stubs:
        return all("=" in item.text and item.is_word for item in others)
    is_named = all(item.is_word or (item.text[-1].isalpha() and grid[row].count(item) > 1) for item in others)
    return is_named and (len(others) <= MOST_HEADINGS or all(grid[row].count(item) > 1 for item in others))


def _is_out_of_kind(grid: Grid, row: int, in_stubs: list[Item]) -> bool:
    """A name nearly alone over a column of figures, or a motor's power alone over its name."""
    own, below = own_items(grid, row), grid[row + 1] if row + 1 < len(grid) else []
    if len(filled(grid[row])) > 2 or len(filled(below)) < FULL_ROW or (in_stubs and len(own) > 1):
        return False
    pairs = [(item, under) for item in own if (under := below[grid[row].index(item)])]
    return any(under.is_figure and item not in in_stubs if item.is_word else under.is_word for item, under in pairs)

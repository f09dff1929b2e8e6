"""Tells a table's header rows, heading rows and body apart, by their shape alone."""

from collections import Counter
from typing import Literal

from ...parsing.numbers import has_digit
from .items import Grid, Item, column_of, filled, own_items

Kind = Literal["header", "heading", "body"]

LEAST_FIGURE_SHARE = 1 / 3  # of a row's cells; the first row with as many begins the body
DEEPEST_HEADER = 6  # rows; a table whose figures begin lower is one of words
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
    while depth > 1 and _is_alone(grid, depth - 1) and (has_headings or grid[depth - 1][0] in own_items(grid, depth - 1)):
        depth -= 1
    return depth


def _is_list_of_pairs(grid: Grid) -> bool:
    """A data sheet of one unit: each row is a label and its value, and the first has a value too."""
    rows = [filled(row) for row in grid]
    pairs = [row for row in rows if 2 <= len(row) <= 3 and not any(item.is_figure for item in row[:-1])]
    opening = [row for row in rows[:3] if len(row) == 2 and row[0].is_word]
    if len({row[0] for row in opening}) == 3 and grid[0][-1] is None and opening[0][1].is_word:
        return True  # rows of several values follow
    if len(grid[0]) > 3 or len(pairs) < max(3, len(rows) - 2):
        return False
    return sum(row[-1].is_figure for row in pairs) >= 2 and (rows[0][-1].is_figure or len(rows[0]) < 2 or len(grid[0]) == 2)


def _has_figures(grid: Grid, row: int) -> bool:
    items = [item for item in own_items(grid, row) if not item.is_blank]
    figures = sum(item.is_figure for item in items)
    return figures >= max(1, LEAST_FIGURE_SHARE * len(items)) and not _is_alone(grid, row)


def _is_alone(grid: Grid, row: int) -> bool:
    items = own_items(grid, row)
    return len(items) == 1 and len(grid[row]) > 2 and (grid[row].count(items[0]) > 1 or not items[0].text[-1].isdigit() or items[0].is_word)


def _depth_of_words(grid: Grid) -> int:
    """In a table of words, the header is as deep as its corner."""
    return next((row for row in range(1, len(grid)) if grid[row][0] and grid[row][0] is not grid[0][0]), 1)


def _holds_keys(grid: Grid, row: int) -> bool:
    """Whether a row of figures is still part of the header: sizes, speeds or lives over their columns."""
    if row + 1 == len(grid):
        return False
    here, above, below = grid[row], grid[row - 1], grid[row + 1]
    own = own_items(grid, row)
    places = [col for col, item in enumerate(here) if item in own and item and item.is_figure]
    if any(here[col] and here[col] is grid[0][col] and here[col] is not below[col] for col in (0, -1)):
        return True
    if here[0] and here[0] is above[0]:
        return True
    if here[0] and here[0].is_word and 3 * sum(item.is_word for item in filled(column_of(grid[row + 1 :], 0))) < len(grid) - row - 1 and below[0] and below[0].is_figure:
        return True  # a word over a column of figures is still its header
    # Rows of keys come once, where the rows of quantities below them come round again.
    labels = Counter(item.text for item in filled(column_of(grid, 0)) if item.is_word)
    later = [labels[item.text] for line in grid[row + 1 : row + 3] if (item := line[0])]
    if here[0] and labels[here[0].text] == 1 and len(later) == 2 and min(later) > 1 and _has_figures(grid, row - 1):
        return True
    words_below = {below[col] for col in places if (item := below[col]) and item.is_word and item not in here}
    if len(words_below) >= 2 and 2 * len(words_below) >= len({here[col] for col in places}) and not _has_figures(grid, row + 1):
        return True
    if sum(here.count(item) > 1 and len(filled([below[col] for col in places if here[col] is item])) > 1 for item in own) >= 2:
        return len(filled(below)) >= 1.5 * len(own)
    under_spans = all(above[col] and above.count(above[col]) > 1 for col, item in enumerate(here) if item in own)
    return under_spans and not here[0] and len(filled(below)) > len(own)


def stub_columns(grid: Grid, depth: int) -> list[int]:
    """The columns that hold more words than figures."""
    rows = [grid[row] for row in range(depth, len(grid)) if not _is_alone(grid, row)]
    columns = ([item for item in filled([row[col] for row in rows]) if not item.is_blank] for col in range(len(grid[0])))
    return [col for col, items in enumerate(columns) if 2 * sum(item.is_word for item in items) > len(items)]


def row_kinds(grid: Grid, depth: int, stubs: list[int]) -> list[Kind]:
    kinds: list[Kind] = ["header"] * depth
    header_texts = {(col, item.text) for row in grid[:depth] for col, item in enumerate(row) if item}
    for row in range(depth, len(grid)):
        own = own_items(grid, row)
        in_stubs = [item for item in own if grid[row].index(item) in stubs and (grid[row].count(item) < 3 or not grid[row].index(item))]
        if len(stubs) < len(grid[0]) and _is_header_again(grid, row, in_stubs, header_texts, kinds):
            kinds.append("header")
        elif len(stubs) < len(grid[0]) and _is_heading(grid, row, in_stubs):
            kinds.append("heading")
        else:
            kinds.append("body")
    return kinds


def _is_header_again(grid: Grid, row: int, in_stubs: list[Item], header_texts: set[tuple[int, str]], kinds: list[Kind]) -> bool:
    own = [item for item in own_items(grid, row) if not item.is_blank]
    repeated = [item for item in own if item.is_word and (grid[row].index(item), item.text) in header_texts]
    is_the_same = len(own) > 2 and all((grid[row].index(item), item.text) in header_texts for item in own)
    if is_the_same or (grid[row][0] in repeated and len(own) > 1):
        return True
    if kinds[-1:] == ["header"] and grid[row][0] and grid[row][0] is grid[row - 1][0]:
        return True
    others = [item for item in own if item not in in_stubs]
    is_lettered = len({item.text for item in others}) >= 2 and all(item.is_word and grid[row].count(item) == 1 for item in others)
    follows_a_figure = row + 1 < len(grid) and _has_figures(grid, row + 1)
    return is_lettered and follows_a_figure and 2 * len(others) >= len(grid[row]) - 1 and set(in_stubs) <= set(repeated)


def _is_heading(grid: Grid, row: int, in_stubs: list[Item]) -> bool:
    own = own_items(grid, row)
    if len(grid[row]) > 4 and len(filled(grid[row])) <= 2 and row + 1 < len(grid):
        under = [grid[row + 1][grid[row].index(item)] for item in own]
        if any(it and it.is_figure == item.is_word and not it.is_blank and item not in in_stubs[: item.is_word] for item, it in zip(own, under, strict=True)) and len(filled(grid[row + 1])) > 4 and (len(own) == 1 or not in_stubs):
            return True  # a name over a column of figures, or a motor's power over its name
    if len(own) == 1:
        return _is_alone(grid, row) and not (own[0].is_figure and len(filled(grid[row])) > 1)
    others = [item for item in own if item not in in_stubs]
    if not others or any(item.is_blank for item in others):
        return False
    if in_stubs:
        begins_a_block = row + 1 < len(grid) and set(in_stubs) <= set(grid[row + 1])
        is_remark = begins_a_block and len(others) == 1 and not has_digit(others[0].text) and 2 * grid[row].count(others[0]) > len(grid[row])
        return is_remark or all("=" in item.text and item.is_word for item in others)
    is_named = all(item.is_word or (item.text[-1].isalpha() and grid[row].count(item) > 1) for item in others)
    return is_named and (len(others) <= MOST_HEADINGS or all(grid[row].count(item) > 1 for item in others))

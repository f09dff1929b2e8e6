"""The text outside tables, the captions among it, and the order in which a page is read."""

from collections.abc import Sequence

from ..model import UNREADABLE, Box, Grid, TextLine
from ..primitives import Word
from ..turning import upright_box, upright_words
from .text import PHRASE_GAP, bounds, word_lines

# In ems.
RUN_GAP = 1.5  # white space wider than any stretched word space ends a run of text
CAPTION_REACH = 4.5  # from a table up to its caption, which may be set off by blank lines
CAPTION_LINE_GAP = 2.0  # between the lines of a caption; text beyond a wider gap is something else
SAME_CAPTION_LINE = 0.5  # runs within half a line of each other are read as one line

# In points.
SMALLEST_CAPTION_EM = 8  # small type is not set any nearer to its table, so it counts as this size
TOUCHING_SLACK = 1  # a table that shares a border with the one below is still above it
SAME_HEIGHT = 12  # about a line: tables side by side seldom begin exactly level

CAPTION_LINES = 3  # enough for a number, a title and a subtitle


def text_lines(words: list[Word], grids: Sequence[Grid] = ()) -> dict[int, list[TextLine]]:
    """The runs of text of each turn, in reading order. None crosses the gutter between two of `grids`."""
    found: dict[int, list[TextLine]] = {}
    for turn in sorted({word.turn for word in words}):
        runs: list[list[Word]] = []
        tables = [upright_box(grid.bbox, turn) for grid in grids]
        for line in word_lines(upright_words([word for word in words if word.turn == turn], turn)):
            runs.append(line[:1])
            for word in line[1:]:
                before = runs[-1][-1]
                if word.x0 - before.x1 > RUN_GAP * word.size or _top_two_tables(before, word, tables):
                    runs.append([])
                runs[-1].append(word)
        found[turn] = [
            TextLine(" ".join(map(_shown, run)), upright_box(bounds(run), -turn), max(w.size for w in run))
            for run in runs
        ]
    return found


def _top_two_tables(before: Word, word: Word, tables: list[Box]) -> bool:
    """Whether a gap is the gutter between the captions of two tables, which may be narrower than RUN_GAP."""
    if word.x0 - before.x1 <= PHRASE_GAP * word.size:
        return False
    below = [box for box in tables if word.top < box[1] < word.bottom + CAPTION_REACH * word.size]
    ends = any(x0 < before.x0 < x1 < word.x0 for x0, _, x1, _ in below)
    return ends and any(before.x1 < x0 < word.x1 < x1 for x0, _, x1, _ in below)


def _shown(word: Word) -> str:
    """A struck-out figure in a caption is marked, not dropped: else the caption before it would name the table."""
    return word.text + UNREADABLE if word.struck and any(map(str.isdigit, word.text)) else word.text


def caption(grid: Grid, turn: int, lines: list[TextLine], grids: list[Grid]) -> str:
    """The last few lines above a table, up to a gap or another table."""
    x0, top, x1, _ = upright_box(grid.bbox, turn)
    others = [upright_box(other.bbox, turn) for other in grids if other is not grid]
    bottoms_above = (box[3] for box in others if box[3] <= top + TOUCHING_SLACK and box[0] < x1 and x0 < box[2])
    ceiling = max(bottoms_above, default=-1e9)
    rows: list[list[tuple[float, str]]] = []
    reached, level = top, top
    placed = sorted(((upright_box(line.bbox, turn), line) for line in lines), key=lambda pair: -pair[0][1] - pair[0][3])
    for (left, high, right, low), line in placed:
        middle = (high + low) / 2
        if not (ceiling < middle < top and left < x1 and x0 < right):
            continue
        reach = (CAPTION_LINE_GAP if rows else CAPTION_REACH) * max(line.size, SMALLEST_CAPTION_EM)
        if rows and level - middle < SAME_CAPTION_LINE * line.size:
            rows[-1].append((left, line.text))
        elif len(rows) < CAPTION_LINES and reached - low < reach:
            rows.append([(left, line.text)])
            level = middle
        else:
            break
        reached = min(reached, high)
    return "\n".join(" ".join(text for _, text in sorted(row)) for row in reversed(rows))


def in_reading_order(grids: list[Grid], turn: int) -> list[Grid]:
    """Top to bottom; tables that begin at about the same height, from left to right."""
    tiers: list[list[Grid]] = []
    for grid in sorted(grids, key=lambda grid: upright_box(grid.bbox, turn)[1]):
        if tiers and upright_box(grid.bbox, turn)[1] - upright_box(tiers[-1][0].bbox, turn)[1] < SAME_HEIGHT:
            tiers[-1].append(grid)
        else:
            tiers.append([grid])
    return [grid for tier in tiers for grid in sorted(tier, key=lambda grid: upright_box(grid.bbox, turn)[0])]

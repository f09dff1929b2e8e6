"""The text outside tables, the captions among it, and the order in which a page is read."""

from ..model import Grid, TextLine
from ..primitives import Word
from .text import bounds, word_lines
from .turning import upright_box, upright_words

RUN_GAP = 1.5  # ems of white space that end a run of text
CAPTION_REACH = 4.5  # ems from a table up to its caption
CAPTION_LINES = 3


def text_lines(words: list[Word]) -> dict[int, list[TextLine]]:
    """The runs of text of each turn, in reading order."""
    found: dict[int, list[TextLine]] = {}
    for turn in sorted({word.turn for word in words}):
        runs: list[list[Word]] = []
        for line in word_lines(upright_words([word for word in words if word.turn == turn], turn)):
            runs.append(line[:1])
            for word in line[1:]:
                if word.x0 - runs[-1][-1].x1 > RUN_GAP * word.size:
                    runs.append([])
                runs[-1].append(word)
        found[turn] = [
            TextLine(" ".join(word.text for word in run), upright_box(bounds(run), -turn), max(w.size for w in run))
            for run in runs
        ]
    return found


def caption(grid: Grid, turn: int, lines: list[TextLine], grids: list[Grid]) -> str:
    """The last few lines above a table, up to a gap or another table."""
    x0, top, x1, _ = upright_box(grid.bbox, turn)
    others = [upright_box(other.bbox, turn) for other in grids if other is not grid]
    ceiling = max((box[3] for box in others if box[3] <= top + 1 and box[0] < x1 and x0 < box[2]), default=-1e9)
    rows: list[list[tuple[float, str]]] = []
    reached, level = top, top
    placed = sorted(((upright_box(line.bbox, turn), line) for line in lines), key=lambda pair: -pair[0][1] - pair[0][3])
    for (left, high, right, low), line in placed:
        middle = (high + low) / 2
        if not (ceiling < middle < top and left < x1 and x0 < right):
            continue
        if rows and level - middle < 0.5 * line.size:
            rows[-1].append((left, line.text))
        elif len(rows) < CAPTION_LINES and reached - low < (2.0 if rows else CAPTION_REACH) * max(line.size, 8):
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
        if tiers and upright_box(grid.bbox, turn)[1] - upright_box(tiers[-1][0].bbox, turn)[1] < 12:
            tiers[-1].append(grid)
        else:
            tiers.append([grid])
    return [grid for tier in tiers for grid in sorted(tier, key=lambda grid: upright_box(grid.bbox, turn)[0])]

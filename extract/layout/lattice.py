"""Cuts a frame into the rectangles that its rules enclose, and gives each its words.

pdfplumber's way from edges to cells finds closed cells only. On a ruled catalogue it takes 11 times as long, which
would add a third to the whole reading.
"""

from bisect import bisect_right
from dataclasses import dataclass, field
from operator import attrgetter

import numpy as np

from ..arrays import Mask
from ..model import Box
from ..primitives import Rule, Word
from .rulings import ACROSS_SHARE
from .text import Line, has_figures, phrase_lines, usual_size

# In ems.
SAME_RULE = 0.45  # no text fits between rules this near, so they are one line of the lattice
SHALLOWEST_ROW = 0.7  # a row that no rule starts must have room for a line of type

# In points: bounds on SAME_RULE.
SAME_RULE_MIN = 2.5  # rules are drawn no more exactly around small type
SAME_RULE_MAX = 5.0  # large type must not close up narrow columns

WALL_SHARE = 0.6  # of a cell's side; a rule may be broken or stop short, and still close the cell
MOST_SLOTS = 40_000  # more are graph paper


@dataclass(slots=True, eq=False)
class Pane:
    """A rectangle of a table. It ends up as one cell, or is cut further by the way its text is laid out."""

    x0: float
    top: float
    x1: float
    bottom: float
    words: list[Word] = field(default_factory=list)
    _lines: list[Line] | None = None

    @property
    def lines(self) -> list[Line]:
        if self._lines is None:
            self._lines = phrase_lines(self.words)
        return self._lines

    @property
    def text(self) -> str:
        return " ".join(phrase.text for line in self.lines for phrase in line)

    @property
    def has_figures(self) -> bool:
        if len(self.words) == 1:
            return has_figures(self.words[0].text)
        return any(all(has_figures(phrase.text) for phrase in line) for line in self.lines)


def extent(panes: list[Pane]) -> Box:
    """The box around the panes."""
    return (
        min(map(attrgetter("x0"), panes)),
        min(map(attrgetter("top"), panes)),
        max(map(attrgetter("x1"), panes)),
        max(map(attrgetter("bottom"), panes)),
    )


def ruled_panes(frame: Box, rules: list[Rule], words: list[Word]) -> list[Pane]:
    """The panes that rules cut a frame into, row by row, with their words. The frame counts as ruled all round."""
    x0, top, x1, bottom = frame
    tolerance = min(max(SAME_RULE_MIN, SAME_RULE * usual_size(words)), SAME_RULE_MAX)
    level, upright = [rule for rule in rules if rule.horizontal], [rule for rule in rules if not rule.horizontal]
    xs, at_x = _positions(upright, x0, x1, tolerance)
    ys, at_y = _positions(level + _implied(frame, level, upright, words), top, bottom, tolerance)
    if len(xs) * len(ys) > MOST_SLOTS:
        return []
    # With no columns, a rule that stops short underlines a heading; it does not end a row.
    floors = _walls(at_y, xs, WALL_SHARE if len(xs) > 2 else ACROSS_SHARE).tolist()
    sides = _walls(at_x, ys, WALL_SHARE).T.tolist()

    n_rows, n_cols = len(ys) - 1, len(xs) - 1
    slots: list[list[Pane | None]] = [[None] * n_cols for _ in range(n_rows)]
    panes = []
    for row, owners in enumerate(slots):
        for col in range(n_cols):
            if owners[col] is not None:
                continue
            right, below = col + 1, row + 1
            while right < n_cols and not sides[row][right] and owners[right] is None:
                right += 1
            while below < n_rows and not any(floors[below][col:right]) and not any(sides[below][col + 1 : right]):
                below += 1
            pane = Pane(xs[col], ys[row], xs[right], ys[below])
            panes.append(pane)
            for covered in slots[row:below]:
                covered[col:right] = [pane] * (right - col)

    inner_xs, inner_ys = [2 * x for x in xs[1:-1]], [2 * y for y in ys[1:-1]]
    for word in words:
        owner = slots[bisect_right(inner_ys, word.top + word.bottom)][bisect_right(inner_xs, word.x0 + word.x1)]
        if owner is not None:
            owner.words.append(word)
    return panes


def _implied(frame: Box, level: list[Rule], upright: list[Rule], words: list[Word]) -> list[Rule]:
    """Where column rules start side by side below a heading, a row starts too, though no rule says so."""
    reach = SHALLOWEST_ROW * usual_size(words)
    known = [frame[1], frame[3], *(rule.position for rule in level)]
    starts: dict[int, list[Rule]] = {}
    for rule in upright:
        starts.setdefault(round(rule.start), []).append(rule)
    implied = []
    for y, group in starts.items():
        if len(group) < 2 or any(abs(y - other) < reach for other in known):
            continue
        low, high = min(rule.position for rule in group), max(rule.position for rule in group)
        through = [rule.position for rule in upright if rule.start < y - reach < y < rule.end]
        start = max((x for x in through if x < low), default=frame[0])
        end = min((x for x in through if x > high), default=frame[2])
        if not any(word.top + reach / 3 < y < word.bottom - reach / 3 and start < word.x0 < end for word in words):
            implied.append(Rule(True, y, start, end))
            known.append(y)
    return implied


def _positions(rules: list[Rule], low: float, high: float, tolerance: float) -> tuple[list[float], list[list[Rule]]]:
    """Where the lines of the lattice lie, and the rules on each."""
    groups: list[list[Rule]] = []
    for rule in sorted(rules, key=lambda rule: rule.position):
        if not low + tolerance < rule.position < high - tolerance:
            continue
        if groups and rule.position - groups[-1][0].position <= tolerance:
            groups[-1].append(rule)
        else:
            groups.append([rule])
    places = [max(group, key=lambda rule: rule.end - rule.start).position for group in groups]
    return [low, *places, high], [[], *groups, []]


def _walls(lines: list[list[Rule]], edges: list[float], share: float) -> Mask:
    """For each line and each stretch between two edges, whether rules cover enough of it."""
    starts, ends = np.array(edges[:-1]), np.array(edges[1:])
    spans = []
    for index, rules in enumerate(lines):
        reached = -np.inf
        for rule in sorted(rules, key=lambda rule: rule.start):
            if rule.end > reached:
                spans.append((index, max(rule.start, reached), rule.end))
                reached = rule.end
    covered = np.zeros((len(lines), len(starts)))
    if spans:
        line, low, high = np.array(spans).T
        lengths = np.minimum(high[:, None], ends) - np.maximum(low[:, None], starts)
        np.add.at(covered, line.astype(np.int64), np.maximum(lengths, 0))
    return np.asarray(covered >= share * (ends - starts))

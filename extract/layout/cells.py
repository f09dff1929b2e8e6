"""Numbers a table's rectangles by row and column, and writes out their text."""

from bisect import bisect_left, bisect_right
from collections import Counter
from itertools import pairwise

from ..model import Box, Cell
from ..primitives import Rule, Word
from ..turning import upright_box, upright_words
from .lattice import Pane
from .rulings import REACH, overlap
from .text import word_lines

THINNEST_CELL = 0.6  # ems; an empty pane too thin to hold type is the gap in a double rule
MOST_EDGE_OFFSET = 0.3  # of the two columns beside a header's rule; further off, it is an edge of its own
ACCENT_SHARE = 0.5  # of a cell's width; a coloured rule that covers less belongs to the neighbour
DISTINCT_COLOURS = 100  # of 255, in one channel: black and dark grey rules are alike


def numbered_cells(panes: list[Pane], strokes: list[Rule], size: float, turn: int) -> list[Cell]:
    """The panes as cells in reading order, with boxes turned back to the displayed page, and without slivers."""
    panes = [pane for pane in panes if pane.words or _has_room(pane, size)]
    ys = sorted({pane.top for pane in panes})
    moved = _offset_edges(panes, ys)
    xs = sorted({moved.get(pane.x0, pane.x0) for pane in panes})
    accents, level = _accents(strokes), sorted((rule for rule in strokes if rule.horizontal), key=_position)
    cells = []
    for pane in sorted(panes, key=lambda pane: (pane.top, pane.x0)):
        row, col = bisect_left(ys, pane.top), bisect_left(xs, moved.get(pane.x0, pane.x0))
        bbox = (pane.x0, pane.top, pane.x1, pane.bottom)
        rowspan = max(bisect_left(ys, pane.bottom) - row, 1)
        colspan = max(bisect_left(xs, moved.get(pane.x1, pane.x1)) - col, 1)
        accent = _top_colour(bbox, accents) if accents else None
        is_ruled = _top_colour(bbox, level) is not None
        bbox = upright_box(bbox, -turn) if turn else bbox
        cells.append(cell_of(pane.words, row, col, bbox, rowspan, colspan, accent, is_ruled))
    return cells


def cell_of(
    words: list[Word],
    row: int,
    col: int,
    bbox: Box,
    rowspan: int = 1,
    colspan: int = 1,
    accent: str | None = None,
    is_ruled: bool = False,
) -> Cell:
    """The cell that holds these words. Those that are struck out are kept apart from its text."""
    if len(words) == 1 and not words[0].struck:
        return Cell(
            row, col, words[0].text, bbox, rowspan, colspan, words[0].marks, words[0].confidence, accent, "", is_ruled
        )
    valid = [word for word in words if not word.struck]
    struck = cell_text([word for word in words if word.struck]) if len(valid) < len(words) else ""
    marks = tuple(mark for word in valid for mark in word.marks)
    confidence = min((word.confidence for word in valid if word.confidence is not None), default=None)
    return Cell(row, col, cell_text(valid), bbox, rowspan, colspan, marks, confidence, accent, struck, is_ruled)


def _has_room(pane: Pane, size: float) -> bool:
    return min(pane.x1 - pane.x0, pane.bottom - pane.top) > THINNEST_CELL * size


def _offset_edges(panes: list[Pane], ys: list[float]) -> dict[float, float]:
    """Where a header's rules miss those of the body but match them one for one, the body's edge for each."""
    by_row: list[set[float]] = [set() for _ in ys]
    for pane in panes:
        for row in by_row[bisect_left(ys, pane.top) : bisect_left(ys, pane.bottom)]:
            row.update((pane.x0, pane.x1))
    patterns = Counter(map(frozenset, by_row))
    body = max(patterns, key=lambda pattern: patterns[pattern] * len(pattern))
    moved = {}
    for pattern in patterns:
        for low, high in pairwise(sorted(pattern & body)) if pattern - body else ():
            own, usual = (sorted(x for x in edges if low <= x <= high) for edges in (pattern, body))
            if len(own) != len(usual):
                continue
            for at in range(1, len(own) - 1):
                near = abs(own[at] - usual[at]) < MOST_EDGE_OFFSET * (own[at + 1] - own[at - 1])
                between = usual[at - 1] < own[at] < usual[at + 1] and own[at - 1] < usual[at] < own[at + 1]
                if near and between and not any({own[at], usual[at]} <= other for other in patterns):
                    moved[own[at]] = usual[at]
    return moved


def cell_text(words: list[Word]) -> str:
    """The words as one string, with a newline between lines and the upright ones first."""
    lines = []
    for turn in sorted({word.turn for word in words}):
        lines += word_lines(upright_words([word for word in words if word.turn == turn], turn))
    return "\n".join(" ".join(word.text for word in line) for line in lines)


def _accents(strokes: list[Rule]) -> list[Rule]:
    """The level rules whose colour is unlike that of most rules, from top to bottom."""
    lengths: Counter[str] = Counter()
    for rule in strokes:
        lengths[rule.colour] += round(rule.end - rule.start)
    if len(lengths) < 2:
        return []
    usual = bytes.fromhex(lengths.most_common(1)[0][0][1:])
    unlike = {
        colour
        for colour in lengths
        if max(abs(a - b) for a, b in zip(bytes.fromhex(colour[1:]), usual, strict=True)) > DISTINCT_COLOURS
    }
    return sorted((rule for rule in strokes if rule.horizontal and rule.colour in unlike), key=_position)


def _position(rule: Rule) -> float:
    return rule.position


def _top_colour(bbox: Box, rules: list[Rule]) -> str | None:
    """The colour of the rule along a box's top edge, among level rules sorted from top to bottom."""
    x0, top, x1, _ = bbox
    near = rules[bisect_left(rules, top - REACH, key=_position) : bisect_right(rules, top + REACH, key=_position)]
    if near and sum(overlap(rule, x0, x1) for rule in near) > ACCENT_SHARE * (x1 - x0):
        return max(near, key=lambda rule: overlap(rule, x0, x1)).colour
    return None

"""Cuts a pane whose lines make one row of cells, or a header of several tiers, into its cells."""

from dataclasses import dataclass
from itertools import pairwise

from ..primitives import Rule, Word
from .lattice import Pane
from .spans import (
    UNDERLINE_REACH,
    flush,
    in_columns,
    in_line,
    stands_clear,
    widen_by_place,
    widen_to_band,
    widen_to_groups,
    widen_to_rules,
)
from .text import FLUSH_SLACK, WORD_SLACK, Line, Phrase, middle, phrase

# In ems.
WORD_SPACE = 0.36  # at most, in proportional type. Separate headings are hardly ever so near, and so evenly
EVEN_SPACE_SLACK = 0.03  # the spaces within one heading differ only by rounding
TIER_REACH = 1.6  # from a line's middle up to the top of a heading that is still in the same tier
HALF_LINE = 0.55  # from a line's middle up to where its tier starts, just clear of the letters
CLEARLY_NEARER = 0.05  # evenly spaced lines must not be told apart by rounding

# In points.
THINNEST_TIER = 0.5  # every tier needs some height to be numbered as a row


@dataclass(slots=True)
class _Block:
    """Phrases one below the other that read as one cell."""

    words: list[Word]
    first: int
    last: int
    top: float
    tier: int
    closed: bool  # a rule runs below it


def stacked(lines: list[Line], top: float, bottom: float, edges: list[float], rules: list[Rule]) -> list[Pane]:
    """The cells of lines between two heights. Stacked phrases join, unless ruled apart or the upper heads several."""
    lines = [[part for each in line for part in _parted(each, lines, edges)] for line in lines]
    underlined = widen_to_rules(lines, edges, rules) if rules else set()
    for rule in rules if len(lines) > 1 else ():  # the lowest tier has nothing below it to show its columns
        if 0 < lines[-1][0].middle - rule.position < UNDERLINE_REACH * lines[-1][0].size:
            widen_to_band(lines[-1], edges, rule.start, rule.end)
    blocks: list[_Block] = []
    for index, line in enumerate(lines):
        if index + 1 < len(lines) and not any(id(each) in underlined for each in line):
            ruled_off = any(block.closed and block.top > line[0].middle - TIER_REACH * line[0].size for block in blocks)
            if ruled_off or not widen_to_groups(lines, index):
                widen_by_place(lines, index)
        for each in line:
            above = [block for block in blocks if block.first <= each.last and each.first <= block.last]
            tier = max((block.tier for block in above), default=-1)
            nearest = [block for block in above if block.tier == tier]
            if len(nearest) == 1 and _continues(nearest[0], each, lines[index:], blocks):
                block = nearest[0]
                block.words += each.words
                block.first, block.last = min(block.first, each.first), max(block.last, each.last)
                block.closed = id(each) in underlined
            else:
                start = each.middle - HALF_LINE * each.size
                blocks.append(_Block(list(each.words), each.first, each.last, start, tier + 1, id(each) in underlined))

    depth = max((block.tier for block in blocks), default=0) + 1
    cuts = [top]
    for tier in range(1, depth):
        start = min(block.top for block in blocks if block.tier == tier)
        cuts.append(min(max(start, cuts[-1] + THINNEST_TIER), bottom - THINNEST_TIER * (depth - tier)))
    cuts.append(bottom)
    panes = []
    for block in blocks:
        under = (b.tier for b in blocks if b.tier > block.tier and b.first <= block.last and block.first <= b.last)
        end = cuts[min(under, default=depth)]
        panes.append(Pane(edges[block.first], cuts[block.tier], edges[block.last + 1], end, block.words))
    return panes


def _continues(block: _Block, each: Phrase, lines: list[Line], blocks: list[_Block]) -> bool:
    if block.closed:
        return False
    if (block.first, block.last) == (each.first, each.last):
        return True
    first, last = min(block.first, each.first), max(block.last, each.last)
    if any(
        other is not block and other.tier >= block.tier and other.first <= last and first <= other.last
        for other in blocks
    ):
        return False
    if each.first <= block.first and block.last <= each.last:
        return True
    if not stands_clear(each, lines, first, last):
        return False
    if all(other.first <= each.last and each.first <= other.last for other in in_columns(lines, first, last)):
        return True
    # It may as well be the top line of the deepest heading below. It goes with the nearer.
    step = each.middle - middle(block.words[-1])
    under = in_columns(lines[1:], each.first, each.last)[:1] if each.first == each.last else []
    if any(in_line(each, other) and other.middle - each.middle < step - CLEARLY_NEARER * each.size for other in under):
        return False
    return abs((block.words[0].x0 + block.words[-1].x1) / 2 - each.centre) < each.size


def _parted(whole: Phrase, lines: list[Line], edges: list[float]) -> Line:
    """Headings set so tightly that they ran together, if each part is flush with the rest of its own heading."""
    if whole.first == whole.last or len(whole.words) == 1:
        return [whole]
    parts, words = [], whole.words
    for column in range(whole.first, whole.last + 1):
        others = [each for line in lines for each in line if each.first == each.last == column]
        counts = [len(words)] if column == whole.last else range(1, len(words))
        tries = [phrase(words[:count]) for count in counts]
        part = next((part for part in tries if any(flush(part, other) for other in others)), None)
        if part is None:  # headings that are flush left end where the column does
            fitting = [part for part in tries if part.x1 <= edges[column + 1] + WORD_SLACK][-1:]
            starts = [each.x0 for line in lines for each in line if each.first == column and each is not whole]
            part = next((p for p in fitting if any(abs(p.x0 - x0) < FLUSH_SLACK * p.size for x0 in starts)), None)
        if part is None and column == 0 and not others:  # the label of the first column often stands alone
            part = phrase(words[:-1])
        if part is None:
            return [whole]
        part.first = part.last = column
        parts.append(part)
        words = words[len(part.words) :]
    spaces = [right.x0 - left.x1 for left, right in pairwise(whole.words)]
    one_line = max(spaces) - min(spaces) < EVEN_SPACE_SLACK * whole.size and max(spaces) < WORD_SPACE * whole.size
    return [whole] if one_line else parts

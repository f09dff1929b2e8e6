"""Cuts a pane whose lines make one row of cells, or a header of several tiers, into its cells."""

from dataclasses import dataclass
from itertools import pairwise

from gearhouse.extract.layout.lattice import Pane
from gearhouse.extract.layout.text import Line, Phrase
from gearhouse.extract.primitives import Rule, Word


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
    """Phrases above one another join, unless a rule parts them or the upper one heads several."""
    blocks: list[_Block] = []
    for index, line in enumerate(lines):
        below = lines[index + 1] if index + 1 < len(lines) else []
        underlined = _widen_to_rules(line, below[0].middle if below else bottom + 3, edges, rules)
        if not underlined and below:
            _widen_to_groups(line, lines[index + 1 :])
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
                start = each.middle - 0.55 * each.size
                blocks.append(_Block(list(each.words), each.first, each.last, start, tier + 1, id(each) in underlined))

    depth = max((block.tier for block in blocks), default=0) + 1
    cuts = [top]
    for tier in range(1, depth):
        start = min(block.top for block in blocks if block.tier == tier)
        cuts.append(min(max(start, cuts[-1] + 0.5), bottom - 0.5 * (depth - tier)))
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
    beside = (other for line in lines for other in line if other.first <= last and first <= other.last)
    centred = abs((block.words[0].x0 + block.words[-1].x1) / 2 - each.centre) < each.size
    alone = sum(other.first <= last and first <= other.last for other in lines[0]) == 1
    return alone and (centred or all(other.first <= each.last and each.first <= other.last for other in beside))


def _widen_to_rules(line: Line, floor: float, edges: list[float], rules: list[Rule]) -> set[int]:
    """A heading spans the columns of the short rule below it. Gives the ids of such headings."""
    underlined = set()
    centres = [(left + right) / 2 for left, right in pairwise(edges)]
    for rule in rules:
        if not line[0].middle < rule.position < floor or rule.end - rule.start > 0.93 * (edges[-1] - edges[0]):
            continue
        over = [each for each in line if rule.start - 2 <= each.centre <= rule.end + 2]
        columns = [column for column, centre in enumerate(centres) if rule.start - 2 <= centre <= rule.end + 2]
        columns = [c for c in columns if not any(e.first <= c <= e.last for e in line if all(e is not o for o in over))]
        if not over or len(columns) <= len(over):
            continue
        underlined |= {id(each) for each in over}
        for column in columns:
            if not any(each.first <= column <= each.last for each in line):
                _reach_for(column, centres[column], over, line)
    return underlined


def _reach_for(column: int, centre: float, candidates: Line, line: Line) -> None:
    nearest = min(candidates, key=lambda each: abs(each.centre - centre))
    first, last = min(nearest.first, column), max(nearest.last, column)
    if not any(other is not nearest and other.first <= last and first <= other.last for other in line):
        nearest.first, nearest.last = first, last


def _widen_to_groups(line: Line, below: list[Line]) -> None:
    """Headings over a line that repeats itself, such as `n2 M2 P  n2 M2 P`, each span one repeat."""
    for lower in below[:2]:
        texts = [each.text for each in lower]
        for period in range(2, len(texts) // 2 + 1):
            for start in range(len(texts) - 2 * period + 1):
                unit = texts[start : start + period]
                count = 1
                while texts[start + count * period : start + (count + 1) * period] == unit:
                    count += 1
                if count < 2 or len(set(unit)) < 2:
                    continue
                groups = [
                    (lower[at].first, lower[at + period - 1].last)
                    for at in range(start, start + count * period, period)
                ]
                heads = [[each for each in line if each.first <= last and first <= each.last] for first, last in groups]
                if all(len(head) == 1 for head in heads) and len({id(head[0]) for head in heads}) == count:
                    for (head,), (first, last) in zip(heads, groups, strict=True):
                        head.first, head.last = first, last
                    return

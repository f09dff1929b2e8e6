"""Cuts a pane whose lines make one row of cells, or a header of several tiers, into its cells."""

from dataclasses import dataclass
from itertools import combinations, pairwise

from gearhouse.extract.layout.lattice import Pane
from gearhouse.extract.layout.rulings import overlap
from gearhouse.extract.layout.text import Line, Phrase, phrase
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
    lines = [[part for each in line for part in _parted(each, lines, edges)] for line in lines]
    underlined = _widen_to_rules(lines, edges, rules) if rules else set()
    blocks: list[_Block] = []
    for index, line in enumerate(lines):
        if index + 1 < len(lines) and not any(id(each) in underlined for each in line):
            if not any(block.closed and block.top > line[0].middle - 1.6 * line[0].size for block in blocks):
                _widen_to_groups(line, lines[index + 1 :])
            _widen_to_centre(line, lines[:index], lines[index + 1])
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


def _parted(whole: Phrase, lines: list[Line], edges: list[float]) -> Line:
    """Headings set so tightly that they ran together, if each part is flush with the rest of its own heading."""
    if whole.first == whole.last or len(whole.words) == 1:
        return [whole]
    parts, words = [], whole.words
    for column in range(whole.first, whole.last + 1):
        others = [each for line in lines for each in line if each.first == each.last == column]
        counts = [len(words)] if column == whole.last else range(1, len(words))
        tries = [phrase(words[:count]) for count in counts]
        part = next((part for part in tries if any(_flush(part, other) for other in others)), None)
        if part is None:  # headings that are flush left end where the column does
            fitting = [part for part in tries if part.x1 <= edges[column + 1] + 1][-1:]
            part = next((p for p in fitting if any(abs(p.x0 - other.x0) < 0.3 * p.size for other in others)), None)
        if part is None and column == 0 and not others:  # the label of the first column often stands alone
            part = phrase(words[:-1])
        if part is None:
            return [whole]
        part.first = part.last = column
        parts.append(part)
        words = words[len(part.words) :]
    return parts


def _flush(part: Phrase, other: Phrase) -> bool:
    """Whether two phrases share their centre or their right edge."""
    return min(abs(part.x1 - other.x1), abs(part.centre - other.centre)) < 0.3 * part.size


def _widen_to_rules(lines: list[Line], edges: list[float], rules: list[Rule]) -> set[int]:
    """A heading spans the columns of the short rule below it. Gives the ids of such headings."""
    underlined = set()
    centres = [(left + right) / 2 for left, right in pairwise(edges)]
    for rule in rules:
        if overlap(rule, edges[0], edges[-1]) > 0.93 * (edges[-1] - edges[0]):
            continue
        for line in reversed(lines):
            near = (each for each in line if 0 < rule.position - each.middle < 2 * each.size)
            over = [each for each in near if rule.start - 2 <= each.centre <= rule.end + 2]
            if not over:
                continue
            columns = [column for column, centre in enumerate(centres) if rule.start - 2 <= centre <= rule.end + 2]
            if len(columns) > len(over) and (len(over) == 1 or line is not lines[-1] or 2 * len(over) <= len(columns)):
                underlined |= {id(each) for each in over}
                for column in columns:
                    _reach_for(column, centres[column], over, line)
            break
    return underlined


def _widen_to_centre(line: Line, above: list[Line], below: Line) -> None:
    """A lone heading that is flush with no heading below it spans as many as it is centred over."""
    if len(line) > 2:
        return
    for each in line:
        if each.first == each.last and any(_flush(each, o) or abs(each.x0 - o.x0) < 0.3 * o.size for o in below):
            continue
        beside = [
            other for row in (*above[-1:], line) for other in row if other.last < each.first or other.first > each.last
        ]
        spans = [
            (right.last - left.first, left.first, right.last)
            for left, right in combinations(below, 2)
            if 0 < left.first <= each.first
            and each.last <= right.last
            and abs((left.x0 + right.x1) / 2 - each.centre) < 1.2 * each.size
            and not any(other.first <= right.last and left.first <= other.last for other in beside)
        ]
        if spans:
            _, each.first, each.last = max(spans)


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

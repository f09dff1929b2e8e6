"""Tells which columns a heading stands for, where no upright rules show it."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations, pairwise

from ..primitives import Rule
from .rulings import overlap
from .text import FLUSH_SLACK, Line, Phrase

# In ems.
CLEAR = 0.85  # from line to line; nearer lines stand beside each other, as centred headings of unequal depth do
LEADING = 1.35  # at most between the lines of one heading
WIDEST_ROW_STEP = 2.4  # from one row to the next, in a table with generous padding
UNDERLINE_REACH = 2  # from a heading's middle down to its rule; a lower rule is another line's
SPAN_CENTRE_SLACK = 1.2  # a heading is centred on its columns, which their text shows only roughly
EXACT_SLACK = 0.1  # tighter than FLUSH_SLACK, for where alignment is the only evidence

# In points.
UNDERLINE_SLACK = 2  # a rule may stop just short of the centre of its outer column

# As ratios.
LONGEST_UNDERLINE = 0.93  # of the table's width; a longer rule parts rows and groups no columns
TIER_STEP_RATIO = 1.12  # to the leading: the least extra space that shows a tier of its own


Span = tuple[int, int]  # the first and the last column


def flush(part: Phrase, other: Phrase) -> bool:
    """Whether two phrases share their centre or their right edge."""
    return min(abs(part.x1 - other.x1), abs(part.centre - other.centre)) < FLUSH_SLACK * part.size


def in_line(part: Phrase, other: Phrase) -> bool:
    """Whether two phrases share their centre or either edge."""
    return flush(part, other) or abs(part.x0 - other.x0) < FLUSH_SLACK * part.size


def in_columns(lines: list[Line], first: int, last: int) -> list[Phrase]:
    """The phrases that stand in any column from `first` to `last`, line by line."""
    return [each for line in lines for each in line if each.first <= last and first <= each.last]


def stands_clear(each: Phrase, lines: list[Line], first: int, last: int) -> bool:
    """Whether a phrase has the height of its line to itself in these columns."""
    others = in_columns(lines, first, last)
    return all(other is each or abs(other.middle - each.middle) > CLEAR * each.size for other in others)


def widen_to_rules(lines: list[Line], edges: list[float], rules: list[Rule]) -> set[int]:
    """A heading spans the columns of the short rule below it. Gives the ids of such headings."""
    underlined = set()
    centres = [(left + right) / 2 for left, right in pairwise(edges)]
    for rule in rules:
        if overlap(rule, edges[0], edges[-1]) > LONGEST_UNDERLINE * (edges[-1] - edges[0]):
            continue
        start, end = rule.start - UNDERLINE_SLACK, rule.end + UNDERLINE_SLACK
        for line in reversed(lines):
            near = (each for each in line if 0 < rule.position - each.middle < UNDERLINE_REACH * each.size)
            over = [each for each in near if start <= each.centre <= end]
            if not over:
                continue
            columns = [column for column, centre in enumerate(centres) if start <= centre <= end]
            if len(columns) > len(over) and (len(over) == 1 or line is not lines[-1] or 2 * len(over) <= len(columns)):
                underlined |= {id(each) for each in over}
                for column in columns:
                    _reach_for(column, centres[column], over, line)
            break
    return underlined


def _reach_for(column: int, centre: float, candidates: Line, line: Line) -> None:
    nearest = min(candidates, key=lambda each: abs(each.centre - centre))
    first, last = min(nearest.first, column), max(nearest.last, column)
    if not any(other is not nearest and other.first <= last and first <= other.last for other in line):
        nearest.first, nearest.last = first, last


def widen_to_band(line: Line, edges: list[float], start: float, end: float) -> None:
    """Headings that have a band over several columns to themselves share it out, if each is centred on its part."""
    low, high = (min((abs(edge - x), at) for at, edge in enumerate(edges))[1] for x in (start, end))
    if not all(low <= each.first and each.last < high and not each.is_value for each in line):
        return
    spans = []
    for each in line:
        ends = range(max(low + 2, each.last + 1), high + 1)
        miss, stop = min(((abs((edges[low] + edges[at]) / 2 - each.centre), at) for at in ends), default=(1e9, 0))
        if miss > SPAN_CENTRE_SLACK * each.size or each.first < low:
            return
        spans.append((low, stop - 1))
        low = stop
    if low == high:
        for each, span in zip(line, spans, strict=True):
            each.first, each.last = span


def widen_by_place(lines: list[Line], index: int) -> None:
    """Headings of a tier of their own span what they are centred over or, if flush left, all up to the next."""
    line, lower = lines[index], lines[index + 1 :]
    below = _uppermost(lower)
    apart = _set_apart(line, lower)
    if len(line) <= max(2, len(below) / 2):
        heads = [e for e in line if e.first < e.last or e in apart or not any(in_line(e, other) for other in below)]
    else:
        heads = apart if len(apart) <= len(below) / 2 else []

    def is_free(each: Phrase, span: Span) -> bool:
        others = in_columns(lines[max(index - 1, 0) : index + 1], *span)
        beside = any(other.last < each.first or other.first > each.last for other in others)
        return not beside and stands_clear(each, lower, *span)

    if _are_flush_left(apart, below, lower):
        for each in apart:
            for other in (other for other in below if other.first > each.last):
                if not is_free(each, (each.first, other.last)):
                    break
                each.last = other.last
        return
    # Each takes its narrowest span first, so that none takes the columns of its neighbour.
    for pick in (min, max):
        for each in heads:
            spans = [
                (right.last - left.first, left.first, right.last)
                for left, right in combinations(below, 2)
                if 0 < left.first <= each.first
                and each.last <= right.last
                and abs((left.x0 + right.x1) / 2 - each.centre) < SPAN_CENTRE_SLACK * each.size
                and is_free(each, (left.first, right.last))
            ]
            if spans:
                _, each.first, each.last = pick(spans)


def _are_flush_left(heads: Line, below: Line, lower: list[Line]) -> bool:
    pairs = [(each, other) for each in heads for other in below if _start_together(each, other)]
    if not heads or len(pairs) < len(heads):
        return False
    # Phrases of one width are flush in every way, so the other headings may have to tell.
    pairs += [(upper, under) for upper, under in _stacked_pairs(lower) if _start_together(upper, under)]
    return not all(flush(*pair) for pair in pairs)


def _start_together(upper: Phrase, under: Phrase) -> bool:
    return abs(upper.x0 - under.x0) < EXACT_SLACK * upper.size


def _stacked_pairs(lines: list[Line]) -> list[tuple[Phrase, Phrase]]:
    columns = {each.first for line in lines for each in line}
    return [pair for column in columns for pair in pairwise(in_columns(lines, column, column))]


def _set_apart(line: Line, lower: list[Line]) -> Line:
    """The phrases that stand further from what is below them than the lines of one heading stand from each other."""
    steps = [under.middle - upper.middle for upper, under in _stacked_pairs([line, *lower])]
    leading = min([*steps, LEADING * line[0].size])
    return [
        each
        for each in line
        for under in in_columns(lower, each.first, each.last)[:1]
        if each.first and under.middle - each.middle > TIER_STEP_RATIO * max(leading, each.size)
    ]


def _uppermost(lines: list[Line]) -> Line:
    """The first phrase in each column, on whichever line that is."""
    found: Line = []
    for line in lines:
        found += [each for each in line if not in_columns([found], each.first, each.last)]
    return sorted(found, key=lambda each: each.first)


def widen_to_groups(lines: list[Line], index: int) -> bool:
    """Headings over columns that repeat, such as `n2 M2 P  n2 M2 P`, each span one repeat. True if found."""
    line, below = lines[index], lines[index + 1 :]
    if len(line) < 2 or not below:
        return False
    columns = range(max(each.last for lower in below for each in lower) + 1)
    stacks = [tuple(each.text for each in in_columns(below, column, column)) for column in columns]
    # Whole columns come first, since headings of unequal depth share no line.
    units: list[tuple[Sequence[Hashable], list[Span]]] = [(stacks, [(column, column) for column in columns])]
    units += [([each.text for each in lower], [(each.first, each.last) for each in lower]) for lower in below[:2]]
    for texts, spans in units:
        for groups in _repeats(texts, spans):
            heads = [in_columns([line], *group) for group in groups]
            if any(len(head) != 1 for head in heads) or len({id(head[0]) for head in heads}) < len(groups):
                continue
            pairs = [(head[0], group) for head, group in zip(heads, groups, strict=True)]
            # The same words over every repeat may be just the top line of its deepest heading.
            alike = len({head.text for head, _ in pairs}) == 1
            if alike and all(_tops_a_column(head, below) for head, _ in pairs):
                continue
            if texts is not stacks and (len(pairs) < len(_set_apart(line, below)) or not _tile(pairs, below)):
                continue
            if all(stands_clear(head, lines, *group) for head, group in pairs):
                for head, group in pairs:
                    head.first, head.last = group
                return True
    return False


def _tile(groups: list[tuple[Phrase, Span]], below: list[Line]) -> bool:
    """Whether groups leave no heading out between them, and each has its own heading at its middle or its start."""
    if any(
        in_columns(below, left[1] + 1, right[0] - 1)
        for (_, left), (_, right) in pairwise(groups)
        if left[1] + 1 < right[0]
    ):
        return False
    for head, span in groups:
        under = in_columns(below, *span)
        x0, x1 = min(each.x0 for each in under), max(each.x1 for each in under)
        if min(abs(head.x0 - x0), abs(head.centre - (x0 + x1) / 2)) > SPAN_CENTRE_SLACK * head.size:
            return False
    return True


def _repeats(texts: Sequence[Hashable], spans: list[Span]) -> Iterator[list[Span]]:
    for period in range(2, len(texts) // 2 + 1):
        for start in range(len(texts) - 2 * period + 1):
            unit = texts[start : start + period]
            count = 1
            while texts[start + count * period : start + (count + 1) * period] == unit:
                count += 1
            if count > 1 and len(set(unit)) > 1 and all(unit):
                yield [(spans[at][0], spans[at + period - 1][1]) for at in range(start, start + count * period, period)]


def _tops_a_column(each: Phrase, below: list[Line]) -> bool:
    under = in_columns(below, each.first, each.last)[:1]
    near = (other for other in under if other.middle - each.middle < LEADING * each.size)
    return each.first == each.last and any(in_line(each, other) for other in near)

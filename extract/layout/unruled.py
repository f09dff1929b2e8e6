"""Finds the tables that no network of rules encloses, by the alignment of their text."""

from bisect import bisect_right
from itertools import pairwise
from statistics import median

from gearhouse.extract.layout.columns import gutters
from gearhouse.extract.layout.prose import is_caption, is_enumerator, is_wordy, paragraphs
from gearhouse.extract.layout.rows import level_of
from gearhouse.extract.layout.rulings import overlap
from gearhouse.extract.layout.text import Line, bounds, mostly_values, phrase_lines, runs_on
from gearhouse.extract.model import Box
from gearhouse.extract.primitives import Rule, Word

SHORTEST_ROW = 30.0  # points
LONGEST_STEP = 4.2  # ems from one line of a table to the next


def text_frames(words: list[Word], rules: list[Rule], tables: list[Box]) -> list[Box]:
    """Frames around runs of aligned lines. They may be too short to be tables without a ruled header above."""
    lines = phrase_lines(words)
    if not any(len(line) > 1 for line in lines):
        return []
    prose = paragraphs(lines)
    obstacles = tables + [bounds(each.words) for each in prose]
    taken = {id(each) for each in prose}
    lines = [rest for line in lines if (rest := [each for each in line if id(each) not in taken])]
    return _frames(
        lines, [rule for rule in rules if rule.horizontal and rule.end - rule.start > SHORTEST_ROW], obstacles
    )


def _frames(lines: list[Line], rules: list[Rule], obstacles: list[Box]) -> list[Box]:
    frames = []
    floor = 0
    for start, stop in _runs(lines, obstacles):
        parting = _parting(lines[start:stop], rules, obstacles)
        if parting is not None:
            around = lines[max(floor, start - 3) : stop]
            for is_left in (True, False):
                side = [part for line in around if (part := [e for e in line if (e.centre < parting) == is_left])]
                frames += _frames(side, rules, obstacles)
        else:
            start, stop = _without_strays(lines, start, stop, rules)
            if start >= stop:
                continue
            start, stop = _with_margins(lines, start, stop, floor, rules, obstacles)
            frames.append(_frame(lines[start:stop], rules))
        floor = stop
    return frames


def _is_row(line: Line) -> bool:
    if len(line) < 2 or is_caption(line) or all(is_wordy(each) for each in line):
        return False
    return not (len(line) == 2 and is_enumerator(line[0]) and not line[1].is_value)


def _span(lines: list[Line]) -> tuple[float, float]:
    return min(line[0].x0 for line in lines), max(line[-1].x1 for line in lines)


def _blocked(upper: Line, lower: Line, span: tuple[float, float], obstacles: list[Box]) -> bool:
    high, low = upper[0].middle, lower[0].middle
    if low - high > LONGEST_STEP * max(upper[0].size, lower[0].size):
        return True
    return any(
        high < (top + bottom) / 2 < low and min(x1, span[1]) - max(x0, span[0]) > 0.5 * (span[1] - span[0])
        for x0, top, x1, bottom in obstacles
    )


def _runs(lines: list[Line], obstacles: list[Box]) -> list[tuple[int, int]]:
    """Stretches of lines that begin and end with a row, and hold nothing between but short labels."""
    runs: list[tuple[int, int]] = []
    rows: list[Line] = []
    start = stop = 0
    span = (0.0, 0.0)
    for index, line in enumerate(lines):
        is_row = _is_row(line)
        if rows:
            wide = line[-1].x1 - line[0].x0 > 0.7 * (span[1] - span[0]) and any(map(is_wordy, line))
            ends = _blocked(lines[index - 1], line, span, obstacles) or is_caption(line)
            if ends or (_starts_anew(rows, line) if is_row else wide or index - stop >= 5):
                runs.append((start, stop))
                rows = []
        if is_row:
            if not rows:
                start, span = index, _span([line])
            rows.append(line)
            stop, span = index + 1, (min(span[0], line[0].x0), max(span[1], line[-1].x1))
    return [*runs, (start, stop)] if rows else runs


def _starts_anew(rows: list[Line], line: Line) -> bool:
    """Whether a line is the header of another table: the first one's again, or words after a gap below figures."""
    if len(rows) < 3 or sum(each.is_value for each in rows[-1]) < len(rows[-1]) / 2:
        return False
    if line[0].text == rows[0][0].text and not line[0].is_value and not mostly_values(rows[0]):
        return True
    if any(each.is_value for each in line):
        return False
    step = median(level_of(lower) - level_of(upper) for upper, lower in pairwise(rows[-6:]))
    return level_of(line) - level_of(rows[-1]) > 2 * step


def _parting(lines: list[Line], rules: list[Rule], obstacles: list[Box]) -> float | None:
    """Where a run is really two things side by side: two tables, or a table and the labels of a drawing."""
    if len(lines) < 3:
        return None
    top, bottom, size = lines[0][0].middle, lines[-1][0].middle, lines[0][0].size
    near = [r for r in rules if top - 2 * size < r.position < bottom + 2 * size and r.end - r.start > 6 * size]
    gaps = []
    for edge in gutters(lines):
        left = [[each for each in line if each.centre < edge] for line in lines]
        right = [[each for each in line if each.centre >= edge] for line in lines]
        if any(left) and any(right):
            low, high = max(part[-1].x1 for part in left if part), min(part[0].x0 for part in right if part)
            gaps.append((high - low, low, high, left, right))
    gaps.sort(key=lambda gap: -gap[0])
    for rank, (width, low, high, left, right) in enumerate(gaps):
        if width < size or any(rule.start < low and high < rule.end for rule in near):
            continue
        both = sum(bool(a and b) for a, b in zip(left, right, strict=True))
        fewer, more = sorted((sum(map(bool, left)), sum(map(bool, right))))
        tabular = [sum(len(part) > 1 for part in side) >= 3 for side in (left, right)]
        widest = rank == 0 and (len(gaps) == 1 or width > 1.4 * gaps[1][0])
        twins = len(left[0]) > 1 and [each.text for each in left[0]] == [each.text for each in right[0]]
        ruled_apart = any(low - size < r.end < high for r in near) and any(low < r.start < high + size for r in near)
        between = any(low <= x0 and x1 <= high and y0 < bottom and top < y1 for x0, y0, x1, y1 in obstacles)
        if all(tabular) and ((widest and (twins or ruled_apart)) or (twins and ruled_apart) or between):
            return (low + high) / 2
        if any(tabular) and both < 0.6 * fewer and width > 2 * size and not _is_centred_stub(left, right):
            return (low + high) / 2
        if any(tabular) and fewer < 0.5 * more and _outside_rules(left, right, low, high, near):
            return (low + high) / 2
    return None


def _is_centred_stub(left: list[Line], right: list[Line]) -> bool:
    """Labels set midway between their rows stand off the lines, but one below the other."""
    sparse = min(left, right, key=lambda side: sum(map(bool, side)))
    labels = [part[0] for part in sparse if part]
    return max(each.x0 for each in labels) < min(each.x1 for each in labels)


def _outside_rules(left: list[Line], right: list[Line], low: float, high: float, rules: list[Rule]) -> bool:
    """Whether the rules of the fuller side stop at the gap."""
    if sum(map(bool, left)) > sum(map(bool, right)):
        start = min(part[0].x0 for part in left if part)
        return sum(rule.start <= start + 3 and low - 3 <= rule.end < high for rule in rules) >= 2
    end = max(part[-1].x1 for part in right if part)
    return sum(low < rule.start <= high + 3 and rule.end >= end - 3 for rule in rules) >= 2


def _without_strays(lines: list[Line], start: int, stop: int, rules: list[Rule]) -> tuple[int, int]:
    """Drops titles, running heads and notes from the ends of a run."""
    edges = gutters(lines[start:stop])
    if not edges:
        return start, start
    x0, x1 = _span(lines[start:stop])
    levels = [rule.position for rule in rules if overlap(rule, x0, x1) > 0.4 * (x1 - x0)]
    figured = sum(mostly_values(line) for line in lines[start:stop]) >= 2

    def stray(line: Line, neighbour: Line, at_end: bool) -> bool:
        if not _is_row(line):
            return True
        crossing = [each for each in line if bisect_right(edges, each.x0) != bisect_right(edges, each.x1)]
        if any(is_wordy(each) and (at_end or each.x0 < edges[0]) for each in crossing):
            return True
        far = abs(level_of(line) - level_of(neighbour)) > 2.6 * line[0].size
        sparse = len(line) <= 2 and len(edges) > 2
        if at_end and figured and not any(each.is_value for each in line[1:]):
            return far or bool(crossing) or is_wordy(line[-1])
        adrift = (
            abs(level_of(line) - level_of(neighbour)) > 2 * line[0].size
            and line[0].x0 > edges[0]
            and 3 * len(line) <= len(edges)
        )
        if adrift and not any(0 < (level_of(line) - y) * (-1 if at_end else 1) < 2 * line[0].size for y in levels):
            return True
        return (far and sparse and line[0].x0 < edges[0]) or (line[0].size > 1.35 * neighbour[0].size and sparse)

    while stop - start > 1 and stray(lines[start], lines[start + 1], False):
        start += 1
    while stop - start > 1 and stray(lines[stop - 1], lines[stop - 2], True):
        stop -= 1
    return (start, stop) if _is_row(lines[start]) else (start, start)


def _with_margins(
    lines: list[Line], start: int, stop: int, floor: int, rules: list[Rule], obstacles: list[Box]
) -> tuple[int, int]:
    """Adds the single phrases that top a header or finish the last row."""
    span, edges = _span(lines[start:stop]), gutters(lines[start:stop])
    if not edges:
        return start, stop
    across = [rule.position for rule in rules if overlap(rule, *span) > 0.9 * (span[1] - span[0])]

    def fits(line: Line, neighbour: Line) -> bool:
        upper, lower = sorted((line, neighbour), key=level_of)
        size = neighbour[0].size
        return (
            level_of(lower) - level_of(upper) < 2.4 * size
            and span[0] - 2 * size < line[0].x0
            and line[-1].x1 < span[1] + 2 * size
            and not is_caption(line)
            and not _blocked(upper, lower, span, obstacles)
            and not any(level_of(upper) < y < level_of(lower) for y in across)
        )

    while start > floor and fits(lines[start - 1], lines[start]):
        line = lines[start - 1]
        lidded = any(0 < level_of(line) - y < 3 * line[0].size for y in across)
        in_stub = line[0].x0 < edges[0]
        centred_title = abs(line[0].x0 + line[-1].x1 - span[0] - span[1]) < 2 * line[0].size and len(line) == 1
        if (in_stub and (not lidded or line[0].x1 > edges[0])) or (centred_title and not lidded):
            break
        start -= 1
    while stop < len(lines) and len(lines[stop]) == 1 and fits(lines[stop], lines[stop - 1]):
        last = lines[stop][0]
        close = level_of(lines[stop]) - level_of(lines[stop - 1]) < 1.6 * last.size
        floored = any(0 < y - last.middle < 2.5 * last.size for y in across)
        in_column = bisect_right(edges, last.x0) == bisect_right(edges, last.x1)
        if not (in_column and close and (floored or runs_on(last.text) or (last.is_value and last.x0 > edges[0]))):
            break
        stop += 1
    return start, stop


def _frame(lines: list[Line], rules: list[Rule]) -> Box:
    x0, top, x1, bottom = bounds([word for line in lines for each in line for word in each.words])
    size = lines[0][0].size
    across = [rule.position for rule in rules if overlap(rule, x0, x1) > 0.9 * (x1 - x0)]
    top = max((y for y in across if top - size < y < top + 0.3 * size), default=top)
    bottom = min((y for y in across if bottom - 0.3 * size < y < bottom + size), default=bottom)
    return x0 - 1, top, x1 + 1, bottom

"""Tells which lines of text between two rules are rows of their own, and which only continue a cell."""

from collections import Counter
from itertools import pairwise
from statistics import median

from .spans import CLEAR, WIDEST_ROW_STEP, in_columns, in_line
from .text import SAME_LINE, Line, Phrase, has_figures, runs_on

# In ems, from the middle of one line to that of the next.
OVERLAPPING_STEP = 0.8  # lines this near overlap in height, so they are parts of one row
HEADING_TAIL_STEP = 1.3  # the last line of a heading follows at no more than ordinary leading
LONGEST_WRAP_STEP = 1.6  # the lines of one cell are no further apart
BLANK_LINE_STEP = 1.75  # more than even loose leading, so space was left on purpose
OVERLAP_TIE = 0.1  # an overlapping line that is about midway goes with the row above
WRAP_TIE = 0.2  # so does a line without a label, more readily, since cells wrap downwards

# In ems, along a line.
LEAST_INDENT = 0.2  # a smaller shift may come from the shape of the first letter
ROOM_FOR_SPACE = 0.5  # what a further word needs besides its own width

# As ratios of a step to the row pitch, or to the step on the line's other side.
SLIGHTLY_NEARER = 0.9  # enough to join lines where their wording or alignment also says so
NEARER = 0.85  # enough to join a single phrase by spacing alone
MUCH_NEARER = 0.75  # needed for a line that looks like a new row, being outdented or in several parts
SQUEEZED_PITCH = 1.3  # two rows no further apart left no room for a third between them

Row = list[Line]


def aligned(phrases: list[Phrase]) -> list[Line]:
    """The phrases of panes that stand side by side, as lines across them all."""
    lines: list[Line] = []
    for each in sorted(phrases, key=lambda each: each.middle):
        level = lines[-1][len(lines[-1]) // 2] if lines else None
        if level and each.middle - level.middle <= SAME_LINE * min(each.size, level.size):
            lines[-1].append(each)
        else:
            lines.append([each])
    return [sorted(line, key=lambda each: each.x0) for line in lines]


def level_of(line: Line) -> float:
    """The height at which a line stands: the median of its phrases' middles."""
    return sorted(each.middle for each in line)[len(line) // 2]


def figure_lines(lines: list[Line], ruled_columns: bool) -> list[int]:
    """The lines that are rows because they hold figures below one another. None, if there are not two such."""
    values = [{each.first for each in line if each.is_value} for line in lines]
    counts = Counter(column for columns in values for column in columns)
    shared = [{column for column in columns if counts[column] > 1} for columns in values]
    found = [
        index
        for index, line in enumerate(lines)
        if shared[index] and (len(line) > 1 or (line[0].first and not ruled_columns))
    ]
    if ruled_columns:
        # A bracketed figure below another is its gloss, and dashes alone prove nothing.
        plain = [i for i in found if any(has_figures(each.text) and each.text[0] not in "([" for each in lines[i])]
        limits = any(_is_tolerance(each.text) for line in lines for each in line)
        if len(plain) < 3 and (sum(len(shared[index]) > 1 for index in plain) < 2 or len(lines) > 4 or limits):
            return []
    return found if len(found) > 1 else []


def is_unit_line(line: Line) -> bool:
    """Whether a line may be the units under a header, of which some are a mere dash."""
    return line[0].first > 0 and not any(has_figures(each.text) for each in line)


def _is_tolerance(text: str) -> bool:
    """An upper limit above a lower one is one cell."""
    return text.startswith(("+", "±", "-0.0", "-0,0", "−0.0", "−0,0"))


def text_lines(lines: list[Line]) -> list[int]:
    """The lines that start rows in a table of words: they fill the first column and another, and begin afresh."""
    stub = min(each.first for line in lines for each in line)
    full = [index for index, line in enumerate(lines) if len(line) > 1 and line[0].first == stub]
    fresh = [index for index in full if not any(runs_on(each.text) for each in lines[index][:2])]
    if 2 * len(fresh) < len(full) and all(len(each.words) <= 2 for index in full for each in lines[index]):
        return full
    return fresh if len(fresh) > 1 else []


def spaced_rows(lines: list[Line]) -> list[Row]:
    """Rows of running text, which a blank line across all columns parts. Each must have its label."""
    rows: list[Row] = []
    for line in lines:
        if not rows or level_of(line) - level_of(rows[-1][-1]) > BLANK_LINE_STEP * line[0].size:
            rows.append([])
        rows[-1].append(line)
    labelled = all(row[0][0].first == 0 and not runs_on(row[0][0].text) for row in rows)
    full = [row for row in rows if len(row[0]) > 1]
    return rows if labelled and len(full) > 1 and any(len(row) > 1 for row in full) else []


def header_length(lines: list[Line], anchors: list[int]) -> int:
    """How many of the lines above the first row are its header. Labels just above that row belong to the body."""
    count, stub = anchors[0], min(each.first for line in lines for each in line)
    # So does a heading row, such as a model centred over its rows, if others like it follow between rows.
    between = [lines[at + 1] for at, following in pairwise(anchors) if following == at + 2]
    heading_rows = [line[0] for line in between if len(line) == 1]
    last = lines[count - 1]
    if count > 1 and len(last) == 1 and last[0].first > stub and any(in_line(last[0], other) for other in heading_rows):
        return count - (not _ends_a_heading(lines[: count - 1], last[0], lines[count]))
    while count and len(lines[count - 1]) == 1 and lines[count - 1][0].first == stub:
        if count > 1 and _ends_a_heading(lines[: count - 1], lines[count - 1][0], lines[count]):
            break
        count -= 1
    return count


def _ends_a_heading(above: list[Line], each: Phrase, below: Line) -> bool:
    """Whether a phrase is the last line of a heading that reaches lower than the others."""
    if each.middle - level_of(above[-1]) < CLEAR * each.size:
        return True
    step = level_of(below) - each.middle
    over = in_columns(above, each.first, each.last)[-1:]
    reach = min(SLIGHTLY_NEARER * step, HEADING_TAIL_STEP * each.size)
    return any(in_line(each, other) and each.middle - other.middle < reach for other in over)


def grouped(lines: list[Line], anchors: list[int], edges: list[float]) -> list[Row]:
    """The lines as rows, given the indices of sure rows. Any other joins the row above or below, or stands alone."""
    levels = [level_of(line) for line in lines]
    steps = [levels[b] - levels[a] for a, b in pairwise(anchors) if b == a + 1]
    pitch = median(steps) if steps else 0.0
    is_anchor = set(anchors)
    stub = min(line[0].first for line in lines)
    labelled = 2 * sum(lines[index][0].first == stub for index in anchors) > len(anchors)
    rows: list[Row] = []
    waiting: Row = []
    for index, line in enumerate(lines):
        if waiting and _clashes(line, waiting):
            rows.append(waiting)
            waiting = []
        if index in is_anchor:
            rows.append([*waiting, line])
            waiting = []
            continue
        above = levels[index] - levels[index - 1] if index else 1e9
        below = levels[index + 1] - levels[index] if index + 1 < len(lines) else 1e9
        following = lines[index + 1] if index + 1 < len(lines) else []
        room_for_row = SQUEEZED_PITCH * pitch or WIDEST_ROW_STEP * line[0].size
        squeezed_in = {index - 1, index + 1} <= is_anchor and above + below < room_for_row
        squeezed_in = squeezed_in and not _clashes(line, rows[-1]) and not runs_on(following[0].text)
        if squeezed_in or (rows and not waiting and _joins_above(line, rows[-1], above, below, pitch, edges)):
            rows[-1].append(line)
        elif following and _joins_below(line, following, above, below, pitch, edges, labelled):
            waiting.append(line)
        else:
            rows.append([*waiting, line])
            waiting = []
    return rows


def _clashes(line: Line, others: list[Line]) -> bool:
    """Whether joining would put a figure into a cell that already has text, or text into a cell with a figure."""
    return any(
        (each.is_value and not _is_gloss(each, other)) or other.is_value
        for each in line
        for row in others
        for other in row
        if each.first <= other.last and other.first <= each.last
    )


def _is_gloss(each: Phrase, other: Phrase) -> bool:
    return not other.is_value and len(other.words) > 1 and each.first == 0


def _joins_above(line: Line, row: Row, above: float, below: float, pitch: float, edges: list[float]) -> bool:
    size = line[0].size
    if above > LONGEST_WRAP_STEP * size or _clashes(line, row):
        return False
    if above < OVERLAPPING_STEP * size:
        return above <= below + OVERLAP_TIE * size
    if any(each.is_value for each in line) and line[0].first > 0:
        return False
    if below < OVERLAPPING_STEP * size:
        return False
    if runs_on(line[0].text) and (len(line) == 1 or not any(each.is_value for each in line)):
        return True
    stub = min(each.first for other in row for each in other)
    if line[0].first > stub:
        return above <= below + WRAP_TIE * size
    label = row[-1][0]
    indented = line[0].x0 > label.x0 + LEAST_INDENT * size
    hangs = len(line) == 1 and label.first == stub and indented and len(label.words) > 1
    if hangs and _is_full(label, line[0], edges):
        return True
    if line[0].x0 < label.x0 - LEAST_INDENT * size and label.first == line[0].first and above > MUCH_NEARER * below:
        return False
    return above < NEARER * min(pitch or below, below) and (len(line) == 1 or above < MUCH_NEARER * below)


def _joins_below(
    line: Line, following: Line, above: float, below: float, pitch: float, edges: list[float], labelled: bool
) -> bool:
    size = line[0].size
    if below > LONGEST_WRAP_STEP * size or _clashes(line, [following]):
        return False
    if below < OVERLAPPING_STEP * size:
        return True
    label, rest = line[0], following[0]
    if len(line) > 1 or label.text.endswith(":") or label.is_value:
        return False
    if labelled if rest.first > label.first else runs_on(rest.text):
        return True
    nearer_below = below < SLIGHTLY_NEARER * pitch and below < above
    return _is_full(label, rest, edges) and label.first == label.last and nearer_below


def _is_full(label: Phrase, rest: Phrase, edges: list[float]) -> bool:
    """Whether a label left no room in its column for the first word of the next line."""
    return label.x1 + ROOM_FOR_SPACE * label.size + rest.words[0].x1 - rest.x0 > edges[label.first + 1]

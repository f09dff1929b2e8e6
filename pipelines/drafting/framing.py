"""Parts a table into header, bands and figures before anything is known of what it holds."""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import takewhile

from ..mapping import join_tables
from ..mapping.cut_tables import Section, cut, header_depth, is_row_of_figures
from ..mapping.facts import Source
from ..mapping.source_tables import Row, SourceTable, distinct, row_text
from ..parsing import numbers, patterns
from ..recipes.recipe import TableSpec
from . import phrases, vocabulary

_DEEPEST_HEADER = 8
_AXES = {"ratio", "speed", "model", "stages", "power"}


@dataclass(eq=False)
class Frame:
    """A section, and the recipe keys that cut it so."""

    section: Section
    transpose: bool = False
    start: str | None = None
    usual_depth: bool = True  # the engine finds this header without `header_rows`
    continues: set[str] = field(default_factory=set)
    leader: "Frame | None" = None  # the frame whose header, key columns or caption it borrows
    borrowed: int = 0  # how many of its first columns stand on the facing page
    decimal: str = ""  # the mark to go by where `1,450` cannot be settled otherwise
    row_label: str = ""  # what the rows hold, in a frame cut down to the rows of one label

    @cached_property
    def bands(self) -> dict[int, list[Source]]:
        """The body's heading rows, by number."""
        body = self.section.body
        fresh = (_fresh(body, index) for index in range(len(body)))
        return {index: cells for index, cells in enumerate(fresh) if _is_band(cells, body[index])}

    @cached_property
    def has_second_header(self) -> bool:
        """A row of the body repeats labels of the header, so the columns below it may hold something else."""
        header, body = self.section.header, self.section.body
        labels = [{cell.text for cell in distinct(column) if _is_label(cell)} for column in zip(*header, strict=True)]
        for index, row in enumerate(body):
            fresh = _fresh([*header[-1:], *body], index + bool(header))
            if any(cell in fresh and cell.text in known for cell, known in zip(row, labels, strict=False) if cell):
                return True
        return False

    @cached_property
    def lines(self) -> list[Row]:
        """The rows that hold figures."""
        return [row for index, row in enumerate(self.section.body) if index not in self.bands and distinct(row)]


def frames_of(table: SourceTable, transpose: bool) -> list[Frame]:
    """One frame, or one for each time that the header stands in the table."""
    start = _repeated_header(table)
    if transpose and start and is_row_of_figures(table.rows[0]) and not patterns.matches(start, table.first_row):
        start = None  # quantities that recur down the side all stand under the one row of ratios on top
    spec = TableSpec.model_construct(transpose=transpose, start=start, header_rows=0)
    frames = []
    for whole in cut(table, spec):
        rows = whole.body
        if len(rows) > 1 and len(rows[0]) > 1:
            frames.append(framed(whole, rows, _depth(rows), transpose, start))
    return frames


def framed(whole: Section, rows: list[Row], depth: int, transpose: bool, start: str | None) -> Frame:
    section = Section(whole.tables, rows[:depth], rows[depth:], whole.captions, whole.titles)
    return Frame(section, transpose, start, depth == header_depth(rows, TableSpec.model_construct()))


def with_sequels(frame: Frame, following: list[SourceTable]) -> list[Frame]:
    """The frame with the headerless tables that continue it. One that has a caption of its own is a frame apart."""
    frames = [frame]
    for table in following:
        last = frames[-1]
        longer = join_tables.joined_down(last.section, table, TableSpec.model_construct(transpose=frame.transpose))
        if longer is None or _has_header(table) or not _holds_the_like(last, longer.body[len(last.section.body) :]):
            break
        last.continues.add("down")
        if any(_says_what_follows(line.text) for line in table.captions):
            section = join_tables.apart(last.section, longer)
            frames.append(Frame(section, False, frame.start, frame.usual_depth, {"down"}, last))
        else:
            frames[-1] = Frame(longer, False, frame.start, frame.usual_depth, {"down"}, last.leader)
    return frames


def rows_of_the_rating(frame: Frame) -> Frame | None:
    """In a data sheet with quantities down the side and a column of ratios: the rows labelled as the rated torque."""
    labelled: dict[str, list[Row]] = {}
    for row in frame.lines:
        label = row_text(takewhile(lambda cell: not cell or phrases.figure(cell.text) is None, row))
        labelled.setdefault(patterns.flat(label), []).append(row)
    said = {label: vocabulary.meaning(label) for label, rows in labelled.items() if len(rows) > 1}
    rated = [
        label
        for label, it in said.items()
        if it.measures == "torque" and "rated" in it.tags and not it.tags & {"exceptional", "input"}
    ]
    if len(rated) != 1 or frame.transpose:
        return None
    section = frame.section
    return replace(
        frame,
        section=Section(section.tables, section.header, labelled[rated[0]], section.captions, section.titles),
        row_label=rated[0],
    )


def _says_what_follows(text: str) -> bool:
    return bool(phrases.models(text) or phrases.speeds(text) or phrases.motor_powers(text))


def _has_header(table: SourceTable) -> bool:
    first = next((row for row in table.rows if len(distinct(row)) > 2), [])
    labelled = [_is_label(cell) for cell in distinct(first)]
    return any(labelled[:2]) or sum(labelled) > 1


def _holds_the_like(frame: Frame, rows: list[Row]) -> bool:
    """Figures stand under figures, and begin at about the size of those above."""
    lines = [row for index, row in enumerate(rows) if not _is_band(_fresh(rows, index), row)]
    alike = []
    for col in range(frame.section.width):
        above, below = (
            [phrases.figure(it.text) for it in distinct(row[col] for row in part) if not numbers.is_blank(it.text)]
            for part in (frame.lines, lines)
        )
        if above and below and all(above):
            known = [figure for figure in above if figure]
            alike.append(below[0] is not None and min(known) / 20 <= below[0] <= max(known) * 20)
    return sum(alike) >= 0.8 * len(alike)


def _fresh(rows: list[Row], index: int) -> list[Source]:
    above = set(rows[index - 1]) if index else set()
    return [cell for cell in distinct(rows[index]) if cell not in above]


def _is_band(cells: list[Source], row: Row) -> bool:
    worded = [cell for cell in cells if re.search(r"[^\W\d]", cell.text) and not numbers.is_on_request(cell.text)]
    figures = sum(phrases.figure(cell.text) is not None for cell in cells)
    if any(row.count(cell) >= 3 and 2 * row.count(cell) >= len(row) for cell in worded):
        return figures <= 1 and len(cells) <= 3 and not (figures and row.index(worded[0]) > row.index(cells[0]))
    return bool(worded) and not figures and len(worded) == len(cells) and len(distinct(row)) <= max(2, len(row) // 3)


def _is_label(cell: Source) -> bool:
    if phrases.figure(cell.text) is not None or phrases.is_name(cell.text) or re.match(r"\W*\d", cell.text):
        return False
    said = vocabulary.meaning(cell.text)
    if not said.tags and re.search(r" \d+$", cell.text):
        return False
    return said.quantity not in ("", "length", "volume") or "model" in said.tags


def _depth(rows: list[Row]) -> int:
    reach = min(len(rows), _DEEPEST_HEADER + 1)
    depth = next((index for index in range(1, reach) if _holds_data(rows, index)), 1)
    # A band under the header belongs to the rows below it.
    while depth > 1 and (not (cells := _fresh(rows, depth - 1)) or _is_opening_band(cells, rows, depth - 1)):
        depth -= 1
    return depth


def _is_opening_band(cells: list[Source], rows: list[Row], index: int) -> bool:
    if not _is_band(cells, rows[index]) or any(cell in rows[0] for cell in distinct(rows[index])):
        return False
    wide = max(cells, key=rows[index].count)
    if 2 * rows[index].count(wide) > len(rows[index]) and not any(_is_label(it) for it in cells if it is not wide):
        return _says_what_follows(wide.text) or not vocabulary.meaning(wide.text).unit
    if all(phrases.motor_powers(cell.text) and rows[index].count(cell) > 2 for cell in cells):
        return True
    later = (_fresh(rows, at) for at in range(index + 1, len(rows)) if _is_band(_fresh(rows, at), rows[at]))
    says = any(_says_what_follows(cell.text) for cell in cells)
    return says and (len(cells) == 1 or any(_says_what_follows(cell.text) for band in later for cell in band))


def _holds_data(rows: list[Row], index: int) -> bool:
    row, cells = rows[index], _fresh(rows, index)
    figures = [cell for cell in cells if re.match(r"[<≤>≥Øø∅±+-]? ?[.,]?\d", numbers.tidy(cell.text))]
    if not figures or _is_band(cells, row) or all(phrases.speeds(cell.text) for cell in figures):
        return False
    if not is_row_of_figures(row) and sum(phrases.figure(cell.text) is not None for cell in figures) < 2:
        return False
    # Sizes, ratios or speeds over columns look like data, but a label leads their row or reaches down into it.
    leading = distinct(row[: row.index(figures[0])])
    if any(cell in rows[0] for cell in leading if row.count(cell) < len(row) and not _reaches_far(cell, rows)):
        return False
    labels = [cell for cell in leading if _is_label(cell) and not _reaches_far(cell, rows)]
    if index + 1 < len(rows) and any(
        cell in rows[index + 1] and vocabulary.meaning(cell.text).quantity == "torque" for cell in labels
    ):
        return True
    if any(vocabulary.meaning(cell.text).tags & _AXES or vocabulary.meaning(cell.text).measures for cell in labels):
        return False
    # Nor is it data if the columns' own labels are yet to come.
    for below in rows[index + 1 : index + 4]:
        under = distinct(below[row.index(figures[0]) :])
        if len(under) > 1 and 2 * sum(map(_is_label, under)) > len(under) and not _fresh_names(cells):
            return False
    is_under_axis = any(
        (above := rows[index - 1][row.index(cell)])
        and rows[index - 1].count(above) > 2
        and (
            vocabulary.meaning(above.text).quantity in ("ratio", "speed") or "model" in vocabulary.concepts(above.text)
        )
        for cell in figures[:1]
    )
    return not (is_under_axis and not leading and row.index(figures[0]) > 0)


def _fresh_names(cells: list[Source]) -> bool:
    return any(phrases.is_name(cell.text) for cell in cells)


def _reaches_far(cell: Source, rows: list[Row]) -> bool:
    return cell in rows[-1]


def _repeated_header(table: SourceTable) -> str | None:
    """The pattern for a header row that stands again further down, over other figures."""
    rows = table.rows
    for index, row in enumerate(rows[:_DEEPEST_HEADER]):
        if index and phrases.figure(row_text(distinct(row)[:1])) is not None:
            break
        labels = [cell for cell in _fresh(rows, index)[:3] if _is_label(cell)]
        if not labels or len(distinct(row)) < 2:
            continue
        pattern = "^" + phrases.shape(row_text(distinct(row)[: distinct(row).index(labels[0]) + 1]))
        again = [at for at in range(len(rows)) if patterns.matches(pattern, row_text(_fresh(rows, at)))]
        if len(again) > 1 and again[0] == index and again[1] > index + 2:
            return pattern
        if index and is_row_of_figures(row):
            break
    return None

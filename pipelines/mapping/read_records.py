"""Walks a claimed section: each line of each column group becomes a record, or several."""

from dataclasses import replace
from functools import cache
from itertools import product

from gearhouse.warehouse.fields import SUBJECTS

from ..parsing import numbers, patterns
from ..recipes.entries import TableSpec
from . import column_roles, detect_damage, settle_separators, unruled_blocks
from .build_records import RecordBuilder
from .column_roles import Found, Group
from .cut_tables import Section
from .facts import Problem, Record, Source, Value
from .match_tables import look_in
from .source_tables import Row, distinct, row_text

_ORDERING = ("ratio", "n2_rpm", "n1_rpm")


class RecordReader:
    """`ignored` learns why each cell that gives no value was passed over. `carried` lasts from section to section."""

    def __init__(
        self,
        name: str,
        spec: TableSpec,
        section: Section,
        groups: list[Group],
        ignored: dict[Source, str],
        carried: dict[str, Found],
    ) -> None:
        self.name, self.spec, self.ignored = name, spec, ignored
        self.section, self.groups = section, groups
        self.subject = SUBJECTS[spec.view]
        self.builder = RecordBuilder(spec, self.section, self.section.tables[0])
        self.mains, self.order = self.builder.mains, self.builder.order
        self.context = self._context(carried)
        self.headings = {
            name: self._heading_rows(field.heading_row) for name, field in spec.fields.items() if field.heading_row
        }
        self.heading_cells = {cell for rows in self.headings.values() for row in rows.values() for cell, _ in row}
        for name, rows in self.headings.items():
            if rows and len(last := rows[max(rows)]) == 1:
                carried[name] = last[0]
        self.has_stacks = any(field.stacked for field in spec.fields.values())
        self.block_labels = cache(self._block_labels)
        self.nameless_rows = cache(self._nameless_rows)

    def records(self, number: int) -> list[Record]:
        section, spec = self.section, self.spec
        read_columns = {col for group in self.groups for col in group.columns.values()}
        set_aside = column_roles.ignored_columns(section, spec)
        slipped = detect_damage.slipped_rows(section, read_columns | set_aside)
        stump = detect_damage.stump(section, [set(group.columns.values()) for group in self.groups])
        # Ratings answer to physics row by row, which is the better judge.
        unchecked = set() if "torque_nm" in self.subject.fields else {group.anchor for group in self.groups}
        drifted = detect_damage.drifted_columns(section, unchecked)
        self._ignore([cell for row in section.header for cell in row] + [*self.heading_cells], "a heading")
        records = []
        unheeded = None  # a heading that may have changed the model or the speed
        for index, row in enumerate(section.body):
            if not unchecked and detect_damage.is_heading(row, self.groups):
                is_read = not self.heading_cells.isdisjoint(row)
                is_named = spec.skip_rows and patterns.matches(spec.skip_rows, row_text(row))
                unheeded = None if is_read else unheeded if is_named else detect_damage.UNKNOWN_HEADING
            self._ignore([row[col] for col in set_aside], f"named in `ignore` of `{self.name}`")
            if spec.skip_rows and patterns.matches(spec.skip_rows, row_text(row)):
                self._ignore(row, f"named in `skip_rows` of `{self.name}`")
            elif not spec.only_rows or patterns.matches(spec.only_rows, row_text(row)):
                self._ignore([row[col] for col in read_columns], "it belongs to no printed figure")
                page = next((cell.page for cell in row[::-1] if cell), section.page)
                for group in self.groups:
                    for values in self._line(index, group):
                        doubt = detect_damage.DRIFTED if group.anchor in drifted else unheeded
                        self._mark_damage(values, detect_damage.SLIPPED if index in slipped else doubt, stump)
                        records.append(Record(self.subject, self.name, number, page, values))
        mark = numbers.decimal_mark(cell.text for col in read_columns for cell in section.column(col))
        settle_separators.settle_all(records, mark)
        return records

    def _ignore(self, cells: Row, reason: str) -> None:
        for cell in cells:
            if cell:
                self.ignored.setdefault(cell, reason)

    def _mark_damage(self, values: dict[str, Value], problem: Problem | None, stump: Source | None) -> None:
        """What is left of a damaged row is in doubt as a whole, so its main figure takes the blame too."""
        broken = [name for name, value in values.items() if value.source is stump] if stump else []
        for name in broken:
            values[name] = replace(values[name], problem=detect_damage.BROKEN)
        if problem or broken:
            problem = problem or Problem("broken_row", "the table breaks off in this row")
            # Each figure of a row that has slipped may be its neighbour's, whatever is said of the main ones.
            sides = [name for name in values if self.subject.fields[name].role == "side"]
            for name in (*self.mains, *(sides if problem is detect_damage.SLIPPED else ())):
                if name in values and not values[name].problem:
                    values[name] = replace(values[name], problem=problem)

    def _line(self, index: int, group: Group) -> list[dict[str, Value]]:
        found = {name: self._find(name, index, group) for name in self.order}
        if not self._holds_figures(found, group):
            return []
        if not self.has_stacks:
            return self._read_line(found, index, group)
        stacks = {
            name: [(place[0], text) for text in patterns.captures(pattern, place[1])]
            for name, place in found.items()
            if place and (pattern := self.spec.fields[name].stacked)
        }
        heights = set(map(len, stacks.values()))
        if len(heights) == 1 and 0 not in heights:
            unstacked = (
                found | dict(zip(stacks, places, strict=True)) for places in zip(*stacks.values(), strict=True)
            )
            return [line for places in unstacked for line in self._read_line(places, index, group)]
        unpaired = Problem("stacked_cells", "its cell holds several lines, which do not pair up with those beside it")
        lines = self._read_line(found, index, group)
        for line, name in product(lines, stacks):
            if name in line:
                line[name] = replace(line[name], value=None, problem=unpaired)
        return lines

    def _read_line(self, found: dict[str, Found | None], index: int, group: Group) -> list[dict[str, Value]]:
        return self.builder.rows(
            found,
            group.columns,
            ([row[group.anchor] for row in self.section.body], index) if self.builder.has_accent else None,
        )

    def _holds_figures(self, found: dict[str, Found | None], group: Group) -> bool:
        texts = [place[1] if (place := found[name]) else "" for name in self.mains]
        if any(texts):
            return True
        # No main figure and no dash either: worth a word only if the group has other figures of its own.
        return any(
            (place := found[name]) and numbers.has_digit(place[1]) and self._is_own(name, group)
            for name in group.columns
            if name in self.subject.fields and self.subject.fields[name].role == "side"
        )

    def _is_own(self, name: str, group: Group) -> bool:
        col = group.columns[name]
        is_rating = name not in ("nominal_ratio", "printed_n2_rpm", "mass_kg")
        return is_rating and sum(other.columns.get(name) == col for other in self.groups) == 1

    def _find(self, name: str, index: int, group: Group) -> Found | None:
        spec = self.spec.fields[name]
        if (col := group.columns.get(name)) is not None:
            cell = self.section.body[index][col]
            if spec.fill == "block":
                cell = self.block_labels(col, self._ordered_by(group))[index]
            elif spec.fill and name == "model" and index in self.nameless_rows(col, group.columns.get("ratio")):
                cell = None
            elif spec.fill and not (cell and cell.text):
                earlier = self.section.body[index][col::-1]
                if spec.fill == "down":
                    earlier = [row[col] for row in self.section.body[index::-1]]
                cell = next((other for other in earlier if other and (other.text or other.struck)), None)
            is_heading = cell in self.heading_cells and not spec.pattern
            return (cell, cell.text) if cell and cell.text and not is_heading else None
        if spec.heading_row:
            is_first = all(at > index for at in self.headings[name])
            return self.context.get(name) if is_first else self._heading(name, index, group)
        if spec.value:
            return self.builder.constant, spec.value[0]
        return group.headers.get(name) or self.context.get(name)

    def _ordered_by(self, group: Group) -> int:
        names = (name for name in _ORDERING if name in group.columns and not self.spec.fields[name].fill)
        return group.columns.get(next(names, ""), group.anchor)

    def _block_labels(self, col: int, order: int) -> Row:
        body = [[None if cell in self.heading_cells else cell for cell in row] for row in self.section.body]
        return unruled_blocks.labels([row[col] for row in body], [row[order] for row in body])

    def _nameless_rows(self, col: int, ratio_col: int | None) -> set[int]:
        if ratio_col is None or self.subject.name != "ratings":
            return set()
        body, group = self.section.body, next(group for group in self.groups if group.columns.get("ratio") == ratio_col)
        keys = [name for name in ("n1_rpm", "variant") if name in self.spec.fields]
        others: list[object] = [
            [(self._find(name, at, group) or ("", ""))[1] for name in keys] for at in range(len(body))
        ]
        return unruled_blocks.unlabelled([row[col] for row in body], [row[ratio_col] for row in body], others)

    def _heading_rows(self, pattern: str) -> dict[int, list[Found]]:
        """By row number; the header's rows are negative."""
        rows = enumerate(self.section.header + self.section.body, start=-len(self.section.header))
        found = {
            index: [(cell, texts[0]) for cell in distinct(row) if (texts := patterns.captures(pattern, cell.text))]
            for index, row in rows
        }
        return {index: cells for index, cells in found.items() if cells}

    def _heading(self, name: str, index: int, group: Group) -> Found | None:
        rows = self.headings[name]
        serves_all = all(len(cells) == 1 for cells in rows.values())
        for at in sorted((at for at in rows if at <= index), reverse=True):
            row = self.section.body[at] if at >= 0 else self.section.header[at]
            for col in (group.anchor, *group.columns.values()):
                for cell, text in rows[at]:
                    if serves_all or (cell is row[col] and (col == group.anchor or self._is_alone_in(col))):
                        return cell, text
        return None

    def _is_alone_in(self, col: int) -> bool:
        return sum(col in group.columns.values() for group in self.groups) == 1

    def _context(self, carried: dict[str, Found]) -> dict[str, Found]:
        context = {}
        for name, spec in self.spec.fields.items():
            if pattern := spec.caption or spec.title or spec.heading_row:
                found = look_in(self.section.titles if spec.title else self.section.captions, pattern)
                if found := found or (carried.get(name) if spec.fill == "down" else None):
                    context[name] = carried[name] = found
        return context

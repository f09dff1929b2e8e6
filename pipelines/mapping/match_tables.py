"""Finds the tables that a recipe describes, by their content rather than their place, and explains each near miss."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from ..parsing import patterns
from ..recipes.entries import TableSpec
from ..recipes.field_specs import FieldSpec
from . import column_roles, join_tables
from .column_roles import Found, Group, MismatchError
from .cut_tables import Cutter, Section
from .facts import Source
from .labels.panel import Panel
from .source_tables import SourceTable, row_text

_FEW_TABLES = 20  # among more, one that meets nothing of `find` is not worth weighing as a near miss


class Claim(NamedTuple):
    section: Section | Panel  # a panel, for an entry that is read by labels
    groups: list[Group]


class Miss(NamedTuple):
    table: SourceTable
    closeness: float  # the share of the recipe's conditions that it meets
    reason: str
    lacks_only_columns: bool = False


@dataclass
class Search:
    claims: list[Claim] = field(default_factory=list)
    misses: list[Miss] = field(default_factory=list)

    def closest_miss(self) -> str:
        if not self.misses:
            return "no other table comes close"
        table, _, reason, _ = max(self.misses, key=lambda miss: miss.closeness)
        line = f", line {table.bbox[1]:.0f}" if table.reader == "converted" else ""
        start = patterns.flat(row_text(table.rows[0]))[:50]
        return f"the closest is table {table.id} on page {table.page}{line} ('{start}'), but {reason}"


def search(tables: list[SourceTable], spec: TableSpec, cutter: Cutter) -> Search:
    result = Search()
    left: Section | None = None  # the last section that had its own key columns
    position = 0
    while position < len(tables):
        sections = cutter.cut(tables[position], spec)
        position += 1
        for section in sections:
            is_sequel = left is not None and section.header is left.header
            met, unmet = (1, []) if is_sequel else _conditions(section, spec)
            if unmet and not met and len(tables) > _FEW_TABLES:
                continue
            found = column_roles.find_columns(section, spec)
            missing = column_roles.missing_fields(spec, found)
            borrows = bool(missing and left and _faces(section, spec, missing, result))
            meets_find = not unmet
            if not borrows:
                unmet += [f"it has no column for `{name}` ({_wanted(spec.fields[name])})" for name in missing]
            met += sum(bool(columns) for name, columns in found.items() if _is_telling(spec.fields[name]))
            if unmet:
                if met:
                    result.misses.append(Miss(section.tables[0], met / (met + len(unmet)), unmet[0], meets_find))
                continue
            while "down" in spec.continues and section is sections[-1] and position < len(tables):
                if not (longer := join_tables.joined_down(section, tables[position], spec)):
                    break
                if _has_own_caption(tables[position], section, spec):
                    sections.append(join_tables.apart(section, longer))  # this loop comes to it next
                else:
                    section = sections[-1] = longer
                position += 1
            if borrows and left:
                lent = column_roles.find_columns(left, spec)
                keys = sorted({col for name, columns in found.items() if not columns for col in lent[name]})
                section = join_tables.joined_across(left, keys, section)
            else:
                left = section
            try:
                result.claims.append(
                    Claim(section, column_roles.make_groups(section, spec, column_roles.find_columns(section, spec)))
                )
            except MismatchError as error:
                result.misses.append(Miss(section.tables[0], 1.0, str(error)))
    return result


def telling_patterns(spec: TableSpec) -> set[str]:
    """The patterns that the text of a page must hold, if it has one of the entry's tables."""
    needed = [field for field in spec.fields.values() if not (field.optional or field.default)]
    wanted = {spec.find.caption, spec.find.page, spec.start, *spec.find.header, *spec.find.contains}
    for wanted_field in needed:
        wanted |= {patterns.literal(max(re.split(r"[*#]", label), key=len)) for label in wanted_field.label}
        wanted |= {*wanted_field.column, wanted_field.cells, wanted_field.header}
    return set(filter(None, wanted))


def look_in(lines: list[Source], pattern: str, together: bool = True) -> Found | None:
    """The nearest line that matches. Failing that, the lines are read as one text."""
    for line in lines:
        if texts := patterns.captures(pattern, line.text):
            return line, texts[0]
    for count in range(2, min(len(lines), 12) + 1 if together else 0):
        if texts := patterns.captures(pattern, " ".join(line.text for line in reversed(lines[:count]))):
            return next((line for line in reversed(lines[:count]) if texts[-1] in line.text), lines[count - 1]), texts[
                -1
            ]
    return None


def _has_own_caption(sequel: SourceTable, section: Section, spec: TableSpec) -> bool:
    """Under the same header, it may be for another model or speed."""
    for wanted in spec.fields.values():
        if (pattern := wanted.caption or wanted.title or wanted.heading_row) and (
            own := look_in(sequel.captions, pattern)
        ):
            before = None if wanted.heading_row else look_in(section.titles, pattern)
            if not before or before[1] != own[1]:
                return True
    return False


def _faces(section: Section, spec: TableSpec, missing: list[str], result: Search) -> bool:
    if "across" not in spec.continues or not result.claims or set(missing) & set(column_roles.main_fields(spec)):
        return False
    return section.page <= result.claims[-1].section.tables[-1].page + 1


def _conditions(section: Section, spec: TableSpec) -> tuple[int, list[str]]:
    find = spec.find
    outcomes: list[tuple[bool, str]] = []
    if find.caption:
        outcomes.append((bool(look_in(section.captions, find.caption)), f"its caption does not match '{find.caption}'"))
    if find.page:
        outcomes.append((bool(look_in(section.titles, find.page)), f"its page does not say '{find.page}'"))
    for pattern in find.header:
        outcomes.append((section.header_says(pattern), f"its header lacks '{pattern}'"))
    rows = [row_text(row) for row in section.header + section.body] if find.contains or find.unless else []
    for pattern in find.contains:
        outcomes.append((any(patterns.matches(pattern, text) for text in rows), f"no row of it matches '{pattern}'"))
    unmet = [reason for holds, reason in outcomes if not holds]
    met = len(outcomes) - len(unmet) + bool(spec.start)
    if find.unless and any(patterns.matches(find.unless, text) for text in rows):
        return 0, [f"it holds '{find.unless}'"]
    return met, unmet if section.body else [*unmet, "it has no rows below its header"]


def _is_telling(field: FieldSpec) -> bool:
    return bool(field.column or field.cells)


def _wanted(field: FieldSpec) -> str:
    wanted = [f"header '{pattern}'" for pattern in field.column]
    wanted += [f"cells '{field.cells}'"] if field.cells else []
    return ", ".join(wanted) or "by position"

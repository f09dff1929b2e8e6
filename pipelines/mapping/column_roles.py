"""Finds each field's columns in a section, and sorts repeated columns into groups: one group gives one row a line."""

from collections import defaultdict
from dataclasses import dataclass

from gearhouse.warehouse.fields import SUBJECTS

from ..parsing import patterns
from ..recipes.entries import TableSpec
from ..recipes.field_specs import FieldSpec
from .cut_tables import Section
from .facts import Source
from .source_tables import distinct

Found = tuple[Source, str]  # a cell or line, and the part of it that a pattern captured


class MismatchError(Exception):
    """The section's columns are not those that the recipe describes."""


@dataclass(slots=True)
class Group:
    anchor: int  # the column of its main figure
    columns: dict[str, int]
    headers: dict[str, Found]


def main_fields(spec: TableSpec) -> list[str]:
    """The fields that a row exists for."""
    known = SUBJECTS[spec.view].fields.values()
    mains = [field.name for field in known if field.role == "main" and field.name in spec.fields]
    return mains or [field.name for field in known if field.required][-1:]


def ignored_columns(section: Section, spec: TableSpec) -> set[int]:
    return {col for columns in spec.ignore for col in section.pick(columns)}


def find_columns(section: Section, spec: TableSpec) -> dict[str, list[int]]:
    taken = ignored_columns(section, spec)
    found = {
        name: [col for col in section.pick(field) if col not in taken]
        for name, field in spec.fields.items()
        if field.reads_columns
    }
    taken |= {col for name, columns in found.items() if not spec.fields[name].rest for col in columns}
    for name in found:
        if spec.fields[name].rest:
            found[name] = [col for col in found[name] if col not in taken and section.column(col)]
    return found


def missing_fields(spec: TableSpec, found: dict[str, list[int]]) -> list[str]:
    fields = spec.fields
    return [name for name in found if not (found[name] or fields[name].optional or fields[name].default)]


def make_groups(section: Section, spec: TableSpec, found: dict[str, list[int]]) -> list[Group]:
    _refuse_shared_columns(section, spec, found)
    leaders = [name for name in main_fields(spec) if name in found] or list(found)
    leader = max(leaders, key=lambda name: len(found[name]))
    if not found[leader]:
        raise MismatchError(f"it has no column for `{leader}`")
    groups = [Group(col, {leader: col}, _headers_over(section, spec, col)) for col in found[leader]]
    for name, field in spec.fields.items():
        if field.header and field.in_order:
            _pair_in_order(section, name, field, groups)
    known = SUBJECTS[spec.view].fields
    for name, columns in found.items():
        if name != leader and columns:
            is_key = name not in known or known[name].role == "key"
            _assign(section, spec, name, columns, groups, is_key)
    return groups


def _refuse_shared_columns(section: Section, spec: TableSpec, found: dict[str, list[int]]) -> None:
    known = SUBJECTS[spec.view].fields
    reader_of: dict[int, str] = {}
    for name, columns in found.items():
        field = spec.fields[name]
        if name in known and known[name].kind != "text" and not (field.pattern or field.each or field.map):
            for col in columns:
                if (other := reader_of.setdefault(col, name)) != name:
                    raise MismatchError(
                        f"the column '{patterns.flat(section.headings[col])}' fits `{other}` and `{name}`"
                    )


def _header_rows(section: Section, field: FieldSpec) -> list[list[Source | None]]:
    if field.row is None:
        return section.header[::-1]
    return section.header[field.row - 1 if field.row > 0 else field.row :][:1]


def _headers_over(section: Section, spec: TableSpec, col: int) -> dict[str, Found]:
    headers: dict[str, Found] = {}
    for name, field in spec.fields.items():
        if not field.header or field.in_order:
            continue
        for row in _header_rows(section, field):
            cell = row[col]
            if field.fill == "right":
                cell = next(iter(distinct(row[col::-1])), None)
            if cell and (texts := patterns.captures(field.header, cell.text)) and texts[0]:
                headers[name] = cell, texts[0]
                break
    return headers


def _pair_in_order(section: Section, name: str, field: FieldSpec, groups: list[Group]) -> None:
    for row in _header_rows(section, field):
        found = [(cell, text) for cell in distinct(row) for text in patterns.captures(field.header or "", cell.text)]
        if len(found) == len(groups):
            for group, header in zip(groups, found, strict=True):
                group.headers[name] = header
            return
    raise MismatchError(f"no header row has one `{name}` for each of its {len(groups)} groups of columns")


def _assign(
    section: Section, spec: TableSpec, name: str, columns: list[int], groups: list[Group], is_key: bool
) -> None:
    """A column under a header of its own (`n1 = 1450`) goes to the groups under the same; any other serves all."""
    labels = {col: {key: text for key, (_, text) in _headers_over(section, spec, col).items()} for col in columns}
    sharing: dict[tuple[int, ...], list[Group]] = defaultdict(list)
    for group in groups:
        own = {(key, text) for key, (_, text) in group.headers.items()}
        fitting = [col for col in columns if labels[col].items() <= own]
        closest = max((len(labels[col]) for col in fitting), default=0)
        fitting = [col for col in fitting if len(labels[col]) == closest]
        if not fitting and is_key and len(columns) < len(groups):
            fitting = columns
        if fitting:
            sharing[tuple(fitting)].append(group)
    for candidates, takers in sharing.items():
        size, left_over = divmod(len(takers), len(candidates))
        blocks = [takers[index * size : (index + 1) * size] for index in range(len(candidates))]
        if left_over or not _interleave(candidates, blocks):
            raise MismatchError(
                f"{len(candidates)} columns fit `{name}`, and they do not pair with the figures' columns"
            )
        for col, block in zip(candidates, blocks, strict=True):
            for group in block:
                group.columns[name] = col


def _interleave(candidates: tuple[int, ...], blocks: list[list[Group]]) -> bool:
    """Either each column stands beside its own block, or the field has a run of columns to itself."""
    if candidates[-1] < blocks[0][0].anchor or candidates[0] > blocks[-1][-1].anchor:
        return len(blocks[0]) == 1 or len(candidates) == 1
    before = [-1, *(block[-1].anchor for block in blocks[:-1])]
    after = [*(block[0].anchor for block in blocks[1:]), candidates[-1] + 1]
    return all(low < col < high for low, col, high in zip(before, candidates, after, strict=True))

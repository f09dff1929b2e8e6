"""A release's quarantined and flagged values, gathered into cases: what one look at the page can settle."""

import json
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import duckdb

from gearhouse.extract.model import Box
from gearhouse.warehouse.fields import SUBJECTS

from ..rows import Rows

FLAG = "flag"  # stands for the rule of a value that was published with a flag
_THIS = "catalog = $1 and release = $2"
# Rules that no correction can satisfy.
_RECIPE_RULES = ("unmapped", "unknown_label", "unit", "quote_gone")


class Doubt(NamedTuple):
    """A row of `quarantine`, or a flagged one of `provenance`."""

    release: str
    subject: str | None
    row_id: int | None
    field: str | None
    page: int
    box: Box | None
    table_box: Box | None
    printed: str
    rule: str
    message: str
    keys: dict[str, str]
    suggestion: str | None
    table_name: str
    correction: str | None
    file: str | None
    awaits_key: bool = False  # another cell, a key of its row, cannot be read: `keys` would fit sound rows too

    @property
    def place(self) -> str:
        """Names its cell and field within a release."""
        return f"{self.file} {self.page} {self.box} {self.subject}.{self.field}"

    @property
    def is_key(self) -> bool:
        return bool(self.subject and self.field and SUBJECTS[self.subject].fields[self.field].role == "key")

    @property
    def needs_recipe(self) -> bool:
        return self.rule in _RECIPE_RULES or (self.rule == "missing" and self.is_key)


@dataclass
class Case:
    """Rows that share their doubtful cells, or all of a table that its recipe fails in one way."""

    doubts: list[Doubt] = field(default_factory=list)
    bystanders: list[Doubt] = field(default_factory=list)  # sound cells, withheld with their rows

    @property
    def first(self) -> Doubt:
        return self.doubts[0]

    @property
    def cells(self) -> list[Doubt]:
        """A doubt for each cell and field, however many rows share it."""
        return list({(doubt.file, doubt.page, doubt.box, doubt.field): doubt for doubt in self.doubts}.values())

    @property
    def messages(self) -> list[str]:
        return list(dict.fromkeys(doubt.message for doubt in self.doubts))

    @property
    def address(self) -> dict[str, list[str]]:
        """Each key, with the values that it has in these rows."""
        values: dict[str, dict[str, None]] = defaultdict(dict)
        for doubt in self.doubts:
            for name, text in doubt.keys.items():
                values[name][text] = None
        return {name: list(texts) for name, texts in values.items()}


class Group(NamedTuple):
    rule: str
    table_name: str
    cases: list[Case]
    cells: int = 0  # of a release's quarantined cells, those that this group is the first to show

    @property
    def values(self) -> int:
        return sum(len(case.doubts) for case in self.cases)

    @property
    def pages(self) -> list[int]:
        return sorted({doubt.page for case in self.cases for doubt in case.doubts})


def quarantined(connection: duckdb.DuckDBPyConnection, catalog: str, release: str) -> list[Group]:
    source = f"select *, null as correction from quarantine_history where {_THIS}"
    query = f"select file, page, x0, top, x1, bottom from source_cells_history where {_THIS} and status = 'quarantined'"
    unshown = Counter(connection.execute(query, [catalog, release]).fetchall())
    groups = []
    for group in _grouped(_doubts(connection, source, catalog, release)):
        shown = (doubt for case in group.cases for doubt in (*case.doubts, *case.bystanders))
        groups.append(group._replace(cells=sum(unshown.pop((it.file, it.page, *(it.box or ())), 0) for it in shown)))
    return groups


def flagged(connection: duckdb.DuckDBPyConnection, catalog: str, release: str) -> list[Group]:
    keys = ", ".join(f"'{name}.{key.name}'" for name, subject in SUBJECTS.items() for key in subject.keys)
    source = f"""with published as (from provenance_history where {_THIS}),
        row_keys as (
            select row_id, to_json(map_from_entries(list((field, value) order by field)))::varchar as row_key
            from published
            semi join (from published where flag is not null) as odd using (row_id)
            where subject || '.' || field in ({keys})
            group by row_id
        )
        select *, '{FLAG}' as rule, flag as message, null as suggestion
        from published left join row_keys using (row_id)
        where flag is not null"""
    return _grouped(_doubts(connection, source, catalog, release))


def _doubts(connection: duckdb.DuckDBPyConnection, source: str, catalog: str, release: str) -> list[Doubt]:
    rows = Rows.fetch(
        connection,
        f"""with doubts as materialized ({source}),
        frames as (
            select cell.*, arg_min([t.x0, t.top, t.x1, t.bottom], t.table_id) as table_box
            from (select distinct coalesce(file, '') as in_file, page, x0, top from doubts) as cell
            join (from source_tables_history where {_THIS}) as t
                on coalesce(t.file, '') = in_file and t.page = cell.page and cell.x0 between t.x0 - 1 and t.x1
                    and cell.top >= t.top - 0.5 and cell.top < t.bottom
            group by all
        )
        from (select *, coalesce(file, '') as in_file from doubts) left join frames using (in_file, page, x0, top)
        order by file, page, top, x0, row_id, field""",
        [catalog, release],
    )
    doubts = [_doubt(row) for row in rows.dicts()]
    keyless = {doubt.row_id for doubt in doubts if doubt.is_key and doubt.field not in doubt.keys}
    return [doubt._replace(awaits_key=doubt.row_id in keyless and not doubt.is_key) for doubt in doubts]


def _doubt(row: dict[str, Any]) -> Doubt:
    keys = json.loads(row["row_key"] or "{}")
    order = SUBJECTS[row["subject"]].fields if row["subject"] else ()
    return Doubt(
        **{name: row[name] for name in Doubt._fields if name in row and name != "table_box"},
        box=None if row["x0"] is None else (row["x0"], row["top"], row["x1"], row["bottom"]),
        table_box=tuple(row["table_box"]) if row["table_box"] else None,
        printed=" ".join((row["raw_text"] or "").split()),
        keys={name: keys[name] for name in order if name in keys},
    )


def _grouped(doubts: list[Doubt]) -> list[Group]:
    """By rule and table, in the order of the views: ratings matter most."""
    groups: dict[tuple[str, str], list[Case]] = defaultdict(list)
    for case in _cases(doubts):
        groups[case.first.rule, case.first.table_name].append(case)
    rank = {name: at for at, name in enumerate([*SUBJECTS, None])}
    found = [Group(*key, cases) for key, cases in groups.items()]
    return sorted(found, key=lambda group: rank[group.cases[0].first.subject])


def _cases(doubts: list[Doubt]) -> list[Case]:
    culprits: dict[int | None, list[Doubt]] = defaultdict(list)
    for doubt in doubts:
        if doubt.rule != "with_row" and not doubt.needs_recipe:
            culprits[doubt.row_id].append(doubt)
    cases: dict[object, Case] = defaultdict(Case)
    case_of_row: dict[int | None, Case] = {}
    for doubt in doubts:
        if doubt.rule == "with_row":
            continue
        key: object = (doubt.rule, doubt.table_name, doubt.field, doubt.file, doubt.page, doubt.table_box)
        if not doubt.needs_recipe:
            key = tuple((it.subject, it.field, it.file, it.page, it.box or it.row_id) for it in culprits[doubt.row_id])
        cases[key].doubts.append(doubt)
        case_of_row.setdefault(doubt.row_id, cases[key])
    for doubt in doubts:
        if doubt.rule == "with_row" and doubt.row_id in case_of_row:
            case_of_row[doubt.row_id].bystanders.append(doubt)
        elif doubt.rule == "with_row":
            cases[doubt.row_id].doubts.append(doubt)
    return list(cases.values())

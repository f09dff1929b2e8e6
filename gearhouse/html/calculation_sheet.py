"""The calculation sheet: a unit against a duty, with the working, for printing and signing."""

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

import duckdb

from gearhouse.warehouse.duty_fields import DUTY_FIELDS, LIST_KEYS, DutyField

from ..duties.field_names import UNIT_BY_ENDING
from ..duties.gather import Duty
from ..rows import Rows
from ..selection import ask, worst
from ..us_units import in_system
from .pages import check_destination, write_page

Row = dict[str, Any]

_UNITS = UNIT_BY_ENDING | {"percent": "%", "db": "dB(A)"}
_IN_THE_HEADING = ("catalog", "release", "model")


class Given(NamedTuple):
    field: DutyField
    text: str
    unit: str


class Calculation(NamedTuple):
    duty: Duty
    given: list[Given]
    checks: list[Row]
    verdict: str
    governing: Row | None
    release: Row | None
    advice: list[Row]


def write_sheets(
    connection: duckdb.DuckDBPyConnection,
    path: Path,
    duties: Sequence[Duty],
    is_single: bool,
    units: str = "si",
    with_advice: bool = False,
) -> None:
    check_destination(path)
    write_page(path, "sheet.html", sheets_of(connection, duties, is_single, units, with_advice))


def sheets_of(
    connection: duckdb.DuckDBPyConnection, duties: Sequence[Duty], is_single: bool, units: str, with_advice: bool
) -> dict[str, Any]:
    """What the template shows: a sheet for each duty, and the duties that have no answer."""
    checks, problems = ask(connection, "verify", duties, is_single)
    advice = ask(connection, "advise", duties, is_single).rows if with_advice else Rows([], [])
    checks_of, advice_of = _by_duty(in_system(checks, units)), _by_duty(in_system(advice, units))
    sheets = [
        _sheet(connection, duty, checks_of[duty.number], advice_of[duty.number])
        for duty in duties
        if checks_of[duty.number]
    ]
    unanswered = [
        (duty, problems.get(duty.number, "no check applies")) for duty in duties if not checks_of[duty.number]
    ]
    return {"sheets": sheets, "unanswered": unanswered, "today": date.today()}


def _by_duty(rows: Rows) -> dict[int, list[Row]]:
    grouped = defaultdict(list)
    for row in rows.dicts():
        grouped[row.get("duty", 1)].append(row)
    return grouped


def _sheet(connection: duckdb.DuckDBPyConnection, duty: Duty, checks: list[Row], advice: list[Row]) -> Calculation:
    unit = checks[0]
    releases = Rows.fetch(
        connection, "from releases where catalog = ? and release = ?", [unit["catalog"], unit["release"]]
    ).dicts()
    verdict = worst([check["status"] for check in checks])
    deciding = [check for check in checks if check["status"] == verdict and check["utilisation"] is not None]
    fields = [field for field in DUTY_FIELDS.values() if field.scope != "search" and field.name not in _IN_THE_HEADING]
    return Calculation(
        duty,
        given=[_given(field, duty.fields[field.name]) for field in fields if field.name in duty.fields],
        checks=checks,
        verdict=verdict,
        governing=max(deciding, key=lambda check: check["utilisation"], default=None),
        release=releases[0] if releases else None,
        advice=advice,
    )


def _given(field: DutyField, text: str) -> Given:
    if field.kind in LIST_KEYS:
        return Given(
            field, "\n".join(re.sub("[:'\"]", "", item) for item in re.findall(r"\{(.*?)\}", text)) or text, ""
        )
    if field.kind == "flag":
        return Given(field, {"true": "yes", "false": "no"}.get(text, text), "")
    is_number = field.kind == "number"
    return Given(field, text.removesuffix(".0") if is_number else text, _UNITS.get(field.name.split("_")[-1], ""))

"""The calculation sheet: a unit against a duty, with the working, for printing and signing."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

import duckdb

from ..duties.gather import Duty
from ..duties.restate import Given, given_in
from ..rows import Rows
from ..selection import ask, worst
from ..us_units import in_system
from .pages import check_destination, write_page

Row = dict[str, Any]

_IN_THE_HEADING = ("catalog", "release", "model")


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
    return Calculation(
        duty,
        given=[it for it in given_in(duty) if it.field.scope != "search" and it.field.name not in _IN_THE_HEADING],
        checks=checks,
        verdict=verdict,
        governing=max(deciding, key=lambda check: check["utilisation"], default=None),
        release=releases[0] if releases else None,
        advice=advice,
    )

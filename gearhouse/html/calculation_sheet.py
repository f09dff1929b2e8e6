"""The calculation sheet: a unit against a duty, with the working, for printing and signing."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

import duckdb

from gearhouse.warehouse.duty_fields import DUTY_FIELDS, LIST_KEYS, DutyField

from ..duties.gather import Duty
from ..rows import Rows
from ..selection import worst
from .pages import check_destination, write_page

Row = dict[str, Any]

# A field's unit is the end of its name.
_UNITS = {
    "rpm": "rpm",
    "nm": "Nm",
    "kw": "kW",
    "n": "N",
    "mm": "mm",
    "m": "m",
    "c": "°C",
    "h": "h",
    "percent": "%",
    "litres": "l",
    "db": "dB(A)",
}
_IN_THE_HEADING = ("catalog", "release", "model")

# Flagged or corrected figures that the checks may rest on: the unit's own, and factors on the pages cited.
_CAVEATS = """
select distinct page, subject, field, n1_rpm, raw_text, value, flag, correction
from provenance_history
where catalog = $catalog and release = $release and (flag is not null or correction is not null)
    and subject in ('ratings', 'gearmotors', 'thermal_ratings', 'factors') and field not in ('inertia_kgm2', 'mass_kg')
    and list_contains($pages, page) and coalesce(model = $model, model is null) and coalesce(ratio = $ratio, true)
order by all"""


class Given(NamedTuple):
    field: DutyField
    text: str
    unit: str


class Calculation(NamedTuple):
    duty: Duty
    given: list[Given]
    defaults: list[Given]
    checks: list[Row]
    verdict: str
    governing: Row | None
    release: Row | None
    caveats: list[Row]
    advice: list[Row]


def write_sheets(
    connection: duckdb.DuckDBPyConnection,
    path: Path,
    duties: Sequence[Duty],
    checks: Rows,
    problems: Mapping[int, str],
    advice: Rows | None = None,
) -> None:
    """A sheet for each duty, each on a new page. Duties that have no answer are listed first."""
    check_destination(path)
    checks_of, advice_of = _by_duty(checks), _by_duty(advice)
    sheets = [
        _sheet(connection, duty, checks_of[duty.number], advice_of[duty.number])
        for duty in duties
        if checks_of[duty.number]
    ]
    unanswered = [
        (duty, problems.get(duty.number, "no check applies")) for duty in duties if not checks_of[duty.number]
    ]
    write_page(path, "sheet.html", {"sheets": sheets, "unanswered": unanswered, "today": date.today()})


def _by_duty(rows: Rows | None) -> dict[int, list[Row]]:
    grouped = defaultdict(list)
    for row in rows.dicts() if rows else ():
        grouped[row.get("duty", 1)].append(row)
    return grouped


def _sheet(connection: duckdb.DuckDBPyConnection, duty: Duty, checks: list[Row], advice: list[Row]) -> Calculation:
    unit = {name: checks[0][name] for name in ("catalog", "release", "model", "ratio")}
    releases = Rows.fetch(
        connection, "from releases where catalog = ? and release = ?", [unit["catalog"], unit["release"]]
    ).dicts()
    cited = re.findall(r"\(p\. (\d+)\)", " ".join(check["factors"] or "" for check in checks))
    verdict = worst([check["status"] for check in checks])
    deciding = [check for check in checks if check["status"] == verdict and check["utilisation"] is not None]
    fields = [field for field in DUTY_FIELDS.values() if field.scope != "search" and field.name not in _IN_THE_HEADING]
    return Calculation(
        duty,
        given=[_given(field, duty.fields[field.name]) for field in fields if field.name in duty.fields],
        defaults=[_given(field, field.default) for field in fields if field.default and _is_assumed(field, duty)],
        checks=checks,
        verdict=verdict,
        governing=max(deciding, key=lambda check: check["utilisation"], default=None),
        release=releases[0] if releases else None,
        caveats=Rows.fetch(connection, _CAVEATS, unit | {"pages": [0, *map(int, cited)]}).dicts(),
        advice=advice,
    )


def _is_assumed(field: DutyField, duty: Duty) -> bool:
    if field.name == "speed_tolerance" and "n2_rpm" not in duty.fields:
        return False
    return field.name not in duty.fields and not (field.name == "duty_percent" and "minutes_per_hour" in duty.fields)


def _given(field: DutyField, text: str) -> Given:
    if field.kind in LIST_KEYS:
        return Given(
            field, "\n".join(re.sub("[:'\"]", "", item) for item in re.findall(r"\{(.*?)\}", text)) or text, ""
        )
    if field.kind == "flag":
        return Given(field, {"true": "yes", "false": "no"}.get(text, text), "")
    is_number = field.kind == "number"
    return Given(field, text.removesuffix(".0") if is_number else text, _UNITS.get(field.name.split("_")[-1], ""))

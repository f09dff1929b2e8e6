"""Selection in the browser. A duty is its page's query, so its address can be shared."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import quote

from fastapi import APIRouter, Request, Response

from gearhouse.warehouse.duty_fields import DUTY_FIELDS
from gearhouse.warehouse.errors import InputError
from gearhouse.warehouse.selection_macros import PUBLIC_MACROS

from .. import no_unit, selection
from ..duties.field_names import field_name
from ..duties.gather import Duty, gather_duties
from ..duties.restate import restated
from ..html.calculation_sheet import sheets_of
from .page_view import box_key_of
from .site import Row, Warehouse, address

router = APIRouter()

_COMMON = {
    "n1_rpm": "Input speed, rpm",
    "n2_rpm": "Output speed, rpm",
    "torque_nm": "Output torque, Nm",
    "output_power_kw": "or output power, kW",
    "load_class": "Load",
    "hours_per_day": "Hours a day",
    "starts_per_hour": "Starts an hour",
    "service_factor": "or service factor",
    "ambient_c": "Ambient, °C",
    "catalog": "Catalogue",
}
_NAMING_A_UNIT = ("catalog", "release", "model", "ratio", "variant", "motor", "motor_kw")


def _given(request: Request) -> dict[str, str]:
    return {name: text for name, text in request.query_params.items() if text.strip()}


def _duty(given: Mapping[str, str]) -> Duty:
    """A person at a form can be asked, so no `4.000` is guessed at."""
    (duty,), _ = gather_duties(None, given)
    if duty.guesses:
        raise InputError("; ".join(duty.guesses))
    return duty


def _for_unit(given: Mapping[str, str], row: Row) -> dict[str, Any]:
    """The duty, put to one of the units that were found for it."""
    kept = {name for name, field in DUTY_FIELDS.items() if field.scope == "duty" and name not in _NAMING_A_UNIT}
    duty = {key: text for key, text in given.items() if field_name(key) in kept}
    return duty | {name: row[name] for name in _NAMING_A_UNIT}


@router.get("/select")
def select(request: Request, reading: Warehouse) -> Response:
    given, rows, problem, sentences, as_read = _given(request), [], "", [], ""
    try:
        if given:
            duties = [_duty(given)]
            rows = selection.answer(reading.connection, "select", duties[0].fields).dicts()
            as_read = restated(duties[0])
            verdicts = {row["verdict"] for row in rows}
            if verdicts <= {"fail"}:
                sentences = ["No unit qualifies.", no_unit.closest_units(reading.connection, duties)[1]]
            if "pass" not in verdicts:
                sentences += no_unit.remedies(reading.connection, duties)[1]
    except InputError as error:
        problem = str(error)
    return reading.site.page(
        "select.html",
        422 if problem else 200,
        given=given,
        common={DUTY_FIELDS[name]: label for name, label in _COMMON.items()},
        others=[field for field in PUBLIC_MACROS["select_units"].fields if field.name not in _COMMON],
        catalogs=[row["catalog"] for row in reading.rows("select catalog from releases where is_current order by 1")],
        candidates=[(row, _for_unit(given, row)) for row in rows],
        problem=problem,
        as_read=as_read,
        sentences=sentences,
    )


@router.get("/substitutes")
def substitutes(request: Request, reading: Warehouse) -> Response:
    given = _given(request)
    duty = _duty(given)
    rows = selection.answer(reading.connection, "substitutes", duty.fields).dicts()
    candidates = [(row, _for_unit(given, row)) for row in rows]
    return reading.site.page("substitutes.html", given=given, as_read=restated(duty), candidates=candidates)


@router.get("/sheet")
def sheet(request: Request, reading: Warehouse) -> Response:
    context = sheets_of(reading.connection, [_duty(_given(request))], True, "si", with_advice=True)
    unit = context["sheets"][0].checks[0] if context["sheets"] else {}
    figures = reading.rows(
        """from provenance_history
        where catalog = ? and release = ? and model = ? and x0 is not null and coalesce(ratio = ?, true)
            and subject in ('ratings', 'gearmotors', 'thermal_ratings') and regexp_matches(field, '_(nm|kw|n|kg)$')
        order by subject, n1_rpm, row_id, field limit 100""",
        *map(unit.get, ("catalog", "release", "model", "ratio")),
    )
    pages = f"/catalogs/{quote(unit.get('catalog') or '', safe='')}/page"
    files = reading.rows(
        "from release_files_history where catalog = ? and release = ?", unit.get("catalog"), unit.get("release")
    )
    if len(files) == 1:  # the working does not say which of several files a page is in
        context["page_address"] = f"{address(pages, release=unit['release'])}&page="
    for row in figures:
        box = box_key_of(row)
        row["address"] = f"{address(pages, release=row['release'], file=row['file'], page=row['page'])}#{box}"
    return reading.site.page("sheet.html", figures=figures, **context)

"""`/api/v1`: answers for other tools."""

import hashlib
import json
import re
from typing import Annotated, Any, Literal, NoReturn

import duckdb
from fastapi import APIRouter, Depends, HTTPException, Query, Request, Response
from fastapi.responses import JSONResponse

from gearhouse.warehouse.duty_fields import DUTY_FIELDS
from gearhouse.warehouse.errors import InputError
from gearhouse.warehouse.schema import VIEW_NAMES
from gearhouse.warehouse.selection_macros import PUBLIC_MACROS

from .. import selection
from ..changes import releases_to_compare
from ..duties.gather import gather_duties
from ..rows import Rows
from ..us_units import in_system
from .site import Snapshot, Warehouse

router = APIRouter(prefix="/api/v1")

MOST_DUTIES, MOST_ROWS = 1_000, 10_000
_JSON_TYPES = {"number": "number", "count": "integer", "flag": "boolean", "spectrum": "array", "curve": "array"}
_COMPARISONS = {"": "=", "min": ">=", "max": "<="}

Units = Literal["si", "us"]
Limit = Annotated[int, Query(ge=1, le=MOST_ROWS, description="Rows in a page.")]
Offset = Annotated[int, Query(ge=0, lt=2**31, description="Rows to pass over.")]


async def _duties(request: Request) -> Any:
    """Read by the same code as a duty file, so that the same duties are bad for the same reasons."""
    try:
        given = json.loads(await request.body())
        json.dumps(given, ensure_ascii=False).encode()  # half a surrogate pair is no text
    except (ValueError, RecursionError):
        raise HTTPException(400, "the body is not JSON") from None
    if not isinstance(given, dict | list) or not 0 < len(given) <= MOST_DUTIES:
        raise HTTPException(400, f"expected a duty, or a list of 1 to {MOST_DUTIES:,}")
    return given


Duties = Annotated[Any, Depends(_duties)]


def _described(macro: str) -> dict[str, Any]:
    properties = {
        field.name: {
            "type": _JSON_TYPES.get(field.kind, "string"),
            "description": f"{field.description}: {field.allowed}",
        }
        | ({"enum": field.choices} if field.choices else {})
        | ({"items": {"type": "object"}} if _JSON_TYPES.get(field.kind) == "array" else {})
        for field in PUBLIC_MACROS[macro].fields
    }
    duty = {"type": "object", "properties": {"name": {"type": "string"}, **properties}}
    schema = {"oneOf": [duty, {"type": "array", "items": duty, "maxItems": MOST_DUTIES}]}
    return {"requestBody": {"required": True, "content": {"application/json": {"schema": schema}}}}


@router.post("/select", openapi_extra=_described("select_units"))
def select(reading: Warehouse, duties: Duties, units: Units = "si", remedies: bool = False) -> Response:
    """The units that suit a duty, best first."""
    return _answer(reading, "remedies" if remedies else "select", duties, units)


@router.post("/verify", openapi_extra=_described("verify_unit"))
def verify(
    reading: Warehouse, duties: Duties, units: Units = "si", advice: bool = False, remedies: bool = False
) -> Response:
    """A unit's checks against a duty."""
    return _answer(reading, "remedies" if remedies else "advise" if advice else "verify", duties, units)


@router.post("/substitutes", openapi_extra=_described("substitutes"))
def substitutes(reading: Warehouse, duties: Duties, units: Units = "si") -> Response:
    """The units that can take the place of one, closest first."""
    return _answer(reading, "substitutes", duties, units)


def _answer(reading: Snapshot, task: selection.Task, given: Any, units: Units) -> Response:
    try:
        duties, is_single = gather_duties(given, {})
        rows, problems = (
            selection.Answers(reading.site.pool.answer(reading.connection, reading.version, task, duties[0]), {})
            if is_single
            else selection.answer_all(reading.connection, task, duties)
        )
    except InputError as error:
        _refuse(given, {1: str(error)})
    if problems:
        _refuse(given, problems)
    return JSONResponse(in_system(rows, units).for_json())


def _refuse(given: Any, problems: dict[int, str]) -> NoReturn:
    """In the shape of FastAPI's own 422. A problem begins with its field, or else names it."""
    faults = []
    for number, problem in problems.items():
        duty = given if isinstance(given, dict) else given[number - 1]
        names = {*DUTY_FIELDS, *(duty if isinstance(duty, dict) else ())}
        field = [word for word in re.findall(r"\w+", problem) if word in names][:1]
        place = [] if isinstance(given, dict) else [number - 1]
        faults.append({"loc": ["body", *place, *field], "msg": problem, "type": "value_error"})
    raise HTTPException(422, faults)


@router.get("/views")
def views(request: Request, reading: Warehouse) -> Response:
    """The public views, with their columns."""
    query = """select table_name as view,
            list({name: column_name, type: data_type, description: comment} order by column_index) as columns
        from duckdb_columns() where schema_name = 'main' and list_contains(?, table_name) group by all order by 1"""
    return _unchanged(request, reading) or _tagged(request, reading, reading.rows(query, sorted(VIEW_NAMES)))


@router.get("/views/{view}")
def view(request: Request, reading: Warehouse, view: str, limit: Limit = 1000, offset: Offset = 0) -> Response:
    """A view's rows. Filter by `COLUMN=value`, repeated for any of several, or by `COLUMN.min=` and `COLUMN.max=`."""
    if view not in VIEW_NAMES:
        raise HTTPException(404, f"there is no view '{view}'")
    return _page_of(request, reading, view, [], "order by all", limit, offset)


@router.get("/changes/{catalog}")
def changes(
    request: Request,
    reading: Warehouse,
    catalog: str,
    old: str | None = None,
    new: str | None = None,
    limit: Limit = 1000,
    offset: Offset = 0,
) -> Response:
    """What changed between two releases, by default the last two. It takes the filters of a view."""
    try:
        releases = releases_to_compare(reading.connection, catalog, old, new)
    except InputError as error:
        raise HTTPException(404, str(error)) from None
    return _page_of(request, reading, "changes(?, ?, ?)", [catalog, *releases], "", limit, offset, ("old", "new"))


def _page_of(
    request: Request,
    reading: Snapshot,
    source: str,
    params: list[str],
    order: str,
    limit: int,
    offset: int,
    other_keys: tuple[str, ...] = (),
) -> Response:
    if unchanged := _unchanged(request, reading):
        return unchanged
    types = {row["column_name"]: row["column_type"] for row in reading.rows(f"describe from {source}", *params)}
    conditions = ["true"]
    for key in sorted(request.query_params.keys() - {"limit", "offset", *other_keys}):
        column, _, end = key.partition(".")
        if column not in types or end not in _COMPARISONS:
            raise InputError(f"{key}: there is no such filter. The columns are: {', '.join(types)}")
        values = request.query_params.getlist(key)
        for value in values:
            _check_fits(reading, key, value, types[column])
        conditions.append(" or ".join([f'"{column}" {_COMPARISONS[end]} ?::{types[column]}'] * len(values)))
        params = [*params, *values]
    chosen = f"from {source} where ({') and ('.join(conditions)})"
    total = reading.rows(f"select count(*) as total {chosen}", *params)[0]["total"]
    rows = Rows.fetch(reading.connection, f"{chosen} {order} limit {limit} offset {offset}", params)
    following = request.url.include_query_params(offset=offset + limit)
    after = f"{following.path}?{following.query}" if offset + limit < total else None
    return _tagged(request, reading, {"total": total, "next": after, "rows": rows.for_json()})


def _check_fits(reading: Snapshot, key: str, value: str, kind: str) -> None:
    try:
        reading.rows(f"select ?::{kind}", value)
    except duckdb.DataError:
        raise InputError(f"{key}: '{value}' is no {kind.lower()}") from None


def _tag(request: Request, reading: Snapshot) -> dict[str, str]:
    digest = hashlib.sha256(f"{reading.version} {request.url.path}?{request.url.query}".encode()).hexdigest()
    return {"ETag": f'"{digest[:32]}"', "Cache-Control": "no-cache"}


def _unchanged(request: Request, reading: Snapshot) -> Response | None:
    headers = _tag(request, reading)
    return (
        Response(status_code=304, headers=headers)
        if headers["ETag"] in request.headers.get("if-none-match", "")
        else None
    )


def _tagged(request: Request, reading: Snapshot, content: object) -> Response:
    return JSONResponse(content, headers=_tag(request, reading))

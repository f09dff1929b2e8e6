"""Puts duties to the warehouse's selection macros. Every answer, and every complaint about a duty, comes from SQL."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from typing import TYPE_CHECKING, Literal, NamedTuple

import duckdb

from gearhouse.warehouse.duty_fields import DUTY_FIELDS
from gearhouse.warehouse.errors import InputError, WarehouseError
from gearhouse.warehouse.selection_macros import PUBLIC_MACROS

from .duties.gather import Duty, gather_duties
from .rows import Rows
from .us_units import in_system

if TYPE_CHECKING:
    import pandas as pd

Task = Literal["select", "verify", "advise", "remedies", "substitutes"]
STATUSES = ("pass", "incomplete", "consult", "fail")  # from best to worst

# A task's macro, and the column that orders its rows.
_MACROS: dict[Task, tuple[str, str]] = {
    "select": ("select_units", "rank"),
    "verify": ("verify_unit", "position"),
    "advise": ("advise_unit", "position"),
    "remedies": ("remedies", "rank"),
    "substitutes": ("substitutes", "rank"),
}


class Answers(NamedTuple):
    rows: Rows  # the macro's columns, after `duty` (its number) and `name`
    problems: dict[int, str]  # by the duty's number: why it has no answer


def answer(
    connection: duckdb.DuckDBPyConnection, task: Task, fields: Mapping[str, str], release: str | None = None
) -> Rows:
    """One duty, given as the text of its fields."""
    given = {**fields, **({"release": release} if release else {})}
    if problem := _misplaced(given, task):
        raise InputError(problem)
    arguments = ", ".join(f'"{name}" := ?' for name in given)
    return _fetch(connection, f"from {_MACROS[task][0]}({arguments})", list(given.values()))


def answer_all(
    connection: duckdb.DuckDBPyConnection, task: Task, duties: Sequence[Duty], release: str | None = None
) -> Answers:
    """A list of duties in one lateral join. A bad one is set aside, and the others are answered."""
    macro, order = _MACROS[task]
    duties = [duty.with_fields({"release": release}) if release else duty for duty in duties]
    problems = {duty.number: text for duty in duties if (text := duty.problem or _misplaced(duty.fields, task))}
    sound = [duty for duty in duties if duty.number not in problems]
    try:
        rows = _join(connection, macro, sound, order)
    except InputError:
        found = _join(connection, f"store.{PUBLIC_MACROS[macro].problem}", sound, "problem")
        problems |= {number: problem for number, _, problem in found.rows if problem}
        rows = _join(connection, macro, [duty for duty in sound if duty.number not in problems], order)
    return Answers(rows, dict(sorted(problems.items())))


def ask(connection: duckdb.DuckDBPyConnection, task: Task, duties: Sequence[Duty], is_single: bool) -> Answers:
    """A single duty's rows have no `duty` and `name`, and its problem is raised."""
    return (
        Answers(answer(connection, task, duties[0].fields), {}) if is_single else answer_all(connection, task, duties)
    )


def as_frame(
    connection: duckdb.DuckDBPyConnection,
    task: Task,
    source: str | PathLike[str] | Iterable[Mapping[str, object]] | None,
    overrides: Mapping[str, object],
    units: str,
) -> pd.DataFrame:
    duties, is_single = gather_duties(source, overrides)
    rows, problems = ask(connection, task, duties, is_single)
    for number, problem in problems.items():
        warnings.warn(f"{duties[number - 1]}: {problem}", stacklevel=3)
    frame = in_system(rows, units).frame()
    frame.attrs["problems"] = problems
    return frame


def worst(statuses: Sequence[str]) -> str:
    """The verdict of a unit's checks."""
    return max(statuses, key=STATUSES.index)


def _misplaced(fields: Mapping[str, str], task: Task) -> str | None:
    """Also what keeps a user's text out of the query: only known names reach it."""
    taken = {field.name for field in PUBLIC_MACROS[_MACROS[task][0]].fields}
    for name in fields:
        if name not in taken:
            other = "select" if name in DUTY_FIELDS and DUTY_FIELDS[name].scope == "search" else "verify"
            return f"{name}: " + (f"only `{other}` takes this field" if name in DUTY_FIELDS else "no such field")
    return None


def _join(connection: duckdb.DuckDBPyConnection, macro: str, duties: Sequence[Duty], order: str) -> Rows:
    columns: dict[str, list[str | None]] = {
        name: [duty.fields.get(name) for duty in duties]
        for name in DUTY_FIELDS
        if any(name in duty.fields for duty in duties)
    }
    # What all the duties share is a constant: the join then need not carry it.
    shared = {name: texts[0] for name, texts in columns.items() if len(set(texts)) == 1}
    varying = {name: texts for name, texts in columns.items() if name not in shared}
    unnested = "".join(f', unnest(${name}::varchar[]) as "{name}"' for name in varying)
    arguments = [f'"{name}" := ${name}' for name in shared] + [f'"{name}" := listed."{name}"' for name in varying]
    sql = f"""
        select listed.duty, listed.name, answers.*
        from (select unnest($duty::integer[]) as duty, unnest($name::varchar[]) as name{unnested}) as listed,
            {macro}({", ".join(arguments)}) as answers
        {"" if duties else "where false"}
        order by listed.duty, answers.{order}
    """
    labels = {"duty": [duty.number for duty in duties], "name": [duty.name for duty in duties]}
    return _fetch(connection, sql, {**labels, **shared, **varying})


def _fetch(connection: duckdb.DuckDBPyConnection, sql: str, params: Sequence[str] | Mapping[str, object]) -> Rows:
    try:
        return Rows.fetch(connection, sql, params)
    except duckdb.InvalidInputException as error:
        raise InputError(str(error).removeprefix("Invalid Input Error: ")) from None
    except (duckdb.CatalogException, duckdb.BinderException) as error:
        raise WarehouseError(
            f"the warehouse was built by another version of gearhouse: run `gearhouse sync` "
            f"({str(error).splitlines()[0]})"
        ) from error
    except duckdb.DataError as error:
        raise WarehouseError(
            f"a catalogue's method.sql cannot work out this duty ({str(error).splitlines()[0]})"
        ) from error

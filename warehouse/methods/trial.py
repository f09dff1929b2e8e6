"""Runs a user's method on sample duties, so that a broken one is found by the sync and not by a search."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Timer

import duckdb

from .macro_file import Macro, MethodError, cause_in, line_in
from .stored import PARTS, no_rows

_MOST_SECONDS = 20
_BARE = "n1_rpm := 1450, n2_rpm := 50, torque_nm := 100"
_DUTIES = (
    _BARE,
    f"""{_BARE}, load_class := 'heavy', hours_per_day := 16, starts_per_hour := 20, prime_mover := 'engine_multi',
    brake_motor := true, reversing := true, ambient_c := 45, altitude_m := 2000, duty_percent := 50, cooling := 'fan',
    mounting := 'B3', peak_torque_nm := 200, fr1_n := 100, fa1_n := 100, fr2_n := 100, fa2_n := 100, life_h := 20000""",
)


def check_parts(macros: list[Macro]) -> None:
    if all(macro.name != "checks" for macro in macros):
        raise MethodError(1, "it defines no macro `checks`; expected `create macro checks(cases) as table …`")
    for macro in (macro for macro in macros if macro.name in PARTS):
        if not (macro.is_table and re.fullmatch(r"\s*\w+\s*", macro.parameters)):
            raise MethodError(macro.line, f"expected `create macro {macro.name}(cases) as table …`")


def try_out(connection: duckdb.DuckDBPyConnection, catalog: str, macros: list[Macro], names: dict[str, str]) -> None:
    """The method is stored under `names`, and the catalogue is indexed."""
    newest = "select arg_max(release, position) from store.releases where catalog = ?"
    ((release,),) = connection.execute(newest, [catalog]).fetchall()
    for duty in _DUTIES:
        connection.execute(
            f"""create or replace temp table _trial as select *, map {{'torque': 1.0::double}} as demands
            from store.trial_cases(catalog := ?, release := ?, {duty})""",
            [catalog, release],
        )
        for macro in (macro for macro in macros if macro.name in PARTS):
            try:
                with _in_time(connection):
                    _try_part(connection, macro, names[macro.name])
            except duckdb.InterruptException:
                raise MethodError(macro.line, f"`{macro.name}` takes more than {_MOST_SECONDS} seconds") from None
            except duckdb.Error as error:
                raise located(connection, error, macros, names, macro) from None


def located(
    connection: duckdb.DuckDBPyConnection, error: duckdb.Error, macros: list[Macro], names: dict[str, str], at: Macro
) -> MethodError:
    """DuckDB gives no place within a macro. So look for a name that it quotes, or run the bodies as plain queries."""
    cause = cause_in(error)
    quoted = re.search(r'"([^"]+)"|with name (\w+)', cause)
    word = (quoted[1] or quoted[2]).lower() if quoted else None
    for macro in (macro for macro in macros if macro.is_table and macro.body):
        # A parameter that stayed in the text would be taken for the name of a table.
        body = macro.with_argument("'_trial'").body_text(names)
        try:
            with _in_time(connection):
                connection.execute(body).fetchall()
        except duckdb.Error as again:
            if cause_in(again) == cause and (line := line_in(again)):
                return MethodError(macro.body[0].line + line - 1, cause)
    lines = (token.line for macro in macros for token in macro.body if token.word == word)
    return MethodError(next(lines, at.line), cause)


def _try_part(connection: duckdb.DuckDBPyConnection, macro: Macro, name: str) -> None:
    def columns(query: str) -> dict[str, str]:
        return {column.lower(): kind for column, kind, *_ in connection.execute(f"describe {query}").fetchall()}

    rows = f"from {name}('_trial')"
    allowed, given = columns(no_rows(macro.name)), columns(rows)
    for column in list(allowed)[:2]:
        if column not in given:
            raise MethodError(macro.line, f"`{macro.name}` gives no column `{column}`")
    united = f"from (({no_rows(macro.name)}) union all by name ({rows}))"
    for column, kind in columns(united).items():
        if column not in allowed:
            raise MethodError(macro.line, f"`{column}` is no column of `{macro.name}`; expected {', '.join(allowed)}")
        if kind != allowed[column]:
            raise MethodError(macro.line, f"its column `{column}` is {given[column]}; expected {allowed[column]}")
    connection.execute(united).fetchall()


@contextmanager
def _in_time(connection: duckdb.DuckDBPyConnection) -> Iterator[None]:
    timer = Timer(_MOST_SECONDS, connection.interrupt)
    timer.start()
    try:
        yield
    finally:
        timer.cancel()

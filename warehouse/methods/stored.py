"""Stores methods in the warehouse, and joins them into the macros that selection calls."""

import hashlib
from pathlib import Path

import duckdb

from ..schema import quoted
from .macro_file import Macro, read_macros

GENERIC = "generic"  # the common checks alone
OWN_FILE = "method.sql"  # in a catalogue's folder
_PREFIX = "method "  # of the stored names of methods' macros

_FOLDER = Path(__file__).parents[1] / "sql" / "selection" / "methods"
# What a method may define for selection to call, each with a row that has the columns that it may give.
PARTS = {
    "checks": "method.ruling(null, null, null)",
    "advice": "method.advice(null, null, null, [])",
}


def bundled_methods() -> list[str]:
    return [GENERIC, *sorted(path.stem for path in _FOLDER.glob("*.sql"))]


def own_method(catalog: str) -> str:
    """The name that a catalogue's own method goes by."""
    return f"{catalog}/{OWN_FILE}"


def store_bundled_methods(connection: duckdb.DuckDBPyConnection) -> None:
    for path in sorted(_FOLDER.glob("*.sql")):
        drop_method(connection, path.stem)
        macros = read_macros(path.read_text(encoding="utf-8"))
        for macro in macros:
            store_macro(connection, path.stem, macro, stored_names(path.stem, macros))


def stored_names(method: str, macros: list[Macro]) -> dict[str, str]:
    return {macro.name: f'store."{_prefix_of(method)}{macro.name}"' for macro in macros}


def store_macro(connection: duckdb.DuckDBPyConnection, method: str, macro: Macro, names: dict[str, str]) -> None:
    connection.execute(macro.statement(names))
    row = [method, macro.name, names[macro.name], macro.is_table]
    connection.execute("insert into store.methods values (?, ?, ?, ?)", row)


def drop_method(connection: duckdb.DuckDBPyConnection, method: str) -> None:
    dropped = connection.execute("delete from store.methods where method = ? returning macro, is_table", [method])
    for macro, is_table in dropped.fetchall():
        connection.execute(f"drop macro {'table' * is_table} if exists {macro}")


def drop_other_macros(connection: duckdb.DuckDBPyConnection) -> None:
    """All of schema `store` but the methods', so that an upgrade leaves none of an earlier version behind."""
    query = """select distinct function_name, function_type = 'table_macro' from duckdb_functions()
        where schema_name = 'store' and not starts_with(function_name, ?)"""
    for name, is_table in connection.execute(query, [_PREFIX]).fetchall():
        connection.execute(f'drop macro {"table" * is_table} store."{name}"')


def join_methods(connection: duckdb.DuckDBPyConnection) -> None:
    """To run once the units are indexed. A method that no published release names is left out."""
    used = connection.execute(
        """select method, part, macro, bool_or(release_id in (select release_id from store.selection_units))
        from store.methods join store.selection_releases using (method) group by all order by all"""
    ).fetchall()
    for name, wanted, rated_only in (
        ("checks_of_all_methods", "checks", False),
        ("checks_of_rated_methods", "checks", True),
        ("advice_of_all_methods", "advice", False),
    ):
        macros = {method: macro for method, part, macro, rated in used if part == wanted and rated >= rated_only}
        connection.execute(f"create or replace macro store.{name}(cases) as table {_union(wanted, macros)}")


def no_rows(part: str) -> str:
    return f"select null::bigint as case_id, unnest({PARTS[part]}) where false"


def _union(part: str, macros: dict[str, str]) -> str:
    """Each method sees only its own catalogues' cases, and a user's can answer for no others."""
    ctes, branches = [], [f"({no_rows(part)})"]
    for number, (method, macro) in enumerate(macros.items()):
        own = f"_cases_of_method_{number}"
        ctes.append(f"{own} as (from query_table(cases) where book.method = {quoted(method)})")
        guard = f" join (select case_id from {own}) using (case_id)" if method.endswith(OWN_FILE) else ""
        branches.append(f"(from {macro}('{own}'){guard})")
    return f"{'with ' * bool(ctes)}{', '.join(ctes)} from ({' union all by name '.join(branches)})"


def _prefix_of(method: str) -> str:
    return f"{_PREFIX}{hashlib.sha256(method.encode()).hexdigest()[:8]} "

"""A user may have taken the name of a view or a macro before it was ours. Theirs is kept, under another name.

Their views and macros that read it follow it there. Any that cannot is named, since it would now read ours.
"""

import duckdb

from .connection import usurped_names
from .errors import WarehouseError
from .methods.macro_file import cause_in
from .own_definitions import Definition, own_macro_comments, own_macros, own_views
from .references import Moves, UncertainError, redirected
from .schema import VIEW_NAMES
from .selection_macros import PUBLIC_MACROS


def make_way(connection: duckdb.DuckDBPyConnection) -> list[str]:
    """Returns what the user should be told."""
    tables = usurped_names(connection)
    macros = {
        name.lower() for schema, name, is_table in own_macro_comments(connection) if schema == "main" and is_table
    }
    macros &= PUBLIC_MACROS.keys()
    if not (tables or macros):
        return []
    moves = _plan_moves(connection, list(tables), sorted(macros))
    definitions = [*own_views(connection, VIEW_NAMES - tables.keys()), *own_macros(connection)]
    remarks = []
    for at, old in enumerate(definitions):
        new_names = {"view": moves.tables, "macro table": moves.macros}.get(old.kind, {})
        if old.schema == "main" and (name := old.name.lower()) in new_names:
            definitions[at] = old._replace(name=new_names[name])
            if old.kind != "view":
                _copy_macro(connection, name, definitions[at])
                remarks.append(f"gearhouse has a macro `{name}`, so yours is now `{new_names[name]}`.")
    for name, kind in tables.items():
        _rename(connection, kind, name, moves.tables[name])
        remarks.append(f"gearhouse has a view `{name}`, so your {kind} of that name is now `{moves.tables[name]}`.")
    return remarks + _follow(connection, definitions, moves)


def _plan_moves(connection: duckdb.DuckDBPyConnection, tables: list[str], macros: list[str]) -> Moves:
    query = """select lower(table_schema), lower(table_name) from information_schema.tables
        union select lower(schema_name), lower(function_name) from duckdb_functions() where not internal"""
    taken = set(connection.execute(query).fetchall())

    def free(name: str) -> str:
        return free(f"my_{name}") if ("main", name) in taken else name

    namesakes = {(schema, name) for schema, name in taken if schema != "main"}
    return Moves({name: free(name) for name in tables}, {name: free(name) for name in macros}, namesakes)


def _follow(connection: duckdb.DuckDBPyConnection, definitions: list[Definition], moves: Moves) -> list[str]:
    waiting, remarks = [], []

    def left_behind(old: Definition, cause: object) -> str:
        names = moves.named_in(" ".join(text for form in old.forms for text in form))
        mends = " and ".join(f"`{(moves.tables | moves.macros)[name]}` for `{name}`" for name in names)
        return f"Your {old} could not follow ({cause}), and may now read gearhouse's data. Make it again with {mends}."

    for old in definitions:
        try:
            forms = [redirected(connection, form, old.schema, old.kind == "view", moves) for form in old.forms]
        except UncertainError as error:
            remarks.append(left_behind(old, error))
        else:
            waiting += [(old, old._replace(forms=forms))] if forms != old.forms else []
    while waiting:  # one may need another to be made first
        failed, failures = [], []
        for old, new in waiting:
            try:
                new.create(connection)
                remarks.append(f"Your {old} follows, and reads what it read before.")
            except duckdb.Error as error:
                failed.append((old, new))
                failures.append(left_behind(old, cause_in(error)))
        if failed == waiting:
            return remarks + failures
        waiting = failed
    return remarks


def _copy_macro(connection: duckdb.DuckDBPyConnection, name: str, copy: Definition) -> None:
    try:
        copy.create(connection)
    except duckdb.Error as error:
        raise WarehouseError(
            f"gearhouse has a macro `{name}`, and yours cannot be renamed ({cause_in(error)}). "
            "Give it another name, and sync again."
        ) from error


def _rename(connection: duckdb.DuckDBPyConnection, kind: str, name: str, new_name: str) -> None:
    """An index would stand in the way, so each is made anew."""
    query = """select index_name, is_unique, expressions from duckdb_indexes()
        where lower(table_name) = ? and schema_name = 'main' """
    indexes = connection.execute(query, [name]).fetchall()
    try:
        for index, _, _ in indexes:
            connection.execute(f'drop index "{index}"')
        connection.execute(f"alter {kind} {name} rename to {new_name}")
        for index, is_unique, expressions in indexes:
            connection.execute(f'create {"unique" * is_unique} index "{index}" on {new_name} ({expressions[1:-1]})')
    except (
        duckdb.DependencyException,
        duckdb.BinderException,
        duckdb.CatalogException,
        duckdb.ParserException,
    ) as error:
        raise WarehouseError(
            f"gearhouse has a view `{name}`, and your {kind} of that name cannot be renamed "
            f"({str(error).splitlines()[0]}). Give it another name, and sync again."
        ) from error

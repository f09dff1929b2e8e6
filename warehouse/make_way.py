"""A user may have taken the name of a view or a macro before it was ours. Theirs is kept, under another name."""

import duckdb

from .connection import usurped_names
from .errors import WarehouseError
from .selection_macros import PUBLIC_MACROS


def make_way(connection: duckdb.DuckDBPyConnection) -> list[str]:
    """Returns what the user should be told."""
    query = """select lower(table_name) from information_schema.tables where table_schema = 'main'
        union select lower(function_name) from duckdb_functions() where schema_name = 'main' and not internal"""
    taken = {name for (name,) in connection.execute(query).fetchall()}

    def free(name: str) -> str:
        return free(f"my_{name}") if name in taken else name

    remarks = []
    for name, kind in usurped_names(connection).items():
        _rename(connection, kind, name, free(name))
        remarks.append(f"gearhouse has a view `{name}`, so your {kind} of that name is now `{free(name)}`.")
    query = """select lower(function_name), function_type = 'table_macro', parameters, macro_definition
        from duckdb_functions() where schema_name = 'main' and not internal and comment is null"""
    for name, is_table, parameters, body in connection.execute(query).fetchall():
        if name in PUBLIC_MACROS and is_table:
            listed = ", ".join(f'"{parameter}"' for parameter in parameters)
            connection.execute(f"create macro {free(name)}({listed}) as table {body}")
            remarks.append(
                f"gearhouse has a macro `{name}`, so yours is now `{free(name)}`, with no default arguments."
            )
    return remarks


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

"""Opens the warehouse for reading."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from .damage import as_damage, look_for_damage
from .errors import WarehouseError
from .schema import FORMAT_VERSION, VIEW_NAMES, quoted, stand_in_statements

FILE_NAME = "gearhouse.duckdb"
# DuckDB would otherwise download an extension that a query happens to need.
OFFLINE: dict[str, str | bool | int | float | list[str]] = {"autoinstall_known_extensions": False}


@contextmanager
def open_read_only(path: Path, *, every_table: bool = False) -> Iterator[duckdb.DuckDBPyConnection]:
    """Damage that comes to light in the block is explained. `every_table` looks for it at once."""
    with attach_read_only(path, every_table=every_table) as connection:
        try:
            yield connection
        except Exception as error:
            if damage := as_damage(path, error):
                raise damage from error
            raise


def attach_read_only(path: Path, *, every_table: bool = False) -> duckdb.DuckDBPyConnection:
    """Attached rather than opened: DuckDB hands a second `connect(path)` the old file even after a sync."""
    if not path.is_file():
        raise WarehouseError(
            f"{path}: no warehouse here. Run `gearhouse init` or `gearhouse sync`, or give --workspace."
        )
    connection = duckdb.connect(config=OFFLINE)
    try:
        connection.execute(f"attach {quoted(str(path.resolve()))} as gearhouse (read_only, type duckdb); use gearhouse")
        look_for_damage(connection, path, every_table)
        version = int(read_meta(connection).get("format", FORMAT_VERSION))
    except duckdb.Error as error:
        connection.close()
        raise explain_failure_to_open(path, error) from error
    if version > FORMAT_VERSION:
        connection.close()
        raise WarehouseError(f"{path}: it has format {version}, from a newer gearhouse. Upgrade gearhouse to open it.")
    return connection


def read_meta(connection: duckdb.DuckDBPyConnection) -> dict[str, str]:
    try:
        return dict(connection.execute("select key, value from store.meta").fetchall())
    except duckdb.CatalogException:
        return {}


def stand_in_for_newer_views(connection: duckdb.DuckDBPyConnection) -> None:
    """Until an older file is synced, this connection sees the views and columns that it lacks, empty."""
    if present := stored_columns(connection):
        for statement in stand_in_statements(present):
            connection.execute(statement)


def stored_columns(connection: duckdb.DuckDBPyConnection) -> dict[str, list[str]]:
    query = "select table_name, list(column_name) from duckdb_columns() where schema_name = 'store' group by table_name"
    return dict(connection.execute(query).fetchall())


def usurped_names(connection: duckdb.DuckDBPyConnection) -> dict[str, str]:
    """The user's tables and views that bear the name of one of our views, with their kind.

    Ours have a comment, and a table in the store.
    """
    query = """select lower(table_name), 'table' from duckdb_tables() where schema_name = 'main'
        union all select lower(view_name), 'view' from duckdb_views()
        where schema_name = 'main' and not internal and (comment is null or replace(view_name, '_history', '') not in (
            select table_name from duckdb_tables() where schema_name = 'store'
        ))"""
    return {name: kind for name, kind in connection.execute(query).fetchall() if name in VIEW_NAMES}


def explain_failure_to_open(path: Path, error: duckdb.Error) -> WarehouseError:
    cause = str(error).splitlines()[0]
    if any(sign in cause.lower() for sign in ("set lock", "handle conflict", "another process", "already open")):
        return WarehouseError(
            f"{path} is open for writing in another program. Close it there, or open it read-only, and try again."
        )
    return as_damage(path, error) or WarehouseError(
        f"{path} cannot be opened ({cause}). If it is damaged, move it aside: `gearhouse sync` builds a new one."
    )

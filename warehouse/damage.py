"""Finds that the warehouse's file is damaged, and says so.

DuckDB checks a block only when a query first needs it, so damage may come to light at any time.
"""

from contextlib import suppress
from pathlib import Path

import duckdb

from .errors import WarehouseError
from .schema import identifier

_HEADERS = 3 * 4096  # bytes before the first block


def as_damage(path: Path, error: BaseException | None) -> WarehouseError | None:
    """If damage lies behind the error, whatever it has been taken for since."""
    if error is None:
        return None
    said = str(error) if isinstance(error, duckdb.Error) else ""
    is_ours = str(path.resolve()) in said  # and no CSV or Parquet file that a query reads
    if "Corrupt database file" in said:
        cause = "a part of it does not match its checksum"
    elif is_ours and "Could not read enough bytes" in said:
        cause = "it is cut off"
    elif is_ours and "not a valid DuckDB database" in said:
        cause = "it is no DuckDB database"
    else:
        return as_damage(path, error.__cause__ or error.__context__)
    return WarehouseError(
        f"{path} is damaged: {cause}. Restore it from a backup, or move it aside: `gearhouse sync` then builds a new "
        "one from catalogs_raw/, without any tables that you added yourself."
    )


def look_for_damage(connection: duckdb.DuckDBPyConnection, path: Path, every_table: bool) -> None:
    """Reads all tables, if asked to or if the file is too short for its blocks, so that DuckDB raises."""
    query = "select used_blocks * block_size from pragma_database_size() where database_name = current_database()"
    if every_table or path.stat().st_size < _HEADERS + connection.execute(query).fetchall()[0][0]:
        tables = connection.execute("select schema_name, table_name from duckdb_tables()").fetchall()
        scans = [f"select max(hash(*columns(*))) from {'.'.join(map(identifier, names))}" for names in tables]
        with suppress(duckdb.ProgrammingError, duckdb.DataError):  # a user's generated column may not work here
            connection.execute(" union all ".join(["select 0", *scans])).fetchall()

"""Finds that the warehouse's file is damaged, and says so.

DuckDB checks a block only when a query first needs it, so damage may come to light at any time.
"""

from pathlib import Path

import duckdb

from .errors import WarehouseError
from .schema import identifier

_HEADERS = 3 * 4096  # bytes before the first block
_SEED, _FACTOR = 5381, 0xBF58476D1CE4E5B9  # of DuckDB's checksum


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


def look_for_damage(connection: duckdb.DuckDBPyConnection, path: Path, every_block: bool) -> None:
    """Reads all tables if the file looks wrong, so that DuckDB raises. The looks may deceive: a block may be unused."""
    query = "select used_blocks, block_size from pragma_database_size() where database_name = current_database()"
    ((used, block_size),) = connection.execute(query).fetchall()
    if path.stat().st_size < _HEADERS + used * block_size or (every_block and not _checksums_hold(path, block_size)):
        for names in connection.execute("select schema_name, table_name from duckdb_tables()").fetchall():
            connection.execute(f"select max(hash(*columns(*))) from {'.'.join(map(identifier, names))}").fetchall()


def _checksums_hold(path: Path, block_size: int) -> bool:
    """Many times quicker than reading the tables."""
    import numpy as np

    with path.open("rb") as file:
        file.seek(_HEADERS)
        while len(block := file.read(block_size)) == block_size:
            words = np.frombuffer(block, "<u8")
            if int(words[0]) != _SEED ^ int(np.bitwise_xor.reduce(words[1:] * np.uint64(_FACTOR))):
                return False
    return not block

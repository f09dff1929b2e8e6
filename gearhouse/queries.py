"""Runs a user's own SQL, which may read anything and change nothing."""

import duckdb

from gearhouse.rows import Rows
from gearhouse.warehouse.errors import InputError


def run_query(connection: duckdb.DuckDBPyConnection, sql: str) -> Rows:
    """A read-only connection alone would not do: `copy … to` can overwrite the file, and `attach` can reopen it."""
    try:
        statements = connection.extract_statements(sql)
        if not statements:
            raise InputError("the query is empty")
        for statement in statements:
            if not _only_reads(statement):
                raise InputError(
                    f"`gearhouse sql` is read-only, and this is a {statement.type.name} statement. "
                    "To save rows, use --format csv or `gearhouse export`."
                )
        return Rows.fetch(connection, sql)
    except duckdb.Error as error:
        raise InputError(f"the query failed: {error}") from error


def _only_reads(statement: duckdb.Statement) -> bool:
    words = statement.query.lower().split()
    if statement.type == duckdb.StatementType.EXPLAIN:  # `explain analyze` runs what it explains
        explained = statement.query[statement.query.lower().index("explain") + len("explain") :].lstrip()
        explained = explained[len("analyze") :] if explained.lower().startswith("analyze") else explained
        return all(map(_only_reads, duckdb.extract_statements(explained)))
    # `pivot` first makes a temporary type for its columns.
    is_pivot_type = statement.type == duckdb.StatementType.CREATE and (not words or "__pivot_enum" in statement.query)
    return statement.type == duckdb.StatementType.SELECT or is_pivot_type

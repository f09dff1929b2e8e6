"""Runs a user's own SQL, which may read anything and change nothing."""

import re

import duckdb

from gearhouse.warehouse.errors import InputError

from .rows import Rows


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
    if statement.type == duckdb.StatementType.SELECT:
        return True
    # A pivot, or what `explain analyze` would run, only reads if it can stand as a subquery.
    inner = re.sub(r"^\s*explain\s+(analy[sz]e\s+)?|[;\s]+$", "", statement.query, flags=re.IGNORECASE)
    try:
        return len(duckdb.extract_statements(f"from (\n{inner}\n)")) == 1
    except duckdb.ParserException:
        return False

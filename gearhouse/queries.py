"""Runs a user's own SQL, which may read anything and change nothing."""

import re
from itertools import pairwise
from pathlib import Path

import duckdb

from gearhouse.warehouse.errors import InputError

from .rows import Rows

# DuckDB has no setting that lets a file be read but not written. A read-only connection can still `copy` from within a
# CTE, and with external access off, the warehouse's own file stays writable. So it gets no file system at all.
_NO_FILES = """set temp_directory = ''; set enable_external_access = false;
    set disabled_filesystems = 'LocalFileSystem'; set lock_configuration = true"""
_READERS = re.compile(r"read_(csv|parquet|json|ndjson)(_auto)?|parquet_scan", re.IGNORECASE)
_DATA_FILE = re.compile(r"""(['"])(.+\.(?:csv|tsv|parquet|json|jsonl|ndjson)(?:\.gz|\.zst)?)\1""", re.IGNORECASE)
_READ_ONLY = "`gearhouse sql` is read-only"
_TO_SAVE = "To save rows, use --format csv or `gearhouse export`."


def run_query(connection: duckdb.DuckDBPyConnection, sql: str, allow_files: bool = False) -> Rows:
    """The connection is of no use for anything else afterwards."""
    try:
        statements = connection.extract_statements(sql)
        if not statements:
            raise InputError("the query is empty")
        for statement in statements:
            if not _looks_like_a_query(statement):
                raise InputError(f"{_READ_ONLY}, and this is a {statement.type.name} statement. {_TO_SAVE}")
        if not allow_files:
            sql = _with_files_loaded(connection, sql)
            connection.execute(_NO_FILES)
        return Rows.fetch(connection, sql)
    except duckdb.Error as error:
        if isinstance(error, duckdb.PermissionException) or "configuration has been locked" in str(error):
            raise InputError(
                f"{_READ_ONLY}, and this query would touch a file or a setting. {_TO_SAVE} It can read a CSV, "
                "Parquet or JSON file that it names outright. For any other, give --allow-files, which lets it write "
                "files too."
            ) from error
        raise InputError(f"the query failed: {error}") from error


def _looks_like_a_query(statement: duckdb.Statement) -> bool:
    """Only for a clear message: it is the settings that stop a write."""
    if statement.type == duckdb.StatementType.SELECT:
        return True
    # A pivot, or what `explain analyze` would run, can stand as a subquery.
    inner = re.sub(r"^\s*explain\s+(analy[sz]e\s+)?|[;\s]+$", "", statement.query, flags=re.IGNORECASE)
    try:
        return len(duckdb.extract_statements(f"from (\n{inner}\n)")) == 1
    except duckdb.ParserException:
        return False


def _with_files_loaded(connection: duckdb.DuckDBPyConnection, sql: str) -> str:
    """Loads the data files that the query names into memory, and has it read those tables instead."""
    data = sql.encode()
    starts = [0, *(start for start, _ in duckdb.tokenize(sql)), len(data)]
    tokens = [data[start:end].decode() for start, end in pairwise(starts)]
    words = [token.strip().lower() for token in tokens]
    in_from = [False]  # for each open parenthesis: whether a table comes next
    for at, word in enumerate(words):
        end, name = at, None
        is_a_table = in_from[-1] and words[at - 1] in ("from", "join", ",", "describe", "summarize", "pivot", "unpivot")
        if is_a_table and (file := _DATA_FILE.fullmatch(tokens[at].strip())):
            name = Path(file[2]).name.partition(".")[0]
        elif is_a_table and _READERS.fullmatch(word) and words[at + 1 : at + 2] == ["("] and ")" in words[at:]:
            end = words.index(")", at)
            name = None if "(" in words[at + 2 : end] else word  # with no call among them, its arguments can do nothing
        if name:
            table = f'memory.file_{at}."{name.replace(chr(34), "") or "file"}"'
            connection.execute(f"create schema memory.file_{at}")
            connection.execute(f"create table {table} as from {''.join(tokens[at : end + 1])}\n")
            tokens[at : end + 1] = [f"{table} ", *[""] * (end - at)]
        _follow_clauses(word, in_from)
    return "".join(tokens)


def _follow_clauses(word: str, in_from: list[bool]) -> None:
    if word in ("(", "["):
        in_from.append(False)
    elif word in (")", "]") and len(in_from) > 1:
        in_from.pop()
    elif word in ("from", "describe", "summarize", "pivot", "unpivot"):
        in_from[-1] = True
    elif word in ("select", "where", "group", "order", "having", "qualify", "window", "limit", "values"):
        in_from[-1] = False

"""The views and macros that a user has made in the warehouse, in a form that can be changed and made again."""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import duckdb

from .references import Form
from .schema import identifier, quoted
from .selection_macros import PUBLIC_MACROS

_THEIRS = "not internal and database_name = current_database() and schema_name not in ('store', 'method')"


class Definition(NamedTuple):
    kind: str  # view, macro or macro table
    schema: str
    name: str
    forms: list[Form]  # a macro has one for each overload
    comments: dict[str, str]  # by column, and its own under ""

    def __str__(self) -> str:
        return f"{self.kind.split()[0]} `{'' if self.schema == 'main' else self.schema + '.'}{self.name}`"

    def create(self, connection: duckdb.DuckDBPyConnection) -> None:
        name = f"{identifier(self.schema)}.{identifier(self.name)}"
        wording = "{} as table ({})" if self.kind == "macro table" else "{} as {}"
        prefix = "SELECT " if self.kind == "macro" else ""
        forms = ", ".join(wording.format(head, query.removeprefix(prefix)) for head, query in self.forms)
        connection.execute(f"create or replace {self.kind.split()[0]} {name} {forms}")
        for column, comment in self.comments.items():
            target = f"column {name}.{identifier(column)}" if column else f"{self.kind} {name}"
            connection.execute(f"comment on {target} is {quoted(comment)}")


def own_views(connection: duckdb.DuckDBPyConnection, ours: set[str]) -> Iterator[Definition]:
    query = f"select schema_name, view_name, view_oid, comment, sql from duckdb_views() where {_THEIRS}"
    for schema, name, oid, comment, sql in connection.execute(query).fetchall():
        if schema == "main" and name.lower() in ours:
            continue
        query = "select column_name, comment from duckdb_columns() where table_oid = ? order by column_index"
        columns = dict(connection.execute(query, [oid]).fetchall())
        parts = _parts(sql)
        at = [part.strip() for part in parts].index("AS")
        head = parts[at - 1] if parts[at - 1].startswith("(") else ""
        if any("SELECT " in column for column in columns):  # it is named after its subquery, which may change
            head = f"({', '.join(map(identifier, columns))})"
        comments = {column: text for column, text in (columns | {"": comment}).items() if text}
        yield Definition("view", schema, name, [(head, "".join(parts[at + 1 :]))], comments)


def own_macro_comments(connection: duckdb.DuckDBPyConnection) -> dict[tuple[str, str, bool], str | None]:
    """By schema, name and whether it gives a table. Our selection macros have comments, and read `store`."""
    query = f"""select schema_name, function_name, function_type = 'table_macro', comment from duckdb_functions()
        where {_THEIRS} and not (
            function_name in ({", ".join(map(quoted, PUBLIC_MACROS))})
            and comment is not null and contains(macro_definition, 'store.')
        )"""
    return {row[:3]: row[3] for row in connection.execute(query).fetchall()}


def own_macros(connection: duckdb.DuckDBPyConnection) -> Iterator[Definition]:
    comments = own_macro_comments(connection)
    for statement in _exported_schema(connection):
        if not statement.startswith("CREATE MACRO "):
            continue
        parts = [part.strip() for part in _parts(statement)]
        brackets = [part for part in parts if part.startswith("(")]
        *place, name = (_unquoted(part) for part in parts[2 : parts.index(brackets[0]) : 2])
        schema, is_table = place[-1] if place else "main", parts[-2] == "TABLE"
        if (key := (schema, name, is_table)) in comments:
            queries = [body[1:-1] if is_table else f"SELECT {body}" for body in brackets[1::2]]
            forms, comment = list(zip(brackets[::2], queries, strict=True)), comments[key]
            yield Definition(
                "macro table" if is_table else "macro", schema, name, forms, {"": comment} if comment else {}
            )


def _exported_schema(connection: duckdb.DuckDBPyConnection) -> list[str]:
    """Only an export tells a macro's default arguments. It is made of a copy without rows."""
    with TemporaryDirectory() as folder:
        connection.execute(
            f"""attach ':memory:' as bare; copy from database gearhouse to bare (schema);
            export database bare to {quoted(folder)}; detach bare"""
        )
        text = Path(folder, "schema.sql").read_bytes().decode()
    return [statement.query.strip() for statement in connection.extract_statements(text)]


def _parts(statement: str) -> list[str]:
    """Its tokens with the space after each. What stands in brackets is one part."""
    data, depth = statement.rstrip("; \n").encode(), 0
    parts: list[str] = []
    for start, end in pairwise([*(start for start, _ in duckdb.tokenize(data.decode())), len(data)]):
        token = data[start:end].decode()
        parts.append(parts.pop() + token if depth else token)
        depth += token.startswith("(") - token.startswith(")")
    return parts


def _unquoted(name: str) -> str:
    return name[1:-1].replace('""', '"') if name.startswith('"') else name

"""Makes sure that a user's method can only compute.

Its macros are stored, and run in whatever client opens the warehouse. No setting of ours guards them there, so they are
held against a list of what is allowed, as DuckDB itself parses them.
"""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import duckdb

from ..schema import VIEW_NAMES
from .macro_file import Macro, MethodError

Node = dict[str, Any]

_QUERIES = {"SELECT_NODE", "SET_OPERATION_NODE", "CTE_NODE"}
_SOURCES = {"EMPTY", "JOIN", "SUBQUERY", "EXPRESSION_LIST", "PIVOT", "BASE_TABLE", "TABLE_FUNCTION"}
_TABLE_FUNCTIONS = {"unnest", "range", "generate_series"}
# They look outside the warehouse, though DuckDB does not count them as having side effects.
_PRYING = {"getenv", "getvariable", "current_setting", "json_serialize_plan"}
# Some of DuckDB's own macros query its catalogue, which has the text of the user's views.
_HARMLESS = r"""select function_name from duckdb_functions() group by all having not bool_or(
    has_side_effects is true or stability is not distinct from 'VOLATILE'
    or regexp_matches(coalesce(macro_definition, ''), '\bSELECT\b|sleep')
)"""
_REWRITTEN = {"unlist", "date"}  # DuckDB knows them, but does not list them
_SQL_FOLDER = Path(__file__).parents[1] / "sql"
_OUR_MACRO = re.compile(r"^create or replace macro ((?:method\.)?\w+)\(", re.MULTILINE)


class _Callable(NamedTuple):
    """The names that a method may call."""

    plain: set[str]  # DuckDB's functions and our formulas, under whatever schema or before whatever dot
    qualified: set[str]  # the words of methods, and this method's scalar macros
    table_macros: set[str]  # this method's
    users: set[str]  # what the user has defined, which may read anything, and may hide a function of DuckDB's


def check_safety(warehouse: duckdb.DuckDBPyConnection, macros: list[Macro], names: dict[str, str]) -> None:
    """The macros are checked as they will be stored, under `names`."""
    with duckdb.connect(config={"enable_external_access": False}) as connection:
        known = _callable(connection, warehouse, macros, names)
        for macro in macros:
            if macro.is_table and not re.fullmatch(r"[\w\s,]*", macro.parameters):
                raise MethodError(macro.line, f"the parameters of `{macro.name}` must be plain names")
            body = macro.body_text(names)
            body = body if macro.is_table else f"select {body}\n, struct_pack({macro.parameters})"
            ((serialised,),) = connection.execute("select json_serialize_sql(?)", [body]).fetchall()
            tree = json.loads(serialised)
            if tree["error"]:
                raise MethodError(macro.line, f"`{macro.name}` must be one query or one expression")
            for node, ctes in _scoped_nodes(tree["statements"], frozenset()):
                if cause := _fault(node, macro, ctes, known):
                    raise MethodError(_line_of(node, body, macro), cause)


def _callable(
    blank: duckdb.DuckDBPyConnection, warehouse: duckdb.DuckDBPyConnection, macros: list[Macro], names: dict[str, str]
) -> _Callable:
    built_in = {name for (name,) in blank.execute(_HARMLESS).fetchall()} - _PRYING
    ours = {
        name for path in _SQL_FOLDER.rglob("*.sql") for name in _OUR_MACRO.findall(path.read_text(encoding="utf-8"))
    }
    query = "select schema_name, function_name from duckdb_functions() where not internal and schema_name <> 'store'"
    defined = {
        _folded(f"{schema}.{name}").removeprefix("main.") for schema, name in warehouse.execute(query).fetchall()
    }
    own = {names[macro.name].replace('"', ""): macro.is_table for macro in macros}
    return _Callable(
        built_in | _REWRITTEN | {name for name in ours if "." not in name},
        {name for name in ours if "." in name} | {name for name, is_table in own.items() if not is_table},
        {name for name, is_table in own.items() if is_table},
        {name.rpartition(".")[2] for name in defined - ours},
    )


def _scoped_nodes(tree: object, ctes: frozenset[str]) -> Iterator[tuple[Node, frozenset[str]]]:
    """Each node, with the CTEs that it can see. A CTE is seen by its query and by later CTEs, but not by itself."""
    if isinstance(tree, list):
        for branch in tree:
            yield from _scoped_nodes(branch, ctes)
    elif isinstance(tree, dict):
        yield tree, ctes
        for cte in tree.get("cte_map", {}).get("map", ()):
            yield from _scoped_nodes(cte["value"], ctes)
            ctes |= {_folded(cte["key"])}
        yield from _scoped_nodes([branch for key, branch in tree.items() if key != "cte_map"], ctes)


def _fault(node: Node, macro: Macro, ctes: frozenset[str], known: _Callable) -> str | None:
    kind = node.get("type")
    sources = [node[side]["type"] for side in ("from_table", "source") if node.get(side)]
    sources += [node["left"]["type"], node["right"]["type"]] if kind == "JOIN" else []
    if (isinstance(kind, str) and kind.endswith("_NODE") and kind not in _QUERIES) or set(sources) - _SOURCES:
        return "a method may only use plain queries: it cannot write, describe or recurse"
    if kind == "BASE_TABLE":
        name = _name(node)
        if not (re.fullmatch(r"\w+", name) and name in ctes | VIEW_NAMES):
            return f"a method cannot read `{name}`: only its cases, its own CTEs and the public views"
    if kind == "TABLE_FUNCTION":
        name = _name(node["function"])
        shown = name.rpartition(" ")[2]  # an own macro, as the file names it
        if name in known.table_macros | {"query_table"} and macro.is_table:
            if not all(_names_a_cte(argument["expression"], macro, ctes) for argument in node["function"]["arguments"]):
                return f"`{shown}` takes only a parameter of `{macro.name}`, or the name of a CTE that it can see"
        elif name not in _TABLE_FUNCTIONS:
            return f"a method cannot call `{shown}`: it may not read or write files"
    if (
        node.get("class") in ("FUNCTION", "WINDOW")
        and (name := _name(node)) not in known.qualified | known.table_macros
    ):
        *schemas, last = name.split(".")
        if last in known.users:
            return f"a method cannot call `{name}`, which is a macro of yours: define it in this file"
        if last not in known.plain or "store" in schemas:
            return f"a method cannot call `{name}`: only its own macros, ours, and DuckDB's functions that just compute"
    return None


def _name(node: Node) -> str:
    return _folded(".".join(part for part in node["qualified_name"]["path"] if part))


def _folded(name: str) -> str:
    """DuckDB ignores the case of ASCII letters alone."""
    return name.encode().lower().decode()


def _names_a_cte(argument: Node, macro: Macro, ctes: frozenset[str]) -> bool:
    if argument["class"] == "COLUMN_REF":
        return _folded(".".join(argument["column_names"])) in map(_folded, macro.parameter_names)
    text = argument.get("literal", {}).get("text", "")
    return argument["class"] == "CONSTANT" and bool(re.fullmatch(r"\w+", text)) and _folded(text) in ctes


def _line_of(node: Node, body: str, macro: Macro) -> int:
    """A node's place is in bytes. One that has none stands where the first of its parts does."""
    data = body.encode()
    places = (part.get("query_location") for part, _ in _scoped_nodes(node, frozenset()))
    place = next((place for place in places if isinstance(place, int) and place < len(data)), 0)
    return macro.body[0].line + data.count(b"\n", 0, place)

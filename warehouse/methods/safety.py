"""Makes sure that a user's method can only compute.

Its macros are stored, and run in whatever client opens the warehouse. No setting of ours guards them there, so they are
held against a list of what is allowed, as DuckDB itself parses them.
"""

import json
import re
from collections.abc import Iterator
from typing import Any

import duckdb

from ..schema import VIEW_NAMES
from .macro_file import Macro, MethodError

Node = dict[str, Any]

_QUERIES = {"SELECT_NODE", "SET_OPERATION_NODE", "CTE_NODE"}
_SOURCES = {"EMPTY", "JOIN", "SUBQUERY", "EXPRESSION_LIST", "PIVOT", "BASE_TABLE", "TABLE_FUNCTION"}
_TABLE_FUNCTIONS = {"unnest", "range", "generate_series"}
# They look outside the warehouse, though DuckDB does not count them as having side effects.
_PRYING = {"getenv", "getvariable", "current_setting", "json_serialize_plan"}


def check_safety(macros: list[Macro]) -> None:
    with duckdb.connect(config={"enable_external_access": False}) as connection:
        query = "select distinct function_name from duckdb_functions() where has_side_effects or stability = 'VOLATILE'"
        forbidden = _PRYING | {name for (name,) in connection.execute(query).fetchall()}
        table_macros = {macro.name for macro in macros if macro.is_table}
        for macro in macros:
            if macro.is_table and not re.fullmatch(r"[\w\s,]*", macro.parameters):
                raise MethodError(macro.line, f"the parameters of `{macro.name}` must be plain names")
            body = macro.body_text() if macro.is_table else f"select {macro.body_text()}\n, f({macro.parameters})"
            ((serialised,),) = connection.execute("select json_serialize_sql(?)", [body]).fetchall()
            tree = json.loads(serialised)
            if tree["error"]:
                raise MethodError(macro.line, f"`{macro.name}` must be one query or one expression")
            nodes = list(_nodes(tree["statements"]))
            ctes = {cte["key"].lower() for node in nodes for cte in node.get("cte_map", {}).get("map", ())}
            for node in nodes:
                if cause := _fault(node, macro, ctes, table_macros, forbidden):
                    raise MethodError(_line_of(node, body, macro), cause)


def _nodes(tree: object) -> Iterator[Node]:
    if isinstance(tree, dict):
        yield tree
    for branch in tree.values() if isinstance(tree, dict) else tree if isinstance(tree, list) else ():
        yield from _nodes(branch)


def _fault(node: Node, macro: Macro, ctes: set[str], table_macros: set[str], forbidden: set[str]) -> str | None:
    kind = node.get("type")
    sources = [node[side]["type"] for side in ("from_table", "source") if node.get(side)]
    sources += [node["left"]["type"], node["right"]["type"]] if kind == "JOIN" else []
    if (isinstance(kind, str) and kind.endswith("_NODE") and kind not in _QUERIES) or set(sources) - _SOURCES:
        return "a method may only use plain queries: it cannot write, describe or recurse"
    if kind == "BASE_TABLE":
        name = ".".join(_path(node)).lower()
        if not (re.fullmatch(r"\w+", name) and name in ctes | VIEW_NAMES):
            return f"a method cannot read `{name}`: only its cases, its own CTEs and the public views"
    if kind == "TABLE_FUNCTION":
        name = ".".join(_path(node["function"])).lower()
        if name in table_macros | {"query_table"} and macro.is_table:
            if not all(_names_a_cte(argument["expression"], macro, ctes) for argument in node["function"]["arguments"]):
                return f"`{name}` takes only a parameter of `{macro.name}`, or the name of one of its CTEs"
        elif name not in _TABLE_FUNCTIONS:
            return f"a method cannot call `{name}`: it may not read or write files"
    if node.get("class") == "FUNCTION":
        *schemas, name = (part.lower() for part in _path(node))
        if name in forbidden or "store" in schemas:
            return f"a method cannot call `{'.'.join([*schemas, name])}`"
    return None


def _path(node: Node) -> list[str]:
    return [part for part in node["qualified_name"]["path"] if part]


def _names_a_cte(argument: Node, macro: Macro, ctes: set[str]) -> bool:
    if argument["class"] == "COLUMN_REF":
        return ".".join(argument["column_names"]).lower() in re.findall(r"\w+", macro.parameters.lower())
    text = argument.get("literal", {}).get("text", "")
    return argument["class"] == "CONSTANT" and bool(re.fullmatch(r"\w+", text)) and text.lower() in ctes


def _line_of(node: Node, body: str, macro: Macro) -> int:
    """A node's place is in bytes. One that has none stands where the first of its parts does."""
    data = body.encode()
    places = (part.get("query_location") for part in _nodes(node))
    place = next((place for place in places if isinstance(place, int) and place < len(data)), 0)
    return macro.body[0].line + data.count(b"\n", 0, place)

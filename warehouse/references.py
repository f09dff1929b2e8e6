"""Points a query at the new names of tables and table macros of schema `main`, as DuckDB itself parses it."""

import json
import re
from dataclasses import dataclass
from typing import Any

import duckdb

Node = dict[str, Any]
Form = tuple[str, str]  # of a view or a macro: its columns or parameters in brackets, and its query


class UncertainError(Exception):
    """It cannot be told what the query means by a name. The message says why."""


@dataclass(frozen=True)
class Moves:
    """Names are in lower case."""

    tables: dict[str, str]  # and views, from the old name to the new
    macros: dict[str, str]
    namesakes: set[tuple[str, str]]  # the schema and name of each object outside `main`

    def named_in(self, text: str) -> list[str]:
        """A file such as `questions.csv` does not count."""
        names = self.tables | self.macros
        return [name for name in names if re.search(rf"\b{name}\b(?!\.\w+')", text, re.IGNORECASE)]


def redirected(connection: duckdb.DuckDBPyConnection, form: Form, schema: str, is_view: bool, moves: Moves) -> Form:
    """The form comes back as it is if it reads nothing that has moved."""
    head, query = form
    if not is_view and moves.named_in(head.partition(":=")[2]):
        raise UncertainError("a default argument has the name")
    if not moves.named_in(query):
        return form
    ((serialised,),) = connection.execute("select json_serialize_sql(?)", [query]).fetchall()
    tree = json.loads(serialised)
    if tree["error"]:
        raise UncertainError(tree["error_message"])
    _Redirection(moves, schema.lower(), is_view).visit(tree, frozenset())
    if tree == json.loads(serialised):
        return form
    return head, connection.execute("select json_deserialize_sql(?)", [json.dumps(tree)]).fetchall()[0][0]


@dataclass(frozen=True)
class _Redirection:
    moves: Moves
    schema: str
    is_view: bool

    def visit(self, tree: object, ctes: frozenset[str]) -> None:
        for branch in tree if isinstance(tree, list) else ():
            self.visit(branch, ctes)
        if not isinstance(tree, dict):
            return
        for cte in tree.get("cte_map", {}).get("map", ()):  # each is known only after its own body
            self.visit(cte["value"], ctes)
            ctes |= {cte["key"].lower()}
        self._redirect(tree, ctes)
        for key, branch in tree.items():
            if key == "right" and tree["type"] == "RECURSIVE_CTE_NODE":
                self.visit(branch, ctes | {tree["cte_name"].lower()})
            elif key != "cte_map":
                self.visit(branch, ctes)

    def _redirect(self, node: Node, ctes: frozenset[str]) -> None:
        if node.get("type") == "BASE_TABLE":
            name = node["table_name"]
            is_a_cte = name.lower() in ctes and not node["schema_name"]
            if not is_a_cte and self._rename(node, "table_name", self.moves.tables):
                node["alias"] = node["alias"] or name  # so that `name.column` holds
        elif node.get("type") == "TABLE_FUNCTION":
            texts = " ".join(f"'{text}'" for text in _texts(node["function"]))
            if self.moves.named_in(texts):
                raise UncertainError("it gives the name as text")
            self._rename(node["function"], "function_name", self.moves.macros)
        elif node.get("class") == "COLUMN_REF":
            names = [name.lower() for name in node["column_names"]]
            for at in range(1, len(names) - 1):
                if names[at] in self.moves.tables and _is_main(names[:at]):  # only its alias keeps that name
                    node["column_names"] = node["column_names"][at:]

    def _rename(self, named: Node, key: str, new_names: dict[str, str]) -> bool:
        *place, name = (part.lower() for part in named["qualified_name"]["path"] if part)
        if name not in new_names:
            return False
        if not place and (self.schema, name) in self.moves.namesakes:
            if self.is_view:  # it looks in its own schema first, and a macro in its caller's
                return False
            raise UncertainError(f"schema `{self.schema}` has that name too")
        if not _is_main(place):
            if (place[-1], name) not in self.moves.namesakes:
                raise UncertainError(f"`{place[0]}` may be another database")
            return False
        named[key], named["qualified_name"]["path"] = new_names[name], ["main", new_names[name]]
        return True


def _is_main(place: list[str]) -> bool:
    return place in ([], ["main"], ["gearhouse"], ["gearhouse", "main"])


def _texts(tree: object) -> list[str]:
    if isinstance(tree, dict) and tree.get("class") == "CONSTANT":
        return [str(tree.get("literal", {}).get("text", ""))]
    branches = tree.values() if isinstance(tree, dict) else tree if isinstance(tree, list) else ()
    return [text for branch in branches for text in _texts(branch)]

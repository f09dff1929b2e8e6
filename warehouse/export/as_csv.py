"""A CSV file for each view, and a Frictionless Data Package that describes them. No clock or path goes into either."""

import json
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ..fields import Column
from ..schema import RELEASES, VIEWS, View
from .cell_text import csv_text
from .tables import MARK, Tables

_DESCRIPTOR = "datapackage.json"
FILES = (_DESCRIPTOR, *(f"{name}.csv" for name in VIEWS))

_TYPES = {"varchar": "string", "double": "number", "integer": "integer", "boolean": "boolean"}
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')  # with `;` and tab: some spreadsheets part cells there too
_SOURCE_FACTS = ("catalog", "release", "file", "sha256", "source_kind", "status")


def write(tables: Tables, folder: Path) -> None:
    for view in VIEWS.values():
        with (folder / f"{view.name}.csv").open("w", encoding="utf-8", newline="") as file:
            file.write(_line(column.name for column in view.columns))
            file.writelines(map(_line, tables.rows(view)))
    package = {
        "profile": "tabular-data-package",
        "name": "gearhouse",
        "title": "Gear-unit catalogues",
        "description": "Text that a spreadsheet would run as a formula has a leading apostrophe.",
        "generator": MARK,
        "sources": [_source(release) for release in tables.sources()],
        "resources": [_resource(view) for view in VIEWS.values()],
    }
    text = json.dumps(package, indent=2, ensure_ascii=False) + "\n"
    (folder / _DESCRIPTOR).write_text(text, encoding="utf-8", newline="")


def is_ours(path: Path) -> bool:
    try:
        package = json.loads(path.with_name(_DESCRIPTOR).read_bytes())
        listed = [_DESCRIPTOR, *(resource["path"] for resource in package["resources"])]
        return package["generator"] == MARK and path.name in listed
    except (OSError, ValueError, LookupError, TypeError):
        return False


def _line(values: Iterable[Any]) -> str:
    return ",".join(["" if value is None else _cell(value) for value in values]) + "\n"


def _cell(value: Any) -> str:
    """The `csv` module leaves a lone carriage return unquoted in some versions of Python."""
    text = csv_text(value)
    return '"' + text.replace('"', '""') + '"' if isinstance(value, str) and _NEEDS_QUOTES.search(text) else text


def _source(release: dict[str, Any]) -> dict[str, Any]:
    name = ": ".join(filter(None, (release["maker"], release["title"]))) or release["catalog"]
    return {"title": f"{name} ({release['release']})", **{fact: release[fact] for fact in _SOURCE_FACTS}}


def _resource(view: View) -> dict[str, Any]:
    schema: dict[str, Any] = {"fields": [_field(column) for column in view.columns], "missingValues": [""]}
    if view.key:
        schema["primaryKey"] = view.key
    if view is not RELEASES:
        reference = {"resource": RELEASES.name, "fields": RELEASES.key}
        schema["foreignKeys"] = [{"fields": RELEASES.key, "reference": reference}]
    return {
        "profile": "tabular-data-resource",
        "name": view.name,
        "path": f"{view.name}.csv",
        "description": f"One row: {view.row[0].lower()}{view.row[1:]}",
        "format": "csv",
        "mediatype": "text/csv",
        "encoding": "utf-8",
        "dialect": {"delimiter": ",", "lineTerminator": "\n", "quoteChar": '"', "doubleQuote": True, "header": True},
        "schema": schema,
    }


def _field(column: Column) -> dict[str, str]:
    field = {"name": column.name, "type": _TYPES[column.type], "description": column.description}
    return field | {"unit": column.unit} if column.unit else field

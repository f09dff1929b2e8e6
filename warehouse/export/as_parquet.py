"""A Parquet file for each view, with the descriptions and units in its metadata."""

import json
import os
from pathlib import Path

from ..schema import VIEWS, quoted
from .tables import MARK, Tables

FILES = tuple(f"{name}.parquet" for name in VIEWS)


def write(tables: Tables, folder: Path) -> None:
    for name, view in zip(FILES, VIEWS.values(), strict=True):
        columns = {
            column.name: {"description": column.description, "unit": column.unit or None} for column in view.columns
        }
        metadata = {"generator": MARK, "description": view.row, "columns": json.dumps(columns, ensure_ascii=False)}
        pairs = ", ".join(f"{quoted(key)}: {quoted(text)}" for key, text in metadata.items())
        tables.connection.execute(
            f"copy ({tables.sql(view)}) to {quoted(str(folder / name))} (format parquet, kv_metadata {{{pairs}}})"
        )


def is_ours(path: Path) -> bool:
    """A Parquet file ends with its metadata, their length, and `PAR1`."""
    with path.open("rb") as file:
        size = file.seek(0, os.SEEK_END)
        file.seek(max(0, size - 8))
        tail = file.read()
        file.seek(max(0, size - 8 - int.from_bytes(tail[:4], "little")))
        return tail.endswith(b"PAR1") and MARK.encode() in file.read()

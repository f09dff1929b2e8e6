"""A workspace's record has a line for each view of each release: its count of rows, and their digest."""

import hashlib
from pathlib import Path

import gearhouse
from gearhouse.warehouse.fields import SUBJECTS

RECORDS = Path(__file__).parent / "records"
# Row numbers, boxes and messages are left out: they change with no change to what is published or withheld.
_COLUMNS = {
    **dict.fromkeys(SUBJECTS, "* exclude (row_id)"),
    "provenance": "catalog, release, subject, field, value, page, raw_text",
    "quarantine": "catalog, release, subject, field, page, raw_text, rule",
    "source_cells": 'catalog, release, table_id, "row", col, status',
    "questions": "catalog, release, table_name, field, choices",
}


def rows_of(workspace):
    """By release and view."""
    found = {}
    with gearhouse.connect(workspace) as connection:
        for catalog, release, status in connection.execute("select catalog, release, status from releases").fetchall():
            found[f"{catalog}/{release}", status] = []
        for view, columns in _COLUMNS.items():
            for catalog, release, *row in connection.execute(f"select {columns} from {view}_history").fetchall():
                text = repr([f"{it:.9g}" if isinstance(it, float) else it for it in row])
                found.setdefault((f"{catalog}/{release}", view), []).append(text)
    return {key: sorted(rows) for key, rows in sorted(found.items())}


def record_of(workspace):
    def summary(rows):
        return f"\t{len(rows)}\t{hashlib.sha256(repr(rows).encode()).hexdigest()[:10]}" if rows else ""

    return "".join(f"{release}\t{view}{summary(rows)}\n" for (release, view), rows in rows_of(workspace).items())

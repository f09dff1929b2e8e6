"""A page's cells, each with its fate, and the rows that they gave."""

import json
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from gearhouse.pipelines.sync.publish import Publication
from gearhouse.warehouse.fields import SUBJECTS
from gearhouse.warehouse.schema import STORED

from .site import Row, ShownRelease, Snapshot

_AUDITS = ("provenance", "quarantine", "source_cells")


class Figure(NamedTuple):
    text: str
    box: str  # empty if it is not printed on this page
    state: str  # published, flagged, quarantined, or held with its row
    note: str


class Sheet(NamedTuple):
    """The rows of one view."""

    view: str
    fields: list[str]
    rows: dict[int, dict[str, Figure]]


def box_key(box: Iterable[float]) -> str:
    """What ties a cell on the page to its figures in the rows."""
    return ",".join(f"{edge:.1f}" for edge in box)


def box_key_of(row: Row) -> str:
    return box_key(row[edge] for edge in ("x0", "top", "x1", "bottom"))


class PageFacts:
    """Rows of the views `provenance`, `quarantine` and `source_cells`, whether stored or only tried."""

    def __init__(self, file: str, page: int, audits: dict[str, list[Row]]) -> None:
        self._file, self._page, self._audits = file, page, audits

    @classmethod
    def stored(cls, reading: Snapshot, release: ShownRelease, file: str, page: int) -> "PageFacts":
        this = "catalog = $1 and release = $2"
        rows = f"""row_id in (select row_id from provenance_history where {this} and page = $3
            union select row_id from quarantine_history where {this} and page = $3)"""
        wanted = dict.fromkeys(_AUDITS, f"(page = $3 or {rows})") | {"source_cells": "page = $3"}
        queries = {name: f"from {name}_history where {this} and {which}" for name, which in wanted.items()}
        return cls(file, page, {name: reading.rows(query, *release.key, page) for name, query in queries.items()})

    @classmethod
    def tried(cls, publication: Publication, file: str, page: int) -> "PageFacts":
        def as_rows(name: str) -> list[Row]:
            columns = [column.name for column in STORED[name][2:]]
            return [dict(zip(columns, row, strict=True)) for row in publication.audits[name]]

        return cls(file, page, {name: as_rows(name) for name in _AUDITS})

    def fates(self) -> dict[str, str]:
        """By box. A figure that is not here is unread."""
        labels = {self._box(row): "published" for row in self._audits["provenance"]}
        return labels | {self._box(row): row["status"] for row in self._audits["source_cells"]}

    def sheets(self) -> list[Sheet]:
        rows: dict[str, dict[int, dict[str, Figure]]] = defaultdict(lambda: defaultdict(dict))
        for row in self._audits["provenance"]:
            note = row["flag"] or row["correction"] or ""
            figure = Figure(row["value"], self._box(row), "flagged" if note else "published", note)
            rows[row["subject"]][row["row_id"]][row["field"]] = figure
        for row in (row for row in self._audits["quarantine"] if row["subject"]):
            state = "held" if row["rule"] == "with_row" else "quarantined"
            figure = Figure(row["raw_text"] or "nothing", self._box(row), state, row["message"])
            held = rows[row["subject"]][row["row_id"]]
            held[row["field"]] = figure
            for key, text in json.loads(row["row_key"] or "{}").items():  # a cell that sound rows share is not listed
                held.setdefault(key, Figure(text, "", "held", ""))
        sheets = []
        for name, subject in SUBJECTS.items():
            here = {at: row for at, row in sorted(rows[name].items()) if any(it.box for it in row.values())}
            fields = [field for field in subject.fields if any(field in row for row in here.values())]
            sheets += [Sheet(name, fields, here)] if here else []
        return sheets

    def objections(self) -> list[Row]:
        """What the checks withheld, and why, apart from the cells that only went with their rows."""
        return [row for row in self._audits["quarantine"] if row["rule"] != "with_row"]

    def _box(self, row: Row) -> str:
        is_here = row["page"] == self._page and row["file"] in (None, self._file) and row["x0"] is not None
        return box_key_of(row) if is_here else ""

"""Turns judged records into the warehouse's rows, and accounts for every figure of every claimed table."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

import pandas as pd

from gearhouse.checks.verdicts import Finding, Verdicts
from gearhouse.warehouse.schema import STORED

from ..book.source_tables import Source, SourceTable, row_text
from ..mapping.apply_recipe import Mapping
from ..mapping.facts import Record, Value
from ..parsing.numbers import Band
from ..parsing.patterns import flat
from .stage import put_value

_BATCH = 25_000
_NO_BOX = (None, None, None, None)
_AUDITS = ("provenance", "quarantine", "source_tables", "source_cells", "questions", "expectation_results")


class Publication:
    def __init__(self, tables: list[SourceTable], mapping: Mapping, verdicts: Verdicts) -> None:
        self.facts: dict[str, list[dict[str, Any]]] = defaultdict(list)
        self.audits: dict[str, list[tuple[Any, ...]]] = {name: [] for name in _AUDITS}
        self.tally: Counter[str] = Counter()
        self._published: set[Source] = set()
        self._blamed: set[Source] = set()
        self._bystanders: dict[Source, tuple[Any, ...]] = {}  # sound cells of withheld rows
        findings: dict[int, list[Finding]] = defaultdict(list)
        for finding in verdicts.findings:
            findings[finding.row_id].append(finding)
        for row_id, record in enumerate(mapping.records, start=1):
            self._add_record(row_id, record, findings.get(row_id, []), row_id in verdicts.withheld_rows)
        for cell, entry in self._bystanders.items():
            if cell not in self._published and cell not in self._blamed:
                self.audits["quarantine"].append(entry)
        for table in tables:
            self._add_table(table, mapping)
        self.audits["questions"] += mapping.questions.values()
        self.audits["expectation_results"] += verdicts.outcomes

    def frames(self) -> Iterator[tuple[str, pd.DataFrame]]:
        """Each stored table's rows, a batch at a time to keep memory low."""
        for name, facts in self.facts.items():
            for start in range(0, len(facts), _BATCH):
                yield name, pd.DataFrame(facts[start : start + _BATCH])
        for name, rows in self.audits.items():
            columns = [column.name for column in STORED[name][2:]]
            for start in range(0, len(rows), _BATCH):
                yield name, pd.DataFrame(rows[start : start + _BATCH], columns=columns)

    def _add_record(self, row_id: int, record: Record, findings: list[Finding], withheld: bool) -> None:
        subject = record.subject
        faults = {found.field: found for found in reversed(findings) if found.severity == "withhold"}
        row: dict[str, Any] = {"row_id": row_id, "page": record.page, "table_name": record.table_name}
        row["file"] = record.file
        address = subject.name, row_id, record.plain("model"), record.number("ratio"), record.number("n1_rpm")
        flags: list[str] = []
        for name, value in record.values.items():
            field = subject.fields[name]
            if withheld or name in faults:
                if field.role == "key" and name not in faults:
                    put_value(row, field, value)
                self._quarantine(record, (*address, name), value, faults.get(name), faults)
                continue
            put_value(row, field, value)
            source = value.source
            odd = [found.message for found in findings if found.field == name] if findings else []
            odd += [value.flag] if value.flag else []
            flags += [f"{name}: {message}" for message in odd]
            self.tally["flagged"] += bool(odd)
            self._published.add(source)
            self._published.update(value.also)
            self.audits["provenance"].append(
                (
                    *(*address, name, _shown(value), source.page, *(source.bbox or _NO_BOX), source.text or None),
                    *(" ".join(source.marks) or None, source.reader, source.confidence, "; ".join(odd) or None),
                    *(value.correction, record.table_name, source.file or record.file, value.accepted),
                )
            )
        reasons = dict.fromkeys(value.correction for value in record.values.values() if value.correction)
        row |= {"flags": "; ".join(flags) or None, "correction": "; ".join(reasons) or None}
        self.facts[subject.name].append(row | {"withheld": withheld, "withheld_fields": sorted(faults) or None})

    def _quarantine(
        self, record: Record, address: tuple[Any, ...], value: Value, fault: Finding | None, faults: dict[str, Finding]
    ) -> None:
        keys = {
            key.name: _shown(record.values[key.name])
            for key in record.subject.keys
            if record.plain(key.name) is not None
        }

        def entry(source: Source, rule: str, message: str, suggestion: str | None = None) -> tuple[Any, ...]:
            place = source.page, *(source.bbox or _NO_BOX), source.text
            row_key = json.dumps(keys, ensure_ascii=False)
            return *address, *place, rule, message, row_key, suggestion, record.table_name, source.file or record.file

        if fault:
            self._blamed.add(value.source)
            suggestion = None if fault.suggestion is None else _as_printed(fault.suggestion, value)
            self.audits["quarantine"].append(entry(value.source, fault.rule, fault.message, suggestion))
        for source in (value.source, *value.also):
            if source.table_id and source not in self._bystanders:
                culprits = " and ".join(sorted(faults))
                self._bystanders[source] = entry(source, "with_row", f"its row is withheld because of its {culprits}")

    def _add_table(self, table: SourceTable, mapping: Mapping) -> None:
        claimed_by = ", ".join(mapping.claimed_by.get(table.id, ())) or None
        figures = table.figures
        caption = flat(" ".join(line.text for line in reversed(table.captions[:2])))[-200:] or None
        first_row = flat(next(filter(None, map(row_text, table.rows)), ""))[:200]
        note = None if claimed_by else mapping.near_misses.get(table.id)
        self.audits["source_tables"].append(
            (table.id, table.page, *table.bbox, caption, first_row, len(figures), claimed_by, note, table.file)
        )
        if not claimed_by:
            self.tally["unclaimed"] += 1
            return
        for cell in figures:
            status = self._status(cell, mapping)
            if status is None:
                status = "quarantined"
                message = "no field reads this cell; map its column, or name it in `ignore`"
                place = cell.page, *(cell.bbox or _NO_BOX), cell.text
                why = "unmapped", message, None, None
                self.audits["quarantine"].append((*[None] * 6, *place, *why, claimed_by, table.file))
            self.tally[status] += 1
            reason = None if status != "ignored" else "struck out" if _is_withdrawn(cell) else mapping.ignored[cell]
            address = table.id, cell.page, cell.row, cell.col
            self.audits["source_cells"].append(
                (*address, cell.text or cell.struck, status, reason, table.file, *(cell.bbox or _NO_BOX))
            )

    def _status(self, cell: Source, mapping: Mapping) -> str | None:
        if cell in self._published:
            return "published"
        if cell in self._blamed or cell in self._bystanders:
            return "quarantined"
        return "ignored" if cell in mapping.ignored or _is_withdrawn(cell) else None


def _is_withdrawn(cell: Source) -> bool:
    return bool(cell.struck) and not cell.text


def _shown(value: Value) -> str:
    if isinstance(value.value, float):
        return f"{value.value:.12g}"
    return str(value.value) if isinstance(value.value, str | Band) else flat(value.text)


def _as_printed(figure: float, value: Value) -> str:
    """In the cell's own unit, to as many decimals as it has, and to at least two digits."""
    printed, step = figure / value.scale, value.step / value.scale
    decimals = len(f"{step:.10f}".rstrip("0").partition(".")[2])
    return f"{printed:.{decimals}f}" if printed >= 10 * step else f"{printed:.2g}"

"""Writes a recipe for a catalogue that has none.

`survey` finds a reading for each table, `entries` turns readings into recipe entries and proves them on the
document, and the checks then show what the gate must allow.
"""

from collections import Counter, defaultdict
from math import ceil
from typing import Any

from gearhouse.extract.model import PageReading

from ..mapping.apply_recipe import apply_recipe, merge_repeats
from ..mapping.source_tables import Document, SourceTable, gather, page_list
from ..parsing import patterns
from ..recipes.recipe import RECIPE_FORMAT, Recipe
from ..sync.publish import Publication
from ..sync.stage import check_records
from .entries import Entry, make_entries
from .framing import frames_of
from .survey import PERFORMANCE, survey
from .writing import as_yaml

_ROWS_TO_KEEP = 0.7  # a later release with a smaller share of the drafted rows is blocked
_SPARE_QUARANTINE = 0.05
_INSEPARABLE = "no words in or around it tell it from a table that must be read differently; map it by hand"


def draft_recipe(pages: list[PageReading]) -> str:
    """The recipe's YAML."""
    document = gather(pages)
    found = survey(document)
    entries, failed = make_entries(found.readings, document)
    doubts = found.doubts | {table: _INSEPARABLE for reading in failed for table in reading.frame.section.tables}
    read = {table for entry in entries for reading in entry.readings for table in reading.frame.section.tables}
    for entry in entries:
        _note_parts_left_out(entry, entries)
    named = _named(entries)
    allowance = _set_gate(named, document) if named else None
    return as_yaml(named, _unread({table: why for table, why in doubts.items() if table not in read}), allowance)


def _note_parts_left_out(entry: Entry, entries: list[Entry]) -> None:
    """A table with several headers counts as claimed once one part of it is, so the others need a word."""
    if "start" not in entry.spec:
        return
    frames = {reading.frame for other in entries for reading in other.readings}
    for table in dict.fromkeys(reading.frame.section.tables[0] for reading in entry.readings):
        read = sum(frame.section.tables[0] is table for frame in frames)
        if read < (parts := len(frames_of(table, transpose=False))):
            entry.readings[0].remarks.append(
                f"Only {read} of the {parts} parts of the table on page {table.page} are read."
            )


def _named(entries: list[Entry]) -> dict[str, Entry]:
    seen: Counter[str] = Counter()
    named = {}
    for entry in sorted(entries, key=lambda entry: entry.spec["view"] not in PERFORMANCE):
        name = entry.spec["view"].replace("_", " ")
        seen[name] += 1
        named[name if seen[name] == 1 else f"{name} {seen[name]}"] = entry
    return named


def _set_gate(entries: dict[str, Entry], document: Document) -> float | None:
    """Gives each entry its `expect`. Returns `max_quarantined`, if the usual share is too small."""
    recipe = Recipe.model_validate({"format": RECIPE_FORMAT, "tables": {name: it.spec for name, it in entries.items()}})
    mapping = apply_recipe(recipe, document)
    records = mapping.records = merge_repeats(mapping.records)
    verdicts = check_records(records, [])
    rows = Counter(it.table_name for row, it in enumerate(records, start=1) if row not in verdicts.withheld_rows)
    has_performance = any(entry.spec["view"] in PERFORMANCE for entry in entries.values())
    for name, entry in entries.items():
        is_needed = rows[name] and (entry.spec["view"] in PERFORMANCE or not has_performance)
        entry.spec["expect"] = {"rows": max(1, int(_ROWS_TO_KEEP * rows[name]))} if is_needed else {"tables": 0}
    tally = Publication(document, mapping, verdicts).tally
    needed = tally["quarantined"] / max(1, tally["quarantined"] + tally["published"]) + _SPARE_QUARANTINE
    return min(1.0, ceil(100 * needed) / 100) if needed > recipe.max_quarantined else None


def _unread(doubts: dict[SourceTable, str]) -> list[dict[str, Any]]:
    tables: dict[str, list[SourceTable]] = defaultdict(list)
    for table, why in sorted(doubts.items(), key=lambda doubt: doubt[0].id):
        tables[why].append(table)
    return [
        {"why": why, "pages": page_list(alike), "begins": list(dict.fromkeys(map(_opening, alike)))}
        for why, alike in tables.items()
    ]


def _opening(table: SourceTable) -> str:
    words = patterns.flat(table.first_row).split()
    return "^" + patterns.literal(" ".join(words[:6]))

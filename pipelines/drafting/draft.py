"""From a document's pages to the text of its recipe."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from math import ceil
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from gearhouse.extract.model import PageReading

from ..book.book import Book
from ..book.source_tables import Document, SourceTable, gather, page_list
from ..mapping import replace_tables
from ..mapping.apply_recipe import apply_recipe, merge_repeats
from ..parsing import numbers, patterns
from ..recipes.entries import ReaderSpec, TableSpec
from ..recipes.recipe import RECIPE_FORMAT, Recipe
from ..sync.publish import Publication
from ..sync.stage import check_draft
from . import read_layout, separate
from .language.meaning import NEVER_A_RATING, Reader
from .language.words import Words
from .layouts.pool import layout_of, pooled
from .layouts.series import Layout
from .trials import PERFORMANCE, CannotTellError, Entry
from .writing import as_yaml

# From a page's number to the peers' readings of it, each with the `reader` that gives it in a recipe.
PeerPages = Callable[[int], Iterator[tuple[ReaderSpec, PageReading]]]

DAMAGED = "its labels are too damaged to find it by"
ROWS_TO_KEEP = 0.7  # a later release with a smaller share of the drafted rows is blocked
SPARE_QUARANTINE = 0.05
MOST_PEER_PAGES = 6  # each takes the peers some seconds
FEWEST_FIGURES = 12  # on a page, for it to be worth their time


def draft_recipe(pages: list[PageReading], own_words: Path | None = None, peer_pages: PeerPages | None = None) -> str:
    """The recipe's YAML. `own_words` is the workspace's vocabulary, which need not exist."""
    document, reader = gather(pages), Reader(Words(own_words))
    entries, unread = draft_entries(document, reader)
    named = _named(entries)
    allowance = _set_gate(named, document) if named else None
    if peer_pages:
        named = _named(entries + list(_by_peers(document, entries, reader, peer_pages)))
    read = {panel.table for entry in entries for panel in entry.panels}
    return as_yaml(named, _unread({table: why for table, why in unread.items() if table not in read}), allowance)


def draft_entries(document: Document, reader: Reader) -> tuple[list[Entry], dict[SourceTable, str]]:
    """The entries, and why each other table with figures is left. Ratings come first: they name the models."""
    panels = Book().panels(document.tables)
    figures = (cell.text for table in document.tables for cell in table.figures[:200])
    known = read_layout.Document(
        [line.text for lines in document.lines.values() for line in lines], numbers.decimal_mark(figures)
    )
    entries, left = _read_layouts(pooled([panel for panel in panels if panel.body], reader), known)
    entries = [part for entry in separate.merged(entries) for part in separate.reaching_own_panels(entry)]
    separate.share_variants(entries)
    dropped = separate.settle_rivals(entries)
    dropped |= {
        entry: separate.INSEPARABLE
        for entry in entries
        if entry not in dropped and not separate.keep_to_own_panels(entry, panels, entries)
    }
    unread = dict.fromkeys(document.tables, "it has no rows of figures below a header")
    unread |= {panel.table: "it lacks a label that the tables like it have" for panel in panels if panel.body}
    unread |= {panel.table: why for layout, why in left.items() for panel in layout.panels}
    unread |= {panel.table: why for entry, why in dropped.items() for panel in entry.panels}
    return [entry for entry in entries if entry not in dropped], {
        table: why for table, why in unread.items() if table.figures
    }


def _read_layouts(layouts: list[Layout], known: read_layout.Document) -> tuple[list[Entry], dict[Layout, str]]:
    """The entries, and why each other layout gives none."""
    entries: list[Entry] = []
    doubts: dict[Layout, str] = {}
    for read in (read_layout.performance_entries, read_layout.other_entries, read_layout.specifications_entry):
        waiting, layouts = layouts, []
        while waiting:
            layout = waiting.pop(0)
            try:
                found = read(layout, known)
                for entry in found:
                    TableSpec.model_validate(entry.spec)
            except (CannotTellError, ValidationError) as error:
                doubts[layout] = str(error) if isinstance(error, CannotTellError) else DAMAGED
                continue
            if odd := separate.misfits(found[0]) if found else []:  # alike in their headers, but not to be read alike
                parts = ([panel for panel in layout.panels if panel not in odd], odd)
                waiting[:0] = [layout_of(panels, layout.reader) for panels in parts]
            else:
                entries += found
                layouts += [] if found else [layout]
    return entries, doubts | {layout: read_layout.why_unread(layout) for layout in layouts}


def _by_peers(document: Document, entries: list[Entry], reader: Reader, peer_pages: PeerPages) -> Iterator[Entry]:
    """Where a page speaks of ratios and torques but gave no entry, the peers' grids of it get the same search."""
    read = {panel.page for entry in entries for panel in entry.panels}
    likely = [page for page in document.lines if page not in read and _may_hold_ratings(document, page, reader)]
    for page in likely[:MOST_PEER_PAGES]:
        for spec, reading in peer_pages(page):
            theirs = gather([reading])
            found = [
                it for it in draft_entries(theirs, reader)[0] if it.view in PERFORMANCE and "question" not in it.spec
            ]
            if found and not replace_tables.lumped_share(theirs.tables):
                _set_gate(_named(found), theirs)
                for entry in found:
                    entry.spec["reader"] = spec.model_dump(exclude_defaults=True)
                    entry.remarks.append(f"Our reader makes nothing of this page; {spec.name} does.")
                yield from found
                break


def _may_hold_ratings(document: Document, page: int, reader: Reader) -> bool:
    tables = [table for table in document.tables if table.page == page]
    texts = [it.text for it in (*document.lines[page], *(cell for table in tables for cell in table.cells))]
    if (
        any(it.reader != "text" for it in tables)
        or sum(word[0].isdigit() for text in texts for word in text.split()) < FEWEST_FIGURES
    ):
        return False
    meanings = [reader.meaning(text) for text in texts if len(text.split()) <= 12]
    loads = [it for it in meanings if {"torque", "power"} & set(it.quantities) and it.units]
    return (
        bool(loads)
        and any("ratio" in it.quantities for it in meanings)
        and not any(it.tags & NEVER_A_RATING for it in loads[:1])
    )


def _named(entries: list[Entry]) -> dict[str, Entry]:
    seen: Counter[str] = Counter()
    named = {}
    for entry in sorted(entries, key=lambda entry: entry.view not in PERFORMANCE):
        name = entry.view.replace("_", " ")
        seen[name] += 1
        named[name if seen[name] == 1 else f"{name} {seen[name]}"] = entry
    return named


def _set_gate(entries: dict[str, Entry], document: Document) -> float | None:
    """Gives each entry its `expect`. Returns `max_quarantined`, if the usual share is too small."""
    recipe = Recipe.model_validate({"format": RECIPE_FORMAT, "tables": {name: it.spec for name, it in entries.items()}})
    mapping = apply_recipe(recipe, document)
    records = mapping.records = merge_repeats(mapping.records)
    verdicts = check_draft(records)
    rows = Counter(
        (it.table_name, it.subject.name) for row, it in enumerate(records, start=1) if row not in verdicts.withheld_rows
    )
    has_performance = any(entry.view in PERFORMANCE for entry in entries.values())
    for name, entry in entries.items():
        count = rows[name, entry.view] if entry.view in PERFORMANCE or not has_performance else 0
        entry.spec["expect"] = {"rows": max(1, int(ROWS_TO_KEEP * count))} if count else {"tables": 0}
    tally = Publication(document.tables, mapping, verdicts).tally
    needed = tally["quarantined"] / max(1, tally["quarantined"] + tally["published"]) + SPARE_QUARANTINE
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
    return "^" + patterns.literal(" ".join(patterns.flat(table.first_row).split()[:6]))

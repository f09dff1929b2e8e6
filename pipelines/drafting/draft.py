"""From a document's pages to the draft of its recipe."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path

from gearhouse.extract.model import PageReading

from ..book.book import Book
from ..book.source_tables import Document, SourceTable, gather, page_list
from ..mapping import replace_tables
from ..parsing import patterns
from ..recipes.entries import ReaderSpec
from ..recipes.recipe import Unread
from . import separate
from .language.meaning import NEVER_A_RATING, Reader
from .language.words import Words
from .layouts.pool import pooled
from .read_layout import read_layouts
from .trials import PERFORMANCE, Entry
from .writing import Draft, DraftedEntry, as_yaml

# From a page's number to the peers' readings of it, each with the `reader` that gives it in a recipe.
PeerPages = Callable[[int], Iterator[tuple[ReaderSpec, PageReading]]]

MOST_PEER_PAGES = 6  # each takes the peers some seconds
FEWEST_FIGURES = 12  # on a page, for it to be worth their time


def draft_recipe(pages: list[PageReading]) -> str:
    """A draft's YAML, with no gate. No check is run, so it is quick."""
    return as_yaml(make_draft(pages))


def make_draft(pages: list[PageReading], own_words: Path | None = None, peer_pages: PeerPages | None = None) -> Draft:
    """`own_words` is the workspace's vocabulary, which need not exist."""
    document, reader = gather(pages), Reader(Words(own_words))
    entries, unread = _draft_entries(document, reader)
    drafted = [_finished(entry, document) for entry in entries]
    if peer_pages:
        read = {panel.page for entry in entries for panel in entry.panels}
        likely = [page for page in document.lines if page not in read and _may_hold_ratings(document, page, reader)]
        for page in likely[:MOST_PEER_PAGES]:
            drafted += _by_peers(peer_pages(page), reader)
    return Draft(_named(drafted), _notes(unread))


def _draft_entries(document: Document, reader: Reader) -> tuple[list[Entry], dict[SourceTable, str]]:
    """The entries, and why each other table with figures is left."""
    panels = Book().panels(document.tables)
    with_rows = [panel for panel in panels if panel.body]
    entries, left = read_layouts(pooled(with_rows, reader), document)
    entries, dropped = separate.kept_apart(entries, panels)
    unread = dict.fromkeys(document.tables, "it has no rows of figures below a header")
    unread |= {panel.table: "it lacks a label that the tables like it have" for panel in with_rows}
    unread |= {panel.table: why for layout, why in left.items() for panel in layout.panels}
    unread |= {panel.table: why for entry, why in dropped.items() for panel in entry.panels}
    read = {panel.table for entry in entries for panel in entry.panels}
    return entries, {table: why for table, why in unread.items() if table.figures and table not in read}


def _finished(entry: Entry, document: Document, peer: ReaderSpec | None = None) -> DraftedEntry:
    spec, pages = entry.spec(), page_list(panel.table for panel in entry.panels)
    sentences = [f"{pages.capitalize()}.", *dict.fromkeys(entry.remarks)]
    if peer:
        spec.reader = peer
        sentences.append(f"Our reader makes nothing of this page; {peer.name} does.")
    return DraftedEntry(spec, " ".join(sentences), document)


def _by_peers(readings: Iterator[tuple[ReaderSpec, PageReading]], reader: Reader) -> list[DraftedEntry]:
    """The ratings and gearmotors of a page that gave no entry, from the first peer whose grids of it give any."""
    for peer, reading in readings:
        theirs = gather([reading])
        found = [it for it in _draft_entries(theirs, reader)[0] if it.view in PERFORMANCE and not it.question]
        if found and not replace_tables.lumped_share(theirs.tables):
            return [_finished(entry, theirs, peer) for entry in found]
    return []


def _may_hold_ratings(document: Document, page: int, reader: Reader) -> bool:
    """Whether a page with a text layer has figures enough, and speaks of a ratio and of a torque or a power."""
    tables = [table for table in document.tables if table.page == page]
    texts = [it.text for it in (*document.lines[page], *(cell for table in tables for cell in table.cells))]
    figures = sum(word[0].isdigit() for text in texts for word in text.split())
    if figures < FEWEST_FIGURES or any(it.reader != "text" for it in tables):
        return False
    meanings = [reader.meaning(text) for text in texts if len(text.split()) <= 12]
    load = next((it for it in meanings if {"torque", "power"} & set(it.quantities) and it.units), None)
    return load is not None and not load.tags & NEVER_A_RATING and any("ratio" in it.quantities for it in meanings)


def _named(entries: list[DraftedEntry]) -> dict[str, DraftedEntry]:
    seen: Counter[str] = Counter()
    named = {}
    for entry in sorted(entries, key=lambda entry: entry.spec.view not in PERFORMANCE):
        name = entry.spec.view.replace("_", " ")
        seen[name] += 1
        named[name if seen[name] == 1 else f"{name} {seen[name]}"] = entry
    return named


def _notes(unread: dict[SourceTable, str]) -> list[tuple[Unread, str]]:
    """One for each reason, with its pages."""
    tables: dict[str, list[SourceTable]] = defaultdict(list)
    for table in sorted(unread, key=lambda table: table.id):
        tables[unread[table]].append(table)
    return [
        (Unread(why=why, begins=list(dict.fromkeys(map(_opening, alike)))), f"{page_list(alike).capitalize()}.")
        for why, alike in tables.items()
    ]


def _opening(table: SourceTable) -> str:
    return "^" + patterns.literal(" ".join(patterns.flat(table.first_row).split()[:6]))

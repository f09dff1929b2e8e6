"""Decides which tables come from a peer: those for which the recipe names one, and those that our reader misses."""

import logging
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress

from gearhouse.extract.errors import PageFailedError
from gearhouse.extract.model import PageReading
from gearhouse.extract.peers.settings import CAMELOT, PDFPLUMBER, PDFPLUMBER_UNRULED, Peer
from gearhouse.extract.runner.page_reader import SecondReader

from ..book.book import Book
from ..book.source_tables import Document, SourceTable, gather, page_list
from ..mapping import match_panels, replace_tables
from ..mapping.apply_recipe import WORTH_A_NOTE, Searches, claimed_tables, search_all
from ..parsing import patterns
from ..recipes.entries import ReaderSpec, TableSpec
from ..recipes.recipe import Recipe

log = logging.getLogger(__name__)

FALLBACKS = (CAMELOT, PDFPLUMBER, PDFPLUMBER_UNRULED)  # the most accurate first
MOST_PAGES_AN_ENTRY = 8  # a page costs the peers up to three seconds; for more, the recipe should name a reader
MOST_PAGES = 24  # for all entries together
LEAST_PATTERN_SHARE = 0.6  # of an entry's patterns that a page must hold; a misread header breaks some
CHECKED_BY_PHYSICS = ("ratings", "gearmotors")


def peer_pages(file: SecondReader, number: int) -> Iterator[tuple[ReaderSpec, PageReading]]:
    """Each peer's reading of a page, with the `reader` that gives it in a recipe. Each runs only when asked."""
    for peer in FALLBACKS:
        with suppress(PageFailedError):
            for page in file.grids(peer, [number]):
                if page.grids:
                    spec = {"name": peer.name, "settings": peer.settings, "pages": [number]}
                    yield ReaderSpec.model_validate(spec), page


def find_tables(recipe: Recipe, document: Document, file: SecondReader) -> Searches:
    """What each entry claims, once the peers' tables have taken their places in the document."""
    finder = _Finder(recipe, document, file)
    finder.use_named_readers()
    searches = finder.fall_back()
    replace_tables.renumber(document.tables)
    if rests := list(filter(replace_tables.is_remainder, document.tables)):
        document.notes.append(f"{page_list(rests)}: a peer's table leaves out some figures, which are not read")
    return searches


class _Finder:
    def __init__(self, recipe: Recipe, document: Document, file: SecondReader) -> None:
        self.recipe, self.document, self.file = recipe, document, file
        self.ours = list(document.tables)
        self.book = Book()
        self.offers: dict[Peer, dict[int, list[SourceTable]]] = defaultdict(dict)  # by page
        self.barred: dict[str, set[SourceTable]] = {}  # by entry: our tables on the pages that it has a peer read
        self.tried: set[int] = set()

    def use_named_readers(self) -> None:
        """The person who named a reader has seen the page, so its table replaces ours for every entry."""
        adopted: list[SourceTable] = []
        for name, spec in self.recipe.tables.items():
            reader = spec.reader or self.recipe.reader
            if not (reader and (peer := reader.peer)):
                continue
            pages = self.file.text_pages(peer, reader.pages or None)
            offered = self._offered(peer, list(pages))
            self.barred[name] = {table for table in self.ours if table.page in offered and table.reader == "text"}
            new = self._claimed(spec, [table for tables in offered.values() for table in tables])
            new = [table for table in new if not any(replace_tables.overlap(table, other) for other in adopted)]
            self.document.tables = replace_tables.with_tables(self.document.tables, new)
            adopted += new
        for name, barred in self.barred.items():
            left = [table for table in self.document.tables if table in barred]
            if missed := self._claimed(self.recipe.tables[name], left):
                self._note(f"`{name}` is not read on {page_list(missed)}: its `reader` misses a table that ours finds")

    def fall_back(self) -> Searches:
        searches = self._search(self.document.tables)
        for name, spec in self.recipe.tables.items() if self.file.is_pdf else ():
            reader = spec.reader or self.recipe.reader
            if spec.is_waiting or (reader and not (reader.peer and reader.pages)):
                continue
            pages = [page for page in self._likely_pages(name, searches) if not reader or page not in reader.pages]
            for number in pages[:MOST_PAGES_AN_ENTRY]:
                if len(self.tried | {number}) <= MOST_PAGES:
                    self.tried.add(number)
                    searches = self._try_page(name, number, searches)
            if len(pages) > MOST_PAGES_AN_ENTRY or not self.tried.issuperset(pages):
                log.info("`%s`: the peers were not asked about all of its %d likely pages", name, len(pages))
                if any(table.reader != "text" for table in searches[name].tables):
                    self._note(f"`{name}` may have tables on pages that no peer was asked about; give it a `reader`")
        return searches

    def _likely_pages(self, name: str, searches: Searches) -> list[int]:
        spec, search, claimed = self.recipe.tables[name], searches[name], claimed_tables(searches)
        left_out = [begins for unread in self.recipe.unread for begins in unread.begins]
        misses = [
            miss
            for miss in sorted(search.misses, key=lambda miss: -miss.closeness)
            if miss.closeness >= WORTH_A_NOTE and miss.table.reader == "text" and miss.table not in claimed
            if not any(patterns.matches(begins, miss.table.first_row) for begins in left_out)
        ]
        if search.count(spec) < spec.expect.tables:
            return list(dict.fromkeys([*(miss.table.page for miss in misses), *self._pages_saying(spec, claimed)]))
        if spec.view not in CHECKED_BY_PHYSICS:
            return []
        return list(dict.fromkeys(miss.table.page for miss in misses if miss.lacks_only_columns))

    def _pages_saying(self, spec: TableSpec, claimed: set[SourceTable]) -> list[int]:
        """The pages whose unclaimed text holds the entry's patterns, those with most of them first."""
        wanted = _telling_patterns(spec)
        texts = {page: [line.text for line in lines] for page, lines in self.document.lines.items()}
        for table in self.document.tables:
            if table not in claimed and table.reader == "text":
                texts[table.page] += [cell.text for cell in table.cells]
        shares = {}
        for page, found in texts.items() if wanted else ():
            # Word by word too, for a pattern that is anchored to a heading which we ran into the next.
            pieces = {*found, *(word for text in found for word in text.split())}
            shares[page] = sum(any(patterns.matches(one, text) for text in pieces) for one in wanted) / len(wanted)
        return sorted((page for page in shares if shares[page] >= LEAST_PATTERN_SHARE), key=lambda page: -shares[page])

    def _try_page(self, name: str, number: int, searches: Searches) -> Searches:
        claimed = claimed_tables(searches)
        for peer, new in self._candidates(name, number, claimed):
            tables = replace_tables.with_tables(self.document.tables, new)
            after = self._search(tables)
            # A new table may come between another and its sequel.
            if claimed_tables(after).issuperset([*claimed, *new]):
                self.document.tables = tables
                self._note(f"page {number}: `{name}` is read by {peer}, since our reader finds no such table there")
                return after
        log.info("%s, page %d: no peer finds a table for `%s`", self.file.path.name, number, name)
        return searches

    def _candidates(
        self, name: str, number: int, claimed: set[SourceTable]
    ) -> Iterator[tuple[Peer, list[SourceTable]]]:
        """A peer that runs figures together has its turn after the others."""
        lumping = []
        for peer in FALLBACKS:
            if number not in self.offers[peer]:
                try:
                    self._offered(peer, list(self.file.grids(peer, [number])))
                except PageFailedError as error:
                    self._note(f"{peer} was asked for `{name}`, and failed: {error}")
            offered = self.offers[peer].setdefault(number, [])
            free = [table for table in offered if not any(replace_tables.overlap(table, other) for other in claimed)]
            if new := self._claimed(self.recipe.tables[name], free):
                if replace_tables.lumped_share(new):
                    lumping.append((peer, new))
                else:
                    yield peer, new
        yield from sorted(lumping, key=lambda candidate: replace_tables.lumped_share(candidate[1]))

    def _offered(self, peer: Peer, pages: Sequence[PageReading]) -> dict[int, list[SourceTable]]:
        """Each table is made once, so that entries which name the same peer share it."""
        for page in pages:
            if page.number not in self.offers[peer]:
                theirs, ours = gather([page]), [table for table in self.ours if table.page == page.number]
                lines = theirs.lines[page.number]
                for table in theirs.tables:
                    lines = replace_tables.settle_among(table, lines, ours)
                self.offers[peer][page.number] = theirs.tables
                self.document.notes += theirs.notes
        return {page.number: self.offers[peer][page.number] for page in pages}

    def _claimed(self, spec: TableSpec, tables: list[SourceTable]) -> list[SourceTable]:
        return list(dict.fromkeys(panel.table for panel in match_panels.search(self.book, tables, spec).claims))

    def _search(self, tables: list[SourceTable]) -> Searches:
        return search_all(self.recipe, self.book, [table for table in tables if table.rows], self.barred)

    def _note(self, note: str) -> None:
        log.info("%s: %s", self.file.path.name, note)
        self.document.notes.append(note)


def _telling_patterns(spec: TableSpec) -> set[str]:
    """The patterns that the text of a page must hold, if it has one of the entry's tables."""
    wanted = {spec.find.caption, spec.find.page, spec.start, *spec.find.header, *spec.find.contains}
    for field in (field for field in spec.fields.values() if field.is_needed):
        wanted |= {patterns.literal(max(re.split(r"[*#]", label), key=len)) for label in field.label}
        wanted |= {*field.column, field.cells, field.header}
    return set(filter(None, wanted))

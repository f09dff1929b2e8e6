"""Keeps a release's tables in memory, to try an entry on them all without a sync."""

from itertools import count
from typing import Any, NamedTuple

from pydantic import ValidationError

from gearhouse.extract.errors import UnreadableFileError
from gearhouse.warehouse.errors import InputError
from gearhouse.warehouse.journal import sha256_of

from ..book.book import Book
from ..book.overrules import Overrules
from ..book.source_tables import Source, SourceTable
from ..mapping.apply_recipe import claimed_tables, search_all
from ..recipes.corrections import load_corrections
from ..recipes.entries import TableSpec
from ..recipes.own_suites import load_suites
from ..recipes.recipe import load_recipe
from ..sync.carry_out import collecting_rarely, open_reader
from ..sync.parts import Part, open_parts
from ..sync.publish import Publication
from ..sync.read_options import ReadOptions
from ..sync.run_release import Job, map_and_check
from ..workspace.folders import Catalog, Workspace
from .edit_files import RecipeFiles
from .pointing import Mark, Spec, new_entry, taught


class Trial(NamedTuple):
    publication: Publication
    tables: list[SourceTable]  # those that the entry claims
    why_not: str  # if the table that was pointed at is not among them


class OpenRelease:
    def __init__(
        self, workspace: Workspace, catalog: Catalog, release: str, files: dict[str, str], password: str | None
    ) -> None:
        """`files` gives each file's checksum as the warehouse knows it."""
        self.catalog, self.release = catalog, release
        self.recipe_files = RecipeFiles(catalog, release)
        self.stamp = self.recipe_files.stamp
        self._recipe = load_recipe(catalog.recipe, catalog.override(release))
        self._entries = self.recipe_files.entries()
        self._book = Book()
        with open_reader(workspace, ReadOptions(password=password)) as reader:
            readers = [reader.second_reader(catalog.folder / name, password, files[name]) for name in files]
            for file in (file for file in readers if not file.path.is_file() or sha256_of(file.path) != file.sha256):
                raise UnreadableFileError(f"{file.path.name} is gone, or has changed since it was read")
            pages = [list(reader.read(file.path, password=password, sha256=file.sha256)) for file in readers]
            self.parts = open_parts(self._recipe, readers, pages, cross_check=False)

    def part(self, file: str) -> Part:
        for part in (part for part in self.parts if part.name == file):
            return part
        raise InputError(f"{self.catalog.id}/{self.release} has no file '{file}'")

    def entries_of(self, part: Part, table: SourceTable) -> dict[str, str]:
        """The entries that claim a table, each with its view."""
        names = (name for name, search in part.searches.items() if table in search.tables)
        return {name: self._recipe.tables[name].view for name in names}

    def data_cells(self, part: Part, page: int) -> set[Source]:
        """The figures below the headers, of which there is nothing to say."""
        panels = (panel for panel in self._book.panels(part.document.tables) if panel.page == page)
        items = (panel[slot] for panel in panels for slot in panel.slots if not panel.is_in_header(slot))
        return {item.source for item in items if not item.is_word}

    def lesson(self, part: Part, table: SourceTable, entry: str, view: str, marks: list[Mark]) -> tuple[str, Spec]:
        """An entry's name, and its keys once it has been told the marks. With no `entry`, a new one for `view`."""
        order = (
            self._recipe.tables[entry].orders[0]._replace(as_printed=False) if entry in self._entries else Overrules()
        )
        panels = [panel for panel in self._book.panels(part.document.tables, order) if panel.table is table]
        if entry in self._entries:
            return entry, taught(self._entries[entry], marks, panels)
        names = (view if number == 1 else f"{view} {number}" for number in count(1))
        return next(name for name in names if name not in self._entries), taught(new_entry(view), marks, panels)

    @collecting_rarely()
    def try_entry(self, name: str, entry: Spec, table: SourceTable) -> Trial:
        """Through the same mapping and checks as a sync, with the catalogue's corrections and suites."""
        recipe = self._recipe.model_copy(update={"tables": {name: _validated(entry)}, "constants": [], "unread": []})
        parts = [
            Part(part.file, part.document, search_all(recipe, self._book, part.document.tables), part.is_alone)
            for part in self.parts
        ]
        job = Job(
            self.release, recipe, load_corrections(self.catalog.corrections), load_suites(self.catalog.suite_files())
        )
        outcome = map_and_check(job, parts)
        tables = sorted(claimed_tables(outcome.mapping.searches), key=lambda table: table.id)
        why_not = "" if table in tables else outcome.mapping.fate_of(table)
        return Trial(Publication(tables, outcome.mapping, outcome.verdicts), tables, why_not)


def texts_on(part: Part, page: int) -> list[Source]:
    """All that can be pointed at. A text's place in this list names it."""
    cells = [cell for table in part.document.tables if table.page == page for cell in table.cells]
    return [source for source in (*cells, *part.document.lines.get(page, ())) if source.bbox]


def _validated(entry: dict[str, Any]) -> TableSpec:
    try:
        return TableSpec.model_validate(entry)
    except ValidationError as error:
        raise InputError(error.errors()[0]["msg"].removeprefix("Value error, ")) from None

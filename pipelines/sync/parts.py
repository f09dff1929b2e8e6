"""A release may be several files. Each is mapped alone, so that no table runs on into another file, and then joined."""

from dataclasses import dataclass, field

from gearhouse.extract.model import PageReading
from gearhouse.extract.runner.page_reader import SecondReader

from ..book.book import Book
from ..book.source_tables import Document, gather
from ..mapping import replace_tables
from ..mapping.apply_recipe import Mapping, Searches, apply_recipe, claimed_tables
from ..mapping.match_panels import Search, search
from ..mapping.read_constants import is_quoted_in
from ..recipes.recipe import Recipe
from .ask_peers import find_tables
from .count_votes import Votes, collect_votes


@dataclass
class Part:
    file: SecondReader
    document: Document
    searches: Searches
    is_alone: bool = True
    votes: Votes = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.file.path.name

    def placed(self, words: str) -> str:
        """A page number says little in a release of several files."""
        return words if self.is_alone else f"{self.name}, {words}"

    def search_again(self, recipe: Recipe) -> None:
        """After cells have been read anew, since panels hold copies of their texts."""
        book = Book()
        for name, before in self.searches.items():
            own, again = before.tables, search(book, self.document.tables, recipe.tables[name])
            before.claims = [panel for panel in again.claims if panel.table in own]


def open_parts(
    recipe: Recipe, files: list[SecondReader], pages: list[list[PageReading]], cross_check: bool
) -> list[Part]:
    parts = []
    for file, own in zip(files, pages, strict=True):
        document = gather(own.pop(0) for _ in range(len(own)))
        parts.append(Part(file, document, find_tables(recipe, document, file), len(files) == 1))
    replace_tables.renumber(table for part in parts for table in part.document.tables)
    for part in parts:
        for table in part.document.tables:
            table.file = part.name
        if cross_check:
            claimed = sorted(claimed_tables(part.searches), key=lambda table: table.id)
            part.votes = collect_votes(claimed, part.file, part.document.notes)
    return parts


def map_parts(recipe: Recipe, parts: list[Part]) -> Mapping:
    whole = Mapping(searches={name: Search() for name in recipe.tables})
    # A fact in prose belongs to the first file that states it.
    homes = [
        next((part for part in parts if part.is_alone or is_quoted_in(constant, part.document)), parts[0])
        for constant in recipe.constants
    ]
    for part in parts:
        constants = [constant for constant, home in zip(recipe.constants, homes, strict=True) if home is part]
        _join(
            whole, apply_recipe(recipe.model_copy(update={"constants": constants}), part.document, part.searches), part
        )
    return whole


def _join(whole: Mapping, own: Mapping, part: Part) -> None:
    sections = max((record.section for record in whole.records), default=0)
    for record in own.records:
        record.section += sections
        record.file = part.name
        for value in () if part.is_alone else record.values.values():
            for source in (value.source, *value.also):
                source.file = part.name
    whole.records += own.records
    whole.ignored |= own.ignored
    whole.claimed_by.update(own.claimed_by)
    whole.near_misses |= own.near_misses
    whole.notes += map(part.placed, own.notes)
    for name, found in own.searches.items():
        whole.searches[name].claims += found.claims
        whole.searches[name].misses += found.misses
        whole.searches[name].objections |= found.objections
    for name, asked in own.questions.items():
        earlier = f"{whole.questions[name].pages}; " if name in whole.questions else ""
        whole.questions[name] = asked._replace(pages=earlier + part.placed(asked.pages))

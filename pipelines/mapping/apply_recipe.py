"""Applies a recipe to a document: records, and an account of the tables it did and did not claim."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from itertools import count
from typing import NamedTuple

from gearhouse.extract.peers.settings import SETTINGS
from gearhouse.warehouse.fields import SUBJECTS

from ..book.book import Book
from ..book.items import Item
from ..book.panel import Panel
from ..book.source_tables import Document, Source, SourceTable, page_list
from ..parsing import patterns
from ..recipes.recipe import Recipe
from .facts import Problem, Record, Value
from .keep_the_rest import keep_the_rest
from .match_panels import Search, search
from .passed_over import passed_over
from .read_constants import read_constant
from .read_panel import PanelReader
from .replace_tables import is_remainder
from .row_checks import without_totals

WORTH_A_NOTE = 0.6  # share of a table's conditions that a near miss must meet

Searches = dict[str, Search]  # by the name of the recipe's entry


class Asked(NamedTuple):
    """A row of the view `questions`."""

    table_name: str
    field: str
    question: str
    choices: str | None
    pages: str


@dataclass
class Mapping:
    records: list[Record] = field(default_factory=list)
    ignored: dict[Source, str] = field(default_factory=dict)
    claimed_by: dict[int, list[str]] = field(default_factory=lambda: defaultdict(list))  # by table id
    near_misses: dict[int, str] = field(default_factory=dict)  # by table id
    notes: list[str] = field(default_factory=list)
    searches: Searches = field(default_factory=dict)
    questions: dict[str, Asked] = field(default_factory=dict)  # by the name of the entry

    def fate_of(self, table: SourceTable) -> str:
        """Why a table was claimed or not, in words."""
        if names := self.claimed_by.get(table.id):
            peer = f", as {table.reader} reads it" if table.reader in SETTINGS else ""
            return f"claimed by `{'`, `'.join(names)}`, whose columns and conditions it has{peer}"
        misses = [(miss, name) for name, found in self.searches.items() for miss in found.misses if miss.table is table]
        if table.id in self.near_misses or not misses:
            return f"unclaimed: {self.near_misses.get(table.id, 'it meets no condition of any entry of the recipe')}"
        miss, name = max(misses, key=lambda pair: pair[0].closeness)
        return f"unclaimed: `{name}` comes closest, but {miss.reason}"


def search_all(
    recipe: Recipe, book: Book, tables: list[SourceTable], barred: dict[str, set[SourceTable]] | None = None
) -> Searches:
    """`barred` holds, by entry, the tables that it may not claim."""
    return {
        name: search(book, [table for table in tables if table not in (barred or {}).get(name, ())], spec)
        for name, spec in recipe.tables.items()
    }


def claimed_tables(searches: Searches) -> set[SourceTable]:
    return {table for found in searches.values() for table in found.tables}


def apply_recipe(recipe: Recipe, document: Document, searches: Searches | None = None) -> Mapping:
    """Give `searches` if the entries' tables have been looked for already."""
    mapping = Mapping(searches=search_all(recipe, Book(), document.tables) if searches is None else searches)
    mapping.near_misses = {
        table.id: "what a peer's table leaves of ours" for table in filter(is_remainder, document.tables)
    }
    used: set[Item] = set()
    readers: dict[Panel, list[PanelReader]] = defaultdict(list)
    numbers = count(1)
    for name, spec in recipe.tables.items():
        claims, number = [] if spec.is_waiting else mapping.searches[name].claims, 0
        for panel in claims:
            number = number if number and panel.borrowed and spec.expects_sequels else next(numbers)
            reader = PanelReader(name, spec, panel, used, number, claims)
            readers[panel].append(reader)
            mapping.records += reader.records()
            if name not in mapping.claimed_by[panel.table.id]:
                mapping.claimed_by[panel.table.id].append(name)
        for table, closeness, reason, _ in mapping.searches[name].misses:
            if closeness >= WORTH_A_NOTE:
                mapping.near_misses.setdefault(table.id, f"looks like `{name}`, but {reason}")
    mapping.records += keep_the_rest(readers)
    mapping.ignored = passed_over(readers)
    mapping.records = without_totals(mapping.records, document, mapping.ignored)
    for constant in recipe.constants:
        mapping.records += read_constant(constant, document)
    _add_defaults(recipe, mapping.records)
    _note_unread(recipe, document, mapping)
    _note_questions(recipe, mapping)
    return mapping


def _note_unread(recipe: Recipe, document: Document, mapping: Mapping) -> None:
    claimed = claimed_tables(mapping.searches)
    left = [table for table in document.tables if table not in claimed]
    for unread in recipe.unread:
        found = [table for table in left if any(patterns.matches(begins, table.first_row) for begins in unread.begins)]
        left = [table for table in left if table not in found]
        mapping.near_misses |= {table.id: unread.why for table in found}
        if found:
            tables = "a table" if len(found) == 1 else f"{len(found)} tables"
            mapping.notes.append(f"{tables} on {page_list(found)} not read: {unread.why}")


def _note_questions(recipe: Recipe, mapping: Mapping) -> None:
    for name, spec in recipe.tables.items():
        tables = mapping.searches[name].tables
        if (question := spec.question) and spec.is_waiting and tables:
            mapping.questions[name] = Asked(
                name, question.field, question.asks, " | ".join(question.choices) or None, page_list(tables)
            )
            mapping.near_misses |= {table.id: f"`{name}` waits for an answer: {question.asks}" for table in tables}


def _add_defaults(recipe: Recipe, records: list[Record]) -> None:
    defaults = {"ratings": ("power_kw", "power_at", recipe.power_at), "dimensions": ("value", "unit", "mm")}
    for record in records:
        given, name, text = defaults.get(record.subject.name, ("", "", ""))
        if given in record.values and name not in record.values:
            record.values[name] = Value(Source("", record.page, record.values[given].source.bbox, "recipe"), text, text)


def merge_repeats(records: list[Record]) -> list[Record]:
    """A row printed twice, or half in one table and half in another, becomes one. Rivals stay apart, for the checks."""
    merged: list[Record] = []
    first: dict[tuple[object, ...], Record] = {}
    key_names = {name: [key.name for key in subject.keys] for name, subject in SUBJECTS.items()}
    for record in records:
        fields = record.subject.fields
        if any(value.problem and fields[name].role != "side" for name, value in record.values.items()):
            merged.append(record)
            continue
        key = (record.subject.name, *map(record.plain, key_names[record.subject.name]))
        twin = first.setdefault(key, record)
        differing = [] if twin is record else [name for name in record.values if _differ(twin, record, name)]
        if twin is record or any(fields[name].role == "main" or fields[name].kind == "ratio" for name in differing):
            merged.append(record)
            continue
        for name, value in record.values.items():
            kept = twin.values.setdefault(name, value)
            if kept.source is not value.source:
                kept = twin.values[name] = replace(kept, also=(*kept.also, value.source, *value.also))
            if name in differing:
                twice = f"{name} is printed twice for this row, as '{kept.text}' and '{value.text}'"
                twin.values[name] = replace(kept, problem=Problem("conflict", twice))
    return merged


def _differ(one: Record, other: Record, name: str) -> bool:
    if name not in one.values:
        return False
    first, second = one.values[name], other.values[name]
    if first.value is None and second.value is None:
        return first.text != second.text
    return (first.value, first.tolerance) != (second.value, second.tolerance)

"""Why a page gives the rows that it gives: each table as it was put in order, and each figure's labels and fate."""

import shutil
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from gearhouse.warehouse.errors import InputError
from gearhouse.warehouse.journal import Journal

from ..book.book import Book
from ..book.panel import Panel
from ..book.source_tables import Source, SourceTable
from ..mapping.conditions import Miss, why_not
from ..parsing.patterns import flat
from ..recipes.corrections import load_corrections
from ..recipes.own_suites import load_suites
from ..recipes.recipe import Recipe, load_recipe
from ..sync.carry_out import collecting_rarely, open_reader, read_pages
from ..sync.choose_recipe import provide_recipe, recognise
from ..sync.parts import open_parts
from ..sync.read_options import ReadOptions
from ..sync.run_release import Job, Outcome, read_and_check
from ..workspace.folders import OWN_WORDS, Catalog, Workspace
from ..workspace.manifest import read_manifest

_CLOSEST = 3  # entries that say why they did not take a table


class Figure(NamedTuple):
    row: int  # in its panel, from 1
    column: int
    text: str
    labels: list[str]  # its headers, its stubs and its heading row, each nearest first
    fate: str


class ExplainedPanel(NamedTuple):
    panel: Panel
    verdicts: list[str]  # which entries took it, or why the closest did not
    figures: list[Figure]


class Explanation(NamedTuple):
    recipe: str  # where it came from
    panels: list[ExplainedPanel]


def explain_page(
    workspace: Workspace, path: Path, page: int, catalog_id: str | None, options: ReadOptions
) -> Explanation:
    """The whole file is read, since a table may go on from the pages before. Only the page cache is written to."""
    own = workspace if workspace.raw.is_dir() else None
    with open_reader(own, options) as reader, collecting_rarely(), tempfile.TemporaryDirectory() as scratch:
        pages = read_pages(reader, path, None, options, path.name)
        if page not in (it.number for it in pages):
            raise InputError(f"{path}: there is no page {page}; it has {len(pages)}")
        file = reader.second_reader(path, options.password)
        catalog, release = _holder(workspace, catalog_id, file.sha256)
        if catalog:
            origin = str(catalog.recipe)
        else:
            catalog, bundled = Catalog(Path(scratch) / "catalogue"), recognise([pages])
            catalog.folder.mkdir()
            if (workspace.raw / OWN_WORDS).is_file():
                shutil.copyfile(workspace.raw / OWN_WORDS, Path(scratch) / OWN_WORDS)
            provide_recipe(catalog, [file], [pages], bundled, Journal(catalog.folder, catalog.folder / "journal"))
            origin = f"the bundled recipe {bundled.id}" if bundled else "a draft, which is not saved"
        recipe = load_recipe(catalog.recipe, catalog.override(release))
        job = Job(release, recipe, load_corrections(catalog.corrections), load_suites(catalog.suite_files()))
        (part,) = open_parts(recipe, [file], [pages], cross_check=False)
        outcome = read_and_check(job, [part])
    return Explanation(origin, list(_explained(part.document.tables, page, recipe, outcome)))


def _holder(workspace: Workspace, catalog_id: str | None, sha256: str) -> tuple[Catalog | None, str]:
    """The catalogue whose recipe reads the file, and the release that the file is in, if it is in one."""
    catalogs = [it for it in workspace.catalogs() if it.recipe.exists()] if workspace.raw.is_dir() else []
    named = [catalog for catalog in catalogs if catalog_id in (None, catalog.id)]
    if catalog_id and not named:
        known = ", ".join(catalog.id for catalog in catalogs) or "none"
        raise InputError(f"there is no catalogue '{catalog_id}' with a recipe. The workspace has: {known}")
    holders = ((it, release.name) for it in named for release in read_manifest(it) if sha256 in release.digests)
    return next(holders, (named[0] if catalog_id else None, ""))


def _explained(tables: list[SourceTable], page: int, recipe: Recipe, outcome: Outcome) -> Iterator[ExplainedPanel]:
    takers: dict[Panel, list[str]] = defaultdict(list)
    for name, search in outcome.mapping.searches.items():
        for panel in search.claims:
            takers[panel].append(name)
    fates, in_order = _fates(outcome), Book().panels(tables)
    for table in (table for table in tables if table.page == page):
        taken = [panel for panel in takers if panel.table is table]
        seen = {panel[slot].source for panel in taken for slot in panel.slots}
        left = [it for it in in_order if it.table is table and seen.isdisjoint(it[slot].source for slot in it.slots)]
        for panel in taken + left:
            verdicts = [_taken_by(name, recipe, outcome, table) for name in takers.get(panel, ())] or _refusals(
                panel, recipe, outcome
            )
            is_read = any(not recipe.tables[name].is_waiting for name in takers.get(panel, ()))
            yield ExplainedPanel(panel, verdicts, list(_figures(panel, fates if is_read else None, outcome)))


def _taken_by(name: str, recipe: Recipe, outcome: Outcome, table: SourceTable) -> str:
    spec = recipe.tables[name]
    if spec.question and spec.is_waiting:
        return f"`{name}` would take it, but waits for an answer: {spec.question.asks}"
    objection = outcome.mapping.searches[name].objections.get(table)
    return f"`{name}` takes it, for the view {spec.view}" + (f"; put in order, {objection}" if objection else "")


def _refusals(panel: Panel, recipe: Recipe, outcome: Outcome) -> list[str]:
    misses = {}
    for name, found in outcome.mapping.searches.items():
        spec, nearly = recipe.tables[name], [miss for miss in found.misses if miss.table is panel.table]
        if objection := found.objections.get(panel.table):
            misses[name] = Miss(panel.table, 1.0, objection)
        elif nearly and spec.orders[0].as_printed:  # it never saw the panel that is shown
            misses[name] = nearly[0]
        elif miss := why_not(panel, spec) or next(iter(nearly), None):
            misses[name] = miss
    closest = sorted(misses, key=lambda name: -misses[name].closeness)[:_CLOSEST]
    note = outcome.mapping.near_misses.get(panel.table.id, "")
    opening = f"No entry takes it: {note}" if note and not note.startswith("looks like") else "No entry takes it"
    return [opening, *(f"`{name}` does not, since {misses[name].reason}" for name in closest)]


def _fates(outcome: Outcome) -> dict[Source, list[tuple[str, str]]]:
    """For each cell, the texts that were read from it and what became of each."""
    findings = defaultdict(list)
    for found in outcome.verdicts.findings:
        findings[found.row_id].append(found)
    fates: dict[Source, list[tuple[str, str]]] = defaultdict(list)
    for row_id, record in enumerate(outcome.mapping.records, start=1):
        named = ((key.name, record.values[key.name]) for key in record.subject.keys if key.name in record.values)
        keys = ", ".join(f"{name} {flat(value.text)}" for name, value in named if value.text)
        faults = [found for found in findings[row_id] if found.severity == "withhold"]
        for name, value in record.values.items():
            fate = f"`{record.table_name}` reads it as {record.subject.name}.{name}"
            fate += f" for {keys}" if keys and record.subject.fields[name].role == "main" else ""
            if own := [found.message for found in faults if found.field == name]:
                fate += f"; withheld: {own[0]}"
            elif row_id in outcome.verdicts.withheld_rows:
                fate += f"; withheld with its row: {faults[0].message}"
            for source in (value.source, *value.also):
                fates[source].append((value.text, fate))
    return fates


def _figures(panel: Panel, fates: dict[Source, list[tuple[str, str]]] | None, outcome: Outcome) -> Iterator[Figure]:
    """`fates` is None if no entry reads the panel."""
    figures = set(panel.table.figures)
    firsts = {panel[slot]: slot for slot in reversed(panel.slots) if panel[slot].source in figures}
    for item, (row, col) in sorted(firsts.items(), key=lambda pair: pair[1]):
        read = (fates or {}).get(item.source, [])
        own = [fate for text, fate in read if text == item.text] or [fate for _, fate in read]
        if own:
            fate = "; ".join(dict.fromkeys(own))
        elif fates is None:
            fate = "not read"
        elif reason := outcome.mapping.ignored.get(item.source):
            fate = f"passed over: {reason}"
        else:
            fate = "withheld: no field reads it"
        if own or not panel.is_in_header((row, col)):
            yield Figure(row + 1, col + 1, item.text, [label.text for label in panel.labels_of((row, col))], fate)

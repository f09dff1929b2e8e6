"""Gives a catalogue that has no recipe one: a bundled recipe that recognises its file, or else a draft."""

from dataclasses import replace
from functools import partial

from gearhouse.checks.verdicts import VerdictsAtHand
from gearhouse.extract.model import PageReading
from gearhouse.extract.runner.page_reader import SecondReader
from gearhouse.warehouse.journal import Journal

from ..parsing import patterns
from ..recipes.recipe import load_recipe
from ..workspace.bundled import bundled_catalogs
from ..workspace.folders import OWN_WORDS, Catalog


def recognise(files: list[list[PageReading]]) -> Catalog | None:
    """Takes the pages of each file of a release."""
    pages = [page for file in files for page in file]
    texts = [line.text for page in pages for line in page.lines]
    texts += [cell.text for page in pages for grid in page.grids for cell in grid.cells]
    text = patterns.flat.__wrapped__(" ".join(texts))  # too long to be worth caching
    for catalog in bundled_catalogs():
        marks = load_recipe(catalog.recipe).recognise
        if marks and all(patterns.compiled(mark).search(text) for mark in marks):
            return catalog
    return None


def provide_recipe(
    catalog: Catalog,
    files: list[SecondReader],
    pages: list[list[PageReading]],
    bundled: Catalog | None,
    journal: Journal,
) -> VerdictsAtHand:
    """Returns the verdicts on a draft's rows, so that the sync need not judge them again."""
    if bundled:
        if bundled.corrections.exists() and not catalog.corrections.exists():
            journal.write(catalog.corrections, bundled.corrections.read_text(encoding="utf-8"))
        journal.write(catalog.recipe, bundled.recipe.read_text(encoding="utf-8"))
        return {}
    from ..drafting import as_yaml, make_draft
    from .ask_peers import peer_pages
    from .judge_draft import set_gate

    # A peer is named with its pages, which would mean other pages in each file.
    peers = partial(peer_pages, files[0]) if len(files) == 1 else None
    draft = make_draft(_as_one_file(pages), catalog.folder.parent / OWN_WORDS, peers)
    verdicts = set_gate(draft)
    journal.write(catalog.recipe, as_yaml(draft))
    return verdicts


def _as_one_file(files: list[list[PageReading]]) -> list[PageReading]:
    """Pages are numbered on, with a gap before each file, so that no table seems to run on into it."""
    pages = list(files[0])
    for file in files[1:]:
        shift = pages[-1].number + 1
        for page in file:
            grids = [replace(grid, page=grid.page + shift) for grid in page.grids]
            pages.append(replace(page, number=page.number + shift, grids=grids))
    return pages

"""Gives a catalogue that has no recipe one: a bundled recipe that recognises its file, or else a draft."""

from typing import TYPE_CHECKING

from gearhouse.extract.model import PageReading

from ..parsing import patterns
from ..recipes.recipe import load_recipe
from ..workspace.atomic_write import write_atomically
from ..workspace.bundled import bundled_catalogs
from ..workspace.folders import OWN_WORDS, Catalog

if TYPE_CHECKING:
    from ..drafting.draft import PeerPages


def recognise(pages: list[PageReading]) -> Catalog | None:
    texts = [line.text for page in pages for line in page.lines]
    texts += [cell.text for page in pages for grid in page.grids for cell in grid.cells]
    text = patterns.flat.__wrapped__(" ".join(texts))  # too long to be worth caching
    for catalog in bundled_catalogs():
        marks = load_recipe(catalog.recipe).recognise
        if marks and all(patterns.compiled(mark).search(text) for mark in marks):
            return catalog
    return None


def provide_recipe(
    catalog: Catalog, pages: list[PageReading], bundled: Catalog | None, peer_pages: "PeerPages"
) -> None:
    if bundled:
        if bundled.corrections.exists() and not catalog.corrections.exists():
            write_atomically(catalog.corrections, bundled.corrections.read_text(encoding="utf-8"))
        write_atomically(catalog.recipe, bundled.recipe.read_text(encoding="utf-8"))
        return
    from ..drafting import draft_recipe

    write_atomically(catalog.recipe, draft_recipe(pages, catalog.folder.parent / OWN_WORDS, peer_pages))

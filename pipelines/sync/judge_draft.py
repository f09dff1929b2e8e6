"""Runs the checks on a draft's rows, and gives it a gate that those rows pass."""

from collections import Counter, defaultdict
from math import ceil

from gearhouse.checks.verdicts import VerdictsAtHand

from ..drafting import PERFORMANCE, Draft, DraftedEntry
from ..mapping.apply_recipe import apply_recipe, merge_repeats
from ..recipes.entries import Expect
from ..recipes.recipe import RECIPE_FORMAT, Recipe
from .publish import Publication
from .stage import check_draft

_ROWS_TO_KEEP = 0.7  # a later release with a smaller share of the drafted rows is blocked
_SPARE_QUARANTINE = 0.05


def set_gate(draft: Draft) -> VerdictsAtHand:
    """Sets `expect` and `max_quarantined`. What a peer read of a page is judged by itself."""
    at_hand: VerdictsAtHand = {}
    ours = {name: entry for name, entry in draft.entries.items() if not entry.spec.reader}
    if ours:
        draft.max_quarantined = _judge(ours, at_hand)
    by_page: dict[int, dict[str, DraftedEntry]] = defaultdict(dict)
    for name, entry in draft.entries.items():
        if entry.spec.reader:
            by_page[entry.spec.reader.pages[0]][name] = entry
    for theirs in by_page.values():
        _judge(theirs, at_hand)
    return at_hand


def _judge(entries: dict[str, DraftedEntry], at_hand: VerdictsAtHand) -> float | None:
    """Gives the entries of one document their `expect`. Returns `max_quarantined`, if the usual share is too small."""
    recipe = Recipe(format=RECIPE_FORMAT, tables={name: entry.spec for name, entry in entries.items()})
    document = next(iter(entries.values())).document
    mapping = apply_recipe(recipe, document)
    mapping.records = merge_repeats(mapping.records)
    verdicts = check_draft(mapping.records, at_hand)
    published = (it for row, it in enumerate(mapping.records, start=1) if row not in verdicts.withheld_rows)
    rows = Counter((record.table_name, record.subject.name) for record in published)
    has_performance = any(spec.view in PERFORMANCE for spec in recipe.tables.values())
    for name, (spec, _, _) in entries.items():
        count = rows[name, spec.view] if spec.view in PERFORMANCE or not has_performance else 0
        spec.expect = Expect(rows=max(1, int(_ROWS_TO_KEEP * count))) if count else Expect(tables=0)
    tally = Publication(document.tables, mapping, verdicts).tally
    needed = tally["quarantined"] / max(1, tally["quarantined"] + tally["published"]) + _SPARE_QUARANTINE
    return min(1.0, ceil(100 * needed) / 100) if needed > recipe.max_quarantined else None

"""The conditions that a release must meet to become current."""

from collections import Counter

from gearhouse.checks.verdicts import Verdicts
from gearhouse.warehouse.build import Builder

from ..mapping.apply_recipe import Mapping
from ..mapping.pick_cells import pick
from ..recipes.recipe import Recipe
from .plan import Plan

_MOST_VANISHED = 0.5  # of the current release's models
_SHRUNKEN = "most models of the current release are not in it"


def gate_reasons(recipe: Recipe, mapping: Mapping, verdicts: Verdicts, tally: Counter[str]) -> list[str]:
    reasons = []
    for name, spec in recipe.tables.items():
        search = mapping.searches[name]
        if (count := search.count(spec)) < spec.expect.tables and not spec.is_waiting:
            found = f"{count} of the {spec.expect.tables} tables expected" if count else "no table"
            reasons.append(f"`{name}` matches {found}: {search.closest_miss()}")
        elif name in verdicts.short_counts:
            reasons.append(f"`{name}` gives {verdicts.short_counts[name]} rows; the recipe expects {spec.expect.rows}")
    figures = tally["published"] + tally["quarantined"]
    if tally["quarantined"] > recipe.max_quarantined * figures:
        share = tally["quarantined"] / figures
        reasons.append(f"{share:.1%} of its figures are quarantined; the recipe allows {recipe.max_quarantined:.1%}")
    return reasons + verdicts.blocking


def empty_columns(recipe: Recipe, mapping: Mapping) -> list[str]:
    """A column that the recipe counts on and that holds nothing at all was lost on the way, as in a bad export.

    A dash gives no value either, but it shows that the maker left the figure out on purpose.
    """
    filled: dict[str, set[str]] = {}
    for record in mapping.records:
        filled.setdefault(record.table_name, set()).update(record.values)
    return [
        f"`{name}` has a column for `{field}`, but it holds nothing. If that is right, make the field `optional`"
        for name, spec in recipe.tables.items()
        for field, read in spec.fields.items()
        if name in filled and field not in filled[name] and not field.startswith("_")
        if read.reads_columns and not read.optional
        if not any(pick(panel, read) for panel in mapping.searches[name].claims)
    ]


def hold_back_shrunken_releases(builder: Builder, plan: Plan) -> None:
    """A new release that lacks most models is more likely one part of a catalogue than the whole of the next."""
    for catalog, releases in plan.releases.items():
        if not any(release.is_new for release in releases):
            continue
        current: str | None = None
        for release in releases:
            if release.is_new:
                reason = _shrinkage(builder, catalog.id, current, release.name) if current else None
                builder.set_reason(catalog.id, release.name, _SHRUNKEN, reason, release.accepted)
            if builder.statuses().get((catalog.id, release.name), "blocked") != "blocked":
                current = release.name


def _shrinkage(builder: Builder, catalog: str, old: str, new: str) -> str | None:
    before, after = (builder.models_of(catalog, name) for name in (old, new))
    gone = sorted(name for key, name in before.items() if key not in after)
    if len(gone) <= _MOST_VANISHED * len(before):
        return None
    return (
        f"{_SHRUNKEN}: {len(gone)} of the {len(before)} in {old}, such as {', '.join(gone[:3])}. If its file is a "
        "further part of that release, add it again with --append. If those models are withdrawn, publish it with "
        "--accept"
    )


def note_what_has_passed(builder: Builder, plan: Plan) -> None:
    """What was once published stays so, even in a warehouse that is built anew."""
    statuses = builder.statuses()
    for catalog, releases in plan.releases.items():
        for release in releases:
            key = catalog.id, release.name
            if release.is_new and key not in plan.unread and statuses.get(key) == "published":
                release.is_new = False
                builder.mark_as_passed(*key)

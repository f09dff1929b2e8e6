"""What to do about a case: corrections to append to `corrections.yaml`, or a change to the recipe."""

import re
import sys
from collections import defaultdict
from typing import NamedTuple

import yaml

from gearhouse.pipelines.recipes.corrections import TO_FILL_IN

from .doubts import FLAG, Case, Doubt

_PLAIN = re.compile(r"(?!null$)\w[\w ./+-]*(?<! )", re.IGNORECASE)
_ESTIMATE = "An estimate from the neighbouring figures, to be confirmed with the maker"
# Rules that `accept` does not lift: there is no one reading to vouch for.
_NO_READING = (
    "unreadable",
    "unread_ink",
    "unknown_heading",
    "ambiguous_number",
    "missing",
    "conflict",
    "drifted_column",
    "stacked_cells",
)
# Damage to one file. Another release may print the same text, and mean it.
_DAMAGE = ("broken_row", "shifted_row", "drifted_column", "stacked_cells")
_RECIPE_ADVICE = {
    "unmapped": "No field of `{table}` reads these cells. Give their column to one of its `fields`, as "
    "`{{column: HEADING}}`, or set it aside with `ignore: [HEADING]`. For a whole row, use `skip_rows`.",
    "unknown_label": "Add these words to the `map` of the field `{field}` in `{table}`.",
    "unit": "Set the `unit` of the field `{field}` in `{table}` to the one that is printed.",
    "quote_gone": "Find the rule in this release, and bring the constant's `quote` and `fields` up to date.",
    "missing": "The field `{field}` of `{table}` finds no text for these figures. Mend its pattern or, if none is "
    "printed, give it `fill` or `default`.",
}


class Remedy(NamedTuple):
    file: str
    advice: str  # with `code` in backticks
    snippets: tuple[str, ...] = ()


def remedy(case: Case) -> Remedy:
    first = case.first
    if first.needs_recipe:
        return Remedy("recipe.yaml", _RECIPE_ADVICE[first.rule].format(table=first.table_name, field=first.field))
    if first.rule == FLAG and not first.box:
        return Remedy("recipe.yaml", "The figure is a constant of the recipe: check it there.")
    addressable = [doubt for doubt in case.doubts if not doubt.awaits_key]
    if not addressable:
        return Remedy("corrections.yaml", "A key of this row cannot be read. Mend that first: a correction needs it.")
    # An `accept` after a `should_read` would bring the misprint back.
    uncorrected = [doubt for doubt in addressable if not doubt.correction]
    if not uncorrected:
        return Remedy("corrections.yaml", f"It has a correction already (“{first.correction}”): look at that again.")
    return Remedy("corrections.yaml", _advice(uncorrected), tuple(dict.fromkeys(map(_snippet, uncorrected))))


def _advice(doubts: list[Doubt]) -> str:
    if all(doubt.suggestion for doubt in doubts):
        return "The figure below is an estimate, not the maker's."
    if all(map(_is_likely_right, doubts)):
        return "Only if it is right as printed. If not, write `should_read: FIGURE` in place of `accept`."
    advice = f"Put the right figure in place of `{TO_FILL_IN}`, in the printed unit."
    if not any(map(can_be_accepted, doubts)):
        return advice
    return f"{advice} If it is right as printed, write `accept: true` in place of `should_read`."


def _is_likely_right(doubt: Doubt) -> bool:
    return doubt.rule in (FLAG, "overlapping_bands")


def can_be_accepted(doubt: Doubt) -> bool:
    return doubt.rule not in _NO_READING and not doubt.correction


def _snippet(doubt: Doubt) -> str:
    if doubt.suggestion:
        verdict, reason = f"should_read: {_scalar(doubt.suggestion)}", _ESTIMATE
    elif _is_likely_right(doubt):
        verdict, reason = "accept: true", f"Right as printed on page {doubt.page}"
    else:
        verdict, reason = f"should_read: {_scalar(TO_FILL_IN)}", f"Corrected after a look at page {doubt.page}"
    return _correction(doubt, verdict, reason)


def corrections_for(doubts: list[Doubt], should_read: str | None, reason: str) -> list[str]:
    """What a person has decided of one cell, for each row that it is in. With no `should_read`, it is accepted."""
    verdict = "accept: true" if should_read is None else f"should_read: {_scalar(should_read)}"
    return list(dict.fromkeys(_correction(doubt, verdict, _scalar(reason)) for doubt in doubts))


def correctable_cells(case: Case) -> list[list[Doubt]]:
    """The doubts that a correction can settle, cell by cell."""
    cells = defaultdict(list)
    for doubt in case.doubts:
        if doubt.box and not (doubt.needs_recipe or doubt.awaits_key):
            cells[doubt.place].append(doubt)
    return list(cells.values())


def _correction(doubt: Doubt, verdict: str, reason: str) -> str:
    where = ", ".join(f"{name}: {_scalar(text)}" for name, text in doubt.keys.items())
    release = f"  release: {_scalar(doubt.release)}\n" if doubt.rule in _DAMAGE else ""
    return (
        f"- view: {doubt.subject}\n{release}  where: {{{where}}}\n  field: {doubt.field}\n"
        f"  printed: {_scalar(doubt.printed)}\n  {verdict}\n  reason: {reason}\n"
    )


def _scalar(text: str) -> str:
    """Corrections are read as text throughout, so a figure needs no quotes."""
    if _PLAIN.fullmatch(text):
        return text
    return yaml.safe_dump(text, default_style='"', allow_unicode=True, width=sys.maxsize).strip()

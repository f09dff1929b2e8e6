"""Turns what a person says about a header, a stub or a caption into the keys of a recipe's entry."""

import re
from copy import deepcopy
from typing import Any, NamedTuple

from gearhouse.warehouse.errors import InputError
from gearhouse.warehouse.fields import SPECIFICATION_NAMES, SUBJECTS

from ..book.items import Item
from ..book.panel import Panel, Slot
from ..book.source_tables import Source
from ..mapping.pick_cells import pick
from ..parsing import numbers, patterns
from ..recipes.field_specs import Columns

Spec = dict[str, Any]
IGNORE = "ignore"
SPECIFICATION = "specifications."  # before the name of one, as a meaning

# The digits of `n1` or `T2` are part of a symbol.
_FREE_NUMBER = re.compile(r"(?<![^\W\d])(?<![\d.,])\d+(?:[.,]\d+)?")
_NAME = re.compile(r"(?:\b[A-Z]{1,5}[ -])?[\w./-]*\d[\w./-]*(?: [A-Z\d][A-Z\d./-]*\b)*")


class Mark(NamedTuple):
    """One thing said: of a text on the page or, with no `source`, of the whole table."""

    source: Source | None
    meaning: str  # a field, a specification, or IGNORE
    unit: str = ""
    value: str = ""  # the part of the text that is the field's value; empty if the text only labels figures


def likely_values(text: str) -> dict[str, str]:
    """The parts of a text that would be its value, were it a name or a number."""
    text = patterns.flat(text)
    name = _NAME.search(text)
    return {"name": name[0] if name else "", "number": max(_FREE_NUMBER.findall(text), key=len, default="")}


def new_entry(view: str) -> Spec:
    if view not in SUBJECTS:
        raise InputError(f"there is no view '{view}'")
    model = SUBJECTS[view].fields.get("model")
    return {"view": view, "fields": {}} | ({"specifications": {}} if model and model.required else {})


def lacking_fields(entry: Spec) -> list[str]:
    """What must still be pointed at before the entry can be tried."""
    fields = SUBJECTS[entry["view"]].fields.values()
    given = {*entry["fields"], (entry.get("question") or {}).get("field")}
    lacking = [field.name for field in fields if field.required and field.name not in given]
    mains = [field.name for field in fields if field.role == "main"]
    is_met = not mains or given & set(mains) or entry["view"] == "specifications"
    return lacking if is_met else [*lacking, " or ".join(mains)]


def check_typed(view: str | None, name: str | None, text: str) -> None:
    """A person's `1.450` has no column around it to settle its mark, so they are asked."""
    field = SUBJECTS[view].fields.get(name or "") if view in SUBJECTS else None
    if field and field.kind != "text" and (question := numbers.two_readings(text)):
        raise InputError(f"{name}: {question}.")


def taught(entry: Spec, marks: list[Mark], panels: list[Panel]) -> Spec:
    """Values come first: a label that holds one, as `P at 1450 rpm` may, then stands for those of every speed."""
    entry = deepcopy(entry)
    for mark in sorted(marks, key=lambda mark: not mark.value):
        panel, slot = _place_of(mark.source, panels)
        if mark.source is None:
            check_typed(entry["view"], mark.meaning, mark.value)
        if mark.value:
            spec = _value_spec(mark, panels)
        elif panel and slot:
            spec = _label_spec(entry, panel, slot)
            _forget_rivals(entry, spec, panel)
        else:
            raise InputError(f"this text heads no figures. Say which part of it is the {mark.meaning}.")
        if mark.meaning == "model" and "label" in spec and panel and _has_gaps(panel, spec):
            spec["fill"] = "block"
        _enter(entry, mark, spec)
    return entry


def _enter(entry: Spec, mark: Mark, spec: Spec) -> None:
    measured = spec | ({"unit": mark.unit} if mark.unit else {})
    if mark.meaning == IGNORE and not mark.value:
        entry["ignore"] = [*entry.get("ignore", ()), spec]
    elif (name := mark.meaning.removeprefix(SPECIFICATION)) != mark.meaning and name in SPECIFICATION_NAMES:
        entry["specifications"] = (entry.get("specifications") or {}) | {name: measured}
    elif mark.meaning in SUBJECTS[entry["view"]].fields:
        entry["fields"][mark.meaning] = measured
        if (entry.get("question") or {}).get("field") == mark.meaning:
            del entry["question"]
    else:
        raise InputError(f"`{entry['view']}` has no field `{mark.meaning}`")


def _place_of(source: Source | None, panels: list[Panel]) -> tuple[Panel | None, Slot | None]:
    places = ((panel, slot) for panel in panels for slot in panel.slots if panel[slot].source is source)
    return next(places, (None, None))


def _value_spec(mark: Mark, panels: list[Panel]) -> Spec:
    panel, slot = _place_of(mark.source, panels)
    if mark.source is None:
        return {"value": mark.value}
    pattern = _pattern(patterns.flat(mark.source.text), patterns.flat(mark.value))
    if panel and slot:
        return {"header" if panel.is_in_header(slot) else "stub": pattern}
    if mark.source.table_id is not None:
        return {"band": pattern}
    return {"caption" if any(mark.source in panel.table.captions for panel in panels) else "title": pattern}


def _pattern(text: str, value: str) -> str:
    """Any digits may stand in the value. The words on both sides hold it in place, so that no name is cut short."""
    found = list(re.finditer(rf"(?<![^\W\d])(?<!\d){re.escape(value)}(?!\d)|{re.escape(value)}$", text))
    if not found:
        raise InputError(f"'{value}' is no part of '{text}'")
    before, after = text[: found[-1].start()], text[found[-1].end() :]
    lead, tail = re.search(r"\S*\w\W*$|^\W*$", before), re.match(r"\W*(?:[^\W\d]+|$)|\W*", after)
    shape = r"\d[\d.,]*" if _FREE_NUMBER.fullmatch(value) else re.sub(r"\d+", r"\\d+", patterns.literal(value))
    start = _loosely(lead[0]) if lead and before.strip() else "^"
    return f"{start}({shape}){_loosely(tail[0]) if tail and after.strip() else '$'}"


def _loosely(words: str) -> str:
    literal = _FREE_NUMBER.sub(r"\\d+", patterns.literal(words))
    return " " * words.startswith(" ") + literal + " " * words.endswith(" ")


def _label_spec(entry: Spec, panel: Panel, slot: Slot) -> Spec:
    """The text with the labels over it, since `Nm` alone would also fit a peak torque."""
    item = panel[slot]
    if item.is_figure:
        raise InputError(f"'{item.text}' is a figure. Point at the header above it, or at the words beside it.")
    leads_a_row = any(item in panel.beside(other) for other in panel.slots if panel[other].is_figure)
    if panel.is_in_header(slot) and not leads_a_row:
        labels = [item, *panel.above(slot)]
    else:
        labels = [item, *(it for it in reversed(panel.grid[slot[0]][: slot[1]]) if it and it in panel.beside(slot))]
    texts = list(dict.fromkeys(_for_every_value(entry, label) for label in labels))
    return {"label": texts if texts[1:] else texts[0]} | ({"along": "row"} if leads_a_row else {})


def _for_every_value(entry: Spec, label: Item) -> str:
    text = patterns.flat(label.text)
    specs = (spec for spec in entry["fields"].values() if isinstance(spec, dict))
    for pattern in filter(None, (spec.get("header") or spec.get("stub") for spec in specs)):
        for value in patterns.captures(pattern, text):
            head, _, rest = text.rpartition(value)
            text = head + ("#" if _FREE_NUMBER.fullmatch(value) else "*") + rest
    return text


def _picked(spec: object, panel: Panel) -> set[Slot]:
    keys = {key: spec[key] for key in Columns.model_fields if key in spec} if isinstance(spec, dict) else {}
    columns = Columns.model_validate(keys)
    return set(pick(panel, columns)) if columns.picks_columns else set()


def _forget_rivals(entry: Spec, spec: Spec, panel: Panel) -> None:
    """What is said now replaces what was said of the very same cells."""
    cells = _picked(spec, panel)
    for group in (entry["fields"], entry.get("specifications") or {}) if cells else ():
        for name in [name for name, old in group.items() if _picked(old, panel) == cells]:
            del group[name]
    if cells and "ignore" in entry:
        entry["ignore"] = [old for old in entry["ignore"] if _picked(old, panel) != cells]


def _has_gaps(panel: Panel, spec: Spec) -> bool:
    columns = {col for _, col in _picked(spec, panel)}
    return "along" not in spec and any(not panel.grid[row][col] for row in panel.body for col in columns)

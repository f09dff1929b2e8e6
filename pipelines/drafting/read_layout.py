"""Decides what one layout holds, and makes its entries."""

import re

from ..mapping.row_checks import may_be_a_key
from ..parsing import numbers, patterns
from .describe import as_label, decimal_mark
from .language.meaning import NEVER_A_RATING
from .layouts.series import Layout, Series
from .options import loads
from .options.models import model_options, without_motor
from .options.places import shape
from .options.ratios import ratio_options
from .options.variants import tell_apart
from .trials import CannotTellError, Entry, Option, entry_of, rivals
from .views import side_figures
from .views.dimensions import dimensions_entry
from .views.factors import NOT_UNDERSTOOD, factors_entry
from .views.lubricants import lubricants_entry
from .views.oil import oil_entry
from .views.performance import Search
from .views.thermal import thermal_entries

MOST_RIVALS = 0.3  # of the rows; with more, the reading itself is wrong
FEW_POWERS = 3  # rows for each standard power, at least, in a list of gearmotors with no other sign of being one


class Document:
    """What the layouts read so far tell about the whole catalogue."""

    def __init__(self, texts: list[str], decimal: str) -> None:
        self.texts, self.decimal = texts, decimal
        self.models: set[str] = set()
        self.has_service_factor = False


def performance_entries(layout: Layout, document: Document) -> list[Entry]:
    """Gearmotors, ratings, or both; and thermal ratings beside them."""
    repeated = side_figures.repeats(layout)
    free = [series for series in layout.series if series not in repeated]
    models = model_options(layout, document.models)
    entries: list[Entry] = []
    for view in ("gearmotors", "ratings") if _may_list_gearmotors(layout) else ("ratings",):
        left = [it for it in free if not entries or it.quantity not in loads.FIELDS or "rated" in it.tags]
        if entry := Search(layout, view, left, models, document.texts).entry():
            _finish_performance(entry, [series for series in free if series not in entry.series])
            free = [it for it in free if it not in entry.series or it.quantity in ("ratio", "speed")]
            entries.append(entry)
    if entries:
        entries += thermal_entries(layout, free, models, entries[-1])
    return _completed(layout, entries, repeated, document)


def _may_list_gearmotors(layout: Layout) -> bool:
    powers = [series for series in layout.of("power") if not series.tags & NEVER_A_RATING]
    if loads.has_service_factors(layout) or not powers:
        return (
            loads.has_service_factors(layout) or loads.names_motors(layout) or any(loads.stated_power_options(layout))
        )
    rows = max((len(series.items) for series in layout.of("torque")), default=0)
    is_titled = "gearmotor" in layout.tags(layout.titles) and not any(
        it.tags & {"rated", "permitted", "maximum"} for it in powers
    )
    most_powers = rows - 1 if is_titled else rows / FEW_POWERS
    of_motors = filter(loads.is_of_motors, powers)
    return any(
        "motor" in it.tags or loads.names_motors(layout) or len(set(it.texts)) <= most_powers for it in of_motors
    )


def _finish_performance(entry: Entry, free: list[Series]) -> None:
    fields = entry.spec["fields"]
    side_figures.add_sides(entry, free)
    is_rated = any(series.quantity == "torque" and "rated" in series.tags for series in entry.series)
    if entry.view == "gearmotors" and is_rated and "service_factor" not in fields:
        entry.take(Option({"rated_torque_nm": fields["torque_nm"]}, remark="Its torque is the gear unit's rated one."))
    _skip_harmless_headings(entry)
    alone = _keyed_rows(entry)
    entry.spec["continues"] = "across"
    if _keyed_rows(entry) <= alone:
        del entry.spec["continues"]
    if (
        not tell_apart(entry)
        and "question" not in entry.spec
        and len(rivals(entry.records())) > MOST_RIVALS * len(entry.records())
    ):
        raise CannotTellError(
            "it gives several figures for one model, ratio and speed; say what tells them apart (`variant`)"
        )


def _keyed_rows(entry: Entry) -> int:
    keys = {"ratio", "n1_rpm"} & entry.spec["fields"].keys()
    return sum(all(map(record.plain, keys)) for record in entry.records())


def _skip_harmless_headings(entry: Entry) -> None:
    """A heading row with digits puts the rows below it in doubt, unless a field reads it or it names no key."""
    specs = {name: spec for name, spec in entry.spec["fields"].items() if isinstance(spec, dict)}
    reading = [spec[key] for spec in specs.values() for key in ("band", "caption", "title") if key in spec]
    has_own_models = bool(specs.get("model", {}).keys() & {"label", "position"})
    has_one_speed = "n1_rpm" in entry.spec["fields"] and not specs.get("n1_rpm", {}).keys() & {
        "label",
        "position",
        "header",
    }
    harmless = []
    for text in filter(may_be_a_key, entry.layout.heading_texts):
        may_be_a_speed = has_one_speed and "speed" in entry.layout.reader.meaning(text).states
        may_be_a_model = not has_own_models and re.search(r"[A-ZА-Я]{1,5}[ -]?\d\d", text)
        if not (may_be_a_speed or may_be_a_model or any(patterns.matches(pattern, text) for pattern in reading)):
            harmless.append(shape(text))
    if harmless:
        entry.spec["skip_rows"] = "^(?:" + "|".join(dict.fromkeys(harmless)) + ")$"


def other_entries(layout: Layout, document: Document) -> list[Entry]:
    """Lubricants, factors, thermal ratings, oil and dimensions; or the specifications of models that are known."""
    if entry := lubricants_entry(layout) or factors_entry(layout, document.has_service_factor):
        document.has_service_factor |= entry.spec["fields"].get("factor") == "service_factor"
        return _completed(layout, [entry], [], document)
    repeated = side_figures.repeats(layout)
    free = [series for series in layout.series if series not in repeated]
    models = model_options(layout, document.models)
    entries = list(thermal_entries(layout, free, models, None))
    for read in (oil_entry, dimensions_entry):
        free = [it for it in free if it.in_header or not any(it in entry.series for entry in entries)]
        entries += filter(None, [read(layout, free, models)])
    return _completed(layout, entries, repeated, document)


def specifications_entry(layout: Layout, document: Document) -> list[Entry]:
    """For other figures about models that the catalogue rates, draws or fills, or about loads by ratio."""
    words = [series.labels[0] for series in layout.series if series.labels and not series.in_header]
    ratios = sorted((option for option in ratio_options(layout) if not option.needs_proof), key=lambda it: -it.merit)
    for model in model_options(layout, document.models) if words else ():
        entry = entry_of(layout, "specifications", without_motor(model))
        names = {name for name in entry.keys("model") if name}
        if 2 * len(names & document.models) > len(names) or (names and ratios and layout.of("torque", "power")):
            for ratio in ratios[:1]:
                entry.take(ratio._replace(fields={"ratio": ratio.fields["ratio"] | {"optional": True}}, remark=""))
            entry.spec["find"] = {"labels": list(map(as_label, words[:2]))}
            return _completed(layout, [entry], side_figures.repeats(layout), document)
    return []


def _completed(layout: Layout, entries: list[Entry], repeated: list[Series], document: Document) -> list[Entry]:
    """The first entry keeps whatever the entries leave, and all get the decimal mark if they need it."""
    taken = {series for entry in entries for series in entry.series}
    for entry in entries[1:]:
        if "rest" not in str(entry.spec["fields"]):
            entry.spec.pop("specifications", None)
    for entry in entries:
        if repeated and (entry is entries[0] or "rest" in str(entry.spec["fields"])):
            entry.spec["ignore"] = list(side_figures.ignored(layout, repeated))
        if captions := [series.caption for series in entry.series if series.caption]:
            entry.spec.setdefault("find", {})["page"] = shape(captions[0])
        records = entry.records()
        mark = decimal_mark(layout) or document.decimal
        problems = (value.problem.rule for record in records for value in record.values.values() if value.problem)
        if mark and "ambiguous_number" in problems:
            entry.spec["decimal"] = mark
        document.models |= {name for record in records if isinstance(name := record.plain("model"), str)} - {"?"}
    if entries and "specifications" in entries[0].spec:
        free = [series for series in layout.series if series not in taken and series not in repeated]
        entries[0].spec["specifications"] = side_figures.named_specifications(layout, free)
    return entries


def why_unread(layout: Layout) -> str:
    printed = layout.of("torque", "power")
    if printed and all(series.tags & NEVER_A_RATING for series in printed):
        return f"'{printed[0].title[:60]}' is not the gear unit's rating"
    if printed:
        return "it has torques or powers, but no ratio or output speed that goes with them"
    if layout.tags([*layout.titles[:2], *layout.header_texts]) & {"factor", "service_factor"}:
        return NOT_UNDERSTOOD
    if not any(numbers.has_digit(text) for series in layout.series for text in series.texts):
        return "it holds words, and no table of figures"
    return "its labels name no rating, dimension, oil quantity or factor of a gear unit"

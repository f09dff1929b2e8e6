"""Decides what one layout holds, and makes its entries."""

from ..parsing import numbers
from . import conditions, side_figures
from .describe import decimal_mark
from .dimensions import dimensions_entry
from .factors import factors_entry
from .language.names import MOTOR
from .layouts import Layout, Series
from .lubrication import lubricants_entry, oil_entry
from .models import model_options
from .performance import NEVER_A_RATING, Search
from .thermal import thermal_entries
from .trials import CannotTellError, Entry, Option, entry_of, rivals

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
        loads = [series for series in free if not entries or series.quantity not in ("torque", "power") or "rated" in series.tags]
        if entry := Search(layout, view, loads, models, document.texts).entry():
            _finish_performance(entry, [series for series in free if series not in entry.series])
            free = [it for it in free if it not in entry.series or it.quantity in ("ratio", "speed")]
            entries.append(entry)
    if entries:
        entries += thermal_entries(layout, free, models, entries[-1])
    return _completed(layout, entries, repeated, document)


def _may_list_gearmotors(layout: Layout) -> bool:
    powers = [series for series in layout.of("power") if not series.tags & NEVER_A_RATING]
    has_factors = any(len(set(series.texts)) > 1 for series in layout.of("service_factor"))
    has_motors = any(stub.share(rf".*{MOTOR}") > 0.7 for stub in layout.stubs) and (not powers or any(map(conditions.is_of_motors, powers)))
    is_titled = "gearmotor" in layout.tags(layout.titles) and not any(it.tags & {"rated", "permitted", "maximum"} for it in powers)
    rows = max((len(series.items) for series in layout.of("torque")), default=0)
    is_few = any(conditions.is_of_motors(it) and ("motor" in it.tags or (is_titled and len(set(it.texts)) < rows) or FEW_POWERS * len(set(it.texts)) <= rows) for it in powers)
    return has_factors or has_motors or is_few or (not powers and any(conditions.stated_power_options(layout)))


def _finish_performance(entry: Entry, free: list[Series]) -> None:
    fields = entry.spec["fields"]
    side_figures.add_sides(entry, free)
    torque = next((series for series in entry.series if series.quantity == "torque"), None)
    if entry.view == "gearmotors" and torque and "rated" in torque.tags and "service_factor" not in fields:
        entry.take(Option({"rated_torque_nm": fields["torque_nm"]}, remark="Its torque is the gear unit's rated one."))
    conditions.skip_harmless_headings(entry)
    entry.spec["continues"] = "across"
    with_facing = len([record for record in entry.records() if record.plain("ratio") and ("n1_rpm" not in fields or record.plain("n1_rpm"))])
    del entry.spec["continues"]
    if with_facing > len([record for record in entry.records() if record.plain("ratio") and ("n1_rpm" not in fields or record.plain("n1_rpm"))]):
        entry.spec["continues"] = "across"
    if not conditions.tell_apart(entry) and "question" not in entry.spec:
        records = entry.records()
        if len(rivals(records)) > MOST_RIVALS * len(records):
            raise CannotTellError("it gives several figures for one model, ratio and speed; say what tells them apart (`variant`)")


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
        free = [series for series in free if not any(series in entry.series and not series.in_header for entry in entries)]
        entries += filter(None, [read(layout, free, models)])
    return _completed(layout, entries, repeated, document)


def specifications_entry(layout: Layout, document: Document) -> list[Entry]:
    """For a table of other figures about models that the catalogue rates, draws or fills."""
    repeated = side_figures.repeats(layout)
    ratios = [option for option in conditions.ratio_options(layout) if not option.needs_proof]
    for model in model_options(layout, document.models):
        entry = entry_of(layout, "specifications", model._replace(fields={name: it for name, it in model.fields.items() if name != "motor"}))
        names = {name for name in entry.keys("model") if name}
        words = [series.labels[0] for series in layout.series if series.labels and not series.in_header]
        if names and 2 * len(names & document.models) > len(names) and words:
            for ratio in sorted(ratios, key=lambda option: -option.merit)[:1]:
                entry.take(ratio._replace(fields={"ratio": ratio.fields["ratio"] | {"optional": True}}, remark=""))
            entry.spec["find"] = {"labels": [" ".join(word.replace("*", " ").split()) for word in words[:2]]}
            return _completed(layout, [entry], repeated, document)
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
            entry.spec.setdefault("find", {})["page"] = conditions.shape(captions[0])
        records = entry.records()
        mark = decimal_mark(layout) or document.decimal
        if mark and any(value.problem and value.problem.rule == "ambiguous_number" for it in records for value in it.values.values()):
            entry.spec["decimal"] = mark
        document.models |= {name for record in records if isinstance(name := record.plain("model"), str)} - {"?"}
    if entries and "specifications" in entries[0].spec:
        free = [series for series in layout.series if series not in taken and series not in repeated]
        entries[0].spec["specifications"] = side_figures.named_specifications(layout, free)
    return entries


def why_unread(layout: Layout) -> str:
    loads = layout.of("torque", "power")
    if loads and all(series.tags & NEVER_A_RATING for series in loads):
        return f"'{loads[0].title[:60]}' is not the gear unit's rating"
    if loads:
        return "it has torques or powers, but no ratio or output speed that goes with them"
    if layout.tags([*layout.titles[:2], *layout.header_texts]) & {"factor", "service_factor"}:
        return "it is a factor table whose conditions are not all understood; map it by hand"
    if not any(numbers.has_digit(text) for series in layout.series for text in series.texts):
        return "it holds words, and no table of figures"
    return "its labels name no rating, dimension, oil quantity or factor of a gear unit"

"""Decides what each layout holds, and makes its entries."""

from dataclasses import dataclass, field, replace

from pydantic import ValidationError

from ..book.source_tables import Document
from ..parsing import numbers
from ..recipes.field_specs import Columns
from .describe import decimal_mark, shape, where
from .fields import NOWHERE
from .language.meaning import NEVER_A_RATING
from .layouts.pool import layout_of
from .layouts.series import Layout
from .options.models import model_options, without_motor
from .options.ratios import ratio_options
from .separate import misfits
from .trials import CannotTellError, Entry, Option, entry_of, free_series
from .views.dimensions import dimensions_entry
from .views.factors import NOT_UNDERSTOOD, factors_entry
from .views.lubricants import lubricants_entry
from .views.oil import oil_entry
from .views.performance import performance_entries
from .views.side_figures import named_specifications
from .views.thermal import thermal_entries


@dataclass
class KnownSoFar:
    """What the catalogue's text, and the layouts read so far, tell about all of it."""

    texts: list[str]
    decimal: str
    models: set[str] = field(default_factory=set)
    has_service_factor: bool = False


def read_layouts(layouts: list[Layout], document: Document) -> tuple[list[Entry], dict[Layout, str]]:
    """The entries, and why each other layout gives none. Ratings come first: they name the models."""
    texts = [line.text for lines in document.lines.values() for line in lines]
    known = KnownSoFar(texts, numbers.decimal_mark(it.text for table in document.tables for it in table.figures[:200]))
    entries: list[Entry] = []
    doubts: dict[Layout, str] = {}
    for read in (_as_performance, _as_other_views, _as_specifications):
        waiting, layouts = layouts, []
        while waiting:
            layout = waiting.pop(0)
            try:
                found = read(layout, known)
                _complete(layout, found, known)
            except CannotTellError as error:
                doubts[layout] = str(error)
                continue
            except ValidationError:
                doubts[layout] = "its labels are too damaged to find it by"
                continue
            if not found:
                layouts.append(layout)
            elif odd := misfits(found[0]):  # they have the same headers, but must be read differently
                others = [panel for panel in layout.panels if panel not in odd]
                waiting[:0] = [layout_of(others, layout.reader), layout_of(odd, layout.reader)]
            else:
                entries += found
    return entries, doubts | {layout: _why_unread(layout) for layout in layouts}


def _as_performance(layout: Layout, known: KnownSoFar) -> list[Entry]:
    """Gearmotors, ratings, or both; and thermal ratings beside them."""
    models = model_options(layout, known.models)
    entries = performance_entries(layout, models, known.texts)
    return [*entries, *thermal_entries(layout, models, entries)] if entries else []


def _as_other_views(layout: Layout, known: KnownSoFar) -> list[Entry]:
    """Lubricants or factors; or else thermal ratings, oil and dimensions."""
    if entry := lubricants_entry(layout) or factors_entry(layout, known.has_service_factor):
        known.has_service_factor |= entry.fields.get("factor", NOWHERE).value == "service_factor"
        return [entry]
    models = model_options(layout, known.models)
    entries = list(thermal_entries(layout, models, []))
    for read in (oil_entry, dimensions_entry):
        free = [series for series in free_series(layout, entries) if not series.in_header]
        if models and (entry := read(layout, free, models)):
            entries.append(entry)
    return entries


def _as_specifications(layout: Layout, known: KnownSoFar) -> list[Entry]:
    """Other figures about the models that earlier entries name, or about loads by ratio."""
    words = [series.labels[0] for series in layout.series if series.labels and not series.in_header]
    if not words:
        return []
    ratio = max((it for it in ratio_options(layout) if not it.needs_proof), key=lambda it: it.merit, default=None)
    for model in model_options(layout, known.models):
        entry = entry_of(layout, "specifications", without_motor(model))
        names = {name for name in entry.keys("model") if name}
        if 2 * len(names & known.models) > len(names) or (names and ratio and layout.of("torque", "power")):
            if ratio:
                entry.take(Option({"ratio": replace(ratio.fields["ratio"], optional=True)}, series=ratio.series))
            entry.find_by(words[:2])
            return [entry]
    return []


def _complete(layout: Layout, entries: list[Entry], known: KnownSoFar) -> None:
    """The first entry keeps whatever the entries leave, and all get the decimal mark if they need it."""
    for entry in entries:
        if entry is not entries[0] and not any(draft.rest for draft in entry.fields.values()):
            entry.specifications = None
        if entry.specifications is not None:
            repeats = (draft for series in layout.repeats if (draft := where(layout, series)) != NOWHERE)
            entry.ignore = [Columns(**draft.spec.model_dump(exclude_defaults=True)) for draft in repeats]
        if captions := [series.caption for series in entry.series if series.caption]:
            entry.find.page = shape(captions[0])
        records = entry.records()
        problems = (value.problem.rule for record in records for value in record.values.values() if value.problem)
        if "ambiguous_number" in problems and (mark := decimal_mark(layout) or known.decimal):
            entry.decimal = "," if mark == "," else "."
        known.models |= {name for record in records if isinstance(name := record.plain("model"), str)} - {"?"}
    if entries and entries[0].specifications is not None:
        entries[0].specifications = named_specifications(layout, free_series(layout, entries))
    for entry in entries:
        entry.spec()  # raises if it is not valid


def _why_unread(layout: Layout) -> str:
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

"""The keys of a rating or a gearmotor: where its model, ratio and input speed may stand."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..mapping.facts import Source
from . import designations, phrases, places, quantities
from .columns import Column, Layout
from .models import model_places
from .quantities import place_of
from .reading import CannotTellError, Place, Reading


@dataclass
class Setting:
    """What the rest of the document offers a table that does not say everything itself."""

    previous: Reading | None  # of the table just before, if that has the same columns
    stated_speeds: dict[str, Source]  # input speeds named anywhere


def model(layout: Layout, setting: Setting, anchors: list[int]) -> dict[str, Place]:
    found = model_places(layout, anchors, _order(layout))
    if not found and _goes_on(layout, setting.previous) and (carried := places.carried_from(setting.previous, "model")):
        found = {"model": carried}
    if not found:
        raise CannotTellError("nothing in or above it names the gear unit; set `model`")
    return designations.without_ratio(layout, found)


def _goes_on(layout: Layout, previous: Reading | None) -> bool:
    """It says that it is continued, or its ratios take up where those of the table before left off."""
    ratios = [figure for column in quantities.ratios(layout)[0][:1] for figure in column.figures if figure]
    before = [ratio for record in previous.records if (ratio := record.number("ratio"))] if previous else []
    if "continued" in layout.topics or not (ratios and before):
        return "continued" in layout.topics
    step = ratios[0] / before[-1]
    return 1 < step < 2 if before[-1] > before[0] else 0.5 < step < 1


def ratios(layout: Layout, anchors: list[int]) -> tuple[dict[str, Place], list[str]]:
    exact, nominal = quantities.ratios(layout)
    speeds = quantities.speeds(layout, "input")
    # A ratio stands once for several rows only where those rows are input speeds.
    by_speed = speeds[0] if speeds and not speeds[0].has_gaps else None
    found = {
        name: places.in_columns(kind, by_speed) if by_speed and len(kind) < max(2, len(anchors)) else place_of(kind)
        for name, kind in (("ratio", exact), ("nominal_ratio", nominal))
        if kind
    }
    for name in ("ratio", "nominal_ratio"):
        if name not in found and (place := places.on_axis(layout, name, anchors)):
            found["nominal_ratio" if exact else name] = place
    if not found:
        raise CannotTellError("its ratios cannot be told apart from its other figures; say which column is `ratio`")
    is_nominal = "ratio" not in found or (exact and len(found) == 1 and exact[0].tags >= {"rated"})
    if not is_nominal:
        return found, []
    only = next(iter(found.values()))
    both = {"ratio": only, "nominal_ratio": only.having(pattern=".+") if only.columns else only}
    return both, ["Only nominal ratios are printed here, so `ratio` holds those."]


def input_speeds(layout: Layout, setting: Setting, anchors: list[int]) -> Iterator[tuple[Place, bool]]:
    """Each with whether the page itself calls it the input speed of this table."""
    if columns := quantities.speeds(layout, "input"):
        yield places.in_columns(columns, _order(layout)), bool(columns[0].tags & {"input", "motor"})
    if place := places.speed_in_cells(layout) or places.on_axis(layout, "n1", anchors):
        yield place, True
    if place := places.over_columns(layout, phrases.speeds, anchors):
        yield place, True
    for kind in ("speed", ""):
        if place := places.on_axis(layout, kind, anchors):
            yield place, False
    for place, said in places.around(layout, phrases.speeds, below_too=True):
        yield place, len(said) == 1 and said[0].sure and "title" not in place.keys
        if "title" in place.keys and len(said) == 1 and said[0].sure:
            yield place, True
    if place := places.carried_from(setting.previous, "n1_rpm"):
        yield place, False
        if _goes_on(layout, setting.previous):
            yield place, True


def hertz(layout: Layout, anchors: list[int]) -> dict[str, Place]:
    header = layout.frame.section.header
    over = {duty.text for row in header for col in anchors if (cell := row[col]) for duty in phrases.duties(cell.text)}
    place = places.over_columns(layout, phrases.duties, anchors) if len(over) > 1 else None
    return {"variant": place} if place else {}


def _order(layout: Layout) -> Column | None:
    """The column by which the engine finds blocks."""
    kinds = quantities.ratios(layout)[0], quantities.speeds(layout, "output"), quantities.speeds(layout, "input")
    return next((kind[0] for kind in kinds if kind and not kind[0].has_gaps), None)

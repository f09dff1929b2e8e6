"""Reads oil quantities and thermal limits."""

import re

from ..mapping.source_tables import distinct
from ..parsing import numbers, patterns
from . import phrases, places, quantities, vocabulary
from .columns import Column, Layout
from .models import model_columns, model_places
from .reading import CannotTellError, Place, Reading, is_sound, rival_share, tried

_POSITION = r"[A-ZВ] \d{1,2}[A-Z]?"
_AMBIENT = r"(\d\d) ° C"


def read_oil_quantities(layout: Layout) -> list[Reading]:
    header = [cell.text for row in layout.frame.section.header for cell in distinct(row)]
    if "oil" not in layout.topics and not any("oil" in vocabulary.concepts(text) for text in header):
        return []
    models = model_columns(layout)[:1]
    figures = [it for it in layout.columns if it.is_numeric and it not in models and it.quantity in ("", "volume")]
    by_mounting = _by_mounting(layout, models)
    mounted = next((it for it in layout.columns if it.texts and all(map(_is_mounting, it.texts))), None)
    fields: dict[str, Place] = {}
    if by_mounting:
        header_row = {"header": rf"^(?:{_POSITION}[ ,/-]*)+$", "each": _POSITION}
        figures, fields = by_mounting, {"mounting": Place(keys=header_row)}
    elif mounted and mounted not in (models if len(figures) == 1 else ()):
        fields = {"mounting": Place((mounted.index,), {"each": _POSITION})}
    elif own := [column for column in figures if "oil" in column.tags and column.unit]:
        figures = own
    elif any(it.labels and not (it.unit or "oil" in it.tags) for it in figures) or (len(figures) > 1 and models):
        return []
    if not figures or (not fields and not models and len(layout.frame.lines) > 1):
        return []
    anchors = [column.index for column in figures]
    model = model_places(layout, anchors)
    if not model or (mounted and mounted.index in model["model"].columns):
        return []
    unit = _volume_unit(layout, figures)
    if unit is None:
        if fields:
            raise CannotTellError(
                "it gives oil quantities, but prints no unit; map it with `litres` if they are litres"
            )
        return []
    fields |= model | {"litres": Place(tuple(anchors), {} if unit == "l" else {"unit": unit})}
    return [_checked(layout, "oil_quantities", fields)]


def _is_mounting(text: str) -> bool:
    return re.fullmatch(vocabulary.MOUNTING, patterns.flat(text)) is not None


def _by_mounting(layout: Layout, models: list[Column]) -> list[Column]:
    """`D3` or `H1` may as well be a dimension: positions are of one family, and fill the table or stand under `oil`."""
    others = [it for it in layout.columns if it not in models and not (it.unit and it.quantity != "volume")]
    others = [column for column in others if any(map(numbers.has_digit, column.texts))]
    labels = {
        column: cell.text
        for column in others
        for cell in distinct(row[column.index] for row in layout.frame.section.header)
        if column.is_numeric and _is_mounting(cell.text)
    }
    letters = {label[0] for label in labels.values()}
    fill_the_table = "oil" in layout.topics and len(labels) >= 0.7 * len(others)
    is_family = len(letters) == 1 or letters <= {"B", "V"}
    return list(labels) if is_family and (fill_the_table or all("oil" in column.tags for column in labels)) else []


def _volume_unit(layout: Layout, figures: list[Column]) -> str | None:
    section = layout.frame.section
    own = [cell.text for row in section.header for cell in distinct(row)]
    own += [text for column in layout.columns if not column.is_numeric for text in column.texts]
    about_oil = [line.text for line in section.titles if "oil" in vocabulary.concepts(line.text)]
    for texts in (
        [it for column in figures for it in column.labels],
        own,
        [it.text for it in layout.around],
        about_oil,
    ):
        found = {unit for text in texts for unit in vocabulary.units_in(text, "volume")}
        if found:
            return found.pop() if len(found) == 1 else None
    return None


def _checked(layout: Layout, view: str, fields: dict[str, Place]) -> Reading:
    reading = tried(layout.frame, view, fields)
    kind = view.replace("_", " ")
    if rival_share(reading.records) > 0.2:
        raise CannotTellError(f"it gives several {kind} for one model; say what tells them apart")
    if sum(map(is_sound, reading.records)) < max(1, 0.6 * len(reading.records)):
        raise CannotTellError(f"too few of its {kind} can be read; map it by hand")
    reading.evidence = next(
        (it.text for it in layout.around if vocabulary.concepts(it.text) & {"oil", "thermal"}), None
    )
    return reading


def read_thermal_limits(layout: Layout, ratings: Reading | None) -> list[Reading]:
    """Only the plain limit: icons and footnotes tell the cooled ones apart, and a draft cannot read those."""
    kinds = [kind for kind in layout.kinds("power") if "thermal" in kind[0].tags]
    if not kinds:
        return []
    kind = kinds[0]
    lead = (
        max((ratings.places[it].columns for it in ("torque_nm", "power_kw") if it in ratings.places), key=len)
        if ratings
        else ()
    )
    is_plain = len(kinds) == 1 and kind[0].unit and not (kind[0].tags | layout.topics) & {"cooled", "scaled", "factor"}
    if ratings:
        if not is_plain or len(kind) != len(lead):
            return []
        keys = ("_series", "model", "ratio", "n1_rpm", "variant")
        fields = {name: place for name, place in ratings.places.items() if name in keys}
    elif is_plain:
        fields = _thermal_keys(layout, [column.index for column in kind])
    else:
        raise CannotTellError("it gives thermal powers under several conditions; map each with its `cooling`")
    if not fields:
        return []
    fields["power_kw"] = quantities.place_of(kind)
    section = layout.frame.section
    near = [*section.headings, *(line.text for line in section.captions[:2])]
    if any(patterns.matches(_AMBIENT, label) for label in kind[0].labels):
        fields["ambient_c"] = Place(keys={"header": _AMBIENT})
    elif not ratings and len({it for text in near for it in patterns.captures(_AMBIENT, text)}) == 1:
        fields["ambient_c"] = Place(keys={"band": _AMBIENT})
    return [_checked(layout, "thermal_ratings", fields)]


def _thermal_keys(layout: Layout, anchors: list[int]) -> dict[str, Place]:
    fields = model_places(layout, anchors)
    if not fields:
        return {}
    speeds, ratios = quantities.speeds(layout, "input"), quantities.ratios(layout)[0]
    near = (
        place for place, said in places.around(layout, phrases.speeds) if len(said) == 1 and "title" not in place.keys
    )
    found = {
        "n1_rpm": places.in_columns(speeds) if speeds else None,
        "ratio": places.in_columns(ratios) if ratios else places.on_axis(layout, "ratio", anchors),
    }
    found["n1_rpm"] = (
        found["n1_rpm"]
        or places.speed_in_cells(layout)
        or places.on_axis(layout, "n1", anchors)
        or places.over_columns(layout, phrases.speeds, anchors)
        or next(near, None)
    )
    fields |= {name: place for name, place in found.items() if place}
    read = {col for place in fields.values() for col in place.columns} | set(anchors)
    if any(len(set(column.texts)) > 1 for column in layout.columns if column.index not in read and not column.unit):
        raise CannotTellError("its thermal powers depend on a condition that is not understood; map it by hand")
    return fields

"""Reads oil quantities, approved lubricants and thermal limits."""

import re

from gearhouse.pipelines import patterns
from gearhouse.pipelines.drafting import phrases, places, quantities, vocabulary
from gearhouse.pipelines.drafting.columns import Column, Layout
from gearhouse.pipelines.drafting.framing import Frame, framed
from gearhouse.pipelines.drafting.reading import CannotTellError, Place, Reading, is_sound, rival_share, tried
from gearhouse.pipelines.source_tables import Row, distinct, row_text

_GRADE = r"(?:VG)? (32|46|68|100|150|220|320|460|680|1000)"
_BASES = {"PAO": r"PAO|CLP HC|poly-?alpha\w*|polialfa\w*", "PG": r"PA?G|pol[iy](?:alkylene)? ?gl[iy][ck]ol\w*"}
_AMBIENT = r"(\d\d) ° C"


def read_oil_quantities(layout: Layout) -> list[Reading]:
    header = [cell.text for row in layout.frame.sheet.header for cell in distinct(row)]
    if "oil" not in layout.topics and not any("oil" in vocabulary.concepts(text) for text in header):
        return []
    models = places.model_columns(layout)[:1]
    figures = [it for it in layout.columns if it.is_numeric and it not in models and it.quantity in ("", "volume")]
    by_mounting = [column for column in layout.columns if column.is_numeric and _is_under_mounting(layout, column)]
    if not (len(by_mounting) > 1 and ("oil" in layout.topics or all("oil" in it.tags for it in by_mounting))):
        by_mounting = []
    mounted = next((it for it in layout.columns if it.texts and all(map(_is_mounting, it.texts))), None)
    fields: dict[str, Place] = {}
    if by_mounting:
        figures, fields = by_mounting, {"mounting": Place(keys={"header": f"^{vocabulary.MOUNTING}$"})}
    elif mounted and mounted not in (models if len(figures) == 1 else ()):
        fields = {"mounting": Place((mounted.index,))}
    elif own := [column for column in figures if "oil" in column.tags and column.unit]:
        figures = own
    elif len(figures) > 1 and models and layout.frame.transpose is False:
        return []
    if not figures or (not fields and not models and len(layout.frame.lines) > 1):
        return []
    anchors = [column.index for column in figures]
    model = places.model_places(layout, anchors)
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


def _is_under_mounting(layout: Layout, column: Column) -> bool:
    return any(_is_mounting(cell.text) for cell in distinct(row[column.index] for row in layout.frame.sheet.header))


def _volume_unit(layout: Layout, figures: list[Column]) -> str | None:
    sheet = layout.frame.sheet
    own = [cell.text for row in sheet.header for cell in distinct(row)]
    own += [text for column in layout.columns if not column.is_numeric for text in column.texts]
    about_oil = [line.text for line in sheet.titles if "oil" in vocabulary.concepts(line.text)]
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
    if any(patterns.matches(_AMBIENT, label) for label in kind[0].labels):
        fields["ambient_c"] = Place(keys={"header": _AMBIENT})
    elif any(patterns.matches(_AMBIENT, line.text) for line in layout.frame.sheet.captions[:2]):
        fields["ambient_c"] = Place(keys={"caption": _AMBIENT})
    return [_checked(layout, "thermal_ratings", fields)]


def _thermal_keys(layout: Layout, anchors: list[int]) -> dict[str, Place]:
    fields = places.model_places(layout, anchors)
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
        or places.on_axis(layout, "n1", anchors)
        or places.over_columns(layout, phrases.speeds, anchors)
        or next(near, None)
    )
    fields |= {name: place for name, place in found.items() if place}
    read = {col for place in fields.values() for col in place.columns} | set(anchors)
    if any(len(set(column.texts)) > 1 for column in layout.columns if column.index not in read and not column.unit):
        raise CannotTellError("its thermal powers depend on a condition that is not understood; map it by hand")
    return fields


def read_lubricants(frame: Frame) -> list[Reading]:
    """A column of oil companies, with their products under each grade."""
    rows = frame.sheet.header + frame.sheet.body
    for col in range(min(2, frame.sheet.width)):
        branded = [index for index, row in enumerate(rows) if _is_brand(row[col : col + 1])]
        if len({rows[index][col] for index in branded}) >= 3 and branded[0] > 0:
            return _products(framed(frame.sheet, rows, branded[0], frame.transpose, frame.start), col)
    return []


def _is_brand(cells: Row) -> bool:
    text = row_text(cells)
    return (
        len(text.split()) <= 3
        and not any(map(str.isdigit, text.replace("Q8", "")))
        and "oil_brand" in vocabulary.concepts(text)
    )


def _products(frame: Frame, brands: int) -> list[Reading]:
    sheet = frame.sheet
    columns = [col for col in range(brands + 1, sheet.width) if sheet.column(col) and not sheet.repeats(col)]
    graded = [col for col in columns if patterns.matches(_GRADE, sheet.headings[col])]
    fields = {"brand": Place((brands,), {"fill": "down"})}
    if graded:
        fields |= {"product": Place(tuple(graded)), "iso_vg": Place(keys={"header": _GRADE})}
    else:
        named = [
            col
            for col in columns
            if 2 * sum(patterns.matches(_GRADE + "$", it.text) and not it.text.isdigit() for it in sheet.column(col))
            > len(sheet.column(col))
        ]
        if not named:
            raise CannotTellError("it lists lubricants, but not by viscosity grade; say which columns are `product`")
        fields |= {
            "product": Place(tuple(named)),
            "iso_vg": Place(tuple(named), {"pattern": _GRADE + "$", "optional": True}),
        }
    if base := _base(frame):
        fields["base"] = base
    reading = tried(frame, "lubricants", fields)
    return [reading] if reading.records else []


def _base(frame: Frame) -> Place | None:
    for index, row in enumerate(frame.sheet.header):
        meanings: dict[str, str] = {}
        for cell in distinct(row):
            family = next((name for name, pattern in _BASES.items() if patterns.matches(pattern, cell.text)), None)
            said = sorted(vocabulary.concepts(cell.text) & {"mineral", "synthetic"})
            if family or len(said) == 1:
                meanings[f"^{patterns.literal(cell.text)}$"] = family or said[0]
        if meanings:
            return Place(keys={"header": ".+", "row": index + 1, "map": meanings, "optional": True})
    return None

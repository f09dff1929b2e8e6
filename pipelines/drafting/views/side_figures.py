"""What becomes of a layout's other series: fields beside the main ones, named specifications, or repeats."""

from collections.abc import Iterator

from gearhouse.warehouse.fields import SPECIFICATION_NAMES, SUBJECTS

from ...parsing import units
from ..describe import FIGURE, LEAST_READABLE, METRIC, Spec, figures, readable, values, where
from ..language.meaning import UNIT_OF
from ..language.names import MOTOR
from ..layouts.series import MOSTLY, Layout, Series
from ..trials import AGREEING, Entry, Option

REPEAT_WITHIN, ROUNDING = 0.06, 0.06  # of a figure in another unit: as a share, and in the coarser unit
_TORQUE_NAMES = {
    **{"emergency": "emergency_torque_nm", "no_load": "no_load_torque_nm", "tilting": "tilting_moment_nm"},
    **{"peak": "peak_torque_nm", "average": "average_torque_nm", "input": "input_torque_nm"},
    **{"rated": "rated_torque_nm", "maximum": "max_torque_nm"},
}
_PLAIN_NAMES = {
    **{"radial": "radial_load_n", "axial": "axial_load_n", "backlash": "backlash_arcmin", "life": "life_h"},
    **{"stiffness": "stiffness_nm_per_arcmin", "noise": "noise_db", "inertia": "inertia_kgm2", "mass": "mass_kg"},
    **{"volume": "oil_litres", "stages": "stages"},
}


def repeats(layout: Layout) -> list[Series]:
    """The series that only repeat another in other units. The metric one is kept."""
    found = []
    for series in layout.series:
        for other in (it for it in layout.series if it is not series and it.along == series.along and it not in found):
            if other.meaning.unit_of(other.quantity) in METRIC and _is_repeat(series, other):
                found.append(series)
                break
    return found


def _is_repeat(series: Series, kept: Series) -> bool:
    target, unit = UNIT_OF[kept.quantity], series.meaning.unit_of(kept.quantity)
    if (
        len(series.items) != len(kept.items)
        or unit in METRIC
        or (series.quantity not in ("", kept.quantity) and not unit)
    ):
        return False
    if not unit and not _is_next_to(series, kept):
        return False
    pairs = [(mine, theirs) for mine, theirs in zip(values(series), values(kept), strict=True) if mine and theirs]
    worth = units.factor(kept.meaning.unit_of(kept.quantity) or "", target) or 1
    for name in [unit] if unit else [name for name in units.names(target) if name not in METRIC]:
        scale = (units.factor(name, target) or 1) / worth * (series.meaning.times or 1)
        alike = sum(
            abs(mine * scale - theirs) <= REPEAT_WITHIN * theirs + ROUNDING * max(1, scale) for mine, theirs in pairs
        )
        if pairs and alike >= AGREEING * len(pairs):
            return True
    return False


def _is_next_to(series: Series, kept: Series) -> bool:
    panel, axis = next(iter(kept.slots)), int(series.along == "column")
    return panel in series.slots and series.slots[panel][0][axis] - kept.slots[panel][0][axis] == 1


def add_sides(entry: Entry, free: list[Series]) -> None:
    """Fills each side field that exactly one series fits."""
    layout, known = entry.layout, SUBJECTS[entry.view].fields
    fitting: dict[str, list[Series]] = {}
    for series in free:
        if (name := _side_name(series)) in known and name not in entry.spec["fields"] and not series.in_header:
            fitting.setdefault(name, []).append(series)
    for name, (series, *others) in fitting.items():
        spec = figures(layout, series) | {"optional": True}
        if name == "mass_kg" and series.is_sparse:
            spec["fill"] = "block"
        if name == "mass_kg" and any("\n" in text for text in series.texts):
            spec["stacked"] = FIGURE
        has_unit = series.quantity in ("service_factor", "efficiency") or series.meaning.unit_of(series.quantity)
        is_plain = series.share(r"[\d., ]+%?[^\d]{0,6}") >= LEAST_READABLE or "stacked" in spec or "pattern" in spec
        if not others and has_unit and is_plain:
            entry.take(Option({name: spec}, series=(series,)))
    if entry.view == "gearmotors" and "motor" not in entry.spec["fields"]:
        for series in [series for series in layout.stubs if series not in entry.series and _holds_motors(series)][:1]:
            stacked = {"stacked": f"(?-i:{MOTOR})"} if any("\n" in text for text in series.texts) else {}
            spec = where(layout, series) | {"fill": "block", "optional": True} | stacked
            entry.take(Option({"motor": spec}, series=(series,)))


def _holds_motors(series: Series) -> bool:
    is_labelled = "motor" in series.tags and "reference" not in series.tags
    return series.share(r".*\d.*" if is_labelled else rf"{MOTOR}(?: {MOTOR})*") > MOSTLY


def _side_name(series: Series) -> str | None:
    tags, quantity = series.tags, series.quantity
    is_of_a_part = quantity == "mass" and tags & {"oil", "motor", "reference"} and series.meaning.unknown
    if is_of_a_part or tags & {"peak", "emergency", "static", "exceptional", "accessory", "tilting"}:
        return None
    is_input = "input" in tags and "output" not in tags
    sides = {"radial": "fr1_n" if is_input else "fr2_n", "axial": None if is_input else "fa2_n", "mass": "mass_kg"}
    return (sides | {"efficiency": "efficiency", "inertia": "inertia_kgm2", "service_factor": "service_factor"}).get(
        quantity
    )


def named_specifications(layout: Layout, free: list[Series]) -> Spec:
    found: dict[str, list[Spec]] = {}
    for series in free:
        name = _specification_name(series) if series.labels and not series.in_header and readable(series) else None
        has_unit = series.quantity == "efficiency" or series.meaning.unit_of(series.quantity)
        if name and (has_unit or not SPECIFICATION_NAMES[name][0]) and where(layout, series):
            found.setdefault(name, []).append(figures(layout, series))
    return {name: specs[0] if len(specs) == 1 else specs for name, specs in found.items()}


def _specification_name(series: Series) -> str | None:
    """Only where every word is understood: a name is a promise about what the figure is."""
    tags, quantity = series.tags, series.quantity
    has_kinds = quantity in ("torque", "power", "speed", "mass") and not tags & {"emergency", "no_load", "tilting"}
    if tags & {"exceptional", "accessory", "motor"} or (has_kinds and series.meaning.unknown):
        return None
    if quantity == "torque":
        return None if "static" in tags else next((name for tag, name in _TORQUE_NAMES.items() if tag in tags), None)
    if quantity == "speed" and "maximum" in tags:
        return "max_output_speed_rpm" if "output" in tags else "max_input_speed_rpm" if "input" in tags else None
    if quantity == "speed":
        return "rated_input_speed_rpm" if "input" in tags and tags & {"rated", "average"} else None
    if quantity == "power":
        kinds = () if tags & {"peak", "emergency"} else ("thermal", "input", "output")
        return next((f"{kind}_power_kw" for kind in kinds if kind in tags), None)
    if quantity == "efficiency":
        return "static_efficiency" if tags & {"static", "peak"} else "efficiency"
    return _PLAIN_NAMES.get(quantity)


def ignored(layout: Layout, repeated: list[Series]) -> Iterator[Spec]:
    return (spec for series in repeated if (spec := where(layout, series)))

"""What becomes of a layout's other series: fields beside the main ones, or named specifications."""

from dataclasses import replace

from gearhouse.warehouse.fields import SPECIFICATION_NAMES, SUBJECTS

from ...recipes.field_specs import FieldSpec
from ..describe import FIGURE, LEAST_READABLE, figures, key_column, where
from ..language.names import MOTOR
from ..layouts.series import MOSTLY, CellSeries, Layout
from ..trials import Entry, Option

_SIDE_NAMES = {
    **{"radial": "fr2_n", "axial": "fa2_n", "mass": "mass_kg", "inertia": "inertia_kgm2"},
    **{"efficiency": "efficiency", "service_factor": "service_factor"},
}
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


def add_sides(entry: Entry, free: list[CellSeries]) -> None:
    """Fills each side field that exactly one series fits."""
    layout, known = entry.layout, SUBJECTS[entry.view].fields
    fitting: dict[str, list[CellSeries]] = {}
    for series in free:
        if (name := _side_name(series)) in known and name not in entry.fields and not series.in_header:
            fitting.setdefault(name, []).append(series)
    for name, (series, *others) in fitting.items():
        if name == "mass_kg":  # it may be printed once for a block, or on one line for each model
            draft = replace(key_column(layout, series), stacked=FIGURE if series.is_stacked else None)
        else:
            draft = figures(layout, series)
        has_unit = series.unit or series.quantity in ("service_factor", "efficiency")
        is_plain = draft.stacked or draft.pattern or series.share(r"[\d., ]+%?[^\d]{0,6}") >= LEAST_READABLE
        if not others and has_unit and is_plain:
            entry.take(Option({name: replace(draft, optional=True)}, series=(series,)))
    motors = (series for series in layout.stubs if series not in entry.series and _holds_motors(series))
    if entry.view == "gearmotors" and "motor" not in entry.fields and (stub := next(motors, None)):
        stacked = f"(?-i:{MOTOR})" if stub.is_stacked else None
        draft = replace(where(layout, stub), fill="block", optional=True, stacked=stacked)
        entry.take(Option({"motor": draft}, series=(stub,)))


def _holds_motors(series: CellSeries) -> bool:
    is_labelled = "motor" in series.tags and "reference" not in series.tags
    return series.share(r".*\d.*" if is_labelled else rf"{MOTOR}(?: {MOTOR})*") > MOSTLY


def _side_name(series: CellSeries) -> str | None:
    tags, quantity = series.tags, series.quantity
    is_of_a_part = quantity == "mass" and tags & {"oil", "motor", "reference"} and series.meaning.unknown
    if is_of_a_part or tags & {"peak", "emergency", "static", "exceptional", "accessory", "tilting"}:
        return None
    if "input" in tags and "output" not in tags and quantity in ("radial", "axial"):
        return "fr1_n" if quantity == "radial" else None
    return _SIDE_NAMES.get(quantity)


def named_specifications(layout: Layout, free: list[CellSeries]) -> dict[str, list[FieldSpec]]:
    found: dict[str, list[FieldSpec]] = {}
    for series in (series for series in free if series.labels and not series.in_header and series.readable):
        has_unit = series.unit or series.quantity == "efficiency"
        if (name := _specification_name(series)) and (has_unit or not SPECIFICATION_NAMES[name][0]):
            found.setdefault(name, []).append(figures(layout, series).spec)
    return found


def _specification_name(series: CellSeries) -> str | None:
    """Users rely on what a name says, so a quantity with several kinds gets one only if every word is understood."""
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

"""Ranks a table's columns for each quantity by what their headers say, and picks the side figures that are sure."""

from itertools import product

from gearhouse.warehouse.fields import SUBJECTS

from ..parsing import patterns, units
from . import physics, vocabulary
from .columns import Column, Layout
from .reading import Place

Kind = list[Column]  # columns of one meaning, repeated under several sizes or speeds

_OWN_UNIT = {"torque": "Nm", "power": "kW", "force": "N", "mass": "kg", "inertia": "kgm2"}
_NEVER_THE_RATING = {"exceptional", "accessory", "thermal", "scaled"}
_METRIC = {"Nm", "kNm", "daNm", "kW", "W", "N", "kN", "daN", "kg"}


def place_of(kind: Kind) -> Place:
    place = Place(tuple(column.index for column in kind))
    unit = kind[0].unit
    return place.having(unit=unit) if unit and unit != _OWN_UNIT.get(kind[0].quantity, unit) else place


def standing(kind: Kind) -> tuple[bool, ...]:
    """Greater for the column that is more plainly the rating."""
    tags = kind[0].tags
    is_wanted = "output" in tags if kind[0].quantity == "torque" else "output" not in tags
    return (
        is_wanted or kind[0].quantity == "torque",
        "motor" not in tags,
        "rated" in tags,
        "maximum" not in tags,
        is_wanted,
    )


def torques(layout: Layout) -> list[Kind]:
    kinds = [kind for kind in layout.kinds("torque") if kind[0].unit and not kind[0].tags & _NEVER_THE_RATING]
    kinds = [kind for kind in kinds if "output" in kind[0].tags or "input" not in kind[0].tags]
    return sorted(_once_each(kinds), key=standing, reverse=True)


def powers(layout: Layout) -> list[Kind]:
    kinds = [kind for kind in layout.kinds("power") if kind[0].unit and not kind[0].tags & _NEVER_THE_RATING]
    return sorted(_once_each(kinds), key=standing, reverse=True)


def ratios(layout: Layout) -> tuple[Kind, Kind]:
    """The exact ratios, and the nominal ones if they stand beside them."""
    kinds = layout.kinds("ratio")
    if len(kinds) == 1 and len(kinds[0]) == 2 and kinds[0][1].index == kinds[0][0].index + 1:
        kinds = [[column] for column in kinds[0]]

    def nominality(kind: Kind) -> tuple[bool, float, bool]:
        figures = [figure for column in kind for figure in column.figures]
        return "exact" not in kind[0].tags, round(physics.roundness(figures), 1), "rated" in kind[0].tags

    kinds.sort(key=nominality)
    if len(kinds) > 1 and nominality(kinds[0]) != nominality(kinds[-1]):
        return kinds[0], kinds[-1]
    return (kinds[0] if len(kinds) == 1 else []), []


def speeds(layout: Layout, shaft: str) -> Kind:
    """Columns of `input` or `output` speeds. One that names no shaft is the input's if it holds few figures."""
    kinds = [kind for kind in layout.kinds("speed") if not kind[0].tags & {"maximum", "exceptional"}]

    def side(kind: Kind) -> str:
        tags = kind[0].tags
        return "output" if "output" in tags else "input" if tags & {"input", "motor"} else ""

    if named := [kind for kind in kinds if side(kind) == shaft]:
        return min(named, key=lambda kind: "rated" in kind[0].tags)
    unnamed = [column for kind in kinds if not side(kind) for column in kind]
    few = [column for column in unnamed if len(set(column.texts)) <= max(1, len(column.slots) // 3)]
    return few if shaft == "input" else [column for column in unnamed if column not in few]


def is_motor_power(kind: Kind) -> bool:
    """By its header, or because a few standard motor sizes are all that it holds."""
    is_repeated = 3 * len({text for column in kind for text in column.texts}) <= len(kind[0].slots)
    return "motor" in kind[0].tags or (is_repeated and are_motor_sizes(kind))


def are_motor_sizes(kind: Kind) -> bool:
    scale = units.factor(kind[0].unit, "kW") or 1
    printed = {figure * scale for column in kind for figure in column.figures if figure}
    is_standard = all(any(abs(kw / motor - 1) < 0.005 for motor in vocabulary.MOTOR_KW) for kw in printed)
    return is_standard and "rated" not in kind[0].tags


def side_places(layout: Layout, view: str, model: Place | None) -> dict[str, Place]:
    """Only where one kind of column alone can be meant."""
    wanted: dict[str, list[Kind]] = {}
    for kind in layout.kinds("force"):
        tags = kind[0].tags
        shafts = tags & {"input", "output"} or ({"output"} if view == "gearmotors" else set())
        if len(shafts) == 1 and len(tags & {"radial", "axial"}) == 1:
            name = f"f{'r' if 'radial' in tags else 'a'}{1 if 'input' in shafts else 2}_n"
            wanted.setdefault(name, []).append(kind)
    wanted["mass_kg"] = [kind for kind in layout.kinds("mass") if _is_units_mass(kind[0])]
    wanted["inertia_kgm2"] = [kind for kind in layout.kinds("inertia") if "output" not in kind[0].tags]
    places = {}
    for name, kinds in wanted.items():
        kinds = _once_each([kind for kind in kinds if kind[0].unit and not kind[0].tags & _NEVER_THE_RATING])
        if len(kinds) == 1:
            places[name] = place_of(kinds[0])
    if (
        "mass_kg" in places
        and model
        and model.keys.get("fill") == "down"
        and _goes_with(layout, places["mass_kg"], model)
    ):
        places["mass_kg"] = places["mass_kg"].having(fill="down")
    if "mass_kg" not in places and model and "caption" in model.keys:
        places |= _mass_in_caption(layout)
    if len(kinds := layout.kinds("service_factor")) == 1:
        places["service_factor"] = place_of(kinds[0])
    if len(kinds := [kind for kind in layout.kinds("efficiency") if "exceptional" not in kind[0].tags]) == 1:
        figures = [figure for column in kinds[0] for figure in column.figures if figure]
        if figures and (max(figures) <= 1 or min(figures) > 10):
            places["efficiency"] = place_of(kinds[0]).having(**({"unit": "%"} if min(figures) > 10 else {}))
    return {name: place for name, place in places.items() if name in SUBJECTS[view].fields}


def _mass_in_caption(layout: Layout) -> dict[str, Place]:
    for line, pattern in product(layout.frame.section.captions[:3], (r"^kg (\d[\d.,]*)$", r"^(\d[\d.,]*) kg$")):
        if patterns.matches(pattern, line.text):
            return {"mass_kg": Place(keys={"caption": pattern, "optional": True})}
    return {}


def _is_units_mass(column: Column) -> bool:
    is_bare = all(len(label) <= 5 for label in column.labels)
    return ("mass" in column.tags or is_bare) and not column.tags & {"oil", "motor"}


def _goes_with(layout: Layout, mass: Place, model: Place) -> bool:
    printed = (
        [bool((cell := row[place.columns[0]]) and cell.text) for row in layout.frame.lines] for place in (mass, model)
    )
    return next(printed) == next(printed)


def _once_each(kinds: list[Kind]) -> list[Kind]:
    """Of the same figures in two units, the metric ones."""
    kept: list[Kind] = []
    for kind in sorted(kinds, key=lambda kind: (kind[0].unit not in _METRIC, kind[0].unit in ("W", "daNm", "daN"))):
        if not any(_is_conversion(kind[0], other[0]) for other in kept):
            kept.append(kind)
    return kept


def _is_conversion(one: Column, other: Column) -> bool:
    target = _OWN_UNIT[one.quantity]
    factor = (units.factor(one.unit, target) or 1) / (units.factor(other.unit, target) or 1)
    return one.unit != other.unit and physics.proportional(one.figures, other.figures, factor)

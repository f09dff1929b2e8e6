"""An answer's figures in US customary units."""

from typing import Any, Literal, NamedTuple

from gearhouse.pipelines.parsing import units
from gearhouse.warehouse.errors import InputError

from .rows import Rows

System = Literal["si", "us"]


class _Unit(NamedTuple):
    si: str
    us: str
    si_suffix: str = ""  # of a column's name
    us_suffix: str = ""


_UNITS = (
    _Unit("Nm", "lbf·in", "_nm", "_lbin"),
    _Unit("kW", "hp", "_kw", "_hp"),
    _Unit("N", "lbf", "_n", "_lbf"),
    _Unit("kg", "lb", "_kg", "_lb"),
    _Unit("mm", "in", "_mm", "_in"),
    _Unit("m", "ft"),
    _Unit("l", "gal"),
    _Unit("°C", "°F"),
)
_IN_THE_ROWS_UNIT = ("demand", "limit", "value")


def in_system(rows: Rows, system: str) -> Rows:
    """A column that names its unit is renamed. Sentences, such as a check's working, keep the catalogue's units."""
    if system.lower() not in ("si", "us"):
        raise InputError(f"units: {system} is not allowed; expected si or us")
    if system.lower() == "si":
        return rows
    by_column = {
        name: unit for name in rows.columns for unit in _UNITS if unit.si_suffix and name.endswith(unit.si_suffix)
    }
    by_name = {unit.si: unit for unit in _UNITS}
    converted = []
    for row in rows.dicts():
        own = by_name.get(row.get("unit", ""))
        changed = by_column | {name: own for name in _IN_THE_ROWS_UNIT if own and name in row}
        row |= {name: _converted(row[name], unit) for name, unit in changed.items()} | ({"unit": own.us} if own else {})
        converted.append(tuple(row.values()))
    renamed = {name: name.removesuffix(unit.si_suffix) + unit.us_suffix for name, unit in by_column.items()}
    return Rows([renamed.get(name, name) for name in rows.columns], converted)


def _converted(figure: Any, unit: _Unit) -> float | None:
    if figure is None:
        return None
    worth = units.factor(unit.us, unit.si)
    return round(float(figure / worth if worth else figure * 1.8 + 32), 4)

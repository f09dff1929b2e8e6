"""Which duty field a header or a key names, and in which unit."""

import difflib
import re
from functools import lru_cache
from typing import NamedTuple

from gearhouse.pipelines.parsing import numbers, units
from gearhouse.warehouse.duty_fields import DUTY_FIELDS

LABELS = ("name", "id", "tag")
REMARKS = ("note", "notes", "comment", "comments", "remark", "remarks")
_NAMES = {name.replace("_", ""): name for name in (*DUTY_FIELDS, *LABELS, *REMARKS)} | {"catalogue": "catalog"}
# A field's unit is the end of its name.
UNIT_BY_ENDING = {
    "rpm": "rpm",
    "nm": "Nm",
    "kw": "kW",
    "n": "N",
    "mm": "mm",
    "m": "m",
    "c": "°C",
    "h": "h",
    "s": "s",
    "litres": "l",
}
_STEMS = {
    name.rpartition("_")[0].replace("_", ""): name for name in DUTY_FIELDS if name.rpartition("_")[2] in UNIT_BY_ENDING
}
_UNIT_OF = {"hours_per_day": "h", "duty_percent": "%", "time_percent": "%", "speed_tolerance": "1", "efficiency": "1"}


class Measured(NamedTuple):
    """A cell whose unit stands in its heading or its number format."""

    figure: object
    unit: str


def field_name(header: object) -> str | None:
    """`Torque (Nm)`, `torque-nm` and ` TORQUE_NM ` are all `torque_nm`. So is `Torque (lb-in)`, with its unit."""
    return _field_and_unit(str(header))[0]


def with_its_unit(header: object, cell: object) -> object:
    unit = _field_and_unit(str(header))[1]
    return Measured(cell, unit) if unit and not isinstance(cell, Measured) else cell


@lru_cache(maxsize=1024)
def _field_and_unit(header: str) -> tuple[str | None, str]:
    if name := _NAMES.get(squeezed(header)):
        return name, ""
    parts = re.fullmatch(r"(.+?)[\[(](.+)[\])]\s*|(.+)[ _]([^ _]+)\s*", header, re.DOTALL)
    stem, unit = (squeezed(parts[1] or parts[3]), parts[2] or parts[4]) if parts else ("", "")
    if name := _NAMES.get(stem):  # `torque_nm [Nm]`: the name gives the unit, and the brackets must agree
        return (name if in_own_unit(name, 1.0, unit) == 1 else None), ""
    name = _STEMS.get(stem)
    return (name, unit) if name and in_own_unit(name, 1.0, unit) is not None else (None, "")


def own_unit(name: str) -> str:
    """A pure number's is ''."""
    return _UNIT_OF.get(name) or UNIT_BY_ENDING.get(name.rpartition("_")[2], "")


def in_own_unit(name: str, figure: float, printed_unit: str) -> float | None:
    """None if the printed unit does not fit the field."""
    if own_unit(name) == "°C" and re.fullmatch(r"(?i)[\s\[(]*(°|º|deg\.?)?\s*f[\s\])]*|℉", printed_unit):
        return (figure - 32) / 1.8
    if not own_unit(name) and printed_unit.strip() in ("x", "×", ":1", "/h", "1/h"):  # as a pure number is formatted
        return figure
    scale = units.factor(printed_unit, own_unit(name))
    return None if scale is None else figure * scale


def no_such_field(header: object) -> str:
    near = difflib.get_close_matches(squeezed(header), _NAMES, n=1)
    hint = f"did you mean `{_NAMES[near[0]]}`?" if near else f"expected one of {', '.join(DUTY_FIELDS)}"
    return f"no duty field is called `{str(header).strip()}`; {hint}"


def squeezed(header: object) -> str:
    return re.sub(r"[\W_]", "", numbers.tidy(str(header)).lower().replace("%", "percent"))

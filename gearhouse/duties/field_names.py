"""Which duty field a header or a key names, and in which unit."""

import difflib
import re

from gearhouse.pipelines.parsing import numbers, units
from gearhouse.warehouse.duty_fields import DUTY_FIELDS

LABELS = ("name", "id", "tag")
REMARKS = ("note", "notes", "comment", "comments", "remark", "remarks")
_NAMES = {name.replace("_", ""): name for name in (*DUTY_FIELDS, *LABELS, *REMARKS)} | {"catalogue": "catalog"}
_UNITS = {"rpm": "rpm", "nm": "Nm", "kw": "kW", "n": "N", "mm": "mm", "m": "m", "c": "°C", "h": "h", "litres": "l"}
_UNIT_OF = {"hours_per_day": "h", "duty_percent": "%", "time_percent": "%", "speed_tolerance": "1", "efficiency": "1"}


def field_name(header: object) -> str | None:
    """`Torque (Nm)`, `torque-nm` and ` TORQUE_NM ` are all `torque_nm`."""
    if name := _NAMES.get(squeezed(header)):
        return name
    repeated = re.fullmatch(r"(.+?)[\[(](.+)[\])]\s*", str(header), re.DOTALL)  # `torque_nm [Nm]`
    name = _NAMES.get(squeezed(repeated[1])) if repeated else None
    return name if name and repeated and unit_scale(name, repeated[2]) == 1 else None


def unit_scale(name: str, printed: str) -> float | None:
    """How many of the field's unit one printed unit is. None if it does not fit; a pure number's unit is ''."""
    return units.factor(printed, _UNIT_OF.get(name) or _UNITS.get(name.rpartition("_")[2], ""))


def no_such_field(header: object) -> str:
    near = difflib.get_close_matches(squeezed(header), _NAMES, n=1)
    hint = f"did you mean `{_NAMES[near[0]]}`?" if near else f"expected one of {', '.join(DUTY_FIELDS)}"
    return f"no duty field is called `{str(header).strip()}`; {hint}"


def squeezed(header: object) -> str:
    return re.sub(r"[\W_]", "", numbers.tidy(str(header)).lower().replace("%", "percent"))

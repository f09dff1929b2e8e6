"""A duty as it was read, to stand beside its answer: a figure that was misread shows there."""

import re
from typing import NamedTuple

from gearhouse.warehouse.duty_fields import DUTY_FIELDS, LIST_KEYS, DutyField

from .field_names import UNIT_BY_ENDING
from .gather import Duty

_UNITS = UNIT_BY_ENDING | {"percent": "%", "db": "dB(A)"}


class Given(NamedTuple):
    field: DutyField
    text: str
    unit: str


def given_in(duty: Duty) -> list[Given]:
    return [_given(field, duty.fields[name]) for name, field in DUTY_FIELDS.items() if name in duty.fields]


def restated(duty: Duty) -> str:
    """Such as `n1 1450 rpm, torque 3000 Nm, load class heavy`."""
    parts = []
    for field, text, unit in given_in(duty):
        name = field.name.rpartition("_")[0] if unit else field.name
        value = f"({'; '.join(text.splitlines())})" if field.kind in LIST_KEYS else text
        parts.append(f"{name.replace('_', ' ')} {value} {unit}".rstrip())
    return ", ".join(parts)


def _given(field: DutyField, text: str) -> Given:
    if field.kind in LIST_KEYS:
        return Given(
            field, "\n".join(re.sub("[:'\"]", "", item) for item in re.findall(r"\{(.*?)\}", text)) or text, ""
        )
    if field.kind == "flag":
        return Given(field, {"true": "yes", "false": "no"}.get(text, text), "")
    is_number = field.kind == "number"
    return Given(field, text.removesuffix(".0") if is_number else text, _UNITS.get(field.name.split("_")[-1], ""))

"""For each method and each field of a duty, an extreme value changes the answer or is named in it."""

import re

import pytest

import gearhouse
from gearhouse.warehouse.duty_fields import DUTY_FIELDS
from tests.warehouse.selection.asking import F60, GENERAL, ROSSI, RXO, SHEET, STM

pytestmark = pytest.mark.slow

GEARMOTOR = {"model": "FA62", "ratio": 61.03, "n1_rpm": 1400, "torque_nm": 100, "service_factor": 1}
BASES = {"rxo": RXO, "rossi": ROSSI, "f": F60, "gearmotor": GEARMOTOR, "general": GENERAL, "stm": STM, "generic": SHEET}
TEXTS = {
    "application": "ball mills",
    "cooling": "enclosed",
    "mounting": "V5",
    "spectrum": "50:1 50:9e8",
    "input_k_curve": "1:0.001",
    "output_k_curve": "1:0.001",
}
# These go only together, and some do nothing unless there is something for them to act on.
COMPANIONS = {
    "drive": {"pulley_mm": 100},
    "pulley_mm": {"drive": "chain"},
    "fr1_distance_mm": {"fr1_n": 1},
    "fr2_distance_mm": {"fr2_n": 1},
}


def extreme(field):
    if field.kind in ("number", "count"):
        is_a_limit = field.name.startswith("rated_") or field.name in ("efficiency", "thermal_power_kw", "life_factor")
        lower_is_felt = field.name in ("duty_percent", "minutes_per_hour")
        return 0.001 if is_a_limit or lower_is_felt else field.high or 1e7
    if field.kind == "flag":
        return True
    return field.choices[-1] if field.choices else TEXTS.get(field.name, "nothing of that name")


@pytest.mark.parametrize("base", BASES.values(), ids=BASES)
@pytest.mark.filterwarnings("ignore:duty")
def test_an_extreme_value_changes_the_answer_or_is_named(bundled, base):
    fields = [field for field in DUTY_FIELDS.values() if field.scope != "search"]
    hardened = [base | COMPANIONS.get(field.name, {}) | {field.name: extreme(field)} for field in fields]
    plain = [base | (COMPANIONS[field.name] if field.name.endswith("distance_mm") else {}) for field in fields]
    frame = gearhouse.verify(hardened + plain, workspace=bundled)
    answers = dict(list(frame.groupby("duty")))

    def figures(number):
        shown = ["check", "demand", "limit", "status", "factors", "model", "ratio"]
        return answers[number][shown].fillna("").to_numpy().tolist()

    dropped = []
    for number, field in enumerate(fields, 1):
        is_refused = number in frame.attrs["problems"]
        if is_refused or hardened[number - 1] == plain[number - 1]:
            continue
        is_named = field.name in re.findall(r"\w+", str(answers[number][["not_checked", "assumed"]].iloc[0].tolist()))
        if not is_named and figures(number) == figures(number + len(fields)):
            dropped.append(field.name)
    assert dropped == []

"""A point that could be a thousands mark, and the duty as it was read."""

import random
import re

import pytest

from gearhouse.pipelines.parsing.numbers import read_number, two_readings
from tests.helpers import run

pytestmark = pytest.mark.slow

SPEEDS = ("--n1-rpm", 1450, "--n2-rpm", 177)
UNIT = ("--model", "A1", "--ratio", "8.200")


@pytest.mark.parametrize("command", [("select",), ("verify", *UNIT), ("substitutes", *UNIT)], ids=lambda it: it[0])
def test_a_point_stays_decimal_with_a_warning(workspace, command):
    doubtful, plain = (run(*command, *SPEEDS, "--torque-nm", it, "-w", workspace) for it in ("12.500", "12.5"))
    assert doubtful.stdout == plain.stdout and "Duty" not in plain.stdout
    warning, rest = doubtful.stderr.split("\n", 1)
    assert warning.startswith("Warning: torque_nm: 12.500 could be 12.5 or 12500") and rest == plain.stderr
    assert rest.startswith("Duty as read: n1 1450 rpm, n2 177 rpm, torque 12.5 Nm")


def test_a_duty_file_is_warned_of_by_its_line(workspace):
    (file := workspace / "duties.csv").write_text("name,torque_nm,service_factor\nFan,900,1.250\nMill,4.000,1\n")
    said = run("select", *SPEEDS, "--duty", file, "-w", workspace).stderr
    assert re.findall("Warning: (.*) could be", said) == [f"{file}, duty 2 (Mill, line 3): torque_nm: 4.000"]
    assert "Duty as read" not in said


def test_a_spectrum_is_restated_but_not_for_a_program(workspace):
    duty = ("select", *SPEEDS, "--spectrum", "33.333:900 66.667:0.750", "-w", workspace)
    said = run(*duty).stderr
    assert "spectrum (time_percent 33.333, torque_nm 900; time_percent 66.667, torque_nm 0.75)" in said
    assert "Warning" not in said and "Duty as read" not in run(*duty, "--format", "json").stderr


def test_just_the_figures_with_two_readings_are_asked_about_and_the_spellings_offered_have_one():
    chance = random.Random(19)
    for _ in range(2000):
        whole = chance.choice(["0", "4", "12", "450", "1450", "1 450"])
        text = whole + chance.choice(".,") + "".join(chance.choices("0015", k=chance.randint(1, 4)))
        number, question = read_number(text), two_readings(text)
        assert (question is None) == (number.grouped is None), text
        if question:
            offered = [read_number(it) for it in re.findall(r"([\d.]+) or (\d+)", question)[-1]]
            assert [(it.value, it.grouped) for it in offered] == [(number.value, None), (number.grouped, None)]

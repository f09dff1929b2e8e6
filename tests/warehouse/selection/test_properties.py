"""What must hold for any duty. The duties are drawn from a seed, and asked in one query."""

import random

import pytest

from gearhouse.selection import STATUSES, worst
from tests.helpers import query
from tests.warehouse.selection.asking import F60, GENERAL, ROSSI, STM, candidates, checks

pytestmark = pytest.mark.slow

CLASSES = ["uniform", "moderate", "heavy"]
HARDER = {
    "torque_nm": lambda torque, draw: torque * draw.uniform(1, 1.6),
    "hours_per_day": lambda hours, draw: draw.uniform(hours, 24),
    "starts_per_hour": lambda starts, draw: starts + draw.choice([1, 20, 600]),
    "ambient_c": lambda ambient, draw: ambient + draw.uniform(0, 30),
    "altitude_m": lambda altitude, draw: altitude + draw.uniform(0, 2500),
    "duty_percent": lambda share, draw: draw.uniform(share, 100),
    "load_class": lambda name, draw: draw.choice(CLASSES[CLASSES.index(name) :]),
    "reliability": lambda factor, draw: 1.4,
    "brake_motor": lambda has, draw: True,
    "fr2_n": lambda load, draw: load + draw.uniform(0, 6000),
}


def conditions(draw):
    return {
        "load_class": draw.choice(CLASSES),
        "hours_per_day": draw.choice([2, 4, 8, 10, draw.uniform(1, 24)]),
        "starts_per_hour": draw.choice([0, 5, 10, 30, draw.uniform(0, 70)]),
        "ambient_c": draw.choice([20, 40, draw.uniform(5, 50)]),
        "altitude_m": draw.choice([0, 0, draw.uniform(0, 3000)]),
        "duty_percent": draw.choice([100, draw.uniform(10, 100)]),
        "cooling": draw.choice(["natural", "fan"]),
        "fr2_n": draw.choice([0, 0, draw.uniform(0, 3000)]),
        "reliability": 1,
        "brake_motor": False,
    }


def random_duties(seed, count):
    draw = random.Random(seed)
    for _ in range(count):
        speed = draw.choice([700, 1000, 1120, 1400, 1450, 1750, 1900])
        load = {"n1_rpm": speed, "n2_rpm": speed / 4.3 / 17 ** draw.random(), "torque_nm": 100 * 400 ** draw.random()}
        yield conditions(draw) | load


def harder(duty, draw):
    return duty | {name: HARDER[name](duty[name], draw) for name in draw.sample(sorted(HARDER), 2)}


def unit(row):
    return row["catalog"], row["model"], row["ratio"], row["motor"]


@pytest.fixture(params=["bundled", "boneng"])
def workspace(request):
    return request.getfixturevalue(request.param)


def test_a_harder_duty_never_improves_a_verdict_or_selects_a_smaller_model(workspace):
    sizes = dict(query(workspace, "select model, max(torque_nm) from ratings group by model"))
    draw, duties = random.Random(1), list(random_duties(2, 150))
    found = candidates(workspace, duties + [harder(duty, draw) for duty in duties], all=True)
    verdicts = set()
    for duty, easy, hard in zip(duties, found, found[len(duties) :], strict=False):
        before = {unit(row): STATUSES.index(row["verdict"]) for row in easy}
        assert {unit(row) for row in hard} == before.keys()
        assert all(STATUSES.index(row["verdict"]) >= before[unit(row)] for row in hard), duty
        if hard and hard[0]["verdict"] == "pass":
            assert sizes.get(hard[0]["model"], 0) >= sizes.get(easy[0]["model"], 0), duty
        verdicts |= {row["verdict"] for row in hard}
    assert verdicts >= {"pass", "consult", "fail"}


def test_a_harder_duty_never_improves_a_data_sheets_verdict(bundled):
    draw = random.Random(3)
    sheets = [sheet | {"rated_fr2_n": 5000} for sheet in (F60, GENERAL, ROSSI, STM)]
    duties = [sheet | conditions(draw) | {"torque_nm": sheet["torque_nm"] * draw.random()} for sheet in sheets * 60]
    found = checks(bundled, duties + [harder(duty, draw) for duty in duties])
    ranks = [STATUSES.index(worst([row["status"] for row in rows.values()])) for rows in found]
    assert [duty for duty, easy, hard in zip(duties, ranks, ranks[len(duties) :], strict=False) if hard < easy] == []


def test_verify_agrees_with_select_on_every_candidate(workspace):
    duties = list(random_duties(4, 30))
    pairs = [
        (duty, row) for duty, rows in zip(duties, candidates(workspace, duties, all=True), strict=True) for row in rows
    ]
    named = [duty | {name: row[name] for name in ("catalog", "model", "ratio")} for duty, row in pairs]
    assert len(named) > 100
    for (_, row), rows in zip(pairs, checks(workspace, named), strict=True):
        assert (
            row["verdict"]
            == worst([check["status"] for check in rows.values()])
            == rows[row["governing_check"]]["status"]
        )
        equals = [check["utilisation"] or 0 for check in rows.values() if check["status"] == row["verdict"]]
        assert (row["utilisation"] or 0) == max(equals)


def test_candidates_come_by_verdict_then_size_then_speed(bundled):
    sizes = dict(query(bundled, "select model, max(torque_nm) from ratings group by model"))
    duties = [duty | {"catalog": "gsm-rxo-tr", "speed_tolerance": 0.15} for duty in random_duties(5, 20)]
    for duty, rows in zip(duties, candidates(bundled, duties, all=True), strict=True):
        order = [
            (STATUSES.index(row["verdict"]), sizes[row["model"]], abs(row["n2_rpm"] - duty["n2_rpm"])) for row in rows
        ]
        assert order == sorted(order)
        assert all(abs(row["n2_rpm"] / duty["n2_rpm"] - 1) <= 0.15 for row in rows)

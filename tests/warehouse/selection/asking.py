"""Asks the warehouse many things in one query, since planning takes most of a query's time."""

import math

import pytest

import gearhouse
from gearhouse.rows import Rows
from gearhouse.selection import worst

RXO = {"catalog": "gsm-rxo-tr", "model": "RXO1 808", "ratio": 9.83, "n1_rpm": 1450, "torque_nm": 3000}
ROSSI = {"catalog": "rossi-verification", "model": "RC2I 630", "n1_rpm": 1120, "torque_nm": 105_000}
ROSSI |= {"load_class": "heavy", "hours_per_day": 24, "starts_per_hour": 32}
LIGHT = {"load_class": "uniform", "hours_per_day": 8, "starts_per_hour": 1}  # a factor of 1 by every method
SHEET = {"ratio": 10, "n1_rpm": 1000, "torque_nm": 500, "rated_torque_nm": 1000, **LIGHT}
GENERAL = SHEET | {"catalog": "general-guide", "n1_rpm": 1400, "thermal_power_kw": 10, "efficiency": 0.95}
STM = SHEET | {"catalog": "stm-ex", "model": "EX 30", "stages": 2, "thermal_power_kw": 10}
F60 = SHEET | {"catalog": "f-series-guide", "model": "F60", "n1_rpm": 1400, "efficiency": 0.95}


def _grouped(frame, count):
    assert not frame.attrs["problems"]
    groups = [[] for _ in range(count)]
    for row in frame.to_dict("records"):
        plain = {name: None if isinstance(value, float) and math.isnan(value) else value for name, value in row.items()}
        groups[row["duty"] - 1].append(plain)
    return groups


def checks(workspace, duties):
    """For each duty, its checks by name."""
    groups = _grouped(gearhouse.verify(duties, workspace=workspace), len(duties))
    return [{row["check"]: row for row in rows} for rows in groups]


def advice(workspace, duties):
    return _grouped(gearhouse.verify(duties, workspace=workspace, advice=True), len(duties))


def candidates(workspace, duties, **options):
    return _grouped(gearhouse.select(duties, workspace=workspace, **options), len(duties))


def expect(workspace, base, cases):
    """Each case is (changes to the duty, check, status or None for no such check, and optionally the limit)."""
    found = checks(workspace, [base | changes for changes, *_ in cases])
    for (changes, check, status, *limit), rows in zip(cases, found, strict=True):
        row = rows.get(check, {})
        assert row.get("status") == status, (changes, row)
        if limit:
            assert row["limit"] == (None if limit[0] is None else pytest.approx(limit[0], rel=1e-4)), (changes, row)


def either_side(check, field, at, *, beyond="fail", **conditions):
    """Two cases: the field just within its limit, and just over it."""
    return [
        ({**conditions, field: at * 0.999}, check, "pass"),
        ({**conditions, field: at * 1.001}, check, beyond),
    ]


def expect_factors(workspace, catalog, cases):
    """Each case is (a duty, its factor or else its status). Straight from the macro, in a lateral join."""
    names = sorted({name for duty, _ in cases for name in duty})
    columns = "".join(f", unnest(?::varchar[]) as {name}" for name in names)
    arguments = "".join(f", {name} := duties.{name}" for name in names)
    texts = [[None if name not in duty else str(duty[name]) for duty, _ in cases] for name in names]
    with gearhouse.connect(workspace) as connection:
        rows = Rows.fetch(
            connection,
            f"select factor, status from (select unnest(range({len(cases)})) as number{columns}) as duties, "
            f"service_factor(?{arguments}) order by number",
            [*texts, catalog],
        ).rows
    for (duty, wanted), row in zip(cases, rows, strict=True):
        assert row == ((None, wanted) if isinstance(wanted, str) else (pytest.approx(wanted), "pass")), duty


def duty(load_class, hours, starts, **more):
    return {"load_class": load_class, "hours_per_day": hours, "starts_per_hour": starts, **more}


def verdicts(workspace, duties):
    return [worst([row["status"] for row in rows.values()]) for rows in checks(workspace, duties)]

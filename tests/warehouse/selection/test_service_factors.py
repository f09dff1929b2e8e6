"""Each table of service factors: on its entries, between them, and beyond either end."""

import pytest

from tests.helpers import query
from tests.warehouse.selection.asking import duty, expect_factors

CLASSES = ("uniform", "moderate", "heavy")


@pytest.mark.slow
def test_the_macro_takes_the_catalogue_first_and_shows_its_working(bundled):
    sql = "from service_factor('stm-ex', load_class := 'heavy', hours_per_day := 16, starts_per_hour := 40)"
    assert query(bundled, f"select factor, factors, source {sql}") == [
        (2.24, "running_time_factor 2 (p. 2) × starts_factor 1.12 (p. 2)", "stm-ex specimen, p. 2")
    ]


@pytest.mark.slow
def test_gsm_has_none_but_takes_the_users(bundled):
    expect_factors(
        bundled, "gsm-rxo-tr", [(duty("heavy", 24, 99), 1), ({"service_factor": 2}, 2), ({"reliability": 1.4}, 1.4)]
    )


@pytest.mark.slow
def test_rossi(bundled):
    running = [(1, 1, 1, 1.18, 1.32), (1.12, 1.18, 1.25, 1.5, 1.7), (1.4, 1.5, 1.7, 2, 2.24)]
    starting = [(1, 1.06, 1.12, 1.18, 1.25, 1.32), (1, 1, 1.06, 1.12, 1.18, 1.25), (1, 1, 1, 1.06, 1.12, 1.18)]
    cases = [
        (duty(load, hours, starts, n2_rpm=39), by_hours * by_starts)
        for load, hourly, startly in zip(CLASSES, running, starting, strict=True)
        for hours, by_hours in zip((2, 4, 8, 16, 24), hourly, strict=True)
        for starts, by_starts in zip((1, 2, 4, 8, 16, 32), startly, strict=True)
    ]
    speeds = {1: 1, 55: 1, 56: 1.06, 89: 1.06, 90: 1.12, 139: 1.12, 141: 1.18, 224: 1.18, 225: "consult"}
    cases += [(duty("uniform", 8, 1, n2_rpm=speed), factor) for speed, factor in speeds.items()]
    cases += [
        (duty("heavy", 24, 32, n2_rpm=39), 2.6432),
        (duty("heavy", 9, 5, n2_rpm=39), 2 * 1.06),
        (duty("heavy", 0.5, 0, n2_rpm=39), 1.4),
        (duty("heavy", 24, 33, n2_rpm=39), "consult"),
        (duty("uniform", 8, 8, n2_rpm=39, brake_motor=True), 1.25),
        (duty("uniform", 8, 17, n2_rpm=39, brake_motor=True), "consult"),
        (duty("uniform", 8, 1, n2_rpm=39, prime_mover="engine_multi"), 1.25),
        (duty("uniform", 8, 1, n2_rpm=39, prime_mover="engine_single", reliability=1.4), 1.5 * 1.4),
        (duty("uniform", 8, 1), "incomplete"),
    ]
    expect_factors(bundled, "rossi-verification", cases)


@pytest.mark.slow
def test_f_series(bundled):
    table = {
        10: [(0.8, 1, 1.25), (1, 1.25, 1.5), (1.25, 1.5, 1.75)],
        11: [(1, 1.25, 1.5), (1.25, 1.5, 1.75), (1.5, 1.75, 2.15)],
    }
    cases = [
        (duty(load, hours, starts), factor)
        for starts, rows in table.items()
        for load, row in zip(CLASSES, rows, strict=True)
        for hours, factor in zip((3, 10, 24), row, strict=True)
    ]
    cases += [
        (duty("moderate", 10, 20), 1.5),
        (duty("moderate", 10.5, 5000), 1.75),
        (duty("uniform", 1, 0), 0.8),
        (duty("uniform", 10, 1, prime_mover="engine_multi"), 1.15),
        (duty("uniform", 10, 1, reversing=True), 1.15),
        (duty("uniform", 10, 1, reversing=True, prime_mover="engine_single"), 1.15),
        (duty("uniform", 10, 6, brake_motor=True), 1),
    ]
    expect_factors(bundled, "f-series-guide", cases)


@pytest.mark.slow
def test_general_guide(bundled):
    steps = {"moderate": (1.0, 1.3, 1.5, 1.8, 2.2), "heavy": (1.3, 1.5, 1.8, 2.2, 2.5)}
    starts = (2, 4, 8, 16, 32, 63, 125, 250, 500)
    cases = [
        (duty(load, hours, count), row[at + (count > 16)])
        for load, row in steps.items()
        for at, hours in enumerate((4, 8, 16, 24))
        for count in starts
    ]
    uniform = (0.8, 0.8, 0.9, 0.9, 1.0, 1.1, 1.1, 1.2, 1.2)
    cases += [(duty("uniform", 4, count), factor) for count, factor in zip(starts, uniform, strict=True)]
    cases += [
        (duty("moderate", 16, 16), 1.5),
        (duty("moderate", 16, 16, brake_motor=True), 1.8),
        (duty("uniform", 5, 5), 1.1),
        (duty("uniform", 1, 0), 0.8),
        (duty("uniform", 24, 501), "consult"),
        (duty("uniform", 8, 2, prime_mover="engine_multi"), 1.3),
        (duty("uniform", 8, 2, prime_mover="engine_single"), 1.5),
        (duty(" Ball MILLS", 8, 2, application="Ball mills") | {"load_class": "uniform"}, 1.5),
        ({"application": "cranes", "hours_per_day": 8, "starts_per_hour": 2}, 1.3),
        ({"hours_per_day": 8, "starts_per_hour": 2}, "incomplete"),
        ({"load_class": "heavy", "starts_per_hour": 2}, "incomplete"),
        ({"load_class": "heavy", "hours_per_day": 8}, "incomplete"),
        ({"service_factor": 1.7, "prime_mover": "engine_single"}, 1.7),
    ]
    expect_factors(bundled, "general-guide", cases)


def test_stm(bundled):
    running = {
        "electric": "0.8 1 1.4, 0.9 1.12 1.6, 1 1.25 1.75, 1.25 1.5 2, 1.5 1.75 2.25",
        "engine_multi": "0.9 1.12 1.6, 1 1.25 1.75, 1.25 1.5 2, 1.5 1.75 2.25, 1.75 2 2.5",
        "engine_single": "1 1.25 1.75, 1.25 1.5 2, 1.5 1.75 2.25, 1.75 2 2.5, 2.25 2.5 3",
    }
    cases = [
        (duty(load, hours, 5, prime_mover=mover), float(factor))
        for mover, rows in running.items()
        for hours, row in zip((2, 4, 8, 16, 24), rows.split(","), strict=True)
        for load, factor in zip(CLASSES, row.split(), strict=True)
    ]
    cases += [(duty("uniform", 8, starts), factor) for starts, factor in {5.1: 1.2, 30: 1.2, 63: 1.33, 64: 1.5}.items()]
    listed = {"hours_per_day": 8, "starts_per_hour": 1}
    spectrum = "[{time_percent: 50, torque_nm: 1000}, {time_percent: 50, torque_nm: 500, n2_rpm: 200}]"
    cases += [
        (duty("heavy", 16, 40), 2.24),
        (duty("heavy", 9, 10), 2 * 1.06),
        (duty("uniform", 1, 0), 0.8),
        (duty("uniform", 8, 5, brake_motor=True), 1.1),
        (duty("uniform", 8, 5, n1_rpm=100, n2_rpm=400, reliability=1.25), 1.1 * 1.25),
        ({"application": "Stone breakers", **listed}, 1.75),
        ({"application": "paper mills: extruders", **listed}, 1.25),
        ({"application": "extruders", **listed}, 1.75),  # the more severe of its two sectors
        ({"application": "cranes: lifting", **listed}, 1.25),  # printed as U,M
        ({"application": "alimentary", **listed}, "incomplete"),  # its lines are quarantined
        ({"spectrum": spectrum, "n2_rpm": 100, "torque_nm": 800}, ((1000**6.6 + 2 * 500**6.6) / 3) ** (1 / 6.6) / 800),
    ]
    expect_factors(bundled, "stm-ex", cases)


@pytest.mark.slow
def test_boneng(boneng):
    cases = [
        (duty("moderate", 6, 5), 1.25),
        (duty("moderate", 6, 10), 1.5),
        (duty("uniform", 1, 9), 1),
        (duty("heavy", 10, 0), 1.75),
        (duty("heavy", 24, 99), 2),
        (duty("heavy", 24, 99, prime_mover="engine_multi"), "incomplete"),
    ]
    expect_factors(boneng, "boneng-c", cases)

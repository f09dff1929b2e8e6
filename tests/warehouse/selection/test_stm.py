"""The checks of stm-ex, on a two-stage EX 30 with a made-up data sheet."""

import pytest

from tests.helpers import query
from tests.warehouse.selection.asking import STM, advice, checks, either_side, expect

pytestmark = pytest.mark.slow

CURVE = "1e5:1 1e6:0.5 1e7:0.25"
BEARINGS = {"life_h": 1000, "input_k_curve": CURVE, "output_k_curve": CURVE}
BEARINGS |= {"rated_fr1_n": 2000, "rated_fa1_n": 1000, "rated_fr2_n": 40_000, "rated_fa2_n": 20_000}


def test_torque_speed_and_the_small_checks(bundled):
    cases = [
        *either_side("torque", "torque_nm", 1000 / 2.24, load_class="heavy", hours_per_day=16, starts_per_hour=40),
        *either_side("torque", "torque_nm", 800, life_h=50_000, life_factor=0.8),
        ({"life_h": 14_000}, "torque", "pass", 1000),
        ({"life_h": 14_100}, "torque", "incomplete"),
        *either_side(
            "torque", "reliability", 1000 / ((900**6.6 + 300**6.6) / 2) ** (1 / 6.6), spectrum="50:900 50:300"
        ),
        ({"peak_torque_nm": 1499, "rated_peak_torque_nm": 1500}, "peak_torque", "pass"),
        ({"peak_torque_nm": 1500, "rated_peak_torque_nm": 1500}, "peak_torque", "fail"),
        ({"peak_torque_nm": 600}, "peak_torque", "incomplete"),
        *either_side("shrink_disc", "peak_torque_nm", 1200, shrink_disc_torque_nm=1200),
        ({"shrink_disc_torque_nm": 1200}, "shrink_disc", "incomplete"),
        *either_side("max_input_speed", "n1_rpm", 2800, beyond="consult"),
        *either_side("max_input_speed", "n1_rpm", 1500, beyond="consult", model="EX 420", stages=1),
        *either_side("max_input_speed", "n1_rpm", 2000, beyond="consult", model="EX 150", stages=3),
        ({"stages": None}, "max_input_speed", "incomplete"),
        ({"motor_frame": 180}, "motor_frame", "pass"),
        ({"motor_frame": 200}, "motor_frame", "consult"),
        *either_side("min_ambient", "ambient_c", -10, beyond="consult"),
        ({"atex_zone": 2, "atex_class": "T3"}, "atex_class", "pass", 200),
        ({"atex_class": "T5"}, "atex_class", "consult"),
        ({"atex_class": "T6"}, "atex_class", "incomplete"),
        ({"atex_zone": 20}, "atex_zone", "fail"),
    ]
    for stages, efficiency in enumerate((0.98, 0.96, 0.94, 0.92), 1):
        cases += either_side("brake_torque", "brake_torque_nm", 100 / efficiency, stages=stages)
        cases += either_side("thermal_power", "output_power_kw", 10 * efficiency, stages=stages)
    expect(bundled, STM, cases)


def test_shaft_loads_by_the_k_curve(bundled):
    spectrum = [{"time_percent": 50, "torque_nm": 500, "fr2_n": load} for load in (30_000, 10_000)]
    equivalent = ((30_000 ** (10 / 3) + 10_000 ** (10 / 3)) / 2) ** 0.3
    cases = [
        *either_side("output_radial_load", "fr2_n", 40_000),
        *either_side("output_radial_load", "fr2_n", 40_000 / 1.75, load_class="heavy"),
        *either_side("output_radial_load", "fr2_n", 20_000, life_h=1001),
        *either_side("output_radial_load", "reliability", 40_000 / equivalent, spectrum=spectrum),
        *either_side("output_axial_load", "fa2_n", 20_000),
        *either_side("input_radial_load", "fr1_n", 1000),
        *either_side("input_axial_load", "fa1_n", 500),
        ({"fr2_n": 1, "life_h": 100_000}, "output_k_curve", "pass"),
        ({"fr2_n": 1, "life_h": 100_001}, "output_k_curve", "consult"),
        ({"fr2_n": 1, "life_h": None}, "output_radial_load", "incomplete"),
        ({"fr2_n": 1, "output_k_curve": None}, "output_radial_load", "incomplete"),
        ({"fr2_n": 1, "fa2_n": 1}, "combined_shaft_loads", "consult"),
        ({"fr1_n": 1, "fa2_n": 1}, "combined_shaft_loads", None),
    ]
    expect(bundled, STM | BEARINGS, cases)
    topics = {row["topic"]: row["value"] for row in advice(bundled, [STM | BEARINGS | {"fr2_n": 15_000}])[0]}
    assert topics["output_bearing_life"] == 1e6 / 100


def test_pulley_loads(bundled):
    factors = {"friction_wheel": 7000, "v_belt": 5000, "toothed_belt": 3000, "gear": 2120, "chain": 2000}
    duties = [STM | BEARINGS | {"torque_nm": 1000, "drive": drive, "pulley_mm": 200} for drive in factors]
    found = [rows["output_radial_load"]["demand"] for rows in checks(bundled, duties)]
    assert found == [factor * 5 for factor in factors.values()]
    for catalog in ("stm-ex", "gsm-rxo-tr"):
        assert query(bundled, "select radial_load_n from pulley_load(?, 1000, 200, 'v_belt')", catalog) == [(25_000,)]


def test_thermal_factors(bundled):
    mountings = [
        ("EX 30", 1, "M1", 1001, 0.95),
        ("EX 30", 1, "M3", 1750, 0.9),
        ("EX 30", 1, "M4", 1750.5, 0.75),
        ("EX 10", 1, "M3", 2800, 0.9),
        ("EX 90", 3, "M6", 2000, 0.95),
        ("EX 300", 4, "M3", 1800, 0.65),
        ("EX 420", 1, None, 1000, 1),
    ]
    cases = [
        (
            {"model": model, "stages": stages, "mounting": mounting, "n1_rpm": speed},
            "thermal_power",
            "pass",
            10 * factor,
        )
        for model, stages, mounting, speed, factor in mountings
    ]
    fast = {"n1_rpm": 1400, "mounting": "M1"}
    cases += [
        (fast | {"model": "EX 420"}, "thermal_power", "consult"),
        *((fast | {"model": f"EX {size}"}, "thermal_power", "incomplete") for size in (40, 150, 180)),
        ({"n1_rpm": 1400}, "thermal_power", "incomplete"),
        ({"altitude_m": 800, "duty_percent": 50, "ambient_c": 25}, "thermal_power", "pass", 10 * 0.9 * 1.15 * 0.87),
        ({"altitude_m": 3000, "duty_percent": 10, "ambient_c": -5}, "thermal_power", "pass", 10 * 0.81 * 1.8 * 1.25),
        ({"altitude_m": 3100}, "thermal_power", "consult"),
        ({"ambient_c": 55}, "thermal_power", "consult"),
        ({"cooling": "fan"}, "thermal_power", "pass", 10),
        ({"cooling": "fan", "input_power_kw": 11}, "thermal_power", "consult"),
    ]
    expect(bundled, STM | {"torque_nm": 100}, cases)


def test_coolers(bundled):
    water, air = {"cooling": "water", "water_c": 15}, {"cooling": "air"}
    sizes = [
        (water | {"input_power_kw": 76}, 1),
        (water | {"input_power_kw": 76.5}, 2),
        (water | {"input_power_kw": 76, "water_c": 16}, 2),  # 66 × 0.85 is too little
        (air | {"input_power_kw": 210}, 2),
        (air | {"input_power_kw": 210, "ambient_c": 30}, 3),
        (air | {"input_power_kw": 510, "stages": 4}, 5),  # within the range that cooler 6 is misprinted with
        (air | {"input_power_kw": 560, "stages": 4}, 6),
        (water | {"input_power_kw": 999}, None),
    ]
    found = [{row["topic"]: row for row in rows} for rows in advice(bundled, [STM | duty for duty, _ in sizes])]
    assert [rows["cooler_size"]["value"] for rows in found] == [size for _, size in sizes]
    assert found[0]["heat_to_remove"]["value"] == pytest.approx(66) and found[-1]["cooler_size"]["status"] == "fail"
    cases = [
        *either_side("thermal_power", "input_power_kw", 10 + 968, **water),
        *either_side("thermal_power", "input_power_kw", 10 + 968 * 0.6, cooling="water", water_c=30),
        *either_side("thermal_power", "input_power_kw", 7.5 + 1940 * 0.5, ambient_c=40, **air),
        (water | {"water_c": 31}, "thermal_power", "consult"),
        (water | {"water_c": None}, "thermal_power", "incomplete"),
        (water, "cooler_oil", "consult"),
        (water | {"cooler_oil_litres": 20, "oil_litres": 20}, "cooler_oil", "pass"),
        (water | {"cooler_oil_litres": 20, "oil_litres": 19}, "cooler_oil", "fail"),
    ]
    expect(bundled, STM, cases)


def test_sound_level(bundled):
    levels = {1450: 70, 1500: 72, 2750: 78, 1000: 68, 900: 68, 100: 64, 2800: None}
    found = advice(bundled, [STM | {"sound_db": 70, "n1_rpm": speed} for speed in levels])
    assert [row["value"] for rows in found for row in rows if row["topic"] == "sound_level"] == [*levels.values()]

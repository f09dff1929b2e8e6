"""The method of gsm-rxo-tr. RXO1 808 at 9.83 and 1450 rpm: 55 kW, 3384 Nm, Fr1 2100, Fr2 2500, Fa2 15500 N."""

import pytest

from tests.warehouse.selection.asking import RXO, advice, candidates, checks, either_side, expect

DUTY = {"catalog": "gsm-rxo-tr", "n1_rpm": 1450, "n2_rpm": 150, "torque_nm": 3000}
HOT = {"ambient_c": 40, "altitude_m": 1500}
NM_PER_KW = 9550 * 0.95 * 9.83 / 1450


@pytest.mark.slow
def test_the_worked_selections(bundled):
    found = candidates(bundled, [DUTY, DUTY | HOT, DUTY | HOT | {"cooling": "fan"}])
    assert [(rows[0]["model"], rows[0]["ratio"], rows[0]["verdict"]) for rows in found] == [
        ("RXO1 808", 9.83, "pass"),
        ("RXO1 810", 9.83, "pass"),
        ("RXO1 808", 9.83, "pass"),
    ]


def test_the_working_shows_each_factor_and_its_page(bundled):
    row = checks(bundled, [RXO | HOT])[0]["thermal_power"]
    assert (row["limit"], row["unit"], row["status"]) == (44.55, "kW", "fail")
    assert row["demand"] == pytest.approx(3000 / NM_PER_KW)
    assert row["utilisation"] == pytest.approx(row["demand"] / 44.55, abs=1e-4)
    assert "thermal_altitude 0.9 (p. 3)" in row["factors"] and "thermal_ambient 0.75 (p. 4)" in row["factors"]
    assert row["source"] == "gsm-rxo-tr specimen, p. 2, 3, 4"


def test_each_check_on_either_side_of_its_limit(bundled):
    cases = [
        *either_side("torque", "torque_nm", 3384),
        *either_side("torque", "service_factor", 3384 / 3000),
        *either_side("power", "torque_nm", 55 * NM_PER_KW),
        *either_side("power", "output_power_kw", 55 * 0.95, torque_nm=None),
        *either_side("thermal_power", "torque_nm", 66 * NM_PER_KW),
        *either_side("thermal_power", "input_power_kw", 66),
        *either_side("peak_torque", "peak_torque_nm", 3384, beyond="consult"),
        *either_side("input_radial_load", "fr1_n", 2100),
        *either_side("input_radial_load", "fr1_n", 2100 * 90 / (90 + 60 - 70 / 2), fr1_distance_mm=60),
        *either_side("input_axial_load", "fa1_n", 420),
        *either_side("output_radial_load", "fr2_n", 2500),
        *either_side("output_radial_load", "torque_nm", 2500 * 400 / 2000 / 2.5, drive="v_belt", pulley_mm=400),
        *either_side("output_load_distance", "fr2_distance_mm", 650, beyond="consult"),
        *either_side("output_axial_load", "fa2_n", 15500),
        *either_side("backstop_torque", "backstop_torque_nm", 937 * 0.95 * 9.83),
        *either_side("brake_torque", "brake_torque_nm", 3384 / 0.95 / 9.83),
        *either_side("max_input_speed", "n1_rpm", 1800, beyond="consult"),
        *either_side("min_ambient", "ambient_c", -10, beyond="consult"),
        *either_side("output_speed", "n2_rpm", 1450 / 9.83 / 0.95),
        ({"torque_nm": 3384}, "torque", "pass"),
        ({"torque_nm": 1, "output_power_kw": 60}, "torque", "fail"),
        ({"n1_rpm": 550}, "min_input_speed", "pass"),
        ({"n1_rpm": 549}, "min_input_speed", "consult"),
        ({"n1_rpm": 100, "model": "RXO1 806"}, "min_input_speed", "pass"),
        ({"model": "RXO1 822", "ratio": 9.88, "backstop_torque_nm": 1}, "backstop_torque", "consult"),
        ({"atex_zone": 21}, "atex_zone", "pass"),
        ({"atex_zone": 0}, "atex_zone", "fail"),
        ({"atex_class": "T4"}, "atex_class", "pass"),
        ({"atex_class": "T5"}, "atex_class", "consult"),
        ({"atex_zone": 1, "ambient_c": 41}, "atex_ambient", "consult"),
        ({"special_use": "salty"}, "special_use", "consult"),
        ({}, "output_radial_load", None),
    ]
    expect(bundled, RXO, cases)


@pytest.mark.slow
def test_a_load_that_the_method_has_no_limit_for_is_not_passed_over(bundled):
    cases = [
        ({"motor_frame": 200}, "motor_frame", "incomplete"),
        ({"cooling": "enclosed"}, "thermal_power", "incomplete"),
        ({"spectrum": "50:1000 50:1000:300"}, "spectrum_speed", "incomplete"),
        ({"spectrum": "90:1000 10:3400"}, "torque", "fail"),
        ({"spectrum": [{"time_percent": 100, "torque_nm": 1, "fr2_n": 9e9}]}, "spectrum_shaft_loads", "incomplete"),
    ]
    expect(bundled, RXO, cases)


@pytest.mark.slow
def test_ratings_between_and_beyond_the_rated_speeds(bundled):
    cases = [
        ({"n1_rpm": 1451}, "torque", "pass", 3228),
        ({"n1_rpm": 1600}, "power", "pass", 63.3 * 1600 / 1750),
        ({"n1_rpm": 1800}, "torque", "pass", 3228 * 1750 / 1800),
        ({"n1_rpm": 1800}, "power", "pass", 63.3),
        ({"n1_rpm": 300}, "torque", "pass", 3384),
        ({"n1_rpm": 300}, "power", "pass", 20.9 * 300 / 550),
    ]
    expect(bundled, RXO, cases)


@pytest.mark.slow
def test_thermal_factors_on_between_and_beyond_their_entries(bundled):
    tables = {
        "altitude_m": {-50: 1, 0: 1, 1: 0.95, 750: 0.95, 1500: 0.9, 2250: 0.85, 2251: 0.81, 3000: 0.81},
        "duty_percent": {5: 1.8, 20: 1.8, 21: 1.35, 40: 1.35, 60: 1.15, 80: 1.05, 81: 1, 100: 1},
        "ambient_c": {-5: 1.25, 0: 1.25, 10: 1.12, 20: 1, 21: 0.87, 30: 0.87, 40: 0.75, 50: 0.63},
    }
    cases = [
        ({field: at}, "thermal_power", "pass", 66 * factor)
        for field, table in tables.items()
        for at, factor in table.items()
    ]
    cases += [
        ({"altitude_m": 3001}, "thermal_power", "consult", None),
        ({"ambient_c": 51}, "thermal_power", "consult", None),
        ({"ambient_c": 51, "torque_nm": 3000}, "thermal_power", "fail"),  # it fails at 50 °C already
        ({"cooling": "fan", "n1_rpm": 700}, "thermal_power", "pass", 66 * 1.7),
        ({"cooling": "fan", "n1_rpm": 699}, "thermal_power", "pass", 66),
    ]
    expect(bundled, RXO | {"torque_nm": 100}, cases)


@pytest.mark.slow
def test_a_ratio_in_a_gap_takes_the_more_severe_band(bundled):
    sheet = RXO | {"rated_torque_nm": 4000, "backstop_torque_nm": 1}
    cases = [
        ({"ratio": 13.49}, "backstop_torque", "pass", 937),
        ({"ratio": 13.5}, "backstop_torque", "pass", 601),
        ({"ratio": 13.55}, "backstop_torque", "pass", 601),
        ({"ratio": 19.75}, "backstop_torque", "pass", 429),
        ({"ratio": 13.49, "n1_rpm": 829}, "min_input_speed", "pass"),
        ({"ratio": 13.55, "n1_rpm": 829}, "min_input_speed", "consult"),
    ]
    expect(bundled, sheet, cases)


def test_a_quarantined_rating_is_incomplete(bundled):
    broken = {"ratio": 22.59, "n1_rpm": 1750, "torque_nm": 10}
    rows = checks(bundled, [RXO | broken])[0]
    assert (rows["torque"]["status"], rows["torque"]["note"]) == ("incomplete", "rated_torque_nm is quarantined")
    found = candidates(bundled, [DUTY | {"n1_rpm": 1750, "n2_rpm": 77.5, "torque_nm": 10, "speed_tolerance": 0.01}])[0]
    assert {row["model"]: row["verdict"] for row in found}.items() >= {("RXO1 808", "incomplete"), ("RXO1 810", "pass")}


@pytest.mark.slow
def test_advice(bundled):
    duties = [
        RXO,
        RXO | {"ambient_c": -5, "cooling": "fan", "n1_rpm": 1750},
        RXO | {"ambient_c": 45},
        RXO | {"model": "RXO1 802", "ratio": 14.32, "torque_nm": 500},
        RXO | {"torque_nm": 2300},  # 35.5 kW at the output, 37.4 at the input
        RXO | {"n1_rpm": 900},
        RXO | {"atex_zone": 1},
    ]
    found = advice(bundled, duties)
    plain, cold, hot, small, _, slow, atex = topics = [{row["topic"]: row for row in rows} for rows in found]
    assert [rows["oil_viscosity"]["value"] for rows in topics] == [220, 150, 320, 150, 220, None, 220]
    assert (plain["oil_quantity"]["value"], small["oil_quantity"]["value"]) == (10, 3.6)
    assert [rows["sound_level"]["value"] for rows in (plain, cold, small)] == [79, 83, 71]
    assert [rows["bearing_lubrication"]["text"] for rows in (plain, small, atex)] == ["pump", "grease", "grease"]
    assert "oil_pump" not in plain and hot["oil_pump"]["status"] == "consult"
    assert slow["oil_viscosity"]["status"] == "incomplete" and "approved_oil" not in slow
    oils = [row for row in found[0] if row["topic"] == "approved_oil"]
    assert {row["value"] for row in oils} == {220} and "SHELL OMALA S2 G 220 (mineral)" in {row["text"] for row in oils}

"""The checks of rossi-verification, f-series-guide and general-guide."""

import pytest

from tests.warehouse.selection.asking import F60, GENERAL, LIGHT, ROSSI, advice, candidates, checks, either_side, expect

SHARES = {100: 50, 90: 5, 120: 10, 200: 15, 160: 10, 240: 10}  # per cent of the time at each per cent of the torque
SPECTRUM = [{"time_percent": time, "torque_nm": level / 100 * 314_000 / 2.6} for level, time in SHARES.items()]


def test_rossis_worked_check(bundled):
    duty = ROSSI | {"peak_torque_nm": 154_000, "input_power_kw": 510}
    still, fanned = checks(bundled, [duty, duty | {"cooling": "fan"}])
    assert {row["status"] for row in still.values()} == {"pass"}
    assert (round(still["torque"]["safety"], 2), round(still["peak_torque"]["safety"], 2)) == (2.99, 2.04)
    assert still["torque"]["demand"] == pytest.approx(105_000 * 2.24 * 1.18)
    assert still["peak_torque"]["demand"] == pytest.approx(154_000 * 1.32 * 1.18)
    assert [(rows["thermal_power"]["demand"], rows["thermal_power"]["limit"]) for rows in (still, fanned)] == [
        (510, 540),
        (510, 864),
    ]


@pytest.mark.slow
def test_rossis_life_from_a_spectrum(bundled):
    duty = ROSSI | {"n1_rpm": 1138, "spectrum": SPECTRUM}
    topics = {row["topic"]: row["value"] for row in advice(bundled, [duty])[0]}
    assert (topics["damage"], topics["life"]) == (0.2106, pytest.approx(116_840, rel=2e-4))
    expect(bundled, duty, either_side("life", "life_h", 116_850))


@pytest.mark.slow
def test_rossis_limits(bundled):
    mountings = {"B3": 1, "b6": 0.9, "B7": 0.8, "V5": 0.8, "V6": 0.8}
    cases = [
        *either_side("torque", "torque_nm", 314_000 / 2.6432),
        *either_side("peak_torque", "peak_torque_nm", 314_000 / 1.32 / 1.18),
        *either_side("thermal_power", "output_power_kw", 540, torque_nm=None),
        *either_side("thermal_power", "output_power_kw", 540 * 0.9, torque_nm=None, efficiency=0.9),
        *either_side("power", "output_power_kw", 1280, torque_nm=None, service_factor=1),  # it is output power
        *(({"mounting": name}, "thermal_power", "pass", 540 * factor) for name, factor in mountings.items()),
        ({"mounting": "M9"}, "thermal_power", "incomplete"),
        ({"ambient_c": 30}, "thermal_power", "consult"),
        ({"model": "another", "ratio": 28.6, "rated_torque_nm": 300_000}, "torque", "pass", 300_000),
        ({"model": "another", "ratio": 28.6, "rated_torque_nm": 300_000}, "thermal_power", "incomplete"),
    ]
    expect(bundled, ROSSI, cases)


@pytest.mark.slow
def test_f_series_thermal_power(bundled):
    table = {
        45: (0.8, 1.1, 1.2, 1.4, 1.5),
        35: (0.85, 1.2, 1.4, 1.5, 1.7),
        25: (1, 1.4, 1.5, 1.7, 2),
        15: (1.1, 1.5, 1.7, 2, 2.2),
    }
    cases = [
        ({"ambient_c": ambient, "duty_percent": share}, "thermal_power", "pass", 10.5 * factor)
        for ambient, row in table.items()
        for share, factor in zip((100, 80, 60, 40, 20), row, strict=True)
    ]
    cases += [
        ({"ambient_c": 35, "duty_percent": 60}, "thermal_power", "pass", 14.7),
        ({"ambient_c": 26, "duty_percent": 41}, "thermal_power", "pass", 14.7),
        ({"ambient_c": 6, "duty_percent": 5}, "thermal_power", "pass", 10.5 * 2.2),
        ({"ambient_c": 46}, "thermal_power", "consult"),
        ({"n1_rpm": 2800, "torque_nm": 100}, "thermal_power", "consult"),
        *either_side("thermal_power", "input_power_kw", 10.5),
        ({"ratio": 45, "input_power_kw": 99}, "thermal_power", "fail"),
        ({"ratio": 45.1, "input_power_kw": 99}, "thermal_power", "pass"),
    ]
    expect(bundled, F60, cases)


@pytest.mark.slow
def test_f_series_speeds_and_special_uses(bundled):
    powers = {1400: 15, 2800: 24, 900: 10, 1200: 15 * 1200 / 1400, 2100: 18, 3000: 24, 450: 5}
    cases = [({"n1_rpm": speed}, "power", "pass", limit) for speed, limit in powers.items()]
    cases += [
        ({"n1_rpm": 2800}, "torque", "pass", 800),
        ({"n1_rpm": 900}, "torque", "pass", 1000),
        *either_side("power", "output_power_kw", 24 * 0.95, n1_rpm=2800),
        ({"ambient_c": 5}, "min_ambient", "pass"),
        ({"ambient_c": 4}, "min_ambient", "consult"),
        ({"ambient_c": 40}, "max_ambient", "pass"),
        ({"ambient_c": 41}, "max_ambient", "consult"),
        ({"special_use": "radioactive"}, "special_use", "consult"),
        ({"application": "heavy duty hoists"}, "special_use", "consult"),
        ({"rated_torque_nm": None, "rated_power_kw": None}, "torque", "incomplete"),
    ]
    expect(bundled, F60 | {"rated_power_kw": 15}, cases)


@pytest.mark.slow
def test_f_series_gearmotors(bundled):
    duty = {"catalog": "f-series-guide", "n1_rpm": 1400, "n2_rpm": 23, "torque_nm": 290, **LIGHT}
    changes = [
        {},
        {"n1_rpm": None, "kind": "gearmotor"},
        {"load_class": "heavy"},  # 1.5, as the gearmotor has
        {"load_class": "heavy", "starts_per_hour": 11, "torque_nm": 10},
        {"torque_nm": 300},
        {"motor_frame": 112},
        {"motor_frame": 132},
        {"n1_rpm": 900},
        {"kind": "unit"},
        {"prime_mover": "engine_multi"},
    ]
    found = candidates(bundled, [duty | change for change in changes], all=True)
    first = found[0][0]
    assert (first["model"], first["ratio"], first["motor"], first["motor_kw"]) == ("FA62", 61.03, "80B4", 0.75)
    assert first["flanges"] == "B5 71-80-90-100/112; B14 80-90-100/112"
    assert [[(row["verdict"], row["governing_check"]) for row in rows] for rows in found] == [
        [("pass", "motor_torque")],
        [("pass", "motor_torque")],
        [("pass", "gearmotor_service_factor")],
        [("fail", "gearmotor_service_factor")],
        [("fail", "motor_torque")],
        [("pass", "motor_torque")],
        [("fail", "motor_frame")],
        [],
        [],
        [],
    ]


@pytest.mark.slow
def test_general_guide_thermal_power(bundled):
    ambients = dict(zip(range(0, 51, 5), (1.46, 1.38, 1.31, 1.23, 1.15, 1.1, 1, 0.92, 0.85, 0.77, 0.69), strict=True))
    tables = {
        "ambient_c": ambients | {-9: 1.46, 31: 0.92},
        "minutes_per_hour": {1: 1.6, 10: 1.6, 11: 1.35, 20: 1.35, 30: 1.2, 40: 1.1, 50: 1.05, 60: 1},
        "duty_percent": {50: 1.2, 51: 1.1},
        "cooling": {"fan": 1.45, "secondary_fan": 1.25, "natural": 1, "enclosed": 0.5},
    }
    cases = [
        ({field: at}, "thermal_power", "pass", 10 * factor)
        for field, table in tables.items()
        for at, factor in table.items()
    ]
    hot = {"input_power_kw": 99}
    cases += [
        ({"ambient_c": 40, "cooling": "fan", "minutes_per_hour": 30}, "thermal_power", "pass", 10 * 0.85 * 1.45 * 1.2),
        ({"ambient_c": 51}, "thermal_power", "consult"),
        *either_side("thermal_power", "output_power_kw", 9.5),
        (hot | {"run_h": 1.5, "pause_h": 2}, "thermal_power", "pass"),
        (hot | {"run_h": 1.6, "pause_h": 2}, "thermal_power", "fail"),
        (hot | {"run_h": 1.5, "pause_h": 1}, "thermal_power", "fail"),
        ({"thermal_power_kw": None}, "thermal_power", "incomplete"),
        ({"efficiency": None}, "thermal_power", "incomplete"),
        ({"efficiency": None, "rated_power_kw": 15.5}, "thermal_power", "pass"),
    ]
    expect(bundled, GENERAL | {"ambient_c": 30, "torque_nm": 100}, cases)


def test_general_guide_loads(bundled):
    cases = [
        *either_side("torque", "torque_nm", 1000 / 1.5, load_class="heavy"),
        *either_side("torque", "torque_nm", 500, n1_rpm=2800),
        *either_side("peak_torque", "peak_torque_nm", 2000),
        *either_side("output_radial_load", "fr2_n", 4000, rated_fr2_n=4000),
        *either_side("input_axial_load", "fa1_n", 100, rated_fa1_n=100),
        ({"fr2_n": 1}, "output_radial_load", "incomplete"),
        ({"fr2_n": 1, "rated_fr2_n": 4000, "fr2_distance_mm": 90}, "output_load_distance", "incomplete"),
    ]
    expect(bundled, GENERAL, cases)


@pytest.mark.slow
def test_general_guide_oils(bundled):
    mild, cold = advice(bundled, [GENERAL, GENERAL | {"ambient_c": -20}])
    assert {(row["text"], row["value"]) for row in mild if row["topic"] == "oil_change"} == {
        ("mineral, first fill", 500),
        ("mineral", 4000),
        ("synthetic", 12_500),
    }
    assert sum(row["topic"] == "approved_oil" for row in mild) == 48
    oils = [row for row in cold if row["topic"] == "approved_oil"]
    assert {row["value"] for row in oils} == {150, 220} and not any("mineral" in row["text"] for row in oils)

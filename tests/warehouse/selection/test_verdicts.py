"""Verdicts worked from the makers' texts, each with others of its kind."""

import pytest

import gearhouse
from tests.corpus import CORPUS, needs_corpus
from tests.warehouse.selection.asking import (
    F60,
    GENERAL,
    ROSSI,
    RXO,
    STM,
    advice,
    candidates,
    checks,
    duty,
    either_side,
    expect,
    verdicts,
)

pytestmark = pytest.mark.slow

EX90 = STM | {"model": "EX 90", "ratio": 25, "rated_torque_nm": 8000, "thermal_power_kw": 200, "torque_nm": 2000}
TORQUE_ALONE = {"ratio": 10, "n1_rpm": 1450, "rated_torque_nm": 1000, "torque_nm": 500, "service_factor": 1}
C307 = {"catalog": "boneng-c", "model": "C307", "ratio": 55.4, "n1_rpm": 1450}
SHORT_RUNS = {"run_h": 1, "pause_h": 2}
LIGHT_ROSSI = ROSSI | {"torque_nm": 10_000}


def hold(workspace, cases):
    """Each case is a duty, its verdict, and the check that gives it."""
    duties = [duty for duty, _, _ in cases]
    for (asked, verdict, check), found, rows in zip(
        cases, verdicts(workspace, duties), checks(workspace, duties), strict=True
    ):
        assert (found, rows[check]["status"]) == (verdict, verdict), (asked, rows[check])


def test_inputs_that_disagree_count_at_their_worst(bundled):
    halves = "50:100000 50:200000"
    hold(
        bundled,
        [
            (EX90 | {"rated_peak_torque_nm": 12_000, "spectrum": "50:1000 50:2000"}, "pass", "torque"),
            (
                EX90 | {"rated_peak_torque_nm": 12_000, "spectrum": "50:1000 50:2000", "torque_nm": 20_000},
                "fail",
                "torque",
            ),
            (EX90 | duty("uniform", 2, 4, rated_peak_torque_nm=9000, torque_nm=9900), "fail", "peak_torque"),
            (EX90 | duty("uniform", 2, 4, torque_nm=9900), "incomplete", "peak_torque"),
            (EX90 | {"rated_peak_torque_nm": 3000, "peak_torque_nm": 100, "torque_nm": 4000}, "fail", "peak_torque"),
            (RXO | {"input_power_kw": 64}, "fail", "power"),
            (RXO | {"input_power_kw": 54}, "pass", "power"),
            (TORQUE_ALONE | {"input_power_kw": 16}, "fail", "input_power"),
            (TORQUE_ALONE | {"n2_rpm": 50}, "fail", "output_speed"),
            (ROSSI | {"torque_nm": 100_000, "spectrum": halves, "service_factor": 1}, "fail", "thermal_power"),
            (LIGHT_ROSSI | {"input_power_kw": 860, "cooling": "fan"}, "fail", "power"),
            (F60 | duty("uniform", 2, 5, rated_torque_nm=550, torque_nm=680), "pass", "torque"),
            (F60 | duty("uniform", 2, 5, rated_torque_nm=550, torque_nm=680, brake_motor=True), "fail", "torque"),
            (F60 | duty("uniform", 2, 5, rated_torque_nm=550, torque_nm=680, brake_torque_nm=5), "fail", "torque"),
        ],
    )
    heat = checks(bundled, [ROSSI | {"torque_nm": 100_000, "spectrum": halves}])[0]["thermal_power"]
    assert (round(heat["demand"]), heat["limit"]) == (677, 540)
    expect(bundled, GENERAL | {"ambient_c": 30, "duty_percent": 20}, [({"run_h": 8}, "thermal_power", "pass", 10)])


def test_what_nothing_judges_is_named_while_it_is_ordinary(bundled):
    hold(
        bundled,
        [
            (TORQUE_ALONE | {"n1_rpm": 9000, "ambient_c": 70}, "incomplete", "max_ambient"),
            (TORQUE_ALONE | {"n1_rpm": 9000}, "incomplete", "max_input_speed"),
            (TORQUE_ALONE | {"rated_n1_rpm": 1000, "n1_rpm": 1301}, "incomplete", "max_input_speed"),
            (TORQUE_ALONE | {"ambient_c": -1}, "incomplete", "min_ambient"),
            (TORQUE_ALONE | {"altitude_m": 1001}, "incomplete", "altitude"),
            (TORQUE_ALONE | {"cooling": "enclosed"}, "incomplete", "cooling"),
            (F60 | {"ratio": 50, "cooling": "enclosed"}, "incomplete", "cooling"),
        ],
    )
    edge = TORQUE_ALONE | {"rated_n1_rpm": 1000, "n1_rpm": 1300, "ambient_c": 40, "altitude_m": 1000, "mounting": "V5"}
    assert verdicts(bundled, [edge, edge | {"ambient_c": 0}]) == ["pass", "pass"]
    bare, rxo = (rows["torque"] for rows in checks(bundled, [edge, RXO]))
    assert bare["not_checked"] == "altitude_m, ambient_c, n1_rpm, thermal_power, mounting"
    assert rxo["not_checked"] is None and "our defaults: prime_mover electric" in rxo["assumed"]


def test_beyond_what_a_source_covers_the_maker_must_be_asked(bundled):
    rxo_816 = RXO | {"model": "RXO1 816"}
    hold(
        bundled,
        [
            (F60 | {"n1_rpm": 6000, "ratio": 50, "torque_nm": 100}, "consult", "max_input_speed"),
            (LIGHT_ROSSI | {"n1_rpm": 3000}, "consult", "max_input_speed"),
            (LIGHT_ROSSI | {"ambient_c": -40}, "consult", "min_ambient"),
            (LIGHT_ROSSI | {"overload_s": 15, "start_s": 3}, "pass", "overload_time"),
            (LIGHT_ROSSI | {"overload_s": 16}, "consult", "overload_time"),
            (LIGHT_ROSSI | {"start_s": 4}, "consult", "start_time"),
            (GENERAL | SHORT_RUNS | {"ambient_c": 50}, "pass", "thermal_power"),
            (GENERAL | SHORT_RUNS | {"ambient_c": 80}, "consult", "thermal_power"),
            (GENERAL | {"ambient_c": -31}, "consult", "min_ambient"),
            (RXO | {"application": "ball mills"}, "consult", "intended_use"),
            (RXO | {"load_class": "heavy"}, "consult", "intended_use"),
            (RXO | {"prime_mover": "engine_multi"}, "consult", "intended_use"),
            (RXO | {"mounting": "M1"}, "consult", "intended_use"),
            (RXO | {"mounting": "m6", "application": "Cooling tower fan"}, "pass", "intended_use"),
            (rxo_816 | {"ambient_c": 0}, "consult", "oil_pump"),
            (rxo_816 | {"ambient_c": 10}, "pass", "oil_pump"),
            (RXO | {"model": "RXO1 806", "torque_nm": 1000, "ambient_c": 0}, "pass", "min_ambient"),
            (STM | {"application": "winches: lifting"}, "consult", "lifting"),
            (STM | {"application": "cranes"}, "consult", "lifting"),
            (STM | {"application": "cranes: slew"}, "pass", "torque"),
            (RXO | {"life_h": 50_000}, "pass", "life"),
            (RXO | {"life_h": 50_001}, "consult", "life"),
        ],
    )


def test_the_f_series_with_an_ordinary_four_pole_motor(bundled):
    cases = [
        ({"n1_rpm": 1401}, "power", "pass", 15),
        ({"n1_rpm": 1450}, "power", "pass", 15),
        ({"n1_rpm": 1450}, "torque", "pass", 1000 * 1400 / 1450),
        ({"n1_rpm": 1450}, "thermal_power", "pass", 10.5),
    ]
    expect(bundled, F60 | {"rated_power_kw": 15}, cases)


def test_the_rest_of_the_sources(bundled):
    radial = {"fr2_n": 100, "rated_fr2_n": 4000, "output_shaft_mm": 80}
    expect(bundled, GENERAL | radial, either_side("output_load_distance", "fr2_distance_mm", 40, beyond="consult"))
    cases = [
        ({"model": "EXV 30"}, "secondary_thermal_power", "incomplete"),
        *either_side("secondary_thermal_power", "input_power_kw", 6, secondary_thermal_power_kw=6),
        ({"atex_zone": 1}, "atex_version", "pass"),
        ({"atex_zone": 1, "execution": "torque limiter"}, "atex_version", "fail"),
    ]
    expect(bundled, STM, cases)
    gearmotor = {"model": "FA62", "ratio": 61.03, "n1_rpm": 1400, "torque_nm": 100, "service_factor": 1}
    bushed, plain = checks(bundled, [gearmotor | {"motor_frame": frame} for frame in (71, 80)])
    assert "reduction bush" in bushed["motor_frame"]["note"] and "bush" not in plain["motor_frame"]["note"]

    small = RXO | {"model": "RXO1 802", "ratio": 14.32, "torque_nm": 500}
    found = advice(bundled, [RXO | {"cooling": "fan"}, small, F60 | {"n1_rpm": 2800}, F60, STM])
    fanned, greased, two_pole, four_pole, stm = (
        {(row["topic"], row["text"]): row["value"] for row in rows} for rows in found
    )
    assert fanned.items() >= {
        (("fan_shaft_end", None), 70),
        (("max_pitch_line_speed", None), 13),
        (("min_oil_temperature", "synthetic"), -20),
        (("max_oil_temperature", "mineral"), 90),
        (("max_oil_temperature", "synthetic, briefly"), 120),
        (("paint", "type 3, industrial"), 240),
        (("paint", "type 4, marine"), 320),
    }
    assert greased["regreasing", None] == 6 and ("regreasing", None) not in fanned
    assert [any("synthetic" in str(text) for _, text in rows) for rows in (two_pole, four_pole)] == [True, False]
    assert {"expansion_tank", "paint"} <= {topic for topic, _ in stm}


def test_bonengs_efficiencies_and_limits(boneng):
    example = C307 | duty("moderate", 6, 5, output_power_kw=1.6)
    two_stages = example | {"model": "C207", "ratio": None, "n2_rpm": 100}
    combined = example | {"model": "C308/C205", "ratio": None, "n2_rpm": 2, "output_power_kw": 0.1, "service_factor": 1}
    powers = [rows["power"] for rows in checks(boneng, [example, two_stages, combined])]
    assert [row["demand"] for row in powers] == pytest.approx([2 / 0.94, 2 / 0.96, 0.1 / 0.94 / 0.96], rel=1e-3)
    assert (round(powers[0]["demand"], 2), powers[0]["suggested_motor_kw"]) == (2.13, 2.2)
    fast = C307 | {"n1_rpm": 1740, "torque_nm": 700, "service_factor": 1.25}
    hold(
        boneng,
        [
            (fast, "pass", "torque"),
            (fast | {"torque_nm": 721}, "fail", "torque"),
            (example | {"cooling": "enclosed"}, "consult", "cooling"),
        ],
    )


@needs_corpus
@pytest.mark.usefixtures("prebuilt")
def test_a_gearmotor_list_with_rated_torques(tmp_path):
    gearhouse.add(CORPUS / "pdf" / "globalprom-2018-08.pdf", workspace=tmp_path, catalog="globalprom")
    wanted = {"n1_rpm": 1400, "n2_rpm": 56, "torque_nm": 240, "service_factor": 1.5}
    found = {row["rated_torque_nm"]: row for row in candidates(tmp_path, [wanted], all=True)[0]}
    assert (found[365]["verdict"], found[248]["verdict"]) == ("pass", "fail")
    assert found[365]["is_draft"] and "n1_rpm" in found[365]["not_checked"]

"""Motors, remedies, substitutes, borrowed load classes, specifications and US units."""

import json

import pytest

import gearhouse
from tests.helpers import RATINGS_RECIPE, markdown, query, rating_text, run, write_catalog
from tests.warehouse.selection.asking import F60, LIGHT, RXO, STM, candidates, checks, either_side, expect

pytestmark = pytest.mark.slow

SPEEDS = {"n1_rpm": 1450, "n2_rpm": 150}
UNIT = {"catalog": "gsm-rxo-tr", "model": "RXO1 808", "ratio": 9.83, "n1_rpm": 1450}
FLAGS = ("--model", "RXO1 808", "--ratio", 9.83, "--n1-rpm", 1450)


def test_a_row_says_what_it_rests_on(bundled):
    duty = SPEEDS | {"torque_nm": 3000, "service_factor": 1.1, "hours_per_day": 8}
    first = candidates(bundled, [duty])[0][0]
    wanted = {"service_factor": 1.1, "rated_torque_nm": 3384, "mass_kg": 211, "is_draft": False, "remarks": None}
    assert first.items() >= (wanted | {"not_checked": "hours_per_day"}).items()
    geared = candidates(bundled, [{"n1_rpm": 1400, "n2_rpm": 23, "torque_nm": 100, **LIGHT}])[0][0]
    assert "corrected from" in geared["remarks"] and "80B4, a 0.75 kW motor" in geared["remarks"]


def test_the_suggested_motor(bundled):
    duties = [
        RXO,
        RXO | {"torque_nm": 3383},
        RXO | {"prime_mover": "engine_multi"},
        F60 | {"torque_nm": 10},
        F60,
        F60 | {"efficiency": None},
    ]
    found = [(rows["torque"]["suggested_motor_kw"], rows["torque"]["motor_note"]) for rows in checks(bundled, duties)]
    # 48.8 kW; just over 55 kW; no motor; the F series lists only 0.75 kW; beyond that list
    assert [motor for motor, _ in found] == [55, 75, None, 0.75, 11, None]
    assert found[0][1] is None and "75 kW motor would overload the unit: 4613 Nm against 3384" in found[1][1]
    assert "efficiency" in found[5][1]


def test_remedies(bundled):
    heavy = run("select", "-w", bundled, "--n1-rpm", 1450, "--n2-rpm", 150, "--torque-nm", 30_000)
    assert heavy.exit_code == 1 and "With fan cooling, RXO1 822 at ratio 9.88 of gsm-rxo-tr passes." in heavy.stderr

    def remedies(**duty):
        frame = gearhouse.select(workspace=bundled, remedies=True, **duty)
        return list(frame[["remedy", "model", "verdict"]].itertuples(index=False, name=None))

    assert remedies(**SPEEDS, torque_nm=3000) == []
    assert remedies(**SPEEDS, torque_nm=1e6) == []
    assert remedies(n1_rpm=1450, n2_rpm=360, torque_nm=100) == [("next ratio", "RXO1 802", "pass")]
    hot = gearhouse.verify(workspace=bundled, remedies=True, **STM | {"input_power_kw": 12, "service_factor": 0.5})
    assert hot.set_index("remedy").verdict["cooling air"] == "consult"
    assert "With fan cooling" in run("verify", "-w", bundled, *FLAGS, "--torque-nm", 3000, "--ambient-c", 50).stderr


def test_substitutes_come_closest_first_with_their_differences(bundled):
    rows = gearhouse.substitutes(workspace=bundled, **UNIT)
    assert list(rows["model"][:2]) == ["RXO1 810", "RXO1 812"] and "RXO1 808" not in set(rows["model"])
    assert rows.iloc[0].to_dict().items() >= {
        ("ratio_change_percent", 0),
        ("torque_change_percent", 6),
        ("mass_change_kg", 292 - 211),
        ("output_shaft_mm", 100),
        ("output_shaft_change_mm", 10),
        ("centre_height_change_mm", 20),
        ("fr2_change_percent", 29.2),
    }
    assert "RXO1 806" in set(gearhouse.substitutes(workspace=bundled, **UNIT, torque_nm=1500)["model"])
    assert query(bundled, "select model from substitutes('gsm-rxo-tr', 'RXO1 808', 9.83, 1450) limit 1") == [
        ("RXO1 810",)
    ]
    printed = run("substitutes", "-w", bundled, *FLAGS, "--format", "json")
    assert [row["model"] for row in json.loads(printed.stdout)] == list(rows["model"])
    assert run("substitutes", "-w", bundled, *FLAGS, "--torque-nm", 1e6).exit_code == 1
    unknown = run("substitutes", "-w", bundled, "--model", "RXO9", "--n1-rpm", 1450)
    assert unknown.exit_code == 2 and "model: RXO9 is unknown" in unknown.stderr


def test_a_withdrawn_model_has_substitutes_in_other_catalogues(workspace):
    kept = rating_text(1500, "A2") + rating_text(2000, "A3")
    write_catalog(workspace, RATINGS_RECIPE, kept, release="r2")
    write_catalog(workspace, RATINGS_RECIPE, rating_text(1000, "B1") + rating_text(900, "B0"), catalog="bolt")
    assert gearhouse.sync(workspace, accept="acme").ok
    rows = gearhouse.substitutes(workspace=workspace, catalog="acme", model="A1", ratio=10.1, n1_rpm=1450)
    assert list(zip(rows["model"], rows["verdict"], strict=True)) == [("B1", "pass"), ("A2", "pass"), ("A3", "pass")]
    assert set(rows["replaces"]) == {"acme r1 A1 at ratio 10.1"}


def test_a_maker_with_no_list_borrows_a_load_class(bundled):
    duty = F60 | {"load_class": None, "hours_per_day": 10}
    mill, both = (
        rows["torque"]
        for rows in checks(bundled, [duty | {"application": name} for name in ("Ball mill", "extruders")])
    )
    assert (mill["service_factor"], both["service_factor"]) == (1.5, 1.5)
    assert "load_class heavy, which general-guide gives to the application ball mills" in mill["assumed"]
    assert mill["not_checked"] == "altitude_m"


@pytest.mark.usefixtures("prebuilt")
def test_limits_from_specifications(tmp_path):
    recipe = """\
        format: 1
        tables:
          sheet:
            view: ratings
            fields: {model: {label: Type}, ratio: {label: i}, torque_nm: {label: T2N}}
            specifications:
              peak_torque_nm: {label: T2B}
              rated_input_speed_rpm: {label: n1N}
              max_input_speed_rpm: {label: n1max}
              life_h: {label: Lh}
    """
    header = ["Type", "i", "T2N [Nm]", "T2B [Nm]", "n1N [rpm]", "n1max [rpm]", "Lh [h]"]
    rows = [header, ["P60", 5, 40, 64, 3000, 6000, 20000], ["P60", 10, 25, 45, 3000, 8000, 20000]]
    write_catalog(tmp_path, recipe, markdown(rows))
    assert gearhouse.sync(tmp_path, workers=1).ok
    cases = [
        *either_side("peak_torque", "peak_torque_nm", 64),
        *either_side("peak_torque", "peak_torque_nm", 45, ratio=10),
        *either_side("max_input_speed", "n1_rpm", 6000),
        *either_side("life", "life_h", 20_000, beyond="consult"),
        ({"n1_rpm": 4000}, "torque", "pass", 30),
    ]
    expect(tmp_path, {"model": "P60", "ratio": 5, "n1_rpm": 3000, "torque_nm": 10, "service_factor": 1}, cases)


def test_us_units_in_and_out(bundled, tmp_path):
    site = {"ambient_c": "104 °F", "altitude_m": "4921 feet", "torque_nm": "26552 lb-in"}
    heat = gearhouse.verify(workspace=bundled, units="us", **RXO | site).set_index("check")
    assert (heat.unit["thermal_power"], heat.limit["thermal_power"]) == ("hp", pytest.approx(44.55 / 0.7457, rel=1e-4))
    assert (heat.limit["min_ambient"], heat.demand["torque"]) == (104, pytest.approx(26552))
    assert heat.mass_lb.iloc[0] == pytest.approx(465.2, abs=0.1) and "mass_kg" not in heat
    in_sql = (
        "select_units(n1_rpm := 1450, n2_rpm := 150, torque_nm := 3000, ambient_c := '104 °F', altitude_m := '4921 ft')"
    )
    assert query(bundled, f"select model from {in_sql} limit 1") == [("RXO1 810",)]
    file = tmp_path / "duties.csv"
    file.write_text(
        "n1 (rpm),n2 (rpm),Torque (lb-ft),Ambient °F,altitude_ft\n1450,150,2213,104,4921\n", encoding="utf-8"
    )
    first = json.loads(run("select", "-w", bundled, "--duty", file, "--units", "us", "--format", "json").stdout)[0]
    assert (first["model"], round(first["rated_torque_lbin"])) == ("RXO1 810", 31748)

"""The generic method, on Boneng's catalogue and on small ones with the gaps that drafted recipes have."""

import pytest

import gearhouse
from tests.helpers import markdown, start_from, write_catalog
from tests.warehouse.selection.asking import candidates, checks, duty, either_side, expect

pytestmark = pytest.mark.slow

RECIPE = """\
format: 1
max_quarantined: 0.5
tables:
  ratings:
    view: ratings
    find: {caption: Ratings}
    fields:
      model: {column: Type}
      variant: {column: Class, optional: true}
      ratio: {column: i}
      n1_rpm: {column: n1, optional: true}
      power_kw: {column: P}
      torque_nm: {column: T}
      fr2_n: {column: Fr2}
  gearmotors:
    view: gearmotors
    find: {caption: Gearmotors}
    fields: {model: {column: Type}, power_kw: {column: P}, n2_rpm: {column: n2}, torque_nm: {column: T},
             service_factor: {column: fs}}
  service factor:
    view: factors
    find: {caption: Factors}
    header_rows: 1
    fields: {factor: service_factor, hours_per_day: {column: Hours}, value: {column: f}}
"""
THERMAL = """\
  thermal:
    view: thermal_ratings
    find: {caption: Thermal}
    header_rows: 1
    fields: {model: {column: Type}, cooling: {column: Cooling}, ambient_c: {column: ta}, power_kw: {column: Pt}}
"""
RATINGS = [
    ["Type", "Class", "i", "n1", "P kW", "T Nm", "Fr2 N"],
    ["Full", "", 10, 1450, 16, 1000, 5000],
    ["Smudged", "", 10, 1450, 16, 1000, "5O00"],
    ["Torque", "", 10, "", "", 1000, ""],
    ["Power", "", 10, 1450, 16, "", ""],
    ["Timeless", "", 10, "", 16, "", ""],
    ["Mixed", "", 10, 1450, 16, 1000, ""],
    ["Mixed", "", 10, 2900, 24, "", ""],
    ["Twin", "light", 20, 1450, 8, 1000, ""],
    ["Twin", "heavy", 20, 1450, 6.4, 800, ""],
    ["Blurred", "", "1O.5", 1450, 16, 1000, ""],
]
GEARMOTORS = [["Type", "P kW", "n2", "T Nm", "fs"], ["G1", 1.5, 30, 450, 1.2], ["G1", 1.1, 30, 330, 1.6]]
DUTY = {"catalog": "acme", "ratio": 10, "n1_rpm": 1450, "torque_nm": 500, "hours_per_day": 8}


def catalogue(factors):
    thermal = [["Type", "Cooling", "ta", "Pt kW"], ["Full", "natural", 20, 12], ["Full", "natural", 40, 9]]
    tables = {
        "Ratings": RATINGS,
        "Gearmotors": GEARMOTORS,
        "Factors": [["Hours", "f"], *factors],
        "Thermal": [*thermal, ["Full", "coil", 40, 30]],
    }
    return "".join(f"{caption}\n\n{markdown(rows)}" for caption, rows in tables.items())


@pytest.fixture(scope="module")
def acme(tmp_path_factory, empty):
    workspace = start_from(empty, tmp_path_factory.mktemp("acme"))
    write_catalog(workspace, RECIPE, catalogue([["≤ 4", 0.8], ["≤ 8", 1.25], ["≤ 24", 1.5]]), release="r1")
    write_catalog(workspace, RECIPE, catalogue([[4, 0.8], [8, 1], [16, "l.25"], [20, 1.5]]), release="r2")
    write_catalog(workspace, RECIPE + THERMAL, catalogue([[4, 0.8], ["eight", 1], [16, 1.25]]), catalog="hot")
    assert gearhouse.sync(workspace, workers=1).ok
    return workspace


def test_bonengs_own_example(boneng):
    example = duty("moderate", 6, 5, n1_rpm=1450, n2_rpm=26, output_power_kw=1.6)
    first = candidates(boneng, [example])[0][0]
    assert (first["model"], first["nominal_ratio"], first["verdict"]) == ("C307", 56, "pass")
    cases = [
        ({"ambient_c": 41}, "max_ambient", "consult"),
        ({"ambient_c": -21}, "min_ambient", "consult"),
        ({"altitude_m": 1001}, "altitude", "consult"),
        ({"n1_rpm": 1801}, "max_input_speed", "consult"),
        ({"fr2_n": 100}, "output_radial_load", "pass"),
        ({"fr2_n": 100_000}, "output_radial_load", "fail"),
    ]
    expect(boneng, example | {"model": "c307", "ratio": 56}, cases)


def test_ratings_with_gaps(acme):
    cases = [
        *either_side("torque", "torque_nm", 1000, model="Full"),
        *either_side("output_radial_load", "fr2_n", 5000, model="Full"),
        ({"model": "Full"}, "thermal_power", None),
        ({"model": "Smudged"}, "torque", "pass"),
        ({"model": "Smudged", "fr2_n": 1}, "output_radial_load", "incomplete"),
        ({"model": "Torque", "n1_rpm": 700}, "torque", "pass", 1000),
        ({"model": "Torque"}, "power", None),
        ({"model": "Power"}, "power", "incomplete"),  # input power says nothing without an efficiency
        ({"model": "Power", "torque_nm": 1100}, "power", "fail"),
        *either_side("power", "output_power_kw", 16 * 0.9, model="Power", efficiency=0.9),
        ({"model": "Timeless", "efficiency": 0.9}, "power", "incomplete"),
        *either_side("power", "torque_nm", 750, model="Mixed", n1_rpm=2900),
        ({"model": "Twin", "ratio": 20, "variant": "heavy"}, "torque", "pass", 800),
        ({"model": "Blurred", "ratio": 10.5}, "torque", "incomplete"),
    ]
    expect(acme, DUTY, cases)


def test_two_units_under_one_name_must_be_told_apart(acme):
    with pytest.raises(gearhouse.InputError, match=r"several units fit Twin.*variant heavy.*variant light"):
        gearhouse.verify(workspace=acme, **DUTY | {"model": "Twin", "ratio": 20})


def test_gearmotors_with_no_ratio(acme):
    wanted = {"catalog": "acme", "n1_rpm": 1450, "n2_rpm": 30, "hours_per_day": 8}
    light, heavy = candidates(acme, [wanted | {"torque_nm": 300}, wanted | {"torque_nm": 400}])
    assert [[row["motor_kw"] for row in rows] for rows in (light, heavy)] == [[1.1, 1.5], [1.5]]
    named = wanted | {"model": "G1", "motor_kw": 1.5, "torque_nm": 400}
    expect(acme, named, either_side("torque", "service_factor", 450 * 1.2 / 400))


def test_a_quarantined_factor_never_gives_way_to_a_milder_one(acme):
    statuses = {8: "pass", 9: "incomplete", 16: "incomplete", 17: "incomplete", 20: "pass", 21: "consult"}
    cases = [({"hours_per_day": hours}, "torque", status) for hours, status in statuses.items()]
    # In `hot` it is the hours that cannot be read, so only the printed entries are safe.
    statuses = {3: "incomplete", 4: "pass", 8: "incomplete", 16: "pass"}
    cases += [({"catalog": "hot", "hours_per_day": hours}, "torque", status) for hours, status in statuses.items()]
    cases += [
        ({"hours_per_day": None}, "torque", "incomplete"),
        ({"hours_per_day": None, "torque_nm": 1300}, "torque", "fail"),
    ]
    expect(acme, DUTY | {"model": "Full"}, cases)


def test_a_release_that_changes_a_factor_changes_the_answer(acme):
    new, old, steps = checks(
        acme,
        [DUTY | {"model": "Full"} | more for more in ({}, {"release": "r1"}, {"release": "r1", "hours_per_day": 3})],
    )
    assert [rows["torque"]["demand"] for rows in (new, old, steps)] == [500, 625, 400]


def test_thermal_ratings_by_their_conditions(acme):
    cases = [
        ({}, "thermal_power", "pass", 12),
        ({"ambient_c": 21}, "thermal_power", "pass", 9),
        ({"ambient_c": 41}, "thermal_power", "consult"),
        ({"cooling": "coil"}, "thermal_power", "pass", 30),
        ({"cooling": "fan"}, "thermal_power", "pass", 12),
        ({"altitude_m": 2000}, "thermal_power", "incomplete"),
        ({"torque_nm": 800}, "thermal_power", "fail"),
        ({"model": "Mixed"}, "thermal_power", "incomplete"),
    ]
    expect(acme, DUTY | {"catalog": "hot", "model": "Full", "service_factor": 1}, cases)


def test_a_data_sheet_needs_no_catalogue(acme):
    sheet = {"ratio": 10, "n1_rpm": 1450, "torque_nm": 500, "rated_torque_nm": 1000}
    expect(acme, sheet, [({}, "torque", "incomplete"), *either_side("torque", "service_factor", 2)])


@pytest.mark.usefixtures("prebuilt")
def test_an_unknown_method_is_refused(tmp_path):
    write_catalog(tmp_path, RECIPE + "method: stm\n", catalogue([[8, 1]]))
    try:
        problems = str(gearhouse.sync(tmp_path, workers=1))
    except gearhouse.InputError as error:
        problems = str(error)
    assert "no selection method is called `stm`" in problems

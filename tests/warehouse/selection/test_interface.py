"""The macros from a bare DuckDB client, the command line, and duties that cannot be."""

import json
import re
import shutil
from pathlib import Path

import duckdb
import pytest

import gearhouse
from gearhouse.warehouse.duty_fields import DUTY_FIELDS
from tests.helpers import query, run
from tests.warehouse.selection.asking import RXO

ROOT = Path(__file__).parents[3]
SPEEDS = ("--n1-rpm", 1450, "--n2-rpm", 150)
UNIT = ("--model", "RXO1 808", "--ratio", 9.83, "--n1-rpm", 1450)


@pytest.fixture
def client(bundled, tmp_path):
    """The file alone, under another name, with no extension."""
    path = shutil.copy(bundled / "gearhouse.duckdb", tmp_path / "shared copy.duckdb")
    offline = {"autoinstall_known_extensions": False, "autoload_known_extensions": False}
    with duckdb.connect(path, read_only=True, config=offline) as connection:
        yield connection


def test_a_bare_client_gets_what_the_command_line_gives(bundled, client):
    result = client.execute("from select_units(n1_rpm := 1450, n2_rpm := 150, torque_nm := 3000)")
    rows = [dict(zip((column[0] for column in result.description), row, strict=True)) for row in result.fetchall()]
    printed = run("select", "-w", bundled, *SPEEDS, "--torque-nm", 3000, "--format", "json")
    assert (printed.exit_code, json.loads(printed.stdout)) == (0, rows)
    assert list(rows[0])[:7] == ["catalog", "model", "ratio", "n2_rpm", "verdict", "governing_check", "utilisation"]


@pytest.mark.slow
def test_a_lateral_join_may_use_the_fields_own_names(client):
    sql = """
        select torque_nm, model
        from (values (1450, 150, 3000), (1450, 150, 6000)) as duty(n1_rpm, n2_rpm, torque_nm),
            select_units(n1_rpm := n1_rpm, n2_rpm := duty.n2_rpm, torque_nm := torque_nm)
        where rank = 1 order by all
    """
    assert client.execute(sql).fetchall() == [(3000, "RXO1 808"), (6000, "RXO1 812")]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            "select_units(n1_rpm := 0, n2_rpm := 1, torque_nm := 1)",
            "n1_rpm: 0 is not allowed; expected a number above 0",
        ),
        (
            "select_units(n1_rpm := 1, n2_rpm := 9999, torque_nm := 1, catalog := 'stm-ex', hours_per_day := 25)",
            "up to 24",
        ),
        ("service_factor('stm-ex', load_class := 'harsh')", "load_class: harsh .* uniform, moderate, heavy"),
        ("service_factor('stm-ex', spectrum := [{time_percent: 100, torque_nm: 1, fr_2: 1}])", "spectrum: "),
        ("service_factor('nobody')", "catalog: nobody is unknown; expected one of .*stm-ex"),
        ("verify_unit(model := 'RXO1 8', n1_rpm := 1, torque_nm := 1)", "model: RXO1 8 is unknown.*RXO1 808"),
        ("select_units(torque := 1)", "torque_nm"),
        ("pulley_load('stm-ex', 1, 1, 'rope')", "drive: rope .*v_belt"),
    ],
)
def test_sql_refuses_a_duty_that_cannot_be(client, call, message):
    with pytest.raises(duckdb.Error, match=message):
        client.execute(f"from {call}").fetchall()


@pytest.mark.slow
def test_each_problem_names_its_field(bundled):
    changes = [
        ({"n1_rpm": -1}, "n1_rpm"),
        ({"n1_rpm": None}, "n1_rpm: it is missing"),
        ({"torque_nm": "1e999"}, "torque_nm"),
        ({"torque_nm": None}, "torque_nm: the load is missing"),
        ({"speed_tolerance": 5}, "speed_tolerance: 5 is not allowed; expected a number from 0 to 1"),
        ({"reliability": 0.99}, "reliability"),
        ({"efficiency": 95}, "efficiency"),
        ({"stages": 1.5}, "stages"),
        ({"brake_motor": "perhaps"}, "brake_motor: perhaps is not allowed; expected true or false"),
        ({"cooling": "ice"}, "cooling: ice .* natural"),
        ({"application": "time machine"}, "application: time machine is not listed.*ball mills"),
        ({"release": "1999"}, r"release: 1999 is unknown; expected one of \[specimen\]"),
        ({"ratio": 9.5}, r"ratio: RXO1 808 has no such unit; expected one of \[4.39, "),
        ({"ratio": None}, "model: several units fit"),
        ({"model": "RXO1 808'; drop table store.ratings; --"}, "model: RXO1 808'; drop"),
        ({"spectrum": "50:1 40:2"}, "spectrum: its time_percent adds up to 90"),
        ({"spectrum": "100:-1"}, "spectrum"),
        ({"drive": "chain"}, "drive, pulley_mm"),
        ({"minutes_per_hour": 5, "duty_percent": 50}, "minutes_per_hour"),
        ({"torque": 1}, "no duty field is called `torque`; did you mean `torque_nm`"),
        ({"kind": "unit"}, "kind: only `select`"),
    ]
    with pytest.warns(UserWarning):
        frame = gearhouse.verify([*(RXO | change for change, _ in changes), RXO], workspace=bundled)
    for number, (_, message) in enumerate(changes, 1):
        assert re.match(message, frame.attrs["problems"][number])
    assert set(frame["duty"]) == {len(changes) + 1}


@pytest.mark.slow
def test_select_hides_failures_and_says_what_came_closest(bundled):
    shown = run("select", "-w", bundled, *SPEEDS, "--torque-nm", 3000, "--all")
    assert shown.exit_code == 0 and re.search(r"RXO1 806 .* fail +power", shown.stdout)
    heavy = run("select", "-w", bundled, *SPEEDS, "--torque-nm", 30_000, "--format", "json")
    assert (heavy.exit_code, json.loads(heavy.stdout)) == (1, [])
    assert "Closest is RXO1 822 at ratio 9.88 of gsm-rxo-tr: it fails on thermal_power, at 159.6%" in heavy.stderr
    fast = run("select", "-w", bundled, "--n1-rpm", 1450, "--n2-rpm", 400, "--torque-nm", 100)
    assert fast.exit_code == 1 and "330.3 rpm is 17% off the wanted speed" in fast.stderr


@pytest.mark.slow
def test_verify_exits_by_its_verdict(bundled):
    outcomes = [run("verify", "-w", bundled, *UNIT, "--torque-nm", torque) for torque in (3000, 4000, "much")]
    assert [outcome.exit_code for outcome in outcomes] == [0, 1, 2]
    assert "rated_torque_nm 3384 (p. " in outcomes[0].stdout and "Verdict: fail" in outcomes[1].stderr
    assert "torque_nm: much is not allowed" in outcomes[2].stderr


def test_the_small_formulas(bundled):
    formulas = {
        "lifting_power_kw(1000, 12)": 1.962,
        "travel_power_kw(5000, 60)": 5,
        "rotation_power_kw(955, 100)": 10,
        "shaft_torque_nm(10, 100)": 955,
        "rim_force_n(500, 250)": 2000,
        "rim_speed_m_min(250, 100)": 157.08,
        "cylinder_inertia_kgm2(7.85, 1000, 200)": 1.2309,  # ½ m r² gives 1.233
        "cylinder_inertia_kgm2(7.85, 1000, 200, bore_mm := 100)": 1.154,
        "linear_inertia_kgm2(1000, 1, 1450)": 0.043377,
        "referred_inertia_kgm2(50, 145, 1450)": 0.5,
        "equivalent_load([1000, 2000], [7, 1], 3)": 1233.1,
    }
    assert query(bundled, f"select {', '.join(formulas)}") == [pytest.approx(tuple(formulas.values()), rel=1e-4)]


def test_the_sql_keeps_to_what_old_clients_can_run():
    for path in (ROOT / "warehouse" / "sql" / "selection").rglob("*.sql"):
        assert not re.search(r"\bif\(", re.sub("--.*", "", path.read_text(encoding="utf-8"))), path.name


def test_every_duty_field_is_documented():
    page = (ROOT / "docs" / "selection.md").read_text(encoding="utf-8")
    assert [name for name in DUTY_FIELDS if f"`{name}`" not in page] == []

"""What was released keeps working."""

import json
import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

import gearhouse
from tests.corpus import SHARED, needs_corpus
from tests.helpers import query, run
from tests.warehouse.selection.asking import RXO, STM, verdicts

pytestmark = pytest.mark.slow

HERE = Path(__file__).parent
OLDEST_DUCKDB = Path(sys.prefix) / "oldest-duckdb"
DUTY = "n1_rpm := 1450, torque_nm := 3000"
UNIT = f"catalog := 'gsm-rxo-tr', model := 'RXO1 808', ratio := 9.83, {DUTY}"
CALLS = [
    f"select model, verdict, utilisation from select_units(n2_rpm := 150, {DUTY})",
    f'select "check", status, utilisation from verify_unit({UNIT})',
    f"from advise_unit({UNIT})",
    "select factor from service_factor('stm-ex', load_class := 'heavy', hours_per_day := 16, starts_per_hour := 40)",
    "select remedy, model from remedies(n1_rpm := 1450, n2_rpm := 150, torque_nm := 30000)",
    f"select model, mass_change_kg, assumed from substitutes({UNIT})",
    f"select model, verdict from (values (100), (150)) as it(n2), select_units(n2_rpm := n2, {DUTY}) order by all",
    "select status from (values (1), (9000)) as it(load), "
    "verify_unit(model := 'RXO1 808', ratio := 9.83, n1_rpm := 1450, torque_nm := load) order by all",
    "select count(*) from changes('gsm-rxo-tr', 'specimen', 'specimen')",
]
CLIENT = """
import json, sys, duckdb
connection = duckdb.connect(sys.argv[1], read_only=True)
print(json.dumps([duckdb.__version__, *(connection.execute(sql).fetchall() for sql in sys.argv[2:])]))
"""


def holdings(workspace, *more):
    return [
        query(workspace, f"select {columns} order by all")
        for columns in (
            "catalog, release, maker, status, is_current, is_draft from releases",
            "catalog, release, model, ratio, n1_rpm, power_kw, torque_nm, correction from ratings_history",
            "catalog, release, model, mounting, litres from oil_quantities_history",
            "catalog, release, factor, cooling, value from factors_history",
            "* from priced",
            *more,
        )
    ]


def test_a_format_1_workspace_opens_whole_before_and_after_a_sync(format_1):
    before = holdings(format_1)
    assert ("acme", "2026", "AC 40", 15.2, 1400, 1.12, 110, "The comma has slipped.") in before[1]
    assert ("acme", "2026", "Acme Drives", "published", True, False) in before[0]
    assert ("AC 40", 10, 3.1) in before[4]
    duty = {"catalog": "acme", "n1_rpm": 1400, "n2_rpm": 140, "torque_nm": 150, "service_factor": 1}
    assert list(gearhouse.select(workspace=format_1, **duty)["model"]) == ["AC 50"]

    result = gearhouse.sync(format_1)

    assert (result.ok, len(result.updated)) == (True, 3)
    assert holdings(format_1) == before
    assert list(gearhouse.select(workspace=format_1, **duty)["model"]) == ["AC 50"]
    changes = gearhouse.diff("acme", workspace=format_1)
    assert sorted(changes[changes["derated"]]["new_value"]) == ["180", "2.78"]


def test_a_format_2_workspace_opens_whole_before_and_after_a_sync(format_2):
    def everything():
        duty = {"catalog": "acme", "n1_rpm": 1400, "n2_rpm": 140, "torque_nm": 150, "hours_per_day": 24}
        found = gearhouse.select(workspace=format_2, prime_mover="engine_multi", **duty)
        assert list(zip(found["model"], found["verdict"], strict=True)) == [("AC 60", "consult")]  # by its method.sql
        changes = gearhouse.diff("acme", "2025", "2026", workspace=format_2)
        assert set(changes[changes["derated"]]["model"]) == {"AC 40"}
        return holdings(
            format_2,
            "catalog, release, file from release_files",
            "model, ratio, name, value, text from specifications",
            "model, ratio, flags from ratings where len(flags) > 0",
            "* from questions",
        )

    (removed,) = (path.read_bytes() for path in format_2.rglob("2024.md"))
    files = {path: path.read_bytes() for path in format_2.glob("catalogs_raw/**/*.*")}
    releases, ratings, _, _, priced, parts, specifications, flagged, questions = before = everything()
    assert [(catalog, release, *state) for catalog, release, _, *state in releases] == [
        ("acme", "2025", "published", False, False),
        ("acme", "2026", "published", True, False),
        ("acme", "2027", "blocked", False, False),
        ("pg", "sheet", "published", True, False),
        ("vaihde", "vaihde", "published", True, True),
    ]
    assert ("acme", "2026", "AC 40", 15, 1400, 1.03, 100, "The point has slipped.") in ratings
    assert ("vaihde", "vaihde", "KV 30", 5, 1400, 9.26, 300, None) in ratings and questions == []
    assert ("AC 40", 10, 3.1) in priced
    assert {("acme", "2026", "small.md"), ("acme", "2026", "large.md")} <= set(parts)
    assert ("PG 80", 10, "emergency_torque_nm", 185, "185") in specifications
    assert [row[:2] for row in flagged] == [("AC 50", 25), ("AC 60", 25)]

    result = gearhouse.sync(format_2)

    assert (len(result.updated), list(result.blocked), result.problems) == (5, [("acme", "2027")], [])
    assert everything() == before
    assert {path: path.read_bytes() for path in files} == files
    assert [path.read_bytes() for path in format_2.rglob("2024.md")] == [removed]


@pytest.mark.parametrize("released", ["format_1", "format_2"])
def test_a_released_workspace_gains_the_newer_views_and_columns_at_the_end(released, request):
    def columns():
        public = "from duckdb_columns() where not internal and schema_name = 'main' and table_name[1] <> '_'"
        return dict(query(folder, f"select table_name, list(column_name order by column_index) {public} group by 1"))

    folder = request.getfixturevalue(released)
    before = columns()
    for arguments in (["status"], ["report"], ["export", folder / "out", "--format", "csv"]):
        assert run(*arguments, "-w", folder).exit_code == 0, arguments
    assert (folder / "out" / "questions.csv").read_text(encoding="utf-8").startswith("catalog,release,table_name")

    gearhouse.sync(folder)

    after = columns()
    assert {"specifications", "specifications_history", "questions", "questions_history"} <= after.keys()
    assert {view: after[view][: len(names)] for view, names in before.items()} == before


@pytest.mark.skipif(not OLDEST_DUCKDB.is_dir(), reason="`make test` installs DuckDB 1.4.2")
def test_duckdb_1_4_2_runs_the_stored_macros(bundled):
    done = subprocess.run(
        [sys.executable, "-c", CLIENT, bundled / "gearhouse.duckdb", *CALLS],
        env=os.environ | {"PYTHONPATH": str(OLDEST_DUCKDB)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    version, *answers = json.loads(done.stdout)
    assert version == "1.4.2"
    assert answers == [[list(row) for row in query(bundled, sql)] for sql in CALLS]
    assert (answers[0][0][:2], answers[3]) == (["RXO1 808", "pass"], [[2.24]])


@needs_corpus
def test_the_recorded_releases_find_no_break():
    check = [sys.executable, SHARED / "tools" / "check_released.py"]
    done = subprocess.run(check, cwd=HERE.parents[1], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


@needs_corpus
def test_a_sync_renews_unedited_copies_of_bundled_recipes_and_leaves_edited_ones(tmp_path):
    with tarfile.open(SHARED / "released" / "234ad63.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    for folder in (tmp_path / "catalogs_raw").iterdir():
        if folder.is_dir() and folder.name not in ("gsm-rxo-tr", "stm-ex", "general-guide"):
            shutil.rmtree(folder)
    edited, unedited = (tmp_path / "catalogs_raw" / name / "recipe.yaml" for name in ("stm-ex", "gsm-rxo-tr"))
    edited.write_bytes(mine := edited.read_bytes() + b"# mine\n")
    unedited.write_bytes(unedited.read_bytes().replace(b"\n", b"\r\n"))

    result = gearhouse.sync(tmp_path, prune=True)

    assert result.ok and edited.read_bytes() == mine
    assert unedited.read_bytes() == (HERE.parents[1] / "catalogs_raw/gsm-rxo-tr/recipe.yaml").read_bytes()
    assert [sum(words in warning for warning in result.warnings) for words in ("now up to date", "is edited")] == [2, 1]
    assert verdicts(tmp_path, [RXO | {"life_h": 50_000}, STM]) == ["pass", "pass"]

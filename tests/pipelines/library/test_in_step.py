"""The warehouse says what `catalogs_raw/` says, whatever was killed, pulled or checked out."""

import os
import random
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

import gearhouse
from tests.helpers import RATINGS_RECIPE, query, rating_text, run, write_catalog
from tests.interruptions import interrupted_at, killed_at_each_step

pytestmark = pytest.mark.slow

CURRENT = "select distinct catalog, release, model, torque_nm from ratings order by all"
RELEASES = "select catalog, release, position, status, is_current from releases order by all"
# Each file, with the torque and the model that it prints.
FILES = {"r2": (900, "A1"), "r0": (1200, "A1"), "mended": (950, "A1"), "b": (2000, "B1"), "c": (3000, "C1")}
DUTY = {"n1_rpm": 1450, "n2_rpm": 144, "torque_nm": 950, "service_factor": 1}


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, (torque, model) in FILES.items():
        Path(f"{name}.md").write_text(rating_text(torque, model))


def do(workspace, line, exits=(0,)):
    result = run(*line.split(), "--workspace", workspace)
    assert result.exit_code in exits, result.output
    return result.output


def library(workspace):
    """Every file and folder of `catalogs_raw/`, hidden or not."""
    raw = workspace / "catalogs_raw"
    return {str(path.relative_to(raw)): path.is_file() and path.read_bytes() for path in raw.rglob("*")}


def copy_of(workspace):
    return shutil.copytree(workspace, Path(tempfile.mkdtemp(dir=".")).resolve() / "copy")


def pull(workspace, other):
    shutil.rmtree(workspace / "catalogs_raw")
    shutil.copytree(other / "catalogs_raw", workspace / "catalogs_raw")


def test_a_release_that_a_colleague_removed_is_history_only(workspace):
    do(workspace, "add r2.md --catalog acme")
    do(colleague := copy_of(workspace), "remove acme r1 --yes")
    pull(workspace, colleague)
    assert "acme/r1 is gone" in do(workspace, "sync")
    assert query(workspace, RELEASES) == [("acme", "r1", 0, "published", False), ("acme", "r2", 1, "published", True)]
    assert query(workspace, "select count(*) from ratings union all select count(*) from ratings_history") == [
        (8,),
        (16,),
    ]
    assert list(gearhouse.select(workspace=workspace, all=True, **DUTY)["verdict"]) == ["fail"]
    assert gearhouse.diff("acme", workspace=workspace)["derated"].sum() == 16
    assert "gone" in gearhouse.report(workspace=workspace).read_text()


def test_a_checkout_of_an_older_state_and_back(workspace):
    older = copy_of(workspace)
    do(workspace, "add r2.md --catalog acme")
    newer = copy_of(workspace)
    for state, current in ((older, ("r1", "A1", 1000)), (newer, ("r2", "A1", 900))):
        pull(workspace, state)
        do(workspace, "sync")
        assert query(workspace, CURRENT) == [("acme", *current)]


def test_a_release_that_the_list_has_lost_goes_back_to_its_place(workspace):
    do(workspace, "add r2.md --catalog acme")
    do(colleague := copy_of(workspace), "remove acme r1 --yes")
    shutil.copytree(colleague / "catalogs_raw", workspace / "catalogs_raw", dirs_exist_ok=True)  # deletes nothing
    do(workspace, "sync")
    assert query(workspace, CURRENT) == [("acme", "r2", "A1", 900)]


def test_a_release_that_passed_a_colleagues_gate_is_not_blocked_here(workspace):
    do(workspace, "add b.md --catalog acme", exits=[1])
    do(colleague := copy_of(workspace), "remove acme r1 --yes")
    pull(workspace, colleague)
    do(workspace, "sync")
    assert query(workspace, CURRENT) == [("acme", "b", "B1", 2000)]


COMMANDS = [
    "rename acme zenith",
    "rename acme r1 first",
    "remove acme --yes",
    "remove acme r1 --yes",
    "add r0.md --catalog acme --before r1",
    "add mended.md --catalog acme --release r1 --replace",
    "add r2.md b.md --catalog acme --release 2026",
    "add b.md --catalog acme --append",
]


@pytest.fixture
def corrected(workspace, built_once):
    """Its release has a correction and a recipe of its own, which must go wherever it goes."""

    def build(folder):
        shutil.copytree(workspace, folder, dirs_exist_ok=True)
        (folder / "catalogs_raw/acme/r1.recipe.yaml").write_text("maker: Acme\n")
        (folder / "catalogs_raw/acme/corrections.yaml").write_text(
            "- {view: ratings, release: r1, where: {ratio: 5.1}, field: torque_nm, printed: '1000',"
            " should_read: '995', reason: x}"
        )
        gearhouse.sync(folder)

    return shutil.copytree(built_once("corrected", build), workspace, dirs_exist_ok=True)


def state_of(workspace):
    with gearhouse.connect(workspace) as connection:
        return library(workspace), *(connection.execute(sql).fetchall() for sql in (RELEASES, CURRENT))


@pytest.mark.parametrize("line", COMMANDS)
def test_a_command_killed_at_any_step_is_done_whole_or_not_at_all(corrected, line):
    before = state_of(corrected)
    with killed_at_each_step(corrected) as remains:
        do(corrected, line)
    after, removed = state_of(corrected), sorted(path.name for path in corrected.glob("removed/*/*/*"))
    assert len(remains) > 3 and before != after
    for killed in remains:
        shutil.rmtree(killed / ".gearhouse")
        do(killed, "sync")
        state = state_of(killed)
        assert state in (before, after)
        kept = sorted(path.name for path in killed.glob("removed/*/*/*"))
        assert kept == (removed if state == after else [])


def test_ctrl_c_at_any_rename_leaves_all_or_nothing_with_no_sync(corrected):
    before, line = state_of(corrected), "rename acme r1 first"
    do(finished := copy_of(corrected), line)
    after, outcomes = state_of(finished), []
    while "done" not in outcomes:
        with interrupted_at(len(outcomes)):
            said = do(interrupted := copy_of(corrected), line, exits=(0, 130))
        state = state_of(interrupted)
        assert state in (before, after)
        outcomes.append("done" if "Interrupted" not in said else state == before)
    assert outcomes[-3:] == [True, False, "done"]  # only once the warehouse is in place is it too late


KILLED = """
import os, signal, sys, gearhouse
def kill(event, arguments):
    if event == "os.rename" and str(arguments[1]).endswith(sys.argv[2]):
        os.kill(os.getpid(), signal.SIGKILL)
sys.addaudithook(kill)
gearhouse.rename("acme", "first", release="r1", workspace=sys.argv[1])
"""


@pytest.mark.skipif(os.name == "nt", reason="needs SIGKILL")
@pytest.mark.parametrize(
    ("before_renaming", "said", "release"), [("corrections.yaml", "undone", "r1"), (".duckdb", "finished", "first")]
)
def test_a_real_kill(corrected, before_renaming, said, release):
    assert subprocess.run([sys.executable, "-c", KILLED, corrected, before_renaming]).returncode == -signal.SIGKILL
    assert "interrupted" in do(corrected, "status")
    assert said in do(corrected, "sync")
    assert query(corrected, "select release, min(torque_nm) from ratings_history group by 1") == [(release, 995)]


def test_undoing_spares_a_file_that_was_edited_after_the_kill(corrected):
    with killed_at_each_step(corrected) as remains:
        do(corrected, "rename acme r1 first")
    killed = next(it for it in remains if "first" in (it / "catalogs_raw/acme/releases.yaml").read_text())
    with (killed / "catalogs_raw/acme/releases.yaml").open("a") as manifest:
        manifest.write("# mine\n")
    do(killed, "sync")
    assert (killed / "catalogs_raw/acme/releases.yaml").read_text().endswith("# mine\n")


@pytest.mark.parametrize("entry", ['{"moved": "acme/taken.md", "to": "../../r2.md"}', "[", '{"unknown": 1}'])
def test_a_journal_that_is_damaged_or_leads_outside_is_refused(workspace, entry):
    (folder := workspace / "catalogs_raw/.journal/1").mkdir(parents=True)
    (folder / "log.jsonl").write_text(entry + "\n")
    assert "log.jsonl: this record of an interrupted command is damaged" in do(workspace, "sync", exits=[2])
    assert Path("r2.md").exists()


def test_what_an_earlier_version_removed_is_taken_out_of_the_cache(workspace):
    (old := workspace / ".gearhouse/removed/2026-01-01/bolt").mkdir(parents=True)
    (old / "recipe.yaml").write_text("mine")
    do(workspace, "sync")
    shutil.rmtree(workspace / ".gearhouse")
    assert (workspace / "removed/2026-01-01/bolt/recipe.yaml").read_text() == "mine"


def some_command(chance, workspace):
    catalogs = sorted(path.name for path in workspace.glob("catalogs_raw/[a-z]*"))
    if not catalogs:
        write_catalog(workspace, RATINGS_RECIPE)
    catalog = chance.choice(catalogs or ["acme"])
    known = [name for (name,) in query(workspace, "select release from releases where catalog = ? order by 1", catalog)]
    release, name = chance.choice(known or ["r1"]), chance.choice(["r1", "r2", "spring", "autumn"])
    one, other = (f"{file}.md" for file in chance.sample(sorted(FILES), 2))
    add = f"add {one} --catalog {catalog}"
    return chance.choice(
        [
            add,
            f"{add} --accept",
            f"{add} --release {name}",
            f"{add} --before {release}",
            f"{add} --release {release} --replace",
            f"{add} --append",
            f"{add} {other} --release {name}",
            f"remove {catalog} {release} --yes",
            f"remove {catalog} {chance.choice([release, release, ''])} --yes",
            f"rename {catalog} {release} {name}",
            f"rename {catalog} {chance.choice(['acme', 'zenith'])}",
            f"sync --accept {catalog}",
            "sync --prune",
        ]
    )


@pytest.mark.parametrize("seed", range(3))
def test_after_any_history_a_sync_gives_what_a_rebuild_gives(workspace, empty, seed):
    chance, history, states = random.Random(seed), [], [copy_of(workspace)]
    for _ in range(4):
        for act in chance.choices(["run", "kill", "swap"], [3, 3, 2], k=3):
            if act == "swap":
                pull(workspace, chance.choice(states))
                history.append(act)
                continue
            with killed_at_each_step(workspace) as remains:
                do(workspace, line := some_command(chance, workspace), exits=(0, 1, 2))
            states.append(remains[-1])
            if act == "kill":
                workspace = chance.choice(remains)
                states.append(copy_of(workspace))
            history.append(f"{act} {line}")
        pull(rebuilt := copy_of(empty), workspace)
        for each in (workspace, rebuilt):
            do(each, "sync", exits=(0, 1))
        assert query(workspace, "from ratings order by all") == query(rebuilt, "from ratings order by all"), history
        listed = "from releases where position > 0 or is_current order by all"
        assert query(workspace, listed) == query(rebuilt, listed), history
        assert library(workspace) == library(rebuilt), history
        assert gearhouse.sync(workspace).updated == []

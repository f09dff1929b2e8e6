"""Faults, with real processes."""

import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import duckdb
import pytest

import gearhouse
from tests.helpers import RATINGS_RECIPE, command, query, rating_rows, rating_text, run, run_process, write_catalog
from tests.specimens.typeset import heading, table, write_pdf

pytestmark = pytest.mark.slow

TORQUE = "select max(torque_nm) from ratings"
CLIENT = """
import duckdb, sys
connection = duckdb.connect(sys.argv[1], read_only=sys.argv[2] == "read")
print("open", flush=True)
for line in sys.stdin:
    print(connection.execute(line).fetchall(), flush=True)
"""


@pytest.fixture
def behind(workspace):
    """A workspace with a second release that is not yet synced."""
    write_catalog(workspace, RATINGS_RECIPE, rating_text(900), release="r2")
    return workspace


@contextmanager
def analyst(workspace, mode):
    arguments = [sys.executable, "-c", CLIENT, workspace / "gearhouse.duckdb", mode]
    with subprocess.Popen(arguments, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout.readline() == "open\n"

        def ask(sql):
            print(sql, file=process.stdin, flush=True)
            return process.stdout.readline().strip()

        ask.kill = lambda: (process.kill(), process.wait())
        yield ask


@contextmanager
def sync_under_way(workspace):
    with subprocess.Popen(command("sync", "-w", workspace), stderr=subprocess.DEVNULL) as process:
        while not (workspace / "gearhouse.duckdb.building").exists():
            assert process.poll() is None
            time.sleep(0.005)
        yield process


def test_a_killed_sync_leaves_the_old_warehouse_and_the_next_finishes(behind):
    for delay in (0, 0.3, 1.5):
        with sync_under_way(behind) as process:
            time.sleep(delay)
            process.kill()
        assert query(behind, "select count(*), max(torque_nm) from ratings") in ([(8, 1000)], [(8, 900)])
    assert gearhouse.sync(behind).ok
    assert query(behind, TORQUE) == [(900,)]
    assert sorted(path.name for path in behind.glob("gearhouse.duckdb*")) == ["gearhouse.duckdb"]


@pytest.mark.parametrize("room", [-4096, 4096])  # runs out while copying the file, or while adding to the copy
def test_out_of_disk(behind, room):
    resource = pytest.importorskip("resource")
    before = (behind / "gearhouse.duckdb").read_bytes()

    def limit():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (len(before) + room,) * 2)

    result = run_process("sync", "-w", behind, preexec_fn=limit)
    assert (result.returncode, "could not be written" in result.stderr, "Traceback" in result.stderr) == (
        2,
        True,
        False,
    )
    assert (behind / "gearhouse.duckdb").read_bytes() == before
    gearhouse.sync(behind)
    assert query(behind, TORQUE) == [(900,)]


def test_a_reader_neither_blocks_a_sync_nor_is_disturbed(behind):
    with analyst(behind, "read") as ask, gearhouse.connect(behind) as own:
        assert gearhouse.sync(behind).ok
        assert (ask(TORQUE), own.execute(TORQUE).fetchall()) == ("[(1000.0,)]", [(1000,)])
        assert query(behind, TORQUE) == [(900,)]


def test_a_writer_gets_a_clear_message_and_keeps_their_work_even_if_they_crash(behind):
    with analyst(behind, "write") as ask:
        ask("create table quotes as select 42 as price")
        result = run("sync", "-w", behind)
        assert (result.exit_code, "open for writing" in result.stderr) == (2, True)
        ask.kill()
    assert gearhouse.sync(behind).ok
    assert query(behind, f"select price, ({TORQUE}) from quotes") == [(42, 900)]


def test_a_second_sync_is_turned_away_even_if_the_cache_is_deleted(behind):
    with sync_under_way(behind) as first:
        shutil.rmtree(behind / ".gearhouse", ignore_errors=True)
        result = run("sync", "-w", behind)
    assert (result.exit_code, "another sync is running" in result.stderr, first.returncode) == (2, True, 0)
    assert query(behind, TORQUE) == [(900,)]


def test_a_user_s_tables_views_and_macros_survive_a_rebuild_and_an_upgrade(behind):
    with duckdb.connect(behind / "gearhouse.duckdb") as connection:
        connection.execute(
            """create schema mine; create table mine.stock (model text primary key, pieces int);
            insert into mine.stock values ('A1', 3); create macro twice(x) as 2 * x;
            create view in_stock as select twice(pieces) as pieces, max(torque_nm)
                from ratings join mine.stock using (model) group by all;
            alter table store.ratings drop column mass_kg;
            update store.meta set value = 'older' where key = 'version'"""
        )
    gearhouse.sync(behind)
    assert query(behind, "from in_stock") == [(6, 900)]


def test_a_warehouse_from_a_newer_gearhouse_is_left_alone(behind):
    with duckdb.connect(behind / "gearhouse.duckdb") as connection:
        connection.execute("update store.meta set value = '99' where key = 'format'")
    with pytest.raises(gearhouse.WarehouseError, match="format 99, from a newer gearhouse"):
        gearhouse.sync(behind)


def pdf_release(workspace, **options):
    rows = [[str(cell) for cell in row] for row in rating_rows(800)]
    return write_pdf(workspace / "catalogs_raw/acme/r2.pdf", [heading("Size A1"), table(rows)], **options)


def test_a_damaged_cache_is_rebuilt(workspace):
    pdf_release(workspace)
    gearhouse.sync(workspace)
    cached = [path for path in (workspace / ".gearhouse").rglob("*") if path.is_file()]
    assert len(cached) > 2
    for path in cached:
        path.write_bytes(b"\xff{" + path.read_bytes()[:20])
    (workspace / "gearhouse.duckdb").unlink()
    assert gearhouse.sync(workspace).ok
    assert query(workspace, TORQUE) == [(800,)]


def test_a_release_that_cannot_be_read_again_keeps_its_rows(workspace, tmp_path):
    locked = shutil.move(pdf_release(workspace, encrypt="secret"), tmp_path)
    gearhouse.add(locked, workspace=workspace, catalog="acme", password="secret")
    shutil.rmtree(workspace / ".gearhouse")
    write_catalog(workspace, RATINGS_RECIPE + "maker: Acme\n")
    result = run("sync", "-w", workspace)
    assert (result.exit_code, "--password" in result.stderr) == (1, True)
    assert query(workspace, TORQUE) == [(800,)]
    assert run("sync", "--password", "secret", "-w", workspace).exit_code == 0

"""Wherever the file is damaged, the user gets the right answer or is told so, and the file stays as it is."""

import re
import shutil

import duckdb
import httpx
import pytest

import gearhouse
from tests.helpers import rating_text, run
from tests.serving import served

pytestmark = pytest.mark.slow

HEADERS, BLOCK = 3 * 4096, 256 * 1024
DUTY = ["--n1-rpm", 1450, "--torque-nm", 300, "--service-factor", 1]
READING = [
    ["status"],
    ["sql", "select sum(torque_nm) from ratings"],
    ["select", "--n2-rpm", 145, *DUTY],
    ["verify", "--model", "A10", "--catalog", "acme", "--ratio", 10, *DUTY],
    ["diff", "acme"],
    ["export", "out", "--format", "csv"],
    ["report"],
]
WRITING = [
    ["sync"],
    ["add", "new.md", "--catalog", "acme"],
    ["remove", "acme", "r1", "--yes"],
    ["rename", "acme", "apex"],
]


def flipped(data, *places):
    data = bytearray(data)
    for at in places:
        data[at] ^= 1
    return bytes(data)


def in_the_rows(file):
    """Damages each block that holds only rows, so that the file still opens."""
    with duckdb.connect(file, read_only=True) as connection:
        needed = {block for (block,) in connection.execute("select block_id from pragma_metadata_info()").fetchall()}
        storage = "select block_id from pragma_storage_info('store.meta')"
        needed |= {block for (block,) in connection.execute(storage).fetchall()}
    data = file.read_bytes()
    return flipped(data, *(HEADERS + at * BLOCK + 99 for at in range(len(data) // BLOCK) if at not in needed))


def files_of(workspace):
    files = [*workspace.glob("gearhouse.duckdb*"), *(workspace / "catalogs_raw").rglob("*")]
    return {path: path.is_file() and path.read_bytes() for path in files}


def assert_explains(message, workspace):
    assert f"{workspace / 'gearhouse.duckdb'} is damaged" in message and "move it aside" in message


def assert_refused(workspace, commands):
    before = files_of(workspace)
    for arguments in commands:
        result = run(*arguments, "-w", workspace)
        assert result.exit_code == 2, arguments
        assert_explains(result.stderr, workspace)
    assert files_of(workspace) == before


@pytest.fixture
def file(own_acme, monkeypatch):
    monkeypatch.chdir(own_acme)
    (own_acme / "new.md").write_text(rating_text())
    return own_acme / "gearhouse.duckdb"


DAMAGES = {
    "empty": lambda file: b"",
    "no database": lambda file: b"model,price\n" * 2000,
    "cut in its header": lambda file: file.read_bytes()[:5000],
    "cut in the middle": lambda file: file.read_bytes()[:3_000_000],
    "cut by a byte": lambda file: file.read_bytes()[:-1],
    "a bit of its header": lambda file: flipped(file.read_bytes(), 4100),
    "zeroed": lambda file: file.read_bytes()[:HEADERS].ljust(file.stat().st_size, b"\0"),
    "bits of its rows": in_the_rows,
}


@pytest.mark.parametrize("damage", DAMAGES)
def test_every_command_says_that_the_file_is_damaged(file, damage):
    file.write_bytes(DAMAGES[damage](file))
    assert_refused(file.parent, READING + WRITING)


def test_a_sync_finds_damage_in_a_table_that_it_would_not_read(file):
    with duckdb.connect(file) as connection:
        connection.execute("create table mine as select hash(range) as price from range(100000); checkpoint")
        (block,) = connection.execute("select max(block_id) from pragma_storage_info('mine')").fetchone()
    file.write_bytes(flipped(file.read_bytes(), HEADERS + block * BLOCK + 99))
    assert run("status").exit_code != 2
    assert_refused(file.parent, [*WRITING, ["sql", "select sum(price) from mine"]])


def test_damage_to_an_unused_block_is_no_damage(file):
    with duckdb.connect(file) as connection:
        connection.execute("create table gone as select hash(range) from range(300000); checkpoint")
        (block,) = connection.execute("select max(block_id) from pragma_storage_info('gone')").fetchone()
        connection.execute("create table mine as select hash(range) from range(300000); checkpoint; drop table gone")
    file.write_bytes(flipped(file.read_bytes(), HEADERS + block * BLOCK + 99))
    assert gearhouse.sync().updated == []


def test_the_functions_raise_a_warehouse_error_and_their_advice_works(workspace):
    file, duty = workspace / "gearhouse.duckdb", {"n1_rpm": 1450, "torque_nm": 300, "service_factor": 1}
    unit = {"catalog": "acme", "model": "A1", "ratio": 10.1, **duty}
    file.write_bytes(in_the_rows(file))
    for function, arguments in {
        gearhouse.select: {"n2_rpm": 145, **duty},
        gearhouse.verify: unit,
        gearhouse.substitutes: unit,
        gearhouse.diff: {"catalog": "acme", "old": "r1", "new": "r1"},
        gearhouse.export: {"directory": workspace / "out"},
        gearhouse.report: {},
        gearhouse.sync: {},
    }.items():
        with pytest.raises(gearhouse.WarehouseError) as raised:
            function(workspace=workspace, **arguments)
        assert_explains(str(raised.value), workspace)

    shutil.move(file, workspace / "damaged.duckdb")
    assert gearhouse.sync(workspace).updated == [("acme", "r1")]


def test_a_cut_off_file_that_a_query_reads_is_not_blamed_on_the_warehouse(file):
    duckdb.execute("copy (from range(100000)) to 'mine.parquet'")
    (mine := file.with_name("mine.parquet")).write_bytes(mine.read_bytes()[:1000])
    assert "the query failed" in run("sql", "from 'mine.parquet'").stderr


def test_the_server_says_so_and_recovers(file):
    whole, pages = file.read_bytes(), ["/", "/catalogs/acme", "/api/v1/views/ratings", "/api/v1/changes/acme"]
    duty = {"n1_rpm": 1450, "n2_rpm": 145, "torque_nm": 300}
    with served(file.parent) as address, httpx.Client(base_url=address, timeout=120, trust_env=False) as client:
        client.headers["X-Gearhouse-Token"] = re.search(r'data-token="(.+?)"', client.get("/").text)[1]
        for data in (in_the_rows(file), whole[:3_000_000]):
            file.write_bytes(data)
            for answer in (*map(client.get, pages), client.post("/api/v1/select", json=duty)):
                assert answer.status_code == 503, answer.url
                assert_explains(answer.text, file.parent)
        assert_refused(file.parent, [["serve", "--port", 0, "--no-browser"]])
        file.write_bytes(whole)
        assert client.get("/").status_code == 200

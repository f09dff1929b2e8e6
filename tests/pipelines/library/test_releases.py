"""A catalogue in parts, a folder of catalogues, and what people do to their files."""

import json
import shutil

import duckdb
import openpyxl
import pytest

import gearhouse
from gearhouse.pipelines.sync import run_release
from tests.helpers import RATINGS_RECIPE, query, rating_rows, rating_text, run, write_catalog

CURRENT = "select distinct release, model, torque_nm from ratings order by all"


@pytest.fixture
def do(workspace, tmp_path, monkeypatch):
    """Runs a command in the workspace, from a folder that holds `b.md` (model B1) and `r2.md` (A1, derated)."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "b.md").write_text(rating_text(2000, "B1"))
    (tmp_path / "r2.md").write_text(rating_text(900))

    def command(line, exits=0):
        result = run(*line.split(), "--workspace", workspace)
        assert result.exit_code == exits, result.output
        return result.output

    return command


def test_a_release_in_parts_names_the_file_of_each_figure(workspace, do, tmp_path):
    do("add r2.md b.md --catalog acme --release 2026")
    assert query(workspace, CURRENT) == [("2026", "A1", 900), ("2026", "B1", 2000)]
    named = "select distinct value, file from provenance where field = 'model' order by 1"
    assert query(workspace, named) == [("A1", "r2.md"), ("B1", "b.md")]
    changes = json.loads(run("diff", "acme", "--format", "json", "--workspace", workspace).stdout)
    assert {change["model"]: change["file"] for change in changes} == {"A1": "r2.md", "B1": "b.md"}
    do("report --output review.html")
    assert "b.md" in (tmp_path / "review.html").read_text()


@pytest.mark.slow
def test_a_part_taken_for_a_release_is_blocked_until_it_is_appended(workspace, do):
    said = do("add b.md --catalog acme", exits=1)
    assert "--append" in said and "--accept" in said
    assert query(workspace, CURRENT) == [("r1", "A1", 1000)]
    do("add b.md --catalog acme --append")
    assert query(workspace, CURRENT) == [("r1", "A1", 1000), ("r1", "B1", 2000)]
    assert query(workspace, "select release from releases") == [("r1",)]


@pytest.mark.slow
def test_models_can_be_withdrawn_on_purpose(workspace, do):
    do("add b.md --catalog acme --accept")
    assert query(workspace, CURRENT) == [("b", "B1", 2000)]


@pytest.mark.slow
def test_a_folder_is_a_library_and_a_bad_file_stops_nothing(workspace, do, tmp_path):
    (folder := tmp_path / "library").mkdir()
    (folder / "one.md").write_text(rating_text(500, "C1").replace("Size C1", "Size C1, n1 = 1450 rpm"))
    (folder / "broken.pdf").write_bytes(b"%PDF-1.4 and no more")
    (folder / "two.md").write_text(rating_text(700, "D1").replace("Size D1", "Size D1, n1 = 1450 rpm"))
    (folder / "more.zip").write_bytes(b"PK")
    said = do("add library", exits=2)
    assert "broken.pdf was not added" in said and "more.zip was not added" in said
    found = query(workspace, "select distinct catalog, torque_nm from ratings order by 1")
    assert found == [("acme", 1000), ("one", 500), ("two", 700)]


@pytest.mark.slow
@pytest.mark.parametrize("move", [shutil.copy, shutil.move])
def test_an_old_file_under_a_new_name_undoes_no_derating(workspace, do, move):
    do("add r2.md --catalog acme")
    move(workspace / "catalogs_raw/acme/r1.md", workspace / "catalogs_raw/acme/z-archive.md")
    assert "z-archive.md" in do("sync")
    assert query(workspace, CURRENT) == [("r2", "A1", 900)]


@pytest.mark.slow
def test_an_older_edition_is_filed_in_its_place(workspace, do):
    do("add r2.md --catalog acme --release r0 --before r1")
    assert query(workspace, "select release, is_current from releases order by position") == [
        ("r0", False),
        ("r1", True),
    ]


@pytest.mark.slow
def test_remove_asks_and_keeps_the_files(workspace, do):
    do("add r2.md --catalog acme")
    do("remove acme r2", exits=1)
    assert query(workspace, CURRENT) == [("r2", "A1", 900)]
    assert "acme/r1 is current" in do("remove acme r2 --yes")
    do("sync")
    assert query(workspace, CURRENT) == [("r1", "A1", 1000)]
    do("remove acme --yes")
    assert query(workspace, "from releases") == []
    shutil.rmtree(workspace / ".gearhouse")
    assert {path.name for path in workspace.glob("removed/**/*.md")} == {"r1.md", "r2.md"}
    assert "nowhere" in do("remove nowhere --yes", exits=2)


@pytest.mark.slow
def test_corrections_follow_a_rename(workspace, do):
    (workspace / "catalogs_raw/acme/corrections.yaml").write_text(
        "- {view: ratings, release: r1, where: {ratio: 5.1}, field: torque_nm, printed: '1000',"
        " should_read: '995', reason: x}"
    )
    do("rename acme r1 2025")
    do("rename acme zenith")
    assert query(workspace, "select catalog, release, min(torque_nm) from ratings group by all") == [
        ("zenith", "2025", 995)
    ]
    assert "up to date" in do("sync")
    assert "catalogue id" in do("rename zenith ../out", exits=2)


def test_status_shows_a_folder_that_is_gone(workspace, do):
    shutil.rmtree(workspace / "catalogs_raw/acme")
    assert "The folder catalogs_raw/acme" in do("status")


@pytest.mark.slow
def test_nothing_is_passed_over_without_a_word(workspace, do):
    folder = workspace / "catalogs_raw/acme"
    (folder / "old").mkdir()
    for name in ("corrections.yml", "all.zip", "notes.docx", "../loose.pdf"):
        (folder / name).write_text("[]")
    (folder / "corrections.yaml").write_text(
        "- {view: ratings, release: r9, where: {ratio: 5.1}, field: torque_nm, printed: '1', accept: true, reason: x}"
    )
    said = do("sync")
    for words in ("did you mean corrections.yaml", "all.zip", "notes.docx", "loose.pdf", "old is not", "release 'r9'"):
        assert words in said


@pytest.mark.slow
def test_a_workbook_with_merged_cells_is_a_catalogue(workspace, do):
    book = openpyxl.Workbook()
    rows = rating_rows(640)[1:]
    book.active.append(["Size", "Ratio i", "n1 rpm", "n2 rpm", "Input power kW", "Rated torque Nm"])
    for at, row in enumerate(rows):
        book.active.append([None if at else "KX 40", row[0], 1450, *map(float, row[1:])])
    book.active.merge_cells("A2:A9")
    book.save("dealer.xlsx")
    do("add dealer.xlsx")
    found = query(workspace, "select model, torque_nm, count(*) from ratings where catalog = 'dealer' group by all")
    assert found == [("KX 40", 640, 8)]


def test_an_interrupted_replacement_is_undone(workspace, do, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    before = {path: path.read_bytes() for path in workspace.glob("catalogs_raw/acme/*")}
    monkeypatch.setattr(run_release, "run_release", interrupt)
    do("add r2.md --catalog acme --release r1 --replace", exits=130)
    assert {path: path.read_bytes() for path in workspace.glob("catalogs_raw/acme/*")} == before


@pytest.mark.slow
def test_a_linked_warehouse_stays_a_link(workspace, do, tmp_path):
    shutil.move(workspace / "gearhouse.duckdb", tmp_path / "shared.duckdb")
    (workspace / "gearhouse.duckdb").symlink_to(tmp_path / "shared.duckdb")
    do("add r2.md --catalog acme")
    assert (workspace / "gearhouse.duckdb").is_symlink()
    assert query(workspace, CURRENT) == [("r2", "A1", 900)]


@pytest.mark.slow
def test_a_table_that_bears_the_name_of_a_view_is_kept(workspace, do):
    with duckdb.connect(workspace / "gearhouse.duckdb") as connection:
        connection.execute("drop view release_files; create table release_files as select 7 as mine")
    assert "my_release_files" in do("add r2.md --catalog acme")
    assert query(workspace, "from my_release_files") == [(7,)]
    assert query(workspace, "select file from release_files") == [("r2.md",)]


def test_init_prepares_for_git(empty):
    assert "-text" in (empty / ".gitattributes").read_text()
    assert "gearhouse.duckdb" in (empty / ".gitignore").read_text()


def test_changed_line_ends_are_named(workspace, do):
    file = workspace / "catalogs_raw/acme/r1.md"
    file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
    assert "line ends" in do("sync", exits=1)


@pytest.mark.slow
def test_a_release_may_be_named_by_a_number(workspace, do):
    assert gearhouse.add("r2.md", workspace=workspace, catalog="acme", release=2026).updated == [("acme", "2026")]
    assert len(gearhouse.diff("acme", "r1", 2026, workspace=workspace)) == 16


@pytest.mark.slow
def test_a_row_of_dashes_and_a_total_are_no_data(workspace, do):
    text = "Size,i,P,T\n-,-,kW,Nm\nA1,10,15.2,950\nA2,10,30.4,1900\nTotal,10,45.6,2850\n"
    recipe = RATINGS_RECIPE.replace("{caption: 'Size (\\S+)'}", "{column: Size}").replace(
        "      printed_n2_rpm: {column: n2}\n", ""
    )
    (write_catalog(workspace, recipe, catalog="sums") / "r1.csv").write_text(text)
    do("sync")
    assert query(workspace, "select model from ratings where catalog = 'sums' order by 1") == [("A1",), ("A2",)]


@pytest.mark.parametrize(
    "statement",
    [
        "with a as (copy (select 1) to 'x') from a",
        "copy (select 1) to 'x'",
        "set profiling_output = 'x'",
        "call enable_profiling(format := 'json', save_location := 'x')",
        "attach 'x' as other",
        "with a as (copy (from 'mine.csv') to 'mine.csv' (delimiter ';')) from a",
    ],
)
def test_sql_writes_nothing(workspace, do, tmp_path, statement):
    (tmp_path / "mine.csv").write_text("a,b\n1,2\n")
    assert run("sql", statement, "--workspace", workspace).exit_code == 2
    assert not (tmp_path / "x").exists()
    assert (tmp_path / "mine.csv").read_text() == "a,b\n1,2\n"


def test_sql_reads_a_file_and_text_stays_text(workspace, do, tmp_path):
    (tmp_path / "mine.csv").write_text("note\n-1+2\n")
    result = run("sql", "from 'mine.csv'", "--format", "csv", "--workspace", workspace)
    assert result.stdout.split() == ["note", "'-1+2"]

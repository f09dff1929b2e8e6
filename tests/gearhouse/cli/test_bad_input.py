"""One clear message, exit 2, and the workspace as it was."""

import pytest
from reportlab.pdfgen.canvas import Canvas

from tests.helpers import RATINGS_RECIPE, query, rating_text, run, write_catalog


def state(workspace):
    files = [workspace / "gearhouse.duckdb", *(workspace / "catalogs_raw").rglob("*")]
    return {path: path.is_file() and path.read_bytes() for path in files}


def refused(workspace, *arguments):
    before = state(workspace)
    result = run(*arguments, "-w", workspace)
    assert (result.exit_code, result.stdout) == (2, "")
    assert state(workspace) == before
    return result.stderr


def pdf(path, **options):
    canvas = Canvas(str(path), **options)
    canvas.drawString(20, 20, "A page")
    canvas.save()
    return path


def oversized(path):
    with pdf(path).open("ab") as file:
        file.truncate(600_000_000)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda path: None, "no such file"),
        (lambda path: path.touch(), "empty"),
        (lambda path: path.write_bytes(pdf(path).read_bytes()[:600]), "truncated"),
        (lambda path: path.write_bytes(bytes(range(256)) * 9), "not a PDF"),
        (lambda path: pdf(path, encrypt="secret"), "--password"),
        (lambda path: pdf(path, pagesize=(900_000, 900_000)), "page 1"),
        (oversized, "500 MB"),
    ],
)
def test_a_bad_file(workspace, tmp_path, make, cause):
    make(tmp_path / "new.pdf")
    message = refused(workspace, "add", tmp_path / "new.pdf")
    assert "new.pdf" in message
    assert cause.lower() in message.lower()


@pytest.mark.slow
def test_a_wrong_password_and_the_right_one(workspace, tmp_path):
    locked = pdf(tmp_path / "locked.pdf", encrypt="secret")
    assert "password" in refused(workspace, "add", locked, "--password", "guess")
    assert run("add", locked, "--password", "secret", "-w", workspace).exit_code == 0
    assert not any(b"secret" in content for content in state(workspace).values() if content)


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (
            "view: ratings",
            "view: rating",
            "line 4: tables.ratings.view: no view is called `rating`; did you mean `ratings`?",
        ),
        (
            "{column: P}",
            "{colum: P}",
            "line 10: tables.ratings.fields.power_kw.colum: unknown key; did you mean `column`?",
        ),
        ("power_kw:", "power:", "line 10: tables.ratings.fields.power: `ratings` has no such field"),
        ("{column: T}", "{column: T, unit: kW}", "line 11: tables.ratings.fields.torque_nm.unit: unknown unit `kW`"),
        (
            "{column: i}",
            "{column: '(i'}",
            "line 8: tables.ratings.fields.ratio.column: '(i' is not a regular expression",
        ),
        ("{column: i}", "{column: i, template: '{'}", "line 8"),
        ("      n1_rpm", "\tn1_rpm", "line 7: not valid YAML"),
        ("printed_n2_rpm:", "ratio:", "line 9: tables.ratings.fields.ratio: `ratio` is given twice"),
        ("format: 1", "format: 2", "line 1: format: format 2 is from a newer gearhouse"),
        ("format: 1\n", "", "expected the key `format`"),
        (RATINGS_RECIPE, "", "line 1: expected `key: value` lines"),
    ],
)
def test_a_broken_recipe(workspace, tmp_path, old, new, expected):
    write_catalog(workspace, RATINGS_RECIPE.replace(old, new))
    message = refused(workspace, "sync")
    assert "recipe.yaml, line" in message
    assert expected in message


def test_an_add_that_meets_a_broken_recipe_leaves_no_release_behind(workspace, tmp_path):
    write_catalog(workspace, "format: 1\ntables: 3\n")
    (tmp_path / "r1.md").write_text(rating_text(900))
    assert "line 2" in refused(workspace, "add", tmp_path / "r1.md", "--catalog", "acme", "--release", "r2")
    assert "line 2" in refused(workspace, "add", tmp_path / "r1.md", "--catalog", "acme", "--replace")


@pytest.mark.parametrize("option", ["--catalog", "--release"])
def test_a_name_cannot_lead_out_of_the_workspace(workspace, option):
    assert "cannot be a" in refused(workspace, "add", workspace / "catalogs_raw/acme/r1.md", option, "../outside")


@pytest.mark.parametrize(
    "statement",
    [
        "delete from store.ratings",
        "create table mine (x int)",
        "copy (select 1) to '{file}'",
        "explain analyze copy (select 1) to '{file}'",
        "select 1; use memory; detach gearhouse; attach '{file}' as again; drop view again.ratings",
        "selec 1",
        "from no_such_view",
    ],
)
def test_sql_cannot_change_the_warehouse(workspace, statement):
    assert "Error" in refused(workspace, "sql", statement.format(file=workspace / "gearhouse.duckdb"))
    assert query(workspace, "select count(*) from ratings") == [(8,)]


def test_sql_can_pivot_and_explain(workspace):
    pivot = "pivot (from ratings where ratio < 6) on model using max(torque_nm) group by ratio"
    assert run("sql", pivot, "--format", "json", "-w", workspace).stdout == '[{"ratio": 5.1, "A1": 1000.0}]\n'
    assert run("sql", "explain from ratings", "-w", workspace).exit_code == 0


def test_outside_a_workspace(tmp_path):
    for arguments in (["sync"], ["status"], ["sql", "select 1"]):
        result = run(*arguments, "-w", tmp_path)
        assert result.exit_code == 2
        assert "gearhouse init" in result.stderr
    assert list(tmp_path.iterdir()) == []


def test_the_workspace_may_be_named_before_the_command(workspace):
    assert (
        run("--workspace", workspace, "sql", "select count(*) as n from ratings", "--format", "csv").stdout == "n\n8\n"
    )

import csv
import json
import shutil
from pathlib import Path

import duckdb
import frictionless
import openpyxl
import pytest

import gearhouse
from gearhouse.warehouse.export import as_xlsx
from gearhouse.warehouse.schema import VIEWS
from tests.acme import FORMULAS
from tests.helpers import query, run
from tests.interruptions import interrupted_at, killed_at_each_step

FORMATS = ("parquet", "csv", "xlsx")


def read_csv(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def change(workspace, sql, *params):
    with duckdb.connect() as connection:
        connection.execute(f"attach '{workspace / 'gearhouse.duckdb'}' as w; use w")
        connection.execute(sql, params)


def test_parquet_holds_every_view_with_its_types(acme, tmp_path):
    folder = tmp_path / "l'été 2 [x]" / "out"
    assert run("export", folder, "--format", "parquet", "-w", acme).exit_code == 0
    plain = shutil.copytree(folder, tmp_path / "plain")
    for name, view in VIEWS.items():
        written = duckdb.read_parquet(str(plain / f"{name}.parquet"))
        assert list(zip(written.columns, map(str, written.types), strict=True)) == [
            (column.name, column.type.upper()) for column in view.columns
        ]
        wanted = query(acme, f"from {name}" + " where is_current" * (name == "releases"))
        assert sorted(written.fetchall(), key=repr) == sorted(wanted, key=repr)


@pytest.mark.slow
@pytest.mark.parametrize("workspace", ["acme", "empty"])
def test_frictionless_accepts_the_csv_package(workspace, request, tmp_path):
    gearhouse.export(tmp_path, format="csv", workspace=request.getfixturevalue(workspace))
    report = frictionless.Package("datapackage.json", basepath=str(tmp_path)).validate()
    assert report.flatten(["type", "message"]) == []
    assert [task.name for task in report.tasks] == list(VIEWS)


def test_the_package_gives_types_keys_units_and_sources(acme, tmp_path):
    gearhouse.export(tmp_path, format="csv", catalog="acme", workspace=acme)
    package = json.loads((tmp_path / "datapackage.json").read_bytes())
    schema = next(resource["schema"] for resource in package["resources"] if resource["name"] == "ratings")
    torque = next(field for field in schema["fields"] if field["name"] == "torque_nm")
    assert (torque["type"], torque["unit"]) == ("number", "Nm")
    assert schema["primaryKey"] == ["catalog", "release", "row_id"]
    assert schema["foreignKeys"][0]["reference"]["resource"] == "releases"
    [source] = package["sources"]
    assert source["title"] == "Acme: Helical units (r2)"
    assert [(source["sha256"],)] == query(acme, "select sha256 from releases where release = 'r2'")
    first = read_csv(tmp_path / "ratings.csv")[0]
    assert [first[name] for name in ("model", "ratio", "power_kw", "fr1_n")] == ["A10", "5", "12.65", ""]


def test_csv_bytes_do_not_depend_on_the_place_or_the_stored_order(acme, own_acme, tmp_path):
    for table in ("ratings", "quarantine", "provenance", "expectation_results", "releases"):
        change(own_acme, f"create or replace table store.{table} as from store.{table} order by rowid desc")
    gearhouse.export(tmp_path / "one", format="csv", workspace=acme)
    gearhouse.export(tmp_path / "two", format="csv", workspace=own_acme)
    assert contents(tmp_path / "one") == contents(tmp_path / "two")


def test_current_releases_unless_one_is_chosen(acme, tmp_path):
    def exported(*options):
        result = run("export", tmp_path, "--format", "csv", "-w", acme, *options)
        rows = [row for row in read_csv(tmp_path / "ratings.csv") if row["model"] == "A30"]
        return {(row["catalog"], row["release"], row["torque_nm"]) for row in rows}, "blocked" in result.stderr

    assert exported() == ({("acme", "r2", "1800"), ("brix", "r1", "2000")}, False)
    assert exported("--catalog", "acme", "--release", "r1") == ({("acme", "r1", "2000")}, False)
    assert exported("--release", "spring") == ({("brix", "spring", "2000")}, True)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--catalog", "nope"], "The warehouse has: acme, brix"),
        (["--catalog", "acme", "--release", "spring"], "The releases are: acme/r1, acme/r2"),
        (["--release", "r1"], "say which with --catalog"),
        (["--format", "dbf"], "dbf"),
    ],
)
def test_bad_choices_are_explained(acme, tmp_path, options, words):
    result = run("export", tmp_path / "out", "-w", acme, *options)
    assert (result.exit_code, words in result.stderr, list(tmp_path.iterdir())) == (2, True, [])


@pytest.mark.slow
def test_formulas_stay_text(acme, tmp_path):
    gearhouse.export(tmp_path, format="csv", workspace=acme)
    [book] = gearhouse.export(tmp_path, format="xlsx", workspace=acme)
    products = [row["product"] for row in read_csv(tmp_path / "lubricants.csv")]
    assert products == [*(f"'{text}" for text in FORMULAS[:4]), *FORMULAS[4:], "Plain"]
    cells = openpyxl.load_workbook(book)["lubricants"]["D"][1:6]
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s") for text in FORMULAS[:5]]
    assert [cell.quotePrefix for cell in cells] == [True, True, True, True, False]


def test_the_workbook_is_tidy(acme, tmp_path):
    [path] = gearhouse.export(tmp_path, format="xlsx", catalog="acme", workspace=acme)
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == ["contents", *VIEWS, "columns"]
    sheet = book["ratings"]
    header, *rows = sheet.values
    wanted = query(acme, "from ratings where catalog = 'acme' order by row_id")
    assert (list(header), rows) == ([column.name for column in VIEWS["ratings"].columns], wanted)
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", sheet.dimensions)
    assert sheet.column_dimensions["C"].width > len("<script>alert(1)</script>")
    assert "Rated output torque [Nm]" in [rule.prompt for rule in sheet.data_validations.dataValidation]
    assert ("ratings", "torque_nm", "double", "Nm", "Rated output torque") in book["columns"].values
    assert ("ratings", 95, "A model at a ratio and an input speed") in book["contents"].values


@pytest.mark.slow
def test_a_view_too_long_for_a_sheet_goes_on_in_the_next(acme, tmp_path, monkeypatch):
    monkeypatch.setattr(as_xlsx, "ROWS_A_SHEET", 40)
    [path] = gearhouse.export(tmp_path, format="xlsx", catalog="acme", workspace=acme)
    book = openpyxl.load_workbook(path)
    parts = [list(book[title].values)[1:] for title in ("ratings", "ratings 2", "ratings 3")]
    assert list(map(len, parts)) == [40, 40, 15]
    assert [row for part in parts for row in part] == query(acme, "from ratings where catalog = 'acme' order by row_id")


@pytest.mark.slow
def test_awkward_text_survives(own_acme, tmp_path):
    awkward = " a\x01b\rc\n<&> _x0041_"
    change(own_acme, "update store.lubricants set base = ?, flags = ?", awkward, "😀" * 20_000)
    gearhouse.export(tmp_path / "out", format="csv", workspace=own_acme)
    assert read_csv(tmp_path / "out" / "lubricants.csv")[0]["base"] == awkward
    [path] = gearhouse.export(tmp_path / "out", format="xlsx", workspace=own_acme)
    row = dict(zip(*list(openpyxl.load_workbook(path)["lubricants"].values)[:2], strict=True))
    assert openpyxl.utils.escape.unescape(row["base"]) == awkward
    assert len(row["flags"].encode("utf-16-le")) <= 2 * 32_767
    assert "cut here" in row["flags"]


@pytest.mark.slow
@pytest.mark.parametrize("form", FORMATS)
def test_only_an_earlier_export_is_replaced(acme, tmp_path, form):
    (tmp_path / "notes.txt").write_text("mine")
    gearhouse.export(tmp_path, format=form, workspace=acme)
    files = gearhouse.export(tmp_path, format=form, workspace=acme)
    assert sorted(tmp_path.iterdir()) == sorted([*files, tmp_path / "notes.txt"])
    files[0].write_text("mine too")
    before = contents(tmp_path)
    with pytest.raises(gearhouse.InputError, match="in the way"):
        gearhouse.export(tmp_path, format=form, workspace=acme)
    assert contents(tmp_path) == before


def test_a_failed_export_leaves_the_earlier_one(acme, tmp_path, monkeypatch):
    gearhouse.export(tmp_path, format="csv", catalog="brix", workspace=acme)
    before, replace = contents(tmp_path), Path.replace

    def locked(path, target):
        if target == tmp_path / "factors.csv" and path.suffix == ".part":
            raise PermissionError(13, "open in another program")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(gearhouse.InputError, match="open in another program"):
        gearhouse.export(tmp_path, format="csv", workspace=acme)
    assert contents(tmp_path) == before


@pytest.mark.slow
def test_ctrl_c_at_any_rename_leaves_the_earlier_export(acme, tmp_path):
    files = gearhouse.export(tmp_path, format="csv", catalog="brix", workspace=acme)
    before = contents(tmp_path)
    for moment in (0, 1, 2, 3, 2 * len(files) - 1):
        with interrupted_at(moment):
            assert run("export", tmp_path, "--format", "csv", "-w", acme).exit_code == 130
        assert contents(tmp_path) == before


@pytest.mark.slow
def test_the_export_after_a_killed_one_finds_nothing_in_its_way(acme, tmp_path):
    with killed_at_each_step(tmp_path / "out") as remains:
        gearhouse.export(tmp_path / "out", format="csv", workspace=acme)
    whole = {path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()}
    for folder in remains:
        gearhouse.export(folder, format="csv", workspace=acme)
        assert {path.name: path.read_bytes() for path in folder.iterdir()} == whole


def test_an_outdated_warehouse_leaves_no_folder_behind(own_acme, tmp_path):
    change(own_acme, "drop view source_cells_history")
    with pytest.raises(gearhouse.WarehouseError, match="gearhouse sync"):
        gearhouse.export(tmp_path / "new" / "out", workspace=own_acme)
    assert not (tmp_path / "new").exists()

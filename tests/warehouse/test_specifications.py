"""`specifications` is a view like the others: provenance, diffs, corrections, exports and the report."""

import csv
import shutil

import duckdb
import openpyxl
import pytest

import gearhouse
from tests.helpers import markdown, query, run, start_from, write_catalog

pytestmark = pytest.mark.slow

_RECIPE = """\
format: 1
tables:
  ratings:
    view: ratings
    fields:
      model: {label: Size}
      ratio: {label: Ratio}
      torque_nm: {label: Torque}
    specifications:
      peak_torque_nm: {label: Peak, unit: daNm}
      backlash_arcmin: {label: Backlash}
"""
_HEADER = ["Size", "Ratio", "Torque [Nm]", "Peak [daNm]", "Backlash", "=Code &lt;b&gt;"]
_OLD = [["A1", 5, 100, 18, "≤ 10", "=1+1"], ["A1", 10, 110, "19.5", "≤ 12", "007"], ["A1", 20, 120, 21, "≤ 14", "1E3"]]
_NEW = [["A1", 5, 100, 16, "≤ 8", "=1+1"], ["A1", 10, 110, "19.50", "≥ 12", "007"], ["A1", 20, 120, 21, "-", "1E3"]]


@pytest.fixture(scope="module")
def built(tmp_path_factory, empty):
    folder = start_from(empty, tmp_path_factory.mktemp("specifications"))
    write_catalog(folder, _RECIPE, markdown([_HEADER, *_OLD]))
    write_catalog(folder, _RECIPE, markdown([_HEADER, *_NEW]), release="r2")
    assert gearhouse.sync(folder, workers=1).ok
    return folder


def test_a_value_leads_back_to_its_cell(built):
    traced = """select s.value, s.unit, s.label, p.raw_text, p.page, p.top is not null
        from specifications as s join provenance as p using (catalog, release, row_id)
        where p.subject = 'specifications' and p.field = 'value' and s.name = 'peak_torque_nm' and s.ratio = 5"""
    assert query(built, traced) == [(160, "Nm", "Peak [daNm]", "16", 1, True)]


def test_a_diff_tells_each_change_once_and_a_lowered_limit_first(built):
    changes = (
        "select class, kind, ratio, conditions, field, old_value, new_value, derated from changes('acme', 'r1', 'r2')"
    )
    assert query(built, changes) == [
        ("major", "changed", 5, "label Peak [daNm]", "value", "180", "160", True),
        ("major", "changed", 5, "label Backlash", "value", "10", "8", False),
        ("major", "changed", 10, "label Backlash", "text", "≤ 12", "≥ 12", False),
        ("major", "removed", 20, "label Backlash", None, "text ≤ 14", None, False),
        ("minor", "changed", 10, "label Peak [daNm]", "text", "19.5", "19.50", False),
    ]
    assert "0 key, 4 major, 1 minor, 1 derated" in run("diff", "acme", "-w", built).stderr


@pytest.mark.parametrize(
    ("field", "should_read", "row"),
    [("value", "17", (170, "16")), ("text", "≤ 17", (170, "≤ 17")), ("text", "16 to 18", (None, "16 to 18"))],
)
def test_a_correction_mends_the_value_or_the_text_with_its_value(built, tmp_path, field, should_read, row):
    workspace = shutil.copytree(built, tmp_path / "workspace")
    (workspace / "catalogs_raw" / "acme" / "corrections.yaml").write_text(
        f"- {{view: specifications, release: r2, where: {{model: A1, ratio: 5, name: peak_torque_nm}}, field: {field},"
        f" printed: 16, should_read: {should_read}, reason: Erratum}}",
        encoding="utf-8",
    )
    assert gearhouse.sync(workspace, workers=1).warnings == []
    assert query(workspace, "select value, text from specifications where correction = 'Erratum'") == [row]


def test_every_export_keeps_printed_text_as_text(built, tmp_path):
    for name in ("parquet", "csv", "xlsx"):
        gearhouse.export(tmp_path / name, format=name, workspace=built)
    texts = ["=1+1", "007", "1E3"]

    coded = "select text from read_parquet(?) where label = '=Code <b>' order by ratio"
    assert duckdb.execute(coded, [str(tmp_path / "parquet/specifications.parquet")]).fetchall() == list(zip(texts))
    with (tmp_path / "csv/specifications.csv").open(encoding="utf-8") as file:
        assert [row["text"] for row in csv.DictReader(file) if row["label"] == "'=Code <b>"] == ["'=1+1", *texts[1:]]
    book = openpyxl.load_workbook(tmp_path / "xlsx/gearhouse.xlsx")
    cells = [cell for row in book["specifications"].iter_rows() for cell in row if cell.value in texts]
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s") for text in texts]
    assert "questions" in book.sheetnames


def test_the_report_lists_them_by_label(built, tmp_path):
    page = gearhouse.report(tmp_path / "report.html", workspace=built).read_text(encoding="utf-8")
    assert "<b>8</b> specifications" in page
    assert '<td>Peak [daNm]<td>peak_torque_nm<td class="n">3<td class="n">160<td class="n">210<td>Nm' in page
    assert "<td>=Code &lt;b&gt;<td>" in page

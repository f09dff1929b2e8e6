"""`gearhouse tables --reader`, and `read_tables(reader=...)`."""

import json

import pypdfium2 as pdfium
import pytest

import gearhouse
from gearhouse.extract.errors import PageFailedError
from gearhouse.extract.peers import read_page
from gearhouse.extract.peers.settings import PDFPLUMBER, PDFPLUMBER_UNRULED
from gearhouse.extract.runner.page_reader import PageReader
from tests.extract.runner import faulty_pages
from tests.extract.runner.cluster import dask_cluster  # noqa: F401
from tests.extract.typeset import RATINGS, Paper, Style
from tests.helpers import run

pytestmark = pytest.mark.slow

BY_TEXT = {"vertical_strategy": "text", "horizontal_strategy": "text"}
both_peers = pytest.mark.parametrize("reader", ["camelot", "pdfplumber"])


def saved(paper, folder):
    (folder / "page.pdf").write_bytes(paper.pdf())
    return folder / "page.pdf"


def rows_of(table):
    rows = {}
    for cell in table["cells"]:
        rows.setdefault(cell["row"], []).append(cell["text"])
    return list(rows.values())


@pytest.fixture
def ruled(tmp_path):
    paper = Paper()
    paper.text(60, 140, "Series K")
    paper.table(RATINGS)
    return saved(paper, tmp_path)


@both_peers
def test_a_peer_gives_our_boxes_on_cropped_and_turned_pages(ruled, tmp_path, reader):
    document = pdfium.PdfDocument.new()
    for rotation in (0, 90, 180, 270):
        document.import_pages(pdfium.PdfDocument(ruled))
        page = document[len(document) - 1]
        page.set_mediabox(-20, 10, 595, 842)
        page.set_cropbox(30, 70, 550, 800)
        page.set_rotation(rotation)
    document.save(path := tmp_path / "turned.pdf")
    for ours, theirs in zip(gearhouse.read_tables(path), gearhouse.read_tables(path, reader=reader), strict=True):
        assert (theirs["reader"], theirs["caption"], rows_of(theirs)) == (reader, "Series K", RATINGS)
        assert theirs["bbox"] == pytest.approx(ours["bbox"], abs=1)


@both_peers
def test_spans_are_kept_and_hidden_text_stays_hidden(tmp_path, reader):
    paper = Paper()
    paper.text(130, 135, "999")
    paper.fill(125, 123, 155, 138, grey=1)
    paper.rules([60, 120, 240], [100, 120])
    paper.rules([60, 120, 180, 240], [120, 160])
    paper.line(120, 140, 240, 140)
    for x, y, text in [(70, 114, "Size"), (165, 114, "Litres"), (70, 144, "K37"), (130, 135, "0.5")]:
        paper.text(x, y, text)
    for x, y, text in [(190, 135, "0.7"), (130, 155, "0.6"), (190, 155, "0.8")]:
        paper.text(x, y, text)
    settings = {"flavor": "lattice"} if reader == "camelot" else {"horizontal_strategy": "lines_strict"}
    (table,) = gearhouse.read_tables(saved(paper, tmp_path), reader=reader, settings=settings)
    spans = {cell["text"]: (cell["rowspan"], cell["colspan"]) for cell in table["cells"] if cell["text"]}
    assert spans.keys() == {"Size", "Litres", "K37", "0.5", "0.6", "0.7", "0.8"}
    assert (spans["K37"], spans["Litres"][1] > 1) == ((2, 1), True)


def test_a_ruled_heading_is_no_caption(tmp_path):
    paper = Paper()
    xs, ys = paper.table(RATINGS)
    paper.rules([xs[0], xs[-1]], [ys[0] - 15, ys[0]])
    paper.text(150, ys[0] - 4, "n1 = 1400")
    (table,) = gearhouse.read_tables(saved(paper, tmp_path), reader="pdfplumber")
    assert rows_of(table) == [["n1 = 1400"], *RATINGS]


def test_settings_come_from_the_command_line(tmp_path):
    paper = Paper()
    xs, _ = paper.table(RATINGS, Style("rows", "right", padding=0.2))
    settings = ["--setting", "vertical_strategy=explicit", "--setting", f"explicit_vertical_lines={str(xs)[1:-1]}"]
    result = run("tables", saved(paper, tmp_path), "--reader", "pdfplumber", *settings, "--format", "json")
    assert [rows_of(table) for table in json.loads(result.stdout)] == [RATINGS]


def test_a_table_that_parts_thousands_is_not_used(tmp_path):
    paper = Paper()
    paper.table([["Model", "Mass"], *([f"K{size}", f"{size} 500"] for size in range(11, 17))], Style("none", "right"))
    tables = gearhouse.read_tables(
        saved(paper, tmp_path), reader="pdfplumber", settings=BY_TEXT | {"text_tolerance": 1}
    )
    assert tables == []


@pytest.mark.parametrize(
    ("reader", "setting", "message"),
    [
        ("tabula", "a=1", "no reader is called `tabula`"),
        ("camelot", "flavor=ml", "expected one of: lattice, stream"),
        ("camelot", "backend=ghostscript", "not an allowed setting"),
        ("camelot", "row_tol=5", "does not go with camelot's flavor `lattice`"),
        ("camelot", "split_text=true", "leave out `split_text`"),
        ("camelot", "table_areas=1,2,3", "left, top, right and bottom"),
        ("pdfplumber", "snap_tolerence=2", "did you mean `snap_tolerance`?"),
        ("pdfplumber", "snap_tolerance=nan", "a number of at least 0"),
        ("pdfplumber", "vertical_strategy=explicit", "at least two"),
        ("pdfplumber", "text", "is not KEY=VALUE"),
        ("text", "a=1", "name one with --reader"),
    ],
)
def test_a_bad_setting_is_named(ruled, reader, setting, message):
    result = run("tables", ruled, "--reader", reader, "--setting", setting)
    assert (result.exit_code, message in result.stderr) == (2, True), result.stderr


@pytest.mark.parametrize(("name", "cause"), [("a.md", "a text file"), ("a.png", "an image"), ("a.pdf", "has none")])
def test_a_peer_needs_a_text_layer(ruled, tmp_path, name, cause):
    if name == "a.md":
        (tmp_path / name).write_text("| a | b |\n|---|---|\n| 1 | 2 |\n")
    else:
        pdfium.PdfDocument(ruled)[0].render().to_pil().save(tmp_path / name)
    with pytest.raises(gearhouse.InputError, match=f"{name}: camelot reads only the text layer of a PDF.*{cause}"):
        gearhouse.read_tables(tmp_path / name, reader="camelot")


def test_readings_are_cached_by_their_settings_and_a_crash_is_contained(ruled, tmp_path, monkeypatch):
    with PageReader(1, tmp_path / "cache") as reader:
        file = reader.second_reader(ruled)
        first = list(file.grids(PDFPLUMBER, [1]))
        monkeypatch.setattr(read_page, "read_grids", faulty_pages.crash_a_peer)
        assert list(file.grids(PDFPLUMBER, [1])) == first
        with pytest.raises(PageFailedError, match="page 1: it crashed"):
            list(file.grids(PDFPLUMBER_UNRULED, [1]))


def test_a_cluster_runs_a_peer(ruled, dask_cluster):  # noqa: F811
    result = run("tables", ruled, "--reader", "pdfplumber", "--scheduler", dask_cluster.address, "--format", "json")
    assert [rows_of(table) for table in json.loads(result.stdout)] == [RATINGS]

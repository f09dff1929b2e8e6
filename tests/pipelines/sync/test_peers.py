"""camelot and pdfplumber in a sync: named by a recipe, as a fallback, and in a cross-check."""

import logging
from dataclasses import replace
from functools import partial

import pypdfium2 as pdfium
import pytest

import gearhouse
from gearhouse.extract.runner.page_reader import PageReader, SecondReader
from gearhouse.pipelines.sync.ask_peers import peer_pages
from tests.extract.typeset import Paper, Style
from tests.helpers import RATINGS_RECIPE, query, rating_rows, rating_text, run, write_catalog

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("prebuilt")]

ROWS = [[str(cell) for cell in row] for row in rating_rows()]
FIGURES = 33  # with the `2` of `n2`
AIRY = Style("none", pitch=5)  # our reader sees no table in rows so far apart
OIL = [
    ["Model", "B3", "V5"],
    ["K37", "0.5", "0.7"],
    ["K47", "0.8", "1.1"],
    ["K57", "1.3", "1.9"],
    ["K67", "2.1", "2.8"],
]
OIL_RECIPE = """\
format: 1
max_quarantined: 1
tables:
  oil:
    view: oil_quantities
    fields:
      model: {column: Model}
      mounting: {header: '[BV]\\d'}
      litres: {rest: true}
"""


def page(rows=ROWS, style=None, size="A1"):
    paper = Paper()
    paper.text(60, 135, f"Size {size}")
    paper.table(rows, style)
    return paper


def release(workspace, recipe, *papers):
    document = pdfium.PdfDocument.new()
    for paper in papers:
        document.import_pages(pdfium.PdfDocument(paper.pdf()))
    document.save(path := write_catalog(workspace, recipe) / "r1.pdf")
    return path


def readers(workspace):
    sql = "select model, reader, count(*) from provenance where field = 'torque_nm' group by all order by all"
    return query(workspace, sql)


def accounts(workspace):
    return query(workspace, "select page, claimed_by, figures from source_tables order by table_id")


def test_a_peer_reads_the_table_that_we_miss(tmp_path, caplog):
    path = release(tmp_path, RATINGS_RECIPE + "    expect: {tables: 2}\n", page(style=AIRY), page(size="A2"))
    assert [table["page"] for table in gearhouse.read_tables(path)] == [2]
    with caplog.at_level(logging.INFO, "gearhouse"):
        result = gearhouse.sync(tmp_path)
    assert result.ok
    assert "page 1: `ratings` is read by camelot" in result.warnings[0]
    assert "page 1: `ratings` is read by camelot" in caplog.text
    assert readers(tmp_path) == [("A1", "camelot", 8), ("A2", "text", 8)]
    published = query(tmp_path, "select ratio, power_kw from ratings where model = 'A1' order by 1")
    assert published == [(float(row[0]), float(row[2])) for row in ROWS[1:]]
    assert accounts(tmp_path) == [(1, "ratings", FIGURES), (2, "ratings", FIGURES)]

    with PageReader(1, tmp_path / ".gearhouse") as reader:
        spec, reading = next(peer_pages(reader.second_reader(path), 1))
    assert (spec.name, spec.pages, reading.grids[0].n_rows) == ("camelot", [1], len(ROWS))


def test_a_draft_takes_a_peers_table_where_our_reader_finds_none(tmp_path):
    rows = [["Ratio", "Output torque [Nm]", "Weight [kg]"], *([row[0], row[3], "12"] for row in ROWS[1:])]
    (tmp_path / "airy.pdf").write_bytes(page(rows, AIRY, size="AB 40").pdf())
    assert gearhouse.read_tables(tmp_path / "airy.pdf") == []

    assert gearhouse.add(tmp_path / "airy.pdf", workspace=tmp_path, workers=1).ok

    assert readers(tmp_path) == [("AB 40", "camelot", 8)]
    published = query(tmp_path, "select ratio, torque_nm from ratings order by 1")
    assert published == [(float(row[0]), float(row[3])) for row in ROWS[1:]]


def misread(monkeypatch, change):
    """Our reader gets the cells of each grid wrong, by `change(grid)`."""
    read = PageReader.read

    def read_badly(*arguments, **options):
        for reading in read(*arguments, **options):
            for grid in reading.grids:
                grid.cells = change(grid)
            yield reading

    monkeypatch.setattr(PageReader, "read", read_badly)


def test_a_close_miss_gives_its_place_to_a_peers_table(tmp_path, monkeypatch):
    release(tmp_path, RATINGS_RECIPE, page(), page(size="A2"))
    misread(monkeypatch, lambda grid: [cell for cell in grid.cells if (grid.page, cell.text) != (2, "T Nm")])
    assert gearhouse.sync(tmp_path).ok
    assert readers(tmp_path) == [("A1", "text", 8), ("A2", "camelot", 8)]
    assert accounts(tmp_path) == [(1, "ratings", FIGURES), (2, "ratings", FIGURES)]
    assert query(tmp_path, "select table_id, count(*) from source_cells group by 1 order by 1") == [(1, 33), (2, 33)]


def test_a_peers_table_passes_the_same_checks(tmp_path):
    release(tmp_path, RATINGS_RECIPE, page([*ROWS[:4], [*ROWS[4][:3], "4000"], *ROWS[5:]], AIRY))
    gearhouse.sync(tmp_path)
    assert query(tmp_path, "select count(*) from ratings_history where torque_nm = 4000") == [(0,)]
    assert query(tmp_path, "select count(*) from quarantine_history where raw_text = '4000'") == [(1,)]


@pytest.mark.parametrize(("style", "reader", "ok"), [(None, "", True), (AIRY, "reader: text\n", False)])
def test_no_peer_runs_unless_it_is_needed_and_allowed(tmp_path, monkeypatch, style, reader, ok):
    release(tmp_path, RATINGS_RECIPE + reader, page(style=style))
    monkeypatch.delattr(SecondReader, "grids")
    assert gearhouse.sync(tmp_path).ok == ok


def test_an_entry_names_its_reader_and_pages(tmp_path):
    reader = "    reader: {name: pdfplumber, settings: {vertical_strategy: lines, snap_tolerance: 2}, pages: [2]}\n"
    release(tmp_path, RATINGS_RECIPE + "reader: camelot\n", page(), page(size="A2"))
    assert gearhouse.sync(tmp_path).ok
    assert readers(tmp_path) == [("A1", "camelot", 8), ("A2", "camelot", 8)]
    write_catalog(tmp_path, RATINGS_RECIPE + reader)
    assert gearhouse.sync(tmp_path).ok
    assert readers(tmp_path) == [("A1", "text", 8), ("A2", "pdfplumber", 8)]
    assert accounts(tmp_path) == [(1, "ratings", FIGURES), (2, "ratings", FIGURES)]


def test_rows_that_a_peer_cuts_off_stay_in_the_accounts(tmp_path):
    paper = Paper()
    paper.text(60, 135, "Size A1")
    _, ys = paper.table(ROWS)
    lines = f"{{horizontal_strategy: explicit, explicit_horizontal_lines: {ys[:-2]}}}"
    release(tmp_path, f"{RATINGS_RECIPE}max_quarantined: 1\nreader: {{name: pdfplumber, settings: {lines}}}\n", paper)
    gearhouse.sync(tmp_path)
    assert accounts(tmp_path) == [(1, "ratings", FIGURES)]
    unmapped = query(tmp_path, "select raw_text from quarantine where rule = 'unmapped'")
    assert sorted(text for (text,) in unmapped) == sorted(ROWS[-2] + ROWS[-1])


def test_a_bad_setting_names_its_line_and_a_text_file_has_no_peer(tmp_path):
    write_catalog(
        tmp_path, RATINGS_RECIPE + "reader:\n  name: camelot\n  settings:\n    line_scale: big\n", rating_text()
    )
    result = run("sync", "-w", tmp_path)
    assert result.exit_code == 2
    assert "recipe.yaml, line 15: reader.settings.line_scale: `line_scale` cannot be 'big'" in result.stderr
    write_catalog(tmp_path, RATINGS_RECIPE + "reader: camelot\n")
    assert "r1.md: camelot reads only the text layer of a PDF" in run("sync", "-w", tmp_path).stderr


def swap_texts(grid):
    other = {"0.8": "1.3", "1.3": "0.8"}
    return [replace(cell, text=other.get(cell.text, cell.text)) for cell in grid.cells]


def swap_slots(grid, one, other):
    """Each figure keeps its text and its box, so only its neighbours tell."""
    a, b = (next(cell for cell in grid.cells if cell.text == text) for text in (one, other))
    moved = {a: replace(a, row=b.row, col=b.col), b: replace(b, row=a.row, col=a.col)}
    return [moved.get(cell, cell) for cell in grid.cells]


@pytest.mark.parametrize(
    ("ruling", "change", "texts", "message"),
    [
        ("grid", swap_texts, ["0.8", "1.3"], "reads '1.3'"),
        ("none", partial(swap_slots, one="0.8", other="1.3"), ["0.8", "1.3"], "puts it in the row of 'K47'"),
        ("grid", partial(swap_slots, one="0.8", other="1.1"), ["0.8", "1.1"], "puts it in the column of 'B3'"),
    ],
)
def test_a_misplaced_oil_quantity_is_outvoted(tmp_path, monkeypatch, ruling, change, texts, message):
    release(tmp_path, OIL_RECIPE, page(OIL, Style(ruling)))
    misread(monkeypatch, change)
    gearhouse.sync(tmp_path, cross_check=True)
    found = query(tmp_path, "select raw_text, message from quarantine where rule = 'outvoted' order by 1")
    assert [text for text, _ in found] == texts
    assert found[0][1] == f"camelot {message}; pdfplumber {message}"
    assert query(tmp_path, "select count(*), count(flags) from oil_quantities") == [(6, 0)]


def test_accepting_one_outvoted_figure_releases_no_other(tmp_path, monkeypatch):
    path = release(tmp_path, OIL_RECIPE, page(OIL))
    misread(monkeypatch, swap_texts)
    gearhouse.sync(tmp_path, cross_check=True)
    path.with_name("corrections.yaml").write_text(
        "- {view: oil_quantities, where: {model: K47, mounting: B3}, field: litres, printed: '1.3', accept: true,"
        " reason: Seen on the page}\n"
    )
    gearhouse.sync(tmp_path)
    assert query(tmp_path, "select litres from oil_quantities where model = 'K47' and mounting = 'B3'") == [(1.3,)]
    assert query(tmp_path, "select raw_text from quarantine where rule = 'outvoted'") == [("0.8",)]


@pytest.mark.parametrize("rotation", [0, 90, 270])
def test_hidden_text_doubled_text_and_marks_raise_no_alarm(tmp_path, caplog, rotation):
    paper = Paper()
    xs, ys = Paper().table(OIL)
    paper.text(xs[1] + 9, ys[2] - 4.5, "7.7")
    paper.fill(xs[1] + 2, ys[1] + 2, xs[2] - 2, ys[2] - 2, grey=1)
    paper.table(OIL)
    paper.text(xs[2] + 9.3, ys[3] - 4.5, "1.1")
    paper.text(xs[3] - 8.8, ys[4] - 7.5, "1)", 6)
    path = release(tmp_path, OIL_RECIPE, paper)
    document = pdfium.PdfDocument(path.read_bytes())
    document[0].set_cropbox(30, 70, 550, 800)
    document[0].set_rotation(rotation)
    document.save(path)
    with caplog.at_level(logging.INFO, "gearhouse"):
        gearhouse.sync(tmp_path, cross_check=True)
    assert query(tmp_path, "select count(*), count(flags) from oil_quantities") == [(8, 0)]
    assert "both peers checked 0" not in caplog.text

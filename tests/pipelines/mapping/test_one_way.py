"""However an entry names its cells, its tables are put in order and checked alike."""

import pytest

import gearhouse
from tests.helpers import markdown, query, write_catalog
from tests.specimens.typeset import heading, table, write_pdf

KEYS = pytest.mark.parametrize("key", ["column", "label"])
HEADER = ["Size", "A", "B"]
ROWS = [[f"K{size}0", 100 * size, 10 * size + 1] for size in range(1, 7)]
B = [(size, b) for size, _, b in ROWS]
PUBLISHED = "select model, value from dimensions order by all"


@pytest.fixture
def workspace(prebuilt):
    return prebuilt


def read(workspace, entry, text=None, view="dimensions"):
    write_catalog(workspace, f"format: 1\nmax_quarantined: 1\ntables:\n  entry: {{view: {view}, {entry}}}\n", text)
    return gearhouse.sync(workspace, workers=1)


def reading_b(key, more=""):
    return f"{more}ignore: [{{{key}: A}}], fields: {{model: {{{key}: Size}}, symbol: B, value: {{{key}: B}}}}"


@KEYS
def test_a_slipped_row_is_quarantined(workspace, key):
    slipped = [*ROWS[:2], ["K30", "", 300, 31], *ROWS[3:]]
    read(workspace, reading_b(key), markdown([HEADER, *slipped]))
    assert query(workspace, PUBLISHED) == [row for row in B if row[0] != "K30"]
    assert query(workspace, "select raw_text from quarantine where rule = 'shifted_row'") == [("300",)]


def test_a_draft_withholds_a_slipped_row_too(workspace):
    rows = [[*row, 7 * row[1]] for row in ROWS]
    rows[2].insert(1, "")
    (workspace / "k.md").write_text("## Dimensions in mm\n\n" + markdown([[*HEADER, "C"], *rows]))
    gearhouse.add(workspace / "k.md", workspace=workspace)
    assert query(workspace, "select model, value from dimensions where symbol = 'B' order by 1") == B[:2] + B[3:]
    assert query(workspace, "from specifications where model = 'K30'") == []


@KEYS
def test_a_drifted_column_is_quarantined(workspace, key):
    cells = [[*row[:2], b] for row, b in zip(ROWS, ["11<br>21", 31, 41, 51, 61, ""], strict=True)]
    read(workspace, reading_b(key), markdown([HEADER, *cells]))
    assert query(workspace, PUBLISHED) == []
    assert query(workspace, "select count(*) from quarantine where rule = 'drifted_column'") == [(4,)]


@pytest.mark.slow
@KEYS
@pytest.mark.parametrize(
    "rows",
    [
        pytest.param(
            [HEADER * 2, *(left + right for left, right in zip(ROWS[:3], ROWS[3:], strict=True))], id="halves"
        ),
        pytest.param([HEADER, *ROWS[:3], HEADER, *ROWS[3:]], id="header again"),
    ],
)
def test_the_book_mends_a_table_for_every_entry(workspace, key, rows):
    read(workspace, reading_b(key), markdown(rows))
    assert (query(workspace, PUBLISHED), query(workspace, "from quarantine")) == (B, [])


@pytest.mark.slow
@KEYS
def test_a_sequel_needs_no_key_in_the_recipe(workspace, key):
    from reportlab.platypus import PageBreak

    rows = [list(map(str, row)) for row in ROWS]
    pages = [heading("Dimensions"), table([HEADER, *rows[:3]]), PageBreak(), table(rows[3:], header_rows=0)]
    write_pdf(write_catalog(workspace, "") / "r1.pdf", pages)
    read(workspace, reading_b(key))
    assert query(workspace, PUBLISHED) == B


@pytest.mark.parametrize(
    ("keys", "rows"),
    [
        ("transpose: true, ", list(zip(HEADER, *ROWS, strict=True))),
        ("header_rows: 2, ", [HEADER, [1, 2, 3], *ROWS]),
        ("header_ends: '1 2 3', ", [HEADER, [1, 2, 3], *ROWS]),
        ("start: Size, stop: Notes, ", [["Bolts", "M8", 25], HEADER, *ROWS, ["Notes", 1, 2]]),
    ],
)
def test_labels_columns_and_overrules_mix_in_one_entry(workspace, keys, rows):
    fields = "fields: {model: {position: 1}, symbol: B, value: {label: B, along: column}}"
    read(workspace, f"{keys}ignore: [{{column: A}}], {fields}", markdown(rows))
    assert (query(workspace, PUBLISHED), query(workspace, "from quarantine")) == (B, [])


@pytest.mark.slow
@KEYS
def test_figures_beside_an_empty_rating_are_not_lost(workspace, key):
    rows = [
        ["Size", "i", "T", "Fr"],
        ["K1", 5, 100, 900],
        ["K1", 10, "", 950],
        ["K1", 20, "-", 990],
        ["K1", 40, 120, 999],
    ]
    fields = f"model: {{{key}: Size}}, ratio: {{{key}: i}}, torque_nm: {{{key}: T}}, fr2_n: {{{key}: Fr}}"
    read(workspace, f"fields: {{{fields}}}", markdown(rows), "ratings")
    assert query(workspace, "select ratio, field from quarantine where rule = 'missing'") == [(10, "torque_nm")]


def test_a_pattern_that_fits_two_columns_reads_neither(workspace):
    rows = [["Size", "i nominal", "i exact", "T"], ["K1", 5, 5.12, 100], ["K1", 10, 9.87, 110]]
    entry = "fields: {model: {label: Size}, ratio: {column: i}, torque_nm: {column: T}}"
    assert "2 columns fit `ratio`" in read(workspace, entry, markdown(rows), "ratings").blocked["acme", "r1"]


def test_position_counts_the_printed_columns(workspace):
    """The book would drop the second column, which holds nothing but parts of the first."""
    cells = "".join(f'<tr><td colspan="2">{size}</td><td>{a}</td><td>{b}</td></tr>' for size, a, b in ROWS)
    text = f'<table><tr><th colspan="2">Size</th><th>A</th><th>B</th></tr>{cells}</table>'
    read(workspace, "ignore: [A], fields: {model: {column: Size}, symbol: B, value: {position: 4}}", text)
    assert query(workspace, PUBLISHED) == B


def test_a_name_alone_in_its_row_fills_down(workspace):
    rows = [["Size", "A", "B"], ["K10", 100, 11], ["K20", "", ""], ["", 200, 21]]
    entry = "ignore: [A], fields: {model: {column: Size, fill: down}, symbol: B, value: {column: B}}"
    read(workspace, entry, markdown(rows))
    assert query(workspace, PUBLISHED) == B[:2]


@pytest.mark.slow
@pytest.mark.parametrize("ratio", ["label: i", "column: i", "position: 1"])
def test_rows_under_a_heading_that_no_field_reads_are_withheld(workspace, ratio):
    rows = [["i", "T", "Fr"], [5, 100, 900], [10, 110, 950], ["Size K2", "", ""], [20, 230, 1900], [40, 240, 1950]]
    fields = f"model: K1, ratio: {{{ratio}}}, torque_nm: {{column: T}}, fr2_n: {{column: Fr}}"
    read(workspace, f"fields: {{{fields}}}", markdown(rows), "ratings")
    assert query(workspace, "select ratio from ratings order by 1") == [(5,), (10,)]
    assert query(workspace, "select count(*) from quarantine where rule = 'unknown_heading'") == [(2,)]


def test_a_header_that_reaches_down_into_the_body_still_heads_its_column(workspace):
    text = """<table><tr><td rowspan="2">Size</td><td rowspan="2">A</td><td colspan="2">P</td></tr>
        <tr><td>63</td><td>71</td></tr><tr><td>K10</td><td>100</td><td>140</td><td>160</td></tr></table>"""
    read(workspace, "header_rows: 1, fields: {model: {column: Size}, symbol: {header: A}, value: {column: A}}", text)
    assert ("K10", 100) in query(workspace, PUBLISHED)

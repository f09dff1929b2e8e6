"""What a table may take from the one before it, and what it may not."""

import pytest
from reportlab.platypus import PageBreak

import gearhouse
from tests.helpers import markdown, query, write_catalog
from tests.specimens.typeset import heading, table, write_pdf

pytestmark = pytest.mark.slow

RATINGS = "select model, ratio, torque_nm from ratings order by all"
FIGURES = "ratio: {column: ^i$}, torque_nm: {column: T}"
CAPTION = r"model: {caption: 'A \d+'}"


@pytest.fixture
def read(prebuilt):
    """Syncs one entry of ratings on a text, or on a PDF's flowables, and gives the function that queries it."""

    def sync(keys, fields, content):
        recipe = f"format: 1\nmax_quarantined: 1\ntables:\n  t: {{view: ratings, {keys}fields: {{{fields}}}}}\n"
        folder = write_catalog(prebuilt, recipe, content if isinstance(content, str) else None)
        if not isinstance(content, str):
            write_pdf(folder / "r1.pdf", content)
        gearhouse.sync(prebuilt, workers=1)
        return lambda sql=RATINGS: query(prebuilt, sql)

    return sync


def ruled(rows, header_rows=1):
    return table([list(map(str, row)) for row in rows], header_rows=header_rows)


def test_fill_down_takes_nothing_from_another_models_table(read):
    text = "A 40\n\n" + markdown([["i", "T", "Fr"], [10, 100, 2000], [20, 110, ""]])
    text += "A 50\n\n" + markdown([["i", "T", "Fr"], [10, 200, ""], [20, 210, ""]])
    ask = read("", f"{CAPTION}, {FIGURES}, fr2_n: {{column: Fr, fill: down}}", text)
    assert ask("select model, fr2_n from ratings order by all") == [("A 40", 2000)] * 2 + [("A 50", None)] * 2


def test_a_table_with_a_caption_of_its_own_is_no_sequel_unless_the_recipe_says_so(read):
    first = ruled([["Size", "i", "T"], ["A 40", 10, 100], ["A 40", 20, 110]])
    prices = ruled([["A 50", 10, 340], ["A 50", 20, 355]], 0)
    ask = read("", f"model: {{column: Size}}, {FIGURES}", [first, PageBreak(), heading("Prices in EUR"), prices])
    assert ask() == [("A 40", 10, 100), ("A 40", 20, 110)]


def test_a_block_goes_on_over_the_end_of_a_page(read):
    first = ruled([["Size", "i", "T"], ["", 10, 100], ["A 40", 20, 110], ["", 30, 120], ["", 10, 200]])
    sequel = ruled([["A 50", 20, 210], ["", 30, 220], ["", 10, 400], ["A 60", 20, 410]], 0)
    ask = read("continues: down, ", f"model: {{column: Size, fill: block}}, {FIGURES}", [first, PageBreak(), sequel])
    assert ask("select model, list(torque_nm order by ratio) from ratings group by 1 order by 1") == [
        ("A 40", [100, 110, 120]),
        ("A 50", [200, 210, 220]),
        ("A 60", [400, 410]),
    ]


def test_a_caption_is_not_looked_for_within_the_frame(read):
    rows = "".join(f"<tr><td>{ratio}</td><td>{torque}</td></tr>" for ratio, torque in ((10, 100), (20, 110)))
    text = f'A 40\n\n<table><tr><th colspan="2">Fits flange A 200</th></tr><tr><th>i</th><th>T</th></tr>{rows}</table>'
    assert read("", f"{CAPTION}, ratio: {{column: i$}}, torque_nm: {{column: T}}", text)() == [
        ("A 40", 10, 100),
        ("A 40", 20, 110),
    ]


def test_a_facing_page_stands_under_the_caption_on_its_left(read):
    left, right = ruled([["i", "T 1400"], [10, 100], [20, 110]]), ruled([["T 900", "T 700"], [105, 108], [115, 118]])
    fields = rf"{CAPTION}, {FIGURES}, n1_rpm: {{header: '\d+'}}"
    ask = read("continues: across, ", fields, [heading("A 40"), left, PageBreak(), right])
    assert ask("select model, ratio, torque_nm from ratings where n1_rpm = 700 order by all") == [
        ("A 40", 10, 108),
        ("A 40", 20, 118),
    ]


def test_only_rows_chooses_both_halves_of_a_row(read):
    rows = [["Size", "i", "T"] * 2, ["A 40", 10, 100, "B 40", 10, 150], ["A 40", 20, 110, "B 40", 20, 160]]
    ask = read("only_rows: A 40, ", f"model: {{column: Size}}, {FIGURES}", markdown(rows))
    assert ask("select model, count(*) from ratings group by 1 order by 1") == [("A 40", 2), ("B 40", 2)]


def test_a_header_that_comes_again_gives_its_own_unit(read):
    rows = [["Size", "i", "T Nm"], ["A 40", 10, 100], ["A 40", 20, 110], ["Size", "i", "T daNm"], ["A 90", 10, 100]]
    ask = read("skip_rows: Size, ", f"model: {{column: Size}}, {FIGURES}", markdown(rows))
    assert ask() == [("A 40", 10, 100), ("A 40", 20, 110), ("A 90", 10, 1000)]


def test_a_ditto_mark_in_a_turned_table_is_not_taken_from_its_left(read):
    text = "A 40\n\n" + markdown([["i", 10, 20, 30], ["Peak", 100, 110, 120], ["T", 90, '"', 95]])
    ask = read("transpose: true, ignore: [Peak], ", f"{CAPTION}, {FIGURES}", text)
    assert ask() == [("A 40", 10, 90), ("A 40", 30, 95)]


def framed(*rows):
    """A row of one cell runs across the frame."""
    cells = (
        f'<td colspan="2">{row[0]}</td>' if len(row) == 1 else "<td>{}</td><td>{}</td>".format(*row) for row in rows
    )
    return "A 40\n\n<table>" + "".join(f"<tr>{row}</tr>" for row in cells) + "</table>"


def test_a_line_across_the_top_gives_its_unit_to_a_column(read):
    text = framed(["Output torque [daNm]"], ["i", "T"], [10, 10], [20, 11])
    assert read("", f"{CAPTION}, ratio: {{column: i$}}, torque_nm: {{column: T$}}", text)() == [
        ("A 40", 10, 100),
        ("A 40", 20, 110),
    ]


def test_rows_under_a_heading_that_only_looks_like_the_caption_are_withheld(read):
    rows = [["i", "T", "Fr"], [10, 100, 900], [20, 110, 950], ["Size A 50", "", ""], [40, 230, 1900]]
    ask = read("", f"{CAPTION}, {FIGURES}, fr2_n: {{position: 3}}", "A 40\n\n" + markdown(rows))
    assert ask() == [("A 40", 10, 100), ("A 40", 20, 110)]


def test_find_page_is_not_met_by_the_page_before(read):
    pages = [
        flowable
        for title, model in (("Continuous duty", "A 40"), ("Peak duty", "A 50"))
        for flowable in (heading(title), ruled([["Size", "i", "T"], [model, 10, 100], [model, 20, 110]]), PageBreak())
    ]
    ask = read("find: {page: Continuous}, ", f"model: {{column: Size}}, {FIGURES}", pages)
    assert ask("select distinct model from ratings") == [("A 40",)]


def test_another_table_with_figures_in_its_header_is_no_sequel(read):
    text = markdown([["Size", "i", "T"], ["A 40", 10, 100], ["A 40", 20, 110]])
    text += markdown([["Bolt", 8.8, 10.9], ["M6", 10, 14], ["M8", 25, 35]])
    assert read("", f"model: {{column: Size}}, {FIGURES}", text)() == [("A 40", 10, 100), ("A 40", 20, 110)]


def test_among_labels_a_side_column_may_be_lacking(read):
    text = "A 40\n\n" + markdown([["i", "T"], [10, 100], [20, 110]])
    text += "A 50\n\n" + markdown([["i", "T", "Fr"], [10, 200, 3000], [20, 210, 3100]])
    ask = read("", f"{CAPTION}, ratio: {{label: i}}, torque_nm: {{label: T}}, fr2_n: {{column: Fr}}", text)
    assert ask("select torque_nm, fr2_n from ratings order by 1") == [
        (100, None),
        (110, None),
        (200, 3000),
        (210, 3100),
    ]

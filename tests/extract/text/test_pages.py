import pytest

from gearhouse.extract.errors import UnreadableFileError
from gearhouse.extract.runner.page_reader import PageReader
from gearhouse.extract.text.inline_markup import plain_text
from tests.corpus import TRANSCRIPTIONS, needs_corpus
from tests.extract.reader_samples import texts_of


@pytest.fixture
def read(tmp_path):
    def read(text, name="catalogue.txt"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return list(PageReader().read(tmp_path / name))

    return read


@pytest.mark.parametrize(
    ("source", "text", "marks"),
    [
        (r"2000 < $n_1 \leq 5000$", "2000 < n1 ≤ 5000", ()),
        ("T<sub>N</sub><br>Nm", "TN\nNm", ()),
        ("min <sup>-1</sup>", "min-1", ()),
        (r"$n_2$ [$\text{min}^{-1}$]", "n2 [min-1]", ()),
        ("n₁ min⁻¹", "n1 min-1", ()),
        ("&lt;b&gt; 5", "<b> 5", ()),
        ("b<h>x</h> l", "bx l", ()),
        ("i < 13", "i < 13", ()),
        ("5<i and i>2", "5<i and i>2", ()),
        (r"$40^\circ\text{C}$", "40°C", ()),
        (r"$1{,}5$", "1,5", ()),
        (r"$1\frac{1}{2}$", "1 1/2", ()),
        ("**4.40**", "4.40", ()),
        ("8*7*45", "8*7*45", ()),
        ("12*", "12*", ()),
        ("*) oil, **) grease", "*) oil, **) grease", ()),
        ("**[T [Nm]](https://example.com/a_(b)_c)**", "T [Nm]", ()),
        ("12 ![chart](page 3 (1).png)", "12", ()),
        ("[![logo](data:image/svg+xml;x)](#top)12", "12", ()),
        ("[Nm](1) [kW](<5 µm>)", "[Nm](1) [kW](<5 µm>)", ()),
        ("$5 or $6", "$5 or $6", ()),
        ("<s>120</s> 110", "~~120~~ 110", ()),
        ("12<sup>1)</sup>", "12", ("1)",)),
        ("12,05¹", "12,05", ("1",)),
        ("$12^{2}$", "12", ("2",)),
        ("12<sup>1)</sup>5", "12 5", ("1)",)),
        ("2 × 10<sup>3</sup>", "2 × 10^3", ()),
        ("28<sup>+0.1</sup><sub>0</sub>", "28 +0.1 0", ()),
    ],
)
def test_markup_becomes_printed_text(source, text, marks):
    assert plain_text(source) == (text, marks)


def test_markdown_keeps_gaps_dashes_and_long_rows(read):
    (page,) = read("## Size 802\n\n| i | P |\n|---|:-:|\n|  | 2 | 3 |\n| - | - |\n| a\\|b |\n\nAfter\n")
    (grid,) = page.grids
    assert texts_of(grid) == [["i", "P", ""], ["", "2", "3"], ["-", "-", ""], ["a|b", "", ""]]
    assert (grid.reader, grid.caption, grid.bbox[1], grid.bbox[3]) == ("converted", "Size 802", 3, 8)
    assert grid.cells[1].bbox == (5, 3, 8, 4)
    assert [(line.text, line.bbox[1]) for line in page.lines] == [("Size 802", 1), ("After", 9)]


def test_markdown_without_a_header_or_outer_pipes(read):
    (page,) = read("|  |  |\n|--|--|\n| 1 | 2 |\n\ni | P\n--- | ---\n3 | 4\n\nthis | that\n")
    assert [texts_of(grid) for grid in page.grids] == [[["1", "2"]], [["i", "P"], ["3", "4"]]]
    assert page.lines[0].text == "this | that"


def test_html_spans_omitted_end_tags_and_nesting(read):
    (page,) = read(
        "<style>td {color: red}</style><table><caption>Ratings</caption>\n"
        "<tr><th rowspan=2>i < 13<th colspan='2'>P\n"
        "<tr><td>1450<td>960\n"
        "<tr><td>5<td>7.5<td>note<table><tr><td>a<td>b</table></table><p>After</p>"
    )
    outer, inner = page.grids
    assert texts_of(outer) == [["i < 13", "P", ""], ["", "1450", "960"], ["5", "7.5", "note"]]
    assert (outer.cells[0].rowspan, outer.cells[1].colspan, outer.caption) == (2, 2, "Ratings")
    assert texts_of(inner) == [["a", "b"]]
    assert [line.text for line in page.lines] == ["Ratings", "After"]


def test_only_real_span_attributes_count(read):
    (page,) = read('<table><tr><td data-colspan="2">1<td>2</table>')
    assert texts_of(page.grids[0]) == [["1", "2"]]


def test_tabs_and_form_feeds(read):
    first, second = read("\tIndented prose\n\n\tF40\tF50\nP\t7.8\t\n\fTitle\ni\tP\n5\t6\n\f")
    assert [texts_of(grid) for grid in first.grids] == [[["", "F40", "F50"], ["P", "7.8", ""]]]
    assert (second.number, second.grids[0].caption, second.grids[0].bbox[1]) == (2, "Title", 6)


@pytest.mark.parametrize(
    "text",
    [
        'Size 802\ni,"P\nkW"\n"4,4",26\n"5,2",27\n',
        'Size 802;\n;\ni;"P\nkW"\n4,4;26\n;\n5,2;27\n',
        'sep=|\nSize 802\ni|"P\nkW"\n4,4|26\n5,2|27',
        'Size 802\ni\t"P\nkW"\n4,4\t26\n\n5,2\t27\n',
    ],
)
def test_csv_dialects(read, text):
    (grid,) = read(text, "ratings.csv")[0].grids
    assert (grid.caption, texts_of(grid)) == ("Size 802", [["i", "P\nkW"], ["4,4", "26"], ["5,2", "27"]])


def test_unclosed_quote_does_not_swallow_rows(read):
    with pytest.raises(UnreadableFileError, match="line 2: a quotation mark is never closed"):
        read('i,P\n"4.4,26\n5.2,27\n', "ratings.csv")


@needs_corpus
def test_real_transcription():
    (page,) = PageReader().read(TRANSCRIPTIONS / "gsm-rxo-tr.txt")
    rows = texts_of(next(grid for grid in page.grids if "RXO1 802" in grid.caption))
    assert rows[1][2:5] == ["n2\nmin-1", "P\nkW", "TN\nNm"]
    assert rows[2][:5] == ["4.40", "0.0022", "398", "26.7", "609"]

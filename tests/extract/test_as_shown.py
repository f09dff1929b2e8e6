"""What is read is what the page shows, however it was printed."""

import math
from itertools import pairwise

import pytest

import gearhouse
from gearhouse.extract.model import UNREADABLE
from gearhouse.extract.runner import page_reader
from gearhouse.extract.runner.choose_reader import ocr_is_installed
from gearhouse.extract.runner.page_reader import PageReader
from tests.corpus import CORPUS, needs_corpus
from tests.extract import printing
from tests.extract.printing import CAPTION, LEFT, ROWS, TOP, WHOLE, outlines, pdf, place, saying, table, text, width
from tests.extract.runner import faulty_pages
from tests.extract.typeset import texts
from tests.helpers import query, run, write_catalog

needs_ocr = pytest.mark.skipif(not ocr_is_installed(), reason="needs the extra `ocr`")
X, Y = place(4, 2)  # of 346
RECT = f"/Rect [{X - 4} {Y - 4} {X + 56} {Y + 10}]"
STALE = table(own={(4, 2): saying("999")})
BLANK = table(own={(4, 2): saying("")})
PATCH = printing.appearance("1 g 0 0 60 14 re f 0 g " + text("346", 4, 4))
RECIPE = """\
format: 1
max_quarantined: 1
tables:
  ratings:
    view: ratings
    fields:
      model: {caption: 'KB \\d+'}
      n1_rpm: 1400
      ratio: {column: ^i$}
      printed_n2_rpm: {column: n2}
      torque_nm: {column: M2}
      power_kw: {column: P1}
"""


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("printing")
    with PageReader(workers=1) as reader:

        def page_of(data):
            path = folder / f"{len(list(folder.iterdir()))}.pdf"
            path.write_bytes(data)
            return next(reader.read(path))

        yield page_of


def banded(*cuts):
    """Each text once for each band, clipped to it. The cuts are heights above its baseline."""

    def draw(words, x, y):
        edges = [-4, *cuts, 12]
        bands = reversed(list(pairwise(edges)))
        return "".join(f"q 0 {y + low} 595 {high - low} re W n {text(words, x, y)} Q\n" for low, high in bands)

    return draw


def point_in_the_lower_band_only(words, x, y):
    digits = "".join(text(each, x + width(words[:at]), y) for at, each in enumerate(words) if each != ".")
    return f"q 0 {y + 2} 595 9 re W n {digits} Q q 0 {y - 4} 595 6 re W n {text(words, x, y)} Q\n"


def slanted(degrees):
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return lambda words, x, y: f"q {cos} {sin} {-sin} {cos} {x + 20} {y} cm {text(words, 0, 0)} Q\n"


def subscripted(words, x, y):
    return text(words[0], x, y) + text(words[1], x + width(words[0]), y - 4.5, 7.5)


def in_font(name):
    return lambda words, x, y: text(words, x, y, font=name)


def typed():
    border = "+" + "--------+" * 4
    lines = [CAPTION, "", border, *("|" + "".join(f"{words:>8}|" for words in row) for row in ROWS), border]
    lines.insert(4, border)
    return "".join(text(line, LEFT, TOP - 11 * at, font="C") for at, line in enumerate(lines))


def pasted(under, drawing, box):
    image, content = printing.picture(drawing, box)
    return pdf(under + content, image)


def headers(draw):
    return {(0, col): draw for col in range(1, 4)}


TILES = "".join(f"q .87 .5 -.5 .87 {x} {y} cm {text('Copy 555 0142', 0, 0)} Q\n" for x in (70, 200) for y in (660, 700))
FIELD = f"/Annots [<< /Subtype /Widget /FT /Tx /T (a) /V (346) /DA (/F 9 Tf 0 g) /F 4 {RECT} %s >>]"
FORM = "/AcroForm << /Fields [] /NeedAppearances true /DR << /Font << /F 4 0 R >> >> >>"
CELL_BOX = (X - 4, Y - 4, X + 56, Y + 10)

FROM_TEXT = {
    "in two bands": lambda: pdf(table(banded(4.5))),
    "in three bands": lambda: pdf(table(banded(2.2, 4.4))),
    "a point in one band only": lambda: pdf(table(point_in_the_lower_band_only)),
    "in /ActualText spans": lambda: pdf(
        table(lambda words, x, y: f"/Span << /ActualText ({words}) >> BDC {text(words, x, y)} EMC ")
    ),
    "a stale /ActualText": lambda: pdf(
        table(own={(4, 2): lambda *cell: f"/Span << /ActualText (999) >> BDC {text(*cell)} EMC "})
    ),
    "corrected by an annotation": lambda: pdf(
        STALE, PATCH, f"/Annots [<< /Subtype /FreeText {RECT} /AP << /N 6 0 R >> >>]"
    ),
    "a hidden annotation": lambda: pdf(
        table(),
        printing.appearance("0 0 60 14 re f"),
        f"/Annots [<< /Subtype /Stamp /F 2 {RECT} /AP << /N 6 0 R >> >>]",
    ),
    "a note and a highlight": lambda: pdf(
        table(),
        page=f"/Annots [<< /Subtype /Text /Contents (999) {RECT} >> << /Subtype /Highlight /C [1 1 0] {RECT} >>]",
    ),
    "free text with no appearance": lambda: pdf(
        BLANK, page=f"/Annots [<< /Subtype /FreeText /BS << /W 0 >> /Contents (346) {RECT} >>]"
    ),
    "a form field": lambda: pdf(BLANK, PATCH, FIELD % "/AP << /N 6 0 R >>"),
    "a form field with no appearance": lambda: pdf(BLANK, page=FIELD % "", catalog=FORM),
    "one digit patched": lambda: pdf(
        table(own={(4, 2): saying("349")}) + f"1 g {X + 10} {Y - 2} 6 11 re f 0 g " + text("6", X + 10, Y)
    ),
    "covered and printed again": lambda: pdf(table() + f"1 g {X - 2} {Y - 3} 40 12 re f 0 g " + text("346", X, Y)),
    "underlined": lambda: pdf(table() + f"{X} {Y - 1.2} m {X + 15} {Y - 1.2} l S"),
    "a tiled watermark": lambda: pdf(table() + ".8 g " + TILES),
    "a level watermark": lambda: pdf(table() + "/Faint gs " + text("2024 DRAFT 88", LEFT, 690, 44)),
    "a point that is mapped to a space": lambda: pdf(table(in_font("M")), printing.mapping({".": " "})),
    "Persian digits": lambda: pdf(table(in_font("M")), printing.mapping({str(n): chr(0x6F0 + n) for n in range(10)})),
    "mathematical italics": lambda: pdf(table(in_font("M")), printing.mapping({"i": "𝑖", "M": "𝑀", "3": "𝟑"})),
    "/UserUnit": lambda: pdf(".1 0 0 .1 0 0 cm " + table(), page="/UserUnit 10", size=(59.5, 84.2)),
    "headers slanted by 45°": lambda: pdf(table(own={(0, col): slanted(45) for col in range(4)}, first_ruled=1)),
    "headers slanted by 60°": lambda: pdf(table(own={(0, col): slanted(60) for col in range(4)}, first_ruled=1)),
    "typed borders": lambda: pdf(typed()),
    "deep subscripts": lambda: pdf(table(own=headers(subscripted))),
}
FROM_INK = {
    "a cell as outlines": lambda: pdf(table(own={(4, 2): outlines})),
    "a digit as an outline": lambda: pdf(table(own={(4, 2): saying("34")}) + outlines("6", X + 10, Y)),
    "a caption's digit as an outline": lambda: pdf(
        table(caption=text("KB 4", LEFT, TOP + 9, 11) + outlines("0", LEFT + width("KB 4", 11), TOP + 9, 11))
    ),
    "a table as outlines": lambda: pdf(table(outlines)),
    "a table as a picture": lambda: pasted(text(CAPTION, LEFT, TOP + 9, 11), table(), WHOLE),
    "a picture over a wrong text layer": lambda: pasted(STALE, table(), WHOLE),
    "a pasted patch": lambda: pasted(STALE, text("346", X, Y), CELL_BOX),
    "two digits swapped in the map": lambda: pdf(table(in_font("M")), printing.mapping({"3": "8", "8": "3"})),
    "two glyphs that claim one digit": lambda: pdf(table(in_font("M")), printing.mapping({"7": "1"})),
}


@pytest.mark.parametrize(
    "kind", [*FROM_TEXT, *(pytest.param(kind, marks=[needs_ocr, pytest.mark.slow]) for kind in FROM_INK)]
)
def test_the_table_reads_as_it_is_shown(read, kind):
    page = read((FROM_TEXT | FROM_INK)[kind]())
    assert [(grid.caption, texts(grid)) for grid in page.grids] == [(CAPTION, ROWS)]
    assert ("OCR" in page.read_by) == (kind in FROM_INK)


def after_a_7(*parts):
    """Each part is text, its offset from the end of the 7, its rise and its size."""
    return lambda _, x, y: (
        text("7", x, y) + "".join(text(words, x + 5 + dx, y + dy, size) for words, dx, dy, size in parts)
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    "draw",
    [
        saying("7\xbd"),
        saying("7 1/2"),
        saying("7-1/2"),
        after_a_7(("1", 0.2, 3, 5.5), ("/", 3.1, 0, 9), ("2", 5.6, 0, 5.5)),
        after_a_7(("1/2", 0.3, 1, 6)),
        after_a_7(("1", 0.8, 3.5, 5), ("2", 0.8, -2, 5)),
    ],
    ids=["one glyph", "typed", "hyphenated", "raised", "small", "stacked"],
)
def test_a_fraction_in_any_form(prebuilt, draw):
    workspace = added(prebuilt, pdf(table(own={(2, 0): draw})))
    assert query(workspace, "select ratio from ratings where torque_nm = 327") == [(7.5,)]


def test_overflow_stays_in_its_cell(read):
    def clipped(_, x, y):
        return f"q {x - 8} {y - 4} 69 14 re W n {text('replaces no. 7712003271', x, y)} Q\n"

    (grid,) = read(pdf(table(own={(2, 1): clipped}))).grids
    assert texts(grid)[2] == ["7.48", "replaces no. 7712003271", "327", "6.75"]


def added(folder, data):
    write_catalog(folder, RECIPE)
    (folder / "r1.pdf").write_bytes(data)
    gearhouse.add(folder / "r1.pdf", workspace=folder, catalog="acme", workers=1)
    return folder


ROW_START, ROW_END = LEFT + 4, LEFT + 260
QUAD = f"{ROW_START} {Y + 8} {ROW_END} {Y + 8} {ROW_START} {Y - 2} {ROW_END} {Y - 2}"
STRIKES = {
    "a line": {"content": table() + f"{ROW_START} {Y + 3} m {ROW_END} {Y + 3} l S"},
    "a cross": {
        "content": table() + f"{ROW_START} {Y - 3} m {ROW_END} {Y + 9} l S {ROW_START} {Y + 9} m {ROW_END} {Y - 3} l S"
    },
    "an annotation": {
        "content": table(),
        "page": f"/Annots [<< /Subtype /StrikeOut /C [1 0 0] /QuadPoints [{QUAD}]"
        f" /Rect [{ROW_START} {Y - 2} {ROW_END} {Y + 8}] >>]",
    },
}


@pytest.mark.slow
@pytest.mark.parametrize("kind", STRIKES)
def test_a_struck_row_is_withdrawn_and_accounted_for(prebuilt, kind):
    workspace = added(prebuilt, pdf(**STRIKES[kind]))
    assert query(workspace, "select ratio from ratings order by all") == [(5.12,), (7.48,), (9.75,), (20.3,)]
    struck = query(workspace, "select raw_text from source_cells where reason = 'struck out' order by col")
    assert [words for (words,) in struck] == ROWS[4]
    assert "page 1: figures that are struck out" in run("status", "-w", workspace).stdout


def test_figures_printed_over_each_other_are_not_read_as_one(read):
    (grid,) = read(pdf(table() + text("781", X, Y))).grids
    assert UNREADABLE in texts(grid)[4][2]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "published"),
    [
        ("a cell as outlines", 4),
        ("a digit as an outline", 4),
        ("a pasted patch", 4),
        ("a caption's digit as an outline", 0),
        ("a table as a picture", 0),
        ("two digits swapped in the map", 0),
    ],
)
def test_without_ocr_what_is_not_read_is_withheld_and_named(prebuilt, monkeypatch, kind, published):
    monkeypatch.setattr(page_reader, "read_page", faulty_pages.without_ocr)
    workspace = added(prebuilt, FROM_INK[kind]())
    rows = query(workspace, "select model, ratio::varchar, torque_nm::integer::varchar from ratings_history")
    assert len(rows) == published
    assert set(rows) <= {(CAPTION, row[0], row[2]) for row in ROWS}
    status = run("status", "-w", workspace).stdout
    assert "page 1: " in status and "gearhouse[ocr]" in status


def test_a_font_that_cannot_be_drawn_proves_nothing(read):
    """Its text is neither hidden for leaving no ink under a clear picture, nor doubted for its shapes."""
    descendant = "/Type /Font /Subtype /CIDFontType0 /BaseFont /STSong-Light /DW 500"
    descendant += " /CIDSystemInfo << /Registry (Adobe) /Ordering (GB1) /Supplement 2 >> /FontDescriptor << /Flags 6 >>"
    font = "<< /Type /Font /Subtype /Type0 /BaseFont /STSong-Light /Encoding /UniGB-UCS2-H"
    font += f" /DescendantFonts [<< {descendant} >>] >>"
    content = (
        table(own={(0, 0): lambda _, x, y: f"BT /C 9 Tf {x} {y} Td <901F6BD4> Tj ET "}) + "/Faint gs 0 0 595 842 re f"
    )
    data = pdf(content).replace(b"<< /Type /Font /Subtype /Type1 /BaseFont /Courier >>", font.encode())
    assert texts(read(data).grids[0]) == [["速比", *ROWS[0][1:]], *ROWS[1:]]


@pytest.mark.slow
@needs_corpus
@needs_ocr
def test_the_outlined_keys_of_a_real_page():
    tables = gearhouse.read_tables(CORPUS / "pdf" / "boneng-c.pdf", pages=[58])
    powers = [cell["text"] for cell in tables[0]["cells"] if cell["col"] == 0 and cell["text"][:1].isdigit()]
    assert powers[-13:] == ["2.2", "3", "4", "5.5", "7.5", "11", "15", "18.5", "22", "30", "37", "45", "55"]

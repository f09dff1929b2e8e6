"""Real pages. The expected values were compared with the page images by a model."""

import csv
import subprocess
import sys

import pypdfium2 as pdfium
import pytest

from benchmarks import icdar
from gearhouse.extract.layout import build_page
from gearhouse.extract.model import Grid
from gearhouse.extract.pdf.page import page_content, text_is_trustworthy
from tests.corpus import CORPUS, needs_corpus
from tests.extract.typeset import texts

pytestmark = [pytest.mark.slow, needs_corpus]


def page_of(name: str, number: int) -> pdfium.PdfPage:
    return pdfium.PdfDocument(CORPUS / f"{name}.pdf", password="userpass" if "protected" in name else None)[number - 1]


def grids(name: str, number: int) -> list[Grid]:
    return build_page(page_content(page_of(name, number), number)).grids


@pytest.mark.parametrize(
    ("name", "number", "shapes", "row"),
    [
        ("hard/agstat", 1, [(33, 11)], "1|Balasore|23.65|20.81|3.04|3.47|2.78|0.86|3.64|0.17|0.25"),
        ("hard/background_lines_1", 1, [(8, 8)], "Delhi|1.12.2009|8|17|1.29|3,665|2,409|1,000"),
        ("hard/clockwise_table_1", 1, [(13, 10)], "Kerala|5738|6633|8864|8297|245|2161|3195|1645|2391"),
        ("hard/column_span_2", 1, [(11, 7)], "Diet survey|1200|All the individuals partaking meals in the HH"),
        ("hard/health_protected", 1, [(25, 8)], "Punjab|19,775,485|2,208,343|2,470,882|0|24,454,710"),
        ("hard/row_span_1", 1, [(39, 4)], "GMC|Sacramento|Health Net|126,547"),
        ("hard/superscript", 1, [(32, 11)], "Assam|12.69|10.02|-|2.41|0.26|0.08|-|-0.06|0.01|0.24"),
        ("hard/table-curves-example", 1, [(33, 4)], "Thrombocytopenia|Uncommon|Uncommon|Common"),
        ("pdf/boneng-c", 9, [(14, 4), (6, 4)], "|≤2|2~10|10~24"),
        ("pdf/boneng-c", 13, [(58, 13)], "1450|363|B40|4|35|3.93|1.35|50|3.87|1.96|130|4.04|4.88"),
        ("pdf/boneng-c", 14, [(58, 12)], "180|4.16|6.6|||||||700|3.89|27.3"),
        ("pdf/boneng-c", 19, [(55, 13)], "n1N\n(r/min)|n2N\n(r/min)|Code|iN"),
        ("pdf/boneng-c", 34, [(13, 29), (13, 29)], "L1|L2|L3|L4|L5|L6|L7"),
        ("pdf/boneng-c", 60, [(17, 29), (17, 29)], "|886|916|1026|1066|1066|1106|547"),
        ("pdf/boneng-c", 75, [(8, 7), (14, 7)], "C103F|0.52|0.36|0.45|0.6|0.36|0.36"),
        ("pdf/auma-gs50", 1, [(31, 11), (18, 11)], "14 000|F25\nF30\nF35|100|GS 160.3|218:1|76,0|54,5"),
        ("pdf/auma-gk10-dimensions", 1, [(25, 9), (8, 7)], "B|130|180|180|230|340|370|450|500"),
        ("pdf/globalprom-2018-07", 2, [(29, 7)], "3МП-31,5|4,4|210|АИР63А6|0,18|9200,00|8300,00"),
        ("pdf/meccfor-wbs", 4, [(26, 6), (26, 7)], "WBS20|520|37|47|11.10|F07/F10"),
        ("pdf/meccfor-wbs", 10, [(49, 10), (54, 10)], "C|WQG-5SD|F30[F25]|115|302:1|180|15000|83|Z20|F14"),
        ("pdf/skf-bearings", 1, [(39, 11)], "3|10|4|0,54|0,18|0,007|130 000|80 000|0,0015"),
        ("pdf/weg-cestari-guide", 74, [(18, 4)], "Overheating|Overload|Load exceeds the gear unit capacity."),
    ],
)
def test_tables(name: str, number: int, shapes: list[tuple[int, int]], row: str) -> None:
    found = grids(name, number)
    assert [(grid.n_rows, grid.n_cols) for grid in found] == shapes
    assert any(row in "|".join(line) for grid in found for line in texts(grid))


@pytest.mark.parametrize("number", [25, 41, 43, 47, 57, 59])
def test_pages_of_drawings_have_no_tables(number: int) -> None:
    assert grids("pdf/boneng-c", number) == []


def test_facing_pages_pair_row_by_row_and_hold_the_key() -> None:
    left, right = (texts(grids("pdf/boneng-c", number)[0]) for number in (11, 12))
    rows = [first + second for first, second in zip(left, right, strict=True)]
    points = {
        (rows[3][col], float(row[col + 1]), float(row[0]), float(row[col + 2]), float(row[col]))
        for row in rows[4:]
        for col in range(4, len(row), 3)
        if row[col]
    }
    with (CORPUS / "keys" / "boneng-c-pages-11-12.csv").open() as key:
        expected = {(model, *map(float, figures)) for model, *figures in list(csv.reader(key))[1:]}
    assert expected <= points
    assert len(points - expected) == 7  # the misprints, which the key leaves out


def test_the_red_line_steps_from_model_to_model() -> None:
    (grid,) = grids("pdf/boneng-c", 14)
    assert [cell.text for cell in grid.cells if cell.accent and cell.col % 3 == 1] == ["12.6", "19.3", "22.4", "24.3"]


def test_footnote_marks() -> None:
    marked = {(cell.text, cell.marks) for cell in grids("pdf/auma-gs50", 1)[0].cells}
    assert {("126:1", ("7)",)), ("750", ("5)",))} <= marked
    assert [cell.text for cell in grids("hard/superscript", 1)[0].cells if cell.marks] == ["24.91"]


def test_only_the_broken_font_map_is_distrusted() -> None:
    assert [text_is_trustworthy(page_of("pdf/weg-cestari-guide", number)) for number in (17, 18, 74)] == [
        False,
        False,
        True,
    ]
    assert all(map(text_is_trustworthy, pdfium.PdfDocument(CORPUS / "pdf" / "boneng-c.pdf")))


def test_icdar() -> None:
    assert icdar.score("gearhouse").f1 >= 0.97


def test_memory_is_flat_and_no_heavy_library_is_imported() -> None:
    script = """
import gc, sys, pypdfium2
from gearhouse.extract.layout import build_page
from gearhouse.extract.pdf.page import page_content
document, blocks = pypdfium2.PdfDocument(sys.argv[1]), []
for _ in range(12):
    page = document[0]
    build_page(page_content(page, 1))
    page.close()
    gc.collect()
    blocks.append(sys.getallocatedblocks())
assert blocks[-1] - blocks[3] < 1000, blocks
assert not {"pandas", "camelot", "cv2", "pdfplumber"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script, CORPUS / "pdf" / "auma-gs50.pdf"], check=True)

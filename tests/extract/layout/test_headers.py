"""Every column must come back under its own headings, and every table under its own caption."""

import pytest

from tests.extract.layout.headed_tables import LOOKS, Page, as_read
from tests.extract.typeset import Paper, Style, texts


@pytest.mark.slow
@pytest.mark.parametrize("look", LOOKS)
def test_deep_headers_and_captions(look: str) -> None:
    for seed in range(20):
        page = Page(look, seed)
        assert [as_read(grid, page.n_body) for grid in page.paper.reading().grids] == page.tables, seed


@pytest.mark.parametrize("ruling", ["stripes", "none", "rows"])
@pytest.mark.parametrize("size", [9, 14])
def test_a_caption_parts_tables_whose_headers_are_figures(ruling: str, size: int) -> None:
    ratios = ["i", "5,17", "8,26", "12,41", "19,86"]
    first = [ratios, ["n2", "280", "176", "117", "73"], ["M2", "320", "309", "285", "285"], ["P1", "9", "6", "3", "2"]]
    second = [*first[:2], ["M2", "760", "728", "695", "784"], ["P1", "23", "14", "9", "6"]]
    paper = Paper()
    for caption, rows, top in (("R40, n1 = 1450", first, 150), ("R63, n1 = 1450", second, 245)):
        paper.text(60, top - 8, caption, size)
        paper.table(rows, Style(ruling), top=top)
    found = [(grid.caption, texts(grid)) for grid in paper.reading().grids]
    assert found == [("R40, n1 = 1450", first), ("R63, n1 = 1450", second)]


def test_headings_are_parted_with_the_figures_that_share_their_ruled_column() -> None:
    rows = [["Size", "G4", "G5"], *([str(size), str(30 * size), str(45 * size)] for size in range(4, 8))]
    paper = Paper()
    paper.rules([50, 100, 200], [100 + 15 * row for row in range(17)])
    for index, row in enumerate(rows + [[str(size), "100"] for size in range(11)]):
        for x, text in zip((56, 106, 160), row, strict=False):
            paper.text(x, 111 + 15 * index, text)
    assert paper.tables()[0][:5] == rows


def test_limits_beside_several_ruled_rows_stay_one_cell() -> None:
    paper = Paper()
    paper.rules([50, 100, 150], [100 + 15 * row for row in range(7)])
    paper.rules([150, 200, 250], [100, 115, 190])
    for index, row in enumerate([["d", "t", "Shaft", "Hub"], *([str(d), str(d / 4)] for d in range(6, 11))]):
        for x, text in zip((56, 106, 156, 206), row, strict=False):
            paper.text(x, 111 + 15 * index, text)
    for x, upper in ((156, "0.1"), (206, "0.2")):
        paper.text(x, 150, upper)
        paper.text(x, 161, "0")
    assert paper.tables()[0][1:] == [[str(d), str(d / 4), "0.1\n0", "0.2\n0"] for d in range(6, 11)]


@pytest.mark.parametrize("ruling", ["stripes", "none"])
@pytest.mark.parametrize("block", [2, 3, 6])
def test_a_model_centred_beside_its_rows_spans_them(ruling: str, block: int) -> None:
    rows = [["Ratio", "Speed", "Torque"], *([f"{5 + row}.1", str(280 - row), str(300 + row)] for row in range(12))]
    paper = Paper()
    xs, ys = paper.table([["          ", *row] for row in rows], Style(ruling))
    paper.text(xs[0] + 6, ys[0] + 10.8, "Size")
    for first in range(0, 12, block):
        paper.text(xs[0] + 6, (ys[first + 1] + ys[first + 1 + block]) / 2 + 3.15, f"KX{first}")
    models = ["Size", *(f"KX{row - row % block}" for row in range(12))]
    assert paper.tables() == [[[model, *row] for model, row in zip(models, rows, strict=True)]]


def test_a_heading_row_below_the_header_is_no_part_of_it() -> None:
    figures = [["5.1", "280", "300"], ["8.2", "176", "310"], ["12.4", "117", "290"]]
    rows = [["Ratio", "Speed", "Torque"], ["", "KX40", ""], *figures, ["", "KX63", ""], *figures]
    paper = Paper()
    paper.table(rows, Style("none"))
    assert paper.tables() == [rows]

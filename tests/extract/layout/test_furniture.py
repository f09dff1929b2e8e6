"""Icons, drawings, stripes and labels of blocks must leave every figure in its table, row and column."""

from itertools import pairwise

import pytest
from reportlab.pdfbase.pdfmetrics import stringWidth

from tests.extract.typeset import RATINGS, Paper, Style, texts

SHAFTS = [["Shaft", "d", "Key"], *([f"K{n}7", f"{n}5 k6", f"{n + 5}"] for n in range(3, 8))]
OPEN_RULINGS = ["rows", "three rules", "stripes", "none"]


def centred(paper: Paper, x: float, level: float, text: str) -> None:
    paper.text(x - stringWidth(text, "Helvetica", 8) / 2, level + 2.8, text, 8)


def row(paper: Paper, xs: list[float], level: float, entries: list[str]) -> None:
    for (left, right), text in zip(pairwise(xs), entries, strict=False):
        centred(paper, (left + right) / 2, level, text)


def icon(paper: Paper, x: float, top: float) -> None:
    paper.rules([x, x + 12, x + 30], [top, top + 14])
    paper.rules([x - 7, x], [top + 5, top + 9])
    for y in (4, 7, 10):
        paper.line(x + 16, top + y, x + 26, top + y)


@pytest.mark.parametrize("ruling", [*OPEN_RULINGS, "grid", "header only"])
@pytest.mark.parametrize("shaded", [False, True])
def test_an_icon_in_the_header_parts_nothing(ruling: str, shaded: bool) -> None:
    rows = [[*line[1:3], f"Unit {line[0]} B5" if at else "", *line[3:]] for at, line in enumerate(RATINGS)]
    paper, style = Paper(), Style(ruling, pitch=2.3)
    if shaded:
        xs, ys = Paper().table(rows, style)
        paper.fill(xs[0], ys[0], xs[-1], ys[1], 0.7)
    xs, ys = paper.table(rows, style)
    icon(paper, xs[2] + 22, ys[0] + 3.5)
    assert paper.tables() == [rows]


@pytest.mark.parametrize("ruling", [*OPEN_RULINGS, "grid"])
def test_the_labels_of_a_drawing_stay_out_of_the_table_below(ruling: str) -> None:
    paper = Paper()
    for x0, x1, y, label in ((70, 170, 125, "B"), (200, 290, 125, "A"), (190, 300, 142, "E")):
        paper.rules([x0, x1], [60, 105])
        paper.line(x0, y, x1, y)
        paper.line(x0, y - 3, x0, y + 3)
        paper.line(x1, y - 3, x1, y + 3)
        centred(paper, (x0 + x1) / 2, y - 6, label)
    paper.table(RATINGS, Style(ruling))
    assert paper.tables() == [RATINGS]


@pytest.mark.parametrize("ruling", ["rows", "three rules"])
@pytest.mark.parametrize("gap", [0, 6])
def test_stacked_tables_with_other_columns_are_two(ruling: str, gap: float) -> None:
    paper = Paper()
    _, ys = paper.table(RATINGS, Style(ruling))
    paper.table(SHAFTS, Style(ruling, padding=3.6), top=ys[-1] + gap)
    assert paper.tables() == [RATINGS, SHAFTS]


def test_a_title_between_tables_is_the_caption_of_the_lower() -> None:
    paper = Paper()
    for top, size in ((150, "46"), (264, "66")):
        paper.text(60, top - 6, f"VS {size}", 12)
        paper.text(230, top - 6, "62 Nm", 12)
        paper.table(RATINGS, Style("rows"), top=top)
    grids = paper.reading().grids
    assert [(grid.caption, texts(grid)) for grid in grids] == [("VS 46 62 Nm", RATINGS), ("VS 66 62 Nm", RATINGS)]


def test_headings_in_a_band_below_the_others_span_their_columns() -> None:
    paper, xs = Paper(), [60.0 + 50 * at for at in range(8)]
    paper.fill(xs[0], 100, xs[-1], 132, 0.9)
    paper.fill(xs[1], 116, xs[-1], 132, 0.7)
    row(paper, xs, 108, ["i", *["n2", "M2", "P1"] * 2])
    row(paper, xs[1::3], 124, ["n1 = 2800 rpm", "n1 = 1400 rpm"])
    body = [[str(10 * at + column) for column in range(7)] for at in range(1, 6)]
    for at, entries in enumerate(body):
        row(paper, xs, 140 + 16 * at, entries)
        paper.line(xs[0], 148 + 16 * at, xs[-1], 148 + 16 * at)
    (table,) = paper.tables()
    assert table[1][1:] == ["n1 = 2800 rpm"] * 3 + ["n1 = 1400 rpm"] * 3
    assert table[2:] == body


@pytest.mark.parametrize("count", [7, 8])
@pytest.mark.parametrize("white_rules", [False, True])
def test_stripes_that_touch_shaded_headers_make_one_table(count: int, white_rules: bool) -> None:
    paper, xs = Paper(), [60.0, 200.0, 260.0, 320.0, 380.0, 440.0]
    labels = [
        "Part numbers",
        "Reduction",
        "Stages",
        "Torque",
        "Part numbers",
        "Reduction",
        "Stages",
        "Backlash at no load",
    ]
    rows = [
        [label, *(str(417 + 31 * at + 7 * column) for column in range(4))] for at, label in enumerate(labels[:count])
    ]
    for at in range(count):
        if at % 2 or not at % 4:
            paper.fill(xs[0 if at % 2 else 1], 100 + 14 * at, xs[-1], 114 + 14 * at, 0.9 if at % 2 else 0.6)
    paper.canvas.setStrokeGray(1)
    for x in xs[1:-1] if white_rules else ():
        paper.line(x, 100, x, 114)
    for at, entries in enumerate(rows):
        row(paper, xs, 107 + 14 * at, entries)
    assert paper.tables() == [rows]


@pytest.mark.parametrize("upright", [False, True])
@pytest.mark.parametrize("counts", [(5, 6, 3), (4, 4, 4), (7, 7, 7)])
def test_labels_beside_a_block_span_its_rows(counts: tuple[int, ...], upright: bool) -> None:
    paper, xs, ys = Paper(), [60.0 + 60 * at for at in range(6)], [100.0, 116.0]
    expected = [["n2", "M2", "i", "Type", "kg"]]
    row(paper, xs, 108, expected[0])
    for block, count in enumerate(counts):
        names, masses = [f"G {block}8", f"GF {block}8"], [f"4{block}", f"5{block}"]
        for at in range(count):
            figures = [f"{11 + at}", f"{700 - 31 * at}", f"{90 - 7 * at}.{block}"]
            row(paper, xs, ys[-1] + 6 + 12 * at, figures)
            expected.append([*figures, "\n".join(names), "\n".join(masses)])
        for shift, name, mass in zip((-5, 5), names, masses, strict=True):
            row(paper, xs[3:], ys[-1] + 6 * count + shift, [name, mass])
        ys.append(ys[-1] + 12 * count)
    for y in ys:
        paper.line(xs[0], y, xs[-1], y)
    for x in xs if upright else ():
        paper.line(x, ys[0], x, ys[-1])
    assert paper.tables() == [expected]


@pytest.mark.parametrize("filled", [(1,), (0, 3), (1, 3)])
def test_sparse_figures_in_ruled_blocks_keep_their_rows(filled: tuple[int, ...]) -> None:
    body = [[*line, f"{at}.5" if at in filled else ""] for at, line in enumerate([*RATINGS[1:], RATINGS[1]])]
    rows, paper = [[*RATINGS[0], "Fan"], *body], Paper()
    xs, ys = paper.table(rows, Style("three rules"))
    paper.line(xs[0], ys[4], xs[-1], ys[4])
    assert paper.tables() == [rows]


@pytest.mark.parametrize("count", [5, 6])
def test_an_entry_midway_under_all_columns_spans_them(count: int) -> None:
    paper, xs = Paper(), [60.0, *(160.0 + 45 * at for at in range(count + 1))]
    full = [
        [name, *(str(start + 3 * at) for at in range(count))]
        for name, start in (("Ratio", 3), ("Torque", 95), ("Peak", 170))
    ]
    shared = [["Speed", "6000"], ["Weight", "3.6"], ["Noise", "61"]]
    for at, entries in enumerate(full + shared):
        row(paper, xs if entries in full else [*xs[:2], xs[-1]], 108 + 16 * at, entries)
        paper.line(xs[0], 116 + 16 * at, xs[-1], 116 + 16 * at)
    assert paper.tables() == [full + [[name, *[value] * count] for name, value in shared]]

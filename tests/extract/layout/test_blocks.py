"""Tables whose rows come in blocks, which rules or bands part."""

from itertools import pairwise

import pytest
from reportlab.pdfbase.pdfmetrics import stringWidth

from tests.extract.layout.test_furniture import centred, row
from tests.extract.typeset import Paper

PITCH = 15


@pytest.mark.parametrize("short_rules", [True, False])
@pytest.mark.parametrize("depths", [(3, 3, 4, 4, 4, 3), (4, 4, 4), (5, 5), (2, 2, 2, 2), (6, 3, 7)])
def test_figures_centred_in_a_block_span_its_rows(depths: tuple[int, ...], short_rules: bool) -> None:
    paper, xs, y = Paper(), [50.0 + 55 * at for at in range(10)], 200.0
    expected, stacked = [["Size", "i", "T2", "Tmax", "Tem", "n1", "nmax", "Mt", "Mass"]], (1, 6)
    paper.fill(xs[0], y - PITCH, xs[-1], y)
    row(paper, xs, y - PITCH / 2, expected[0])
    paper.line(xs[0], y, xs[-1], y)
    for block, depth in enumerate(depths, 1):
        shared = [f"DS {block}5", *("" if at in stacked else str(37 * block**2 + 11 * at) for at in range(1, 9))]
        row(paper, xs, y + depth * PITCH / 2, shared)
        for at in range(depth):
            own = {column: str(33 * column + 7 * at**2 + block) for column in stacked}
            for column, text in own.items():
                centred(paper, (xs[column] + xs[column + 1]) / 2, y + PITCH / 2, text)
                if at and short_rules:
                    paper.line(xs[column], y, xs[column + 1], y)
            expected.append([own.get(column, text) for column, text in enumerate(shared)])
            y += PITCH
        paper.line(xs[0], y, xs[-1], y)
    assert paper.tables() == [expected]


def banded_table(paper: Paper, x: float, powers: list[str], tint: str) -> list[list[str]]:
    """Gives the rows, those of the bands with their figure only."""
    xs, y = [x + offset for offset in (0, 56, 86, 114, 138, 162, 206, 244)], 150.0
    rows = [["P1", "n2", "M2", "sf", "i", "Gearbox", "IEC"]]
    paper.fill(xs[0], y - PITCH, xs[-1], y)
    paper.line(xs[0], y - PITCH, xs[-1], y - PITCH)
    paper.text(x + 2, y - 5, "P1", 8)
    row(paper, xs[1:], y - PITCH / 2, rows[0][1:])
    for block, power in enumerate(powers):
        paper.text(x + 2, y + 10, power, 8)
        rows.append([power])
        ys = [y + PITCH * at for at in range(1, 8)]
        if tint != "none":
            paper.fill(xs[5], y if tint == "unbroken" else ys[0], xs[6], ys[-1], 0.92)
        for level in (y, ys[0], ys[-1]):
            paper.line(xs[0], level, xs[-1], level)
        paper.text(x + 2, ys[0] + 10, "63A4", 8)
        paper.text(x + 2, ys[0] + 19, "(1400 rpm)", 8)
        for at, (upper, lower) in enumerate(pairwise(ys)):
            figures = [str(187 // (at + 1)), str(5 + at**2 + block), f"{3.6 / (at + 1):.1f}", str(7 + 2 * at**2)]
            entries = [*figures, "" if at % 3 else f"WG0{at}2", "B5/B14"]
            row(paper, xs[1:], (upper + lower) / 2, entries)
            rows.append(["" if at else "63A4\n(1400 rpm)", *entries])
        y = ys[-1]
    return rows


@pytest.mark.parametrize("tint", ["none", "by block", "unbroken"])
@pytest.mark.parametrize("furnished", [True, False])
@pytest.mark.parametrize("powers", [[["0.12", "0.18"], ["0.25", "0.37"]], [["0.12"], ["0.25"]], [["1.1", "1.5", "3"]]])
def test_bands_and_a_tinted_column_leave_each_table_whole(powers: list[list[str]], furnished: bool, tint: str) -> None:
    paper = Paper()
    expected = [banded_table(paper, 40 + 254 * at, own, tint) for at, own in enumerate(powers)]
    if furnished:  # with a running head, a title in two languages and a thumb index
        paper.text(40, 98, "WG", 14)
        paper.text(254 * len(powers) - 40, 98, "Gearmotors", 9)
        paper.line(40, 104, 254 * len(powers) + 30, 104)
        paper.text(40, 128, "Dati tecnici", 11)
        paper.text(254 * len(powers) - 42, 128, "Technical data", 11)
        paper.fill(555, 200, 590, 240, 0.5)
        paper.text(565, 224, "D", 11)
    tables = [[line[:1] if set(line[1:]) <= {"", line[0]} else line for line in table] for table in paper.tables()]
    assert tables == expected


def test_captions_part_at_a_narrow_gutter() -> None:
    paper = Paper()
    for x, name in ((40, "SP 052"), (294, "SP 062")):
        banded_table(paper, x, ["0.12", "0.18"], "none")
        paper.text(x, 128, name, 10)
        paper.text(x + 244 - stringWidth("n1 = 900 rpm", "Helvetica", 8), 128, "n1 = 900 rpm", 8)
    assert [grid.caption for grid in paper.reading().grids] == ["SP 052 n1 = 900 rpm", "SP 062 n1 = 900 rpm"]

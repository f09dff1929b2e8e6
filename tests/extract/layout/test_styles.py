"""Known figures, typeset in many styles, must come back cell for cell."""

import random

import pytest

from tests.extract.typeset import HEIGHT, RULINGS, Paper, Style

pytestmark = pytest.mark.slow

HEADINGS = ["i", "n2", "Torque Nm", "P1 kW", "Fr2", "Weight", "Exact ratio", "d", "Oil", "fB"]
PROSE = [
    "The ratings below hold for a uniform load and for ten hours of running a day, and",
    "they must be reduced by the service factor wherever the driven machine gives rise",
    "to shocks or is started more often than the tables of the chapter before allow.",
]


def column_of_figures(chance: random.Random, count: int) -> list[str]:
    scale, decimals = 10 ** chance.randint(1, 5), chance.choice([0, 0, 1, 2])
    point, thousands = chance.choice([(".", ""), (",", ""), (",", " "), (".", ",")])
    missing, share = chance.choice(["", "-"]), chance.choice([0, 0, 0, 0.2, 0.6])
    marks = str.maketrans({",": thousands, ".": point})
    figures = [f"{chance.uniform(0.05, 1) * scale:,.{decimals}f}".translate(marks) for _ in range(count)]
    return [figures[0], *(missing if chance.random() < share else figure for figure in figures[1:])]


def random_page(seed: int, ruling: str) -> tuple[Paper, list[list[str]], Style]:
    chance = random.Random(f"{ruling} {seed}")
    count, width = chance.choice([3, 5, 12, 30]), chance.randint(2, 5)
    block = chance.choice([1, 1, 4])
    name = chance.choice(["RX {}", "K{}7", "Helical unit {}", "{}0"])
    models = [name.format(row + 1) if row % block == 0 else "" for row in range(count)]
    ratios = [f"{chance.uniform(3, 200):.2f}" for _ in range(count)]
    speeds = [str(chance.randint(5, 500)) for _ in range(count)]
    columns = [models, ratios, speeds, *(column_of_figures(chance, count) for _ in range(width - 1))]
    rows = [["Type", *chance.sample(HEADINGS, width + 1)], *map(list, zip(*columns, strict=True))]
    style = Style(
        ruling,
        align=chance.choice(["left", "centre", "right"]),
        font=chance.choice(["Helvetica", "Times-Roman", "Courier"]),
        size=chance.choice([6, 7, 8]),
        pitch=chance.choice([1.2, 1.5, 2.2]),
        padding=chance.choice([0.5, 0.8, 1.3]),
    )
    paper = Paper()
    if chance.random() < 0.2:
        paper.canvas.translate(595, HEIGHT)
        paper.canvas.rotate(180)
    _, ys = paper.table(rows, style, x=25)
    paper.text(25, 138, "Selection table", 10)
    for index, line in enumerate(PROSE):
        paper.text(25, 80 + 11 * index, line)
        paper.text(25, ys[-1] + 16 + 11 * index, line)
    return paper, rows, style


def filled_down(rows: list[list[str]]) -> list[list[str]]:
    """A model printed once a block may come back in its first row or spanning the block."""
    name = ""
    return [[name := row[0] or name, *row[1:]] for row in rows]


@pytest.mark.parametrize("ruling", RULINGS)
def test_figures_come_back_cell_for_cell(ruling: str) -> None:
    for seed in range(15):
        paper, rows, style = random_page(seed, ruling)
        assert [filled_down(table) for table in paper.tables()] == [filled_down(rows)], (seed, style)

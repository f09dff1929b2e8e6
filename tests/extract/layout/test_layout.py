import random
from dataclasses import replace

import pytest

from gearhouse.extract.layout import build_page
from gearhouse.extract.primitives import Fill, PageContent, Rule, Word
from tests.extract.typeset import HEIGHT, RATINGS, Paper, Style, texts

SIZES = [["Size", "a", "b"], ["37", "110", "42"], ["47", "135", "55"], ["57", "160", "61"], ["67", "195", "74"]]


def write(paper: Paper, xs: list[float], baseline: float, row: list[str]) -> None:
    for x, text in zip(xs, row, strict=False):
        paper.text(x + 6, baseline, text)


def test_merged_cells_have_spans_and_boxes() -> None:
    paper = Paper()
    paper.rules([50, 110, 230], [100, 140, 180])
    paper.rules([110, 170, 230], [120, 140, 160, 180])
    write(paper, [50, 140], 114, ["Size", "Output"])
    write(paper, [110, 170], 134, ["rpm", "Nm"])
    paper.text(56, 164, "K37")
    write(paper, [110, 170], 154, ["261", "140"])
    write(paper, [110, 170], 174, ["115", "165"])
    (grid,) = paper.reading().grids
    assert [(c.text, c.rowspan, c.colspan) for c in grid.cells if c.rowspan * c.colspan > 1] == [
        ("Size", 2, 1),
        ("Output", 1, 2),
        ("K37", 2, 1),
    ]
    assert grid.cells[-1].text == "165"
    assert grid.cells[-1].bbox == pytest.approx((170, 160, 230, 180), abs=1)


def test_caption_and_other_lines() -> None:
    paper = Paper()
    paper.text(60, 40, "Running head")
    paper.text(60, 130, "Series K")
    paper.text(60, 143, "n1 = 1400 rpm")
    paper.table(RATINGS)
    paper.text(60, 260, "1) On request")
    reading = paper.reading()
    assert reading.grids[0].caption == "Series K\nn1 = 1400 rpm"
    assert [line.text for line in reading.lines] == ["Running head", "Series K", "n1 = 1400 rpm", "1) On request"]


def test_empty_ruled_rows_are_kept() -> None:
    rows = [RATINGS[0], [""] * 5, RATINGS[1], *[[""] * 5] * 9]
    paper = Paper()
    paper.table(rows)
    assert paper.tables() == [rows]


@pytest.mark.parametrize("ruling", ["grid", "rows", "none", "stripes"])
@pytest.mark.parametrize("count", [1, 2])
def test_last_rows_alone_on_a_page(ruling: str, count: int) -> None:
    paper = Paper()
    paper.table(RATINGS[-count:], Style(ruling), top=60)
    assert paper.tables() == [RATINGS[-count:]]


@pytest.mark.parametrize("ruling", ["grid", "three rules", "none", "stripes"])
def test_tables_one_below_the_other(ruling: str) -> None:
    paper = Paper()
    paper.table(RATINGS, Style(ruling))
    paper.text(60, 268, "Dimensions")
    paper.table(SIZES, Style(ruling), top=275)
    assert paper.tables() == [RATINGS, SIZES]


@pytest.mark.parametrize("ruling", ["grid", "three rules", "none", "stripes", "header only"])
def test_tables_side_by_side(ruling: str) -> None:
    other = [SIZES[0], *([size + "0", b, a] for size, a, b in SIZES[1:])]
    paper = Paper()
    paper.table(SIZES, Style(ruling))
    paper.table(other, Style(ruling), x=210)
    assert paper.tables() == [SIZES, other]


def test_an_unruled_table_beside_prose() -> None:
    paper = Paper()
    paper.table(RATINGS, Style("none"), x=300)
    for row in range(14):
        paper.text(40, 120 + 11 * row, "and the oil must be changed after 10 000 hours of running")
    assert paper.tables() == [RATINGS]


def draw_machine(paper: Paper, x: float, top: float) -> None:
    chance = random.Random(4)
    for _ in range(14):
        left, upper = x + chance.uniform(0, 120), top + chance.uniform(0, 70)
        paper.rules([left, left + chance.uniform(15, 70)], [upper, upper + chance.uniform(10, 50)])
    for label in range(12):
        paper.text(x + chance.uniform(0, 170), top + 10 * label, str(chance.randint(10, 400)), 7)


@pytest.mark.parametrize("ruling", ["grid", "three rules", "none"])
def test_a_drawing_beside_a_table_is_no_table(ruling: str) -> None:
    paper = Paper()
    paper.table(RATINGS, Style(ruling))
    draw_machine(paper, 330, 140)
    assert paper.tables() == [RATINGS]


def test_a_page_frame_with_title_and_drawing_is_not_part_of_the_table() -> None:
    paper = Paper()
    xs, ys = paper.table(RATINGS, Style(padding=3), top=300)
    paper.rules([xs[0], xs[-1]], [80, 110, 280, ys[0]])
    paper.text(80, 100, "Dimension paper", 14)
    draw_machine(paper, 100, 125)
    paper.text(80, 294, "Ratings")
    (grid,) = paper.reading().grids
    assert texts(grid) == RATINGS
    assert grid.caption.endswith("Ratings")


def test_a_chart_is_no_table() -> None:
    paper = Paper()
    paper.rules([100 + 40 * step for step in range(6)], [100 + 20 * step for step in range(6)])
    for step in range(6):
        paper.text(80, 203 - 20 * step, str(20 * step))
        paper.text(305, 203 - 20 * step, str(5 * step))
        paper.text(96 + 40 * step, 214, str(500 * step))
    assert paper.tables() == []


@pytest.mark.parametrize("inset", [0, 10])
def test_a_table_inside_a_table(inset: int) -> None:
    paper = Paper()
    xs, ys = paper.table(SIZES, x=150 + inset, top=150 + inset)
    paper.rules([50, 150, xs[-1] + inset], [100, 125, 150, ys[-1] + inset, 290, 340])
    for baseline, row in ((116, ["Step", "Method"]), (141, ["Speed", "Ask us"]), (190, ["Factor"])):
        write(paper, [50, 150], baseline, row)
    write(paper, [50, 150], 270, ["Power", "By formula"])
    write(paper, [50, 150], 320, ["Oil", "Splash"])
    outer, inner = paper.tables()
    assert inner == SIZES
    assert outer == [
        ["Step", "Method"],
        ["Speed", "Ask us"],
        ["Factor", ""],
        ["Power", "By formula"],
        ["Oil", "Splash"],
    ]


@pytest.mark.parametrize("ruling", ["grid", "three rules"])
@pytest.mark.parametrize("angle", [90, -90])
def test_a_sideways_table(ruling: str, angle: int) -> None:
    paper = Paper()
    paper.text(60, 30, "An upright running head")
    paper.canvas.translate(300, 420)
    paper.canvas.rotate(angle)
    paper.canvas.translate(-150, 200 - HEIGHT)
    paper.text(60, 143, "Series K")
    paper.table(RATINGS, Style(ruling))
    (grid,) = paper.reading().grids
    assert (texts(grid), grid.caption) == (RATINGS, "Series K")
    assert grid.bbox[3] - grid.bbox[1] > 2 * (grid.bbox[2] - grid.bbox[0]) > 0


def test_vertical_headings() -> None:
    paper = Paper()
    xs, ys = paper.table(SIZES[1:])
    paper.rules(xs, [80, ys[0]])
    paper.canvas.rotate(90)
    for x, lines in zip(xs, (["Frame size"], ["Shaft height", "in mm"], ["Net mass"]), strict=False):
        for index, line in enumerate(lines):
            paper.canvas.drawString(HEIGHT - 145, -(x + 14 + 10 * index), line)
    assert paper.tables() == [[["Frame size", "Shaft height\nin mm", "Net mass"], *SIZES[1:]]]


def test_a_ruled_cell_with_rows_of_figures_is_split_and_its_label_spans_them() -> None:
    paper = Paper()
    xs = [50.0, 110, 170, 230]
    paper.rules(xs, [100, 120, 160, 200])
    write(paper, xs, 114, ["Model", "Ratio", "Torque"])
    expected = [["Model", "Ratio", "Torque"]]
    for top, model in ((120, "K37"), (160, "K47")):
        paper.text(56, top + 23, model)
        for step in range(3):
            expected.append([model, f"{top + step}.5", str(3 * top + step)])
            write(paper, xs[1:], top + 12 + 11 * step, expected[-1][1:])
    assert paper.tables() == [expected]


def test_upper_and_lower_limits_stay_in_one_cell() -> None:
    paper = Paper()
    xs = [50.0, 110, 170, 230]
    paper.rules(xs, [100, 120, 150])
    write(paper, xs, 114, ["Bore", "H7", "k6"])
    write(paper, xs, 132, ["", "+0.025", "+0.018"])
    write(paper, xs, 138, ["40"])
    write(paper, xs, 144, ["", "0", "+0.002"])
    assert paper.tables() == [[["Bore", "H7", "k6"], ["40", "+0.025\n0", "+0.018\n+0.002"]]]


@pytest.mark.parametrize("underlined", [True, False])
def test_headings_over_groups_of_unruled_columns(underlined: bool) -> None:
    rows = [["i", "n2", "M2", "P1", "n2", "M2", "P1"]]
    rows += [[str(ratio), *(str(ratio * k + 7) for k in (9, 31, 2, 6, 33, 1))] for ratio in (10, 16, 25, 40)]
    paper = Paper()
    xs, ys = paper.table(rows, Style("none"))
    for first, heading in ((1, "1400 rpm"), (4, "900 rpm")):
        paper.text((xs[first] + xs[first + 3]) / 2 - 18, ys[0] - 4, heading)
        if underlined:
            paper.line(xs[first] + 4, ys[0], xs[first + 3] - 4, ys[0])
    assert paper.tables() == [[["i", *["1400 rpm"] * 3, *["900 rpm"] * 3], *rows]]


def test_header_rules_that_miss_those_of_the_body_make_no_extra_columns() -> None:
    paper = Paper()
    paper.rules([50, 110, 170, 230], [100, 120])
    write(paper, [50, 110, 170], 114, SIZES[0])
    paper.rules([50, 96, 160, 230], [120, 140, 160, 180, 200])
    for index, row in enumerate(SIZES[1:]):
        write(paper, [50, 96, 160], 134 + 20 * index, row)
    assert paper.tables() == [SIZES]


def test_wrapped_labels_and_heading_rows_without_rules() -> None:
    rows = [
        ["Machine", "8 h", "24 h"],
        ["Conveyors", "", ""],
        ["Belt conveyors with", "1.2", "1.4"],
        ["uneven loading", "", ""],
        ["Bucket elevators", "1.4", "1.6"],
        ["Mixers", "1.5", "1.75"],
    ]
    paper = Paper()
    paper.table(rows, Style("three rules", "left", pitch=1.3))
    assert paper.tables() == [[*rows[:2], ["Belt conveyors with\nuneven loading", "1.2", "1.4"], *rows[4:]]]


def test_a_stepped_coloured_rule_is_the_accent_of_the_cells_below_it() -> None:
    paper = Paper()
    xs, ys = paper.table(SIZES)
    paper.canvas.setStrokeColorRGB(1, 0, 0)
    paper.line(xs[1], ys[2], xs[2], ys[2])
    paper.line(xs[2], ys[2], xs[2], ys[3])
    paper.line(xs[2], ys[3], xs[3], ys[3])
    (grid,) = paper.reading().grids
    assert {cell.text: cell.accent for cell in grid.cells if cell.accent} == {"135": "#ff0000", "61": "#ff0000"}


@pytest.mark.parametrize("ruling", ["grid", "header only", "none"])
def test_loose_boxes_from_ocr_and_the_least_confidence_of_a_cell(ruling: str) -> None:
    rows = [*RATINGS, ["K87", "120.5", "12", "14 000", "3.1"]]
    paper = Paper()
    paper.table(rows, Style(ruling))
    content, chance = paper.content(), random.Random(1)
    for word in content.words:
        shift = chance.uniform(-1, 1)
        word.top, word.bottom, word.x0 = word.top + shift, word.bottom + shift, word.x0 - chance.random()
        word.confidence = 0.6 if word.text == "000" else 0.99
    (grid,) = build_page(replace(content, reader="ocr")).grids
    assert (texts(grid), grid.reader) == (rows, "ocr")
    assert [cell.text for cell in grid.cells if cell.confidence == 0.6] == ["14 000"]


@pytest.mark.parametrize("ruling", ["none", "three rules", "columns", "header only"])
@pytest.mark.parametrize("sizes", [(3, 5), (2, 4, 3)])
def test_a_model_set_midway_beside_its_unruled_block_spans_it(ruling: str, sizes: tuple[int, ...]) -> None:
    models = [f"RX {80 + block}" for block, size in enumerate(sizes) for _ in range(size)]
    figures = [[f"{3.15 * 1.25**row:.2f}", str(400 + row * row)] for row in range(len(models))]
    header = ["Gear unit", "Ratio", "Torque"]
    paper = Paper()
    xs, ys = paper.table([header, *(["", *row] for row in figures)], Style(ruling))
    for model in dict.fromkeys(models):
        first = 1 + models.index(model)
        paper.text(xs[0] + 14, (ys[first] + ys[first + models.count(model)]) / 2 + 3, model)
    assert paper.tables() == [[header, *([model, *row] for model, row in zip(models, figures, strict=True))]]


def test_a_lone_figure_in_a_sparse_column_is_for_its_own_row() -> None:
    rows = [[*row, fan] for row, fan in zip(RATINGS, ["Fan", "", "", "7.5", "", ""], strict=True)]
    for ruling in ("none", "header in a frame", "columns"):
        paper = Paper()
        paper.table(rows, Style(ruling))
        assert paper.tables() == [rows], ruling


def test_on_any_page_each_word_is_read_once_and_no_cells_overlap() -> None:
    for seed in range(80):
        content = jumble(random.Random(seed))
        reading = build_page(content)
        read = [each.text for grid in reading.grids for each in grid.cells] + [line.text for line in reading.lines]
        assert sorted(" ".join(read).split()) == sorted(word.text for word in content.words), seed
        for grid in reading.grids:
            slots = [(c.row + i, c.col + j) for c in grid.cells for i in range(c.rowspan) for j in range(c.colspan)]
            assert len(slots) == len(set(slots)), seed


def jumble(chance: random.Random) -> PageContent:
    """Words, rules and fills that half keep to a grid."""
    xs, ys = range(40, 400, chance.choice([25, 45])), range(40, 260, chance.choice([9, 14]))
    words, noise, density = [], chance.choice([0, 2, 8]), chance.random()
    for x, y in ((x, y) for x in xs for y in ys if chance.random() < density):
        text = chance.choice(["12", "3.5", "450", "-", "Ratio", "of", "(kW)", "K37", "1)", "considerable", "0"])
        x0, top, turn = x + 3 + chance.uniform(0, noise), y + chance.uniform(0, noise), chance.choice([0] * 30 + [90])
        words.append(Word(text, x0, top, x0 + 4 * len(text), top + 8, 8, turn))
    rules = []
    for _ in range(chance.choice([0, 4, 15, 60])):
        level = chance.random() < 0.5
        along, across = (xs, ys) if level else (ys, xs)
        ends = sorted(chance.sample(along, 2)) if chance.random() < 0.6 else (along[0], along[-1])
        rules.append(Rule(level, chance.choice(across), *ends))
    corners = [(chance.choice(xs), chance.choice(ys)) for _ in range(chance.choice([0, 5]))]
    return PageContent(1, 595, 842, words, rules, [Fill((x, y, x + 90, y + 28), "#dddddd") for x, y in corners], "ocr")


@pytest.mark.parametrize("ruling", ["rows", "three rules"])
def test_a_table_of_paragraphs_with_no_column_rules(ruling: str) -> None:
    lines = [
        "Drives that are started often and that meet with",
        "heavy shocks in the course of an ordinary day,",
        "such as mills",
    ]
    paper = Paper()
    write(paper, [50, 130], 114, ["Class", "Description"])
    for row, name in enumerate(["Light", "Medium", "Heavy"]):
        paper.text(56, 134 + 44 * row, name)
        for index, line in enumerate(lines):
            paper.text(136, 134 + 44 * row + 11 * index, line)
    for y in (100, 122, 254, *((166, 210) if ruling == "rows" else ())):
        paper.line(50, y, 350, y)
    rows = [[name, "\n".join(lines)] for name in ("Light", "Medium", "Heavy")]
    assert paper.tables() == [[["Class", "Description"], *rows]]

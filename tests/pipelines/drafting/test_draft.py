"""The draft as a user meets it: a recipe to edit, notes on what was left out, a gate, and selection."""

import json
import random
import shutil
from dataclasses import replace

import pytest
import yaml

import gearhouse
from gearhouse.extract.model import Cell, Grid, PageReading, TextLine
from gearhouse.pipelines.drafting import draft_recipe
from gearhouse.pipelines.recipes.recipe import load_recipe
from gearhouse.pipelines.sync import stage
from tests.helpers import markdown, query, run, start_from
from tests.pipelines.drafting.house_styles import cases

pytestmark = pytest.mark.usefixtures("prebuilt")

_HEADER = ["Type", "Ratio", "Output speed [rpm]", "Output torque [Nm]", "Input power [kW]", "Price"]
_FACTORS = "Service factor\n\n" + markdown([["Load", "8 h", "24 h"], ["Uniform", 1.0, 1.25], ["Heavy", 1.5, 1.75]])
LOW, HIGH = [105, 110, 120, 140], [205, 210, 220, 240]


def ratings(order=range(6), models=("AB 10", "AB 20", "AB 30")):
    rows = [_HEADER]
    for size, model in enumerate(models):
        for ratio in (5.1, 10.2, 19.8, 40.3):
            torque, n2 = 200 * 2**size, 1400 / ratio
            power = round(torque * n2 / 9550 / 0.95, 2)
            rows.append([model if ratio == 5.1 else "", ratio, round(n2, 1), torque, power, 999])
    return "Input speed 1400 rpm\n\n" + markdown([[row[col] for col in order] for row in rows])


def by_ratio(columns, caption="Size AB 10, n1 = 1400 rpm"):
    """A table of one model. `columns` has each header's figures, for the ratios 5, 10, 20 and 40."""
    return f"{caption}\n\n" + markdown([["Ratio", *columns], *zip((5, 10, 20, 40), *columns.values(), strict=True)])


def torques(workspace):
    return [torque for (torque,) in query(workspace, "select torque_nm from ratings order by ratio")]


def add(workspace, name, text):
    (workspace / f"{name}.md").write_text(text, encoding="utf-8")
    return run("add", workspace / f"{name}.md", "--catalog", "acme", "--workspace", workspace, "--workers", 1)


@pytest.fixture(scope="module")
def first(tmp_path_factory, empty):
    folder = start_from(empty, tmp_path_factory.mktemp("draft"))
    return folder, add(folder, "r1", ratings() + _FACTORS)


@pytest.fixture
def workspace(first, tmp_path):
    return shutil.copytree(first[0], tmp_path / "workspace")


def test_the_draft_is_a_short_recipe_in_the_makers_own_words(first):
    text = (first[0] / "catalogs_raw" / "acme" / "recipe.yaml").read_text(encoding="utf-8")
    recipe = yaml.safe_load(text)
    assert recipe["draft"] is True
    assert recipe["tables"]["ratings"]["fields"]["torque_nm"] == {"label": "Output torque [Nm]"}
    assert "ignore" not in recipe["tables"]["ratings"]
    assert text.startswith("# Drafted") and len(text.splitlines()) < 40


def test_a_first_add_judges_its_rows_once_and_leaves_no_verdicts_for_the_next(tmp_path, monkeypatch):
    judged, judge = [], stage.judge
    monkeypatch.setattr(stage, "judge", lambda *arguments: judged.append(1) or judge(*arguments))
    assert add(tmp_path, "r1", ratings()).exit_code == 0
    assert len(judged) == 1
    assert add(tmp_path, "r2", ratings() + "Second edition").exit_code == 0
    assert len(judged) == 2


def test_a_price_is_kept_as_a_specification(first):
    kept = "select name, label, value, text, count(distinct (model, ratio)) from specifications group by all"
    assert query(first[0], kept) == [(None, "Price", 999, "999", 12)]


def test_service_factors_are_drafted(first):
    asked = "select factor from service_factor('acme', load_class := ?, hours_per_day := ?)"
    assert query(first[0], asked, "heavy", 24) == [(1.75,)]
    assert query(first[0], asked, "uniform", 8) == [(1.0,)]


@pytest.mark.slow
def test_the_user_is_told_what_was_left_out(tmp_path):
    offices = "\fSales offices\n\n" + markdown([["Town", "Staff", "Founded"], ["Leeds", 12, 1974], ["Graz", 7, 1988]])
    result = add(tmp_path, "r1", ratings() + offices)
    assert result.exit_code == 0
    assert "a table on page 2 not read: " in result.stderr


def test_selection_works_at_once(first):
    duty = "--n1-rpm", 1400, "--n2-rpm", 70, "--torque-nm", 250, "--service-factor", 1.25
    result = run("select", "--catalog", "acme", *duty, "--workspace", first[0], "--format", "json")
    best = json.loads(result.stdout)[0]
    assert (best["model"], best["ratio"]) == ("AB 20", 19.8)


@pytest.mark.slow
def test_the_next_release_may_move_columns_and_add_models(workspace):
    moved = ratings(order=(0, 4, 3, 5, 1, 2), models=("AB 10", "AB 20", "AB 30", "CD 40"))
    assert add(workspace, "r2", _FACTORS + moved).exit_code == 0
    assert query(workspace, "select torque_nm, power_kw from ratings where model = 'CD 40' and ratio = 10.2") == [
        (1600, 24.21)
    ]


@pytest.mark.slow
def test_a_release_that_loses_its_ratings_is_blocked(workspace):
    assert add(workspace, "r2", ratings(models=["AB 10"])).exit_code == 1
    assert query(workspace, "select distinct release from ratings") == [("r1",)]


@pytest.mark.slow
def test_a_block_that_lost_its_name_does_not_take_the_name_above(workspace):
    add(workspace, "r2", ratings(models=["AB 10", "AB 20", ""]).replace("|  | 5.1 | 274.5", "|  | 5.2 | 269.2"))
    assert query(workspace, "select max(torque_nm) from ratings_history where release = 'r2'") in ([(400,)], [(None,)])
    missing = "select count(*) from quarantine_history where (subject, rule, field) = ('ratings', 'missing', 'model')"
    assert query(workspace, missing) == [(4,)]


def test_one_table_that_physics_refutes_is_withheld_and_its_like_are_published(tmp_path):
    def table(model, scale):
        rows = [[ratio, 100 * scale, round(100 * 1400 / ratio / 9550 / 0.95, 2)] for ratio in (5, 10, 20)]
        return f"{model}, n1 = 1400 rpm\n\n" + markdown([["i", "M2 [Nm]", "P1 [kW]"], *rows])

    assert add(tmp_path, "r1", table("AB 10", 1) + table("AB 20", 10) + table("AB 30", 1)).exit_code == 0
    assert query(tmp_path, "select distinct model, table_name from provenance order by 1") == [
        ("AB 10", "ratings"),
        ("AB 30", "ratings"),
    ]
    assert query(tmp_path, "select count(*) from source_tables where note like '%efficiency of 9.5%'") == [(1,)]


@pytest.mark.slow
def test_an_input_speed_stated_elsewhere_counts_if_the_output_speeds_bear_it_out(tmp_path):
    prose = "All ratings in this catalogue hold for a four-pole motor and a uniform load, at n1 = 1400 rpm.\n\f"
    (tmp_path / "r1.md").write_text(prose + ratings().removeprefix("Input speed 1400 rpm"), encoding="utf-8")
    gearhouse.add(tmp_path / "r1.md", workspace=tmp_path, workers=1)
    assert query(tmp_path, "select n1_rpm, count(*) from ratings group by all") == [(1400, 12)]


def with_words(workspace, content):
    (workspace / "catalogs_raw").mkdir(exist_ok=True)
    (workspace / "catalogs_raw" / "words.yaml").write_bytes(content)
    return add(workspace, "r1", by_ratio({"Vääntö [Nm]": LOW}))


def test_a_header_that_is_not_understood_gives_no_rating(tmp_path):
    add(tmp_path, "r1", by_ratio({"Vääntö [Nm]": LOW}))
    assert torques(tmp_path) == []
    assert query(tmp_path, "select field, choices from questions") == [("torque_nm", "Vääntö [Nm]")]


@pytest.mark.slow
@pytest.mark.parametrize(
    "content",
    [
        "torque: kierto, vääntö\n".encode(),
        "torque:\r\n  - Kierto\r\n  - VÄÄNTÖ\r\n".encode("utf-16"),
    ],
    ids=["a line", "a list from Windows"],
)
def test_a_workspace_adds_its_own_words(tmp_path, content):
    assert with_words(tmp_path, content).exit_code == 0
    assert torques(tmp_path) == LOW


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"power: teho\ntorqe: kierto\n", "words.yaml, line 2: torqe: no such concept; did you mean `torque`?"),
        (b"- kierto\n", "words.yaml, line 1: expected lines such as `torque: "),
        (b"torque: {fi: kierto}\n", "words.yaml, line 1: torque: expected words, parted by commas"),
        (b"torque: a\ntorque: b\n", "words.yaml, line 2: torque: `torque` is given twice"),
        (b"power: teho\n\ttorque: kierto\n", "words.yaml, line 2: not valid YAML"),
    ],
)
def test_a_bad_file_of_words_is_refused_with_its_line(tmp_path, content, message):
    result = with_words(tmp_path, content)
    assert result.exit_code == 2
    assert message in result.stderr
    assert not (tmp_path / "catalogs_raw" / "acme").exists()


@pytest.mark.slow
@pytest.mark.parametrize("header", ["Outptu torqeu [Nm]", "Output torgue [Nm]", "Drehmomnet [Nm]"])
def test_a_misprinted_header_is_understood(tmp_path, header):
    add(tmp_path, "r1", by_ratio({header: LOW}))
    assert torques(tmp_path) == LOW


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        by_ratio({"Ultimate torque [Nm]": HIGH}),
        by_ratio({"Ultimte torque [Nm]": HIGH}),
        by_ratio({"AB 10": LOW, "AB 20": HIGH}, "Ultimate torque [Nm]"),
    ],
    ids=["header", "misprinted", "caption"],
)
def test_an_ultimate_torque_is_never_a_rating(tmp_path, text):
    add(tmp_path, "r1", text)
    assert torques(tmp_path) == []
    assert query(tmp_path, "select bool_and(claimed_by is not null or note is not null) from source_tables") == [
        (True,)
    ]


@pytest.mark.slow
@pytest.mark.parametrize("step", [1, -1])
def test_beside_an_intermittent_torque_the_plain_one_is_the_rating(tmp_path, step):
    columns = [("Intermittent output torque [Nm]", HIGH), ("Torque [Nm]", LOW)]
    add(tmp_path, "r1", by_ratio(dict(columns[::step])))
    assert torques(tmp_path) == LOW
    kept = "select name, list(value order by ratio) from specifications group by all"
    assert query(tmp_path, kept) == [("peak_torque_nm", HIGH)]


@pytest.mark.slow
def test_only_headings_and_repeats_in_other_units_are_ignored(tmp_path):
    repeats = [str(round(torque * 8.8507)) for torque in LOW]
    columns = {"Output torque T2 [Nm]": LOW, "Output torque T2 [lb-in]": repeats, "Peak torque [Nm]": HIGH}
    add(
        tmp_path,
        "r1",
        by_ratio(columns | {"Backlash [arcmin]": ["≤ 10"] * 4, "Order no.": ["7-a", "7-b", "7-c", "7-d"]}),
    )
    ignored = query(tmp_path, "select raw_text from source_cells where status <> 'published' order by row, col")
    assert [text for (text,) in ignored] == ["Output torque T2 [Nm]", "Output torque T2 [lb-in]", *repeats]
    assert query(tmp_path, "select count(*) from specifications") == [(12,)]


def test_factor_tables_that_contradict_each_other_are_withheld(tmp_path):
    one = markdown([["Ambient temperature °C", "Factor"], [20, 1.0], [30, 1.2], [40, 1.4]])
    other = markdown([["Temperature °C", "Factor f3"], [20, 1.1], [30, 1.3], [40, 1.6]])
    add(tmp_path, "r1", f"{ratings()}Temperature factor\n\n{one}Temperature factor\n\n{other}")
    assert query(tmp_path, "select count(*) from ratings") == [(12,)]
    assert query(tmp_path, "select value from factors") == []


def test_a_table_may_follow_a_copy_of_its_header_with_no_rows(tmp_path):
    caption = "Size AB 10, n1 = 1400 rpm\n\n" + markdown([["Ratio", "Rated torque [Nm]"]])
    assert add(tmp_path, "r1", by_ratio({"Rated torque [Nm]": LOW}, caption)).exit_code == 0
    assert torques(tmp_path) == LOW


def _page(lines):
    rows = [line.replace("~", "\n").split("|") for line in lines if "|" in line]
    cells = [
        Cell(row, col, "" if text in "<^" else text, (col * 40, 100 + row * 10, col * 40 + 40, 110 + row * 10))
        for row, texts in enumerate(rows)
        for col, text in enumerate(texts)
    ]
    titles = [TextLine(line[1:], (0, at * 10, 200, at * 10 + 9)) for at, line in enumerate(lines) if line[:1] == "!"]
    return PageReading(1, 600, 800, [Grid(1, (0, 100, 560, 300), cells, "text")], titles)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_damaged_tables_still_give_a_valid_recipe(tmp_path, seed):
    rng = random.Random(seed)
    pages = [_page(case.lines) for case in rng.sample(cases(), 12)]
    scraps = [cell.text for page in pages for cell in page.grids[0].cells]
    scraps += ["", "", "0", "-1", "(", "[x", "a\\", "{}", "*", "?", "1e999", "yes: no", "'", "\n", "²"] * 12
    for number, page in enumerate(pages, start=1):
        grid = page.grids[0]
        page.number = grid.page = number
        grid.cells = [replace(it, text=rng.choice(scraps)) if rng.random() < 0.08 else it for it in grid.cells]
    (tmp_path / "recipe.yaml").write_text(draft_recipe(pages), encoding="utf-8")
    assert load_recipe(tmp_path / "recipe.yaml").draft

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
from tests.helpers import markdown, query, run
from tests.pipelines.drafting.house_styles import cases

_HEADER = ["Type", "Ratio", "Output speed [rpm]", "Output torque [Nm]", "Input power [kW]", "Price"]
_FACTORS = "Service factor\n\n" + markdown([["Load", "8 h", "24 h"], ["Uniform", 1.0, 1.25], ["Heavy", 1.5, 1.75]])


def ratings(order=range(6), models=("AB 10", "AB 20", "AB 30")):
    rows = [_HEADER]
    for size, model in enumerate(models):
        for ratio in (5.1, 10.2, 19.8, 40.3):
            torque, n2 = 200 * 2**size, 1400 / ratio
            power = round(torque * n2 / 9550 / 0.95, 2)
            rows.append([model if ratio == 5.1 else "", ratio, round(n2, 1), torque, power, 999])
    return "Input speed 1400 rpm\n\n" + markdown([[row[col] for col in order] for row in rows])


def add(workspace, name, text):
    (workspace / f"{name}.md").write_text(text, encoding="utf-8")
    return run("add", workspace / f"{name}.md", "--catalog", "acme", "--workspace", workspace, "--workers", 1)


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    folder = tmp_path_factory.mktemp("draft")
    return folder, add(folder, "r1", ratings() + _FACTORS)


@pytest.fixture
def workspace(first, tmp_path):
    return shutil.copytree(first[0], tmp_path / "workspace")


def test_the_draft_is_a_short_recipe_that_names_columns_by_their_headers(first):
    text = (first[0] / "catalogs_raw" / "acme" / "recipe.yaml").read_text(encoding="utf-8")
    recipe = yaml.safe_load(text)
    assert recipe["draft"] is True
    assert recipe["tables"]["ratings"]["fields"]["torque_nm"] == {"column": "Nm"}
    assert recipe["tables"]["ratings"]["ignore"] == ["Price"]
    assert text.startswith("# Drafted") and len(text.splitlines()) < 30


def test_the_user_is_told_what_was_left_out(first):
    assert first[1].exit_code == 0
    assert "a table on page 1 not read: it looks like a factor table" in first[1].stderr


def test_selection_works_at_once(first):
    duty = "--n1-rpm", 1400, "--n2-rpm", 70, "--torque-nm", 250, "--service-factor", 1.25
    result = run("select", "--catalog", "acme", *duty, "--workspace", first[0], "--format", "json")
    best = json.loads(result.stdout)[0]
    assert (best["model"], best["ratio"]) == ("AB 20", 19.8)


def test_the_next_release_may_move_columns_and_add_models(workspace):
    moved = ratings(order=(0, 4, 3, 5, 1, 2), models=("AB 10", "AB 20", "AB 30", "CD 40"))
    assert add(workspace, "r2", _FACTORS + moved).exit_code == 0
    assert query(workspace, "select torque_nm, power_kw from ratings where model = 'CD 40' and ratio = 10.2") == [
        (1600, 24.21)
    ]


def test_a_release_that_loses_its_ratings_is_blocked(workspace):
    assert add(workspace, "r2", ratings(models=["AB 10"])).exit_code == 1
    assert query(workspace, "select distinct release from ratings") == [("r1",)]


def test_a_block_that_lost_its_name_does_not_take_the_name_above(workspace):
    add(workspace, "r2", ratings(models=["AB 10", "AB 20", ""]).replace("|  | 5.1 | 274.5", "|  | 5.2 | 269.2"))
    assert query(workspace, "select max(torque_nm) from ratings_history where release = 'r2'") in ([(400,)], [(None,)])
    missing = "select count(*) from quarantine_history where rule = 'missing' and field = 'model'"
    assert query(workspace, missing) == [(4,)]


def test_one_table_that_physics_refutes_is_kept_out_of_the_entry_for_its_like(tmp_path):
    def table(model, scale):
        rows = [[ratio, 100 * scale, round(100 * 1400 / ratio / 9550 / 0.95, 2)] for ratio in (5, 10, 20)]
        return f"{model}, n1 = 1400 rpm\n\n" + markdown([["i", "M2 [Nm]", "P1 [kW]"], *rows])

    assert add(tmp_path, "r1", table("AB 10", 1) + table("AB 20", 10) + table("AB 30", 1)).exit_code == 0
    assert query(tmp_path, "select distinct model, table_name from provenance order by 1") == [
        ("AB 10", "ratings"),
        ("AB 30", "ratings"),
    ]
    assert query(tmp_path, "select count(*) from source_tables where note like '%efficiency of 9.5%'") == [(1,)]


def test_an_input_speed_stated_elsewhere_counts_if_the_output_speeds_bear_it_out(tmp_path):
    prose = "All ratings in this catalogue hold for a four-pole motor and a uniform load, at n1 = 1400 rpm.\n\f"
    (tmp_path / "r1.md").write_text(prose + ratings().removeprefix("Input speed 1400 rpm"), encoding="utf-8")
    gearhouse.add(tmp_path / "r1.md", workspace=tmp_path, workers=1)
    assert query(tmp_path, "select n1_rpm, count(*) from ratings group by all") == [(1400, 12)]


def _page(lines):
    rows = [line.replace("~", "\n").split("|") for line in lines if "|" in line]
    cells = [
        Cell(row, col, "" if text in "<^" else text, (col * 40, 100 + row * 10, col * 40 + 40, 110 + row * 10))
        for row, texts in enumerate(rows)
        for col, text in enumerate(texts)
    ]
    titles = [TextLine(line[1:], (0, at * 10, 200, at * 10 + 9)) for at, line in enumerate(lines) if line[:1] == "!"]
    return PageReading(1, 600, 800, [Grid(1, (0, 100, 560, 300), cells, "text")], titles)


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

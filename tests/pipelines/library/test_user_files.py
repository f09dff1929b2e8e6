"""The corpus's small inputs that go wrong, with the results that its README gives."""

import json
import shutil

import pytest

from tests.corpus import CORPUS
from tests.helpers import query, run

FILES = CORPUS / "user-files"
pytestmark = [pytest.mark.slow, pytest.mark.skipif(not FILES.is_dir(), reason="the corpus is not beside the checkout")]


def select(workspace, name):
    return run(
        "select", "--catalog", "gsm-rxo-tr", "--duty", FILES / name, "--format", "json", "--workspace", workspace
    )


def add(workspace, name, recipe="acme.recipe.yaml"):
    (folder := workspace / "catalogs_raw/given").mkdir()
    shutil.copy(FILES / recipe, folder / "recipe.yaml")
    return run("add", FILES / name, "--catalog", "given", "--workspace", workspace)


@pytest.mark.parametrize(
    ("name", "model"),
    [
        ("duty-settings-above-header.csv", "RXO1 812"),
        ("duty-unit-in-format.xlsx", "RXO1 808"),
        ("duty-units-row.csv", "RXO1 808"),
        ("duty-formatted-last-row.xlsx", "RXO1 808"),
    ],
)
def test_duties(bundled, name, model):
    result = select(bundled, name)
    rows = json.loads(result.stdout)
    assert (result.exit_code, rows[0]["model"], len({row["duty"] for row in rows})) == (0, model, 1)


def test_a_second_sheet_is_named(bundled):
    result = select(bundled, "duty-second-sheet.xlsx")
    assert result.exit_code == 2 and "South" in result.stderr


@pytest.mark.parametrize("name", ["duty-anchors.yaml", "duty-deep.json"])
def test_a_bomb_is_refused(bundled, name):
    result = select(bundled, name)
    assert result.exit_code == 2 and name in result.stderr


@pytest.mark.parametrize("name", ["cat-units-row.csv", "cat-total-row.csv"])
def test_only_data_is_published(workspace, name):
    assert add(workspace, name).exit_code == 0
    models = {model for (model,) in query(workspace, "select model from ratings where catalog = 'given'")}
    assert models and not models & {"Total", "-"}


def test_an_empty_column_blocks(workspace):
    assert add(workspace, "cat-empty-column.csv").exit_code == 1
    assert query(workspace, "from ratings where catalog = 'given'") == []


def test_a_pattern_cannot_hang_a_sync(workspace):
    result = add(workspace, "regex-long.md", "recipe-regex.yaml")
    assert result.exit_code < 2 or "pattern" in result.stderr

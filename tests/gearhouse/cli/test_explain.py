"""`gearhouse explain`."""

import json

from tests.helpers import RATINGS_RECIPE, markdown, rating_rows, run, write_catalog

SHEET = "## PG 80\n\n" + markdown(
    [["Ratio", "", 3, 5, 10], ["Nominal torque", "Nm", 57, 84, 58], ["Emergency stop torque", "Nm", 170, 250, 171]]
)


def figures(*arguments):
    result = run("explain", *arguments, "--format", "json")
    assert result.exit_code == 0, result.output
    return {row["text"]: row for row in json.loads(result.stdout)}


def test_each_figure_has_its_labels_and_its_fate(workspace):
    rows = [[*row, price] for row, price in zip(rating_rows(), ["Price", *range(731, 739)], strict=True)]
    rows[2][2] = "88.80"
    text = "Size A1\n\n" + markdown(rows) + "Bolts\n\n" + markdown([["i", "n2", "Thread"], [7, 207, "M8"]])
    file = write_catalog(workspace, RATINGS_RECIPE, text, release="r2") / "r2.md"

    found = figures(file, "--page", 1, "--catalog", "acme", "-w", workspace)

    assert (found["5.1"]["labels"], found["5.1"]["fate"]) == ("i", "`ratings` reads it as ratings.ratio")
    assert "power_kw for model A1, ratio 6.3, n1_rpm 1450; withheld: 1000 Nm and 88.8" in found["88.80"]["fate"]
    assert "withheld with its row" in found["6.3"]["fate"]
    assert (found["731"]["labels"], found["731"]["fate"]) == ("Price", "withheld: no field reads it")
    assert "`ratings` does not, since it has no column for `power_kw`" in found["M8"]["entries"]


def test_a_file_of_the_workspace_is_read_by_its_own_recipe(workspace):
    result = run("explain", workspace / "catalogs_raw/acme/r1.md", "--figure", "25.2", "-w", workspace)
    assert "acme/recipe.yaml" in result.stderr and "Caption: Size A1" in result.stdout
    assert [line.split()[:2] for line in result.stdout.splitlines()[7:9]] == [["1", "header"], ["2", "body"]]
    assert result.stdout.count("reads it as") == 1


def test_an_unknown_file_is_drafted_and_nothing_is_written(tmp_path):
    (tmp_path / "sheet.md").write_text(SHEET)
    found = figures(tmp_path / "sheet.md", "-w", tmp_path)
    assert found["84"]["labels"] == "5 | Nm | Nominal torque"
    assert "ratings.torque_nm" in found["84"]["fate"] and "specifications" in found["250"]["fate"]
    assert [path.name for path in tmp_path.iterdir()] == ["sheet.md"]


def test_bad_input_is_named(workspace):
    file = workspace / "catalogs_raw/acme/r1.md"
    for arguments, words in (
        ([file, "--page", 2], "no page 2; it has 1"),
        ([file, "--catalog", "other"], "no catalogue 'other'"),
        (["nowhere.pdf"], "nowhere.pdf"),
    ):
        result = run("explain", *arguments, "-w", workspace)
        assert (result.exit_code, words in result.stderr) == (2, True), result.output

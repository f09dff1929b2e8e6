"""A draft's questions: where they show, and what an answer does."""

import csv
import io
import json
import re
import shutil

import pytest

import gearhouse
from tests.helpers import markdown, query, run, start_from
from tests.pipelines.drafting.test_draft import HIGH, LOW, add, by_ratio

_SOUND = {"Output torque [Nm]": [100] * 4, "Input power [kW]": [3.09, 1.54, 0.77, 0.39]}
_CATALOGUES = {
    "torque_nm": by_ratio({"Vääntö [Nm]": LOW, "Kierto [Nm]": HIGH}),
    "n1_rpm": by_ratio(_SOUND, "Size AB 10"),
    "model": by_ratio(_SOUND, "n1 = 1400 rpm"),
}
_RECIPE = "catalogs_raw/acme/recipe.yaml"


@pytest.fixture(scope="module")
def drafts(tmp_path_factory, empty):
    folders = {field: start_from(empty, tmp_path_factory.mktemp(field)) for field in _CATALOGUES}
    return {field: (folder, add(folder, "r1", _CATALOGUES[field])) for field, folder in folders.items()}


@pytest.fixture
def asking(drafts, tmp_path):
    return lambda field: shutil.copytree(drafts[field][0], tmp_path / "workspace")


def listed(workspace):
    return json.loads(run("status", "-w", workspace, "--format", "json").stdout)[-1]["questions"]


def answer(workspace, text):
    """Sets the line that `status` names. Returns its number, and the sync."""
    (asked,) = listed(workspace)
    path = workspace / asked["file"]
    lines = path.read_text(encoding="utf-8").splitlines()
    lines[asked["line"] - 1] = lines[asked["line"] - 1].replace("answer:", f"answer: {text}")
    path.write_text("\n".join(lines), encoding="utf-8")
    return asked["line"], run("sync", "-w", workspace, "--workers", 1)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("field", "text", "row"),
    [
        ("torque_nm", "Vääntö [Nm]", ("AB 10", 1400, 110)),
        ("torque_nm", "Kierto [Nm]", ("AB 10", 1400, 210)),
        ("n1_rpm", "1400", ("AB 10", 1400, 100)),
        ("n1_rpm", "1420 rpm", ("AB 10", 1420, 100)),
        ("model", "XY 1.10", ("XY 1.10", 1400, 100)),
    ],
)
def test_one_line_publishes_the_entry(asking, field, text, row):
    workspace = asking(field)
    assert query(workspace, "select table_name, field, pages from questions") == [("ratings", field, "page 1")]
    assert query(workspace, "from ratings") == []

    _, result = answer(workspace, text)

    assert result.exit_code == 0
    assert "published; 4 ratings" in result.stderr and "question" not in result.stderr
    assert query(workspace, "select model, n1_rpm, torque_nm from ratings where ratio = 10") == [row]
    assert query(workspace, "from questions") == listed(workspace) == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("field", "text", "message"),
    [
        ("torque_nm", "Kierto Nm", "no such choice; did you mean `Kierto [Nm]`?"),
        ("torque_nm", "110", "no such choice; expected one of: "),
        ("n1_rpm", "fast", "expected a number from 0.1 to 30000 rpm, not 'fast'"),
        ("n1_rpm", "140000", "expected a number from 0.1 to 30000 rpm, not '140000'"),
        ("n1_rpm", "1,400", "expected a number with no thousands mark, not '1,400'"),
        ("model", "'?'", "expected the model, not '?'"),
        ("model", "[AB 10, AB 20]", "expected a valid string"),
    ],
)
def test_a_wrong_answer_is_refused_with_its_file_and_line(asking, field, text, message):
    workspace = asking(field)
    line, result = answer(workspace, text)
    assert result.exit_code == 2
    assert f"recipe.yaml, line {line}: tables.ratings.question.answer: {message}" in result.stderr
    assert query(workspace, "select field from questions") == [(field,)]


def test_add_and_status_show_the_question_in_every_format(drafts):
    workspace, added = drafts["n1_rpm"]
    (asked,) = listed(workspace)
    assert asked | {"line": None} == {
        "catalog": "acme",
        "release": "r1",
        "entry": "ratings",
        "field": "n1_rpm",
        "question": "At which input speed do these ratings hold?",
        "choices": ["1400", "1450", "1500", "1750"],
        "pages": "page 1",
        "file": _RECIPE,
        "line": None,
    }
    (row,) = csv.DictReader(io.StringIO(run("status", "-w", workspace, "--format", "csv").stdout))
    assert list(row)[-4:] == ["notes", "specifications", "questions", "gone"]
    for text in (added.stderr, run("status", "-w", workspace).stdout, row["questions"]):
        assert "acme, entry `ratings`, page 1: At which input speed" in text
        assert "Choices: 1400 | 1450 | 1500 | 1750" in text
        assert f"Set `answer:` in {_RECIPE}, line {asked['line']}," in text


def test_an_idle_sync_and_the_report_still_mention_it(asking):
    workspace = asking("model")
    result = run("sync", "-w", workspace)
    assert (result.exit_code, result.stderr.splitlines()[0]) == (0, "1 question is open: see `gearhouse status`.")
    assert [asked.field for asked in gearhouse.sync(workspace).questions] == ["model"]
    page = gearhouse.report(workspace=workspace).read_text(encoding="utf-8")
    assert re.search(rf"Open questions.*Which gear unit.*{_RECIPE}, line \d+", page, re.DOTALL)


def test_the_line_is_that_of_the_file_as_it_stands(asking):
    workspace = asking("model")
    recipe, line = workspace / _RECIPE, listed(workspace)[0]["line"]
    text = recipe.read_text(encoding="utf-8")
    recipe.with_name("r1.recipe.yaml").write_text("# mine\n" + text, encoding="utf-8")
    assert [(it["file"], it["line"]) for it in listed(workspace)] == [("catalogs_raw/acme/r1.recipe.yaml", line + 1)]

    recipe.with_name("r1.recipe.yaml").unlink()
    recipe.write_text("tables: [", encoding="utf-8")
    assert f"{_RECIPE}, in the `question` of `ratings`" in run("status", "-w", workspace).stdout


def test_an_add_that_waits_for_an_answer_says_that_it_published_nothing(drafts):
    result = drafts["torque_nm"][1]
    assert result.exit_code == 0
    assert result.stderr.startswith("acme/r1: nothing published;")
    assert "Nothing was published from acme/r1:\n  - 1 entry waits for an answer\nWhat to do next:" in result.stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "reason", "step"),
    [
        ("A letter to our customers.\n", "no table with figures was found in it", "gearhouse tables"),
        (markdown([["Town", "Staff"], ["Leeds", 12], ["Graz", 7]]), "a table on page 1 not read: ", _RECIPE),
    ],
    ids=["no table", "no table that is understood"],
)
@pytest.mark.usefixtures("prebuilt")
def test_an_add_that_reads_nothing_says_why_and_what_to_do(tmp_path, text, reason, step):
    told = add(tmp_path, "r1", text).stderr
    why, what_next = told.partition("Nothing was published from acme/r1:")[2].split("What to do next:")
    assert reason in why and step in what_next
    assert told.count(reason) == 1

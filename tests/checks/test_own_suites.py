"""A catalogue's own suites of expectations, and the counts of what is withheld."""

import json
import re

import pytest

from gearhouse.pipelines.sync import stage
from tests.helpers import RATINGS_RECIPE, query, rating_text, run, write_catalog


def sync_with(workspace, action, **changes):
    expectation = {
        "type": "expect_column_values_to_be_between",
        "kwargs": {"column": "ratio", "max_value": 25},
        "meta": {"action": action, "rule": "our_ratios"},
    }
    return sync_suite(workspace, [expectation | changes])


def sync_suite(workspace, expectations):
    (folder := workspace / "catalogs_raw/acme/checks").mkdir(exist_ok=True)
    (folder / "ratings.json").write_text(json.dumps({"name": "ours", "expectations": expectations}))
    return run("sync", "--workspace", workspace)


def test_an_expectation_withholds(workspace):
    sync_with(workspace, "withhold")
    assert query(workspace, "select raw_text from quarantine_history where rule = 'our_ratios'") == [("25.2",)]
    shown = "select suite, action, success from expectation_results_history where rule = 'our_ratios'"
    assert query(workspace, shown) == [("ratings.json", "withhold", False)]


@pytest.mark.slow
def test_an_expectation_flags(workspace):
    assert sync_with(workspace, "flag").exit_code == 0
    assert query(workspace, "select ratio from ratings where flags is not null") == [(25.2,)]


def test_an_expectation_blocks(workspace):
    result = sync_with(workspace, "block")
    assert result.exit_code == 1 and "ratings.json" in result.stderr


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"type": "expect_column_values_to_be_betwen"}, "no expectation"),
        ({"kwargs": {"column": "torque", "max_value": 1}}, "no column `torque`"),
        ({"meta": {"action": "warn"}}, "no action `warn`"),
    ],
)
def test_a_bad_suite_is_named(workspace, changes, words):
    result = sync_with(workspace, "flag", **changes)
    assert result.exit_code == 2 and "ratings.json, expectation 1" in result.stderr and words in result.stderr


def passed_through(text):
    return {"type": "pass_through", "pass_through_filter": text}


def compared(column, operator, value):
    return {"type": "comparison", "column": {"name": column}, "operator": operator, "parameter": value}


def where(condition, **more):
    """Each of the eight rows that meets the condition fails."""
    arguments = {"column": "ratio", "max_value": 1, "row_condition": condition} | more
    return {"type": "expect_column_values_to_be_between", "kwargs": arguments}


def with_schema(schema):
    return {"type": "expect_column_values_to_match_json_schema", "kwargs": {"column": "model", "json_schema": schema}}


HIGH, WRITE = compared("ratio", ">", 20), "ratio.to_csv('written')"
NAMED = {"type": "nullity", "column": {"name": "model"}, "is_null": False}
SOUND = [
    (where(None), 8),
    (where("ratio > 20"), 2),
    (where(" `ratio` > 20 & model == 'A1'\n", condition_parser="pandas"), 2),
    (where("not (6 < ratio <= 2 * 10) or model in ['@x.y__', \"it's\"]"), 3),
    (where("abs(ratio - 10) < 1 and torque_nm < inf"), 1),
    (where('col("ratio") > 20', condition_parser="great_expectations"), 2),
    (where(passed_through("model.str.startswith('A', na=False) and ratio.between(5, 7)")), 2),
    (where(compared("ratio", "IN", [5.1, 6.3, 7])), 2),
    (where({"type": "or", "conditions": [{"type": "and", "conditions": [HIGH, NAMED]}, compared("ratio", "<", 6)]}), 3),
    (where(HIGH, max_value={"$PARAMETER": "5 * 5"}), 1),
]
REACHING = [
    where(passed_through(WRITE)),
    where({"pass_through_filter": WRITE}),
    where(WRITE, condition_parser="pandas"),
    where(WRITE, condition_parser="great_expectations"),
    where("ratio.ｔo_csv('written')"),
    where(f"'\\'' == {WRITE} == '\\''"),
    where(passed_through("ratio.apply('to_csv', args=['written'])")),
    where(passed_through(f"ratio > 1 #\x0c{WRITE}")),
    where(passed_through("@data.to_csv('written')")),
    where({"type": "and", "conditions": [HIGH, passed_through(WRITE)]}),
    where({"type": "or", "conditions": [HIGH, compared("ratio`.to_csv('written') or `ratio", ">", 1)]}),
    where({"$PARAMETER": "x", "$PARAMETER.x": passed_through(WRITE)}),
    with_schema({"items": [{"$ref": "other.json"}]}),
    with_schema({"items": {"$id": "other.json", "$ref": "#/a"}}),
    with_schema({"$PARAMETER": "x", "$PARAMETER.x": {}}),
    {
        "type": "expect_query_results_to_match_comparison",
        "kwargs": {"base_query": "select 1", "comparison_query": "select 1", "comparison_data_source_name": "release"},
    },
]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_sound_conditions_pick_their_rows(workspace):
    suite = [entry | {"meta": {"action": "flag"}, "description": f"own {at}!"} for at, (entry, _) in enumerate(SOUND)]
    assert (result := sync_suite(workspace, suite)).exit_code == 0, result.stderr
    flagged = "select count(*) from ratings where contains(flags::varchar, ?)"
    assert [query(workspace, flagged, f"own {at}!")[0][0] for at in range(len(SOUND))] == [rows for _, rows in SOUND]


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("entry", REACHING)
def test_a_suite_can_only_look_at_its_rows(workspace, monkeypatch, entry):
    monkeypatch.chdir(workspace)
    result = sync_suite(workspace, [entry])
    assert not (workspace / "written").exists()
    assert result.exit_code == 2 and "ratings.json, expectation 1" in result.stderr


ENDLESS = "(a+)+$"  # on a long run of `a` that something follows
SLOW = {
    "regex": {"type": "expect_column_values_to_match_regex", "kwargs": {"column": "model", "regex": ENDLESS}},
    "row_condition": where(passed_through(f"model.str.contains('{ENDLESS}')")),
    "json_schema": with_schema({"pattern": ENDLESS}),
}


@pytest.mark.slow
@pytest.mark.usefixtures("prebuilt")
@pytest.mark.parametrize("argument", SLOW)
def test_a_slow_pattern_is_stopped_and_blocks_the_release(tmp_path, monkeypatch, argument):
    monkeypatch.setattr(stage, "_MOST_SECONDS_A_SUITE", 1)
    write_catalog(tmp_path, RATINGS_RECIPE, rating_text(model=f'"{"a" * 40}!"'))
    result = sync_suite(tmp_path, [SLOW[argument] | {"meta": {"action": "flag", "rule": "ours"}}])
    assert result.exit_code == 1
    assert f"`ours` cannot be run: it hung its worker for 1 seconds; look at its `{argument}`" in result.stderr


@pytest.mark.slow
def test_the_counts_of_quarantined_cells_agree(boneng, tmp_path):
    ((total,),) = query(boneng, "select quarantined_cells from releases")
    listed = re.findall(r"(?m)^boneng-c +boneng-c +[a-z_]+ +(\d+) +\[", run("status", "--workspace", boneng).stdout)
    assert sum(map(int, listed)) == total > 0
    run("report", "--output", tmp_path / "report.html", "--workspace", boneng)
    shown = re.findall(r'<span class="soft">([\d,]+) cells? on', (tmp_path / "report.html").read_text())
    assert sum(int(count.replace(",", "")) for count in shown) == total

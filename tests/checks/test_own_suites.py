"""A catalogue's own suites of expectations, and the counts of what is withheld."""

import json
import re

import pytest

from tests.helpers import query, run


def sync_with(workspace, action, **changes):
    expectation = {
        "type": "expect_column_values_to_be_between",
        "kwargs": {"column": "ratio", "max_value": 25},
        "meta": {"action": action, "rule": "our_ratios"},
    }
    (folder := workspace / "catalogs_raw/acme/checks").mkdir()
    (folder / "ratings.json").write_text(json.dumps({"name": "ours", "expectations": [expectation | changes]}))
    return run("sync", "--workspace", workspace)


def test_an_expectation_withholds(workspace):
    sync_with(workspace, "withhold")
    assert query(workspace, "select raw_text from quarantine_history where rule = 'our_ratios'") == [("25.2",)]
    shown = "select suite, action, success from expectation_results_history where rule = 'our_ratios'"
    assert query(workspace, shown) == [("ratings.json", "withhold", False)]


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


def test_the_counts_of_quarantined_cells_agree(boneng, tmp_path):
    ((total,),) = query(boneng, "select quarantined_cells from releases")
    listed = re.findall(r"(?m)^boneng-c +boneng-c +[a-z_]+ +(\d+) +\[", run("status", "--workspace", boneng).stdout)
    assert sum(map(int, listed)) == total > 0
    run("report", "--output", tmp_path / "report.html", "--workspace", boneng)
    shown = re.findall(r'<span class="soft">([\d,]+) cells? on', (tmp_path / "report.html").read_text())
    assert sum(int(count.replace(",", "")) for count in shown) == total

"""Releases, the gate and corrections."""

import os
import shutil

import pytest

import gearhouse
from tests.helpers import RATINGS_RECIPE, markdown, query, rating_rows, rating_text, run, write_catalog


def add(workspace, name, text, *options):
    path = workspace.parent / f"{name}.md"
    path.write_text(text, encoding="utf-8")
    return run("add", path, "--catalog", "acme", "-w", workspace, *options)


def releases(workspace):
    return query(workspace, "select release, status, is_current from releases order by catalog, position")


def torques(workspace):
    return query(workspace, "select distinct torque_nm from ratings where catalog = 'acme'")


def misprinted(*rows_to_spoil):
    rows = rating_rows()
    for row in rows_to_spoil:
        rows[row][2] = f"{float(rows[row][2]) * (1.5 + row):.2f}"
    return "Size A1\n\n" + markdown(rows)


@pytest.mark.slow
def test_the_release_added_last_is_current_whatever_its_name_or_date(workspace):
    assert add(workspace, "1.10", rating_text(900)).exit_code == 0
    os.utime(workspace / "catalogs_raw/acme/1.10.md", (0, 0))
    (workspace / "gearhouse.duckdb").unlink()
    gearhouse.sync(workspace)
    assert releases(workspace) == [("r1", "published", False), ("1.10", "published", True)]
    assert query(workspace, "select distinct release, torque_nm from ratings_history order by 2") == [
        ("1.10", 900),
        ("r1", 1000),
    ]


def test_adding_the_same_file_again_changes_nothing(workspace):
    add(workspace, "r2", rating_text(900))
    before = (workspace / "gearhouse.duckdb").stat()
    result = add(workspace, "another name", rating_text())
    assert (result.exit_code, "already there, as acme/r1" in result.stderr) == (0, True)
    assert (workspace / "gearhouse.duckdb").stat().st_mtime_ns == before.st_mtime_ns
    assert torques(workspace) == [(900,)]


@pytest.mark.slow
def test_other_bytes_under_a_release_s_name_need_replace(workspace):
    result = add(workspace, "r1", rating_text(900))
    assert (result.exit_code, "--replace" in result.stderr, torques(workspace)) == (2, True, [(1000,)])
    assert add(workspace, "r1", rating_text(900), "--replace").exit_code == 0
    assert (releases(workspace), torques(workspace)) == ([("r1", "published", True)], [(900,)])


@pytest.mark.slow
def test_a_file_overwritten_by_hand_is_not_taken_silently(workspace):
    path = workspace / "catalogs_raw/acme/r1.md"
    path.write_text(rating_text(900))
    result = run("sync", "-w", workspace)
    assert (result.exit_code, "--replace" in result.stderr, torques(workspace)) == (1, True, [(1000,)])
    gearhouse.add(path, workspace=workspace, catalog="acme", replace=True)
    assert torques(workspace) == [(900,)]


def test_only_what_changed_is_checked_again(workspace):
    write_catalog(workspace, RATINGS_RECIPE, rating_text(), catalog="other")
    assert gearhouse.sync(workspace).updated == [("other", "r1")]
    write_catalog(workspace, RATINGS_RECIPE + "maker: Acme\n")
    assert gearhouse.sync(workspace).updated == [("acme", "r1")]
    assert gearhouse.sync(workspace).updated == []


@pytest.mark.slow
def test_a_recipe_can_be_overridden_for_one_release(workspace):
    override = RATINGS_RECIPE.replace("column: T}", "column: M2}").replace("format: 1\n", "")
    (workspace / "catalogs_raw/acme/r2.recipe.yaml").write_text(override)
    assert add(workspace, "r2", rating_text(900).replace("T Nm", "M2 Nm")).exit_code == 0
    assert query(workspace, "select count(*), count(distinct torque_nm) from ratings_history") == [(16, 2)]


@pytest.mark.slow
def test_a_release_whose_file_is_gone_is_history_and_brings_back_no_superseded_rating(workspace):
    add(workspace, "r2", rating_text(900))
    lost = (workspace / "catalogs_raw/acme/r2.md").rename(workspace / "r2.md")
    for _ in ("synced", "rebuilt"):
        result = run("sync", "-w", workspace)
        assert (result.exit_code, torques(workspace)) == (1, [])
        assert "acme has no current release: r2 cannot be read" in result.stderr and "--prune" in result.stderr
        (workspace / "gearhouse.duckdb").unlink()
    lost.rename(workspace / "catalogs_raw/acme/r2.md")
    assert (gearhouse.sync(workspace).ok, torques(workspace)) == (True, [(900,)])


@pytest.mark.slow
def test_what_is_gone_is_dropped_only_by_prune(workspace):
    add(workspace, "r2", rating_text(900))
    (workspace / "catalogs_raw/acme/r2.md").unlink()
    assert gearhouse.sync(workspace, prune=True).dropped == [("acme", "r2")]
    assert (releases(workspace), torques(workspace)) == ([("r1", "published", True)], [(1000,)])
    shutil.rmtree(workspace / "catalogs_raw/acme")
    assert gearhouse.sync(workspace).ok
    assert (releases(workspace), torques(workspace)) == ([("r1", "published", False)], [])
    assert query(workspace, "select distinct torque_nm from ratings_history") == [(1000,)]
    gearhouse.sync(workspace, prune=True)
    assert releases(workspace) == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Size A1\n\n| a | b |\n|---|---|\n| 1 | 2 |\n", "`ratings` matches no table"),
        (misprinted(2, 6), "are quarantined"),
    ],
)
def test_a_blocked_release_leaves_the_last_one_current_until_it_is_accepted(workspace, text, reason):
    write_catalog(workspace, RATINGS_RECIPE, rating_text(), catalog="other")
    result = add(workspace, "r2", text)
    assert result.exit_code == 1
    assert all(words in result.stderr for words in (reason, "gearhouse report", 'sync --accept "acme/r2"'))
    assert releases(workspace) == [("r1", "published", True), ("r2", "blocked", False), ("r1", "published", True)]
    assert run("sync", "-w", workspace).exit_code == 1
    assert run("sync", "--accept", "acme/r2", "-w", workspace).exit_code == 0
    (workspace / "gearhouse.duckdb").unlink()
    assert gearhouse.sync(workspace).ok
    assert releases(workspace)[:2] == [("r1", "published", False), ("r2", "accepted", True)]


def test_too_few_rows_block_a_release(workspace):
    write_catalog(workspace, RATINGS_RECIPE + "    expect: {rows: 8}\n")
    assert (
        "gives 7 rows; the recipe expects 8"
        in add(workspace, "r2", "Size A1\n\n" + markdown(rating_rows()[:-1])).stderr
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("remedy", "power", "note"),
    [
        ("printed: '88.80', should_read: '25.37'", 25.37, None),
        ("printed: '88.80', should_read: '25,370'", None, None),  # read as printed figures are, and checked again
        ("printed: '88.80', should_read: '40'", None, None),
        ("printed: '88.80', accept: true", None, None),  # the torque is blamed too
        ("printed: '77.7', should_read: '25.37'", None, "expects '77.7', but it now reads '88.80'"),
    ],
)
def test_corrections(workspace, remedy, power, note):
    write_catalog(workspace, RATINGS_RECIPE + "max_quarantined: 0.2\n", misprinted(2), release="r2")
    correction = (
        f"- {{view: ratings, release: r2, where: {{model: A1, ratio: 6.30}}, field: power_kw, {remedy}, reason: Asked}}"
    )
    (workspace / "catalogs_raw/acme/corrections.yaml").write_text(correction)
    warnings = gearhouse.sync(workspace).warnings
    assert query(workspace, "select power_kw, correction from ratings where ratio = 6.3") == [(power, "Asked")] * bool(
        power
    )
    traced = query(workspace, "select raw_text, correction from provenance where ratio = 6.3 and field = 'power_kw'")
    assert traced == [("88.80", "Asked")] * bool(power)
    assert [note in warning for warning in warnings] == [True] * bool(note)


def test_a_correction_needs_a_reason(workspace):
    text = "corrections:\n  - view: ratings\n    field: power_kw\n    printed: '1'\n    should_read: '2'\n"
    (workspace / "catalogs_raw/acme/corrections.yaml").write_text(text)
    with pytest.raises(gearhouse.InputError, match=r"corrections\.yaml, line 2: .*expected the key `reason`"):
        gearhouse.sync(workspace)

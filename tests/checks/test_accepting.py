"""`accept: true` vouches for one value."""

import json

import pytest

import gearhouse
from tests.helpers import RATINGS_RECIPE, markdown, query, rating_rows, write_catalog

pytestmark = pytest.mark.usefixtures("prebuilt")

TORQUE = "field: torque_nm, printed: '1000', accept: true"
POWER = "field: power_kw, printed: '253.7', accept: true"
MENDED = "field: power_kw, printed: '253.7', should_read: '25.37'"
SPEED = "field: printed_n2_rpm, printed: '320', accept: true"
RATIO = "field: ratio, printed: '6.3', accept: true"


def correct(folder, corrections):
    lines = (f"- {{view: ratings, where: {{ratio: 6.3}}, {it}, reason: Seen}}\n" for it in corrections)
    (folder / "corrections.yaml").write_text("".join(lines))


def synced(workspace, printed, *corrections):
    """`printed` is the output speed and the power at ratio 6.3, where 230 and 25.37 are right."""
    rows = rating_rows()
    rows[2][1:3] = printed
    folder = write_catalog(workspace, RATINGS_RECIPE + "max_quarantined: 0.5\n", "Size A1\n\n" + markdown(rows))
    correct(folder, corrections)
    return gearhouse.sync(workspace, workers=1)


def fate(workspace):
    """The fields that are blamed for withholding the row, and those published with a flag."""
    blamed = "select field from quarantine_history where rule <> 'with_row' order by 1"
    flagged = "select field from provenance_history where flag is not null order by 1"
    return tuple([field for (field,) in query(workspace, sql)] for sql in (blamed, flagged))


@pytest.mark.parametrize(
    ("printed", "corrections", "blamed", "flagged"),
    [
        ((230, 253.7), [TORQUE], ["power_kw"], []),
        ((230, 253.7), [TORQUE, POWER], [], ["power_kw", "torque_nm"]),
        ((230, 253.7), [TORQUE, MENDED], [], []),
        ((230, 253.7), ["field: torque_nm, printed: '1000', should_read: '1000'"], ["power_kw", "torque_nm"], []),
        ((320, 25.37), [SPEED], [], ["printed_n2_rpm"]),
        ((320, 253.7), [RATIO], ["power_kw", "torque_nm"], []),  # the doubtful ratio had hidden the power
        ((230, 26.95), [TORQUE], [], ["power_kw", "torque_nm"]),  # physics only flags it
    ],
)
def test_our_rules(tmp_path, printed, corrections, blamed, flagged):
    assert synced(tmp_path, printed, *corrections).warnings == []
    assert fate(tmp_path) == (blamed, flagged)


@pytest.mark.slow
def test_the_main_figures_of_a_slipped_row_do_not_vouch_for_the_rest(tmp_path):
    header, *rows = rating_rows()
    rows = [[*header, ""], *([*row, 7 if row[0] == 6.3 else ""] for row in rows)]
    folder = write_catalog(tmp_path, RATINGS_RECIPE + "max_quarantined: 0.5\n", "Size A1\n\n" + markdown(rows))
    correct(folder, [TORQUE, MENDED.replace("253.7", "25.37")])
    gearhouse.sync(tmp_path, workers=1)
    assert query(tmp_path, "select power_kw, printed_n2_rpm from ratings where ratio = 6.3") == [(25.37, None)]


@pytest.mark.slow
def test_an_accept_that_undoes_a_typed_figure_is_reported(tmp_path):
    (warning,) = synced(tmp_path, (230, 253.7), MENDED, POWER).warnings
    assert "should read '25.37', but is also accepted" in warning


@pytest.mark.slow
@pytest.mark.parametrize(
    ("action", "both", "status", "blamed", "flagged"),
    [
        ("withhold", False, "published", ["power_kw"], []),
        ("withhold", True, "published", [], ["power_kw", "torque_nm"]),
        ("block", False, "blocked", [], ["power_kw", "torque_nm"]),
        ("block", True, "published", [], ["power_kw", "torque_nm"]),
        ("flag", False, "published", [], ["power_kw"]),
    ],
)
def test_a_catalogues_own_suite(tmp_path, action, both, status, blamed, flagged):
    pairs = [[float(power), torque] for ratio, _, power, torque in rating_rows()[1:] if ratio != 6.3]
    expectation = {
        "type": "expect_column_pair_values_to_be_in_set",
        "kwargs": {"column_A": "power_kw", "column_B": "torque_nm", "value_pairs_set": pairs},
        "meta": {"action": action},
    }
    (folder := tmp_path / "catalogs_raw/acme/checks").mkdir(parents=True)
    (folder / "ratings.json").write_text(json.dumps({"name": "ours", "expectations": [expectation]}))
    synced(tmp_path, (230, 25.37), TORQUE, *[POWER.replace("253.7", "25.37")] * both)
    assert (query(tmp_path, "select status from releases"), fate(tmp_path)) == ([(status,)], (blamed, flagged))


@pytest.mark.slow
def test_a_typed_value_outranks_the_one_that_follows_from_a_mended_text(tmp_path):
    recipe = """
        format: 1
        tables:
          sheet:
            view: specifications
            fields: {model: {column: Size}, label: {value: Backlash}, text: {column: Play}, value: {column: Play}}
    """
    folder = write_catalog(tmp_path, recipe, markdown([["Size", "Play"], ["A1", 80], ["A2", 6]]))
    (folder / "corrections.yaml").write_text(
        "- {view: specifications, field: value, printed: '80', should_read: '8', reason: Seen}\n"
        "- {view: specifications, field: text, printed: '80', should_read: '7 to 8', reason: Seen}\n"
    )
    gearhouse.sync(tmp_path, workers=1)
    assert query(tmp_path, "select text, value from specifications where model = 'A1'") == [("7 to 8", 8)]

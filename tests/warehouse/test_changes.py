"""Later releases of the RXO specimen, with known edits."""

import json

import pytest

import gearhouse
from tests.helpers import markdown, query, rating_rows, run, write_catalog
from tests.specimens import gsm_rxo_tr as rxo

COLUMNS = "class, kind, subject, model, ratio, n1_rpm, field, old_value, new_value, derated"


def edited():
    blocks = rxo.rxo_figures()

    def row(block, first):
        return next(row for row in blocks[block] if row[0] == first)

    row("ratings 808", "9.83")[9:11] = "45.5", "2800"  # derated at 1450 rpm
    row("ratings 802", "4.40")[3:5] = "28.0", "639"  # uprated at 1750 rpm
    row("ratings 810", "4.39")[24] = "3.90"  # Fr2 at 550 rpm
    row("ratings 806", "9.83")[15] = "72.3"  # a misprinted power at 1000 rpm
    blocks["ratings 814"].remove(row("ratings 814", "4.93"))
    issued = "28.00 0.0008 " + " ".join(
        f"{n2} {power} 1000 1.30 1.87 12.7" for n2, power in ((63, 6.9), (52, 5.7), (36, 3.9), (20, 2.2))
    )
    blocks["ratings 802"].append(issued.split())
    row("general dimensions", "812")[1] = "650"
    row("input shaft", "804")[4] = "24"
    row("oils", "BP")[1] = "Energol GR-XP150"
    blocks["thermal"][0][3] = "60"
    blocks["oil quantities"][0][0] = "3,8"
    blocks["altitude"][0][2] = "0.88"
    return blocks


@pytest.fixture(scope="module")
def releases(built_once):
    def build(folder):
        for name, options in (
            ("first", {}),
            ("reset", {"rearranged": True}),
            ("edited", {"blocks": edited(), "rearranged": True}),
        ):
            assert gearhouse.add(rxo.build(folder / f"{name}.pdf", **options), workspace=folder).ok

    return built_once("rxo-releases", build)


@pytest.mark.slow
def test_the_same_figures_set_anew_differ_in_their_pages_alone(releases):
    assert query(releases, "select distinct class, field from changes('gsm-rxo-tr', 'first', 'reset')") == [
        ("minor", "page")
    ]


@pytest.mark.slow
def test_exactly_the_edits(releases):
    found = query(
        releases, f"select {COLUMNS} from changes('gsm-rxo-tr', 'first', 'edited') where field is distinct from 'page'"
    )
    changed = [row[2:] for row in found if row[:2] == ("major", "changed")]
    assert changed[:4] == [
        ("ratings", "RXO1 808", 9.83, 1450, "power_kw", "55", "45.5", True),
        ("ratings", "RXO1 808", 9.83, 1450, "torque_nm", "3384", "2800", True),
        ("ratings", "RXO1 810", 4.39, 550, "fr2_n", "4090", "3900", True),
        ("thermal_ratings", "RXO1 808", None, None, "power_kw", "66", "60", True),
    ]
    assert changed[4:] == [
        ("dimensions", "RXO1 804", None, None, "value", "22", "24", False),
        ("dimensions", "RXO1 812", None, None, "value", "645", "650", False),
        ("factors", None, None, None, "value", "0.9", "0.88", False),
        ("oil_quantities", "RXO1 802", None, None, "litres", "3.6", "3.8", False),
        ("ratings", "RXO1 802", 4.4, 1750, "power_kw", "26.7", "28", False),
        ("ratings", "RXO1 802", 4.4, 1750, "torque_nm", "609", "639", False),
        ("ratings", "RXO1 806", 9.83, 1000, "power_kw", "27.3", None, False),  # quarantined, not withdrawn
        ("ratings", "RXO1 806", 9.83, 1000, "torque_nm", "2436", None, False),
    ]
    assert [(row[0], row[1], *row[3:6]) for row in found if row[:2] != ("major", "changed")] == [
        *(("key", "added", "RXO1 802", 28, speed) for speed in sorted(rxo.SPEEDS)),
        *(("key", "removed", "RXO1 814", 4.93, speed) for speed in sorted(rxo.SPEEDS)),
        ("minor", "changed", None, None, None),
    ]


@pytest.mark.slow
def test_the_command_compares_the_last_two_with_lowered_ratings_first(releases):
    result = run("diff", "gsm-rxo-tr", "--format", "json", "-w", releases)
    assert [change["derated"] for change in json.loads(result.stdout)][:5] == [True] * 4 + [False]
    assert "reset to edited: 8 key, 12 major" in result.stderr
    assert "It has: first, reset, edited" in run("diff", "gsm-rxo-tr", "first", "last", "-w", releases).stderr


def test_a_row_whose_ratio_is_misprinted_is_not_called_withdrawn(workspace):
    rows = rating_rows()
    rows[4][0] = 101
    write_catalog(
        workspace,
        (workspace / "catalogs_raw/acme/recipe.yaml").read_text(),
        "Size A1\n\n" + markdown(rows),
        release="r2",
    )
    gearhouse.sync(workspace)
    found = query(workspace, "select distinct kind, ratio, note from changes('acme', 'r1', 'r2')")
    assert found == [("changed", 10.1, "now quarantined")]


@pytest.mark.slow
def test_which_installed_units_no_longer_pass(releases, tmp_path):
    (tmp_path / "units.csv").write_text(
        "name,model,ratio,n1_rpm,torque_nm\n"
        "Tower 1,RXO1 808,9.83,1450,3000\n"
        "Tower 2,RXO1 808,9.83,1450,2000\n"
        "Tower 3,RXO1 814,4.93,1450,2000\n"
        "Tower 4,RXO1 806,9.83,1000,2000\n"
        "Tower 5,RXO1 999,9.83,1000,2000\n"
    )
    result = run("diff", "gsm-rxo-tr", "--duty", tmp_path / "units.csv", "--format", "json", "-w", releases)
    assert [(unit["name"], unit["old_verdict"], unit["new_verdict"]) for unit in json.loads(result.stdout)] == [
        ("Tower 1", "pass", "fail"),
        ("Tower 3", "pass", "withdrawn"),
        ("Tower 4", "pass", "incomplete"),
    ]
    assert (result.exit_code, "line 6" in result.stderr, "RXO1 999" in result.stderr) == (2, True, True)


@pytest.mark.slow
def test_an_installed_units_doubtful_point_is_warned_of(releases, tmp_path):
    (tmp_path / "units.csv").write_text("name,model,n1_rpm,n2_rpm,torque_nm\nTower 1,RXO1 808,1450,147,3.000\n")
    result = run("diff", "gsm-rxo-tr", "--duty", tmp_path / "units.csv", "-w", releases)
    assert "(Tower 1, line 2): torque_nm: 3.000 could be 3 or 3000" in result.stderr


@pytest.mark.slow
def test_selection_against_an_old_release(releases):
    duty = {"n1_rpm": 1450, "n2_rpm": 150, "torque_nm": 3000, "workspace": releases}
    assert [gearhouse.select(release=name, **duty).model[0] for name in ("first", None)] == ["RXO1 808", "RXO1 810"]
    assert gearhouse.diff("gsm-rxo-tr", workspace=releases).derated.sum() == 4

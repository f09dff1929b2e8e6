import lxml.html
import pytest

from tests.acme import HOSTILE
from tests.helpers import run

DUTY = ("--catalog", "acme", "--n1-rpm", 1450, "--ratio", 10, "--service-factor", 1.5)


def sheet_of(workspace, tmp_path, *options):
    result = run("verify", "-w", workspace, "--html", tmp_path / "sheet.html", *options)
    return result, lxml.html.fromstring((tmp_path / "sheet.html").read_text(encoding="utf-8"))


def words(element):
    return " ".join(" ".join(element.itertext()).split())


def test_the_sheet_shows_the_duty_the_working_and_its_limits(acme, tmp_path):
    result, sheet = sheet_of(acme, tmp_path, *DUTY, "--model", "A10", "--torque-nm", 200)
    assert result.stdout == run("verify", "-w", acme, *DUTY, "--model", "A10", "--torque-nm", 200).stdout
    assert words(sheet.find(".//h1")) == "A10 ratio 10"
    assert "Torque at the output shaft torque_nm 200 Nm" in words(sheet)
    assert "ambient_c 20" in words(sheet)
    [torque] = sheet.xpath("//tbody[tr/th='Torque']")
    assert words(torque).startswith("Torque 300 Nm 400 Nm 75.0 % pass")
    assert "service_factor 1.5" in words(torque) and "400 (p. 1)" in words(torque)
    track, bar = (float(width) for width in torque.xpath(".//rect/@width"))
    assert bar / track == 0.75
    assert "supports an engineer's decision and does not replace the maker's approval" in words(sheet)


@pytest.mark.slow
def test_a_failing_unit_of_an_old_release_says_both(acme, tmp_path):
    result, sheet = sheet_of(acme, tmp_path, *DUTY, "--model", "A30", "--torque-nm", 1600, "--release", "r1")
    assert result.exit_code == 1
    assert words(sheet.find_class("verdict")[0]).startswith("Fail. The unit does not meet this duty.")
    assert "120.0 %" in words(sheet.find_class("verdict")[0])
    assert "not the catalogue's current release" in words(sheet)


@pytest.mark.slow
def test_markup_in_a_name_stays_text(acme, tmp_path):
    _, sheet = sheet_of(acme, tmp_path, *DUTY, "--model", HOSTILE, "--torque-nm", 200, "--mounting", HOSTILE)
    assert sheet.xpath("//script") == list(sheet.iterlinks()) == []
    assert words(sheet.find(".//h1")) == f"{HOSTILE} ratio 10"


@pytest.mark.slow
def test_a_list_gives_a_sheet_a_duty_and_names_those_without_one(acme, tmp_path):
    duties = tmp_path / "duties.csv"
    duties.write_text("name,model,torque_nm\nhoist,A10,200\nmixer,A99,200\nfan,A20,700\n")
    result, page = sheet_of(acme, tmp_path, *DUTY, "--duty", duties)
    assert result.exit_code == 2
    assert [words(header.find("div")) for header in page.iter("header")] == [
        "Calculation sheet: hoist A10 ratio 10",
        "Calculation sheet: fan A20 ratio 10",
    ]
    assert "Not verified duty 2 (mixer" in words(page)


@pytest.mark.slow
def test_a_corrected_figure_is_owned_up_to(bundled, tmp_path):
    unit = ("--catalog", "f-series-guide", "--model", "FA62", "--ratio", 44.32, "--n1-rpm", 1400)
    _, sheet = sheet_of(bundled, tmp_path, *unit, "--torque-nm", 100, "--service-factor", 1, "--advice")
    assert "Flagged or corrected figures: power_kw corrected from" in words(sheet)
    assert "to 0.75: The heading" in words(sheet)
    assert "Assumed: " in words(sheet) and "our defaults: prime_mover electric" in words(sheet)
    assert "Rated torque at this speed 607.6 Nm" in words(sheet).replace("speed607", "speed 607")


@pytest.mark.slow
def test_the_warehouse_is_not_written_over(own_acme):
    target = own_acme / "gearhouse.duckdb"
    result = run("verify", "-w", own_acme, *DUTY, "--model", "A10", "--torque-nm", 200, "--html", target)
    assert (result.exit_code, "not an HTML file" in result.stderr) == (2, True)

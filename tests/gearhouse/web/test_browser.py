"""Review and selection by clicks alone, in Chromium."""

import json
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

import gearhouse
from tests.corpus import CORPUS, needs_corpus
from tests.extract.typeset import Paper
from tests.helpers import RATINGS_RECIPE, markdown, query, rating_rows, rating_text, run, write_catalog
from tests.serving import served

CHROMIUM = shutil.which("chromium")
pytestmark = [pytest.mark.slow, pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")]
expect.set_options(timeout=30_000)
QUESTION = """\
    question:
      asks: At which speed?
      field: n1_rpm
      choices: {'1400': 1400, '1450': 1450}
      answer:  # ask the maker
"""


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture(scope="module")
def caching_browser(browser):
    """Keeps whole pages for Back, as a person's browser may. Playwright turns that off."""
    flags = [
        "--enable-features=BackForwardCache,CacheControlNoStoreEnterBackForwardCache:level/restore-unless-cookie-change"
    ]
    return browser.browser_type.launch(
        executable_path=CHROMIUM, ignore_default_args=["--disable-back-forward-cache"], args=flags
    )


@pytest.fixture
def page(browser):
    page, errors = browser.new_page(viewport={"width": 1366, "height": 768}), []
    page.set_default_timeout(30_000)
    page.on("pageerror", lambda error: errors.append(error))
    yield page
    page.close()
    assert errors == []


def in_an_unknown_language(path):
    """Two sizes, with torques in daNm. One power of the first has lost its decimal point."""
    paper = Paper()
    for top, size, torque in ((70, 40, 100), (300, 50, 200)):
        rows = [[str(ratio), power, str(torque)] for ratio, _, power, _ in rating_rows(10 * torque)[1:]]
        rows[2][1] = "1949" if size == 40 else rows[2][1]
        paper.text(60, top - 12, f"Vaihde ZK {size}", 12)
        paper.table([["Suhde", "Syote", "Kesto"], *rows], top=top)
    path.write_bytes(paper.pdf())
    return path


def cell(page, text):
    return page.locator(".paper [data-text]").filter(has_text=text).last


def say(page, text, meaning, unit=None):
    cell(page, text).click()
    page.locator("[name=meaning]").select_option(meaning)
    if unit:
        page.locator("[name=unit]").select_option(unit)
    page.get_by_role("button", name="Apply").click()
    expect(page.locator("#marks")).to_contain_text(meaning.replace("_", " "))


def test_from_an_upload_that_drafts_nothing_to_a_selected_unit(page, empty, tmp_path):
    workspace = shutil.copytree(empty, tmp_path / "workspace")
    with served(workspace) as address:
        page.goto(address)
        page.get_by_label("Files").set_input_files(in_an_unknown_language(tmp_path / "vaihteet.pdf"))
        page.get_by_role("button", name="Add").click()
        expect(page.get_by_role("heading", name="2 unread tables")).to_be_visible()
        assert query(workspace, "from ratings") == []

        page.get_by_role("link", name="Page 1").first.click()
        page.locator(".paper [tabindex]").wait_for()
        say(page, "Vaihde ZK 40", "model")
        say(page, "Suhde", "ratio")
        expect(page.locator("#rows")).to_contain_text("Still to point at: power_kw or torque_nm")
        say(page, "Syote", "power_kw", "kW")
        say(page, "Kesto", "torque_nm", "Nm")
        page.get_by_role("button", name="Type a value").click()
        page.locator("[name=meaning]").select_option("n1_rpm")
        page.locator("[name=value]").fill("1.450")
        page.keyboard.press("Enter")
        expect(page.locator("#refusal")).to_contain_text("1.450 could be 1.45 or 1450")
        page.locator("[name=value]").fill("1450")
        page.keyboard.press("Enter")
        expect(page.locator("#rows")).to_contain_text("would give 0 rows")  # physics refuses the wrong unit
        say(page, "Kesto", "torque_nm", "daNm")
        expect(page.locator("#rows")).to_contain_text(
            "2 tables on page 1 would give 15 rows of ratings, and 1 withheld"
        )
        page.get_by_role("button", name="Save the recipe").click()
        page.wait_for_url("**/jobs/*")
        page.locator(".paper [tabindex]").wait_for()
        page.locator(".paper .quarantined").filter(has_text="1949").click()
        expect(page.locator("#rows .found").first).to_have_text("1949")
        page.get_by_role("link", name="vaihteet", exact=True).click()
        page.get_by_label("“1949” should read").fill("19.49")
        page.get_by_label("Reason").first.fill("The point is <b>lost</b>: see #2")
        page.get_by_role("button", name="Correct").first.click()
        expect(page.locator("main")).to_contain_text("16 ratings")
        page.get_by_role("button", name="Mark the recipe as reviewed").click()
        page.wait_for_url("**/jobs/*")
        expect(page.get_by_role("heading", level=1)).to_have_text("vaihteet vaihteet current")

        page.get_by_role("link", name="Select a unit").click()
        for label, figure in (("Input speed", "1450"), ("Output speed", "177"), ("Output torque", "900")):
            page.get_by_label(label).first.fill(figure)
        page.get_by_label("or service factor").fill("1")
        page.keyboard.press("Enter")
        expect(page.locator(".candidates")).to_contain_text("The point is <b>lost</b>")
        shown = page.locator(".candidates tr:first-child td:first-child b").all_inner_texts()
        assert page.url.endswith("/select?n1_rpm=1450&n2_rpm=177&torque_nm=900&service_factor=1")
        page.get_by_role("link", name="1000", exact=True).click()
        expect(page.locator(".paper .found")).to_have_text("100")
        page.go_back()
        page.get_by_role("link", name="Sheet").first.click()
        expect(page.get_by_role("heading", level=1)).to_contain_text("ZK 40")

    duty = ["--n1-rpm", 1450, "--n2-rpm", 177, "--torque-nm", 900, "--service-factor", 1]
    rows = json.loads(run("select", *duty, "--format", "json", "-w", workspace).stdout)
    assert [row["model"] for row in rows] == shown == ["ZK 40", "ZK 50"]
    assert query(workspace, "select power_kw, torque_nm from ratings where ratio = 8.2 order by 1") == [
        (19.49, 1000),
        (38.98, 2000),
    ]
    assert "# Drafted from the catalogue's labels" in (workspace / "catalogs_raw/vaihteet/recipe.yaml").read_text()


@pytest.mark.usefixtures("prebuilt")
def test_a_question_is_answered_by_one_click_and_cells_are_reached_by_keys(page, tmp_path):
    asking = RATINGS_RECIPE.replace("      n1_rpm: 1450\n", "") + QUESTION
    recipe = write_catalog(tmp_path, asking, rating_text()) / "recipe.yaml"
    gearhouse.sync(tmp_path)
    with served(tmp_path) as address:
        page.goto(f"{address}/catalogs/acme")
        page.get_by_label("Or another").fill("1.440")
        page.get_by_role("button", name="1450").click()
        expect(page.get_by_role("alert")).to_contain_text("You typed 1.440")
        page.get_by_role("button", name="Save the answer").click()
        expect(page.get_by_role("alert")).to_contain_text("1.440 could be 1.44 or 1440")
        page.get_by_label("Or another").clear()
        page.get_by_role("button", name="1450").click()
        expect(page.locator("main")).to_contain_text("8 ratings")
        page.get_by_role("link", name="Pages of").click()
        page.locator(".paper [tabindex]").focus()
        for key in ("ArrowDown", "ArrowRight", "ArrowRight", "Enter"):
            page.keyboard.press(key)
        expect(page.locator("#rows .found").first).to_have_text("31.34")
    assert "# ask the maker" in recipe.read_text()
    assert query(tmp_path, "select distinct n1_rpm from ratings") == [(1450,)]


@pytest.mark.parametrize("which", ["browser", "caching_browser"])
def test_back_shows_a_duty_with_its_own_verdicts(request, which, workspace):
    with served(workspace) as address, request.getfixturevalue(which).new_page() as page:
        page.goto(f"{address}/select?n1_rpm=1450&n2_rpm=177&torque_nm=900")
        page.evaluate("window.isKept = true")
        page.get_by_label("Output torque").fill("4.000")
        page.locator("[name=load_class]").select_option("heavy")
        page.get_by_role("button", name="Find units").click()
        expect(page.get_by_role("alert")).to_contain_text("4.000 could be 4 or 4000")
        expect(page.locator(".candidates")).to_have_count(0)
        page.evaluate("history.back()")
        page.wait_for_function("() => location.search.endsWith('900') && document.readyState == 'complete'")
        assert page.evaluate("[...new FormData(document.forms[0]).values()]") == ["1450", "177", "900"]
        assert "Duty as read: n1 1450 rpm, n2 177 rpm, torque 900 Nm." in page.evaluate("document.body.innerText")
        assert page.evaluate("'isKept' in window") == (which == "caching_browser")


def settle(page, field, button, reason="Seen"):
    form = page.locator("form").filter(has_text=f"{field}:").first
    form.get_by_label("Reason").fill(reason)
    form.get_by_role("button", name=button).click()


@pytest.mark.usefixtures("prebuilt")
def test_no_typed_figure_is_dropped(page, tmp_path):
    rows = rating_rows()
    rows[2][2], rows[7][2] = "253.7", "78.3"  # tenfold
    folder = write_catalog(tmp_path, RATINGS_RECIPE + "max_quarantined: 0.5\n", "Size A1\n\n" + markdown(rows))
    gearhouse.sync(tmp_path)
    with served(tmp_path) as address:
        page.goto(f"{address}/catalogs/acme")
        page.get_by_label("“253.7” should read").fill("25.370")
        settle(page, "power_kw", "Accept as printed")
        expect(page.get_by_role("alert")).to_contain_text("You typed 25.370 for power_kw")
        settle(page, "power_kw", "Correct")
        expect(page.get_by_role("alert")).to_contain_text("25.370 could be 25.37 or 25370")
        page.get_by_label("“253.7” should read").fill("25.37")
        page.get_by_label("Reason").first.clear()
        page.get_by_label("“78.3” should read").fill("7.83")
        settle(page, "torque_nm", "Accept as printed")
        expect(page.get_by_role("alert")).to_contain_text("Give a reason for power_kw “78.3”")
        assert not (folder / "corrections.yaml").exists()
        page.locator("form").filter(has_text="“78.3” should read").get_by_label("Reason").fill("Asked")
        settle(page, "torque_nm", "Accept as printed")
        expect(page.locator("main")).to_contain_text("8 ratings")
    mended = "select power_kw, correction, flags from ratings where correction is not null order by ratio"
    assert query(tmp_path, mended) == [(25.37, "Seen", None), (7.83, "Asked", None)]


@needs_corpus
def test_accepting_a_sound_torque_does_not_publish_the_power_beside_it(page, empty, tmp_path):
    workspace = shutil.copytree(empty, tmp_path / "workspace")
    gearhouse.add(CORPUS / "pointing/acme-2025.pdf", workspace=workspace, catalog="acme")
    row = "select power_kw, flags like '%accepted, although%' from ratings where model = 'AC 50' and ratio = 15"
    with served(workspace) as address:
        page.goto(f"{address}/catalogs/acme")
        settle(page, "torque_nm", "Accept as printed")
        page.wait_for_url("**/jobs/*")
        expect(page.get_by_role("button", name="Accept as printed")).to_have_count(1)
        assert query(workspace, row) == []
        settle(page, "power_kw", "Accept as printed")
        expect(page.locator("main")).to_contain_text("24 ratings")
        assert query(workspace, row) == [(23.7, True)]
        page.get_by_role("link", name="published with a flag").click()
        page.get_by_label("“23.7” should read").fill("2.37")
        settle(page, "power_kw", "Correct")
        expect(page.locator("main")).to_contain_text("0 values published with a flag")
    assert query(workspace, row) == [(2.37, None)]

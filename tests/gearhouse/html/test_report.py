import base64
import io
import shutil

import lxml.html
import pytest
import yaml
from PIL import Image
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.platypus import SimpleDocTemplate, Table

import gearhouse
from gearhouse.html import excerpts
from gearhouse.html import report as report_module
from tests.acme import HOSTILE, RECIPE, power, ratings
from tests.helpers import query, run, write_catalog

ESTIMATE = "An estimate from the neighbouring figures, to be confirmed with the maker"
MISPRINT = (
    "select power_kw, correction from ratings where catalog = 'acme' and (model, ratio, n1_rpm) = ('A10', 8, 960)"
)


def page_of(workspace, tmp_path, **options):
    path = gearhouse.report(tmp_path / "review.html", workspace=workspace, **options)
    return lxml.html.fromstring(path.read_text(encoding="utf-8"))


def words(element):
    return " ".join(" ".join(element.itertext()).split())


def card(page, text):
    [found] = [card for card in page.find_class("card") if text in words(card)]
    return found


def snippets(element):
    return [snippet.text_content() for snippet in element.find_class("snippet")]


def append(workspace, catalog, text):
    with (workspace / "catalogs_raw" / catalog / "corrections.yaml").open("a", encoding="utf-8") as file:
        file.write(text)


@pytest.fixture(scope="module")
def page(acme, tmp_path_factory):
    return page_of(acme, tmp_path_factory.mktemp("report"))


@pytest.fixture(scope="session")
def locked(built_once):
    """A PDF with the password `sesame`, and two misprints on its one page."""

    def build(folder):
        edits = {("A10", ratio, 960): {"power": power(400, ratio, 1450)} for ratio in (8, 20)}
        table = Table(ratings({"A10": 400}, edits), style=[("GRID", (0, 0), (-1, -1), 0.5, "black")])
        path = write_catalog(folder, RECIPE) / "r1.pdf"
        SimpleDocTemplate(str(path), encrypt=StandardEncryption("sesame")).build([table])
        gearhouse.sync(folder, password="sesame", workers=1)

    return built_once("outputs-locked", build)


def test_the_command_writes_into_the_workspace(own_acme):
    result = run("report", "-w", own_acme, "--catalog", "brix")
    assert (result.exit_code, result.stdout.strip()) == (0, str(own_acme / "report.html"))
    assert [words(title) for title in lxml.html.parse(own_acme / "report.html").iter("h2")] == [
        "brix Acme: Helical units"
    ]


def test_bad_requests_are_explained(own_acme):
    for options, reason in (
        (["--catalog", "nope"], "The warehouse has: acme, brix"),
        (["--output", own_acme], "is a folder"),
        (["--output", own_acme / "gearhouse.duckdb"], "not an HTML file"),
        (["--output", own_acme / "catalogs_raw" / "acme" / "r.html"], "taken for a release"),
        (["--output", own_acme / "gearhouse.duckdb" / "r.html"], "cannot be written"),
    ):
        result = run("report", "-w", own_acme, *options)
        assert (result.exit_code, reason in result.stderr) == (2, True)


def test_an_empty_workspace_has_a_report_too(empty, tmp_path):
    assert "No releases yet" in words(page_of(empty, tmp_path))


def test_it_needs_no_network_and_runs_nothing(page):
    assert all(link.startswith(("#", "data:")) for _, _, link, _ in page.iterlinks())
    assert {link[1:] for link in page.xpath("//a/@href")} <= set(page.xpath("//@id"))
    assert page.xpath("//script") == []
    assert words(card(page, "'1x1' cannot be read").find(".//h5")) == f"{HOSTILE} ratio 16 n1_rpm 720"
    assert HOSTILE in page.xpath("//svg//text/title/text()")


def test_a_blocked_release_is_shown_with_its_reasons_and_its_quarantine(page):
    brix = page.xpath("//section")[1]
    assert "spring is blocked. r1 stays current." in words(brix)
    assert "of its figures are quarantined; the recipe allows 10.0%" in words(brix)
    assert 'gearhouse sync --accept "brix/spring"' in words(brix)
    assert len(brix.find_class("card")) == 24


def test_lowered_ratings_lead_the_changes(page):
    rows = page.xpath("//h3[@id='c1-changes']/following::tbody[position() <= 2]/tr")
    assert words(rows[0]) == "major ratings A30 ratio 5 at 720 rpm fr2_n 20000 18000 derated"
    assert [row.get("class") for row in rows[:73]] == ["derated"] * 72 + [None]


def test_a_misprint_stands_beside_its_lines_with_the_rest_of_its_row(page):
    misprint = card(page, "imply an efficiency")
    assert [mark.text.strip() for mark in misprint.xpath(".//figure//mark[@class='bad']")] == ["7.91"]
    assert "| Model | Ratio |" in words(misprint.find(".//figure"))
    assert "Withheld with it: fr2_n 4000; model A10; n1_rpm 960; ratio 8; torque_nm 400" in words(misprint)
    assert "with_row" not in words(page)


def test_an_unmapped_cell_points_to_the_recipe(page):
    unmapped = card(page, "No field reads this cell")
    assert snippets(unmapped) == []
    assert "recipe.yaml · No field of oils reads these cells" in words(unmapped)


def test_unclaimed_tables_expectations_and_charts(page):
    acme = page.xpath("//section")[0]
    assert "1 4 Bolts Thread Tightening" in words(acme)
    assert "failed ratings unreadable" in words(acme)
    [line] = acme.xpath(".//svg/g[text/title='A30']")
    assert line.xpath("circle/title/text()")[::7] == ["1800 Nm at ratio 5", "1800 Nm at ratio 25"]


OTHER = "{view: ratings, where: {model: A20, ratio: 5}, field: fr2_n, printed: 9000, accept: true, reason: seen}"


@pytest.mark.slow
@pytest.mark.parametrize(
    "before",
    [None, "", f"- {OTHER}", f"format: 1\ncorrections:\n  - {OTHER}\n", "corrections: []\r\nformat: 1 # ours"],
    ids=["missing", "empty", "unfinished line", "indented", "mapping"],
)
def test_a_snippet_works_when_appended(page, own_acme, before):
    if before is not None:
        append(own_acme, "acme", before)
    append(own_acme, "acme", *snippets(card(page, "imply an efficiency")))
    gearhouse.sync(own_acme, workers=1)
    assert query(own_acme, MISPRINT) == [(float(power(400, 8, 960)), ESTIMATE)]
    assert query(own_acme, "select count(*) from ratings where correction = 'seen'") == [
        (3 * ("seen" in (before or "")),)
    ]


@pytest.mark.slow
def test_a_figure_left_to_fill_in_publishes_nothing_until_it_is(page, own_acme, tmp_path):
    [untouched], [filled] = snippets(card(page, "'9O00' cannot")), snippets(card(page, "'1x1' cannot"))
    append(own_acme, "acme", untouched + filled.replace('"?"', "50000"))
    warnings = gearhouse.sync(own_acme, workers=1).warnings
    assert any("model A20, ratio 10, n1_rpm 1450 still has '?'" in warning for warning in warnings)
    assert query(own_acme, "select raw_text from quarantine where rule = 'unreadable'") == [("9O00",)]
    assert f"{HOSTILE} ratio 16 at 720 rpm fr2_n 1x1 50000 Corrected after" in words(page_of(own_acme, tmp_path))


@pytest.mark.slow
@pytest.mark.usefixtures("prebuilt")
def test_a_row_whose_key_was_corrected_can_be_corrected_again(tmp_path):
    rows = ratings({"A10": 400}, {("A10", 8, 960): {"power": power(400, 8, 1450), "load": "4OOO"}})
    text = "\n".join("\t".join(map(str, row)) for row in rows).replace("\t8\t960", "\tB\t960")
    write_catalog(tmp_path, RECIPE, text)
    for fields, figure in (({"ratio"}, "8"), ({"power_kw", "fr2_n"}, "4000")):
        gearhouse.sync(tmp_path, workers=1)
        offered = "".join(snippets(page_of(tmp_path, tmp_path)))
        assert {entry["field"] for entry in yaml.safe_load(offered)} == fields
        append(tmp_path, "acme", offered.replace('"?"', figure))
    gearhouse.sync(tmp_path, workers=1)
    assert query(tmp_path, MISPRINT)[0][0] == float(power(400, 8, 960))


@pytest.mark.slow
def test_every_snippet_of_the_bundled_catalogue_finds_its_value(bundled, tmp_path):
    workspace = tmp_path / "workspace"
    shutil.copytree(bundled / "catalogs_raw" / "gsm-rxo-tr", workspace / "catalogs_raw" / "gsm-rxo-tr")
    shutil.copytree(bundled / ".gearhouse", workspace / ".gearhouse")
    page = page_of(bundled, tmp_path, catalog="gsm-rxo-tr")
    assert "release: specimen" in snippets(card(page, "fr1_n 1. "))[0]
    append(workspace, "gsm-rxo-tr", "".join(snippets(page)).replace('should_read: "?"', "accept: true"))
    assert gearhouse.sync(workspace, workers=1).warnings == []
    flagged = "select row_id, field from provenance where catalog = 'gsm-rxo-tr' and flag is not null"
    assert query(bundled, flagged)
    assert not set(query(bundled, flagged)) & set(query(workspace, flagged))
    assert query(workspace, "from quarantine where rule = 'broken_row'") == []


@pytest.mark.slow
def test_past_the_limit_cases_are_listed_not_dropped(acme, tmp_path, monkeypatch):
    monkeypatch.setattr(report_module, "FULL_CASES", 5)
    page = page_of(acme, tmp_path, catalog="brix")
    assert len(page.find_class("card")) == 5
    assert len(page.xpath("//details[summary='19 further cases']//tbody/tr[td/mark='4OO']")) == 19


@pytest.mark.slow
def test_crops_outline_their_cells_on_one_picture_of_the_page(locked, tmp_path):
    page = page_of(locked, tmp_path, password="sesame")
    [image] = page.xpath("//image")
    assert set(page.xpath("//use/@href")) == {f"#{image.get('id')}"}
    picture = Image.open(io.BytesIO(base64.b64decode(image.get("href").split(",")[1]))).convert("L")
    scale = picture.width / float(image.get("width"))
    boxes = query(locked, "select x0, top, x1, bottom from quarantine where rule <> 'with_row' order by top")
    assert len(boxes) == 2
    for outline, (x0, top, x1, bottom) in zip(page.xpath("//rect[@class='bad']"), boxes, strict=True):
        drawn = [float(outline.get(name)) for name in ("x", "y", "width", "height")]
        assert drawn == pytest.approx([x0, top, x1 - x0, bottom - top], abs=0.1)
        left, upper, width, height = map(float, outline.getparent().get("viewbox").split())
        assert left < x0 < x1 < left + width and upper < top < bottom < upper + height
        assert picture.crop([edge * scale for edge in (x0 + 2, top + 2, x1 - 2, bottom - 2)]).getextrema()[0] < 64


@pytest.mark.slow
def test_without_a_picture_a_note_says_why(locked, tmp_path, monkeypatch):
    workspace = shutil.copytree(locked, tmp_path / "workspace")
    file = workspace / "catalogs_raw" / "acme" / "r1.pdf"

    def note(**options):
        page = page_of(workspace, tmp_path, **options)
        assert (page.xpath("//image | //use"), len(snippets(page))) == ([], 2)
        return words(page.find(".//figure"))

    assert "needs a password" in note()
    monkeypatch.setattr(excerpts, "PICTURE_BYTES", 0)
    assert "room for pictures is used up" in note(password="sesame")
    file.write_bytes(b"%PDF-other")
    assert "r1.pdf has changed since it was read" in note()
    file.unlink()
    assert "r1.pdf is no longer in the catalogue's folder" in note()


@pytest.mark.slow
def test_bonengs_seven_misprints_are_corrected_from_the_report(boneng, tmp_path):
    workspace = shutil.copytree(boneng, tmp_path / "workspace")
    estimates = [text for text in snippets(page_of(workspace, tmp_path)) if ESTIMATE in text]
    assert [entry["printed"] for entry in yaml.safe_load("".join(estimates))] == [
        11.8,
        23.8,
        20.1,
        44.4,
        17.3,
        40,
        29.6,
    ]
    append(workspace, "boneng-c", "".join(estimates))
    assert gearhouse.sync(workspace).ok
    assert query(
        workspace, "select model, ratio, power_kw from ratings where correction = ? order by all", ESTIMATE
    ) == [
        ("C107", 2.84, 7.8),
        ("C108", 2.74, 15.8),
        ("C108", 3.17, 13.3),
        ("C108", 3.6, 11.5),
        ("C110", 3.08, 29.4),
        ("C110", 3.42, 26.5),
        ("C110", 4.0, 19.6),
    ]

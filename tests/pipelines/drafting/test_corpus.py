"""Real catalogues with no recipe beforehand. The sampled values are model-labelled: compared with the page images."""

import re
import shutil

import pypdfium2 as pdfium
import pytest

import gearhouse
from benchmarks import accuracy
from tests.corpus import CORPUS, needs_corpus
from tests.helpers import query, start_from

pytestmark = [pytest.mark.slow, needs_corpus]

# `make accuracy` reads the long scans whole. These pages hold both decimal marks, and the change of columns.
_PAGES = {"yilmaz-d": [1, 2], "yilmaz-b": [1, 9], "sew-x": [1, 3]}


@pytest.fixture(scope="module")
def drafted(built_once, empty, boneng):
    def build(name, folder):
        start_from(empty, folder)
        if name == "boneng-c":  # its pages have been read
            shutil.copytree(boneng / ".gearhouse" / "pages", folder / ".gearhouse" / "pages")
        file = accuracy.KEYED[name].file if name in accuracy.KEYED else next(CORPUS.glob(f"*/{name}.pdf"))
        if name in _PAGES:
            with pdfium.PdfDocument(file) as whole, pdfium.PdfDocument.new() as part:
                part.import_pages(whole, [page - 1 for page in _PAGES[name]])
                part.save(file := folder / file.name)
        assert gearhouse.add(file, workspace=folder, catalog="drafted", draft=True).ok

    return lambda name: built_once(f"drafted-{name}", lambda folder: build(name, folder))


@pytest.mark.parametrize("name", ["rxo", "boneng-c"])
def test_text_layers_give_their_whole_key(drafted, name):
    score = accuracy.score(name, drafted(name))
    assert (score["missing"], score["wrong"], score["extra"]) == ([], [], [])


@pytest.mark.parametrize(("name", "least"), [("yilmaz-d", 800), ("yilmaz-b", 195)])
def test_scans_give_their_pages_of_the_key(drafted, name, least):
    score = accuracy.score(name, drafted(name))
    assert (score["wrong"], score["extra"]) == ([], [])
    assert score["right"] >= least


def test_the_draft_reads_the_ratings_that_the_reviewed_recipe_reads(drafted, boneng):
    ratings = "select model, ratio, nominal_ratio, n1_rpm, power_kw, torque_nm from ratings order by all"
    assert query(drafted("boneng-c"), ratings) == query(boneng, ratings)
    assert query(drafted("boneng-c"), "select count(*) from quarantine where page = 12 and rule <> 'with_row'") == [
        (7,)
    ]


def test_the_draft_withholds_the_drifted_column_that_the_reviewed_recipe_withholds(drafted, boneng):
    drifted = "select distinct page, raw_text from quarantine where rule = 'drifted_column' order by all"
    assert query(drafted("boneng-c"), drifted) == query(boneng, drifted) != []
    assert query(drafted("boneng-c"), "from dimensions where page = 72 and symbol = 't1' and text <> ''") == []


_SAMPLES = {
    "sew-x": [
        ("select count(*) from ratings", [(96,)]),
        (
            "select model, n1_rpm, nominal_ratio, torque_nm, power_kw from ratings where ratio = 13.93 order by n1_rpm",
            [("X.F100", 1000, 14, 6800, 52), ("X.F100", 1200, 14, 6800, 63)],
        ),
        ("select torque_nm, power_kw from ratings where ratio = 22.6 and n1_rpm = 1200", [(6500, 37)]),
        ("select count(*) from thermal_ratings", [(0,)]),  # icons alone tell their cooling
    ],
    "sas-zdf3": [
        ("select count(*) from gearmotors", [(17,)]),  # and none from the motors' own tables
        (
            "select model, power_kw, n2_rpm, torque_nm, fa2_n from gearmotors where ratio in (7.5, 160) order by ratio",
            [("ZDF3", 0.4, 200, 17, 438), ("ZDF3", 0.4, 9.4, 270, 912)],
        ),
    ],
    "globalprom-2018-07": [  # it prints this one model with the letter З for the digit 3
        (
            "select motor, power_kw, torque_nm, ratio from gearmotors where model = 'ЗМП-25' and n2_rpm = 22.4",
            [("АИР56В4", 0.18, 74, None)],
        ),
        ("select count(*) from gearmotors where model = 'ЗМП-25'", [(13,)]),
        ("select raw_text from quarantine where rule <> 'with_row'", [("11500",)]),
    ],
    "globalprom-2018-08": [
        ("select count(*), count(distinct model) from gearmotors where model similar to '[3З]?М.*\\d'", [(281, 15)]),
        # Three rows have their speed printed on the page before, and two a torque far below their motor's.
        (
            "select rule, count(*) from quarantine where rule <> 'with_row' group by 1 order by 1",
            [("efficiency", 2), ("missing", 3)],
        ),
    ],
    "auma-gs50": [
        (
            "select variant[-1], torque_nm, mass_kg from ratings where model = 'GS 100.3' and ratio = 126 order by 1",
            [("1", 4000, 39), ("2", 5000, 39), ("3", 6000, 39)],
        ),
        ("select torque_nm from ratings where model = 'GS 160.3' and ratio = 880 and page = 1", [(14000,), (17500,)]),
        ("select max(page), count(n1_rpm) from ratings", [(2, 0)]),  # not the strength of the end stops
    ],
    "meccfor-wbs": [
        (
            "select ratio, torque_nm from ratings where model in ('WBS10', 'WBS55') order by 1",
            [(29, 350), (47, 2000)],
        ),
        ("select torque_nm from ratings where ratio = 9533", [(600000,)]),
        ("select count(*) from ratings where page = 4", [(25,)]),
    ],
    "flender-h2": [
        (
            "select variant, value, tolerance from dimensions where model = 'H2 7' and symbol = 'd1' order by value",
            [("iN 12.5-22.4", 50, "m6"), ("iN 6.3-11.2", 60, "m6")],
        ),
        ("select count(*) from oil_quantities", [(0,)]),  # two columns, told apart by their seals; and `D3` is a bore
        ("select symbol, text from dimensions where model = 'H2HH 6' order by 1", [("D2", "105 H7"), ("G4", "165")]),
        ("select value from dimensions where model = 'H2 5' and symbol in ('a', 'g') order by 1", [(97.5,), (640,)]),
    ],
    "auma-gk10-dimensions": [
        ("select value from dimensions where model = 'GK 16.2' and symbol in ('C', 'f') order by 1", [(29.5,), (344,)]),
        ("select value, tolerance from dimensions where model = 'GK 25.2' and symbol = 'd2'", [(200, "f8")]),
        ("select value, text from dimensions where model = 'GK 14.2' and symbol = 'C'", [(None, "265 / 285")]),
        ("select count(*) from dimensions where model not like 'GK %'", [(0,)]),
    ],
    "skf-bearings": [("select (select count(*) from ratings), (select count(*) from dimensions)", [(0, 0)])],
    "rxo": [
        ("select litres from oil_quantities where model = 'RXO1 806' and mounting = 'M6'", [(7.1,)]),
        ("select power_kw from thermal_ratings where model = 'RXO1 808'", [(66,)]),
        ("select base, iso_vg from lubricants where product = 'Degol PAS 220'", [("PAO", 220)]),
        ("select value, tolerance from dimensions where model = 'RXO1 802' and symbol = 'H'", [(125, "h11")]),
    ],
}


@pytest.mark.parametrize("name", _SAMPLES)
def test_sampled_values(drafted, name):
    assert [(sql, query(drafted(name), sql)) for sql, _ in _SAMPLES[name]] == _SAMPLES[name]


def test_the_next_release_waits_for_one_line_where_its_layout_changes_and_the_diff_is_true(drafted, tmp_path):
    """Its pages break elsewhere, and it has new series whose models stand in heading rows."""
    workspace = shutil.copytree(drafted("globalprom-2018-07"), tmp_path / "workspace")
    recipe = workspace / "catalogs_raw" / "drafted" / "recipe.yaml"

    assert not gearhouse.add(CORPUS / "pdf" / "globalprom-2018-08.pdf", workspace=workspace, catalog="drafted").ok
    assert query(workspace, "select count(*) from gearmotors_history where page > 6") == [(0,)]

    in_headings = r"model: {band: '\d?[А-Я][\dА-Я]*-\d+(?:,\d)?', fill: down}"
    recipe.write_text(re.sub("model: .*", lambda _: in_headings, recipe.read_text(encoding="utf-8")), encoding="utf-8")
    assert gearhouse.sync(workspace=workspace).ok

    assert query(workspace, "select count(*), count(distinct model) from gearmotors") == [(283, 15)]
    assert query(workspace, "select count(*) from source_tables where claimed_by is null") == [(0,)]
    changes = "from changes('drafted', 'globalprom-2018-07', 'globalprom-2018-08') where subject = 'gearmotors'"
    assert query(workspace, f"select count(distinct model) {changes} and kind = 'added'") == [(11,)]
    assert query(workspace, f"select distinct field {changes} and class = 'minor'") == [("page",)]

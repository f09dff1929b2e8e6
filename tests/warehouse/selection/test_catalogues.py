"""The recipes of the four method catalogues read the specimens and the transcriptions to the same facts."""

import shutil
from pathlib import Path

import pytest

import gearhouse
from gearhouse.warehouse.fields import SUBJECTS
from tests.corpus import TRANSCRIPTIONS, needs_corpus
from tests.helpers import query, start_from
from tests.warehouse.selection.asking import RXO, duty, expect, expect_factors

pytestmark = pytest.mark.slow

METHODS = ("rossi-verification", "f-series-guide", "general-guide", "stm-ex")


@pytest.fixture(scope="module")
def converted(tmp_path_factory, empty):
    workspace = start_from(empty, tmp_path_factory.mktemp("converted"))
    for catalog in (*METHODS, "gsm-rxo-tr"):
        folder = workspace / "catalogs_raw" / catalog
        ignored = shutil.ignore_patterns("releases.yaml", "*.pdf")
        shutil.copytree(Path(__file__).parents[3] / "catalogs_raw" / catalog, folder, ignore=ignored)
        shutil.copyfile(TRANSCRIPTIONS / f"{catalog}.txt", folder / "converted.txt")
    assert gearhouse.sync(workspace, workers=1).ok
    return workspace


def facts(workspace):
    """Spacing within a cell is the typesetter's."""
    return {
        (view, *(value.replace(" ", "") if isinstance(value, str) else value for value in row))
        for view in SUBJECTS
        for row in query(
            workspace, f"select * exclude (file, release, page, row_id) from {view} where catalog in ?", METHODS
        )
    }


def quarantined(workspace):
    sql = "select distinct catalog, table_name, rule from quarantine where catalog in ? and rule <> 'with_row'"
    return set(query(workspace, sql, METHODS))


SPECIMEN_GAPS = {
    ("rossi-verification", "rating", "unreadable"),  # an inertia of `0 944`
    ("f-series-guide", "ratings", "missing"),  # no model is named
    ("f-series-guide", "ratings with a motor", "missing"),
    ("stm-ex", "applications", "stacked_cells"),  # two classes for one line
}


def test_the_specimens_are_read_in_full(bundled):
    sql = "select catalog, status, source_kind, unclaimed_tables, notes from releases where catalog in ? order by 1"
    assert query(bundled, sql, METHODS) == [(catalog, "published", "specimen", 0, None) for catalog in sorted(METHODS)]
    assert quarantined(bundled) == SPECIMEN_GAPS


def test_some_facts_from_each(bundled):
    expected = {
        "select ratio, nominal_ratio, n1_rpm, power_kw, power_at, torque_nm, inertia_kgm2 from ratings "
        "where model = 'RC2I 630'": [(28.6, 28, 1120, 1280, "output", 314_000, None)],
        "select litres from oil_quantities where model = 'R C3I 561' and mounting in ('B8', 'V5') order by 1": [
            (236,),
            (475,),
        ],
        "select text from factors where factor = 'flange_code' and option = 'B14 U'": [("100 112",)],
        "select distinct power_kw, correction is not null from gearmotors": [(0.75, True)],
        "select brand, base, iso_vg from lubricants where product = 'SHC 629'": [("MOBIL", "PAO", 150)],
        "select power_kw_min, correction is not null from factors "
        "where factor = 'cooler_size' and cooling = 'air' and option = 'EX 4' and value = 6": [(542, True)],
    }
    assert {sql: query(bundled, sql) for sql in expected} == expected


@needs_corpus
def test_a_transcription_publishes_nothing_that_its_specimen_does_not(bundled, converted):
    specimens, transcribed = facts(bundled), facts(converted)
    assert transcribed <= specimens
    # The conversion kept a merged cell of the speed limits in its first place only.
    assert {fact[2] for fact in specimens - transcribed} == {"max_input_speed"}
    assert quarantined(converted) - SPECIMEN_GAPS == {
        ("rossi-verification", "dimensions", "shifted_row"),
        ("rossi-verification", "dimensions", "unmapped"),
        ("general-guide", "oils", "unreadable"),
    }


@needs_corpus
def test_the_methods_work_from_the_transcriptions(converted):
    expect_factors(converted, "rossi-verification", [(duty("heavy", 24, 32, n2_rpm=39), 2.6432)])
    cases = [
        ({"ambient_c": 40, "altitude_m": 1500}, "thermal_power", "fail", 44.55),
        ({"fr1_n": 1000, "fr1_distance_mm": 60}, "input_radial_load", "pass", 2100 * 90 / 115),
    ]
    expect(converted, RXO, cases)

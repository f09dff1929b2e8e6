"""The bundled RXO specimen, and the transcription that it was typeset from."""

import pypdfium2
import pytest

import gearhouse
from tests.corpus import TRANSCRIPTIONS, needs_corpus
from tests.helpers import query, score_against_key

RXO = "catalog = 'gsm-rxo-tr'"


@pytest.fixture(params=["specimen", pytest.param("transcription", marks=[needs_corpus, pytest.mark.slow])])
def rxo(request, built_once):
    if request.param == "specimen":
        return request.getfixturevalue("bundled")
    return built_once("rxo-text", lambda folder: gearhouse.add(TRANSCRIPTIONS / "gsm-rxo-tr.txt", workspace=folder))


@needs_corpus
def test_every_figure_of_the_key_and_no_other(rxo):
    score = score_against_key(rxo, "gsm-rxo-tr.csv", RXO)
    assert (score["right"], score["missing"], score["wrong"], score["extra"]) == (3875, [], [], [])


def test_a_rating_with_all_its_figures(rxo):
    columns = "power_kw, torque_nm, fr1_n, fr2_n, fa2_n, inertia_kgm2, mass_kg, power_at"
    found = query(rxo, f"select {columns} from ratings where model = 'RXO1 802' and ratio = 4.4 and n1_rpm = 1450")
    assert found == [(22.1, 609, 730, 1460, 15100, 0.0022, 82, "input")]
    assert query(rxo, "select distinct mass_kg from ratings where model = 'RXO1 808'") == [(211,)]


def test_neither_stump_is_published(rxo):
    stumps = query(
        rxo, f"select model, raw_text from quarantine where {RXO} and raw_text in ('1.', '75') and model is not null"
    )
    assert {("RXO1 804", "1."), ("RXO1 820", "75")} <= set(stumps)
    assert (
        query(rxo, "from ratings where (model, ratio, n1_rpm) in (('RXO1 804', 22.59, 1750), ('RXO1 820', 17.62, 550))")
        == []
    )


def test_what_is_only_odd_is_published_with_a_flag(rxo):
    flagged = set(query(rxo, f"select model, field, raw_text from provenance where {RXO} and flag is not null"))
    assert {
        ("RXO1 804", "fr1_n", "1.55"),
        ("RXO1 812", "inertia_kgm2", "0.0220"),
        ("RXO1 818", "value", "2870"),
    } <= flagged


@pytest.mark.parametrize(
    ("sql", "expected"),
    [
        ("select power_kw from thermal_ratings where model = 'RXO1 808'", (66,)),
        ("select mounting, litres from oil_quantities where model = 'RXO1 802'", ("M6", 3.6)),
        ("select value, tolerance from dimensions where model = 'RXO1 802' and symbol = 'U'", (28, "j6")),
        (
            "select text from dimensions where model = 'RXO1 824' and drawing = 'output shaft' and symbol = 'd'",
            ("N°2 M24",),
        ),
        ("select base, iso_vg from lubricants where product = 'Glygoyle 30'", ("PG", 220)),
        ("select value from factors where factor = 'input_load_coefficient' and model = 'RXO1 802'", (67,)),
        ("select value from factors where factor = 'thermal_altitude' and altitude_m_min = 1500", (0.9,)),
    ],
)
def test_the_other_tables(rxo, sql, expected):
    assert query(rxo, f"{sql} and {RXO}") == [expected]


def test_the_specimen_says_that_it_is_one(bundled):
    assert query(bundled, "select distinct source_kind from releases") == [("specimen",)]
    with pypdfium2.PdfDocument(bundled / "catalogs_raw" / "gsm-rxo-tr" / "specimen.pdf") as document:
        assert "re-typeset specimen. It is not a document of GSM" in document[0].get_textpage().get_text_range()


def test_a_value_leads_back_to_its_box(bundled):
    cells = query(
        bundled, f"select page, x0, top, x1, bottom, raw_text from provenance where {RXO} and field = 'torque_nm'"
    )
    assert len(cells) == 775
    with pypdfium2.PdfDocument(bundled / "catalogs_raw" / "gsm-rxo-tr" / "specimen.pdf") as document:
        for number, x0, top, x1, bottom, text in cells[::40]:
            page = document[number - 1]
            height = page.get_height()
            assert page.get_textpage().get_text_bounded(x0, height - bottom, x1, height - top).strip() == text

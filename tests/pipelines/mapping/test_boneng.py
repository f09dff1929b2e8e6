"""A real catalogue of 81 pages. Expected values are model-labelled from its pages."""

import pytest

from tests.helpers import query, score_against_key

pytestmark = pytest.mark.slow


def test_all_sound_points_and_no_misprint(boneng):
    assert query(boneng, "select count(*) from ratings where page between 11 and 16") == [(672,)]
    score = score_against_key(boneng, "boneng-c-pages-11-12.csv", "page <= 12")
    assert (score["right"], score["missing"], score["wrong"], score["extra"]) == (244, [], [], [])


def test_general_rules_withhold_the_seven_powers(boneng):
    found = query(
        boneng, "select model, raw_text, field, n1_rpm from quarantine where page = 12 and rule <> 'with_row'"
    )
    misprints = {"C107": ["11.8"], "C108": ["23.8", "20.1", "17.3"], "C110": ["44.4", "40.0", "29.6"]}
    assert sorted(found) == sorted((model, text, "power_kw", 960) for model in misprints for text in misprints[model])


@pytest.mark.parametrize(
    ("sql", "expected"),
    [
        ("select max(ratio) from ratings where model = 'C204'", 17.5),  # the red line
        ("select min(ratio) from ratings where model = 'C304'", 19.3),
        ("select nominal_ratio from ratings where model = 'C307' and ratio = 55.4", 56),  # from the facing page
        ("select torque_nm from ratings where model = 'C206/C203' and ratio = 100.3", 520),
        ("select count(*) from factors where factor = 'service_factor'", 18),
        (
            "select value from factors where (load_class, hours_per_day_max, starts_per_hour_min) = ('heavy', 24, 10)",
            2,
        ),
        ("select value from factors where factor = 'fr1_n' and model = 'C303' and option = 'AE2'", 803),
        ("select value from factors where factor = 'fr2_n' and model = 'C110' and n2_rpm_min = 1120", 450),
        ("select litres from oil_quantities where model = 'C309' and variant = 'F/S' and mounting = 'D2'", 12.2),
        ("select value from dimensions where model = 'C103' and symbol = 'L4' and variant like 'MS 0.55 kW%'", 419),
        ("select tolerance from dimensions where model = 'C104' and symbol = 'N1' and variant like 'AP100%'", "H7"),
        ("select count(*) from dimensions where page = 72 and symbol = 't1'", 0),  # set with the wrong line spacing
    ],
)
def test_values_from_the_pages(boneng, sql, expected):
    assert query(boneng, sql) == [(expected,)]

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gearhouse.pipelines.parsing import units
from gearhouse.pipelines.parsing.numbers import (
    UnreadableError,
    read_band,
    read_dimension,
    read_number,
    read_ratio,
    settle,
)

seeded = settings(derandomize=True, max_examples=300, deadline=None, database=None)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("12,05", 12.05),
        ("12,05¹", 12.05),
        ("１２．５", 12.5),
        ("14 000", 14000),
        ("14\u202f000", 14000),
        ("1'250.5", 1250.5),
        ("1.234,5", 1234.5),
        ("1,234,567", 1234567),
        ("0,944", 0.944),
        ("−15", -15),
        (".75", 0.75),
        ("630*", 630),
    ],
)
def test_numbers_as_printed(text, value):
    number = read_number(text)
    assert (number.value, number.grouped) == (value, None)


@pytest.mark.parametrize("text", ["1.", "0 944", "075", "12 34", "240\n250", "1.2.3", "1,23,4", "abc", "(12)", "l2"])
def test_damaged_numbers_are_refused(text):
    with pytest.raises(UnreadableError):
        read_number(text)


@pytest.mark.parametrize("text", ["126:1", "1:126", "1/126", "126", "i = 126", "126 : 1"])
def test_ratios(text):
    assert read_ratio(text).value == 126


def test_a_thousand_and_something_stays_open_until_the_mark_is_known():
    number = read_number("1,450")
    assert (number.value, number.grouped) == (1.45, 1450)
    assert [settle(number, "1,450", mark).value for mark in ",."] == [1.45, 1450]


@pytest.mark.parametrize(
    ("text", "band"),
    [
        ("5 < Z ≤ 30", (5, 30, "(]")),
        ("136 ÷ 219", (136, 219, "[]")),
        ("2000 < n1 ≤ 5000", (2000, 5000, "(]")),
        ("13,6 < i < 19,7", (13.6, 19.7, "()")),
        ("30 ≥ Z > 5", (5, 30, "(]")),
        ("224 - 140", (140, 224, "[]")),
        ("2～10", (2, 10, "[]")),
        ("> 1000 -1750", (1000, 1750, "(]")),
        ("-15° a 100°", (-15, 100, "[]")),
        ("-30 ... -10", (-30, -10, "[]")),
        ("Z > 63", (63, None, "()")),
        ("≤22.4", (None, 22.4, "(]")),
        ("up to 8 h", (None, 8, "(]")),
        ("40 °C", (40, 40, "[]")),
        ("1400 min-1", (1400, 1400, "[]")),
    ],
)
def test_bands(text, band):
    assert read_band(text) == band


@pytest.mark.parametrize("text", ["30 < Z < 5", "5 < Z > 30", "none", "1 2 3", "< 1,450"])
def test_what_is_no_band_is_refused(text):
    with pytest.raises(UnreadableError):
        read_band(text)


@pytest.mark.parametrize(
    ("text", "value", "tolerance"),
    [
        ("28 j6", 28, "j6"),
        ("110H7", 110, "H7"),
        ("Ø 31,3", 31.3, None),
        ("50 -0.2", 50, "-0.2"),
        ("8x7x45", None, None),
        ("M8", None, None),
        ("40-60", None, None),
    ],
)
def test_dimensions(text, value, tolerance):
    number, found = read_dimension(text)
    assert (number and number.value, found) == (value, tolerance)


def test_fractions_of_an_inch():
    assert [read_dimension(text, inches=True).number.value for text in ("1 3/8", "1-1/2", "2½")] == [1.375, 1.5, 2.5]


@pytest.mark.parametrize(
    ("unit", "target", "factor"),
    [
        ("kNm", "Nm", 1000),
        ("daN·m", "Nm", 10),
        ("kgf·m", "Nm", 9.80665),
        ("lb-in", "Nm", 0.112985),
        ("in-Ibs", "Nm", 0.112985),  # as OCR reads it
        ("W", "kW", 0.001),
        ("HP", "kW", 0.7457),
        ("kN", "N", 1000),
        ("lbf", "N", 4.44822),
    ],
)
def test_units_alone_and_in_a_header(unit, target, factor):
    assert units.factor(unit, target) == pytest.approx(factor, rel=1e-5)
    assert units.in_header(f"X2 [{unit}]", target) == [units.factor(unit, target)]


@seeded
@given(st.integers(0, 10**9), st.integers(0, 4), st.sampled_from([(".", ","), (",", "."), (",", " "), (".", "")]))
def test_any_number_in_any_style_reads_back(digits, decimals, style):
    decimal, thousands = style
    value = digits / 10**decimals
    text = f"{value:,.{decimals}f}".translate({ord(","): thousands, ord("."): decimal})
    number = read_number(text)
    assert value in (number.value, number.grouped)
    assert settle(number, text, decimal).value == value


@seeded
@given(st.text("0123456789.,' -+<≤>÷~:/xeEØ¹\nM", max_size=12))
def test_no_text_crashes_a_reader(text):
    for read in (read_number, read_ratio, read_band, read_dimension):
        try:
            assert read(text) is not None
        except UnreadableError as error:
            assert str(error)

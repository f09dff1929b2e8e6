"""The specimen of the F series' selection guide: tables with few rules or none."""

from reportlab.platypus import PageBreak

from tests.specimens.typeset import LEFT, UP, cover, heading, table, text, write_pdf


def build(path):
    story = [*cover("F series selection guide", "its maker"), *_ratings(), PageBreak(), *_heat_and_motors()]
    return write_pdf(path, story, title="F series specimen")


def _ratings():
    factors = [
        ["Starts an hour", "Load", "Running hours per day", LEFT, LEFT],
        [UP, UP, "3 h", "10 h", "24 h"],
        ["≤ 10", "Uniform", "0.8", "1", "1.25"],
        [UP, "Moderate", "1", "1.25", "1.5"],
        [UP, "Heavy", "1.25", "1.5", "1.75"],
        ["> 10", "Uniform", "1", "1.25", "1.5"],
        [UP, "Moderate", "1.25", "1.5", "1.75"],
        [UP, "Heavy", "1.5", "1.75", "2.15"],
    ]
    samples = [
        ["n2 [min-1]", "i", "P1M [kW]", "M2M [Nm]", "f.s.", "P1R [kW]", "M2R [Nm]"],
        ["213", "6.57", "7.5", "312", "1.2", "8.4", "360"],
        ["185", "7.56", "7.5", "359", "1.0", "7.5", "370"],
        ["159", "8.82", "7.5", "419", "0.9", "6.7", "385"],
        ["113", "12.39", "7.5", "588", "0.9", "6.8", "550"],
        ["98", "14.24", "5.5", "499", "1.1", "6.1", "570"],
    ]
    return [
        table(factors, header_rows=2, above=[heading("Service factor fs")]),
        text("A combustion engine, or instant reversing, multiplies the service factor by 1.15."),
        text("Ratings are for 4 poles (1400 rpm)."),
        text("With 2 poles, n1 = 2800 rpm, the rated power is P1R × 1.6."),
        text("Name a 2 pole motor in the order: the unit then gets synthetic oil."),
        text("With 6 poles, n1 = 900 rpm, it is P1R / 1.5."),
        table(samples, look="unruled", above=[heading("Sample ratings of an unnamed unit, n1 = 1400 rpm")]),
    ]


def _heat_and_motors():
    thermal = [
        ["P1t (kW) - 25°C", "F40", "F50", "F60", "F70", "F80"],
        ["n1 = 1400 min-1", "7.8", "8", "10.5", "12.5", "22"],
    ]
    correction = [
        ["ts (°C)", "f1s by share of time running", *[LEFT] * 4],
        [UP, "1.0", "0.8", "0.6", "0.4", "0.2"],
        ["45", "0.80", "1.1", "1.2", "1.4", "1.5"],
        ["35", "0.85", "1.2", "1.4", "1.5", "1.7"],
        ["25", "1.0", "1.4", "1.5", "1.7", "2.0"],
        ["15", "1.10", "1.5", "1.7", "2.0", "2.2"],
    ]
    frames = ["56", "63", "71", "80", "90", "100 112"]
    codes = [["B5", *[LEFT] * 6, "B14", *[LEFT] * 5], list("ABCDEFGOPQRTU"), [*frames, "132", *frames]]
    unit = ["35", "FA62", "80B4", "71-80-90-100/112", "80-90-100/112"]
    gearmotors = [
        ["n2 [min-1]", "M2 [Nm]", "i", "fs", "", "Unit", "Motor", "Flanges", LEFT],
        [UP, UP, UP, UP, UP, UP, UP, "B5", "B14"],
        ["31.6", "217", "44.32", "2.8", *unit],
        ["27.1", "254", "51.74", "2.4", *unit],
        ["22.9", "299", "61.03", "1.5", *unit],
        ["19.6", "350", "71.25", "1.5", *unit],
    ]
    motor = [heading("Gearmotors"), text("P1 = 0.55 kW, n1 = 1400 min-1 (80A4)")]
    return [
        table(thermal, look="shaded", above=[heading("Thermal power")]),
        table(correction, header_rows=2, look="header-ruled", above=[heading("Its factor")]),
        text("A unit with i > 45 needs no thermal check."),
        table(codes, header_rows=2, above=[heading("Codes of the IEC motor flanges")]),
        table(gearmotors, header_rows=2, look="header-ruled", above=motor),
        text("B) The B5 flange of size 71 takes a reduction bush."),
        text("Ask the maker for an ambient below 5 °C or above 40 °C, and for special uses such as lifting."),
    ]

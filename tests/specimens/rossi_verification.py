"""The specimen of a designer's check of one RC2I 630: shaded tables and decimal commas."""

from reportlab.platypus import PageBreak

from tests.specimens.typeset import LEFT, UP, cover, heading, table, text, write_pdf

RUNNING_TIME = [
    ["a", "Uniform", "1", "1", "1", "1,18", "1,32"],
    ["b", "Moderate overloads", "1,12", "1,18", "1,25", "1,5", "1,7"],
    ["c", "Heavy overloads", "1,4", "1,5", "1,7", "2", "2,24"],
]
STARTS = [
    ["a", "1", "1,06", "1,12", "1,18", "1,25", "1,32"],
    ["b", "1", "1", "1,06", "1,12", "1,18", "1,25"],
    ["c", "1", "1", "1", "1,06", "1,12", "1,18"],
]


def build(path):
    story = [*cover("Verification of an RC2I 630", "Rossi"), *_unit(), PageBreak(), *_factors()]
    return write_pdf(path, story, title="RC2I 630 specimen")


def _unit():
    data_sheet = [
        ["Ratio", "28,6", ""],
        ["Rated power at 1120 rpm", "1280", "kW"],
        ["Rated output torque", "314", "kNm"],
        ["Thermal power", "540", "kW"],
        ["Input inertia", "0 944", "kgm2"],
    ]
    oil = [
        ["Size", "B3 B8", "B6, B7, V5, V6"],
        ["400, 401", "125", "221"],
        ["450, 451", "132", "236"],
        ["500, 501", "224", "400"],
        ["560, 561", "236", "475"],
        ["630, 631", "310", "560"],
    ]
    return [
        table(data_sheet, header_rows=0, above=[heading("RC2I 630, iN 28")]),
        text("These ratings are for a life of 25000 h."),
        text("The thermal power is for still air. A fan multiplies it by 1,6."),
        text("B3 is the standard position. Others lower the thermal power: by 0,9 (B6) or 0,8 (B7, V5, V6)."),
        table(oil, look="shaded", above=[heading("R C3I: greatest oil quantities [l]")]),
        text("The table of dimensions is left out: its conversion has no one right reading."),
    ]


def _factors():
    lives = ["6 300\n2 h/d", "12 500\n4 h/d", "25 000\n8 h/d", "50 000\n16 h/d", "60 000\n24 h/d"]
    running = [["Load", LEFT, "Running time [h]", *[LEFT] * 4], ["Ref.", "Description", *lives], *RUNNING_TIME]
    starts = [["Ref.", "z [starts/h]", *[LEFT] * 5], [UP, "1", "2", "4", "8", "16", "32"], *STARTS]
    speeds = [["n2 min-1", "Factor"], ["224 - 140", "1,18"], ["140 - 90", "1,12"], ["90 - 56", "1,06"], ["≤ 56", "1"]]
    return [
        table(running, header_rows=2, above=[heading("Factor for load and running time")]),
        table(starts, header_rows=2, above=[heading("Factor for starts")]),
        table(speeds, look="shaded", above=[heading("Factor for output speed")]),
        text("The service factor is the product of the three."),
        text("An engine multiplies it by 1,25 (multi-cylinder) or 1,5 (single-cylinder)."),
        text("With a brake motor, double the starts."),
        text("An overload may last 15 s, and a start 3 s. For longer ones, ask the maker."),
        text("High reliability multiplies it by 1,25 to 1,4."),
    ]

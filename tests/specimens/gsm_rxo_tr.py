"""The specimen of the RXO1 cooling-tower units."""

from reportlab.platypus import PageBreak

from tests.specimens.typeset import LEFT, UP, cover, figures, heading, table, text, write_pdf

SIZES = [str(size) for size in range(802, 826, 2)]
SPEEDS = (1750, 1450, 1000, 550)
POINT = ["n2\nmin-1", "P\nkW", "TN\nNm", "Fr1\nkN", "Fr2\nkN", "Fa2\nkN"]


def rxo_figures():
    """Every table's cells by its name, for a test to edit before it calls `build`."""
    one_row = {
        "thermal": "30 39 51 66 82 104 127 158 203 252 304 368",
        "oil quantities": "3,6 5,0 7,1 10,0 14,0 20,0 29,0 40,0 57,0 79,0 110,0 151,0",
        "input load coefficients": "67 75 82 90 100 109 120 133 147 164 184 205",
        "output load distances": "500 550 600 650 700 750 800 800 800 800 800 850",
        "altitude": "1 0.95 0.90 0.85 0.81",
        "duty": "1 1.05 1.15 1.35 1.8",
        "ambient": "0.63 0.75 0.87 1 1.12 1.25",
        "fan factor": "1.7",
    }
    return figures("gsm-rxo-tr") | {name: [row.split()] for name, row in one_row.items()}


def build(path, blocks=None, *, rearranged=False):
    """`rearranged` sets the same figures as another release might: other pages, other column order."""
    blocks = blocks or rxo_figures()
    chapters = [
        _general(blocks),
        _checks(blocks),
        _lubrication(blocks),
        _ratings(blocks, rearranged),
        _dimensions(blocks),
        _upkeep(),
    ]
    story = cover("RXO/800/TR gear units for cooling towers", "GSM")
    for chapter in chapters[::-1] if rearranged else chapters:
        story += [*chapter, PageBreak()]
    return write_pdf(path, story, title="RXO/800/TR specimen", wide=True)


def _titled(title, rows, **options):
    return table(rows, above=[heading(title)], **options)


def _general(blocks):
    vibration = [cell for level in ("1,2", "1,8", "2,4") for cell in (f"{level} mm/s", LEFT, LEFT, LEFT)]
    return [
        _titled("Vibration severity", [SIZES, vibration]),
        text("Dynamic efficiency RD (%) of RXO1: 95"),
        text("These ratings need no service factor. Input power is the output power divided by that efficiency."),
        _titled(
            "Sound pressure level SPL [dB(A)] at 1450 rpm and 1 m",
            [["Size", "RXO1", LEFT], [UP, "i ≤ 14", "i > 14"], *blocks["sound"]],
            header_rows=2,
        ),
        text("Each fan adds 2 dB(A). The levels hold within 3 dB(A)."),
        _titled(
            "Other input speeds",
            [["n1 [min-1]", "1750", "1000", "", ""], ["SPL change [dB(A)]", "2", "-2", "-3", "-4"]],
        ),
    ]


def _checks(blocks):
    lowest = [
        ["n1 min [rpm]", "802-804-806", "No Limit", LEFT, LEFT],
        *([UP, *row[1:]] for row in blocks["lowest speeds"]),
    ]
    classes = [
        ["Temperature class", "T1", "T2", "T3", "T4", "T5"],
        ["Highest surface temperature (°C)", "450", "300", "200", "135", "100"],
    ]
    backstop = ["T1a [Nm]", "i < 13", "i < 13,5", "13,1 < i < 19,6", "13,6 < i < 19,7", "i > 19,8"]
    return [
        _titled("Lowest input speed", [["", "Sizes", "i < 13,5", "13,6 < i < 19,7", "i > 19,8"], *lowest]),
        text("Ask the maker below these speeds, and where n1 > 1800 rpm."),
        _titled(
            "Input shaft: load position coefficient", [["Size", *SIZES], ["B", *blocks["input load coefficients"][0]]]
        ),
        text("Input axial load: Fa input ≤ Fr1 × 0,2"),
        _titled(
            "Output shaft: distance at which Fr2 is rated",
            [["Size", *SIZES], ["X [mm]", *blocks["output load distances"][0]]],
        ),
        _titled("Thermal power rating PtN [kW]", [SIZES, *blocks["thermal"]]),
        _titled("Altitude factor", [["m", "0", "750", "1500", "2250", "3000"], ["fa", *blocks["altitude"][0]]]),
        _titled("Running time factor", [["S3%", "100", "80", "60", "40", "20"], ["fd", *blocks["duty"][0]]]),
        _titled(
            "Ambient factor",
            [
                ["Ambient temperature", *(f"{degrees} °C" for degrees in range(50, -1, -10))],
                ["fp", *blocks["ambient"][0]],
            ],
        ),
        _titled("Fan factor", [["ff", "Type", "Fan type"], [*blocks["fan factor"][0], "RXO", "VE"]]),
        text("The fan counts from 700 rpm upwards."),
        text("Ask the maker where ta < -10 °C."),
        _titled("Back-stop torque", [backstop, *blocks["backstop torques"]]),
        text("Sizes 822 and 824: on request."),
        _titled("Explosive atmospheres", classes),
        text("The ATEX version is of category Gas 2G and dust 2D. It is marked T4, and 135 °C for IID."),
        text("That holds for an ambient between -20 °C and +40 °C. T5 is made on request."),
        heading("Radial load of a pulley: 2000 × T × Kr / d"),
        text("Kr = 1 for a chain, 1.06 for a gear, 1.5 for a toothed belt."),
        text("It is 2.5 for a V belt, and 3.5 for a friction wheel."),
    ]


def _lubrication(blocks):
    both, merged = "Forced or Oil splash", "Forced Oil splash"
    viscosity = [
        ["Input speed\nn1 (min-1)", "Absorbed power\n(kW)", "Lubrication system", "Viscosity ISO VG at 40 °C", LEFT],
        [UP, UP, UP, "i ≤ 10", "i > 10"],
        ["2000 < n1 ≤ 5000", "P < 7.5", both, "68", "68"],
        [UP, "7.5 ≤ P ≤ 22", UP, "68", "150"],
        [UP, "P > 22", UP, "150", "220"],
        ["1000 < n1 ≤ 2000", "P < 7.5", both, "68", "150"],
        [UP, "7.5 ≤ P ≤ 37", UP, "150", "220"],
        [UP, "P > 37", UP, "220", "320"],
        ["300 < n1 ≤ 1000", "P < 15", merged, "68", "150"],
        [UP, "15 ≤ P ≤ 55", UP, "150", "220"],
        [UP, "P > 55", merged, "150", "220"],
        [UP, UP, UP, "220", "320"],
        [UP, UP, UP, "320", "460"],
        ["50 < n1 ≤ 300", "P < 22", merged, "150", "220"],
        [UP, "22 ≤ P ≤ 75", UP, "220", "320"],
        [UP, "P > 75", merged, "220", "320"],
        [UP, UP, UP, "320", "460"],
        [UP, UP, UP, "460", "680"],
    ]
    bases = [cell for base in ("Mineral oils", "Synthetic (PAO)", "Synthetic (PG)") for cell in (base, LEFT, LEFT)]
    oils = [["Manufacturer", *bases], [UP, *["ISO VG"] * 9], [UP, *["150", "220", "320"] * 3], *blocks["oils"]]
    quantities = [["RXO1", "Lubricant quantity (l)", *[LEFT] * 11], [UP, *SIZES], ["M6", *blocks["oil quantities"][0]]]
    return [
        _titled("Oil viscosity", viscosity, header_rows=2),
        text("Take one grade thinner for an ambient below 0 °C, and one grade thicker above 40 °C."),
        _titled("Approved oils", oils, header_rows=3, size=6),
        _titled(
            "Food-grade synthetic oils",
            [[cell for cell in row if cell] for row in blocks["food-grade oils"]],
            header_rows=0,
        ),
        _titled("Oil quantity", quantities, header_rows=2),
        heading("Upper bearings"),
        text("Sizes 802-804-806: grease. Regrease every 6 months."),
        text("Sizes 808,810,812,814,816,818,820,822,824: forced lubrication by a pump."),
        text("With a pump, ask the maker for ISO VG > 220 and for temperatures < 10 °C."),
    ]


def _ratings(blocks, rearranged):
    order = [2, 1, 0, 3, 4, 5] if rearranged else range(6)
    columns = [0, 1, *(2 + 6 * speed + at for speed in range(4) for at in order)]
    header = [
        ["ir", "J1\nkgm2", *(cell for speed in SPEEDS for cell in (f"n1 = {speed} min-1", *[LEFT] * 5))],
        [UP, UP, *(POINT[at] for _ in SPEEDS for at in order)],
    ]
    masses = {row[0]: row[-1] for row in blocks["general dimensions"]}
    story = []
    for size in (name.split()[1] for name in blocks if name.startswith("ratings")):
        rows = [[row[at] if at < len(row) else "" for at in columns] for row in blocks[f"ratings {size}"]]
        above = [heading(f"RXO1 {size}"), text(f"Kg {masses[size]}")]
        story += [table(header + rows, header_rows=2, size=7, above=above), PageBreak()]
    return story[:-1]


def _dimensions(blocks):
    general = "A B C DC E F F1 Fp Hh11 I K L N/2h11 MP O P V V1 V2 Z Kg"
    input_shaft = [
        ["Size", "Shaft", LEFT, "Tapped hole", LEFT, "Keyway", LEFT, LEFT, "Shaft end", LEFT, LEFT, "Key"],
        [UP, "U", "G", "d", "f", "b", "t1", "t2", "U", "Sa11", "a", "b x l"],
    ]
    output_shaft = [
        ["Size", "Shaft", LEFT, "Tapped hole", LEFT, "Keyway", LEFT, LEFT, "Shaft end", LEFT, "Key"],
        [UP, "T", "MI", "d", "f", "b", "t1", "t2", "Ra11", "a", "b x l"],
    ]
    fan = [
        ["Size", "RXO1 - RXV1", *[LEFT] * 10],
        [UP, "G1", "G2", "Ø DB", "DV", "i<11", "i<12", "i<13", "i>11", "i>12", "i>13", "U"],
    ]
    return [
        _titled(
            "General dimensions",
            [["Size", "Dimensions", *[LEFT] * 20], [UP, *general.split()], *blocks["general dimensions"]],
            header_rows=2,
        ),
        _titled("Input shaft", input_shaft + blocks["input shaft"], header_rows=2),
        _titled("Output shaft", output_shaft + blocks["output shaft"], header_rows=2),
        _titled("Fan VE", fan + blocks["fan"], header_rows=2),
        _titled(
            "Back-stop",
            [["Size", "RXO1 - RXV1", LEFT, LEFT, LEFT], [UP, "NR", "SR", "AR", "D"], *blocks["backstop"]],
            header_rows=2,
        ),
    ]


def _upkeep():
    return [
        heading("Life, paint and oil"),
        text("The ratings hold for units for cooling towers."),
        text("Gears last 100,000 h, output bearings 100,000 h, and the other bearings 50,000 h."),
        text("Paint of type 3 has a dry film of 240 micron, for industrial sites. That is the standard."),
        text("Type 4 has a dry film of 320 micron, for marine sites."),
        text("Ask the maker about the oil for gears with a rim speed > 13 m/s."),
        text("Keep mineral oil from -10 to 90 °C, briefly 100 °C."),
        text("Keep synthetic oil from -20 to 110 °C, briefly 120 °C."),
    ]

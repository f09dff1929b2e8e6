"""The specimen of the general guide: factors and applications in one frame, and unruled one-line tables."""

from reportlab.platypus import PageBreak

from tests.specimens.typeset import LEFT, UP, cover, heading, table, text, write_pdf

STARTS = ["2", "4", "8", "16", "32", "63", "125", "250", "500"]
HOURS = ["4", "8", "16", "24"]


def _step(few, many):
    return [few] * 4 + [many] * 5


FACTORS = {
    "A": [
        ["0.8", "0.8", "0.9", "0.9", "1.0", "1.1", "1.1", "1.2", "1.2"],
        ["1.0", "1.0", "1.1", "1.1", *["1.3"] * 5],
        _step("1.3", "1.5"),
        _step("1.5", "1.8"),
    ],
    "B": [_step("1.0", "1.3"), _step("1.3", "1.5"), _step("1.5", "1.8"), _step("1.8", "2.2")],
    "C": [_step("1.3", "1.5"), _step("1.5", "1.8"), _step("1.8", "2.2"), _step("2.2", "2.5")],
}
MACHINES = {
    "A": "Uniform load: Pure liquid agitators, Furnace feeders, Disc feeders, Air laundry filters, Generators, "
    "Centrifugal pumps, Uniform load conveyors",
    "B": "Moderate shock load: Liquid and solid agitators, Belt conveyors, Medium duty winches, "
    "Stone and gravel filters, Dewatering screws, Flocculators, Vacuum filters, Bucket elevators, Cranes",
    "C": "Heavy shock load: Heavy duty hoists, Extruders, Crusher rubber calenders, Brick presses, Planing machines, "
    "Ball mills",
}
# Base, brand, the name with a place for its grade, and the grades.
OILS = [
    ("MINERAL", "SHELL", "Omala OIL {}", "460 320 220"),
    (UP, "BP", "Energol GRXP {}", "460 320 220"),
    (UP, "TEXACO", "Meropa {}", "460 320 220"),
    (UP, "CASTROL", "Alpha SP {}", "460 320 220"),
    (UP, "KLUBER", "Lamora {}", "460 320 220"),
    (UP, "MOBIL", "Mobilgear {}", "634 632 630"),
    ("PAG", "SHELL", "Tivela OIL S {}", "- - - 460 320 220 150"),
    (UP, "BP", "Energol {}", "- - - SGXP460 SGXP320 SGXP220 SG_150"),
    (UP, "TEXACO", "Synlube CLP {}", "- - - 460 320 220"),
    (UP, "AGIP", "Agip Blasias S {}", "- - - - 320 220 150"),
    ("PAO", "SHELL", "Omala OIL RL/HD {}", "- - - 460 320 220 150"),
    (UP, "CASTROL", "Alpha Synt {}", "- - - 460 320 220 150"),
    (UP, "KLUBER", "Synteso D{} EP", "- - - 460 320 220 150"),
    (UP, "MOBIL", "SHC {}", "- - - 634 632 630 629"),
]


def build(path):
    story = cover("General information on selecting gear units", "its maker")
    story += [*_service_factors(), PageBreak(), *_limits(), PageBreak(), *_oils()]
    return write_pdf(path, story, title="General guide specimen")


def _service_factors():
    story = [heading("Service factor FS")]
    for letter, lines in FACTORS.items():
        load, machines = MACHINES[letter].split(": ")
        rows = [["Load class", "h/d", "STARTS-UP/HOUR", *[LEFT] * 8], [UP, UP, *STARTS]]
        rows += [[UP if at else letter, HOURS[at], *line] for at, line in enumerate(lines)]
        rows += [["", "APPLICATIONS", *[LEFT] * 9]]
        rows += [[UP if at else load, name, *[LEFT] * 9] for at, name in enumerate(machines.split(", "))]
        story.append(table(rows, header_rows=2, size=7))
    return [
        *story,
        text("An engine multiplies FS by 1.3 with several cylinders, and by 1.5 with one cylinder."),
        text("With a brake motor, count each start twice."),
    ]


def _limits():
    ambient = [
        ["Tc (°C)", *map(str, range(0, 51, 5))],
        ["ft", "1.46", "1.38", "1.31", "1.23", "1.15", "1.1", "1", "0.92", "0.85", "0.77", "0.69"],
    ]
    minutes = [["Dt (min)", *map(str, range(10, 61, 10))], ["fu", "1.6", "1.35", "1.2", "1.1", "1.05", "1"]]
    return [
        heading("Ratings"),
        text("Ratings are for n1 = 1400 rpm. A unit bears a momentary overload of 100 % of its torque."),
        text("Radial loads are rated half-way along the shaft's end. Elsewhere they must be worked out anew."),
        heading("Thermal power"),
        text("It is the rated thermal power times ft, fv and fu."),
        text("It does not limit runs of up to 1.5 hours between pauses of 1 - 2 hours."),
        table(ambient, look="header-ruled", above=[heading("Ambient temperature")]),
        text("fv = 1.45 with its own fan."),
        text("fv = 1.25 in the draught of a pulley or motor."),
        text("fv = 1 in still air."),
        text("fv = 0.5 when boxed in."),
        table(minutes, look="header-ruled", above=[heading("Minutes of running an hour")]),
    ]


def _oils():
    ambients = ["5° to 45°", "0° to 40°", "-5° to 100°", "-15° to 100°", "-15° to 90°", "-25° to 80°", "-30° to 70°"]
    rows = [
        ["ISO VG", LEFT, LEFT, "MINERAL OIL", LEFT, LEFT, "SYNTHETIC OIL", LEFT, LEFT, LEFT],
        [UP, UP, UP, "460", "320", "220", "460", "320", "220", "150"],
        ["Ambient Tc (°C)", LEFT, LEFT, *ambients],
    ]
    for at, (base, brand, name, grades) in enumerate(OILS):
        names = ["" if grade == "-" else name.format(grade.replace("_", " ")) for grade in grades.split()]
        rows.append([UP if at else "Oils", base, brand, *names])
    return [
        table(rows, header_rows=3, size=4.8, above=[heading("Approved oils")]),
        text("One more oil, a Glygoyle, is left out: the conversion does not tell its grade."),
        text("Change mineral oil after the first 500 - 1000 hours, and then every 4000."),
        text("Change synthetic oil every 12500 hours."),
    ]

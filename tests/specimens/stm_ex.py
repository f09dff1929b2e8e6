"""The specimen of the EX planetary units' method: ruled and shaded tables with many merged cells."""

from reportlab.platypus import PageBreak

from tests.specimens.typeset import LEFT, UP, cover, figures, heading, table, text, write_pdf

STAGES = ["EX 1", "EX 2", "EX 3", "EX 4"]


def build(path, blocks=None):
    blocks = blocks or figures("stm-ex")
    story = cover("EX planetary gear units", "STM")
    for chapter in (_selection, _applications, _heat, _coolers):
        story += [*chapter(blocks), PageBreak()]
    return write_pdf(path, story[:-1], title="EX specimen")


def _titled(title, rows, **options):
    return table(rows, above=[heading(title)], **options)


def _selection(blocks):
    sound = [
        ["n1 [min-1]", "2750", "2400", "2000", "1750", "1000", "750", "500", "350"],
        ["SPL change [dB(A)]", "8", "6", "4", "2", "-2", "-3", "-4", "-6"],
    ]
    drives = [
        ["C", "7000", "5000", "3000", "2120", "2000"],
        ["Drive member", "Friction wheel", "V belt", "Toothed belt", "Spur gear", "Chain"],
    ]
    running = [["Prime mover", "h/d", "Driven machine", LEFT, LEFT], [UP, UP, "U", "M", "S"], *blocks["running time"]]
    return [
        text("Efficiency by stages: EX...1 = 0.98, EX...2 = 0.96, EX...3 = 0.94, EX...4 = 0.92."),
        text("A data sheet's torque is for n1 = 1400 [rpm] and h = 10000 [hours]."),
        text("Sound levels are for 1450 rpm (tolerance +3 dB). Each fan adds 2 dB."),
        _titled("Sound at other speeds", sound),
        _titled("Radial load of a pulley: C × T / d", drives),
        _titled("Running time factor fs", running, header_rows=2),
        text("A speed increaser multiplies fs by 1.1."),
        text("A brake motor multiplies fs by 1.1."),
        _titled("Starts factor fv", [["Starts/hour", "U", "M", "S"], *blocks["starts"]], look="shaded"),
        text("A load spectrum takes the place of both: with the exponent 6.6 for torque, and 10/3 for radial load."),
    ]


def _applications(blocks):
    rows = [["Class", "APPLICATION SECTOR"]]
    for sector, *lines in blocks["applications"]:
        rows += [["", sector], *map(list, zip(lines[::2], lines[1::2], strict=True))]
    return [_titled("Load classes", rows, size=6)]


def _heat(blocks):
    speeds = [["Size", "n1 max [rpm]", *[LEFT] * 3], [UP, *STAGES], *blocks["highest speeds"]]
    positions = [
        ["Size", LEFT, "M1-M2-M5-M6", "M3-M4", LEFT],
        [UP, UP, "> 1000 - n1max", "> 1000 - 1750", "1751 - n1max"],
    ]
    altitude = [["m", "0", "750", "1500", "2250", "3000"], ["fa", "1", "0.95", "0.90", "0.85", "0.81"]]
    running = [["S3%", "fd"], ["100", "1"], ["80", "1.05"], ["60", "1.15"], ["40", "1.35"], ["20", "1.8"]]
    ambient = [
        ["Ambient temperature", *(f"{degrees} °C" for degrees in range(50, -1, -10))],
        ["fp, oil at 90 °C", "0.63", "0.75", "0.87", "1", "1.12", "1.25"],
    ]
    return [
        _titled("Highest input speed", speeds, header_rows=2, size=7),
        _titled("Mounting factor fm, one stage", positions + blocks["mounting, one stage"], header_rows=2, size=7),
        _titled("Mounting factor fm, more stages", positions + blocks["mounting, more stages"], header_rows=2, size=7),
        text("A star means: ask the maker. For n1 = 0-1000 rpm no position lowers the thermal power."),
        _titled("Altitude factor", altitude, size=7),
        _titled("Running share factor", running, look="shaded", size=7),
        _titled("Ambient factor", ambient, size=7),
    ]


def _coolers(blocks):
    def sizes(series, rows):
        return [[series, LEFT, *STAGES], ["Size", "Qmin", UP, UP, UP, UP], *rows]

    water = [["Twater", "15°C", "20°C", "25°C", "30°C"], ["fw", "1", "0.85", "0.7", "0.6"]]
    air = [
        ["Tair", "15°C", "20°C", "25°C", "30°C", "35°C", "40°C"],
        ["fc", "1.12", "1", "0.88", "0.75", "0.65", "0.5"],
    ]
    classes = [
        ["Temperature class", "T1", "T2", "T3", "T4", "T5"],
        ["Highest surface temperature (°C)", "450", "300", "200", "135", "100"],
    ]
    return [
        _titled("Fan factor", [["Type", "Fan type", "Notes"], ["EX 1", "VE", "On request"]]),
        _titled("Water coolers: added thermal power [kW]", sizes("RFW...", blocks["water coolers"]), header_rows=2),
        _titled("Air coolers: added thermal power [kW]", sizes("RFA...", blocks["air coolers"]), header_rows=2),
        _titled("Water temperature factor", water),
        _titled("Air temperature factor", air),
        text("Ask the maker where ta < -10 °C, and for a flanged motor above IEC 180."),
        _titled("Explosive atmospheres", classes),
        text("The ATEX version is of category Gas 2G and dust 2D. It is marked T4, and 135 °C for IID."),
        text("That holds for an ambient between -20 °C and +40 °C. T5 is made on request."),
        text("No unit with a torque limiter or a compact motor is certified."),
        text("In the combined series EXV, EXA and EXO, the second gearbox has a thermal power of its own."),
        text("Some positions need an oil tank and a breather. Units come in a red, water-based primer."),
    ]

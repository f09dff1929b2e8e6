"""Which torques and powers may be a rating or a motor's, by their labels."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ...parsing import units
from ..describe import FIGURE, figures, key_column, said_in
from ..language.meaning import NEVER_A_RATING
from ..language.names import MOTOR, MOTOR_KW
from ..layouts.series import MOSTLY, CellSeries, Layout
from ..trials import AGREEING, FEWEST_PROVING, Option
from .places import places

FIELDS = {"torque": "torque_nm", "power": "power_kw"}
COOLINGS = {"natural", "fan", "coil"}
MOTOR_WITHIN = 0.03  # of a standard power
FEW_POWERS = 3  # rows for each standard power, at least, in a list of gearmotors with no other sign of being one
GAINS = (0.15, 1.05)  # the efficiencies that an input torque and an output torque may imply
LONGEST_STATEMENT, LONGEST_DOUBTING_TITLE = 11, 8  # words
_LIKELY_UNITS = {"torque": ("Nm", "lbin"), "power": ("kW", "hp")}


def load_options(layout: Layout, quantity: str, view: str, free: list[CellSeries]) -> list[Option]:
    """Arithmetic must prove a load whose label has an unknown word, no word for its quantity, or no unit."""
    alike = [series for series in free if series.quantity == quantity and not series.in_header]
    merits = {series: merit for series in alike if (merit := _merit(layout, series, view)) is not None}
    options, name = [], FIELDS[quantity]
    for series, merit in merits.items():
        is_outranked = series.caption and not all(other.caption for other in merits)
        if is_outranked or any(_drives(layout, series, other) for other in alike):
            continue
        draft = key_column(layout, series) if (view, quantity) == ("gearmotors", "power") else figures(layout, series)
        is_bare = quantity == "torque" and not series.meaning.quantities and not series.tags & {"output", "rated"}
        is_unclear = (is_bare or bool(series.meaning.unknown)) and not any(_drives(layout, it, series) for it in alike)
        if series.unit:
            needs_proof = is_unclear or bool(doubting_title(layout))
            options.append(Option({name: draft}, merit - is_unclear, (series,), needs_proof))
            continue
        for rank, unit in enumerate(_LIKELY_UNITS[quantity]):
            remark = f"No unit is printed; the figures balance in {unit}."
            options.append(Option({name: replace(draft, unit=unit)}, merit - 1.5 - rank / 2, (series,), True, remark))
    return _joined(options) if quantity == "torque" else options


def _merit(layout: Layout, series: CellSeries, view: str) -> float | None:
    """How well a torque's or power's labels fit a rating. None if any word of them forbids it."""
    tags = series.tags
    if tags & NEVER_A_RATING or _is_derated(layout, series):
        return None
    if series.quantity == "power":
        if "reference" in tags and not series.unit:
            return None  # it is a motor's code, and no power
        if view == "gearmotors":
            return 1 + _is_of_motors(series) + (2 if "motor" in tags else -("output" in tags))
        if "motor" in tags or is_thermal(layout, series):
            return None
        return 2 + ("rated" in tags) / 2 + ("input" in tags) - ("output" in tags) / 2
    if tags & {"input", "motor"} and "output" not in tags:
        return None
    if view == "ratings" and _lists_motors(layout) and not tags & {"rated", "permitted", "maximum"}:
        return None  # it is the torque that the listed motor gives, and no rating
    if "rated" in tags:
        return (3 if view == "ratings" else 1) + ("permitted" in tags) / 3
    return 2 + ("permitted" in tags) / 3 - ("maximum" in tags)


def _is_derated(layout: Layout, series: CellSeries) -> bool:
    """Whether it stands under a service factor other than 1."""
    labels = (label for label in series.labels if "service_factor" in layout.reader.tags(label))
    return any(float(it.replace(",", ".")) != 1 for label in labels for it in re.findall(r"\d[.,]\d+", label)[:1])


def may_list_gearmotors(layout: Layout) -> bool:
    if _has_service_factors(layout):
        return True
    powers = [series for series in layout.of("power") if not series.tags & NEVER_A_RATING]
    if not powers:
        return _names_motors(layout) or any(stated_power_options(layout))
    rows = max((len(series.items) for series in layout.of("torque")), default=0)
    are_limits = any(it.tags & {"rated", "permitted", "maximum"} for it in powers)
    most_powers = rows - 1 if "gearmotor" in layout.tags(layout.titles) and not are_limits else rows / FEW_POWERS
    of_motors = filter(_is_of_motors, powers)
    return any("motor" in it.tags or _names_motors(layout) or len(set(it.texts)) <= most_powers for it in of_motors)


def _lists_motors(layout: Layout) -> bool:
    powers = layout.of("power")
    has_motors = any("motor" in it.tags for it in powers) if powers else _names_motors(layout)
    return has_motors or _has_service_factors(layout)


def _has_service_factors(layout: Layout) -> bool:
    return any(len(set(series.texts)) > 1 for series in layout.of("service_factor"))


def _names_motors(layout: Layout) -> bool:
    return any(stub.share(rf".*{MOTOR}") > MOSTLY for stub in layout.stubs)


def is_thermal(layout: Layout, series: CellSeries) -> bool:
    """The labels tell. With no torques the title does too, unless the labels add a word such as `mechanical`."""
    title = layout.tags(layout.titles[:2])
    by_title = "thermal" in title and not layout.of("torque") and "filler" not in series.tags - title
    return series.quantity == "power" and (bool(series.tags & {"thermal", *COOLINGS}) or by_title)


def doubting_title(layout: Layout) -> str | None:
    """A title under which a plain `Torque` is no rating, such as one about peak or brake torques."""
    for line in (line for line in layout.titles[:2] if len(line.split()) <= LONGEST_DOUBTING_TITLE):
        if layout.reader.tags(line) & NEVER_A_RATING - {"thermal"} and not line.startswith(("•", "-", "–")):
            return line
    return None


def _drives(layout: Layout, one: CellSeries, other: CellSeries) -> bool:
    """Whether two torques with the same label are input and output: `other` is about `one` times the ratio."""
    ratios = layout.of("ratio")
    if one is other or one.labels != other.labels or not ratios:
        return False
    rows = zip(other.values, one.values, ratios[0].values, strict=False)
    gains = [out / into / ratio for out, into, ratio in rows if out and into and ratio]
    return len(gains) >= FEWEST_PROVING and sum(GAINS[0] <= gain <= GAINS[1] for gain in gains) >= AGREEING * len(gains)


def _joined(options: list[Option]) -> list[Option]:
    """Joins the rated torques that have the same symbol and differ only in the service life over their columns."""
    rated = [it for it in options if "rated" in it.series[0].tags and it.series[0].labels and not it.needs_proof]
    series = tuple(option.series[0] for option in rated)
    symbols = {it.labels[0].split("\n")[-1] for it in series}
    lives = [{key.text for panel, slot in it.places for key in panel.above(slot)[:1]} - set(it.labels) for it in series]
    if len(series) < 2 or len(symbols) > 1 or not all(lives) or len(set().union(*lives)) < sum(map(len, lives)):
        return options
    torque = replace(rated[0].fields["torque_nm"], label=[f"*{symbols.pop()}"], unless=None)
    joined = Option({"torque_nm": torque}, rated[0].merit, series)
    return [joined, *(option for option in options if option not in rated)]


def _is_of_motors(series: CellSeries) -> bool:
    """Whether a series of powers holds only those of standard motors. A fraction, as `1/2`, is always a motor's."""
    if series.share(r"1/\d{1,2}|[\d.]+|3/4|1[- ]1/2") == 1 > series.share(r"[\d.]+"):
        return True
    scale = units.factor(series.unit or "kW", "kW") or 1
    powers = [value * scale for value in series.values if value]
    return bool(powers) and all(any(abs(power / it - 1) < MOTOR_WITHIN for it in MOTOR_KW) for power in powers)


def stated_power_options(layout: Layout) -> Iterator[Option]:
    """A motor's power in a heading row, a header or a caption. A bare figure there takes its column's unit."""
    panel = layout.panels[0]
    first_column = layout.reader.meaning(" ".join(label.text for label in panel.above((panel.body[0], 0))))
    if (unit := first_column.unit_of("power")) and any(re.fullmatch(FIGURE, text) for text in layout.heading_texts):
        yield Option({"power_kw": replace(said_in("band", f"^{FIGURE}$"), unit=unit)}, 2.1)
    for kind, texts, cost in places(layout):
        short = " | ".join(text for text in texts if kind == "band" or len(text.split()) <= LONGEST_STATEMENT)
        words = re.findall(rf"(?<![\d.,–-])(?:\d/\d|{FIGURE}) ?([^\W\d]+)", short)
        printed = [word for word in words if units.factor(word, "kW")]
        if unit := min(printed, key=lambda it: units.factor(it, "kW") != 1, default=None):
            fraction = rf"(?:\d[ -])?\d/\d\d? {unit}|" if "/" in short and unit.lower() == "hp" else ""
            yield Option({"power_kw": said_in(kind, f"{fraction}{FIGURE} {unit}")}, 2 - cost)

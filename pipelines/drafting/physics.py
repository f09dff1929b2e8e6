"""Whether a reading's figures could be a gear unit's. Single misprints are for the checks; this judges the whole."""

from itertools import pairwise
from math import log
from statistics import median
from typing import NamedTuple

from gearhouse.checks.physics import MOST_EFFICIENCY, implied_efficiency, least_efficiency

from ..mapping.facts import Record
from .reading import is_sound

_AGREEING = 0.75  # share of rows that must bear a reading out


class Balance(NamedTuple):
    efficiency: float  # the median that torque, speed and power imply
    scatter: float  # how much it jumps from one row to the next
    holds: bool


def output_speed(record: Record) -> float | None:
    n1, ratio = record.number("n1_rpm"), record.number("ratio")
    return record.number("n2_rpm") or (n1 / ratio if n1 and ratio else record.number("printed_n2_rpm"))


def balance(records: list[Record]) -> Balance | None:
    """None if no row has torque, speed and power together."""
    implied, possible = [], 0
    for record in filter(is_sound, records):
        torque, power, speed = record.number("torque_nm"), record.number("power_kw"), output_speed(record)
        if torque and power and speed and min(torque, power, speed) > 0:
            efficiency = implied_efficiency(torque, speed, power)
            slack = 1 + sum(
                0.5 * record.values[name].step / it for name, it in (("torque_nm", torque), ("power_kw", power))
            )
            is_motor = record.subject.name == "gearmotors"
            ratio = record.number("ratio") or 1400 / speed
            least = least_efficiency(ratio)
            # A gearmotor's torque may be cut to what its gears can bear, and its speed is rounded.
            low, high = (0.6 * least, 1.15) if is_motor else (least, MOST_EFFICIENCY)
            possible += low / slack <= efficiency <= high * slack
            implied.append(efficiency)
    if not implied:
        return None
    jumps = [abs(log(after / before)) for before, after in pairwise(implied)]
    return Balance(median(implied), median(jumps or [0.0]), possible >= _AGREEING * len(implied))


def speeds_agree(records: list[Record], within: float = 0.06) -> bool | None:
    """Whether the printed output speeds are n1 / ratio. None if no row has all three."""
    agree = []
    for record in records:
        name = "n2_rpm" if "n2_rpm" in record.values else "printed_n2_rpm"
        n1, n2 = record.number("n1_rpm"), record.number(name)
        ratios = [ratio for field in ("ratio", "nominal_ratio") if (ratio := record.number(field))]
        if n1 and n2 and ratios:
            allowed = within + record.values[name].step / n2
            agree.append(any(abs(n1 / ratio / n2 - 1) <= allowed for ratio in ratios))
    return sum(agree) >= _AGREEING * len(agree) if agree else None


def implied_input_speed(records: list[Record]) -> float | None:
    pairs = ((record.number("printed_n2_rpm"), record.number("ratio")) for record in records)
    speeds = [n2 * ratio for n2, ratio in pairs if n2 and ratio]
    return median(speeds) if speeds else None


def multiplies(output: list[float | None], ratio: list[float | None], driving: list[float | None]) -> bool:
    """Whether one torque is what the ratio makes of the other, less a worm gear's losses at worst."""
    gains = [out / into / by for out, by, into in zip(output, ratio, driving, strict=True) if out and by and into]
    return len(gains) > 2 and sum(0.15 <= gain <= 1.05 for gain in gains) >= _AGREEING * len(gains)


def proportional(one: list[float | None], other: list[float | None], factor: float) -> bool:
    """The same figures in another unit."""
    pairs = [(first, second) for first, second in zip(one, other, strict=True) if first and second]
    return bool(pairs) and sum(abs(first * factor / second - 1) < 0.06 for first, second in pairs) >= _AGREEING * len(
        pairs
    )


def roundness(figures: list[float | None]) -> float:
    """The share that are preferred numbers, as nominal ratios are."""
    known = [figure for figure in figures if figure and figure > 0]
    is_round = (abs((steps := 20 * log(it, 10)) - round(steps)) < 0.12 or it % 5 == 0 for it in known)  # fmt: skip
    return sum(is_round) / len(known) if known else 0.0

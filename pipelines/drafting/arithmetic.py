"""The laws that tell a true reading of a table from a false one: n2 · i = n1, and T · n / P."""

from itertools import pairwise
from math import log
from statistics import median
from typing import NamedTuple

from gearhouse.checks import physics

from ..mapping.facts import Record
from .trials import AGREEING, FEWEST_PROVING

SPEED_SLACK = 0.06  # a table may be worked out from nominal ratios, or from a motor's true speed
MOTOR_SPEEDS = (640, 3650)  # rpm, from eight poles at 50 Hz to two at 60
CAPPED_TORQUE = 0.6  # a gearmotor's torque may be cut to what its gears bear
ROUNDED_SPEED = 1.1  # and its speed is rounded
MOST_MOTOR_SPEEDS = 3  # in one list of gearmotors


class Balance(NamedTuple):
    efficiency: float  # the median that torque, speed and power imply
    scatter: float  # how much that jumps from one row to the next
    holds: bool
    proves: bool


def speeds_agree(records: list[Record], slack: float = SPEED_SLACK) -> bool | None:
    """Whether output speed times ratio is the input speed, or else a motor's speed. None if no row has the figures."""
    agree = []
    for record in records:
        name = "n2_rpm" if "n2_rpm" in record.values else "printed_n2_rpm"
        n1, n2 = record.number("n1_rpm"), record.number(name)
        ratios = [ratio for each in ("ratio", "nominal_ratio") if (ratio := record.number(each))]
        if n2 and ratios and (n1 or name == "n2_rpm"):
            allowed = slack + record.values[name].step / n2
            low, high = (n1, n1) if n1 else MOTOR_SPEEDS
            agree.append(any(low * (1 - allowed) <= n2 * ratio <= high * (1 + allowed) for ratio in ratios))
    return sum(agree) >= AGREEING * len(agree) if agree else None


def are_motors(records: list[Record]) -> bool:
    """Whether every output speed is as high as that of a motor with no gears."""
    return min((record.number("n2_rpm") or 0 for record in records), default=0) >= MOTOR_SPEEDS[0]


def has_few_motor_speeds(records: list[Record]) -> bool:
    """Whether output speed times ratio gives the same few speeds, as it does only if the ratios are true ones."""
    speeds = [n2 * ratio for it in records if (n2 := it.number("n2_rpm")) and (ratio := it.number("ratio"))]
    alike = [sum(abs(other / speed - 1) < SPEED_SLACK for other in speeds) for speed in speeds]
    are_many = len({record.number("ratio") for record in records}) >= FEWEST_PROVING
    return are_many and median(alike or [0]) > len(speeds) / MOST_MOTOR_SPEEDS


def balance(records: list[Record]) -> Balance | None:
    """None if no row has torque, speed and power together."""
    implied: list[float] = []
    possible, powers = 0, [record.number("power_kw") for record in records]
    for record in records:
        torque, power, speed = record.number("torque_nm"), record.number("power_kw"), _output_speed(record)
        if not (torque and power and speed and min(torque, power, speed) > 0):
            continue
        efficiency = physics.implied_efficiency(torque, speed, power)
        slack = 1 + (record.values["torque_nm"].step / torque + record.values["power_kw"].step / power) / 2
        least = physics.least_efficiency(record.number("ratio") or MOTOR_SPEEDS[1] / speed)
        most = physics.MOST_EFFICIENCY
        if record.subject.name == "gearmotors":
            least, most = CAPPED_TORQUE * least, ROUNDED_SPEED * most
        elif efficiency > most * slack and powers.count(power) > 1 and implied and min(implied) < most:
            continue  # the same power stands in several rows, so it is capped
        possible += least / slack <= efficiency <= most * slack
        implied.append(efficiency)
    if not implied:
        return None
    jumps = [abs(log(after / before)) for before, after in pairwise(implied)]
    holds = possible >= AGREEING * len(implied)
    return Balance(median(implied), median(jumps or [0.0]), holds, holds and len(implied) >= FEWEST_PROVING)


def _output_speed(record: Record) -> float | None:
    n1, ratio = record.number("n1_rpm"), record.number("ratio")
    return record.number("n2_rpm") or (n1 / ratio if n1 and ratio else record.number("printed_n2_rpm"))

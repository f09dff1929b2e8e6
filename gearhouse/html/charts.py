"""Torque against ratio, on logarithmic axes: a sound range draws level lines, and a misprint a spike."""

import math
import re
from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

import duckdb

LEFT, RIGHT, TOP, BOTTOM = 52, 470, 22, 280  # the plot, within 600 × 320
_MOST_LINES, _LABEL_HEIGHT = 12, 13

# A unit's line is at the input speed that it is rated at most often.
_POINTS = """
with rated as (
    select concat_ws(' ', model, variant) as unit, *, contains(flags, 'torque_nm') is true as is_odd
    from ratings_history
    where catalog = $1 and release = $2 and torque_nm > 0 and ratio > 0
),
speeds as (
    select unit, n1_rpm
    from rated
    group by unit, n1_rpm
    qualify row_number() over (partition by unit order by count(*) desc, abs(n1_rpm - 1450), n1_rpm) = 1
)
select unit, coalesce(format('{:g} rpm', rated.n1_rpm), ''), ratio, torque_nm, is_odd
from rated
join speeds using (unit)
where rated.n1_rpm is not distinct from speeds.n1_rpm
union all
select model, 'the highest gearmotor torque', ratio, max(torque_nm), bool_or(contains(flags, 'torque_nm') is true)
from gearmotors_history
where catalog = $1 and release = $2 and torque_nm > 0 and ratio > 0 and model not in (select model from rated)
group by model, ratio
order by all"""


class Point(NamedTuple):
    x: float
    y: float
    ratio: float
    torque: float
    is_flagged: bool


class Curve(NamedTuple):
    unit: str
    points: list[Point]
    label_y: float


class Chart(NamedTuple):
    title: str
    basis: str
    x_ticks: list[tuple[float, float]]  # place, figure
    y_ticks: list[tuple[float, float]]
    series: list[Curve]


_Figures = list[tuple[float, float, bool]]


def torque_charts(connection: duckdb.DuckDBPyConnection, catalog: str, release: str) -> list[Chart]:
    figures: dict[str, _Figures] = defaultdict(list)
    bases = {}
    for unit, basis, ratio, torque, is_flagged in connection.execute(_POINTS, [catalog, release]).fetchall():
        figures[unit].append((ratio, torque, is_flagged))
        bases[unit] = basis
    return [
        _chart({unit: figures[unit] for unit in units}, ", ".join(sorted({bases[unit] for unit in units} - {""})))
        for units in _families(list(figures))
    ]


def _families(units: list[str]) -> list[list[str]]:
    """Units whose names differ only in their last figures share a chart. Small families share one with others."""
    ordered = sorted(units, key=lambda unit: re.sub(r"\d+", lambda digits: digits[0].zfill(12), unit))
    families: dict[str, list[str]] = defaultdict(list)
    for unit in ordered:
        families[re.sub(r"\d{1,2}(?!\d)", "#", unit)].append(unit)
    kept = [family for family in families.values() if len(family) > 2]
    rest = [unit for family in families.values() if len(family) <= 2 for unit in family]
    charts = []
    for family in filter(None, [*kept, rest]):
        size = math.ceil(len(family) / math.ceil(len(family) / _MOST_LINES))
        charts += [family[start : start + size] for start in range(0, len(family), size)]
    return charts


def _chart(units: dict[str, _Figures], basis: str) -> Chart:
    x_of, x_ticks = _axis([ratio for figures in units.values() for ratio, _, _ in figures], LEFT, RIGHT)
    y_of, y_ticks = _axis([torque for figures in units.values() for _, torque, _ in figures], BOTTOM, TOP)
    lines = {
        unit: [Point(x_of(ratio), y_of(torque), ratio, torque, is_flagged) for ratio, torque, is_flagged in figures]
        for unit, figures in units.items()
    }
    by_height = sorted(lines, key=lambda unit: lines[unit][-1].y)
    series: list[Curve] = []
    for at, unit in enumerate(by_height):  # labels stand at their lines' ends, moved apart where they would touch
        highest = series[-1].label_y + _LABEL_HEIGHT if series else TOP
        lowest = BOTTOM - _LABEL_HEIGHT * (len(by_height) - 1 - at)
        series.append(Curve(unit, lines[unit], round(min(max(lines[unit][-1].y, highest), lowest), 1)))
    names = list(units)
    return Chart(" to ".join(dict.fromkeys((names[0], names[-1]))), basis, x_ticks, y_ticks, series)


def _axis(figures: list[float], start: int, end: int) -> tuple[Callable[[float], float], list[tuple[float, float]]]:
    low, high = math.log10(min(figures)), math.log10(max(figures))
    margin = max(0.04 * (high - low), (0.5 - (high - low)) / 2)
    low, high = low - margin, high + margin

    def place(figure: float) -> float:
        return round(start + (end - start) * (math.log10(figure) - low) / (high - low), 1)

    steps = (1,) if high - low > 3.5 else (1, 2, 5) if high - low > 1.2 else (1, 1.5, 2, 3, 5, 7)
    ticks = [step * 10.0**power for power in range(math.floor(low), math.ceil(high)) for step in steps]
    return place, [(place(tick), tick) for tick in ticks if low <= math.log10(tick) <= high]

"""Finds the series that only repeat another in other units. The metric one is kept."""

from ...parsing import units
from ..language.meaning import METRIC, UNIT_OF
from .series import CellSeries

REPEAT_WITHIN, ROUNDING = 0.06, 0.06  # of a figure in another unit: as a share, and in the coarser unit
LEAST_REPEATED = 0.75  # of a series' figures


def repeats_among(every: list[CellSeries]) -> list[CellSeries]:
    metric = [series for series in every if series.unit in METRIC]
    found: list[CellSeries] = []
    for series in every:
        if any(_is_repeat(series, kept) for kept in metric if kept is not series and kept not in found):
            found.append(series)
    return found


def _is_repeat(series: CellSeries, kept: CellSeries) -> bool:
    target, unit = UNIT_OF[kept.quantity], series.meaning.unit_of(kept.quantity)
    if series.along != kept.along or len(series.items) != len(kept.items) or unit in METRIC:
        return False
    if not unit and not (series.quantity in ("", kept.quantity) and _is_next_to(series, kept)):
        return False
    pairs = [(mine, theirs) for mine, theirs in zip(series.values, kept.values, strict=True) if mine and theirs]
    worth = units.factor(kept.unit or "", target) or 1
    likely_units = [unit] if unit else [name for name in units.names(target) if name not in METRIC]
    for name in likely_units:
        scale = (units.factor(name, target) or 1) / worth * (series.meaning.times or 1)
        rounding = ROUNDING * max(1, scale)
        alike = sum(abs(mine * scale - theirs) <= REPEAT_WITHIN * theirs + rounding for mine, theirs in pairs)
        if pairs and alike >= LEAST_REPEATED * len(pairs):
            return True
    return False


def _is_next_to(series: CellSeries, kept: CellSeries) -> bool:
    panel, axis = next(iter(kept.slots)), int(series.along == "column")
    return panel in series.slots and series.slots[panel][0][axis] - kept.slots[panel][0][axis] == 1

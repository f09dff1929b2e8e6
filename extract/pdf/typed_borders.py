"""Borders that are typed with `+-|` or box-drawing characters become rules."""

import numpy as np

from ..arrays import Ints, Mask, pairs_within
from ..primitives import Rule
from .glyphs import Glyphs

# In ems.
MIDDLE = 0.3  # of a dash, above the baseline
WIDEST_GAP = 0.35  # between the dashes of one border
LONGEST_STEP = 2.6  # from a bar to the next below it, with a blank line between
IN_LINE = 0.3  # between the centres of two such bars

FEWEST_DASHES = 4  # fewer are a minus sign, or stand for a missing figure


def _codes(characters: str) -> Ints:
    return np.array(list(map(ord, characters)))


_JOINTS = _codes("+┌┐└┘├┤┬┴┼┏┓┗┛┣┫┳┻╋╒╓╔╕╖╗╘╙╚╛╜╝╞╟╠╡╢╣╤╥╦╧╨╩╪╫╬")
_DASHES, _BARS = _codes("-=─━═"), _codes("|│┃║¦")


def take_typed_borders(glyphs: Glyphs) -> tuple[Glyphs, list[Rule]]:
    """The glyphs that remain, and the rules. Only bars that stand one above another make a page's dashes borders."""
    level = glyphs.turns == 0
    bars = level & np.isin(glyphs.codes, _BARS)
    if bars.sum() < 2:
        return glyphs, []
    across, in_runs = _across(glyphs, level)
    down, stacked = _down(glyphs, np.flatnonzero(bars | (in_runs & np.isin(glyphs.codes, _JOINTS))))
    if not stacked.any():
        return glyphs, []
    return glyphs[~(in_runs | stacked)], across + down


def _across(glyphs: Glyphs, level: Mask) -> tuple[list[Rule], Mask]:
    dashes = np.isin(glyphs.codes, _DASHES)
    chosen = np.flatnonzero(level & (dashes | np.isin(glyphs.codes, _JOINTS)))
    gaps = np.abs(glyphs.starts[chosen[1:]] - glyphs.ends[chosen[:-1]]) + np.abs(np.diff(glyphs.baselines[chosen]))
    rules, taken = [], np.zeros(len(glyphs), np.bool_)
    for run in np.split(chosen, np.flatnonzero(gaps > WIDEST_GAP * glyphs.sizes[chosen[1:]]) + 1):
        if dashes[run].sum() >= FEWEST_DASHES:
            taken[run] = True
            middles = (glyphs.starts[run] + glyphs.ends[run]) / 2
            start = glyphs.starts[run[0]] if dashes[run[0]] else middles[0]
            end = glyphs.ends[run[-1]] if dashes[run[-1]] else middles[-1]
            y = glyphs.baselines[run[0]] - MIDDLE * glyphs.sizes[run[0]]
            rules.append(Rule(True, float(y), float(start), float(end)))
    return rules, taken


def _down(glyphs: Glyphs, posts: Ints) -> tuple[list[Rule], Mask]:
    sizes, is_bar = glyphs.sizes[posts], np.isin(glyphs.codes[posts], _BARS)
    x, y = (glyphs.starts[posts] + glyphs.ends[posts]) / 2, glyphs.baselines[posts] - MIDDLE * sizes
    upper, lower = pairs_within(y + sizes / 2, y + LONGEST_STEP * sizes, y)
    in_line = np.abs(x[upper] - x[lower]) < IN_LINE * sizes[upper]
    upper, lower = upper[in_line], lower[in_line]
    reach = np.where(is_bar, sizes / 2, 0)
    ends = zip(x[upper].tolist(), (y - reach)[upper].tolist(), (y + reach)[lower].tolist(), strict=True)
    return [Rule(False, *each) for each in ends], np.isin(np.arange(len(glyphs)), posts[np.append(upper, lower)])

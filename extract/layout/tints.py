"""Tells a column that is tinted for emphasis from shading that parts cells."""

from ..model import Box
from ..primitives import Rule, Word
from .rulings import REACH, SHADE, Network
from .text import has_figures, inside, phrase_lines, usual_size

TALLEST_BAND = 3.5  # ems: a heading row or a header of two lines, with its padding
FEWEST_TINTED_ROWS = 2  # of figures; shading beside fewer may mark the groups of a header


def without_broken_tints(rules: list[Rule], nets: list[Network], words: list[Word]) -> list[Rule]:
    """Without the sides of tinted columns that a band interrupts, since they would box each block as a table."""
    sides: set[int] = set()
    for network in nets:
        x0, _, x1, _ = network.bbox
        upright = [rule for rule in network.rules if not rule.horizontal]
        if any(rule.colour != SHADE for rule in upright):
            continue
        inner = [rule for rule in upright if _is_beside_rows(rule, network.bbox, words)]
        if any(x0 + REACH < rule.position < x1 - REACH for rule in inner) and _adjoins_band(network, rules, words):
            sides.update(map(id, inner))
    return [rule for rule in rules if id(rule) not in sides] if sides else rules


def _is_beside_rows(side: Rule, box: Box, words: list[Word]) -> bool:
    lines = phrase_lines(inside(words, (box[0], side.start, box[2], side.end)))
    return sum(sum(has_figures(each.text) for each in line) > 1 for line in lines) >= FEWEST_TINTED_ROWS


def _adjoins_band(network: Network, rules: list[Rule], words: list[Word]) -> bool:
    """Whether text lies just above or below a network, between two drawn rules that are as wide as it."""
    x0, top, x1, bottom = network.bbox
    reach = TALLEST_BAND * usual_size(inside(words, network.bbox))
    drawn = (rule for rule in rules if rule.horizontal and rule.colour != SHADE)
    levels = [rule.position for rule in drawn if max(abs(rule.start - x0), abs(rule.end - x1)) <= REACH]
    return any(
        inside(words, (x0, min(edge, y), x1, max(edge, y)))
        for edge, outwards in ((top, -1), (bottom, 1))
        if any(abs(y - edge) <= REACH for y in levels)
        for y in levels
        if REACH < (y - edge) * outwards < reach
    )

"""The lines that part cells, drawn or formed by a change of shading, and the networks that they make."""

from collections.abc import Iterable
from dataclasses import dataclass
from operator import attrgetter

import numpy as np

from ..arrays import Floats, Ints, pairs_within
from ..model import Box
from ..primitives import Fill, Rule, Word
from .text import WORD_SLACK, has_figures, inside, phrase_lines, usual_size

# In points.
REACH = 3.0  # rules may miss each other by this and still meet
DOUBLE_LINE_GAP = 1.5  # strokes this near are seen as one line
HIGHLIGHT_OFFSET = 2 * REACH  # shading that ends this near a drawn rule is meant to end on it
TOUCH = 1.0  # the wall of a cell ends this near a rule; an icon that fills the cell keeps further off
LARGEST_ICON = 90.0  # either way; a pictogram has to fit into a header cell

FEWEST_TINTED_ROWS = 2  # of figures; shading beside fewer may mark the groups of a header

# In ems.
TALLEST_BAND = 3.5  # a heading row or a header of two lines, with its padding
WORD_MARGIN = 0.3  # an edge no deeper than this in a word's box only grazes the letters

# As shares of a length.
ACROSS_SHARE = 0.9  # of a table's width: what runs right across may still stop short of the margins
FULL_SHADE_SHARE = 0.95  # of a network's width or height: shading this long is a stripe, not a highlight
MOST_THROUGH_WORDS = 0.15  # of an edge: a true one meets only the odd word that overflows its cell

# Counts.
MOST_FILLS = 5000  # more are an illustration
WELL_RULED = 5  # long drawn rules; a table with so many does not rely on shading to part its cells
FEWEST_ICON_STROKES = 4  # three make a dimension line, or a bracket over columns
STROKES_PER_LABEL = 6  # an icon may bear a letter or a unit, but cells have a word to every few rules
CANVAS_STEPS = 2  # to a point, so that fills which nearly abut leave no sliver between them

SHADE = ""  # the colour of a rule that is only the edge of a shaded area


@dataclass(slots=True)
class Network:
    """Rules that meet each other, and the box around them."""

    bbox: Box
    rules: list[Rule]


def rulings(rules: list[Rule], fills: list[Fill], words: list[Word]) -> list[Rule]:
    """The drawn rules, merged, and the edges of shading that keep clear of the words."""
    drawn = merged(rules)
    return drawn + _clear_of_words(merged(_shade_edges(fills)), words)


def merged(rules: Iterable[Rule]) -> list[Rule]:
    """Pieces of one line, and the two strokes of a double line, as one rule."""
    lines: list[list[Rule]] = []
    for rule in sorted(rules, key=attrgetter("horizontal", "position")):
        if lines and _on_one_line(lines[-1][0], rule):
            lines[-1].append(rule)
        else:
            lines.append([rule])
    whole: list[Rule] = []
    for line in lines:
        current, longest = None, 0.0
        for rule in sorted(line, key=attrgetter("start")):
            if current is None or rule.start > current.end + REACH:
                current, longest = Rule(rule.horizontal, rule.position, rule.start, rule.end, rule.colour), 0.0
                whole.append(current)
            current.end = max(current.end, rule.end)
            if rule.end - rule.start > longest:
                current.position, longest = rule.position, rule.end - rule.start
    return whole


def _on_one_line(first: Rule, later: Rule) -> bool:
    return later.horizontal == first.horizontal and later.position - first.position <= DOUBLE_LINE_GAP


def _shade_edges(fills: list[Fill]) -> list[Rule]:
    """Paints the fills in order on a coarse canvas, and takes the lines along which the colour changes."""
    if not fills or len(fills) > MOST_FILLS:
        return []
    boxes = np.round(np.array([fill.bbox for fill in fills]) * CANVAS_STEPS) / CANVAS_STEPS
    xs, ys = np.unique(boxes[:, ::2]), np.unique(boxes[:, 1::2])
    canvas = np.zeros((len(ys) + 1, len(xs) + 1), np.int16)
    palette = {"#ffffff": 0}
    columns, rows = np.searchsorted(xs, boxes[:, ::2]) + 1, np.searchsorted(ys, boxes[:, 1::2]) + 1
    for fill, (left, right), (top, bottom) in zip(fills, columns.tolist(), rows.tolist(), strict=True):
        canvas[top:bottom, left:right] = palette.setdefault(fill.colour, len(palette))
    edges = []
    for horizontal, view, across, along in ((True, canvas, ys, xs), (False, canvas.T, xs, ys)):
        steps = np.diff((view[1:] != view[:-1]).astype(np.int8), axis=1)
        line, start = np.nonzero(steps > 0)
        end = np.nonzero(steps < 0)[1]
        found = zip(across[line].tolist(), along[start].tolist(), along[end].tolist(), strict=True)
        edges += [Rule(horizontal, at, low, high, SHADE) for at, low, high in found if high - low > REACH]
    return edges


def _clear_of_words(edges: list[Rule], words: list[Word]) -> list[Rule]:
    """An edge that keeps running through words is decoration."""
    if not edges or not words:
        return edges
    x0, top, x1, bottom, size = np.array([(w.x0, w.top, w.x1, w.bottom, w.size) for w in words]).T
    kept = []
    for edge in edges:
        low, high, start, end = (top, bottom, x0, x1) if edge.horizontal else (x0, x1, top, bottom)
        cut = (low + WORD_MARGIN * size < edge.position) & (edge.position < high - WORD_MARGIN * size)
        cut &= (end > edge.start + WORD_SLACK) & (start < edge.end - WORD_SLACK)
        if (end - start)[cut].sum() <= MOST_THROUGH_WORDS * (edge.end - edge.start):
            kept.append(edge)
    return kept


def _as_array(rules: list[Rule]) -> Floats:
    return np.array([(rule.position, rule.start, rule.end) for rule in rules], np.float64).reshape(-1, 3)


def _crossings(level: Floats, upright: Floats) -> tuple[Ints, Ints]:
    across, down = pairs_within(level[:, 1] - REACH, level[:, 2] + REACH, upright[:, 0])
    meet = (upright[down, 1] - REACH <= level[across, 0]) & (level[across, 0] <= upright[down, 2] + REACH)
    return across[meet], down[meet]


def networks(rules: list[Rule]) -> list[Network]:
    """The groups of rules that meet, smallest first, so that a table inside another is read before it."""
    level, upright = [rule for rule in rules if rule.horizontal], [rule for rule in rules if not rule.horizontal]
    across, down = _crossings(_as_array(level), _as_array(upright))
    down = down + len(level)
    labels = np.arange(len(rules))
    while (labels[across] != labels[down]).any():
        lower = np.minimum(labels[across], labels[down])
        for ends in (labels[across], labels[down]):
            np.minimum.at(labels, ends, lower)
        while (labels != labels[labels]).any():
            labels = labels[labels]
    groups: dict[int, list[Rule]] = {}
    for label, rule in zip(labels.tolist(), level + upright, strict=True):
        groups.setdefault(label, []).append(rule)
    found = [Network(_extent(group), group) for group in groups.values() if len(group) >= 3]
    return sorted(found, key=lambda net: (net.bbox[2] - net.bbox[0]) * (net.bbox[3] - net.bbox[1]))


def without_icons(rules: list[Rule], words: list[Word]) -> list[Rule]:
    """Without small knots of strokes that enclose no text, and the loose strokes among them."""
    short = [rule for rule in rules if rule.end - rule.start <= LARGEST_ICON]
    if len(short) < FEWEST_ICON_STROKES:
        return rules
    long = [rule for rule in rules if rule.end - rule.start > LARGEST_ICON]
    walls = _joining(short, long, True) | _joining(short, long, False)
    loose = [rule for rule in short if id(rule) not in walls]
    strokes: set[int] = set()
    for network in networks(loose):
        x0, top, x1, bottom = network.bbox
        if len(network.rules) < FEWEST_ICON_STROKES or max(x1 - x0, bottom - top) > LARGEST_ICON:
            continue
        if STROKES_PER_LABEL * len(inside(words, network.bbox)) <= len(network.rules):
            strokes.update(id(rule) for rule in within(loose, network.bbox) if _ends_in(rule, network.bbox))
    return [rule for rule in rules if id(rule) not in strokes]


def _joining(short: list[Rule], long: list[Rule], horizontal: bool) -> set[int]:
    """The ids of the short rules of one direction that reach from one long rule to another."""
    own = [rule for rule in short if rule.horizontal == horizontal]
    others = _as_array([rule for rule in long if rule.horizontal != horizontal])
    shortened = _as_array(own) + (REACH - TOUCH) * np.array([0, 1, -1])
    mine, theirs = _crossings(shortened, others)
    joins = _spread(mine, others[theirs, 0], len(own)) > REACH
    return {id(rule) for rule, does in zip(own, joins.tolist(), strict=True) if does}


def _ends_in(rule: Rule, box: Box) -> bool:
    low, high = box[::2] if rule.horizontal else box[1::2]
    return low - REACH <= rule.start and rule.end <= high + REACH


def _extent(rules: list[Rule]) -> Box:
    xs = [x for rule in rules for x in ((rule.start, rule.end) if rule.horizontal else (rule.position,))]
    ys = [y for rule in rules for y in ((rule.position,) if rule.horizontal else (rule.start, rule.end))]
    return min(xs), min(ys), max(xs), max(ys)


def structural(network: Network) -> list[Rule]:
    """The rules that can close a cell: not the loose ends of a drawing, nor a highlight."""
    x0, top, x1, bottom = network.bbox
    sides = [
        _without_highlights([rule for rule in network.rules if rule.horizontal], x1 - x0),
        _without_highlights([rule for rule in network.rules if not rule.horizontal], bottom - top),
    ]
    level = np.vstack([_as_array(sides[0]), [(top, x0, x1), (bottom, x0, x1)]])
    upright = np.vstack([_as_array(sides[1]), [(x0, top, bottom), (x1, top, bottom)]])
    across, down = _crossings(level, upright)
    # Start from the frame and the long rules, and add each rule that joins two of those already held.
    held_level = level[:, 2] - level[:, 1] > (x1 - x0) / 2
    held_upright = upright[:, 2] - upright[:, 1] > (bottom - top) / 2
    count = -1
    while count < (count := held_level.sum() + held_upright.sum()):
        on_upright, on_level = held_upright[down], held_level[across]
        held_level |= _spread(across[on_upright], upright[down[on_upright], 0], len(level)) > REACH
        held_upright |= _spread(down[on_level], level[across[on_level], 0], len(upright)) > REACH
    # A header's column rules may hang from nothing, and be parted from those of the body by a heading row.
    standing = np.zeros(len(upright), np.bool_)
    standing[down[held_level[across]]] = True
    loose = np.flatnonzero(standing & ~held_upright)
    in_line = (np.abs(upright[loose, :1] - upright[held_upright, 0]) <= DOUBLE_LINE_GAP).any(axis=1)
    starts = upright[loose[in_line], 1]
    held_upright[loose[in_line]] = (np.abs(starts[:, None] - starts) <= DOUBLE_LINE_GAP).sum(axis=1) > 1
    kept = held_level[:-2].tolist() + held_upright[:-2].tolist()
    return [rule for rule, keep in zip(sides[0] + sides[1], kept, strict=True) if keep]


def _without_highlights(rules: list[Rule], span: float) -> list[Rule]:
    """Drawn rules outrank the edges of shading, which is often laid a little askew or over part of a cell."""
    drawn = [rule for rule in rules if rule.colour != SHADE]
    well_ruled = sum(rule.end - rule.start > span / 2 for rule in drawn) >= WELL_RULED

    def counts(edge: Rule) -> bool:
        length = edge.end - edge.start
        if well_ruled and length < span / 2:
            return False
        beside = (rule for rule in drawn if abs(rule.position - edge.position) <= HIGHLIGHT_OFFSET)
        is_stripe = length > FULL_SHADE_SHARE * span
        return is_stripe or sum(overlap(rule, edge.start, edge.end) for rule in beside) <= length / 2

    return drawn + [rule for rule in rules if rule.colour == SHADE and counts(rule)]


def _spread(groups: Ints, places: Floats, count: int) -> Floats:
    low, high = np.full(count, np.inf), np.full(count, -np.inf)
    np.minimum.at(low, groups, places)
    np.maximum.at(high, groups, places)
    return np.asarray(high - low)


def overlap(rule: Rule, start: float, end: float) -> float:
    """The length of a rule that lies between `start` and `end`."""
    if rule.end <= start or end <= rule.start:
        return 0.0
    return (rule.end if rule.end < end else end) - (rule.start if rule.start > start else start)


def within(rules: list[Rule], box: Box) -> list[Rule]:
    """The rules that run through a box or along its border."""
    x0, top, x1, bottom = box
    left, high, right, low = x0 - REACH, top - REACH, x1 + REACH, bottom + REACH
    return [
        rule
        for rule in rules
        if (
            high <= rule.position <= low and rule.start < x1 and x0 < rule.end
            if rule.horizontal
            else left <= rule.position <= right and rule.start < bottom and top < rule.end
        )
    ]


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

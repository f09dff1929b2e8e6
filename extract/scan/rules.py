"""Rules and shading in a straightened page. Everything here is in pixels."""

import itertools

import cv2
import numpy as np

from ..model import Box
from ..primitives import Fill, Rule
from .ink import LIGHT_STROKE_WIDTH, Layers, Pixels, closed, kernel, opened

# In grey levels.
_FAINTEST_RULE = 24  # fainter than text, since hairlines scan grey
_FAINTEST_LIGHT_RULE = 10  # white on a pale tint has little contrast
_FAINTEST_SHADE = 9  # smaller differences are grain or uneven lighting
_COLOUR_STEP = 8  # so that the grain of a scan does not make like colours differ

# In digit heights.
_LEAST_DARK_STROKE = 1.3  # longer than a digit's stem, yet short enough for the side of one cell
_LEAST_PALE_STROKE = 4  # short light streaks are common around text
_RIDGE_WINDOW = 0.3  # reaches from the edge of a rule to its core
_THICKEST_RULE = 0.65  # on average; anything thicker is a shade or a line of text
_WIDEST_SWAY = 0.8  # the room that a rule may take up across its length, before any bow
_BOWED_PIECE = 4  # short enough to be nearly straight
_LEAST_FREE_RULE = 3  # shorter strokes may belong to glyphs, so other rules must hold them
_LONGEST_STEM = 7  # not even a headline has a longer one
_JUNCTION_SLACK = 0.25  # scanned rules stop short of each other, or overshoot
_STRIP_EDGE = 0.1  # blur ends a stroke short of the edge of its strip
_BESIDE_RULE = 0.3  # clear of the rule's blur, and short of the text
_JOIN_DRIFT = 0.15  # the pieces of one rule stray this far from a line
_JOIN_GAP = 0.5  # bridges a crossing or a dropout, but no cell
_TEXT_HOLE = 4  # closes the bites that text takes out of a fill

# In square digit heights.
_LEAST_FILL_AREA = 4  # a smaller patch is no cell

# In pixels.
_STRAIGHT_SWAY = 2.5  # a straight rule with frayed edges is this much wider than it is thick
_CARRY_ON_DRIFT = 1.5  # tight, or the stem of a glyph would pass for more of the rule
_WIPED_EDGE = 3  # clears the edge of a strip, where `separate` wipes the ink

# Shares.
_STEADY_INK = 0.62  # of the darkest ink nearby; a rule is about as dark all along
_LEAST_STEADY = 0.55  # of a stroke; text that touches a rule unsettles the rest
_GREATEST_BOW = 0.01  # of a rule's length; paper curls towards the binding
_RULE_CORE = 0.4  # of the fullest row of pixels; emptier rows are fringe, or text that touches
_PAGE_SPAN = 0.9  # of the page; what covers more is the paper, however unevenly it was lit
_RECTANGULAR = 0.9  # of its box; allows rounded corners and ragged edges
_RECTANGULAR_PART = 0.97  # stricter, since slices of any shape are nearly rectangles
_LEAST_COVERED = 0.8  # of a shape; if rectangles explain less, it is artwork

# Percentiles.
_PAPER_PERCENTILE = 95  # paper is the lightest ground, glare aside
_CREST_PERCENTILE = 25  # a light rule stands out along most of its length

# Ratios.
_RULE_SLENDERNESS = 13  # length to thickness; the stems of letters are stouter
_FILL_SAMPLES = 8  # to a digit height; shading needs no finer look


Stroke = tuple[Rule, int, int]  # and the first and the last-plus-one pixel across it


def take_rules(layers: Layers, ground: Pixels, colours: Pixels, unit: float) -> list[Rule]:
    """Find the rules, and wipe them from the ink so that no text hangs on to them."""
    light = cv2.subtract(ground, opened(ground, LIGHT_STROKE_WIDTH * unit, LIGHT_STROKE_WIDTH * unit))
    np.copyto(light, layers.ink, where=layers.reversed)
    dark: list[Stroke] = []
    pale: list[Stroke] = []
    for horizontal in (True, False):
        dark += _strokes(_along(layers.ink, horizontal), horizontal, unit, _LEAST_DARK_STROKE * unit, _FAINTEST_RULE)
        pale += _strokes(
            _along(light, horizontal), horizontal, unit, _LEAST_PALE_STROKE * unit, _FAINTEST_LIGHT_RULE, even=False
        )

    long = [stroke for stroke in dark if _is_long(stroke, unit)]
    frame = [rule for rule, _, _ in long]
    short = [stroke for stroke in dark if not _is_long(stroke, unit)]
    found = long + [s for s in short if _is_held(s[0], frame, unit) or _crosses_strip(s[0], layers.reversed, unit)]
    found += [stroke for stroke in pale if _is_long(stroke, unit) and _parts_shades(stroke, ground, unit)]
    for rule, low, high in found:
        span = slice(int(rule.start), int(rule.end))
        line = colours[int(rule.position), span] if rule.horizontal else colours[span, int(rule.position)]
        rule.colour = _hex(np.median(line, axis=0))
        (layers.ink if rule.horizontal else layers.ink.T)[max(low - 1, 0) : high + 1, span] = 0
    return _joined([rule for rule, _, _ in found], unit)


def _along(image: Pixels, horizontal: bool) -> Pixels:
    return image if horizontal else cv2.transpose(image)


def _strokes(
    ink: Pixels, horizontal: bool, unit: float, length: float, faintest: int, even: bool = True
) -> list[Stroke]:
    """Thin unbroken lines along the rows of `ink`."""
    unbroken = opened(ink, length, 1)
    peak = cv2.dilate(unbroken, kernel(1, _RIDGE_WINDOW * unit))
    ridge = (unbroken > cv2.max(peak // 2, faintest)).astype(np.uint8)
    if even:
        # Blurred text is unbroken too, but its weakest point is far below the strokes beside it.
        beside = cv2.blur(cv2.dilate(ink, kernel(1, _RIDGE_WINDOW * unit)), (int(length) | 1, 1))
        steady = peak > cv2.convertScaleAbs(beside, alpha=_STEADY_INK)
    count, labels, stats, centres = cv2.connectedComponentsWithStats(ridge, connectivity=8)
    found = []
    for label in range(1, count):
        x, y, width, height, area = (int(value) for value in stats[label])
        if (
            width < length
            or area > _THICKEST_RULE * unit * width
            or height > _WIDEST_SWAY * unit + _GREATEST_BOW * width
        ):
            continue
        box = np.s_[y : y + height, x : x + width]
        inside = labels[box] == label
        if even and steady[box][inside].mean() < _LEAST_STEADY:
            continue
        # A bowed rule is taken in pieces, each as thin as the rule is there.
        pieces = 1 if height <= area / width + _STRAIGHT_SWAY else max(1, round(width / (_BOWED_PIECE * unit)))
        edges = np.linspace(0, width, pieces + 1).astype(int).tolist()
        for start, end in itertools.pairwise(edges):
            cover = inside[:, start:end].mean(axis=1)
            rows = np.flatnonzero(cover >= _RULE_CORE * cover.max())
            rule = Rule(horizontal, float(centres[label][1]) + 0.5, x + start, x + end)
            found.append((rule, y + int(rows[0]), y + int(rows[-1]) + 1))
    return found


def _is_long(stroke: Stroke, unit: float) -> bool:
    """Longer for its thickness than the stem of any letter."""
    rule, low, high = stroke
    longest_stem = min(_RULE_SLENDERNESS * (high - low), _LONGEST_STEM * unit)
    return rule.end - rule.start >= max(_LEAST_FREE_RULE * unit, longest_stem)


def _is_held(rule: Rule, frame: list[Rule], unit: float) -> bool:
    """A short stroke is a rule if it runs from one long rule to another, or carries one on."""
    slack = _JUNCTION_SLACK * unit

    def meets(end: float) -> bool:
        return any(
            abs(other.position - end) <= slack and other.start - slack <= rule.position <= other.end + slack
            for other in frame
            if other.horizontal != rule.horizontal
        )

    return (meets(rule.start) and meets(rule.end)) or any(
        other.horizontal == rule.horizontal
        and abs(other.position - rule.position) <= _CARRY_ON_DRIFT
        and max(other.start - rule.end, rule.start - other.end) <= slack
        for other in frame
    )


def _crosses_strip(rule: Rule, reverse: Pixels, unit: float) -> bool:
    """A light stroke from edge to edge of a dark strip parts its cells."""
    line = (reverse if rule.horizontal else reverse.T)[int(rule.position)]
    reach = _WIPED_EDGE + int(_STRIP_EDGE * unit)
    before, after = max(int(rule.start) - reach, 0), min(int(rule.end) + reach, len(line) - 1)
    return bool(line[(before + after) // 2] and not line[before] and not line[after])


def _parts_shades(stroke: Stroke, ground: Pixels, unit: float) -> bool:
    """A light rule has shading on both sides. The halo that JPEG leaves around text does not."""
    rule, low, high = stroke
    strip = (ground if rule.horizontal else ground.T)[:, int(rule.start) : int(rule.end)]
    reach = int(_BESIDE_RULE * unit)
    sides = (strip[max(low - reach, 0)], strip[min(high + reach, len(strip) - 1)])
    crest = strip[low:high].max(axis=0).astype(np.int16)
    return all(np.percentile(crest - side, _CREST_PERCENTILE) >= _FAINTEST_LIGHT_RULE for side in sides)


def _joined(rules: list[Rule], unit: float) -> list[Rule]:
    joined: list[Rule] = []
    for rule in sorted(rules, key=lambda rule: rule.start):
        for other in reversed(joined):
            in_line = other.horizontal == rule.horizontal and abs(other.position - rule.position) <= _JOIN_DRIFT * unit
            if in_line and rule.start - other.end <= _JOIN_GAP * unit:
                other.end = max(other.end, rule.end)
                break
        else:
            joined.append(rule)
    return joined


def find_fills(shading: Pixels, colours: Pixels, unit: float) -> list[Fill]:
    """Rectangles of even shade that differ from the paper."""
    step = max(1, round(unit / _FILL_SAMPLES))
    ground = cv2.medianBlur(np.ascontiguousarray(shading[::step, ::step]), 7)
    paper = np.percentile(ground, _PAPER_PERCENTILE)
    edges = cv2.morphologyEx(ground, cv2.MORPH_GRADIENT, kernel(3, 3))
    even = (edges < _FAINTEST_SHADE).astype(np.uint8)
    count, labels, stats, _ = cv2.connectedComponentsWithStats(even, connectivity=4)
    fills: list[Fill] = []
    for label in range(1, count):
        x, y, width, height, _ = (int(value) for value in stats[label])
        if min(width, height) * step < unit or width * height * step**2 < _LEAST_FILL_AREA * unit**2:
            continue
        inside = (labels[y : y + height, x : x + width] == label).astype(np.uint8)
        region = ground[y : y + height, x : x + width]
        level = np.median(region[inside > 0])
        if level >= paper - _FAINTEST_SHADE or region.size > _PAGE_SPAN * ground.size:
            continue
        shade = np.median(colours[::step, ::step][y : y + height, x : x + width][inside > 0][::5], axis=0)
        alike = (np.abs(region - level) < 2 * _FAINTEST_SHADE).astype(np.uint8)
        outlines, _ = cv2.findContours(inside, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
        hole = _TEXT_HOLE * unit / step
        whole = cv2.drawContours(closed(inside, hole, hole), outlines, -1, 1, cv2.FILLED)
        shape = closed(inside | (whole & alike), unit / step, unit / step)
        for left, top, right, bottom in _rectangles(shape, unit / step):
            box = ((x + left - 1) * step, (y + top - 1) * step, (x + right + 1) * step, (y + bottom + 1) * step)
            if not any(_holds(fill.bbox, box) and _is_like(fill.colour, shade) for fill in fills):
                fills.append(Fill(box, _hex(shade)))
    return fills


def _holds(outer: Box, inner: Box) -> bool:
    return outer[0] <= inner[0] and outer[1] <= inner[1] and outer[2] >= inner[2] and outer[3] >= inner[3]


def _is_like(colour: str, shade: Pixels) -> bool:
    return bool(np.abs(shade - list(bytes.fromhex(colour[1:]))).max() < 2 * _FAINTEST_SHADE)


def _rectangles(shape: Pixels, least: float) -> list[tuple[int, int, int, int]]:
    """The shape itself if it is a rectangle, else the strips of an L or a comb. A blot has none."""
    height, width = shape.shape
    if shape.mean() > _RECTANGULAR:
        return [(0, 0, width, height)]
    changes = np.flatnonzero((shape[1:] != shape[:-1]).sum(axis=1) > 2 * least) + 1
    bounds = [0, *changes.tolist(), height]
    found = []
    for top, bottom in itertools.pairwise(bounds):
        ends = np.flatnonzero(np.diff(shape[(top + bottom) // 2], prepend=0, append=0)).tolist()
        for left, right in zip(ends[::2], ends[1::2], strict=True):
            if min(bottom - top, right - left) >= least and shape[top:bottom, left:right].mean() > _RECTANGULAR_PART:
                found.append((left, top, right, bottom))
    covered = sum((right - left) * (bottom - top) for left, top, right, bottom in found)
    return found if covered > _LEAST_COVERED * shape.sum() else []


def _hex(colour: Pixels) -> str:
    red, green, blue = (min(255, round(float(level) / _COLOUR_STEP) * _COLOUR_STEP) for level in colour)
    return f"#{red:02x}{green:02x}{blue:02x}"

"""Rules and shading in a straightened page. Everything here is in pixels."""

import itertools

import cv2
import numpy as np

from ..model import Box
from ..primitives import Fill, Rule
from .ink import Layers, Pixels, closed, kernel, opened

_FAINTEST_RULE = 24
_FAINTEST_LIGHT_RULE = 10
_FAINTEST_SHADE = 9

Stroke = tuple[Rule, int, int]  # and the first and the last-plus-one pixel across it


def take_rules(layers: Layers, ground: Pixels, colours: Pixels, unit: float) -> list[Rule]:
    """Find the rules, and wipe them from the ink so that no text hangs on to them."""
    light = cv2.subtract(ground, opened(ground, 0.7 * unit, 0.7 * unit))
    np.copyto(light, layers.ink, where=layers.reversed)
    dark: list[Stroke] = []
    pale: list[Stroke] = []
    for horizontal in (True, False):
        dark += _strokes(_along(layers.ink, horizontal), horizontal, unit, 1.3 * unit, _FAINTEST_RULE)
        pale += _strokes(_along(light, horizontal), horizontal, unit, 4 * unit, _FAINTEST_LIGHT_RULE, even=False)

    long = [stroke for stroke in dark if _is_long(stroke, unit)]
    frame = [rule for rule, _, _ in long]
    short = [stroke for stroke in dark if not _is_long(stroke, unit)]
    found = long + [s for s in short if _is_held(s[0], frame, unit) or _crosses_band(s[0], layers.reversed, unit)]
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
    """Thin unbroken runs along the rows of `ink`."""
    unbroken = opened(ink, length, 1)
    peak = cv2.dilate(unbroken, kernel(1, 0.3 * unit))
    ridge = (unbroken > cv2.max(peak // 2, faintest)).astype(np.uint8)
    if even:
        # Blurred text is unbroken too, but its weakest point is far below the strokes beside it.
        beside = cv2.blur(cv2.dilate(ink, kernel(1, 0.3 * unit)), (int(length) | 1, 1))
        steady = peak > cv2.convertScaleAbs(beside, alpha=0.62)
    count, labels, stats, centres = cv2.connectedComponentsWithStats(ridge, connectivity=8)
    found = []
    for label in range(1, count):
        x, y, width, height, area = (int(value) for value in stats[label])
        if width < length or area > 0.65 * unit * width or height > 0.8 * unit + 0.01 * width:
            continue
        box = np.s_[y : y + height, x : x + width]
        inside = labels[box] == label
        if even and steady[box][inside].mean() < 0.55:
            continue
        # A bowed rule is taken in pieces, each as thin as the rule is there.
        pieces = 1 if height <= area / width + 2.5 else max(1, round(width / (4 * unit)))
        edges = np.linspace(0, width, pieces + 1).astype(int).tolist()
        for start, end in itertools.pairwise(edges):
            cover = inside[:, start:end].mean(axis=1)
            rows = np.flatnonzero(cover >= 0.4 * cover.max())
            rule = Rule(horizontal, float(centres[label][1]) + 0.5, x + start, x + end)
            found.append((rule, y + int(rows[0]), y + int(rows[-1]) + 1))
    return found


def _is_long(stroke: Stroke, unit: float) -> bool:
    """Longer for its thickness than the stem of any letter."""
    rule, low, high = stroke
    return rule.end - rule.start >= max(3 * unit, min(13 * (high - low), 7 * unit))


def _is_held(rule: Rule, frame: list[Rule], unit: float) -> bool:
    """A short stroke is a rule if it runs from one long rule to another, or carries one on."""
    slack = 0.25 * unit

    def meets(end: float) -> bool:
        return any(
            abs(other.position - end) <= slack and other.start - slack <= rule.position <= other.end + slack
            for other in frame
            if other.horizontal != rule.horizontal
        )

    return (meets(rule.start) and meets(rule.end)) or any(
        other.horizontal == rule.horizontal
        and abs(other.position - rule.position) <= 1.5
        and max(other.start - rule.end, rule.start - other.end) <= slack
        for other in frame
    )


def _crosses_band(rule: Rule, reverse: Pixels, unit: float) -> bool:
    """A light stroke from edge to edge of a dark band parts its cells."""
    line = (reverse if rule.horizontal else reverse.T)[int(rule.position)]
    reach = 3 + int(0.1 * unit)
    before, after = max(int(rule.start) - reach, 0), min(int(rule.end) + reach, len(line) - 1)
    return bool(line[(before + after) // 2] and not line[before] and not line[after])


def _parts_shades(stroke: Stroke, ground: Pixels, unit: float) -> bool:
    """A light rule has shading on both sides. The halo that JPEG leaves around text does not."""
    rule, low, high = stroke
    band = (ground if rule.horizontal else ground.T)[:, int(rule.start) : int(rule.end)]
    reach = int(0.3 * unit)
    sides = (band[max(low - reach, 0)], band[min(high + reach, len(band) - 1)])
    crest = band[low:high].max(axis=0).astype(np.int16)
    return all(np.percentile(crest - side, 25) >= _FAINTEST_LIGHT_RULE for side in sides)


def _joined(rules: list[Rule], unit: float) -> list[Rule]:
    joined: list[Rule] = []
    for rule in sorted(rules, key=lambda rule: rule.start):
        for other in reversed(joined):
            in_line = other.horizontal == rule.horizontal and abs(other.position - rule.position) <= 0.15 * unit
            if in_line and rule.start - other.end <= 0.5 * unit:
                other.end = max(other.end, rule.end)
                break
        else:
            joined.append(rule)
    return joined


def find_fills(shading: Pixels, colours: Pixels, unit: float) -> list[Fill]:
    """Rectangles of even shade that differ from the paper."""
    step = max(1, round(unit / 8))
    ground = cv2.medianBlur(np.ascontiguousarray(shading[::step, ::step]), 7)
    paper = np.percentile(ground, 95)
    edges = cv2.morphologyEx(ground, cv2.MORPH_GRADIENT, kernel(3, 3))
    even = (edges < _FAINTEST_SHADE).astype(np.uint8)
    count, labels, stats, _ = cv2.connectedComponentsWithStats(even, connectivity=4)
    fills: list[Fill] = []
    for label in range(1, count):
        x, y, width, height, _ = (int(value) for value in stats[label])
        if min(width, height) * step < unit or width * height * step**2 < 4 * unit**2:
            continue
        inside = (labels[y : y + height, x : x + width] == label).astype(np.uint8)
        region = ground[y : y + height, x : x + width]
        level = np.median(region[inside > 0])
        # What spans the page is the paper, however unevenly it was lit.
        if level >= paper - _FAINTEST_SHADE or region.size > 0.9 * ground.size:
            continue
        shade = np.median(colours[::step, ::step][y : y + height, x : x + width][inside > 0][::5], axis=0)
        alike = (np.abs(region - level) < 2 * _FAINTEST_SHADE).astype(np.uint8)
        outlines, _ = cv2.findContours(inside, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
        whole = cv2.drawContours(closed(inside, 4 * unit / step, 4 * unit / step), outlines, -1, 1, cv2.FILLED)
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
    """The shape itself if it is a rectangle, else the bands of an L or a comb. A blot has none."""
    height, width = shape.shape
    if shape.mean() > 0.9:
        return [(0, 0, width, height)]
    changes = np.flatnonzero((shape[1:] != shape[:-1]).sum(axis=1) > 2 * least) + 1
    bounds = [0, *changes.tolist(), height]
    found = []
    for top, bottom in itertools.pairwise(bounds):
        ends = np.flatnonzero(np.diff(shape[(top + bottom) // 2], prepend=0, append=0)).tolist()
        for left, right in zip(ends[::2], ends[1::2], strict=True):
            if min(bottom - top, right - left) >= least and shape[top:bottom, left:right].mean() > 0.97:
                found.append((left, top, right, bottom))
    covered = sum((right - left) * (bottom - top) for left, top, right, bottom in found)
    return found if covered > 0.8 * shape.sum() else []


def _hex(colour: Pixels) -> str:
    """Coarse, so that the grain of a scan does not make like colours differ."""
    red, green, blue = (min(255, round(float(level) / 8) * 8) for level in colour)
    return f"#{red:02x}{green:02x}{blue:02x}"

"""Parting ink from paper, whatever their colours."""

from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Pixels = NDArray[Any]


# In grey levels.
_DARK = 170  # light text can stand on a shade darker than this
_FAINTEST_TEXT = 56  # watermarks and print from the back of the leaf have less contrast
_LEAST_DIVISOR = 64  # keeps grain from being magnified where the ground leaves little contrast
_MOSTLY_DARK = 160  # of 255, in the blurred mask of dark pixels; ordinary text covers less
_FLAT_SPREAD = 20  # grain moves the levels of one shade this far
_SHADE_SPREAD = 25  # a little wider, so that the shade's outline has no holes
_TEXT_CONTRAST = 50  # further from the shade than grain goes

# In digit heights.
LIGHT_STROKE_WIDTH = 0.7  # light letters and rules are thinner, so an opening of this size wipes them
_DARKNESS_WINDOW = 2  # large enough to hold the paper between lines of text
_LEAST_SHADE_SIDE = 1.3  # a shade must have room for a line of text
_LARGEST_LETTER = 8  # a smaller dark region must be a rectangle to count as a shade
_THICKEST_DARK_STROKE = 0.35  # wipes dark letters that happen to have the shade's level
_LEAST_SHADE_MARGIN = 2  # a thin strip this long is the shade above or below its text
_LIGHT_TEXT_HOLE = 1.6  # closes the holes that light letters leave in the shade
_TEXT_WIPE = 1.2  # a closing wider than any glyph leaves only the shading
_CONTRAST_WINDOW = 0.6  # reaches from the edge of a stroke to its core

# Shares.
_RECTANGULAR = 0.9  # of its box, which a shaded cell fills and a letter does not
_LEAST_FLAT = 0.5  # of a region; the text on a shade covers less than the shade does
_STROKE_EDGE = 0.45  # of the local contrast; just under half, to keep hairlines


@dataclass(slots=True)
class Layers:
    ink: Pixels  # 0 for bare paper or shading, 255 for full contrast with it
    reversed: Pixels  # true where the text is lighter than its ground


def kernel(width: float, height: float) -> Pixels:
    """A rectangle with odd sides, so that opening and closing shift nothing."""
    return np.ones((int(height) | 1, int(width) | 1), np.uint8)


def opened(image: Pixels, width: float, height: float) -> Pixels:
    """The image without the light details that are smaller than `width` by `height` pixels."""
    return cv2.morphologyEx(image, cv2.MORPH_OPEN, kernel(width, height))


def closed(image: Pixels, width: float, height: float) -> Pixels:
    """The image without the dark details that are smaller than `width` by `height` pixels."""
    return cv2.morphologyEx(image, cv2.MORPH_CLOSE, kernel(width, height))


def separate(grey: Pixels, unit: float) -> Layers:
    """`unit` is the height of a digit, in pixels."""
    ground = closed(grey, unit, unit)
    ink = cv2.divide(cv2.subtract(ground, grey), cv2.max(ground, _LEAST_DIVISOR), scale=255)
    under_light = opened(grey, LIGHT_STROKE_WIDTH * unit, LIGHT_STROKE_WIDTH * unit)
    reverse = _light_on_dark(grey, under_light, unit)
    if reverse.any():
        light = cv2.divide(cv2.subtract(grey, under_light), cv2.max(255 - under_light, _LEAST_DIVISOR), scale=255)
        np.copyto(ink, light, where=reverse)
        ink[cv2.morphologyEx(reverse.view(np.uint8), cv2.MORPH_GRADIENT, kernel(5, 5)) > 0] = 0  # the shade's own edge
    # The ground follows the brightest grain, which leaves a veil of ink on noisy paper.
    veil = int(np.median(ink[::7, ::7]))
    unveiled = np.interp(np.arange(256), (veil, 256), (0, 256)).astype(np.uint8)
    return Layers(cv2.LUT(ink, unveiled), reverse)


def _light_on_dark(grey: Pixels, under_light: Pixels, unit: float) -> Pixels:
    dark = (grey < _DARK).astype(np.uint8) * 255
    window = int(_DARKNESS_WINDOW * unit) | 1
    mostly_dark = cv2.blur(dark, (window, window)) > _MOSTLY_DARK
    reverse = np.zeros(grey.shape, bool)
    if not mostly_dark.any():
        return reverse
    solid = opened((under_light < _DARK).astype(np.uint8), _LEAST_SHADE_SIDE * unit, _LEAST_SHADE_SIDE * unit)
    count, labels, stats, _ = cv2.connectedComponentsWithStats(solid, connectivity=4)
    for label in range(1, count):
        x, y, width, height, area = stats[label]
        box = np.s_[y : y + height, x : x + width]
        inside = labels[box] == label
        letter_like = area < _RECTANGULAR * width * height and max(width, height) < _LARGEST_LETTER * unit
        if not (mostly_dark[box] & inside).any() or letter_like:
            continue  # dense text, or one large letter
        levels = grey[box][inside]
        shade = int(np.median(levels))
        # A shade is flat, and most of the region; in bold text the levels are spread.
        flat = np.mean(np.abs(levels.astype(np.int16) - shade) < _FLAT_SPREAD) > _LEAST_FLAT
        if flat and shade < _DARK and _has_light_text(levels, shade):
            # Dark text just outside the shade has drawn the region out over itself: keep to the shade.
            shaded: Pixels = (np.abs(grey[box].astype(np.int16) - shade) < _SHADE_SPREAD).astype(np.uint8)
            shaded = np.pad(shaded, window)
            stroke, hole = _THICKEST_DARK_STROKE * unit, _LIGHT_TEXT_HOLE * unit
            shaded = opened(shaded, stroke, stroke) | opened(shaded, _LEAST_SHADE_MARGIN * unit, 1)
            reverse[box] |= inside & (closed(shaded, hole, hole)[window:-window, window:-window] > 0)
    return reverse


def _has_light_text(levels: Pixels, shade: int) -> bool:
    return bool((levels > shade + _TEXT_CONTRAST).sum() >= (levels < shade - _TEXT_CONTRAST).sum())


def shading(colours: Pixels, layers: Layers, unit: float) -> Pixels:
    """The page with its text and dark rules wiped off, in whichever channel shows a tint most."""
    darkest = cv2.min(cv2.min(colours[..., 0], colours[..., 1]), colours[..., 2])
    smooth = cv2.GaussianBlur(darkest, (5, 5), 0)  # or the ringing that JPEG leaves around text would spread
    ground = closed(smooth, _TEXT_WIPE * unit, _TEXT_WIPE * unit)
    if layers.reversed.any():
        np.copyto(ground, opened(smooth, unit, unit), where=layers.reversed)
    return ground


def strokes(ink: Pixels, unit: float) -> Pixels:
    """1 where there is print. The threshold follows the local contrast, so grey text counts and watermarks do not."""
    peak = cv2.dilate(ink, kernel(_CONTRAST_WINDOW * unit, _CONTRAST_WINDOW * unit))
    threshold = cv2.max(cv2.convertScaleAbs(peak, alpha=_STROKE_EDGE), _FAINTEST_TEXT)
    return (ink > threshold).astype(np.uint8)

"""Parting ink from paper, whatever their colours."""

from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Pixels = NDArray[Any]

_DARK = 170  # light text can stand on a shade darker than this
_FAINTEST_TEXT = 56


@dataclass(slots=True)
class Layers:
    ink: Pixels  # 0 for bare paper or shading, 255 for full contrast with it
    reversed: Pixels  # true where the text is lighter than its ground


def kernel(width: float, height: float) -> Pixels:
    """A rectangle with odd sides, so that opening and closing shift nothing."""
    return np.ones((int(height) | 1, int(width) | 1), np.uint8)


def opened(image: Pixels, width: float, height: float) -> Pixels:
    return cv2.morphologyEx(image, cv2.MORPH_OPEN, kernel(width, height))


def closed(image: Pixels, width: float, height: float) -> Pixels:
    return cv2.morphologyEx(image, cv2.MORPH_CLOSE, kernel(width, height))


def separate(grey: Pixels, unit: float) -> Layers:
    """`unit` is the height of a digit, in pixels."""
    ground = closed(grey, unit, unit)
    ink = cv2.divide(cv2.subtract(ground, grey), cv2.max(ground, 64), scale=255)
    under_light = opened(grey, 0.7 * unit, 0.7 * unit)
    reverse = _light_on_dark(grey, under_light, unit)
    if reverse.any():
        light = cv2.divide(cv2.subtract(grey, under_light), cv2.max(255 - under_light, 64), scale=255)
        np.copyto(ink, light, where=reverse)
        ink[cv2.morphologyEx(reverse.view(np.uint8), cv2.MORPH_GRADIENT, kernel(5, 5)) > 0] = 0  # the shade's own edge
    # The ground follows the brightest grain, which leaves a veil of ink on noisy paper.
    veil = int(np.median(ink[::7, ::7]))
    unveiled = np.interp(np.arange(256), (veil, 256), (0, 256)).astype(np.uint8)
    return Layers(cv2.LUT(ink, unveiled), reverse)


def _light_on_dark(grey: Pixels, under_light: Pixels, unit: float) -> Pixels:
    dark = (grey < _DARK).astype(np.uint8) * 255
    window = int(2 * unit) | 1
    mostly_dark = cv2.blur(dark, (window, window)) > 160
    reverse = np.zeros(grey.shape, bool)
    if not mostly_dark.any():
        return reverse
    solid = opened((under_light < _DARK).astype(np.uint8), 1.3 * unit, 1.3 * unit)
    count, labels, stats, _ = cv2.connectedComponentsWithStats(solid, connectivity=4)
    for label in range(1, count):
        x, y, width, height, area = stats[label]
        box = np.s_[y : y + height, x : x + width]
        inside = labels[box] == label
        if not (mostly_dark[box] & inside).any() or (area < 0.9 * width * height and max(width, height) < 8 * unit):
            continue  # dense text, or one large letter
        levels = grey[box][inside]
        shade = int(np.median(levels))
        # A shade is flat, and most of the region; in bold text the levels are spread.
        flat = np.mean(np.abs(levels.astype(np.int16) - shade) < 20) > 0.5
        if flat and shade < _DARK and (levels > shade + 50).sum() >= (levels < shade - 50).sum():
            # Dark text just outside the shade has drawn the region out over itself: keep to the shade.
            shaded: Pixels = (np.abs(grey[box].astype(np.int16) - shade) < 25).astype(np.uint8)
            shaded = np.pad(shaded, window)
            shaded = opened(shaded, 0.35 * unit, 0.35 * unit) | opened(shaded, 2 * unit, 1)
            reverse[box] |= inside & (closed(shaded, 1.6 * unit, 1.6 * unit)[window:-window, window:-window] > 0)
    return reverse


def shading(colours: Pixels, layers: Layers, unit: float) -> Pixels:
    """The page with its text and dark rules wiped off, in whichever channel shows a tint most."""
    darkest = cv2.min(cv2.min(colours[..., 0], colours[..., 1]), colours[..., 2])
    smooth = cv2.GaussianBlur(darkest, (5, 5), 0)  # or the ringing that JPEG leaves around text would spread
    ground = closed(smooth, 1.2 * unit, 1.2 * unit)
    if layers.reversed.any():
        np.copyto(ground, opened(smooth, unit, unit), where=layers.reversed)
    return ground


def strokes(ink: Pixels, unit: float) -> Pixels:
    """1 where there is print. The threshold follows the local contrast, so grey text counts and watermarks do not."""
    peak = cv2.dilate(ink, kernel(0.6 * unit, 0.6 * unit))
    threshold = cv2.max(cv2.convertScaleAbs(peak, alpha=0.45), _FAINTEST_TEXT)
    return (ink > threshold).astype(np.uint8)

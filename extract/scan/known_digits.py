"""A table repeats a dozen glyphs thousands of times. Those that the model has surely read let us read their twins."""

import re
from itertools import pairwise
from statistics import median
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from .blots import Blot
from .glyph_runs import GlyphRun
from .ink import Pixels
from .recogniser import Character

Shape = NDArray[np.float32]

# Confidences.
_TEACHING = 0.99  # only a reading this sure is learnt from

# Distances between shapes, each of length 1.
_TWIN = 0.12  # the same glyph, scanned twice
_RIVAL_RATIO = 2.0  # every other character must be this many times further off

# Counts.
_WITNESSES = 2  # twins that must agree, so that one misreading cannot spread
_MOST_EXAMPLES = 60  # of one character

# In pixels.
_WINDOW = (20, 26)  # holds a digit of the page's usual size; larger print is left to the model
_HEIGHT_SLACK = 1  # among digits of one size
_BLUR = 0.8  # evens out frayed edges

# In digit heights of the run.
_LEAST_DIGIT = 0.85
_LINE_SLACK = 0.13  # digits stand on the baseline
_HIGHEST_MARK_TOP = 0.35  # a point or a comma starts below this
_DEEPEST_MARK = 0.25  # below the baseline

# As a share of the darkest ink of the run.
_FAINTEST_MARK = 0.3  # anything fainter is grain

# In usual steps from one digit to the next.
_LONGEST_STEP = 1.2  # a longer one may hold a decimal mark too faint to have made a blot

_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")


class Glyph(NamedTuple):
    blot: Blot
    shape: Shape


class KnownDigits:
    """Of one page. Whatever is not plainly a number made of known glyphs is left to the model."""

    def __init__(self) -> None:
        self._shapes: Shape = np.empty((0, _WINDOW[0] * _WINDOW[1]), np.float32)
        self._characters = np.empty(0, "U1")
        self._heights = np.empty(0)  # of the runs that they stood in
        self._steps: list[float] = []  # from one digit to the next, in digit heights

    def learn(self, glyphs: list[Glyph], run: GlyphRun, text: str, confidence: float) -> None:
        if confidence < _TEACHING or len(text) != len(glyphs) or not _spells_a_number(text, glyphs, run):
            return
        self._steps += _steps(text, glyphs, run)
        for character, glyph in zip(text, glyphs, strict=True):
            if np.count_nonzero((self._characters == character) & self._of_its_size(run)) < _MOST_EXAMPLES:
                self._shapes = np.vstack([self._shapes, glyph.shape])
                self._characters = np.append(self._characters, character)
                self._heights = np.append(self._heights, run.height)

    def read(self, glyphs: list[Glyph], run: GlyphRun) -> list[Character]:
        """Nothing until all ten digits are known in this size: an unknown 8 would pass for a 3."""
        alike = self._of_its_size(run)
        shapes, characters = self._shapes[alike], self._characters[alike]
        if not glyphs or not set("0123456789") <= set(characters):
            return []
        found = []
        for glyph in glyphs:
            distances = np.linalg.norm(shapes - glyph.shape, axis=1)
            is_nearest = characters == characters[distances.argmin()]
            own = np.sort(distances[is_nearest])[_WITNESSES - 1 : _WITNESSES]
            if not own.size or own[0] > _TWIN or distances[~is_nearest].min() < _RIVAL_RATIO * own[0]:
                return []
            found.append(Character(str(characters[is_nearest][0]), glyph.blot.centre, _TEACHING))
        text = "".join(character.text for character in found)
        longest = _LONGEST_STEP * median(self._steps or [0])
        is_whole = all(step <= longest for step in _steps(text, glyphs, run))
        return found if is_whole and _spells_a_number(text, glyphs, run) else []

    def _of_its_size(self, run: GlyphRun) -> NDArray[np.bool_]:
        return np.abs(self._heights - run.height) <= _HEIGHT_SLACK


def glyphs_of(ink: Pixels, run: GlyphRun) -> list[Glyph]:
    """Left to right; none if any is too large to compare, or if faint ink between them may be a decimal mark."""
    blots = sorted(run.glyphs + run.specks)
    if any(blot.width + 2 > _WINDOW[0] or blot.height + 2 > _WINDOW[1] for blot in blots):
        return []
    foot = ink[
        max(0, round(run.baseline - _HIGHEST_MARK_TOP * run.height)) : round(run.baseline + _DEEPEST_MARK * run.height)
    ]
    between = (foot[:, left.x1 + 1 : right.x0 - 1].max(initial=0) for left, right in pairwise(blots))
    if max(between, default=0) > _FAINTEST_MARK * foot[:, run.box.x0 : run.box.x1].max(initial=0):
        return []
    return [Glyph(blot, _shape(ink, blot)) for blot in blots]


def _shape(ink: Pixels, blot: Blot) -> Shape:
    """Centred on its ink to a fraction of a pixel."""
    patch = ink[max(blot.top - 1, 0) : blot.bottom + 1, max(blot.x0 - 1, 0) : blot.x1 + 1].astype(np.float32)
    patch = np.pad(patch, 3)
    moments = cv2.moments(patch)
    mass = moments["m00"] or 1.0
    centred = cv2.getRectSubPix(patch, _WINDOW, (moments["m10"] / mass, moments["m01"] / mass))
    shape = cv2.GaussianBlur(centred, (0, 0), _BLUR).ravel().astype(np.float32)
    return shape / (float(np.linalg.norm(shape)) or 1.0)


def _steps(text: str, glyphs: list[Glyph], run: GlyphRun) -> list[float]:
    pairs = enumerate(pairwise(glyph.blot.centre for glyph in glyphs))
    return [(right - left) / run.height for at, (left, right) in pairs if text[at : at + 2].isdigit()]


def _spells_a_number(text: str, glyphs: list[Glyph], run: GlyphRun) -> bool:
    """With each character where it belongs on the line, since a shape does not tell that."""

    def is_in_place(character: str, blot: Blot) -> bool:
        if character.isdigit():
            return (
                blot.height >= _LEAST_DIGIT * run.height and abs(blot.bottom - run.baseline) <= _LINE_SLACK * run.height
            )
        return (
            blot.top >= run.baseline - _HIGHEST_MARK_TOP * run.height
            and blot.bottom >= run.baseline - _LINE_SLACK * run.height
        )

    return bool(_NUMBER.fullmatch(text)) and all(map(is_in_place, text, (glyph.blot for glyph in glyphs)))

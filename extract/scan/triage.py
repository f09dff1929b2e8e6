"""Whether a picture holds enough print to be worth OCR, judged without the model."""

from collections import Counter

import numpy as np

from ..model import Box
from .blots import GUESSED_UNIT_ALLOWANCE, find_blots, tight_clusters
from .glyph_runs import GlyphRun
from .ink import separate, strokes
from .picture import Picture

_PIXELS = 2_000_000  # enough to see rows, though not to read them
_UNIT = 9.0  # pixels: a digit's height at that size, on a usual page
_LEAST_ROWS, _LEAST_WORDS_IN_ROW = 5, 3  # a logo or a caption has fewer
_ROW_STEP = 4  # pixels: the words of one row differ a little in baseline and height
_LEAST_SHARE_IN_ROWS = 0.4  # in a texture some blots line up by chance, but only a small share of them


def shows_rows_of_print(picture: Picture, known: list[Box]) -> bool:
    """True if, apart from the `known` words, several lines each carry several words."""
    scale = (_PIXELS / (picture.size[0] * picture.size[1])) ** 0.5
    printed = strokes(separate(np.asarray(picture.render(scale).convert("L")), _UNIT).ink, _UNIT)
    for box in known:
        x0, top, x1, bottom = (max(0, round(side * scale)) for side in box)
        printed[top : bottom + 1, x0 : x1 + 1] = 0
    blots = find_blots(printed, GUESSED_UNIT_ALLOWANCE * _UNIT)
    for view in (blots, [blot.transposed() for blot in blots]):
        words = [run for run in map(GlyphRun, tight_clusters(view, _UNIT)) if run.is_regular]
        rows = Counter((round(word.baseline / _ROW_STEP), round(word.height / _ROW_STEP)) for word in words)
        full = [count for count in rows.values() if count >= _LEAST_WORDS_IN_ROW]
        if len(full) >= _LEAST_ROWS and sum(full) >= _LEAST_SHARE_IN_ROWS * len(words):
            return True
    return False

"""Whether a picture holds enough print to be worth OCR, judged without the model."""

from collections import Counter

import cv2

from ..scan.blots import GUESSED_UNIT_ALLOWANCE, find_blots, tight_clusters
from ..scan.glyph_runs import GlyphRun
from ..scan.ink import Pixels, separate, strokes

SCALE = 2.0  # pixels a point: enough to see rows, though not to read them
_UNIT = 9.0  # pixels: a digit's height at that size, on a usual page
_LEAST_ROWS, _LEAST_WORDS_IN_ROW = 3, 3  # a logo or a caption has fewer
_ROW_STEP = 4  # pixels: the words of one row differ a little in baseline and height
_LEAST_SHARE_IN_ROWS = 0.4  # in a texture some blots line up by chance, but only a small share of them


def shows_rows_of_print(colours: Pixels) -> bool:
    """True if several lines each carry several words, in an RGB image drawn at `SCALE`."""
    printed = strokes(separate(cv2.cvtColor(colours, cv2.COLOR_RGB2GRAY), _UNIT).ink, _UNIT)
    blots = find_blots(printed, GUESSED_UNIT_ALLOWANCE * _UNIT)
    for view in (blots, [blot.transposed() for blot in blots]):
        words = [run for run in map(GlyphRun, tight_clusters(view, _UNIT)) if run.is_regular]
        rows = Counter((round(word.baseline / _ROW_STEP), round(word.height / _ROW_STEP)) for word in words)
        full = [count for count in rows.values() if count >= _LEAST_WORDS_IN_ROW]
        if len(full) >= _LEAST_ROWS and sum(full) >= _LEAST_SHARE_IN_ROWS * len(words):
            return True
    return False

"""Whether a picture holds enough print to be worth OCR, judged without the model."""

from collections import Counter

import numpy as np

from ..model import Box
from .blots import find_blots, tight_runs
from .glyph_runs import Phrase
from .ink import separate, strokes
from .picture import Picture

_PIXELS = 2_000_000
_UNIT = 9.0
_LEAST_ROWS, _LEAST_WORDS_IN_ROW = 5, 3


def shows_rows_of_print(picture: Picture, known: list[Box]) -> bool:
    """True if, apart from the `known` words, several lines each carry several words."""
    scale = (_PIXELS / (picture.size[0] * picture.size[1])) ** 0.5
    printed = strokes(separate(np.asarray(picture.render(scale).convert("L")), _UNIT).ink, _UNIT)
    for box in known:
        x0, top, x1, bottom = (max(0, round(side * scale)) for side in box)
        printed[top : bottom + 1, x0 : x1 + 1] = 0
    blots = find_blots(printed, 1.5 * _UNIT)
    for view in (blots, [blot.transposed() for blot in blots]):
        words = [phrase for phrase in map(Phrase, tight_runs(view, _UNIT)) if phrase.is_regular]
        rows = Counter((round(word.baseline / 4), round(word.height / 4)) for word in words)
        full = [count for count in rows.values() if count >= _LEAST_WORDS_IN_ROW]
        # In a texture some blots line up by chance, but only a small share of them.
        if len(full) >= _LEAST_ROWS and sum(full) >= 0.4 * len(words):
            return True
    return False

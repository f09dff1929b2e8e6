"""A number that the model read, held against the ink that it was read from."""

import re
from itertools import pairwise

from .blots import Blot
from .glyph_runs import GlyphRun

# In digit heights of the run.
_LEAST_DIGIT = 0.75  # marks and scripts are lower
_HIGHEST_MARK_TOP = 0.4  # above the baseline; a hyphen or an accent starts higher
_HIGHEST_MARK_BOTTOM = 0.12  # a point rests on the baseline, give or take a frayed edge
_COMMA_HANG = 0.17  # blur does not take a point this far below the baseline
_WIDEST_PITCH = 1.15  # a number that takes more room for each character has lost one
_LEAST_TRAILER = 0.5  # a smaller blot after the number is punctuation or dust
_USUAL_DIGIT_WIDTH = 0.66  # a narrow `1` takes up as much room as any digit

# In digit widths.
_WIDEST_PAIR = 2.5  # two digits that span more have room for a mark between them

# In digits from the right.
_THOUSANDS_PLACE = 4  # a long step after this digit is a thousands space, not a lost mark


def against_ink(number: str, x0: int, x1: int, run: GlyphRun, unsure: bool) -> tuple[str, bool]:
    """The number with its marks as the ink shows them, and whether ink and reading agree."""
    height = run.height
    inside = [blot for blot in sorted(run.glyphs + run.specks) if x0 <= blot.centre <= x1]
    digits = [blot for blot in inside if blot.height > _LEAST_DIGIT * height]
    if not digits:
        return number, False
    baseline = sorted(digit.bottom for digit in digits)[(len(digits) - 1) // 2]
    points = [
        blot
        for blot in inside
        if blot.top > baseline - _HIGHEST_MARK_TOP * height
        and blot.bottom > baseline - _HIGHEST_MARK_BOTTOM * height
        and digits[0].centre < blot.centre < digits[-1].centre
        and not any(digit.x0 < blot.centre - 1 and blot.centre + 1 < digit.x1 for digit in digits)
    ]
    marks = re.findall(r"[.,]", number)
    if len(points) == len(marks) == 1:
        hang = (points[0].bottom - baseline) / height
        if hang >= _COMMA_HANG or (unsure and hang <= 0):
            number = number.replace(marks[0], "," if hang > 0 else ".")
    count = len(number) - len(marks)
    width = digits[-1].x1 - digits[0].x0
    complete = (
        len(points) <= len(marks) and len(digits) <= count and width <= (count + len(marks)) * _WIDEST_PITCH * height
    )
    # A smaller glyph at the end is a tolerance or a footnote, which may have been read as one more digit.
    trailed = any(blot.x0 >= digits[-1].x1 and blot.height >= _LEAST_TRAILER * height for blot in inside)
    return number, complete and not trailed and not _has_room_for_mark(number, digits, height)


def _has_room_for_mark(number: str, digits: list[Blot], height: float) -> bool:
    """Digits keep an even pitch. One long step is a decimal mark that faded or ran into its neighbour."""
    if not number.isdigit() or len(digits) != len(number):
        return False
    for n, (one, other) in enumerate(pairwise(digits)):
        glyph = max(min(one.width, other.width), _USUAL_DIGIT_WIDTH * height)
        if other.x1 - one.x0 > _WIDEST_PAIR * glyph + 1 and len(number) - n != _THOUSANDS_PLACE:
            return True
    return False

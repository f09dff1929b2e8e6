"""A number that the model read, held against the ink that it was read from."""

import re
from itertools import pairwise

from .blots import Blot
from .glyph_runs import Phrase


def against_ink(number: str, x0: int, x1: int, phrase: Phrase, unsure: bool) -> tuple[str, bool]:
    """The number with its marks as the ink shows them, and whether ink and reading agree."""
    height = phrase.height
    inside = [blot for blot in sorted(phrase.glyphs + phrase.specks) if x0 <= blot.centre <= x1]
    digits = [blot for blot in inside if blot.height > 0.75 * height]
    if not digits:
        return number, False
    baseline = sorted(digit.bottom for digit in digits)[(len(digits) - 1) // 2]
    points = [
        blot
        for blot in inside
        if blot.top > baseline - 0.4 * height
        and blot.bottom > baseline - 0.12 * height
        and digits[0].centre < blot.centre < digits[-1].centre
        and not any(digit.x0 < blot.centre - 1 and blot.centre + 1 < digit.x1 for digit in digits)
    ]
    marks = re.findall(r"[.,]", number)
    if len(points) == len(marks) == 1:
        hang = (points[0].bottom - baseline) / height
        if hang >= 0.17 or (unsure and hang <= 0):
            number = number.replace(marks[0], "," if hang > 0 else ".")
    count = len(number) - len(marks)
    width = digits[-1].x1 - digits[0].x0
    complete = len(points) <= len(marks) and len(digits) <= count and width <= (count + len(marks)) * 1.15 * height
    # A smaller glyph at the end is a tolerance or a footnote, which may have been read as one more digit.
    trailed = any(blot.x0 >= digits[-1].x1 and blot.height >= 0.5 * height for blot in inside)
    return number, complete and not trailed and not _has_room_for_mark(number, digits, height)


def _has_room_for_mark(number: str, digits: list[Blot], height: float) -> bool:
    """Digits keep an even pitch. One long step is a decimal mark that faded or ran into its neighbour."""
    if not number.isdigit() or len(digits) != len(number):
        return False
    for n, (one, other) in enumerate(pairwise(digits)):
        glyph = max(min(one.width, other.width), 0.66 * height)
        if other.x1 - one.x0 > 2.5 * glyph + 1 and len(number) - n != 4:
            return True
    return False

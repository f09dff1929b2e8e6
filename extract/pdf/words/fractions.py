"""Fractions as they are typeset become `1 3⁄8`. The fraction slash tells them from a pair such as `50/60`."""

import re
import unicodedata
from bisect import bisect_left
from collections.abc import Iterator
from math import gcd

from ...primitives import Rule
from .pieces import Piece

DENOMINATORS = (2, 3, 4, 5, 6, 8, 10, 16, 32, 64)

# In ems of the numerator.
REACH = 0.6  # from one part of a fraction to the next
LEAST_RISE, MOST_RISE = 0.2, 1.0  # of a numerator before a slash, over its denominator
LEAST_STACK, MOST_STACK = 0.7, 1.7  # the same over a bar
CENTRED_WITHIN = 0.35
BAR_OVERHANG = 1.0  # a longer line is the border between two rows

SCRIPT_SHARE = 0.88  # of the size of the whole number; larger digits are a row of their own
FULL_SIZE = 1.45  # of a fraction, in ems of its numerator
STACKED_DROP = 0.35  # of the way from a stacked denominator's baseline to the numerator's: there lies the line's own

_NUMERATOR = re.compile(r"\d\d?[/⁄]?")
_WHOLE = re.compile(r"(\d\d?)[/⁄](\d\d?)(\D*)")
_OWN_CHARACTERS = re.compile("[¼-¾⅓-⅞]|[⁰¹²³⁴-⁹]+[/⁄][0-9₀-₉]+")
MAY_HAVE_OWN_CHARACTERS = re.compile("[¼-¾⅓-⅞⁰¹²³⁴-⁹]")


def is_fraction(text: str) -> bool:
    """A proper one in lowest terms, perhaps with a unit after it."""
    match = _WHOLE.fullmatch(text)
    top, bottom = (int(match[1]), int(match[2])) if match else (0, 0)
    return 0 < top < bottom and bottom in DENOMINATORS and gcd(top, bottom) == 1


def spelt_out(text: str) -> str:
    """`7½` and `7¹/₂` as `7 1⁄2`."""

    def plain(match: re.Match[str]) -> str:
        fraction = unicodedata.normalize("NFKC", match[0]).replace("/", "⁄")
        return " " * text[: match.start()][-1:].isdigit() + fraction if is_fraction(fraction) else match[0]

    return _OWN_CHARACTERS.sub(plain, text)


def with_fractions(pieces: list[Piece], rules: list[Rule]) -> list[Piece]:
    """The pieces, with the numerator, slash or bar, and denominator of each fraction as one."""
    numerators = [piece for piece in pieces if len(piece.text) <= 3 and _NUMERATOR.fullmatch(piece.text)]
    by_baseline = sorted(pieces, key=lambda piece: piece.baseline) if numerators else []
    baselines = [piece.baseline for piece in by_baseline]
    used: set[Piece] = set()
    for top in numerators:
        first, stop = (bisect_left(baselines, top.baseline + rise * top.size) for rise in (LEAST_RISE / 2, MOST_STACK))
        low, high = top.start - 4 * top.size, top.end + 2 * top.size
        near = [piece for piece in by_baseline[first:stop] if low < piece.start < high and piece not in used]
        if not near or top in used:
            continue
        if parts := next(_slashed(top, near), None):
            top.text = "".join(part.text for part in (top, *parts)).replace("/", "⁄")
            top.baseline = parts[-1].baseline
        elif parts := next(_stacked(top, near, rules), None):
            top.text += f"⁄{parts[0].text}"
            top.baseline = parts[0].baseline + STACKED_DROP * (top.baseline - parts[0].baseline)
        else:
            continue
        used.update(parts)
        top.start, top.end = min(top.start, parts[0].start), max(top.end, parts[-1].end)
        top.last, top.size = parts[-1].last, max(FULL_SIZE * top.size, parts[-1].size)
    return [piece for piece in pieces if piece not in used] if used else pieces


def _follows(before: Piece, piece: Piece, em: float) -> bool:
    return before.start < piece.start and abs(piece.start - before.end) < REACH * em


def _slashed(top: Piece, near: list[Piece]) -> Iterator[list[Piece]]:
    for second in (piece for piece in near if _follows(top, piece, top.size)):
        thirds = (piece for piece in near if second.text in "/⁄" and _follows(second, piece, top.size))
        for parts in ([second], *([second, third] for third in thirds)):
            is_raised = LEAST_RISE * top.size < parts[-1].baseline - top.baseline < MOST_RISE * top.size
            if is_raised and is_fraction(top.text + "".join(part.text for part in parts)):
                yield parts


def _stacked(top: Piece, near: list[Piece], rules: list[Rule]) -> Iterator[list[Piece]]:
    """Two small figures one above the other are a fraction if a short bar parts them, or a whole number leads them."""
    em = top.size
    for bottom in near:
        is_centred = abs(top.start + top.end - bottom.start - bottom.end) < 2 * CENTRED_WITHIN * em
        if not (is_centred and bottom.baseline - top.baseline > LEAST_STACK * em):
            continue
        if not is_fraction(f"{top.text}/{bottom.text}"):
            continue
        has_bar = any(
            rule.horizontal
            and top.baseline < rule.position < bottom.baseline
            and bottom.start - BAR_OVERHANG * em < rule.start < bottom.end
            and bottom.start < rule.end < bottom.end + BAR_OVERHANG * em
            for rule in rules
        )
        wholes = (piece for piece in near if piece.text[-1].isdigit() and piece.baseline <= bottom.baseline)
        if has_bar or any(em < SCRIPT_SHARE * whole.size and _follows(whole, bottom, em) for whole in wholes):
            yield [bottom]

"""What a font's codes mean as text."""

import unicodedata
from functools import lru_cache

import numpy as np

from ..arrays import Ints, Mask
from ..model import UNREADABLE

LINE_END_HYPHEN = 2  # PDFium's code for it
UNREADABLE_CODE = ord(UNREADABLE)
_BLANKS = (9, 10, 13, 32, 0xA0, 0x202F, 0x205F, 0x2060, 0x3000, 0xF020, 0xFEFF)
HYPHENS = (LINE_END_HYPHEN, 0xAD, 0x2010, 0x2011, 0xFFFE)
_STAND_INS = dict.fromkeys(HYPHENS, "-") | {0x66B: ".", 0x66C: "'"}
# Full-width forms, ligatures, Chinese radicals and mathematical letters: other shapes of ordinary characters.
_FOLDED = (range(0xFF01, 0xFF5F), range(0xFB00, 0xFB07), range(0x2F00, 0x2FD6), range(0x1D400, 0x1D800), (0x210E,))

# The Symbol font's codes from 0x20 and from 0xA0. Word processors file them under U+F000.
_SYMBOL_LOW = " !∀#∃%&∋()*+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼"
_SYMBOL_HIGH = "€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…|—↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊〈®©™∑"
SYMBOL_FONT = dict(enumerate(_SYMBOL_LOW, 0x20)) | dict(enumerate(_SYMBOL_HIGH, 0xA0))


@lru_cache(maxsize=4096)
def character(code: int) -> str:
    """The text for a code, with the digits of every script as 0 to 9. Raised digits must keep their meaning."""
    if code in _STAND_INS:
        return _STAND_INS[code]
    if code < 0x20 or 0x7F <= code < 0xA0 or 0xD800 <= code < 0xE000 or code > 0x10FFFF:
        return UNREADABLE
    if chr(code).isdecimal():
        return str(unicodedata.decimal(chr(code)))
    return unicodedata.normalize("NFKC", chr(code)) if any(code in codes for codes in _FOLDED) else chr(code)


def is_meaningless(code: int) -> bool:
    """Whether a code is no character at all, as those of a font with no map are."""
    if code == LINE_END_HYPHEN or 0xF020 <= code <= 0xF0FF:  # symbols and bullets live there
        return False
    return code == UNREADABLE_CODE or code > 0x10FFFF or unicodedata.category(chr(code)) in ("Cc", "Co")


def is_blank(codes: Ints) -> Mask:
    return np.asarray(np.isin(codes, _BLANKS) | ((codes >= 0x2000) & (codes <= 0x200F)))


def is_digit(codes: Ints) -> Mask:
    """The digits that are shaped like ours, in any width or style."""
    full_width, mathematical = (codes >= 0xFF10) & (codes <= 0xFF19), (codes >= 0x1D7CE) & (codes <= 0x1D7FF)
    return np.asarray(((codes >= ord("0")) & (codes <= ord("9"))) | full_width | mathematical)


def join_surrogates(codes: Ints) -> Mask:
    """PDFium gives a character beyond U+FFFF as two codes. The first becomes the whole; the seconds are returned."""
    firsts = np.flatnonzero((codes[:-1] >> 10 == 0xD800 >> 10) & (codes[1:] >> 10 == 0xDC00 >> 10))
    codes[firsts] = 0x10000 + ((codes[firsts] & 0x3FF) << 10) + (codes[firsts + 1] & 0x3FF)
    return np.isin(np.arange(len(codes)), firsts + 1)

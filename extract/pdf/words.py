"""Glyphs become words. Subscripts and exponents join their symbols; footnote marks are set apart.

pdfplumber's `extract_words` would be fast enough (2.4 times this module's time, a tenth more on the whole reading),
but it knows neither baselines nor rules: it reads `12,05¹` as `12,051`, and no border of a cell parts its words.
"""

import re

import numpy as np

from ..arrays import Floats, Ints, Mask, pairs_within
from ..primitives import Rule, Word
from .glyphs import Glyphs, character, is_digit

# In ems. Fonts state wild ascents and descents, so every word gets the same.
ASCENT, DESCENT = 0.84, 0.16
WORD_GAP = 0.15
THIN_SPACE = 0.21
LOOSE_GAP = 0.32
WIDE_SET_GAP = 0.45

_IS_LETTER = np.array([chr(code).isalpha() for code in range(0x500)])
_TILDES = ("~", "〜", "∼")
_RAISED_FORMS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾"
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_PLAIN = str.maketrans(_RAISED_FORMS + "−–", "0123456789+-()--")
_SPECIAL = re.compile(f"[{_RAISED_FORMS}₀-₉*†‡]")
_RAISED_RUN = re.compile(f"([{_RAISED_FORMS}]+(?:(?<!⁾)\\)$)?|(?<=\\d)[*†‡]+\\)?$)")
_MARK = r"\(?(?:\d{1,2}|[a-zA-Z]|[*†‡§#]+)\)?"
_MARKS = re.compile(rf"{_MARK}(?:(?:[,;]|(?<=\))){_MARK})*,?|[a-z]{{2}}")
_UNIT = re.compile(r"(?:^|[\W\d])(?:[kcdm]?m|kg[fc]?m|Nm|min|s|sec|h|in|ft|lb(?:in|ft)|[сдмк]?м|кгм|мин|с|GD|W[RK])$")
_CODE_JOINT = re.compile(r"[A-Z]\S*\d(?: -[A-Z]|- [A-Z]| \.\d)")
_NEVER_A_MARK = re.compile(r"st|nd|rd|th|er|e|re|ème|[^\w*†‡§#()]+|TM|[ºª]")


class _Piece:
    """A run of glyphs on one baseline, growing into a word."""

    __slots__ = ("baseline", "end", "marks", "size", "start", "text", "turn")

    def __init__(self, text: str, start: float, end: float, baseline: float, size: float, turn: int) -> None:
        self.text, self.start, self.end, self.baseline, self.size, self.turn = text, start, end, baseline, size, turn
        self.marks: tuple[str, ...] = ()

    def word(self) -> Word:
        start, end, size = self.start, self.end, self.size
        high, low = self.baseline - ASCENT * size, self.baseline + DESCENT * size
        if self.turn == 0:
            return Word(self.text, start, high, end, low, size, 0, self.marks)
        boxes = {90: (-low, start, -high, end), 180: (-end, -low, -start, -high), 270: (high, -end, low, -start)}
        return Word(self.text, *boxes[self.turn], size, self.turn, self.marks)


def page_words(glyphs: Glyphs, rules: list[Rule]) -> list[Word]:
    words = []
    for turn in np.unique(glyphs.turns).tolist():
        words += _words(glyphs[glyphs.turns == turn], _walls(rules, turn), turn)
    return words


def _walls(rules: list[Rule], turn: int) -> Floats:
    """The rules that cross lines of this turn, as (place along the line, first baseline, last baseline)."""
    crossing = [(rule.position, rule.start, rule.end) for rule in rules if rule.horizontal == (turn in (90, 270))]
    walls = np.array(crossing, np.float64).reshape(-1, 3)
    walls[:, 0] *= -1 if turn in (180, 270) else 1
    if turn in (90, 180):
        walls[:, 1:] = -walls[:, :0:-1]
    return walls


def _walled(glyphs: Glyphs, left: Ints, right: Ints, walls: Floats) -> Mask:
    """Whether a rule runs between each pair of glyphs."""
    size, middle = glyphs.sizes[right], glyphs.baselines[right] - 0.35 * glyphs.sizes[right]
    low, high = glyphs.ends[left] - 0.25 * size, glyphs.starts[right] + 0.25 * size
    pair, wall = pairs_within(low, high, walls[:, 0])
    reach = 0.45 * size[pair]
    found = np.zeros(len(left), np.bool_)
    found[pair[(walls[wall, 1] <= middle[pair] - reach) & (middle[pair] + reach <= walls[wall, 2])]] = True
    return found


def _breaks(glyphs: Glyphs, walls: Floats) -> Mask:
    """Whether a new piece starts at each glyph but the first."""
    sizes, digit = glyphs.sizes, is_digit(glyphs.codes)
    gaps = (glyphs.starts[1:] - glyphs.ends[:-1]) / sizes[1:]
    in_line = (np.abs(np.diff(glyphs.baselines)) <= 0.08 * sizes[1:]) & (np.abs(np.diff(sizes)) <= 0.1 * sizes[1:])
    in_line &= np.diff(glyphs.starts) >= -0.05 * sizes[1:]
    spaced = glyphs.spaced[1:] & (gaps > 0.03)
    breaks = ~in_line | (gaps > WORD_GAP) | spaced
    # Two numbers that overlap were set apart from each other.
    breaks |= digit[1:] & digit[:-1] & (gaps < -0.25) & (np.diff(glyphs.owners) != 0)

    figure = digit | np.isin(glyphs.codes, (ord("."), ord(","), 0xFF0E, 0xFF0C))
    close = in_line & ~spaced & (gaps > -0.25) & (gaps <= WIDE_SET_GAP)
    breaks &= ~(close & (_letter_spaced(gaps, close) | (digit[1:] & digit[:-1] & (gaps <= THIN_SPACE))))

    # Text may overflow its cell. A rule parts glyphs only where their spacing also changes.
    usual = np.minimum(np.abs(gaps - np.roll(gaps, 1)), np.abs(gaps - np.roll(gaps, -1)))
    uneven = (np.abs(gaps) > 0.01) & ((usual > 0.01) | (gaps > WORD_GAP))
    # Or where it leaves three figures on either side: numbers that fill their cells to the brim.
    amid_figures = np.convolve(figure[1:] & figure[:-1] & ~breaks, np.ones(5))[2:-2] == 5 if len(gaps) else breaks
    uneven |= amid_figures
    lettered = _IS_LETTER[np.minimum(glyphs.codes, len(_IS_LETTER) - 1)]
    doubtful = np.flatnonzero(~breaks & uneven & ~(lettered[1:] & lettered[:-1] & (gaps < 0.08)))
    breaks[doubtful] = _walled(glyphs, doubtful, doubtful + 1, walls)
    return np.asarray(breaks)


def _letter_spaced(gaps: Floats, close: Mask) -> Mask:
    """Where most glyphs of a run stand apart, their usual distance is no space between words."""
    run = np.cumsum(~close)
    wide = close & (gaps > 0.1)
    count = np.bincount(run, wide)
    usual = np.bincount(run, gaps * wide) / np.maximum(count, 1)
    return np.asarray((2 * count >= np.bincount(run, close))[run] & (gaps <= usual[run] + 0.12))


def _words(glyphs: Glyphs, walls: Floats, turn: int) -> list[Word]:
    firsts = np.flatnonzero(np.append(True, _breaks(glyphs, walls)))
    lasts = np.append(firsts[1:], len(glyphs.codes)) - 1
    letters = list(map(character, glyphs.codes.tolist()))
    starts, ends = glyphs.starts[firsts], np.maximum.reduceat(glyphs.ends, firsts)
    baselines, sizes = glyphs.baselines[firsts], glyphs.sizes[firsts]
    columns = (firsts, lasts + 1, starts, ends, baselines, sizes)
    pieces = [
        _Piece("".join(letters[first:stop]), start, end, baseline, size, turn)
        for first, stop, start, end, baseline, size in zip(*(column.tolist() for column in columns), strict=True)
    ]

    # Neighbours are found by place, since a file may write a word's parts in any order.
    left, right = pairs_within(ends - 0.6 * sizes, ends + 0.62 * sizes, starts)
    near = np.abs(baselines[left] - baselines[right]) <= 0.65 * np.maximum(sizes[left], sizes[right])
    near &= (starts[right] > starts[left]) & (ends[right] > ends[left] - 0.3 * sizes[left])
    left, right = left[near], right[near]
    free = ~_walled(glyphs, lasts[left], firsts[right], walls)
    left, right = left[free], right[free]
    order = np.lexsort((np.abs(baselines[left] - baselines[right]), starts[right]))

    hosts: dict[int, int] = {}
    spaced = glyphs.spaced[firsts].tolist()
    for before, after in zip(left[order].tolist(), right[order].tolist(), strict=True):
        host = hosts.get(before, before)
        if after not in hosts and _absorb(pieces[host], pieces[after], spaced[after]):
            hosts[after] = host
    return [_without_raised_forms(piece).word() for index, piece in enumerate(pieces) if index not in hosts]


def _absorb(host: _Piece, piece: _Piece, spaced: bool) -> bool:
    """Adds a piece to the word on its left, if it belongs there."""
    em = max(host.size, piece.size)
    gap, rise = (piece.start - host.end) / em, (host.baseline - piece.baseline) / em
    smaller = piece.size <= 0.88 * host.size
    two_numbers = host.text[-1].isdigit() and piece.text[0].isdigit()
    if piece.text in _TILDES and not smaller and abs(rise) > 0.2:  # from another font, and nudged into line
        if not -0.25 <= gap <= 0.3:
            return False
        host.text += piece.text
    elif rise > 0.14 and (smaller or (rise > 0.25 and gap < WORD_GAP and len(piece.text) <= 2 and not two_numbers)):
        if gap > (0.62 if piece.text.endswith(")") else 0.35) or not _raise(host, piece.text):
            return False
    elif smaller and rise > -0.5:
        if gap > (0.25 if rise < -0.05 else WORD_GAP) or (spaced and gap > 0.1) or two_numbers:
            return False
        host.text += piece.text
    elif abs(rise) <= 0.2 or (-0.4 < rise < 0 and host.text[-1].isalpha() and len(host.text) <= 2):
        if host.size < 0.8 * piece.size and rise < -0.14:  # a mark before its note
            return False
        touching = -0.25 <= gap <= (0.03 if spaced else WORD_GAP) and not (host.marks and two_numbers)
        loose = not spaced and 0 <= gap <= LOOSE_GAP and _parts_of_a_code(host.text, piece.text)
        if not touching and not loose and not _parts_of_a_decimal(host.text, piece.text, gap, spaced):
            return False
        host.text += piece.text
        if piece.size > host.size:
            host.size, host.baseline = piece.size, piece.baseline
    else:
        return False
    host.end = max(host.end, piece.end)
    return True


def _parts_of_a_decimal(left: str, right: str, gap: float, spaced: bool) -> bool:
    """`1. 25` and `1 .25`, as full-width stops and loose setting leave them. `1, 2` with a space is a list."""
    if gap < 0:
        return False
    if left[-1] in ".," and left[:-1].lstrip("-−+").isdigit() and right[0].isdigit():
        return (left[-1] == "." or not spaced) and "." not in right and "," not in right
    return left.isdigit() and right[0] in ".," and right[1:].isdigit() and gap <= WIDE_SET_GAP and not spaced


def _parts_of_a_code(left: str, right: str) -> bool:
    """`AB99 -CD2 .5`, where the file has no space: a designation, loosely set around its hyphen or its point."""
    return bool(_CODE_JOINT.match(f"{left} {right}"))


def _raise(host: _Piece, raised: str) -> bool:
    """Reads raised text as an exponent or as footnote marks. Anything else, such as a tolerance, stays apart."""
    text, raised = host.text, raised.translate(_PLAIN)
    if text[-1] in "~<>≤≥=+±×÷(":
        return False
    exponent = re.fullmatch(r"-?\d{1,2}", raised) is not None
    if (exponent and text[-1].isalpha() and (raised[0] == "-" or (raised in "234" and _UNIT.search(text)))) or (
        exponent and text[-1] == "-" and text[-2:-1].isalpha()
    ):
        host.text += raised
    elif exponent and (
        re.search(r"[x×·⋅*•]10$", text) or (re.search(r"(?<![\d.,])10$", text) and int(raised) not in (0, 1, 2))
    ):
        host.text += f"^{raised}"
    elif _NEVER_A_MARK.fullmatch(raised) and not (host.marks and raised == ","):
        host.text += raised
    elif raised in "o0O" and text[-1].isdigit():
        host.text += "°"
    elif _MARKS.fullmatch(raised) and (len(raised) <= 2 or not raised.isalnum()):
        host.marks += tuple(re.findall(_MARK, raised))
    elif raised == ")" and host.marks:
        host.marks = (*host.marks[:-1], host.marks[-1] + ")")
    elif text[-1].isalpha() and raised.isalpha():
        host.text += raised
    else:
        return raised == ","
    return True


def _without_raised_forms(piece: _Piece) -> _Piece:
    """Treats `¹`, `₂` and a number's trailing `*` as if they had been set raised or lowered."""
    if _SPECIAL.search(piece.text):
        first, *rest = _RAISED_RUN.split(piece.text.translate(_LOWERED))
        if first:
            piece.text = first
            for raised, after in zip(rest[::2], rest[1::2], strict=True):
                if (
                    after[:1].isdigit()
                    or (after[:1] in ("/", "⁄") and first[-1].isdigit())
                    or not _raise(piece, raised)
                ):
                    piece.text += raised
                piece.text += after
    return piece

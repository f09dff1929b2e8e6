"""Cuts glyphs into pieces: runs of one size on one baseline, with no space or rule between."""

import math

import numpy as np

from ...arrays import Floats, Ints, Mask, pairs_within
from ...primitives import Rule, Word
from ..characters import is_digit
from ..glyphs import Glyphs

# In ems.
ASCENT, DESCENT = 0.84, 0.16  # fonts state wild ones, so every word gets the same
MIDDLE = 0.35  # of a digit, above the baseline
WORD_GAP = 0.15  # wider than kerning, narrower than any space
THIN_SPACE = 0.21  # between digits it only groups thousands
WIDE_SET_GAP = 0.45  # the widest letter spacing
LEAST_SPACE = 0.03  # a space in the file that takes less room is none on the page
MOST_OVERLAP = 0.25  # of kerned glyphs; two numbers that overlap by more were set apart from each other
BASELINE_SLACK, SIZE_SLACK, BACKSTEP = 0.08, 0.1, 0.05  # within one run, from rounding and nudging
LEAST_TRACKING, TRACKING_SLACK = 0.1, 0.12  # letter spacing begins here, and varies by this
EVEN_WITHIN = 0.01  # gaps that differ by less were set in one go
KERNED_GAP = 0.08  # letters as close as this are one word, even across a rule
WALL_SLACK, WALL_REACH = 0.25, 0.45  # a rule may cut into a glyph by this, and must reach this far from its middle

_IS_LETTER = np.array([chr(code).isalpha() for code in range(0x500)])


class Piece:
    """A run of glyphs, growing into a word. `first` and `last` are its outermost glyphs."""

    __slots__ = ("baseline", "doubted", "end", "first", "last", "marks", "size", "start", "text")

    def __init__(
        self, text: str, first: int, last: int, start: float, end: float, baseline: float, size: float
    ) -> None:
        self.text, self.first, self.last = text, first, last
        self.start, self.end, self.baseline, self.size = start, end, baseline, size
        self.marks: tuple[str, ...] = ()
        self.doubted = False

    def word(self, turn: int) -> Word:
        start, end, size = self.start, self.end, self.size
        high, low = self.baseline - ASCENT * size, self.baseline + DESCENT * size
        if turn == 0:
            return Word(self.text, start, high, end, low, size, 0, self.marks, doubted=self.doubted)
        if turn % 90:
            return self._at_its_foot(turn)
        boxes = {90: (-low, start, -high, end), 180: (-end, -low, -start, -high), 270: (high, -end, low, -start)}
        return Word(self.text, *boxes[turn], size, turn, self.marks, doubted=self.doubted)

    def _at_its_foot(self, turn: int) -> Word:
        """A slanted header leans over other columns, but its lower end stands on its own."""
        cos, sin, size = math.cos(math.radians(turn)), math.sin(math.radians(turn)), self.size
        along, across = self.end if sin > 0 else self.start, self.baseline - MIDDLE * size
        x, y = along * cos - across * sin, along * sin + across * cos
        return Word(self.text, x - size / 4, y - size, x + size / 4, y, size, 0, self.marks, slanted=True)


def walls_of(rules: list[Rule], turn: int) -> Floats:
    """The rules that cross lines of this turn, as (place along the line, first baseline, last baseline)."""
    crossing = [(rule.position, rule.start, rule.end) for rule in rules if rule.horizontal == (turn in (90, 270))]
    walls = np.array(crossing, np.float64).reshape(-1, 3)
    walls[:, 0] *= -1 if turn in (180, 270) else 1
    if turn in (90, 180):
        walls[:, 1:] = -walls[:, :0:-1]
    return walls


def is_walled(glyphs: Glyphs, left: Ints, right: Ints, walls: Floats) -> Mask:
    """Whether a rule runs between each pair of glyphs."""
    size, middle = glyphs.sizes[right], glyphs.baselines[right] - MIDDLE * glyphs.sizes[right]
    low, high = glyphs.ends[left] - WALL_SLACK * size, glyphs.starts[right] + WALL_SLACK * size
    pair, wall = pairs_within(low, high, walls[:, 0])
    reach = WALL_REACH * size[pair]
    found = np.zeros(len(left), np.bool_)
    found[pair[(walls[wall, 1] <= middle[pair] - reach) & (middle[pair] + reach <= walls[wall, 2])]] = True
    return found


def piece_starts(glyphs: Glyphs, walls: Floats) -> Ints:
    """The first glyph of each piece."""
    sizes, digit = glyphs.sizes, is_digit(glyphs.codes)
    gaps = (glyphs.starts[1:] - glyphs.ends[:-1]) / sizes[1:]
    in_line = np.abs(np.diff(glyphs.baselines)) <= BASELINE_SLACK * sizes[1:]
    in_line &= (np.abs(np.diff(sizes)) <= SIZE_SLACK * sizes[1:]) & (np.diff(glyphs.starts) >= -BACKSTEP * sizes[1:])
    spaced, two_digits = glyphs.spaced[1:] & (gaps > LEAST_SPACE), digit[1:] & digit[:-1]
    breaks = ~in_line | (gaps > WORD_GAP) | spaced
    breaks |= two_digits & (gaps < -MOST_OVERLAP) & (np.diff(glyphs.owners) != 0)

    figure = digit | np.isin(glyphs.codes, (ord("."), ord(","), 0xFF0E, 0xFF0C))
    close = in_line & ~spaced & (gaps > -MOST_OVERLAP) & (gaps <= WIDE_SET_GAP)
    wide = np.flatnonzero(close & (gaps > WORD_GAP))
    close[wide] = ~_is_filled(glyphs, wide)
    breaks &= ~(close & (_letter_spaced(gaps, close) | (two_digits & (gaps <= THIN_SPACE))))

    # Text may overflow its cell. A rule parts glyphs only where their spacing also changes.
    usual = np.minimum(np.abs(gaps - np.roll(gaps, 1)), np.abs(gaps - np.roll(gaps, -1)))
    uneven = (np.abs(gaps) > EVEN_WITHIN) & ((usual > EVEN_WITHIN) | (gaps > WORD_GAP))
    # Or where it leaves three figures on either side: numbers that fill their cells to the brim.
    uneven |= np.convolve(figure[1:] & figure[:-1] & ~breaks, np.ones(5))[2:-2] == 5 if len(gaps) else breaks
    lettered = _IS_LETTER[np.minimum(glyphs.codes, len(_IS_LETTER) - 1)]
    doubtful = np.flatnonzero(~breaks & uneven & ~(lettered[1:] & lettered[:-1] & (gaps < KERNED_GAP)))
    breaks[doubtful] = is_walled(glyphs, doubtful, doubtful + 1, walls)
    return np.flatnonzero(np.append(True, breaks))


def _is_filled(glyphs: Glyphs, before: Ints) -> Mask:
    """Whether the gap after each of these glyphs holds one that the file writes elsewhere, such as a decimal point."""
    gap, other = pairs_within(glyphs.ends[before], glyphs.starts[before + 1], (glyphs.starts + glyphs.ends) / 2)
    in_line = np.abs(glyphs.baselines[other] - glyphs.baselines[before[gap]]) <= BASELINE_SLACK * glyphs.sizes[other]
    return np.isin(np.arange(len(before)), gap[in_line & (other != before[gap]) & (other != before[gap] + 1)])


def _letter_spaced(gaps: Floats, close: Mask) -> Mask:
    """Where most glyphs of a run stand apart, their usual distance is no space between words."""
    run = np.cumsum(~close)
    wide = close & (gaps > LEAST_TRACKING)
    count = np.bincount(run, wide)
    usual = np.bincount(run, gaps * wide) / np.maximum(count, 1)
    return np.asarray((2 * count >= np.bincount(run, close))[run] & (gaps <= usual[run] + TRACKING_SLACK))

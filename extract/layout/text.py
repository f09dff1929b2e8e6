"""Words become lines and phrases. An em is the size of the type."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from operator import attrgetter

from ..model import Box
from ..primitives import Word

# In ems.
PHRASE_GAP = 0.7  # wider than any word space, fixed-pitch type included
TIGHT_GAP = 0.5  # an ordinary word space is no wider
THOUSANDS_GAP = 0.42  # the space in `12 500` is narrower than that between two numbers
STRETCHED_GAP = 1.1  # justified prose widens its spaces up to this
SIGN_GAP = 1.2  # a bullet or a sign this near belongs to whatever follows
HANGING_SIGN_GAP = 4  # a bullet hangs well before its text, and a currency sign before its amount
SAME_LINE = 0.45  # under half a line, so that raised and lowered type stays on its own line
FLUSH_SLACK = 0.3  # edges or centres that differ by less look aligned
TYPEWRITER_PITCH = 0.6  # a character of Courier and its like
PITCH_SLACK = 0.02  # tight, since proportional type may average nearly the same width
CHARACTER_WIDTH = 0.6  # a generous guess, for text whose box also holds a leader

# In points.
WORD_SLACK = 1  # the box of a word is not exact, so it may overstep an edge by this
DEFAULT_SIZE = 10.0  # ordinary body type, for where there are no words to measure
NARROWEST_WORD = 0.1  # keeps a word of no width from dividing by zero

# As ratios.
LARGEST_SIZE_RATIO = 1.5  # large type counts as no more than this times the small, or it would swallow nearby lines
TYPEWRITER_SPACE_SLACK = 0.1  # in fixed-pitch type, a space is as wide as a character to within this

FEWEST_LEADER_DOTS = 5  # spaced dots on one line; fewer may be an ellipsis or stand for missing figures
LAST_BEFORE_CJK = "\u2e7f"  # the scripts beyond it put no spaces between words


_NUMBER = re.compile(r"[-−–+]?\d[\d.,]*(?<![.,])%?")
_FIGURES = re.compile(r"[^\w]*\d[\d\W]*(?:[x×]\W*\d[\d\W]*)*")
_BLANK = re.compile(r"[-−–—―/_*#†‡•·]{1,3}|\.{1,3}|…|[nN][./]?[aA]\.?|\((?:NA|[A-Z])\)")
_LEADER = re.compile(r"[.…·_]{4,}|…{2,}|[-=]{8,}")
_TRAILING_LEADER = re.compile(r"[.…]{4,}$|…{2,}$")
_BULLET = re.compile(r"[•▪■□●○◦‣►▸▶➢✓\uf000-\uf0ff\ufffd$€£¥<>≤≥±Ø∅]")


@dataclass(slots=True)
class Phrase:
    """Words that are read together, and the columns that they stand in once those are known."""

    words: list[Word]
    text: str
    x0: float
    x1: float
    middle: float
    size: float
    first: int = 0
    last: int = 0

    @property
    def centre(self) -> float:
        return (self.x0 + self.x1) / 2

    @property
    def is_value(self) -> bool:
        return is_value(self.text)


Line = list[Phrase]


@lru_cache(maxsize=8192)
def is_value(text: str) -> bool:
    """Figures without words, or a sign that stands for a missing figure."""
    return bool(_FIGURES.fullmatch(text) or _BLANK.fullmatch(text))


def is_number(text: str) -> bool:
    """Whether text is a single number, perhaps with a sign or a per cent sign."""
    return _NUMBER.fullmatch(text) is not None


def has_figures(text: str) -> bool:
    """Whether text is a value with digits in it, and so not just a sign for a missing figure."""
    return is_value(text) and any(map(str.isdigit, text))


def mostly_values(line: Line) -> bool:
    """Whether at least half of the phrases are values."""
    return 2 * sum(each.is_value for each in line) >= len(line)


def runs_on(text: str) -> bool:
    """Whether text looks like the rest of a sentence that began on the line above."""
    return text[:1].islower() or (text[:1] in "(&" and not is_value(text))


def middle(word: Word) -> float:
    """The height halfway between a word's top and bottom."""
    return (word.top + word.bottom) / 2


def bounds(words: Sequence[Word]) -> Box:
    return (
        min(word.x0 for word in words),
        min(word.top for word in words),
        max(word.x1 for word in words),
        max(word.bottom for word in words),
    )


def inside(words: Iterable[Word], box: Box) -> list[Word]:
    """The words whose centres lie in the box."""
    x0, top, x1, bottom = (2 * edge for edge in box)
    return [word for word in words if top <= word.top + word.bottom <= bottom and x0 <= word.x0 + word.x1 <= x1]


def usual_size(words: Sequence[Word]) -> float:
    """The median size of the words' type, in points."""
    return sorted(word.size for word in words)[len(words) // 2] if words else DEFAULT_SIZE


def word_lines(words: Sequence[Word]) -> list[list[Word]]:
    """The words as lines from top to bottom, each from left to right."""
    if len(words) == 1:
        return [[words[0]]]
    lines: list[list[Word]] = []
    level = size = 0.0
    for word in sorted(words, key=middle):
        at = middle(word)
        if lines and at - level <= SAME_LINE * min(max(size, word.size), LARGEST_SIZE_RATIO * min(size, word.size)):
            lines[-1].append(word)
            level += (at - level) / len(lines[-1])
            size = max(size, word.size)
        else:
            lines.append([word])
            level, size = at, word.size
    for line in lines:
        line.sort(key=attrgetter("x0"))
    return lines


def phrase(words: list[Word]) -> Phrase:
    """One phrase of words given from left to right. It takes its height and size from the largest."""
    if len(words) == 1:
        word = words[0]
        return Phrase(words, word.text, word.x0, word.x1, middle(word), word.size)
    largest = max(words, key=attrgetter("size"))
    text = " ".join(word.text for word in words)
    return Phrase(words, text, words[0].x0, max(word.x1 for word in words), middle(largest), largest.size)


def phrases(line: list[Word]) -> Line:
    """One line of words, given from left to right, parted at the gaps too wide to read across."""
    groups = [[line[0]]]
    for word in line[1:]:
        if _reads_on(groups[-1], word):
            groups[-1].append(word)
        else:
            groups.append([word])
    return [phrase(group) for group in groups]


def phrase_lines(words: Sequence[Word]) -> list[Line]:
    """Words in any order as lines of phrases, from top to bottom."""
    return [phrases(line) for line in word_lines(words)]


def _reads_on(group: list[Word], word: Word) -> bool:
    before = group[-1]
    if before.turn or word.turn:
        return False
    gap = (word.x0 - before.x1) / max(before.size, word.size)
    if gap > PHRASE_GAP:
        if len(group) == 1 and _BULLET.fullmatch(before.text):
            return (gap < HANGING_SIGN_GAP and (before.text in "$€£¥") >= is_value(word.text)) or gap < SIGN_GAP
        in_prose = word.text.islower() and word.text.isalpha() and len(group) > 2
        return gap < STRETCHED_GAP and (word.text == "%" or in_prose)
    gap_in_characters = gap * word.size * len(word.text) / max(word.x1 - word.x0, NARROWEST_WORD)
    typewritten = abs(gap_in_characters - 1) < TYPEWRITER_SPACE_SLACK
    if is_number(word.text) and all(is_number(other.text) for other in group):
        thousands = re.fullmatch(r"\d{3}(?:[.,]\d+)?", word.text) and re.fullmatch(r"[-−–+]?\d{1,3}", before.text)
        one_space = typewritten and _is_typewritten(word) and len(before.text) < 3
        return bool(thousands) and (gap < THOUSANDS_GAP or word.text[0] == "0" or one_space)
    if gap <= TIGHT_GAP or (typewritten and _is_typewritten(before)) or _BULLET.fullmatch(before.text):
        return True
    # Between these two widths, only running text reads on.
    whole = (word.text[0].isalnum() and before.text[-1].isalnum()) or (len(group) == 1 and is_value(before.text))
    return not whole or len(group) > 2 or max(word.text) > LAST_BEFORE_CJK


def _is_typewritten(word: Word) -> bool:
    return abs((word.x1 - word.x0) / len(word.text) / word.size - TYPEWRITER_PITCH) < PITCH_SLACK


def without_leaders(words: Sequence[Word]) -> list[Word]:
    """The words without rows of dots, which lead the eye to the next column and are no part of a cell."""
    dots = [word for word in words if word.text == "."]
    dot_lines = word_lines(dots) if len(dots) >= FEWEST_LEADER_DOTS else []
    spaced = {id(dot) for line in dot_lines if len(line) >= FEWEST_LEADER_DOTS for dot in line}
    kept = []
    for word in words:
        if len(word.text) < 4 and "…" not in word.text:
            if id(word) not in spaced:
                kept.append(word)
        elif not _LEADER.fullmatch(word.text):
            leader = None if word.turn else _TRAILING_LEADER.search(word.text)
            if leader:
                x1 = word.x0 + min(word.x1 - word.x0, CHARACTER_WIDTH * word.size * leader.start())
                text = word.text[: leader.start()]
                word = replace(word, text=text, x1=x1)
            kept.append(word)
    return kept

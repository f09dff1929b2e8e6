"""Words become lines and phrases. Distances are in ems, the size of the type."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from operator import attrgetter

from ..model import Box
from ..primitives import Word

PHRASE_GAP = 0.7  # wider than any word space, fixed-pitch type included
TIGHT_GAP = 0.5
SAME_LINE = 0.45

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
    return _NUMBER.fullmatch(text) is not None


def has_figures(text: str) -> bool:
    return is_value(text) and any(map(str.isdigit, text))


def mostly_values(line: Line) -> bool:
    return 2 * sum(each.is_value for each in line) >= len(line)


def runs_on(text: str) -> bool:
    """Whether text looks like the rest of a sentence that began on the line above."""
    return text[:1].islower() or (text[:1] in "(&" and not is_value(text))


def middle(word: Word) -> float:
    return (word.top + word.bottom) / 2


def bounds(words: Sequence[Word]) -> Box:
    return (
        min(word.x0 for word in words),
        min(word.top for word in words),
        max(word.x1 for word in words),
        max(word.bottom for word in words),
    )


def inside(words: Iterable[Word], box: Box) -> list[Word]:
    x0, top, x1, bottom = (2 * edge for edge in box)
    return [word for word in words if top <= word.top + word.bottom <= bottom and x0 <= word.x0 + word.x1 <= x1]


def usual_size(words: Sequence[Word]) -> float:
    return sorted(word.size for word in words)[len(words) // 2] if words else 10.0


def word_lines(words: Sequence[Word]) -> list[list[Word]]:
    """Top to bottom, each from left to right."""
    if len(words) == 1:
        return [[words[0]]]
    lines: list[list[Word]] = []
    level = size = 0.0
    for word in sorted(words, key=middle):
        at = middle(word)
        if lines and at - level <= SAME_LINE * min(max(size, word.size), 1.5 * min(size, word.size)):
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
    if len(words) == 1:
        word = words[0]
        return Phrase(words, word.text, word.x0, word.x1, middle(word), word.size)
    largest = max(words, key=attrgetter("size"))
    text = " ".join(word.text for word in words)
    return Phrase(words, text, words[0].x0, max(word.x1 for word in words), middle(largest), largest.size)


def phrases(line: list[Word]) -> Line:
    groups = [[line[0]]]
    for word in line[1:]:
        if _reads_on(groups[-1], word):
            groups[-1].append(word)
        else:
            groups.append([word])
    return [phrase(group) for group in groups]


def phrase_lines(words: Sequence[Word]) -> list[Line]:
    return [phrases(line) for line in word_lines(words)]


def _reads_on(group: list[Word], word: Word) -> bool:
    before = group[-1]
    if before.turn or word.turn:
        return False
    gap = (word.x0 - before.x1) / max(before.size, word.size)
    if gap > PHRASE_GAP:
        if len(group) == 1 and _BULLET.fullmatch(before.text):
            return (gap < 4 and (before.text in "$€£¥") >= is_value(word.text)) or gap < 1.2
        # Justified prose stretches its spaces.
        return gap < 1.1 and (word.text == "%" or (word.text.islower() and word.text.isalpha() and len(group) > 2))
    typewritten = abs(gap * word.size * len(word.text) / max(word.x1 - word.x0, 0.1) - 1) < 0.1
    if is_number(word.text) and all(is_number(other.text) for other in group):
        thousands = re.fullmatch(r"\d{3}(?:[.,]\d+)?", word.text) and re.fullmatch(r"[-−–+]?\d{1,3}", before.text)
        return bool(thousands) and (
            gap < 0.42 or word.text[0] == "0" or (typewritten and _is_typewritten(word) and len(before.text) < 3)
        )
    if gap <= TIGHT_GAP or (typewritten and _is_typewritten(before)) or _BULLET.fullmatch(before.text):
        return True
    # Between these two widths, only running text reads on.
    whole = (word.text[0].isalnum() and before.text[-1].isalnum()) or (len(group) == 1 and is_value(before.text))
    return not whole or len(group) > 2 or max(word.text) > "\u2e7f"


def _is_typewritten(word: Word) -> bool:
    return abs((word.x1 - word.x0) / len(word.text) / word.size - 0.6) < 0.02


def without_leaders(words: Sequence[Word]) -> list[Word]:
    """Rows of dots lead the eye to the next column and are no part of a cell."""
    dots = [word for word in words if word.text == "."]
    spaced = {id(dot) for line in word_lines(dots) if len(line) >= 5 for dot in line} if len(dots) >= 5 else set()
    kept = []
    for word in words:
        if len(word.text) < 4 and "…" not in word.text:
            if id(word) not in spaced:
                kept.append(word)
        elif not _LEADER.fullmatch(word.text):
            leader = None if word.turn else _TRAILING_LEADER.search(word.text)
            if leader:
                x1 = word.x0 + min(word.x1 - word.x0, 0.6 * word.size * leader.start())
                text = word.text[: leader.start()]
                word = Word(text, word.x0, word.top, x1, word.bottom, word.size, 0, word.marks, word.confidence)
            kept.append(word)
    return kept

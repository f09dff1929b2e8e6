"""The pieces of text in a table, and whether each is a figure or a label."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

from gearhouse.extract.model import UNREADABLE

from ..parsing import numbers, units
from .source_tables import Row, Source, distinct

DITTO_MARKS = ('"', "〃", "″", "„", "”", "''", '-"-', "-//-", "同上")
FIT = r"(?:js|[d-hjkmnpr-u]|JS|[D-HJKMNP])(?:[5-9]|1[0-4])\b"
# `M8` is a thread, but `M2` may be a torque and `M5` a mounting position.
_BEGINS_A_FIGURE = re.compile(r"[-+({\[<≤>≥~±≈*※ØøΦφ⌀∅ф ]*(?:M ?(?![1-6](?! ?[x×X*\d]))|[.,])?\d")
_NOTE_MARK = re.compile(r"[*※] ?\d{1,2}|\d\)")
_NO_WORD = re.compile(rf"(?<=[\d ]){FIT}|^M(?= ?\d)|(?<=\d) ?[xX] ?(?=\d)|[ØøΦφф]|{UNREADABLE}")


@dataclass(eq=False, slots=True)
class Item:
    """A cell, or one of the lines or figures that a cell holds."""

    source: Source
    text: str
    is_figure: bool = field(init=False)
    is_blank: bool = field(init=False)  # a dash, or struck out

    def __post_init__(self) -> None:
        self.is_figure, self.is_blank = is_figure(self.text), numbers.is_blank(self.text)

    @property
    def is_word(self) -> bool:
        return not (self.is_figure or self.is_blank)


Items = list[Item | None]  # a merged cell stands in every place that it covers
Grid = list[Items]


@lru_cache(maxsize=65536)
def is_figure(text: str) -> bool:
    """Numbers, with perhaps a sign, a unit or a fit, but no word."""
    text = numbers.tidy(text)
    if _NOTE_MARK.fullmatch(text):
        return False
    if not _BEGINS_A_FIGURE.match(text):
        return bool(text) and not text.strip(UNREADABLE)
    rest = _NO_WORD.sub(" ", text)
    words = re.findall(r"[^\W\d](?:[^\d\n()\[\]{}]|(?<=n-)1|(?<=m)2)*", rest)
    return all(units.is_unit(word.strip(" ,;/~-–*")) for word in words)


def begins_with_a_digit(text: str) -> bool:
    """After a sign, if it has one."""
    return re.match(r"[<≤>≥Øø±+-]? ?[.,]?\d", numbers.tidy(text)) is not None


def is_row_of_figures(row: Row) -> bool:
    texts = [cell.text for cell in distinct(row)]
    figures = sum(map(begins_with_a_digit, texts))
    return figures > 0 and 2 * (figures + sum(map(numbers.is_blank, texts))) >= len(texts)


def filled(items: Items) -> list[Item]:
    """Each once."""
    return [item for item in dict.fromkeys(items) if item]


def text_of(items: Items) -> str:
    return " ".join(item.text for item in filled(items) if item.text)


def own_items(grid: Grid, row: int) -> list[Item]:
    """Those that begin in this row."""
    above = grid[row - 1] if row else ()
    return [item for item in filled(grid[row]) if item not in above]


def column_of(grid: Grid, col: int) -> Items:
    return [row[col] for row in grid]


def source_of(item: Item | None) -> Source | None:
    return item.source if item else None

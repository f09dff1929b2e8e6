"""A recipe's patterns: regular expressions that match whole words, whatever the case and the spacing."""

import re
import unicodedata
from functools import lru_cache

from .numbers import apart_from_fractions

_LETTER = "0-9A-Za-zÀ-ÖØ-öø-ɏЀ-ӿ"
# Chinese has no spaces, so only alphabets have word edges.
_EDGE = f"(?:(?<![{_LETTER}])|(?![{_LETTER}]))"
_SPACE_OUTSIDE_A_CLASS = re.compile(r"(\\.|\[(?:\\.|[^\]])*\])| +[?*+]?")


@lru_cache(maxsize=4096)
def compiled(pattern: str) -> re.Pattern[str]:
    """Raises `re.error` if the pattern is none."""
    re.compile(pattern)
    loose = _SPACE_OUTSIDE_A_CLASS.sub(lambda match: match[1] or r"\s*", unicodedata.normalize("NFKC", pattern))
    return re.compile(f"{_EDGE}(?:{loose}){_EDGE}", re.IGNORECASE)


@lru_cache(maxsize=65536)
def flat(text: str) -> str:
    """One line, in ordinary characters. A raised digit after a figure is a footnote mark, not a further digit."""
    text = re.sub(r"(?<=\d)[⁰¹²³⁴-⁹]+⁾?", "", apart_from_fractions(text))
    return " ".join(unicodedata.normalize("NFKC", text).replace("−", "-").split())


def matches(pattern: str, text: str) -> bool:
    return compiled(pattern).search(flat(text)) is not None


def captures(pattern: str, text: str) -> list[str]:
    """Of each match: its groups joined by spaces, or all of it if the pattern has none."""
    return [captured(match) for match in compiled(pattern).finditer(flat(text))]


def captured(match: re.Match[str]) -> str:
    return " ".join(group for group in match.groups() if group) or match[0]


def literal(text: str) -> str:
    """The pattern for this very text."""
    return re.sub(r"([\\.^$*+?{}\[\]|()])", r"\\\1", flat(text))

"""A recipe's patterns: regular expressions that match whole words, whatever the case and the spacing."""

import re
import unicodedata
from functools import lru_cache
from pathlib import Path
from time import thread_time

import regex

from gearhouse.warehouse.errors import InputError

from .numbers import apart_from_fractions

_LETTER = "0-9A-Za-zÀ-ÖØ-öø-ɏЀ-ӿ"
# Chinese has no spaces, so only alphabets have word edges.
_EDGE = f"(?:(?<![{_LETTER}])|(?![{_LETTER}]))"
_SPACE_OUTSIDE_A_CLASS = re.compile(r"(\\.|\[(?:\\.|[^\]])*\])| +[?*+]?")
# A sound pattern takes microseconds. What a search takes beyond its allowance is added up, so that many cells
# that are each a little slow cannot hang a sync either.
_SECONDS_A_SEARCH, _SECONDS_A_CHARACTER, _MOST_SECONDS_OVER = 0.01, 2e-5, 3.0


class SlowPatternError(InputError):
    def __init__(self, pattern: str, text: str) -> None:
        self.pattern = pattern
        super().__init__(
            f"the pattern '{pattern}' takes too long on '{text[:60]}'. Avoid a repeat within a repeat, as in (a+)+"
        )

    def placed_in(self, *paths: Path | None) -> InputError:
        """With the first of these files that holds the pattern, and its line."""
        for path in (path for path in paths if path and path.exists()):
            for number, line in enumerate(path.read_text(encoding="utf-8", errors="replace").splitlines(), start=1):
                if self.pattern in line:
                    return InputError(f"{path}, line {number}: {self}")
        return InputError(f"{paths[-1]}: {self}")


class Pattern:
    """Python's own `re` cannot be stopped, so `regex` does the searching."""

    def __init__(self, pattern: str) -> None:
        """Raises `re.error` if the pattern is none."""
        re.compile(pattern)
        loose = _SPACE_OUTSIDE_A_CLASS.sub(lambda match: match[1] or r"\s*", unicodedata.normalize("NFKC", pattern))
        try:
            self._compiled = regex.compile(f"{_EDGE}(?:{loose}){_EDGE}", regex.IGNORECASE | regex.VERSION0)
        except regex.error as error:
            raise re.error(str(error)) from None
        self._pattern, self._seconds_over = pattern, 0.0

    def find(self, text: str, only_first: bool = False) -> list[regex.Match[str]]:
        allowed, start = _SECONDS_A_SEARCH + _SECONDS_A_CHARACTER * len(text), thread_time()
        timeout = allowed + _MOST_SECONDS_OVER
        try:
            if only_first:
                found = [match] if (match := self._compiled.search(text, timeout=timeout)) else []
            else:
                found = list(self._compiled.finditer(text, timeout=timeout))
        except TimeoutError:
            raise SlowPatternError(self._pattern, text) from None
        if (over := thread_time() - start - allowed) > 0:
            self._seconds_over += over
            if self._seconds_over > _MOST_SECONDS_OVER:
                self._seconds_over = 0.0
                raise SlowPatternError(self._pattern, text)
        return found

    def search(self, text: str) -> regex.Match[str] | None:
        return next(iter(self.find(text, only_first=True)), None)


compiled = lru_cache(maxsize=4096)(Pattern)


@lru_cache(maxsize=65536)
def flat(text: str) -> str:
    """One line, in ordinary characters. A raised digit after a figure is a footnote mark, not a further digit."""
    text = re.sub(r"(?<=\d)[⁰¹²³⁴-⁹]+⁾?", "", apart_from_fractions(text))
    return " ".join(unicodedata.normalize("NFKC", text).replace("−", "-").split())


@lru_cache(maxsize=65536)
def matches(pattern: str, text: str) -> bool:
    return compiled(pattern).search(flat(text)) is not None


def captures(pattern: str, text: str) -> list[str]:
    """Of each match: its groups joined by spaces, or all of it if the pattern has none."""
    return [captured(match) for match in compiled(pattern).find(flat(text))]


def captured(match: regex.Match[str]) -> str:
    return " ".join(group for group in match.groups() if group) or match[0]


def literal(text: str) -> str:
    """The pattern for this very text."""
    return re.sub(r"([\\.^$*+?{}\[\]|()])", r"\\\1", flat(text))

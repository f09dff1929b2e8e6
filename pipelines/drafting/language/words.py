"""Finds the concepts that a word stands for, through its endings, compounds, misprints and OCR slips."""

import re
import unicodedata
from collections import defaultdict
from difflib import get_close_matches
from functools import cache
from pathlib import Path

import yaml

from ...parsing.yaml_files import YamlFile, closest

DATA = yaml.safe_load(Path(__file__).with_name("vocabulary.yaml").read_text(encoding="utf-8"))
UNKNOWN = "unknown"

LONGEST_ENDING = 4  # letters that `*` stands for
SHORTEST_PART = 3  # of a compound; shorter words turn up inside others by chance
SHORTEST_KNOWN_PART = 5  # that counts in a compound whose other part is unknown
SHORTEST_MISPRINT, LEAST_LIKENESS = 4, 0.8  # one wrong letter in five, or two swapped in six
_CHANGE_OF_SCRIPT = re.compile(r"(?<=[a-zа-я])(?=[\u2e80-\uffff])|(?<=[\u2e80-\uffff])(?=[a-z])")

Concepts = frozenset[str]


def bare(text: str) -> str:
    """In lower case, without accents. `Maße` (dimensions) stays apart from `Masse`."""
    lower = text.lower().replace("maße", "mase").casefold().replace("ı", "i").replace("ł", "l")
    letters = unicodedata.normalize("NFD", lower)
    return unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", letters))


def _has_no_spaces(word: str) -> bool:
    return word[:1] >= "\u2e80"


class Words:
    """`own` is a workspace's file of further words, which need not exist."""

    def __init__(self, own: Path | None = None) -> None:
        self._whole: dict[str, set[str]] = defaultdict(set)
        self._stems: dict[str, set[str]] = defaultdict(set)
        phrases: dict[str, set[str]] = defaultdict(set)
        for concept, listed in [*DATA["words"].items(), *_own_words(own)]:
            for word in filter(None, (bare(word).strip() for word in re.split("[,;]", listed))):
                if re.search(r"[\s-]", word):
                    pattern = r"[\W_]*".join(map(re.escape, re.split(r"[\s-]+", word))).replace(r"\*", r"\w*")
                    phrases[pattern].add(concept)
                else:
                    (self._stems if word.endswith("*") else self._whole)[word.rstrip("*")].add(concept)
        self._phrases = sorted(phrases.items(), key=lambda pair: -len(pair[0]))
        self._splitter = re.compile("|".join(rf"\b({pattern})\b" for pattern, _ in self._phrases) + r"|([^\W\d_]+)")
        self._spelt = [word for word in (*self._whole, *self._stems) if len(word) > SHORTEST_MISPRINT]
        self._of_word = cache(self._concepts_of_word)

    def concepts(self, text: str) -> list[tuple[str, Concepts]]:
        """Each word, phrase or part of a compound, in order, with what it stands for."""
        found: list[tuple[str, Concepts]] = []
        for match in self._splitter.finditer(_CHANGE_OF_SCRIPT.sub(" ", bare(text))):
            if (group := match.lastindex or 0) <= len(self._phrases):
                found.append((match[0], frozenset(self._phrases[group - 1][1])))
            else:
                found += self._of_word(match[0])
        return found

    def is_listed(self, word: str) -> bool:
        return bool(self._listed(bare(word)))

    def _listed(self, word: str) -> Concepts:
        if word in self._whole:
            return frozenset(self._whole[word] | self._stems.get(word, set()))
        stems = (word[:end] for end in range(len(word), max(len(word) - LONGEST_ENDING, 1) - 1, -1))
        return frozenset(next((self._stems[stem] for stem in stems if stem in self._stems), ()))

    def _concepts_of_word(self, word: str) -> list[tuple[str, Concepts]]:
        if concepts := self._listed(word):
            return [(word, concepts)]
        if len(word) == 1 and not _has_no_spaces(word):
            return []
        parts = self._parts(word)
        if all(UNKNOWN not in concepts for _, concepts in parts):
            return parts
        if len(word) >= SHORTEST_MISPRINT and (near := self._misprinted(word)):
            return [(word, near)]
        # The misprint may be in the last part of a compound.
        for end in range(len(word) - SHORTEST_KNOWN_PART, SHORTEST_KNOWN_PART - 1, -1):
            if (head := self._as_part(word[:end], is_last=False)) and (near := self._misprinted(word[end:])):
                return [(word[:end], head), (word[end:], near)]
        shortest = 1 if _has_no_spaces(word) else SHORTEST_KNOWN_PART
        return [(part, concepts) for part, concepts in parts if len(part) >= shortest or UNKNOWN in concepts]

    def _misprinted(self, word: str) -> Concepts:
        """The first letter must be right, or `lower` would be `power`. Only l and i may swap, as they do in OCR."""
        first = {"l": "li", "i": "li"}.get(word[0], word[0])
        near = get_close_matches(word, [it for it in self._spelt if it[0] in first], 2, LEAST_LIKENESS)
        return frozenset(concept for each in near for concept in self._listed(each))  # either word may be meant

    def _parts(self, word: str) -> list[tuple[str, Concepts]]:
        """The split that leaves the fewest letters unknown, in the fewest parts."""
        shortest = 1 if _has_no_spaces(word) else SHORTEST_PART
        best: list[tuple[int, int, list[tuple[str, Concepts]]]] = [(0, 0, [])]
        for end in range(1, len(word) + 1):
            unknown, count, parts = best[end - 1]
            options = [(unknown + 1, count + 1, [*parts, (word[end - 1], frozenset({UNKNOWN}))])]
            for start in range(end - shortest + 1):
                if concepts := self._as_part(word[start:end], is_last=end == len(word)):
                    unknown, count, parts = best[start]
                    options.append((unknown, count + 1, [*parts, (word[start:end], concepts)]))
            best.append(min(options, key=lambda option: option[:2]))
        return best[-1][2]

    def _as_part(self, part: str, is_last: bool) -> Concepts:
        """Within a compound, a word has no ending but the letters that join it to the next."""
        for stem in (part.removesuffix(joint) for joint in ("", "s", "n", "en")):
            if len(stem) >= min(SHORTEST_PART, len(part)) and (stem in self._whole or stem in self._stems):
                return self._listed(stem)
        return self._listed(part) if is_last and len(part) > SHORTEST_KNOWN_PART else frozenset()


def _own_words(path: Path | None) -> list[tuple[str, str]]:
    if not (path and path.exists()):
        return []
    file = YamlFile(path)
    if not isinstance(file.data or {}, dict):
        raise file.error((), "expected lines such as `torque: vääntömomentti, momentti`")
    found = []
    for concept, listed in (file.data or {}).items():
        if concept not in DATA["words"]:
            raise file.error((concept,), f"no such concept; {closest(concept, DATA['words'])}")
        words = listed if isinstance(listed, list) else [listed or ""]
        if not all(isinstance(word, str) for word in words):
            raise file.error((concept,), "expected words, parted by commas")
        found.append((concept, ",".join(words)))
    return found

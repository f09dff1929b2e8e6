"""Finds the shortest description by header content that picks the wanted columns, and no others, in every section."""

import re
from collections.abc import Iterator
from itertools import combinations
from typing import Any

from ..mapping.cut_tables import Section
from ..mapping.source_tables import distinct
from ..parsing import patterns
from ..recipes.recipe import Columns
from . import phrases, vocabulary

Selector = dict[str, Any]  # a recipe's `column`, `unless`, `cells` and `position`
Wanted = list[tuple[Section, set[int]]]

_TOKEN = re.compile(r"[^\s()\[\],=:;]+")
_MOST_TOKENS = 14


def words_of(text: str) -> list[str]:
    """Patterns for the pieces of a text, the most telling first: its symbol, its unit, words that we know, the rest."""
    symbol = vocabulary.meaning(phrases.without_speeds(text)).symbol
    pieces = [token.strip(".-") for token in _TOKEN.findall(patterns.flat(text))]
    pieces = [piece for piece in pieces if re.search(r"[^\W\d]|%", piece)]

    def rank(piece: str) -> tuple[bool, ...]:
        said = vocabulary.meaning(piece)
        return not said.measures, not said.quantity, not said.tags, len(piece) < 3, not piece.isascii()

    found = [re.sub(r"(?<=[^\W\d])(?=\d)", " ", patterns.literal(symbol))] if symbol else []
    found += [phrases.shape(it) if phrases.names(it) else patterns.literal(it) for it in sorted(pieces, key=rank)]
    return list(dict.fromkeys(found))


def column_words(section: Section, col: int) -> list[str]:
    cells = distinct(row[col] for row in reversed(section.header))
    own = sorted(cells, key=lambda cell: not vocabulary.meaning(phrases.without_speeds(cell.text)).symbol)
    return list(dict.fromkeys(word for cell in own for word in words_of(cell.text)))


def select(wanted: Wanted) -> Selector | None:
    """None if no one description serves all the sections."""
    wanted = list(
        {(tuple(section.headings), frozenset(columns)): (section, columns) for section, columns in wanted}.values()
    )
    for selector in _candidates(wanted):
        picker = Columns(**selector)
        if all(set(section.pick(picker)) == columns for section, columns in wanted):
            return selector
    return None


def _candidates(wanted: Wanted) -> Iterator[Selector]:
    inside = [section.headings[col] for section, columns in wanted for col in columns]
    outside = [(section, col) for section, columns in wanted for col in range(section.width) if col not in columns]
    outside = [(section, col) for section, col in outside if not (col and section.repeats(col))]
    words = list(
        dict.fromkeys(
            word for section, columns in wanted for col in sorted(columns) for word in column_words(section, col)
        )
    )
    common = [word for word in words if all(patterns.matches(word, heading) for heading in inside)][:_MOST_TOKENS]
    telling = [word for word in common if _is_telling(word)]
    for choice in (telling, common):
        yield from ({"column": word} for word in choice)
        yield from ({"column": list(pair)} for pair in combinations(choice, 2))
    texts = [cell.text for section, columns in wanted for col in columns for cell in section.column(col)]
    if 0 < len(shapes := {name.pattern for text in texts for name in phrases.names(text)}) <= 4:
        yield from ({"column": word, "cells": phrases.any_of(shapes)} for word in telling[:1])
    for word in common:
        rivals = [(section, col) for section, col in outside if patterns.matches(word, section.headings[col])]
        if unless := cover([column_words(section, col) for section, col in rivals], inside):
            yield {"column": word, "unless": unless}
    others = [section.headings[col] for section, col in outside]
    if either := cover([column_words(section, col) for section, columns in wanted for col in sorted(columns)], others):
        yield {"column": either}
    if all(inside) and len(whole := {f"^{phrases.shape(heading)}$" for heading in inside}) <= 3:
        yield {"column": phrases.any_of(whole)}
    if 0 < len(shapes) <= 4:
        yield {"cells": phrases.any_of(shapes)}
    section, columns = next(pair for pair in wanted if pair[1])
    for places in ([col + 1 for col in sorted(columns)], [col - section.width for col in sorted(columns)]):
        position = places[0] if len(places) == 1 else places
        yield from ({"column": word, "position": position} for word in common[:1])
        yield {"position": position}


def _is_telling(word: str) -> bool:
    said = vocabulary.meaning(word.replace("\\", ""))
    return bool(said.tags or said.quantity)


def cover(options: list[list[str]], avoided: list[str]) -> str | None:
    """One pattern with a word from each list, that matches none of the avoided texts."""
    chosen: list[str] = []
    for words in options:
        if not set(words) & set(chosen):
            word = next((it for it in words if not any(patterns.matches(it, text) for text in avoided)), None)
            if word is None:
                return None
            chosen.append(word)
    return "|".join(chosen) or None


def ignoring(unread: Wanted, read: Wanted) -> list[Any] | None:
    """An `ignore` list that names every unread column and none that is read."""
    kept = list({section.headings[col] for section, columns in read for col in columns})
    selectors: list[Selector] = []

    def spares(selector: Selector) -> bool:
        return not any(columns & set(section.pick(Columns(**selector))) for section, columns in read)

    for section, columns in unread:
        left = columns - {col for selector in selectors for col in section.pick(Columns(**selector))}
        while left:
            col = min(left)
            words = [it for it in column_words(section, col) if not any(patterns.matches(it, text) for text in kept)]
            # The word that names most of them keeps the list short.
            words.sort(key=lambda word: -sum(patterns.matches(word, section.headings[other]) for other in left))
            options: list[Selector] = [{"column": word} for word in words[:1]]
            options += [{"column": f"^{phrases.shape(section.headings[col])}$"}] if section.headings[col] else []
            options += [{"column": word, "position": col + 1} for word in column_words(section, col)[:1]]
            options += [{"column": "^$", "position": col + 1}, {"position": col + 1}, {"position": col - section.width}]
            selector = next((it for it in options if col in section.pick(Columns(**it)) and spares(it)), None)
            if selector is None:
                return None
            selectors.append(selector)
            left -= set(section.pick(Columns(**selector)))
    return [selector["column"] if len(selector) == 1 and "column" in selector else selector for selector in selectors]

"""An entry's `find`: what marks its own tables, and what keeps it from those that it would misread."""

from collections.abc import Iterable, Iterator
from typing import Any

from ..mapping.cut_tables import Section
from ..mapping.facts import Source
from ..mapping.match_tables import look_in
from ..mapping.source_tables import distinct, row_text
from ..parsing import patterns
from . import phrases, selectors, vocabulary
from .reading import Reading

_LONGEST_FIND = 1500  # characters; past this, two entries are easier to read
_TELLING = {"torque", "power", "thermal", "oil"}


def marks(members: list[Reading]) -> dict[str, Any]:
    """An entry that takes its columns by place needs words that say it has the right table."""
    sections = _own_sections(members)
    if members[0].view == "dimensions":
        symbols = [str(record.plain("symbol")) for record in members[0].records if record.plain("symbol")]
        shared = [
            it for it in map(patterns.literal, dict.fromkeys(symbols)) if all(one.header_says(it) for one in sections)
        ]
        return {"header": shared[:3]} if shared else {}
    words = [it for it in selectors.words_of(members[0].evidence or "") if vocabulary.meaning(it).tags & _TELLING]
    for word in words:
        if all(section.header_says(word) for section in sections):
            return {"header": [word]}
        if all(look_in(section.captions, word) for section in sections):
            return {"caption": word}
    return {}


def keep_out(stray: Section, spec: dict[str, Any], members: list[Reading]) -> bool:
    """Adds a condition that the stray fails and the entry's own tables meet. False if there is none."""
    find = dict(spec.get("find", {}))
    for key, pattern in _conditions(stray, members, find):
        if key in ("header", "contains"):
            find[key] = [*find.get(key, []), pattern]
        else:
            find[key] = f"{find[key]}|{pattern}" if key in find else pattern
        if find != spec.get("find") and len(str(find)) < _LONGEST_FIND:
            spec["find"] = find
            return True
    return False


def _own_sections(members: list[Reading]) -> list[Section]:
    """As the engine meets them: before a facing page has borrowed its keys."""
    sections = []
    for reading in members:
        if reading.frame.leader and not reading.frame.borrowed:
            continue  # a sequel is not looked for: it follows
        section, first = reading.frame.section, reading.frame.borrowed
        own = set(section.tables[0].cells)
        body = [row[first:] for row in section.body if own.intersection(row[first:])]
        captions, titles = (
            (section.tables[0].captions, section.tables[0].titles) if first else (section.captions, section.titles)
        )
        sections.append(Section(section.tables[:1], [row[first:] for row in section.header], body, captions, titles))
    return sections


def _conditions(stray: Section, members: list[Reading], find: dict[str, Any]) -> Iterator[tuple[str, str]]:
    sections = _own_sections(members)
    stray = Section(
        stray.tables[:1],
        stray.header,
        [it for it in stray.body if set(it) & set(stray.tables[0].cells)],
        stray.captions,
        stray.titles,
    )
    for key, source in (("caption", "caption"), ("page", "title")):
        for name in (name for name, place in members[0].places.items() if source in place.keys and key not in find):
            pattern = _shapes_of(name, members)
            near = [section.captions if key == "caption" else section.titles for section in (stray, *sections)]
            if pattern and not look_in(near[0], pattern) and all(look_in(lines, pattern) for lines in near[1:]):
                yield key, pattern
    for word in _words(cell for row in sections[0].header for cell in distinct(row)):
        if all(section.header_says(word) for section in sections) and not stray.header_says(word):
            yield "header", word
    for name in (name for name, place in members[0].places.items() if "band" in place.keys):
        pattern = _shapes_of(name, members)
        if pattern and all(_holds(section, pattern) for section in sections) and not _holds(stray, pattern):
            yield "contains", pattern
    for word in _words(cell for row in stray.header for cell in distinct(row)):
        if not any(_holds(section, word) for section in sections) and _holds(stray, word):
            yield "unless", word
    if "caption" not in find:
        yield from (("caption", it) for it in _around([section.captions for section in sections], stray.captions))
    for word in _words(cell for row in stray.body for cell in distinct(row)):
        if not any(_holds(section, word) for section in sections) and _holds(stray, word):
            yield "unless", word
    # One table that failed its trial, among many that are headed alike, is known by a row of its figures.
    for row in stray.body[:3]:
        opening = "^" + patterns.literal(row_text(distinct(row)[:5]))
        if len(distinct(row)) > 1 and not any(_holds(section, opening) for section in sections):
            yield "unless", opening
    if "page" not in find:
        yield from (("page", it) for it in _around([section.titles for section in sections], stray.titles))


def _shapes_of(name: str, members: list[Reading]) -> str:
    return phrases.any_of(
        shape for reading in members if name in reading.places for shape in reading.places[name].shapes
    )


def _around(own: list[list[Source]], stray: list[Source]) -> Iterator[str]:
    lines = [line for line in own[0][:6] if len(line.text) < 100]
    whole = [f"^{phrases.shape(line.text)}$" for line in lines]
    for word in [*(word for word in _words(lines) if len(word) > 2), *whole]:
        if all(look_in(texts, word) for texts in own) and not look_in(stray, word):
            yield word


def _words(cells: Iterable[Source]) -> list[str]:
    return list(
        dict.fromkeys(word for text in dict.fromkeys(cell.text for cell in cells) for word in selectors.words_of(text))
    )[:200]


def _holds(section: Section, pattern: str) -> bool:
    return any(patterns.matches(pattern, row_text(row)) for row in section.header + section.body)

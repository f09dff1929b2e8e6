"""Names of gear units in headers, heading rows, captions and titles."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from ...book.items import column_of, filled
from ...book.panel import Panel
from ...parsing import patterns
from ..describe import said_in
from ..fields import TextKind
from ..language import names
from ..layouts.keys import keys_by_place
from ..layouts.series import LONGEST_TITLE, Layout, lines_above
from ..trials import Option
from .models_in_cells import IN_CAPTION, IN_HEADER, IN_HEADING, IN_TITLE, WEAK, with_series
from .places import FURTHER

_LISTING = re.compile(r", ?| / | ?& ?")
_RANGE = re.compile(r" ?(?:[–—]|\s-\s|\.\.\.?|…|\bto\b|\bbis\b) ?")
_UP_TO_A_SIZE = re.compile(r" ?(?:[–—]|\.\.\.|…)\d+\b(?![.,]\d| ?(?:k?Nm|kW|rpm|stage))|(?: ?\.\.\.| ?…) \d+\b")


def options_in_headers(layout: Layout, known: set[str]) -> Iterator[Option]:
    """Names over columns, or in heading rows between blocks. Heading rows may change the names over the columns."""
    tiers = _tiers_with_names(layout)
    places: list[tuple[TextKind, list[str], float]]
    places = [("header", texts, IN_HEADER - rank * FURTHER) for rank, texts in enumerate(tiers)]
    places.append(("band", layout.heading_texts + layout.corner, IN_HEADING))
    if tiers and any(names.names_in_a_cell(text, layout.reader) for text in layout.heading_texts):
        places.append(("band", tiers[0] + layout.heading_texts, IN_HEADER + FURTHER))
    for kind, texts, merit in places:
        if found := {text: own for text in texts if (own := names.names_in_a_cell(text, layout.reader))}:
            yield _by_names(layout, kind, found, merit)
        else:
            yield from _by_sizes(layout, kind, texts, known, merit)


def _by_names(layout: Layout, kind: TextKind, found: dict[str, list[str]], merit: float) -> Option:
    if kind == "band" and all(map(names.has_model_and_motor, found)):
        motor = replace(said_in(kind, names.MOTOR_AT_THE_END), optional=True)
        return Option({"model": said_in(kind, names.BEFORE_THE_MOTOR), "motor": motor}, merit)
    every = [name for own in found.values() for name in own]
    model = said_in(kind, _widest_pattern(layout, every) if kind == "band" else names.pattern_for(every))
    if len(every) > len(found):
        cells = (item.source for series in layout.series for item in series.items[1:])
        has_accents = any(cell.accent for cell in cells if cell.row > layout.panels[0].depth + 1)
        model = replace(model, each=model.match, accent=has_accents)
    if kind == "band":
        return Option({"model": model}, merit - WEAK * all(map(names.is_weak, every)))
    spans_all = len(set(every)) == 1 == len(layout.panels)  # then it may be the series
    return Option({"model": model}, merit - spans_all)


def _widest_pattern(layout: Layout, every: list[str]) -> str:
    """A pattern for names of any series, so that a later release may add one, unless it would match more here."""
    exact, general = names.pattern_for(every), names.pattern_for(every, any_letters=True)
    lines = [line.text for panel in layout.panels for line in (*panel.table.titles, *panel.captions)]
    texts = lines + layout.heading_texts + layout.header_texts
    return general if all(patterns.captures(general, it) == patterns.captures(exact, it) for it in texts) else exact


def _by_sizes(layout: Layout, kind: TextKind, texts: list[str], known: set[str], merit: float) -> Iterator[Option]:
    if found := [pair for text in texts for pair in names.sizes_in(text, layout.reader)]:
        after_its_word = said_in(kind, rf"{found[0][0]}\W* ({names.NAMED_SIZE})")
        yield with_series(layout, after_its_word, [size for _, size in found], known, merit)


def _tiers_with_names(layout: Layout) -> list[list[str]]:
    """The texts of each tier of the header that names models over figures, from the top."""
    tiers: dict[int, dict[str, None]] = defaultdict(dict)
    reader = layout.reader
    for panel in layout.panels:
        by_place = keys_by_place(panel, reader)
        for row, kind in enumerate(panel.kinds):
            if kind != "header" or _is_of_others(layout, panel, row):
                continue
            for item in filled([item for col, item in enumerate(panel.grid[row]) if col not in panel.stubs]):
                is_a_key = item in by_place and not re.fullmatch(names.MOUNTING, item.text)
                has_a_name = not all(map(names.is_a_letter, names.names_in_a_cell(item.text, reader)))
                is_a_label = reader.meaning(item.text).units or "worded" in reader.tags(item.text)
                if (is_a_key or has_a_name or names.sizes_in(item.text, reader)) and not is_a_label:
                    tiers[len(panel.header_rows[row])][item.text] = None
    return [list(tiers[tier]) for tier in sorted(tiers)]


def _is_of_others(layout: Layout, panel: Panel, row: int) -> bool:
    """Whether a tier's own label says that it names flanges or motors."""
    first = panel.grid[row][0]
    tags = layout.reader.tags(first.text) if first and column_of(panel.grid, 0).count(first) == 1 else frozenset()
    return 0 in panel.stubs and bool(tags & {"reference", "motor"}) and not tags & {"model", "series"}


def options_in_captions(layout: Layout) -> Iterator[Option]:
    """The nearest name above each table: in its caption or, failing that, in the page's title."""
    merits: dict[TextKind, float] = {"caption": IN_CAPTION, "title": IN_TITLE}
    for kind, merit in merits.items():
        found = [_nearest_names(layout, panel, only_its_own=kind == "caption") for panel in layout.panels]
        every = [name for own in found for name in own or ()]
        if None in found:
            continue
        if every:
            pattern, is_a_list = _widest_pattern(layout, every), any(own and own[1:] for own in found)
            model = replace(said_in(kind, pattern), each=pattern if is_a_list else None)
            yield Option({"model": model}, merit - WEAK * all(map(names.is_weak, every)) / 2)
        else:
            yield from _by_sizes(layout, kind, layout.titles, set(), merit)


def _nearest_names(layout: Layout, panel: Panel, only_its_own: bool) -> list[str] | None:
    """The names in the nearest line that has any. None if that line gives a range, which names no one model."""
    lines = [line for line in (*lines_above(panel), *panel.captions) if line in panel.captions or not only_its_own]
    in_title_block = [it for it in lines if it.table_id and "model" in layout.tags(re.findall(r"^[^\W\d]+", it.text))]
    for text in (patterns.flat(line.text) for line in (*in_title_block, *lines)):
        if not (found := _names_in_a_line(layout, text)):
            continue
        gaps = [text[text.index(one) + len(one) : text.rindex(other)] for one, other in pairwise(found)]
        is_one_size = len({tuple(re.findall(r"\d+", name)) for name in found}) == 1
        if (not is_one_size and _RANGE.fullmatch(gaps[0])) or _UP_TO_A_SIZE.match(text.partition(found[0])[2]):
            return None
        is_a_list = all(_LISTING.fullmatch(gap) or (is_one_size and len(gap) <= len(" - ")) for gap in gaps)
        return found if is_a_list else found[:1]
    return []


def _names_in_a_line(layout: Layout, text: str) -> list[str]:
    """Prose, a motor's name, a drawing's letter and the number of a table give none."""
    tags = layout.reader.tags(text)
    has_a_motor = re.search(rf"{names.MOTOR}|IE\d", text)
    is_of_a_motor = has_a_motor and tags & {"motor", "reference"} and not tags & {"model", "series"}
    if len(text.split()) > LONGEST_TITLE or is_of_a_motor or re.fullmatch(r"[A-Z]\d", text):
        return []
    found = names.names_in(text, layout.reader) or names.names_in_a_cell(text, layout.reader)
    before = text.partition(found[0])[0].split()[-1:] if found else []
    return [] if "document" in layout.tags(word for word in before if not word[-1].isdigit()) else found

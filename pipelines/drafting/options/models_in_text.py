"""Names of gear units in headers, heading rows, captions and titles."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from ...book.items import column_of, filled
from ...book.panel import Panel
from ...parsing import patterns
from ..describe import Spec
from ..language import names
from ..layouts.keys import keys_by_place
from ..layouts.series import LONGEST_TITLE, Layout, lines_above
from ..trials import Option
from .models_in_cells import IN_CAPTION, IN_HEADER, IN_HEADING, IN_TITLE, WEAK, with_series
from .places import FURTHER, said_in

_LISTING = re.compile(r", ?| / | ?& ?")
_RANGE = re.compile(r" ?(?:[–—]|\s-\s|\.\.\.?|…|\bto\b|\bbis\b) ?")
_UP_TO_A_SIZE = re.compile(r" ?(?:[–—]|\.\.\.|…)\d+\b(?![.,]\d| ?(?:k?Nm|kW|rpm|stage))|(?: ?\.\.\.| ?…) \d+\b")


def options_in_headers(layout: Layout, known: set[str]) -> Iterator[Option]:
    """Names over columns, or in heading rows between blocks. Heading rows may change the names over the columns."""
    tiers = _tiers_with_names(layout)
    places = [("header", texts, IN_HEADER - rank * FURTHER) for rank, texts in enumerate(tiers)]
    places.append(("band", layout.heading_texts + layout.corner, IN_HEADING))
    if tiers and any(names.names_in_a_cell(text, layout.reader) for text in layout.heading_texts):
        places.append(("band", tiers[0] + layout.heading_texts, IN_HEADER + FURTHER))
    for key, texts, merit in places:
        if found := {text: own for text in texts if (own := names.names_in_a_cell(text, layout.reader))}:
            yield _by_names(layout, key, found, merit)
        elif sizes := [size for text in texts for size in names.sizes_in(text, layout.reader)]:
            yield with_series(layout, _after(key, sizes[0][0]), [size for _, size in sizes], known, merit)


def _by_names(layout: Layout, key: str, found: dict[str, list[str]], merit: float) -> Option:
    every = [name for own in found.values() for name in own]
    if key == "band" and all(map(names.has_model_and_motor, found)):
        motor = said_in(key, names.MOTOR_AT_THE_END) | {"optional": True}
        return Option({"model": said_in(key, names.BEFORE_THE_MOTOR), "motor": motor}, merit)
    spec = said_in(key, _widest_pattern(layout, every) if key == "band" else names.pattern_for(every))
    if len(every) > len(found):
        spec["each"] = spec[key]
        cells = (item.source for series in layout.series for item in series.items[1:])
        if any(cell.accent for cell in cells if cell.row > layout.panels[0].depth + 1):
            spec["accent"] = True
    if key == "band":
        return Option({"model": spec}, merit - WEAK * all(map(names.is_weak, every)))
    spans_all = len(set(every)) == 1 == len(layout.panels)  # then it may be the series
    return Option({"model": spec}, merit - spans_all)


def _widest_pattern(layout: Layout, every: list[str]) -> str:
    """For any series, so that a later release may add one; but not if that would find other things here."""
    exact, general = names.pattern_for(every), names.pattern_for(every, any_letters=True)
    lines = [line.text for panel in layout.panels for line in (*panel.table.titles, *panel.captions)]
    texts = lines + layout.heading_texts + layout.header_texts
    return general if all(patterns.captures(general, it) == patterns.captures(exact, it) for it in texts) else exact


def _after(key: str, word: str) -> Spec:
    return said_in(key, rf"{word}\W* ({names.NAMED_SIZE})")


def _tiers_with_names(layout: Layout) -> list[list[str]]:
    """The texts of each tier of the header that names models over figures, from the top."""
    tiers: dict[int, dict[str, None]] = defaultdict(dict)
    reader = layout.reader
    for panel in layout.panels:
        by_place = keys_by_place(panel, reader)
        for row in (
            row for row, kind in enumerate(panel.kinds) if kind == "header" and not _is_of_others(layout, panel, row)
        ):
            for item in filled([item for col, item in enumerate(panel.grid[row]) if col not in panel.stubs]):
                has_a_name = not all(map(names.is_a_letter, names.names_in_a_cell(item.text, reader)))
                is_a_label = reader.meaning(item.text).units or "worded" in reader.tags(item.text)
                if (
                    (item in by_place and not re.fullmatch(names.MOUNTING, item.text))
                    or has_a_name
                    or names.sizes_in(item.text, reader)
                ) and not is_a_label:
                    tiers[len(panel.header_rows[row])][item.text] = None
    return [list(tiers[tier]) for tier in sorted(tiers)]


def _is_of_others(layout: Layout, panel: Panel, row: int) -> bool:
    """Whether a tier's own label says that it names flanges or motors."""
    first = panel.grid[row][0]
    tags = layout.reader.tags(first.text) if first and column_of(panel.grid, 0).count(first) == 1 else frozenset()
    return 0 in panel.stubs and bool(tags & {"reference", "motor"}) and not tags & {"model", "series"}


def options_in_captions(layout: Layout) -> Iterator[Option]:
    """The nearest name above each table: in its caption or, failing that, in the page's title."""
    for key, merit in (("caption", IN_CAPTION), ("title", IN_TITLE)):
        found = [_nearest_names(layout, panel, only_its_own=key == "caption") for panel in layout.panels]
        every = [name for own in found for name in own or ()]
        if None in found:
            continue
        if every:
            spec = said_in(key, _widest_pattern(layout, every))
            spec |= {"each": spec[key]} if any(own and own[1:] for own in found) else {}
            yield Option({"model": spec}, merit - WEAK * all(map(names.is_weak, every)) / 2)
        elif sizes := [size for line in layout.titles for size in names.sizes_in(line, layout.reader)]:
            yield with_series(layout, _after(key, sizes[0][0]), [sizes[0][1]], set(), merit)


def _nearest_names(layout: Layout, panel: Panel, only_its_own: bool) -> list[str] | None:
    """None for a range of models, which names none."""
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
    """Not in prose, a motor's name, a drawing's letter or the number of a table."""
    tags = layout.reader.tags(text)
    is_of_a_motor = (
        tags & {"motor", "reference"} and re.search(rf"{names.MOTOR}|IE\d", text) and not tags & {"model", "series"}
    )
    if len(text.split()) > LONGEST_TITLE or is_of_a_motor or re.fullmatch(r"[A-Z]\d", text):
        return []
    found = names.names_in(text, layout.reader) or names.names_in_a_cell(text, layout.reader)
    before = text.partition(found[0])[0].split()[-1:] if found else []
    return [] if "document" in layout.tags(word for word in before if not word[-1].isdigit()) else found

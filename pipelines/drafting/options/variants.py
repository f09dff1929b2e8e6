"""Finds what tells apart the rows of an entry that have the same keys."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ...parsing import numbers, patterns, units
from ..describe import said_in, shape, where
from ..fields import FieldDraft
from ..layouts.series import CellSeries, Layout
from ..trials import NOTHING, PERFORMANCE, Entry, Option, is_sound, rivals

FEW_RIVALS = 0.05  # of the rows may share their keys, through misprints; the checks withhold those
LONGEST_CAPTION = 6  # words
LONGEST_LABEL = 30  # characters, in a variant's name


def tell_apart(entry: Entry, name: str = "variant") -> bool:
    """Takes the option that leaves the fewest rivals, and says whether few are left."""
    frequencies = {text for text in entry.layout.header_texts if re.fullmatch(r"\d\d ?Hz", text)}
    if len(frequencies) > 1 and entry.view in PERFORMANCE:
        entry.take(Option({name: FieldDraft("header", r"\d\d Hz", optional=True)}))
    records = entry.records()
    fewest, sound, best = len(rivals(records)), sum(map(is_sound, records)), NOTHING
    if fewest <= FEW_RIVALS * len(records):
        return True
    for option in _options(entry, name):
        parted = entry.records(option)
        if len(rivals(parted)) < fewest / 2 and sum(map(is_sound, parted)) >= sound:
            fewest, best = len(rivals(parted)), option
        if not fewest:
            break
    entry.take(best)
    return fewest <= max(FEW_RIVALS * len(records), 2)


def caption_variants(layout: Layout, name: str) -> Iterator[Option]:
    """A duty class, a frequency or a life in the caption; else the nearest line of words."""
    meanings = {line: layout.reader.meaning(line) for line in layout.captions if len(line.split()) <= LONGEST_CAPTION}
    stated = [line for line, said in meanings.items() if said.tags & {"duty", "life"} or "condition" in said.states]
    if stated:
        yield Option({name: said_in("caption", "|".join(dict.fromkeys(map(shape, stated))))})
    yield Option({name: FieldDraft("caption", r"^.*[^\W\d]{4}.*", fill="down", optional=True)})


def _options(entry: Entry, name: str) -> Iterator[Option]:
    layout = entry.layout
    unread = (series for series in layout.series + layout.stubs if series not in entry.series)
    free = [series for series in unread if not all(map(units.is_unit, series.texts))]
    for series in (series for series in free if series.in_header and series.labels):
        yield Option({name: _with_its_label(layout, series)}, series=(series,))
    endings = (numbers.tidy(text).lstrip("0123456789 .,") for text in layout.header_texts if text[0].isdigit())
    for unit in filter(units.is_unit, dict.fromkeys(filter(None, endings))):
        yield Option({name: FieldDraft("header", rf"\d[\d., ]* {patterns.literal(unit)}")})
    yield from caption_variants(layout, name)
    for series in (series for series in free if series.along == "column" and _may_be_a_condition(series)):
        yield Option({name: replace(_with_its_label(layout, series), fill="block", optional=True)}, series=(series,))
    if layout.heading_texts:
        yield Option({name: FieldDraft("band", "|".join(map(shape, layout.heading_texts[:12])), optional=True)})
    headers = {panel.above(slot) for series in entry.series for panel, slot in series.places}
    for tier in (1, 2, 0):
        labels = {above[tier].text for above in headers if len(above) > tier}
        if len(labels) > 1 and (entry.view not in PERFORMANCE or layout.tags(labels) & {"duty", "life", "stages"}):
            shapes = "|".join(sorted(set(map(shape, labels))))
            yield Option({name: FieldDraft("header", f"^(?:{shapes})$", optional=True)})


def _may_be_a_condition(series: CellSeries) -> bool:
    is_one = series.quantity in ("ratio", "stages", "temperature", "life") or bool(series.tags & {"duty", "reference"})
    return series.is_stub or is_one


def _with_its_label(layout: Layout, series: CellSeries) -> FieldDraft:
    """A bare figure says little as a variant's name, so its label is put before it."""
    if series.is_stub or not series.labels:
        return where(layout, series)
    line = re.sub(r"[{}]", "", patterns.flat(series.labels[0].split("\n")[0]))
    return replace(where(layout, series), template=f"{line[:LONGEST_LABEL].strip()} {{}}")

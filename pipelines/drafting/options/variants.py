"""Finds what tells apart the rows of an entry that have the same keys."""

import re
from collections.abc import Iterator

from ...parsing import numbers, patterns, units
from ..describe import where
from ..layouts.series import Layout, Series
from ..trials import PERFORMANCE, Entry, Option, is_sound, rivals
from .places import shape

FEW_RIVALS = 0.05  # of the rows may share their keys, through misprints; the checks withhold those
LONGEST_CAPTION = 6  # words
LONGEST_LABEL = 30  # characters, in a variant's name


def tell_apart(entry: Entry, name: str = "variant") -> bool:
    """Takes the option that leaves the fewest rivals, and says whether few are left."""
    frequencies = {text for text in entry.layout.header_texts if re.fullmatch(r"\d\d ?Hz", text)}
    if len(frequencies) > 1 and entry.view in PERFORMANCE:
        entry.take(Option({name: {"header": r"\d\d Hz", "optional": True}}))
    records = entry.records()
    fewest, sound, best = len(rivals(records)), sum(map(is_sound, records)), None
    for option in _options(entry, name) if fewest > FEW_RIVALS * len(records) else ():
        parted = entry.records(option.fields)
        if len(rivals(parted)) < fewest / 2 and sum(map(is_sound, parted)) >= sound:
            fewest, best = len(rivals(parted)), option
        if not fewest:
            break
    if best:
        entry.take(best)
    return fewest <= max(FEW_RIVALS * len(records), 2)


def caption_variants(layout: Layout, name: str) -> Iterator[Option]:
    """A duty class, a frequency or a life in the caption; else the nearest line of words."""
    lines = [it.text for panel in layout.panels for it in panel.captions[:4] if len(it.text.split()) <= LONGEST_CAPTION]
    meanings = {line: layout.reader.meaning(line) for line in lines}
    if stated := [
        line for line, said in meanings.items() if said.tags & {"duty", "life"} or "condition" in said.states
    ]:
        yield Option({name: {"caption": "|".join(dict.fromkeys(map(shape, stated))), "fill": "down"}})
    yield Option({name: {"caption": r"^.*[^\W\d]{4}.*", "fill": "down", "optional": True}})


def _options(entry: Entry, name: str) -> Iterator[Option]:
    layout = entry.layout
    free = [
        it for it in layout.series + layout.stubs if it not in entry.series and not all(map(units.is_unit, it.texts))
    ]
    for series in (series for series in free if series.in_header and series.labels):
        yield Option({name: where(layout, series) | _with_its_label(series)}, series=(series,))
    endings = (numbers.tidy(text).lstrip("0123456789 .,") for text in layout.header_texts if text[0].isdigit())
    for unit in filter(units.is_unit, dict.fromkeys(filter(None, endings))):
        yield Option({name: {"header": rf"\d[\d., ]* {patterns.literal(unit)}"}})
    yield from caption_variants(layout, name)
    for series in (series for series in free if series.along == "column" and _may_be_a_condition(series)):
        spec = where(layout, series) | {"fill": "block", "optional": True}
        yield Option({name: spec if series.is_stub else spec | _with_its_label(series)}, series=(series,))
    if layout.heading_texts:
        yield Option({name: {"band": "|".join(map(shape, layout.heading_texts[:12])), "optional": True}})
    headers = {panel.above(slot) for series in entry.series for panel, slot in series.places}
    for tier in (1, 2, 0):
        labels = {above[tier].text for above in headers if len(above) > tier}
        if len(labels) > 1 and (entry.view not in PERFORMANCE or layout.tags(labels) & {"duty", "life", "stages"}):
            yield Option(
                {name: {"header": "^(?:" + "|".join(sorted(set(map(shape, labels)))) + ")$", "optional": True}}
            )


def _may_be_a_condition(series: Series) -> bool:
    is_one = series.quantity in ("ratio", "stages", "temperature", "life") or bool(series.tags & {"duty", "reference"})
    return series.is_stub or is_one


def _with_its_label(series: Series) -> dict[str, str]:
    """A bare figure says little as a variant's name."""
    if not series.labels:
        return {}
    line = re.sub(r"[{}]", "", patterns.flat(series.labels[0].split("\n")[0]))
    return {"template": f"{line[:LONGEST_LABEL].strip()} {{}}"}

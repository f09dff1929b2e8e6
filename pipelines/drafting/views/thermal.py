"""Thermal ratings, with their cooling."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from ..describe import figures, key_column, said_in
from ..fields import FieldDraft
from ..layouts.series import CellSeries, Layout
from ..options.loads import COOLINGS, is_thermal
from ..options.models import name_the_model
from ..options.ratios import plain_ratio_options
from ..options.speeds import input_speed_options
from ..options.variants import tell_apart
from ..trials import CannotTellError, Entry, Option, entry_of, free_series, sample, sound_share

LEAST_SOUND = 0.8  # of the rows, with a key that is tried
UNKNOWN_COOLING = "its kinds of cooling are not all understood; `map` them to `cooling` by hand"
_KEYS = ("_series", "model", "ratio", "n1_rpm")
_AMBIENT = r"(\d\d) ° C"


def thermal_entries(layout: Layout, models: list[Option], rated: list[Entry]) -> Iterator[Entry]:
    """An entry for each kind of cooling, beside the `rated` ones. Limits that look alike stay specifications."""
    limits = [it for it in free_series(layout, rated) if is_thermal(layout, it) and it.unit and not it.in_header]
    limits = [it for it in limits if "output" not in it.tags or "input" in it.tags] or limits
    coolings = [_cooling(layout, series, is_alone=len(limits) == 1) for series in limits]
    for series, cooling in zip(limits, coolings, strict=True):
        if coolings.count(cooling) > 1:
            continue
        entry = entry_of(layout, "thermal_ratings", Option({"power_kw": figures(layout, series)}, series=(series,)))
        if cooling or len(limits) > 1:  # a plain limit beside those for a fan or a cooler is the one without either
            entry.fields["cooling"] = FieldDraft(value=cooling or "natural")
        if rated and not rated[-1].question:
            _take_keys_of(rated[-1], entry)
        else:
            name_the_model(entry, models)
            _take_the_best(entry, plain_ratio_options(layout))
            _take_the_best(entry, input_speed_options(layout, []))
        _take_the_best(entry, _ambient_options(layout))
        if sound_share(entry.records()) > 0.5 and tell_apart(entry):
            if "variant" in entry.fields and not series.tags & COOLINGS:
                entry.fields.pop("cooling", None)  # the variants may be kinds of cooling
                if layout.tags(map(str, entry.keys("variant"))) & COOLINGS:
                    raise CannotTellError(UNKNOWN_COOLING)
            yield entry


def _take_keys_of(rated: Entry, entry: Entry) -> None:
    """A limit beside the ratings may hold for all their ratios or speeds."""
    entry.fields |= {name: draft for name, draft in rated.fields.items() if name in _KEYS}
    for name in ("ratio", "n1_rpm"):
        if (key := entry.fields.get(name)) and not key.value and sound_share(entry.records()) < 0.5:
            entry.fields[name] = replace(key, optional=True)


def _cooling(layout: Layout, series: CellSeries, is_alone: bool) -> str | None:
    tags = series.tags & COOLINGS
    if is_alone and not tags:
        prose = " ".join(line.text for line in reversed(layout.panels[0].captions))
        by_title = layout.tags(layout.titles[:2]) & COOLINGS
        tags = by_title or layout.tags([*layout.page_texts, prose]) & {"natural"}
    if "natural" in tags:  # a translation of `without fan` that we half know may add the tag `fan`
        return "natural" if series.meaning.unknown or len(tags) == 1 else None
    return " and ".join(sorted(tags, reverse=True)) or None


def _take_the_best(entry: Entry, options: Iterable[Option]) -> None:
    for option in sorted((it for it in options if it.fields and not it.needs_proof), key=lambda it: -it.merit):
        if sound_share(sample(entry.layout, entry.view, Option(entry.fields), option)) > LEAST_SOUND:
            entry.take(option)
            return


def _ambient_options(layout: Layout) -> Iterator[Option]:
    for series in layout.of("temperature"):
        yield Option({"ambient_c": key_column(layout, series, "ambient")}, 2, (series,))
    if any("°" in text for text in layout.header_texts):
        yield Option({"ambient_c": said_in("header", _AMBIENT)}, 1)
    stated = [line for line in layout.page_texts if "°" in line and "temperature" in layout.reader.tags(line)]
    if len(stated) == 1 and stated[0].count("°") == 1:
        yield Option({"ambient_c": said_in("title", _AMBIENT)})

"""Thermal ratings, with their cooling."""

from collections.abc import Iterable, Iterator

from ..describe import figures, key_column
from ..layouts.series import Layout, Series
from ..options.loads import COOLINGS, is_thermal
from ..options.models import name_the_model
from ..options.ratios import plain_ratio_options
from ..options.speeds import input_speed_options
from ..options.variants import tell_apart
from ..trials import CannotTellError, Entry, Option, entry_of, sample, sound_share

LEAST_SOUND = 0.8  # of the rows, with a key that is tried
_KEYS = ("_series", "model", "ratio", "n1_rpm")
_AMBIENT = r"(\d\d) ° C"


def thermal_entries(layout: Layout, free: list[Series], models: list[Option], rated: Entry | None) -> Iterator[Entry]:
    """An entry for each kind of cooling. Several limits that nothing tells apart stay specifications."""
    limits = [it for it in free if is_thermal(layout, it) and it.meaning.unit_of("power") and not it.in_header]
    limits = [it for it in limits if "output" not in it.tags or "input" in it.tags] or limits
    coolings = [_cooling(layout, series, is_alone=len(limits) == 1) for series in limits]
    for series, cooling in zip(limits, coolings, strict=True):
        if coolings.count(cooling) > 1:
            continue
        # A plain limit beside those for a fan or a cooler is the one without either.
        named = {"cooling": cooling or "natural"} if cooling or len(limits) > 1 else {}
        entry = entry_of(
            layout, "thermal_ratings", Option({"power_kw": figures(layout, series)} | named, series=(series,))
        )
        if rated and "question" not in rated.spec:
            _take_keys_of(rated, entry)
        else:
            name_the_model(entry, models)
            _take_the_best(entry, plain_ratio_options(layout))
            _take_the_best(entry, input_speed_options(layout, []))
        _take_the_best(entry, _ambient_options(layout))
        if sound_share(entry.records()) > 0.5 and tell_apart(entry):
            if "variant" in entry.spec["fields"] and not series.tags & COOLINGS:
                entry.spec["fields"].pop("cooling", None)  # what parts its rows may be their cooling
                if layout.tags(map(str, entry.keys("variant"))) & COOLINGS:
                    raise CannotTellError(
                        "its kinds of cooling are not all understood; `map` them to `cooling` by hand"
                    )
            yield entry


def _take_keys_of(rated: Entry, entry: Entry) -> None:
    """A limit beside the ratings may hold for all their ratios or speeds."""
    fields = entry.spec["fields"]
    fields |= {name: spec for name, spec in rated.spec["fields"].items() if name in _KEYS}
    for name in ("ratio", "n1_rpm"):
        if isinstance(fields.get(name), dict) and sound_share(entry.records()) < 0.5:
            fields[name] = fields[name] | {"optional": True}


def _cooling(layout: Layout, series: Series, is_alone: bool) -> str | None:
    tags = series.tags & COOLINGS
    if is_alone and not tags:
        prose = " ".join(line.text for line in reversed(layout.panels[0].captions))
        by_title = layout.tags(layout.titles[:2]) & COOLINGS
        tags = by_title or layout.tags([*layout.page_texts, prose]) & {"natural"}
    if "natural" in tags:  # `Without fan` may name the fan in a language whose word for without we lack
        return "natural" if series.meaning.unknown or len(tags) == 1 else None
    return " and ".join(sorted(tags, reverse=True)) or None


def _take_the_best(entry: Entry, options: Iterable[Option]) -> None:
    for option in sorted((it for it in options if it.fields and not it.needs_proof), key=lambda it: -it.merit):
        if sound_share(sample(entry.layout, entry.view, Option(entry.spec["fields"]), option)) > LEAST_SOUND:
            entry.take(option)
            return


def _ambient_options(layout: Layout) -> Iterator[Option]:
    for series in layout.of("temperature"):
        yield Option({"ambient_c": key_column(layout, series, "ambient")}, 2, (series,))
    if any("°" in text for text in layout.header_texts):
        yield Option({"ambient_c": {"header": _AMBIENT}}, 1)
    stated = [line for line in layout.page_texts if "°" in line and "temperature" in layout.reader.tags(line)]
    if len(stated) == 1 and stated[0].count("°") == 1:
        yield Option({"ambient_c": {"title": _AMBIENT, "fill": "down"}})

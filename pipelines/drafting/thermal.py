"""Thermal ratings, with their cooling."""

from collections.abc import Iterator

from . import conditions
from .describe import figures, key_column
from .layouts import Layout, Series
from .performance import is_thermal, name_the_model
from .trials import Entry, Option, entry_of, sample, sound_share

_KEYS = ("_series", "model", "ratio", "n1_rpm")


def thermal_entries(layout: Layout, free: list[Series], models: list[Option], rated: Entry | None) -> Iterator[Entry]:
    """An entry for each kind of cooling. Several limits that nothing tells apart stay specifications."""
    limits = [it for it in free if is_thermal(layout, it) and it.meaning.unit_of("power") and not it.in_header]
    limits = [it for it in limits if "output" not in it.tags or "input" in it.tags or all("output" in other.tags for other in limits)]
    coolings = [_cooling(layout, series, len(limits) == 1) for series in limits]
    for series, cooling in zip(limits, coolings, strict=True):
        if coolings.count(cooling) > 1 or (len(limits) > 1 and not cooling and not all(coolings[at] for at in range(len(limits)) if limits[at] is not series)):
            continue
        # A plain limit beside those for a fan or a cooler is the one without either.
        cooling = cooling or ("natural" if len(limits) > 1 else None)
        power = Option({"power_kw": figures(layout, series)} | ({"cooling": cooling} if cooling else {}), series=(series,))
        entry = entry_of(layout, "thermal_ratings", power)
        if rated and "question" not in rated.spec:
            entry.take(Option({name: spec for name, spec in rated.spec["fields"].items() if name in _KEYS}))
        else:
            name_the_model(entry, models)
            for options in (conditions.plain_ratio_options(layout), conditions.input_speed_options(layout, [])):
                _take_the_best(entry, [option for option in options if option.fields and not option.needs_proof])
        _take_the_best(entry, list(_ambient_options(layout)))
        for name in (name for name in ("ratio", "n1_rpm") if isinstance(entry.spec["fields"].get(name), dict)):
            if rated and sound_share(entry.records()) < 0.5:
                entry.spec["fields"][name] = entry.spec["fields"][name] | {"optional": True}
        if sound_share(entry.records()) > 0.5 and conditions.tell_apart(entry):
            yield entry


def _cooling(layout: Layout, series: Series, is_alone: bool) -> str | None:
    tags = series.tags | (layout.tags(layout.titles[:2]) if is_alone and not series.tags & {"natural", "fan", "coil"} else frozenset())
    if is_alone and not tags & {"fan", "coil"}:
        tags |= layout.tags([*layout.page_texts, " ".join(reversed(layout.titles)), " ".join(line.text for line in reversed(layout.panels[0].captions))]) & {"natural"}
    kinds = [kind for kind in ("fan", "coil") if kind in tags]
    return "natural" if "natural" in tags and not kinds else " and ".join(kinds) if kinds and "natural" not in tags else None


def _take_the_best(entry: Entry, options: list[Option]) -> None:
    for option in sorted(options, key=lambda option: -option.merit):
        if sound_share(sample(entry.layout, entry.view, Option(entry.spec["fields"]), option)) > 0.8:
            return entry.take(option)


def _ambient_options(layout: Layout) -> Iterator[Option]:
    for series in layout.of("temperature"):
        yield Option({"ambient_c": key_column(layout, series, "ambient")}, 2, (series,))
    if any("°" in text for text in layout.header_texts):
        yield Option({"ambient_c": {"header": r"(\d\d) ° C"}}, 1)
    stated = [line for line in layout.page_texts if "°" in line and layout.tags([line]) & {"temperature"}]
    if len(stated) == 1 and stated[0].count("°") == 1:
        yield Option({"ambient_c": {"title": r"(\d\d) ° C", "fill": "down"}})

"""Factor tables: the service factor under its conditions, and any other factor under its printed name."""

import re
from collections.abc import Iterator
from dataclasses import replace
from statistics import median
from typing import NamedTuple

from ...book.items import column_of, filled
from ...parsing import numbers, patterns
from ..describe import one_of, where_in_blocks
from ..fields import FieldDraft
from ..layouts.series import MOSTLY, CellSeries, Layout
from ..trials import CannotTellError, Entry, Option, entry_of, rivals, sound_share

NOT_UNDERSTOOD = "it is a factor table whose conditions are not all understood; map it by hand"
MANY_CYLINDERS = 4
LEAST_SOUND = 0.9  # of its figures
FACTOR_RANGE = (0.2, 8.0)  # of a table's median figure
_BANDS = {"starts": "starts_per_hour", "temperature": "ambient_c", "altitude": "altitude_m", "hours": "hours_per_day"}
_CHOICES = {
    "load_class": ("heavy", "moderate", "uniform"),
    "prime_mover": ("engine_single", "engine_multi", "electric"),
}
_FRACTIONS = {"1/4": "0.25", "1/2": "0.5", "3/4": "0.75"}
_FIGURE = r"\d+/\d|\d+(?:[.,]\d+)?"


class Level(NamedTuple):
    """One row of headers or one column of stubs: the conditions that the figures go by."""

    texts: list[str]
    label: str
    place: FieldDraft
    series: tuple[CellSeries, ...] = ()


def factors_entry(layout: Layout, has_service_factor: bool) -> Entry | None:
    levels = [(level, found) for level in _levels(layout) if (found := _condition(layout, level))]
    names = [name for _, (name, _) in levels]
    first_stubs = (text for stub in layout.stubs for text in stub.texts[:2])
    said = layout.tags([*layout.titles[:3], *layout.header_texts, *first_stubs])
    is_service = "load_class" in names and ("hours_per_day" in names or "starts_per_hour" in names)
    if not (is_service or said & {"factor", "service_factor"}) or not levels or len(set(names)) < len(names):
        return None
    keys = {series for level, _ in levels for series in level.series}
    figures = [series for series in layout.series if series not in keys and not series.in_header]
    typical = [value for series in figures for value in series.values if value]
    are_loads = any(it.meaning.unit_of("torque") or it.meaning.unit_of("power") for it in figures)
    if are_loads or not FACTOR_RANGE[0] <= median(typical or [0]) <= FACTOR_RANGE[1]:
        return None

    factor = FieldDraft(value=_name(layout, set(names), said, has_service_factor))
    fields = {"factor": factor, "value": FieldDraft(rest=True)} | dict(found for _, found in levels)
    entry = entry_of(layout, "factors", Option(fields, series=tuple(layout.series)))
    entry.find_by([item.text for item in layout.panels[0].labels if item.is_word][:3])
    entry.specifications = None
    records = entry.records()
    if sound_share(records) < LEAST_SOUND or rivals(records):
        raise CannotTellError(NOT_UNDERSTOOD)
    return entry


def _name(layout: Layout, names: set[str], said: frozenset[str], has_service_factor: bool) -> str:
    """Selection applies the factors that it knows by name, so only a clear case gets such a name."""
    is_by_duty = names <= {"load_class", "prime_mover", "hours_per_day", "starts_per_hour"} and "thermal" not in said
    is_the_main_one = "load_class" in names or ("hours_per_day" in names and "service_factor" in said)
    if is_by_duty and is_the_main_one and not has_service_factor:
        return "service_factor"
    if is_by_duty and has_service_factor and names == {"prime_mover"}:
        return "engine_factor"
    if is_by_duty and has_service_factor and names - {"load_class"} == {"starts_per_hour"}:
        return "starts_factor"
    titles = (line for line in layout.titles[:3] if layout.reader.tags(line) & {"factor", "service_factor"})
    return re.sub("[{}]", "", patterns.flat(next(titles, " by ".join(["factor", *sorted(names)])))[:60])


def _levels(layout: Layout) -> Iterator[Level]:
    panel = layout.panels[0]
    keys = [it for it in layout.series if it.labels and _band_name(layout, it.labels[0]) and _is_key(layout, it)]
    for series in keys:
        yield Level(series.texts, series.labels[0], where_in_blocks(layout, series), (series,))
    taken = {text for series in keys if series.in_header for text in series.texts}
    for row in range(panel.depth):
        cells = ((item, col) for col, item in enumerate(panel.grid[row]) if item and col not in panel.stubs)
        tier = {item: col for item, col in cells if column_of(panel.grid[: panel.depth], col).count(item) == 1}
        texts = list(dict.fromkeys(item.text for item in tier))
        if len(texts) > 1 and not set(texts) <= taken:
            slot = (row, max(tier.values()))
            label = " ".join(it.text for it in (*panel.above(slot)[:1], *panel.beside(slot)[:1]))
            yield Level(texts, label, FieldDraft("header", one_of(texts)))
    for col in panel.stubs:
        stubs = filled([each.grid[row][col] for each in layout.panels for row in each.body if col < each.width])
        texts = list(dict.fromkeys(item.text for item in stubs))
        label = " ".join(it.text for it in panel.above((panel.body[0], col)))
        yield Level(texts, label, FieldDraft("stub", one_of(texts)))
    if len(layout.heading_texts) > 1:
        yield Level(layout.heading_texts, "", FieldDraft("band", one_of(layout.heading_texts)))


def _is_key(layout: Layout, series: CellSeries) -> bool:
    """Whether a series under a word such as `hours` holds the conditions, and not the factors for them."""
    if series.in_header:  # unless words stand among them, as `over 100` beside `10-100`
        rows = (panel.grid[row][min(series.columns) :] for panel, (row, _) in series.places)
        return not any(item.is_word for row in rows for item in filled(row))
    is_alone = len(series.columns) == 1 == sum(series.labels == other.labels for other in layout.series)
    return series.along == "column" and is_alone and series.share(r"[0-3][.,]\d+") < MOSTLY


def _band_name(layout: Layout, text: str) -> str | None:
    by_unit = {"hours": re.search(r"\b(?:h|hrs?)\b", text), "temperature": "°" in text}
    tags = layout.reader.tags(text) | {tag for tag, is_there in by_unit.items() if is_there}
    return next((name for tag, name in _BANDS.items() if tag in tags), None)


def _condition(layout: Layout, level: Level) -> tuple[str, FieldDraft] | None:
    """The field that a level gives, with its name."""

    def mapped(meanings: dict[str, str]) -> FieldDraft:
        return replace(level.place, map={f"^{patterns.literal(text)}$": it for text, it in meanings.items()})

    for name, choices in _CHOICES.items():
        said = {text: next((it for it in choices if it in _tags(layout, text)), "") for text in level.texts}
        if all(said.values()) and len(set(said.values())) == len(said) > 1:
            return name, mapped(said)
    banded = _band_name(layout, level.label) or _band_name(layout, " ".join(level.texts))
    bands = {text: _band(layout, text) for text in level.texts}
    if not banded or not all(bands.values()):
        return None
    return banded, mapped({text: band for text, band in bands.items() if band and band != text})


def _tags(layout: Layout, text: str) -> frozenset[str]:
    """Engines may be told by their cylinders, as in `4-6 cylinders`."""
    tags = layout.reader.tags(text)
    counts = [int(count) for count in re.findall(r"\b\d\b|\d(?=[^\W\d])", text)] if "cylinder" in tags else []
    return tags | {"engine_multi" if min(counts) >= MANY_CYLINDERS else "engine_single"} if counts else tags


def _band(layout: Layout, text: str) -> str | None:
    """The text itself if it reads as a band, else the band that its words describe, as in `over 3 and up to 10 hrs`."""
    figures = list(dict.fromkeys(re.findall(_FIGURE, numbers.tidy(text).replace("⁄", "/"))))
    tags = layout.reader.tags(text)
    if not (tags & {"up_to", "over"} or "/" in "".join(figures)):
        try:
            return text if numbers.read_band(text, "," if "," in text else ".") else None
        except numbers.UnreadableError:
            pass
    plain = [_FRACTIONS.get(it, it.replace(",", ".")) for it in figures if "/" not in it or it in _FRACTIONS]
    if len(plain) == 2 and float(plain[0]) < float(plain[1]):
        return f"{plain[0]} {'<' if 'over' in tags else '≤'} x ≤ {plain[1]}"
    sign = "> " if "over" in tags else "≤ " if "up_to" in tags else ""
    return sign + plain[0] if len(plain) == 1 else None

"""Oil quantities by mounting position."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ...parsing import patterns
from ..describe import figure_in_a_cell, figures, one_of, said_in, where
from ..fields import FieldDraft, TextKind
from ..language.names import MOUNTING
from ..layouts.series import CellSeries, Layout
from ..options.models import name_the_model
from ..options.variants import tell_apart
from ..trials import Entry, Option, entry_of, sound_share

LONGEST_MOUNTING = 4  # words
_CODES = rf"{MOUNTING}(?:\W+{MOUNTING})*"
_CODE = rf"(?-i:{MOUNTING})"


def oil_entry(layout: Layout, free: list[CellSeries], models: list[Option]) -> Entry | None:
    free = [series for series in free if series not in models[0].series]
    chosen = _of_oil(layout, free)
    if not chosen:
        return None

    entry = entry_of(layout, "oil_quantities")
    litres = figures(layout, chosen[0], "volume") if len(chosen) == 1 else where(layout, *chosen)
    mounting = next(_mountings(layout, chosen), None)
    if litres.position or not litres.label:  # no label picks them, so they are whatever has a mounting position
        if not mounting:
            return None
        others = [series.labels[0] for series in free if series not in chosen and series.labels]
        litres = FieldDraft(rest=True, unless=one_of(others) if others else None)
        telling = mounting.match if mounting.kind in ("header", "stub") else r"^\D+$"
        entry.find_by([item.text for item in layout.panels[0].labels if patterns.matches(telling, item.text)][:2])

    labelled = [series.meaning for series in chosen if len(series.labels) != 1 or len(series.labels[0]) > 1]
    meanings = (*labelled, *map(layout.reader.meaning, (*layout.titles, *layout.page_texts)))
    said = next((said for said in meanings if said.unit_of("volume")), None)
    unit = said.unit_of("volume") if said else None
    if unit not in (None, "l"):
        litres = replace(litres, unit=unit)
    litres = figure_in_a_cell(litres, chosen[0], "volume", said.units if said else ())
    fields = {"litres": litres, "mounting": mounting} if mounting else {"litres": litres}
    entry.take(Option(fields, series=tuple(chosen)))
    name_the_model(entry, models)
    if not unit and not entry.question:
        choices = {name: replace(litres, unit=name) for name in ("l", "gal", "qt", "ml")}
        entry.ask("In which unit are these oil quantities?", "litres", choices)
    return entry if tell_apart(entry) and sound_share(entry.records()) > 0.5 else None


def _of_oil(layout: Layout, free: list[CellSeries]) -> list[CellSeries]:
    """The series of oil quantities. Under a title about oil, figures by mounting position need no word for it."""
    title = layout.tags(layout.titles[:3])
    is_all_oil = "oil" in title and "dimension" not in title and any(_mountings(layout, free))

    def is_of_oil(series: CellSeries) -> bool:
        if series.quantity == "volume":  # `CC` may be a drawing's letter
            return "oil" in series.tags | title or all(len(label) > 2 for label in series.labels[:1])
        if is_all_oil and any(re.fullmatch(_CODES, patterns.flat(label)) for label in series.labels):
            return True
        return not series.quantity and (is_all_oil or "oil" in series.tags)

    return list(filter(is_of_oil, free))


def _mountings(layout: Layout, chosen: list[CellSeries]) -> Iterator[FieldDraft]:
    """The ways in which it may give mounting positions: as codes such as `B3`, as words, or in the caption."""
    headers = dict.fromkeys(label.text for it in chosen for panel, slot in it.places for label in panel.above(slot))
    yield from _coded(layout, "header", headers)
    for stub in layout.stubs:
        yield from _coded(layout, "stub", stub.texts)
    for stub in layout.stubs:
        is_labelled = "mounting" in stub.tags and not stub.tags & {"model", "reference"}
        if is_labelled or all("mounting" in layout.reader.tags(text) for text in stub.texts):
            yield FieldDraft("stub", one_of(stub.texts))
    shared = {label for series in chosen for label in series.labels if all(label in it.labels for it in chosen)}
    own = [next((label for label in series.labels if label not in shared), "") for series in chosen]
    if len(chosen) > 1 and chosen[0].along == "column" and all(0 < len(it.split()) <= LONGEST_MOUNTING for it in own):
        yield FieldDraft("header", one_of(own))
    for line in (line for line in layout.titles[:2] if "mounting" in layout.reader.tags(line)):
        if match := re.search(rf"(\w+)(?::| (?={MOUNTING}$)) ?\S+$", patterns.flat(line)):
            yield said_in("caption", rf"{match[1]}:? (\w+)$")


def _coded(layout: Layout, kind: TextKind, printed: Iterable[str]) -> Iterator[FieldDraft]:
    texts = list(map(patterns.flat, printed))
    coded = [text for text in texts if re.fullmatch(rf"(?:[^\W\d]{{3,}}\W+)?{_CODES}", text)]
    are_models = all(re.fullmatch(r"[^\dB]\D*[1-9]\d+", text) for text in coded)
    if not are_models and (kind == "header" or 2 * len(coded) > len(texts)):
        has_lists = any(patterns.captures(_CODE, text)[1:] for text in coded)
        yield FieldDraft(kind, _CODE, each=_CODE if has_lists else None)
    for match in filter(None, (re.fullmatch(r"([^\W\d]{3,})[. ]+\w{1,3}", text) for text in texts)):
        if "mounting" in layout.reader.tags(match[1]):
            yield FieldDraft(kind, rf"^{match[1]}\.? (\w{{1,3}})$")

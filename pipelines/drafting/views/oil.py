"""Oil quantities by mounting position."""

import re
from collections.abc import Iterable, Iterator

from ...parsing import patterns
from ..describe import Spec, as_label, figure_in_a_cell, figures, one_of, where
from ..language.names import MOUNTING
from ..layouts.series import Layout, Series
from ..options.models import name_the_model
from ..options.variants import tell_apart
from ..trials import Entry, Option, entry_of, sound_share

LONGEST_MOUNTING = 4  # words
_CODES = rf"{MOUNTING}(?:\W+{MOUNTING})*"
_CODE = rf"(?-i:{MOUNTING})"


def oil_entry(layout: Layout, free: list[Series], models: list[Option]) -> Entry | None:
    named = {series for option in models[:1] for series in option.series}
    free = [series for series in free if not series.in_header and series not in named]
    chosen = _of_oil(layout, free)
    if not chosen or not models:
        return None

    litres = figures(layout, chosen[0], "volume") if len(chosen) == 1 else where(layout, *chosen)
    mounting = next(_mountings(layout, chosen), None)
    find: list[str] = []
    if not litres or litres.keys() & {"position", "rest"}:
        if not mounting:
            return None
        others = [series.labels[0] for series in free if series not in chosen and series.labels]
        litres = {"rest": True} | ({"unless": one_of(others)} if others else {})
        telling = mounting.get("header") or mounting.get("stub") or r"^\D+$"
        find = [as_label(item.text) for item in layout.panels[0].labels if patterns.matches(telling, item.text)][:2]

    labelled = [series.meaning for series in chosen if len(series.labels) != 1 or len(series.labels[0]) > 1]
    meanings = (*labelled, *map(layout.reader.meaning, (*layout.titles, *layout.page_texts)))
    said = next((said for said in meanings if said.unit_of("volume")), None)
    unit = said and said.unit_of("volume")
    litres |= {"unit": unit} if unit not in (None, "l") else {}
    litres |= figure_in_a_cell(chosen[0], "volume", said.units if said else ())
    fields = {"litres": litres} | ({"mounting": mounting} if mounting else {})
    entry = entry_of(layout, "oil_quantities", Option(fields, series=tuple(chosen)))
    entry.spec |= {"find": {"labels": find}} if find else {}
    name_the_model(entry, models)
    if not unit and "question" not in entry.spec:
        choices = {name: litres | {"unit": name} for name in ("l", "gal", "qt", "ml")}
        entry.ask("In which unit are these oil quantities?", "litres", choices)
    return entry if tell_apart(entry) and sound_share(entry.records()) > 0.5 else None


def _of_oil(layout: Layout, free: list[Series]) -> list[Series]:
    """Under a title about oil, so are the figures that have a mounting position and no other quantity."""
    title = layout.tags(layout.titles[:3])
    is_all_oil = "oil" in title and "dimension" not in title and any(_mountings(layout, free))

    def is_of_oil(series: Series) -> bool:
        if series.quantity == "volume":  # `CC` may be a drawing's letter
            return "oil" in series.tags | title or all(len(label) > 2 for label in series.labels[:1])
        if is_all_oil and any(re.fullmatch(_CODES, patterns.flat(label)) for label in series.labels):
            return True
        return not series.quantity and (is_all_oil or "oil" in series.tags)

    return list(filter(is_of_oil, free))


def _mountings(layout: Layout, chosen: list[Series]) -> Iterator[Spec]:
    """Codes such as `B3`, a letter after the word for position, words in a stub or over each column, or the caption."""
    headers = dict.fromkeys(label.text for it in chosen for panel, slot in it.places for label in panel.above(slot))
    yield from _coded(layout, "header", headers)
    for stub in layout.stubs:
        yield from _coded(layout, "stub", stub.texts)
    for stub in layout.stubs:
        is_labelled = "mounting" in stub.tags and not stub.tags & {"model", "reference"}
        if is_labelled or all("mounting" in layout.reader.tags(text) for text in stub.texts):
            yield {"stub": one_of(stub.texts)}
    own = [
        next((it for it in series.labels if not all(it in other.labels for other in chosen)), "") for series in chosen
    ]
    if len(chosen) > 1 and chosen[0].along == "column" and all(0 < len(it.split()) <= LONGEST_MOUNTING for it in own):
        yield {"header": one_of(own)}
    for line in (line for line in layout.titles[:2] if "mounting" in layout.reader.tags(line)):
        if match := re.search(rf"(\w+)(?::| (?={MOUNTING}$)) ?\S+$", patterns.flat(line)):
            yield {"caption": rf"{match[1]}:? (\w+)$", "fill": "down"}


def _coded(layout: Layout, key: str, printed: Iterable[str]) -> Iterator[Spec]:
    texts = list(map(patterns.flat, printed))
    coded = [text for text in texts if re.fullmatch(rf"(?:[^\W\d]{{3,}}\W+)?{_CODES}", text)]
    are_models = all(re.fullmatch(r"[^\dB]\D*[1-9]\d+", text) for text in coded)
    if not are_models and (key == "header" or 2 * len(coded) > len(texts)):
        yield {key: _CODE} | ({"each": _CODE} if any(patterns.captures(_CODE, text)[1:] for text in coded) else {})
    for match in filter(None, (re.fullmatch(r"([^\W\d]{3,})[. ]+\w{1,3}", text) for text in texts)):
        if "mounting" in layout.reader.tags(match[1]):
            yield {key: rf"^{match[1]}\.? (\w{{1,3}})$"}

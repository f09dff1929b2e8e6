"""Dimensions: figures by model and by the letters of a drawing."""

import re
from collections.abc import Iterator
from statistics import median

from ..parsing import patterns, units
from . import conditions
from .describe import FIGURE, Spec, values, where
from .layouts import Layout, Series
from .performance import name_the_model
from .trials import CannotTellError, Entry, Option, entry_of, rivals, sound_share

_CLASS = r"(?:js|[fghkm])(?:[5-9]|1[0-3])"  # of a fit that is set close to its letter, as in `Hh11`
_LETTER = r"(?:[A-Z]\.[A-Z]\.|[A-ZА-Я]{1,3}|[A-Za-zа-яα-ω][a-wyz]?[А-Я]?)(?: ?\d{1,2}[a-z]?(?!\d))?'?"
SYMBOL = rf"^(?!(?:kg|mm|in|lbs?|Nm|kW|no|ISO|DIN|EN|IEC)\b)[ØøΦφ⌀∅]? (?-i:([A-Z]\d?){_CLASS}|({_LETTER}(?: ?[x×/] ?[A-Za-z]\d?\b)?))(?!/)"
_FIT = r"(?-i:(?:\S\s+\(?|^[A-Z]\d?(?=[a-z]))((?:js|[d-hjkmnp]|JS|[D-HJKP])(?:[5-9]|1[0-3]))\)?)"
FEWEST_LETTERS, FEWEST_WITH_A_TITLE = 3, 2
LETTERED_SHARE = 0.5  # of a layout's series
INCH_SHARE = 0.3  # of its figures that are fractions, or have no digit before their point
LARGEST_IN_INCHES = 30  # for a table's median figure
MM_PER_INCH = 25.4
LONGEST_LABEL = 4  # words, with a fit or `max.`


def _letter(series: Series) -> str | None:
    label = next((label for label in series.labels if patterns.matches(SYMBOL, label)), None)
    is_short = label is not None and len(label.split()) <= LONGEST_LABEL
    return label if is_short else None


def dimensions_entry(layout: Layout, free: list[Series], models: list[Option]) -> Entry | None:
    named = {series for option in models[:1] for series in option.series}
    every = [series for series in (*free, *layout.stubs) if not series.in_header and series not in named]
    is_titled = "dimension" in layout.tags([*layout.titles, *layout.header_texts])
    by_row = next((stub for stub in layout.stubs if sum(patterns.matches(SYMBOL, text) and len(text.split()) <= LONGEST_LABEL for text in set(stub.texts)) >= max(FEWEST_WITH_A_TITLE, 0.7 * len(set(stub.texts))) and stub not in named), None)
    lettered = [series for series in every if _letter(series) and not _is_something_else(series)]
    labels = list(dict.fromkeys(by_row.texts if by_row and len(lettered) < 2 else filter(None, map(_letter, lettered))))
    is_by_row = by_row is not None and len(lettered) < 2
    if len(labels) < (FEWEST_WITH_A_TITLE if is_titled else FEWEST_LETTERS) or not models:
        return None
    if is_by_row and any(series.quantity in ("volume", "torque", "power") and series.caption for series in free):
        return None
    if not is_by_row and len(lettered) < LETTERED_SHARE * len([it for it in every if not it.is_stub]) and not is_titled:
        return None

    key = "stub" if is_by_row else "header"
    value: Spec = {"rest": True}
    others = [label for series in every if series not in lettered and series.labels and (label := _letter(series)) and not is_by_row]
    if others:
        value["unless"] = "|".join(f"^{patterns.literal(label)}$" for label in dict.fromkeys(others))
    texts = [text for series in (every if is_by_row else lettered) if not series.is_stub for text in series.texts]
    pairs = [match for text in texts if (match := re.fullmatch(rf"([^(\[\n]+?)\s*[(\[\n]\s*[(\[]?({FIGURE})[)\]]?", text))]
    if len(pairs) > len(texts) / 2:
        value["pattern"] = rf"^(.+?)(?:\s|\s?[(\[]){FIGURE}[)\]]?$"
    elif any(re.fullmatch(rf"{FIGURE} ?\({FIGURE}\)", text) for text in texts):  # the standard size, and one on request
        value["pattern"] = rf"^(.+?)(?: \({FIGURE}\))?$"
    fields: Spec = {"symbol": {key: SYMBOL}, "value": value}
    if by_row and is_by_row and len(layout.stubs) > 1:  # another stub may hold fits, which look like letters
        fields["symbol"] = where(layout, by_row) | {"pattern": SYMBOL}
    if any(patterns.matches(_FIT, label) for label in labels):
        fields |= {"_fit": {key: _FIT, "optional": True}, "value": value | {"template": "{} {_fit}"}}
    entry = entry_of(layout, "dimensions", Option(fields, series=tuple(it for it in every if not it.quantity) if is_by_row else tuple(lettered)))
    entry.spec["find"] = {"labels": [patterns.flat(label).replace("*", "") for label in labels[:3]]}
    entry.series = [series for series in entry.series if not series.is_stub or series in lettered or series is by_row]
    name_the_model(entry, models)
    unit = _unit_by_rows(entry) or (_unit_by_pairs(pairs) if len(pairs) > len(texts) / 2 else None)
    if "question" in entry.spec or sound_share(entry.records()) < 0.5:
        return None
    if unit:
        entry.take(Option({"unit": unit}))
    else:
        _settle_unit(entry, texts)
    # Many rows under one name in a caption are those of other things, which the caption does not name.
    if entry.spec["fields"]["model"].keys() & {"caption", "title"} and len(rivals(entry.records())) > len(entry.records()) / 2:
        return None
    if not (conditions.tell_apart(entry) or conditions.tell_apart(entry, "drawing")):
        raise CannotTellError("it gives several figures for one model and letter; say what tells them apart (`variant`)")
    return entry


def _is_something_else(series: Series) -> bool:
    """A letter may be a symbol too, such as `M2` or `i`. Then a unit or a word tells."""
    meaning = series.meaning
    has_other_unit = any(len(unit.rstrip("*")) > 1 and (unit.lower() in ("kg", "hp", "lb", "lbs", "kw") or not re.fullmatch("[A-Z]{2}", unit)) for unit in meaning.units) and not (meaning.unit_of("length") or meaning.unit_of("backlash"))
    is_ratio = series.quantity == "ratio" and patterns.flat(series.labels[0]).rstrip("*") not in ("i", "I", "U", "u")
    return has_other_unit or is_ratio or ("worded" in meaning.tags and series.quantity != "length") or "reference" in meaning.tags and series.is_stub


def _unit_by_rows(entry: Entry) -> str | None:
    """Where each size has a row in inches and one in millimetres, the first is read."""
    for stub in entry.layout.stubs:
        printed = list(dict.fromkeys(stub.texts))
        if all(units.factor(text.strip("[()]"), "mm") for text in printed):
            if printed[1:]:
                entry.spec["skip_rows"] = "|".join(map(patterns.literal, printed[1:]))
            return units.spelling(printed[0].strip("[()]"), "mm")
    return None


def _unit_by_pairs(pairs: list[re.Match[str]]) -> str | None:
    """Of the first of two figures in a cell, if one is the other in inches."""
    shares = [float(second) / float(first) for first, second in (it.groups() for it in pairs) if re.fullmatch(r"\d*\.?\d+ \d*\.?\d+", f"{first} {second}") and float(first)]
    worth = median(shares or [1]) or 1
    return "in" if abs(worth / MM_PER_INCH - 1) < 0.05 else "mm" if abs(worth * MM_PER_INCH - 1) < 0.05 else None


def _settle_unit(entry: Entry, texts: list[str]) -> None:
    """Millimetres, unless the page or the figures say inches. Where the two disagree, the entry asks."""
    layout = entry.layout
    said = [unit for text in (*layout.header_texts, *layout.titles, *layout.page_texts) for unit in _units_in(text, layout)]
    typical = median([value for series in entry.series for value in values(series) if value] or [0])
    has_fractions = sum(bool(re.fullmatch(r"(\d+[ -])?\d+[/⁄](2|4|8|16|32|64)|\.\d+", text)) for text in texts) > INCH_SHARE * len(texts)
    has_decimals = sum(bool(re.fullmatch(r"\d+\.\d\d+", text)) for text in texts) > len(texts) / 2
    if has_fractions or (said[:1] == ["in"] and typical < LARGEST_IN_INCHES):
        entry.take(Option({"unit": "in"}))
    elif (not said and has_decimals) or (said and "mm" not in said):
        choices = ["in", "mm"] if typical < LARGEST_IN_INCHES else ["mm", "in"]
        entry.spec["question"] = {"asks": "Are these dimensions in inches or millimetres?", "field": "unit", "choices": {it: it for it in choices}}


def _units_in(text: str, layout: Layout) -> Iterator[str]:
    for word in re.findall(r"\bmm\b|мм|[\[(]in\.?[\])]|^in\.?$|[^\W\d]{4,}", text):
        if word in ("mm", "мм"):
            yield "mm"
        elif word.strip("[().]") == "in" or "inch" in layout.reader.tags(word):
            yield "in"

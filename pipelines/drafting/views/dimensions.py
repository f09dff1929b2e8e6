"""Dimensions: figures by model and by the letters of a drawing."""

import re
from collections.abc import Iterator
from statistics import median

from ...parsing import patterns, units
from ..describe import FIGURE, Spec, as_label, values, where
from ..layouts.series import MOSTLY, Layout, Series
from ..options.models import name_the_model
from ..options.variants import tell_apart
from ..trials import CannotTellError, Entry, Option, entry_of, rivals, sound_share

FEWEST_LETTERS, FEWEST_WITH_A_TITLE = 3, 2
LONGEST_LABEL = 4  # words, with a fit or `max.`
INCH_SHARE = 0.3  # of a table's figures that are fractions, or have no digit before their point
LARGEST_IN_INCHES = 30  # for its median figure
MM_PER_INCH, CONVERTED_WITHIN = 25.4, 0.05

_MOUNTINGS = {"B3", "B5", "B6", "B7", "B8", "V1", "V3", "V5", "V6"}
_OTHER_FIGURES = ("volume", "torque", "power")
_GRADE = "(?:[5-9]|1[0-3])"
_LETTER = r"(?:[A-Z]\.[A-Z]\.|[A-ZА-Я]{1,3}|[A-Za-zа-яα-ω][a-wyz]?[А-Я]?)(?: ?\d{1,2}[a-z]?(?!\d))?'?"
_NO_LETTER = r"(?!(?:kg|mm|in|lbs?|Nm|kW|no|ISO|DIN|EN|IEC)\b)"
# A letter with its fit set close, as `Hh11`; or a letter, perhaps by another, as `b x h`.
_SYMBOL = (
    rf"^{_NO_LETTER}[ØøΦφ⌀∅]? (?-i:([A-Z]\d?)(?:js|[fghkm]){_GRADE}|({_LETTER}(?: ?[x×/] ?[A-Za-z]\d?\b)?))(?!/|-\d)"
)
_PLAIN_SYMBOLS = (r"^[A-Z]\d*$", r"^[A-Z]{1,2}\d*$", r"^Ø? ([A-Z]\d*)\b(?![./])")
_FIT = rf"(?-i:(?:\s\(?|^[A-Z]\d?(?=[a-z]))((?:js|[d-hjkmnp]|JS|[D-HJKP]){_GRADE})\)?)"
_PAIR = re.compile(rf"([^(\[\n]+?)\s*[(\[\n]\s*[(\[]?({FIGURE})[)\]]?")


def dimensions_entry(layout: Layout, free: list[Series], models: list[Option]) -> Entry | None:
    named = {series for option in models[:1] for series in option.series}
    every = [series for series in (*free, *layout.stubs) if not series.in_header and series not in named]
    is_titled = "dimension" in layout.tags([*layout.titles, *layout.header_texts])
    lettered = {series: label for series in every if (label := _letter(series)) and not _is_something_else(series)}
    of_oil = {col for series in layout.series if "oil" in series.tags for col in series.columns}
    lettered = {series: label for series, label in lettered.items() if not series.columns <= of_oil}  # `l` is litres
    by_row = next((it for it in every if it.is_stub and _holds_letters(it)), None) if len(lettered) < 2 else None
    labels = list(dict.fromkeys(by_row.texts if by_row else lettered.values()))
    if len(labels) < (FEWEST_WITH_A_TITLE if is_titled else FEWEST_LETTERS) or not models:
        return None
    said = [
        *map(layout.reader.meaning, layout.titles[:1] + layout.corner),
        *(series.meaning for series in free if series.caption),
    ]
    are_mountings = len(_MOUNTINGS.intersection(labels)) >= FEWEST_LETTERS and {"V1", "V5", "V6"} & set(labels)
    has_litres = by_row is not None and by_row.quantity == "volume"
    if not is_titled and (
        are_mountings or has_litres or any("oil" in it.tags or it.quantity in _OTHER_FIGURES for it in said)
    ):
        return None
    if not by_row and not is_titled and 2 * len(lettered) < sum(not series.is_stub for series in every):
        return None

    own = [it for it in every if not it.quantity and (it is by_row or not it.is_stub)] if by_row else list(lettered)
    texts = [text for series in (every if by_row else own) if not series.is_stub for text in series.texts]
    others = [] if by_row else [label for series in every if series not in lettered and (label := _letter(series))]
    entry = entry_of(layout, "dimensions", Option(_fields(layout, by_row, labels, others, texts), series=tuple(own)))
    entry.spec["find"] = {"labels": list(map(as_label, labels[:3]))}
    name_the_model(entry, models)
    unit = _unit_by_rows(entry) or _unit_by_pairs(texts)
    if "question" in entry.spec or sound_share(records := entry.records()) < 0.5:
        return None
    # Many rows under one name in a caption are those of other things, which the caption does not name.
    if entry.spec["fields"]["model"].keys() & {"caption", "title"} and 2 * len(rivals(records)) > len(records):
        return None
    if unit:
        entry.take(Option({"unit": unit}))
    else:
        _settle_unit(entry, texts)
    if not (tell_apart(entry) or tell_apart(entry, "drawing")):
        raise CannotTellError(
            "it gives several figures for one model and letter; say what tells them apart (`variant`)"
        )
    return entry


def _fields(layout: Layout, by_row: Series | None, labels: list[str], others: list[str], texts: list[str]) -> Spec:
    """`others` are the labels that look like letters and are none."""
    value: Spec = {"rest": True}
    if others:
        value["unless"] = "|".join(f"^{patterns.literal(label)}$" for label in dict.fromkeys(others))
    if 2 * sum(bool(_PAIR.fullmatch(text)) for text in texts) > len(texts):  # in two units
        value["pattern"] = rf"^(.+?)(?:\s|\s?[(\[]){FIGURE}[)\]]?$"
    elif any(re.fullmatch(rf"{FIGURE} ?\({FIGURE}\)", text) for text in texts):  # the standard size, and one on request
        value["pattern"] = rf"^(.+?)(?: \({FIGURE}\))?$"

    key, printed = (
        ("stub", [text for it in layout.stubs for text in it.texts]) if by_row else ("header", layout.header_texts)
    )
    does_as_well = (
        it
        for it in _PLAIN_SYMBOLS
        if all(patterns.captures(it, text) == patterns.captures(_SYMBOL, text) for text in printed)
    )
    pattern = next(does_as_well, _SYMBOL)
    # Another stub may hold fits, which look like letters.
    symbol = where(layout, by_row) | {"pattern": pattern} if by_row and len(layout.stubs) > 1 else {key: pattern}
    if any(patterns.matches(_FIT, label) for label in labels):
        return {"symbol": symbol, "value": value | {"template": "{} {_fit}"}, "_fit": {key: _FIT, "optional": True}}
    return {"symbol": symbol, "value": value}


def _is_a_letter(text: str) -> bool:
    return patterns.matches(_SYMBOL, text) and len(text.split()) <= LONGEST_LABEL


def _letter(series: Series) -> str | None:
    return next(filter(_is_a_letter, series.labels), None)


def _holds_letters(stub: Series) -> bool:
    texts = set(stub.texts)
    return sum(map(_is_a_letter, texts)) >= max(FEWEST_WITH_A_TITLE, MOSTLY * len(texts))


def _is_something_else(series: Series) -> bool:
    """A letter may be a symbol too, such as `M2` or `i`. Then a unit or a word tells. `CC` and `PS` are letters."""
    said = series.meaning
    printed = [
        unit for unit in said.units if unit in ("KG", "HP", "LB", "KW") or not re.fullmatch(r".\*?|[A-Z]{2}", unit)
    ]
    has_another_unit = bool(printed) and not (said.unit_of("length") or said.unit_of("backlash"))
    is_a_ratio = series.quantity == "ratio" and not re.fullmatch(r"[iIuU]\*?", series.labels[0])
    is_worded = "worded" in said.tags and series.quantity != "length"
    return has_another_unit or is_a_ratio or is_worded or ("reference" in said.tags and series.is_stub)


def _unit_by_rows(entry: Entry) -> str | None:
    """Where each size has a row in inches and one in millimetres, the first is read."""
    for stub in entry.layout.stubs:
        first, *others = dict.fromkeys(stub.texts)
        if all(units.factor(text, "mm") for text in stub.texts):
            entry.spec |= {"skip_rows": "|".join(map(patterns.literal, others))} if others else {}
            return units.spelling(first, "mm")
    return None


def _unit_by_pairs(texts: list[str]) -> str | None:
    """Of the first of two figures in a cell, if one is the other in inches."""
    pairs = [match.groups() for match in map(_PAIR.fullmatch, texts) if match]
    plain = [
        (float(one), float(other)) for one, other in pairs if re.fullmatch(r"\d*\.?\d+ \d*\.?\d+", f"{one} {other}")
    ]
    worth = median([other / one for one, other in plain if one and 2 * len(pairs) > len(texts)] or [1])
    fitting = {"in": worth / MM_PER_INCH, "mm": worth * MM_PER_INCH}
    return next((unit for unit, share in fitting.items() if abs(share - 1) < CONVERTED_WITHIN), None)


def _settle_unit(entry: Entry, texts: list[str]) -> None:
    """Millimetres, unless the page or the figures say inches. Where the two disagree, the entry asks."""

    def share(pattern: str) -> float:
        return sum(bool(re.fullmatch(pattern, text)) for text in texts) / max(len(texts), 1)

    said = list(_units_named(entry.layout))
    is_small = median([value for it in entry.series for value in values(it) if value] or [0]) < LARGEST_IN_INCHES
    if share(r"(\d+[ -])?\d+[/⁄](2|4|8|16|32|64)|\.\d+") > INCH_SHARE or (said[:1] == ["in"] and is_small):
        entry.take(Option({"unit": "in"}))
    elif "mm" not in said and (said or share(r"\d+\.\d\d+") > 0.5):
        choices = ("in", "mm") if is_small else ("mm", "in")
        entry.ask("Are these dimensions in inches or millimetres?", "unit", {it: it for it in choices})


def _units_named(layout: Layout) -> Iterator[str]:
    for text in (*layout.header_texts, *layout.titles, *layout.page_texts):
        for word in re.findall(r"\bmm\b|мм|[\[(]in\.?[\])]|^in\.?$|[^\W\d]{4,}", text):
            if word in ("mm", "мм"):
                yield "mm"
            elif units.spelling(word, "mm") == "in" or "inch" in layout.reader.tags(word):
                yield "in"

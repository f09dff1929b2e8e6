"""Dimensions: figures by model and by the letters of a drawing."""

import re
from collections.abc import Iterator
from dataclasses import replace
from statistics import median

from ...parsing import patterns, units
from ..describe import FIGURE, where
from ..fields import FieldDraft, FieldDrafts, TextKind
from ..layouts.series import MOSTLY, CellSeries, Layout
from ..options.models import name_the_model
from ..options.variants import tell_apart
from ..trials import CannotTellError, Entry, Option, entry_of, rivals, sound_share

FEWEST_LETTERS, FEWEST_WITH_A_TITLE = 3, 2
LONGEST_LABEL = 4  # words, with a fit or `max.`
INCH_SHARE = 0.3  # of a table's figures that are fractions, or have no digit before their point
LARGEST_IN_INCHES = 30  # for its median figure
MM_PER_INCH, CONVERTED_WITHIN = 25.4, 0.05
AMBIGUOUS = "it gives several figures for one model and letter; say what tells them apart (`variant`)"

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


def dimensions_entry(layout: Layout, free: list[CellSeries], models: list[Option]) -> Entry | None:
    every = [series for series in (*free, *layout.stubs) if series not in models[0].series]
    is_titled = "dimension" in layout.tags([*layout.titles, *layout.header_texts])
    lettered = {series: label for series in every if (label := _letter(series)) and not _is_something_else(series)}
    of_oil = {col for series in layout.series if "oil" in series.tags for col in series.columns}
    lettered = {series: label for series, label in lettered.items() if not series.columns <= of_oil}  # `l` is litres
    by_row = next((it for it in every if it.is_stub and _holds_letters(it)), None) if len(lettered) < 2 else None
    labels = list(dict.fromkeys(by_row.texts if by_row else lettered.values()))
    if len(labels) < (FEWEST_WITH_A_TITLE if is_titled else FEWEST_LETTERS):
        return None
    has_few_letters = not by_row and 2 * len(lettered) < sum(not series.is_stub for series in every)
    has_litres = by_row is not None and by_row.quantity == "volume"
    if not is_titled and (has_few_letters or has_litres or _holds_other_figures(layout, free, labels)):
        return None

    own = [it for it in every if not it.quantity and (it is by_row or not it.is_stub)] if by_row else list(lettered)
    texts = [text for series in (every if by_row else own) if not series.is_stub for text in series.texts]
    others = [] if by_row else [label for series in every if series not in lettered and (label := _letter(series))]
    entry = entry_of(layout, "dimensions", Option(_fields(layout, by_row, labels, others, texts), series=tuple(own)))
    entry.find_by(labels[:3])
    name_the_model(entry, models)
    unit = _unit_by_rows(entry) or _unit_by_pairs(texts)
    if entry.question or sound_share(records := entry.records()) < 0.5:
        return None
    # If most rows clash under the one name that a caption gives, they are about other things than that model.
    if entry.fields["model"].kind in ("caption", "title") and 2 * len(rivals(records)) > len(records):
        return None
    if unit := unit or _unit_of_the_table(entry, texts):
        entry.fields["unit"] = FieldDraft(value=unit)
    if not (tell_apart(entry) or tell_apart(entry, "drawing")):
        raise CannotTellError(AMBIGUOUS)
    return entry


def _holds_other_figures(layout: Layout, free: list[CellSeries], labels: list[str]) -> bool:
    """Whether its letters are mounting positions, or its title speaks of oil or of loads."""
    if len(_MOUNTINGS.intersection(labels)) >= FEWEST_LETTERS and {"V1", "V5", "V6"} & set(labels):
        return True
    said = [*map(layout.reader.meaning, layout.titles[:1] + layout.corner), *(it.meaning for it in free if it.caption)]
    return any("oil" in it.tags or it.quantity in _OTHER_FIGURES for it in said)


def _fields(
    layout: Layout, by_row: CellSeries | None, labels: list[str], others: list[str], texts: list[str]
) -> FieldDrafts:
    """`others` are the labels that look like letters and are none."""
    value = FieldDraft(rest=True, unless="|".join(f"^{patterns.literal(label)}$" for label in dict.fromkeys(others)))
    if 2 * sum(bool(_PAIR.fullmatch(text)) for text in texts) > len(texts):  # in two units
        value = replace(value, pattern=rf"^(.+?)(?:\s|\s?[(\[]){FIGURE}[)\]]?$")
    elif any(re.fullmatch(rf"{FIGURE} ?\({FIGURE}\)", text) for text in texts):  # the standard size, and one on request
        value = replace(value, pattern=rf"^(.+?)(?: \({FIGURE}\))?$")

    kind: TextKind = "stub" if by_row else "header"
    pattern = _symbol_pattern([text for it in layout.stubs for text in it.texts] if by_row else layout.header_texts)
    symbol = FieldDraft(kind, pattern)
    if by_row and len(layout.stubs) > 1:  # another stub may hold fits, which look like letters
        symbol = replace(where(layout, by_row), pattern=pattern)
    if any(patterns.matches(_FIT, label) for label in labels):
        fit = FieldDraft(kind, _FIT, optional=True)
        return {"symbol": symbol, "value": replace(value, template="{} {_fit}"), "_fit": fit}
    return {"symbol": symbol, "value": value}


def _symbol_pattern(labels: list[str]) -> str:
    """The plainest pattern that finds in these labels what the full one does."""
    for plain in _PLAIN_SYMBOLS:
        if all(patterns.captures(plain, text) == patterns.captures(_SYMBOL, text) for text in labels):
            return plain
    return _SYMBOL


def _is_a_letter(text: str) -> bool:
    return patterns.matches(_SYMBOL, text) and len(text.split()) <= LONGEST_LABEL


def _letter(series: CellSeries) -> str | None:
    return next(filter(_is_a_letter, series.labels), None)


def _holds_letters(stub: CellSeries) -> bool:
    texts = set(stub.texts)
    return sum(map(_is_a_letter, texts)) >= max(FEWEST_WITH_A_TITLE, MOSTLY * len(texts))


def _is_something_else(series: CellSeries) -> bool:
    """Whether a unit or a word shows that a letter, such as `M2` or `i`, is a symbol. `CC` and `PS` are letters."""
    said = series.meaning
    is_printed = any(it in ("KG", "HP", "LB", "KW") or not re.fullmatch(r".\*?|[A-Z]{2}", it) for it in said.units)
    has_another_unit = is_printed and not (said.unit_of("length") or said.unit_of("backlash"))
    is_a_ratio = series.quantity == "ratio" and not re.fullmatch(r"[iIuU]\*?", series.labels[0])
    is_worded = "worded" in said.tags and series.quantity != "length"
    return has_another_unit or is_a_ratio or is_worded or ("reference" in said.tags and series.is_stub)


def _unit_by_rows(entry: Entry) -> str | None:
    """Where each size has a row in inches and one in millimetres, the first is read."""
    for stub in entry.layout.stubs:
        first, *others = dict.fromkeys(stub.texts)
        if all(units.factor(text, "mm") for text in stub.texts):
            entry.skip_rows = "|".join(map(patterns.literal, others)) or None
            return units.spelling(first, "mm")
    return None


def _unit_by_pairs(texts: list[str]) -> str | None:
    """The unit of the first of two figures in a cell, if one is the other in inches."""
    pairs = [match.groups() for match in map(_PAIR.fullmatch, texts) if match]
    plain = [tuple(map(float, pair)) for pair in pairs if all(re.fullmatch(r"\d*\.?\d+", it) for it in pair)]
    worth = median([other / one for one, other in plain if one and 2 * len(pairs) > len(texts)] or [1])
    fitting = {"in": worth / MM_PER_INCH, "mm": worth * MM_PER_INCH}
    return next((unit for unit, share in fitting.items() if abs(share - 1) < CONVERTED_WITHIN), None)


def _unit_of_the_table(entry: Entry, texts: list[str]) -> str | None:
    """Inches if the page or the figures say so; millimetres need no saying. Where the two disagree, the entry asks."""

    def share(pattern: str) -> float:
        return sum(bool(re.fullmatch(pattern, text)) for text in texts) / max(len(texts), 1)

    said = list(_units_named(entry.layout))
    is_small = median([value for it in entry.series for value in it.values if value] or [0]) < LARGEST_IN_INCHES
    if share(r"(\d+[ -])?\d+[/⁄](2|4|8|16|32|64)|\.\d+") > INCH_SHARE or (said[:1] == ["in"] and is_small):
        return "in"
    if "mm" not in said and (said or share(r"\d+\.\d\d+") > 0.5):
        choices = {unit: FieldDraft(value=unit) for unit in (("in", "mm") if is_small else ("mm", "in"))}
        entry.ask("Are these dimensions in inches or millimetres?", "unit", choices)
    return None


def _units_named(layout: Layout) -> Iterator[str]:
    for text in (*layout.header_texts, *layout.titles, *layout.page_texts):
        for word in re.findall(r"\bmm\b|мм|[\[(]in\.?[\])]|^in\.?$|[^\W\d]{4,}", text):
            if word in ("mm", "мм"):
                yield "mm"
            elif units.spelling(word, "mm") == "in" or "inch" in layout.reader.tags(word):
                yield "in"

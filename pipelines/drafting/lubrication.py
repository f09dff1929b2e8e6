"""Oil quantities by mounting position, and approved lubricants by brand and grade."""

import re

from ..parsing import patterns
from . import conditions
from .describe import Spec, figures, where
from .language.names import MOUNTING
from .layouts import Layout, Series
from .performance import name_the_model
from .trials import CannotTellError, Entry, Option, entry_of, rivals, sound_share

_GRADES = "32|46|68|100|150|220|320|460|680|1000"
_GRADE = rf"(?:^|VG|ISO|CLP) ({_GRADES})(?! [°-])"
_ENDS_WITH_GRADE = rf"[^\d ] ({_GRADES})$"
_BASES = {"PAO": r"PAO|CLP HC|poly-?alpha\w*|polialfa\w*", "PG": r"PA?G|pol[iy](?:alkylene)? ?gl[iy][ck]ol\w*"}
_MOUNTINGS = rf"(?-i:{MOUNTING})"
FEWEST_BRANDS = 3
MOST_MISGRADED = 0.05  # of the products, whose names end in another grade than their column's


def oil_entry(layout: Layout, free: list[Series], models: list[Option]) -> Entry | None:
    named = {series for option in models[:1] for series in option.series}
    free = [series for series in free if not series.in_header and series not in named]
    near = layout.tags(layout.titles[:3])
    is_titled = "oil" in near and "dimension" not in near
    chosen = [series for series in free if (series.quantity == "volume" and ("oil" in series.tags | near or not series.labels[:1] or len(series.labels[0]) > 2)) or ("oil" in series.tags and not series.quantity)]
    if is_titled and _mounting(layout, free):
        chosen = [series for series in free if series in chosen or not series.quantity or _is_mounting(series)]
    if not chosen or not models:
        return None

    said = (layout.reader.meaning(text).unit_of("volume") for text in (*layout.titles, *layout.page_texts))
    unit = next(filter(None, (series.meaning.unit_of("volume") for series in chosen if len(series.labels) != 1 or len(series.labels[0]) > 1)), None) or next(filter(None, said), None)
    litres: Spec = figures(layout, chosen[0], "volume") if len(chosen) == 1 else where(layout, *chosen)
    if not litres or "position" in litres or "rest" in litres:
        others = [series.labels[0] for series in free if series not in chosen and series.labels]
        litres = {"rest": True} | ({"unless": "|".join(f"^{patterns.literal(it)}$" for it in others)} if others else {})
    mounting = _mounting(layout, chosen)
    entry = entry_of(layout, "oil_quantities", Option({"litres": litres | ({"unit": unit} if unit and unit != "l" else {})}, series=tuple(chosen)))
    entry.take(Option({"mounting": mounting} if mounting else {}))
    name_the_model(entry, models)
    if not unit and "question" not in entry.spec:
        choices = {name: litres | {"unit": name} for name in ("l", "gal", "qt", "ml")}
        entry.spec["question"] = {"asks": "In which unit are these oil quantities?", "field": "litres", "choices": choices}
    if "rest" in litres and not mounting:
        return None
    if "rest" in litres:
        entry.spec["find"] = {"labels": _first_labels(layout, mounting or {})}
    return entry if conditions.tell_apart(entry) and sound_share(entry.records()) > 0.5 else None


def _first_labels(layout: Layout, mounting: Spec) -> list[str]:
    pattern = mounting.get("header") or mounting.get("stub") or r"^\D+$"
    return [patterns.flat(item.text).replace("*", "") for item in layout.panels[0].labels if patterns.matches(pattern, item.text)][:2]


def _is_mounting(series: Series) -> bool:
    return any(re.fullmatch(rf"{MOUNTING}(?:\W+{MOUNTING})*", patterns.flat(label)) for label in series.labels)


def _mounting(layout: Layout, chosen: list[Series]) -> Spec | None:
    """Codes such as `B3`, a letter after the word for position, or else the words over each column."""
    headers = list(dict.fromkeys(label.text for it in chosen for panel, slots in it.slots.items() for slot in slots[:60] for label in panel.above(slot)))
    for key, texts in (("header", headers), *(("stub", stub.texts) for stub in layout.stubs)):
        coded = [text for text in texts if re.fullmatch(rf"(?:[^\W\d]{{3,}}\W+)?{MOUNTING}(?:\W+{MOUNTING})*", patterns.flat(text))]
        if coded and (key == "header" or len(coded) > len(texts) / 2) and not all(re.fullmatch(r"\D+[1-9]\d+", text) and not text.startswith("B") for text in coded):
            return {key: _MOUNTINGS} | ({"each": _MOUNTINGS} if any(len(patterns.captures(_MOUNTINGS, text)) > 1 for text in coded) else {})
        worded = (re.fullmatch(r"([^\W\d]{3,})[. ]+(\w{1,3})", patterns.flat(text)) for text in texts)
        if word := next((match[1] for match in worded if match and "mounting" in layout.reader.tags(match[1])), None):
            return {key: rf"^{word}\.? (\w{{1,3}})$"}
    for stub in (stub for stub in layout.stubs if ("mounting" in stub.tags and not stub.tags & {"model", "reference"}) or all("mounting" in layout.reader.tags(text) for text in stub.texts)):
        return {"stub": "^(?:" + "|".join(map(patterns.literal, dict.fromkeys(stub.texts))) + ")$"}
    own = [next((label for label in it.labels if not all(label in other.labels for other in chosen)), None) for it in chosen]
    if len(chosen) > 1 and all(label and len(label.split()) <= 4 for label in own) and chosen[0].along == "column":
        return {"header": "^(?:" + "|".join(patterns.literal(label or "") for label in own) + ")$"}
    for line in (line for line in layout.titles[:2] if "mounting" in layout.reader.tags(line)):
        if match := re.search(rf"(\w+)(?::| (?={MOUNTING}$)) ?\S+$", patterns.flat(line)):
            return {"caption": rf"{match[1]}:? (\w+)$", "fill": "down"}
    return None


def lubricants_entry(layout: Layout) -> Entry | None:
    def is_brand(text: str) -> bool:
        return len(text.split()) <= 3 and not re.search(r"(?<!Q)\d", text) and "oil_brand" in layout.reader.tags(text)

    across = [text for text in layout.header_texts if is_brand(text)]
    down = next((stub for stub in layout.stubs if len(set(filter(is_brand, stub.texts))) >= FEWEST_BRANDS), None)
    if not down and len(across) < FEWEST_BRANDS:
        return None
    columns = [series for series in layout.stubs + layout.series if series is not down and not series.in_header]
    products = columns if down else [series for series in columns if set(series.labels) & set(across)]
    fields: Spec = {"brand": where(layout, down) | {"fill": "block"} if down else {"header": "|".join(map(patterns.literal, across))}}
    places = sorted({col + 1 for series in products for slots in series.slots.values() for _, col in slots})
    fields["product"] = {"position": places}
    grades = [series for series in columns if series not in products and series.share(rf".*\b(?:{_GRADES})") > 0.7]
    if down and any(patterns.matches(_GRADE, text) for text in layout.header_texts):
        fields["iso_vg"] = {"header": _GRADE}
    elif grades:
        fields["iso_vg"] = where(layout, grades[0]) | {"pattern": f"({_GRADES})", "fill": "block"}
    elif sum(patterns.matches(_ENDS_WITH_GRADE, text) for it in products for text in it.texts) > sum(len(it.texts) for it in products) / 2:
        fields["iso_vg"] = {"position": places, "pattern": f"({_GRADES})$", "optional": True}
    else:
        raise CannotTellError("it lists lubricants, but not by viscosity grade; say which columns are `product`")
    entry = entry_of(layout, "lubricants", Option(fields | _base(layout, down is not None), series=tuple(columns)))
    del entry.spec["specifications"]
    entry.spec["find"] = {"labels": [patterns.flat(text) for text in (list(filter(is_brand, down.texts)) if down else across)[:2]]}
    records = entry.records()
    graded = ((re.search(_ENDS_WITH_GRADE, str(it.plain("product"))), it.number("iso_vg")) for it in records)
    if sum(own is not None and float(own[1]) != grade for own, grade in graded) > MOST_MISGRADED * len(records) or rivals(records):
        raise CannotTellError("its lubricants' names disagree with their grades; check its columns")
    return entry if records else None


def _base(layout: Layout, in_header: bool) -> Spec:
    meanings = {}
    for text in layout.header_texts if in_header else [text for stub in layout.stubs[:2] for text in stub.texts if len(text) < 30]:
        family = next((name for name, pattern in _BASES.items() if patterns.matches(pattern, text)), None)
        said = sorted(layout.reader.tags(text) & {"mineral", "synthetic"})
        if (family or len(said) == 1) and not re.search(r"\d\d", text):
            meanings[f"^{patterns.literal(text)}$"] = family or said[0]
    return {"base": {"header" if in_header else "stub": "|".join(meanings), "map": meanings, "optional": True}} if meanings else {}

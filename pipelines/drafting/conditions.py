"""The ways in which a layout may state ratios, speeds and motor powers, and what else tells its rows apart."""

import re
from collections.abc import Iterator
from math import log10

from ..mapping.labels.read_panel import may_be_a_key
from ..parsing import numbers, patterns, units
from .describe import FIGURE, Spec, figures, key_column, readable, values, where
from .language.names import MOTOR_KW
from .layouts import Layout, Series, lines_above
from .trials import NOTHING, Entry, Option, is_sound, rivals

SPEED = r"\d+(?:[., ]\d\d\d)?"
SLOWEST_STATED = 200  # rpm; a lower speed that stands by itself is the output's
PREFERRED_WITHIN = 0.12  # of a step of the R20 series
LEAST_REDUCTION = 3  # that a column of ratios reaches, if nothing but arithmetic says that it is one
MOTOR_WITHIN = 0.03
FEW_RIVALS = 0.05  # of the rows may share their keys, through misprints; the checks withhold those
_INPUT_SPEED = rf"n [1e]N?\)?(?: [=:]|\s) ({SPEED})[a-z]*"
_AS_A_RATIO = rf"(?<![\d/.,-])(?:{FIGURE} : 1(?![\d.,])|1 : {FIGURE})|^1/{FIGURE}$"
_NOT_OWN = {"maximum", "average", "permitted", "exceptional", "motor", "peak"}


def plain_ratio_options(layout: Layout) -> Iterator[Option]:
    """For the views that have no nominal ratio."""
    for option in ratio_options(layout):
        yield option._replace(fields={"ratio": option.fields["ratio"]}, series=option.series[:1])


def ratio_options(layout: Layout) -> Iterator[Option]:
    """Each series as the exact ratio, with another as the nominal. Exact ones are the less round."""
    labelled = [series for series in layout.of("ratio") if not series.tags & {"reference"}]
    labelled += [series for series in layout.stubs if series.quantity == "ratio" and "reference" not in series.tags and series.share(r".*\d") > 0.5]
    for series in labelled:
        merit = 2 + ("exact" in series.tags) - ("rated" in series.tags) - _roundness(series) / 2
        nominal = [it for it in labelled if it is not series and ("rated" in it.tags or _roundness(it) > _roundness(series)) and "exact" not in it.tags]
        fields = {"ratio": key_column(layout, series)}
        if nominal:
            yield Option(fields | {"nominal_ratio": key_column(layout, nominal[0])}, merit, (series, nominal[0]))
        elif "rated" in series.tags and "each" not in fields["ratio"]:
            yield Option(fields | {"nominal_ratio": fields["ratio"]}, merit, (series,), remark="Only nominal ratios are printed.")
        else:
            yield Option(fields, merit, (series,))
    if any("model" not in layout.reader.tags(series.labels[0]) for series in labelled if series.labels):
        return  # else the label is a corner's, and may be for the keys along the top
    for series in (series for series in _unnamed(layout) if max(filter(None, values(series)), default=0) >= LEAST_REDUCTION):
        spec = key_column(layout, series, "ratio")
        yield Option({"ratio": spec}, 0.5, (series,), needs_proof=series.share(rf"{FIGURE} ?: ?1|1 ?[:/] ?{FIGURE}") < 1)
    for series in layout.stubs:
        if series.share(rf".*\d.*[_ /-] ?{FIGURE}\b.*") > 0.8:
            ending = rf".*_ ({FIGURE})" if "_" in series.texts[0] else rf"({FIGURE})$"
            yield Option({"ratio": where(layout, series) | {"pattern": ending}}, needs_proof=True)
    for key, texts in _places(layout):
        stated = (match for text in texts for match in re.finditer(rf"([^\W\d]+) ?[=:]? ?(?:1 ?[:/] ?)?{FIGURE}(?![\d.,]* ?(?:[-–…]|to|\.\.))", text))
        if word := next((match[1] for match in stated if match and layout.reader.meaning(match[1]).quantities == ("ratio",)), None):
            yield Option({"ratio": _said(key, rf"{word} [=:]? ((?:1 [:/] )?{FIGURE})")}, 1.0)
            break
    for key, texts in _places(layout):
        if any(patterns.matches(_AS_A_RATIO, text) and len(text.split()) <= 8 for text in texts):
            yield Option({"ratio": _said(key, _AS_A_RATIO)}, 2.1 if key == "header" else 1.1, needs_proof=key == "title" and "ratio" not in layout.tags(texts))
            break


def _roundness(series: Series) -> float:
    known = [value for value in values(series) if value and value > 0]
    is_round = (abs((steps := 20 * log10(it)) - round(steps)) < PREFERRED_WITHIN or it % 5 == 0 for it in known)
    return sum(is_round) / len(known) if known else 0.0


def _unnamed(layout: Layout) -> list[Series]:
    """Series whose labels say nothing, so that only arithmetic can tell what they are."""
    found = [it for it in layout.series if not it.quantity and not it.tags - {"filler", "exact", "rated"} and (it.labels or it.position or it.in_header)]
    found += [it for it in layout.of("torque", "power") if it.in_header and "model" not in it.tags]
    return [series for series in found if readable(series) > 0.8][:4]


def _places(layout: Layout) -> list[tuple[str, list[str]]]:
    """The texts of each kind of label that may state a condition, the nearest kind first."""
    captions = [line.text for panel in layout.panels for line in panel.captions[:4]]
    titles = [line.text for line in lines_above(layout.panels[0])] + layout.page_texts
    stubs = [label for series in layout.series if series.along == "row" for label in series.labels] + [text for it in layout.stubs for text in it.texts[:9]]
    kinds = (("band", layout.heading_texts), ("header", layout.header_texts), ("stub", stubs), ("caption", captions), ("title", titles))
    return [(key, [patterns.flat(text.replace("#", "1000")) for text in texts]) for key, texts in kinds]


def _said(key: str, pattern: str) -> Spec:
    return {key: pattern} | ({} if key in ("header", "stub") else {"fill": "down"})


def input_speed_options(layout: Layout, elsewhere: list[str]) -> Iterator[Option]:
    """`elsewhere` is the text of the whole document, whose speeds count only if the output speeds bear them out."""
    for series in layout.of("speed"):
        if "output" not in series.tags and not series.tags & _NOT_OWN - ({"permitted", "average", "motor"} if "rated" in series.tags else {"motor"}):
            is_told = bool(series.tags & {"input", "motor"})
            spec = key_column(layout, series)
            yield Option({"n1_rpm": spec}, 2.5 if series.along != "row" or series.in_header else 1.2, (series,), not is_told)
    for series in (series for series in _unnamed(layout) if all(not it or (it >= SLOWEST_STATED and it % 5 == 0) for it in values(series))):
        yield Option({"n1_rpm": key_column(layout, series, "speed")}, 0.2, (series,), needs_proof=True)
    for rank, (key, texts) in enumerate(_places(layout)):
        for pattern, is_told in dict(filter(None, (_stated_speed(layout, text) for text in texts))).items():
            yield Option({"n1_rpm": _said(key, pattern)}, 2.2 - rank / 10 - (not is_told), needs_proof=not is_told and key == "title")
            if key == "header":  # a frame's title spans some columns only
                yield Option({"n1_rpm": _said("band", pattern)}, 1.9 - (not is_told))
    for pattern, text in {found[0]: text for text in elsewhere if (found := _stated_speed(layout, text)) and found[1]}.items():
        speed = re.sub(r"\D", "", patterns.captures(pattern, text)[0])
        yield Option({"n1_rpm": int(speed)}, -0.5, needs_proof=True, remark=f"The input speed is from '{text[:80]}', and the output speeds bear it out.")
    yield NOTHING


def _stated_speed(layout: Layout, text: str) -> tuple[str, bool] | None:
    """The pattern for an input speed that a text states, and whether its words say that it is the input's."""
    if not re.search(r"\d\d", text):
        return None
    if patterns.matches(_INPUT_SPEED, text) and not re.search(r"n ?1 ?[<>≤≥]", text):
        return _INPUT_SPEED, True
    for match in re.finditer(rf"(?<![\d.,–-])({SPEED}) ?[\[(]?([^\s\d)\],;][^\s)\],;]*|1/min)?", text):
        before = re.split(r"[.;] ", text[: match.start()])[-1]
        near = layout.tags([*before.split()[-5:], *text[match.end() :].split()[:1]])
        unit = (match[2] or "").rstrip(".")
        is_rpm = units.factor(unit, "rpm") is not None
        is_told = "input" in near and (is_rpm or ("speed" in near or "rpm" in before.lower()) and not units.is_unit(unit))
        if near & {"maximum", "up_to", "over", "exceptional"} - (layout.tags([text]) & {"maximum"} if "torque" in layout.tags([text]) else set()) or re.search(r"[<>≤≥] ?$", before):
            continue
        if is_rpm and (is_told or int(re.sub(r"\D", "", match[1])) >= SLOWEST_STATED):
            return rf"({SPEED}) [\[(]?{patterns.literal(unit)}", is_told
        if is_told and (words := re.findall(r"[^\W\d]+", before)):
            return rf"{words[-1]}\W*({SPEED})", True
    return None


def output_speed_options(layout: Layout, name: str) -> Iterator[Option]:
    for series in layout.of("speed"):
        if not series.tags & {"input", "motor", "maximum", "peak", "emergency"}:
            spec = key_column(layout, series) if name == "printed_n2_rpm" else figures(layout, series)
            yield Option({name: spec}, 1 + ("output" in series.tags), (series,), "output" not in series.tags and name == "printed_n2_rpm")
    for series in _unnamed(layout):
        yield Option({name: figures(layout, series, "speed")}, 0.1, (series,), needs_proof=True)


def is_of_motors(series: Series) -> bool:
    """Whether a series of powers holds only those of standard motors."""
    scale = units.factor(series.meaning.unit_of("power") or "kW", "kW") or 1
    powers = [value * scale for value in values(series) if value]
    if series.share(r"1/\d{1,2}|[\d.]+|3/4|1[- ]1/2") == 1 > series.share(r"[\d.]+"):
        return True  # only motors come in fractions
    return bool(powers) and all(any(abs(power / standard - 1) < MOTOR_WITHIN for standard in MOTOR_KW) for power in powers)


def stated_power_options(layout: Layout) -> Iterator[Option]:
    """A motor's power in a heading row, a header or a caption."""
    first = layout.reader.meaning(" ".join(label.text for label in layout.panels[0].above((layout.panels[0].body[0], 0))))
    if (unit := first.unit_of("power")) and any(re.fullmatch(FIGURE, text) for text in layout.heading_texts):
        yield Option({"power_kw": _said("band", f"^{FIGURE}$") | {"unit": unit}}, 2.1)
    for rank, (key, texts) in enumerate(_places(layout)):
        every = [match[1] for text in texts if len(text.split()) < 12 or key == "band" for match in re.finditer(rf"(?<![\d.,–-])(?:\d/\d|{FIGURE}) ?([^\W\d]+)", text)]
        printed = sorted((unit for unit in every if units.factor(unit, "kW")), key=lambda unit: units.factor(unit, "kW") != 1)
        if printed:
            yield Option({"power_kw": _said(key, rf"(?:\d[ -])?\d/\d {printed[0]}|{FIGURE} {printed[0]}" if "/" in "".join(texts) and printed[0].lower() == "hp" else f"{FIGURE} {printed[0]}")}, 2 - rank / 10)


def tell_apart(entry: Entry, name: str = "variant") -> bool:
    """Where rows have the same keys and differ, finds the label that parts them. Says whether few rivals are left."""
    records = entry.records()
    if any(re.fullmatch(r"\d\d ?Hz", text) for text in entry.layout.header_texts) and entry.view in ("ratings", "gearmotors"):
        frequencies = {text for text in entry.layout.header_texts if re.fullmatch(r"\d\d ?Hz", text)}
        entry.take(Option({name: {"header": r"\d\d Hz", "optional": True}} if len(frequencies) > 1 else {}))
        records = entry.records()
    fewest, sound, best = len(rivals(records)), sum(map(is_sound, records)), None
    for option in _variant_options(entry, name) if fewest > FEW_RIVALS * len(records) else ():
        parted = entry.records(option.fields)
        if len(rivals(parted)) < fewest / 2 and sum(map(is_sound, parted)) >= sound:
            fewest, best = len(rivals(parted)), option
        if not fewest:
            break
    if best:
        entry.take(best)
    return fewest <= max(FEW_RIVALS * len(records), 2)


def _variant_options(entry: Entry, name: str) -> Iterator[Option]:
    layout = entry.layout
    free = [it for it in layout.series + layout.stubs if it not in entry.series and not all(map(units.is_unit, it.texts))]
    for series in (series for series in free if series.in_header and series.labels):
        yield Option({name: where(layout, series) | {"template": f"{_short(series.labels[0])} {{}}"}}, series=(series,))
    for unit in dict.fromkeys(numbers.tidy(text).lstrip("0123456789 .,") for text in layout.header_texts if text[0].isdigit()):
        if unit and units.is_unit(unit):
            yield Option({name: {"header": rf"\d[\d., ]* {patterns.literal(unit)}"}})
    yield from caption_variants(layout, name)
    for series in (it for it in free if not it.in_header and it.along == "column" and (it.is_stub or it.quantity in ("ratio", "stages", "temperature", "life") or it.tags & {"duty", "reference"})):
        label = {} if series.is_stub or not series.labels else {"template": f"{_short(series.labels[0])} {{}}"}
        yield Option({name: where(layout, series) | {"fill": "block", "optional": True} | label}, series=(series,))
    if layout.heading_texts:
        yield Option({name: {"band": "|".join(map(shape, layout.heading_texts[:12])), "optional": True}})
    for row in (-2, -3, -1):
        labels = {above[-row - 1].text for it in entry.series for panel, slots in it.slots.items() for slot in slots[:50] if len(above := panel.above(slot)) >= -row}
        if len(labels) > 1 and (entry.view not in ("ratings", "gearmotors") or layout.tags(labels) & {"duty", "life", "stages"}):
            yield Option({name: {"header": "^(?:" + "|".join(sorted(set(map(shape, labels)))) + ")$", "optional": True}})


def caption_variants(layout: Layout, name: str) -> Iterator[Option]:
    """A duty class, a frequency or a life in the caption; else the nearest line of words."""
    lines = [line.text for panel in layout.panels for line in panel.captions[:4] if len(line.text.split()) <= 6]
    stated = [line for line in lines if layout.tags([line]) & {"duty", "life"} or "condition" in layout.reader.meaning(line).states]
    if stated:
        yield Option({name: {"caption": "|".join(dict.fromkeys(map(shape, stated))), "fill": "down"}})
    yield Option({name: {"caption": r"^.*[^\W\d]{4}.*", "fill": "down", "optional": True}})


def shape(text: str) -> str:
    return re.sub(r"\d+", lambda _: r"\d+", patterns.literal(text))


def _short(label: str) -> str:
    return re.sub(r"[{}]", "", patterns.flat(label.split("\n")[0]))[:30].strip()


def skip_harmless_headings(entry: Entry) -> None:
    """A heading row with digits puts the rows below it in doubt, unless a field reads it or it names no key."""
    layout = entry.layout
    reading = [field[key] for field in entry.spec["fields"].values() for key in ("band", "caption", "title") if isinstance(field, dict) and key in field]
    harmless = []
    for text in (text for text in layout.heading_texts if may_be_a_key(text) and not any(patterns.matches(it, text) for it in reading)):
        meaning = layout.reader.meaning(text)
        is_key = "speed" in meaning.states and "n1_rpm" in entry.spec["fields"] and not _reads_cells(entry, "n1_rpm")
        if not is_key and (_reads_cells(entry, "model", ("label", "position")) or not re.search(r"[A-ZА-Я]{1,5}[ -]?\d\d", text)):
            harmless.append(shape(text))
    if harmless:
        entry.spec["skip_rows"] = "^(?:" + "|".join(dict.fromkeys(harmless)) + ")$"


def _reads_cells(entry: Entry, name: str, keys: tuple[str, ...] = ("label", "position", "header")) -> bool:
    field = entry.spec["fields"].get(name)
    return isinstance(field, dict) and bool(field.keys() & set(keys))

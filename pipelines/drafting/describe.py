"""Says in a recipe's words where a series stands and how its cells are read."""

import re
from collections.abc import Iterator
from typing import Any

from ..mapping.labels.pick_cells import pick
from ..parsing import numbers, patterns, units
from ..recipes.recipe import Columns
from .language.meaning import NUMBER, UNIT_OF, Reader
from .layouts import Layout, Series

Spec = dict[str, Any]  # a field, or an entry, as it is written

LONGEST_LABEL = 45  # characters; of a longer one, a telling line is quoted
LEAST_READABLE = 0.8  # of a series' cells; the rest are misprints and remarks
FEWEST_GROUPED = 4  # figures such as `3,390`, to tell their mark by
FIGURE = r"\d*[.,]?\d+"
_LISTED = r"\d+(?:\.\d+)?(?: ?: ?1)?"


def where(layout: Layout, *chosen: Series) -> Spec:
    """The shortest way to pick these series' cells and no others."""
    if chosen[0].in_header and not chosen[0].labels:
        return {"header": rf"^{FIGURE}$"}
    wanted = {(panel, slot) for series in chosen for panel, slots in series.slots.items() for slot in slots}
    others = [series for series in layout.series + layout.stubs if series not in chosen]
    spec: Spec = {}
    for spec in _ways(layout, chosen):
        columns = Columns.model_validate(spec)
        picked = {(panel, slot) for panel in layout.panels for slot in pick(panel, columns)}
        strays = [series for series in others if any((panel, slot) in picked for panel, slots in series.slots.items() for slot in slots)]
        strays = [series for series in strays if chosen[0].is_stub or not series.is_stub or "position" in spec]
        if wanted <= picked and not strays:
            return spec
        if wanted <= picked and (unless := _unless(layout.reader, chosen, strays)) and ("along" in spec or len(spec["label"]) == len(chosen[0].labels) if "label" in spec else False):
            return spec | {"unless": unless}
    return spec


def _ways(layout: Layout, chosen: tuple[Series, ...]) -> Iterator[Spec]:
    first = chosen[0]
    shared = [label for label in first.labels if all(label in series.labels for series in chosen)]
    positions = {"position": _one_or_all(sorted({slot[1] + 1 for it in chosen for slots in it.slots.values() for slot in slots}))}
    if not shared:
        if not first.position:
            return
        yield positions
        return
    # Every label that has a bearing is quoted, so that a release which changes one is noticed.
    telling = [label for label in shared if layout.reader.meaning(label).tags - {"filler"} or layout.reader.meaning(label).units or label is shared[0]]
    for labels in ([_shortened(label, layout.reader) for label in telling], list(map(_whole, shared))):
        spec = {"label": _one_or_all(labels)}
        if not first.in_header:
            yield spec
        yield spec | {"along": first.along}
    yield spec | positions


def _one_or_all(values: list[Any]) -> Any:
    return values[0] if len(values) == 1 else values


def _whole(label: str) -> str:
    return " ".join(patterns.flat(label).replace("*", " ").split())


def _shortened(label: str, reader: Reader) -> str:
    """A header in three languages is known by the line with its symbol or its unit, which OCR gets right most often."""
    if len(label) <= LONGEST_LABEL or "\n" not in label:
        return _whole(label)
    lines = [(line, reader.meaning(line)) for line in label.split("\n")]
    line, said = min(lines, key=lambda it: (not it[1].quantities, "symbol" not in it[1].tags, not it[1].units, len(it[1].unknown), len(it[0])))
    return f"*{_whole(line)}*" if said.quantities and len(line) > 3 else _whole(label)


def _unless(reader: Reader, chosen: tuple[Series, ...], strays: list[Series]) -> str | None:
    own = " ".join(label for series in chosen for label in series.labels)
    words = []
    for series in strays:
        lines = (line for label in series.labels for line in label.replace("#", "\n").split("\n") if line.strip())
        word = next((line for line in lines if not patterns.matches(patterns.literal(line), own)), None)
        if word is None:
            return None
        words.append(patterns.literal(word))
    return "|".join(dict.fromkeys(words))


def figures(layout: Layout, series: Series, quantity: str | None = None) -> Spec:
    """Where a series of figures stands, with its unit, its multiplier, and the part of each cell that is the figure."""
    spec = where(layout, series) or {"rest": True}
    quantity = quantity or series.quantity
    unit = series.meaning.unit_of(quantity)
    if quantity == "efficiency" and not unit and any((number or 0) > 1 for number in values(series)):
        unit = "%"
    if unit and (unit != UNIT_OF[quantity] or len(series.meaning.units) > 1):
        spec["unit"] = unit
    if series.meaning.times and quantity in UNIT_OF and not series.in_header:
        spec["times"] = series.meaning.times
    return spec | _part_of_each_cell(series, quantity == "ratio")


def _part_of_each_cell(series: Series, is_ratio: bool) -> Spec:
    if is_ratio and series.share(rf"{FIGURE}(?:; ?{FIGURE})+|{FIGURE}(?: ?[-–·•|] ?{FIGURE}){{2,}}") > 0.2:
        return {"each": FIGURE}
    if series.share(rf"[(\[{{]{NUMBER}[)\]}}]") > LEAST_READABLE:
        return {"pattern": r"^.(.+).$"}
    if len(series.meaning.units) > 1 and series.share(rf"{FIGURE} {FIGURE}") > LEAST_READABLE and "\n" in series.texts[0]:
        return {"pattern": rf"^{FIGURE}"}  # the second line is in the second unit
    if is_ratio and series.share(rf"{_LISTED}(?:(?:, ?| / ?|; ?| ){_LISTED}){{2,}}/?|{_LISTED}(?:, | / ){_LISTED}|{FIGURE}:1 {FIGURE}:1") > 0.2 and readable(series) < 1:
        return {"each": _LISTED}
    if is_ratio and series.share(rf"{FIGURE}(?:(?: / |; ?| ){FIGURE})+") > 0.5 > readable(series):
        return {"each": FIGURE}
    if series.share(rf"{NUMBER} ?[^\d(\[{{]{{0,6}}[(\[{{].*\d.*[)\]}}]") > 1 - LEAST_READABLE:  # the same in another unit
        return {"pattern": r"^[^(\[{]*[^(\[{ ]"}
    if is_ratio and series.share(rf"\w*[A-Z]\w*/{FIGURE}") > LEAST_READABLE:  # after the kind of gearing
        return {"pattern": rf"({FIGURE})$"}
    return {}


def values(series: Series) -> list[float | None]:
    """Each cell's number, where it is one. A mark that may part thousands is taken to."""
    found: list[float | None] = []
    for text in series.texts:
        try:
            number = numbers.read_ratio(re.sub(r"^[{(\[≤≥]|[})\]]$", "", text if "\n" not in text or series.quantity == "ratio" else text.split("\n")[0]))
            found.append(None if numbers.has_digit(number.suffix) and not units.is_unit(number.suffix) else number.grouped if number.grouped and "," in text else number.value)
        except numbers.UnreadableError:
            found.append(None)
    return found


def readable(series: Series) -> float:
    return sum(value is not None for value in values(series)) / len(series.texts)


def key_column(layout: Layout, series: Series, quantity: str | None = None) -> Spec:
    """The same for a key, which may be printed once for a block."""
    spec = figures(layout, series, quantity)
    return spec | {"fill": "block"} if series.is_sparse and "header" not in spec else spec


def decimal_mark(layout: Layout) -> str:
    """Figures that all have three digits after one mark, and mostly end in 0, are thousands. Then the other is decimal."""
    texts = [text for series in layout.series for text in series.texts]
    if proved := numbers.decimal_mark(texts):
        return proved
    marked = [text for text in texts if re.fullmatch(r"\d+[.,]\d+", text)]
    marks = {text[-4:-3] for text in marked}
    is_grouped = len(marked) >= FEWEST_GROUPED and 2 * sum(text.endswith("0") for text in marked) > len(marked)
    return {",": ".", ".": ","}.get(marks.pop(), "") if is_grouped and len(marks) == 1 else ""

"""Says in a recipe's words where a series stands and how its cells are read."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from ..mapping.pick_cells import pick
from ..parsing import numbers, patterns, units
from ..recipes.field_specs import Columns
from .language.meaning import UNIT_OF, Reader
from .language.tokens import NUMBER
from .layouts.series import Layout, Series

Spec = dict[str, Any]  # a field, or an entry, as it is written

LONGEST_LABEL = 45  # characters; of a longer one, a telling line is quoted
LEAST_READABLE = 0.8  # of a series' cells; the rest are misprints and remarks
SOME = 1 - LEAST_READABLE
FEWEST_GROUPED = 4  # figures such as `3,390`, to tell their mark by
METRIC = {"Nm", "kNm", "daNm", "kW", "W", "N", "kN", "daN", "kg", "l", "ml", "mm", "kgm2", "kgcm2"}
FIGURE = r"\d*[.,]?\d+"
_LISTED = r"\d+(?:\.\d+)?(?: ?: ?1)?"


def as_label(text: str) -> str:
    return " ".join(patterns.flat(text).replace("*", " ").split())


def one_of(texts: Iterable[str]) -> str:
    """The pattern for these whole texts."""
    return "^(?:" + "|".join(map(patterns.literal, dict.fromkeys(texts))) + ")$"


def where(layout: Layout, *chosen: Series) -> Spec:
    """The shortest way to pick these series' cells and no others."""
    if chosen[0].in_header and not chosen[0].labels:
        return {"header": rf"^{FIGURE}$"}
    wanted = {place for series in chosen for place in series.places}
    spec: Spec = {}
    for spec in _ways(layout, chosen):
        columns = Columns.model_validate(spec)
        picked = {(panel, slot) for panel in layout.panels for slot in pick(panel, columns)}
        # Words in a stub are no figures, so a label for figures may stand over them too.
        others = layout.series + layout.stubs * (chosen[0].is_stub or "position" in spec)
        strays = [series for series in others if series not in chosen and not picked.isdisjoint(series.places)]
        if wanted <= picked and not strays:
            return spec
        is_the_last_label = "label" in spec and ("along" in spec or len(columns.label) == len(chosen[0].labels) > 1)
        if wanted <= picked and is_the_last_label and (unless := _unless(chosen, strays)):
            return spec | {"unless": unless}
    return spec


def where_in_blocks(layout: Layout, series: Series) -> Spec:
    """The same for names or conditions, which may be printed once for a block."""
    return where(layout, series) | ({"fill": "block"} if series.is_sparse else {})


def _ways(layout: Layout, chosen: tuple[Series, ...]) -> Iterator[Spec]:
    first = chosen[0]
    shared = [label for label in first.labels if all(label in series.labels for series in chosen)]
    positions = {"position": _one_or_all(sorted({col + 1 for series in chosen for col in series.columns}))}
    if not shared:
        yield from [positions] if first.position else []
        return
    # Every label that has a bearing is quoted, so that a release which changes one is noticed.
    bearing = [it for it in shared[1:] if layout.reader.tags(it) - {"filler"} or layout.reader.meaning(it).units]
    for labels in ([_shortened(it, layout.reader) for it in (shared[0], *bearing)], list(map(as_label, shared))):
        spec = {"label": _one_or_all(labels)}
        yield from [] if first.in_header else [spec]
        yield spec | {"along": first.along}
    yield spec | positions


def _one_or_all(values: list[Any]) -> Any:
    return values[0] if len(values) == 1 else values


def _shortened(label: str, reader: Reader) -> str:
    """A header in three languages is known by the line with its symbol, which OCR gets right most often."""

    def rank(line: str) -> tuple[bool, bool, int, int]:
        said = reader.meaning(line)
        return "symbol" not in said.tags, not said.units, len(said.unknown), len(line)

    lines = [line for line in label.split("\n") if reader.meaning(line).quantities and len(line) > 3]
    is_long = len(label) > LONGEST_LABEL and "\n" in label
    return f"*{as_label(min(lines, key=rank))}*" if is_long and lines else as_label(label)


def _unless(chosen: tuple[Series, ...], strays: list[Series]) -> str | None:
    """A line of each stray's labels that the chosen do not have."""
    own = " ".join(label for series in chosen for label in series.labels)
    words = []
    for series in strays:
        lines = (
            patterns.literal(line) for label in series.labels for line in re.split(r"[#\n]", label) if line.strip()
        )
        words.append(next((line for line in lines if not patterns.matches(line, own)), ""))
    return "|".join(dict.fromkeys(words)) if all(words) else None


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
    return spec | ((quantity == "ratio" and _ratios_in_a_cell(series)) or figure_in_a_cell(series, quantity))


def _ratios_in_a_cell(series: Series) -> Spec:
    if series.share(rf"{FIGURE}(?:; ?{FIGURE})+|{FIGURE}(?: ?[-–·•|] ?{FIGURE}){{2,}}") > SOME:
        return {"each": FIGURE}
    listed = rf"{_LISTED}(?:(?:, ?| / ?|; ?| ){_LISTED}){{2,}}/?|{_LISTED}(?:, | / ){_LISTED}|{FIGURE}:1 {FIGURE}:1"
    is_stacked = any(re.fullmatch(rf"{_LISTED}(?:\n{_LISTED}){{2,}}", text) for text in series.texts)
    if is_stacked or (series.share(listed) > SOME and readable(series) < 1):
        return {"each": _LISTED}
    if series.share(rf"{FIGURE}(?:(?: / | ){FIGURE})+") > 0.5 > readable(series):
        return {"each": FIGURE}
    follows_the_gearing = series.share(rf"\w*[A-Z]\w*/{FIGURE}") > LEAST_READABLE  # as `2I/12,6`
    return {"pattern": rf"({FIGURE})$"} if follows_the_gearing else {}


def figure_in_a_cell(series: Series, quantity: str, printed: tuple[str, ...] = ()) -> Spec:
    """The figure may be in brackets, or be followed by the same in another unit. Then the metric one is taken."""
    if series.share(rf"[(\[{{]{NUMBER}[)\]}}]") > LEAST_READABLE:
        return {"pattern": r"^.(.+).$"}
    if (
        len(series.meaning.units) > 1
        and "\n" in series.texts[0]
        and series.share(f"{FIGURE} {FIGURE}") > LEAST_READABLE
    ):
        return {"pattern": rf"^{FIGURE}"}
    if series.mostly(lambda text: re.fullmatch(rf"{NUMBER} ?[^\d\s]+\n{NUMBER} ?[^\d\s]+", text)):
        return {"pattern": rf"^{NUMBER} ?[^\d ]+"}
    if series.share(rf"{NUMBER} ?[^\d(\[{{]{{0,6}}[(\[{{].*\d.*[)\]}}]") <= SOME:
        return {}
    fitting = [
        unit for it in printed or series.meaning.units if (unit := units.spelling(it, UNIT_OF.get(quantity, "")))
    ]
    if len(fitting) == 2 and fitting[1] in METRIC and fitting[0] not in METRIC:
        return {"pattern": rf"[(\[{{]({NUMBER})", "unit": fitting[1]}
    return {"pattern": r"^[^(\[{]*[^(\[{ ]"}


def values(series: Series) -> list[float | None]:
    """Each cell's number, where it is one. A comma that may part thousands is taken to."""
    return [_value(text if series.quantity == "ratio" else text.split("\n")[0]) for text in series.texts]


def _value(text: str) -> float | None:
    try:
        number = numbers.read_ratio(text.lstrip("{([≤≥").rstrip("})]"))
    except numbers.UnreadableError:
        return None
    if numbers.has_digit(number.suffix) and not units.is_unit(number.suffix):
        return None
    return number.grouped if number.grouped and "," in text else number.value


def readable(series: Series) -> float:
    return sum(value is not None for value in values(series)) / len(series.texts)


def key_column(layout: Layout, series: Series, quantity: str | None = None) -> Spec:
    """The same for a key, which may be printed once for a block."""
    spec = figures(layout, series, quantity)
    return spec | {"fill": "block"} if series.is_sparse and "header" not in spec else spec


def decimal_mark(layout: Layout) -> str:
    """Where all figures have three digits after one mark, and most end in 0, it parts thousands."""
    texts = [text for series in layout.series for text in series.texts]
    if proved := numbers.decimal_mark(texts):
        return proved
    marked = [text for text in texts if re.fullmatch(r"\d+[.,]\d+", text)]
    marks = {text[-4:-3] for text in marked}
    is_grouped = len(marked) >= FEWEST_GROUPED and 2 * sum(text.endswith("0") for text in marked) > len(marked)
    return {",": ".", ".": ","}.get(marks.pop(), "") if is_grouped and len(marks) == 1 else ""

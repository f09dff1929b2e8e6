"""Says in a recipe's words where a series stands and how its cells are read."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ..mapping.pick_cells import pick
from ..parsing import numbers, patterns, units
from .fields import NOWHERE, FieldDraft, TextKind
from .language.meaning import METRIC, UNIT_OF, Reader
from .language.tokens import NUMBER
from .layouts.series import CellSeries, Layout

LONGEST_LABEL = 45  # characters; of a longer one, a telling line is quoted
LEAST_READABLE = 0.8  # of a series' cells; the rest are misprints and remarks
SOME = 1 - LEAST_READABLE
FEWEST_GROUPED = 4  # figures such as `3,390`, to tell their mark by
FIGURE = r"\d*[.,]?\d+"
_LISTED = r"\d+(?:\.\d+)?(?: ?: ?1)?"


def as_label(text: str) -> str:
    return " ".join(patterns.flat(text).replace("*", " ").split())


def one_of(texts: Iterable[str]) -> str:
    """The pattern for these whole texts."""
    return "^(?:" + "|".join(map(patterns.literal, dict.fromkeys(texts))) + ")$"


def shape(text: str) -> str:
    """The pattern for a text, whatever its figures."""
    return re.sub(r"\d+", lambda _: r"\d+", patterns.literal(text))


def said_in(kind: TextKind, pattern: str) -> FieldDraft:
    """What is stated above a table holds for its sequels too."""
    return FieldDraft(kind, pattern, fill=None if kind in ("header", "stub") else "down")


def by_position(chosen: Iterable[CellSeries]) -> FieldDraft:
    return FieldDraft(position=sorted({col + 1 for series in chosen for col in series.columns}))


def where(layout: Layout, *chosen: CellSeries) -> FieldDraft:
    """The shortest way to pick these series' cells and no others. `NOWHERE` if nothing marks them."""
    first = chosen[0]
    if first.in_header and not first.labels:
        return FieldDraft("header", rf"^{FIGURE}$")
    wanted = {place for series in chosen for place in series.places}
    way = NOWHERE
    for way in _ways(layout, chosen):
        picked = {(panel, slot) for panel in layout.panels for slot in pick(panel, way.spec)}
        if not wanted <= picked:
            continue
        # It does no harm if a label for figures picks the words of a stub too.
        others = layout.series + layout.stubs if first.is_stub or way.position else layout.series
        strays = [series for series in others if series not in chosen and not picked.isdisjoint(series.places)]
        if not strays:
            return way
        is_the_last_label = way.along or len(way.label) == len(first.labels) > 1
        if is_the_last_label and (unless := _unless(chosen, strays)):
            return replace(way, unless=unless)
    return way


def where_in_blocks(layout: Layout, series: CellSeries) -> FieldDraft:
    """As `where`, for names or conditions, which may be printed once for a block."""
    return replace(where(layout, series), fill="block" if series.is_sparse else None)


def _ways(layout: Layout, chosen: tuple[CellSeries, ...]) -> Iterator[FieldDraft]:
    first = chosen[0]
    shared = [label for label in first.labels if all(label in series.labels for series in chosen)]
    if not shared:
        if first.position:
            yield by_position(chosen)
        return
    # Every label that has a bearing is quoted, so that a release which changes one is noticed.
    bearing = [it for it in shared[1:] if layout.reader.tags(it) - {"filler"} or layout.reader.meaning(it).units]
    for labels in ([_shortened(it, layout.reader) for it in (shared[0], *bearing)], list(map(as_label, shared))):
        if not first.in_header:
            yield FieldDraft(label=labels)
        yield FieldDraft(label=labels, along=first.along)
    yield replace(by_position(chosen), label=labels)


def _shortened(label: str, reader: Reader) -> str:
    """A header in three languages is known by the line with its symbol, which OCR gets right most often."""

    def rank(line: str) -> tuple[bool, bool, int, int]:
        said = reader.meaning(line)
        return "symbol" not in said.tags, not said.units, len(said.unknown), len(line)

    lines = [line for line in label.split("\n") if reader.meaning(line).quantities and len(line) > 3]
    is_long = len(label) > LONGEST_LABEL and "\n" in label
    return f"*{as_label(min(lines, key=rank))}*" if is_long and lines else as_label(label)


def _unless(chosen: tuple[CellSeries, ...], strays: list[CellSeries]) -> str | None:
    """A pattern that leaves out the strays, by a line of each one's labels that the chosen series do not have."""
    own = " ".join(label for series in chosen for label in series.labels)
    words = []
    for series in strays:
        lines = (line for label in series.labels for line in re.split(r"[#\n]", label) if line.strip())
        words.append(next((it for it in map(patterns.literal, lines) if not patterns.matches(it, own)), ""))
    return "|".join(dict.fromkeys(words)) if all(words) else None


def figures(layout: Layout, series: CellSeries, quantity: str | None = None) -> FieldDraft:
    """Where a series of figures stands, with its unit, its multiplier, and the part of each cell that is the figure."""
    draft = where(layout, series)
    if draft == NOWHERE:
        draft = FieldDraft(rest=True)
    quantity = quantity or series.quantity
    unit = series.meaning.unit_of(quantity)
    if quantity == "efficiency" and not unit and any((number or 0) > 1 for number in series.values):
        unit = "%"
    if unit and (unit != UNIT_OF[quantity] or len(series.meaning.units) > 1):
        draft = replace(draft, unit=unit)
    if quantity in UNIT_OF and not series.in_header:
        draft = replace(draft, times=series.meaning.times)
    if quantity == "ratio" and (each := _listed_ratios(series)):
        return replace(draft, each=each)
    if quantity == "ratio" and series.share(rf"\w*[A-Z]\w*/{FIGURE}") > LEAST_READABLE:  # as `2I/12,6`
        return replace(draft, pattern=rf"({FIGURE})$")
    return figure_in_a_cell(draft, series, quantity)


def key_column(layout: Layout, series: CellSeries, quantity: str | None = None) -> FieldDraft:
    """As `figures`, for a key, which may be printed once for a block."""
    return replace(figures(layout, series, quantity), fill="block" if series.is_sparse else None)


def _listed_ratios(series: CellSeries) -> str | None:
    """The pattern for each ratio, where a cell lists several."""
    if series.share(rf"{FIGURE}(?:; ?{FIGURE})+|{FIGURE}(?: ?[-–·•|] ?{FIGURE}){{2,}}") > SOME:
        return FIGURE
    listed = rf"{_LISTED}(?:(?:, ?| / ?|; ?| ){_LISTED}){{2,}}/?|{_LISTED}(?:, | / ){_LISTED}|{FIGURE}:1 {FIGURE}:1"
    is_stacked = any(re.fullmatch(rf"{_LISTED}(?:\n{_LISTED}){{2,}}", text) for text in series.texts)
    if is_stacked or (series.share(listed) > SOME and series.readable < 1):
        return _LISTED
    return FIGURE if series.share(rf"{FIGURE}(?:(?: / | ){FIGURE})+") > 0.5 > series.readable else None


def figure_in_a_cell(draft: FieldDraft, series: CellSeries, quantity: str, printed: tuple[str, ...] = ()) -> FieldDraft:
    """The figure may be in brackets, or be followed by the same in another unit. Then the metric one is taken."""
    if series.share(rf"[(\[{{]{NUMBER}[)\]}}]") > LEAST_READABLE:
        return replace(draft, pattern=r"^.(.+).$")
    is_in_two_units = len(series.meaning.units) > 1 and "\n" in series.texts[0]
    if is_in_two_units and series.share(f"{FIGURE} {FIGURE}") > LEAST_READABLE:
        return replace(draft, pattern=rf"^{FIGURE}")
    if series.mostly(lambda text: re.fullmatch(rf"{NUMBER} ?[^\d\s]+\n{NUMBER} ?[^\d\s]+", text)):
        return replace(draft, pattern=rf"^{NUMBER} ?[^\d ]+")
    if series.share(rf"{NUMBER} ?[^\d(\[{{]{{0,6}}[(\[{{].*\d.*[)\]}}]") <= SOME:
        return draft
    target = UNIT_OF.get(quantity, "")
    fitting = [unit for it in printed or series.meaning.units if (unit := units.spelling(it, target))]
    if len(fitting) == 2 and fitting[1] in METRIC and fitting[0] not in METRIC:
        return replace(draft, pattern=rf"[(\[{{]({NUMBER})", unit=fitting[1])
    return replace(draft, pattern=r"^[^(\[{]*[^(\[{ ]")


def decimal_mark(layout: Layout) -> str:
    """If all figures have three digits after one mark, and most end in 0, the other mark is the decimal one."""
    texts = [text for series in layout.series for text in series.texts]
    if proved := numbers.decimal_mark(texts):
        return proved
    marked = [text for text in texts if re.fullmatch(r"\d+[.,]\d+", text)]
    marks = {text[-4:-3] for text in marked}
    is_grouped = len(marked) >= FEWEST_GROUPED and 2 * sum(text.endswith("0") for text in marked) > len(marked)
    return {",": ".", ".": ","}.get(marks.pop(), "") if is_grouped and len(marks) == 1 else ""

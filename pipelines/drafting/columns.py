"""What each column of a frame holds, and what the rows of sizes, ratios or speeds in its header stand for."""

import re
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise
from statistics import median

from ..mapping.facts import Source
from ..mapping.source_tables import Row, distinct
from ..parsing import numbers, patterns
from . import phrases, vocabulary
from .framing import Frame
from .vocabulary import Meaning

_MOSTLY = 0.7
_NEAR_CAPTIONS = 4
_HERTZ = re.compile(r"\(?[56]0 ?Hz\)?", re.IGNORECASE)


@dataclass(eq=False)
class Column:
    index: int
    slots: list[Source | None]  # one for each line of figures
    labels: list[str] = field(default_factory=list)  # lowest first, without sizes, ratios and speeds
    tags: frozenset[str] = frozenset()
    quantity: str = ""
    unit: str = ""
    borrowed: Source | None = None  # the caption or corner that says what it holds, where its own header does not

    @cached_property
    def texts(self) -> list[str]:
        return [cell.text for cell in distinct(self.slots) if not numbers.is_blank(cell.text)]

    @cached_property
    def figures(self) -> list[float | None]:
        mark = numbers.decimal_mark(self.texts)
        if not mark and any(len(text) == 3 and text.isdigit() for text in self.texts):
            mark = "." if "," in "".join(self.texts) else ","
        return [phrases.figure(cell.text, mark) if cell else None for cell in self.slots]

    @cached_property
    def is_numeric(self) -> bool:
        texts = [text for text in self.texts if not numbers.is_on_request(text)]
        return bool(texts) and sum(map(_is_number, texts)) >= _MOSTLY * len(texts)

    @cached_property
    def holds_names(self) -> bool:
        return bool(self.texts) and sum(bool(phrases.names(text)) for text in self.texts) >= _MOSTLY * len(self.texts)

    @property
    def has_gaps(self) -> bool:
        return not all(cell and cell.text for cell in self.slots)

    @property
    def kind(self) -> tuple[object, ...]:
        """The same for columns that repeat under other sizes or speeds."""
        words = tuple(re.sub(r"\W", "", label) for label in self.labels)
        return self.quantity, self.unit, self.tags, words if self.quantity in ("torque", "power", "force") else ()


@dataclass
class Layout:
    frame: Frame
    columns: list[Column]
    axes: dict[int, str]  # header rows of bare figures: model, ratio, nominal_ratio, n1, n2, power, or '' if unknown
    rated: frozenset[str] = frozenset()  # the models that the document gives ratings for

    def are_known(self, texts: list[str]) -> bool:
        """Most are rated models, or the sizes of such."""
        known = self.rated | {size for _, size in _split(self.rated)}
        return len(set(texts)) > 1 and 2 * sum(patterns.flat(text) in known for text in texts) > len(texts)

    def known_series(self, column: Column | None) -> str | None:
        """The series of the rated models that have these sizes, if there is only one."""
        rows = (self.frame.section.header[index] for index, axis in self.axes.items() if axis == "model")
        sizes = column.texts if column else [cell.text for row in rows for cell in distinct(row)]
        series = {name for name, size in _split(self.rated) if size in sizes}
        return series.pop() if len(series) == 1 and self.are_known(sizes) else None

    def kinds(self, quantity: str) -> list[list[Column]]:
        found: dict[tuple[object, ...], list[Column]] = {}
        for column in self.columns:
            if column.quantity == quantity and column.is_numeric:
                found.setdefault(column.kind, []).append(column)
        return list(found.values())

    @cached_property
    def around(self) -> list[Source]:
        """The title rows of the frame, and the lines just above it."""
        section = self.frame.section
        titles = [cell for row in section.header for cell in distinct(row) if _is_title(cell, row)]
        return [*reversed(titles), *section.captions[:_NEAR_CAPTIONS]]

    @cached_property
    def is_sideways(self) -> bool:
        """Its rows, not its columns, are labelled as torques, powers or speeds."""
        texts = (text for column in self.columns[:4] if not column.is_numeric for text in column.texts)
        said = (vocabulary.meaning(phrases.without_speeds(text)) for text in texts)
        is_labelled = any(it.quantity in ("torque", "power", "speed") and it.quantity in it.tags for it in said)
        return is_labelled and not self.frame.row_label

    @cached_property
    def topics(self) -> frozenset[str]:
        table = self.frame.section.tables[0]
        # A later part of a table is about what the whole is about.
        whole = [*distinct(table.rows[0]), *table.captions[:_NEAR_CAPTIONS]] if self.frame.start else []
        return frozenset(tag for line in [*self.around, *whole] for tag in vocabulary.concepts(line.text))


@lru_cache(maxsize=4)
def _split(models: frozenset[str]) -> list[tuple[str, str]]:
    return [(match[1], match[2]) for name in models if (match := re.fullmatch(r"(.*\D)(\d+)", name))]


def lay_out(frame: Frame, rated: frozenset[str] = frozenset()) -> Layout:
    section = frame.section
    spent: set[Source] = set()  # labels of header rows, which say nothing of their own column
    axes = {}
    for index in range(len(section.header)):
        if (axis := _axis(section.header, index, spent)) is not None:
            axes[index] = axis
    columns = [
        Column(col, [row[col] for row in frame.lines])
        for col in range(section.width)
        if not (col and section.repeats(col))
    ]
    layout = Layout(frame, columns, axes, rated)
    for index, axis in axes.items():
        if not axis and layout.are_known([cell.text for cell in distinct(section.header[index])]):
            axes[index] = "model"
    for column in columns:
        _describe(column, section.header, spent)
    for before, column in pairwise(columns):
        _take_label_from(before, column)
    _lend_quantity(layout)
    _find_unlabelled_ratio(layout)
    return layout


def is_axis_figure(text: str) -> bool:
    return phrases.figure(text) is not None


def _is_number(text: str) -> bool:
    try:
        suffix = numbers.read_ratio(text.lstrip("※*▶ ")).suffix
    except numbers.UnreadableError:
        return False
    return not suffix or bool(vocabulary.meaning(suffix).measures and not numbers.has_digit(suffix.replace("-1", "")))


def _is_title(cell: Source, row: Row) -> bool:
    return len(row) > 2 and row.count(cell) >= len(row) - (len(distinct(row)) == 1)


def _axis_named(said: Meaning) -> str:
    if said.quantity == "ratio":
        return "nominal_ratio" if "rated" in said.tags and "exact" not in said.tags else "ratio"
    if said.quantity == "speed":
        return "n2" if "output" in said.tags else "n1" if said.tags & {"input", "motor"} else "speed"
    if said.quantity in ("stages", "power"):
        return said.quantity
    return "model" if "model" in said.tags and not said.quantity else ""


def _axis(header: list[Row], index: int, spent: set[Source]) -> str | None:
    """None unless the row holds bare figures."""
    row, earlier = header[index], header[index - 1] if index else []
    figures = [cell for cell in distinct(row) if is_axis_figure(cell.text) and cell not in earlier]
    if not figures:
        return None
    first = row.index(figures[0])
    if all(re.search(r"^i|[:/]", cell.text) for cell in figures):
        return "ratio"
    for higher in reversed(header[:index]):
        above = higher[row.index(figures[len(figures) // 2])]
        if above and above.text and not is_axis_figure(above.text) and above not in spent:
            # A power over bare figures is what the columns hold, not what the figures are.
            axis = _axis_named(vocabulary.meaning(above.text))
            if axis in ("", "power") and vocabulary.concepts(above.text) >= {"input", "speed"}:
                return "n1"
            if axis not in ("", "power") and not phrases.speeds(above.text):
                spent.add(above)
                return axis
            break
    leading = [cell for cell in distinct(row[:first]) if cell not in spent]
    for count in range(1, len(leading) + 1):
        labels = leading[-count:]
        axis = _axis_named(vocabulary.meaning("\n".join(cell.text for cell in labels)))
        if axis and (axis != "speed" or count == len(leading)):
            # `Size \ Ratio` in a corner labels the column below it too.
            spent.update(cell for cell in labels if axis == "model" or "model" not in vocabulary.concepts(cell.text))
            return axis
    return ""


def _describe(column: Column, header: list[Row], spent: set[Source]) -> None:
    cells = [(row[column.index], row) for row in reversed(header)]
    is_under_a_speed = False
    meanings = []
    for cell, row in {cell: (cell, row) for cell, row in cells if cell and cell.text}.values():
        if cell in spent or is_axis_figure(cell.text) or _is_title(cell, row) or _HERTZ.fullmatch(cell.text):
            continue
        text = phrases.without_speeds(cell.text)
        said = vocabulary.meaning(text)
        is_axis_label = is_under_a_speed and said.quantity == "speed" and "output" not in said.tags
        is_under_a_speed = is_under_a_speed or not text
        if text and not is_axis_label and not phrases.is_model_label(text):
            column.labels.append(text)
            meanings.append(said)
    column.tags = frozenset(tag for said in meanings for tag in said.tags)
    measured = next((said for said in meanings if said.measures), None)
    named = next((said.quantity for said in meanings if said.quantity and not said.measures), "")
    if measured and (named in ("", measured.quantity) or measured is meanings[0] or not meanings[0].quantity):
        column.quantity, column.unit = measured.quantity, measured.unit
    else:
        column.quantity = named
    if column.quantity == "mass" and column.tags & {"radial", "axial"}:
        column.quantity, column.unit = "force", {"kg": "kgf", "lb": "lbf"}.get(column.unit, "")
    if column.quantity in ("", "stages") and column.texts and all(map(_is_written_as_ratio, column.texts)):
        column.quantity = "ratio"


def _is_written_as_ratio(text: str) -> bool:
    return re.fullmatch(r"[\d.,]+ ?: ?1|1 ?: ?[\d.,]+|i ?= ?[\d.,]+", patterns.flat(text)) is not None


def _take_label_from(before: Column, column: Column) -> None:
    """In a table read sideways, `Sizes` over a row of sizes becomes one tall cell beside them."""
    if len(before.texts) == 1 and len(before.slots) > 1 and not before.has_gaps and not before.is_numeric:
        said = vocabulary.meaning(before.texts[0])
        if _axis_named(said) and not phrases.names(before.texts[0]) and not phrases.speeds(before.texts[0]):
            column.tags, column.quantity, column.unit = said.tags, said.quantity, said.unit
            before.tags, before.quantity = frozenset(), ""


def _lend_quantity(layout: Layout) -> None:
    """Columns headed by a size, ratio or speed alone hold what the caption says. So does a unit that a column lacks."""
    header = layout.frame.section.header
    corner = [
        cell for index, row in enumerate(header) for cell in distinct(row[:1]) if layout.axes.get(index) != "power"
    ]
    stated = [(line, vocabulary.meaning(phrases.without_speeds(line.text))) for line in [*layout.around, *corner]]
    stated = [(line, said) for line, said in stated if said.quantity in ("torque", "power")]
    # `200 Nm` in a title is the unit's own torque, and says nothing of the columns.
    stated = [(line, said) for line, said in stated if said.tags & {said.quantity, "thermal"}]
    if label := layout.frame.row_label:
        stated = [(Source(label, layout.frame.section.page, None, ""), vocabulary.meaning(label))]
    has_own = any(column.quantity in ("torque", "power") and column.is_numeric for column in layout.columns[1:])
    can_lend = not has_own and len({(said.quantity, said.unit) for _, said in stated if said.unit}) == 1
    for column in layout.columns:
        if column.quantity in ("torque", "power") and not column.unit:
            found = {said.unit for _, said in stated if said.quantity == column.quantity and said.unit}
            column.unit = found.pop() if len(found) == 1 else ""
        elif can_lend and not (column.labels or column.tags) and column.is_numeric and _is_under_axis(column, header):
            column.borrowed, said = next((line, said) for line, said in stated if said.unit)
            column.quantity, column.unit, column.tags = said.quantity, said.unit, said.tags - {"model", "ratio"}


def _find_unlabelled_ratio(layout: Layout) -> None:
    """Under an icon, or a lone `i` that OCR missed: the column whose product with the output speed is a motor's."""
    speeds = next((kind[0] for kind in layout.kinds("speed") if "output" in kind[0].tags), None)
    if speeds is None or layout.kinds("ratio"):
        return
    for column in layout.columns:
        if column.is_numeric and not (column.quantity or column.tags) and len(set(column.texts)) > 2:
            products = [n2 * it for n2, it in zip(speeds.figures, column.figures, strict=True) if n2 and it]
            usual = median(products or [0])
            if 400 < usual < 3700 and sum(abs(it / usual - 1) < 0.05 for it in products) >= 0.9 * len(products):
                column.quantity = "ratio"


def _is_under_axis(column: Column, header: list[Row]) -> bool:
    cells = distinct(row[column.index] for row in header if (cell := row[column.index]) and not _is_title(cell, row))
    return any(is_axis_figure(cell.text) or phrases.is_name(cell.text) or phrases.speeds(cell.text) for cell in cells)

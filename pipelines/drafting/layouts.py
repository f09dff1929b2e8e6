"""Pools the panels that are laid out alike, and sorts their figures into series: those with the same labels."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import takewhile

from ..mapping.facts import Source
from ..mapping.labels.items import Item, filled
from ..mapping.labels.panel import Panel, Slot
from ..parsing import patterns, units
from .language.meaning import NUMBER, Meaning, Reader
from .language.names import names_in, sizes_in

STATED_FIGURE = r"^\d(?!\))|[=:] ?\d|\d ?: ?1\b|\b1 ?/ ?\d|(?<!to)(?<![:/]) \d+(?:[.,]\d+)?$"  # `2-stage`, `Ratio 5:1`, but not `Ratio to 1`
DESCRIPTIVE_SHARE = 0.4  # of a column's stubs that name a quantity or a unit; the others are words that we lack
CONDITION_SHARE = 0.6  # the same for stubs that only qualify one, such as kinds of cooling
LONGEST_TITLE = 16  # words; a longer line is prose
NEAREST_LINES = 8  # above a table, in which its title is looked for
_CONDITIONS = {"natural", "fan", "coil", "thermal", "input", "output", "rated", "maximum", "peak"}
_KEY_QUANTITIES = ("speed", "ratio", "life", "length", "")
_CHANGES_THE_READING = {"thermal", "accessory", "peak", "emergency", "exceptional", "torque", "power", "oil", "factor", "service_factor", "natural", "fan", "coil"}


@dataclass(eq=False)
class Series:
    """The cells of a layout that have the same labels, apart from keys such as a model or a speed."""

    labels: tuple[str, ...]  # nearest first
    along: str  # `column`, `row`, or `header` for keys that stand below their label in the header
    position: int | None = None  # from 1, where nothing else tells its column from another
    in_header: bool = False
    is_stub: bool = False
    slots: dict[Panel, list[Slot]] = field(default_factory=dict)
    meaning: Meaning = field(default_factory=Meaning)
    is_sparse: bool = False  # printed once for each block of rows
    caption: str = ""  # the line that tells its quantity, if its labels do not

    @cached_property
    def items(self) -> list[Item]:
        found = [panel.grid[row][col] for panel, slots in self.slots.items() for row, col in slots]
        return [item for item in filled(found) if not item.is_blank]

    @property
    def texts(self) -> list[str]:
        return [item.text for item in self.items]

    @property
    def quantity(self) -> str:
        return self.meaning.quantity

    @property
    def tags(self) -> frozenset[str]:
        return self.meaning.tags

    @property
    def title(self) -> str:
        return patterns.flat(" ".join(reversed(self.labels)) or self.caption) + (f" (column {self.position})" if self.position else "")

    def share(self, pattern: str) -> float:
        """Of its cells, those that match a pattern whole."""
        return sum(bool(re.fullmatch(pattern, patterns.flat(text))) for text in self.texts) / max(len(self.texts), 1)


class Layout:
    def __init__(self, panels: list[Panel], reader: Reader) -> None:
        self.panels, self.reader = panels, reader
        found: dict[tuple[object, ...], Series] = {}
        for panel in panels:
            for slot, series in _labelled(panel, reader):
                key = series.labels, series.along, series.position, series.in_header, series.is_stub
                found.setdefault(key, series).slots.setdefault(panel, []).append(slot)
        every = [series for series in found.values() if series.items]
        for series in every:
            self._understand(series)
        places = ((panel, {row for row, _ in slots}) for it in every if it.along == "row" for panel, slots in it.slots.items())
        single_rows = {(panel, row) for panel, rows in places if max(rows) - min(rows) < len(rows) for row in rows}
        for series in (series for series in every if series.along == "column"):
            columns = {(panel, col) for panel, slots in series.slots.items() for _, col in slots}
            # The rows of a quantity that does not come round again are in no block.
            series.is_sparse = any(not panel.grid[row][col] and (panel, row) not in single_rows for panel, col in columns for row in panel.body)
        self.stubs = [series for series in every if series.is_stub]
        self.series = [series for series in every if not series.is_stub]

    @cached_property
    def titles(self) -> list[str]:
        """The short lines above its first table, nearest first."""
        return [line.text for line in lines_above(self.panels[0]) if len(line.text.split()) <= LONGEST_TITLE]

    @cached_property
    def page_texts(self) -> list[str]:
        return list(dict.fromkeys(line.text for panel in self.panels[:3] for line in (*panel.captions, *panel.table.titles)))

    @cached_property
    def header_texts(self) -> list[str]:
        rows = (panel.grid[row] for panel in self.panels for row, kind in enumerate(panel.kinds) if kind == "header")
        return list(dict.fromkeys(item.text for row in rows for item in filled(row)))

    @property
    def corner(self) -> list[str]:
        return [item.text for item in filled(self.panels[0].grid[0][:1]) if self.panels[0].depth]

    @cached_property
    def heading_texts(self) -> list[str]:
        rows = (panel.grid[row] for panel in self.panels for row in panel.headings)
        return list(dict.fromkeys(item.text for row in rows for item in filled(row)))

    def tags(self, texts: Iterable[str]) -> frozenset[str]:
        return frozenset(tag for text in texts for tag in self.reader.tags(text))

    def of(self, *quantities: str) -> list[Series]:
        return [series for series in self.series if series.quantity in quantities]

    def _understand(self, series: Series) -> None:
        meanings = [self._with_legend(label) for label in series.labels]
        in_cells = self.reader.meaning(re.sub(rf"^\W*{NUMBER}", "", series.texts[0])).units if not series.is_stub else ()
        series.meaning = combined([*meanings, Meaning(units=in_cells)])
        is_matrix = not (series.quantity or series.position or series.in_header or series.is_stub or "reference" in series.tags)
        is_matrix &= len({col for slots in series.slots.values() for _, col in slots}) > 1 or (bool(series.labels) and all(map(units.is_unit, series.labels)))
        if not series.quantity and series.meaning.unit_of("volume") and "oil" in series.tags | self.tags(self.titles[:2]):
            series.meaning = series.meaning._replace(quantities=("volume",))
        is_matrix &= "factor" not in self.tags(item.text for item in self.panels[0].labels[:30])
        corner = [item.text for item in filled(self.panels[0].grid[0])[:1] if self.panels[0].stubs[:1] == [0]]
        for line in [*self.heading_texts[:1], *self.titles, *corner] if not series.is_stub else ():
            said = self.reader.meaning(self._without_names(line))
            is_matrix &= "factor" not in said.tags  # then the titles further up are those of other tables
            if is_matrix and said.quantity in ("torque", "power", "volume") and (said.quantities or said.tags - {"filler"}) and (said.units or not said.unknown):
                series.meaning, series.caption, is_matrix = combined([series.meaning, said]), line, False
            elif series.quantity and not series.meaning.unit_of(series.quantity) and said.unit_of(series.quantity):
                series.meaning = series.meaning._replace(units=said.units, times=series.meaning.times or said.times)
        if series.quantity in ("torque", "power", "radial", "axial") and not series.meaning.unit_of(series.quantity):
            meanings = [self.reader.meaning(text) for text in self.page_texts]
            noted = {said.unit_of(series.quantity) for said in meanings if series.quantity in said.quantities} - {None}
            series.meaning = series.meaning._replace(units=tuple(filter(None, noted)) if len(noted) == 1 else series.meaning.units)

    def _without_names(self, text: str) -> str:
        for name in names_in(text, self.reader):
            text = patterns.flat(text).replace(name, " ")
        return re.sub(r"\b[A-Z]{2,3}\d?\b", lambda code: code[0] if not self.reader.meaning(code[0]).unknown else " ", text)

    def _with_legend(self, label: str) -> Meaning:
        """A symbol means what a line of the page says that it does, as in `PGB: with a fan`."""
        own = self.reader.meaning(label)
        symbol = next(iter(patterns.flat(label).split()), "")
        if not 1 < len(symbol) <= 6 or units.is_unit(symbol) or "worded" in own.tags or ("symbol" not in own.tags and self.reader.words.is_listed(symbol)):
            return own
        finder = re.compile(rf"(?:^|[;.,] |\)  ?){re.escape(symbol)}(?: ?[-–:=] ?| )([^\W\d][^;]+?)(?:;|\. (?=[A-Z])|\s[A-Z][\w.]{{1,5}} [-–=] |$)")
        legend = next((match[1] for text in self.page_texts if (match := finder.search(patterns.flat(text)))), None)
        if legend is None or (symbol.istitle() and symbol.isalpha() and len(symbol) > 3):
            return own
        others = {text.split()[0] for text in self.header_texts if "symbol" in self.reader.tags(text)} - {symbol}
        words = takewhile(lambda word: word.strip(",:") not in others or len(word) == 1, legend.split())  # up to the next legend
        said = self.reader.meaning(" ".join(words))
        if not own.quantities or own.strays or (said.quantity != own.quantity and not own.units and not said.unknown):
            return said._replace(units=own.units + said.units, times=own.times or said.times)
        # Else the legend can only add to what the symbol says.
        tags = own.tags | said.tags & {"natural", "fan", "coil", "peak", "emergency", "exceptional", "thermal", "motor"}
        is_input = "input" in said.tags and "motor" not in said.tags
        return own._replace(tags=(tags - {"motor"}) | {"input"} if is_input and "motor" in tags else tags, units=own.units or said.units)


def combined(meanings: list[Meaning]) -> Meaning:
    """Of a figure's labels, nearest first. One further out that names another quantity is for other columns or keys."""
    printed = next((meaning.units for meaning in meanings if meaning.units), ())
    named = next((meaning.quantities for meaning in meanings if meaning.quantities), ())
    quantity = Meaning(named, units=printed).quantity
    own = [meaning for meaning in meanings if not meaning.quantities or quantity in meaning.quantities or meaning.quantities == named]
    is_told = any(meaning.is_told for meaning in own)
    return Meaning(
        named,
        frozenset(tag for meaning in own for tag in meaning.tags),
        tuple(unit for meaning in own for unit in meaning.units),
        tuple(word for meaning in own for word in meaning.unknown if not (is_told and word in meaning.strays)),
        next((meaning.times for meaning in own if meaning.times), None),
    )


def lines_above(panel: Panel) -> list[Source]:
    above = (line for line in panel.table.titles if line.bbox and line.bbox[1] < panel.table.bbox[1])
    return [line for line in dict.fromkeys([*panel.captions, *above]) if len(line.text) > 2][:NEAREST_LINES]


def pooled(panels: list[Panel], reader: Reader) -> list[Layout]:
    """A sequel goes with the panel before it, unless its own caption says that it holds something else."""
    keys: dict[Panel, object] = {}
    for panel in panels:
        described = _descriptive_columns(panel, reader)
        labels = [item for item in panel.labels if any(item in panel.grid[row] for row in range(panel.depth))]
        labels += [item for row in panel.body for col in described if (item := panel.grid[row][col])]
        said = frozenset(tag for line in panel.captions[:2] if len(line.text.split()) <= LONGEST_TITLE for tag in reader.tags(line.text))
        wording = frozenset(_masked(item.text) for item in labels if not _is_key(item, reader))
        keys[panel] = wording, said & _CHANGES_THE_READING
        if panel.before and not said & _CHANGES_THE_READING - {"torque", "power"} and (panel.borrowed or not said & _CHANGES_THE_READING):
            keys[panel] = keys[panel.before]
    return [Layout([panel for panel in panels if keys[panel] == key], reader) for key in dict.fromkeys(keys.values())]


def _masked(text: str) -> str:
    """A speed in a label changes from column to column."""
    return re.sub(rf"(?<=[= ]){NUMBER}(?= ?(?:rpm|RPM|min|r/|1/|\)|$))", "#", text) if re.search(r"\d{3}", text) else text


def _is_key(item: Item, reader: Reader) -> bool:
    """Whether a label says which model, speed or frequency a figure is for, and nothing else."""
    if item.is_figure:
        return True
    meaning = reader.meaning(item.text)
    if meaning.states and not meaning.unknown and meaning.quantity in ("", "speed") and not ("output" in meaning.tags and "symbol" in meaning.tags):
        return "service_factor" not in meaning.states
    if meaning.quantities in (("stages",), ("ratio",)) and "rated" not in meaning.tags and "exact" not in meaning.tags and re.search(STATED_FIGURE, item.text) and not meaning.unknown:
        return True
    names = [name for name in names_in(item.text, reader) if len(re.findall(r"\d", name)) > 1 or len(name) > 3]
    return bool(names or sizes_in(item.text, reader)) and not meaning.quantity


def _is_a_name(text: str, reader: Reader) -> bool:
    names = names_in(text, reader)
    said = reader.meaning(text)
    return bool(names) and (names[0] == patterns.flat(text) or not said.quantities or bool(said.unknown and not said.units))


def _descriptive_columns(panel: Panel, reader: Reader) -> list[int]:
    """The stub columns that say what the figures of each row are."""
    if not panel.depth and panel.stubs[:1] == [0] and panel.width == 2:
        return [0]
    found = []
    for col in panel.stubs:
        texts = {item.text for row in panel.body if (item := panel.grid[row][col]) and item.is_word}
        meanings = [reader.meaning(text) for text in texts if not _is_a_name(text, reader)]
        described = sum(bool(meaning.quantities or (len("".join(meaning.units)) > 1 and not meaning.unknown and meaning.quantity not in ("", "length"))) for meaning in meanings)
        qualified = sum(bool(meaning.tags & _CONDITIONS) for meaning in meanings)
        gives_units = bool(found) and sum(map(units.is_unit, texts)) > DESCRIPTIVE_SHARE * len(texts)
        if described == 1 < len(texts) and all(text.isalpha() and text.isupper() and len(text) <= 3 for text in texts):
            continue  # codes of series, one of which happens to be a symbol
        if gives_units or described > DESCRIPTIVE_SHARE * len(texts) or qualified > CONDITION_SHARE * len(texts):
            found.append(col)
    return found


def named_keys(panel: Panel, reader: Reader) -> set[Item]:
    """Header cells that are keys by where they stand, however little they look like names.

    Those are codes under a word for model, and codes that each head the same few columns.
    """
    found: set[Item] = set()
    for row in (row for row, kind in enumerate(panel.kinds) if kind == "header"):
        groups: dict[tuple[str, ...], list[Item]] = defaultdict(list)
        for item in filled(panel.grid[row]):
            said, columns = reader.meaning(item.text), [col for col, it in enumerate(panel.grid[row]) if it is item]
            if "worded" in said.tags or not re.fullmatch(r"[A-ZА-Я][\w.-]{0,7} ?\d[\w.-]{0,5}", item.text):
                continue
            over = combined([reader.meaning(label.text) for label in panel.above((row, columns[0]))[:1]])
            if over.tags & {"model", "series"} and not over.quantity and "dimension" not in over.tags:
                found.add(item)
            if len(columns) > 1 and row + 1 < len(panel.grid) and panel.kinds[row + 1] == "header":
                groups[tuple(it.text for it in filled([panel.grid[row + 1][col] for col in columns]))].append(item)
        found.update(item for below, items in groups.items() if len(items) > 1 and len(below) > 1 for item in items)
    return found


def _column_labels(above: tuple[Item, ...], named: set[Item], reader: Reader) -> Iterator[str]:
    """Without keys, and without the label of a row of keys, such as `Input speed` over `1500`."""
    keys = {label for label in above if label in named or _is_key(label, reader)}
    if any(label.is_figure for label in above):  # then a numeral or a letter only numbers the column
        keys.update(label for label in above if re.fullmatch(r"[IVX]{1,4}|[A-H]", label.text))
    for below, label in zip((None, *above), above, strict=False):
        if label in keys:
            continue
        meaning = reader.meaning(label.text)
        is_bare = below is not None and below in keys and (below.text[-1].isdigit() and below.is_figure or meaning.quantity == "ratio")
        is_speed = below is not None and "speed" in reader.meaning(below.text).states and below in keys
        heads_keys = (is_bare and meaning.quantity in _KEY_QUANTITIES and not meaning.tags & _CONDITIONS - {"input", "output", "rated"}) or (is_speed and meaning.quantity == "speed" and "output" not in meaning.tags)
        if not heads_keys and not (below in keys and not meaning.quantity and meaning.tags & {"model", "series"}):
            yield _masked(label.text)


def _columns_with_own_headers(panel: Panel, named: set[Item], reader: Reader) -> set[int]:
    """Those whose header is words that no other column has."""
    headers = [tuple(_column_labels(panel.above((panel.body[0], col)), named, reader)) for col in range(panel.width)]
    return {col for col, own in enumerate(headers) if own and headers.count(own) == 1 and not re.search(r"\d\d", own[0])}


def _labelled(panel: Panel, reader: Reader) -> Iterator[tuple[Slot, Series]]:
    """Each place, with the series that it would begin."""
    described = _descriptive_columns(panel, reader)
    describing = {item for row in panel.body for col in described if (item := panel.grid[row][col])}
    named = named_keys(panel, reader)
    lone = _columns_with_own_headers(panel, named, reader)
    has_matrix = panel.width - len({*lone, *panel.stubs}) > 1
    columns: dict[tuple[tuple[int, ...], int], tuple[tuple[str, ...], int | None]] = {}
    for slot in panel.slots:
        row, col = slot
        if panel.is_in_header(slot):
            beside, above = panel.beside(slot)[:1], panel.above(slot)[:1]
            if panel[slot].is_figure and panel[slot].text[-1].isdigit():
                labels = tuple(_masked(label.text) for label in beside or above if label.is_word)
                yield slot, Series(labels, "row" if beside else "header", in_header=True)
            continue
        if col in described:
            continue
        if (key := (panel.header_rows[row], col)) not in columns:
            paths = [[label.text for label in panel.above((row, at))] for at in range(panel.width)]
            is_unclear = not paths[col] or paths.count(paths[col]) > 1
            columns[key] = tuple(_column_labels(panel.above(slot), named, reader)), col + 1 if is_unclear else None
        labels, position = columns[key]
        stubs = tuple(_masked(label.text) for label in panel.beside(slot) if label in describing)
        by_column, by_row = (combined(list(map(reader.meaning, texts))).quantity for texts in (labels, stubs))
        # Beside a matrix, a column with a header to itself holds something else, such as its ratios.
        is_its_own = by_column not in ("", by_row) and (bool(by_row) or col in lone) or (col in lone and has_matrix)
        is_figure_column = col > min(described, default=0) or described[-1:] == [panel.width - 1]
        if stubs and is_figure_column and not is_its_own and (col not in panel.stubs or col == panel.width - 1 == max(described) + 1):
            yield slot, Series(stubs + labels, "row")
        else:
            yield slot, Series(labels, "column", position, is_stub=col in panel.stubs)

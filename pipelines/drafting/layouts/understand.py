"""What a series means: by its labels, by the page's legend for them, and where they are silent, by its titles."""

import re
from itertools import takewhile

from ...parsing import patterns, units
from ..language.meaning import Meaning, combined
from ..language.names import names_in
from ..language.tokens import NUMBER
from .series import CellSeries, Layout

LONGEST_SYMBOL = 6  # characters
_LEGEND_ADDS = {"natural", "fan", "coil", "peak", "emergency", "exceptional", "thermal", "motor"}
_END_OF_A_LEGEND = r";|\. (?=[A-Z])|\s[A-Z][\w.]{1,5} [-–=] |$"


def understand(layout: Layout, series: CellSeries) -> None:
    meanings = [_with_legend(layout, label) for label in series.labels]
    if series.is_stub:
        series.meaning = combined(meanings)
        return
    in_cells = layout.reader.meaning(re.sub(rf"^\W*{NUMBER}", "", series.texts[0])).units
    series.meaning = combined([*meanings, Meaning(units=in_cells)])
    _from_titles(layout, series)
    quantity = series.quantity
    if quantity in ("torque", "power", "radial", "axial") and not series.unit:
        notes = [said for said in map(layout.reader.meaning, layout.page_texts) if quantity in said.quantities]
        if len(noted := {unit for said in notes if (unit := said.unit_of(quantity))}) == 1:
            series.meaning = series.meaning._replace(units=tuple(noted))


def _from_titles(layout: Layout, series: CellSeries) -> None:
    """The nearest title may tell the quantity of a matrix, and any may tell a unit."""
    is_matrix = _is_a_bare_matrix(layout, series)
    is_of_oil = "oil" in series.tags | layout.tags(layout.titles[:2])
    if is_of_oil and not series.quantity and series.meaning.unit_of("volume"):
        series.meaning = series.meaning._replace(quantities=("volume",))
    corner = layout.corner if 0 in layout.panels[0].stubs else []
    for line in (*layout.heading_texts[:1], *layout.titles, *corner):
        said = layout.reader.meaning(_without_names(layout, line))
        is_matrix &= "factor" not in said.tags  # then the titles further up are those of other tables
        is_clear = (said.quantities or said.tags - {"filler"}) and (said.units or not said.unknown)
        if is_matrix and is_clear and said.quantity in ("torque", "power", "volume"):
            series.meaning, series.caption, is_matrix = combined([series.meaning, said]), line, False
        elif series.quantity and not series.unit and said.unit_of(series.quantity):
            series.meaning = series.meaning._replace(units=said.units, times=series.meaning.times or said.times)


def _is_a_bare_matrix(layout: Layout, series: CellSeries) -> bool:
    if series.quantity or series.position or series.in_header or "reference" in series.tags:
        return False
    is_wide = len(series.columns) > 1 or (bool(series.labels) and all(map(units.is_unit, series.labels)))
    return is_wide and "factor" not in layout.tags(item.text for item in layout.panels[0].labels)


def _without_names(layout: Layout, text: str) -> str:
    for name in names_in(text, layout.reader):
        text = patterns.flat(text).replace(name, " ")
    return re.sub(r"\b[A-Z]{2,3}\d?\b", lambda code: " " if layout.reader.meaning(code[0]).unknown else code[0], text)


def _with_legend(layout: Layout, label: str) -> Meaning:
    """A symbol means what a line of the page says that it does, as in `PGB: with a fan`."""
    own = layout.reader.meaning(label)
    legend = None if "worded" in own.tags else _legend(layout, next(iter(patterns.flat(label).split()), ""), own)
    if legend is None:
        return own
    said = layout.reader.meaning(legend)
    if not own.quantities or own.strays or (said.quantity != own.quantity and not own.units and not said.unknown):
        return said._replace(units=own.units + said.units, times=own.times or said.times)
    tags = own.tags | (said.tags & _LEGEND_ADDS)  # the symbol is known, so its legend can only add to it
    if "motor" in tags and "input" in said.tags and "motor" not in said.tags:
        tags = (tags - {"motor"}) | {"input"}
    return own._replace(tags=tags, units=own.units or said.units)


def _legend(layout: Layout, symbol: str, own: Meaning) -> str | None:
    is_listed = "symbol" not in own.tags and layout.reader.words.is_listed(symbol)
    is_a_word = is_listed or re.fullmatch("[A-Z][a-z]{3,}", symbol)
    if not 1 < len(symbol) <= LONGEST_SYMBOL or is_a_word or units.is_unit(symbol):
        return None
    finder = re.compile(rf"(?:^|[;.,)] ){re.escape(symbol)}(?: ?[-–:=] ?| )([^\W\d][^;]+?)(?:{_END_OF_A_LEGEND})")
    match = next(filter(None, (finder.search(patterns.flat(text)) for text in layout.page_texts)), None)
    symbols = {word for text in layout.header_texts if "symbol" in layout.reader.tags(word := text.split()[0])}
    others = {other for other in symbols if other != symbol and len(other) > 1}  # each begins the next legend
    return " ".join(takewhile(lambda word: word.strip(",:") not in others, match[1].split())) if match else None

"""Tells the labels that say what a figure is from the keys, which say only what it is for: a model, a speed."""

import re
from collections import defaultdict
from collections.abc import Iterator

from ...book.items import Item, filled
from ...book.panel import Panel
from ...parsing import patterns, units
from ..language.meaning import Meaning, Reader
from ..language.names import is_weak, names_in, sizes_in
from ..language.tokens import NUMBER

DESCRIPTIVE_SHARE = 0.4  # of a column's stubs that name a quantity or a unit; the others are words that we lack
CONDITION_SHARE = 0.6  # the same for stubs that only qualify one, such as kinds of cooling
_KINDS_OF_LOAD = {"natural", "fan", "coil", "thermal", "maximum", "peak"}
_NUMERAL = re.compile("[IVX]{1,4}|[A-H]")
_KEY_QUANTITIES = ("speed", "ratio", "life", "length", "")
# `2-stage` and `Ratio 5:1`, but not `Ratio to 1`.
_STATES_A_FIGURE = r"^\d(?!\))|[=:] ?\d|\d ?: ?1\b|\b1 ?/ ?\d|(?<!to)(?<![:/]) \d+(?:[.,]\d+)?$"


def masked(text: str) -> str:
    """With `#` for a speed, so that labels which differ only in their speeds are alike."""
    speed = rf"(?<=[= ]){NUMBER}(?= ?(?:rpm|RPM|min|r/|1/|\)|$))"
    return re.sub(speed, "#", text) if re.search(r"\d{3}", text) else text


def is_key(item: Item, reader: Reader) -> bool:
    if item.is_figure:
        return True
    said = reader.meaning(item.text)
    if said.states and not said.unknown and said.quantity in ("", "speed") and not said.tags >= {"output", "symbol"}:
        return "service_factor" not in said.states
    is_plain = said.quantities in (("stages",), ("ratio",)) and not (said.unknown or said.tags & {"rated", "exact"})
    if is_plain and re.search(_STATES_A_FIGURE, item.text):
        return True
    has_a_name = not all(map(is_weak, names_in(item.text, reader))) or bool(sizes_in(item.text, reader))
    return has_a_name and not said.quantity


def keys_by_place(panel: Panel, reader: Reader) -> set[Item]:
    """Codes in the header that stand under a word for model, or that each head the same few columns."""
    found: set[Item] = set()
    for row in (row for row, kind in enumerate(panel.kinds) if kind == "header"):
        groups: dict[tuple[str, ...], list[Item]] = defaultdict(list)
        for item in filled(panel.grid[row]):
            if "worded" in reader.tags(item.text) or not re.fullmatch(r"[A-ZА-Я][\w.-]{0,7} ?\d[\w.-]{0,5}", item.text):
                continue
            columns = [col for col, it in enumerate(panel.grid[row]) if it is item]
            over = [reader.meaning(label.text) for label in panel.above((row, columns[0]))[:1]]
            if any(_is_the_word_for_model(said) and "dimension" not in said.tags for said in over):
                found.add(item)
            if panel.kinds[row + 1 : row + 2] == ["header"]:
                groups[tuple(it.text for it in filled([panel.grid[row + 1][col] for col in columns]))].append(item)
        found.update(item for below, items in groups.items() if len(items) > 1 and len(below) > 1 for item in items)
    return found


def column_labels(above: tuple[Item, ...], by_place: set[Item], reader: Reader) -> Iterator[str]:
    """A column's headers, but for keys and the labels of keys, such as `1500` and the `Input speed` over it."""
    keys = {label for label in above if label in by_place or is_key(label, reader)}
    if any(label.is_figure for label in above):  # then a numeral or a letter only numbers the column
        keys.update(label for label in above if _NUMERAL.fullmatch(label.text))
    for below, label in zip((None, *above), above, strict=False):
        if label not in keys and not (below and below in keys and _heads_keys(label, below, reader)):
            yield masked(label.text)


def _heads_keys(label: Item, key: Item, reader: Reader) -> bool:
    said = reader.meaning(label.text)
    if (key.is_figure and key.text[-1].isdigit()) or (said.quantity == "ratio" and _NUMERAL.fullmatch(key.text)):
        return said.quantity in _KEY_QUANTITIES and not said.tags & _KINDS_OF_LOAD
    if "speed" in reader.meaning(key.text).states and said.quantity == "speed":
        return "output" not in said.tags
    return _is_the_word_for_model(said)


def _is_the_word_for_model(said: Meaning) -> bool:
    return bool(said.tags & {"model", "series"}) and not said.quantity


def descriptive_columns(panel: Panel, reader: Reader) -> list[int]:
    """The stub columns that say what the figures of each row are."""
    if not panel.depth and panel.stubs[:1] == [0] and panel.width == 2:
        return [0]
    found: list[int] = []
    for col in panel.stubs:
        texts = {item.text for row in panel.body if (item := panel.grid[row][col]) and item.is_word}
        meanings = [reader.meaning(text) for text in texts if not _is_a_name(text, reader)]
        described = sum(map(_describes, meanings))
        symbols = {text.split()[0] for text in texts if reader.meaning(text).quantities}
        if len(symbols) == 1 < len(texts) and all(re.fullmatch(r"[A-Z]{1,3}(?: \d+)?", text) for text in texts):
            continue  # a series' code happens to be a symbol
        qualified = sum(bool(said.tags & {*_KINDS_OF_LOAD, "input", "output", "rated"}) for said in meanings)
        with_units = sum(map(units.is_unit, texts)) if found else 0
        if max(described, with_units) > DESCRIPTIVE_SHARE * len(texts) or qualified > CONDITION_SHARE * len(texts):
            found.append(col)
    return found


def _describes(said: Meaning) -> bool:
    is_a_unit = len("".join(said.units)) > 1 and not said.unknown and said.quantity not in ("", "length")
    return bool(said.quantities) or is_a_unit


def _is_a_name(text: str, reader: Reader) -> bool:
    names, said = names_in(text, reader), reader.meaning(text)
    is_understood = bool(said.quantities and (said.units or not said.unknown))
    return bool(names) and (names[0] == patterns.flat(text) or not is_understood)

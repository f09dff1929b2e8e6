"""The cells that a field names by their labels."""

import re
from functools import lru_cache

from ...parsing import patterns, units
from ...recipes.field_specs import Columns
from .items import Item
from .panel import Panel, Slot

Picked = dict[Slot, bool]  # for each place, whether it serves its column; else it serves its row

_IGNORED = re.compile(r"[\s\[\](){}*#,;:]")
_UNIT_AT_THE_END = re.compile(r"(.+?)\s*(?:[\[(]([^\[(]+)[\])]|[\s,/]\s*(\S+))", re.DOTALL)


def _squeezed(text: str) -> str:
    return _IGNORED.sub("", patterns.flat(text)).casefold()


@lru_cache(maxsize=4096)
def _as_pattern(label: str) -> re.Pattern[str]:
    wild = {"*": ".*", "#": r"\d[\d.]*"}
    return re.compile("".join(wild.get(part) or re.escape(_squeezed(part)) for part in re.split(r"([*#])", label)))


@lru_cache(maxsize=65536)
def _spellings(text: str) -> tuple[str, ...]:
    match = _UNIT_AT_THE_END.fullmatch(text)
    return (
        (_squeezed(text), _squeezed(match[1])) if match and units.is_unit(match[2] or match[3]) else (_squeezed(text),)
    )


@lru_cache(maxsize=262144)
def says(text: str, label: str) -> bool:
    """Whether a cell's whole text is a label, apart from case, spacing, brackets and a unit at its end."""
    return any(map(_as_pattern(label).fullmatch, _spellings(text)))


def has_label(panel: Panel, label: str) -> bool:
    return any(says(text, label) for text in panel.label_texts)


def pick(panel: Panel, wanted: Columns, fills: bool = False) -> Picked:
    """With `fills`, the empty places of a picked column count too, since a block's label may govern them."""
    if not all(has_label(panel, label) for label in wanted.label):
        return {}
    key = repr([fills, *(getattr(wanted, name) for name in Columns.model_fields)])
    if key not in panel.picks:
        panel.picks[key] = _pick(panel, wanted, fills)
    return panel.picks[key]


def _pick(panel: Panel, wanted: Columns, fills: bool) -> Picked:
    columns = _columns(panel, wanted)
    slots = (
        panel.slots + [(row, col) for row in panel.body for col in columns if not panel.grid[row][col]]
        if fills
        else panel.slots
    )
    bearers = [{item for item in panel.labels if says(item.text, label)} for label in wanted.label]
    picked: Picked = {}
    for slot in (slot for slot in slots if slot[1] in columns):
        item, in_header = panel.grid[slot[0]][slot[1]], panel.is_in_header(slot)
        if in_header and not (bearers and item and (item.is_figure or wanted.along)):
            continue
        above, beside = panel.above(slot), panel.beside(slot)
        may_be_above = wanted.along == "header" if in_header else wanted.along in (None, "column")
        is_above = may_be_above and (not bearers or not bearers[0].isdisjoint(above[:1] if in_header else above))
        is_beside = bool(bearers and item) and wanted.along in (None, "row") and not bearers[0].isdisjoint(beside)
        has_all = (is_above or is_beside) and all(not each.isdisjoint(above + beside) for each in bearers[1:])
        if has_all and not (wanted.unless and _any_matches(wanted.unless, above + beside)):
            picked[slot] = in_header or not is_above
    return picked


def _columns(panel: Panel, wanted: Columns) -> set[int]:
    columns = set(range(panel.width))
    if wanted.position:
        columns &= {place - 1 if place > 0 else panel.width + place for place in wanted.position}
    for pattern in wanted.column if panel.body else ():
        headers = {col: " ".join(item.text for item in reversed(panel.above((panel.body[0], col)))) for col in columns}
        columns = {col for col in columns if patterns.matches(pattern, headers[col])}
    if wanted.cells:
        texts = {
            col: [item.text for row in panel.body if (item := panel.grid[row][col]) and not item.is_blank]
            for col in columns
        }
        columns = {
            col
            for col in columns
            if 2 * sum(patterns.matches(wanted.cells, text) for text in texts[col]) > len(texts[col])
        }
    return columns


def _any_matches(pattern: str, labels: tuple[Item, ...]) -> bool:
    return any(patterns.matches(pattern, label.text) for label in labels)

"""Designations that hold more than the model (`W 63_24`, `SK 12 - 71L/4`), and what else sets rows apart."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ..parsing import patterns
from . import phrases, places, quantities, vocabulary
from .columns import Column, Layout
from .reading import SHAPES, Place, Reading

_BEFORE_RATIO = r"^(.+?) [_/ -] [\d.,]+(?: [A-Z].*)?$"
_BEFORE_UNDERSCORE = r"^(.+?) _.*"
_BEFORE_MOTOR = rf"^(.*?\d.*?)[ /+-]+{vocabulary.MOTOR}$"
_MOTOR_AT_END = rf"^.*?\d.*?[ /+-]+({vocabulary.MOTOR})$"
_MOSTLY = 0.8


def _model_column(layout: Layout, fields: dict[str, Place]) -> Column | None:
    place = fields["model"]
    is_plain = place.columns and not place.keys.keys() - {"fill"}
    return next(column for column in layout.columns if column.index == place.columns[0]) if is_plain else None


def without_ratio(layout: Layout, fields: dict[str, Place]) -> dict[str, Place]:
    column, ratios = _model_column(layout, fields), quantities.ratios(layout)[0]
    if column is None or not ratios or len(column.texts) < 3:
        return fields
    rows = [
        (patterns.flat(cell.text), it) for cell, it in zip(column.slots, ratios[0].figures, strict=True) if cell and it
    ]
    for pattern in (_BEFORE_UNDERSCORE, _BEFORE_RATIO):
        repeats = 0
        for text, ratio in rows:
            match = patterns.compiled(pattern).search(text)
            tail = re.search(r"\d+(?:[.,]\d+)?", text[match.end(1) :]) if match else None
            repeats += bool(tail and abs(float(tail[0].replace(",", ".")) / ratio - 1) < 0.05)
        if repeats >= _MOSTLY * len(rows):
            return fields | {"model": fields["model"].having(pattern=pattern)}
    return fields


def with_motor(layout: Layout, fields: dict[str, Place], motors: list[Column]) -> dict[str, Place]:
    if motors:
        alike = [column for column in motors if column.labels == motors[0].labels]
        alike = alike if len(alike) == len(fields["model"].columns) else alike[:1]
        place = Place(tuple(column.index for column in alike), {"optional": True})
        # A motor printed once a block goes with the block's model.
        same_rows = all(
            bool((one := row[col]) and one.text) == bool((other := row[alike[0].index]) and other.text)
            for row in layout.frame.lines
            for col in fields["model"].columns[:1]
        )
        fill = fields["model"].keys.get("fill")
        if "stacked" in fields["model"].keys:
            place = place.having(stacked=vocabulary.MOTOR)
        return fields | {"motor": place.having(fill=fill) if fill and same_rows else place}
    column = _model_column(layout, fields)
    if column and all(patterns.matches(_BEFORE_MOTOR, text) for text in column.texts):
        model = fields["model"]
        return fields | {"model": model.having(pattern=_BEFORE_MOTOR), "motor": model.having(pattern=_MOTOR_AT_END)}
    return fields


def motor_powers(layout: Layout, previous: Reading | None, anchors: list[int]) -> Iterator[Place]:
    """A motor's power outside the columns: over them, in a band, in the caption, or carried from the page before."""
    header = layout.frame.section.header
    over = {
        it.text for row in header for col in anchors if (cell := row[col]) for it in phrases.motor_powers(cell.text)
    }
    if len(over) > 1 and (place := places.over_columns(layout, phrases.motor_powers, anchors)):
        yield place
        return
    carried = places.carried_from(previous, "power_kw")
    for place, said in places.around(layout, phrases.motor_powers):
        if r"\W*" in said[0].pattern:  # the unit stands before the figure, so the engine must be told it
            place = place.having(unit=said[0].text.split()[-1])
        if carried and "band" in place.keys and 0 not in layout.frame.bands:
            place = replace(place.having(fill="down"), carried=carried.carried)
        yield place
        return
    if carried:
        yield carried


def variants(layout: Layout, reading: Reading) -> Iterator[Place]:
    """What may tell apart rows that share their model, ratio and speed."""
    if "variant" in reading.places:
        return
    for place, _ in places.around(layout, phrases.duties):
        if "band" in place.keys:
            yield place
    unread = {
        phrases.shape(cell.text)
        for cells in layout.frame.bands.values()
        for cell in cells
        if any(patterns.matches(pattern, cell.text) for pattern in reading.skipped)
    }
    if unread:
        yield Place(keys={"band": SHAPES}, shapes=frozenset(unread))
    for column in layout.columns:
        is_free = column.index not in reading.columns and column.texts and "reference" not in column.tags
        if is_free and not column.quantity and not column.is_numeric:
            yield places.in_columns([column])
        elif is_free and column.quantity == "stages":
            yield places.in_columns([column]).having(template="{} stages")

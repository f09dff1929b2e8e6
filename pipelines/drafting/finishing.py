"""What follows once the main figures of a table are placed: side figures, and rows that claim to be the same."""

import re
from contextlib import suppress

from ..parsing import patterns
from . import designations, phrases, quantities
from .columns import Layout
from .reading import CannotTellError, Reading, again, is_sound, rival_share

_MOST_RIVALS = 0.2
_FEWEST_SOUND = 0.6


def with_sides(layout: Layout, reading: Reading) -> Reading:
    sides = quantities.side_places(layout, reading.view, reading.places["model"])
    with suppress(CannotTellError):
        return again(reading, sides) if sides else reading
    for name, place in sides.items():
        with suppress(CannotTellError):
            reading = again(reading, {name: place})
    return reading


def _heed_bands(layout: Layout, reading: Reading) -> None:
    """A heading row may be passed over, unless it names a model or a speed that the rows below would not get."""
    for cell in (cell for cells in layout.frame.bands.values() for cell in cells):
        if any(patterns.matches(pattern, cell.text) for pattern in reading.skipped):
            for name, find in (("model", phrases.names), ("n1_rpm", phrases.speeds)):
                said = {re.sub(r"\W", "", phrase.text) for phrase in find(cell.text)}
                read = {re.sub(r"\W", "", it.values[name].text) for it in reading.records if name in it.values}
                if name in reading.places and not reading.places[name].columns and not said <= read:
                    raise CannotTellError(
                        f"its heading row '{patterns.flat(cell.text)}' may change `{name}`; map it as a `band`"
                    )


def told_apart(layout: Layout, reading: Reading) -> Reading:
    """No two rows may claim the same model, ratio and speed. A band or a column of words may be what parts them."""
    _heed_bands(layout, reading)
    records = reading.records
    if sum(map(is_sound, records)) < max(1, _FEWEST_SOUND * len(records)):
        problems = (value.problem for record in records for value in record.values.values())
        raise CannotTellError(f"too few of its rows can be read ({next(filter(None, problems), ('', 'none'))[1]})")
    if rival_share(records) <= _MOST_RIVALS:
        return reading
    for variant in designations.variants(layout, reading):
        with suppress(CannotTellError):
            parted = again(reading, {"variant": variant})
            if rival_share(parted.records) == 0 and sum(map(is_sound, parted.records)) == sum(map(is_sound, records)):
                return parted
    raise CannotTellError(
        "it gives several figures for one model, ratio and speed; say what tells them apart (`variant`)"
    )

"""What follows once the main figures of a table are placed: side figures, and rows that claim to be the same."""

from contextlib import suppress

from gearhouse.pipelines.drafting import designations, quantities
from gearhouse.pipelines.drafting.columns import Layout
from gearhouse.pipelines.drafting.reading import (
    CannotTellError,
    Reading,
    again,
    is_sound,
    rival_share,
)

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


def told_apart(layout: Layout, reading: Reading) -> Reading:
    """No two rows may claim the same model, ratio and speed. A band or a column of words may be what parts them."""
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

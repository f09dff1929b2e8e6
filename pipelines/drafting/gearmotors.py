"""Reads a list of gearmotors: the torque that goes with a motor power is the one that physics bears out."""

from contextlib import suppress
from itertools import product

from . import designations, finishing, keys, physics, places, quantities
from .columns import Layout
from .keys import Setting
from .models import is_motor_column
from .quantities import Kind, place_of
from .reading import CannotTellError, Place, Reading, again, tried


def read_gearmotors(layout: Layout, setting: Setting, torques: list[Kind], powers: list[Kind]) -> Reading | None:
    speeds = quantities.speeds(layout, "output")
    if not torques or not (speeds or "n2" in layout.axes.values()):
        return None
    if speeds and "output" not in speeds[0].tags and not layout.kinds("ratio"):
        return None  # a motor's own data
    motors = [column for column in layout.columns if is_motor_column(column)]
    is_listed = bool(motors or layout.kinds("service_factor"))
    options = [
        places.in_columns(kind).having(**place_of(kind).keys)
        for kind in powers
        if quantities.is_motor_power(kind)
        or (is_listed and quantities.are_motor_sizes(kind))
        or (layout.kinds("service_factor") and len(powers) == 1)
    ]
    if not powers:
        options = list(designations.motor_powers(layout, setting.previous, [column.index for column in torques[0]]))
    passed, doubt = [], None
    for power, torque in product(options, torques):
        anchors = [column.index for column in torque]
        fields = keys.model(layout, setting, anchors) | keys.hertz(layout, anchors)
        fields = designations.with_motor(layout, fields, motors) | {"power_kw": power, "torque_nm": place_of(torque)}
        fields["n2_rpm"] = _down_to_the_next(speeds) if speeds else places.on_axis(layout, "n2", anchors) or Place()
        if exact := quantities.ratios(layout)[0]:
            fields["ratio"] = place_of(exact).having(optional=True) if exact[0].has_gaps else place_of(exact)
        elif on_axis := places.on_axis(layout, "ratio", anchors):
            fields["ratio"] = on_axis
        if fields["n2_rpm"] == Place():
            continue
        reading = tried(layout.frame, "gearmotors", fields)
        if (balance := physics.balance(reading.records)) and balance.holds:
            passed.append((balance.scatter + 0.05 * ("rated" in torque[0].tags), reading, anchors))
        elif balance:
            doubt = f"its torques and motor powers imply an efficiency of {balance.efficiency:.2f}; check their units"
    if not passed:
        if is_listed:
            raise CannotTellError(doubt or "it lists gearmotors, but not their power; set `power_kw`")
        return None
    _, reading, anchors = min(passed, key=lambda option: option[0])
    for speed, is_sure in keys.input_speeds(layout, setting, anchors):
        with suppress(CannotTellError):
            if (
                is_sure
                and not speed.carried
                and physics.speeds_agree((timed := again(reading, {"n1_rpm": speed})).records)
            ):
                reading = timed
                break
    return finishing.with_sides(layout, finishing.told_apart(layout, reading))


def _down_to_the_next(kind: Kind) -> Place:
    """A page break, in this release or the next, leaves the rest of a merged cell empty."""
    place = places.in_columns(kind)
    return place.having(fill="down") if len(kind[0].texts) < len(kind[0].slots) else place

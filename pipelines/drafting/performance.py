"""Decides whether a table holds ratings, gearmotors, both or neither."""

from . import quantities, vocabulary
from .columns import Layout
from .gearmotors import read_gearmotors
from .keys import Setting
from .quantities import Kind
from .ratings import read_ratings
from .reading import CannotTellError, Reading


def read_performance(layout: Layout, setting: Setting) -> list[Reading]:
    """Empty if the table has no torques or powers; raises `CannotTellError` if it has, but they cannot be placed."""
    torques, powers = quantities.torques(layout), quantities.powers(layout)
    has_ratio = bool(layout.kinds("ratio")) or bool({"ratio", "nominal_ratio"} & set(layout.axes.values()))
    if layout.is_sideways:
        return []
    if not (has_ratio or quantities.speeds(layout, "output")):
        if any(kind[0].tags >= {"torque", "output"} for kind in torques):
            raise CannotTellError("it gives output torques, but no ratio or output speed that they hold for")
        return []
    if not (torques or powers):
        _explain_unusable(layout)
        return []
    readings, doubts = [], []
    try:
        if motors := read_gearmotors(layout, setting, torques, powers):
            readings.append(motors)
            # The gear unit's own rating may stand beside the motor's figures.
            torques = [kind for kind in torques if kind[0].index not in motors.columns and "rated" in kind[0].tags]
            powers = [kind for kind in powers if kind[0].index not in motors.columns and torques]
    except CannotTellError as doubt:
        doubts.append(doubt)
        if layout.kinds("service_factor"):
            raise
    if has_ratio and (torques or _rated_powers(torques, powers)):
        try:
            readings.append(read_ratings(layout, setting, torques, _rated_powers(torques, powers)))
        except CannotTellError as doubt:
            doubts.append(doubt)
    if doubts and not readings:
        raise doubts[-1]
    return readings


def _rated_powers(torques: list[Kind], powers: list[Kind]) -> list[Kind]:
    """With no torque to bear it out, a column of standard motor sizes is no rating."""
    return [it for it in powers if "motor" not in it[0].tags and (torques or not quantities.are_motor_sizes(it))]


def _explain_unusable(layout: Layout) -> None:
    for column in layout.columns:
        if column.quantity in ("torque", "power") and column.is_numeric and column.quantity in column.tags:
            if "scaled" in column.tags:
                raise CannotTellError(f"its {column.quantity} has a multiplier in its unit; give the field a `unit`")
            if not column.unit and column.quantity in vocabulary.concepts(" ".join(column.labels)):
                raise CannotTellError(f"no unit is printed for its {column.quantity}; give the field a `unit`")

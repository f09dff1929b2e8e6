"""Reads a table of ratings. Headers propose which torque, power and speed are meant, and physics decides."""

import re
from itertools import product

from . import finishing, keys, physics, places, quantities, vocabulary
from .columns import Column, Layout
from .keys import Setting
from .quantities import Kind, place_of
from .reading import CannotTellError, Place, Reading, again, constant, tried

_SAME_SPEED = 0.015
_LOSSLESS = 0.985  # an implied efficiency above this means that the power is the output's


def read_ratings(layout: Layout, setting: Setting, torques: list[Kind], powers: list[Kind]) -> Reading:
    torques = _without_input_torques(layout, torques)
    options: list[tuple[Kind, Kind]] = list(product(torques or [[]], powers or [[]]))
    passed: list[tuple[tuple[object, ...], Reading]] = []
    doubts = []
    for torque, power in options:
        try:
            reading = _rated(layout, setting, torque, power)
        except CannotTellError as doubt:
            doubts.append(doubt)
            continue
        balance = physics.balance(reading.records)
        is_input = bool(balance and balance.efficiency < _LOSSLESS)
        is_smooth = bool(balance and balance.scatter < 0.05)
        ranks = [quantities.standing(kind) if kind else () for kind in (torque, power)]
        passed.append(((is_smooth, *ranks, is_input), reading))
    if not passed:
        raise doubts[0] if doubts else CannotTellError("it has no column that is plainly a rated torque or power")
    passed.sort(key=lambda option: option[0], reverse=True)
    if len(passed) > 1 and passed[0][0] == passed[1][0]:
        raise CannotTellError("several of its torque or power columns could be the rating; say which is")
    return finishing.with_sides(layout, passed[0][1])


def _without_input_torques(layout: Layout, torques: list[Kind]) -> list[Kind]:
    """Of two torques that no header tells apart, the one that the ratio multiplies into the other is the input's."""
    ratio = quantities.ratios(layout)[0]
    columns = [column for kind in torques for column in kind]
    if len(ratio) == 1 and columns and not layout.frame.decimal:
        _find_decimal_mark(layout, columns[0], ratio[0])
    if len(ratio) == 1 and len(columns) == 2:
        for output, driving in (columns, columns[::-1]):
            if physics.multiplies(output.figures, ratio[0].figures, driving.figures):
                output.tags |= {"output"}
                return [[output]]
    return torques


def _find_decimal_mark(layout: Layout, output: Column, ratio: Column) -> None:
    """Whether `3,390` is thousands shows in the input torque that gives it."""
    thousands = [
        it and it * 1000 if cell and re.fullmatch(r"\d+[.,]\d{3}", cell.text) else None
        for it, cell in zip(output.figures, output.slots, strict=True)
    ]
    for kind in layout.kinds("torque"):
        if "input" in kind[0].tags and physics.multiplies(thousands, ratio.figures, kind[0].figures):
            layout.frame.decimal = "." if "," in "".join(output.texts) else ","


def _rated(layout: Layout, setting: Setting, torque: Kind, power: Kind) -> Reading:
    mains = {name: place_of(kind) for name, kind in (("torque_nm", torque), ("power_kw", power)) if kind}
    anchors = [column.index for column in max(torque, power, key=len)]
    fields, remarks = keys.ratios(layout, anchors)
    fields = keys.model(layout, setting, anchors) | fields | keys.hertz(layout, anchors)
    if printed := quantities.speeds(layout, "output"):
        fields["printed_n2_rpm"] = Place(tuple(column.index for column in printed))
    elif on_axis := places.on_axis(layout, "n2", anchors):
        fields["printed_n2_rpm"] = on_axis
    reading = _at_its_speed(layout, setting, anchors, fields | mains)
    reading.remarks += remarks
    if not torque and any("scaled" in kind[0].tags for kind in layout.kinds("torque")):
        reading.remarks.append("Its torques are left out: their unit has a multiplier.")
    elif not torque and any(not kind[0].unit for kind in layout.kinds("torque")):
        reading.remarks.append("Its torques are left out: their unit is not one that gearhouse knows.")
    reading.evidence = next((kind[0].borrowed.text for kind in (torque, power) if kind and kind[0].borrowed), None)
    balance = physics.balance(reading.records)
    if balance is None:
        _require_plain_words(layout, torque or power)
    if power:
        reading = _with_power_at(reading, power[0], balance)
    return finishing.told_apart(layout, reading)


def _at_its_speed(layout: Layout, setting: Setting, anchors: list[int], known: dict[str, Place]) -> Reading:
    unsure = None
    # Beside a torque alone, a unit's nominal input speed is one of its limits, not the torque's condition.
    is_alone = not known.keys() & {"power_kw", "printed_n2_rpm"}
    limits = {it.index for it in quantities.speeds(layout, "input") if is_alone and "rated" in it.tags}
    for speed, is_sure in keys.input_speeds(layout, setting, anchors):
        if limits & set(speed.columns):
            continue
        try:
            reading = _confirmed(layout, known | {"n1_rpm": speed}, is_sure)
        except CannotTellError as error:
            if is_sure:
                raise
            if "title" not in speed.keys and not speed.carried:
                unsure = error
        else:
            return reading
    reading = tried(layout.frame, "ratings", known)
    if "power_kw" not in known and "printed_n2_rpm" not in known:
        if unsure:
            raise unsure
        reading.remarks.append("No input speed is printed.")
        return reading
    implied = physics.implied_input_speed(reading.records)
    stated = [text for text in setting.stated_speeds if implied and abs(float(text) / implied - 1) < _SAME_SPEED]
    if len(stated) == 1:
        reading = _confirmed(layout, known | {"n1_rpm": constant(stated[0])}, False)
        page = setting.stated_speeds[stated[0]].page
        reading.remarks.append(f"The input speed is stated on page {page}; the output speeds bear it out.")
        return reading
    hint = f" (its figures suggest about {implied:.0f} rpm)" if implied else ""
    raise CannotTellError(f"nothing near it gives the input speed; set `n1_rpm`{hint}")


def _confirmed(layout: Layout, fields: dict[str, Place], is_sure: bool) -> Reading:
    try:
        reading = tried(layout.frame, "ratings", fields)
        agree = physics.speeds_agree(reading.records)
    except CannotTellError:
        if "printed_n2_rpm" not in fields:
            raise
        agree = False
    if agree is False:
        # Output speeds may be printed for one of several input speeds only. Then power must vouch for the rest.
        reading = tried(layout.frame, "ratings", {key: it for key, it in fields.items() if key != "printed_n2_rpm"})
        several = len({record.number("n1_rpm") for record in reading.records}) > 1
        if not (several and physics.balance(reading.records)):
            raise CannotTellError("its output speeds are not its input speed over its ratios; check those columns")
    balance = physics.balance(reading.records)
    if balance and not balance.holds:
        raise CannotTellError(
            f"its torques and powers imply an efficiency of {balance.efficiency:.2f}; check their units and the speed"
        )
    if agree and not is_sure:
        agree = physics.speeds_agree(reading.records, _SAME_SPEED)
    if not (is_sure or agree or (agree is None and balance and 0.88 < balance.efficiency < 1.02)):
        raise CannotTellError("nothing says that the speed near it is the input's; set `n1_rpm`")
    return reading


def _require_plain_words(layout: Layout, kind: Kind) -> None:
    """With nothing to check a figure against, its header must leave no doubt."""
    tags, quantity = kind[0].tags, kind[0].quantity
    nearest = {tag for line in layout.around[:2] for tag in vocabulary.concepts(line.text)}
    if nearest & {"accessory", "thermal", "exceptional"} and not tags >= {"rated", quantity}:
        raise CannotTellError(
            f"its caption suggests that its {quantity} is not the gear unit's rating; map it if it is"
        )
    if not tags & {quantity, "output", "input"}:
        raise CannotTellError(
            f"only a unit says that its figures are {quantity}s, and not of what; map it if they are ratings"
        )


def _with_power_at(reading: Reading, power: Column, balance: physics.Balance | None) -> Reading:
    shafts = power.tags & {"input", "output"}
    if shafts == {"output"} and balance and balance.efficiency < 0.93:
        raise CannotTellError("its output power is more than its torque and speed give; check which column is which")
    at = "output" if not shafts and balance and balance.efficiency >= _LOSSLESS else min(shafts or {"input"})
    if at == "output":
        reading = again(reading, {"power_at": constant("output")})
    if not shafts:
        basis = f"torque and speed give {balance.efficiency:.0%} of it" if balance else "the header does not say"
        reading.remarks.append(
            f"Power is taken to be at the {at}" + (f": {basis}." if not balance else ", by physics.")
        )
    return reading

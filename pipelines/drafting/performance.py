"""Reads a table as ratings or as a list of gearmotors: headers propose, and physics decides."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product

from gearhouse.pipelines.drafting import designations, phrases, physics, places, quantities, vocabulary
from gearhouse.pipelines.drafting.columns import Column, Layout
from gearhouse.pipelines.drafting.quantities import Kind, place_of
from gearhouse.pipelines.drafting.reading import (
    CannotTellError,
    Place,
    Reading,
    constant,
    is_sound,
    rival_share,
    tried,
)
from gearhouse.pipelines.facts import Source

_LOSSLESS = 0.985  # an implied efficiency above this means that the power is the output's
_MOST_RIVALS = 0.2
_FEWEST_SOUND = 0.6


@dataclass
class Setting:
    """What the rest of the document offers a table that does not say everything itself."""

    previous: Reading | None  # of the table just before, if that has the same columns
    stated_speeds: dict[str, Source]  # input speeds named anywhere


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
        if motors := _gearmotors(layout, setting, torques, powers):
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
            readings.append(_ratings(layout, setting, torques, _rated_powers(torques, powers)))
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


def _ratings(layout: Layout, setting: Setting, torques: list[Kind], powers: list[Kind]) -> Reading:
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
    return _with_sides(layout, passed[0][1])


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
    keys, remarks = _ratio_places(layout, anchors)
    keys = _model(layout, setting, anchors) | keys | _hertz(layout, anchors)
    if printed := quantities.speeds(layout, "output"):
        keys["printed_n2_rpm"] = Place(tuple(column.index for column in printed))
    elif on_axis := places.on_axis(layout, "n2", anchors):
        keys["printed_n2_rpm"] = on_axis
    reading = _at_its_speed(layout, setting, anchors, keys | mains)
    reading.remarks += remarks
    if all(str(record.plain("model")).isdigit() for record in reading.records[:1]):
        reading.remarks.append("Only sizes are printed; give `model` a `template` with their series.")
    reading.evidence = next((kind[0].borrowed.text for kind in (torque, power) if kind and kind[0].borrowed), None)
    balance = physics.balance(reading.records)
    if balance is None:
        _require_plain_words(layout, torque or power)
    if power:
        reading = _with_power_at(reading, power[0], balance)
    return _told_apart(layout, reading)


def _at_its_speed(layout: Layout, setting: Setting, anchors: list[int], known: dict[str, Place]) -> Reading:
    doubt = None
    # Beside a torque alone, a unit's nominal input speed is one of its limits, not the torque's condition.
    is_alone = not known.keys() & {"power_kw", "printed_n2_rpm"}
    limits = {it.index for it in quantities.speeds(layout, "input") if is_alone and "rated" in it.tags}
    for speed, is_sure in _input_speeds(layout, setting, anchors):
        if limits & set(speed.columns):
            continue
        try:
            reading = _confirmed(layout, known | {"n1_rpm": speed}, is_sure)
        except CannotTellError as error:
            doubt = doubt or (error if is_sure else None)
            if is_sure:
                break
        else:
            return reading
    if doubt:
        raise doubt
    reading = tried(layout.frame, "ratings", known)
    if "power_kw" not in known and "printed_n2_rpm" not in known:
        reading.remarks.append("No input speed is printed.")
        return reading
    implied = physics.implied_input_speed(reading.records)
    for text, line in setting.stated_speeds.items() if implied else ():
        if implied and abs(float(text) / implied - 1) < 0.015:
            reading = _confirmed(layout, known | {"n1_rpm": constant(text)}, False)
            reading.remarks.append(f"The input speed is stated on page {line.page}; the output speeds bear it out.")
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
    if not (is_sure or agree or (balance and 0.88 < balance.efficiency < 1.02)):
        raise CannotTellError("nothing says that the speed near it is the input's; set `n1_rpm`")
    return reading


def _input_speeds(layout: Layout, setting: Setting, anchors: list[int]) -> Iterator[tuple[Place, bool]]:
    """Each with whether the page itself calls it the input speed of this table."""
    if columns := quantities.speeds(layout, "input"):
        yield places.in_columns(columns, _order(layout)), bool(columns[0].tags & {"input", "motor"})
    if place := places.on_axis(layout, "n1", anchors):
        yield place, True
    if place := places.over_columns(layout, phrases.speeds, anchors):
        yield place, True
    for kind in ("speed", ""):
        if place := places.on_axis(layout, kind, anchors):
            yield place, False
    for place, said in places.around(layout, phrases.speeds, below_too=True):
        yield place, len(said) == 1 and said[0].sure and "title" not in place.keys
        if "title" in place.keys and len(said) == 1 and said[0].sure:
            yield place, True
    if place := places.carried_from(setting.previous, "n1_rpm"):
        yield place, False


def _order(layout: Layout) -> Column | None:
    """The column by which the engine finds blocks."""
    kinds = quantities.ratios(layout)[0], quantities.speeds(layout, "output"), quantities.speeds(layout, "input")
    return next((kind[0] for kind in kinds if kind and not kind[0].has_gaps), None)


def _ratio_places(layout: Layout, anchors: list[int]) -> tuple[dict[str, Place], list[str]]:
    exact, nominal = quantities.ratios(layout)
    speeds = quantities.speeds(layout, "input")
    # A ratio stands once for several rows only where those rows are input speeds.
    by_speed = speeds[0] if speeds and not speeds[0].has_gaps else None
    found = {
        name: places.in_columns(kind, by_speed) if by_speed and len(kind) < max(2, len(anchors)) else place_of(kind)
        for name, kind in (("ratio", exact), ("nominal_ratio", nominal))
        if kind
    }
    for name in ("ratio", "nominal_ratio"):
        if name not in found and (place := places.on_axis(layout, name, anchors)):
            found["nominal_ratio" if exact else name] = place
    if not found:
        raise CannotTellError("its ratios cannot be told apart from its other figures; say which column is `ratio`")
    is_nominal = "ratio" not in found or (exact and len(found) == 1 and exact[0].tags >= {"rated"})
    if not is_nominal:
        return found, []
    only = next(iter(found.values()))
    both = {"ratio": only, "nominal_ratio": only.having(pattern=".+") if only.columns else only}
    return both, ["Only nominal ratios are printed here, so `ratio` holds those."]


def _model(layout: Layout, setting: Setting, anchors: list[int]) -> dict[str, Place]:
    found = places.model_places(layout, anchors, _order(layout))
    if not found and _goes_on(layout, setting.previous) and (carried := places.carried_from(setting.previous, "model")):
        found = {"model": carried}
    if not found:
        raise CannotTellError("nothing in or above it names the gear unit; set `model`")
    return designations.without_ratio(layout, found)


def _goes_on(layout: Layout, previous: Reading | None) -> bool:
    """It says that it is continued, or its ratios take up where those of the table before left off."""
    ratios = [figure for column in quantities.ratios(layout)[0][:1] for figure in column.figures if figure]
    before = [ratio for record in previous.records if (ratio := record.number("ratio"))] if previous else []
    if "continued" in layout.topics or not (ratios and before):
        return "continued" in layout.topics
    step = ratios[0] / before[-1]
    return 1 < step < 2 if before[-1] > before[0] else 0.5 < step < 1


def _hertz(layout: Layout, anchors: list[int]) -> dict[str, Place]:
    header = layout.frame.sheet.header
    over = {duty.text for row in header for col in anchors if (cell := row[col]) for duty in phrases.duties(cell.text)}
    place = places.over_columns(layout, phrases.duties, anchors) if len(over) > 1 else None
    return {"variant": place} if place else {}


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
        reading = _again(reading, {"power_at": constant("output")})
    if not shafts:
        basis = f"torque and speed give {balance.efficiency:.0%} of it" if balance else "the header does not say"
        reading.remarks.append(
            f"Power is taken to be at the {at}" + (f": {basis}." if not balance else ", by physics.")
        )
    return reading


def _again(reading: Reading, more: dict[str, Place]) -> Reading:
    fresh = tried(reading.frame, reading.view, reading.places | more)
    return replace(fresh, remarks=reading.remarks, evidence=reading.evidence)


def _with_sides(layout: Layout, reading: Reading) -> Reading:
    sides = quantities.side_places(layout, reading.view, reading.places["model"])
    with suppress(CannotTellError):
        return _again(reading, sides) if sides else reading
    for name, place in sides.items():
        with suppress(CannotTellError):
            reading = _again(reading, {name: place})
    return reading


def _told_apart(layout: Layout, reading: Reading) -> Reading:
    """No two rows may claim the same model, ratio and speed. A band or a column of words may be what parts them."""
    records = reading.records
    if sum(map(is_sound, records)) < max(1, _FEWEST_SOUND * len(records)):
        problems = (value.problem for record in records for value in record.values.values())
        raise CannotTellError(f"too few of its rows can be read ({next(filter(None, problems), ('', 'none'))[1]})")
    if rival_share(records) <= _MOST_RIVALS:
        return reading
    for variant in designations.variants(layout, reading):
        with suppress(CannotTellError):
            parted = _again(reading, {"variant": variant})
            if rival_share(parted.records) == 0 and sum(map(is_sound, parted.records)) == sum(map(is_sound, records)):
                return parted
    raise CannotTellError(
        "it gives several figures for one model, ratio and speed; say what tells them apart (`variant`)"
    )


def _down_to_the_next(kind: Kind) -> Place:
    """A page break, in this release or the next, leaves the rest of a merged cell empty."""
    place = places.in_columns(kind)
    return place.having(fill="down") if len(kind[0].texts) < len(kind[0].slots) else place


def _gearmotors(layout: Layout, setting: Setting, torques: list[Kind], powers: list[Kind]) -> Reading | None:
    speeds = quantities.speeds(layout, "output")
    if not torques or not (speeds or "n2" in layout.axes.values()):
        return None
    if speeds and "output" not in speeds[0].tags and not layout.kinds("ratio"):
        return None  # a motor's own data
    motors = [column for column in layout.columns if places.is_motor_column(column)]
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
        fields = _model(layout, setting, anchors) | _hertz(layout, anchors)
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
    for speed, is_sure in _input_speeds(layout, setting, anchors):
        with suppress(CannotTellError):
            if is_sure and physics.speeds_agree((timed := _again(reading, {"n1_rpm": speed})).records):
                reading = timed
                break
    return _with_sides(layout, _told_apart(layout, reading))

"""Searches for the reading of a layout as ratings or gearmotors that arithmetic and its labels best bear out."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from statistics import median
from typing import NamedTuple

from ...mapping.facts import Record
from ...parsing import units
from .. import arithmetic
from ..fields import FieldDraft
from ..layouts.series import CellSeries, Layout
from ..options import facing, loads, ratios, speeds
from ..options.models import NO_NAME, name_the_model, without_motor
from ..trials import NOTHING, SOUND_ROWS, CannotTellError, Entry, Option, entry_of, rivals, sample, sound_share

# What arithmetic adds to a reading's merit. Either outweighs all that labels can say.
SPEEDS_AGREE, POWER_BALANCES = 4.0, 6.0
SCATTER, LOSSES = 5.0, 2.0  # what it takes off again for an efficiency that jumps about, or is unusually low
CLEAR_WIN = 0.25  # of one reading over another that would publish other figures
LEAST_SOUND = 0.6  # of a reading's rows
LOSSLESS = 0.985  # an implied efficiency above this means that the power is the output's
USUAL_EFFICIENCY = 0.85
CLOSE_SPEED = 0.015  # for a speed that is stated on another page
SPREAD = 1.5  # of the input speeds in a table that is rated by output speed
BEST_KEYS = 2  # readings of ratio and speeds that go on to the search for torque and power
USUAL_SPEEDS = (1400, 1450, 1500, 1750)


class Candidate(NamedTuple):
    """One reading of the layout, with the rows that it gives."""

    merit: float
    model: Option
    keys: tuple[Option, ...]  # ratio, input speed and output speed
    loads: dict[str, Option]  # by quantity
    records: list[Record]
    balance: arithmetic.Balance | None = None


class BestReading:
    """Ratio and speeds first, by n2 · i = n1. Then torque and power, by T · n / P."""

    def __init__(self, layout: Layout, view: str, free: list[CellSeries], models: list[Option], elsewhere: list[str]):
        self.layout, self.view, self.models, self.elsewhere = layout, view, models, elsewhere
        self.is_rating = view == "ratings"
        self.loads = {quantity: loads.load_options(layout, quantity, view, free) for quantity in loads.FIELDS}
        if not self.is_rating:
            self.loads["power"] += loads.stated_power_options(layout)

    def entry(self) -> Entry | None:
        keys = sorted(self._key_readings(), key=lambda reading: -reading.merit)[:BEST_KEYS]
        if not keys:
            return None
        tried = [self._tried(key, chosen) for key in keys for chosen in self._load_choices()]
        readings = sorted((reading for reading in tried if reading.merit > 0), key=lambda reading: -reading.merit)
        if not readings:
            return self._asking_which(keys[0]) if self.is_rating else None
        best = readings[0]
        if self.is_rating and (doubt := self._doubt(best, readings, tried)):
            return doubt
        entry = entry_of(self.layout, self.view, *best.keys, *best.loads.values())
        name_the_model(entry, self.models)
        if self.is_rating:
            _settle_the_speed(entry, best)
            entry.take(_shaft(best))
        return entry

    def _load_choices(self) -> list[dict[str, Option]]:
        """A gearmotor has both a torque and a power, and a rating either."""
        both = [{"torque": torque, "power": power} for torque, power in product(*self.loads.values())]
        alone = [{quantity: option} for quantity, options in self.loads.items() for option in options]
        return both + alone if self.is_rating else both

    def _key_options(self) -> tuple[list[Option], list[Option], list[Option]]:
        """For the ratio, the input speed and the output speed."""
        layout = self.layout
        inputs = list(speeds.input_speed_options(layout, self.elsewhere))
        if left := facing.facing_layout(layout):
            inputs += facing.facing_speeds(left)
        if not self.is_rating:
            outputs = list(speeds.output_speed_options(layout, "n2_rpm"))
            return [*ratios.plain_ratio_options(layout), NOTHING], inputs, outputs
        own = list(ratios.ratio_options(layout))
        outputs = [*speeds.output_speed_options(layout, "printed_n2_rpm"), NOTHING]
        return facing.with_facing_ratios(layout, left, own) if left else own, inputs, outputs

    def _key_readings(self) -> Iterator[Candidate]:
        """Keys are tried on the load that has the most figures, or for gearmotors on the likeliest torque."""
        anchors = self.loads["power"] + self.loads["torque"] if self.is_rating else self.loads["torque"]
        if not anchors:
            return
        anchor = max(anchors, key=lambda it: (self.is_rating * len(it.series[0].items) // 4, it.merit))
        for keys in product(*self._key_options()):
            used = [series for option in (anchor, *keys) for series in option.series]
            if len(set(used)) < len(used):
                continue
            model = _optional(next((it for it in self.models if set(it.series).isdisjoint(used)), NO_NAME))
            records = sample(self.layout, self.view, model if self.layout.panels[0].stubs else NO_NAME, anchor, *keys)
            agree = arithmetic.speeds_agree(records, CLOSE_SPEED if keys[1].merit < 0 else arithmetic.SPEED_SLACK)
            if agree is not False and (sound := sound_share(records)) and self._may_hold(keys, records, bool(agree)):
                merit = sum(option.merit for option in keys) + SPEEDS_AGREE * bool(agree) + SOUND_ROWS * sound
                yield Candidate(merit - len(rivals(records)) / len(records), model, keys, {}, records)

    def _may_hold(self, keys: tuple[Option, ...], records: list[Record], speeds_agree: bool) -> bool:
        """Speeds that agree can prove two keys that no label tells. The balance of power can prove only one."""
        ratio, n1, n2 = keys
        if not self.is_rating and not ratio.fields and arithmetic.are_motors(records):
            return False
        if not self.is_rating and ratio.needs_proof and not arithmetic.has_few_motor_speeds(records):
            return False
        may_balance = all(self.loads.values()) and n1.merit > 0 and not n2.needs_proof
        return sum(option.needs_proof for option in keys) <= (2 if speeds_agree else may_balance)

    def _tried(self, keys: Candidate, chosen: dict[str, Option]) -> Candidate:
        records = sample(self.layout, self.view, keys.model, *keys.keys, *chosen.values())
        found, sound = arithmetic.balance(records), sound_share(records)
        doubted = list(chosen.values())
        if not arithmetic.speeds_agree(records):
            doubted += keys.keys
        is_unproved = any(option.needs_proof for option in doubted) and not (found and found.proves)
        merit = keys.merit + sum(option.merit for option in chosen.values()) + SOUND_ROWS * sound
        if found:
            merit += POWER_BALANCES - SCATTER * found.scatter - LOSSES * max(0.0, USUAL_EFFICIENCY - found.efficiency)
        is_out = is_unproved or (found and not found.holds) or sound < LEAST_SOUND
        return keys._replace(merit=0 if is_out else max(merit, CLEAR_WIN), loads=chosen, records=records, balance=found)

    def _doubt(self, best: Candidate, readings: list[Candidate], tried: list[Candidate]) -> Entry | None:
        """Where the best reading does not win clearly, the entry with its question."""
        for it in tried:
            if not best.balance and it.balance and not it.balance.holds and it.keys == best.keys and _must_balance(it):
                implied = f"{it.balance.efficiency:.2g}"
                raise CannotTellError(f"its torques and powers imply an efficiency of {implied}; check their units")
        nearly_as_good = [it for it in readings if best.merit - it.merit < CLEAR_WIN]
        for quantity, option in best.loads.items():
            close = [it.loads[quantity] for it in nearly_as_good if quantity in it.loads]
            if quantity == "torque" and not best.balance and "rated" not in option.series[0].tags:
                # A lower torque whose label is not understood may be the rating.
                close += [it for it in self.loads[quantity] if it.needs_proof and _worth(it) < _worth(option)]
            if others := [it for it in close if it.series != option.series]:
                return self._asking(best, quantity, [option, *others])
        return None

    def _asking_which(self, keys: Candidate) -> Entry:
        """Asks which load is the rating, where no label is understood well enough and no arithmetic proves one."""
        if sound_share(keys.records) < LEAST_SOUND:
            problems = (value.problem.message for it in keys.records for value in it.values.values() if value.problem)
            raise CannotTellError(f"too few of its rows can be read ({next(problems, 'it has none')})")
        if title := loads.doubting_title(self.layout):
            raise CannotTellError(f"by its title '{title}', its figures are not the gear unit's rating")
        quantity = "torque" if self.loads["torque"] else "power"
        return self._asking(keys, quantity, self.loads[quantity])

    def _asking(self, best: Candidate, quantity: str, options: list[Option]) -> Entry:
        others = (option for other, option in best.loads.items() if other != quantity)
        entry = entry_of(self.layout, self.view, without_motor(next(iter(self.models), NO_NAME)), *best.keys, *others)
        name = loads.FIELDS[quantity]
        choices = {}
        for it in options:  # one with a remark has a unit that is not printed
            choices[it.series[0].title + (f" in {it.fields[name].unit}" if it.remark else "")] = it.fields[name]
        entry.ask(f"Which is the rated {'output torque' if quantity == 'torque' else 'power'}, if any?", name, choices)
        entry.series += [option.series[0] for option in options]
        return entry


def _must_balance(reading: Candidate) -> bool:
    """Whether its torque and power must agree. A maximum power need not: it may be a separate limit."""
    tags = reading.loads["power"].series[0].tags
    return not any(it.needs_proof for it in reading.loads.values()) and ("maximum" not in tags or "rated" in tags)


def _settle_the_speed(entry: Entry, best: Candidate) -> None:
    """Ratings with a power or an output speed need an input speed. If none is printed, works it out or asks."""
    fields = entry.fields
    if "n1_rpm" in fields or not fields.keys() & {"power_kw", "printed_n2_rpm"}:
        return
    figures = ((record.number("printed_n2_rpm"), record.number("ratio")) for record in best.records)
    pairs = [(n2, ratio) for n2, ratio in figures if n2 and ratio]
    implied = [n2 * ratio for n2, ratio in pairs]
    if any(series.tags & {"input", "maximum"} == {"input"} for series in entry.layout.of("speed")) and implied:
        raise CannotTellError("its input speeds, ratios and output speeds do not agree; check those columns")
    if implied and max(implied) > SPREAD * min(implied) and SPREAD * len(dict(pairs)) < len(pairs):
        n1 = replace(fields["printed_n2_rpm"], times="ratio")
        entry.take(Option({"n1_rpm": n1}, remark="It is rated by output speed."))
    elif not entry.question:
        likely = [round(float(f"{median(implied):.3g}"))] if implied else USUAL_SPEEDS
        hint = f" The output speeds suggest about {likely[0]} rpm." if implied else ""
        choices = {str(speed): FieldDraft(value=str(speed)) for speed in likely}
        entry.ask(f"At which input speed do these ratings hold?{hint}", "n1_rpm", choices)


def _shaft(best: Candidate) -> Option:
    if "power" not in best.loads or "input" in (tags := best.loads["power"].series[0].tags):
        return NOTHING
    at_the_output = {"power_at": FieldDraft(value="output")}
    if "output" in tags:
        return Option(at_the_output)
    if best.balance and best.balance.efficiency > LOSSLESS:
        return Option(at_the_output, remark="Power is taken to be at the output, by physics.")
    return Option({}, remark=f"Power is taken to be at the input{', by physics' if best.balance else ''}.")


def _optional(model: Option) -> Option:
    """While other fields are tried, the model only helps to pair figures, so a row may lack one."""
    return Option(without_motor(model).fields | {"model": replace(model.fields["model"], default="?")})


def _worth(torque: Option) -> float:
    series = torque.series[0]
    scale = units.factor(series.unit or "Nm", "Nm") or 1
    return scale * median([value for value in series.values if value] or [0])

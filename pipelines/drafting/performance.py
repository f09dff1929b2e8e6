"""Searches for the reading of a layout as ratings or gearmotors that arithmetic and its labels best bear out."""

import re
from collections.abc import Iterator
from itertools import product
from statistics import median
from typing import NamedTuple

from ..mapping.facts import Record
from ..parsing import units
from . import conditions
from .describe import Spec, figures, key_column, values
from .language.meaning import NEVER_A_RATING
from .language.names import MOTOR
from .layouts import Layout, Series
from .trials import MOTOR_SPEEDS, NOTHING, Balance, CannotTellError, Entry, Option, balance, entry_of, has_few_motor_speeds, mains_of, rivals, sample, sound_share, speeds_agree

NO_NAME = Option({"model": "?"})

# What arithmetic adds to a reading's merit. Either outweighs all that labels can say.
SPEEDS_AGREE, POWER_BALANCES = 4.0, 6.0
SOUND_ROWS = 5.0
CLEAR_WIN = 0.25  # of one reading over another that would publish other figures
LEAST_SOUND = 0.6  # of a reading's rows
LOSSLESS = 0.985  # an implied efficiency above this means that the power is the output's
USUAL_EFFICIENCY = 0.85  # of two readings that both balance, one that reaches this is the likelier
CLOSE_SPEED = 0.015  # for a speed that is stated on another page
BEST_KEYS = 2  # readings of ratio and speeds that go on to the search for torque and power


class Reading(NamedTuple):
    merit: float
    options: tuple[Option, ...]
    balance: Balance | None
    records: list[Record]

    @property
    def fields(self) -> Spec:
        return {name: spec for option in self.options for name, spec in option.fields.items()}


def rating_merit(layout: Layout, series: Series, view: str) -> float | None:
    """How well a torque's or power's labels fit a rating. None if any word of them forbids it."""
    tags = series.tags
    stated = (re.search(r"\d[.,]\d+", label) for label in series.labels if "service_factor" in layout.reader.tags(label))
    if any(match and float(match[0].replace(",", ".")) != 1 for match in stated) or ("reference" in tags and series.quantity == "power" and not series.meaning.unit_of("power")):
        return None  # it is derated already, or a code
    if tags & NEVER_A_RATING or (series.quantity == "torque" and tags & {"input", "motor"} and "output" not in tags):
        return None
    if series.quantity == "power" and view == "gearmotors":
        return 1 + 2 * ("motor" in tags) + conditions.is_of_motors(series) - ("output" in tags and "motor" not in tags)
    if series.quantity == "power":
        return None if "motor" in tags or is_thermal(layout, series) else 2 + ("rated" in tags) / 2 + ("input" in tags) - ("output" in tags) / 2
    is_delivered = any(len(set(it.texts)) > 1 for it in layout.of("service_factor")) or any("motor" in it.tags for it in layout.of("power"))
    is_delivered |= not layout.of("power") and any(stub.share(rf".*{MOTOR}") > 0.7 for stub in layout.stubs)
    if view == "ratings" and is_delivered and not tags & {"rated", "permitted", "maximum"}:
        return None  # it is what a motor gives
    is_rated = ("rated" in tags) * (0.5 if view == "ratings" else -0.5)
    return 2 + 2 * is_rated + ("permitted" in tags) / 3 - ("maximum" in tags and "rated" not in tags)


def is_thermal(layout: Layout, series: Series) -> bool:
    """By its own labels or, in a table with no torque, by the title."""
    by_title = not layout.of("torque") and "thermal" in layout.tags(layout.titles[:2]) and "filler" not in series.tags - layout.tags(layout.titles[:2])
    return series.quantity == "power" and ("thermal" in series.tags or by_title)


def load_options(layout: Layout, quantity: str, view: str, free: list[Series]) -> Iterator[Option]:
    """A label with an unknown word, or none but under a title about something else, needs the arithmetic's proof."""
    name, is_doubted = {"torque": "torque_nm", "power": "power_kw"}[quantity], bool(_doubting_title(layout))
    for series in (series for series in free if series.quantity == quantity and not series.in_header):
        merit = rating_merit(layout, series, view)
        has_labelled_rival = series.caption and any(it.quantity == quantity and not it.caption and rating_merit(layout, it, view) for it in free)
        if merit is None or has_labelled_rival or _is_input_torque(layout, series, free):
            continue
        spec = key_column(layout, series) if view == "gearmotors" and quantity == "power" else figures(layout, series)
        is_bare = quantity == "torque" and not series.meaning.quantities and not series.tags & {"output", "rated"}
        is_paired = any(_is_input_torque(layout, other, [series]) for other in free if other.quantity == quantity)
        unknown = (bool(series.meaning.unknown) or is_bare) and not is_paired
        if series.meaning.unit_of(quantity):
            yield Option({name: spec}, merit - unknown, (series,), unknown or is_doubted)
        else:
            for rank, unit in enumerate(("Nm", "lbin") if quantity == "torque" else ("kW", "hp")):
                yield Option({name: spec | {"unit": unit}}, merit - 1.5 - rank / 2, (series,), True, f"No unit is printed; the figures balance in {unit}.")


def _joined(layout: Layout, options: list[Option]) -> list[Option]:
    """Rated torques with one symbol and unit, whose headers differ only as they stand over other lives, are one."""
    rated = [it for it in options if "rated" in it.series[0].tags and it.series[0].labels and not it.needs_proof]
    series = tuple(option.series[0] for option in rated)
    symbols = {it.labels[0].split("\n")[-1] for it in series}
    lives = [{panel.above(slot)[0].text for panel, slots in it.slots.items() for slot in slots if panel.above(slot)} - set(it.labels) for it in series]
    if len(series) < 2 or len(symbols) > 1 or not all(lives) or len(set().union(*lives)) < sum(map(len, lives)):
        return []
    fields = {"torque_nm": rated[0].fields["torque_nm"] | {"label": f"*{symbols.pop()}"}}
    fields["torque_nm"].pop("unless", None)
    return [Option(fields, rated[0].merit, series), *(option for option in options if option not in rated)]


def _doubting_title(layout: Layout) -> str | None:
    titles = (line for line in layout.titles[:2] if len(line.split()) <= 8)
    return next((line for line in titles if layout.tags([line]) & NEVER_A_RATING - {"thermal"} and "rated" not in layout.tags([line]) - layout.tags([line]) & {"accessory"}), None)


def _is_input_torque(layout: Layout, series: Series, free: list[Series]) -> bool:
    """Of two torques with the same label, the one that the ratio makes the other of."""
    ratios = [values(it) for it in layout.of("ratio")[:1]]
    for other in (it for it in free if it is not series and it.labels == series.labels and ratios):
        gains = [out / into / by for out, into, by in zip(values(other), values(series), ratios[0], strict=False) if out and into and by]
        if len(gains) > 2 and sum(0.15 <= gain <= 1.05 for gain in gains) >= 0.75 * len(gains):
            return True
    return False


class Search:
    """Ratio and speeds first, by n2 · i = n1. Then torque and power, by T · n / P."""

    def __init__(self, layout: Layout, view: str, free: list[Series], models: list[Option], elsewhere: list[str]) -> None:
        self.layout, self.view, self.models, self.elsewhere = layout, view, models, elsewhere
        self.torques = list(load_options(layout, "torque", view, free))
        self.torques = _joined(layout, self.torques) or self.torques
        self.powers = list(load_options(layout, "power", view, free))
        if view == "gearmotors":
            self.powers += conditions.stated_power_options(layout)
        loads = self.torques if view == "gearmotors" else self.powers + self.torques
        self.anchor = max(loads, key=lambda option: (len(option.series[0].items) * (view == "ratings") // 4, option.merit), default=None)

    def entry(self) -> Entry | None:
        if not self.anchor:
            return None
        keys = sorted(self._key_readings(self.anchor), key=lambda reading: -reading.merit)[:BEST_KEYS]
        if not keys:
            return None
        tried = [self._tried(key, torque, power) for key in keys for torque, power in product([*self.torques, NOTHING], [*self.powers, NOTHING]) if (torque.fields or (power.fields and self.view == "ratings"))]
        readings = sorted((reading for reading in tried if reading.merit > 0), key=lambda reading: -reading.merit)
        if not readings:
            return self._asking_which(keys[0]) if self.view == "ratings" else None
        best = readings[0]
        if self.view == "ratings" and (doubt := self._doubt(best, readings, tried)):
            return doubt
        entry = entry_of(self.layout, self.view, *best.options[1:])
        name_the_model(entry, self.models)
        self._ask_for_the_speed(entry, best)
        if self.view == "ratings" and "power_kw" in best.fields:
            entry.take(self._shaft(best))
        return entry

    def _key_readings(self, anchor: Option) -> Iterator[Reading]:
        layout, is_rating = self.layout, self.view == "ratings"
        ratios = [*conditions.ratio_options(layout)] if is_rating else [*conditions.plain_ratio_options(layout), NOTHING]
        outputs = [*conditions.output_speed_options(layout, "printed_n2_rpm" if is_rating else "n2_rpm"), *([NOTHING] if is_rating else [])]
        inputs = [*conditions.input_speed_options(layout, self.elsewhere), *_facing_speeds(layout, self.elsewhere)] if ratios and outputs else []
        ratios = _with_facing_ratios(layout, ratios) if is_rating else ratios
        for options in product(ratios, inputs or [*conditions.input_speed_options(layout, []), *_facing_speeds(layout, [])], outputs):
            used = [series for option in (anchor, *options) for series in option.series]
            model = next((option for option in self.models if not set(option.series) & set(used)), NO_NAME)
            if len(set(used)) < len(used):
                continue
            records = sample(layout, self.view, NO_NAME if len(layout.panels[0].stubs) == 0 else _optional(model), anchor, *options)
            agree = speeds_agree(records, CLOSE_SPEED if options[1].merit < 0 else 0.06)
            doubted = sum(option.needs_proof for option in options)
            may_balance = bool(self.torques and self.powers and options[1].fields and options[1].merit > 0 and not options[2].needs_proof)
            is_unproved = doubted > (2 if agree else may_balance)
            is_motor = not is_rating and not options[0].fields and min((it.number("n2_rpm") or 0 for it in records), default=0) >= MOTOR_SPEEDS[0]
            is_unproved |= options[0].needs_proof and not is_rating and not has_few_motor_speeds(records)
            if agree is not False and not is_unproved and not is_motor and sound_share(records) > 0:
                merit = sum(option.merit for option in options) + SPEEDS_AGREE * bool(agree) + SOUND_ROWS * sound_share(records)
                yield Reading(merit - len(rivals(records)) / len(records), (_optional(model), *options), None, records)

    def _tried(self, keys: Reading, torque: Option, power: Option) -> Reading:
        options = (*keys.options, torque, power)
        records = sample(self.layout, self.view, *options)
        found = balance(records)
        is_proved = bool(found and found.proves)
        needs_proof = torque.needs_proof or power.needs_proof or (any(it.needs_proof for it in keys.options) and not speeds_agree(records))
        lacks_power = self.view == "gearmotors" and not power.fields
        if (found and not found.holds) or (needs_proof and not is_proved) or sound_share(records) < LEAST_SOUND or lacks_power:
            return Reading(0, options, found, records)
        merit = keys.merit + torque.merit + power.merit + SOUND_ROWS * sound_share(records)
        if found:
            merit += POWER_BALANCES - 5 * found.scatter - max(0.0, USUAL_EFFICIENCY - found.efficiency) * 2
        return Reading(max(merit, 0.01), options, found, records)

    def _doubt(self, best: Reading, readings: list[Reading], tried: list[Reading]) -> Entry | None:
        """Where the best reading does not win clearly, the entry with its question."""
        torque, power = best.options[-2:]
        refuted = [it for it in tried if it.balance and not it.balance.holds and it.options[:-2] == best.options[:-2] and not any(option.needs_proof for option in it.options[-2:])]
        refuted = [it for it in refuted if "maximum" not in it.options[-1].series[0].tags or "rated" in it.options[-1].series[0].tags]
        if refuted and not best.balance and (found := refuted[0].balance):
            raise CannotTellError(f"its torques and powers imply an efficiency of {found.efficiency:.2g}; check their units")
        for place, option, kind in ((-2, torque, self.torques), (-1, power, self.powers)):
            others = [it.options[place] for it in readings[1:] if best.merit - it.merit < CLEAR_WIN and it.options[place].series not in ((), option.series)]
            if not best.balance and place == -2 and option.fields:  # one that is not understood, and lower, may be the rating
                others += [it for it in kind if it.needs_proof and it.series != option.series and _is_lower(it.series[0], option.series[0]) and "rated" not in option.series[0].tags]
            if others:
                return self._asking(best, place, [option, *others])
        return None

    def _asking_which(self, keys: Reading) -> Entry | None:
        """No label is understood well enough, and no arithmetic proves one."""
        place, options = (-2, self.torques) if self.torques else (-1, self.powers)
        if sound_share(keys.records) < LEAST_SOUND:
            problem = next((value.problem for record in keys.records for value in record.values.values() if value.problem), None)
            raise CannotTellError(f"too few of its rows can be read ({problem.message if problem else 'it has none'})")
        if title := _doubting_title(self.layout):
            raise CannotTellError(f"by its title '{title}', its figures are not the gear unit's rating")
        return self._asking(keys._replace(options=(*keys.options, NOTHING, NOTHING)), place, options)

    def _asking(self, best: Reading, place: int, options: list[Option]) -> Entry:
        kept = [option for at, option in enumerate(best.options[1:], start=1 - len(best.options)) if at != place]
        entry = entry_of(self.layout, self.view, next(iter(self.models), NO_NAME), *kept)
        (name,) = options[0].fields
        choices = {option.series[0].title + (f" in {option.fields[name]['unit']}" if option.remark else ""): option.fields[name] for option in options}
        what = "output torque" if name == "torque_nm" else "power"
        entry.spec["question"] = {"asks": f"Which is the rated {what}, if any?", "field": name, "choices": choices}
        entry.series += [option.series[0] for option in options]
        return entry

    def _ask_for_the_speed(self, entry: Entry, best: Reading) -> None:
        """A power means nothing without its speed, and an output speed shows that the ratings hold for one."""
        fields = entry.spec["fields"]
        if self.view != "ratings" or "n1_rpm" in fields or not fields.keys() & {"power_kw", "printed_n2_rpm"}:
            return
        speeds = [n2 * ratio for it in best.records if (n2 := it.number("printed_n2_rpm")) and (ratio := it.number("ratio"))]
        if speeds and max(speeds) > 1.5 * min(speeds) and len({it.number("printed_n2_rpm") for it in best.records}) < len(speeds) / 1.5:
            entry.take(Option({"n1_rpm": fields["printed_n2_rpm"] | {"times": "ratio"}}, remark="It is rated by output speed."))
        elif "question" not in entry.spec:
            likely = [f"{float(f'{median(speeds):.3g}'):g}"] if speeds else ["1400", "1450", "1500", "1750"]
            hint = f" The output speeds suggest about {likely[0]} rpm." if speeds else ""
            entry.spec["question"] = {"asks": f"At which input speed do these ratings hold?{hint}", "field": "n1_rpm", "choices": {it: int(float(it)) for it in likely}}

    def _shaft(self, best: Reading) -> Option:
        tags = best.options[-1].series[0].tags
        if tags & {"input", "output"}:
            return Option({"power_at": "output"} if "input" not in tags else {})
        if best.balance and best.balance.efficiency > LOSSLESS:
            return Option({"power_at": "output"}, remark="Power is taken to be at the output, by physics.")
        return Option({}, remark=f"Power is taken to be at the input{', by physics' if best.balance else ''}.")


def name_the_model(entry: Entry, models: list[Option]) -> None:
    """Takes the likeliest way of naming that names most rows and tells them apart. With none, the entry asks."""

    free = [option for option in models if not set(option.series) & set(entry.series)]
    samples = [sample(entry.layout, entry.view, Option(entry.spec["fields"]), option) for option in free]
    figures = max((len({id(it.values[name].source) for it in records for name in mains_of(it)}) for records in samples), default=0)

    def merit(option: Option, records: list[Record]) -> float:
        named = [record for record in records if record.plain("model")]
        share = len({id(it.values[name].source) for it in named for name in mains_of(it)}) / max(figures, 1)
        return option.merit + SOUND_ROWS * share - 2 * len(rivals(named)) / len(named) if share > 0.3 else 0

    ranked = sorted(((merit(*pair), pair[0]) for pair in zip(free, samples, strict=True)), key=lambda pair: -pair[0])
    if ranked and ranked[0][0]:
        entry.take(ranked[0][1]._replace(fields={name: spec for name, spec in ranked[0][1].fields.items() if name != "motor" or entry.view == "gearmotors"}))
    else:
        entry.spec["fields"]["model"] = "?"
        entry.spec["question"] = {"asks": "Which gear unit is this table for? Nothing in or above it names one.", "field": "model"}


def _optional(model: Option) -> Option:
    """The model helps to pair figures while the other fields are tried, but a row without one must not count against them."""
    fields = {name: spec | {"default": "?"} if name == "model" and isinstance(spec, dict) else spec for name, spec in model.fields.items() if name != "motor"}
    return model._replace(fields=fields)


def _is_lower(one: Series, other: Series) -> bool:
    def worth(series: Series) -> float:
        return median(filter(None, values(series) + [1e-9])) * (units.factor(series.meaning.unit_of("torque") or "Nm", "Nm") or 1)

    return worth(one) < worth(other)


def _facing(layout: Layout) -> Layout | None:
    """The nearest layout on the left that has key columns, if this one may be its facing page."""
    panel = layout.panels[0].left
    while panel and panel.page >= layout.panels[0].page - 1 and not layout.stubs:
        left = Layout([panel], layout.reader)
        if panel not in layout.panels and len(panel.body) >= len(layout.panels[0].body) and left.of("speed", "ratio") and len(left.series) > len(layout.series):
            return left
        panel = panel.left
    return None


def _facing_speeds(layout: Layout, elsewhere: list[str]) -> list[Option]:
    left = None if layout.of("speed") else _facing(layout)
    options = conditions.input_speed_options(left, []) if left else ()
    return [option._replace(series=()) for option in options if option.series]


def _with_facing_ratios(layout: Layout, own: list[Option]) -> list[Option]:
    left = None if layout.of("speed") else _facing(layout)
    theirs = [option._replace(series=()) for option in conditions.ratio_options(left) if option.series] if left else []
    nominal = next((it.fields["nominal_ratio"] | {"optional": True} for it in theirs if "nominal_ratio" in it.fields), None)
    if not layout.of("ratio"):
        return own + theirs
    return [it._replace(fields={"nominal_ratio": nominal} | it.fields) for it in own] if nominal else own

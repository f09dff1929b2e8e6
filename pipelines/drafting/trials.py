"""Tries a way of reading a layout through the recipe engine, and measures the rows by arithmetic."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise
from math import log
from statistics import median
from typing import NamedTuple

from pydantic import ValidationError

from gearhouse.checks import physics

from ..mapping.facts import Record
from ..mapping.labels.panel import Panel
from ..mapping.labels.read_panel import PanelReader
from ..recipes.recipe import FieldSpec, TableSpec
from .describe import Spec
from .layouts import Layout, Series

SAMPLED_PANELS, SAMPLED_FIGURES = 3, 40  # of a layout, and of each panel: enough to tell readings apart
AGREEING = 0.75  # of the rows must bear a reading out; single misprints are for the checks
SPEED_SLACK = 0.06  # a table may be worked out from nominal ratios, or from a motor's true speed
MOTOR_SPEEDS = (640, 3650)  # rpm, from eight poles at 50 Hz to two at 60
CAPPED_TORQUE, ROUNDED_SPEED = 0.6, 1.1  # a gearmotor's torque may be cut to what its gears bear, and its speed is rounded
FEWEST_PROVING = 3  # rows; fewer may agree by chance


class Option(NamedTuple):
    """One way to fill some fields. `merit` is what its labels alone say for it."""

    fields: Spec
    merit: float = 0.0
    series: tuple[Series, ...] = ()
    needs_proof: bool = False
    remark: str = ""


NOTHING = Option({})


@dataclass(eq=False)
class Entry:
    """An entry of the recipe, with what it was drafted from."""

    layout: Layout
    spec: Spec
    series: list[Series] = field(default_factory=list)  # that its fields read
    remarks: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.panels = list(self.layout.panels)
        self._known: dict[tuple[str, int], list[Record]] = {}

    @property
    def view(self) -> str:
        return str(self.spec["view"])

    def take(self, option: Option) -> None:
        if not is_described(option):
            return
        self.spec["fields"] |= option.fields
        self.series += option.series
        self.remarks += [option.remark] * bool(option.remark)

    def keys(self, name: str) -> set[object]:
        """The values that a key field takes, over all the figures of its panels."""
        table = TableSpec.model_validate(self.spec)
        readers = (PanelReader("", table, panel, set()) for panel in self.panels)
        names = [each for each in table.fields if each == name or each.startswith("_")]
        rows = (row for reader in readers for slot in reader.panel.slots[::3] if not reader.panel.is_in_header(slot) for row in reader.read(names, slot))
        return {row[name].value for row in rows if name in row}

    def records(self, more: Spec | None = None) -> list[Record]:
        """All its rows, with `more` fields if given."""
        spec = self.spec | {"fields": self.spec["fields"] | (more or {})}
        if (key := (repr(spec), len(self.panels))) not in self._known:
            self._known[key] = read(self.panels, spec)
        return self._known[key]


class CannotTellError(Exception):
    """Why a table is left unread."""


def is_described(option: Option) -> bool:
    """Whether a recipe's words can say it. A series may have no label to be picked by."""
    try:
        return all(FieldSpec.model_validate(spec) for spec in option.fields.values() if isinstance(spec, dict))
    except ValidationError:
        return False


def entry_of(layout: Layout, view: str, *options: Option) -> Entry:
    entry = Entry(layout, {"view": view, "fields": {}, "specifications": {}})
    for option in options:
        entry.take(option)
    return entry


def read(panels: list[Panel], spec: Spec, most: int | None = None) -> list[Record]:
    try:
        table = TableSpec.model_validate(spec)
    except ValidationError:  # a damaged label may make no pattern
        return []
    return [record for number, panel in enumerate(panels) for record in PanelReader("", table, panel, set()).records(number, most)]


def sample(layout: Layout, view: str, *options: Option) -> list[Record]:
    panels = layout.panels[:: max(1, len(layout.panels) // SAMPLED_PANELS)][:SAMPLED_PANELS]
    return read(panels, entry_of(layout, view, *options).spec | {"continues": "across"}, SAMPLED_FIGURES)


def is_sound(record: Record) -> bool:
    fields = record.subject.fields
    return not any(value.problem and value.problem.rule not in ("ambiguous_number", "unknown_heading") for name, value in record.values.items() if fields[name].role != "side")


def sound_share(records: list[Record]) -> float:
    return sum(map(is_sound, records)) / len(records) if records else 0.0


def key_of(record: Record) -> tuple[object, ...]:
    return record.subject.name, *(record.plain(key.name) for key in record.subject.keys)


def mains_of(record: Record) -> dict[str, object]:
    fields = record.subject.fields
    return {name: value.value or value.text for name, value in record.values.items() if fields[name].role == "main"}


def rivals(records: list[Record]) -> list[Record]:
    """The rows that have the keys of another and differ from it."""
    alike: dict[tuple[object, ...], list[Record]] = defaultdict(list)
    for record in filter(is_sound, records):
        alike[key_of(record)].append(record)
    return [record for group in alike.values() if len(group) > 1 and _differ(group) for record in group]


def _differ(group: list[Record]) -> bool:
    figures = [mains_of(record) | {"service_factor": record.plain("service_factor")} for record in group]
    return any(len({each[name] for each in figures if each.get(name)}) > 1 for name in figures[0])


def output_speed(record: Record) -> float | None:
    n1, ratio = record.number("n1_rpm"), record.number("ratio")
    return record.number("n2_rpm") or (n1 / ratio if n1 and ratio else record.number("printed_n2_rpm"))


def speeds_agree(records: list[Record], slack: float = SPEED_SLACK) -> bool | None:
    """Whether output speed times ratio is the input speed, or for a gearmotor with none, a motor's. None if untried."""
    agree = []
    for record in records:
        name = "n2_rpm" if "n2_rpm" in record.values else "printed_n2_rpm"
        n1, n2 = record.number("n1_rpm"), record.number(name)
        ratios = [ratio for each in ("ratio", "nominal_ratio") if (ratio := record.number(each))]
        if n2 and ratios and (n1 or name == "n2_rpm"):
            allowed = slack + record.values[name].step / n2
            low, high = (n1, n1) if n1 else MOTOR_SPEEDS
            agree.append(any(low * (1 - allowed) <= n2 * ratio <= high * (1 + allowed) for ratio in ratios))
    return sum(agree) >= AGREEING * len(agree) if agree else None


def has_few_motor_speeds(records: list[Record]) -> bool:
    """Any column passes for ratios within the range of all motors' speeds. Only true ones give the same speed again and again."""
    speeds = [n2 * ratio for it in records if (n2 := it.number("n2_rpm")) and (ratio := it.number("ratio"))]
    alike = [sum(abs(other / speed - 1) < SPEED_SLACK for other in speeds) for speed in speeds]
    return len({it.number("ratio") for it in records}) > 2 and median(alike or [0]) > len(speeds) / 3


class Balance(NamedTuple):
    efficiency: float  # the median that torque, speed and power imply
    scatter: float  # how much that jumps from one row to the next
    holds: bool
    proves: bool


def balance(records: list[Record]) -> Balance | None:
    """None if no row has torque, speed and power together."""
    implied, possible = [], 0
    powers = [record.number("power_kw") for record in records]
    for record in records:
        torque, power, speed = record.number("torque_nm"), record.number("power_kw"), output_speed(record)
        if not (torque and power and speed and min(torque, power, speed) > 0):
            continue
        efficiency = physics.implied_efficiency(torque, speed, power)
        slack = 1 + sum(record.values[name].step / it / 2 for name, it in (("torque_nm", torque), ("power_kw", power)))
        least, most = physics.least_efficiency(record.number("ratio") or MOTOR_SPEEDS[1] / speed), physics.MOST_EFFICIENCY
        if record.subject.name == "gearmotors":
            least, most = CAPPED_TORQUE * least, ROUNDED_SPEED * most
        elif efficiency > most * slack and powers.count(power) > 1 and implied and min(implied) < most:
            continue  # the power has reached a limit of its own
        possible += least / slack <= efficiency <= most * slack
        implied.append(efficiency)
    if not implied:
        return None
    jumps = [abs(log(after / before)) for before, after in pairwise(implied)]
    holds = possible >= AGREEING * len(implied)
    return Balance(median(implied), median(jumps or [0.0]), holds, holds and len(implied) >= FEWEST_PROVING)

"""Tries a way of reading a layout through the recipe engine, and judges the rows that come of it."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import filterfalse
from typing import NamedTuple

from pydantic import ValidationError

from ..book.panel import Panel
from ..mapping.facts import Record
from ..mapping.read_panel import PanelReader
from ..recipes.entries import TableSpec
from ..recipes.field_specs import FieldSpec
from .describe import Spec, one_of
from .layouts.series import Layout, Series

PERFORMANCE = ("ratings", "gearmotors")
SAMPLED_PANELS, SAMPLED_FIGURES = 3, 40  # of a layout, and of each panel: enough to tell readings apart
AGREEING = 0.75  # of the rows must bear a reading out; single misprints are for the checks
SOUND_ROWS = 5.0  # the merit of a reading whose rows can all be read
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

    def ask(self, asks: str, name: str, choices: Spec | None = None) -> None:
        """The entry publishes nothing until a person gives the field `name`."""
        self.spec["question"] = {"asks": asks, "field": name} | ({"choices": choices} if choices else {})

    def keys(self, name: str) -> set[object]:
        """The values that a key field takes, over a third of the figures of its panels."""
        table = TableSpec.model_validate(self.spec)
        names = [each for each in table.fields if each == name or each.startswith("_")]
        found: set[object] = set()
        for panel in self.panels:
            reader = PanelReader("", table, panel, set())
            for slot in filterfalse(panel.is_in_header, panel.slots[::3]):
                found.update(row[name].value for row in reader.read(names, slot) if name in row)
        return found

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
    readers = (PanelReader("", table, panel, set(), at) for at, panel in enumerate(panels))
    return [record for reader in readers for record in reader.records(most)]


def sample(layout: Layout, view: str, *options: Option) -> list[Record]:
    """Heading rows and facing pages are looked into once a reading is chosen."""
    lenient = {"continues": "across"} | ({"skip_rows": one_of(layout.heading_texts)} if layout.heading_texts else {})
    panels = layout.panels[:: max(1, len(layout.panels) // SAMPLED_PANELS)][:SAMPLED_PANELS]
    return read(panels, entry_of(layout, view, *options).spec | lenient, SAMPLED_FIGURES)


def is_sound(record: Record) -> bool:
    """A doubt about a mark or a heading is settled later, and says nothing against the reading."""
    needed = (value for name, value in record.values.items() if record.subject.fields[name].role != "side")
    return all(not it.problem or it.problem.rule in ("ambiguous_number", "unknown_heading") for it in needed)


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

"""Tries a way of reading a layout through the recipe engine, and judges the rows that come of it."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import filterfalse
from typing import Literal, NamedTuple

from pydantic import ValidationError

from ..book.panel import Panel
from ..mapping.conditions import why_not
from ..mapping.facts import Record
from ..mapping.read_panel import PanelReader
from ..recipes.entries import Find, Question, TableSpec
from ..recipes.field_specs import Columns, FieldSpec
from .describe import as_label, one_of
from .fields import FieldDrafts
from .layouts.series import CellSeries, Layout

PERFORMANCE = ("ratings", "gearmotors")
SAMPLED_PANELS, SAMPLED_FIGURES = 3, 40  # of a layout, and of each panel: enough to tell readings apart
AGREEING = 0.75  # of the rows must bear a reading out; single misprints are for the checks
SOUND_ROWS = 5.0  # the merit of a reading whose rows can all be read
FEWEST_PROVING = 3  # rows; fewer may agree by chance


class CannotTellError(Exception):
    """Why a table is left unread."""


class Option(NamedTuple):
    """One way to fill some fields. `merit` is how well the labels alone support it."""

    fields: FieldDrafts
    merit: float = 0.0
    series: tuple[CellSeries, ...] = ()
    needs_proof: bool = False
    remark: str = ""

    @property
    def is_valid(self) -> bool:
        """Whether a recipe accepts its fields. It does not if, say, a series has no label to be picked by."""
        try:
            return all(draft.spec for draft in self.fields.values())
        except ValidationError:
            return False


NOTHING = Option({})


@dataclass(eq=False)
class Entry:
    """An entry of the recipe while it is being drafted, with what it is drafted from."""

    layout: Layout
    panels: list[Panel]
    view: str
    fields: FieldDrafts = field(default_factory=dict)
    find: Find = field(default_factory=Find)
    continues_across: bool = False
    skip_rows: str | None = None
    ignore: list[Columns] = field(default_factory=list)
    decimal: Literal[".", ","] | None = None
    specifications: dict[str, list[FieldSpec]] | None = field(default_factory=dict)
    question: Question | None = None
    series: list[CellSeries] = field(default_factory=list)  # that its fields read
    remarks: list[str] = field(default_factory=list)
    _records: dict[object, list[Record]] = field(default_factory=dict, init=False)

    def spec(self) -> TableSpec:
        return TableSpec(
            view=self.view,
            fields={name: draft.spec for name, draft in self.fields.items()},
            find=self.find,
            continues=["across"] if self.continues_across else [],
            skip_rows=self.skip_rows,
            ignore=self.ignore,
            decimal=self.decimal,
            specifications=self.specifications,
            question=self.question,
        )

    def take(self, option: Option) -> None:
        if option.is_valid:
            self.fields |= option.fields
            self.series += option.series
            if option.remark:
                self.remarks.append(option.remark)

    def ask(self, asks: str, name: str, choices: FieldDrafts) -> None:
        """The entry publishes nothing until a person gives the field `name`."""
        self.question = Question(asks=asks, field=name, choices={text: it.spec for text, it in choices.items()})

    def find_by(self, labels: Iterable[str]) -> None:
        self.find = self.find.model_copy(update={"labels": list(map(as_label, labels))})

    def claimed(self, panels: list[Panel]) -> list[Panel]:
        spec = self.spec()
        return [panel for panel in panels if not why_not(panel, spec)]

    def keys(self, name: str) -> set[object]:
        """The values that a key field takes, over a third of the figures of its panels."""
        spec = self.spec()
        names = [each for each in spec.fields if each == name or each.startswith("_")]
        found: set[object] = set()
        for panel in self.panels:
            reader = PanelReader("", spec, panel, set())
            for slot in filterfalse(panel.is_in_header, panel.slots[::3]):
                found.update(row[name].value for row in reader.read(names, slot) if name in row)
        return found

    def records(self, option: Option = NOTHING, most: int | None = None) -> list[Record]:
        """Its rows, as they would be if it took `option`. With `most`, about so many of each panel."""
        try:
            spec = replace(self, fields=self.fields | option.fields).spec()
        except ValidationError:  # a field is missing, or a damaged label makes no pattern
            return []
        if (key := (spec.model_dump_json(), len(self.panels), most)) not in self._records:
            readers = (PanelReader("", spec, panel, set(), number) for number, panel in enumerate(self.panels))
            self._records[key] = [record for reader in readers for record in reader.records(most)]
        return self._records[key]


def entry_of(layout: Layout, view: str, *options: Option) -> Entry:
    entry = Entry(layout, list(layout.panels), view)
    for option in options:
        entry.take(option)
    return entry


def free_series(layout: Layout, entries: list[Entry]) -> list[CellSeries]:
    """Those that none of the entries reads, and that repeat no other."""
    taken = {series for entry in entries for series in entry.series}
    return [series for series in layout.series if series not in taken and series not in layout.repeats]


def sample(layout: Layout, view: str, *options: Option) -> list[Record]:
    """Some rows, read leniently: heading rows and facing pages are looked into once a reading is chosen."""
    entry = entry_of(layout, view, *options)
    entry.panels = layout.panels[:: max(1, len(layout.panels) // SAMPLED_PANELS)][:SAMPLED_PANELS]
    entry.continues_across = True
    entry.skip_rows = one_of(layout.heading_texts) if layout.heading_texts else None
    return entry.records(most=SAMPLED_FIGURES)


def is_sound(record: Record) -> bool:
    """A doubt about a decimal mark or a heading is settled later, and says nothing against the reading."""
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

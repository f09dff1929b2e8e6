"""One way to read a frame, and its trial through the recipe engine."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import Any

from ..mapping import column_roles
from ..mapping.column_roles import Found
from ..mapping.facts import Record, Source
from ..mapping.match_tables import Claim
from ..mapping.read_records import RecordReader
from ..mapping.source_tables import distinct, row_text
from ..parsing.patterns import flat, literal, matches
from ..recipes.recipe import FieldSpec, TableSpec
from . import phrases
from .framing import Frame

SHAPES = "\0"  # in a pattern: any of the place's shapes


class CannotTellError(Exception):
    """The table is left unread. The message says what it would take."""


@dataclass(frozen=True)
class Place:
    """Where one field stands."""

    columns: tuple[int, ...] = ()
    keys: dict[str, Any] = field(default_factory=dict)  # of a recipe's field, besides those that pick columns
    shapes: frozenset[str] = frozenset()
    carried: Found | None = None  # what it takes over from the table before

    def written(self) -> dict[str, Any]:
        shapes = phrases.any_of(self.shapes)
        return {key: text.replace(SHAPES, shapes) if isinstance(text, str) else text for key, text in self.keys.items()}

    def having(self, **keys: Any) -> "Place":
        return replace(self, keys=self.keys | keys)


def constant(value: str) -> Place:
    return Place(keys={"value": value})


@dataclass(eq=False)
class Reading:
    frame: Frame
    view: str
    places: dict[str, Place]
    remarks: list[str] = field(default_factory=list)  # what a reviewer should look at
    evidence: str | None = None  # the caption or corner that says what the figures are
    records: list[Record] = field(default_factory=list)
    skipped: set[str] = field(default_factory=set)  # patterns of heading rows that no field reads
    decimal: str | None = None
    follows: "Reading | None" = None  # can be read only in one entry with that

    @property
    def columns(self) -> set[int]:
        return {col for place in self.places.values() for col in place.columns}


def tried(frame: Frame, view: str, places: dict[str, Place]) -> Reading:
    """Raises `CannotTellError` if the columns do not pair up."""
    if frame.has_second_header:
        raise CannotTellError("a second header stands among its rows; part it with `start`")
    reading = Reading(frame, view, places, skipped=_unread_bands(frame, places))
    fields = {}
    for name, place in places.items():
        keys = {key: value for key, value in place.written().items() if key != "rest"}
        fields[name] = FieldSpec(position=[col + 1 for col in place.columns], **keys)
    spec = TableSpec.model_construct(view=view, fields=fields, skip_rows=phrases.any_of(reading.skipped) or None)
    found = {name: list(place.columns) for name, place in places.items() if place.columns}
    try:
        claim = Claim(frame.section, column_roles.make_groups(frame.section, spec, found))
    except column_roles.MismatchError as error:
        raise CannotTellError(f"{error}; say which belong together") from error
    carried = {name: place.carried for name, place in places.items() if place.carried}
    reading.records = RecordReader("", spec, claim, {}, dict(carried)).records(0)
    problems = (value.problem for record in reading.records for value in record.values.values())
    if frame.decimal and any(problem and problem.rule == "ambiguous_number" for problem in problems):
        reading.decimal = frame.decimal
        spec = spec.model_copy(update={"decimal": frame.decimal})
        reading.records = RecordReader("", spec, claim, {}, carried).records(0)
    return reading


def again(reading: Reading, more: dict[str, Place]) -> Reading:
    fresh = tried(reading.frame, reading.view, reading.places | more)
    return replace(fresh, remarks=reading.remarks, evidence=reading.evidence)


def _unread_bands(frame: Frame, places: dict[str, Place]) -> set[str]:
    read = [pattern for place in places.values() if (pattern := place.written().get("band"))]
    keys = {col for name, place in places.items() if place.keys.get("fill") for col in place.columns}
    lines = [row_text(row) for row in frame.lines]
    skipped = {f"^(?!.*{literal(frame.row_label)})"} if frame.row_label else set()
    for index, cells in frame.bands.items():
        in_keys = distinct(frame.section.body[index][col] for col in keys)
        for cell in cells:
            is_key = cell in in_keys and frame.section.body[index].count(cell) == 1
            if is_key or any(matches(pattern, cell.text) for pattern in read) or phrases.figure(cell.text) is not None:
                continue
            words = flat(cell.text).split()[:3]
            pattern = phrases.shape(" ".join(words)) if words[0][0].isdigit() else literal(" ".join(words))
            if not any(matches(pattern, line) for line in lines):
                skipped.add(pattern)
    return skipped


def is_sound(record: Record) -> bool:
    fields = record.subject.fields
    return not any(value.problem and fields[name].role != "side" for name, value in record.values.items())


def identity(record: Record) -> tuple[object, ...]:
    return record.subject.name, *(record.plain(key.name) for key in record.subject.keys)


def main_figures(record: Record) -> dict[str, object]:
    fields = record.subject.fields
    return {name: value.value or value.text for name, value in record.values.items() if fields[name].role == "main"}


def rivals(records: list[Record]) -> list[list[Record]]:
    """Sets of records that claim to be one row, with different figures."""
    same: dict[tuple[object, ...], list[Record]] = defaultdict(list)
    for record in filter(is_sound, records):
        same[identity(record)].append(record)
    return [group for group in same.values() if len(group) > 1 and _disagree(group)]


def _disagree(records: list[Record]) -> bool:
    seen: dict[str, object] = {}
    return any(seen.setdefault(name, it) != it for record in records for name, it in main_figures(record).items())


def rival_share(records: list[Record]) -> float:
    return sum(map(len, rivals(records))) / max(len(records), 1)


Fact = tuple[Source, frozenset[tuple[str, object]]]


def facts(records: list[Record]) -> set[Fact]:
    """What the sound records say, each with the cell that it is for: equal for two recipes that read alike."""
    found: set[Fact] = set()
    for record in filter(is_sound, records):
        fields = record.subject.fields
        cells = [value.source for name, value in sorted(record.values.items()) if fields[name].role == "main"]
        said = frozenset(
            (name, value.value or value.text) for name, value in record.values.items() if not value.problem
        )
        found.add((cells[0] if cells else record.values["product"].source, said))
    return found

"""Facts on their way from the page to the warehouse. Every value keeps hold of the text it was read from."""

from dataclasses import dataclass
from typing import NamedTuple

from gearhouse.warehouse.fields import Subject

from ..book.items import Item
from ..book.source_tables import Source
from ..parsing.numbers import Band


class Place(NamedTuple):
    """Where a field's text was found."""

    source: Source
    text: str  # all of the cell or line, or what a pattern captured
    item: Item | None = None
    labels: tuple[Item, ...] = ()  # of a cell among the figures, nearest first; they may give its unit
    col: int | None = None  # of such a cell


class Problem(NamedTuple):
    rule: str
    message: str
    suggestion: str | None = None


@dataclass(eq=False, slots=True)
class Value:
    """One field's value. Rows share it where they share its cell, so change a copy."""

    source: Source
    text: str
    value: float | str | Band | None = None
    step: float = 0.0  # the last printed digit's worth
    scale: float = 1.0  # from the printed unit to the warehouse's
    grouped: float | None = None  # the other reading of `1,450`, until it is settled
    tolerance: str | None = None
    consult: bool = False
    also: tuple[Source, ...] = ()  # further cells that went into it
    problem: Problem | None = None
    flag: str | None = None
    correction: str | None = None
    accepted: bool = False


Values = dict[str, Value]  # by field


@dataclass(eq=False, slots=True)
class Record:
    """One row of a view. A field that is not printed has no value."""

    subject: Subject
    table_name: str
    section: int  # which of the claimed tables it came from
    page: int
    values: Values
    file: str | None = None

    def plain(self, name: str) -> float | str | Band | None:
        value = self.values.get(name)
        return value.value if value and not value.problem else None

    def number(self, name: str) -> float | None:
        value = self.plain(name)
        return value if isinstance(value, float) else None

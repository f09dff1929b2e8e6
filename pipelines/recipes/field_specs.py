"""How a recipe says where a field's text stands, and how it is read."""

import math
import re
from contextlib import suppress
from functools import cached_property
from string import Formatter
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from gearhouse.warehouse.fields import SUBJECTS

from ..parsing import units
from ..parsing.yaml_files import MistakeError, closest
from .values import Pattern, Patterns, Positions, Strict, Texts


def _checked_multiplier(value: Any) -> Any:
    with suppress(TypeError, ValueError):
        if value in (None, "ratio") or 0 < float(value) < math.inf:
            return value
    raise ValueError("expected a number above 0, such as 1000, or `ratio`")


class Columns(Strict):
    """Picks cells. All that is given must hold."""

    label: Texts = []
    """Cells with each of these [labels](recipes.md#labels) as a header above them or a stub beside them. Plain text."""
    along: Literal["column", "row", "header"] | None = None
    """With `label`: only the cells below it, only those in its row, or only the header cells below it."""
    column: Patterns = []
    """Columns whose header, all its rows taken together, matches each of these."""
    unless: Pattern | None = None
    """Leaves out the cells with a label, and the columns with a header, that matches this."""
    cells: Pattern | None = None
    """Columns in which most filled cells match this."""
    position: Positions = []
    """Columns by number, from 1; negative from the right. For columns that nothing else marks."""

    @property
    def picks_columns(self) -> bool:
        return bool(self.label or self.column or self.cells or self.position)

    @property
    def picks_by_pattern(self) -> bool:
        return bool(self.column or self.cells)

    @property
    def goes_by_printed_cells(self) -> bool:
        """Whether it counts or splits rows, columns or cells, so that it would read others if those were moved."""
        return bool(self.position or self.unless)

    @model_validator(mode="after")
    def _has_a_label_to_go_along(self) -> Self:
        if self.along and not self.label:
            raise MistakeError("needs `label`", "along")
        return self


class FieldSpec(Columns):
    """Where a field's text stands, and how it is read. A plain value is a constant."""

    rest: bool = False
    """Every column that no other field reads and `ignore` does not name."""
    header: Pattern | None = None
    """What this matches in the header above the figure, lowest row first."""
    stub: Pattern | None = None
    """What this matches in the words beside the figure, nearest first."""
    row: int | None = None
    """With `header`: only this header row, from 1; negative from the lowest."""
    in_order: bool = False
    """With `header`: pairs the matches with the column groups left to right, where a conversion shifted them."""
    heading_row: Pattern | None = Field(default=None, alias="band", title="Band")
    """What this matches in the nearest heading row above the figure; failing that, in the caption."""
    caption: Pattern | None = None
    """What this matches in the text between the table before and this one."""
    title: Pattern | None = None
    """What this matches on the page, nearest above the table."""
    value: Texts = []
    """A constant; several give a row for each."""
    pattern: Pattern | None = None
    """Keeps only what this matches."""
    each: Pattern | None = None
    """Gives a row for each match: figures printed once for several models."""
    stacked: Pattern | None = None
    """One cell may hold several lines of the table, each a match. They pair up in order with other stacked fields."""
    accent: bool = False
    """With `each`: the first match holds above the column's coloured rule, the second below it."""
    map: dict[Pattern, Texts] = {}
    """Replaces text by the value of the first pattern that it matches. Unmatched words are quarantined."""
    template: str | None = None
    """Builds the text: `{}` is what was read, `{_name}` a helper field."""
    fill: Literal["down", "right", "block"] | None = None
    """An empty cell takes the text above it, or to its left; with `band`, `caption` or `title`, the table before's.
    `block`: the text printed once for its block of rows, at its top or in its middle."""
    default: str | None = None
    """The text to use where none is printed."""
    optional: bool = False
    """The column or text may be absent."""
    unit: str | None = None
    """The printed unit. By default the one in the header, or else the field's own."""
    times: Annotated[float | Literal["ratio"] | None, BeforeValidator(_checked_multiplier)] = None
    """A multiplier, such as 1000. `ratio` makes an input speed of a rated output speed."""

    @cached_property
    def reads_columns(self) -> bool:
        return self.picks_columns or self.rest

    @property
    def goes_by_printed_cells(self) -> bool:
        counts = self.position or self.unless or self.row or self.in_order or self.fill in ("right", "block")
        splits = self.stacked or (self.pattern and self.reads_columns)
        return bool(counts or splits or self.heading_row or (self.text_above and self.fill))

    def takes_every(self, pattern: str) -> bool:
        """A pattern that finds one name in a text, and is also that of `each`, is meant for all the names there."""
        return pattern in (self.each, self.stacked)

    @cached_property
    def is_needed(self) -> bool:
        return not (self.optional or self.default)

    @cached_property
    def text_above(self) -> str:
        """The pattern of `band`, `caption` or `title`."""
        return self.heading_row or self.caption or self.title or ""

    @cached_property
    def has_a_place(self) -> bool:
        return bool(self.reads_columns or self.header or self.stub or self.text_above)

    @cached_property
    def helpers(self) -> list[str]:
        return [name for _, name, _, _ in Formatter().parse(self.template or "") if name]

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if self.template and re.search("[{}]", re.sub(r"\{_\w+\}", "", self.template.replace("{}", "", 1))):
            raise MistakeError("braces may hold nothing, once, or a helper field such as `{_size}`", "template")
        sources = [self.reads_columns, self.header, self.stub, self.heading_row, self.caption, self.title, self.value]
        if sum(map(bool, sources)) > 1 or not (any(sources) or self.helpers):
            raise ValueError(
                "expected exactly one of: label (or column, cells, position, rest), header, stub, band, caption, title"
            )
        if self.accent and not self.each:
            raise MistakeError("needs `each`, to tell the two names apart", "accent")
        return self


def check_unit(spec: FieldSpec, target: str, *place: str, hint: str = "") -> None:
    if spec.unit and units.factor(spec.unit, target) is None:
        allowed = ", ".join(units.names(target))
        expected = f"expected one of: {allowed}" if allowed else f"this field takes none{hint}"
        raise MistakeError(f"unknown unit `{spec.unit}`; {expected}", *place, "unit")


def check_fields(view: str, fields: dict[str, FieldSpec], keeps_the_rest: bool = False) -> None:
    known = SUBJECTS[view].fields
    for name, spec in fields.items():
        if name not in known and not name.startswith("_"):
            raise MistakeError(f"`{view}` has no such field; {closest(name, known)}", "fields", name)
        for helper in spec.helpers:
            if not helper.startswith("_") or helper not in fields or fields[helper].helpers:
                raise MistakeError(f"`{helper}` is not a plain helper field of this table", "fields", name, "template")
        hint = "; give the table a `unit` field" if "unit" in known else ""
        check_unit(spec, known[name].unit if name in known else "", "fields", name, hint=hint)
        if spec.times == "ratio" and (name, view) != ("n1_rpm", "ratings"):
            raise MistakeError("only the `n1_rpm` of ratings can be a speed times the ratio", "fields", name, "times")
    for field in known.values():
        if field.required and field.name not in fields:
            raise MistakeError(f"expected the field `{field.name}`", "fields")
    mains = [field.name for field in known.values() if field.role == "main"]
    if mains and not fields.keys() & mains and not (view == "specifications" and keeps_the_rest):
        raise MistakeError(f"expected the field `{'` or `'.join(mains)}`", "fields")

"""The entries of a recipe: each is one kind of table, with what marks it and what it holds."""

from functools import cached_property
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from gearhouse.extract.peers.settings import Peer, SettingError, peer_of
from gearhouse.warehouse.fields import SPECIFICATION_NAMES, SUBJECTS, Subject
from gearhouse.warehouse.fields import Field as ViewField

from ..book.overrules import Overrules
from ..parsing import numbers, units
from ..parsing.yaml_files import MistakeError, closest
from .field_specs import Columns, FieldSpec, check_fields, check_unit
from .values import PageNumber, Pattern, Patterns, Strict, Texts, ViewName, listed, shorthand_for

Way = Literal["down", "across"]


class Find(Strict):
    """What marks a table, besides having the columns that its fields name."""

    caption: Pattern | None = None
    """Matches the text between the table before and this one."""
    header: Patterns = []
    """Each matches the header."""
    contains: Patterns = []
    """Each matches some row."""
    page: Pattern | None = None
    """Matches text anywhere on the page."""
    unless: Pattern | None = None
    """Must match no row; in an entry that names labels, no line of the caption either."""
    labels: Texts = []
    """The table has each of these as a header or a stub."""


class Expect(Strict):
    """A release with less than this is blocked."""

    tables: int = Field(default=1, ge=0)
    """Fewest tables found; 0 makes the table optional."""
    rows: int = Field(default=0, ge=0)
    """Fewest rows published."""


class ReaderSpec(Strict):
    """Who cuts the pages into cells. A plain value is the name. See [Peers](peers.md)."""

    name: Literal["camelot", "pdfplumber", "text"]
    """`camelot` or `pdfplumber`; or `text` for gearhouse's own reader alone, with no fallback."""
    settings: dict[str, Any] = {}
    """The library's own settings, under its own names."""
    pages: Annotated[list[PageNumber], BeforeValidator(listed, json_schema_input_type=int | list[int])] = []
    """The pages that it reads. By default, all that have a text layer."""

    @cached_property
    def peer(self) -> Peer | None:
        return None if self.name == "text" else peer_of(self.name, self.settings)

    @model_validator(mode="after")
    def _has_allowed_settings(self) -> Self:
        try:
            if not self.peer and (self.settings or self.pages):
                raise MistakeError("only camelot and pdfplumber take this", "settings" if self.settings else "pages")
        except SettingError as error:
            raise MistakeError(str(error), "settings", error.key or "") from None
        return self


Reader = Annotated[ReaderSpec, shorthand_for("name", ReaderSpec)]
Fields = dict[str, Annotated[FieldSpec, shorthand_for("value", FieldSpec)]]


class Question(Strict):
    """A fact in doubt. The entry publishes nothing until `answer` is set."""

    asks: str
    """The question."""
    field: str
    """The field that the answer settles."""
    choices: dict[str, Annotated[FieldSpec, shorthand_for("value", FieldSpec)]] = {}
    """The likely answers, each with the way that the field is then read."""
    answer: str | None = None
    """One of the choices; or, for a name or a speed, the value itself."""


Specifications = dict[
    str, Annotated[list[FieldSpec], BeforeValidator(listed, json_schema_input_type=FieldSpec | list[FieldSpec])]
]


class TableSpec(Strict):
    """One kind of table. It may stand many times in the catalogue."""

    view: ViewName
    """The view that its rows go to."""
    fields: Fields
    """The view's columns, and where each is read. Names that begin with `_` are helpers for a `template`."""
    find: Find = Find()
    """What marks the table."""
    expect: Expect = Expect()
    """The least that a release must hold."""
    reader: Reader | None = None
    """The reader of these tables, in place of the recipe's."""
    start: Pattern | None = None
    """A table begins at each row that matches: for tables that share one frame."""
    stop: Pattern | None = None
    """The table ends before a row that matches."""
    transpose: bool = False
    """Reads rows as columns."""
    header_rows: int | None = Field(default=None, ge=0)
    """Rows of header. By default, the book works them out."""
    header_ends: Pattern | None = None
    """The header ends with the first row that matches."""
    merged_headers: bool = False
    """An empty header cell belongs to the one on its left, as in a converted catalogue."""
    continues: Annotated[list[Way], BeforeValidator(listed, json_schema_input_type=Way | list[Way])] = []
    """`down`: into any next table with no header that fits. `across`: onto a facing page with no key columns."""
    only_rows: Pattern | None = None
    """Reads only rows that match; another table of the recipe must account for the others."""
    skip_rows: Pattern | None = None
    """Ignores rows that match."""
    ignore: list[Annotated[Columns, shorthand_for("column", Columns)]] = []
    """Columns set aside on purpose. Figures in any other unread column are quarantined."""
    decimal: Literal[".", ","] | None = None
    """The decimal mark, where `1,450` cannot be settled otherwise."""
    specifications: Specifications | None = None
    """Keeps every other figure in the view `specifications`. Those listed here get a name, and a value in its unit."""
    question: Question | None = None
    """What must be answered before this entry is read."""

    @cached_property
    def names_labels(self) -> bool:
        """Whether it counts on the book to tell stubs and heading rows from the figures."""
        picks = [*self.fields.values(), *self.ignore]
        by_label = any(pick.label for pick in picks) or any(spec.stub for spec in self.fields.values())
        return by_label or bool(self.find.labels) or self.specifications is not None

    @cached_property
    def orders(self) -> list[Overrules]:
        """The ways in which it has a table put in order. The first that gives it all its fields holds."""
        keys = {key: getattr(self, key) for key in Overrules._fields if key in TableSpec.model_fields}
        order = Overrules(**keys)
        if self.names_labels:
            return [order]
        is_tied = any(pick.goes_by_printed_cells for pick in (*self.fields.values(), *self.ignore))
        printed = order._replace(as_printed=True)
        return [printed] if is_tied or order != Overrules() else [order, printed]

    @property
    def expects_sequels(self) -> bool:
        """Whether any table that fits its columns continues its last. With labels, it is for the book to tell."""
        return "down" in self.continues and not self.names_labels

    def insists_on_column(self, name: str) -> bool:
        """Whether a field's pattern must fit one column beyond doubt. Among labels, a side field may go without."""
        is_a_side = name in self.subject.fields and self.subject.fields[name].role == "side"
        return self.fields[name].picks_by_pattern and not (self.names_labels and is_a_side)

    @property
    def subject(self) -> Subject:
        return SUBJECTS[self.view]

    @cached_property
    def mains(self) -> list[str]:
        """The fields that a row exists for."""
        known = self.subject.fields.values()
        mains = [field.name for field in known if field.role == "main" and field.name in self.fields]
        return mains or [field.name for field in known if field.required][-1:]

    @property
    def is_waiting(self) -> bool:
        return self.question is not None and self.question.answer is None

    @model_validator(mode="after")
    def _fits_its_view(self) -> Self:
        if self.question:
            self.fields = self.fields | {self.question.field: self._answered(self.question)}
        check_fields(self.view, self.fields, self.specifications is not None)
        if not any(spec.reads_columns for spec in self.fields.values()) and self.view != "specifications":
            raise MistakeError("expected at least one field that reads a column", "fields")
        for name, picks in (self.specifications or {}).items():
            if name not in SPECIFICATION_NAMES:
                raise MistakeError(f"no such name; {closest(name, SPECIFICATION_NAMES)}", "specifications", name)
            for pick in picks:
                if not pick.reads_columns:
                    raise MistakeError("expected `label` (or column, cells, position)", "specifications", name)
                check_unit(pick, SPECIFICATION_NAMES[name][0], "specifications", name)
        return self

    def _answered(self, question: Question) -> FieldSpec:
        """Until there is an answer, the likeliest choice shows which tables are waiting."""
        known = self.subject.fields
        if question.field not in known:
            hint = closest(question.field, known)
            raise MistakeError(f"`{self.view}` has no such field; {hint}", "question", "field")
        if question.answer is None:
            return next(iter(question.choices.values()), FieldSpec(value=["?"]))
        if question.answer in question.choices:
            return question.choices[question.answer]
        if any(choice.reads_columns for choice in question.choices.values()):
            raise MistakeError(f"no such choice; {closest(question.answer, question.choices)}", "question", "answer")
        if expected := _expected_instead(question.answer, known[question.field]):
            raise MistakeError(f"expected {expected}, not '{question.answer}'", "question", "answer")
        return FieldSpec(value=[question.answer])


def _expected_instead(answer: str, field: ViewField) -> str | None:
    """An answer that its field cannot hold would quarantine every row, far from the line to mend."""
    if field.kind not in ("number", "ratio") or not field.limits:
        return None if any(map(str.isalnum, answer)) else f"the {field.name}"
    low, high = field.limits
    try:
        number = numbers.read_ratio(answer) if field.kind == "ratio" else numbers.read_number(answer)
        scale = units.factor(number.suffix, field.unit) if number.suffix else 1.0
        if number.grouped is not None:
            return "a number with no thousands mark"
        if scale and low <= number.value * scale <= high:
            return None
    except numbers.UnreadableError:
        pass
    return f"a number from {low:g} to {high:g} {field.unit}".rstrip()

"""The recipe format: what a catalogue's tables look like and what they hold."""

import math
import re
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from string import Formatter
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from gearhouse.extract.peers.settings import Peer, SettingError, peer_of
from gearhouse.warehouse.fields import SPECIFICATION_NAMES, SUBJECTS
from gearhouse.warehouse.fields import Field as ViewField
from gearhouse.warehouse.selection_macros import method_names

from ..parsing import numbers, patterns, units
from ..parsing.yaml_files import MistakeError, YamlFile, closest

RECIPE_FORMAT = 1
_KEYS_FOR_COLUMNS = {"start", "stop", "transpose", "header_rows", "header_ends", "merged_headers"}


def _checked_pattern(pattern: str) -> str:
    try:
        patterns.compiled(pattern)
    except re.error as error:
        raise ValueError(f"'{pattern}' is not a regular expression: {error.msg}") from error
    return pattern


def _checked_view(name: str) -> str:
    if name.lower() not in SUBJECTS:
        raise ValueError(f"no view is called `{name}`; {closest(name, SUBJECTS)}")
    return name.lower()


def _checked_method(name: str) -> str:
    if name not in method_names():
        raise ValueError(f"no selection method is called `{name}`; {closest(name, method_names())}")
    return name


def _checked_multiplier(value: Any) -> Any:
    with suppress(TypeError, ValueError):
        if value in (None, "ratio") or 0 < float(value) < math.inf:
            return value
    raise ValueError("expected a number above 0, such as 1000, or `ratio`")


def _listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def _shorthand_for(key: str, full: type) -> BeforeValidator:
    def expand(value: Any) -> Any:
        return value if isinstance(value, dict | full) else {key: value}

    return BeforeValidator(expand, json_schema_input_type=full | str | float | list[str])


Pattern = Annotated[str, AfterValidator(_checked_pattern)]
Patterns = Annotated[list[Pattern], BeforeValidator(_listed, json_schema_input_type=str | int | list[str | int])]
Texts = Annotated[list[str], BeforeValidator(_listed, json_schema_input_type=str | float | list[str | float])]
Positions = Annotated[list[int], BeforeValidator(_listed, json_schema_input_type=int | list[int])]
ViewName = Annotated[str, AfterValidator(_checked_view), Field(json_schema_extra={"enum": [*SUBJECTS]})]
PageNumber = Annotated[int, Field(ge=1)]
Way = Literal["down", "across"]


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True, coerce_numbers_to_str=True)


class Columns(Strict):
    """Picks cells. All that is given must hold."""

    label: Texts = []
    """Cells with each of these as a header above them or a stub beside them. Plain text: see [Labels](labels.md)."""
    along: Literal["column", "row", "header"] | None = None
    """With `label`: only the cells below it, only those in its row, or only the header cells below it."""
    column: Patterns = []
    """Columns whose header, all its rows taken together, matches each of these."""
    unless: Pattern | None = None
    """Leaves out columns whose header matches this."""
    cells: Pattern | None = None
    """Columns in which most filled cells match this."""
    position: Positions = []
    """Columns by number, from 1; negative from the right. For columns that nothing else marks."""

    @property
    def picks_columns(self) -> bool:
        return bool(self.label or self.column or self.cells or self.position)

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
    `block`: the one text printed anywhere in its run of rising or falling ratios or speeds."""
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

    @cached_property
    def has_a_place(self) -> bool:
        return bool(self.reads_columns or self.header or self.stub or self.heading_row or self.caption or self.title)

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
    """Must match no row; in an entry that is read by labels, no line of the caption either."""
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
    pages: Annotated[list[PageNumber], BeforeValidator(_listed, json_schema_input_type=int | list[int])] = []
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


Reader = Annotated[ReaderSpec, _shorthand_for("name", ReaderSpec)]
Fields = dict[str, Annotated[FieldSpec, _shorthand_for("value", FieldSpec)]]


class Question(Strict):
    """A fact in doubt. The entry publishes nothing until `answer` is set."""

    asks: str
    """The question."""
    field: str
    """The field that the answer settles."""
    choices: dict[str, Annotated[FieldSpec, _shorthand_for("value", FieldSpec)]] = {}
    """The likely answers, each with the way that the field is then read."""
    answer: str | None = None
    """One of the choices; or, for a name or a speed, the value itself."""


Specifications = dict[
    str, Annotated[list[FieldSpec], BeforeValidator(_listed, json_schema_input_type=FieldSpec | list[FieldSpec])]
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
    header_rows: int | None = Field(None, ge=0)
    """Rows of header. By default, those before the first row of figures."""
    header_ends: Pattern | None = None
    """The header ends with the first row that matches."""
    merged_headers: bool = False
    """An empty header cell belongs to the one on its left, as in a converted catalogue."""
    continues: Annotated[list[Way], BeforeValidator(_listed, json_schema_input_type=Way | list[Way])] = []
    """`down`: into a following table with no header. `across`: onto a facing page with no key columns."""
    only_rows: Pattern | None = None
    """Reads only rows that match; another table of the recipe must account for the others."""
    skip_rows: Pattern | None = None
    """Ignores rows that match."""
    ignore: list[Annotated[Columns, _shorthand_for("column", Columns)]] = []
    """Columns set aside on purpose. Figures in any other unread column are quarantined."""
    decimal: Literal[".", ","] | None = None
    """The decimal mark, where `1,450` cannot be settled otherwise."""
    specifications: Specifications | None = None
    """Keeps every other figure in the view `specifications`. Those listed here get a name, and a value in its unit."""
    question: Question | None = None
    """What must be answered before this entry is read."""

    @cached_property
    def is_labelled(self) -> bool:
        """Whether its figures are found by their labels, wherever those stand, rather than by columns."""
        picks = [*self.fields.values(), *self.ignore]
        by_label = any(pick.label for pick in picks) or any(spec.stub for spec in self.fields.values())
        return by_label or bool(self.find.labels) or self.specifications is not None

    @property
    def is_waiting(self) -> bool:
        return self.question is not None and self.question.answer is None

    @model_validator(mode="after")
    def _fits_its_view(self) -> Self:
        if self.question:
            self.fields = self.fields | {self.question.field: self._answered(self.question)}
        _check_fields(self.view, self.fields, self.specifications is not None)
        if not any(spec.reads_columns for spec in self.fields.values()) and self.view != "specifications":
            raise MistakeError("expected at least one field that reads a column", "fields")
        for name, picks in (self.specifications or {}).items():
            if name not in SPECIFICATION_NAMES:
                raise MistakeError(f"no such name; {closest(name, SPECIFICATION_NAMES)}", "specifications", name)
            for pick in picks:
                if not pick.reads_columns:
                    raise MistakeError("expected `label` (or column, cells, position)", "specifications", name)
                _check_unit(pick, SPECIFICATION_NAMES[name][0], "specifications", name)
        for key in sorted(self.model_fields_set & _KEYS_FOR_COLUMNS) if self.is_labelled else ():
            raise MistakeError("an entry that is read by labels finds its headers itself, and takes no such key", key)
        return self

    def _answered(self, question: Question) -> FieldSpec:
        """Until there is an answer, the likeliest choice shows which tables are waiting."""
        known = SUBJECTS[self.view].fields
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


class Constant(Strict):
    """A fact that the catalogue states in prose."""

    view: ViewName = "factors"
    """The view that it goes to."""
    page: int = Field(ge=1)
    """The page that states it."""
    quote: Pattern | None = None
    """The words that state it. They are looked for on every page; if they are gone, the fact is quarantined."""
    fields: dict[str, Texts]
    """The row's values. `{}` stands for what `quote` captured."""

    @model_validator(mode="after")
    def _fits_its_view(self) -> Self:
        _check_fields(self.view, {name: FieldSpec(value=texts or [""]) for name, texts in self.fields.items()})
        return self


class Unread(Strict):
    """A kind of table that the recipe knowingly leaves out. The user is told, for as long as nothing claims it."""

    begins: Patterns
    """Each matches the first row of one such table."""
    why: str
    """What it would take to read it."""


class Recipe(Strict):
    """How one catalogue is read."""

    format: int = Field(ge=1, le=RECIPE_FORMAT)
    """Version of the recipe format."""
    maker: str | None = None
    """The maker's name."""
    title: str | None = None
    """The catalogue's title."""
    draft: bool = False
    """Marks a recipe that no person has reviewed."""
    method: Annotated[str, AfterValidator(_checked_method)] = "generic"
    """The selection method."""
    power_at: Literal["input", "output"] = "input"
    """The shaft at which rated powers are stated."""
    recognise: Patterns = []
    """In a bundled recipe: text that marks a file as this catalogue."""
    max_quarantined: float = Field(0.1, ge=0, le=1)
    """A release with a greater share of its figures quarantined is blocked."""
    reader: Reader | None = None
    """The reader of every table that names none. By default gearhouse's own, and a peer where that misses one."""
    tables: dict[str, TableSpec] = {}
    """The tables to read, under names of your choice."""
    constants: list[Constant] = []
    """Facts stated in prose."""
    unread: list[Unread] = []
    """Tables left out, and why."""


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


def _check_unit(spec: FieldSpec, target: str, *place: str, hint: str = "") -> None:
    if spec.unit and units.factor(spec.unit, target) is None:
        allowed = ", ".join(units.names(target))
        expected = f"expected one of: {allowed}" if allowed else f"this field takes none{hint}"
        raise MistakeError(f"unknown unit `{spec.unit}`; {expected}", *place, "unit")


def _check_fields(view: str, fields: dict[str, FieldSpec], keeps_the_rest: bool = False) -> None:
    known = SUBJECTS[view].fields
    for name, spec in fields.items():
        if name not in known and not name.startswith("_"):
            raise MistakeError(f"`{view}` has no such field; {closest(name, known)}", "fields", name)
        for helper in spec.helpers:
            if not helper.startswith("_") or helper not in fields or fields[helper].helpers:
                raise MistakeError(f"`{helper}` is not a plain helper field of this table", "fields", name, "template")
        hint = "; give the table a `unit` field" if "unit" in known else ""
        _check_unit(spec, known[name].unit if name in known else "", "fields", name, hint=hint)
        if spec.times == "ratio" and (name, view) != ("n1_rpm", "ratings"):
            raise MistakeError("only the `n1_rpm` of ratings can be a speed times the ratio", "fields", name, "times")
    for field in known.values():
        if field.required and field.name not in fields:
            raise MistakeError(f"expected the field `{field.name}`", "fields")
    mains = [field.name for field in known.values() if field.role == "main"]
    if mains and not fields.keys() & mains and not (view == "specifications" and keeps_the_rest):
        raise MistakeError(f"expected the field `{'` or `'.join(mains)}`", "fields")


def load_recipe(path: Path, override: Path | None = None) -> Recipe:
    """An override replaces the recipe's keys and, by name, its tables; a table set to `null` is dropped."""
    file = YamlFile(path)
    file.check_format(RECIPE_FORMAT)
    if isinstance(file.data, dict):
        file.data = {key: value for key, value in file.data.items() if value is not None}
    recipe = file.validated(Recipe, file.data)
    if override is None:
        return recipe
    changes = YamlFile(override)
    changes.check_format(RECIPE_FORMAT)
    given = changes.data or {}
    if not isinstance(given, dict) or not isinstance(given.get("tables", {}), dict):
        raise changes.error(("tables",), "expected `key: value` lines, as in a recipe")
    tables = {name: spec for name, spec in (file.data.get("tables", {}) | given.get("tables", {})).items() if spec}
    return changes.validated(Recipe, file.data | given | {"tables": tables})

"""The recipe format: what a catalogue's tables look like and what they hold."""

from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from gearhouse.warehouse.methods.stored import GENERIC, OWN_FILE, bundled_methods

from ..parsing.yaml_files import YamlFile, closest
from .entries import Reader, TableSpec
from .field_specs import FieldSpec, check_fields
from .values import Pattern, Patterns, Strict, Texts, ViewName, shorthand_for

RECIPE_FORMAT = 1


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
        check_fields(self.view, {name: FieldSpec(value=texts or [""]) for name, texts in self.fields.items()})
        return self


class Unread(Strict):
    """A kind of table that the recipe knowingly leaves out. The user is told, for as long as nothing claims it."""

    begins: Patterns
    """Each matches the first row of one such table."""
    why: str
    """What it would take to read it."""


class Letter(Strict):
    """A dimension's letter. A plain value is the symbol."""

    symbol: str
    """The letter, as in the view `dimensions`."""
    drawing: str | None = None
    """Its drawing, where several use that letter."""


class DimensionLetters(Strict):
    """The dimensions by which `gearhouse substitutes` tells whether a unit fits."""

    output_shaft: Annotated[Letter, shorthand_for("symbol", Letter)] | None = None
    """The diameter of the output shaft."""
    centre_height: Annotated[Letter, shorthand_for("symbol", Letter)] | None = None
    """The height of the shaft above the feet."""

    def as_rows(self) -> list[dict[str, str | None]]:
        return [{"name": name, **letter.model_dump()} for name, letter in self if letter]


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
    method: str = GENERIC
    """The selection method. A `method.sql` in the catalogue's folder takes its place."""
    power_at: Literal["input", "output"] = "input"
    """The shaft at which rated powers are stated."""
    recognise: Patterns = []
    """In a bundled recipe: text that marks a file as this catalogue."""
    max_quarantined: float = Field(default=0.1, ge=0, le=1)
    """A release with a greater share of its figures quarantined is blocked."""
    reader: Reader | None = None
    """The reader of every table that names none. By default gearhouse's own, and a peer where that misses one."""
    tables: dict[str, TableSpec] = {}
    """The tables to read, under names of your choice."""
    constants: list[Constant] = []
    """Facts stated in prose."""
    unread: list[Unread] = []
    """Tables left out, and why."""
    dimension_letters: DimensionLetters = DimensionLetters()
    """Which letters of `dimensions` are the output shaft and the centre height."""


def load_recipe(path: Path, override: Path | None = None) -> Recipe:
    """An override replaces the recipe's keys and, by name, its tables; a table set to `null` is dropped."""
    file = YamlFile(path)
    file.check_format(RECIPE_FORMAT)
    if isinstance(file.data, dict):
        file.data = {key: value for key, value in file.data.items() if value is not None}
    recipe = _validated(file, file.data)
    if override is None:
        return recipe
    changes = YamlFile(override)
    changes.check_format(RECIPE_FORMAT)
    given = changes.data or {}
    if not isinstance(given, dict) or not isinstance(given.get("tables", {}), dict):
        raise changes.error(("tables",), "expected `key: value` lines, as in a recipe")
    tables = {name: spec for name, spec in (file.data.get("tables", {}) | given.get("tables", {})).items() if spec}
    return _validated(changes, file.data | given | {"tables": tables})


def _validated(file: YamlFile, data: Any) -> Recipe:
    recipe = file.validated(Recipe, data)
    if recipe.method not in bundled_methods() and not file.path.with_name(OWN_FILE).exists():
        hint = closest(recipe.method, bundled_methods())
        raise file.error(("method",), f"no selection method is called `{recipe.method}`; {hint}")
    return recipe

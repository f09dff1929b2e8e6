"""A field of an entry, while it is being drafted."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from ..recipes.field_specs import FieldSpec

TextKind = Literal["band", "header", "stub", "caption", "title"]


@dataclass(frozen=True)
class FieldDraft:
    """The keys of `FieldSpec` that drafts use. It may be unfinished, since it is validated only by `spec`."""

    kind: TextKind | None = None  # the text in which `match` is looked for, unless the field picks cells
    match: str = ""
    label: Sequence[str] = ()
    along: str | None = None
    position: Sequence[int] = ()
    rest: bool = False
    unless: str | None = None
    value: str | None = None
    pattern: str | None = None
    each: str | None = None
    stacked: str | None = None
    accent: bool = False
    map: Mapping[str, str] | None = None
    template: str | None = None
    fill: Literal["down", "block"] | None = None
    default: str | None = None
    optional: bool = False
    unit: str | None = None
    times: float | Literal["ratio"] | None = None

    @cached_property
    def spec(self) -> FieldSpec:
        given = {key: value for key, value in vars(self).items() if value}
        if self.kind:
            given[given.pop("kind")] = given.pop("match", None)
        return FieldSpec.model_validate(given)


FieldDrafts = dict[str, FieldDraft]  # by the name of the field
NOWHERE = FieldDraft()

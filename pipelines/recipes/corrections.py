"""The format of `corrections.yaml`: each entry mends or accepts one printed value, and gives its reason."""

import re
from functools import partial
from pathlib import Path
from typing import Self

from pydantic import Field, model_validator

from gearhouse.warehouse.fields import SUBJECTS

from ..parsing.yaml_files import MistakeError, YamlFile, closest
from .values import Strict, ViewName

CORRECTIONS_FORMAT = 1
TO_FILL_IN = "?"  # the `should_read` of a snippet that the report has no figure for


class Correction(Strict):
    view: ViewName
    where: dict[str, str] = {}
    page: int | None = None
    release: str | None = None
    field: str
    printed: str
    should_read: str | None = None
    accept: bool = False
    reason: str = Field(min_length=1)
    file: str | None = None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        known = SUBJECTS[self.view].fields
        for name, place in [(self.field, ("field",)), *((name, ("where", name)) for name in self.where)]:
            if name not in known:
                raise MistakeError(f"`{self.view}` has no field `{name}`; {closest(name, known)}", *place)
        if self.accept == bool(self.should_read):
            raise ValueError("expected either `should_read` with the right figure, or `accept: true`")
        return self

    def __str__(self) -> str:
        where = ", ".join(f"{name} {value}" for name, value in self.where.items())
        return f"{self.view}.{self.field}" + (f" at {where}" if where else "")


class Corrections(Strict):
    format: int = Field(1, ge=1, le=CORRECTIONS_FORMAT)
    corrections: list[Correction] | None = None


def load_corrections(path: Path) -> list[Correction]:
    """Items at the left margin are read apart from the rest, so that a snippet can be appended to any such file."""
    if not path.exists():
        return []
    corrections = []
    for at_margin in (False, True):
        file = YamlFile(path, partial(_part, at_margin))
        file.check_format(CORRECTIONS_FORMAT)
        if isinstance(file.data, list):
            file.nest_under("corrections")
        corrections += file.validated(Corrections, file.data or {}).corrections or []
    return corrections


def _part(at_margin: bool, text: str) -> str:
    """The list items that begin at the left margin, or all else. The other lines are blanked, to keep the numbers."""
    lines, in_item = [], False
    for line in text.split("\n"):
        if re.match(r"[^\s#]", line):
            in_item = re.match(r"-(\s|$)", line) is not None
        lines.append(line if in_item == at_margin else "")
    return "\n".join(lines)

"""Corrections as data: each mends or accepts one printed value, and holds only while that value is still printed."""

import math
import re
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Self

from pydantic import Field, model_validator

from gearhouse.pipelines import patterns
from gearhouse.pipelines.facts import Record, Value
from gearhouse.pipelines.recipe import Strict, ViewName
from gearhouse.pipelines.values import read_value
from gearhouse.pipelines.yaml_files import MistakeError, YamlFile, closest
from gearhouse.warehouse.fields import SUBJECTS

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


def apply_corrections(corrections: list[Correction], release: str, records: list[Record]) -> list[str]:
    """Changes the records. Returns a note for each correction that could not be applied."""
    relevant = [correction for correction in corrections if correction.release in (None, release)]
    blank = [correction for correction in relevant if correction.should_read == TO_FILL_IN]
    notes = [f"correction not applied: {correction} still has '{TO_FILL_IN}' for its figure" for correction in blank]
    # The second round is for a `where` that names a key as another correction has mended it.
    missed = _apply([correction for correction in relevant if correction.should_read != TO_FILL_IN], records)
    for correction in _apply(missed, records):
        row = next((record for record in records if _is_addressed(record, correction)), None)
        found = f"it now reads '{row.values[correction.field].text}'" if row else "there is no such row"
        notes.append(f"correction not applied: {correction} expects '{correction.printed}', but {found}")
    return notes


def _apply(corrections: list[Correction], records: list[Record]) -> list[Correction]:
    """Returns those that found nothing to change."""
    missed = []
    changes: list[tuple[Record, str, Value]] = []
    for correction in corrections:
        name = correction.field
        rows = [record for record in records if _is_addressed(record, correction)]
        hits = [record for record in rows if _prints(record.values[name], correction.printed)]
        changes += [(record, name, _corrected(record, correction)) for record in hits]
        if not hits:
            missed.append(correction)
    for record, name, value in changes:  # afterwards, so that every `where` sees the rows as printed
        record.values[name] = value
    return missed


def _is_addressed(record: Record, correction: Correction) -> bool:
    if record.subject.name != correction.view or correction.field not in record.values:
        return False
    if correction.page not in (None, record.page):
        return False
    return all(_holds(record, name, text) for name, text in correction.where.items())


def _holds(record: Record, name: str, text: str) -> bool:
    if name not in record.values:
        return False
    value = record.values[name]
    wanted = read_value(record.subject.fields[name], value.source, text, decimal=".").value
    if isinstance(wanted, float) and isinstance(value.value, float):
        return math.isclose(wanted, value.value, rel_tol=1e-9)
    return wanted is not None and _squeezed(str(wanted)) == _squeezed(str(value.value))


def _prints(value: Value, printed: str) -> bool:
    return _squeezed(printed) in (_squeezed(value.text), _squeezed(value.source.text))


def _squeezed(text: str) -> str:
    return patterns.flat(text).replace(" ", "")


def _corrected(record: Record, correction: Correction) -> Value:
    old = record.values[correction.field]
    field = record.subject.fields[correction.field]
    if correction.accept and old.problem and old.problem.rule not in ("broken_row", "shifted_row"):
        return old  # there is no reading to accept: it needs `should_read`
    if correction.accept:
        new = read_value(field, old.source, old.text, old.scale) if old.value is None else replace(old, problem=None)
        return replace(new, accepted=True, correction=correction.reason)
    text = correction.should_read or ""
    new = read_value(field, old.source, text, old.scale)
    if new.grouped is not None:  # `1,450`: the mark means what it meant in the printed figure
        as_printed = read_value(field, old.source, old.text, old.scale)
        groups = as_printed.grouped is not None and as_printed.grouped == old.value
        is_decimal = not groups and ("," in old.text or "," not in text)
        new = replace(new, value=new.value if is_decimal else new.grouped, grouped=None)
    return replace(new, also=old.also, flag=None, correction=correction.reason)

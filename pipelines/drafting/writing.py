"""A finished draft, and its YAML for a person to read and edit."""

import re
import textwrap
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import yaml
from pydantic import BaseModel

from ..book.source_tables import Document
from ..recipes.entries import TableSpec
from ..recipes.field_specs import Columns, FieldSpec
from ..recipes.recipe import RECIPE_FORMAT, Unread

_WIDTH = 116
_ENTRY_KEYS = ("view", "reader", "find", "expect", "continues", "skip_rows", "ignore", "decimal")
_FIRST_KEYS = ("_series", "model", "variant", "ratio", "nominal_ratio", "n1_rpm", "labels", "rest")
_OPENING = """\
# Drafted from the catalogue's labels, and tried against its figures. No person has reviewed it.
# Compare `gearhouse report` with the pages, add `maker` and `title`, then remove `draft`.
"""


class DraftedEntry(NamedTuple):
    spec: TableSpec
    comment: str
    document: Document  # that it was drafted from: the whole catalogue, or a peer's reading of one page


@dataclass
class Draft:
    entries: dict[str, DraftedEntry]
    unread: list[tuple[Unread, str]]  # each with its comment
    max_quarantined: float | None = None  # if the usual share is too small


def as_yaml(draft: Draft) -> str:
    lines = [f"format: {RECIPE_FORMAT}", "draft: true"]
    if draft.max_quarantined:
        lines += [f"max_quarantined: {draft.max_quarantined:g}  # the drafted release needs more room than usual"]
    lines += ["", "tables:" if draft.entries else "# No table could be read."]
    for name, entry in draft.entries.items():
        lines += [*_comment(entry.comment), f"  {name}:", *_entry(entry.spec), ""]
    if draft.unread:
        lines += ["# Nothing is published from these. A note goes once an entry above claims its tables.", "unread:"]
    for note, comment in draft.unread:
        lines += [*_comment(comment), f"  - why: {_inline(note.why)}", f"    begins: {_inline(note.begins)}"]
    return _OPENING + "\n".join(lines).rstrip() + "\n"


def _entry(spec: TableSpec) -> list[str]:
    given, question = spec.model_dump(exclude_defaults=True), spec.question
    values = dict(spec) | {"continues": _short(spec.continues)}
    lines = [f"    {key}: {_inline(values[key])}" for key in _ENTRY_KEYS if given.get(key)]
    fields = {name: field for name, field in spec.fields.items() if not question or name != question.field}
    lines += _block("fields", _ordered(fields), 4)
    if spec.specifications is not None:
        lines += _block("specifications", {name: _short(picks) for name, picks in spec.specifications.items()}, 4)
    if question:
        lines += _block("question", {"asks": question.asks, "field": question.field}, 4)
        if question.choices:
            lines += _block("choices", question.choices, 6)
        hint = "one of the choices" if question.choices else "the name"
        lines += [f"      answer:  # write {hint} here, and run `gearhouse sync`"]
    return lines


def _block(key: str, values: Mapping[str, object], indent: int) -> list[str]:
    lines = [f"{' ' * (indent + 2)}{_inline(name)}: {_inline(value)}" for name, value in values.items()]
    return [f"{' ' * indent}{key}:{'' if values else ' {}'}", *lines]


def _comment(text: str) -> list[str]:
    return textwrap.wrap(text, _WIDTH, initial_indent="  # ", subsequent_indent="  # ")


def _ordered(values: Mapping[str, object]) -> dict[str, object]:
    return {key: values[key] for key in (*_FIRST_KEYS, *values) if key in values}


def _short(value: object) -> object:
    """With each list of one item replaced by that item."""
    if isinstance(value, dict):
        return {key: _short(item) for key, item in value.items()}
    return value[0] if isinstance(value, list) and len(value) == 1 else value


def _inline(value: object) -> str:
    if isinstance(value, FieldSpec) and value.value:  # a constant
        return value.value[0] if re.fullmatch("[1-9][0-9]*", value.value[0]) else _inline(value.value[0])
    if isinstance(value, BaseModel):
        given = _ordered(value.model_dump(by_alias=True, exclude_defaults=True))
        return _inline(_short(given) if isinstance(value, Columns) else given)
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_inline(key)}: {_inline(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    if not isinstance(value, str):
        return f"{value:g}" if isinstance(value, float) else str(value).lower()
    if re.fullmatch(r"[^\W\d][\w ./-]*(?<! )", value) and yaml.safe_load(value) == value:
        return value
    style = "'" if value.isprintable() else '"'
    return yaml.safe_dump(value, default_style=style, allow_unicode=True, width=10**6).strip()

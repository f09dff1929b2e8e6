"""Sets a draft out as YAML that a person can read and edit."""

import re
import textwrap
from typing import Any

import yaml

from ..book.source_tables import page_list
from ..recipes.recipe import RECIPE_FORMAT
from .trials import Entry

_WIDTH = 116
_KEY_ORDER = ("view", "reader", "find", "expect", "continues", "skip_rows", "ignore", "decimal")
_FIELD_ORDER = ("_series", "model", "variant", "ratio", "nominal_ratio", "n1_rpm")
_OPENING = """\
# Drafted from the catalogue's labels, and tried against its figures. No person has reviewed it.
# Compare `gearhouse report` with the pages, add `maker` and `title`, then remove `draft`.
"""


def as_yaml(entries: dict[str, Entry], unread: list[dict[str, Any]], max_quarantined: float | None) -> str:
    lines = [f"format: {RECIPE_FORMAT}", "draft: true"]
    if max_quarantined:
        lines += [f"max_quarantined: {max_quarantined:g}  # the drafted release needs more room than usual"]
    lines += ["", "tables:"] if entries else ["", "# No table could be read."]
    for name, entry in entries.items():
        pages = page_list(panel.table for panel in entry.panels)
        lines += [
            *_comment(" ".join([f"{pages.capitalize()}.", *dict.fromkeys(entry.remarks)])),
            f"  {name}:",
            *_entry(entry.spec),
            "",
        ]
    if unread:
        lines += ["# Nothing is published from these. A note goes once an entry above claims its tables.", "unread:"]
    for note in unread:
        lines += _comment(f"{note['pages'].capitalize()}.")
        lines += [f"  - why: {_inline(note['why'])}", f"    begins: {_inline(note['begins'])}"]
    return _OPENING + "\n".join(lines).rstrip() + "\n"


def _entry(spec: dict[str, Any]) -> list[str]:
    question = spec.get("question", {})
    spec = spec | {"find": {key: value for key, value in spec.get("find", {}).items() if value}}
    lines = [f"    {key}: {_inline(spec[key])}" for key in _KEY_ORDER if spec.get(key)]
    names = sorted(
        spec["fields"], key=lambda name: _FIELD_ORDER.index(name) if name in _FIELD_ORDER else len(_FIELD_ORDER)
    )
    lines += _block("fields", {name: spec["fields"][name] for name in names if name != question.get("field")}, 4)
    lines += _block("specifications", spec["specifications"], 4) if "specifications" in spec else []
    if question:
        hint = "one of the choices" if "choices" in question else "the name"
        lines += _block("question", {key: question[key] for key in ("asks", "field")}, 4)
        lines += _block("choices", question["choices"], 6) if "choices" in question else []
        lines += [f"      answer:  # write {hint} here, and run `gearhouse sync`"]
    return lines


def _block(key: str, values: dict[str, Any], indent: int) -> list[str]:
    lines = [f"{' ' * (indent + 2)}{_inline(name)}: {_inline(value)}" for name, value in values.items()]
    return [f"{' ' * indent}{key}:{'' if values else ' {}'}", *lines]


def _comment(text: str) -> list[str]:
    return textwrap.wrap(text, _WIDTH, initial_indent="  # ", subsequent_indent="  # ")


def _inline(value: Any) -> str:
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

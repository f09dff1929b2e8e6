"""Sets a draft out as YAML that a person can read and edit."""

import re
import textwrap
from typing import Any

import yaml

from ..mapping.source_tables import page_list
from ..recipes.recipe import RECIPE_FORMAT
from .entries import Entry

_WIDTH = 116
_KEY_ORDER = (
    "view",
    "find",
    "expect",
    "start",
    "transpose",
    "header_rows",
    "continues",
    "skip_rows",
    "ignore",
    "decimal",
)
_OPENING = """\
# Drafted from the catalogue's headers, and tried against its figures. No person has reviewed it.
# Compare `gearhouse report` with the pages, add `maker` and `title`, then remove `draft`.
"""


def as_yaml(entries: dict[str, Entry], unread: list[dict[str, Any]], max_quarantined: float | None) -> str:
    lines = [f"format: {RECIPE_FORMAT}", "draft: true"]
    if max_quarantined:
        lines += [f"max_quarantined: {max_quarantined:g}  # the drafted release needs more room than usual"]
    lines += ["", "tables:"] if entries else ["", "# No table could be read with certainty."]
    for name, entry in entries.items():
        pages = page_list(table for reading in entry.readings for table in reading.frame.section.tables)
        remarks = dict.fromkeys(remark for reading in entry.readings for remark in reading.remarks)
        lines += _comment(" ".join([f"{pages.capitalize()}.", *remarks]))
        lines += [f"  {name}:"]
        lines += [f"    {key}: {_inline(entry.spec[key])}" for key in _KEY_ORDER if key in entry.spec]
        lines += ["    fields:", *(f"      {field}: {_inline(it)}" for field, it in entry.spec["fields"].items()), ""]
    if unread:
        lines += ["# Nothing is published from these. A note goes once an entry above claims its tables.", "unread:"]
    for note in unread:
        lines += _comment(f"{note['pages'].capitalize()}.")
        lines += [f"  - why: {_inline(note['why'])}", f"    begins: {_inline(note['begins'])}"]
    return _OPENING + "\n".join(lines).rstrip() + "\n"


def _comment(text: str) -> list[str]:
    return textwrap.wrap(text, _WIDTH, initial_indent="  # ", subsequent_indent="  # ")


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_inline(key)}: {_inline(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    if not isinstance(value, str):
        return str(value).lower()
    if re.fullmatch(r"[^\W\d][\w ./-]*(?<! )", value) and yaml.safe_load(value) == value:
        return value
    style = "'" if value.isprintable() else '"'
    return yaml.safe_dump(value, default_style=style, allow_unicode=True, width=10**6).strip()

"""The format of a catalogue's own suites: Great Expectations' JSON, with `view`, `action` and `rule` in `meta`."""

from __future__ import annotations

import json
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gearhouse.extract.errors import UnreadableFileError
from gearhouse.extract.text.decoding import decode_text
from gearhouse.warehouse.errors import InputError
from gearhouse.warehouse.fields import SUBJECTS

from ..parsing.yaml_files import as_typed, closest
from .suite_safety import check_safety

if TYPE_CHECKING:
    from gearhouse.checks.own_suites import OwnExpectation

ACTIONS = ("withhold", "flag", "block")


def load_suites(paths: list[Path]) -> list[OwnExpectation]:
    return [expectation for path in paths for expectation in _load(path)]


def _load(path: Path) -> list[OwnExpectation]:
    try:
        suite = json.loads(as_typed(decode_text(path.read_bytes(), str(path))))
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: this is not JSON ({error.msg})") from None
    except (UnreadableFileError, RecursionError, ValueError) as error:
        raise InputError(f"{path}: it cannot be read ({error})") from None
    if not (isinstance(suite, dict) and isinstance(suite.get("expectations"), list)):
        raise InputError(f"{path}: expected a suite, with a list under `expectations`")
    loaded = []
    for number, entry in enumerate(suite["expectations"], start=1):
        try:
            loaded.append(_expectation(path, suite, entry))
        except (ValueError, TypeError, AttributeError, RecursionError) as error:
            raise InputError(f"{path}, expectation {number}: {' '.join(str(error).split())}") from None
    return loaded


def _expectation(path: Path, suite: dict[str, Any], entry: Any) -> OwnExpectation:
    from gearhouse.checks.expectations import Expectation, build, class_name, load
    from gearhouse.checks.own_suites import OwnExpectation

    if not (isinstance(entry, dict) and isinstance(kind := entry.get("type", entry.get("expectation_type")), str)):
        raise ValueError("expected `type` and `kwargs`")
    meta = {**(suite.get("meta") or {}), **(entry.get("meta") or {})}
    view = meta.get("view") or next((name for name in (path.stem, suite.get("name")) if name in SUBJECTS), "")
    if view not in SUBJECTS:
        raise ValueError(f"name the file after its view, or give `view` in `meta`; {closest(view, SUBJECTS)}")
    action = meta.get("action") or ("flag" if entry.get("severity") in ("warning", "info") else "withhold")
    if action not in ACTIONS:
        raise ValueError(f"there is no action `{action}`; {closest(action, ACTIONS)}")
    known = [
        re.sub(r"(?<!^)(?=[A-Z])", "_", it).lower() for it in dir(load()[0].expectations) if re.match("Expect[A-Z]", it)
    ]
    if class_name(kind) not in dir(load()[0].expectations) or not kind.startswith("expect_"):
        raise ValueError(f"there is no expectation `{kind}`; {closest(kind, known)[:200]}")
    arguments = {
        key: value for key, value in (entry.get("kwargs") or {}).items() if key not in ("batch_id", "result_format")
    }
    expectation = Expectation(str(meta.get("rule") or path.stem), kind, arguments, action)
    columns = [column.name for column in (*SUBJECTS[view].columns, *(it for it, _ in SUBJECTS[view].derived))]
    try:
        check_safety(arguments, build(expectation), columns)
    except load()[0].exceptions.GreatExpectationsError as error:
        raise ValueError(str(error)) from None
    stated = ", ".join(f"{key} {value}" for key, value in arguments.items())[:200]
    description = str(entry.get("description") or f"{kind.replace('_', ' ')} ({stated})").rstrip(".")
    own = OwnExpectation(path.name, view, expectation, description)
    for column in (column for column in own.columns if column not in columns):
        raise ValueError(f"`{view}` has no column `{column}`; {closest(column, columns)}")
    return own

"""Hands records to the checks. A record's row id is its place in the list, from 1."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import pandas as pd

from gearhouse.checks.expectations import CrashedError, Expectation, Result, validate
from gearhouse.checks.judge import judge
from gearhouse.checks.own_suites import OwnExpectation
from gearhouse.checks.verdicts import Count, Finding, Verdicts
from gearhouse.extract.runner.workers import Worker, WorkerFailedError
from gearhouse.warehouse.fields import Field

from ..mapping.facts import Record, Value
from ..parsing.numbers import Band
from ..parsing.patterns import flat

_MOST_SECONDS_A_SUITE = 30


def check_records(records: list[Record], counts: list[Count], own: Sequence[OwnExpectation] = ()) -> Verdicts:
    rows: dict[str, list[dict[str, Any]]] = defaultdict(list)
    unreadable: list[Finding] = []
    accepted: set[tuple[int, str]] = set()
    for row_id, record in enumerate(records, start=1):
        subject = record.subject
        row: dict[str, Any] = {"row_id": row_id, "table_name": record.table_name, "section": record.section}
        for name, value in record.values.items():
            field = subject.fields[name]
            if value.problem:
                unreadable.append(
                    Finding(subject.name, row_id, name, value.problem.rule, "withhold", value.problem.message)
                )
                continue
            put_value(row, field, value)
            if field.kind in ("number", "ratio"):
                row[f"{name}_step"] = value.step
            if value.accepted:
                accepted.add((row_id, name))
        rows[subject.name].append(row)
    frames = {name: pd.DataFrame(rows.pop(name)) for name in list(rows)}
    return judge(frames, unreadable, accepted, counts, own, _validate_in_time)


def _validate_in_time(frame: pd.DataFrame, expectations: list[Expectation]) -> list[Result]:
    """The library's patterns cannot be stopped, so a suite that has any is run in a process that can be."""
    with_patterns = [it.rule for it in expectations if any("regex" in key for key in it.arguments)]
    if not with_patterns:
        return validate(frame, expectations)
    worker = Worker()
    try:
        return worker.call(_validate, (frame, expectations), _MOST_SECONDS_A_SUITE)
    except WorkerFailedError as error:
        raise CrashedError(with_patterns[0], f"{error}; look at its `regex`") from None
    finally:
        worker.retire()


def _validate(task: tuple[pd.DataFrame, list[Expectation]]) -> list[Result]:
    return validate(*task)


def put_value(row: dict[str, Any], field: Field, value: Value) -> None:
    """Spreads a value over its field's columns."""
    name = field.name
    if isinstance(value.value, Band):
        row[f"{name}_min"], row[f"{name}_max"], row[f"{name}_bounds"] = value.value
    elif value.value is not None:
        row[name] = value.value
    if field.kind == "dimension":
        row["tolerance"], row["text"] = value.tolerance, flat(value.text)
    elif field.kind == "entry":
        row["consult"] = value.consult

"""Hands records to the checks. A record's row id is its place in the list, from 1."""

import hashlib
from collections import defaultdict
from collections.abc import Sequence
from itertools import chain
from typing import Any, NamedTuple

import pandas as pd

from gearhouse.checks.expectations import CrashedError, Expectation, Result, validate
from gearhouse.checks.judge import judge, judge_count
from gearhouse.checks.own_suites import OwnExpectation
from gearhouse.checks.verdicts import Count, Finding, Verdicts, VerdictsAtHand
from gearhouse.extract.runner.workers import Worker, WorkerFailedError
from gearhouse.warehouse.fields import Field

from ..mapping.facts import Record, Value
from ..parsing.numbers import Band
from ..parsing.patterns import flat

_MOST_SECONDS_A_SUITE = 30


def check_records(
    records: list[Record], counts: list[Count], own: Sequence[OwnExpectation], at_hand: VerdictsAtHand
) -> Verdicts:
    staged = _staged(records)
    known = at_hand.pop(staged.digest(), None) if at_hand and not own else None
    verdicts = known or staged.judged(own)
    for count in counts:
        place = count.table_name, count.subject
        judge_count(
            count, [row for row, it in enumerate(records, 1) if (it.table_name, it.subject.name) == place], verdicts
        )
    return verdicts


def check_draft(records: list[Record], at_hand: VerdictsAtHand) -> Verdicts:
    """The sync that follows a draft stages the very same rows, and need not judge them again."""
    staged = _staged(records)
    digest = staged.digest()
    at_hand[digest] = verdicts = staged.judged(())
    return verdicts


class _Staged(NamedTuple):
    rows: dict[str, list[dict[str, Any]]]  # by view
    unreadable: list[Finding]
    accepted: set[tuple[int, str]]

    def digest(self) -> bytes:
        digest = hashlib.sha256(repr([list(self.rows), self.unreadable, sorted(self.accepted)]).encode())
        for row in chain.from_iterable(self.rows.values()):
            digest.update(repr(sorted(row.items())).encode())
        return digest.digest()

    def judged(self, own: Sequence[OwnExpectation]) -> Verdicts:
        """Empties `rows`, to save memory."""
        frames = {name: pd.DataFrame(self.rows.pop(name)) for name in list(self.rows)}
        return judge(frames, self.unreadable, self.accepted, own, _validate_in_time)


def _staged(records: list[Record]) -> _Staged:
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
    return _Staged(rows, unreadable, accepted)


def _validate_in_time(frame: pd.DataFrame, expectations: list[Expectation]) -> list[Result]:
    """The library's patterns cannot be stopped, so a suite that may have any is run in a process that can be."""
    suspects = [
        (it.rule, key)
        for it in expectations
        for key, value in it.arguments.items()
        if value and key in ("regex", "regex_list", "row_condition", "json_schema")
    ]
    if not suspects:
        return validate(frame, expectations)
    worker = Worker()
    try:
        return worker.call(_validate, (frame, expectations), _MOST_SECONDS_A_SUITE)
    except WorkerFailedError as error:
        rules, keys = ("` or `".join(dict.fromkeys(names)) for names in zip(*suspects, strict=True))
        raise CrashedError(rules, f"{error}; look at its `{keys}`") from None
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

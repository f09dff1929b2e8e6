"""Runs the suites that a catalogue brings, on the rows that our own checks have left."""

from collections.abc import Callable, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

import pandas as pd

from gearhouse.warehouse.fields import SUBJECTS, Subject

from .expectations import CrashedError, Expectation, Result, class_name, validate
from .verdicts import Finding, Outcome, Verdicts

Runner = Callable[[pd.DataFrame, list[Expectation]], list[Result]]


class OwnExpectation(NamedTuple):
    suite: str  # its file's name
    view: str
    expectation: Expectation
    description: str

    @property
    def columns(self) -> list[str]:
        arguments = self.expectation.arguments
        return [
            *(arguments[key] for key in ("column", "column_A", "column_B") if key in arguments),
            *arguments.get("column_list", ()),
        ]


def apply_own_suites(
    own: Sequence[OwnExpectation],
    views: Mapping[str, pd.DataFrame],
    accepted: set[tuple[int, str]],
    verdicts: Verdicts,
    runner: Runner | None = None,
) -> None:
    """All of them see the same rows. One that cannot be run blocks the release."""
    frames = {it.view: _as_published(SUBJECTS[it.view], views.get(it.view), verdicts) for it in own}
    for (suite, view), grouped in groupby(own, key=lambda it: (it.suite, it.view)):
        listed = list(grouped)
        try:
            results = (runner or validate)(frames[view], [it.expectation for it in listed])
        except CrashedError as error:
            verdicts.blocking.append(f"checks/{suite}: `{error.rule}` cannot be run: {error.cause}")
            continue
        for item, result in zip(listed, results, strict=True):
            _act_on(item, result, frames[view], accepted, verdicts)


def _as_published(subject: Subject, frame: pd.DataFrame | None, verdicts: Verdicts) -> pd.DataFrame:
    frame = pd.DataFrame() if frame is None else frame[~frame.index.isin(verdicts.withheld_rows)]
    types = {column.name: "float64" if column.type == "double" else "object" for column in subject.columns}
    frame = frame.reindex(columns=list(types)).astype(types)
    for found in verdicts.findings:
        if found.subject == subject.name and found.severity == "withhold" and found.row_id in frame.index:
            frame.loc[found.row_id, [column.name for column in subject.fields[found.field].columns]] = None
    for column, formula in subject.derived:
        frame[column.name] = frame.eval(formula)
    return frame


def _act_on(
    item: OwnExpectation, result: Result, frame: pd.DataFrame, accepted: set[tuple[int, str]], verdicts: Verdicts
) -> None:
    rule, kind, _, action = item.expectation
    findings = []
    for row in [] if result.success else result.failing_rows:
        seen = ", ".join(f"{name} is {_shown(frame.at[row, name])}" for name in item.columns)
        message = f"{item.description}, but {seen} (checks/{item.suite})"
        for name in _blamed(item, frame, row):
            finding = Finding(item.view, row, name, rule, "flag" if action == "block" else action, message)
            if (row, name) not in accepted:
                findings.append(finding)
            elif action != "flag":
                verdicts.add([finding.once_accepted()])
    failed = len({found.row_id for found in findings})
    success = result.success or bool(result.failing_rows and not failed)
    target = ", ".join(item.columns) or item.view
    verdicts.outcomes.append(
        Outcome(item.view, rule, class_name(kind), target, success, len(frame), failed, action, item.suite)
    )
    verdicts.add(findings)
    # An expectation of a whole table or column names no row to withhold, so all are.
    if not success and (action == "block" or not findings):
        outcome = f"{failed} of {len(frame)} rows break it" if failed else f"found {_shown(result.observed)[:200]}"
        (verdicts.notes if action == "flag" else verdicts.blocking).append(
            f"checks/{item.suite}: {item.description}; {outcome}"
        )


def _blamed(item: OwnExpectation, frame: pd.DataFrame, row: int) -> list[str]:
    """The fields behind its columns. Where those are not printed, it is the row that is at fault."""
    fields = SUBJECTS[item.view].fields.values()
    printed = [field for field in fields if frame.loc[row, [column.name for column in field.columns]].notna().any()]
    named = [field.name for field in printed if any(column.name in item.columns for column in field.columns)]
    return named or [min(printed, key=lambda field: (field.role != "main", field.role != "key")).name]


def _shown(value: object) -> str:
    return "not given" if value is None or value != value else f"{value:g}" if isinstance(value, float) else str(value)

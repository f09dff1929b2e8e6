"""Decides what is published: values and rules first, then keys, then the catalogue's own suites, then counts."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import pandas as pd

from gearhouse.warehouse.fields import SUBJECTS

from .expectations import Expectation, class_name, validate, validate_columns
from .own_suites import OwnExpectation, Runner, apply_own_suites
from .sql_rules import Residuals, measure
from .thresholds import suite_of
from .verdicts import Count, Finding, Outcome, Verdicts

_BETWEEN = "expect_column_values_to_be_between"
_PHYSICS = ("power_balance", "efficiency")  # the laws that also flag


class _Check(NamedTuple):
    subject: str
    expectation: Expectation
    values: "pd.Series[Any]"
    explain: Callable[[list[int]], list[Finding]]  # from the labels of the values that fail


def judge(
    frames: Mapping[str, pd.DataFrame],
    unreadable: Sequence[Finding],
    accepted: set[tuple[int, str]],
    own: Sequence[OwnExpectation] = (),
    runner: Runner | None = None,
) -> Verdicts:
    """`accepted` holds the (row, field) pairs that a person has vouched for. Row ids are unique across the frames."""
    verdicts = Verdicts()
    views = {name: frame.set_index("row_id") for name, frame in frames.items()}
    with measure(frames, accepted) as residuals:
        measured = residuals.columns()
        checks = [check for name in views for check in _rule_checks(name, measured, residuals)]
        checks += [check for name, frame in views.items() for check in _reading_checks(name, frame, unreadable)]
        found = _run(checks, views, verdicts, accepted)
    # One figure may break a rule twice over, or two rules for the same reason. The gravest stands.
    gravest_first = sorted(found, key=lambda finding: finding.severity != "withhold")
    verdicts.add(reversed({(it.row_id, it.field, it.message): it for it in reversed(gravest_first)}.values()))

    checks = [_key_check(name, frame[~frame.index.isin(verdicts.withheld_rows)]) for name, frame in views.items()]
    verdicts.add(_run(checks, views, verdicts, set()))
    if own:
        apply_own_suites(own, views, accepted, verdicts, runner)
    return verdicts


def _run(
    checks: list[_Check], views: Mapping[str, pd.DataFrame], verdicts: Verdicts, accepted: set[tuple[int, str]]
) -> list[Finding]:
    """Accepting a value vouches for it alone, and clears only a flag that is no matter of physics."""
    findings = []
    for check, failing in zip(checks, validate_columns([(it.expectation, it.values) for it in checks]), strict=True):
        rule, kind, arguments, action = check.expectation
        found = check.explain(failing)
        if action != "flag" or rule in _PHYSICS:
            findings += [it.once_accepted() for it in found if (it.row_id, it.field) in accepted]
        findings += (found := [it for it in found if (it.row_id, it.field) not in accepted])
        failed = len({it.row_id for it in found})
        checked = len(views.get(check.subject, ()))
        outcome = check.subject, rule, class_name(kind), arguments["column"], not failed, checked, failed, action
        verdicts.outcomes.append(Outcome(*outcome))
    return findings


def _rule_checks(
    view: str, measured: Mapping[tuple[str, str], "pd.Series[float]"], residuals: Residuals
) -> list[_Check]:
    def explain(expectation: Expectation, labels: list[int]) -> list[Finding]:
        return [
            Finding(view, row_id, field, expectation.rule, expectation.action, message, suggestion)
            for row_id, field, message, suggestion in residuals.explain(labels)
        ]

    suite = [Expectation(it["meta"]["rule"], it["type"], it["kwargs"], it["meta"]["action"]) for it in suite_of(view)]
    nothing = pd.Series(dtype=float)
    return [
        _Check(view, it, measured.get((view, it.arguments["column"]), nothing), partial(explain, it)) for it in suite
    ]


def _reading_checks(view: str, frame: pd.DataFrame, unreadable: Sequence[Finding]) -> list[_Check]:
    """That each text could be read, and that each figure lies within the wide limits of its field."""
    own = [finding for finding in unreadable if finding.subject == view]
    problems = pd.Series([finding.rule for finding in own], dtype=object)
    readable = Expectation("unreadable", "expect_column_values_to_be_null", {"column": "reading_problem"})
    checks = [_Check(view, readable, problems, lambda labels: [own[at] for at in labels])]

    def explain(name: str, low: float, high: float, rows: list[int]) -> list[Finding]:
        message = f"{name} must lie between {low:g} and {high:g}, and is"
        figures = frame[name].astype(float)
        return [Finding(view, row, name, "range", "withhold", f"{message} {figures[row]:g}") for row in rows]

    for field in SUBJECTS[view].fields.values():
        if field.limits and field.name in frame:
            limits = {"column": field.name, "min_value": field.limits[0], "max_value": field.limits[1]}
            in_range = Expectation("range", _BETWEEN, limits)
            checks.append(_Check(view, in_range, frame[field.name], partial(explain, field.name, *field.limits)))
    return checks


def _key_check(view: str, frame: pd.DataFrame) -> _Check:
    subject = SUBJECTS[view]
    keys = [column for column in subject.key_columns if column in frame]
    mains = [field.name for field in subject.fields.values() if field.role == "main" and field.name in frame]
    groups = frame.groupby(keys, dropna=False).ngroup() if keys else pd.Series(dtype=int)

    def explain(failing: list[int]) -> list[Finding]:
        rivals: dict[object, list[int]] = defaultdict(list)
        for row in failing:
            rivals[groups[row]].append(row)
        found = []
        for rows in rivals.values():
            message = f"the same row is printed {len(rows)} times with different figures"
            blamed = [name for name in mains if frame.loc[rows, name].nunique() > 1] or mains[:1] or keys[:1]
            found += [Finding(view, row, name, "conflict", "withhold", message) for row in rows for name in blamed]
        return found

    return _Check(
        view, Expectation("conflict", "expect_column_values_to_be_unique", {"column": "key"}), groups, explain
    )


def judge_count(count: Count, row_ids: Sequence[int], verdicts: Verdicts) -> None:
    """Whether enough are left of an entry's rows."""
    published = pd.DataFrame({"row_id": [row for row in row_ids if row not in verdicts.withheld_rows]})
    enough = Expectation("row_count", "expect_table_row_count_to_be_between", {"min_value": count.rows}, "block")
    (result,) = validate(published, [enough])
    if not result.success:
        verdicts.short_counts[count.table_name] = len(published)
    figures = result.success, len(row_ids), int(not result.success)
    verdicts.outcomes.append(
        Outcome(count.subject, enough.rule, class_name(enough.type), count.table_name, *figures, "block")
    )

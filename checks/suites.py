"""The suites that decide what is published: values and rules first, then keys and counts among the rows left."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import pandas as pd

from gearhouse.warehouse.fields import SUBJECTS, Subject

from .expectations import Expectation, Result, validate
from .sql_rules import find_faults
from .verdicts import Count, Finding, Outcome, Verdicts

# Rules that each release answers for, whether or not anything breaks them.
_STANDING_RULES = {
    "ratings": ("output_speed", "power_balance", "efficiency", "across_speeds", "spike"),
    "gearmotors": ("output_speed", "power_balance", "efficiency"),
    "factors": ("overlapping_bands",),
    "thermal_ratings": ("spike",),
    "dimensions": ("spike",),
    "oil_quantities": ("spike",),
}


def judge(
    frames: Mapping[str, pd.DataFrame],
    unreadable: Sequence[Finding],
    accepted: set[tuple[int, str]],
    counts: Sequence[Count],
) -> Verdicts:
    """`accepted` holds the (row, field) pairs that a person has vouched for. Row ids are unique across the frames."""
    faults = find_faults(frames)
    waived = {(fault.row_id, fault.rule) for fault in faults if (fault.row_id, fault.field) in accepted}
    faults = [*unreadable, *(fault for fault in faults if (fault.row_id, fault.rule) not in waived)]
    verdicts = Verdicts(findings=[fault for fault in faults if fault.severity == "flag"])
    for name, staged in frames.items():
        subject, frame = SUBJECTS[name], staged.set_index("row_id")
        grave = [fault for fault in faults if fault.subject == name and fault.severity == "withhold"]
        _judge_values(subject, frame, grave, accepted, verdicts)
        _judge_keys(subject, frame[~frame.index.isin(verdicts.withheld_rows)], verdicts)
    _judge_counts(frames, counts, verdicts)
    return verdicts


def _judge_values(
    subject: Subject, frame: pd.DataFrame, faults: list[Finding], accepted: set[tuple[int, str]], verdicts: Verdicts
) -> None:
    by_rule: dict[str, dict[int, list[Finding]]] = {
        rule: {} for rule in ("unreadable", *_STANDING_RULES.get(subject.name, ()))
    }
    for fault in faults:
        by_rule.setdefault(fault.rule, {}).setdefault(fault.row_id, []).append(fault)
    limited = [(field, field.limits) for field in subject.fields.values() if field.limits and field.name in frame]
    checked = frame[[field.name for field, _ in limited]].assign(
        **{
            f"breaks_{rule}": pd.Series({row: found[0].message for row, found in rows.items()}, dtype=object)
            for rule, rows in by_rule.items()
        }
    )
    suite = [
        Expectation(
            "range", "ExpectColumnValuesToBeBetween", {"column": field.name, "min_value": low, "max_value": high}
        )
        for field, (low, high) in limited
    ]
    suite += [Expectation(rule, "ExpectColumnValuesToBeNull", {"column": f"breaks_{rule}"}) for rule in by_rule]
    for expectation, result in _run(subject.name, checked, suite, verdicts):
        column = expectation.arguments["column"]
        for row in result.failing_rows:
            if expectation.rule != "range":
                _withhold(subject, by_rule[expectation.rule][row], verdicts)
            elif (row, column) not in accepted:
                low, high = expectation.arguments["min_value"], expectation.arguments["max_value"]
                figure = checked[column].loc[row]
                message = f"{column} must lie between {low:g} and {high:g}, and is {figure:g}"
                _withhold(subject, [Finding(subject.name, row, column, "range", "withhold", message)], verdicts)


def _judge_keys(subject: Subject, frame: pd.DataFrame, verdicts: Verdicts) -> None:
    if frame.empty:
        return
    keys = [column for column in subject.key_columns if column in frame]
    checked = pd.DataFrame({"key": frame.groupby(keys, dropna=False).ngroup()})
    suite = [Expectation("conflict", "ExpectColumnValuesToBeUnique", {"column": "key"})]
    mains = [field.name for field in subject.fields.values() if field.role == "main" and field.name in frame]
    for _, result in _run(subject.name, checked, suite, verdicts):
        rivals: dict[object, list[int]] = defaultdict(list)
        for row in result.failing_rows:
            rivals[checked.at[row, "key"]].append(row)
        for rows in rivals.values():
            message = f"the same row is printed {len(rows)} times with different figures"
            blamed = [name for name in mains if frame.loc[rows, name].nunique() > 1] or mains[:1] or keys[:1]
            found = [
                Finding(subject.name, row, name, "conflict", "withhold", message) for row in rows for name in blamed
            ]
            _withhold(subject, found, verdicts)


def _judge_counts(frames: Mapping[str, pd.DataFrame], counts: Sequence[Count], verdicts: Verdicts) -> None:
    for table_name, subject, least in counts:
        frame = frames.get(subject, pd.DataFrame({"row_id": [], "table_name": []}))[["row_id", "table_name"]]
        published = frame[(frame["table_name"] == table_name) & ~frame["row_id"].isin(verdicts.withheld_rows)]
        suite = [Expectation("row_count", "ExpectTableRowCountToBeBetween", {"min_value": least})]
        for _, result in _run(subject, published, suite, verdicts, table_name):
            if not result.success:
                verdicts.short_counts[table_name] = len(published)


def _run(
    subject: str, frame: pd.DataFrame, suite: list[Expectation], verdicts: Verdicts, target: str = ""
) -> list[tuple[Expectation, Result]]:
    results = list(zip(suite, validate(frame, suite), strict=True))
    verdicts.outcomes += [
        Outcome(subject, rule, kind, arguments.get("column", target), success, len(frame), len(failing))
        for (rule, kind, arguments), (success, failing) in results
    ]
    return results


def _withhold(subject: Subject, findings: list[Finding], verdicts: Verdicts) -> None:
    """A bad side value goes alone. A bad key or main figure takes its row with it."""
    verdicts.findings += findings
    verdicts.withheld_rows.update(found.row_id for found in findings if subject.fields[found.field].role != "side")

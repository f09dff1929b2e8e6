"""Settles `1,450` where its own column could not: by physics, then by the rest of the table, or not at all."""

from collections import Counter, defaultdict
from itertools import product

from gearhouse.checks import physics

from ..facts import Problem, Record, Value

_PHYSICAL = ("ratio", "n1_rpm", "n2_rpm", "printed_n2_rpm", "power_kw", "torque_nm")
_CLEAR_MAJORITY = 0.8  # of a column's rows; the others may hold misprints
# The two readings are a thousand times apart, so these can be wide enough to let a misprint through to the checks.
_SPEED_SLACK = 3
_EFFICIENCY_SLACK = 5


def settle_all(records: list[Record], table_mark: str) -> None:
    """Takes the records of one section."""
    open_values = {
        value: (name, _separator(value))
        for record in records
        for name, value in record.values.items()
        if value.grouped is not None
    }
    if not open_values:
        return
    votes: dict[tuple[str, str], Counter[bool]] = defaultdict(Counter)
    for record in records:
        for name, groups_thousands in _determined(record).items():
            votes[open_values[record.values[name]]][groups_thousands] += 1
    verdicts = {}
    for column, tally in votes.items():
        verdict, count = tally.most_common(1)[0]
        if count >= _CLEAR_MAJORITY * tally.total():
            verdicts[column] = verdict
    marks = {{",": ".", ".": ","}[mark] if groups else mark for (_, mark), groups in verdicts.items()}
    marks |= {table_mark} - {""}
    for value, column in open_values.items():
        groups = verdicts.get(column, column[1] not in marks if len(marks) == 1 else None)
        if groups is None:
            doubt = f"'{value.text}' could be {value.value} or {value.grouped}; set `decimal` in the recipe"
            value.value, value.problem = None, Problem("ambiguous_number", doubt)
        elif groups:
            value.value, value.step = value.grouped, value.scale
        value.grouped = None


def _separator(value: Value) -> str:
    return "," if "," in value.text or "，" in value.text else "."


def _determined(record: Record) -> dict[str, bool]:
    """The fields whose reading is the same in every combination that could be true."""
    names = [name for name, value in record.values.items() if value.grouped is not None]
    if not names:
        return {}
    printed = {name: number for name in (*_PHYSICAL, *names) if (number := record.number(name)) is not None}
    possible = []
    for choice in product((False, True), repeat=len(names)):
        figures = printed | {
            name: record.values[name].grouped or 0.0 for name, on in zip(names, choice, strict=True) if on
        }
        if _could_be_true(record, figures):
            possible.append(choice)
    return {name: possible[0][at] for at, name in enumerate(names) if len({choice[at] for choice in possible}) == 1}


def _could_be_true(record: Record, figures: dict[str, float]) -> bool:
    for name, figure in figures.items():
        low, high = record.subject.fields[name].limits or (figure, figure)
        if not low <= figure <= high:
            return False
    n1, ratio = figures.get("n1_rpm"), figures.get("ratio")
    n2 = figures.get("n2_rpm") or figures.get("printed_n2_rpm")
    if n1 and ratio and n2 and not 1 / _SPEED_SLACK < n1 / ratio / n2 < _SPEED_SLACK:
        return False
    n2 = n2 or (n1 / ratio if n1 and ratio else None)
    power, torque = figures.get("power_kw"), figures.get("torque_nm")
    if not (n2 and power and torque):
        return True
    least, most = physics.least_efficiency(ratio) / _EFFICIENCY_SLACK, physics.MOST_EFFICIENCY * _EFFICIENCY_SLACK
    return least < physics.implied_efficiency(torque, n2, power) < most

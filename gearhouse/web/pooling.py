"""Planning a selection costs far more than running it, so duties that arrive together share one query."""

from collections import defaultdict
from dataclasses import dataclass
from threading import Condition

import duckdb

from gearhouse.warehouse.errors import GearhouseError

from .. import selection
from ..duties.gather import Duty
from ..rows import Rows


@dataclass(eq=False)
class _Waiting:
    duty: Duty
    kind: tuple[selection.Task, str]  # and the version of the warehouse
    rows: Rows | None = None
    is_done: bool = False


class Pool:
    """One query runs at a time, which also leaves a sync its share of the machine."""

    def __init__(self) -> None:
        self._waiting: list[_Waiting] = []
        self._is_busy, self._changed = False, Condition()

    def answer(self, connection: duckdb.DuckDBPyConnection, version: str, task: selection.Task, duty: Duty) -> Rows:
        """As `selection.answer`. Whoever's turn it is answers for all who wait."""
        with self._changed:
            self._waiting.append(own := _Waiting(duty, (task, version)))
            self._changed.wait_for(lambda: own.is_done or not self._is_busy)
            group = [] if own.is_done else [each for each in self._waiting if each.kind == own.kind]
            self._waiting = [each for each in self._waiting if each not in group]
            self._is_busy |= bool(group)
        if group:
            try:
                if len(group) == 1:
                    return selection.answer(connection, task, duty.fields)
                _answer_together(connection, task, group)
            finally:
                with self._changed:
                    for each in group:
                        each.is_done = True
                    self._is_busy = False
                    self._changed.notify_all()
        return own.rows or selection.answer(connection, task, duty.fields)


def _answer_together(connection: duckdb.DuckDBPyConnection, task: selection.Task, group: list[_Waiting]) -> None:
    """A duty that gets no answer here is asked alone, so that its error is its own."""
    duties = [each.duty._replace(number=number) for number, each in enumerate(group)]
    try:
        found, problems = selection.answer_all(connection, task, duties)
    except GearhouseError:
        return
    rows = defaultdict(list)
    for number, _name, *row in found.rows:
        rows[number].append(tuple(row))
    for number, each in enumerate(group):
        each.rows = None if number in problems else Rows(found.columns[2:], rows[number])

"""What changed between two releases, and which of the user's units it touches."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import duckdb

from gearhouse.warehouse.errors import InputError

from .duties.gather import Duty
from .rows import Rows
from .selection import STATUSES, answer_all


def releases_to_compare(
    connection: duckdb.DuckDBPyConnection, catalog: str, old: str | None = None, new: str | None = None
) -> tuple[str, str]:
    """By default the last release, blocked or not, against the last one before it that was not blocked."""
    releases = connection.execute("select catalog, release, status from releases order by position").fetchall()
    status = {name: status for owner, name, status in releases if owner == catalog}
    names = list(status)
    if not names:
        known = ", ".join(sorted({owner for owner, _, _ in releases})) or "none"
        raise InputError(f"there is no catalogue '{catalog}'. The warehouse has: {known}")
    for name in (old, new):
        if name is not None and name not in names:
            raise InputError(f"{catalog} has no release '{name}'. It has: {', '.join(names)}")
    new = new or names[-1]
    earlier = names[: names.index(new)]
    if old is None and not earlier:
        raise InputError(f"{catalog} has no release before '{new}' to compare it with")
    return old or [earlier[-1], *(name for name in earlier if status[name] != "blocked")][-1], new


def list_changes(connection: duckdb.DuckDBPyConnection, catalog: str, old: str, new: str) -> Rows:
    return Rows.fetch(connection, "from changes(?, ?, ?)", [catalog, old, new])


class Impact(NamedTuple):
    rows: Rows  # the units whose verdict got worse
    compared: int
    problems: list[str]  # units that could not be verified against either release


def worsened_units(
    connection: duckdb.DuckDBPyConnection, catalog: str, old: str, new: str, duties: Sequence[Duty]
) -> Impact:
    """Verifies each unit against both releases. Units of other catalogues are passed over."""
    units = [unit for unit in duties if unit.fields.get("catalog", catalog).casefold() == catalog.casefold()]
    units = [unit.with_fields({"catalog": catalog}) for unit in units]
    before, after = (answer_all(connection, "verify", units, release) for release in (old, new))
    was, now = _governing_checks(before.rows), _governing_checks(after.rows)
    rows = []
    for unit in (unit for unit in units if unit.number in was):
        earlier = was[unit.number]
        check = now.get(unit.number, {"status": "withdrawn", "note": after.problems.get(unit.number)})
        if check["status"] == "withdrawn" or STATUSES.index(check["status"]) > STATUSES.index(earlier["status"]):
            identity = unit.number, unit.name, earlier["model"], earlier["ratio"]
            rows.append((*identity, earlier["status"], *map(check.get, ("status", "check", "utilisation", "note"))))
    columns = ["duty", "name", "model", "ratio", "old_verdict", "new_verdict", "governing_check", "utilisation", "note"]
    problems = [
        f"{unit}: {after.problems[unit.number]}" for unit in units if unit.number not in was.keys() | now.keys()
    ]
    return Impact(Rows(columns, rows), len(units) - len(problems), problems)


def _governing_checks(checks: Rows) -> dict[int, dict[str, Any]]:
    ranked = sorted(checks.dicts(), key=lambda check: (STATUSES.index(check["status"]), check["utilisation"] or 0))
    return {check["duty"]: check for check in ranked}

"""What changed between two releases."""

import duckdb

from gearhouse.rows import Rows
from gearhouse.warehouse.errors import InputError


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

"""The rows that an export holds: the public views, for some releases, in a fixed order."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import duckdb

from ..errors import InputError
from ..schema import RELEASES, View, quoted

# Written into each export, so that a later one knows which files it may replace.
MARK = "gearhouse export"


@dataclass(frozen=True)
class Tables:
    connection: duckdb.DuckDBPyConnection
    releases: list[tuple[str, str]]

    def sql(self, view: View) -> str:
        names = [column.name for column in view.columns]
        order = view.key or names
        return f"select {_listed(names)} {self._source(view)} order by {_listed(order)}"

    def count(self, view: View) -> int:
        return int(self.connection.execute(f"select count(*) {self._source(view)}").fetchall()[0][0])

    def longest_texts(self, view: View) -> list[int]:
        lengths = ", ".join(f'coalesce(max(length("{column.name}"::varchar)), 0)' for column in view.columns)
        return list(self.connection.execute(f"select {lengths} {self._source(view)}").fetchall()[0])

    def rows(self, view: View) -> Iterator[tuple[Any, ...]]:
        """Queried when the first is asked for, and streamed: read them all before the next query."""
        result = self.connection.execute(self.sql(view))
        while batch := result.fetchmany(10_000):
            yield from batch

    def sources(self) -> list[dict[str, Any]]:
        names = [column.name for column in RELEASES.columns]
        return [dict(zip(names, row, strict=True)) for row in self.rows(RELEASES)]

    def _source(self, view: View) -> str:
        chosen = " or ".join(f"(catalog = {quoted(one)} and release = {quoted(name)})" for one, name in self.releases)
        return f"from {view.name if view is RELEASES else f'{view.name}_history'} where {chosen or 'false'}"


def choose_releases(
    connection: duckdb.DuckDBPyConnection, catalog: str | None, release: str | None
) -> list[tuple[str, str]]:
    """The current releases, unless one is named."""
    known = connection.execute(
        "select catalog, release, is_current from releases order by catalog, position"
    ).fetchall()
    if catalog is not None:
        catalogs = ", ".join(dict.fromkeys(row[0] for row in known)) or "none"
        known = [row for row in known if row[0] == catalog]
        if not known:
            raise InputError(f"there is no catalogue '{catalog}'. The warehouse has: {catalogs}")
    chosen = [(one, name) for one, name, is_current in known if (is_current if release is None else name == release)]
    names = ", ".join(f"{one}/{name}" for one, name, _ in known) or "none"
    if release is not None and not chosen:
        raise InputError(f"there is no release '{release}'. The releases are: {names}")
    if release is not None and len(chosen) > 1:
        holders = " and ".join(one for one, _ in chosen)
        raise InputError(f"{holders} each have a release '{release}': say which with --catalog")
    if catalog is not None and not chosen:
        raise InputError(f"'{catalog}' has no current release. To export a blocked one, give --release: {names}")
    return chosen


def _listed(names: Iterable[str]) -> str:
    return ", ".join(f'"{name}"' for name in names)

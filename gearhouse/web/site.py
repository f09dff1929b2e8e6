"""What all the routes share: the workspace, its newest warehouse, and the release that is open for review."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Lock, RLock
from typing import Annotated, Any, NamedTuple
from urllib.parse import quote, urlencode

import duckdb
from fastapi import Depends, HTTPException, Request
from fastapi.responses import HTMLResponse

from gearhouse.pipelines.review.edit_files import RecipeFiles
from gearhouse.pipelines.review.trial import OpenRelease
from gearhouse.pipelines.workspace.folders import Catalog, Workspace

from .. import api
from ..html.pages import render
from ..html.report import files_of
from ..rows import Rows
from .jobs import Jobs
from .pooling import Pool

Row = dict[str, Any]


class Site:
    def __init__(self, workspace: Path, read_only: bool, password: str | None) -> None:
        self.workspace, self.read_only, self.password = Workspace(workspace.resolve()), read_only, password
        self.token = secrets.token_urlsafe(32)
        self.pool = Pool()
        self.jobs = Jobs(self.workspace.root, password)
        self.one_at_a_time = RLock()  # Great Expectations bears one thread, and so do edits to files
        self._opening = Lock()
        self._warehouse = self._version(), api.connect(workspace)
        self._open: tuple[object, OpenRelease] | None = None

    @contextmanager
    def reading(self) -> Iterator["Snapshot"]:
        """A sync puts a new file in place of the old. Requests that are under way keep the one that they began with."""
        with self._opening:
            while (version := self._version()) != self._warehouse[0]:
                self._warehouse = version, api.connect(self.workspace.root)
            shared = self._warehouse[1]
            connection = shared.cursor()
        with connection:
            connection.execute("use gearhouse")
            yield Snapshot(self, connection, version)

    def _version(self) -> str:
        stat = self.workspace.warehouse.stat() if self.workspace.warehouse.exists() else None
        return f"{stat.st_ino:x}-{stat.st_mtime_ns:x}-{stat.st_size:x}" if stat else ""

    def opened(self, release: "ShownRelease") -> OpenRelease:
        """The caller holds `one_at_a_time`."""
        key = release.key, release.files, release.recipe_files.stamp
        if not self._open or self._open[0] != key:
            self._open = key, OpenRelease(self.workspace, release.catalog, release.key[1], release.files, self.password)
        return self._open[1]

    def page(self, template: str, status: int = 200, **context: Any) -> HTMLResponse:
        shared = {"token": "" if self.read_only else self.token, "read_only": self.read_only, "address": address}
        return HTMLResponse(render(f"web/{template}", shared | context), status, {"Cache-Control": "no-store"})


class Snapshot(NamedTuple):
    site: Site
    connection: duckdb.DuckDBPyConnection
    version: str

    def rows(self, sql: str, *params: object) -> list[Row]:
        return Rows.fetch(self.connection, sql, params).dicts()


class ShownRelease(NamedTuple):
    row: Row
    catalog: Catalog
    files: dict[str, str]

    @property
    def key(self) -> tuple[str, str]:
        return self.row["catalog"], self.row["release"]

    @property
    def recipe_files(self) -> RecipeFiles:
        return RecipeFiles(self.catalog, self.key[1])

    def address(self, path: str = "", **query: object) -> str:
        return address(f"/catalogs/{quote(self.key[0], safe='')}{path}", release=self.key[1], **query)


def address(path: str, **query: object) -> str:
    given = {name: value for name, value in query.items() if value not in (None, "")}
    return f"{path}?{urlencode(given)}" if given else path


def _reading(request: Request) -> Iterator[Snapshot]:
    with request.app.state.site.reading() as reading:
        yield reading


Warehouse = Annotated[Snapshot, Depends(_reading)]


def _release(reading: Warehouse, catalog: str, release: str | None = None) -> ShownRelease:
    """Names are looked up in the warehouse before they become paths, so none can lead out of the workspace."""
    query = "from releases where catalog = ? and release = coalesce(?, release) order by position desc limit 1"
    for row in reading.rows(query, catalog, release):
        return ShownRelease(row, reading.site.workspace.catalog(catalog), files_of(reading.connection, row))
    raise HTTPException(404, f"there is no {'release' if release else 'catalogue'} '{release or catalog}'")


NamedRelease = Annotated[ShownRelease, Depends(_release)]

"""Builds the next warehouse beside the present one, and renames it into place."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import duckdb

from . import schema, selection_macros
from .connection import OFFLINE, explain_failure_to_open, open_read_only, stored_columns
from .errors import WarehouseError
from .fact_rows import fact_rows_view
from .methods import stored
from .selection_index import refresh_index

if TYPE_CHECKING:
    import pandas as pd

SQL_FOLDER = Path(__file__).parent / "sql"
# The oldest DuckDB that must be able to open the file.
STORAGE_VERSION = "v1.4.0"
_FORMER_TABLES = ("selection_terms", "selection_remarks")  # of the store, in files that earlier versions built


class Builder:
    """The next warehouse. It starts as a copy of the last, so unchanged releases and the user's own tables stay."""

    def __init__(self, connection: duckdb.DuckDBPyConnection) -> None:
        self.connection = connection
        self._changed: set[tuple[str, str]] | None = set()  # the releases to index anew; None for all

    def install(self, version: str) -> list[str]:
        """Brings tables, views and macros up to this version. SQL files load in the order of their paths.

        Returns what the user should be told.
        """
        present = stored_columns(self.connection)
        remarks = self._make_way([name for name in schema.VIEWS if name not in present])
        self.connection.execute(";\n".join(schema.table_statements(present)))
        self.connection.execute(";\n".join(schema.view_statements()))
        self.connection.execute(fact_rows_view())
        stored.drop_other_macros(self.connection)
        self.connection.execute(";\n".join(f"drop table if exists store.{name}" for name in _FORMER_TABLES))
        self.connection.execute(";\n".join(selection_macros.macro_statements()))
        for path in (*SQL_FOLDER.glob("*.sql"), *sorted(SQL_FOLDER.glob("selection/*.sql"))):
            self.connection.execute(path.read_text(encoding="utf-8"))
        stored.store_bundled_methods(self.connection)
        self._changed = None
        self.connection.execute("delete from store.meta")
        self.connection.execute(
            "insert into store.meta values ('format', ?), ('version', ?)", [str(schema.FORMAT_VERSION), version]
        )
        return remarks

    def _make_way(self, new_views: list[str]) -> list[str]:
        """A user may have taken the name of a view before it was ours."""
        taken = dict(
            self.connection.execute(
                """select lower(table_name), case when table_type = 'VIEW' then 'view' else 'table' end
                from information_schema.tables where table_catalog = 'gearhouse' and table_schema = 'main'"""
            ).fetchall()
        )
        remarks = []
        for name in (name for view in new_views for name in (view, f"{view}_history") if name in taken):
            free = f"my_{name}"
            while free in taken:
                free = f"my_{free}"
            try:
                self.connection.execute(f"alter {taken[name]} {name} rename to {free}")
            except duckdb.DependencyException as error:
                raise WarehouseError(
                    f"gearhouse now has a view `{name}`, and your {taken[name]} of that name cannot be renamed, since "
                    "an index or a key depends on it. Give it another name, and sync again."
                ) from error
            remarks.append(f"gearhouse now has a view `{name}`, so your {taken[name]} of that name is now `{free}`.")
        return remarks

    def drop_release(self, catalog: str, release: str) -> None:
        if self._changed is not None:
            self._changed.add((catalog, release))
        for table in schema.STORED:
            self.connection.execute(f"delete from store.{table} where catalog = ? and release = ?", [catalog, release])

    def put_release(self, catalog: str, release: str, frames: Iterable[tuple[str, pd.DataFrame]]) -> None:
        self.drop_release(catalog, release)
        for table, frame in frames:
            self.connection.register("incoming", frame)
            self.connection.execute(
                f"insert into store.{table} by name select ? as catalog, ? as release, * from incoming",
                [catalog, release],
            )
            self.connection.unregister("incoming")

    def place_release(self, catalog: str, release: str, position: int, accepted: bool) -> None:
        self.connection.execute(
            """update store.releases
            set position = ?,
                status = case
                    when blocked_because is null then 'published'
                    when ? and fingerprint is not null then 'accepted'
                    else 'blocked'
                end
            where catalog = ? and release = ?""",
            [position, accepted, catalog, release],
        )

    def block_catalog(self, catalog: str, reason: str) -> None:
        """With no fingerprint, so that nobody can accept it and the next sync tries again."""
        self.connection.execute(
            """update store.releases
            set status = 'blocked', is_current = false, fingerprint = null,
                blocked_because = concat_ws(chr(10), $reason, nullif(blocked_because, $reason))
            where catalog = $catalog""",
            {"reason": reason, "catalog": catalog},
        )

    def index(self) -> None:
        refresh_index(self.connection, self._changed)
        self._changed = set()

    def mark_current_releases(self) -> None:
        self.connection.execute(
            """update store.releases as this
            set is_current = status <> 'blocked' and not exists (
                from store.releases as later
                where later.catalog = this.catalog and later.position > this.position and later.status <> 'blocked'
            )"""
        )


@contextmanager
def rebuild(path: Path) -> Iterator[Builder]:
    """The file at `path` is untouched until the block has ended without an error. The caller holds the sync lock."""
    aside = path.with_name(path.name + ".building")
    try:
        with ExitStack() as stack:
            _discard(aside)
            _absorb_log(path)
            before = _signature(path)
            if before:
                shutil.copyfile(path, aside)
                # Keeps writers out while we work. Taken after the copy: closing any handle drops a POSIX lock.
                stack.enter_context(open_read_only(path))
            connection = stack.enter_context(duckdb.connect(config=OFFLINE))
            options = f"storage_version '{STORAGE_VERSION}'"
            connection.execute(f"attach {schema.quoted(str(aside.resolve()))} as gearhouse ({options}); use gearhouse")
            connection.execute("set enable_progress_bar = false")
            builder = Builder(connection)
            yield builder
            builder.index()
            connection.execute("checkpoint gearhouse")
            connection.close()
            if os.name == "nt":  # Windows cannot rename over an open file
                stack.close()
            _swap(aside, path, before)
    except (OSError, duckdb.IOException, duckdb.FatalException, duckdb.TransactionException) as error:
        cause = error.strerror if isinstance(error, OSError) and error.strerror else str(error).splitlines()[0]
        raise WarehouseError(
            f"{path}: the new warehouse could not be written ({cause}). The old one is whole."
        ) from error
    finally:
        _discard(aside)


def _swap(aside: Path, path: Path, before: tuple[int, int] | None) -> None:
    with aside.open("r+b") as file:
        os.fsync(file.fileno())
    if _signature(path) != before or _log_of(path).exists():
        raise WarehouseError(f"{path} was changed by another program during the sync. Nothing is lost: sync again.")
    if before:
        shutil.copymode(path, aside)
    aside.replace(path)


def _absorb_log(path: Path) -> None:
    """A client that died while writing leaves its last changes in a log, which a copy of the file would miss."""
    if not _log_of(path).exists():
        return
    if not path.exists():
        _log_of(path).unlink()
        return
    try:
        with duckdb.connect(config=OFFLINE) as connection:
            connection.execute(f"attach {schema.quoted(str(path.resolve()))} as old; checkpoint old")
    except duckdb.Error as error:
        raise explain_failure_to_open(path, error) from error


def _log_of(path: Path) -> Path:
    return path.with_name(path.name + ".wal")


def _signature(path: Path) -> tuple[int, int] | None:
    return (path.stat().st_size, path.stat().st_mtime_ns) if path.exists() else None


def _discard(aside: Path) -> None:
    aside.unlink(missing_ok=True)
    _log_of(aside).unlink(missing_ok=True)

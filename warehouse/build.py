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
from .fields import SUBJECTS
from .make_way import make_way
from .methods import stored
from .selection_index import refresh_index

if TYPE_CHECKING:
    import pandas as pd

SQL_FOLDER = Path(__file__).parent / "sql"
# The oldest DuckDB that must be able to open the file.
STORAGE_VERSION = "v1.4.0"
_FORMER_TABLES = ("selection_terms", "selection_remarks")  # of the store, in files that earlier versions built
_STATUS = """status = case
    when blocked_because is null then 'published' when ? and fingerprint is not null then 'accepted' else 'blocked'
end"""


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
        remarks = make_way(self.connection)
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

    def drop_release(self, catalog: str, release: str) -> None:
        if self._changed is not None:
            self._changed.add((catalog, release))
        for table in schema.STORED:
            self.connection.execute(f"delete from store.{table} where catalog = ? and release = ?", [catalog, release])

    def rename_release(self, old: tuple[str, str], new: tuple[str, str]) -> None:
        if self._changed is not None:
            self._changed.add(new)
        for table in schema.STORED:
            renaming = f"update store.{table} set catalog = ?, release = ? where catalog = ? and release = ?"
            self.connection.execute(renaming, [*new, *old])

    def put_release(self, catalog: str, release: str, frames: Iterable[tuple[str, pd.DataFrame]]) -> None:
        self.drop_release(catalog, release)
        for table, frame in frames:
            self.connection.register("incoming", frame)
            self.connection.execute(
                f"insert into store.{table} by name select ? as catalog, ? as release, * from incoming",
                [catalog, release],
            )
            self.connection.unregister("incoming")

    def place_release(self, catalog: str, release: str, position: int, accepted: bool | None) -> None:
        """With None for `accepted`, its status stays."""
        self._update(catalog, release, "position = ?", position)
        if accepted is not None:
            self._update(catalog, release, _STATUS, accepted)

    def mark_as_passed(self, catalog: str, release: str) -> None:
        self._update(catalog, release, "is_new = false")

    def statuses(self) -> dict[tuple[str, str], str]:
        rows = self.connection.execute("select catalog, release, status from store.releases").fetchall()
        return {(catalog, release): status for catalog, release, status in rows}

    def set_reason(self, catalog: str, release: str, opening: str, reason: str | None, accepted: bool) -> None:
        """Among the reasons why a release is blocked, replaces or drops the one that begins with `opening`."""
        others = "list_filter(string_split(blocked_because, chr(10)), lambda line: not starts_with(line, ?))"
        reasons = f"list_aggregate(list_append({others}, ?::varchar), 'string_agg', chr(10))"
        self._update(catalog, release, f"blocked_because = {reasons}", opening, reason)
        self._update(catalog, release, _STATUS, accepted)

    def models_of(self, catalog: str, release: str) -> dict[str, str]:
        """By their names without case and spacing. Withheld rows count. Units that are rated stand for the others."""
        for views in (("ratings", "gearmotors"), [name for name, it in SUBJECTS.items() if "model" in it.fields]):
            rows = " union all ".join(f"select catalog, release, model from store.{view}" for view in views)
            query = f"select distinct store.name_key(model), model from ({rows}) where catalog = ? and release = ?"
            if found := self.connection.execute(f"{query} and model is not null", [catalog, release]).fetchall():
                return dict(found)
        return {}

    def _update(self, catalog: str, release: str, change: str, *values: object) -> None:
        self.connection.execute(
            f"update store.releases set {change} where catalog = ? and release = ?", [*values, catalog, release]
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

    def mark_current_releases(self, current: Iterable[tuple[str, str]]) -> None:
        marking = "update store.releases set is_current = list_contains(?::varchar[][], [catalog, release])"
        self.connection.execute(marking, [list(map(list, current))])


@contextmanager
def rebuild(path: Path) -> Iterator[Builder]:
    """The file at `path` is untouched until the block has ended without an error. The caller holds the sync lock."""
    path = path.resolve()  # a link to the warehouse stays a link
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

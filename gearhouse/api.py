"""The Python API. Each function imports what it needs when it is called, so that the command line starts quickly."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import duckdb
    import pandas as pd

    from gearhouse.pipelines.sync.progress import Progress
    from gearhouse.pipelines.sync.run_sync import SyncResult

AnyPath = str | PathLike[str]
Name = str | int  # of a catalogue or a release: 2026 is "2026"


def init(
    workspace: AnyPath = ".", *, empty: bool = False, workers: int | None = None, progress: Progress = False
) -> SyncResult:
    """Make a workspace, with the bundled catalogues unless `empty`, and build its warehouse."""
    from gearhouse.pipelines.library.make_workspace import run_init
    from gearhouse.pipelines.sync.read_options import ReadOptions
    from gearhouse.pipelines.workspace.folders import Workspace

    return run_init(Workspace(Path(workspace)), empty, ReadOptions(workers, progress=progress))


def add(
    file: AnyPath | Iterable[AnyPath],
    *,
    workspace: AnyPath = ".",
    catalog: Name | None = None,
    release: Name | None = None,
    replace: bool = False,
    accept: bool = False,
    draft: bool = False,
    password: str | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress = False,
    append: bool = False,
    before: Name | None = None,
) -> SyncResult:
    """Copy a release into the workspace, and sync. A blocked release is reported in the result, not raised.

    `file` may be several files, or a folder. With `catalog` they are the parts of one release. Without it each is a
    catalogue, and those that cannot be added are listed in the result's `refused`.
    """
    from gearhouse.pipelines.library.add_files import Addition, run_add
    from gearhouse.pipelines.library.file_release import Filing
    from gearhouse.pipelines.sync.read_options import ReadOptions
    from gearhouse.pipelines.workspace.folders import Workspace

    paths = [Path(file)] if isinstance(file, str | PathLike) else list(map(Path, file))
    addition = Addition(paths, _text(catalog), draft, Filing(_text(release), replace, accept, append, _text(before)))
    return run_add(Workspace(Path(workspace)), addition, ReadOptions(workers, password, scheduler, progress))


def remove(
    catalog: Name, release: Name | None = None, *, workspace: AnyPath = ".", password: str | None = None
) -> SyncResult:
    """Take a catalogue, or one of its releases, out of the workspace. Its files go to its `removed/`."""
    from gearhouse.pipelines.library.remove_and_rename import run_remove
    from gearhouse.pipelines.sync.read_options import ReadOptions
    from gearhouse.pipelines.workspace.folders import Workspace

    return run_remove(Workspace(Path(workspace)), str(catalog), _text(release), ReadOptions(password=password))


def rename(
    catalog: Name, name: Name, *, release: Name | None = None, workspace: AnyPath = ".", password: str | None = None
) -> SyncResult:
    """Give a catalogue a new `name`; or with `release`, give it to that release."""
    from gearhouse.pipelines.library.remove_and_rename import run_rename
    from gearhouse.pipelines.sync.read_options import ReadOptions
    from gearhouse.pipelines.workspace.folders import Workspace

    return run_rename(
        Workspace(Path(workspace)), str(catalog), _text(release), str(name), ReadOptions(password=password)
    )


def sync(
    workspace: AnyPath = ".",
    *,
    accept: str | Sequence[str] = (),
    prune: bool = False,
    cross_check: bool = False,
    password: str | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress = False,
) -> SyncResult:
    """Bring the warehouse in step with `catalogs_raw/`. `accept` names blocked releases as `CATALOG/RELEASE`."""
    from gearhouse.pipelines.sync.read_options import ReadOptions
    from gearhouse.pipelines.sync.run_sync import run_sync
    from gearhouse.pipelines.workspace.folders import Workspace

    options = ReadOptions(workers, password, scheduler, progress)
    accepted = [accept] if isinstance(accept, str) else accept
    return run_sync(Workspace(Path(workspace)), options, prune=prune, cross_check=cross_check, accept=accepted)


def connect(workspace: AnyPath = ".") -> duckdb.DuckDBPyConnection:
    """A read-only DuckDB connection. It never blocks a sync, and keeps the data that it opened."""
    from gearhouse.warehouse.connection import FILE_NAME, attach_read_only

    return attach_read_only(Path(workspace) / FILE_NAME)


def reading(workspace: AnyPath) -> AbstractContextManager[duckdb.DuckDBPyConnection]:
    """For our own queries: as `connect`, but damage that a query meets becomes a `WarehouseError`."""
    from gearhouse.warehouse.connection import FILE_NAME, open_read_only

    return open_read_only(Path(workspace) / FILE_NAME)


def select(
    duty: AnyPath | Iterable[Mapping[str, object]] | None = None,
    *,
    workspace: AnyPath = ".",
    all: bool = False,
    remedies: bool = False,
    units: str = "si",
    **fields: object,
) -> pd.DataFrame:
    """The units that suit a duty, best first; with `all`, those that fail too.

    Give the duty's fields as keywords, or `duty` as a duty file or a list of mappings. A bad duty in a list raises
    a warning, and is listed by its number in the frame's `attrs["problems"]`.

    With `remedies`, gives the single changes that would bring a better verdict. `units` is `si` or `us`.
    """
    from .selection import as_frame

    with reading(workspace) as connection:
        fields = {"include_failed": all or None, **fields}
        return as_frame(connection, "remedies" if remedies else "select", duty, fields, units)


def verify(
    duty: AnyPath | Iterable[Mapping[str, object]] | None = None,
    *,
    workspace: AnyPath = ".",
    advice: bool = False,
    remedies: bool = False,
    units: str = "si",
    **fields: object,
) -> pd.DataFrame:
    """A unit's checks, or with `advice` its oil, sound level, cooler and life. The rest is as in `select`."""
    from .selection import as_frame

    with reading(workspace) as connection:
        return as_frame(connection, "remedies" if remedies else "advise" if advice else "verify", duty, fields, units)


def substitutes(
    duty: AnyPath | Iterable[Mapping[str, object]] | None = None,
    *,
    workspace: AnyPath = ".",
    all: bool = False,
    units: str = "si",
    **fields: object,
) -> pd.DataFrame:
    """The units of all catalogues that can take the place of one, closest first.

    Name the unit by `catalog`, `model`, `ratio` and `n1_rpm`. With no load given, its own rating is the duty.
    The rest is as in `select`.
    """
    from .selection import as_frame

    with reading(workspace) as connection:
        return as_frame(connection, "substitutes", duty, {"include_failed": all or None, **fields}, units)


def diff(
    catalog: Name,
    old: Name | None = None,
    new: Name | None = None,
    *,
    duty: AnyPath | Iterable[Mapping[str, object]] | None = None,
    workspace: AnyPath = ".",
) -> pd.DataFrame:
    """What changed between two releases, by default the last two. With `duty`, the units whose verdict got worse."""
    from .changes import list_changes, releases_to_compare, worsened_units
    from .duties.gather import gather_duties

    with reading(workspace) as connection:
        catalog = str(catalog)
        old, new = releases_to_compare(connection, catalog, _text(old), _text(new))
        if duty is None:
            return list_changes(connection, catalog, old, new).frame()
        impact = worsened_units(connection, catalog, old, new, gather_duties(duty, {}).duties)
    for problem in impact.problems:
        warnings.warn(problem, stacklevel=2)
    return impact.rows.frame()


def read_tables(
    file: AnyPath,
    *,
    pages: Sequence[int] | None = None,
    password: str | None = None,
    workers: int | None = None,
    reader: str | None = None,
    settings: Mapping[str, object] | None = None,
) -> list[dict[str, Any]]:
    """A file's tables, each as `{file, page, bbox, cells: [{row, col, rowspan, colspan, text, bbox}]}`.

    With `reader`, they are as `camelot` or `pdfplumber` cuts them into cells, with that library's `settings`.
    """
    from .raw_tables import stream_tables

    found = stream_tables(
        [Path(file)], pages=pages, password=password, workers=workers, reader=reader, settings=settings
    )
    return list(found)


def export(
    directory: AnyPath,
    *,
    format: str = "parquet",
    catalog: Name | None = None,
    release: Name | None = None,
    workspace: AnyPath = ".",
) -> list[Path]:
    """Write the public views as `parquet`, `csv` or `xlsx`, for current releases or a named one. Gives the files."""
    from gearhouse.warehouse.export.write_export import write_export

    with reading(workspace) as connection:
        return write_export(connection, Path(directory), format, _text(catalog), _text(release))


def report(
    output: AnyPath | None = None, *, catalog: Name | None = None, password: str | None = None, workspace: AnyPath = "."
) -> Path:
    """Write the HTML page for review, by default as `report.html` in the workspace. Gives its path."""
    from gearhouse.pipelines.workspace.folders import Workspace

    from .html.report import write_report

    path = Path(workspace) / "report.html" if output is None else Path(output)
    with reading(workspace) as connection:
        write_report(connection, Workspace(Path(workspace)), path, _text(catalog), password)
    return path


def _text(name: Name | None) -> str | None:
    return None if name is None else str(name)

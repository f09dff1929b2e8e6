"""Writes the public views for other tools: all of the files or none, and never over a file that is not ours."""

from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Protocol, cast

import duckdb

from ..connection import stand_in_for_newer_views
from ..errors import InputError, WarehouseError
from ..journal import Journal
from .tables import Tables, choose_releases

_FORMATS = ("parquet", "csv", "xlsx")


class _Format(Protocol):
    """What each of the modules `export_<format>` has."""

    FILES: tuple[str, ...]

    def write(self, tables: Tables, folder: Path) -> None: ...

    def is_ours(self, path: Path) -> bool: ...


def write_export(
    connection: duckdb.DuckDBPyConnection, folder: Path, format_name: str, catalog: str | None, release: str | None
) -> list[Path]:
    if format_name.lower() not in _FORMATS:
        raise InputError(f"'{format_name}' is not an export format: expected one of {', '.join(_FORMATS)}")
    form = cast(_Format, import_module(f".as_{format_name.lower()}", __package__))
    targets = [folder / name for name in form.FILES]
    try:
        connection.execute("set enable_progress_bar = false")
        stand_in_for_newer_views(connection)
        tables = Tables(connection, choose_releases(connection, catalog, release))
        if folder.exists() and not folder.is_dir():
            raise InputError(f"{folder} is a file: the export needs a folder.")
        journal = Journal(folder, folder / f".gearhouse-export-{format_name.lower()}")
        _put_back(journal)  # of an export that was killed
        _check_place(targets, form)
        _write_whole(tables, journal, form)
    except (duckdb.BinderException, duckdb.CatalogException) as error:
        cause = str(error).splitlines()[0]
        raise WarehouseError(f"the warehouse is out of date ({cause}). Run `gearhouse sync` first.") from error
    except (OSError, duckdb.IOException) as error:
        cause = getattr(error, "strerror", None) or str(error).splitlines()[0]
        raise InputError(f"{folder}: the export could not be written ({cause}). The folder is as it was.") from error
    return targets


def _check_place(targets: list[Path], form: _Format) -> None:
    for path in targets:
        if (path.exists() or path.is_symlink()) and not (path.is_file() and form.is_ours(path)):
            raise InputError(
                f"{path} is in the way, and was not written by `gearhouse export`. Move it, or choose another folder."
            )


def _write_whole(tables: Tables, journal: Journal, form: _Format) -> None:
    """If one file cannot be replaced, say because a spreadsheet has it open, the earlier export is put back."""
    folder = journal.root
    made = [path for path in (folder, *folder.parents) if not path.exists()]
    try:
        (aside := journal.folder.resolve() / "new").mkdir(parents=True)
        form.write(tables, aside)
        for name in form.FILES:
            journal.copy(aside / name, folder / name)
        journal.close()
    except BaseException:
        _put_back(journal)
        for path in made:
            with suppress(OSError):
                path.rmdir()
        raise


def _put_back(journal: Journal) -> None:
    journal.undo()
    journal.close()

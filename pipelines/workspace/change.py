"""One command's change to a workspace: all or nothing, in `catalogs_raw/` and in the warehouse.

A command changes its files through a journal, marks that complete, and then builds the warehouse. If it fails, it
undoes the journal. If it is killed, the next command undoes a journal that is not complete, and finishes one that is.
"""

import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from gearhouse.warehouse.journal import Journal

from .folders import Workspace

Key = tuple[str, str]  # catalogue, release
_BIN = "removed"  # within a journal, until its change stands


class Move(NamedTuple):
    """What the warehouse must do to follow the files: rename a release, or with no `new`, drop it."""

    old: Key
    new: Key | None = None


class Change:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.remarks: list[str] = []
        self.moves: list[Move] = []  # first those of killed commands, then this one's
        self.is_settled = False
        self._unfinished: list[Journal] = []
        folders = _journal_folders(workspace)
        for folder in folders:
            self._recover(Journal(workspace.raw, folder))
        self._inherited = len(self.moves)
        self.journal = Journal(workspace.raw, workspace.journals / str(int(folders[-1].name) + 1 if folders else 1))

    @property
    def bin(self) -> Path:
        """What is moved here ends up in the workspace's `removed/`."""
        return self.journal.folder / _BIN

    def complete(self) -> None:
        """The files are as they should be, and only the warehouse is left to do."""
        if (own := self.moves[self._inherited :]) or not self.journal.is_empty:
            self.journal.complete(own)

    def settle(self) -> None:
        self.is_settled = True
        for journal in (*self._unfinished, self.journal):
            self._close(journal)

    def abandon(self) -> None:
        self.journal.undo()
        self._close(self.journal)

    def _recover(self, journal: Journal) -> None:
        if (moves := journal.note()) is not None:
            self.moves += [Move(tuple(old), new and tuple(new)) for old, new in moves]
            self._unfinished.append(journal)
            self.remarks.append("A command had been interrupted. It is now finished.")
            return
        if not journal.is_empty:
            self.remarks.append("A command had been interrupted. What it had begun is undone: run it again.")
        journal.undo()
        self._close(journal)

    def _close(self, journal: Journal) -> None:
        if any(not path.is_dir() or path.is_symlink() for path in (journal.folder / _BIN).rglob("*")):
            place = _keep(self.workspace, journal.folder / _BIN, f"{datetime.now():%Y-%m-%d-%H%M%S-%f}")
            self.remarks.append(f"The removed files are now in {place}, until you delete them.")
        journal.close()
        with suppress(OSError):
            self.workspace.journals.rmdir()


@contextmanager
def changing(workspace: Workspace) -> Iterator[Change]:
    """Holds the workspace's lock. The block ends by bringing the warehouse in step, and settling the change."""
    with workspace.locked():
        change, before = Change(workspace), _warehouse_identity(workspace)
        change.remarks += _rescue_from_cache(workspace)
        try:
            yield change
        except BaseException:
            with suppress(OSError):  # the journal stays, for the next command
                if change.is_settled or _warehouse_identity(workspace) != before:
                    change.settle()  # too late to take back
                else:
                    change.abandon()
            raise


def was_interrupted(workspace: Workspace) -> bool:
    return bool(_journal_folders(workspace))


def _journal_folders(workspace: Workspace) -> Sequence[Path]:
    numbered = (path for path in workspace.journals.glob("*") if path.name.isdecimal() and not path.is_symlink())
    return sorted(numbered, key=lambda path: int(path.name))


def _warehouse_identity(workspace: Workspace) -> int | None:
    return workspace.warehouse.stat().st_ino if workspace.warehouse.exists() else None


def _rescue_from_cache(workspace: Workspace) -> list[str]:
    """Earlier versions kept removed files in the cache, which people are free to delete."""
    folders = sorted((workspace.cache / _BIN).glob("*"))
    for folder in folders:
        _keep(workspace, folder, folder.name)
    return [f"What was in {workspace.cache / _BIN} is now in {workspace.removed}."] if folders else []


def _keep(workspace: Workspace, folder: Path, name: str) -> Path:
    if not workspace.removed.exists():
        workspace.removed.mkdir()
        (workspace.removed / ".gitignore").write_text("*\n")
    return Path(shutil.move(folder, workspace.removed / name))

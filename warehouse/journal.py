"""Changes several files so that all of them change or none, even if the process is killed.

Each change is logged before it is made, and the file that it replaces is saved beside the log. Undoing reads only what
is on disk, so the process that failed and a later one do it alike.
"""

import hashlib
import json
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from .atomic_write import copy_atomically, partial_file, write_atomically
from .errors import InputError

Entry = dict[str, Any]


def sha256_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


class Journal:
    """For the files under `root`. Its `folder` lies there too, so a copy of `root` holds all that undoing needs."""

    def __init__(self, root: Path, folder: Path) -> None:
        self.root, self.folder = root, folder
        self._log = folder / "log.jsonl"

    @property
    def is_empty(self) -> bool:
        return not self._size()

    def write(self, path: Path, text: str) -> None:
        self._announce(path, hashlib.sha256(text.encode()).hexdigest())
        write_atomically(path, text)

    def copy(self, source: Path, path: Path) -> None:
        self._announce(path, sha256_of(source))
        copy_atomically(source, path)

    def delete(self, path: Path) -> None:
        self._announce(path, None)
        path.unlink(missing_ok=True)

    def move(self, source: Path, target: Path) -> None:
        """A file or a folder, to a name that is free."""
        self.make_folder(target.parent)
        self._append({"moved": self._name(source), "to": self._name(target)})
        source.replace(target)

    def make_folder(self, folder: Path) -> None:
        if not folder.exists():
            self._append({"made": self._name(folder)})
            folder.mkdir(parents=True, exist_ok=True)

    def complete(self, note: object) -> None:
        """Records that the files are all in place, with what is left to do besides."""
        self._append({"complete": note})

    def note(self) -> Any:
        """What `complete` was told, or None if it was not reached."""
        return next((entry["complete"] for _, entry in self._entries() if "complete" in entry), None)

    @contextmanager
    def step(self) -> Iterator[None]:
        """Changes that are undone alone if they fail."""
        start = self._size()
        try:
            yield
        except Exception:
            self.undo(start)
            raise

    def undo(self, start: int = 0) -> None:
        """Takes back the changes, the last first. A file that someone has changed since is left as it is."""
        for offset, entry in reversed([it for it in self._entries() if it[0] >= start]):
            try:
                self._take_back(entry)
            except (KeyError, TypeError, ValueError):
                raise self._damaged() from None
            os.truncate(self._log, offset)

    def close(self) -> None:
        """The changes stand from here on."""
        self._log.unlink(missing_ok=True)
        shutil.rmtree(self.folder, ignore_errors=True)

    def _announce(self, path: Path, digest: str | None) -> None:
        saved = self.folder / f"saved-{self._size()}" if os.path.lexists(path) else None
        if saved:
            self.folder.mkdir(parents=True, exist_ok=True)
            saved.unlink(missing_ok=True)
            try:
                os.link(path, saved, follow_symlinks=False)
            except (OSError, NotImplementedError):
                shutil.copy2(path, saved, follow_symlinks=False)
        self._append({"wrote": self._name(path), "sha256": digest, "saved": saved and self._name(saved)})

    def _take_back(self, entry: Entry) -> None:
        if "made" in entry:
            with suppress(OSError):  # it holds something that is not ours
                self._path(entry["made"]).rmdir()
        elif "moved" in entry:
            source, target = self._path(entry["moved"]), self._path(entry["to"])
            if os.path.lexists(target) and not os.path.lexists(source) and source.parent.is_dir():
                target.replace(source)
        elif "complete" not in entry:
            self._restore(self._path(entry["wrote"]), entry["sha256"], entry["saved"] and self._path(entry["saved"]))

    def _restore(self, path: Path, digest: str | None, saved: Path | None) -> None:
        partial_file(path).unlink(missing_ok=True)
        if (sha256_of(path) if path.is_file() else None) != digest or not path.parent.is_dir():
            return
        if not saved:
            path.unlink(missing_ok=True)
        elif os.path.lexists(saved):
            try:
                saved.replace(path)
            except OSError:  # its folder is a link to another disk
                copy_atomically(saved, path)

    def _append(self, entry: Entry) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        with self._log.open("ab") as log:
            log.write(json.dumps(entry).encode() + b"\n")
            log.flush()
            os.fsync(log.fileno())

    def _entries(self) -> Iterator[tuple[int, Entry]]:
        """Each with its place in the log. A last line that was cut short announced a change that never began."""
        offset = 0
        for line in self._log.read_bytes().split(b"\n")[:-1] if self._log.exists() else ():
            try:
                yield offset, dict(json.loads(line))
            except (TypeError, ValueError):
                raise self._damaged() from None
            offset += len(line) + 1

    def _size(self) -> int:
        return self._log.stat().st_size if self._log.exists() else 0

    def _name(self, path: Path) -> str:
        return path.relative_to(self.root).as_posix()

    def _path(self, name: str) -> Path:
        """A log may have come with someone else's folder, so it is not trusted to stay within the root."""
        if Path(name).anchor or ".." in Path(name).parts:
            raise ValueError(name)
        return self.root / name

    def _damaged(self) -> InputError:
        return InputError(
            f"{self._log}: this record of an interrupted command is damaged, so the command cannot be undone. "
            f"Look through {self.root}, and then move {self.folder} away."
        )

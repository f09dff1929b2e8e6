"""The layout of a workspace on disk."""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from gearhouse.warehouse.atomic_write import write_atomically
from gearhouse.warehouse.connection import FILE_NAME
from gearhouse.warehouse.errors import InputError, WarehouseError
from gearhouse.warehouse.journal import sha256_of
from gearhouse.warehouse.methods.stored import OWN_FILE

OWN_WORDS = "words.yaml"  # in catalogs_raw/: what the drafter should know beyond its own vocabulary
JOURNALS = ".journal"  # in catalogs_raw/
_NAME = re.compile(r"\w(?:[\w .+-]{0,98}\w)?")


def checked_name(name: str, what: str) -> str:
    """Catalogue ids and release names become file names, on any system."""
    if not _NAME.fullmatch(name) or name.startswith("__"):
        raise InputError(f"'{name}' cannot be a {what}: use up to 100 letters, digits, spaces and . + - _")
    return name


def as_name(stem: str) -> str:
    """A file's name as a catalogue id or a release name."""
    return re.sub(r"[^\w.+-]+", "-", stem)[:100].strip(".+-_") or "release"


@dataclass(frozen=True)
class Catalog:
    folder: Path

    @property
    def id(self) -> str:
        return self.folder.name

    @property
    def recipe(self) -> Path:
        return self.folder / "recipe.yaml"

    @property
    def corrections(self) -> Path:
        return self.folder / "corrections.yaml"

    @property
    def manifest(self) -> Path:
        return self.folder / "releases.yaml"

    @property
    def method(self) -> Path:
        return self.folder / OWN_FILE

    @property
    def suites(self) -> Path:
        return self.folder / "checks"

    def suite_files(self) -> list[Path]:
        found = self.suites.iterdir() if self.suites.is_dir() else ()
        return sorted(path for path in found if path.suffix.lower() == ".json" and not path.name.startswith("."))

    def override(self, release: str) -> Path | None:
        path = self.folder / f"{release}.recipe.yaml"
        return path if path.exists() else None


@dataclass(frozen=True)
class Workspace:
    root: Path

    @property
    def raw(self) -> Path:
        return self.root / "catalogs_raw"

    @property
    def warehouse(self) -> Path:
        return self.root / FILE_NAME

    @property
    def cache(self) -> Path:
        """Holds nothing that cannot be made again, so it may be deleted at any time."""
        return self.root / ".gearhouse"

    @property
    def journals(self) -> Path:
        """Is there only while a command changes files, or after one was killed."""
        return self.raw / JOURNALS

    @property
    def removed(self) -> Path:
        """Where `gearhouse remove` puts files, since a recipe or a correction may be the only copy."""
        return self.root / "removed"

    def catalog(self, catalog_id: str) -> Catalog:
        return Catalog(self.raw / catalog_id)

    def catalogs(self) -> list[Catalog]:
        folders = sorted(path for path in self.raw.iterdir() if path.is_dir())
        return [Catalog(folder) for folder in folders if not folder.name.startswith((".", "__"))]

    @contextmanager
    def locked(self) -> Iterator[None]:
        """One writer at a time. The system frees the lock if its holder is killed."""
        from filelock import FileLock, Timeout

        if not self.raw.is_dir():
            raise InputError(
                f"{self.root.resolve()} is not a workspace: it has no catalogs_raw/. Run `gearhouse init`."
            )
        try:
            with FileLock(self.root / ".gearhouse.lock", timeout=0):
                yield
        except Timeout:
            raise WarehouseError(
                f"another sync is running in {self.root.resolve()}. Try again when it has ended."
            ) from None
        except OSError as error:
            place = error.filename or self.root.resolve()
            raise WarehouseError(f"{place}: {error.strerror or error}. The warehouse is as it was.") from error


class Checksums:
    """Remembers the checksums of untouched files, so that a sync need not read a whole library to find no change."""

    def __init__(self, workspace: Workspace) -> None:
        self._path = workspace.cache / "checksums.json"
        self._known: dict[str, str] = {}
        self._used: dict[str, str] = {}
        with suppress(OSError, ValueError, AttributeError):
            stored = json.loads(self._path.read_bytes()).items()
            self._known = {key: digest for key, digest in stored if re.fullmatch("[0-9a-f]{64}", str(digest))}

    def of(self, path: Path) -> str:
        stat = path.stat()
        key = f"{path.parent.name}/{path.name}:{stat.st_size}:{stat.st_mtime_ns}:{stat.st_ctime_ns}:{stat.st_ino}"
        self._used[key] = self._known.get(key) or sha256_of(path)
        return self._used[key]

    def save(self) -> None:
        if self._used != self._known:
            with suppress(FileNotFoundError):  # the cache is being deleted
                self._path.parent.mkdir(exist_ok=True)
                write_atomically(self._path, json.dumps(self._used))

"""Readings on disk, one file a page, and the JSON that they are kept and sent in."""

import contextlib
import hashlib
import json
import os
import zlib
from dataclasses import fields
from functools import cache
from pathlib import Path
from typing import Any

from ..model import Cell, Grid, PageReading, TextLine
from ..peers.cross_check import OwnCell
from ..primitives import Fill, PageContent, Rule, Word
from ..scan.frame import Frame, Scan

_CLASSES: dict[str, Any] = {
    kind.__name__: kind
    for kind in (Cell, Grid, PageReading, TextLine, Fill, PageContent, Rule, Word, Frame, Scan, OwnCell)
}


class PageCache:
    """The entries of one file. Each starts with a checksum over the version and its content,
    so a stale entry and a damaged one are alike: missing, and overwritten by the next reading."""

    def __init__(self, root: Path | None, sha256: str, version: str, work: str = "") -> None:
        """`work` keeps other readings of the same pages apart from the first."""
        self._folder = root / sha256[:32] if root else None
        if self._folder and work:
            self._folder /= f"also-{hashlib.sha256(work.encode()).hexdigest()[:16]}"
        self._key = f"{sha256} {version} {work}"

    def load(self, name: int | str) -> bytes | None:
        if self._folder is None:
            return None
        try:
            entry = (self._folder / str(name)).read_bytes()
        except OSError:
            return None
        return zlib.decompress(entry[32:]) if entry[:32] == self._checksum(name, entry[32:]) else None

    def store(self, name: int | str, payload: bytes) -> None:
        if self._folder is None:
            return
        packed = zlib.compress(payload, 1)
        aside = self._folder / f"{name}.{os.urandom(6).hex()}.part"
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            aside.write_bytes(self._checksum(name, packed) + packed)
            aside.replace(self._folder / str(name))
        except FileNotFoundError:  # the cache is being deleted
            return
        except OSError as error:
            with contextlib.suppress(OSError):
                aside.unlink()
            raise OSError(error.errno, f"cannot write the page cache: {error.strerror}", str(self._folder)) from None

    def _checksum(self, name: int | str, packed: bytes) -> bytes:
        return hashlib.sha256(f"{self._key} {name} ".encode() + packed).digest()


def encode(value: object) -> bytes:
    """JSON in which each of the reader's dataclasses is `{class name: field values}`."""
    return json.dumps(value, default=_as_json, separators=(",", ":"), check_circular=False).encode()


def decode(payload: bytes) -> Any:
    return json.loads(payload, object_hook=_from_json)


@cache
def _layout(name: str) -> tuple[list[str], list[int]]:
    """A class's field names, and the positions of the tuples among them, which JSON turns into lists."""
    members = fields(_CLASSES[name])
    tuples = [index for index, member in enumerate(members) if str(member.type).startswith("tuple")]
    return [member.name for member in members], tuples


def _as_json(value: Any) -> object:
    name = type(value).__name__
    if name not in _CLASSES:
        return value.item()  # a NumPy scalar
    return {name: [getattr(value, member) for member in _layout(name)[0]]}


def _from_json(entry: dict[str, list[Any]]) -> object:
    ((name, values),) = entry.items()
    for index in _layout(name)[1]:
        if values[index] is not None:
            values[index] = tuple(values[index])
    return _CLASSES[name](*values)

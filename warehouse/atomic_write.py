"""Writes a file whole or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO


def write_atomically(path: Path, content: str | bytes) -> None:
    with _replacing(path) as file:
        file.write(content.encode() if isinstance(content, str) else content)


def copy_atomically(source: Path, path: Path) -> None:
    with source.open("rb") as original, _replacing(path) as file:
        shutil.copyfileobj(original, file)


def partial_file(path: Path) -> Path:
    """Where the new contents of `path` stand until they are whole."""
    return path.with_name(f".{path.name}.part")


@contextmanager
def _replacing(path: Path) -> Iterator[BinaryIO]:
    aside = partial_file(path)
    aside.unlink(missing_ok=True)  # were it a link, the write would go elsewhere
    try:
        with aside.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        aside.replace(path)
    finally:
        aside.unlink(missing_ok=True)

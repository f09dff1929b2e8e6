"""Writes a text file whole or not at all."""

import os
from pathlib import Path


def write_atomically(path: Path, text: str) -> None:
    aside = path.with_name(f".{path.name}.part")
    try:
        with aside.open("w", encoding="utf-8", newline="\n") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        aside.replace(path)
    finally:
        aside.unlink(missing_ok=True)

"""Versions that change by themselves whenever a reading might. Cheap: every sync asks for them."""

import hashlib
import os
import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path

_ROOT = Path(__file__).parents[1]
_SCAN_LIBRARIES = ("pypdfium2", "pillow", "numpy", "opencv_python", "rapidocr", "onnxruntime")
_LIBRARIES = (*_SCAN_LIBRARIES, "camelot", "playa", "pdfplumber", "pdfminer")


@cache
def source_version() -> str:
    """Covers the reader's code and settings."""
    return _digest(_sources("**/*.py"))


@cache
def reader_version() -> str:
    """Covers the code and the libraries under it, so installing the OCR extra changes it too."""
    return _digest([source_version().encode(), *_installed(_LIBRARIES)])


@cache
def scan_version() -> str:
    """Covers only what turns an image into words, so that a change of layout costs no new OCR pass."""
    return _digest([*_sources("scan/*.py", "primitives.py"), *_installed(_SCAN_LIBRARIES)])


def _sources(*patterns: str) -> list[bytes]:
    paths = sorted((path for pattern in patterns for path in _ROOT.glob(pattern)), key=Path.as_posix)
    return [path.read_bytes().replace(b"\r\n", b"\n") for path in paths]


def _installed(libraries: tuple[str, ...]) -> list[bytes]:
    # The folders' names hold the versions; importlib.metadata takes ten times as long to tell them.
    found: set[bytes] = set()
    for folder in sys.path:
        try:
            names = [name.lower() for name in os.listdir(folder)]  # noqa: PTH208
        except OSError:
            continue
        found.update(name.encode() for name in names if name.startswith(libraries) and name.endswith("-info"))
    return sorted(found)


def _digest(parts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:16]

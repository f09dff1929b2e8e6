"""Versions that change by themselves whenever a reading might. Cheap: every sync asks for them."""

import hashlib
import os
import re
import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path

_ROOT = Path(__file__).parents[1]
_OCR_LIBRARIES = ("rapidocr",)  # it brings the model; the libraries that only run it do not change what it reads
_PEER_LIBRARIES = ("camelot", "playa", "pdfplumber", "pdfminer")
_LIBRARIES = ("pypdfium2", "pillow", "numpy", "opencv_python", "onnxruntime", *_OCR_LIBRARIES, *_PEER_LIBRARIES)

_DOCSTRING = rb'(?:\A|(?<=:)\n *)""".*?"""'
_STRINGS = (rb'""".*?"""', rb"'''.*?'''", rb'"(?:[^"\\\n]|\\.)*+"', rb"'(?:[^'\\\n]|\\.)*+'")
# Each matches prose; or else, in its group, a string, which is kept whatever it holds.
_PROSE = {
    ".py": re.compile(rb"\#[^\n]*|" + _DOCSTRING + b"|(" + b"|".join(_STRINGS) + b")", re.DOTALL),
    ".sql": re.compile(rb"--[^\n]*|('[^']*')"),
}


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
    return _digest([*_sources("scan/*.py", "primitives.py"), *_installed(_OCR_LIBRARIES)])


def _sources(*patterns: str) -> list[bytes]:
    paths = sorted((path for pattern in patterns for path in _ROOT.glob(pattern)), key=Path.as_posix)
    return list(map(code_of, paths))


def code_of(path: Path) -> bytes:
    """A source file without its comments, docstrings and blank lines, since an edit to those changes no result."""
    source = path.read_bytes().replace(b"\r\n", b"\n")
    if prose := _PROSE.get(path.suffix):
        source = b"".join(filter(None, prose.split(source)))
    return b"\n".join(filter(None, map(bytes.rstrip, source.split(b"\n"))))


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

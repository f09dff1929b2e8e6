"""Digests that tell a sync what it must do again."""

import hashlib
from functools import cache
from pathlib import Path

from gearhouse import checks
from gearhouse.extract.runner.versions import code_of, reader_version
from gearhouse.warehouse import fields

from ..workspace.bundled import SUPERSEDED
from ..workspace.folders import Catalog
from ..workspace.manifest import Release

_MAKING_ROWS = (
    "parsing",
    "recipes",
    "book",
    "mapping",
    "sync",
)  # the other folders of `pipelines/` only write recipes and files


def fingerprint(catalog: Catalog, release: Release) -> str:
    """Changes whenever the release's rows might."""
    files = [
        catalog.recipe,
        catalog.corrections,
        catalog.override(release.name),
        catalog.method,
        *catalog.suite_files(),
    ]
    contents = [path.name.encode() + path.read_bytes() for path in files if path and path.exists()]
    identity = f"{catalog.id}/{release.name} {release.files} {release.source_kind} {_pipeline_version()}"
    return _digest([*contents, identity.encode()])


@cache
def warehouse_version() -> str:
    """Comments count here: those of the macros are stored."""
    return _digest([*map(Path.read_bytes, _sources(Path(fields.__file__).parent)), SUPERSEDED.read_bytes()])


@cache
def _pipeline_version() -> str:
    folders = [*(Path(__file__).parents[1] / name for name in _MAKING_ROWS), Path(checks.__file__).parent]
    sources = [*(source for folder in folders for source in _sources(folder)), Path(fields.__file__)]
    return _digest([*map(code_of, sources), reader_version().encode()])


def _sources(folder: Path) -> list[Path]:
    return [path for path in sorted(folder.rglob("*")) if path.suffix in (".py", ".sql", ".yaml", ".json")]


def _digest(parts: list[bytes]) -> str:
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:24]

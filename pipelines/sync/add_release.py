"""Takes a file into a workspace as a new release. If that fails, the workspace is left as it was."""

import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from gearhouse.extract.document import inspect_file
from gearhouse.extract.errors import PageFailedError
from gearhouse.extract.model import PageReading
from gearhouse.warehouse.errors import InputError

from ..workspace.folders import Catalog, Workspace, checked_name, sha256_of
from ..workspace.manifest import RELEASE_SUFFIXES, Release, read_manifest, unlisted_releases, write_manifest
from .ask_peers import peer_pages
from .carry_out import carry_out, open_reader, read_pages
from .choose_recipe import provide_recipe, recognise
from .plan import make_plan
from .run_sync import ReadOptions, SyncResult, conclude, save_manifests

_DEFAULT_SUFFIX = {"pdf": ".pdf", "image": ".png", "converted": ".txt"}


@dataclass(frozen=True)
class Addition:
    file: Path
    catalog: str | None = None
    release: str | None = None
    replace: bool = False
    accept: bool = False
    draft: bool = False


def run_add(workspace: Workspace, addition: Addition, options: ReadOptions) -> SyncResult:
    name = checked_name(addition.release or _as_name(addition.file.stem), "release name")
    if addition.catalog is not None:
        checked_name(addition.catalog, "catalogue id")
    with open_reader(workspace, options) as reader:
        kind = inspect_file(addition.file, options.password).kind
        if not workspace.raw.exists() and workspace.root.is_dir() and not workspace.warehouse.exists():
            with suppress(OSError):  # if it cannot be made, the lock below says so
                workspace.raw.mkdir()
        with workspace.locked():
            digest = sha256_of(addition.file)
            catalog = workspace.catalog(addition.catalog) if addition.catalog else _holder_of(workspace, digest)
            pages: list[PageReading] | None = None
            if not (catalog and catalog.recipe.exists()):
                with suppress(PageFailedError):  # the sync below records it as a blocked release
                    pages = read_pages(reader, addition.file, digest, options, addition.file.name)
            bundled = recognise(pages) if pages and not addition.draft else None
            catalog = catalog or workspace.catalog(bundled.id if bundled else _as_name(addition.file.stem).lower())
            if addition.draft and catalog.recipe.exists():
                raise InputError(f"{catalog.recipe} exists. To draft anew, remove it or choose another --catalog.")
            suffix = addition.file.suffix.lower()
            release = Release(name, name + (suffix if suffix in RELEASE_SUFFIXES else _DEFAULT_SUFFIX[kind]), digest)
            with _undone_on_error(catalog, release.file) as set_aside:
                remarks = _file_release(catalog, release, addition, set_aside)
                if pages is not None and not catalog.recipe.exists():
                    file = reader.second_reader(addition.file, options.password, digest)
                    provide_recipe(catalog, pages, bundled, partial(peer_pages, file))
                del pages
                plan = make_plan(workspace)
                plan.warnings += remarks
                updated = carry_out(workspace, plan, reader, options) if plan.has_work else []
                if not plan.has_work:
                    save_manifests(plan)
            return conclude(workspace, plan, updated)


def _as_name(stem: str) -> str:
    return re.sub(r"[^\w.+-]+", "-", stem)[:100].strip(".+-") or "release"


def _holder_of(workspace: Workspace, digest: str) -> Catalog | None:
    holders = (catalog for catalog in workspace.catalogs() for old in read_manifest(catalog) if old.sha256 == digest)
    return next(holders, None)


def _file_release(catalog: Catalog, new: Release, addition: Addition, set_aside: dict[Path, Path]) -> list[str]:
    """Copies the file in and lists it. Returns what the user should be told."""
    releases = read_manifest(catalog)
    source = addition.file.resolve()
    releases += [
        found for found in unlisted_releases(catalog, releases) if (catalog.folder / found.file).resolve() != source
    ]
    for old in releases:
        old.sha256 = old.sha256 or (sha256_of(path) if (path := catalog.folder / old.file).exists() else "")
    namesake = next((old for old in releases if old.name.casefold() == new.name.casefold()), None)
    twin = next((old for old in [namesake, *releases] if old and old.sha256 == new.sha256), None)
    remarks = []
    if twin and not (namesake and addition.replace and twin is not namesake):
        new = twin
        remarks.append(f"{addition.file.name} is already there, as {catalog.id}/{twin.name}.")
    elif namesake and not addition.replace:
        raise InputError(
            f"{addition.file}: {catalog.id} already has a release '{namesake.name}' with other contents. "
            "Name this one with --release, or give --replace."
        )
    else:
        if source.parent == catalog.folder.resolve():
            new.file = source.name
        if namesake:
            new.name = namesake.name
            releases[releases.index(namesake)] = new
        else:
            releases.append(new)
    new.accepted = new.accepted or addition.accept
    target = catalog.folder / new.file
    if target.resolve() != source and not (target.exists() and sha256_of(target) == new.sha256):
        part = catalog.folder / f".{new.file}.part"
        shutil.copyfile(source, part)
        _set_aside(target, set_aside)
        part.replace(target)
    if namesake and namesake not in releases and namesake.file != new.file:
        _set_aside(catalog.folder / namesake.file, set_aside)
    if releases != read_manifest(catalog):
        write_manifest(catalog, releases)
    return remarks


def _set_aside(path: Path, set_aside: dict[Path, Path]) -> None:
    if path.exists():
        set_aside[path] = path.replace(path.with_name(f".{path.name}.old"))


@contextmanager
def _undone_on_error(catalog: Catalog, file_name: str) -> Iterator[dict[Path, Path]]:
    is_new = not catalog.folder.exists()
    catalog.folder.mkdir(exist_ok=True)
    before = set(catalog.folder.iterdir())
    manifest = catalog.manifest.read_bytes() if catalog.manifest.exists() else None
    set_aside: dict[Path, Path] = {}
    try:
        yield set_aside
    except Exception:
        for path, kept in set_aside.items():
            kept.replace(path)
        for path in set(catalog.folder.iterdir()) - before:
            if path in (catalog.recipe, catalog.corrections, catalog.manifest) or file_name in path.name:
                path.unlink()
        if manifest is not None and manifest != catalog.manifest.read_bytes():
            catalog.manifest.write_bytes(manifest)
        if is_new:
            with suppress(OSError):
                catalog.folder.rmdir()
        raise
    for kept in set_aside.values():
        kept.unlink()

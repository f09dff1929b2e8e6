"""Removes or renames a catalogue or one of its releases, in `catalogs_raw/` and in the warehouse at once."""

import re
from contextlib import suppress

from gearhouse.extract.text.decoding import decode_text
from gearhouse.warehouse.errors import InputError
from gearhouse.warehouse.journal import Journal, sha256_of

from ..sync.plan import make_plan, stored_releases
from ..sync.read_options import ReadOptions
from ..sync.run_sync import SyncResult, follow, run_sync
from ..workspace.change import Key, Move, changing, was_interrupted
from ..workspace.folders import Catalog, Workspace, checked_name
from ..workspace.known_files import list_releases, with_other_line_ends
from ..workspace.manifest import Release, may_be_a_release, write_manifest
from ..workspace.strays import RELEASE_OF_A_CORRECTION


def find_releases(workspace: Workspace, catalog_id: str, release: str | None = None) -> list[Key]:
    """Those that are meant, whether they are in the folder or only in the warehouse. Raises if there are none."""
    stored = stored_releases(workspace)[1]
    folders = {catalog.id: catalog for catalog in workspace.catalogs()} if workspace.raw.is_dir() else {}
    known = sorted({*folders, *(owner for owner, _ in stored)})
    if catalog_id not in known:
        raise InputError(f"there is no catalogue '{catalog_id}'. The workspace has: {', '.join(known) or 'none'}")
    names = [name for owner, name in stored if owner == catalog_id]
    if release is not None and catalog_id in folders:
        names += [it.name for it in _listed(folders[catalog_id]) if it.name not in names]
    if release is not None and release not in names:
        raise InputError(f"{catalog_id} has no release '{release}'. It has: {', '.join(names) or 'none'}")
    return [(catalog_id, name) for name in names if release in (None, name)]


def run_remove(workspace: Workspace, catalog_id: str, release: str | None, options: ReadOptions) -> SyncResult:
    _finish_interrupted(workspace, options)
    with changing(workspace) as change:
        change.moves += map(Move, find_releases(workspace, catalog_id, release))
        catalog = workspace.catalog(catalog_id)
        if catalog.folder.exists() and release is None:
            change.journal.move(catalog.folder, change.bin / catalog_id)
        elif catalog.folder.exists():
            _remove_release(catalog, str(release), Catalog(change.bin / catalog_id), change.journal)
        return follow(change, make_plan(change), options)


def _finish_interrupted(workspace: Workspace, options: ReadOptions) -> None:
    """Names are checked against the warehouse, so it must first follow what a killed command did to the files."""
    if was_interrupted(workspace):
        with suppress(InputError):  # the file at fault may be the very one that is to be removed
            run_sync(workspace, options)


def _remove_release(catalog: Catalog, name: str, removed: Catalog, journal: Journal) -> None:
    """Copies of its files go too, or the next sync would take them for a new release."""
    releases = _listed(catalog)
    kept = [release for release in releases if release.name != name]
    parts = [part for release in releases if release.name == name for part in release.files]
    names, digests = {part.file for part in parts}, {part.sha256 for part in parts}
    in_use = {part.file for release in kept for part in release.files}
    for path in sorted(path for path in catalog.folder.iterdir() if path.name not in in_use):
        is_copy = may_be_a_release(path) and not digests.isdisjoint({sha256_of(path), *with_other_line_ends(path)})
        if is_copy or path.name in names or path == catalog.override(name):
            journal.move(path, removed.folder / path.name)
    write_manifest(catalog, kept, journal)


def run_rename(
    workspace: Workspace, catalog_id: str, release: str | None, name: str, options: ReadOptions
) -> SyncResult:
    checked_name(name, "catalogue id" if release is None else "release name")
    _finish_interrupted(workspace, options)
    with changing(workspace) as change:
        keys, catalog = find_releases(workspace, catalog_id, release), workspace.catalog(catalog_id)
        _check_is_free(workspace, catalog, release, name)
        change.moves += [Move(key, (name, key[1]) if release is None else (catalog_id, name)) for key in keys]
        if catalog.folder.exists() and release is None:
            change.journal.move(catalog.folder, workspace.raw / name)
        elif catalog.folder.exists():
            _rename_release(catalog, str(release), name, change.journal)
        return follow(change, make_plan(change), options)


def _check_is_free(workspace: Workspace, catalog: Catalog, release: str | None, name: str) -> None:
    """Case is ignored, as some file systems ignore it."""
    stored = stored_releases(workspace)[1]
    if release is None:
        taken = {owner for owner, _ in stored} | {path.name for path in workspace.raw.iterdir()}
    else:
        taken = {other for owner, other in stored if owner == catalog.id}
        taken |= {it.name for it in _listed(catalog)} if catalog.folder.exists() else set()
    if name in taken or name.casefold() in {other.casefold() for other in taken - {release or catalog.id}}:
        raise InputError(f"there is already a {'catalogue' if release is None else 'release'} '{name}'")


def _rename_release(catalog: Catalog, old: str, new: str, journal: Journal) -> None:
    """Its own recipe and its corrections follow it. Its files keep their names."""
    releases = _listed(catalog)
    for release in (release for release in releases if release.name == old):
        release.name = new
    write_manifest(catalog, releases, journal)
    if override := catalog.override(old):
        if catalog.override(new) and new.casefold() != old.casefold():
            raise InputError(f"{catalog.override(new)} is in the way of {override.name}. Move it, and try again.")
        journal.move(override, override.with_name(f"{new}.recipe.yaml"))

    def follow_the_name(found: re.Match[str]) -> str:
        return f'{found["before"]}"{new}"' if found["name"] == old else found[0]

    if catalog.corrections.exists():
        text = decode_text(catalog.corrections.read_bytes(), str(catalog.corrections))
        if (changed := RELEASE_OF_A_CORRECTION.sub(follow_the_name, text)) != text:
            journal.write(catalog.corrections, changed)


def _listed(catalog: Catalog) -> list[Release]:
    return list_releases(catalog, sha256_of).releases

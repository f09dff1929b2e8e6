"""Compares `catalogs_raw/` with the warehouse. Imports nothing heavy: most syncs end here."""

import hashlib
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import NamedTuple

from gearhouse.extract.runner.versions import reader_version
from gearhouse.warehouse import fields
from gearhouse.warehouse.connection import open_read_only, read_meta

from ..workspace.bundled import SUPERSEDED, update_copies
from ..workspace.folders import Catalog, Checksums, Workspace
from ..workspace.manifest import Release, read_manifest, unlisted_releases

Key = tuple[str, str]  # catalogue, release


class Stored(NamedTuple):
    fingerprint: str
    position: int
    status: str
    cross_checked: bool
    sha256: str


class Pending(NamedTuple):
    catalog: Catalog
    release: Release


@dataclass
class Plan:
    releases: dict[Catalog, list[Release]] = field(default_factory=dict)  # in order
    changed_manifests: set[Catalog] = field(default_factory=set)
    pending: list[Pending] = field(default_factory=list)
    dropped: list[Key] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    stored: dict[Key, Stored] = field(default_factory=dict)
    is_outdated: bool = True  # built by another version of gearhouse, or not yet at all

    def placements(self) -> list[tuple[Key, int, bool]]:
        """The releases whose position or acceptance has to be written."""
        pending = {(catalog.id, release.name) for catalog, release in self.pending}
        placements = []
        for catalog, releases in self.releases.items():
            for position, release in enumerate(releases, start=1):
                key = catalog.id, release.name
                old = self.stored.get(key)
                moved = old and (
                    old.position != position or old.status == ("blocked" if release.accepted else "accepted")
                )
                if moved or key in pending:
                    placements.append((key, position, release.accepted))
        return placements

    @property
    def has_work(self) -> bool:
        return bool(self.is_outdated or self.dropped or self.placements())


def make_plan(workspace: Workspace, *, prune: bool = False, cross_check: bool = False) -> Plan:
    plan = Plan()
    if workspace.warehouse.exists():
        with open_read_only(workspace.warehouse) as connection:
            meta = read_meta(connection)
            plan.is_outdated = meta.get("version") != warehouse_version()
            query = f"select catalog, release, {', '.join(Stored._fields)} from store.releases order by position"
            rows = connection.execute(query).fetchall() if meta else []
        plan.stored = {(catalog, release): Stored(*rest) for catalog, release, *rest in rows}
    if plan.is_outdated:
        plan.warnings += update_copies(workspace)
    checksums = Checksums(workspace)
    for catalog in workspace.catalogs():
        _plan_catalog(plan, catalog, checksums, prune, cross_check)
    checksums.save()
    listed = {(catalog.id, release.name) for catalog, releases in plan.releases.items() for release in releases}
    for key in (key for key in plan.stored if key not in listed):
        if prune:
            plan.dropped.append(key)
        else:
            plan.warnings.append(
                f"{'/'.join(key)}: gone from catalogs_raw/, but kept. `gearhouse sync --prune` drops it."
            )
    return plan


def _plan_catalog(plan: Plan, catalog: Catalog, checksums: Checksums, prune: bool, cross_check: bool) -> None:
    listed = read_manifest(catalog)
    # Should the list be lost, the warehouse still knows the order.
    known_order = {name: old.position for (catalog_id, name), old in plan.stored.items() if catalog_id == catalog.id}
    unlisted = sorted(
        unlisted_releases(catalog, listed), key=lambda new: known_order.get(new.name, len(known_order) + 1)
    )
    releases = plan.releases[catalog] = []
    for release in listed + unlisted:
        key, path = (catalog.id, release.name), catalog.folder / release.file
        if not path.is_file():
            if prune:
                plan.changed_manifests.add(catalog)
            else:
                releases.append(release)
                plan.warnings.append(f"{path} is gone, but its release is kept. `gearhouse sync --prune` drops it.")
            continue
        releases.append(release)
        digest = checksums.of(path)
        if not release.sha256:
            release.sha256 = digest
            plan.changed_manifests.add(catalog)
        old = plan.stored.get(key)
        if digest != release.sha256:
            plan.problems.append(
                f"{path} is not the file that was added, and was not read. Restore it, or take the new bytes with: "
                f'gearhouse add "{path}" --catalog "{catalog.id}" --release "{release.name}" --replace'
            )
        elif not old or old.fingerprint != fingerprint(catalog, release) or (cross_check and not old.cross_checked):
            plan.pending.append(Pending(catalog, release))


def fingerprint(catalog: Catalog, release: Release) -> str:
    """Changes whenever the release's rows might."""
    files = catalog.recipe, catalog.corrections, catalog.override(release.name), catalog.method
    parts = [path.read_bytes() if path and path.exists() else b"" for path in files]
    return _digest([*parts, f"{release.sha256} {release.file} {release.source_kind} {_pipeline_version()}".encode()])


@cache
def warehouse_version() -> str:
    return _digest([*_sources(Path(fields.__file__).parent), SUPERSEDED.read_bytes()])


@cache
def _pipeline_version() -> str:
    from gearhouse import checks

    folders = Path(__file__).parents[1], Path(checks.__file__).parent
    own = [source for folder in folders for source in _sources(folder)]
    return _digest([*own, Path(fields.__file__).read_bytes(), reader_version().encode()])


def _sources(folder: Path) -> list[bytes]:
    return [path.read_bytes() for path in sorted(folder.rglob("*")) if path.suffix in (".py", ".sql", ".yaml")]


def _digest(parts: list[bytes]) -> str:
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:24]

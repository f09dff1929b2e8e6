"""Compares `catalogs_raw/` with the warehouse. Imports nothing heavy: most syncs end here."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from gearhouse.extract.model import PageReading
from gearhouse.warehouse.connection import open_read_only, read_meta, stored_columns, usurped_names

from ..workspace.bundled import update_copies
from ..workspace.folders import Catalog, Checksums, Workspace
from ..workspace.known_files import list_releases, with_other_line_ends
from ..workspace.manifest import Release, ReleaseFile, read_manifest
from ..workspace.strays import strays_at_the_top, strays_of
from .fingerprints import fingerprint, warehouse_version

Key = tuple[str, str]  # catalogue, release


class Stored(NamedTuple):
    fingerprint: str
    position: int
    status: str
    cross_checked: bool
    digests: list[str]  # of its files


class Pending(NamedTuple):
    catalog: Catalog
    release: Release


@dataclass
class Plan:
    releases: dict[Catalog, list[Release]] = field(default_factory=dict)  # in order
    listed: dict[Catalog, list[Release]] = field(default_factory=dict)  # as their manifests stand
    pending: list[Pending] = field(default_factory=list)
    dropped: list[Key] = field(default_factory=list)
    renamed: dict[Key, Key] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    stored: dict[Key, Stored] = field(default_factory=dict)
    pages_at_hand: dict[str, list[PageReading]] = field(default_factory=dict)  # by checksum, if `add` has read them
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
        return bool(self.is_outdated or self.dropped or self.renamed or self.placements())


def make_plan(
    workspace: Workspace,
    *,
    prune: bool = False,
    cross_check: bool = False,
    removed: Collection[Key] = (),
    renamed: dict[Key, Key] | None = None,
) -> Plan:
    """`removed` and `renamed` say what a command has just done to the files."""
    plan = Plan()
    plan.is_outdated, stored = stored_releases(workspace)
    plan.renamed = {old: new for old, new in (renamed or {}).items() if old in stored}
    plan.stored = {plan.renamed.get(key, key): state for key, state in stored.items()}
    if plan.is_outdated:
        plan.warnings += update_copies(workspace)
    checksums = Checksums(workspace)
    plan.warnings += strays_at_the_top(workspace)
    for catalog in workspace.catalogs():
        _plan_catalog(plan, catalog, checksums, prune, cross_check)
    checksums.save()
    listed = {(catalog.id, release.name) for catalog, releases in plan.releases.items() for release in releases}
    for key in (key for key in plan.stored if key not in listed):
        if prune or key in removed:
            plan.dropped.append(key)
        else:
            plan.warnings.append(
                f"{'/'.join(key)}: gone from catalogs_raw/, but kept. `gearhouse sync --prune` drops it."
            )
    return plan


def stored_releases(workspace: Workspace) -> tuple[bool, dict[Key, Stored]]:
    """Whether the warehouse's views and macros need installing, and the releases that it has."""
    if not workspace.warehouse.exists():
        return True, {}
    with open_read_only(workspace.warehouse) as connection:
        meta = read_meta(connection)
        has_parts = "release_files" in stored_columns(connection)
        parts = "(select list(sha256) from store.release_files where (catalog, release) = (this.catalog, this.release))"
        query = f"""select catalog, release, fingerprint, position, status, cross_checked,
            coalesce({parts if has_parts else "null"}, [sha256]) from store.releases as this order by position"""
        rows = connection.execute(query).fetchall() if meta else []
        is_outdated = meta.get("version") != warehouse_version() or bool(usurped_names(connection))
    return is_outdated, {(catalog, release): Stored(*rest) for catalog, release, *rest in rows}


def _plan_catalog(plan: Plan, catalog: Catalog, checksums: Checksums, prune: bool, cross_check: bool) -> None:
    plan.listed[catalog] = read_manifest(catalog)
    found, remarks = list_releases(catalog, checksums.of)
    known = {name: old for (catalog_id, name), old in plan.stored.items() if catalog_id == catalog.id}
    listed = len(plan.listed[catalog])
    found[listed:] = _as_the_warehouse_knows(found[listed:], found[:listed], known)
    releases = plan.releases[catalog] = []
    for release in found:
        gone = [path for part in release.files if not (path := catalog.folder / part.file).is_file()]
        if prune:
            release.files = [part for part in release.files if catalog.folder / part.file not in gone]
        else:
            remarks += [f"{it} is gone, but its release is kept. `gearhouse sync --prune` drops it." for it in gone]
        releases += [release] if release.files else []
        if not release.files or (gone and not prune):
            continue
        old = known.get(release.name)
        if altered := [part for part in release.files if checksums.of(catalog.folder / part.file) != part.sha256]:
            plan.problems += [_not_the_same(catalog, release, part) for part in altered]
        elif not old or old.fingerprint != fingerprint(catalog, release) or (cross_check and not old.cross_checked):
            plan.pending.append(Pending(catalog, release))
    plan.warnings += [*remarks, *strays_of(catalog, found)]


def _as_the_warehouse_knows(unlisted: list[Release], listed: list[Release], known: dict[str, Stored]) -> list[Release]:
    """Should the manifest be lost, the warehouse still knows each file's release, and their order."""
    taken = {release.name for release in listed}
    by_digest = {digest: name for name, old in known.items() if name not in taken for digest in old.digests}
    regained: dict[str, Release] = {}
    for release in unlisted:
        if name := by_digest.get(release.files[0].sha256):
            status = known[name].status
            whole = Release(name, [], accepted=status == "accepted", is_new=status == "blocked")
            regained.setdefault(name, whole).files += release.files
    fresh = [release for release in unlisted if release.files[0].sha256 not in by_digest]
    for release in (release for release in fresh if release.name in regained):
        release.name = release.files[0].file
    return [*(regained[name] for name in known if name in regained), *fresh]


def _not_the_same(catalog: Catalog, release: Release, part: ReleaseFile) -> str:
    path = catalog.folder / part.file
    take = f'gearhouse add "{path}" --catalog "{catalog.id}" --release "{release.name}" --replace'
    take += " --append" * (len(release.files) > 1)
    if part.sha256 in with_other_line_ends(path):
        return (
            f"{path} differs from the file that was added only in its line ends, and was not read. Git may have "
            "changed them: put `catalogs_raw/** -text` into .gitattributes and check it out again, or take it as it "
            f"is: {take}"
        )
    return f"{path} is not the file that was added, and was not read. Restore it, or take the new bytes with: {take}"

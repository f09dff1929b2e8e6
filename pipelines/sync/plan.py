"""Compares `catalogs_raw/` with the warehouse. Imports nothing heavy: most syncs end here."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from gearhouse.checks.verdicts import VerdictsAtHand
from gearhouse.extract.model import PageReading
from gearhouse.warehouse.connection import open_read_only, read_meta, stored_columns, usurped_names
from gearhouse.warehouse.journal import Journal

from ..workspace.bundled import update_copies
from ..workspace.change import Change, Key, Move
from ..workspace.folders import Catalog, Checksums, Workspace
from ..workspace.known_files import list_releases, with_other_line_ends
from ..workspace.manifest import Release, ReleaseFile, read_manifest, write_manifest
from ..workspace.strays import strays_at_the_top, strays_of
from .fingerprints import fingerprint, warehouse_version


class Stored(NamedTuple):
    fingerprint: str
    position: int
    status: str
    cross_checked: bool
    digests: list[str]  # of its files
    is_current: bool
    is_new: bool  # whether the gate took it for a new release

    @property
    def is_listed(self) -> bool:
        return self.position > 0

    def has_files_of(self, release: Release) -> bool:
        return set(self.digests) == release.digests


class Pending(NamedTuple):
    catalog: Catalog
    release: Release


class Placement(NamedTuple):
    key: Key
    position: int
    accepted: bool | None  # None for a release that is no longer listed


@dataclass
class Plan:
    cross_check: bool = False
    releases: dict[Catalog, list[Release]] = field(default_factory=dict)  # in order
    listed: dict[Catalog, list[Release]] = field(default_factory=dict)  # as their manifests stand
    pending: list[Pending] = field(default_factory=list)
    moves: list[Move] = field(default_factory=list)
    unread: set[Key] = field(default_factory=set)  # listed, but their files are not there to be read
    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    stored: dict[Key, Stored] = field(default_factory=dict)  # as it will be after the moves
    pages_at_hand: dict[str, list[PageReading]] = field(default_factory=dict)  # by checksum, if `add` has read them
    verdicts_at_hand: VerdictsAtHand = field(default_factory=dict)  # on the rows of new drafts
    is_outdated: bool = True  # built by another version of gearhouse, or not yet at all

    @property
    def dropped(self) -> list[Key]:
        return [old for old, new in self.moves if not new]

    @property
    def gone(self) -> list[Key]:
        """The releases that the warehouse has and no manifest lists, oldest first."""
        listed = {(catalog.id, release.name) for catalog, releases in self.releases.items() for release in releases}
        return [key for key in self.stored if key not in listed]

    @property
    def has_work(self) -> bool:
        current = {key for key, old in self.stored.items() if old.is_current}
        should_be = self.current_releases({key: old.status for key, old in self.stored.items()})
        return bool(self.is_outdated or self.moves or list(self.placements()) or current != should_be)

    def move(self, move: Move) -> None:
        """A killed command may have made this move already."""
        if move.old in self.stored and move.new not in self.stored:
            self.moves.append(move)
            renamed = {move.new if key == move.old else key: old for key, old in self.stored.items()}
            self.stored = {key: old for key, old in renamed.items() if key}

    def placements(self) -> Iterator[Placement]:
        """The releases whose position or acceptance has to be written."""
        pending = {(catalog.id, release.name) for catalog, release in self.pending}
        for catalog, releases in self.releases.items():
            for position, release in enumerate(releases, start=1):
                key = catalog.id, release.name
                old = self.stored.get(key)
                moved = old and (
                    old.position != position or old.status == ("blocked" if release.accepted else "accepted")
                )
                if moved or key in pending:
                    yield Placement(key, position, release.accepted)
        # Those that are gone stand before all others, so that none is taken for the newest.
        gone = self.gone
        for index, key in enumerate(gone):
            position = -sum(later[0] == key[0] for later in gone[index + 1 :])
            if self.stored[key].position != position:
                yield Placement(key, position, None)

    def current_releases(self, statuses: Mapping[Key, str]) -> set[Key]:
        """Of each catalogue, the last listed release that is not blocked.

        If that one cannot be read, the catalogue has none: the release before it would bring back superseded ratings.
        """
        newest = (self.newest_passed(catalog, statuses) for catalog in self.releases)
        return {key for key in newest if key and key not in self.unread}

    def newest_passed(self, catalog: Catalog, statuses: Mapping[Key, str]) -> Key | None:
        for release in reversed(self.releases[catalog]):
            key = catalog.id, release.name
            was_published = release.accepted or not release.is_new
            if was_published if key in self.unread else statuses.get(key) != "blocked":
                return key
        return None

    def save_manifests(self, journal: Journal) -> None:
        for catalog, releases in self.releases.items():
            if releases != self.listed[catalog]:
                write_manifest(catalog, releases, journal)


def make_plan(change: Change, *, prune: bool = False, cross_check: bool = False) -> Plan:
    workspace, plan = change.workspace, Plan(cross_check)
    plan.is_outdated, plan.stored = stored_releases(workspace)
    for move in change.moves:
        plan.move(move)
    if plan.is_outdated:
        plan.warnings += update_copies(workspace, change.journal)
    checksums = Checksums(workspace)
    plan.warnings += strays_at_the_top(workspace)
    for catalog in workspace.catalogs():
        _plan_catalog(plan, catalog, checksums, prune)
    checksums.save()
    for key in plan.gone:
        if prune:
            plan.move(Move(key))
        else:
            plan.warnings.append(
                f"{'/'.join(key)} is gone from catalogs_raw/, and is kept as history only. "
                "`gearhouse sync --prune` drops it."
            )
    return plan


def stored_releases(workspace: Workspace) -> tuple[bool, dict[Key, Stored]]:
    """Whether the warehouse's views and macros need installing, and the releases that it has."""
    if not workspace.warehouse.exists():
        return True, {}
    with open_read_only(workspace.warehouse, every_table=True) as connection:
        meta = read_meta(connection)
        columns = stored_columns(connection)
        is_new = "is_new" if "is_new" in columns.get("releases", ()) else "null"
        parts = "(select list(sha256) from store.release_files where (catalog, release) = (this.catalog, this.release))"
        query = f"""select catalog, release, fingerprint, position, status, cross_checked,
            coalesce({parts if "release_files" in columns else "null"}, [sha256]),
            is_current, coalesce({is_new}, status = 'blocked')
            from store.releases as this order by position"""
        rows = connection.execute(query).fetchall() if meta else []
        is_outdated = meta.get("version") != warehouse_version() or bool(usurped_names(connection))
    return is_outdated, {(catalog, release): Stored(*rest) for catalog, release, *rest in rows}


def _plan_catalog(plan: Plan, catalog: Catalog, checksums: Checksums, prune: bool) -> None:
    plan.listed[catalog] = read_manifest(catalog)
    found, remarks = list_releases(catalog, checksums.of)
    known = {name: old for (catalog_id, name), old in plan.stored.items() if catalog_id == catalog.id}
    listed = len(plan.listed[catalog])
    found = _as_the_warehouse_knows(found[:listed], found[listed:], known)
    plan.warnings += [*remarks, *strays_of(catalog, found)]
    if prune:
        for release in found:
            release.files = [part for part in release.files if (catalog.folder / part.file).is_file()]
    plan.releases[catalog] = [release for release in found if release.files]
    for release in plan.releases[catalog]:
        _plan_release(plan, catalog, release, checksums)


def _plan_release(plan: Plan, catalog: Catalog, release: Release, checksums: Checksums) -> None:
    key = catalog.id, release.name
    old = plan.stored.get(key)
    if gone := [path for part in release.files if not (path := catalog.folder / part.file).is_file()]:
        plan.unread.add(key)
        plan.warnings += [f"{path} is gone. Restore it, or drop it with `gearhouse sync --prune`." for path in gone]
    elif altered := [part for part in release.files if checksums.of(catalog.folder / part.file) != part.sha256]:
        plan.problems += [_not_the_same(catalog, release, part) for part in altered]
        if not (old and old.has_files_of(release)):
            plan.unread.add(key)
    elif (
        not (old and old.is_listed)
        or (old.fingerprint, old.is_new) != (fingerprint(catalog, release), release.is_new)
        or (plan.cross_check and not old.cross_checked)
    ):
        plan.pending.append(Pending(catalog, release))


def _as_the_warehouse_knows(listed: list[Release], unlisted: list[Release], known: dict[str, Stored]) -> list[Release]:
    """Should the manifest lose a release whose files remain, the warehouse still knows its name and its place."""
    taken = {release.name for release in listed}
    lost = {name: old for name, old in known.items() if name not in taken and (old.is_listed or not listed)}
    by_digest = {digest: name for name, old in lost.items() for digest in old.digests}
    regained: dict[str, Release] = {}
    for release in unlisted:
        if name := by_digest.get(release.files[0].sha256):
            whole = Release(name, [], accepted=known[name].status == "accepted", is_new=known[name].is_new)
            regained.setdefault(name, whole).files += release.files
    releases, order = list(listed), list(known)
    for name in filter(regained.__contains__, order):
        earlier = order[: order.index(name)]
        place = next((at for at, other in enumerate(releases) if other.name not in earlier), len(releases))
        releases.insert(place, regained[name])
    fresh = [release for release in unlisted if release.files[0].sha256 not in by_digest]
    for release in (release for release in fresh if release.name in regained):
        release.name = release.files[0].file
    return releases + fresh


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

"""Copies a release's files into its catalogue's folder, and lists them in the manifest."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from gearhouse.warehouse.errors import InputError
from gearhouse.warehouse.journal import Journal, sha256_of

from ..workspace.folders import Catalog, as_name
from ..workspace.known_files import list_releases, with_other_line_ends
from ..workspace.manifest import Release, ReleaseFile, read_manifest, write_manifest


@dataclass(frozen=True)
class Filing:
    """How new files are to stand among a catalogue's releases."""

    release: str | None = None
    replace: bool = False
    accept: bool = False
    append: bool = False
    before: str | None = None


class Arrival(NamedTuple):
    path: Path
    sha256: str
    suffix: str  # the one that it is stored with

    def is_among(self, digests: set[str]) -> bool:
        return self.sha256 in digests or not digests.isdisjoint(with_other_line_ends(self.path))


@dataclass
class Filed:
    remarks: list[str] = field(default_factory=list)
    absorbed: list[str] = field(default_factory=list)  # releases whose files have become parts of another


def file_release(catalog: Catalog, arrivals: list[Arrival], usual_name: str, filing: Filing, journal: Journal) -> Filed:
    journal.make_folder(catalog.folder)
    releases = list_releases(catalog, sha256_of, frozenset(it.path.resolve() for it in arrivals)).releases
    clerk = _Clerk(catalog, releases, filing, journal)
    release = clerk.append(arrivals) if filing.append else clerk.add(arrivals, filing.release or usual_name)
    release.accepted = release.accepted or filing.accept
    if filing.before is not None and (later := clerk.named(filing.before)) is not release:
        releases.remove(release)
        releases.insert(releases.index(later), release)
        release.is_new = False  # it does not become current, so it makes no model vanish
    if releases != read_manifest(catalog):
        write_manifest(catalog, releases, journal)
    return clerk.filed


class _Clerk:
    def __init__(self, catalog: Catalog, releases: list[Release], filing: Filing, journal: Journal) -> None:
        self.catalog, self.releases, self.filing, self.journal = catalog, releases, filing, journal
        self.filed = Filed()

    def named(self, name: str) -> Release:
        if found := self._namesake(name):
            return found
        known = ", ".join(release.name for release in self.releases) or "none"
        raise InputError(f"{self.catalog.id} has no release '{name}'. It has: {known}")

    def add(self, arrivals: list[Arrival], name: str) -> Release:
        namesake = self._namesake(name)
        twins = [old for old in self.releases if all(it.is_among(old.digests) for it in arrivals)]
        is_the_same = namesake is not None and namesake.digests == {it.sha256 for it in arrivals}
        if twins and (is_the_same or not (namesake and self.filing.replace)):
            twin = namesake if namesake in twins and namesake else twins[0]
            self._say_is_there(arrivals, twin)
            return twin
        if namesake and not self.filing.replace:
            raise InputError(
                f"{arrivals[0].path}: {self.catalog.id} already has a release '{namesake.name}' with other contents. "
                "Name this one with --release, or give --replace, or --append if it is a further part of that release."
            )
        new = Release(namesake.name if namesake else name, [], is_new=True)
        if namesake:
            self.releases[self.releases.index(namesake)] = new
            self._discard(namesake.files, arrivals)
        else:
            self.releases.append(new)
        for arrival in arrivals:
            self._store(arrival, new, new.name if len(arrivals) == 1 else as_name(arrival.path.stem))
        return new

    def append(self, arrivals: list[Arrival]) -> Release:
        """A part that was first added as a release of its own, and blocked for it, is taken out of the list."""
        digests = {it.sha256 for it in arrivals}
        mistaken = [old for old in self.releases[1:] if old.is_new and old.digests <= digests]
        others = [old for old in self.releases if old not in mistaken]
        if not others:
            raise InputError(f"{self.catalog.id} has no release to append to. Add its first part without --append.")
        target = self.named(self.filing.release) if self.filing.release else others[-1]
        for old in (old for old in mistaken if old is not target):
            self.releases.remove(old)
            self._discard(old.files, arrivals)
            self.filed.absorbed.append(old.name)
        for arrival in arrivals:
            stem = as_name(arrival.path.stem)
            own_names = (arrival.path.name, stem + arrival.suffix, f"{target.name}-{stem}{arrival.suffix}")
            namesake = next((part for part in target.files if part.file in own_names), None)
            if arrival.sha256 in target.digests or (arrival.is_among(target.digests) and not self.filing.replace):
                self._say_is_there([arrival], target)
                continue
            if namesake and not self.filing.replace:
                raise InputError(
                    f"{arrival.path}: {self.catalog.id}/{target.name} already has a part {namesake.file} with other "
                    "contents. Give --replace too, or another name to the file."
                )
            if namesake:
                self._copy(arrival, namesake.file)
                namesake.sha256 = arrival.sha256
            else:
                self._store(arrival, target, stem)
            target.accepted = False  # what was accepted is no longer what there is
        return target

    def _namesake(self, name: str) -> Release | None:
        return next((old for old in self.releases if old.name.casefold() == name.casefold()), None)

    def _say_is_there(self, arrivals: list[Arrival], release: Release) -> None:
        for arrival in arrivals:
            nearly = "" if arrival.sha256 in release.digests else " but for its line ends"
            self.filed.remarks.append(
                f"{arrival.path.name} is already there{nearly}, as {self.catalog.id}/{release.name}."
            )
            for part in (part for part in release.files if part.sha256 == arrival.sha256):
                self._copy(arrival, part.file)  # in case it has been lost or overwritten

    def _store(self, arrival: Arrival, release: Release, stem: str) -> None:
        listed = {part.file.casefold() for old in self.releases for part in old.files}
        name = stem + arrival.suffix
        if arrival.path.resolve().parent == self.catalog.folder.resolve():
            name = arrival.path.name
        while name.casefold() in listed or self._holds_other_bytes(name, arrival):
            name = f"{release.name}-{name}"
        self._copy(arrival, name)
        release.files.append(ReleaseFile(name, arrival.sha256))

    def _holds_other_bytes(self, name: str, arrival: Arrival) -> bool:
        path = self.catalog.folder / name
        return path.exists() and not (path.is_file() and sha256_of(path) == arrival.sha256)

    def _copy(self, arrival: Arrival, name: str) -> None:
        if self._holds_other_bytes(name, arrival) or not (self.catalog.folder / name).exists():
            self.journal.copy(arrival.path, self.catalog.folder / name)

    def _discard(self, parts: list[ReleaseFile], arrivals: list[Arrival]) -> None:
        in_use = {arrival.path.resolve() for arrival in arrivals}
        for path in (self.catalog.folder / part.file for part in parts):
            if path.resolve() not in in_use:
                self.journal.delete(path)

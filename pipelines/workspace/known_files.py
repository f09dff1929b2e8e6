"""Tells which release each file of a catalogue's folder is. A file is known by its checksum, whatever its name."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from .folders import Catalog
from .manifest import TEXT_SUFFIXES, Release, ReleaseFile, in_order_of_name, may_be_a_release, read_manifest


class Listing(NamedTuple):
    releases: list[Release]  # those of the manifest, then any that were put into the folder by hand
    remarks: list[str]


def list_releases(
    catalog: Catalog, digest_of: Callable[[Path], str], leave_out: frozenset[Path] = frozenset()
) -> Listing:
    """A renamed file stays its release, and a copy is no new one: either would bring old ratings back."""
    releases, remarks = read_manifest(catalog), []
    for release in releases:
        for part in release.files:
            if not part.sha256 and (path := catalog.folder / part.file).is_file():
                part.sha256, release.is_new = digest_of(path), True
    listed = {part.file for release in releases for part in release.files}
    for path in in_order_of_name(catalog.folder):
        if path.name in listed or not may_be_a_release(path) or path.resolve() in leave_out:
            continue
        digest = digest_of(path)
        same = {digest, *with_other_line_ends(path)}
        twins = [(release, part) for release in releases for part in release.files if part.sha256 in same]
        if gone := [it for it in twins if not (catalog.folder / it[1].file).exists()]:
            release, part = gone[0]
            remarks.append(f"{path} was {part.file}, and is still the release {catalog.id}/{release.name}.")
            part.file = path.name
        elif twins:
            release, part = twins[0]
            remarks.append(f"{path} is a copy of {part.file} in {catalog.id}/{release.name}, so it is no new release.")
        else:
            is_taken = any(path.stem.casefold() == release.name.casefold() for release in releases)
            releases.append(
                Release(path.name if is_taken else path.stem, [ReleaseFile(path.name, digest)], is_new=True)
            )
    return Listing(releases, remarks)


def with_other_line_ends(path: Path) -> set[str]:
    """The checksums that a text file would have with Unix and with Windows line ends. Git changes them unasked."""
    if path.suffix.lower() not in TEXT_SUFFIXES:
        return set()
    unix = path.read_bytes().replace(b"\r\n", b"\n")
    return {hashlib.sha256(data).hexdigest() for data in (unix, unix.replace(b"\n", b"\r\n"))}

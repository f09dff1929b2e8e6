"""`releases.yaml`: a catalogue's releases in the order they were added. File times are never consulted."""

import re
from dataclasses import asdict, dataclass
from pathlib import Path

import yaml

from ..parsing.yaml_files import YamlFile
from .atomic_write import write_atomically
from .folders import Catalog

MANIFEST_FORMAT = 1
RELEASE_SUFFIXES = (".pdf", ".txt", ".md", ".html", ".htm", ".tsv", ".csv", ".png", ".jpg", ".jpeg", ".tif", ".tiff")

_HEADING = "# Releases, oldest first. The last that is not blocked is current. Kept by `gearhouse add` and `sync`.\n"
_NOT_A_RELEASE = re.compile(r"[.~]|(readme|notes|licen[sc]e)\b", re.IGNORECASE)


@dataclass
class Release:
    name: str
    file: str
    sha256: str = ""
    source_kind: str = ""  # only to say `specimen`: the rest is seen from the file
    accepted: bool = False


def read_manifest(catalog: Catalog) -> list[Release]:
    if not catalog.manifest.exists():
        return []
    file = YamlFile(catalog.manifest)
    file.check_format(MANIFEST_FORMAT)
    entries = file.data.get("releases") or [] if isinstance(file.data, dict) else None
    if not isinstance(entries, list):
        raise file.error(("releases",), "expected a list of releases")
    releases: list[Release] = []
    for index, entry in enumerate(entries):
        try:
            if not all(isinstance(text, str) for text in entry.values()):
                raise TypeError
            release = Release(**entry | {"accepted": entry.get("accepted", "").lower() in ("true", "yes")})
        except (TypeError, AttributeError):
            expected = "expected `name` and `file`, and at most `sha256`, `source_kind` and `accepted`"
            raise file.error(("releases", index), expected) from None
        if any(Path(text).name != text for text in (release.file, release.name)):
            raise file.error(
                ("releases", index), "`name` and `file` cannot hold a path: the file must be in this folder"
            )
        if any(release.name == other.name for other in releases):
            raise file.error(("releases", index), f"the release '{release.name}' is listed twice")
        releases.append(release)
    return releases


def write_manifest(catalog: Catalog, releases: list[Release]) -> None:
    entries = [{key: value for key, value in asdict(release).items() if value} for release in releases]
    text = yaml.safe_dump({"format": MANIFEST_FORMAT, "releases": entries}, sort_keys=False, allow_unicode=True)
    write_atomically(catalog.manifest, _HEADING + text)


def unlisted_releases(catalog: Catalog, releases: list[Release]) -> list[Release]:
    """Files put into the folder by hand. Several at once are ordered by name, numbers by their value."""
    listed = {release.file for release in releases}
    names = {release.name for release in releases}
    found = []
    for path in sorted(catalog.folder.iterdir(), key=lambda path: re.sub(r"\d+", lambda n: n[0].zfill(20), path.stem)):
        is_release = path.suffix.lower() in RELEASE_SUFFIXES and not _NOT_A_RELEASE.match(path.name)
        if is_release and path.name not in listed and path.is_file():
            found.append(Release(path.name if path.stem in names else path.stem, path.name))
            names.add(found[-1].name)
    return found

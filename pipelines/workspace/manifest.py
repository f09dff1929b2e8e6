"""`releases.yaml`: a catalogue's releases in the order they were added. File times are never consulted."""

import re
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import yaml

from gearhouse.warehouse.journal import Journal

from ..parsing.yaml_files import YamlFile
from .folders import Catalog

MANIFEST_FORMAT = 2  # adds `files` and `is_new`. A list that needs neither is written as format 1.
TEXT_SUFFIXES = (".txt", ".md", ".html", ".htm", ".tsv", ".csv")
RELEASE_SUFFIXES = (".pdf", ".xlsx", *TEXT_SUFFIXES, ".png", ".jpg", ".jpeg", ".tif", ".tiff")

_HEADING = "# Releases, oldest first. The last that is not blocked is current. Kept by `gearhouse add` and `sync`.\n"
_NOT_A_RELEASE = re.compile(r"[.~]|(readme|notes|licen[sc]e)\b", re.IGNORECASE)
_EXPECTED = "expected `name` and `file` (or `files`), and at most `sha256`, `source_kind`, `accepted` and `is_new`"


@dataclass
class ReleaseFile:
    file: str
    sha256: str = ""


@dataclass
class Release:
    name: str
    files: list[ReleaseFile]
    source_kind: str = ""  # only to say `specimen`: the rest is seen from the file
    accepted: bool = False
    is_new: bool = False  # it has yet to pass the gate, whose strictest rules are for new releases only

    @property
    def digests(self) -> set[str]:
        return {part.sha256 for part in self.files}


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
            release = _release(dict(entry))
        except (TypeError, ValueError, AttributeError):
            raise file.error(("releases", index), _EXPECTED) from None
        if any(Path(text).name != text for text in (release.name, *(part.file for part in release.files))):
            raise file.error(
                ("releases", index), "`name` and `file` cannot hold a path: the file must be in this folder"
            )
        if any(release.name == other.name for other in releases):
            raise file.error(("releases", index), f"the release '{release.name}' is listed twice")
        releases.append(release)
    return releases


def _release(entry: dict[str, Any]) -> Release:
    own = {key: entry.pop(key) for key in ("file", "sha256") if key in entry}
    parts = [part if isinstance(part, dict) else {"file": part} for part in entry.pop("files", [own])]
    texts = [*entry.values(), *(text for part in parts for text in part.values())]
    if not parts or not all(isinstance(text, str) for text in texts):
        raise TypeError
    entry |= {key: entry.get(key, "").lower() in ("true", "yes") for key in ("accepted", "is_new")}
    return Release(**entry, files=[ReleaseFile(**part) for part in parts])


def write_manifest(catalog: Catalog, releases: list[Release], journal: Journal) -> None:
    entries = list(map(_entry, releases))
    needed = MANIFEST_FORMAT if any(entry.keys() & {"files", "is_new"} for entry in entries) else 1
    text = yaml.safe_dump({"format": needed, "releases": entries}, sort_keys=False, allow_unicode=True)
    journal.write(catalog.manifest, _HEADING + text)


def _entry(release: Release) -> dict[str, Any]:
    entry = asdict(release)
    if len(release.files) == 1:
        entry = {"name": release.name, **entry.pop("files")[0], **entry}
    return {key: value for key, value in entry.items() if value}


def may_be_a_release(path: Path) -> bool:
    return path.suffix.lower() in RELEASE_SUFFIXES and not _NOT_A_RELEASE.match(path.name) and path.is_file()


def in_order_of_name(folder: Path) -> list[Path]:
    """Numbers go by their value, so that `r9` comes before `r10`."""
    return sorted(folder.iterdir(), key=lambda path: (re.sub(r"\d+", lambda n: n[0].zfill(20), path.stem), path.name))

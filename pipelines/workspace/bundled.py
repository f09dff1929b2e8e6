"""The catalogues that come with gearhouse, and their copies in a workspace."""

import hashlib
from pathlib import Path

from gearhouse.warehouse.errors import InputError
from gearhouse.warehouse.journal import Journal, sha256_of

from .folders import Catalog, Workspace
from .manifest import read_manifest, write_manifest

_FOLDER = Path(__file__).parents[2] / "catalogs_raw"  # beside this package, in a checkout and in a wheel
SUPERSEDED = _FOLDER / "superseded.txt"  # the checksum of every earlier version of a bundled file
_FOR_GIT = {
    ".gitattributes": [
        "# A release is known by its checksum, so git must not change its line ends.",
        "catalogs_raw/** -text",
    ],
    ".gitignore": [".gearhouse/", ".gearhouse.lock", "gearhouse.duckdb*", "/report.html"],
}


def bundled_files() -> list[Path]:
    """Listed by name, since in a checkout the same folder also holds the user's own catalogues."""
    return [_FOLDER / name for name in (_FOLDER / "bundled.txt").read_text(encoding="utf-8").split()]


def bundled_catalogs() -> list[Catalog]:
    return [Catalog(path.parent) for path in bundled_files() if path.name == "recipe.yaml"]


def create_workspace(workspace: Workspace) -> None:
    try:
        workspace.raw.mkdir(parents=True, exist_ok=True)
        _prepare_for_git(workspace)
    except OSError as error:
        raise InputError(f"{workspace.root}: cannot make a workspace here ({error.strerror})") from error


def copy_bundled(workspace: Workspace, journal: Journal) -> None:
    """Leaves alone any catalogue that is already there."""
    present = {catalog.id for catalog in workspace.catalogs()}
    for path in bundled_files():
        if path.parent.name not in present:
            folder = workspace.catalog(path.parent.name).folder
            journal.make_folder(folder)
            journal.copy(path, folder / path.name)


def _prepare_for_git(workspace: Workspace) -> None:
    """Adds what is lacking to any such files that are there."""
    for name, lines in _FOR_GIT.items():
        path = workspace.root / name
        present = path.read_bytes() if path.exists() else b""
        if lacking := [line for line in lines if line.encode() not in present.splitlines()]:
            opening = b"\n" if present and not present.endswith(b"\n") else b""
            path.write_bytes(present + opening + "".join(f"{line}\n" for line in lacking).encode())


def update_copies(workspace: Workspace, journal: Journal) -> list[str]:
    """Renews each unedited copy of a bundled recipe, with its specimen. Returns what the user should be told."""
    listed = SUPERSEDED.read_text(encoding="utf-8").split()
    renewals = {digest: _FOLDER / name for digest, name in zip(listed[::2], listed[1::2], strict=True)}
    current = {catalog.id: _text_digest(catalog.recipe) for catalog in bundled_catalogs()}
    remarks = []
    for catalog in (catalog for catalog in workspace.catalogs() if catalog.recipe.is_file()):
        digest = _text_digest(catalog.recipe)
        if digest in renewals:
            _renew_specimen(catalog, renewals, journal)
            journal.copy(renewals[digest], catalog.recipe)
            remarks.append(f"{catalog.recipe} was an unedited copy of a bundled recipe, and is now up to date.")
        elif current.get(catalog.id, digest) != digest:
            newest = _FOLDER / catalog.id / catalog.recipe.name
            remarks.append(f"{catalog.recipe} is edited, so it stays. The bundled one may know more: see {newest}")
    return remarks


def _renew_specimen(catalog: Catalog, renewals: dict[str, Path], journal: Journal) -> None:
    releases = read_manifest(catalog)
    for part in (part for release in releases for part in release.files if part.sha256 in renewals):
        path, newest = catalog.folder / part.file, renewals[part.sha256]
        if path.is_file() and sha256_of(path) == part.sha256:
            journal.copy(newest, path)
            part.sha256 = sha256_of(newest)
            write_manifest(catalog, releases, journal)


def _text_digest(path: Path) -> str:
    """Git may have changed the line ends, which is no edit."""
    return hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()

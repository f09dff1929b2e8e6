"""What lies in `catalogs_raw/` and is not read. Each gets a word, since someone put it there for a reason."""

import difflib
import re
from collections.abc import Iterator
from pathlib import Path

from gearhouse.extract.errors import UnreadableFileError
from gearhouse.extract.text.decoding import decode_text

from .folders import JOURNALS, OWN_WORDS, Catalog, Workspace
from .manifest import RELEASE_SUFFIXES, Release, may_be_a_release

# Of the system, of git, or ours.
_LITTER = re.compile(r"\.git.*|\.DS_Store|\._.*|Thumbs\.db|desktop\.ini|__pycache__|\..*\.part", re.IGNORECASE)
_AT_THE_TOP = (OWN_WORDS, JOURNALS, "bundled.txt", "superseded.txt")
_ARCHIVES = (".zip", ".7z", ".rar", ".tar", ".gz", ".tgz")
# The `release` of a correction, in block or in flow style. Loading corrections properly would slow an idle sync.
RELEASE_OF_A_CORRECTION = re.compile(
    r"""(?m)^(?P<before>[ \t]*(?:-[ \t]+)?(?:\{(?:[^#\n]*,)?[ \t]*)?release[ \t]*:[ \t]*)"""
    r"""(?P<quote>["']?)(?P<name>[^"',}#\r\n]*[^"',}#\s])(?P=quote)"""
)


def strays_at_the_top(workspace: Workspace) -> Iterator[str]:
    folders = {catalog.folder for catalog in workspace.catalogs()}
    for path in sorted(set(workspace.raw.iterdir()) - folders):
        if path.name not in _AT_THE_TOP and not _LITTER.fullmatch(path.name):
            hint = "a catalogue is a folder with a plain name; `gearhouse add FILE` makes one"
            yield f"{path} is not read: {_misspelling(path, [OWN_WORDS]) or hint}."


def strays_of(catalog: Catalog, releases: list[Release]) -> Iterator[str]:
    names = [release.name for release in releases]
    ours = [
        path.name for path in (catalog.recipe, catalog.corrections, catalog.manifest, catalog.method, catalog.suites)
    ]
    ours += [f"{name}.recipe.yaml" for name in names]
    listed = {part.file for release in releases for part in release.files}
    for path in sorted(catalog.folder.iterdir()):
        if path.name not in (*ours, *listed) and not may_be_a_release(path) and not _LITTER.fullmatch(path.name):
            yield f"{path} is not read: {_misspelling(path, ours) or _why_not(path, catalog)}."
    for path in sorted(catalog.suites.iterdir()) if catalog.suites.is_dir() else ():
        if path not in catalog.suite_files() and not _LITTER.fullmatch(path.name):
            yield f"{path} is not read: a suite is a `.json` file."
    yield from _corrections_for_no_release(catalog, names)


def _misspelling(path: Path, ours: list[str]) -> str | None:
    near = difflib.get_close_matches(path.name.lower(), ours, n=1, cutoff=0.85)
    return f"did you mean {near[0]}" if near and not path.name.endswith(".recipe.yaml") else None


def _why_not(path: Path, catalog: Catalog) -> str:
    if path.is_dir():
        return f'folders are not searched. For a release in parts: gearhouse add "{path}" --catalog "{catalog.id}"'
    if path.name.endswith(".recipe.yaml"):
        return f"there is no release '{path.name.removesuffix('.recipe.yaml')}'"
    if path.suffix.lower() in _ARCHIVES:
        return "it is an archive. Unpack it elsewhere, and `gearhouse add` its files"
    if path.suffix.lower() == ".json":
        return f"if it is a suite of expectations, it belongs in {catalog.suites.name}/"
    if path.suffix.lower() in RELEASE_SUFFIXES:
        return "by its name it is no release. If it is one, `gearhouse add` it"
    return f"a release is one of {' '.join(RELEASE_SUFFIXES)}"


def _corrections_for_no_release(catalog: Catalog, names: list[str]) -> Iterator[str]:
    try:
        text = decode_text(catalog.corrections.read_bytes(), "") if catalog.corrections.is_file() else ""
    except UnreadableFileError:  # loading it says what is wrong
        return
    for found in RELEASE_OF_A_CORRECTION.finditer(text):
        if found["name"] not in (*names, "null", "~"):
            line = text.count("\n", 0, found.start()) + 1
            yield (
                f"{catalog.corrections}, line {line}: this correction is not applied, since there is no release "
                f"'{found['name']}'. There are: {', '.join(names) or 'none'}."
            )

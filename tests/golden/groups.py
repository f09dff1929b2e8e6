"""The workspaces that have golden records, and how each is built."""

import shutil
import tarfile
from functools import partial

import gearhouse
from tests.corpus import CORPUS, SHARED, TRANSCRIPTIONS

_DOCUMENTS = (".pdf", ".tif", ".html", ".mhtml", ".md", ".xlsx", ".xls")


def _bundled_on_the_makers_files(workspace):
    gearhouse.add([CORPUS / "pdf" / "boneng-c.pdf", *sorted(TRANSCRIPTIONS.glob("*.txt"))], workspace=workspace)


def _released(commit, workspace):
    with tarfile.open(SHARED / "released" / f"{commit}.tar.xz") as archive:
        archive.extractall(workspace, [it for it in archive if "catalogs_raw" in it.name], filter="data")
    for manifest in workspace.glob("catalogs_raw/*/releases.yaml"):
        for pdf in (pdf for pdf in CORPUS.glob("*/*.pdf") if f"file: {pdf.name}" in manifest.read_text()):
            shutil.copyfile(pdf, manifest.parent / pdf.name)
        with manifest.with_name("recipe.yaml").open("a") as recipe:
            recipe.write("# Edited, so that a sync does not put today's bundled recipe in its place.\n")
    gearhouse.sync(workspace)


def _drafted(folder, workspace):
    files = [path for path in sorted((CORPUS / folder).iterdir()) if path.suffix in _DOCUMENTS]
    gearhouse.add(files, workspace=workspace, draft=True)


_FOLDERS = ("pdf", "books", "editions", "layouts", "printing", "pointing", "saved", "real", "real-tables", "scans")
GROUPS = {
    "bundled": gearhouse.init,
    "bundled-on-the-makers-files": _bundled_on_the_makers_files,
    **{f"released-{commit}": partial(_released, commit) for commit in ("234ad63", "739c21d")},
    **{f"drafts-{folder}": partial(_drafted, folder) for folder in _FOLDERS},
}
# OCR takes minutes over these, so they are a benchmark: `make golden` compares them, and the tests do not.
WITH_SCANS = [f"drafts-{folder}" for folder in ("pdf", "printing", "saved", "real", "real-tables", "scans")]

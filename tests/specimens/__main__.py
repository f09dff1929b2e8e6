"""`make specimens`: typesets each bundled specimen anew and records its checksum. Name catalogues to do only those."""

import sys
from importlib import import_module
from pathlib import Path

from gearhouse.pipelines.workspace.folders import Workspace
from gearhouse.pipelines.workspace.manifest import Release, ReleaseFile, write_manifest
from gearhouse.warehouse.journal import Journal, sha256_of

for catalog in Workspace(Path(__file__).parents[2]).catalogs():
    module = catalog.id.replace("-", "_")
    if Path(__file__).with_name(f"{module}.py").exists() and catalog.id in (sys.argv[1:] or [catalog.id]):
        path = catalog.folder / "specimen.pdf"
        import_module(f"tests.specimens.{module}").build(path)
        journal = Journal(catalog.folder, catalog.folder / ".journal")
        write_manifest(catalog, [Release("specimen", [ReleaseFile(path.name, sha256_of(path))], "specimen")], journal)
        journal.close()
        print(path)

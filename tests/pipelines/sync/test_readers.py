"""What a sync makes of crashed pages, a cluster, and second readings."""

import threading
import time
from dataclasses import replace

import pypdfium2
import pytest
from reportlab.platypus import PageBreak

import gearhouse
from gearhouse.extract.runner import page_reader
from gearhouse.warehouse.schema import VIEWS
from tests.extract.runner import faulty_pages
from tests.extract.runner.cluster import dask_cluster  # noqa: F401
from tests.helpers import RATINGS_RECIPE, query, rating_rows, rating_text, run, write_catalog
from tests.specimens.typeset import heading, table, write_pdf

pytestmark = pytest.mark.slow


def typeset(path, pages=1):
    story = []
    for page in range(pages):
        rows = [[str(cell) for cell in row] for row in rating_rows(800 + page)]
        story += [heading(f"Size A{page}"), table(rows, size=11), PageBreak()]
    return write_pdf(path, story)


def misread(monkeypatch, printed, seen):
    """The first reading gets one cell wrong."""
    read = page_reader.PageReader.read

    def read_badly(*arguments, **options):
        for page in read(*arguments, **options):
            for grid in page.grids:
                grid.cells = [replace(cell, text=seen) if cell.text == printed else cell for cell in grid.cells]
            yield page

    monkeypatch.setattr(page_reader.PageReader, "read", read_badly)


def test_a_page_that_crashes_its_worker_blocks_its_own_release_alone(workspace, monkeypatch):
    typeset(workspace / "catalogs_raw/acme/r2.pdf", pages=4)
    write_catalog(workspace, RATINGS_RECIPE, rating_text(), catalog="other")
    with monkeypatch.context() as patch:
        patch.setattr(page_reader, "read_page", faulty_pages.crash_on_page_2)
        result = run("sync", "--accept", "acme", "-w", workspace)
    assert (result.exit_code, "r2.pdf, page 2" in result.stderr) == (1, True)
    assert query(workspace, "select catalog, release from releases where is_current order by 1") == [
        ("acme", "r1"),
        ("other", "r1"),
    ]
    assert gearhouse.sync(workspace).ok
    assert query(workspace, "select count(*) from ratings where catalog = 'acme'") == [(32,)]


def test_a_cluster_builds_the_same_warehouse_though_a_worker_is_killed(tmp_path, dask_cluster):  # noqa: F811
    pdf, local, remote = typeset(tmp_path / "r1.pdf", pages=60), tmp_path / "local", tmp_path / "remote"
    for workspace in (local, remote):
        write_catalog(workspace, RATINGS_RECIPE)
    pages_at_the_kill = []

    def kill_midway():
        for _ in range(60_000):
            if len(pages := list(remote.glob(".gearhouse/pages/*/[0-9]*"))) >= 5:
                dask_cluster.kill_worker()
                return pages_at_the_kill.append(len(pages))
            time.sleep(0.002)

    gearhouse.add(pdf, workspace=local, catalog="acme")
    killer = threading.Thread(target=kill_midway, daemon=True)
    killer.start()
    assert gearhouse.add(pdf, workspace=remote, catalog="acme", scheduler=dask_cluster.address).ok
    killer.join()
    assert pages_at_the_kill[0] < 60
    assert query(remote, "select count(*) from ratings") == [(480,)]
    for view in VIEWS:
        assert query(remote, f"from {view} order by all") == query(local, f"from {view} order by all")


def test_cross_check_flags_a_slip_too_small_for_physics(workspace, monkeypatch):
    typeset(workspace / "catalogs_raw/acme/r2.pdf")
    misread(monkeypatch, "25.07", "25.01")
    gearhouse.sync(workspace, accept="acme/r2")
    assert query(workspace, "select count(*), count(flags) from ratings") == [(8, 0)]
    gearhouse.sync(workspace, cross_check=True)
    assert query(workspace, "select raw_text, flag from provenance where flag is not null") == [
        ("25.01", "camelot reads '25.07'; pdfplumber reads '25.07'")
    ]
    assert gearhouse.sync(workspace, cross_check=True).updated == []


@pytest.mark.parametrize("by", ["column", "label"])
def test_a_scanned_cell_that_fails_a_check_is_read_again(workspace, tmp_path, monkeypatch, by):
    write_catalog(workspace, RATINGS_RECIPE.replace("column", by))
    with pypdfium2.PdfDocument(typeset(tmp_path / "page.pdf")) as document:
        document[0].render(scale=3).to_pil().save(tmp_path / "scan.png", dpi=(216, 216))
    misread(monkeypatch, "25.07", "75.07")
    assert gearhouse.add(tmp_path / "scan.png", workspace=workspace, catalog="acme", accept=True).ok
    found = query(
        workspace,
        "select value, reader, confidence > 0.9, flag from provenance where field = 'power_kw' and ratio = 5.1",
    )
    assert found == [("25.07", "ocr", True, "first read as '75.07', then as '25.07' at a higher resolution")]
    assert query(workspace, "select source_kind from releases where is_current") == [("scan",)]

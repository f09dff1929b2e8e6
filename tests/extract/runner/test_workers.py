import errno
import os
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from gearhouse.extract.errors import PageFailedError, UnreadableFileError
from gearhouse.extract.runner import page_reader
from gearhouse.extract.runner.page_reader import PageReader
from tests.extract.reader_samples import ROWS, texts_of, write_pdf
from tests.extract.runner import faulty_pages

pytestmark = pytest.mark.slow


@pytest.fixture
def pdf(tmp_path):
    return write_pdf(tmp_path / "ratings.pdf", pages=4)


def read(path, cache=None, **options):
    with PageReader(workers=2, cache=cache) as reader:
        return list(reader.read(path, **options))


def entries(cache):
    return {path.name: path for path in cache.glob("pages/*/*") if path.name.isdigit()}


def wait_until(condition):
    for _ in range(1200):
        if condition():
            return
        time.sleep(0.05)
    pytest.fail("waited in vain")


def test_pages_come_in_order_with_progress(tmp_path):
    calls = []
    pages = read(write_pdf(tmp_path / "long.pdf", pages=60), progress=lambda *call: calls.append(call))
    assert [page.lines[0].text for page in pages] == [f"Ratings sheet {number}" for number in range(1, 61)]
    assert texts_of(pages[-1].grids[0]) == ROWS
    assert calls == [(done, 60) for done in range(1, 61)]


def test_chosen_pages(pdf):
    assert [page.number for page in read(pdf, pages=[4, 2, 4])] == [2, 4]
    with pytest.raises(UnreadableFileError, match="no page 5; the last is page 4"):
        read(pdf, pages=[5])


def test_cached_file_starts_no_process_and_needs_no_password(tmp_path, monkeypatch):
    locked = write_pdf(tmp_path / "locked.pdf", pages=2, password="secret")
    first = read(locked, tmp_path, password="secret")
    monkeypatch.setattr(subprocess, "Popen", None)
    assert read(locked, tmp_path) == first
    entries(tmp_path)["2"].unlink()
    with pytest.raises(UnreadableFileError, match="--password"):
        read(locked, tmp_path)


def test_damaged_misplaced_and_stale_entries_are_read_again(pdf, tmp_path, monkeypatch):
    first = read(pdf, tmp_path)
    stored = entries(tmp_path)
    stored["1"].write_bytes(b"")
    stored["2"].write_bytes(stored["2"].read_bytes()[:-5])
    stored["3"].write_bytes(stored["4"].read_bytes())
    assert read(pdf, tmp_path) == first
    before = stored["4"].read_bytes()
    monkeypatch.setattr(page_reader, "reader_version", lambda: "newer")
    assert read(pdf, tmp_path) == first
    assert stored["4"].read_bytes() != before


def test_full_disk_is_a_plain_error_and_leaves_no_part(pdf, tmp_path, monkeypatch):
    def fill_up(path, data):
        path.touch()
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill_up)
    with pytest.raises(OSError, match="cannot write the page cache: No space"):
        read(pdf, tmp_path)
    assert not list(tmp_path.glob("pages/*/*"))


@pytest.mark.parametrize(
    ("fault", "page", "cause", "timeout"),
    [
        (faulty_pages.crash_on_page_2, 2, "crashed its worker", 60),
        (faulty_pages.raise_on_page_2, 2, "ZeroDivisionError", 60),
        (faulty_pages.hang_on_page_3, 3, "hung its worker", 4),
    ],
)
def test_bad_page_costs_only_itself(pdf, tmp_path, monkeypatch, fault, page, cause, timeout):
    monkeypatch.setattr(page_reader, "read_page", fault)
    seen = []
    with PageReader(workers=1, cache=tmp_path, page_timeout=timeout) as reader:
        with pytest.raises(PageFailedError, match=rf"ratings\.pdf, page {page}: .*{cause}") as failure:
            seen.extend(found.number for found in reader.read(pdf))
        assert failure.value.pages == (page,)
        assert seen == sorted(map(int, entries(tmp_path))) == sorted({1, 2, 3, 4} - {page})
        assert texts_of(next(reader.read(write_pdf(tmp_path / "next.pdf"))).grids[0]) == ROWS


def test_worker_that_dies_once_is_replaced(pdf, monkeypatch):
    monkeypatch.setattr(page_reader, "read_page", faulty_pages.crash_once)
    assert len(read(pdf)) == 4


def test_killed_script_takes_its_workers_along_and_the_next_run_resumes(pdf, tmp_path):
    script = tmp_path / "no_main_guard.py"
    script.write_text(
        "from pathlib import Path\n"
        "from gearhouse.extract.runner import page_reader\n"
        "from tests.extract.runner.faulty_pages import hang_on_page_3\n"
        "page_reader.read_page = hang_on_page_3\n"
        "list(page_reader.PageReader(workers=2, cache=Path()).read(Path('ratings.pdf')))\n"
    )
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[3])}
    with subprocess.Popen([sys.executable, script], cwd=tmp_path, env=environment) as parent:
        try:
            wait_until(lambda: len(entries(tmp_path)) == 3 and pdf.with_suffix(".pid").exists())
            workers = psutil.Process(parent.pid).children()
        finally:
            parent.kill()

    def is_gone(worker):
        try:
            return worker.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    assert len(workers) == 3  # two that read, and the one that opened the file
    wait_until(lambda: all(map(is_gone, workers)))
    kept = {name: path.stat().st_mtime_ns for name, path in entries(tmp_path).items()}
    assert [page.number for page in read(pdf, tmp_path)] == [1, 2, 3, 4]
    assert kept == {name: entries(tmp_path)[name].stat().st_mtime_ns for name in ("1", "2", "4")}


def test_reader_imports_nothing_heavy():
    code = "import sys, gearhouse.extract.runner.page_reader as r; r.reader_version(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"numpy", "PIL", "pypdfium2", "cv2", "distributed"} & set(loaded)

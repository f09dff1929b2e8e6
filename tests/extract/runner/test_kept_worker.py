"""PDFium never runs in the process of a script or of the server."""

import shutil
import subprocess
import sys

import httpx
import pytest

from tests.extract.reader_samples import write_pdf
from tests.extract.runner.faulty_pages import crashing_pdfium
from tests.helpers import run_process
from tests.serving import served

pytestmark = pytest.mark.slow

PRELUDE = """
import os, sys, gearhouse
from concurrent.futures import ThreadPoolExecutor
def is_whole(pages):
    return len(gearhouse.read_tables(f"{pages}.pdf", workers=1)) == pages
"""
SCRIPTS = {
    "threads": """
assert all(ThreadPoolExecutor(8).map(is_whole, [1, 2] * 4))
assert "pypdfium2" not in sys.modules
""",
    "another folder": """
assert is_whole(1)
os.mkdir("other"), os.rename("2.pdf", "other/2.pdf"), os.chdir("other")
assert is_whole(2)
""",
    "fork": """
assert is_whole(1)
if not (child := os.fork()):
    sys.exit(not is_whole(2))
assert is_whole(1) and os.waitpid(child, 0)[1] == 0 and is_whole(2)
""",
    "Ctrl-C": """
import pickle
def interrupted(pipe):
    pickle.load = load
    raise KeyboardInterrupt
load, pickle.load = pickle.load, interrupted
try:
    is_whole(1)
except KeyboardInterrupt:
    sys.exit(not is_whole(2))
sys.exit("not interrupted")
""",
}


@pytest.mark.parametrize("name", SCRIPTS)
def test_each_call_of_a_script_gets_its_own_answer(tmp_path, name):
    for pages in (1, 2):
        write_pdf(tmp_path / f"{pages}.pdf", pages=pages)
    script = [sys.executable, "-c", PRELUDE + SCRIPTS[name]]
    result = subprocess.run(script, cwd=tmp_path, capture_output=True, text=True, timeout=300)
    assert (result.returncode, result.stderr) == (0, "")


@pytest.fixture
def crash(tmp_path, monkeypatch):
    """PDFium crashes while this file exists."""
    monkeypatch.setenv("PYTHONPATH", str(crashing_pdfium(tmp_path)))
    (tmp_path / "crash").touch()
    return tmp_path / "crash"


def test_a_crash_on_opening_is_bad_input(tmp_path, crash):
    result = run_process("tables", write_pdf(tmp_path / "bad.pdf"))
    assert result.returncode == 2 and "bad.pdf: it crashed its worker" in result.stderr


def test_a_crash_fails_one_request_and_the_server_lives_on(bundled, tmp_path, crash):
    workspace = shutil.copytree(bundled, tmp_path / "copy", ignore=shutil.ignore_patterns(".gearhouse"))
    catalog, cause = "/catalogs/gsm-rxo-tr", "it crashed its worker"
    with served(workspace, "--read-only") as address, httpx.Client(base_url=address, trust_env=False) as client:

        def get(path):
            return client.get(catalog + path, timeout=120)

        for place in ("specimen.pdf", "specimen.pdf, page 1"):  # opening the release, and then measuring its page
            crash.touch()
            assert (page := get("/page")).status_code == 422 and f"{place}: {cause}" in page.text
            assert (picture := get("/picture")).status_code == 422 and f"page 1: {cause}" in picture.text
            assert f"No excerpt: specimen.pdf: {cause}" in get("").text
            crash.unlink()
            assert get("/page").status_code == 200 and get("/picture").content.startswith(b"\x89PNG")
            assert "data:image/png" in get("").text

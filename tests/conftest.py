"""Workspaces that several test files share. Each is built once for all of pytest's workers."""

import shutil

import pytest
from filelock import FileLock

import gearhouse
from tests.acme import build_acme
from tests.corpus import CORPUS
from tests.helpers import RATINGS_RECIPE, rating_text, start_from, write_catalog


@pytest.fixture(scope="session")
def built_once(tmp_path_factory, worker_id):
    """`built_once(name, build)` gives a folder that `build(folder)` has filled. Copy it before changing it."""
    base = tmp_path_factory.getbasetemp()
    root = base if worker_id == "master" else base.parent

    def get(name, build):
        folder, done = root / name, root / f"{name}.done"
        with FileLock(root / f"{name}.lock"):
            if not done.exists():
                shutil.rmtree(folder, ignore_errors=True)
                folder.mkdir()
                build(folder)
                done.touch()
        return folder

    return get


@pytest.fixture(scope="session")
def bundled(built_once):
    """A workspace as `gearhouse init` makes it."""
    return built_once("bundled", gearhouse.init)


@pytest.fixture(scope="session")
def boneng(built_once):
    """A workspace with the real Boneng catalogue alone."""
    if not CORPUS.is_dir():
        pytest.skip("the corpus is not beside the checkout")
    pdf = CORPUS / "pdf" / "boneng-c.pdf"
    return built_once("boneng", lambda folder: gearhouse.add(pdf, workspace=folder, catalog="boneng-c"))


@pytest.fixture
def workspace(tmp_path, built_once):
    """A workspace of the test's own, with one small catalogue: `acme`, release `r1`."""

    def build(folder):
        write_catalog(folder, RATINGS_RECIPE, rating_text())
        gearhouse.sync(folder)

    return shutil.copytree(built_once("acme", build), tmp_path / "my wörk's space")


@pytest.fixture(scope="session")
def acme(built_once):
    return built_once("outputs-acme", build_acme)


@pytest.fixture
def own_acme(acme, tmp_path):
    """A copy that a test may change."""
    return shutil.copytree(acme, tmp_path / "workspace")


@pytest.fixture(scope="session")
def empty(built_once):
    return built_once("outputs-empty", lambda folder: gearhouse.init(folder, empty=True))


@pytest.fixture
def prebuilt(empty, tmp_path):
    """Makes `tmp_path` an empty workspace, so that a first sync there need not install the views and macros."""
    return start_from(empty, tmp_path)

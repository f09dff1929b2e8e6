"""A small workspace with every kind of trouble in it."""

import shutil

import pytest

import gearhouse
from tests.outputs.acme import build_acme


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

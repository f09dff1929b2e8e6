"""Workspaces as released versions built them. Never regenerate them."""

import lzma
import shutil
from pathlib import Path

import pytest


def laid_out(name, folder):
    """Git would ignore the warehouse and `.gearhouse/` under their own names."""
    source = Path(__file__).parent / name
    shutil.copytree(source / "catalogs_raw", folder / "catalogs_raw")
    if (source / "removed").is_dir():
        shutil.copytree(source / "removed", folder / ".gearhouse" / "removed")
    (folder / "gearhouse.duckdb").write_bytes(lzma.decompress((source / "warehouse.duckdb.xz").read_bytes()))
    return folder


@pytest.fixture
def format_1(tmp_path):
    """From commit 234ad63."""
    return laid_out("format-1", tmp_path)


@pytest.fixture
def format_2(tmp_path):
    """From commit 739c21d, which brought format 2 of `releases.yaml`."""
    return laid_out("format-2", tmp_path)

"""The catalogues that come with gearhouse."""

import shutil
from pathlib import Path

from gearhouse.warehouse.errors import InputError

from .folders import Catalog, Workspace


def bundled_files() -> list[Path]:
    """Listed by name, since in a checkout the same folder also holds the user's own catalogues."""
    folder = Path(__file__).parents[2] / "catalogs_raw"  # beside this package, in a checkout and in a wheel
    return [folder / name for name in (folder / "bundled.txt").read_text(encoding="utf-8").split()]


def bundled_catalogs() -> list[Catalog]:
    return [Catalog(path.parent) for path in bundled_files() if path.name == "recipe.yaml"]


def create_workspace(workspace: Workspace, *, empty: bool) -> None:
    """Leaves alone any catalogue that is already there."""
    try:
        workspace.raw.mkdir(parents=True, exist_ok=True)
        present = {catalog.id for catalog in workspace.catalogs()}
        for path in [] if empty else bundled_files():
            if path.parent.name not in present:
                folder = workspace.catalog(path.parent.name).folder
                folder.mkdir(exist_ok=True)
                shutil.copyfile(path, folder / path.name)
    except OSError as error:
        raise InputError(f"{workspace.root}: cannot make a workspace here ({error.strerror})") from error

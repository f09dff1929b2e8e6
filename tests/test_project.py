"""The project's own shape: what may import what, what is installed, and what the quick commands load."""

import ast
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from tests.helpers import query

ROOT = Path(__file__).parents[1]
MAY_IMPORT = {
    "extract": set(),
    "warehouse": set(),
    "checks": {"warehouse"},
    "pipelines": {"extract", "checks", "warehouse"},
}


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_each_folder_imports_only_what_it_may(folder):
    names = set()
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                assert node.level < len(path.relative_to(ROOT).parts), f"{path} climbs out of {folder}/"
                names |= {f"{node.module}.{alias.name}" for alias in node.names if not node.level}
    assert not {name.split(".")[0] for name in names} & MAY_IMPORT.keys()
    assert {name.split(".")[1] for name in names if name.startswith("gearhouse.")} <= MAY_IMPORT[folder]


@pytest.mark.parametrize("folder", ["drafting", "mapping"])
def test_drafting_and_mapping_do_not_import_sync(folder):
    for path in (ROOT / "pipelines" / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [f"{getattr(node, 'module', '')}.{alias.name}" for alias in node.names]
                assert not any("sync" in name.split(".") for name in names), f"{path}, line {node.lineno}"


def test_each_source_folder_is_small_and_says_what_belongs_in_it():
    folders = {path.parent for top in (*MAY_IMPORT, "gearhouse") for path in (ROOT / top).rglob("*.py")}
    for folder in folders:
        assert len(list(folder.glob("*.py"))) <= 18, folder
        assert ast.get_docstring(ast.parse((folder / "__init__.py").read_text(encoding="utf-8"))), folder


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments",
    [
        ["sync"],
        ["sql", "from ratings limit 1"],
        ["select", "--n1-rpm", "1450", "--n2-rpm", "150", "--torque-nm", "3000"],
    ],
)
def test_the_quick_commands_load_nothing_heavy(bundled, tmp_path, arguments):
    workspace = shutil.copytree(bundled, tmp_path / "copy")
    started = [sys.executable, "-X", "importtime", "-m", "gearhouse", *arguments, "-w", workspace]
    result = subprocess.run(started, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}
    assert "duckdb" in loaded
    assert not loaded & {"pandas", "numpy", "camelot", "great_expectations", "pydantic", "pypdfium2"}


def test_every_column_of_every_public_view_is_described(bundled):
    public = "from duckdb_columns() where database_name = 'gearhouse' and schema_name = 'main' and table_name[1] <> '_'"
    assert query(bundled, f"select table_name, column_name {public} and comment is null") == []
    assert query(bundled, f"select count(*) {public}")[0][0] > 300


@pytest.mark.slow
@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="needs a git checkout")
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed_outside_the_checkout(tmp_path, source):
    def call(*arguments):
        environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        return subprocess.run(arguments, cwd=tmp_path, env=environment, capture_output=True, text=True, check=True)

    pip = [sys.executable, "-m", "pip", "--disable-pip-version-check"]
    offline = ["--no-deps", "--no-build-isolation", "--no-index"]
    wanted = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        call("git", "clone", "-q", ROOT, "clone")
        call(*pip, "wheel", *offline, "./clone")
        wanted = next(tmp_path.glob("*.whl"))
    # A new environment that borrows our libraries, but not our editable gearhouse.
    venv.create(tmp_path / "env")
    places = sysconfig.get_paths("venv", vars={"base": tmp_path / "env"})
    (Path(places["purelib"]) / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    call(Path(places["scripts"]) / "python", *pip[1:], "install", *offline, "--ignore-installed", wanted)

    installed = {path.name for path in Path(places["purelib"]).iterdir()}
    assert "gearhouse" in installed
    assert not installed & {*MAY_IMPORT, "tests", "catalogs_raw"}
    program = Path(places["scripts"]) / "gearhouse"
    call(program, "init", "plant")
    assert "up to date" in call(program, "sync", "-w", "plant").stderr
    assert query(tmp_path / "plant", "select count(*) from ratings where catalog = 'gsm-rxo-tr'") == [(775,)]

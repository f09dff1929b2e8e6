"""Runs every example of the manual, page by page, in a workspace as `gearhouse init` makes it."""

import json
import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import click
import jsonschema
import pytest
import yaml

import gearhouse
from gearhouse.cli import cli
from tests.helpers import query, run

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MANUAL = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)
BLOCK = re.compile(
    r"(?:`(?P<file>[\w./-]+\.\w+)`:\n\n?)?^```(?P<language>\w*)\n(?P<body>.*?)^```$", re.DOTALL | re.MULTILINE
)


def squeezed(text):
    return " ".join(text.split())


def run_line(line):
    """Its exit code and output. Only a line that needs a shell gets a process, which takes seconds to start a sync."""
    unquoted = re.sub(r'"[^"$`]*"', "", line)
    if re.fullmatch(r"gearhouse [\w ./=,-]*", unquoted):
        result = run(*shlex.split(line)[1:])
        return result.exit_code, result.stdout + result.stderr
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    result = subprocess.run(line, shell=True, env=environment, capture_output=True, text=True)
    return result.returncode, result.stdout + result.stderr


def run_console(body):
    """Each line shown below a command must be in its output. Exit 1 is an answer; 2 must be shown as an error."""
    for example in re.split(r"^\$ ", body.replace("\\\n", " "), flags=re.MULTILINE)[1:]:
        line, *shown = example.splitlines()
        exit_code, output = run_line(line)
        assert exit_code in ((2,) if "Error" in "".join(shown) else (0, 1)), f"{line}\n{output}"
        assert "Traceback" not in output
        for part in (part for text in shown for part in re.split(r"…|\.\.\.", text)):
            assert squeezed(part) in squeezed(output), f"{line}\n{output}"


def check_setup(body):
    """Installing is what `.ci/run` and `test_project.py` do; here, the targets and extras must exist."""
    for line in body.splitlines():
        words = line.split("#")[0].split()
        if words[0] == "make":
            subprocess.run(["make", "-n", *words[1:]], cwd=ROOT, capture_output=True, check=True)
        else:
            assert re.fullmatch(
                r'source \.venv/bin/activate|pip install "\.(\[(ocr|cluster|web|,)+\])?"', " ".join(words)
            )


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```" in page.read_text(encoding="utf-8")], ids=lambda page: page.name
)
def test_the_examples_run(page, bundled, tmp_path, monkeypatch):
    workspace = shutil.copytree(bundled, tmp_path / "workspace")
    monkeypatch.chdir(workspace)
    for block in BLOCK.finditer(page.read_text(encoding="utf-8")):
        language, body = block["language"], block["body"]
        if language == "console":
            run_console(body)
        elif block["file"] and language != "python":
            (workspace / block["file"]).parent.mkdir(parents=True, exist_ok=True)
            (workspace / block["file"]).write_text(body, encoding="utf-8")
        elif language == "sql":
            result = run("sql", body, "--format", "json")
            assert result.exit_code == 0, f"{body}\n{result.stderr}"
            assert json.loads(result.stdout), body
        elif language == "python":
            exec(body, {})
        elif language == "sh":
            check_setup(body)


def test_every_command_flag_and_function_is_documented():
    context = click.Context(cli)
    for name in cli.list_commands(context):
        assert f"gearhouse {name}" in MANUAL
        for option in cli.get_command(context, name).params:
            if isinstance(option, click.Option):
                assert option.help, f"{name} {option.opts}"
                assert option.opts[0] in MANUAL or f"`{option.name}`" in MANUAL, f"{name} {option.opts}"
    assert [name for name in gearhouse.__all__ if f"`{name}" not in MANUAL] == []


def test_every_public_view_column_and_macro_is_documented(bundled):
    public = "database_name = 'gearhouse' and schema_name = 'main'"
    columns = query(
        bundled, f"select replace(table_name, '_history', ''), column_name from duckdb_columns() where {public}"
    )
    macros = query(bundled, f"select function_name, function_name from duckdb_functions() where {public}")
    names = {name for owner, column in columns + macros if not owner.startswith("_") for name in (owner, column)}
    assert {"ratings", "torque_nm", "changes"} <= names
    assert [name for name in names if not re.search(rf"[` ]{name}[`(]", MANUAL)] == []


def test_every_rule_is_documented():
    sources = [*ROOT.glob("checks/**/*.sql"), *ROOT.glob("pipelines/**/*.py")]
    found = (
        re.findall(r"""'(\w+)' as rule|Problem\(\s*"(\w+)\"""", path.read_text(encoding="utf-8")) for path in sources
    )
    rules = {in_sql or in_python for pairs in found for in_sql, in_python in pairs}
    rules |= {
        rule for path in ROOT.glob("checks/suites/*") for rule in re.findall(r'"rule": "(\w+)"', path.read_text())
    }
    assert len(rules) > 20
    assert [rule for rule in rules if f"`{rule}`" not in (ROOT / "docs/checks.md").read_text(encoding="utf-8")] == []


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_generated_pages_are_up_to_date():
    for name, text in runpy.run_path(str(ROOT / "docs/generate.py"))["pages"]().items():
        assert (ROOT / "docs" / name).read_text(encoding="utf-8") == text, "run `make docs`"


@pytest.mark.slow
def test_the_json_schema_accepts_the_bundled_recipes_and_refuses_a_misspelling(bundled):
    schema = json.loads((ROOT / "docs/recipe.schema.json").read_text(encoding="utf-8"))
    for path in bundled.glob("catalogs_raw/*/recipe.yaml"):
        jsonschema.validate(yaml.safe_load(path.read_text(encoding="utf-8")), schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"format": 1, "tabels": {}}, schema)

"""Drives gearhouse as a user does."""

import subprocess
import sys
from textwrap import dedent

from click.testing import CliRunner

import gearhouse
from gearhouse.cli import cli


def run(*arguments):
    """The command line, in this process. An exception that escapes it fails the test."""
    return CliRunner().invoke(cli, [str(argument) for argument in arguments], catch_exceptions=False)


def command(*arguments):
    """The arguments that start the command line as a process of its own."""
    return [sys.executable, "-m", "gearhouse", *map(str, arguments)]


def run_process(*arguments, **options):
    return subprocess.run(command(*arguments), capture_output=True, text=True, timeout=300, **options)


def query(workspace, sql, *params):
    with gearhouse.connect(workspace) as connection:
        return connection.execute(sql, params).fetchall()


def markdown(rows):
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in rows]
    return "\n".join([lines[0], "|---" * len(rows[0]) + "|", *lines[1:]]) + "\n\n"


def write_catalog(workspace, recipe, text=None, *, catalog="acme", release="r1"):
    """Puts a recipe, and a converted release if given, into the workspace. Returns the catalogue's folder."""
    folder = workspace / "catalogs_raw" / catalog
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "recipe.yaml").write_text(dedent(recipe), encoding="utf-8")
    if text is not None:
        (folder / f"{release}.md").write_text(text, encoding="utf-8")
    return folder

"""Drives gearhouse as a user does."""

import runpy
import shutil
import subprocess
import sys
from textwrap import dedent

from click.testing import CliRunner

import gearhouse
from gearhouse.cli import cli
from gearhouse.rows import Rows
from tests.corpus import CORPUS, SHARED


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


def start_from(empty, folder):
    """Makes the folder a copy of the fixture `empty`. Building a warehouse costs more than a small sync."""
    return shutil.copytree(empty, folder, dirs_exist_ok=True)


def write_catalog(workspace, recipe, text=None, *, catalog="acme", release="r1"):
    """Puts a recipe, and a converted release if given, into the workspace. Returns the catalogue's folder."""
    folder = workspace / "catalogs_raw" / catalog
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "recipe.yaml").write_text(dedent(recipe), encoding="utf-8")
    if text is not None:
        (folder / f"{release}.md").write_text(text, encoding="utf-8")
    return folder


RATINGS_RECIPE = """\
format: 1
tables:
  ratings:
    view: ratings
    fields:
      model: {caption: 'Size (\\S+)'}
      n1_rpm: 1450
      ratio: {column: i}
      printed_n2_rpm: {column: n2}
      power_kw: {column: P}
      torque_nm: {column: T}
"""


def rating_rows(torque=1000):
    """A header and eight sound ratings at 1450 rpm, 95 % efficient."""
    ratios = (5.1, 6.3, 8.2, 10.1, 12.5, 16.3, 20.4, 25.2)
    rows = [[ratio, f"{1450 / ratio:.0f}", f"{torque * 1450 / ratio / 9550 / 0.95:.2f}", torque] for ratio in ratios]
    return [["i", "n2", "P kW", "T Nm"], *rows]


def rating_text(torque=1000, model="A1"):
    return f"Size {model}\n\n" + markdown(rating_rows(torque))


def score_against_key(workspace, key, where="true"):
    """The corpus's own scorer on the current ratings."""
    scorer = runpy.run_path(str(SHARED / "tools" / "score_ratings.py"))
    with gearhouse.connect(workspace) as connection:
        published = Rows.fetch(connection, f"from ratings where {where}").dicts()
    return scorer["score"](scorer["read"](CORPUS / "keys" / key), published)

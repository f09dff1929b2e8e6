"""The questions that wait for an answer, each with the line of the recipe that takes it."""

from pathlib import Path
from typing import NamedTuple

import duckdb

from gearhouse.warehouse.errors import InputError

from ..parsing.yaml_files import YamlFile
from ..workspace.folders import Workspace


class OpenQuestion(NamedTuple):
    catalog: str
    release: str
    entry: str
    field: str
    question: str
    choices: list[str]
    pages: str
    file: str  # within the workspace
    line: int | None  # of `answer:`, as the file stands now

    @property
    def place(self) -> str:
        return f"{self.file}, line {self.line}" if self.line else f"{self.file}, in the `question` of `{self.entry}`"


class _RecipeFile(YamlFile):
    def answer_line(self, entry: str) -> int | None:
        return self._lines.get(("tables", entry, "question", "answer"))

    def has(self, entry: str) -> bool:
        return ("tables", entry) in self._lines


def open_questions(connection: duckdb.DuckDBPyConnection, workspace: Workspace) -> list[OpenQuestion]:
    """Of each catalogue's newest release that has any. One that is superseded or gone has no say."""
    rows = connection.execute(
        """select catalog, release, table_name, field, question, choices, asked.pages
        from questions_history as asked
        join (from releases qualify is_current or position = max(position) over (partition by catalog))
            using (catalog, release)
        where position > 0
        qualify position = max(position) over (partition by catalog)
        order by catalog, len(table_name), table_name"""
    ).fetchall()
    files: dict[Path, _RecipeFile | None] = {}
    found = []
    for name, release, entry, field, question, choices, pages in rows:
        catalog = workspace.catalog(name)
        paths = [path for path in (catalog.override(release), catalog.recipe) if path]
        files |= {path: _read(path) for path in paths if path not in files}
        holder = next((file for path in paths if (file := files[path]) and file.has(entry)), None)
        place = (holder.path if holder else catalog.recipe).relative_to(workspace.root).as_posix()
        answers = choices.split(" | ") if choices else []
        line = holder.answer_line(entry) if holder else None
        found.append(OpenQuestion(name, release, entry, field, question, answers, pages, place, line))
    return found


def _read(path: Path) -> _RecipeFile | None:
    try:
        return _RecipeFile(path)
    except InputError:  # the next sync says what is wrong with it
        return None

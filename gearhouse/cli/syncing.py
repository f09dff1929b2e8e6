"""`init`, `add` and `sync`."""

from pathlib import Path
from typing import Any

import click

from gearhouse.pipelines.sync.run_sync import SyncResult

from .. import api
from ..status import describe_question, describe_release, explain_emptiness, is_empty, release_states
from .options import password_option, scheduler_option, workers_option, workspace_option
from .output import tell

_QUESTIONS_IN_FULL = 5


@click.command()
@click.argument("directory", type=click.Path(file_okay=False, path_type=Path), required=False)
@click.option("--empty", is_flag=True, help="Leave out the bundled catalogues.")
@workspace_option
@workers_option
def init(directory: Path | None, empty: bool, workspace: Path, workers: int | None) -> None:
    """Make a workspace, with the bundled catalogues or with none."""
    folder = directory or workspace
    _conclude(api.init(folder, empty=empty, workers=workers, progress=True), folder, f"{folder} is a workspace.")


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--catalog", metavar="ID", help="The catalogue. Default: a bundled one that knows the file, or its name.")
@click.option("--release", metavar="NAME", help="The release's name. Default: the file's.")
@click.option("--replace", is_flag=True, help="Let this file take the place of a release of the same name.")
@click.option("--accept", is_flag=True, help="Publish the release even if the gate would block it.")
@click.option("--draft", is_flag=True, help="Draft a recipe even if a bundled one recognises the file.")
@password_option
@workers_option
@scheduler_option
@workspace_option
def add(file: Path, workspace: Path, **options: Any) -> None:
    """Copy a release into the workspace, and sync.

    FILE is a PDF, a page image, or a catalogue converted to text. It is read with the catalogue's recipe, or a
    bundled one that recognises it, or else a recipe is drafted.
    """
    _conclude(api.add(file, workspace=workspace, progress=True, **options), workspace)


@click.command()
@click.option("--accept", metavar="CATALOG/RELEASE", multiple=True, help="Publish this blocked release anyway.")
@click.option("--prune", is_flag=True, help="Drop releases whose files are gone.")
@click.option("--cross-check", is_flag=True, help="Check claimed tables against camelot's and pdfplumber's.")
@password_option
@workers_option
@scheduler_option
@workspace_option
def sync(workspace: Path, **options: Any) -> None:
    """Bring the warehouse in step with catalogs_raw/."""
    _conclude(api.sync(workspace=workspace, progress=True, **options), workspace)


def _conclude(result: SyncResult, workspace: Path, if_idle: str = "The warehouse is up to date.") -> None:
    explained: set[str] = set()
    if result.updated:
        with api.connect(workspace) as connection:
            states = {(state["catalog"], state["release"]): state for state in release_states(connection).dicts()}
        for key in result.updated:
            tell(describe_release(state := states[key]))
            if state["is_current"] and is_empty(state):
                tell(explain_emptiness(state, sum((it.catalog, it.release) == key for it in result.questions)))
                explained |= {f"{'/'.join(key)}: {note}" for note in (state["notes"] or "").splitlines()}
    for key in result.dropped:
        tell(f"{'/'.join(key)}: dropped")
    for message in (*result.warnings, *result.problems):
        if message not in explained:
            tell(message)
    _mention_questions(result)
    for (catalog, release), reasons in result.blocked.items():
        tell(f"{catalog}/{release} is blocked, and the release before it, if any, stays current:")
        tell("\n".join(f"  - {reason}" for reason in reasons.splitlines()))
        tell(f"  Look into it with `gearhouse report`, `gearhouse status` and `gearhouse diff {catalog}`.")
        tell(f'  To publish it anyway: gearhouse sync --accept "{catalog}/{release}"')
    if not result.ok:
        raise SystemExit(1)
    if not (result.updated or result.dropped):
        tell(if_idle)


def _mention_questions(result: SyncResult) -> None:
    fresh = [asked for asked in result.questions if (asked.catalog, asked.release) in result.updated]
    shown = fresh[:_QUESTIONS_IN_FULL]
    if shown:
        tell("\n".join(["Open questions:", *map(describe_question, shown)]))
    if rest := len(result.questions) - len(shown):
        count = f"{rest} {'more ' if shown else ''}{'question is' if rest == 1 else 'questions are'}"
        tell(f"{count} open: see `gearhouse status`.")

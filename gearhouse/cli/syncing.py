"""`init`, `add`, `sync`, `remove` and `rename`."""

from pathlib import Path
from typing import Any

import click

from gearhouse.pipelines.sync.run_sync import SyncResult
from gearhouse.pipelines.workspace.folders import Workspace
from gearhouse.warehouse.methods.stored import OWN_FILE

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
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--catalog", metavar="ID", help="The catalogue. Default: a bundled one that knows the file, or its name.")
@click.option("--release", metavar="NAME", help="The release's name. Default: the file's.")
@click.option("--replace", is_flag=True, help="Let this file take the place of a release of the same name.")
@click.option("--append", is_flag=True, help="Add the files as further parts of the newest release, or of --release.")
@click.option("--before", metavar="RELEASE", help="File this as an older edition, before that release.")
@click.option("--accept", is_flag=True, help="Publish the release even if the gate would block it.")
@click.option("--draft", is_flag=True, help="Draft a recipe even if a bundled one recognises the file.")
@password_option
@workers_option
@scheduler_option
@workspace_option
def add(files: tuple[Path, ...], workspace: Path, **options: Any) -> None:
    """Copy a release into the workspace, and sync.

    FILE is a PDF, a page image, an XLSX workbook, a catalogue converted to text, or a folder of those. It is read with
    the catalogue's recipe, or a bundled one that recognises it, or else a recipe is drafted.

    With --catalog, several files are the parts of one release. Without it, each is a catalogue.
    """
    _conclude(api.add(files, workspace=workspace, progress=True, **options), workspace)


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


@click.command()
@click.argument("catalog")
@click.argument("release", required=False)
@click.option("--yes", "-y", is_flag=True, help="Do not ask first.")
@password_option
@workspace_option
def remove(catalog: str, release: str | None, yes: bool, password: str | None, workspace: Path) -> None:
    """Take a catalogue, or one of its releases, out of the workspace.

    Its files are moved to removed/. If it was the current release, the one before it becomes current.
    """
    from gearhouse.pipelines.library.remove_and_rename import find_releases

    catalog, release = _parted(catalog, release)
    count = len(find_releases(Workspace(workspace), catalog, release))
    what = f"{catalog}/{release}" if release else f"{catalog}, with its recipe and {count} release{'s' * (count != 1)}"
    if not yes:
        click.confirm(f"Remove {what}? (--yes skips this question)", abort=True, err=True)
    result = api.remove(catalog, release, workspace=workspace, password=password)
    with api.reading(workspace) as connection:
        current = connection.execute(
            "select release from releases where catalog = ? and is_current", [catalog]
        ).fetchall()
    _conclude(result, workspace, f"{what} is removed.")
    for (name,) in current:
        tell(f"{catalog}/{name} is current.")


@click.command()
@click.argument("names", metavar="CATALOG [RELEASE] NEW_NAME", nargs=-1, required=True)
@password_option
@workspace_option
def rename(names: tuple[str, ...], password: str | None, workspace: Path) -> None:
    """Give a catalogue, or one of its releases, a new name. Its corrections follow it."""
    if len(names) not in (2, 3):
        raise click.UsageError("expected CATALOG NEW_NAME, or CATALOG RELEASE NEW_NAME")
    catalog, release = _parted(names[0], names[1] if len(names) == 3 else None)
    result = api.rename(catalog, names[-1], release=release, workspace=workspace, password=password)
    _conclude(result, workspace, f"{'/'.join(names[:-1])} is now {names[-1]}.")


def _parted(catalog: str, release: str | None) -> tuple[str, str | None]:
    """Messages name a release as `CATALOG/RELEASE`, so that is taken too."""
    owner, _, name = catalog.partition("/")
    return (owner, name) if owner and name and release is None else (catalog, release)


def _conclude(result: SyncResult, workspace: Path, if_idle: str = "The warehouse is up to date.") -> None:
    explained: set[str] = set()
    if result.updated:
        with api.reading(workspace) as connection:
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
        if OWN_FILE not in reasons:
            tell(f'  To publish it anyway: gearhouse sync --accept "{catalog}/{release}"')
    for message in result.refused:
        tell(f"Error: {message}")
    if not result.ok:
        raise SystemExit(2 if result.refused else 1)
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

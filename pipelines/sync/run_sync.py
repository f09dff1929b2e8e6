"""Brings the warehouse in step with `catalogs_raw/`."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from gearhouse.warehouse.connection import open_read_only
from gearhouse.warehouse.errors import InputError

from ..workspace.folders import Workspace
from ..workspace.manifest import write_manifest
from .open_questions import OpenQuestion, open_questions
from .plan import Key, Plan, make_plan
from .progress import Progress


@dataclass(frozen=True)
class ReadOptions:
    workers: int | None = None
    password: str | None = None
    scheduler: str | None = None
    progress: Progress = False


@dataclass(frozen=True)
class SyncResult:
    """Releases are named as (catalogue, release)."""

    updated: list[Key]
    """Releases that were read or checked in this run."""
    dropped: list[Key]
    """Releases that were pruned."""
    blocked: dict[Key, str]
    """Each catalogue's newest release, if it is blocked, with the reasons."""
    problems: list[str]
    """Releases that could not be brought in step. The warehouse keeps what it had of them."""
    warnings: list[str]
    """Anything else worth a look."""
    questions: list[OpenQuestion] = field(default_factory=list)
    """What the recipes' entries wait to be told, whether or not this run read them."""
    refused: list[str] = field(default_factory=list)
    """Of several files that were to be added, those that could not be, each with the cause."""

    @property
    def ok(self) -> bool:
        return not (self.blocked or self.problems or self.refused)


def run_sync(
    workspace: Workspace,
    options: ReadOptions,
    *,
    prune: bool = False,
    cross_check: bool = False,
    accept: Sequence[str] = (),
) -> SyncResult:
    with workspace.locked():
        plan = make_plan(workspace, prune=prune, cross_check=cross_check)
        for name in accept:
            _accept(plan, name)
        return conclude(workspace, plan, follow(workspace, plan, options, cross_check=cross_check))


def follow(workspace: Workspace, plan: Plan, options: ReadOptions, *, cross_check: bool = False) -> list[Key]:
    """The caller holds the lock. Gives the releases that were read or checked."""
    if not plan.has_work:
        save_manifests(plan)
        return []
    from .carry_out import carry_out, open_reader

    with open_reader(workspace, options) as reader:
        return carry_out(workspace, plan, reader, options, cross_check=cross_check)


def save_manifests(plan: Plan) -> None:
    for catalog, releases in plan.releases.items():
        if releases != plan.listed[catalog]:
            write_manifest(catalog, releases)


def conclude(workspace: Workspace, plan: Plan, updated: list[Key], refused: Sequence[str] = ()) -> SyncResult:
    with open_read_only(workspace.warehouse) as connection:
        rows = connection.execute(
            """select catalog, release, status, blocked_because, notes,
                position = max(position) over (partition by catalog)
            from releases order by catalog, position"""
        ).fetchall()
        questions = open_questions(connection, workspace)
    blocked = {
        (catalog, name): why for catalog, name, status, why, _, is_last in rows if is_last and status == "blocked"
    }
    notes = [
        f"{catalog}/{name}: {note}"
        for catalog, name, _, _, notes, is_last in rows
        if notes and is_last and (catalog, name) in updated
        for note in notes.splitlines()
    ]
    return SyncResult(updated, plan.dropped, blocked, plan.problems, plan.warnings + notes, questions, list(refused))


def _accept(plan: Plan, name: str) -> None:
    """`CATALOG/RELEASE`, or `CATALOG` for its newest release."""
    catalog_id, _, release_name = name.partition("/")
    for catalog, releases in plan.releases.items():
        named = [release for release in releases if release_name in ("", release.name)]
        if catalog.id == catalog_id and named:
            named[-1].accepted = True
            return
    known = ", ".join(f"{catalog.id}/{releases[-1].name}" for catalog, releases in plan.releases.items() if releases)
    raise InputError(f"cannot accept '{name}': there is no such release. The newest are: {known or 'none'}")

"""Brings the warehouse in step with `catalogs_raw/`."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from gearhouse.warehouse.connection import open_read_only
from gearhouse.warehouse.errors import InputError

from ..workspace.change import Change, Key, changing
from ..workspace.folders import Workspace
from .open_questions import OpenQuestion, open_questions
from .plan import Plan, make_plan
from .read_options import ReadOptions

if TYPE_CHECKING:
    from gearhouse.extract.runner.page_reader import PageReader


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
    with changing(workspace) as change:
        plan = make_plan(change, prune=prune, cross_check=cross_check)
        for name in accept:
            _accept(plan, name)
        return follow(change, plan, options)


def follow(change: Change, plan: Plan, options: ReadOptions, reader: PageReader | None = None) -> SyncResult:
    """The last step of every command. `reader` is for one that has read pages already."""
    change.complete()
    updated = []
    if plan.has_work:
        from .carry_out import carry_out, open_reader

        with nullcontext(reader) if reader else open_reader(change.workspace, options) as opened:
            updated = carry_out(change, plan, opened, options)
    else:
        plan.save_manifests(change.journal)
    change.settle()
    plan.warnings[:0] = change.remarks
    return _result(change.workspace, plan, updated)


def _result(workspace: Workspace, plan: Plan, updated: list[Key]) -> SyncResult:
    with open_read_only(workspace.warehouse) as connection:
        rows = connection.execute(
            """select catalog, release, status, blocked_because, notes,
                position = max(position) over (partition by catalog)
            from releases where position > 0 order by catalog, position"""
        ).fetchall()
        questions = open_questions(connection, workspace)
    statuses = {(catalog, name): status for catalog, name, status, *_ in rows}
    for catalog in plan.releases:
        if (newest := plan.newest_passed(catalog, statuses)) and newest in plan.unread:
            plan.problems.append(
                f"{catalog.id} has no current release: {newest[1]} cannot be read, and supersedes those before it."
            )
    blocked = {
        (catalog, name): why for catalog, name, status, why, _, is_last in rows if is_last and status == "blocked"
    }
    notes = [
        f"{catalog}/{name}: {note}"
        for catalog, name, _, _, notes, is_last in rows
        if notes and is_last and (catalog, name) in updated
        for note in notes.splitlines()
    ]
    return SyncResult(updated, plan.dropped, blocked, plan.problems, plan.warnings + notes, questions)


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

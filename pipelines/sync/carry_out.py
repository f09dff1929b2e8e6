"""Carries out a plan: reads and checks the pending releases, and builds the next warehouse."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import chain, islice
from pathlib import Path
from threading import Thread
from typing import NamedTuple

from gearhouse.extract.errors import ClusterError, PageFailedError, UnreadableFileError
from gearhouse.extract.model import PageReading
from gearhouse.extract.runner.page_reader import PageReader
from gearhouse.warehouse.build import Builder, rebuild
from gearhouse.warehouse.errors import InputError
from gearhouse.warehouse.journal import Journal
from gearhouse.warehouse.methods.stored import own_method

from ..parsing.patterns import SlowPatternError
from ..recipes.corrections import load_corrections
from ..recipes.own_suites import load_suites
from ..recipes.recipe import load_recipe
from ..workspace.change import Change, Key
from ..workspace.folders import Catalog, Workspace
from ..workspace.manifest import Release
from .fingerprints import fingerprint, warehouse_version
from .gate import hold_back_shrunken_releases, note_what_has_passed
from .own_methods import take_own_method
from .plan import Plan
from .progress import progress_bar
from .read_options import ReadOptions


@contextmanager
def open_reader(workspace: Workspace | None, options: ReadOptions) -> Iterator[PageReader]:
    try:
        with PageReader(options.workers, workspace.cache if workspace else None, options.scheduler) as reader:
            yield reader
    except UnreadableFileError as error:
        raise InputError(str(error)) from error


def read_pages(
    reader: PageReader, path: Path, sha256: str | None, options: ReadOptions, label: str
) -> list[PageReading]:
    with progress_bar(label, options.progress) as advance:
        pages = reader.read(path, password=options.password, sha256=sha256, progress=advance)
        first = list(islice(pages, 1))  # an unreadable file is refused before the slow import begins
        with _checks_loading():
            return [*first, *pages]


def carry_out(change: Change, plan: Plan, reader: PageReader, options: ReadOptions) -> list[Key]:
    """Gives the releases that were read. A broken recipe or an unreadable new file stops the run."""
    for catalog, release in plan.pending:
        validate_files(catalog, release.name)
    with rebuild(change.workspace.warehouse) as builder, collecting_rarely():
        if plan.is_outdated:
            plan.warnings += builder.install(warehouse_version())
        for old, new in plan.moves:
            if new:
                builder.rename_release(old, new)
            else:
                builder.drop_release(*old)
        loader = _Loader(builder, plan, reader, options, change.journal)
        updated = [(catalog.id, release.name) for catalog, release in plan.pending if loader.load(catalog, release)]
        for key, position, accepted in plan.placements():
            builder.place_release(*key, position, accepted)
        hold_back_shrunken_releases(builder, plan)
        builder.mark_current_releases(plan.current_releases(builder.statuses()))
        for catalog in dict.fromkeys(catalog for catalog, _ in plan.pending):
            take_own_method(builder, catalog)
        note_what_has_passed(builder, plan)
        plan.save_manifests(change.journal)
    return updated


@contextmanager
def _checks_loading() -> Iterator[None]:
    """Great Expectations takes seconds to import, and this process is idle while its workers read."""

    def load() -> None:
        with suppress(Exception):  # it will fail again, in the open, when it is needed
            from gearhouse.checks import expectations

            expectations.load()

    thread = Thread(target=load)
    with collecting_rarely():
        thread.start()
        try:
            yield
        finally:
            thread.join()


@contextmanager
def collecting_rarely() -> Iterator[None]:
    """An import or a release makes many small objects and few cycles, so frequent sweeps would find nothing."""
    thresholds = gc.get_threshold()
    gc.set_threshold(200_000, 20, 100)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


def validate_files(catalog: Catalog, release: str | None = None) -> None:
    if catalog.recipe.exists():
        load_recipe(catalog.recipe, catalog.override(release) if release else None)
    load_corrections(catalog.corrections)
    load_suites(catalog.suite_files())


class _Loader(NamedTuple):
    builder: Builder
    plan: Plan
    reader: PageReader
    options: ReadOptions
    journal: Journal

    def load(self, catalog: Catalog, release: Release) -> bool:
        """Says whether the release's rows were replaced."""
        old = self.plan.stored.get((catalog.id, release.name))
        # Or accepting one outvoted figure would publish all the others.
        was_checked = bool(old and old.cross_checked and release.digests & set(old.digests))
        try:
            self._put(catalog, release, self.plan.cross_check or was_checked)
        except SlowPatternError as error:
            raise error.placed_in(catalog.override(release.name), catalog.recipe) from None
        except ClusterError:
            raise
        except UnreadableFileError as error:
            if old and old.status != "blocked" and old.has_files_of(release):
                self.plan.problems.append(
                    f"{catalog.id}/{release.name} is kept as it was, since it cannot be read again: {error}"
                )
                return False
            if not (isinstance(error, PageFailedError) or (old and old.status == "blocked")):
                raise
            self._put_unread(catalog, release, str(error))
        return True

    def _put(self, catalog: Catalog, release: Release, cross_check: bool) -> None:
        from .choose_recipe import provide_recipe, recognise

        reader, options = self.reader, self.options
        files = [reader.second_reader(catalog.folder / it.file, options.password, it.sha256) for it in release.files]
        pages = [
            self.plan.pages_at_hand.pop(file.sha256, [])
            or read_pages(reader, file.path, file.sha256, options, f"{catalog.id}/{file.path.name}")
            for file in files
        ]
        if not catalog.recipe.exists():
            self.plan.verdicts_at_hand |= provide_recipe(catalog, files, pages, recognise(pages), self.journal)

        import pandas as pd

        from .run_release import Job, run_release

        stamp = fingerprint(catalog, release)  # before the files are read, so that an edit meanwhile is seen next time
        recipe = load_recipe(catalog.recipe, catalog.override(release.name))
        corrections, suites = load_corrections(catalog.corrections), load_suites(catalog.suite_files())
        job = Job(release.name, recipe, corrections, suites, cross_check, release.is_new, self.plan.verdicts_at_hand)
        frames, summary = run_release(job, files, pages)
        summary |= _identity(release) | {"fingerprint": stamp, "cross_checked": cross_check}
        summary |= {"maker": recipe.maker, "title": recipe.title, "is_draft": recipe.draft}
        summary["method"] = own_method(catalog.id) if catalog.method.exists() else recipe.method
        summary["dimension_letters"] = recipe.dimension_letters.as_rows() or None
        summary["source_kind"] = release.source_kind or summary["source_kind"]
        self.builder.put_release(catalog.id, release.name, chain(frames, [("releases", pd.DataFrame([summary]))]))

    def _put_unread(self, catalog: Catalog, release: Release, reason: str) -> None:
        """With no fingerprint, so that the next sync tries its pages again."""
        import pandas as pd

        summary = _identity(release) | {"blocked_because": reason, "cross_checked": False}
        self.builder.put_release(catalog.id, release.name, [("releases", pd.DataFrame([summary]))])


def _identity(release: Release) -> dict[str, object]:
    return {"file": release.files[0].file, "sha256": release.files[0].sha256, "is_new": release.is_new}

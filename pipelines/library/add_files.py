"""Takes files into a workspace as new releases. If that fails or is interrupted, the workspace is left as it was."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from gearhouse.checks.verdicts import VerdictsAtHand
from gearhouse.extract.document import inspect_file
from gearhouse.extract.errors import ClusterError, PageFailedError, UnreadableFileError
from gearhouse.extract.model import PageReading
from gearhouse.extract.runner.page_reader import PageReader
from gearhouse.warehouse.errors import InputError
from gearhouse.warehouse.journal import sha256_of

from ..sync.carry_out import collecting_rarely, open_reader, read_pages, validate_files
from ..sync.choose_recipe import provide_recipe, recognise
from ..sync.plan import make_plan
from ..sync.read_options import ReadOptions
from ..sync.run_sync import SyncResult, follow
from ..workspace.change import Change, Move, changing
from ..workspace.folders import Catalog, Workspace, as_name, checked_name
from ..workspace.manifest import RELEASE_SUFFIXES, in_order_of_name, may_be_a_release, read_manifest
from .file_release import Arrival, Filing, file_release

_DEFAULT_SUFFIX = {"pdf": ".pdf", "image": ".png", "converted": ".txt", "workbook": ".xlsx"}


@dataclass(frozen=True)
class Addition:
    paths: list[Path]  # files, or folders of them
    catalog: str | None = None
    draft: bool = False
    filing: Filing = field(default_factory=Filing)

    def check(self) -> None:
        if not self.paths:
            raise InputError("there is no file to add")
        if self.filing.release is not None:
            checked_name(self.filing.release, "release name")
        if self.catalog is not None:
            checked_name(self.catalog, "catalogue id")
        elif self.filing.append or self.filing.before:
            raise InputError("--append and --before need --catalog, to say whose release is meant")

    @property
    def is_a_library(self) -> bool:
        """Whether each file is a catalogue of its own."""
        return self.catalog is None and (len(self.paths) > 1 or self.paths[0].is_dir())


def run_add(workspace: Workspace, addition: Addition, options: ReadOptions) -> SyncResult:
    addition.check()
    with open_reader(workspace, options) as reader, collecting_rarely():
        intake = _Intake(workspace, addition, reader, options)
        files = list(intake.files())
        if not addition.is_a_library:
            intake.arrivals(files)  # a file that cannot be read makes no workspace
        if not workspace.raw.exists() and workspace.root.is_dir() and not workspace.warehouse.exists():
            with suppress(OSError):  # if it cannot be made, the lock below says so
                workspace.raw.mkdir()
        with changing(workspace) as change:
            if addition.is_a_library:
                intake.take_each(files, change)
            else:
                intake.take(files, change)
            plan = make_plan(change)
            plan.warnings += intake.remarks
            plan.pages_at_hand, plan.verdicts_at_hand = intake.pages_at_hand, intake.verdicts_at_hand
            return replace(follow(change, plan, options, reader), refused=intake.refused)


class _Intake:
    def __init__(self, workspace: Workspace, addition: Addition, reader: PageReader, options: ReadOptions) -> None:
        self.workspace, self.addition, self.reader, self.options = workspace, addition, reader, options
        self.remarks: list[str] = []
        self.refused: list[str] = []
        self.pages_at_hand: dict[str, list[PageReading]] = {}
        self.verdicts_at_hand: VerdictsAtHand = {}
        self._arrivals: dict[Path, Arrival] = {}
        self._named: set[str] = set()

    def files(self) -> Iterator[Path]:
        for path in self.addition.paths:
            found = in_order_of_name(path) if path.is_dir() else [path]
            taken = [file for file in found if file == path or may_be_a_release(file)]
            if not taken:
                raise InputError(
                    f"{path}: this folder holds no catalogue. Expected one of {' '.join(RELEASE_SUFFIXES)}"
                )
            yield from taken
            for other in (file for file in found if file not in taken and not file.name.startswith(".")):
                why = "folders within are not searched" if other.is_dir() else "by its name it is no catalogue"
                self.remarks.append(f"{other} was not added: {why}.")

    def arrivals(self, files: list[Path]) -> list[Arrival]:
        """Each once, should one be given twice."""
        for file in (file for file in files if file not in self._arrivals):
            kind, suffix = inspect_file(file, self.options.password).kind, file.suffix.lower()
            fits = suffix in RELEASE_SUFFIXES and (kind == "workbook") == (suffix == ".xlsx")
            self._arrivals[file] = Arrival(file, sha256_of(file), suffix if fits else _DEFAULT_SUFFIX[kind])
        return list({self._arrivals[file].sha256: self._arrivals[file] for file in files}.values())

    def take_each(self, files: list[Path], change: Change) -> None:
        for file in files:
            try:
                with change.journal.step():
                    self.take([file], change)
            except ClusterError:
                raise
            except (UnreadableFileError, InputError) as error:
                self.refused.append(f"{file} was not added: {str(error).removeprefix(f'{file.name}: ')}")

    def take(self, files: list[Path], change: Change) -> None:
        """The files of one release."""
        addition, arrivals = self.addition, self.arrivals(files)
        catalog = self.workspace.catalog(addition.catalog) if addition.catalog else self._holder_of(arrivals[0])
        pages = None if catalog and catalog.recipe.exists() else self._pages(arrivals)
        bundled = recognise(pages) if pages and not addition.draft else None
        catalog = catalog or self.workspace.catalog(bundled.id if bundled else self._new_id(files[0]))
        if addition.draft and catalog.recipe.exists():
            raise InputError(f"{catalog.recipe} exists. To draft anew, remove it or choose another --catalog.")
        first = files[0] if addition.is_a_library else addition.paths[0]
        name = as_name(first.resolve().name if first.is_dir() else first.stem)
        filed = file_release(catalog, arrivals, name, addition.filing, change.journal)
        if pages is not None and not catalog.recipe.exists():
            readers = [self.reader.second_reader(it.path, self.options.password, it.sha256) for it in arrivals]
            self.verdicts_at_hand |= provide_recipe(catalog, readers, pages, bundled, change.journal)
        if pages and not addition.is_a_library:  # those of a whole library would not fit in memory
            self.pages_at_hand = {it.sha256: own for it, own in zip(arrivals, pages, strict=True)}
        validate_files(catalog)
        self.remarks += filed.remarks
        change.moves += [Move((catalog.id, name)) for name in filed.absorbed]

    def _pages(self, arrivals: list[Arrival]) -> list[list[PageReading]] | None:
        try:
            return [read_pages(self.reader, it.path, it.sha256, self.options, it.path.name) for it in arrivals]
        except PageFailedError:  # the sync records it as a blocked release
            return None

    def _holder_of(self, arrival: Arrival) -> Catalog | None:
        catalogs = self.workspace.catalogs()
        return next((it for it in catalogs if any(arrival.is_among(old.digests) for old in read_manifest(it))), None)

    def _new_id(self, file: Path) -> str:
        """`a.pdf` and `a.xlsx` in one folder are two catalogues."""
        name = as_name(file.stem).lower()
        if name in self._named:
            name = as_name(f"{file.stem[:90]}-{file.suffix[1:]}").lower()
        self._named.add(name)
        return name

"""Reading whole files: pages go out to workers or come from the cache, and return in order."""

import hashlib
import logging
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Protocol, Self

from ..document import WITHOUT_PICTURES, check_opens, check_page_number, inspect_file, kind_of
from ..errors import PageFailedError, UnreadableFileError
from ..model import Box, PageReading
from ..peers.cross_check import OwnCell
from ..peers.settings import Peer
from .cache import PageCache, decode
from .choose_reader import INSTALL_OCR, PageResult, PageTask, ocr_cache_in, ocr_is_installed, read_page
from .reread_cells import reread_cells
from .versions import reader_version
from .workers import LocalExecutor, WorkerFailedError, core_count

__all__ = ["PageReader", "SecondReader", "reader_version"]

PAGE_TIMEOUT_SECONDS = 300.0
_PAGES_AHEAD_PER_WORKER = 8  # keeps workers busy behind a slow page, and memory flat

log = logging.getLogger(__name__)
Progress = Callable[[int, int], None]
Read = Callable[[PageTask], PageResult]


class PageExecutor(Protocol):
    """Where pages are read. A future raises `WorkerFailedError` if its page is at fault."""

    @property
    def slots(self) -> int: ...

    def submit(self, function: Read, task: PageTask) -> Future[PageResult]: ...

    def close(self) -> None: ...


class PageReader:
    """Starts workers when a page first needs one, and keeps them until it is closed."""

    def __init__(
        self,
        workers: int | None = None,
        cache: Path | None = None,
        scheduler: str | None = None,
        *,
        page_timeout: float = PAGE_TIMEOUT_SECONDS,
    ) -> None:
        self._workers = workers or core_count()
        self._scheduler = scheduler
        self._page_timeout = page_timeout
        self._page_cache = cache / "pages" if cache else None
        self._ocr_cache = ocr_cache_in(cache)
        self._executor: PageExecutor | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        executor, self._executor = self._executor, None
        if executor:
            executor.close()

    def read(
        self,
        path: Path,
        *,
        pages: Sequence[int] | None = None,
        password: str | None = None,
        sha256: str | None = None,
        progress: Progress | None = None,
    ) -> Iterator[PageReading]:
        """The pages in order. `progress` gets the number done and the number wanted.

        `PageFailedError` comes last, after every other page has been yielded and cached.
        """
        if kind_of(path) in WITHOUT_PICTURES:
            yield from _read_converted(path, pages, progress)
            return
        held: list[PageReading] = []  # pages without text, until it is known whether any page has some
        has_text = needs_ocr = False
        failures: dict[int, WorkerFailedError] = {}
        file = self.second_reader(path, password, sha256)
        for _, result in self._sound_results(read_page, "", file, pages, progress, failures):
            reading: PageReading = decode(result.payload)
            _log_reading(path, reading)
            has_text = has_text or bool(reading.grids or reading.lines)
            needs_ocr = needs_ocr or result.needs_ocr
            held.append(reading)
            if has_text or not needs_ocr:
                yield from held
                held.clear()
        if held:
            raise UnreadableFileError(f"{path.name}: the pages have no usable text layer; {INSTALL_OCR}")
        _raise_if_any(path, failures)

    def second_reader(self, path: Path, password: str | None = None, sha256: str | None = None) -> "SecondReader":
        return SecondReader(self, path, sha256 or _sha256(path), password)

    def run(
        self,
        function: Read,
        key: str,
        file: "SecondReader",
        pages: Sequence[int] | None,
        progress: Progress | None = None,
    ) -> Iterator[tuple[int, Any]]:
        """Each page's number, and what a worker makes of it with `function`. `key` names that work in the cache.

        `PageFailedError` comes last.
        """
        failures: dict[int, WorkerFailedError] = {}
        for number, result in self._sound_results(function, key, file, pages, progress, failures):
            yield number, decode(result.payload)
        _raise_if_any(file.path, failures)

    def _sound_results(
        self,
        function: Read,
        key: str,
        file: "SecondReader",
        pages: Sequence[int] | None,
        progress: Progress | None,
        failures: dict[int, WorkerFailedError],
    ) -> Iterator[tuple[int, PageResult]]:
        """A page that fails is put into `failures` instead."""
        path, sha256, password = file.path, file.sha256, file.password
        count = _page_count(path, password, PageCache(self._page_cache, sha256, reader_version()))
        kind, numbers = kind_of(path), _page_numbers(path, pages, count)
        tasks = [PageTask(path.absolute(), sha256, kind, number, password, self._ocr_cache) for number in numbers]
        cache = PageCache(self._page_cache, sha256, reader_version(), key)
        with closing(self._results(function, tasks, cache)) as results:
            for done, (number, result) in enumerate(results, start=1):
                if progress:
                    progress(done, len(tasks))
                if isinstance(result, WorkerFailedError):
                    failures[number] = result
                else:
                    yield number, result

    def _results(
        self, function: Read, tasks: list[PageTask], cache: PageCache
    ) -> Generator[tuple[int, PageResult | WorkerFailedError], None, None]:
        waiting = deque(tasks)
        order: deque[int] = deque()
        ready: dict[int, PageResult | WorkerFailedError] = {}
        running: dict[Future[PageResult], int] = {}
        opens = False
        try:
            while waiting or order:
                while waiting and len(order) < _PAGES_AHEAD_PER_WORKER * (
                    self._executor.slots if self._executor else 1
                ):
                    task = waiting.popleft()
                    order.append(task.number)
                    if payload := cache.load(task.number):
                        ready[task.number] = PageResult(payload)
                        continue
                    if not opens and task.kind == "pdf":  # a missing password is the file's fault, not a page's
                        check_opens(task.path, task.password)
                        opens = True
                    running[self._started().submit(function, task)] = task.number
                # Pages are cached as they finish, not as their turn comes, so an interruption loses none.
                for future in wait(running, 0 if order[0] in ready else None, FIRST_COMPLETED).done:
                    number = running.pop(future)
                    try:
                        ready[number] = result = future.result()
                    except WorkerFailedError as failure:
                        ready[number] = failure
                        continue
                    if not result.needs_ocr:
                        cache.store(number, result.payload)
                if order[0] in ready:
                    yield order[0], ready.pop(order.popleft())
        finally:
            for future in running:
                future.cancel()

    def _started(self) -> PageExecutor:
        if self._executor is None:
            if self._scheduler:
                from .cluster import ClusterExecutor

                self._executor = ClusterExecutor(self._scheduler, self._page_timeout)
            else:
                self._executor = LocalExecutor(self._workers, self._page_timeout)
        return self._executor


@dataclass(frozen=True)
class SecondReader:
    """Further readings of one file: by a peer, or by OCR at a higher resolution. Workers make them all."""

    reader: PageReader
    path: Path
    sha256: str
    password: str | None = None

    @property
    def is_pdf(self) -> bool:
        return kind_of(self.path) == "pdf"

    def grids(self, peer: Peer, pages: Sequence[int] | None, progress: Progress | None = None) -> Iterator[PageReading]:
        """The pages as the peer cuts them into cells, with our words. Those with no text layer are passed over."""
        from ..peers.read_page import read_grids

        work = partial(read_grids, peer)
        for _, reading in self.reader.run(work, f"grids {peer}", self, pages, progress) if self.is_pdf else ():
            if reading:
                _log_reading(self.path, reading)
                yield reading

    def text_pages(
        self, peer: Peer, pages: Sequence[int] | None, progress: Progress | None = None
    ) -> Iterator[PageReading]:
        """As `grids`, for a person who asked for this peer: each page named, or else some page, must have text."""
        needs = f"{peer.name} reads only the text layer of a PDF"
        if not self.is_pdf:
            kind = {"converted": "a text file", "workbook": "a workbook"}.get(kind_of(self.path), "an image")
            raise UnreadableFileError(f"{self.path.name}: {needs}, and this is {kind}. Name no reader for it.")
        done = set()
        for reading in self.grids(peer, pages, progress):
            done.add(reading.number)
            yield reading
        if (lacking := sorted(set(pages or ()) - done)) or not (done or pages is not None):
            what = f"page {lacking[0]}" if lacking else "this file"
            raise UnreadableFileError(f"{self.path.name}: {needs}, and {what} has none. Name no reader for a scan.")

    def own_cells(self, peer: Peer, pages: Sequence[int]) -> Iterator[tuple[int, list[OwnCell]]]:
        """Each page's number, and the peer's cells with its own text in them."""
        from ..peers.read_page import read_own_cells

        work = partial(read_own_cells, peer)
        for number, cells in self.reader.run(work, f"own cells {peer}", self, pages) if pages else ():
            yield number, cells or []

    def reread(self, page: int, boxes: list[Box]) -> list[tuple[str, float] | None]:
        """The text in each box and the confidence in it, by OCR. None where there is none to be had."""
        if kind_of(self.path) in WITHOUT_PICTURES or not ocr_is_installed():
            return [None] * len(boxes)
        ((_, readings),) = self.reader.run(partial(reread_cells, boxes), f"reread {boxes}", self, [page])
        return [reading and tuple(reading) for reading in readings]


def _sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _page_count(path: Path, password: str | None, cache: PageCache) -> int:
    """A file that is wholly cached needs neither opening nor its password."""
    if password is None and (cached := cache.load("count")):
        return int(cached)
    count = inspect_file(path, password).pages
    cache.store("count", str(count).encode())
    return count


def _page_numbers(path: Path, wanted: Sequence[int] | None, count: int) -> list[int]:
    for number in wanted or ():
        check_page_number(path, number, count)
    return sorted(set(range(1, count + 1) if wanted is None else wanted))


def _read_converted(path: Path, pages: Sequence[int] | None, progress: Progress | None) -> Iterator[PageReading]:
    """Quick, and safe from crashes: it needs neither workers nor a cache."""
    from ..text.pages import read_converted
    from ..text.sheets import read_workbook

    numbers = set(_page_numbers(path, pages, inspect_file(path).pages))
    read = read_workbook if kind_of(path) == "workbook" else read_converted
    for done, reading in enumerate((page for page in read(path) if page.number in numbers), start=1):
        if progress:
            progress(done, len(numbers))
        _log_reading(path, reading)
        yield reading


def _log_reading(path: Path, reading: PageReading) -> None:
    log.info(
        "%s, page %d: read by %s; tables found: %d", path.name, reading.number, reading.read_by, len(reading.grids)
    )


def _raise_if_any(path: Path, failures: dict[int, WorkerFailedError]) -> None:
    if causes := [f"page {number}: {failure}" for number, failure in failures.items()]:
        more = f"; and {len(causes) - 5} more pages" if len(causes) > 5 else ""
        message = f"{path.name}, {'; '.join(causes[:5])}{more}"
        raise PageFailedError(message, tuple(failures)) from next(iter(failures.values()))

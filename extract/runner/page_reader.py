"""Reading whole files: pages go out to workers or come from the cache, and return in order."""

import hashlib
import logging
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import closing
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Protocol, Self

from ..document import check_page_number, inspect_file, kind_of, open_pdf, open_picture
from ..errors import PageFailedError, UnreadableFileError
from ..model import Box, PageReading
from .cache import PageCache, decode
from .choose_reader import INSTALL_OCR, PageResult, PageTask, ocr_cache_in, ocr_is_installed, read_page
from .versions import reader_version
from .workers import LocalExecutor, WorkerFailedError, core_count

if TYPE_CHECKING:
    from ..scan.closer_look import CloserLook

__all__ = ["PageReader", "reader_version", "reread_cell"]

PAGE_TIMEOUT_SECONDS = 300.0
_PAGES_AHEAD_PER_WORKER = 8  # keeps workers busy behind a slow page, and memory flat

log = logging.getLogger(__name__)
Progress = Callable[[int, int], None]


class PageExecutor(Protocol):
    """Where pages are read. A future raises `WorkerFailedError` if its page is at fault."""

    @property
    def slots(self) -> int: ...

    def submit(self, function: Callable[[PageTask], PageResult], task: PageTask) -> Future[PageResult]: ...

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
        kind = kind_of(path)
        if kind == "converted":
            yield from _read_converted(path, pages, progress)
            return
        if sha256 is None:
            with path.open("rb") as file:
                sha256 = hashlib.file_digest(file, "sha256").hexdigest()
        cache = PageCache(self._page_cache, sha256, reader_version())
        numbers = _page_numbers(path, pages, _page_count(path, password, cache))
        tasks = [PageTask(path.absolute(), sha256, kind, number, password, self._ocr_cache) for number in numbers]

        failures: dict[int, WorkerFailedError] = {}
        held: list[PageReading] = []  # pages without text, until it is known whether any page has some
        has_text = needs_ocr = False
        with closing(self._results(tasks, cache)) as results:
            for done, (number, result) in enumerate(results, start=1):
                if progress:
                    progress(done, len(tasks))
                if isinstance(result, WorkerFailedError):
                    failures[number] = result
                    continue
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
        if failures:
            raise _page_failure(path, failures) from next(iter(failures.values()))

    def _results(
        self, tasks: list[PageTask], cache: PageCache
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
                        open_pdf(task.path, task.password).close()
                        opens = True
                    running[self._started().submit(read_page, task)] = task.number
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

    numbers = set(_page_numbers(path, pages, inspect_file(path).pages))
    for done, reading in enumerate((page for page in read_converted(path) if page.number in numbers), start=1):
        if progress:
            progress(done, len(numbers))
        _log_reading(path, reading)
        yield reading


def _log_reading(path: Path, reading: PageReading) -> None:
    log.info(
        "%s, page %d: read by %s; tables found: %d", path.name, reading.number, reading.read_by, len(reading.grids)
    )


def _page_failure(path: Path, failures: dict[int, WorkerFailedError]) -> PageFailedError:
    causes = [f"page {number}: {failure}" for number, failure in failures.items()]
    more = f"; and {len(causes) - 5} more pages" if len(causes) > 5 else ""
    return PageFailedError(f"{path.name}, {'; '.join(causes[:5])}{more}", tuple(failures))


def reread_cell(path: Path, page: int, bbox: Box, password: str | None = None) -> tuple[str, float] | None:
    """The text in a box and the confidence in it, by OCR at a higher resolution. None if there is none to be had."""
    if kind_of(path) == "converted" or not ocr_is_installed():
        return None
    return _closer_look(path, path.stat().st_mtime_ns, page, password).read(bbox)


@lru_cache(maxsize=1)
def _closer_look(path: Path, modified: int, page: int, password: str | None) -> "CloserLook":
    from ..scan.closer_look import CloserLook

    with open_picture(path, page, password) as picture:
        return CloserLook(picture)

"""Reading pages on a Dask cluster. Files travel through the scheduler, so no shared file system is needed."""

import tempfile
import threading
from collections.abc import Callable
from concurrent.futures import Future, InvalidStateError
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..errors import ClusterError
from .choose_reader import PageResult, PageTask, ocr_cache_in
from .versions import source_version
from .workers import Worker, WorkerFailedError

CONNECT_SECONDS = 5.0
NO_WORKER_SECONDS = 60.0
_PIECE_BYTES = 8_000_000
_FILES_KEPT = 4

Read = Callable[[PageTask], PageResult]


class ClusterExecutor:
    def __init__(self, address: str, timeout: float) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise ClusterError("--scheduler needs Dask; install it with: pip install 'gearhouse[cluster]'") from None
        try:
            self._client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise ClusterError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        self._address = address
        self._timeout = timeout
        self._file: tuple[str, list[Any]] = ("", [])
        self._running: dict[Future[PageResult], Any] = {}
        self._lost: ClusterError | None = None
        self._closed = threading.Event()
        self.slots = 1
        threading.Thread(target=self._watch, daemon=True).start()

    def submit(self, function: Read, task: PageTask) -> Future[PageResult]:
        if self._lost:
            raise self._lost
        outcome: Future[PageResult] = Future()
        try:
            pieces = self._pieces(task)
            # No paths: they mean nothing on the other machine.
            fields = (task.sha256, task.kind, task.number, task.password)
            remote = self._client.submit(
                _read_remotely, function, fields, pieces, source_version(), self._timeout, pure=False
            )
        except Exception as error:
            raise ClusterError(f"lost the Dask scheduler at {self._address}: {error}") from error
        self._running[outcome] = remote
        outcome.add_done_callback(lambda done: self._running.pop(done).release())
        remote.add_done_callback(lambda done: self._settle(outcome, done))
        return outcome

    def _pieces(self, task: PageTask) -> list[Any]:
        """The file as tasks. Scattered data would die with its worker; the scheduler can hand a task out again."""
        if self._file[0] != task.sha256:
            with task.path.open("rb") as file:
                pieces = iter(lambda: file.read(_PIECE_BYTES), b"")
                self._file = (task.sha256, [self._client.submit(bytes, piece, pure=False) for piece in pieces])
        return self._file[1]

    def _settle(self, outcome: Future[PageResult], remote: Any) -> None:
        from distributed import KilledWorker

        with suppress(InvalidStateError):  # cancelled meanwhile
            try:
                outcome.set_result(remote.result())
            except (WorkerFailedError, ClusterError) as error:
                outcome.set_exception(error)
            except KilledWorker:
                outcome.set_exception(WorkerFailedError("it crashed each cluster worker that took it"))
            except BaseException as error:
                outcome.set_exception(ClusterError(f"the Dask cluster at {self._address} failed: {error!r}"))

    def _watch(self) -> None:
        """Follow the cluster's size. Dask itself would wait for ever on a cluster that has no workers."""
        deserted = 0.0
        while not self._closed.is_set():
            try:
                threads = sum(self._client.nthreads().values())
            except Exception:
                threads = 0
            self.slots = max(threads, 1)
            deserted = 0 if threads or not self._running else deserted + 0.5
            if deserted > NO_WORKER_SECONDS:
                self._lost = ClusterError(
                    f"the Dask cluster at {self._address} has had no worker for {NO_WORKER_SECONDS:g} seconds."
                )
                for outcome in list(self._running):
                    with suppress(InvalidStateError):
                        outcome.set_exception(self._lost)
            self._closed.wait(0.5)

    def close(self) -> None:
        self._closed.set()
        self._client.close()


class _Station(threading.local):
    """What each thread of a Dask worker keeps. Pages are read in a child process here too:
    PDFium is not thread-safe, and a bad page must not take the Dask worker down."""

    def __init__(self) -> None:
        self.worker = Worker()
        self._folder: Path | None = None
        self._files: list[Path] = []

    def local_copy(self, sha256: str, pieces: list[bytes]) -> Path:
        if self._folder is None:
            from distributed import get_worker

            # Dask clears its own folder, also after a worker was killed.
            self._folder = Path(tempfile.mkdtemp(prefix="gearhouse-", dir=get_worker().local_directory))
        path = self._folder / sha256
        if path not in self._files:
            with path.open("wb") as file:
                file.writelines(pieces)
            self._files.append(path)
            if len(self._files) > _FILES_KEPT:
                with suppress(OSError):
                    self._files.pop(0).unlink()
        return path


_station = _Station()


def _read_remotely(function: Read, fields: Any, pieces: list[bytes], version: str, timeout: float) -> PageResult:
    if version != source_version():
        raise ClusterError("a Dask worker has another version of gearhouse: install the same one on every machine.")
    sha256, kind, number, password = fields
    task = PageTask(_station.local_copy(sha256, pieces), sha256, kind, number, password, ocr_cache_in(None))
    return _station.worker.call(function, task, timeout)

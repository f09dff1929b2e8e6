"""Worker processes that may crash or hang without harm to their parent or to each other.

`ProcessPoolExecutor` will not do: one crash breaks the whole pool, it cannot time a task out,
and where it spawns it runs the user's script again.
"""

import contextlib
import faulthandler
import gc
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import IO, Any, TypeVar

Task = TypeVar("Task")
Result = TypeVar("Result")

_BOOTSTRAP = "import sys; sys.path[:] = sys.argv[1:]; from gearhouse.extract.runner.workers import serve; serve()"
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class WorkerFailedError(Exception):
    """A task crashed or hung its worker, or met a fault of ours."""


def core_count() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Worker:
    """One child process, started on first use and again after it dies. For one thread at a time."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._retired = False
        self._lock = threading.Lock()

    def call(self, function: Callable[[Task], Result], task: Task, timeout: float) -> Result:
        """A crash gets a second try in a fresh process, since the system may have killed the first."""
        request = pickle.dumps((timeout, pickle.dumps((function, task))))
        for _ in range(2):
            process = self._running()
            assert process.stdin and process.stdout
            overdue = threading.Event()
            timer = threading.Timer(timeout, _stop_overdue, (process, overdue))
            timer.daemon = True
            timer.start()
            try:
                process.stdin.write(request)
                process.stdin.flush()
                succeeded, outcome = pickle.load(process.stdout)
            except (OSError, EOFError, ValueError, pickle.UnpicklingError):
                _reap(process)
                if overdue.is_set():
                    raise WorkerFailedError(f"it hung its worker for {timeout:g} seconds") from None
                continue
            except BaseException:  # after Ctrl-C, this task's answer must not be taken for the next one's
                _reap(process)
                raise
            finally:
                timer.cancel()
            if not succeeded:
                raise outcome
            result: Result = outcome
            return result
        raise WorkerFailedError(f"it crashed its worker (exit code {process.returncode})")

    def _running(self) -> subprocess.Popen[bytes]:
        with self._lock:
            if self._retired:
                raise WorkerFailedError("the reader was closed")
            if self._process is None or self._process.returncode is not None:
                self._process = subprocess.Popen(
                    [sys.executable, "-c", _BOOTSTRAP, *map(str, sys.path)],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    env=os.environ | _ONE_THREAD,
                    start_new_session=True,  # Ctrl-C is for the parent to handle
                )
            return self._process

    def retire(self) -> None:
        with self._lock:
            self._retired = True
            if self._process is not None:
                _reap(self._process)


def _stop_overdue(process: subprocess.Popen[bytes], overdue: threading.Event) -> None:
    overdue.set()
    process.kill()


def _reap(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    process.wait()
    for pipe in filter(None, (process.stdin, process.stdout)):
        with contextlib.suppress(OSError):
            pipe.close()


class LocalExecutor:
    """Runs tasks on this machine, starting no more processes than are kept busy."""

    def __init__(self, workers: int, timeout: float) -> None:
        self.slots = workers
        self._timeout = timeout
        self._workers = [Worker() for _ in range(workers)]
        self._idle: queue.LifoQueue[Worker] = queue.LifoQueue()
        for worker in self._workers:
            self._idle.put(worker)
        self._threads = ThreadPoolExecutor(workers, thread_name_prefix="gearhouse-worker")

    def submit(self, function: Callable[[Task], Result], task: Task) -> Future[Result]:
        return self._threads.submit(self._run, function, task)

    def _run(self, function: Callable[[Task], Result], task: Task) -> Result:
        worker = self._idle.get()
        try:
            return worker.call(function, task, self._timeout)
        finally:
            self._idle.put(worker)

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for worker in self._workers:
            worker.retire()
        self._threads.shutdown()


def serve() -> None:
    """The child's side: answer requests until the parent's end of the pipe closes."""
    gc.set_threshold(100_000, 20, 100)  # a page makes many small objects and few cycles
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # Whatever a library prints or reads must stay out of the pipes.
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    inbox: queue.SimpleQueue[tuple[float, bytes]] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, inbox), daemon=True).start()
    while True:
        timeout, request = inbox.get()
        # Ends an orphan that is stuck while holding the interpreter's lock, which `_listen` cannot.
        faulthandler.dump_traceback_later(timeout + 10, exit=True, file=nowhere)
        reply = _answer(request)
        faulthandler.cancel_dump_traceback_later()
        try:
            replies.write(pickle.dumps(reply))
            replies.flush()
        except OSError:
            os._exit(0)


def _listen(requests: IO[bytes], inbox: queue.SimpleQueue[tuple[float, bytes]]) -> None:
    try:
        while True:
            inbox.put(pickle.load(requests))
    finally:
        os._exit(0)  # the system closes the pipe however the parent ends


def _answer(request: bytes) -> tuple[bool, Any]:
    try:
        function, task = pickle.loads(request)
        return True, function(task)
    except OSError as error:
        return False, error
    except Exception as error:
        import traceback

        place = traceback.extract_tb(error.__traceback__)[-1]
        failure = WorkerFailedError(f"{type(error).__name__} in {place.name}: {error}")
        failure.add_note(traceback.format_exc())
        return False, failure

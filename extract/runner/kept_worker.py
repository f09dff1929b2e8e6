"""One worker for the whole process, which opens and draws files outside the reading of their pages.

PDFium bears one thread, even in the finalizers that the garbage collector runs, and a bad file can crash it. So the
caller's process never loads it.
"""

import atexit
import os
import threading
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from ..errors import UnreadableFileError
from .workers import Worker, WorkerFailedError

Result = TypeVar("Result")

_MOST_SECONDS = 120.0


class _KeptWorker:
    def __init__(self) -> None:
        self.start_afresh()
        atexit.register(lambda: self._worker.retire())
        if hasattr(os, "register_at_fork"):  # a forked child must not talk through its parent's pipes
            os.register_at_fork(after_in_child=self.start_afresh)

    def start_afresh(self) -> None:
        self._worker, self._turn = Worker(), threading.Lock()

    def call(self, place: str, function: Callable[..., Result], *arguments: object) -> Result:
        """Raises `UnreadableFileError`, naming `place` if the worker fails. Paths must be absolute."""
        try:
            with self._turn:
                outcome = self._worker.call(_outcome, partial(function, *arguments), _MOST_SECONDS)
        except WorkerFailedError as failure:
            raise UnreadableFileError(f"{place}: {failure}.") from failure
        if isinstance(outcome, UnreadableFileError):
            raise outcome
        return outcome


def _outcome(work: Callable[[], Result]) -> Result | UnreadableFileError:
    try:
        return work()
    except UnreadableFileError as error:
        return error


in_kept_worker = _KeptWorker().call

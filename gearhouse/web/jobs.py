"""Runs `add` and `sync` in a process of their own, so that the server stays quick and outlives a bad file."""

import json
import secrets
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

_JOBS_KEPT = 100


@dataclass
class Job:
    title: str
    then: str | None  # the address to go on to; by default, that of the catalogue that was read
    id: str = field(default_factory=lambda: secrets.token_hex(8))
    reading: str = ""
    done: int = 0
    total: int = 0
    has_ended: bool = False
    error: str = ""
    messages: list[str] = field(default_factory=list)
    catalogs: list[str] = field(default_factory=list)


class Jobs:
    """One at a time, in the order that they were asked for."""

    def __init__(self, workspace: Path, password: str | None) -> None:
        self._shared = {"workspace": str(workspace), "password": password}
        self._queue = ThreadPoolExecutor(1)
        self.by_id: dict[str, Job] = {}

    def start(
        self, job: Job, function: str, arguments: dict[str, Any], clean_up: Callable[[], object] | None = None
    ) -> Job:
        self.by_id = dict([*self.by_id.items(), (job.id, job)][-_JOBS_KEPT:])
        self._queue.submit(self._run, job, {"function": function, "arguments": self._shared | arguments}, clean_up)
        return job

    def close(self) -> None:
        self._queue.shutdown(cancel_futures=True)

    def _run(self, job: Job, order: dict[str, Any], clean_up: Callable[[], object] | None) -> None:
        command = [sys.executable, "-P", "-m", f"{__package__}.run_job"]
        try:
            with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
                assert process.stdin and process.stdout
                with process.stdin:
                    json.dump(order, process.stdin)
                for line in (line for line in process.stdout if line.startswith("{")):
                    vars(job).update(json.loads(line))
            if process.returncode:
                job.error = f"It stopped with exit code {process.returncode}. The warehouse is as it was."
        except OSError as error:
            job.error = f"It could not be started: {error}"
        finally:
            if clean_up:
                clean_up()
            job.has_ended = True

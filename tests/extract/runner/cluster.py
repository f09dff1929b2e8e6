"""A real Dask scheduler and two workers on loopback. Import `dask_cluster` into a test module to use it."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import pytest

_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@dataclass
class Cluster:
    address: str
    workers: list[subprocess.Popen[bytes]]

    def kill_worker(self) -> None:
        worker = self.workers.pop()
        worker.kill()
        worker.wait()


@pytest.fixture
def dask_cluster(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Cluster]:
    distributed = pytest.importorskip("distributed")
    folder = tmp_path_factory.mktemp("dask")
    # Workers may be handed functions from the tests, and must not lean on a shared OCR cache.
    environment = {name: value for name, value in os.environ.items() if name != "GEARHOUSE_CACHE"}
    environment |= {"PYTHONPATH": str(Path(__file__).parents[3]), "DASK_TEMPORARY_DIRECTORY": str(folder)}
    processes: list[subprocess.Popen[bytes]] = []

    def start(role: str, *options: str) -> subprocess.Popen[bytes]:
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *options, *_LOOPBACK]
        with (folder / f"{role}-{len(processes)}.log").open("wb") as log:
            processes.append(subprocess.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log))
        return processes[-1]

    try:
        start("scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
        address = _announced_address(folder / "scheduler.json")
        workers = [start("worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2)]
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield Cluster(address, workers)
    finally:
        for process in processes:
            process.kill()
            process.wait()


def _announced_address(path: Path) -> str:
    for _ in range(1200):
        try:
            return json.loads(path.read_text())["address"]
        except (OSError, ValueError):
            time.sleep(0.1)
    raise TimeoutError(f"the scheduler did not start: see the logs in {path.parent}")

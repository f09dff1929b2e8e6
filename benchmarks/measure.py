"""Times whole processes. Needs a system with `wait4`."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float  # with its workers'
    megabytes: float  # the peak of its largest process
    messages: str

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def cost_of(*arguments: object, exits: tuple[int, ...] = (0,)) -> Cost:
    environment = {name: value for name, value in os.environ.items() if not name.startswith("GEARHOUSE_")}
    with tempfile.TemporaryFile() as errors:
        began = time.perf_counter()
        process = subprocess.Popen(list(map(str, arguments)), stdout=subprocess.DEVNULL, stderr=errors, env=environment)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - began
        process.returncode = os.waitstatus_to_exitcode(status)
        errors.seek(0)
        messages = errors.read().decode(errors="replace")
    if process.returncode not in exits:
        raise RuntimeError(f"{arguments} ended with {process.returncode}:\n{messages[-2000:]}")
    kilobytes = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
    return Cost(seconds, usage.ru_utime + usage.ru_stime, kilobytes / 1024, messages)


def gearhouse(*arguments: object, exits: tuple[int, ...] = (0,)) -> Cost:
    return cost_of(Path(sys.executable).with_name("gearhouse"), *arguments, exits=exits)


def python(code: str, *arguments: object, interpreter: Path | str = sys.executable) -> Cost:
    return cost_of(interpreter, "-c", code, *arguments)


def median_of(runs: int, measure: Callable[[], Cost]) -> Cost:
    costs = [measure() for _ in range(runs)]
    middle = statistics.median_low(cost.seconds for cost in costs)
    return next(cost for cost in costs if cost.seconds == middle)

"""Progress: a bar on standard error, if that is a terminal, or calls to a listener."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

Progress = bool | Callable[[str, int, int], None]  # a listener gets what is being read, the pages done, and all


@contextmanager
def progress_bar(label: str, wanted: Progress, unit: str = "page") -> Iterator[Callable[[int, int], None] | None]:
    if callable(wanted):
        yield partial(wanted, label)
    elif wanted and sys.stderr.isatty():
        from tqdm import tqdm

        with tqdm(desc=label, unit=unit, leave=False, delay=0.3) as bar:

            def advance(done: int, total: int) -> None:
                bar.total = total
                bar.update(done - bar.n)

            yield advance
    else:
        yield None

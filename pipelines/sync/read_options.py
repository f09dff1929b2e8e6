"""How a command is to read pages."""

from dataclasses import dataclass

from .progress import Progress


@dataclass(frozen=True)
class ReadOptions:
    workers: int | None = None
    password: str | None = None
    scheduler: str | None = None
    progress: Progress = False

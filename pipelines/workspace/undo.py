"""Changes files in a way that can be taken back, so that a command which fails or is interrupted leaves no trace."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from .atomic_write import copy_atomically


class Changes:
    """Each change registers its own undoing before it is made."""

    def __init__(self, on_failure: Callable[[Callable[[], object]], object], leftovers: list[Path]) -> None:
        self._on_failure, self._leftovers = on_failure, leftovers

    def make_folder(self, folder: Path) -> None:
        if not folder.exists():
            self.make_folder(folder.parent)
            self._undo_with(folder.rmdir)
            folder.mkdir()

    def keep(self, *paths: Path) -> None:
        """For small files that are about to be written."""
        for path in paths:
            self._keep(path, path.read_bytes() if path.exists() else None)

    def move(self, source: Path, target: Path) -> None:
        self.make_folder(target.parent)
        self._undo_with(lambda: source.exists() or target.replace(source))
        source.replace(target)

    def copy(self, source: Path, target: Path) -> None:
        self.discard(target)
        self._keep(target, None)
        copy_atomically(source, target)

    def discard(self, path: Path) -> None:
        if path.exists():
            self._leftovers.append(aside := path.with_name(f".{path.name}.old"))
            self.move(path, aside)

    def _keep(self, path: Path, content: bytes | None) -> None:
        def restore() -> None:
            if content is None:
                path.unlink(missing_ok=True)
            elif not path.exists() or path.read_bytes() != content:
                path.write_bytes(content)

        self._undo_with(restore)

    def _undo_with(self, action: Callable[[], object]) -> None:
        def undo() -> None:
            with suppress(OSError):  # the other changes must still be undone
                action()

        self._on_failure(undo)

    @contextmanager
    def step(self) -> Iterator["Changes"]:
        """Changes that are undone alone if they fail, and else with the rest."""
        leftovers: list[Path] = []
        with ExitStack() as undoing:
            yield Changes(undoing.callback, leftovers)
            self._on_failure(undoing.pop_all().close)
        self._leftovers += leftovers


@contextmanager
def undone_on_failure() -> Iterator[Changes]:
    leftovers: list[Path] = []
    with ExitStack() as undoing:
        yield Changes(undoing.callback, leftovers)
        undoing.pop_all()
    for path in leftovers:
        path.unlink(missing_ok=True)

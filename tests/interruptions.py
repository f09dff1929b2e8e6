"""Stops a command at the moments that matter: when it renames or deletes a file."""

import os
import shutil
import tempfile
from contextlib import contextmanager
from itertools import count
from pathlib import Path

import pytest


@contextmanager
def killed_at_each_step(folder):
    """Gives copies of the folder as a kill would have left it, before each rename or deletion and after the last."""
    remains, seen, is_copying = [], set(), False

    def watched(function):
        def step(*arguments, **options):
            nonlocal is_copying
            if not is_copying and str(arguments[0]).startswith(str(folder)) and os.path.lexists(arguments[0]):
                is_copying = True
                keep_a_copy()
                is_copying = False
            return function(*arguments, **options)

        return step

    def keep_a_copy():
        files = [path for path in folder.rglob("*") if path.is_file() and ".gearhouse" not in path.parts]
        if (state := frozenset((path, path.stat().st_ino, path.stat().st_size) for path in files)) not in seen:
            seen.add(state)
            remains.append(shutil.copytree(folder, Path(tempfile.mkdtemp(dir=folder.parent)) / "killed"))

    with pytest.MonkeyPatch.context() as patch:
        for name in ("replace", "rename", "unlink"):
            patch.setattr(os, name, watched(getattr(os, name)))
        yield remains
    keep_a_copy()


@contextmanager
def interrupted_at(moment):
    """Presses Ctrl-C once. Moment 0 is just before the first rename, 1 just after it, and so on."""
    moments, replace = count(), os.replace

    def interruptible(*arguments):
        if next(moments) == moment:
            raise KeyboardInterrupt
        replace(*arguments)
        if next(moments) == moment:
            raise KeyboardInterrupt

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(os, "replace", interruptible)
        yield

"""PDFium's getters, called for many characters or objects at once.

A page takes tens of thousands of calls. Handles are passed as plain addresses and results land straight in an array,
so no Python frame and no ctypes object is made per call.
"""

import ctypes
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import repeat
from typing import Any

import numpy as np
import pypdfium2.raw as pdfium_c
from numpy.typing import DTypeLike

from ..arrays import Floats


def address(handle: Any) -> int:
    return ctypes.cast(handle, ctypes.c_void_p).value or 0


@cache
def function(name: str) -> Callable[..., Any]:
    """The PDFium function of that name, taking and giving addresses in place of typed pointers."""

    def plain(kind: Any) -> Any:
        return ctypes.c_void_p if hasattr(kind, "contents") else kind

    typed = getattr(pdfium_c, name)
    prototype = ctypes.PYFUNCTYPE(plain(typed.restype), *map(plain, typed.argtypes))
    return prototype(address(typed))


def _columns(arguments: Sequence[int | Sequence[int]]) -> list[Iterable[int]]:
    return [repeat(argument) if isinstance(argument, int) else argument for argument in arguments]


def returned(name: str, *arguments: int | Sequence[int]) -> list[Any]:
    """What a function returns for each item of its sequence arguments. A single argument is repeated."""
    return list(map(function(name), *_columns(arguments)))


def written(name: str, *arguments: int | Sequence[int], dtype: DTypeLike, width: int, struct: bool = False) -> Floats:
    """What a function writes to its `width` last parameters, or to one struct of that many fields: a row a call."""
    count = next(len(argument) for argument in arguments if not isinstance(argument, int))
    out = np.zeros((count, width), dtype)
    first, step = out.ctypes.data, width * out.itemsize
    fields = range(first, first + (1 if struct else width) * out.itemsize, out.itemsize)
    targets = [range(field, field + count * step, step) for field in fields]
    deque(map(function(name), *_columns(arguments), *targets), maxlen=0)
    return np.where(np.isfinite(out), out, 0).astype(np.float64)


def text_written(name: str, *arguments: int | bytes) -> str | None:
    """The UTF-16 text that a function of marks writes to its three last parameters. None if it has none to give."""
    length = ctypes.c_ulong()
    if not function(name)(*arguments, None, 0, ctypes.addressof(length)):
        return None
    buffer = ctypes.create_string_buffer(length.value)
    function(name)(*arguments, ctypes.addressof(buffer), len(buffer), ctypes.addressof(length))
    return buffer.raw.decode("utf-16-le", "replace").rstrip("\0")

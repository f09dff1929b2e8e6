"""Draws parts of a page, with chosen objects left out, to see what leaves ink."""

import ctypes
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c
from numpy.typing import NDArray

from ..arrays import Ints
from ..model import Box
from .bulk_calls import address, function, returned, written
from .objects import PageObjects

Pixels = NDArray[Any]
FAR_AWAY = 1e5  # points: beyond the largest page


@contextmanager
def left_out(objects: PageObjects, chosen: Ints) -> Iterator[None]:
    """Meanwhile PDFium neither draws nor reads these objects."""
    handles = objects.handles[chosen]
    was_active = objects.active[chosen]
    returned("FPDFPageObj_SetIsActive", handles.tolist(), 0)
    objects.active[chosen] = False
    try:
        yield
    finally:
        returned("FPDFPageObj_SetIsActive", handles[was_active].tolist(), 1)
        objects.active[chosen] = was_active


@contextmanager
def moved_away(objects: PageObjects, chosen: Ints) -> Iterator[None]:
    """PDFium drops a text object that repeats an earlier one, even one that is left out. Meanwhile none does."""
    handles = objects.handles[chosen].tolist()
    matrices = written("FPDFPageObj_GetMatrix", handles, dtype=np.float32, width=6, struct=True)

    def place(shift: float) -> None:
        shifted = (matrices + np.array([0, 0, 0, 0, 0, shift])).astype(np.float32)
        returned("FPDFPageObj_SetMatrix", handles, [row.ctypes.data for row in shifted])

    place(FAR_AWAY)
    try:
        yield
    finally:
        place(0)


def drawn(page: pdfium.PdfPage, objects: PageObjects, box: Box, scale: float) -> Pixels:
    """A box of the page in RGB, at `scale` pixels a point. Its first pixel is at the box's corner, rounded down."""
    x0, top, x1, bottom = (int(side * scale) for side in box)
    width, height = max(x1 - x0, 1), max(bottom - top, 1)
    with closing(pdfium.PdfBitmap.new_native(width, height, pdfium_c.FPDFBitmap_BGRx)) as bitmap:
        bitmap.fill_rect((255, 255, 255, 255), 0, 0, width, height)
        pdfium_c.FPDF_RenderPageBitmap(bitmap, page, -x0, -top, *(round(side * scale) for side in objects.size), 0, 0)
        return np.ascontiguousarray(bitmap.to_numpy()[..., 2::-1])


def drawn_alone(page: pdfium.PdfPage, text: int, scale: float) -> Pixels:
    """How much ink a text object leaves by itself, from 0 to 255, over its own bounds. Empty if it has none."""
    handle = function("FPDFTextObj_GetRenderedBitmap")(address(page.pdf.raw), address(page.raw), text, scale)
    if not handle:
        return np.zeros((0, 0), np.uint8)
    stride, width, height = (function(f"FPDFBitmap_Get{side}")(handle) for side in ("Stride", "Width", "Height"))
    buffer = ctypes.string_at(function("FPDFBitmap_GetBuffer")(handle), stride * height)
    function("FPDFBitmap_Destroy")(handle)
    return np.frombuffer(buffer, np.uint8).reshape(height, stride)[:, 3 : 4 * width : 4]  # the A of BGRA


def can_be_drawn(page: pdfium.PdfPage, text: int) -> bool:
    """Where a font is missing, a blank picture proves nothing."""
    return bool(drawn_alone(page, text, 1.0).any())

"""Finds the objects of layers that are switched off, such as a second language or inches beneath millimetres.

PDFium gives their text like any other and does not tell a layer's state, but it obeys that state when it draws. So a
layer is off if the page looks the same without it. A form XObject may be a layer with no mark to say so.
"""

import ctypes
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from ..arrays import Ints, Mask
from .bulk_calls import address, function, returned
from .objects import PageObjects

MOST_LAYERS = 40  # tried on a page, since each takes two small pictures; of more, the largest
MOST_PIXELS = 1600  # along the page


def switched_off(page: pdfium.PdfPage, objects: PageObjects) -> Mask:
    off = np.zeros(len(objects.handles), np.bool_)
    # What is found stays left out: of two copies that cover each other, one must count.
    with ExitStack() as found:
        for layer in _layers(objects):
            texts = layer[objects.kinds[layer] == pdfium_c.FPDF_PAGEOBJ_TEXT]
            sample = (texts if len(texts) else layer)[-1:]
            if _shows(page, objects, sample) or _shows(page, objects, layer):
                continue
            if not len(texts) or any(_has_ink(page, handle) for handle in objects.handles[texts[:20]].tolist()):
                off[layer] = True
                found.enter_context(left_out(objects, layer))
    return off


@contextmanager
def left_out(objects: PageObjects, chosen: Ints) -> Iterator[None]:
    """Meanwhile PDFium neither draws nor reads these objects."""
    handles = objects.handles[chosen].tolist()
    returned("FPDFPageObj_SetIsActive", handles, 0)
    try:
        yield
    finally:
        returned("FPDFPageObj_SetIsActive", handles, 1)


def _layers(objects: PageObjects) -> list[Ints]:
    """The objects of each marked layer and of each form with text, in painting order."""
    counts = np.array(returned("FPDFPageObj_CountMarks", objects.handles.tolist()), np.int64)
    keys = np.where(
        np.isin(objects.holders, objects.holders[objects.kinds == pdfium_c.FPDF_PAGEOBJ_TEXT]), objects.holders, 0
    )
    numbers: dict[tuple[int, int, bytes], int] = {}
    for level in range(counts.max(initial=0)):
        marked = np.flatnonzero(counts > level)
        marks = returned("FPDFPageObj_GetMark", objects.handles[marked].tolist(), level)
        names = {mark: name for mark in set(marks) if mark and (name := _layer_name(mark))}
        for index, mark in zip(marked.tolist(), marks, strict=True) if names else ():
            if mark in names:
                key = (int(keys[index]), int(objects.holders[index]), names[mark])
                keys[index] = numbers.setdefault(key, -1 - len(numbers))
    kinds, sizes = np.unique(keys[keys != 0], return_counts=True)
    largest = kinds[np.argsort(-sizes, kind="stable")[:MOST_LAYERS]]
    return sorted((np.flatnonzero(keys == key) for key in largest), key=lambda layer: int(layer[0]))


def _layer_name(mark: int) -> bytes:
    """Empty for a mark that is not of a layer."""
    buffer, length = ctypes.create_string_buffer(512), ctypes.c_ulong()
    into = (ctypes.addressof(buffer), len(buffer), ctypes.addressof(length))
    if not function("FPDFPageObjMark_GetName")(mark, *into) or buffer.raw[: length.value] != "OC\0".encode("utf-16-le"):
        return b""
    named = function("FPDFPageObjMark_GetParamStringValue")(mark, b"Name", *into)
    return buffer.raw[: length.value] if named else str(mark).encode()


def _shows(page: pdfium.PdfPage, objects: PageObjects, chosen: Ints) -> bool:
    width, height = page.get_size()
    scale = min(2.0, MOST_PIXELS / max(width, height))
    boxes = objects.bounds(chosen)
    x0, top = np.maximum(boxes[:, :2].min(axis=0) * scale - 1, 0).astype(int).tolist()
    x1, bottom = (np.minimum(boxes[:, 2:].max(axis=0), (width, height)) * scale + 1).astype(int).tolist()
    if x1 <= x0 or bottom <= top:
        return False

    def picture() -> bytes:
        bitmap = pdfium.PdfBitmap.new_native(x1 - x0, bottom - top, pdfium_c.FPDFBitmap_BGRx)
        bitmap.fill_rect((255, 255, 255, 255), 0, 0, bitmap.width, bitmap.height)
        pdfium_c.FPDF_RenderPageBitmap(bitmap, page, -x0, -top, round(width * scale), round(height * scale), 0, 0)
        pixels = bytes(bitmap.buffer)
        bitmap.close()
        return pixels

    whole = picture()
    with left_out(objects, chosen):
        return picture() != whole


def _has_ink(page: pdfium.PdfPage, text: int) -> bool:
    """Whether text can be drawn at all. Where its font is missing, a blank picture proves nothing."""
    handle = function("FPDFTextObj_GetRenderedBitmap")(address(page.pdf.raw), address(page.raw), text, 1.0)
    if not handle:
        return False
    length = function("FPDFBitmap_GetStride")(handle) * function("FPDFBitmap_GetHeight")(handle)
    inked = any(ctypes.string_at(function("FPDFBitmap_GetBuffer")(handle), length)[3::4])  # BGRA
    function("FPDFBitmap_Destroy")(handle)
    return inked

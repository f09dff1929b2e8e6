"""Finds the objects of layers that are switched off, such as a second language or inches beneath millimetres.

PDFium gives their text like any other and does not tell a layer's state, but it obeys that state when it draws. So a
layer is off if the page looks the same without it. A form XObject may be a layer with no mark to say so.
"""

from contextlib import ExitStack

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from ..arrays import Ints, Mask
from .bulk_calls import text_written
from .drawing import can_be_drawn, drawn, left_out
from .objects import PageObjects

MOST_LAYERS = 40  # tried on a page, since each takes two small pictures; of more, the largest
MOST_TRIED = 20  # text objects of a layer, to learn whether its fonts can be drawn
SCALE, MOST_PIXELS = 2.0, 1600  # pixels a point, and along the page: enough for a hairline to show


def switched_off(page: pdfium.PdfPage, objects: PageObjects, marks: list[tuple[int, int]]) -> Mask:
    """Which objects are in layers that are off. `marks` are those of `PageObjects.marks`."""
    off = np.zeros(len(objects.handles), np.bool_)
    # What is found stays left out: of two copies that cover each other, one must count.
    with ExitStack() as found:
        for layer in _layers(objects, marks):
            texts = layer[objects.kinds[layer] == pdfium_c.FPDF_PAGEOBJ_TEXT]
            sample = (texts if len(texts) else layer)[-1:]
            if _shows(page, objects, sample) or _shows(page, objects, layer):
                continue
            if not len(texts) or any(
                can_be_drawn(page, handle) for handle in objects.handles[texts[:MOST_TRIED]].tolist()
            ):
                off[layer] = True
                found.enter_context(left_out(objects, layer))
    return off


def _layers(objects: PageObjects, marks: list[tuple[int, int]]) -> list[Ints]:
    """The objects of each marked layer and of each form with text, in painting order."""
    keys = np.where(
        np.isin(objects.holders, objects.holders[objects.kinds == pdfium_c.FPDF_PAGEOBJ_TEXT]), objects.holders, 0
    )
    names = {mark: name for mark in {mark for _, mark in marks} if (name := _layer_name(mark))}
    numbers: dict[tuple[int, int, str], int] = {}
    for index, mark in marks if names else ():
        if mark in names:
            key = (int(keys[index]), int(objects.holders[index]), names[mark])
            keys[index] = numbers.setdefault(key, -1 - len(numbers))
    kinds, sizes = np.unique(keys[keys != 0], return_counts=True)
    largest = kinds[np.argsort(-sizes, kind="stable")[:MOST_LAYERS]]
    return sorted((np.flatnonzero(keys == key) for key in largest), key=lambda layer: int(layer[0]))


def _layer_name(mark: int) -> str | None:
    """None for a mark that is not of a layer."""
    if text_written("FPDFPageObjMark_GetName", mark) != "OC":
        return None
    return text_written("FPDFPageObjMark_GetParamStringValue", mark, b"Name") or str(mark)


def _shows(page: pdfium.PdfPage, objects: PageObjects, chosen: Ints) -> bool:
    scale = min(SCALE, MOST_PIXELS / max(objects.size))
    boxes = objects.boxes[chosen]
    x0, top = np.maximum(boxes[:, :2].min(axis=0) - 1, 0).tolist()
    x1, bottom = np.minimum(boxes[:, 2:].max(axis=0) + 1, objects.size).tolist()
    if x1 <= x0 or bottom <= top:
        return False
    whole = drawn(page, objects, (x0, top, x1, bottom), scale)
    with left_out(objects, chosen):
        return not np.array_equal(drawn(page, objects, (x0, top, x1, bottom), scale), whole)

"""The pictures and outlines of a page that could be print, found without drawing it."""

from contextlib import AbstractContextManager
from dataclasses import dataclass

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from ..arrays import Floats, Ints, Mask
from ..model import Box
from ..pdf.drawing import Pixels, drawn, left_out
from ..pdf.graphics import THIN
from ..pdf.objects import intersect
from ..pdf.page import TextLayer

FEWEST_SEGMENTS = 7  # of a letter's outline; a rectangle or an arrowhead has fewer
LOWEST_PRINT = 2.5  # points


@dataclass(slots=True)
class Marks:
    """Parallel arrays."""

    boxes: Floats
    is_picture: Mask
    is_filled: Mask
    segments: Ints

    def __getitem__(self, chosen: Mask) -> "Marks":
        return Marks(self.boxes[chosen], self.is_picture[chosen], self.is_filled[chosen], self.segments[chosen])

    def __len__(self) -> int:
        return len(self.boxes)

    @property
    def heights(self) -> Floats:
        return self.boxes[:, 3] - self.boxes[:, 1]

    @property
    def bounds(self) -> Box:
        (x0, top), (x1, bottom) = self.boxes[:, :2].min(axis=0).tolist(), self.boxes[:, 2:].max(axis=0).tolist()
        return x0, top, x1, bottom

    def shares_in(self, box: Box) -> Floats:
        """How much of each lies in a box."""
        parts = intersect(self.boxes, np.array([box]))
        areas = (np.maximum(boxes[:, 2:] - boxes[:, :2], 0).prod(axis=1) for boxes in (parts, self.boxes))
        return np.asarray(next(areas) / np.maximum(next(areas), 1e-9))


def find_marks(layer: TextLayer) -> Marks:
    objects = layer.objects
    sides = objects.boxes[:, 2:] - objects.boxes[:, :2]
    paths = np.flatnonzero((objects.kinds == pdfium_c.FPDF_PAGEOBJ_PATH) & (sides[:, 1] >= LOWEST_PRINT))
    segments = objects.segment_counts(paths)
    paths, segments = paths[segments >= FEWEST_SEGMENTS], segments[segments >= FEWEST_SEGMENTS]
    pictures = np.flatnonzero((objects.kinds == pdfium_c.FPDF_PAGEOBJ_IMAGE) & (sides.min(axis=1) > THIN))
    boxes = np.vstack([objects.boxes[paths], intersect(objects.boxes[pictures], objects.clips(pictures))])
    is_picture = np.arange(len(boxes)) >= len(paths)
    is_filled = np.append(objects.draw_modes(paths)[0], np.ones(len(pictures), np.bool_))
    marks = Marks(boxes, is_picture, is_filled, np.append(segments, np.zeros(len(pictures), np.int64)))
    return marks[marks.shares_in((0, 0, *objects.size)) > 0]


class Ink:
    """Draws parts of a page: all that it says, or only what its text does not explain."""

    def __init__(self, page: pdfium.PdfPage, layer: TextLayer) -> None:
        self.page, self.layer = page, layer

    def whole(self, box: Box, scale: float) -> Pixels:
        with self._without(self.layer.watermarks):
            return drawn(self.page, self.layer.objects, box, scale)

    def unexplained(self, box: Box, scale: float) -> Pixels:
        with self._without(self.layer.objects.of_kind(pdfium_c.FPDF_PAGEOBJ_TEXT)):
            return drawn(self.page, self.layer.objects, box, scale)

    def _without(self, chosen: Ints) -> AbstractContextManager[None]:
        return left_out(self.layer.objects, chosen)


def grown(box: Box, across: float, down: float) -> Box:
    return box[0] - across, box[1] - down, box[2] + across, box[3] + down


def overlap(one: Box, other: Box) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]


def around(*boxes: Box) -> Box:
    x0, top, x1, bottom = zip(*boxes, strict=True)
    return min(x0), min(top), max(x1), max(bottom)

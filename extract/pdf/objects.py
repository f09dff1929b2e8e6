"""A page's objects in painting order, with form XObjects opened and everything placed as it is displayed."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from ..arrays import Floats, Ints, Mask, counted
from .bulk_calls import address, function, returned, written

MAX_FORM_DEPTH = 16  # real files nest a few deep

# In points. PDFium does not tell a page's /UserUnit, and some pages are merely drawn at an odd scale.
USUAL_PAGE = (300, 2600)  # the longer side, from a postcard to A1
USUAL_TEXT = (2, 30)  # the shorter side of a text object
ZOOMED_TEXT = 6


@dataclass(slots=True)
class PageObjects:
    """Parallel arrays. A matrix is PDF's (a, b, c, d, e, f)."""

    handles: Ints
    kinds: Ints
    to_display: Floats  # from the space of the page or form that holds the object
    outer_clips: Floats  # the box to which that page or form is clipped
    translucent: Mask  # held by a form that lets the page show through
    holders: Ints  # the form that holds the object, or 0
    page_matrix: Floats  # from the page's own space
    zoom: float  # 1, unless the page is drawn so small or large that distances in points would mislead
    size: tuple[float, float]  # of the page, zoomed like everything here
    boxes: Floats = field(init=False)  # each object's bounds
    active: Mask = field(init=False)  # not left out just now

    def __post_init__(self) -> None:
        corners = written("FPDFPageObj_GetBounds", self.handles.tolist(), dtype=np.float32, width=4)
        self.boxes = transform_boxes(corners, self.to_display)
        self.active = np.ones(len(self.handles), np.bool_)

    def of_kind(self, kind: int) -> Ints:
        return np.flatnonzero(self.kinds == kind)

    def segment_counts(self, paths: Ints) -> Ints:
        return np.maximum(np.array(returned("FPDFPath_CountSegments", self.handles[paths].tolist()), np.int64), 0)

    def draw_modes(self, paths: Ints) -> tuple[Mask, Mask]:
        """Whether each path is filled, and whether it is stroked."""
        modes = written("FPDFPath_GetDrawMode", self.handles[paths].tolist(), dtype=np.int32, width=2)
        return modes[:, 0] > 0, modes[:, 1] > 0

    def path_points(self, paths: Ints) -> tuple[Floats, Ints, Ints]:
        """All the points of these paths as displayed, the kind of segment that each ends, and its place in `paths`."""
        handles = self.handles[paths]
        owner, place = counted(self.segment_counts(paths))
        segments = returned("FPDFPath_GetPathSegment", handles[owner].tolist(), place.tolist())
        kinds = np.array(returned("FPDFPathSegment_GetType", segments), np.int64)
        kinds[place == 0] = pdfium_c.FPDF_SEGMENT_MOVETO
        own = written("FPDFPageObj_GetMatrix", handles.tolist(), dtype=np.float32, width=6, struct=True)
        points = written("FPDFPathSegment_GetPoint", segments, dtype=np.float32, width=2)
        return transform(transform(points, own[owner]), self.to_display[paths][owner]), kinds, owner

    def marks(self) -> list[tuple[int, int]]:
        """Each object that stands in marked content, with a mark of it. The objects of one span share their mark."""
        counts = np.array(returned("FPDFPageObj_CountMarks", self.handles.tolist()), np.int64)
        marked, levels = counted(np.maximum(counts, 0))
        marks = returned("FPDFPageObj_GetMark", self.handles[marked].tolist(), levels.tolist())
        return [(index, mark) for index, mark in zip(marked.tolist(), marks, strict=True) if mark]

    def colours(self, chosen: Ints, paint: str) -> tuple[Ints, Floats]:
        """0xrrggbb and opacity (0 to 255) of the "Fill" or "Stroke" paint."""
        rgba = written(f"FPDFPageObj_Get{paint}Color", self.handles[chosen].tolist(), dtype=np.uint32, width=4)
        return (rgba[:, :3] @ (65536, 256, 1)).astype(np.int64), rgba[:, 3]

    def clips(self, chosen: Ints) -> Floats:
        """The box outside which nothing of each object shows."""
        return _clip_boxes(self.handles[chosen].tolist(), self.to_display[chosen], self.outer_clips[chosen])


def display_matrix(page: pdfium.PdfPage) -> Floats:
    """From the page's user space to points from the top left of its crop box, after /Rotate."""
    left, bottom, right, top = page.get_bbox()
    by_rotation = {
        0: (1, 0, 0, -1, -left, top),
        90: (0, 1, 1, 0, -bottom, -left),
        180: (-1, 0, 0, 1, right, -bottom),
        270: (0, -1, -1, 0, top, right),
    }
    return np.array(by_rotation[page.get_rotation()], np.float64)


def transform(points: Floats, matrix: Floats) -> Floats:
    """Points (n, 2) through one matrix, or through one each."""
    return points[:, :1] * matrix[..., 0:2] + points[:, 1:2] * matrix[..., 2:4] + matrix[..., 4:6]


def transform_boxes(boxes: Floats, matrix: Floats) -> Floats:
    xs, ys = boxes[:, 0::2], boxes[:, 1::2]
    placed = np.empty_like(boxes)
    for axis in (0, 1):
        from_x, from_y = xs * matrix[..., axis, None], ys * matrix[..., axis + 2, None]
        for side, pick in ((axis, np.minimum), (axis + 2, np.maximum)):
            placed[:, side] = pick(*from_x.T) + pick(*from_y.T) + matrix[..., axis + 4]
    return placed


def intersect(boxes: Floats, others: Floats) -> Floats:
    return np.hstack([np.maximum(boxes[:, :2], others[:, :2]), np.minimum(boxes[:, 2:], others[:, 2:])])


def page_objects(page: pdfium.PdfPage) -> PageObjects:
    objects = _objects(page, 1.0)
    texts = objects.boxes[objects.of_kind(pdfium_c.FPDF_PAGEOBJ_TEXT)]
    if not len(texts) or USUAL_PAGE[0] <= max(objects.size) <= USUAL_PAGE[1]:
        return objects
    usual = float(np.median((texts[:, 2:] - texts[:, :2]).min(axis=1)))
    return objects if not usual or USUAL_TEXT[0] <= usual <= USUAL_TEXT[1] else _objects(page, ZOOMED_TEXT / usual)


def _objects(page: pdfium.PdfPage, zoom: float) -> PageObjects:
    handle, matrix = address(page.raw), display_matrix(page) * zoom
    size = page.get_width() * zoom, page.get_height() * zoom
    handles = returned("FPDFPage_GetObject", handle, range(function("FPDFPage_CountObjects")(handle)))
    runs = list(_runs(handles, matrix, np.array([0.0, 0.0, *size]), False, ()))
    sizes = [len(run[0]) for run in runs]
    return PageObjects(
        handles=np.concatenate([run[0] for run in runs]),
        kinds=np.concatenate([run[1] for run in runs]),
        to_display=np.repeat([run[2] for run in runs], sizes, axis=0),
        outer_clips=np.repeat([run[3] for run in runs], sizes, axis=0),
        translucent=np.repeat([run[4] for run in runs], sizes),
        holders=np.repeat([run[5] for run in runs], sizes),
        page_matrix=matrix,
        zoom=zoom,
        size=size,
    )


def _runs(
    handles: list[int], matrix: Floats, clip: Floats, translucent: bool, forms: tuple[int, ...]
) -> Iterator[tuple[Ints, Ints, Floats, Floats, bool, int]]:
    """Stretches of objects that share a holder."""
    addresses = np.array(handles, np.int64)
    kinds = np.array(returned("FPDFPageObj_GetType", handles), np.int64)
    start, holder = 0, forms[-1] if forms else 0
    for index in np.flatnonzero(kinds == pdfium_c.FPDF_PAGEOBJ_FORM).tolist() if len(forms) < MAX_FORM_DEPTH else []:
        yield addresses[start:index], kinds[start:index], matrix, clip, translucent, holder
        start = index + 1
        form = handles[index]
        own = written("FPDFPageObj_GetMatrix", [form], dtype=np.float32, width=6, struct=True).reshape(3, 2)
        combined = own @ matrix[:4].reshape(2, 2)
        combined[2] += matrix[4:]
        yield from _runs(
            returned("FPDFFormObj_GetObject", form, range(function("FPDFFormObj_CountObjects")(form))),
            combined.ravel(),
            _clip_boxes([form], matrix[None], clip[None])[0],
            translucent or bool(function("FPDFPageObj_HasTransparency")(form)),
            (*forms, form),
        )
    yield addresses[start:], kinds[start:], matrix, clip, translucent, holder


def _clip_boxes(handles: list[int], matrices: Floats, outer: Floats) -> Floats:
    clips = returned("FPDFPageObj_GetClipPath", handles)
    counts = np.array(returned("FPDFClipPath_CountPaths", clips), np.int64)
    boxes = outer.copy()
    for level in range(counts.max(initial=0)):
        clipped = np.flatnonzero(counts > level)
        paths = [clips[index] for index in clipped.tolist()]
        # Objects share their clip paths, so the address of the first point names a path.
        names = np.array([name or 0 for name in returned("FPDFClipPath_GetPathSegment", paths, level, 0)])
        _, firsts, which = np.unique(names, return_index=True, return_inverse=True)
        extents = np.array([_clip_extent(paths[first], level) for first in firsts.tolist()])
        boxes[clipped] = intersect(boxes[clipped], transform_boxes(extents[which], matrices[clipped]))
    return boxes


def _clip_extent(clip: int, level: int) -> Floats:
    count = function("FPDFClipPath_CountPathSegments")(clip, level)
    if count < 1:
        return np.array([-1e9, -1e9, 1e9, 1e9])
    segments = returned("FPDFClipPath_GetPathSegment", clip, level, range(count))
    points = written("FPDFPathSegment_GetPoint", segments, dtype=np.float32, width=2)
    return np.concatenate([points.min(axis=0), points.max(axis=0)])

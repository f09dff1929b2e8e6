"""A quick look at a page: whether it has text, how large, how skewed and which way up."""

from dataclasses import dataclass

import cv2
import numpy as np

from ..model import Box
from .blots import GUESSED_UNIT_ALLOWANCE, Blot, find_blots, tight_clusters, typical_height
from .frame import Frame
from .glyph_runs import GlyphRun
from .ink import Pixels, separate, strokes
from .picture import Picture
from .recogniser import recognise
from .words import crop_of

# In pixels.
_QUICK_LOOK_PIXELS = 3_000_000  # enough to part glyphs, though not to read them
_QUICK_LOOK_UNIT = 11.0  # a digit's height at that size, on a usual page

# In degrees.
_MAX_SKEW = 8.0  # more than a page slips in a scanner
_COARSE_STEP = 0.2  # the fine search covers one such step to either side
_FINE_STEP = 0.02  # leaves about a pixel of drift across the page
_LEAST_SKEW = 0.05  # less is not worth the blur of resampling

# In points.
_USUAL_DIGIT_POINTS = (3.0, 9.0)  # outside these, the page's stated size is taken to be arbitrary
_ZOOMED_DIGIT_POINTS = 5  # the size of table print, which the grid builder expects

# Ratios and counts.
_SIDEWAYS_LEAD = 1.2  # columns of figures line up too, so a near tie goes to upright
_SKEW_SAMPLES = 40_000  # inked pixels; bounds the cost of each angle tried
_PROBE_GLYPHS = (3, 16)  # shorter runs read alike both ways up, and longer ones are slow
_PROBES = 16  # runs, spread over the page so that no one drawing decides

# In confidence, summed over the runs read.
_DECISIVE_LEAD = 2.5  # further reading is unlikely to overturn it
_UPSIDE_DOWN_LEAD = 0.5  # most pages are upright, so a near tie leaves them so


@dataclass(frozen=True, slots=True)
class Orientation:
    frame: Frame
    digit_height: float  # in the frame's points


def find_orientation(picture: Picture) -> Orientation | None:
    """None if the page shows no text. The frame may still be upside down: see `is_upside_down`."""
    width, height = picture.size
    scale = (_QUICK_LOOK_PIXELS / (width * height)) ** 0.5
    grey = np.asarray(picture.render(scale).convert("L"))
    printed = strokes(separate(grey, _QUICK_LOOK_UNIT).ink, _QUICK_LOOK_UNIT)
    blots = find_blots(printed, GUESSED_UNIT_ALLOWANCE * _QUICK_LOOK_UNIT)
    across = tight_clusters(blots, _QUICK_LOOK_UNIT)
    down = tight_clusters([blot.transposed() for blot in blots], _QUICK_LOOK_UNIT)
    sideways = _weight(down) > _SIDEWAYS_LEAD * _weight(across)
    clusters = down if sideways else across
    if len(clusters) < 2:
        return None
    digit = typical_height(clusters) / scale
    zoom = 1.0 if _USUAL_DIGIT_POINTS[0] <= digit <= _USUAL_DIGIT_POINTS[1] else _ZOOMED_DIGIT_POINTS / digit
    return Orientation(Frame(width, height, 90 if sideways else 0, _skew(printed), zoom), digit * zoom)


def _weight(clusters: list[list[Blot]]) -> int:
    return sum(len(cluster) - 1 for cluster in clusters)


def _skew(printed: Pixels) -> float:
    """The angle at which the ink falls into the sharpest rows and columns."""
    rows, columns = np.nonzero(printed)
    chosen = np.random.default_rng(0).integers(len(rows), size=_SKEW_SAMPLES)
    # Jitter keeps the pixel grid itself from favouring zero.
    x, y = np.stack((columns[chosen], rows[chosen])) + np.random.default_rng(1).random((2, len(chosen)))

    def sharpness(degrees: float) -> float:
        cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
        profiles = (np.bincount((axis - axis.min()).astype(int)) for axis in (y * cos - x * sin, x * cos + y * sin))
        return float(sum((np.convolve(profile, (1, 2, 1)) ** 2).sum() for profile in profiles))

    best = 0.0
    for reach, step in ((_MAX_SKEW, _COARSE_STEP), (_COARSE_STEP, _FINE_STEP)):
        best = max(np.arange(best - reach, best + reach + step / 2, step).tolist(), key=sharpness)
    return round(best, 2) if abs(best) > _LEAST_SKEW else 0.0


def upright_image(picture: Picture, frame: Frame, scale: float) -> Pixels:
    """The page in RGB at `scale` pixels to a point of the frame."""
    return upright_part(source_image(picture, frame, scale), frame, scale, (0, 0, *frame.size))


def source_image(picture: Picture, frame: Frame, scale: float) -> Pixels:
    """A scan is not enlarged here: that is left to the one resampling that also straightens it."""
    wanted = scale * frame.zoom
    return np.asarray(picture.render(min(wanted, picture.native_scale or wanted)))


def upright_part(source: Pixels, frame: Frame, scale: float, box: Box) -> Pixels:
    """The pixels of `box`, in the frame's points, cut from a `source_image` and straightened."""
    per_point = np.array([source.shape[1] / frame.width, source.shape[0] / frame.height])
    corners = np.array([(0, 0), (1000, 0), (0, 1000)], np.float32)
    # OpenCV counts from the centre of the first pixel.
    origins = [np.array(frame.displayed_point(*((c + 0.5) / scale + box[:2]))) * per_point - 0.5 for c in corners]
    matrix = cv2.getAffineTransform(corners, np.array(origins, np.float32))
    size = (max(1, round((box[2] - box[0]) * scale)), max(1, round((box[3] - box[1]) * scale)))
    return cv2.warpAffine(
        source, matrix, size, flags=cv2.INTER_CUBIC | cv2.WARP_INVERSE_MAP, borderMode=cv2.BORDER_REPLICATE
    )


def is_upside_down(ink: Pixels, runs: list[GlyphRun]) -> bool:
    """Read a few runs both ways up."""
    usable = [run for run in runs if run.is_regular and _PROBE_GLYPHS[0] <= len(run.glyphs) <= _PROBE_GLYPHS[1]]
    lead = 0.0
    for run in usable[:: max(1, len(usable) // _PROBES)]:
        crop = crop_of(ink, run)
        upright, turned = (
            float(np.prod([character.confidence for character in recognise(view)] or [0]))
            for view in (crop, cv2.rotate(crop, cv2.ROTATE_180))
        )
        lead += upright - turned
        if abs(lead) > _DECISIVE_LEAD:
            break
    return lead < -_UPSIDE_DOWN_LEAD

"""A quick look at a page: whether it has text, how large, how skewed and which way up."""

from dataclasses import dataclass

import cv2
import numpy as np

from ..model import Box
from .blots import Blot, find_blots, tight_runs, typical_height
from .frame import Frame
from .glyph_runs import Phrase
from .ink import Pixels, separate, strokes
from .picture import Picture
from .recogniser import recognise
from .words import crop_of

_SURVEY_PIXELS = 3_000_000
_SURVEY_UNIT = 11.0  # a digit's height at that size, on a usual page
_MAX_SKEW = 8.0
_USUAL_DIGIT_POINTS = (3.0, 9.0)


@dataclass(frozen=True, slots=True)
class Survey:
    frame: Frame
    digit_height: float  # in the frame's points


def survey(picture: Picture) -> Survey | None:
    """None if the page shows no text. The frame may still be upside down: see `is_upside_down`."""
    width, height = picture.size
    scale = (_SURVEY_PIXELS / (width * height)) ** 0.5
    grey = np.asarray(picture.render(scale).convert("L"))
    printed = strokes(separate(grey, _SURVEY_UNIT).ink, _SURVEY_UNIT)
    blots = find_blots(printed, 1.5 * _SURVEY_UNIT)
    across = tight_runs(blots, _SURVEY_UNIT)
    down = tight_runs([blot.transposed() for blot in blots], _SURVEY_UNIT)
    sideways = _weight(down) > 1.2 * _weight(across)
    runs = down if sideways else across
    if len(runs) < 2:
        return None
    digit = typical_height(runs) / scale
    zoom = 1.0 if _USUAL_DIGIT_POINTS[0] <= digit <= _USUAL_DIGIT_POINTS[1] else 5 / digit
    return Survey(Frame(width, height, 90 if sideways else 0, _skew(printed), zoom), digit * zoom)


def _weight(runs: list[list[Blot]]) -> int:
    return sum(len(run) - 1 for run in runs)


def _skew(printed: Pixels) -> float:
    """The angle at which the ink falls into the sharpest rows and columns."""
    rows, columns = np.nonzero(printed)
    chosen = np.random.default_rng(0).integers(len(rows), size=40_000)
    # Jitter keeps the pixel grid itself from favouring zero.
    x, y = np.stack((columns[chosen], rows[chosen])) + np.random.default_rng(1).random((2, len(chosen)))

    def sharpness(degrees: float) -> float:
        cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
        profiles = (np.bincount((axis - axis.min()).astype(int)) for axis in (y * cos - x * sin, x * cos + y * sin))
        return float(sum((np.convolve(profile, (1, 2, 1)) ** 2).sum() for profile in profiles))

    best = 0.0
    for reach, step in ((_MAX_SKEW, 0.2), (0.2, 0.02)):
        best = max(np.arange(best - reach, best + reach + step / 2, step).tolist(), key=sharpness)
    return round(best, 2) if abs(best) > 0.05 else 0.0


def upright_image(picture: Picture, frame: Frame, scale: float) -> Pixels:
    """The page in RGB at `scale` pixels to a point of the frame."""
    return upright_part(source_image(picture, frame, scale), frame, scale, (0, 0, *frame.size))


def source_image(picture: Picture, frame: Frame, scale: float) -> Pixels:
    """A scan is not enlarged here: that is left to the one resampling that also straightens it."""
    wanted = scale * frame.zoom
    return np.asarray(picture.render(min(wanted, picture.native_scale or wanted)))


def upright_part(source: Pixels, frame: Frame, scale: float, box: Box) -> Pixels:
    per_point = np.array([source.shape[1] / frame.width, source.shape[0] / frame.height])
    corners = np.array([(0, 0), (1000, 0), (0, 1000)], np.float32)
    # OpenCV counts from the centre of the first pixel.
    origins = [np.array(frame.displayed_point(*((c + 0.5) / scale + box[:2]))) * per_point - 0.5 for c in corners]
    matrix = cv2.getAffineTransform(corners, np.array(origins, np.float32))
    size = (max(1, round((box[2] - box[0]) * scale)), max(1, round((box[3] - box[1]) * scale)))
    return cv2.warpAffine(
        source, matrix, size, flags=cv2.INTER_CUBIC | cv2.WARP_INVERSE_MAP, borderMode=cv2.BORDER_REPLICATE
    )


def is_upside_down(ink: Pixels, phrases: list[Phrase]) -> bool:
    """Read a few phrases both ways up."""
    usable = [phrase for phrase in phrases if phrase.is_regular and 3 <= len(phrase.glyphs) <= 16]
    lead = 0.0
    for phrase in usable[:: max(1, len(usable) // 16)]:
        crop = crop_of(ink, phrase)
        upright, turned = (
            float(np.prod([character.confidence for character in recognise(view)] or [0]))
            for view in (crop, cv2.rotate(crop, cv2.ROTATE_180))
        )
        lead += upright - turned
        if abs(lead) > 2.5:
            break
    return lead < -0.5

"""RapidOCR's recognition model, run straight from its wheel so that nothing is ever downloaded."""

import unicodedata
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import cv2
import numpy as np

from .ink import Pixels

_HEIGHT = 48
_STRIDE = 8  # pixels of input for each step of output
_MAX_WIDTH = 3200
_LEAST_STEPS = 3  # of output, so that a lone narrow glyph is not squeezed away


@dataclass(frozen=True, slots=True)
class Character:
    text: str
    x: float  # in the crop's pixels
    confidence: float


@cache
def _model() -> tuple[Any, list[str]]:
    import onnxruntime

    onnxruntime.disable_telemetry_events()
    spec = find_spec("rapidocr")
    models = sorted(Path(spec.origin).parent.glob("models/*_rec_*.onnx")) if spec and spec.origin else []
    if not models:
        raise FileNotFoundError("RapidOCR's recognition model is missing: reinstall gearhouse[ocr]")
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.enable_mem_pattern = False  # it would keep a plan for every width
    options.log_severity_level = 3
    session = onnxruntime.InferenceSession(str(models[-1]), options, providers=["CPUExecutionProvider"])
    alphabet = session.get_modelmeta().custom_metadata_map["character"].splitlines()
    return session, ["", *map(_narrow, alphabet), " "]


@cache
def _spellings() -> dict[str, list[int]]:
    """The outputs that mean each character. Doubt between `1` and `₁` is no doubt."""
    spellings: dict[str, list[int]] = {}
    for index, character in enumerate(_model()[1]):
        spellings.setdefault(character, []).append(index)
    return spellings


def _narrow(character: str) -> str:
    """The model picks full-width forms and look-alikes at whim."""
    if "！" <= character <= "～" or "₀" <= character <= "₉" or character == "℃":
        return unicodedata.normalize("NFKC", character)
    return {"º": "°", "−": "-"}.get(character, character)


def recognise(crop: Pixels, stretch: float = 1.0) -> list[Character]:
    """Read one line of dark text on white. Time goes with width, so a `stretch` below 1 is quicker."""
    session, alphabet = _model()
    steps = round(crop.shape[1] * _HEIGHT / crop.shape[0] * stretch / _STRIDE)
    width = min(max(steps, _LEAST_STEPS) * _STRIDE, _MAX_WIDTH)
    shrinking = crop.shape[0] > _HEIGHT
    line = cv2.resize(crop, (width, _HEIGHT), interpolation=cv2.INTER_AREA if shrinking else cv2.INTER_CUBIC)
    batch = np.repeat((line.astype(np.float32) / 127.5 - 1)[None, None], 3, axis=1)
    probabilities = session.run(None, {session.get_inputs()[0].name: batch})[0][0]

    characters = []
    best = probabilities.argmax(axis=1)
    starts = np.flatnonzero(np.diff(best, prepend=-1))
    for start, end in zip(starts, [*starts[1:], len(best)], strict=True):
        if index := best[start]:
            x = (start + end) / 2 * crop.shape[1] / len(best)
            confidence = probabilities[start:end, _spellings()[alphabet[index]]].sum(axis=1).max()
            characters.append(Character(alphabet[index], float(x), min(float(confidence), 1.0)))
    return characters

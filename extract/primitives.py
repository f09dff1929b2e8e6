"""What the grid builder works from, whether it came from a text layer or from an image."""

from dataclasses import dataclass

from .model import Box


@dataclass(slots=True)
class Word:
    text: str
    x0: float
    top: float
    x1: float
    bottom: float
    size: float
    turn: int = 0  # degrees clockwise from upright: 0, 90, 180 or 270
    marks: tuple[str, ...] = ()
    confidence: float | None = None


@dataclass(slots=True)
class Rule:
    """A visible horizontal or vertical stroke."""

    horizontal: bool
    position: float
    start: float
    end: float
    colour: str = "#000000"


@dataclass(slots=True)
class Fill:
    """A shaded rectangle."""

    bbox: Box
    colour: str


@dataclass(slots=True)
class PageContent:
    number: int
    width: float
    height: float
    words: list[Word]
    rules: list[Rule]
    fills: list[Fill]
    reader: str  # "text" or "ocr"

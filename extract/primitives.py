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
    struck: bool = False  # a line runs through it
    doubted: bool = False  # its font's digits do not look like the digits that it claims
    slanted: bool = False  # and so boxed at its lower end only

    @property
    def box(self) -> Box:
        return self.x0, self.top, self.x1, self.bottom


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

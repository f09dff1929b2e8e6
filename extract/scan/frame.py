"""The straightened, upright page that OCR works in, and the way back to the page as displayed."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from ..model import Box, PageReading
from ..primitives import PageContent


@dataclass(frozen=True, slots=True)
class Frame:
    width: float  # of the page as displayed
    height: float
    turn: int = 0  # of the text, in degrees clockwise: 0, 90, 180 or 270
    skew: float = 0.0  # further degrees clockwise
    zoom: float = 1.0  # brings text to a usual size where the page's size in points is arbitrary

    @property
    def size(self) -> tuple[float, float]:
        """Of the upright page, with room for the corners that straightening swings out."""
        cos, sin = map(abs, self._rotation)
        return (self.width * cos + self.height * sin) * self.zoom, (self.width * sin + self.height * cos) * self.zoom

    @property
    def _rotation(self) -> tuple[float, float]:
        angle = math.radians(self.turn + self.skew)
        return math.cos(angle), math.sin(angle)

    def displayed_point(self, x: float, y: float) -> tuple[float, float]:
        (cos, sin), (width, height) = self._rotation, self.size
        x, y = (x - width / 2) / self.zoom, (y - height / 2) / self.zoom
        return self.width / 2 + x * cos - y * sin, self.height / 2 + x * sin + y * cos

    def upright_point(self, x: float, y: float) -> tuple[float, float]:
        (cos, sin), (width, height) = self._rotation, self.size
        x, y = (x - self.width / 2) * self.zoom, (y - self.height / 2) * self.zoom
        return width / 2 + x * cos + y * sin, height / 2 - x * sin + y * cos

    def upright_box(self, box: Box) -> Box:
        return self._moved(box, self.upright_point, self.zoom)

    def displayed_box(self, box: Box) -> Box:
        return self._moved(box, self.displayed_point, 1 / self.zoom)

    def _moved(self, box: Box, move: Callable[[float, float], tuple[float, float]], zoom: float) -> Box:
        """The box keeps its size about its centre, so that on a skewed page it does not grow into its neighbours."""
        x, y = move((box[0] + box[2]) / 2, (box[1] + box[3]) / 2)
        across, down = (box[2] - box[0]) / 2 * zoom, (box[3] - box[1]) / 2 * zoom
        if self.turn in (90, 270):
            across, down = down, across
        return round(x - across, 2), round(y - down, 2), round(x + across, 2), round(y + down, 2)

    def displayed(self, reading: PageReading) -> PageReading:
        grids = [
            replace(
                grid,
                bbox=self.displayed_box(grid.bbox),
                cells=[replace(cell, bbox=self.displayed_box(cell.bbox)) for cell in grid.cells],
            )
            for grid in reading.grids
        ]
        lines = [replace(line, bbox=self.displayed_box(line.bbox)) for line in reading.lines]
        return replace(reading, width=self.width, height=self.height, grids=grids, lines=lines)


@dataclass(frozen=True, slots=True)
class Scan:
    """What OCR found on a page. The content is in the frame's coordinates."""

    content: PageContent
    frame: Frame
    notes: list[str]

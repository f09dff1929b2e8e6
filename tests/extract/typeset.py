"""Small PDFs for the reader's tests. Places are points from the top left, as the reader gives them."""

import io
from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate, pairwise

import pypdfium2 as pdfium
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from gearhouse.extract.layout import build_page
from gearhouse.extract.model import Grid, PageReading
from gearhouse.extract.pdf.page import page_content
from gearhouse.extract.primitives import PageContent

WIDTH, HEIGHT = 595, 842
RULINGS = (
    "grid",
    "no border",
    "header only",
    "header in a frame",
    "columns",
    "rows",
    "three rules",
    "none",
    "stripes",
    "striped cells",
    "tiles",
)
RATINGS = [
    ["Model", "Ratio", "Speed", "Torque", "Power"],
    ["K37", "5.36", "261", "140", "4.05"],
    ["K47", "12.19", "115", "350", "4.4"],
    ["K57", "24.05", "58", "600", "3.85"],
    ["K67", "48.77", "29", "820", "2.6"],
    ["K77", "97.05", "14", "1550", "2.45"],
]


@dataclass
class Style:
    ruling: str = "grid"
    align: str = "centre"
    font: str = "Helvetica"
    size: float = 9
    pitch: float = 1.7  # ems from row to row
    padding: float = 1.0  # ems on each side of a column's widest text


class Paper:
    def __init__(self) -> None:
        self.buffer = io.BytesIO()
        self.canvas = Canvas(self.buffer, (WIDTH, HEIGHT))
        self.canvas.setLineWidth(0.5)
        self.stroke: Callable[[float, float, float, float], None] = self.line

    def text(self, x: float, baseline: float, text: str, size: float = 9, font: str = "Helvetica") -> float:
        """Gives the x at which the text ends."""
        self.canvas.setFont(font, size)
        self.canvas.drawString(x, HEIGHT - baseline, text)
        return x + stringWidth(text, font, size)

    def line(self, x0: float, y0: float, x1: float, y1: float) -> None:
        self.canvas.line(x0, HEIGHT - y0, x1, HEIGHT - y1)

    def fill(self, x0: float, top: float, x1: float, bottom: float, grey: float = 0.85) -> None:
        self.canvas.saveState()
        self.canvas.setFillGray(grey)
        self.canvas.rect(x0, HEIGHT - bottom, x1 - x0, bottom - top, stroke=0, fill=1)
        self.canvas.restoreState()

    def rules(self, xs: list[float], ys: list[float]) -> None:
        for y in ys:
            self.stroke(xs[0], y, xs[-1], y)
        for x in xs:
            self.stroke(x, ys[0], x, ys[-1])

    def table(
        self, rows: list[list[str]], style: Style | None = None, x: float = 60, top: float = 150
    ) -> tuple[list[float], list[float]]:
        """Gives the edges of the columns and of the rows."""
        style = style or Style()
        size, padding = style.size, style.padding * style.size
        widths = [max(stringWidth(text, style.font, size) for text in column) for column in zip(*rows, strict=True)]
        xs = list(accumulate((width + 2 * padding for width in widths), initial=x))
        ys = [top + index * style.pitch * size for index in range(len(rows) + 1)]
        self._ruling(style.ruling, xs, ys)
        for row, (upper, lower) in zip(rows, pairwise(ys), strict=True):
            for text, left, width in zip(row, xs, widths, strict=False):
                spare = (width - stringWidth(text, style.font, size)) * {"left": 0, "centre": 0.5, "right": 1}[
                    style.align
                ]
                self.text(left + padding + spare, (upper + lower) / 2 + 0.35 * size, text, size, style.font)
        return xs, ys

    def _ruling(self, ruling: str, xs: list[float], ys: list[float]) -> None:
        across = {"no border": ys[1:-1], "columns": [*ys[:2], ys[-1]], "three rules": [*ys[:2], ys[-1]], "rows": ys}
        for y in across.get(ruling, []):
            self.stroke(xs[0], y, xs[-1], y)
        for x in {"no border": xs[1:-1], "columns": xs}.get(ruling, []):
            self.stroke(x, ys[0], x, ys[-1])
        if ruling == "grid":
            self.rules(xs, ys)
        if ruling.startswith("header"):
            self.rules(xs, ys[:2])
        if ruling == "header in a frame":
            self.rules([xs[0], xs[-1]], [ys[0], ys[-1]])
        for upper, lower in list(pairwise(ys))[:: 1 if ruling == "tiles" else 2]:
            if ruling == "stripes":
                self.fill(xs[0], upper, xs[-1], lower)
            for left, right in pairwise(xs) if ruling in ("striped cells", "tiles") else ():
                self.fill(left + 0.5, upper + 0.5, right - 0.5, lower - 0.5)

    def pdf(self) -> bytes:
        return self.canvas.getpdfdata()

    def content(self) -> PageContent:
        return page_content(pdfium.PdfDocument(self.pdf())[0], 1)

    def reading(self) -> PageReading:
        return build_page(self.content())

    def tables(self) -> list[list[list[str]]]:
        return [texts(grid) for grid in self.reading().grids]


def texts(grid: Grid) -> list[list[str]]:
    """A grid's text slot by slot. A merged cell fills all its slots."""
    rows = [[""] * grid.n_cols for _ in range(grid.n_rows)]
    for cell in grid.cells:
        for row in rows[cell.row : cell.row + cell.rowspan]:
            row[cell.col : cell.col + cell.colspan] = [cell.text] * cell.colspan
    return rows

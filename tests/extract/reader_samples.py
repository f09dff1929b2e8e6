"""Small catalogue pages with known figures, as PDF and as scans."""

from pathlib import Path

from PIL import Image
from reportlab.lib.colors import HexColor, black, white
from reportlab.pdfgen.canvas import Canvas

from gearhouse.extract.document import render_page
from gearhouse.extract.model import Grid

SIZE = (300, 200)
COLUMNS = (20, 80, 130, 180, 230, 280)
TOP, ROW_HEIGHT = 50, 16
ROWS = [
    ["Type", "Ratio", "Speed", "Power", "Torque"],
    ["AB102", "5,77", "251", "4.1", "150"],
    ["AB102", "11,08", "131", "0.96", "1100"],
    ["AB103", "68,90", "21", "-", "6090"],
    ["AB103", "101,5", "14", "1.10", "890"],
    ["AB104", "160,3", "9", "0.55", "10000"],
]


def cell_box(row: int, col: int) -> tuple[float, float, float, float]:
    return COLUMNS[col], TOP + row * ROW_HEIGHT, COLUMNS[col + 1], TOP + (row + 1) * ROW_HEIGHT


def write_pdf(path: Path, pages: int = 1, password: str | None = None, blue_header: bool = False) -> Path:
    canvas = Canvas(str(path), pagesize=SIZE, encrypt=password)
    heights = [SIZE[1] - TOP - row * ROW_HEIGHT for row in range(len(ROWS) + 1)]
    for number in range(1, pages + 1):
        canvas.setFont("Helvetica", 8)
        canvas.drawString(20, SIZE[1] - 35, f"Ratings sheet {number}")
        if blue_header:
            canvas.setFillColor(HexColor("#1c64b4"))
            canvas.rect(COLUMNS[0], heights[1], COLUMNS[-1] - COLUMNS[0], ROW_HEIGHT, stroke=0, fill=1)
        canvas.setLineWidth(0.5)
        canvas.grid(COLUMNS, heights)
        for row, texts in enumerate(ROWS):
            canvas.setFillColor(white if blue_header and row == 0 else black)
            for left, text in zip(COLUMNS, texts, strict=False):
                canvas.drawString(left + 8, heights[row + 1] + 5, text)
        canvas.showPage()
    canvas.save()
    return path


def scanned(folder: Path, dpi: int = 200, clockwise: float = 0, blue_header: bool = False) -> Image.Image:
    page = render_page(write_pdf(folder / "original.pdf", blue_header=blue_header), 1, scale=2 * dpi / 72)
    return page.rotate(-clockwise, Image.Resampling.BICUBIC, expand=True, fillcolor="white").reduce(2)


def texts_of(grid: Grid) -> list[list[str]]:
    rows = [[""] * grid.n_cols for _ in range(grid.n_rows)]
    for cell in grid.cells:
        rows[cell.row][cell.col] = cell.text
    return rows

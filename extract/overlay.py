"""Draws what the reader saw onto a picture of the page."""

from PIL import Image, ImageDraw

from .model import Box, Cell, PageReading

TABLE = (220, 0, 120, 255)
CELL = (0, 90, 220, 255)
OTHER_TEXT = (0, 150, 60, 160)
DOUBTFUL_BELOW = 0.9


def draw_overlay(image: Image.Image, reading: PageReading) -> Image.Image:
    """A copy of the page's image with tables framed, their cells tinted and all other text underlined."""
    picture = image.convert("RGB")
    draw = ImageDraw.Draw(picture, "RGBA")
    across, down = picture.width / reading.width, picture.height / reading.height

    def pixels(box: Box) -> Box:
        return box[0] * across, box[1] * down, box[2] * across, box[3] * down

    for line in reading.lines:
        x0, _, x1, bottom = pixels(line.bbox)
        draw.line((x0, bottom, x1, bottom), OTHER_TEXT)
    for grid in reading.grids:
        for cell in grid.cells:
            draw.rectangle(pixels(cell.bbox), _tint(cell), CELL)
        draw.rectangle(pixels(grid.bbox), outline=TABLE, width=max(2, round(across)))
    return picture


def _tint(cell: Cell) -> tuple[int, int, int, int] | None:
    """Red for doubtful OCR, orange for a merged cell, blue for any other cell with text."""
    if cell.confidence is not None and cell.confidence < DOUBTFUL_BELOW:
        return 255, 0, 0, 80
    if cell.rowspan > 1 or cell.colspan > 1:
        return 255, 160, 0, 55
    return (0, 90, 220, 28) if cell.text else None

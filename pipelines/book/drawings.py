"""Takes the drawings out of a table whose frame holds some."""

import re
from collections import Counter

from .items import is_figure
from .source_tables import Row, Source, distinct

FEWEST_LINES, FEWEST_ROWS, FEWEST_STROKES = 4, 3, 3
MOST_WORDS = 1 / 3  # of the pieces of a drawing's lettering


def is_lettering(cell: Source) -> bool:
    """Many scraps of text, with few words but with diameters or stray strokes."""
    pieces = cell.text.split()
    words = sum(bool(re.search(r"[^\W\d]{4}", piece)) for piece in pieces)
    is_drawn = "Ø" in cell.text or sum(piece in "-i|l" for piece in pieces) >= FEWEST_STROKES
    lines = cell.text.split("\n")
    return (
        is_drawn and len(lines) >= FEWEST_LINES and words <= MOST_WORDS * len(pieces) and not all(map(is_figure, lines))
    )


def without_drawings(rows: list[Row]) -> tuple[list[Row], list[Source]]:
    """Also gives what stands in the columns of a drawing that fills half the frame, such as a title block."""
    heights = Counter(cell for row in rows for cell in distinct(row))
    drawings = {cell for cell, height in heights.items() if height >= FEWEST_ROWS and is_lettering(cell)}
    large = {cell for cell in drawings if 2 * heights[cell] > len(rows)}
    columns = {col for row in rows for col, cell in enumerate(row) if cell in large}
    beside = dict.fromkeys(cell for row in rows for col in sorted(columns) if (cell := row[col]) and cell.text)
    kept = [[None if cell in drawings else cell for col, cell in enumerate(row) if col not in columns] for row in rows]
    kept = [row for row in kept if distinct(row)]
    return (kept, [cell for cell in beside if cell not in drawings]) if kept else (rows, [])

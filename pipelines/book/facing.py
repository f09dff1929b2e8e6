"""Pairs the rows of a right-hand page that has no key columns with those of the page on its left."""

from .items import filled
from .panel import Panel


def facing_row(left: Panel, right: Panel, row: int) -> int | None:
    """The row of `left` that is level with a body row of `right`."""
    is_text = left.table.reader == "converted"
    if (is_text and len(left.body) == len(right.body)) or left.kinds[left.depth :] == right.kinds[right.depth :]:
        return left.body[right.place_in_body[row]]
    if is_text:
        return None
    # A facing page leaves out its empty rows, so rows pair by their height on the page.
    middle, spans = sum(_span(right, row)) / 2, {at: _span(left, at) for at in left.body + left.headings}
    level = [at for at, (top, bottom) in spans.items() if top < middle < bottom]
    # A row that holds nothing but a tall merged cell is level with many.
    return min(level, key=lambda at: spans[at][1] - spans[at][0], default=None)


def _span(panel: Panel, row: int) -> tuple[float, float]:
    """The top and bottom of the row's shortest cell."""
    spans = [(item.source.bbox[1], item.source.bbox[3]) for item in filled(panel.grid[row]) if item.source.bbox]
    return min(spans, key=lambda span: span[1] - span[0], default=(0.0, 0.0))

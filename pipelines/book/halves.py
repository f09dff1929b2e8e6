"""Tables that stand side by side in one grid, and the part of the text above them that is each one's own."""

import re
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise, product
from math import inf

from .items import Grid, column_of, filled, own_items
from .source_tables import Source

SAME_LINE = 4  # points between the feet of texts


def side_by_side(grid: Grid, depth: int) -> list[Grid]:
    """Where the whole header comes again further right, keys and all."""
    width = len(grid[0])
    tiers = (grid[:rows] for rows in range(depth, 0, -1))  # the lowest may be a heading that differs from half to half
    are_headings = depth > 0 and all(item.is_figure for item in filled(grid[depth - 1]))  # such as `0.12 kW`
    for tier, step in product(tiers, range(2, width // 2 + 1)):
        lowest = [next((item.text for item in reversed(filled(column_of(tier, col)))), "") for col in range(width)]
        comes_again = (
            width % step == 0 and lowest == lowest[:step] * (width // step) and len(set(lowest[:step]) - {""}) > 1
        )
        is_crossed = any(row[at] and row[at] is row[at - 1] for row in grid[depth:] for at in range(step, width, step))
        if comes_again and (len(tier) == depth or (are_headings and not is_crossed)):
            halves = [[row[at : at + step] for row in grid] for at in range(0, width, step)]
            return [[row for at, row in enumerate(half) if at < depth or own_items(half, at)] for half in halves]
    return [grid]


def captions_over(half: Grid, halves: list[Grid], captions: list[Source]) -> list[Source]:
    """A text that has its line to itself is for all halves. Of several in a line, each half takes those over it."""
    if len(halves) == 1 or not captions or captions[0].reader == "converted":
        return captions
    boxes = [[item.source.bbox for row in each for item in filled(row) if item.source.bbox] for each in halves]
    gutters = [(max(box[2] for box in one) + min(box[0] for box in other)) / 2 for one, other in pairwise(boxes)]
    place = next(at for at, each in enumerate(halves) if each is half)
    left, right = [-inf, *gutters, inf][place : place + 2]
    lines: dict[int, list[Source]] = defaultdict(list)
    for caption in captions:
        lines[round(caption.bbox[3] / SAME_LINE) if caption.bbox else 0].append(caption)
    parts = ((_part_between(it, left, right) if len(line) > 1 else it) for line in lines.values() for it in line)
    return [part for part in parts if part.text]


def _part_between(caption: Source, left: float, right: float) -> Source:
    """Two captions that nearly touch come as one text. Each word's place is judged from its place in that text."""
    start, _, end, _ = caption.bbox or (0, 0, 0, 0)
    scale = (end - start) / len(caption.text)
    words = re.finditer(r"\S+", caption.text)
    inside = [word for word in words if left <= start + scale * (word.start() + word.end()) / 2 <= right]
    text = caption.text[inside[0].start() : inside[-1].end()] if inside else ""
    return caption if text == caption.text else replace(caption, text=text)

"""Connected patches of ink, and ways to find and chain their neighbours. In pixels."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from statistics import median
from typing import NamedTuple

import cv2
import numpy as np

from .ink import Pixels


class Blot(NamedTuple):
    x0: int
    top: int
    x1: int
    bottom: int

    @property
    def width(self) -> int:
        return self.x1 - self.x0

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def centre(self) -> float:
        return (self.x0 + self.x1) / 2

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    def transposed(self) -> "Blot":
        return Blot(self.top, self.x0, self.bottom, self.x1)


def around(blots: list[Blot]) -> Blot:
    x0, top, x1, bottom = zip(*blots, strict=True)
    return Blot(min(x0), min(top), max(x1), max(bottom))


def find_blots(strokes: Pixels, unit: float) -> list[Blot]:
    _, _, stats, _ = cv2.connectedComponentsWithStats(strokes, connectivity=8)
    x, y, width, height, area = stats[1:].T
    keep = (area >= max(2, 0.012 * unit**2)) & ((height <= 6 * unit) | (width < 0.4 * unit)) & (width <= 30 * unit)
    keep &= (area >= 0.12 * width * height) | (height < 1.5 * unit)  # outlines in drawings are mostly air
    return [Blot(*box) for box in np.column_stack((x, y, x + width, y + height))[keep].tolist()]


def parted_rows(blots: list[Blot], strokes: Pixels, unit: float) -> list[Blot]:
    """Cut glyphs that touch the line below, as a comma does in a tight table."""
    index = BlotIndex(blots, unit)
    parted = []
    for blot in blots:
        pieces = [blot]
        if 1.9 * unit <= blot.height <= 3.2 * unit:
            beside = [blots[n] for n in index.near(blot, 1.5 * unit, 0) if 0.7 * unit <= blots[n].height <= 1.4 * unit]
            shape = strokes[blot.top : blot.bottom, blot.x0 : blot.x1]
            low, high = int(0.8 * unit), blot.height - int(0.8 * unit)
            cut = high - 1 - int(shape[low:high].sum(axis=1)[::-1].argmin())
            above, below = (any((other.middle < blot.top + cut) == side for other in beside) for side in (True, False))
            if above and below and shape[cut].sum() <= 0.3 * unit:
                pieces = []
                for start, part in ((0, shape[:cut]), (cut + 1, shape[cut + 1 :])):
                    x, y, width, height = cv2.boundingRect(part)
                    pieces.append(
                        Blot(blot.x0 + x, blot.top + start + y, blot.x0 + x + width, blot.top + start + y + height)
                    )
        parted += pieces
    return parted


def fused_fragments(blots: list[Blot], unit: float) -> list[Blot]:
    """Join the halves of glyphs whose hairlines have faded. The dot of an `i` is too narrow to count."""
    small = [blot.height < 0.85 * unit and blot.width >= 0.28 * unit for blot in blots]
    pieces = [blot for blot, is_small in zip(blots, small, strict=True) if is_small]
    turned = [piece.transposed() for piece in pieces]

    def link(first: int, second: int) -> bool:
        one, other = turned[first], turned[second]
        return gap(one, other) <= 0.15 * unit and shared_height(one, other) >= 0.6 * min(one.height, other.height)

    fused = [blot for blot, is_small in zip(blots, small, strict=True) if not is_small]
    for group in chains(turned, unit, 0.6, link):
        members = [pieces[n] for n in group]
        whole = around(members)
        fused += [whole] if 0.85 * unit <= whole.height <= 1.2 * unit else members
    return fused


class BlotIndex:
    """Finds the boxes near a box."""

    def __init__(self, boxes: list[Blot], unit: float) -> None:
        self._boxes = boxes
        self._side = 3 * unit
        self._squares: dict[tuple[int, int], list[int]] = defaultdict(list)
        for number, box in enumerate(boxes):
            for square in self._covered(*box):
                self._squares[square].append(number)

    def _covered(self, x0: float, top: float, x1: float, bottom: float) -> Iterator[tuple[int, int]]:
        for column in range(int(x0 // self._side), int(x1 // self._side) + 1):
            for row in range(int(top // self._side), int(bottom // self._side) + 1):
                yield column, row

    def near(self, box: Blot, across: float, down: float) -> list[int]:
        x0, top, x1, bottom = box.x0 - across, box.top - down, box.x1 + across, box.bottom + down
        numbers = {number for square in self._covered(x0, top, x1, bottom) for number in self._squares.get(square, ())}
        boxes = self._boxes
        return [
            n for n in sorted(numbers)
            if boxes[n].x0 <= x1 and boxes[n].x1 >= x0 and boxes[n].top <= bottom and boxes[n].bottom >= top
        ]  # fmt: skip


def chains(boxes: list[Blot], unit: float, reach: float, linked: Callable[[int, int], bool]) -> list[list[int]]:
    """Groups of boxes, each linked to another within `reach` times its height to the side."""
    leader = list(range(len(boxes)))

    def find(number: int) -> int:
        while leader[number] != number:
            leader[number] = leader[leader[number]]
            number = leader[number]
        return number

    index = BlotIndex(boxes, unit)
    for number, box in enumerate(boxes):
        for other in index.near(box, reach * box.height, 0):
            if find(other) != find(number) and linked(number, other):
                leader[find(other)] = find(number)
    groups = defaultdict(list)
    for number in range(len(boxes)):
        groups[find(number)].append(number)
    return list(groups.values())


def gap(one: Blot, other: Blot) -> int:
    return max(one.x0 - other.x1, other.x0 - one.x1)


def shared_height(one: Blot, other: Blot) -> int:
    return min(one.bottom, other.bottom) - max(one.top, other.top)


def tight_runs(blots: list[Blot], unit: float) -> list[list[Blot]]:
    """Glyphs as close together as those of one word."""
    glyphs = [blot for blot in blots if blot.height >= 0.5 * unit]

    def link(first: int, second: int) -> bool:
        one, other = glyphs[first], glyphs[second]
        low, high = sorted((one.height, other.height))
        return shared_height(one, other) >= 0.7 * low and high <= 1.6 * low and gap(one, other) <= 0.28 * high

    return [[glyphs[n] for n in group] for group in chains(glyphs, unit, 0.28, link) if len(group) > 1]


def typical_height(runs: list[list[Blot]]) -> float:
    return median(max(blot.height for blot in run) for run in runs)

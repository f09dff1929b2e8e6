"""Connected patches of ink, and ways to find and chain their neighbours. In pixels."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from statistics import median
from typing import NamedTuple

import cv2
import numpy as np

from .ink import Pixels

# In digit heights.
LEAST_GLYPH_HEIGHT = 0.5  # small letters reach it, and punctuation does not
_TALLEST_BLOT = 6  # anything taller is artwork, unless it is thin
_RULE_PIECE_WIDTH = 0.4  # thin blots of any height are kept, to be mended into rules
_WIDEST_BLOT = 30  # leaves room for a long word whose letters have run together
_LEAST_OUTLINE_HEIGHT = 1.5  # a lower blot may be a glyph, however little ink it has
_TWO_ROWS_HEIGHTS = (1.9, 3.2)  # two glyphs, one on top of the other
_NEIGHBOUR_HEIGHTS = (0.7, 1.4)  # only ordinary glyphs show where the rows lie
_NEIGHBOUR_REACH = 1.5  # takes in the next glyph, even across a space
_LEAST_CUT_PIECE = 0.8  # a cut must leave most of a glyph on either side
_WIDEST_NECK = 0.3  # glyphs that merely touch share about one stroke
_LEAST_WHOLE_GLYPH = 0.85  # lower blots may be fragments, and together must reach this
_TALLEST_WHOLE_GLYPH = 1.2  # fragments that add up to more come from two lines
_NARROWEST_FRAGMENT = 0.28  # keeps the dot of an `i` apart from its stem
_FRAGMENT_GAP = 0.15  # a faded hairline leaves less room than there is between lines

# In square digit heights.
_LEAST_AREA = 0.012  # below that of a decimal point

# In pixels.
_LEAST_PIXELS = 2  # a single one is grain at any size

# In widths of a fragment.
_FRAGMENT_OVERLAP = 0.6  # the halves of a glyph lie one above the other
_FRAGMENT_SEARCH = 0.6  # how far up and down to look for the other half

# In heights of a glyph.
_CLUSTER_GAP = 0.28  # less than a space, and less than the room between lines
_CLUSTER_OVERLAP = 0.7  # strict, so that texture seldom passes for a word
_CLUSTER_HEIGHT_RATIO = 1.6  # allows a capital beside a small letter

# Ratios.
GUESSED_UNIT_ALLOWANCE = 1.5  # until the digit height is known, larger print must survive
_LEAST_INKED = 0.12  # of its box; outlines in drawings are mostly air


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
    """The smallest box that holds all the blots."""
    x0, top, x1, bottom = zip(*blots, strict=True)
    return Blot(min(x0), min(top), max(x1), max(bottom))


def is_between(length: float, limits: tuple[float, float], unit: float) -> bool:
    """Whether `length` lies within `limits`, which are given in multiples of `unit`."""
    return limits[0] * unit <= length <= limits[1] * unit


def find_blots(strokes: Pixels, unit: float) -> list[Blot]:
    """The boxes of the patches in a mask of print, less dust and artwork. `unit` is a digit's height."""
    _, _, stats, _ = cv2.connectedComponentsWithStats(strokes, connectivity=8)
    x, y, width, height, area = stats[1:].T
    keep = (area >= max(_LEAST_PIXELS, _LEAST_AREA * unit**2)) & (width <= _WIDEST_BLOT * unit)
    keep &= (height <= _TALLEST_BLOT * unit) | (width < _RULE_PIECE_WIDTH * unit)
    keep &= (area >= _LEAST_INKED * width * height) | (height < _LEAST_OUTLINE_HEIGHT * unit)
    return [Blot(*box) for box in np.column_stack((x, y, x + width, y + height))[keep].tolist()]


def parted_rows(blots: list[Blot], strokes: Pixels, unit: float) -> list[Blot]:
    """Cut glyphs that touch the line below, as a comma does in a tight table."""
    index = BlotIndex(blots, unit)
    parted = []
    for blot in blots:
        pieces = [blot]
        if is_between(blot.height, _TWO_ROWS_HEIGHTS, unit):
            beside = [
                blots[n]
                for n in index.near(blot, _NEIGHBOUR_REACH * unit, 0)
                if is_between(blots[n].height, _NEIGHBOUR_HEIGHTS, unit)
            ]
            shape = strokes[blot.top : blot.bottom, blot.x0 : blot.x1]
            low, high = int(_LEAST_CUT_PIECE * unit), blot.height - int(_LEAST_CUT_PIECE * unit)
            cut = high - 1 - int(shape[low:high].sum(axis=1)[::-1].argmin())
            above, below = (any((other.middle < blot.top + cut) == side for other in beside) for side in (True, False))
            if above and below and shape[cut].sum() <= _WIDEST_NECK * unit:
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
    small = [blot.height < _LEAST_WHOLE_GLYPH * unit and blot.width >= _NARROWEST_FRAGMENT * unit for blot in blots]
    pieces = [blot for blot, is_small in zip(blots, small, strict=True) if is_small]
    turned = [piece.transposed() for piece in pieces]

    def link(first: int, second: int) -> bool:
        one, other = turned[first], turned[second]
        narrower = min(one.height, other.height)
        return gap(one, other) <= _FRAGMENT_GAP * unit and shared_height(one, other) >= _FRAGMENT_OVERLAP * narrower

    fused = [blot for blot, is_small in zip(blots, small, strict=True) if not is_small]
    for group in chains(turned, unit, _FRAGMENT_SEARCH, link):
        members = [pieces[n] for n in group]
        whole = around(members)
        fused += [whole] if _LEAST_WHOLE_GLYPH * unit <= whole.height <= _TALLEST_WHOLE_GLYPH * unit else members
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
        """The indices of the boxes within `across` pixels to the side of `box` and `down` above or below it."""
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
    """The room between two boxes from side to side; negative if they overlap."""
    return max(one.x0 - other.x1, other.x0 - one.x1)


def shared_height(one: Blot, other: Blot) -> int:
    """How far two boxes overlap from top to bottom; negative if one is clear above the other."""
    return min(one.bottom, other.bottom) - max(one.top, other.top)


def tight_clusters(blots: list[Blot], unit: float) -> list[list[Blot]]:
    """Glyphs as close together as those of one word."""
    glyphs = [blot for blot in blots if blot.height >= LEAST_GLYPH_HEIGHT * unit]

    def link(first: int, second: int) -> bool:
        one, other = glyphs[first], glyphs[second]
        low, high = sorted((one.height, other.height))
        return (
            shared_height(one, other) >= _CLUSTER_OVERLAP * low
            and high <= _CLUSTER_HEIGHT_RATIO * low
            and gap(one, other) <= _CLUSTER_GAP * high
        )

    return [[glyphs[n] for n in group] for group in chains(glyphs, unit, _CLUSTER_GAP, link) if len(group) > 1]


def typical_height(clusters: list[list[Blot]]) -> float:
    """A digit's height, judged by the tallest glyph of each cluster."""
    return median(max(blot.height for blot in cluster) for cluster in clusters)

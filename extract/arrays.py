"""Array types, and pairing things that lie near each other without a loop."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]


def counted(counts: Ints) -> tuple[Ints, Ints]:
    """For groups of the given sizes, each member's group and its place in that group."""
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (np.cumsum(counts) - counts)[group]


def pairs_within(low: Floats, high: Floats, keys: Floats) -> tuple[Ints, Ints]:
    """Every (i, j) with low[i] <= keys[j] <= high[i]."""
    order = np.argsort(keys, kind="stable")
    first = np.searchsorted(keys[order], low, "left")
    group, place = counted(np.maximum(np.searchsorted(keys[order], high, "right") - first, 0))
    return group, order[first[group] + place]


def points_in(boxes: Floats, x: Floats, y: Floats) -> tuple[Ints, Ints]:
    """Pairs of a box and a point within it."""
    box, point = pairs_within(boxes[:, 1], boxes[:, 3], y)
    inside = (boxes[box, 0] <= x[point]) & (x[point] <= boxes[box, 2])
    return box[inside], point[inside]

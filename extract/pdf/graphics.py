"""The rules and the shading that show on a page, however they were drawn: strokes, thin fills, curves or dashes."""

from dataclasses import dataclass

import numpy as np
import pypdfium2.raw as pdfium_c

from ..arrays import Floats, Ints, Mask, pairs_within, points_in
from ..primitives import Fill, Rule
from .bulk_calls import returned
from .objects import PageObjects, intersect

# In points.
THIN = 3.0  # a filled shape no thicker than this is a rule
SHORTEST_RULE = 4.0  # shorter strokes are ticks and hyphens
SMALLEST_OUTLINE = 30.0  # a smaller path that is no rectangle is a letter or a detail of a drawing
LONGEST_DASH = 6.5  # of a dashed rule, and of the gaps in it
SHORTEST_PIECED = 20.0  # a shorter thin path is not worth tracing piece by piece
STROKE_REACH = 0.5  # a stroke on the very edge of its clip still shows by half its width
MOST_DRIFT = 2.0  # across a straight segment, from end to end
COVER_MARGIN = 1.5  # a fill that only touches a rule leaves it showing
SAME_LINE, WIDEST_LINE = 0.05, 1.5  # from one piece of a rule to the next, and over all its pieces
WIDEST_JOINT = 1.0  # between two pieces of a solid rule
BESIDE_A_RULE = 2.0  # where the ground is sampled

BOXY_SHARE = 0.93  # of its bounds that a rectangle fills, rounded corners allowed for
STRAIGHT_SLOPE = 0.02  # a segment that drifts by less is level or upright
DOT_ASPECT = 1.3  # a box squarer than this may belong to a rule either way
HOLED_AREA, OUTER_AREA = 1.2, 0.98  # a frame's rectangles add up to more than its outer one, which fills its bounds
SAMPLED_ALONG = (0.5, 0.1, 0.3, 0.7, 0.9)  # shares of a rule's length; the middle settles most
UNSEEN_STEP = 4  # of 255, in a channel
WHITE = 0xFFFFFF
UNKNOWN = -1  # the colour of an image, a gradient or a free shape

# A stroke is a row of an array with these columns.
HORIZONTAL, POSITION, START, END, COLOUR, ORDER = range(6)


@dataclass(slots=True)
class Areas:
    """What is painted over an area, in painting order."""

    boxes: Floats
    colours: Ints
    orders: Ints
    opaque: Mask  # a plain rectangle that hides what was painted before it

    def topmost(self, x: Floats, y: Floats, among: Mask | None = None) -> Ints:
        """The index of the last area painted at each point, or -1."""
        chosen = np.arange(len(self.boxes)) if among is None else np.flatnonzero(among)
        found = np.full(len(x), -1)
        for start in range(0, len(chosen), 256):  # in batches, to bound the memory that a busy page takes
            batch = chosen[start : start + 256]
            area, point = points_in(self.boxes[batch], x, y)
            np.maximum.at(found, point, batch[area])
        return found

    def colour_at(self, x: Floats, y: Floats) -> Ints:
        return np.append(self.colours, WHITE)[self.topmost(x, y)]

    def fills(self) -> list[Fill]:
        plain = self.colours != UNKNOWN
        return [
            Fill((x0, top, x1, bottom), f"#{colour:06x}")
            for (x0, top, x1, bottom), colour in zip(
                self.boxes[plain].tolist(), self.colours[plain].tolist(), strict=True
            )
        ]


def alike(colours: Ints, others: Ints) -> Mask:
    """Whether the eye would not tell two known colours apart."""
    close = [np.abs((colours >> shift & 255) - (others >> shift & 255)) <= UNSEEN_STEP for shift in (0, 8, 16)]
    return np.asarray(np.all(close, axis=0) & (colours != UNKNOWN) & (others != UNKNOWN))


def page_graphics(objects: PageObjects) -> tuple[list[Rule], Areas]:
    paths = np.flatnonzero(objects.kinds == pdfium_c.FPDF_PAGEOBJ_PATH)
    bounds = objects.boxes[paths]
    sides = np.sort(bounds[:, 2:] - bounds[:, :2], axis=1)
    # Most paths are the small strokes of drawings, and are not worth a second call.
    thin = (sides[:, 0] <= THIN) & (sides[:, 1] >= np.maximum(3 * sides[:, 0], LONGEST_DASH))
    short = (sides[:, 0] <= THIN) & ~thin
    thin[short] = _in_a_row(bounds[short])
    large = (sides[:, 0] > THIN) & (sides[:, 1] >= 2 * SHORTEST_RULE)
    counts = objects.segment_counts(paths[large])
    slanting = (counts <= 2) & (sides[large, 1] < 4 * sides[large, 0])
    large[large] = ~slanting & ((counts <= 6) | (sides[large, 1] >= SMALLEST_OUTLINE))
    outlines, shapes = _traced(objects, paths[large])
    strokes = np.vstack([_thin_paths(objects, paths[thin], bounds[thin]), outlines])

    pictures = np.flatnonzero(np.isin(objects.kinds, (pdfium_c.FPDF_PAGEOBJ_IMAGE, pdfium_c.FPDF_PAGEOBJ_SHADING)))
    boxes = intersect(objects.boxes[pictures], objects.clips(pictures))
    slim = (boxes[:, 2:] - boxes[:, :2]).min(axis=1) <= THIN  # some printer drivers draw rules as images
    strokes = np.vstack([strokes, _along(boxes[slim], np.zeros(slim.sum(), np.int64), pictures[slim])])
    shapes = np.vstack([shapes, _shape_rows(boxes[~slim], UNKNOWN, pictures[~slim], False)])
    shapes = shapes[(shapes[:, 2] > shapes[:, 0]) & (shapes[:, 3] > shapes[:, 1])]
    shapes = shapes[np.argsort(shapes[:, 5], kind="stable")]
    areas = Areas(shapes[:, :4], shapes[:, 4].astype(np.int64), shapes[:, 5].astype(np.int64), shapes[:, 6] > 0)

    strokes = _contrasting(_joined(_uncovered(strokes, areas)), areas)
    rules = [Rule(bool(row[0]), row[1], row[2], row[3], f"#{int(row[4]):06x}") for row in strokes.tolist()]
    return rules, areas


def _in_a_row(boxes: Floats) -> Mask:
    """Which small boxes may be the dots or dashes of a rule: several have the same two long sides."""
    found = np.zeros(len(boxes), np.bool_)
    for axis in (0, 1):
        sides = (boxes[:, axis] * 20).round() * 1e6 + (boxes[:, axis + 2] * 20).round()
        _, which, counts = np.unique(sides, return_inverse=True, return_counts=True)
        found |= (counts[which] >= 5) & (boxes[:, axis + 2] - boxes[:, axis] <= THIN)
    return found


def _along(boxes: Floats, colours: Ints, orders: Ints) -> Floats:
    """Thin boxes as strokes along their longer side. A dot is a stroke both ways."""
    x0, top, x1, bottom = boxes.T
    width, height = x1 - x0, bottom - top
    across = np.column_stack([np.ones(len(boxes)), (top + bottom) / 2, x0, x1, colours, orders])
    down = np.column_stack([np.zeros(len(boxes)), (x0 + x1) / 2, top, bottom, colours, orders])
    real = (width >= 0) & (height >= 0)
    return np.vstack([across[real & (DOT_ASPECT * width >= height)], down[real & (DOT_ASPECT * height >= width)]])


def _shape_rows(boxes: Floats, colours: Ints | int, orders: Ints, opaque: Mask | bool) -> Floats:
    return np.column_stack([boxes, *np.broadcast_arrays(colours, orders, opaque)])


def _thin_paths(objects: PageObjects, paths: Ints, bounds: Floats) -> Floats:
    """A thin path is the rule that its bounds describe, unless it is many separate pieces."""
    filled, stroked = objects.draw_modes(paths)
    counts = objects.segment_counts(paths)
    pieced = (counts >= np.where(stroked, 4, 8)) & ((bounds[:, 2:] - bounds[:, :2]).max(axis=1) > SHORTEST_PIECED)
    found = [_traced(objects, paths[pieced])[0]]
    for paint, chosen in (("Stroke", stroked & ~pieced), ("Fill", filled & ~stroked & ~pieced)):
        colours, opacity = objects.colours(paths[chosen], paint)
        boxes = intersect(bounds[chosen], objects.clips(paths[chosen]))
        found.append(_along(boxes[opacity > 0], colours[opacity > 0], paths[chosen][opacity > 0]))
    return np.vstack(found)


def _traced(objects: PageObjects, paths: Ints) -> tuple[Floats, Floats]:
    """The strokes of paths, point by point, and their filled shapes as rows of (box, colour, order, opaque)."""
    handles = objects.handles[paths]
    points, kinds, owner = objects.path_points(paths)
    if not len(owner):
        return np.empty((0, 6)), np.empty((0, 7))
    counts = np.bincount(owner, minlength=len(paths))

    filled, stroked = objects.draw_modes(paths)
    fill_colours, fill_opacity = objects.colours(paths, "Fill")
    stroke_colours, stroke_opacity = objects.colours(paths, "Stroke")
    filled, stroked = filled & (fill_opacity > 0), stroked & (stroke_opacity > 0)
    clips = objects.clips(paths)

    moves = kinds == pdfium_c.FPDF_SEGMENT_MOVETO
    edges, ends = _straight_edges(points, kinds == pdfium_c.FPDF_SEGMENT_BEZIERTO, moves)
    starts, subpath = np.flatnonzero(moves), np.cumsum(moves) - 1
    boxes = np.hstack([np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)])
    sides, path = boxes[:, 2:] - boxes[:, :2], owner[starts]
    slim = sides.min(axis=1) <= THIN
    boxy = ~slim & (_enclosed(points, starts) >= BOXY_SHARE * sides.prod(axis=1))
    boxy &= ~_has_holes(boxes, path, boxy & filled[path])[path]
    # The sides of a filled outline, such as a whole grid drawn as one shape, are rules too.
    outlined = (filled[path] & ~slim & ~boxy & (sides.min(axis=1) >= 2 * SHORTEST_RULE))[subpath[ends]]
    outlined &= (edges[:, 2:] - edges[:, :2]).max(axis=1) >= 2 * SHORTEST_RULE

    drawn = stroked[owner[ends]] | outlined
    of_edge = owner[ends][drawn]
    edge_colours = np.where(stroked[of_edge], stroke_colours[of_edge], fill_colours[of_edge])
    bars = filled[path] & slim & ~stroked[path]
    strokes = [
        _along(
            intersect(edges[drawn], clips[of_edge] + STROKE_REACH * np.array([-1, -1, 1, 1])),
            edge_colours,
            paths[of_edge],
        ),
        _along(intersect(boxes[bars], clips[path[bars]]), fill_colours[path[bars]], paths[path[bars]]),
    ]

    shaded = filled[path] & ~slim
    of_shape = path[shaded]
    see_through = np.array(returned("FPDFPageObj_HasTransparency", handles[of_shape].tolist()), np.bool_)
    opaque = boxy[shaded] & (counts[of_shape] <= 5) & ~see_through & ~objects.translucent[paths[of_shape]]
    colours = np.where(boxy[shaded], fill_colours[of_shape], UNKNOWN)
    return np.vstack(strokes), _shape_rows(intersect(boxes[shaded], clips[of_shape]), colours, paths[of_shape], opaque)


def _straight_edges(points: Floats, curved: Mask, moves: Mask) -> tuple[Floats, Ints]:
    """The boxes of level and upright segments, flat curves among them, and the point at which each ends."""
    lines = np.flatnonzero(~moves & ~curved)
    curves = np.flatnonzero(curved & ~moves)[2::3]
    hulls = np.hstack([points[[lines, lines, lines, lines - 1]], points[[curves - back for back in range(4)]]])
    boxes = np.hstack([hulls.min(axis=0), hulls.max(axis=0)])
    sides = np.sort(boxes[:, 2:] - boxes[:, :2], axis=1)
    straight = (sides[:, 0] <= np.minimum(STRAIGHT_SLOPE * sides[:, 1], MOST_DRIFT)) & (sides[:, 1] > 0)
    return boxes[straight], np.concatenate([lines, curves])[straight]


def _enclosed(points: Floats, starts: Ints) -> Floats:
    """The area of each subpath, by the shoelace formula."""
    following = np.roll(points, -1, axis=0)
    following[np.append(starts[1:], len(points)) - 1] = points[starts]
    return np.abs(np.add.reduceat(points[:, 0] * following[:, 1] - points[:, 1] * following[:, 0], starts)) / 2


def _has_holes(boxes: Floats, path: Ints, boxy: Mask) -> Mask:
    """For each path, whether one of its rectangles holds others: then only the frame between them is painted."""
    areas = (boxes[:, 2:] - boxes[:, :2]).prod(axis=1) * boxy
    largest = np.zeros(path.max() + 1)
    np.maximum.at(largest, path, areas)
    low, high = np.full((len(largest), 2), np.inf), np.full((len(largest), 2), -np.inf)
    np.minimum.at(low, path, boxes[:, :2])
    np.maximum.at(high, path, boxes[:, 2:])
    return np.asarray(
        (np.bincount(path, areas) > HOLED_AREA * largest) & (largest >= OUTER_AREA * (high - low).prod(axis=1))
    )


def _uncovered(strokes: Floats, areas: Areas) -> Floats:
    """Without the stretches that a later rectangle paints over, which is how some designers merge cells."""
    parts = []
    for horizontal in (0, 1):
        rows = strokes[strokes[:, HORIZONTAL] == horizontal]
        covers = areas.boxes[areas.opaque][:, [1, 3, 0, 2] if horizontal else [0, 2, 1, 3]]
        orders = areas.orders[areas.opaque]
        cover, row = pairs_within(covers[:, 0] + COVER_MARGIN, covers[:, 1] - COVER_MARGIN, rows[:, POSITION])
        hit = (orders[cover] > rows[row, ORDER]) & (covers[cover, 2] < rows[row, END])
        for index in np.unique(cover[hit & (covers[cover, 3] > rows[row, START])]).tolist():
            low, high, start, end = covers[index]
            under = (rows[:, ORDER] < orders[index]) & (rows[:, START] < end) & (rows[:, END] > start)
            under &= (rows[:, POSITION] >= low + COVER_MARGIN) & (rows[:, POSITION] <= high - COVER_MARGIN)
            before, after = rows[under & (rows[:, START] < start)], rows[under & (rows[:, END] > end)]
            before[:, END], after[:, START] = start, end
            rows = np.vstack([rows[~under], before, after])
        parts.append(rows)
    return np.vstack(parts)


def _joined(strokes: Floats) -> Floats:
    """Pieces and dashes of one colour on one line as one stroke. What stays too short for a rule is dropped."""
    if not len(strokes):
        return strokes
    strokes = strokes[np.lexsort((strokes[:, POSITION], strokes[:, COLOUR], strokes[:, HORIZONTAL]))]
    steps = np.abs(np.diff(strokes[:, [HORIZONTAL, COLOUR, POSITION]], axis=0)).max(axis=1) > SAME_LINE
    steps |= np.diff(strokes[:, POSITION] // WIDEST_LINE) != 0  # the lines of a drawing must not chain without end
    line = np.append(0, np.cumsum(steps))
    order = np.lexsort((strokes[:, START], line))
    strokes, offset = strokes[order], line[order] * 1e6
    gaps = (strokes[:, START] + offset)[1:] - np.maximum.accumulate(strokes[:, END] + offset)[:-1]
    dash = strokes[:, END] - strokes[:, START] <= LONGEST_DASH
    firsts = np.flatnonzero(np.append(True, gaps > np.where(dash[1:] & dash[:-1], LONGEST_DASH, WIDEST_JOINT)))
    whole = strokes[firsts]
    whole[:, END] = np.maximum.reduceat(strokes[:, END], firsts)
    return whole[whole[:, END] - whole[:, START] >= SHORTEST_RULE]


def _contrasting(strokes: Floats, areas: Areas) -> Floats:
    """Without the strokes that have the colour of the ground on both their sides."""
    colours, level = strokes[:, COLOUR].astype(np.int64), strokes[:, HORIZONTAL] > 0
    grounds = np.append(np.unique(areas.colours), WHITE)
    hidden = np.zeros(len(strokes), np.bool_)
    for colour in np.unique(colours):
        hidden[colours == colour] = alike(grounds, np.full_like(grounds, colour)).any()
    for share in SAMPLED_ALONG:
        for side in (-BESIDE_A_RULE, BESIDE_A_RULE):
            rows, flat = strokes[hidden], level[hidden]
            if len(rows):
                along, across = rows[:, START] + share * (rows[:, END] - rows[:, START]), rows[:, POSITION] + side
                ground = areas.colour_at(np.where(flat, along, across), np.where(flat, across, along))
                hidden[hidden] = alike(ground, colours[hidden])
    return strokes[~hidden]

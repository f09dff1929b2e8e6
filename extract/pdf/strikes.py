"""Marks the words that are struck out, by a level line or by a slanting stroke or cross."""

import numpy as np
import pypdfium2.raw as pdfium_c

from ..arrays import Floats, Mask, pairs_within, points_in
from ..primitives import Rule, Word
from .objects import PageObjects

# As shares of a word's box.
STRUCK_BETWEEN = (0.3, 0.72)  # from its top; higher and lower lines are borders and underlines
LEAST_STRUCK = 0.8  # of its width
CORE_MARGIN = 0.2  # a slanting stroke that only cuts a corner parts a header, or is a leader

# In ems.
HALF_ROW = 1.25  # the rows on both sides of a border stand nearer to it than this
LEAST_SLANT = 0.2  # the drop of a stroke that is no rule

MOST_SEGMENTS = 60  # of a stroke made by hand
MOST_STROKES = 4  # through one figure; more are hatching
FEWEST_IN_ROW = 3  # words on the line of a figure that is crossed out; a drawing's labels stand alone


def mark_struck(words: list[Word], rules: list[Rule], objects: PageObjects) -> list[Rule]:
    """Sets `struck` on the words. Gives the rules without those that only strike."""
    level = [word for word in words if not word.turn]
    if not level:
        return rules
    boxes = np.array([word.box for word in level])
    across = [rule for rule in rules if rule.horizontal]
    strikes = _level_strikes(level, boxes, across)
    for index in [*(index for struck in strikes.values() for index in struck), *_crossed_out(level, boxes, objects)]:
        level[index].struck = True
    striking = {id(across[index]) for index in strikes}
    return [rule for rule in rules if id(rule) not in striking] if striking else rules


def _level_strikes(words: list[Word], boxes: Floats, rules: list[Rule]) -> dict[int, list[int]]:
    """The words that each striking rule runs through."""
    y, start, end = np.array([(rule.position, rule.start, rule.end) for rule in rules]).reshape(-1, 3).T
    x0, top, x1, bottom = boxes.T
    high, low = (top + share * (bottom - top) for share in STRUCK_BETWEEN)
    word, rule = pairs_within(high, low, y)
    through = np.minimum(x1[word], end[rule]) - np.maximum(x0[word], start[rule]) >= LEAST_STRUCK * (x1 - x0)[word]
    word, rule = word[through], rule[through]
    strikes = {}
    for index in np.unique(rule).tolist():
        struck = word[rule == index]
        # A border may run through a label that is centred beside two rows. Those rows then stand right by it.
        beside = np.abs((top + bottom) / 2 - y[index]) < HALF_ROW * (bottom - top)
        beside &= (start[index] < x0) & (x1 < end[index])
        beside &= ~((x0[:, None] < x1[struck]) & (x0[struck] < x1[:, None])).any(axis=1)
        is_fraction_bar = (
            all("⁄" in words[at].text for at in struck) and end[index] - start[index] < (bottom - top)[struck[0]] * 2
        )
        if 2 * beside.sum() <= len(struck) and not is_fraction_bar:
            strikes[index] = struck.tolist()
    return strikes


def _crossed_out(words: list[Word], boxes: Floats, objects: PageObjects) -> list[int]:
    """All the words within the bounds of a stroke that runs through a figure in a row."""
    x, y = (boxes[:, 0] + boxes[:, 2]) / 2, (boxes[:, 1] + boxes[:, 3]) / 2
    _, row, row_sizes = np.unique(boxes[:, 3].round(), return_inverse=True, return_counts=True)
    figures = np.flatnonzero((row_sizes[row] >= FEWEST_IN_ROW) & [word.text[0].isdigit() for word in words])
    paths = objects.of_kind(pdfium_c.FPDF_PAGEOBJ_PATH)
    em = float(np.median(boxes[:, 3] - boxes[:, 1]))
    paths = paths[(objects.boxes[paths, 2:] - objects.boxes[paths, :2]).min(axis=1) > 2 * LEAST_SLANT * em]
    paths = paths[np.unique(points_in(objects.boxes[paths], x[figures], y[figures])[0])]
    paths = paths[objects.draw_modes(paths)[1] & (objects.segment_counts(paths) <= MOST_SEGMENTS)]
    points, kinds, owner = objects.path_points(paths)
    ends = np.flatnonzero(kinds == pdfium_c.FPDF_SEGMENT_LINETO)
    ends = ends[(np.abs(points[ends] - points[ends - 1]) > LEAST_SLANT * em / 2).all(axis=1)]
    margins = CORE_MARGIN * (boxes[figures, 2:] - boxes[figures, :2])
    crossing = _crosses(points[ends - 1], points[ends], boxes[figures] + np.hstack([margins, -margins]))
    crossing[:, crossing.sum(axis=0) > MOST_STROKES] = False
    strokes = paths[np.unique(owner[ends[crossing.any(axis=1)]])]
    return list(set(points_in(objects.boxes[strokes], x, y)[1].tolist()))


def _crosses(starts: Floats, ends: Floats, boxes: Floats) -> Mask:
    """For each slanting segment and each box, whether the one passes through the other."""
    low, high = ((corner[None] - starts[:, None]) / (ends - starts)[:, None] for corner in (boxes[:, :2], boxes[:, 2:]))
    enters, leaves = np.minimum(low, high).max(axis=2), np.maximum(low, high).min(axis=2)
    return np.asarray(np.maximum(enters, 0) < np.minimum(leaves, 1))

"""A peer's cells with its own text in them: what it has to say in a cross-check."""

import unicodedata
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator

from ..model import Box
from ..primitives import Word
from ..turning import upright_box
from .cross_check import OwnCell
from .fill_boxes import filled_panes, usual_turn
from .libraries import Boxed, Found

DOUBLE_OFFSET = 0.4  # of a character's box; the same character any nearer is printed twice, for bold
OVERHANG = 1.0  # points; a word's box has this much white at its ends, so a cell's edge there cuts nothing

Place = tuple[float, float]


def own_cells(found: Found, words: list[Word], hidden: list[tuple[str, Box]]) -> list[OwnCell]:
    """`words` and `hidden` are ours. They only say where a peer cannot be believed, and where its text stands."""
    unseen = [_centre(box) for text, box in hidden if text.strip()] + list(_doubled(found.characters))
    unseen += map(_centre, found.astray)
    cells = []
    for number, table in enumerate(found.tables):
        panes = filled_panes([cell.bbox for cell in table], words)
        turn = usual_turn([word for pane in panes for word in pane.words])
        upright = [upright_box(cell.bbox, turn) for cell in table]
        xs, ys = (sorted({box[axis] for box in upright}) for axis in (0, 1))
        overflowing = [word for pane in panes for word in pane.words if _overflows(word, pane.x0, pane.x1)]
        for (text, box), pane, (x0, top, x1, bottom) in zip(table, panes, upright, strict=True):
            is_void = (
                any(box[0] <= x <= box[2] and box[1] <= y <= box[3] for x, y in unseen)
                or any(word.confidence is not None or word.struck for word in pane.words)
                or any(_reaches_into(word, box) for word in overflowing)
                or bool(text.strip()) != bool(pane.words)
                or "(cid:" in text
                or any(unicodedata.category(character) == "Co" or character == "\ufffd" for character in text)
            )
            rows, cols = (bisect_left(ys, top), bisect_left(ys, bottom)), (bisect_left(xs, x0), bisect_left(xs, x1))
            places = tuple(at for word in pane.words for at in _centre(word.box))
            cells.append(OwnCell(number, rows, cols, box, None if is_void else text, places))
    return cells


def _centre(box: Box) -> Place:
    return (box[0] + box[2]) / 2, (box[1] + box[3]) / 2


def _overflows(word: Word, x0: float, x1: float) -> bool:
    return word.x0 + OVERHANG < x0 or word.x1 - OVERHANG > x1


def _reaches_into(word: Word, box: Box) -> bool:
    return box[1] <= (word.top + word.bottom) / 2 <= box[3] and word.x0 < box[2] and box[0] < word.x1


def _doubled(characters: list[Boxed]) -> Iterator[Place]:
    seen: dict[tuple[str, int], list[Place]] = defaultdict(list)
    for text, box in characters:
        if not text.strip():
            continue
        x, y = _centre(box)
        near = (place for row in (-1, 0, 1) for place in seen[text, round(y) + row])
        if any(abs(other - x) < DOUBLE_OFFSET * (box[2] - box[0]) for other, _ in near):
            yield x, y
        seen[text, round(y)].append((x, y))

"""Makes grids of a peer's cell boxes and our words, so that no text that a viewer hides comes back through a peer."""

import re
from collections import Counter
from itertools import pairwise, product

from ..layout.cells import numbered_cells
from ..layout.lattice import Pane, extent
from ..layout.rulings import within
from ..layout.surroundings import caption, in_reading_order, text_lines
from ..layout.text import inside, usual_size, without_leaders, word_lines
from ..model import Box, Grid, PageReading
from ..primitives import PageContent, Rule, Word
from ..turning import upright_box, upright_rules, upright_words
from .settings import Peer

# In ems.
THOUSANDS_GAP = 0.4  # the space in `14 500` is no wider; columns stand further apart
CAPTION_GAP = 0.8  # the words of a caption are closer than this, and the headings of columns are not

MOST_CAPTION_SHARE = 0.5  # of a table's columns; a line that fills more of them is a closely set header


def filled_page(content: PageContent, tables: list[list[Box]], peer: Peer) -> PageReading:
    """Each word goes to one cell, or else to the lines of text around the tables."""
    words = shown_words(content)
    found: list[tuple[Grid, int]] = []
    notes = []
    taken: set[int] = set()
    held = [(boxes, inside(words, extent([Pane(*box) for box in boxes]))) for boxes in tables if boxes]
    for boxes, own in sorted(held, key=lambda table: -len(table[1])):
        if not own or any(id(word) in taken for word in own):  # camelot may find a table, and a part of it again
            continue
        turn = usual_turn(own)
        rules, upright = upright_rules(content.rules, turn), upright_words(own, turn)
        panes = _without_captions(filled_panes(_with_holes([upright_box(box, turn) for box in boxes]), upright), rules)
        if not (panes := _without_empty_lines(panes)):
            continue
        if not peer.has_given_columns and (number := _parted_number(panes, rules)):
            notes.append(f"{peer.name}'s table is not used, since it parts '{number}' into two columns")
            continue
        used = {id(word) for pane in panes for word in pane.words}
        taken |= {id(word) for word, turned in zip(own, upright, strict=True) if id(turned) in used}
        cells = numbered_cells(panes, within(rules, extent(panes)), usual_size(own), turn)
        found.append((Grid(content.number, upright_box(extent(panes), -turn), cells, peer.name), turn))

    lines = text_lines([word for word in words if id(word) not in taken])
    grids = [grid for grid, _ in found]
    for grid, turn in found:
        grid.caption = caption(grid, turn, lines.get(turn, []), grids)
    grids = in_reading_order(grids, found[0][1] if found else 0)
    around = [line for of_one_turn in lines.values() for line in of_one_turn]
    return PageReading(content.number, content.width, content.height, grids, around, notes, str(peer))


def shown_words(content: PageContent) -> list[Word]:
    return without_leaders([word for word in content.words if word.text.strip() and word.size > 0])


def usual_turn(words: list[Word]) -> int:
    return Counter(word.turn for word in words).most_common(1)[0][0] if words else 0


def filled_panes(boxes: list[Box], words: list[Word]) -> list[Pane]:
    """A pane for each box. A word goes whole to the first that holds its centre."""
    panes = []
    rows: dict[tuple[float, float], list[Word]] = {}
    taken: set[int] = set()
    for box in boxes:
        if box[1::2] not in rows:
            rows[box[1::2]] = [word for word in words if box[1] <= (word.top + word.bottom) / 2 <= box[3]]
        panes.append(Pane(*box, [word for word in inside(rows[box[1::2]], box) if id(word) not in taken]))
        taken.update(map(id, panes[-1].words))
    return panes


def _with_holes(boxes: list[Box]) -> list[Box]:
    """pdfplumber has no cell where a border is open, and the words there would be lost."""
    xs, ys = (sorted({edge for box in boxes for edge in box[axis::2]}) for axis in (0, 1))
    col, row = ({edge: at for at, edge in enumerate(edges)} for edges in (xs, ys))
    holes = set(product(range(len(xs) - 1), range(len(ys) - 1)))
    for x0, top, x1, bottom in boxes:
        holes.difference_update(product(range(col[x0], col[x1]), range(row[top], row[bottom])))
    return boxes + [(xs[x], ys[y], xs[x + 1], ys[y + 1]) for x, y in sorted(holes)]


def _without_captions(panes: list[Pane], rules: list[Rule]) -> list[Pane]:
    """Going by alignment, a peer takes the lines above a table for its first rows. A recipe looks for them outside."""
    columns = len({pane.x0 for pane in panes if pane.words})
    for top in sorted({pane.top for pane in panes if pane.words}):
        filled = [pane for pane in panes if pane.top == top and pane.words]
        words = [word for pane in filled for word in pane.words]
        middle = (words[0].top + words[0].bottom) / 2
        is_framed = any(not rule.horizontal and rule.start < middle < rule.end for rule in within(rules, extent(panes)))
        gaps = ((right.x0 - left.x1) / left.size for line in word_lines(words) for left, right in pairwise(line))
        if is_framed or len(filled) > MOST_CAPTION_SHARE * columns or any(gap > CAPTION_GAP for gap in gaps):
            return [pane for pane in panes if pane.top >= top]
    return panes


def _without_empty_lines(panes: list[Pane]) -> list[Pane]:
    """Peers make rows and columns of the white space between others."""
    tops, lefts = {pane.top for pane in panes if pane.words}, {pane.x0 for pane in panes if pane.words}
    return [pane for pane in panes if pane.top in tops and pane.x0 in lefts] if len(lefts) > 1 else []


def _parted_number(panes: list[Pane], rules: list[Rule]) -> str | None:
    """The thousands of a column line up as well as a column does, and `14` is a plausible figure."""
    pane_of = {id(word): pane for pane in panes for word in pane.words}
    for line in word_lines([word for pane in panes for word in pane.words if not word.turn]):
        for left, right in pairwise(line):
            if pane_of[id(left)] is pane_of[id(right)] or right.x0 - left.x1 > THOUSANDS_GAP * left.size:
                continue
            text, middle = f"{left.text} {right.text}", (left.top + left.bottom) / 2
            upright = (rule for rule in rules if not rule.horizontal and rule.start < middle < rule.end)
            if re.fullmatch(r"\d{1,3} \d{3}([.,]\d+)?", text) and not any(
                left.x0 < rule.position < right.x1 for rule in upright
            ):
                return text
    return None

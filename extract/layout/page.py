"""Reads a page: first the tables that rules enclose, then those that only alignment shows, then the rest."""

from collections import Counter
from dataclasses import dataclass

from ..model import Box, Grid, PageReading
from ..primitives import PageContent, Rule, Word
from ..turning import upright_box, upright_rules, upright_words
from .cells import numbered_cells
from .columns import gutters
from .lattice import Pane, extent, ruled_panes
from .plausibility import is_drawing, is_sketch, is_table, is_text_table, without_labels
from .ruled import ruled_tables
from .rulings import (
    ACROSS_SHARE,
    REACH,
    SHADE,
    Network,
    networks,
    rulings,
    structural,
    within,
    without_broken_tints,
    without_icons,
)
from .side_by_side import HEADER_REACH
from .surroundings import caption, in_reading_order, text_lines
from .table import cut_into_cells
from .text import WORD_SLACK, bounds, has_figures, inside, phrase_lines, usual_size, without_leaders
from .unruled import text_frames

# In points.
NARROWEST_NETWORK = 30  # narrower ones are symbols or tick boxes
LOWEST_NETWORK = 5  # lower ones have no room for a line of type
RULE_BIN = 3  # level rules are counted in steps of this, so that a double rule tends to count once
LEAST_OVERLAP = 2  # boxes that only share a border overlap by less

# In ems.
SEQUEL_GAP = 0.35  # between the boxes of two parts of a table; another table is set off by more
ROW_PADDING = 1.0  # from the edge of a stripe to the text of the next row, which has no box of its own
SIDE_SLACK = 1.0  # the stripes of one table end alike

# As shares.
PAGE_TOP_SHARE = 0.15  # of the page's height; a table that starts within it may go on from the page before
NARROWEST_BODY_SHARE = 0.5  # of a ruled header's width; narrower text below it is something else
MOST_ASTRIDE_HEADER = 0.05  # of a body's words: only the odd long label crosses the edges of its own header

FEWEST_SIDEWAYS_WORDS = 6  # fewer are labels, and not worth turning the page for


@dataclass(slots=True, eq=False)
class _Found:
    cells: list[Pane]
    bbox: Box
    sound: bool  # a table as it stands; otherwise it may yet be the header or a stripe of one

    @property
    def words(self) -> list[Word]:
        return [word for cell in self.cells for word in cell.words]


def build_page(content: PageContent) -> PageReading:
    """The grids among a page's words, rules and fills, in reading order, and the lines of text outside them."""
    words = without_leaders([word for word in content.words if word.text.strip() and word.size > 0])
    rules = rulings(content.rules, content.fills, words) if len(words) > 2 else []
    found: list[tuple[Grid, int]] = []
    for rank, (turn, _) in enumerate(Counter(word.turn for word in words).most_common()):
        if rank and sum(word.turn == turn for word in words) < FEWEST_SIDEWAYS_WORDS:
            continue
        words = upright_words(words, turn)
        page = upright_box((0, 0, content.width, content.height), turn)
        tables = _tables(words, upright_rules(rules, turn), page)
        _add_slanted_headers(tables, words)
        if rank:  # one sideways line on an upright page labels a drawing
            tables = [table for table in tables if len({cell.top for cell in table.cells}) > 1]
        strokes = upright_rules(content.rules, turn) if tables else []
        for table in tables:
            cells = numbered_cells(table.cells, within(strokes, table.bbox), usual_size(table.words), turn)
            is_pictured = 2 * sum(word.confidence is not None for word in table.words) > len(table.words)
            reader = "ocr" if is_pictured else content.reader
            found.append((Grid(content.number, upright_box(table.bbox, -turn), cells, reader), turn))
        words = upright_words(_without(words, tables), -turn)

    lines = text_lines(words, [grid for grid, _ in found])
    for grid, turn in found:
        grid.caption = caption(grid, turn, lines.get(turn, []), [other for other, _ in found])
    grids = in_reading_order([grid for grid, _ in found], found[0][1] if found else 0)
    return PageReading(content.number, content.width, content.height, grids, [x for v in lines.values() for x in v])


def _add_slanted_headers(tables: list[_Found], words: list[Word]) -> None:
    """No rules enclose them. Each heads the column that its foot stands on."""
    slanted = _without([word for word in words if word.slanted], tables)
    for table in tables if slanted else ():
        x0, top, x1, bottom = table.bbox
        above = inside(slanted, (x0, top - HEADER_REACH * usual_size(table.words), x1, top))
        high = min((word.top for word in above), default=top)
        first_row = (cell for cell in table.cells if cell.top == top)
        header = [Pane(cell.x0, high, cell.x1, top, inside(above, (cell.x0, high, cell.x1, top))) for cell in first_row]
        if 2 * sum(bool(cell.words) for cell in header) >= len(header):
            table.cells, table.bbox = header + table.cells, (x0, high, x1, bottom)


def _without(words: list[Word], tables: list[_Found]) -> list[Word]:
    taken = {id(word) for table in tables for cell in table.cells for word in cell.words}
    return [word for word in words if id(word) not in taken] if taken else words


def _tables(words: list[Word], strokes: list[Rule], page: Box) -> list[_Found]:
    rules = without_icons(strokes, words)
    nets = networks(rules)
    if len(untinted := without_broken_tints(rules, nets, words)) < len(rules):
        rules, nets = untinted, networks(untinted)
    ruled = _ruled(words, nets, rules)
    # A single ruled row may be one stripe of a table whose other rows are not shaded.
    whole = [table for table in ruled if len({cell.top for cell in table.cells}) > 1 and table.sound]
    parts = [table for table in ruled if table not in whole]
    free = _without(words, whole)
    tables = list(whole)
    sketches = [net for net in nets if is_sketch(net, words) and not any(_overlap(net.bbox, t.bbox) for t in ruled)]
    upright_text = without_labels([word for word in free if not word.turn], sketches)
    for frame in text_frames(upright_text, rules, [table.bbox for table in whole]):
        held = inside(free, frame)
        if not held:
            continue
        size = usual_size(held)
        header = next((table for table in tables + parts if _heads(table, frame, held, size)), None)
        stripes = [table for table in parts if _overlap(table.bbox, frame)]
        across = [rule for rule in within(rules, _grown(frame, size)) if _runs_across(rule, frame)]
        n_rules = len({round(rule.position / RULE_BIN) for rule in across})
        at_top = frame[1] - page[1] < PAGE_TOP_SHARE * (page[3] - page[1])
        lines = phrase_lines(held)
        if not (header or is_text_table(lines, n_rules, at_top)) or is_drawing(lines, frame, rules):
            continue
        if not header and len(lines) == 1 and any(_overlap(net.bbox, _grown(frame, size)) for net in sketches):
            continue  # more of a drawing's labels
        joined = [*stripes, header] if header else stripes
        frame = extent([Pane(*box) for box in (frame, *(table.bbox for table in joined))])
        held = inside(free, frame) + (header.words if header in tables and header else [])
        near = within(rules, frame)
        upright = [rule for rule in near if not rule.horizontal and _parts_text(rule, held, size)]
        # The sides of stripes and bands part no columns, but those of a header's shaded groups do.
        walled = joined and any(rule.colour != SHADE or rule.start < frame[1] + REACH for rule in upright)
        if not walled and len({round(rule.position) for rule in upright}) < len(gutters(lines)) / 2:
            upright = []
        panes = ruled_panes(frame, [rule for rule in near if rule.horizontal] + upright, held)
        cells = cut_into_cells(panes, near) if panes else []
        if len({cell.x0 for cell in cells}) > 1:
            tables = [table for table in tables if table not in joined] + [_Found(cells, frame, True)]
            parts = [table for table in parts if table not in joined]
            free = _without(free, tables[-1:])
    left = {id(word) for word in free}
    tables += [table for table in parts if table.sound and all(id(word) in left for word in table.words)]
    return _with_sequels(tables, _without(free, tables), rules)


def _with_sequels(tables: list[_Found], free: list[Word], rules: list[Rule]) -> list[_Found]:
    """Joins what stripes have parted. Shading that touches makes a network, and that ends at the first white row."""
    for first in sorted(tables, key=lambda table: table.bbox[1]):
        if first not in tables:
            continue
        run = [first]
        while sequel := _sequel(run, tables, free, rules):
            run.append(sequel)
        if len(run) == 1:
            continue
        frame = extent([Pane(*table.bbox) for table in run])
        held = [word for table in run for word in table.words]
        near = within(rules, frame)
        upright = [rule for rule in near if not rule.horizontal and _parts_text(rule, held, usual_size(held))]
        if all(rule.colour == SHADE for rule in upright):  # highlights, which mark only some of the columns
            upright = []
        if panes := ruled_panes(frame, [rule for rule in near if rule.horizontal] + upright, held):
            tables = [table for table in tables if table not in run] + [
                _Found(cut_into_cells(panes, near), frame, True)
            ]
            free = _without(free, run)
    return tables


def _sequel(run: list[_Found], tables: list[_Found], free: list[Word], rules: list[Rule]) -> _Found | None:
    """The table or the line that goes on from the edge of a stripe, with figures that keep to the columns above."""
    x0, _, x1, bottom = extent([Pane(*table.bbox) for table in run])
    size = usual_size(run[0].words)
    near = within(rules, (x0, bottom, x1, bottom + ROW_PADDING * size))
    seams = [rule.position for rule in near if rule.colour == SHADE and _runs_across(rule, run[0].bbox)]
    if not seams:
        return None
    x0, x1, seam = x0 - SIDE_SLACK * size, x1 + SIDE_SLACK * size, min(seams)
    below = [table for table in tables if table not in run and x0 < table.bbox[0] and table.bbox[2] < x1]
    for line in phrase_lines(inside(_without(free, run), (x0, seam, x1, seam + (ROW_PADDING + 1 / 2) * size)))[:1]:
        words = [word for each in line for word in each.words]
        below.append(_Found([Pane(*bounds(words), words)], bounds(words), True))
    edges = {cell.x0 for cell in run[0].cells}
    for table in below:
        lidded = any(
            seam + SEQUEL_GAP * size < rule.position < table.bbox[1] + REACH for rule in near if rule.horizontal
        )
        if lidded or not seam - REACH < table.bbox[1] < seam + ROW_PADDING * size:
            continue
        figures = [word for word in table.words if has_figures(word.text)]
        opening = phrase_lines(table.words)[0]
        if sum(has_figures(each.text) for each in opening) >= 2 and _keep_to(figures, edges):
            return table
    return None


def _keep_to(words: list[Word], edges: set[float]) -> bool:
    astride = sum(any(word.x0 + WORD_SLACK < edge < word.x1 - WORD_SLACK for edge in edges) for word in words)
    return astride <= MOST_ASTRIDE_HEADER * len(words)


def _ruled(words: list[Word], nets: list[Network], rules: list[Rule]) -> list[_Found]:
    found: list[_Found] = []
    for network in nets:
        x0, top, x1, bottom = network.bbox
        held = inside(words, network.bbox) if x1 - x0 > NARROWEST_NETWORK and bottom - top > LOWEST_NETWORK else []
        if len(held) < 3:
            continue
        panes = ruled_panes(network.bbox, structural(network), held)
        for portion in ruled_tables(panes, usual_size(held)) if len(panes) > 1 else []:
            own = [word for pane in portion for word in pane.words]
            if len(own) < 3 or (2 * sum(not word.turn for word in own) < len(own) and not _body_is_upright(portion)):
                continue
            cells = cut_into_cells(portion, within(rules, extent(portion)))
            sound = is_table(cells)
            if sound and len(cells) > 2 * len(portion):  # most cells come from the text, so the rules vouch for little
                sound = not is_drawing(phrase_lines(own), extent(portion), rules)
            if sound or (len({cell.top for cell in cells}) <= 2 and sum(bool(cell.words) for cell in cells) > 1):
                found.append(_Found(cells, extent(portion), sound))
                if sound:
                    words = _without(words, found[-1:])
    return found


def _body_is_upright(panes: list[Pane]) -> bool:
    """Long vertical headings may outnumber the words of a short table, but not its cells."""
    turns = [pane.words[0].turn for pane in panes if pane.words]
    return 2 * turns.count(0) >= len(turns)


def _heads(table: _Found, frame: Box, words: list[Word], size: float) -> bool:
    """Whether a ruled grid is only the header of the unruled lines below it."""
    x0, top, x1, bottom = table.bbox
    if not (top < frame[1] < bottom + HEADER_REACH * size and x0 - size < frame[0] and frame[2] < x1 + size):
        return False
    rows = Counter(cell.top for cell in table.cells if cell.has_figures)
    narrow = frame[2] - frame[0] < NARROWEST_BODY_SHARE * (x1 - x0)
    if sum(count > 1 for count in rows.values()) > 1 or narrow or frame[3] < bottom:
        return False
    edges = {cell.x0 for cell in table.cells}
    return _keep_to(words, edges) and max(map(len, phrase_lines(words))) >= max(2, len(edges) / 2)


def _parts_text(rule: Rule, words: list[Word], size: float) -> bool:
    """Whether an upright rule stands between words, and is neither a border nor a stroke of a symbol."""
    left, right = min(word.x1 for word in words), max(word.x0 for word in words)
    return rule.end - rule.start > size and left - WORD_SLACK <= rule.position <= right + WORD_SLACK


def _runs_across(rule: Rule, frame: Box) -> bool:
    covered = min(rule.end, frame[2]) - max(rule.start, frame[0])
    return rule.horizontal and covered > ACROSS_SHARE * (frame[2] - frame[0])


def _grown(box: Box, margin: float) -> Box:
    return box[0], box[1] - margin, box[2], box[3] + margin


def _overlap(box: Box, other: Box) -> bool:
    shared_height = min(box[3], other[3]) - max(box[1], other[1])
    return min(box[2], other[2]) > max(box[0], other[0]) and shared_height > LEAST_OVERLAP

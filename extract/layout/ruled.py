"""Finds the tables in a network of rules, which may also hold titles, notes, drawings and other tables."""

from .columns import placed
from .lattice import Pane, extent
from .prose import is_caption
from .rulings import ACROSS_SHARE
from .table import holds_columns, spreads_out
from .text import is_value

# In ems.
TALLEST_HEADING_ROW = 2.5  # one line of type and its padding
TALLEST_INNER_DIVIDER = 4.5  # a taller pane holds notes or a picture, and ends the table
LOWEST_DRAWING = 10  # a lower strip of uneven panes may be a header with merged cells

# As shares.
DRAWING_PANE_SHARE = 0.15  # of a strip's area: the space around a drawing is one large pane
DRAWING_FILLED_SHARE = 0.35  # of a strip's panes; rows of a table have words in more
IN_COLUMNS_SHARE = 0.4  # of a pane's lines; if so many keep to the columns, they are rows without upright rules
SHARED_EDGES_SHARE = 0.6  # of the inner edges: rows of one table share most, though some cells merge
TALLEST_INNER_TABLE = 0.5  # of the outer table's height; longer columns are the outer table's own

MOST_HEADING_WORDS = 6  # more make a note

Strip = list[Pane]  # panes that a rule across the whole frame parts from the others


def ruled_tables(panes: list[Pane], size: float) -> list[list[Pane]]:
    """The panes of each table among those of one network. `size` is the usual size of their type."""
    tables = []
    for portion in _portions(panes, size):
        tables += _with_inner_table(_trimmed(portion))
    return tables


def _strips(panes: list[Pane]) -> list[Strip]:
    strips: list[Strip] = []
    bottom = float("-inf")
    for pane in panes:
        if pane.top >= bottom:
            strips.append([])
        strips[-1].append(pane)
        bottom = max(bottom, pane.bottom)
    return strips


def _portions(panes: list[Pane], size: float) -> list[list[Pane]]:
    """Parts a frame at the panes that run right across it, unless they are headings within one table."""
    strips = _strips(panes)
    edges = sorted({pane.x0 for pane in panes} | {pane.x1 for pane in panes})
    runs: list[tuple[list[Pane], list[Pane]]] = [([], [])]  # the dividers above each run of rows, and the rows
    for strip in strips:
        if _is_divider(strip, edges, size, strip is not strips[0] and strip is not strips[-1]):
            if runs[-1][1]:
                runs.append(([], []))
            runs[-1][0].extend(strip)
        else:
            runs[-1][1].extend(strip)

    portions: list[list[Pane]] = []
    for dividers, rows in runs:
        if not rows:
            # A last heading, whose rows follow overleaf, is still part of the table.
            if portions and len(dividers) == 1 and _is_heading(dividers[0], size) and _has_headings(portions[-1]):
                portions[-1] += dividers
            continue
        low = all(pane.bottom - pane.top < TALLEST_INNER_DIVIDER * size for pane in dividers)
        if portions and low and _continues(portions[-1], rows):
            portions[-1] += dividers + rows
        else:
            portions.append(rows)
    return portions


def _is_divider(strip: Strip, edges: list[float], size: float, amid: bool) -> bool:
    widest = max(strip, key=lambda pane: pane.x1 - pane.x0)
    spans = widest.x1 - widest.x0 > ACROSS_SHARE * (edges[-1] - edges[0])
    if len(strip) > 1 and not (spans and len(strip) <= 3 and all(pane is widest or not pane.words for pane in strip)):
        # The strokes of a drawing that touch the frame leave a tall strip of mostly empty panes.
        _, top, _, bottom = extent(strip)
        largest = max((pane.x1 - pane.x0) * (pane.bottom - pane.top) for pane in strip)
        has_large_pane = largest > DRAWING_PANE_SHARE * (bottom - top) * (edges[-1] - edges[0])
        ragged = len({pane.top for pane in strip}) > 1 and has_large_pane
        mostly_empty = sum(bool(pane.words) for pane in strip) < DRAWING_FILLED_SHARE * len(strip)
        return ragged and bottom - top > LOWEST_DRAWING * size and mostly_empty
    lines = [placed(line, edges, 0, len(edges) - 2) for line in widest.lines]
    if lines and is_caption(lines[0]):
        return True
    if amid and len(edges) > 2 and spreads_out(lines) and not any("=" in each.text for each in lines[0]):
        return False
    fitting = sum(holds_columns([line], len(edges) - 1) for line in lines)
    return len(edges) == 2 or not fitting or fitting < IN_COLUMNS_SHARE * len(lines)


def _is_heading(pane: Pane, size: float) -> bool:
    low = pane.bottom - pane.top < TALLEST_HEADING_ROW * size
    return 0 < len(pane.words) <= MOST_HEADING_WORDS and low and ":" not in pane.text


def _has_headings(portion: list[Pane]) -> bool:
    x0, _, x1, _ = extent(portion)
    return sum((pane.x0, pane.x1) == (x0, x1) for pane in portion) >= 3


def _continues(portion: list[Pane], rows: list[Pane]) -> bool:
    """Whether rows keep to the columns of the portion above, and do not begin with its header again."""
    above, below = ({pane.x0 for pane in panes} for panes in (portion, rows))
    inner_edges = min(len(above), len(below)) - 1
    if inner_edges > 0 and len(above & below) - 1 < SHARED_EDGES_SHARE * inner_edges:
        return False
    old, new = ({pane.text for pane in panes if pane.top == panes[0].top and pane.words} for panes in (portion, rows))
    repeated = sum(not is_value(text) for text in old & new)
    return not (repeated >= max(2, len(new) / 2) and any(pane.has_figures for pane in portion))


def _trimmed(panes: list[Pane]) -> list[Pane]:
    """Without the margins that a frame around the table, or a rule that overshoots it, leaves at its sides."""
    for side in ("x0", "x1"):
        x0, top, x1, bottom = extent(panes)
        outer = [pane for pane in panes if getattr(pane, side) == (x0 if side == "x0" else x1)]
        if (
            len(outer) == 1
            and not outer[0].words
            and len(panes) > 1
            and (outer[0].top, outer[0].bottom) == (top, bottom)
        ):
            panes = [pane for pane in panes if pane is not outer[0]]
    return panes


def _with_inner_table(panes: list[Pane]) -> list[list[Pane]]:
    """Lifts out a table of figures that fills one cell of a table of words and shares its borders."""
    _, top, _, bottom = extent(panes)
    reach: dict[float, tuple[float, float]] = {}
    for pane in panes:
        reach[pane.x0] = (reach.get(pane.x0, (pane.top,))[0], pane.bottom)
    partial = [x for x, (low, high) in reach.items() if low > top and high - low < TALLEST_INNER_TABLE * (bottom - top)]
    for host in panes if len(partial) > 1 else ():
        if not 0 < host.bottom - host.top < TALLEST_INNER_TABLE * (bottom - top) or host.top == top:
            continue
        local = {x for x, (low, high) in reach.items() if x > host.x1 and host.top <= low and high <= host.bottom}
        if len(local) < 2 or min(x for x in reach if x > host.x1) not in local:
            continue
        right = min((x for x in reach if x > host.x1 and x not in local), default=max(pane.x1 for pane in panes))
        column = [pane for pane in panes if host.x1 <= pane.x0 and pane.x1 <= right]
        inner = [pane for pane in column if host.top <= pane.top and pane.bottom <= host.bottom]
        figures = sum(pane.has_figures for pane in inner)
        if (
            figures >= 4
            and len({pane.top for pane in inner}) >= 3
            and sum(p.has_figures for p in column) <= figures + 1
        ):
            taken = set(inner)
            outer = [pane for pane in panes if pane not in taken] + [Pane(*extent(inner))]
            return [inner, sorted(outer, key=lambda pane: (pane.top, pane.x0))]
    return [panes]

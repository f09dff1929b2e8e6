"""Finds the tables in a network of rules, which may also hold titles, notes, drawings and other tables."""

from .columns import placed
from .lattice import Pane, extent
from .prose import is_caption
from .table import holds_columns, spreads_out
from .text import is_value

Band = list[Pane]  # panes that a rule across the whole frame parts from the others


def ruled_tables(panes: list[Pane], size: float) -> list[list[Pane]]:
    tables = []
    for section in _sections(panes, size):
        tables += _with_inner_table(_trimmed(section))
    return tables


def _bands(panes: list[Pane]) -> list[Band]:
    bands: list[Band] = []
    bottom = float("-inf")
    for pane in panes:
        if pane.top >= bottom:
            bands.append([])
        bands[-1].append(pane)
        bottom = max(bottom, pane.bottom)
    return bands


def _sections(panes: list[Pane], size: float) -> list[list[Pane]]:
    """Parts a frame at the panes that run right across it, unless they are headings within one table."""
    bands = _bands(panes)
    edges = sorted({pane.x0 for pane in panes} | {pane.x1 for pane in panes})
    runs: list[tuple[list[Pane], list[Pane]]] = [([], [])]  # the dividers above each run of rows, and the rows
    for band in bands:
        if _is_divider(band, edges, size, band is not bands[0] and band is not bands[-1]):
            if runs[-1][1]:
                runs.append(([], []))
            runs[-1][0].extend(band)
        else:
            runs[-1][1].extend(band)

    sections: list[list[Pane]] = []
    for dividers, rows in runs:
        if not rows:
            # A last heading, whose rows follow overleaf, is still part of the table.
            if sections and len(dividers) == 1 and _is_heading(dividers[0], size) and _has_headings(sections[-1]):
                sections[-1] += dividers
            continue
        low = all(pane.bottom - pane.top < 4.5 * size for pane in dividers)
        if sections and low and _continues(sections[-1], rows):
            sections[-1] += dividers + rows
        else:
            sections.append(rows)
    return sections


def _is_divider(band: Band, edges: list[float], size: float, amid: bool) -> bool:
    widest = max(band, key=lambda pane: pane.x1 - pane.x0)
    spans = widest.x1 - widest.x0 > 0.9 * (edges[-1] - edges[0])
    if len(band) > 1 and not (spans and len(band) <= 3 and all(pane is widest or not pane.words for pane in band)):
        # The strokes of a drawing that touch the frame leave a tall band of mostly empty panes.
        _, top, _, bottom = extent(band)
        largest = max((pane.x1 - pane.x0) * (pane.bottom - pane.top) for pane in band)
        ragged = len({pane.top for pane in band}) > 1 and largest > 0.15 * (bottom - top) * (edges[-1] - edges[0])
        return ragged and bottom - top > 10 * size and sum(bool(pane.words) for pane in band) < 0.35 * len(band)
    lines = [placed(line, edges, 0, len(edges) - 2) for line in widest.lines]
    if lines and is_caption(lines[0]):
        return True
    if amid and len(edges) > 2 and spreads_out(lines) and not any("=" in each.text for each in lines[0]):
        return False
    fitting = sum(holds_columns([line], len(edges) - 1) for line in lines)
    return len(edges) == 2 or not fitting or fitting < 0.4 * len(lines)


def _is_heading(pane: Pane, size: float) -> bool:
    return 0 < len(pane.words) <= 6 and pane.bottom - pane.top < 2.5 * size and ":" not in pane.text


def _has_headings(section: list[Pane]) -> bool:
    x0, _, x1, _ = extent(section)
    return sum((pane.x0, pane.x1) == (x0, x1) for pane in section) >= 3


def _continues(section: list[Pane], rows: list[Pane]) -> bool:
    """Whether rows keep to the columns of the section above, and do not begin with its header again."""
    above, below = ({pane.x0 for pane in panes} for panes in (section, rows))
    if min(len(above), len(below)) > 1 and len(above & below) - 1 < 0.6 * (min(len(above), len(below)) - 1):
        return False
    old, new = ({pane.text for pane in panes if pane.top == panes[0].top and pane.words} for panes in (section, rows))
    repeated = sum(not is_value(text) for text in old & new)
    return not (repeated >= max(2, len(new) / 2) and any(pane.has_figures for pane in section))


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
    partial = [x for x, (low, high) in reach.items() if low > top and high - low < 0.5 * (bottom - top)]
    for host in panes if len(partial) > 1 else ():
        if not 0 < host.bottom - host.top < 0.5 * (bottom - top) or host.top == top:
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

"""Where a layout may state a condition other than in a labelled series."""

from collections.abc import Iterator

from ...parsing import patterns
from ..describe import LEAST_READABLE
from ..fields import TextKind
from ..layouts.series import CellSeries, Layout, lines_above

MOST_UNNAMED = 4  # series that are tried as one key; each multiplies the search
FURTHER = 0.1  # less merit for each kind of place that lies further from the figures


def unnamed(layout: Layout) -> list[CellSeries]:
    """Series whose labels say nothing, so that only arithmetic can tell what they are."""
    silent = [it for it in layout.series if not it.quantity and not it.tags - {"filler", "exact", "rated"}]
    found = [it for it in silent if it.labels or it.position or it.in_header]
    found += [it for it in layout.of("torque", "power") if it.in_header and "model" not in it.tags]
    return [series for series in found if series.readable > LEAST_READABLE][:MOST_UNNAMED]


def places(layout: Layout) -> Iterator[tuple[TextKind, list[str], float]]:
    """Each kind of text, nearest first, with its texts and the merit that their distance costs."""
    stubs = [label for series in layout.series if series.along == "row" for label in series.labels]
    kinds: dict[TextKind, list[str]] = {
        "band": layout.heading_texts,
        "header": layout.header_texts,
        "stub": stubs + [text for series in layout.stubs for text in series.texts[:9]],
        "caption": layout.captions,
        "title": [line.text for line in lines_above(layout.panels[0])] + layout.page_texts,
    }
    for rank, (kind, texts) in enumerate(kinds.items()):
        yield kind, [patterns.flat(text.replace("#", "1000")) for text in texts], rank * FURTHER

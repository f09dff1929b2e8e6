"""Where a layout may state a condition other than in a labelled series."""

import re
from collections.abc import Iterator

from ...parsing import patterns
from ..describe import LEAST_READABLE, Spec, readable
from ..layouts.series import Layout, Series, lines_above

MOST_UNNAMED = 4  # series that are tried as one key; each multiplies the search
FURTHER = 0.1  # less merit for each kind of place that lies further from the figures


def unnamed(layout: Layout) -> list[Series]:
    """Series whose labels say nothing, so that only arithmetic can tell what they are."""
    silent = [it for it in layout.series if not it.quantity and not it.tags - {"filler", "exact", "rated"}]
    found = [it for it in silent if it.labels or it.position or it.in_header]
    found += [it for it in layout.of("torque", "power") if it.in_header and "model" not in it.tags]
    return [series for series in found if readable(series) > LEAST_READABLE][:MOST_UNNAMED]


def places(layout: Layout) -> Iterator[tuple[str, list[str], float]]:
    """Each recipe key that reads a kind of text, with those texts and the merit that their distance costs."""
    stubs = [label for series in layout.series if series.along == "row" for label in series.labels]
    kinds = {
        "band": layout.heading_texts,
        "header": layout.header_texts,
        "stub": stubs + [text for series in layout.stubs for text in series.texts[:9]],
        "caption": [line.text for panel in layout.panels for line in panel.captions[:4]],
        "title": [line.text for line in lines_above(layout.panels[0])] + layout.page_texts,
    }
    for rank, (key, texts) in enumerate(kinds.items()):
        yield key, [patterns.flat(text.replace("#", "1000")) for text in texts], rank * FURTHER


def said_in(key: str, pattern: str) -> Spec:
    return {key: pattern} | ({} if key in ("header", "stub") else {"fill": "down"})


def shape(text: str) -> str:
    """The pattern for a text, whatever its figures."""
    return re.sub(r"\d+", lambda _: r"\d+", patterns.literal(text))

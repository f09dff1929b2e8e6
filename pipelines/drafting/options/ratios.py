"""The ways in which a layout may give its ratios."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from math import log10

from ...parsing import patterns
from ..describe import FIGURE, LEAST_READABLE, key_column, said_in, where
from ..fields import FieldDraft, FieldDrafts
from ..layouts.series import CellSeries, Layout
from ..trials import Option
from .places import places, unnamed

PREFERRED_WITHIN = 0.12  # of a step of the R20 series
LEAST_REDUCTION = 3  # that a column of ratios reaches, if nothing but arithmetic says that it is one
NOMINAL_WITHIN = 0.1  # of the exact ratio
LONGEST_STATEMENT = 8  # words
_AS_A_RATIO = rf"(?<![\d/.,-])(?:{FIGURE} : 1(?![\d.,])|1 : {FIGURE})|^1/{FIGURE}$"
_TWO = rf"(?:1 ?[:/] ?)?({FIGURE})(?: ?: ?1)?(?: \(?|\(| ?/ ?)(?:1 ?[:/] ?)?({FIGURE})\)?"
_AFTER_A_WORD = re.compile(rf"([^\W\d]+) ?[=:]? ?(?:1 ?[:/] ?)?{FIGURE}(?![\d.,]* ?(?:[-–…]|to|\.\.))")


def ratio_options(layout: Layout) -> Iterator[Option]:
    """Offers each series of ratios as the exact one. One with rounder figures beside it is the nominal."""
    stubs = [series for series in layout.stubs if series.quantity == "ratio" and series.share(r".*\d") > 0.5]
    labelled = [series for series in layout.of("ratio") + stubs if "reference" not in series.tags]
    for series in labelled:
        roundness = _roundness(series.values)
        merit = 2 + ("exact" in series.tags) - ("rated" in series.tags) - roundness / 2
        others = (it for it in labelled if it is not series and "exact" not in it.tags)
        ratio = key_column(layout, series)
        if both := _nominal_and_exact(series, ratio):
            yield Option(both, merit, (series,))
        elif nominal := next((it for it in others if "rated" in it.tags or _roundness(it.values) > roundness), None):
            yield Option({"ratio": ratio, "nominal_ratio": key_column(layout, nominal)}, merit, (series, nominal))
        elif "rated" in series.tags and not ratio.each:
            remark = "Only nominal ratios are printed."
            yield Option({"ratio": ratio, "nominal_ratio": ratio}, merit, (series,), remark=remark)
        else:
            yield Option({"ratio": ratio}, merit, (series,))
    # A corner such as `Size / Ratio` labels no column for sure, so the ratios may stand elsewhere.
    if all("model" in layout.reader.tags(series.labels[0]) for series in labelled if series.labels):
        yield from _unlabelled(layout)
        yield from _stated(layout)


def plain_ratio_options(layout: Layout) -> list[Option]:
    """For the views that have no nominal ratio."""
    return [it._replace(fields={"ratio": it.fields["ratio"]}, series=it.series[:1]) for it in ratio_options(layout)]


def _nominal_and_exact(series: CellSeries, place: FieldDraft) -> FieldDrafts | None:
    """Two near figures in each cell, as in `5:1 (4,83)`. The rounder are the nominal."""
    pairs = [re.fullmatch(_TWO, patterns.flat(text)) for text in series.texts]
    figures = [[float(figure.replace(",", ".")) for figure in pair.groups()] for pair in pairs if pair]
    if sum(abs(one - other) <= NOMINAL_WITHIN * one for one, other in figures) < LEAST_READABLE * len(pairs):
        return None
    first = replace(place, each=None, pattern=rf"^(?:1 [:/] )?({FIGURE})")
    last = replace(place, each=None, pattern=rf"({FIGURE})\)?$")
    is_first_rounder = _roundness([pair[0] for pair in figures]) >= _roundness([pair[1] for pair in figures])
    return {"ratio": last, "nominal_ratio": first} if is_first_rounder else {"ratio": first, "nominal_ratio": last}


def _unlabelled(layout: Layout) -> Iterator[Option]:
    for series in unnamed(layout):
        if any((value or 0) >= LEAST_REDUCTION for value in series.values):
            is_plain = series.share(rf"{FIGURE} ?: ?1|1 ?[:/] ?{FIGURE}") < 1
            yield Option({"ratio": key_column(layout, series, "ratio")}, 0.5, (series,), needs_proof=is_plain)
    for series in layout.stubs:  # at the end of a designation
        if series.share(rf".*\d.*[_ /-] ?{FIGURE}\b.*") > LEAST_READABLE:
            ending = rf".*_ ({FIGURE})" if "_" in series.texts[0] else rf"({FIGURE})$"
            yield Option({"ratio": replace(where(layout, series), pattern=ending)}, needs_proof=True)


def _stated(layout: Layout) -> Iterator[Option]:
    """The nearest `i = 20`, and the nearest `20:1`."""
    for kind, texts, _ in places(layout):
        words = (match[1] for text in texts for match in _AFTER_A_WORD.finditer(text))
        if word := next((word for word in words if layout.reader.meaning(word).quantities == ("ratio",)), None):
            yield Option({"ratio": said_in(kind, rf"{word} [=:]? ((?:1 [:/] )?{FIGURE})")}, 1.0)
            break
    for kind, texts, _ in places(layout):
        if any(patterns.matches(_AS_A_RATIO, text) and len(text.split()) <= LONGEST_STATEMENT for text in texts):
            may_be_a_scale = kind == "title" and "ratio" not in layout.tags(texts)
            yield Option({"ratio": said_in(kind, _AS_A_RATIO)}, 2.1 if kind == "header" else 1.1, (), may_be_a_scale)
            break


def _roundness(figures: Iterable[float | None]) -> float:
    known = [value for value in figures if value and value > 0]
    is_round = (abs((steps := 20 * log10(it)) - round(steps)) < PREFERRED_WITHIN or it % 5 == 0 for it in known)
    return sum(is_round) / len(known) if known else 0.0

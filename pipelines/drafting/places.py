"""Looks for a key (model, input speed, motor power) wherever a catalogue may put it."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise

from gearhouse.pipelines import blocks, patterns
from gearhouse.pipelines.claiming import look_in
from gearhouse.pipelines.drafting import phrases, vocabulary
from gearhouse.pipelines.drafting.columns import Column, Layout, is_axis_figure
from gearhouse.pipelines.drafting.phrases import Phrase
from gearhouse.pipelines.drafting.reading import SHAPES, CannotTellError, Place, Reading
from gearhouse.pipelines.facts import Source
from gearhouse.pipelines.source_tables import Row, distinct

Finder = Callable[[str], Sequence[Phrase]]

_BARE_FIGURE = r"^(?:i = )?(?:1 [:/] )?\d[\d., ]*(?:[:/] 1)?$"


def in_columns(columns: list[Column], order: Column | None = None) -> Place:
    """A key printed once for a block of rows stands on its first row, or else somewhere in its middle."""
    place = Place(tuple(column.index for column in columns))
    sparse = next((column for column in columns if column.has_gaps), None)
    if sparse is None:
        return place
    filled = [bool(cell and cell.text) for cell in sparse.slots]
    starts = blocks.starts(order.figures)[1:] if order else []
    is_at_top = filled[0] and 2 * sum(filled[start] for start in starts) >= len(starts)
    return place.having(fill="down" if is_at_top or not order else "block")


def on_axis(layout: Layout, kind: str, anchors: list[int]) -> Place | None:
    """A header row of bare figures."""
    header = layout.frame.sheet.header
    for index, axis in layout.axes.items():
        if axis == kind:
            place = Place(keys={"header": _BARE_FIGURE, "row": index - len(header)})
            if fitted := _fitted(place, header[index], anchors, is_axis_figure):
                return fitted
    return None


def over_columns(layout: Layout, find: Finder, anchors: list[int]) -> Place | None:
    """Header cells that differ from one group of columns to the next."""
    header = layout.frame.sheet.header
    over = [[phrase for cell in distinct(row[col] for row in header) for phrase in find(cell.text)] for col in anchors]
    everywhere = [phrase for row in header for cell in distinct(row) for phrase in find(cell.text)]
    if all(over) and len({phrase.text for found in over for phrase in found}) > 1:
        if banded := _in_bands(layout, find):  # further down, the same columns are for others
            return Place(keys={"band": SHAPES}, shapes=_shapes([*banded, *everywhere]))
        return Place(keys={"header": SHAPES}, shapes=frozenset(phrase.pattern for found in over for phrase in found))
    for index, row in reversed(list(enumerate(header))):
        found = [phrase for cell in distinct(row) for phrase in find(cell.text)]
        if len(found) > 1 and len(anchors) > 1:
            place = Place(keys={"header": SHAPES, "row": index - len(header)}, shapes=_shapes(found))
            if fitted := _fitted(place, row, anchors, lambda text: bool(find(text))):
                return fitted
    if all(over) and not _in_bands(layout, find):
        shapes = _shapes([phrase for phrase in everywhere if phrase in over[0]])
        return Place(keys={"header": SHAPES}, shapes=shapes)
    return None


def _fitted(place: Place, row: Row, anchors: list[int], fits: Callable[[str], bool]) -> Place | None:
    """A label need not span its columns: it may stand over the first of them, or over their middle."""
    labelled = [bool((cell := row[col]) and fits(cell.text)) for col in anchors]
    cells = [cell for cell in distinct(row) if fits(cell.text)]
    if all(labelled):
        spans = all(row.count(cell) > 1 for cell in cells) or all(distinct([slot]) for slot in row[anchors[0] :])
        return place if spans or len(cells) != len(anchors) else place.having(in_order=True)
    if len(cells) == len(anchors) and _one_in_each(row, cells, anchors):
        return place.having(in_order=True)
    gaps_are_empty = all(labelled[at] or not distinct([row[col]]) for at, col in enumerate(anchors))
    if cells and row.index(cells[0]) <= anchors[0] and gaps_are_empty and len(anchors) > len(cells):
        return place.having(fill="right")
    return place if 2 * sum(labelled) > len(anchors) else None


def _one_in_each(row: Row, cells: list[Source], anchors: list[int]) -> bool:
    before, after = [-1, *anchors[:-1]], [*anchors[1:], len(row)]
    return all(
        low < row.index(cell) + row.count(cell) - 1 < high for low, cell, high in zip(before, cells, after, strict=True)
    )


def _shapes(found: Sequence[Phrase]) -> frozenset[str]:
    return frozenset(phrase.pattern for phrase in found)


def _in_bands(layout: Layout, find: Finder) -> list[Phrase]:
    return [phrase for cells in layout.frame.bands.values() for cell in cells for phrase in find(cell.text)]


def around(layout: Layout, find: Finder, *, below_too: bool = False) -> Iterator[tuple[Place, Sequence[Phrase]]]:
    """Bands, the header's own title, the caption, the page's title: nearest first, each with what it says."""
    sheet = layout.frame.sheet
    titled = {column.index for column in layout.columns if column.quantity}
    framed = [
        phrase
        for row in sheet.header
        for cell in distinct(row)
        if len(distinct(row)) <= 3 or (row.index(cell) in titled and find is phrases.speeds)
        for phrase in find(cell.text)
    ]
    captioned = next((found for line in sheet.captions if (found := find(line.text))), ())
    if banded := _in_bands(layout, find):
        opening = framed or ([] if 0 in layout.frame.bands else captioned[:1])
        yield Place(keys={"band": SHAPES}, shapes=_shapes([*banded, *opening])), banded[:1]
        return
    if framed:
        yield Place(keys={"band": SHAPES}, shapes=_shapes(framed)), list(dict.fromkeys(framed))
    if captioned and _is_first_match(sheet.captions, captioned):
        yield Place(keys={"caption": SHAPES}, shapes=_shapes(captioned)), captioned
    top = sheet.tables[0].bbox[1]
    for line in sheet.titles:
        is_above = line.bbox is not None and line.bbox[1] < top
        if line not in sheet.captions and (is_above or below_too) and (found := find(line.text)):
            if _is_first_match(sheet.titles, found):
                yield Place(keys={"title": SHAPES}, shapes=_shapes(found)), found
            return


def _is_first_match(lines: list[Source], said: Sequence[Phrase]) -> bool:
    """The engine takes the nearest match, which might be in a footnote that we passed over."""
    found = look_in(lines, phrases.any_of(_shapes(said)))
    return found is not None and any(re.sub(r"\D", "", it.text) == re.sub(r"\D", "", found[1]) for it in said)


def carried_from(previous: Reading | None, name: str) -> Place | None:
    """What the table before said last, for a table that goes on without saying it again."""
    if previous is None or name not in previous.places or not previous.records:
        return None
    place, value = previous.places[name], previous.records[-1].values.get(name)
    if value is None or value.problem or not place.keys.keys() & {"caption", "title", "band"}:
        return None
    return replace(place.having(fill="down"), carried=(value.source, value.text))


def model_columns(layout: Layout) -> list[Column]:
    """The columns of model names: one, or one for each block of a table set side by side."""
    ranked: dict[tuple[bool, ...], list[Column]] = {}
    for column in layout.columns:
        is_labelled = "model" in column.tags and all(len(label.split()) <= 12 for label in column.labels)
        is_labelled = is_labelled or (not column.labels and layout.are_known(column.texts))
        is_other = "reference" in column.tags or "mounting" in column.tags or is_motor_column(column)
        if not column.texts or column.quantity not in ("", "stages") or (is_other and not is_labelled):
            continue
        if is_labelled and is_motor_column(column):
            continue
        has_digits = 2 * sum(any(map(str.isdigit, text)) for text in column.texts) > len(column.texts)
        is_short = all(len(text.split()) <= 8 for text in column.texts)
        if is_short and ((is_labelled and has_digits) or (column.holds_names and not _says_more(column))):
            own = bool(column.labels) and "model" in vocabulary.concepts(column.labels[0])
            if own or column.holds_names or not column.labels:
                ranked.setdefault((not is_other, is_labelled, own, column.holds_names), []).append(column)
    best = ranked[max(ranked)] if ranked else []
    sizes = [column for (_, is_labelled, own, _), found in ranked.items() for column in found if is_labelled and own]
    sizes = [column for column in sizes if column.is_numeric]
    if best and sizes and len(sizes[0].texts) > len(best[0].texts):
        best = sizes  # the names are those of series
    return [column for column in best if column.labels == best[0].labels]


def _says_more(column: Column) -> bool:
    """A header that we do not understand may say that these are not gear units at all."""
    return any(len(label) > 3 and not vocabulary.meaning(label).tags for label in column.labels) and column.index > 0


def is_motor_column(column: Column) -> bool:
    if column.is_numeric or not column.texts or column.quantity or "reference" in column.tags:
        return False
    if "motor" in column.tags and not any(re.search("(?i)gear|ridutt|redu|getriebe|редук", it) for it in column.labels):
        return True
    framed = sum(re.fullmatch(vocabulary.MOTOR, text.splitlines()[0]) is not None for text in column.texts)
    return framed >= 0.7 * len(column.texts)


def model_places(layout: Layout, anchors: list[int], order: Column | None = None) -> dict[str, Place]:
    """`model`, with a helper if its series stands apart from its size. Empty if nothing names it."""
    header = layout.frame.sheet.header
    if found := over_columns(layout, _whole_names, anchors):
        is_paired = "row" in found.keys
        cells = distinct(row[col] for row in header for col in (range(len(row)) if is_paired else anchors))
        if len({cell.text for cell in cells if _whole_names(cell.text)}) > 1:
            return {"model": _for_several(layout, found, cells)}
    if found := on_axis(layout, "model", anchors) or over_columns(layout, _sizes, anchors):
        return _with_series(layout, found, None)
    if columns := model_columns(layout):
        columns = columns if len(columns) <= len(anchors) else columns[:1]
        place = in_columns(columns, order)
        _refuse_shared_blocks(columns[0])
        if columns[0].is_numeric:
            return _with_series(layout, place, columns[0])
        if captioned := _also_in_caption(layout, columns):
            return {"model": captioned}
        stacked = [text for column in columns for text in column.texts if _is_list_of_names(text)]
        if stacked:
            shapes = frozenset(
                phrases.shape(line) for column in columns for text in column.texts for line in _lines(text)
            )
            place = replace(place.having(each=SHAPES), shapes=shapes)
        return {"model": place}
    if found_apart := _series_beside_size(layout, order):
        return found_apart
    for place, said in chain(around(layout, phrases.models), around(layout, phrases.trade_names)):
        if len(said) > 1:
            listed = " and ".join(phrase.text for phrase in said[:2])
            raise CannotTellError(f"its heading names several models ({listed}); say which `model` its figures are for")
        return _with_series(layout, place, None) if said[0].text.isdigit() else {"model": place}
    return {}


def _refuse_shared_blocks(column: Column) -> None:
    """`R 37` over `RF 37` beside a longer block of figures: both hold for all of it, and its edges are not marked."""
    sizes = [re.sub(r"\D", "", cell.text) if cell else "" for cell in column.slots]
    pairs = zip(pairwise(sizes), pairwise(column.slots), strict=True)
    if column.has_gaps and sum(bool(a and a == b and one is not two) for (a, b), (one, two) in pairs) > 1:
        raise CannotTellError("several models stand beside each block of its rows, and nothing marks where blocks end")


def _series_beside_size(layout: Layout, order: Column | None) -> dict[str, Place]:
    """Under an icon: a column of series, one of sizes, and then the motors."""
    for series, size, motor in zip(layout.columns, layout.columns[1:], layout.columns[2:], strict=False):
        is_series = series.texts and all(re.fullmatch(r"[A-Z\n]+", text) for text in series.texts)
        is_size = size.texts and all(re.fullmatch(r"[\d\n]+", text) for text in size.texts) and not size.quantity
        if is_series and is_size and is_motor_column(motor):
            _refuse_shared_blocks(size)
            stacked = {"stacked": r"\w+"} if any("\n" in text for text in series.texts) else {}
            return {
                "_series": in_columns([series], order).having(**stacked),
                "model": in_columns([size], order).having(template="{_series} {}", **stacked),
            }
    return {}


def _also_in_caption(layout: Layout, columns: list[Column]) -> Place | None:
    """One name down the whole table, and again as its caption after a word such as `Gearmotor`.

    Such a list gives further models as heading rows in the caption's words, while its column names only the series.
    """
    captions, texts = layout.frame.sheet.captions, {text for column in columns for text in column.texts}
    match = re.fullmatch(r"(\D+) (\S*\d\S*)", patterns.flat(captions[0].text)) if captions and len(texts) == 1 else None
    # Typists put the Cyrillic letter for the figure three.
    if match and match[2] == texts.pop().replace("З", "3") and "model" in vocabulary.concepts(match[1]):
        return Place(keys={"band": SHAPES}, shapes=frozenset([rf"{patterns.literal(match[1])} (\S*\d\S*)"]))
    return None


def _whole_names(text: str) -> Sequence[Phrase]:
    return phrases.names(text) if phrases.is_model_label(text) else ()


def _sizes(text: str) -> Sequence[Phrase]:
    return () if phrases.names(text) else phrases.models(text)


def _lines(text: str) -> list[str]:
    return text.splitlines() if _is_list_of_names(text) else [text]


def _is_list_of_names(text: str) -> bool:
    """Names one above the other, as against one name on two lines."""
    lines = text.splitlines()
    return len(lines) > 1 and all(map(phrases.is_name, lines)) and len({line[0] for line in lines}) == 1


def _for_several(layout: Layout, place: Place, cells: list[Source]) -> Place:
    if all(len(_whole_names(cell.text)) < 2 for cell in cells):
        return place
    is_parted = any(cell.accent for row in layout.frame.lines for cell in distinct(row))
    source = "band" if "band" in place.keys else "header"
    several = place.having(**{source: f"(?:(?:{SHAPES})[ ,/-]*)+"}, each=SHAPES)
    return several.having(accent=True) if is_parted else several


def _with_series(layout: Layout, size: Place, column: Column | None) -> dict[str, Place]:
    joined = {"model": size.having(template="{_series} {}")}
    for other in layout.columns if column else ():
        if "model" in other.tags and other.texts and not other.is_numeric and not other.quantity:
            if all(len(text) <= 10 for text in other.texts) and not is_motor_column(other):
                return {"_series": in_columns([other])} | joined
    if series := layout.known_series(column):
        return {"model": size.having(template=series.replace("{", "{{").replace("}", "}}") + "{}")}
    for place, said in around(layout, phrases.series):
        if len(said) == 1:
            return {"_series": place} | joined
    return {"model": size}

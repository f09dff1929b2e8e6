"""Finds what names the gear unit: a column, the header, a band, a caption or the page's title."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, islice, pairwise

from ..mapping.facts import Source
from ..mapping.source_tables import distinct
from ..parsing import patterns
from . import phrases, vocabulary
from .columns import Column, Layout
from .phrases import Phrase
from .places import around, in_columns, on_axis, over_columns
from .reading import SHAPES, CannotTellError, Place

_LIST_OF_SIZES = re.compile(r"\d+(?:(?:, |\n| ?/ ?)\d+)+|\d+(?: ?- ?\d+){2,}")


def model_columns(layout: Layout) -> list[Column]:
    """The columns of model names: one, or one for each block of a table set side by side."""
    ranked: dict[tuple[bool, ...], list[Column]] = {}
    for column in layout.columns:
        is_labelled = "model" in column.tags and all(len(label.split()) <= 12 for label in column.labels)
        is_labelled = is_labelled or (not column.labels and layout.are_known(column.texts))
        is_other = "reference" in column.tags or "mounting" in column.tags or is_motor_column(column)
        if not column.texts or column.quantity not in ("", "stages") or (is_other and not is_labelled):
            continue
        if "accessory" in column.tags or _is_headed_as_motor(column) or (is_labelled and is_motor_column(column)):
            continue
        has_digits = 2 * sum(any(map(str.isdigit, text)) for text in column.texts) > len(column.texts)
        is_short = all(len(text.split()) <= 8 and not phrases.speeds(text) for text in column.texts)
        if is_short and ((is_labelled and has_digits) or (column.holds_names and not _says_more(column))):
            own = bool(column.labels) and "model" in vocabulary.concepts(column.labels[0])
            if own or column.holds_names or not column.labels:
                ranked.setdefault((not is_other, is_labelled, own, column.holds_names), []).append(column)
    best = ranked[max(ranked)] if ranked else []
    sizes = [column for (_, is_labelled, own, _), found in ranked.items() for column in found if is_labelled and own]
    sizes = [column for column in sizes if column.is_numeric and _says_only_size(column)]
    if best and sizes and len(sizes[0].texts) > len(best[0].texts):
        best = sizes  # the names are those of series
    return [column for column in best if column.labels == best[0].labels]


def _says_only_size(column: Column) -> bool:
    """Not `Bore size`."""
    return all(
        vocabulary.concepts(word) or len(word) < 4 or word.casefold() == "gear" for word in column.labels[0].split()
    )


def _is_headed_as_motor(column: Column) -> bool:
    names_gears = any(re.search("(?i)gear|ridutt|r[eé]du|redü|getriebe|редук", label) for label in column.labels)
    return "motor" in column.tags and not names_gears


def _says_more(column: Column) -> bool:
    """A header that we do not understand may say that these are not gear units at all."""
    return any(len(label) > 3 and not vocabulary.meaning(label).tags for label in column.labels) and column.index > 0


def is_motor_column(column: Column) -> bool:
    if column.is_numeric or not column.texts or column.quantity or "reference" in column.tags:
        return False
    if _is_headed_as_motor(column):
        return True
    framed = sum(re.fullmatch(vocabulary.MOTOR, text.splitlines()[0]) is not None for text in column.texts)
    return framed >= 0.7 * len(column.texts)


def model_places(layout: Layout, anchors: list[int], order: Column | None = None) -> dict[str, Place]:
    """`model`, with a helper if its series stands apart from its size. Empty if nothing names it."""
    header = layout.frame.section.header
    if found := over_columns(layout, _whole_names, anchors):
        is_paired = "row" in found.keys
        cells = distinct(row[col] for row in header for col in (range(len(row)) if is_paired else anchors))
        if len({cell.text for cell in cells if _whole_names(cell.text)}) > 1:
            return {"model": _for_several(layout, found, cells)}
    if found := on_axis(layout, "model", anchors) or over_columns(layout, _sizes, anchors):
        return _with_series(layout, found, None)
    if (columns := model_columns(layout)) and not _are_accessories(layout, columns[0]):
        columns = columns if len(columns) <= len(anchors) else columns[:1]
        place = in_columns(columns, order)
        _refuse_shared_blocks(columns[0])
        if any(map(_LIST_OF_SIZES.fullmatch, columns[0].texts)):
            return _with_series(layout, place.having(each=r"\d+"), columns[0])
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
    if found_apart := _series_beside_size(layout, order) or _series_over_sizes(layout, order):
        return found_apart
    for place, said in chain(around(layout, phrases.models), around(layout, phrases.trade_names)):
        if len(said) > 1 and len({re.sub(r"\D", "", phrase.text) for phrase in said}) == 1:
            # One size in several forms of mounting.
            source = next(iter(place.keys))
            return {"model": place.having(**{source: f"(?:(?:{SHAPES})[ ,/-]*)+"}, each=SHAPES)}
        if len(said) > 1:
            listed = " and ".join(phrase.text for phrase in said[:2])
            raise CannotTellError(f"its heading names several models ({listed}); say which `model` its figures are for")
        return _with_series(layout, place, None) if said[0].text.isdigit() else {"model": place}
    return {}


def _are_accessories(layout: Layout, column: Column) -> bool:
    """Codes unlike the model in the caption: the adapters that fit it, or its kinds of gearing."""
    if ("model" in column.tags or column.index == 0) and (column.is_numeric or column.holds_names):
        return False
    near = (said for place, said in around(layout, phrases.models) if "title" not in place.keys)
    return any(said[0].text[0] not in {text[0] for text in column.texts} for said in islice(near, 1))


def _series_over_sizes(layout: Layout, order: Column | None) -> dict[str, Place]:
    """A first column of whole numbers, headed by the series' own letters."""
    first = layout.columns[0]
    series = patterns.flat(" ".join(first.labels))
    is_series = re.fullmatch("[A-ZА-Я]{2,5}", series) and not (first.tags or first.quantity)
    if is_series and len(first.texts) > 1 and all(re.fullmatch(r"\d{2,4}", text) for text in first.texts):
        return {"model": in_columns([first], order).having(template=f"{series} {{}}")}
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
    captions, texts = layout.frame.section.captions, {text for column in columns for text in column.texts}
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
        is_worded = other.texts and not other.is_numeric and all(len(text) <= 10 for text in other.texts)
        if (
            is_worded
            and other is not column
            and "model" in other.tags
            and not (other.quantity or is_motor_column(other))
        ):
            return {"_series": in_columns([other])} | joined
    if (series := layout.known_series(column)) and not set(series) & set("{}"):
        return {"model": size.having(template=series + "{}")}
    for place, said in around(layout, phrases.series):
        if len(said) == 1:
            return {"_series": place} | joined
    return {"model": size}

"""Names and sizes of gear units that fill a column, or a row with a label."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ...parsing import patterns
from ..describe import said_in, where_in_blocks
from ..fields import FieldDraft, FieldDrafts
from ..language import names
from ..language.names import MOTOR, MOUNTING, SIZE
from ..layouts.series import MOSTLY, CellSeries, Layout
from ..trials import Option

# The merit of each place where a name may stand.
LABELLED, IN_HEADER, UNLABELLED, IN_HEADING, IN_CAPTION, IN_TITLE = 3.0, 2.8, 2.6, 2.4, 2.0, 1.5
BY_ARTICLE = 0.5  # an order number names a unit where nothing else does
WEAK = 1.6  # less for a name such as `AD1`
BARE = 0.3  # less for a size with no series
FEWEST_WEAK_NAMES = 5  # that a column must have for them to be more than kinds of gearing
LONGEST_NAME = 3  # words
_NEVER_IN_A_HEADER = ("power", "torque", "volume", "mass")  # figures in a header under such a label are keys
_WORDS = {"model", "series"}
_CODES = re.compile(r"(?:(?!.*\d\d)[A-ZА-Я][A-ZА-Я\d.-]{0,5}(?:\n|$))+")  # of series, one on each line


def options_in_cells(layout: Layout, known: set[str], is_named_above: bool) -> Iterator[Option]:
    """If a caption names the model, bare figures over columns of torque are speeds or lives, and not sizes."""
    # A length in the header may be a centre distance, which serves as a size.
    over_sizes = ("volume", "mass", "length", *(() if is_named_above else ("power", "torque")))
    for series in layout.stubs + layout.series:
        is_labelled = _is_labelled(layout, series)
        is_a_tier = series.in_header and series.quantity in over_sizes and "life" not in series.tags
        holds_names = series.is_stub and series.mostly(lambda text: names.names_in(text, layout.reader))
        if (series.quantity and not (is_labelled or is_a_tier or holds_names)) or _is_of_motors(layout, series):
            continue
        if _holds_sizes(series):
            yield from _by_sizes(layout, series, known, is_labelled, is_a_tier)
        elif (series.is_stub or (is_labelled and not series.in_header)) and _holds_names(layout, series, is_labelled):
            is_weak = series.mostly(names.is_weak) and len(set(series.texts)) < FEWEST_WEAK_NAMES
            merit = (LABELLED if is_labelled else UNLABELLED) - WEAK * (is_weak or series.mostly(names.is_a_letter))
            yield Option(_by_names(layout, series), merit, (series,))
    for series in layout.stubs + layout.series:
        if "article" in series.tags and not series.quantity and series.share(r"[\w./-]*\d[\w./-]*") >= MOSTLY:
            yield Option({"model": where_in_blocks(layout, series)}, BY_ARTICLE, (series,))


def with_series(layout: Layout, size: FieldDraft, sizes: list[str], known: set[str], merit: float) -> Option:
    """A bare size takes the series that the page's title names, or that all other tables give it."""
    lines = (*layout.titles, *layout.page_texts)
    if pattern := next(filter(None, (names.series_in(line, layout.reader) for line in lines)), None):
        return Option({"_series": said_in("title", pattern), "model": replace(size, template="{_series} {}")}, merit)
    prefixes = {name.removesuffix(it) for name in known for it in sizes if re.fullmatch(rf".*\D{re.escape(it)}", name)}
    if len(prefixes) == 1 and known.isdisjoint(sizes) and "{" not in (prefix := prefixes.pop()):
        return Option({"model": replace(size, template=f"{prefix}{{}}")}, max(merit, IN_HEADER))
    return Option({"model": size}, merit - BARE)


def _is_labelled(layout: Layout, series: CellSeries) -> bool:
    nearest = layout.reader.meaning(series.labels[0]) if series.labels else series.meaning
    is_silent = not nearest.unknown and not nearest.tags - {"filler"}
    if "reference" in series.tags or not (series.tags if is_silent else nearest.tags) & _WORDS:
        return False
    if not series.quantity or ("model" in nearest.tags and not nearest.quantity):
        return True
    if series.in_header:  # over a row of sizes, the label may also say what the figures below them are
        return series.quantity in _NEVER_IN_A_HEADER
    is_a_corner = series.quantity in ("ratio", "speed") and any(other.in_header for other in layout.series)
    return is_a_corner and "model" in nearest.tags


def _is_of_motors(layout: Layout, series: CellSeries) -> bool:
    """Whether it names motors alone, as under `Motor size` but not under `Gear unit and motor`."""
    but_for_size = re.sub(r"(?i)\S*(?:siz|frame|grand|grö)\S*", "", series.title)
    is_of_both = "model" in layout.reader.tags(but_for_size) or series.mostly(names.has_model_and_motor)
    return "motor" in series.tags and not is_of_both


def _holds_sizes(series: CellSeries) -> bool:
    is_described = bool(series.labels or series.position or series.in_header)
    sizes = rf"{SIZE}(?:[, /]+{SIZE})*|\d+(?:[-, /]+\d+)+"
    return is_described and series.share(sizes) >= MOSTLY > series.share("1/.*")


def _holds_names(layout: Layout, series: CellSeries, is_labelled: bool) -> bool:
    def is_a_name(text: str) -> bool:
        first = patterns.flat(text.split("\n")[0])
        found = names.names_in_a_cell(first.replace("_", " _"), layout.reader)
        if is_labelled:
            return bool(found or re.search(r"\d", first)) and (bool(found) or len(first.split()) <= LONGEST_NAME)
        most_words = LONGEST_NAME * max(len(names.names_in(text, layout.reader)), 1)
        if len(text.split("_")[0].split()) > most_words or ".." in first:
            return False
        return bool(found) and first.startswith(found[0]) and not (re.fullmatch(MOUNTING, first) and len(first) < 4)

    is_of_others = series.share(MOTOR) >= (1 if is_labelled else MOSTLY) or "reference" in series.tags
    return not is_of_others and series.mostly(lambda text: is_a_name(text) or names.has_model_and_motor(text))


def _by_names(layout: Layout, series: CellSeries) -> FieldDrafts:
    """Takes off what a cell holds beside the name: a ratio, a motor, a word. Several names give a row each."""
    cell, reader = where_in_blocks(layout, series), layout.reader
    if series.mostly(lambda text: re.search(r"_ ?\d", text)):
        return {"model": replace(cell, pattern="^([^_]+?) _.*")}
    if series.mostly(names.has_model_and_motor):
        motor = replace(cell, pattern=names.MOTOR_AT_THE_END, optional=True)
        return {"model": replace(cell, pattern=names.BEFORE_THE_MOTOR), "motor": motor}
    found = {text: names.names_in(text, reader) for text in series.texts}
    every = [name for own in found.values() for name in own]
    if lists := [text for text, own in found.items() if len(own) > 1 and re.split(r"\n|,\s| / ", text) == own]:
        return {"model": _listing(cell, names.pattern_for(every), "\n" in lists[0])}
    has_one_each = all(len(own) == 1 for own in found.values())
    if has_one_each and series.mostly(lambda text: names.is_a_word(text.split()[0], reader)):
        return {"model": replace(cell, pattern=names.pattern_for(every))}
    if series.mostly(lambda text: names.sizes_in(text, reader) and not found[text]):
        return {"model": replace(cell, pattern=rf"(?-i:{SIZE})$")}
    return {"model": cell}


def _listing(cell: FieldDraft, pattern: str, is_stacked: bool) -> FieldDraft:
    return replace(cell, stacked=pattern) if is_stacked else replace(cell, each=pattern)


def _by_sizes(
    layout: Layout, sizes: CellSeries, known: set[str], is_labelled: bool, is_a_tier: bool
) -> Iterator[Option]:
    """The series stands in a column beside the sizes, or as a code over them, or elsewhere."""
    size = where_in_blocks(layout, sizes)
    if sizes.share(SIZE) < 1:
        size = _listing(size, r"\d+(?:\.\d)?[A-Z]{0,2}", sizes.is_stacked)
    weakness = WEAK * (sizes.share(r"\d[A-Z]+") > MOSTLY)
    if beside := _series_column(layout, sizes):
        prefix = replace(where_in_blocks(layout, beside), stacked=r"\S+" if sizes.is_stacked else None)
        fields = {"_series": prefix, "model": replace(size, template="{_series} {}")}
        yield Option(fields, LABELLED + BARE - weakness, (sizes, beside))
        return
    codes = [text for text in (*sizes.labels, *layout.corner) if len(text) > 1 and names.is_code(text, layout.reader)]
    is_coded = len(sizes.labels) == 1 and sizes.labels[0] in codes
    is_along_the_top = sizes.in_header and (is_coded or not sizes.labels)
    if is_labelled or is_a_tier or is_along_the_top or (is_coded and sizes.columns == {0}):
        merit = (LABELLED if is_labelled else IN_TITLE + (is_coded or sizes.quantity == "volume")) - weakness
        if codes:
            yield Option({"model": replace(size, template=f"{codes[0]} {{}}")}, merit, (sizes,))
        else:
            yield with_series(layout, size, sizes.texts, known, merit)._replace(series=(sizes,))


def _series_column(layout: Layout, sizes: CellSeries) -> CellSeries | None:
    """A column of codes just before a column of sizes, or beside a matrix with sizes along its top."""
    if sizes.along == "row" or (sizes.labels and not sizes.tags & _WORDS):
        return None
    if sizes.in_header:
        beside = [stub for stub in layout.stubs if stub.tags & _WORDS == {"series"}]
    else:
        beside = [stub for stub in layout.stubs if {col + 1 for col in stub.columns} == sizes.columns]
    return next((stub for stub in beside if stub.mostly(_CODES.fullmatch)), None)

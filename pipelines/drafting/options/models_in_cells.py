"""Names and sizes of gear units that fill a column, or a row with a label."""

import re
from collections.abc import Iterator

from ...parsing import patterns
from ..describe import Spec, where_in_blocks
from ..language import names
from ..language.names import MOTOR, MOUNTING, SIZE
from ..layouts.series import MOSTLY, Layout, Series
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


def options_in_cells(layout: Layout, known: set[str], is_named_above: bool) -> Iterator[Option]:
    """Under a caption with a name, bare figures over columns of torque are speeds or lives, and no sizes."""
    # A centre distance is a size.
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


def with_series(layout: Layout, spec: Spec, sizes: list[str], known: set[str], merit: float) -> Option:
    """A bare size takes the series that the page's title names, or that all other tables give it."""
    lines = (*layout.titles, *layout.page_texts)
    if pattern := next(filter(None, (names.series_in(line, layout.reader) for line in lines)), None):
        return Option(
            {"_series": {"title": pattern, "fill": "down"}, "model": spec | {"template": "{_series} {}"}}, merit
        )
    prefixes = {name.removesuffix(it) for name in known for it in sizes if re.fullmatch(rf".*\D{re.escape(it)}", name)}
    if len(prefixes) == 1 and known.isdisjoint(sizes) and "{" not in (prefix := prefixes.pop()):
        return Option({"model": spec | {"template": f"{prefix}{{}}"}}, max(merit, IN_HEADER))
    return Option({"model": spec}, merit - BARE)


def _is_labelled(layout: Layout, series: Series) -> bool:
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


def _is_of_motors(layout: Layout, series: Series) -> bool:
    """`Motor size` is, but not `Gear unit and motor`."""
    but_for_size = re.sub(r"(?i)\S*(?:siz|frame|grand|grö)\S*", "", series.title)
    is_of_both = "model" in layout.reader.tags(but_for_size) or series.mostly(names.has_model_and_motor)
    return "motor" in series.tags and not is_of_both


def _holds_sizes(series: Series) -> bool:
    is_described = bool(series.labels or series.position or series.in_header)
    return is_described and series.share(rf"{SIZE}(?:[, /]+{SIZE})*|\d+(?:[-, /]+\d+)+") >= MOSTLY > series.share(
        "1/.*"
    )


def _holds_names(layout: Layout, series: Series, is_labelled: bool) -> bool:
    def is_a_name(text: str) -> bool:
        first = patterns.flat(text.split("\n")[0])
        found = names.names_in_a_cell(first.replace("_", " _"), layout.reader)
        if is_labelled:
            return bool(found or re.search(r"\d", first)) and (bool(found) or len(first.split()) <= LONGEST_NAME)
        if (
            len(text.split("_")[0].split()) > LONGEST_NAME * max(len(names.names_in(text, layout.reader)), 1)
            or ".." in first
        ):
            return False
        return bool(found) and first.startswith(found[0]) and not (re.fullmatch(MOUNTING, first) and len(first) < 4)

    is_of_others = series.share(MOTOR) >= (1 if is_labelled else MOSTLY) or "reference" in series.tags
    return not is_of_others and series.mostly(lambda text: is_a_name(text) or names.has_model_and_motor(text))


def _by_names(layout: Layout, series: Series) -> Spec:
    """Takes off what a cell holds beside the name: a ratio, a motor, a word. Several names give a row each."""
    spec, reader = where_in_blocks(layout, series), layout.reader
    found = {text: names.names_in(text, reader) for text in series.texts}
    lists = [text for text, own in found.items() if len(own) > 1 and re.split(r"\n|,\s| / ", text) == own]
    if series.mostly(lambda text: re.search(r"_ ?\d", text)):
        return {"model": spec | {"pattern": "^([^_]+?) _.*"}}
    if series.mostly(names.has_model_and_motor):
        motor = spec | {"pattern": names.MOTOR_AT_THE_END, "optional": True}
        return {"model": spec | {"pattern": names.BEFORE_THE_MOTOR}, "motor": motor}
    every = [name for own in found.values() for name in own]
    if lists:
        spec["stacked" if "\n" in lists[0] else "each"] = names.pattern_for(every)
    elif all(len(own) == 1 for own in found.values()) and series.mostly(
        lambda text: names.is_a_word(text.split()[0], reader)
    ):
        spec["pattern"] = names.pattern_for(every)
    elif series.mostly(lambda text: names.sizes_in(text, reader) and not found[text]):
        spec["pattern"] = rf"(?-i:{SIZE})$"
    return {"model": spec}


def _by_sizes(layout: Layout, sizes: Series, known: set[str], is_labelled: bool, is_a_tier: bool) -> Iterator[Option]:
    """The series stands in a column beside the sizes, or as a code over them, or elsewhere."""
    spec, is_stacked = where_in_blocks(layout, sizes), any("\n" in text for text in sizes.texts)
    if sizes.share(SIZE) < 1:
        spec["stacked" if is_stacked else "each"] = r"\d+(?:\.\d)?[A-Z]{0,2}"
    weakness = WEAK * (sizes.share(r"\d[A-Z]+") > MOSTLY)
    if beside := _series_column(layout, sizes):
        prefix = where_in_blocks(layout, beside) | ({"stacked": r"\S+"} if is_stacked else {})
        fields = {"_series": prefix, "model": spec | {"template": "{_series} {}"}}
        yield Option(fields, LABELLED + BARE - weakness, (sizes, beside))
        return
    codes = [text for text in (*sizes.labels, *layout.corner) if len(text) > 1 and names.is_code(text, layout.reader)]
    is_coded = len(sizes.labels) == 1 and sizes.labels[0] in codes
    if (
        is_labelled
        or is_a_tier
        or (is_coded and sizes.columns == {0})
        or (sizes.in_header and (is_coded or not sizes.labels))
    ):
        merit = (LABELLED if is_labelled else IN_TITLE + (is_coded or sizes.quantity == "volume")) - weakness
        if codes:
            yield Option({"model": spec | {"template": f"{codes[0]} {{}}"}}, merit, (sizes,))
        else:
            yield with_series(layout, spec, sizes.texts, known, merit)._replace(series=(sizes,))


def _series_column(layout: Layout, sizes: Series) -> Series | None:
    """A column of codes just before a column of sizes, or beside a matrix with sizes along its top."""
    if sizes.along == "row" or (sizes.labels and not sizes.tags & _WORDS):
        return None
    for stub in layout.stubs:
        is_beside = (
            stub.tags & _WORDS == {"series"} if sizes.in_header else {col + 1 for col in stub.columns} == sizes.columns
        )
        if is_beside and stub.mostly(
            lambda text: re.fullmatch(r"(?:(?!.*\d\d)[A-ZА-Я][A-ZА-Я\d.-]{0,5}(?:\n|$))+", text)
        ):
            return stub
    return None

"""The ways in which a layout may name its gear units, the likeliest first."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator

from ..mapping.labels.items import column_of
from ..mapping.labels.panel import Panel
from ..parsing import patterns
from .describe import Spec, where
from .language.names import MOTOR, MOUNTING, NAMED_SIZE, SIZE, is_code, is_weak, names_in, pattern_for, series_in, sizes_in
from .layouts import LONGEST_TITLE, Layout, Series, lines_above, named_keys
from .trials import Option, is_described

# The merit of each place where a name may stand.
LABELLED, IN_HEADER, UNLABELLED, IN_HEADING, IN_CAPTION, IN_TITLE = 3.0, 2.8, 2.6, 2.4, 2.0, 1.5
BY_ARTICLE = 0.5  # an order number names a unit where nothing else does
WEAK = 1.6  # less for a name such as `AD1`
BARE = 0.3  # less for a size with no series
MOSTLY = 0.7  # of a column's cells

_NEVER_IN_A_HEADER = ("power", "torque", "volume", "mass")  # figures in a header under such a label are keys
_MOTOR_ALONE = rf"(?-i:{MOTOR})$"
_WITHOUT_MOTOR = rf"^(.+?\d\w*?)(?:-\.\.|-\d[A-Z])?(?: [-/+] |\s){_MOTOR_ALONE}"
_SEPARATOR = r"(?:, ?| / | ?& ?)"
_RANGE = re.compile(r"\w ?(?:[–—]|\s-\s|\.\.\.?|…|\bto\b|\bbis\b) ?\w")


def model_options(layout: Layout, known: set[str]) -> list[Option]:
    """`known` are the models that other tables of the document name, which may tell the series of a bare size."""
    options = [*_in_series(layout, known), *_by_article(layout), *_in_header(layout, known), *_in_text(layout)]
    return sorted(filter(is_described, options), key=lambda option: -option.merit)


def _in_series(layout: Layout, known: set[str]) -> Iterator[Option]:
    for series in layout.stubs + layout.series:
        is_labelled = _is_labelled_as_model(layout, series)
        is_over_figures = series.in_header and series.quantity in (*_NEVER_IN_A_HEADER, "length")  # a centre distance is a size
        if series.quantity and not (is_labelled or is_over_figures or (series.is_stub and _mostly(series, lambda text: names_in(text, layout.reader)))):
            continue
        is_coded = len(series.labels) == 1 and is_code(series.labels[0], layout.reader) and len(series.labels[0]) > 1
        if "motor" in series.tags and "model" not in layout.reader.tags(re.sub(r"\S*(?:siz|frame|grand|grö)\S*", "", series.title, flags=re.I)) and not _mostly(series, lambda text: _has_model_and_motor(text)):
            continue
        if series.share(rf"{SIZE}(?:[, /]+{SIZE})*|\d+(?:[-, /]+\d+)+") >= MOSTLY > series.share(r"1/.*") and (series.labels or series.position or series.in_header):
            neighbour = _series_column(layout, series)
            if is_labelled or (is_coded and (series.in_header or _is_first(series))) or neighbour or (series.in_header and not series.labels) or is_over_figures:
                merit = LABELLED if is_labelled or neighbour else IN_TITLE + (is_coded or series.quantity == "volume")
                yield _size_option(layout, series, neighbour, known, merit - WEAK * (series.share(r"\d[A-Z]+") > MOSTLY))
        elif series.is_stub or (is_labelled and not series.in_header):
            if series.share(MOTOR) < (1 if is_labelled else MOSTLY) and _mostly(series, lambda text: _names_a_unit(text, layout, is_labelled)) and not ("reference" in series.tags and not is_labelled):
                weak = _mostly(series, lambda text: is_weak(patterns.flat(text))) and len(set(series.texts)) < 5
                weak |= _mostly(series, lambda text: _is_a_letter(patterns.flat(text)))
                yield Option(_column_of_names(layout, series), (LABELLED if is_labelled else UNLABELLED) - WEAK * weak, (series,))


def _by_article(layout: Layout) -> Iterator[Option]:
    for series in layout.stubs + layout.series:
        if "article" in series.tags and not series.quantity and series.share(r"[\w./-]*\d[\w./-]*") >= MOSTLY:
            yield Option({"model": where(layout, series) | ({"fill": "block"} if series.is_sparse else {})}, BY_ARTICLE, (series,))


def _is_labelled_as_model(layout: Layout, series: Series) -> bool:
    """Over a row of sizes, the label may also say what the figures below them are."""
    said = layout.reader.meaning(series.labels[0]) if series.labels else series.meaning
    is_named = bool(said.tags & {"model", "series"}) or (not said.unknown and not said.tags - {"filler"} and bool(series.tags & {"model", "series"}))
    is_by_itself = "model" in said.tags and not said.quantity
    other = not is_by_itself and series.quantity not in ("", *(_NEVER_IN_A_HEADER if series.in_header else ()))
    is_a_corner = not series.in_header and series.quantity in ("ratio", "speed") and "model" in said.tags and any(it.in_header for it in layout.series)
    return is_named and (is_a_corner or not other) and "reference" not in series.tags


def _mostly(series: Series, test: Callable[[str], object]) -> bool:
    return sum(bool(test(text)) for text in series.texts) >= MOSTLY * len(series.texts)


def _is_first(series: Series) -> bool:
    return all(slots[0][1] == 0 for slots in series.slots.values())


def _has_model_and_motor(text: str) -> bool:
    return re.fullmatch(rf"\D*\d.*?(?: ?[-/+] ?| ){MOTOR}", patterns.flat(text)) is not None and not re.fullmatch(MOTOR, patterns.flat(text))


def _names_a_unit(text: str, layout: Layout, is_labelled: bool) -> bool:
    first = patterns.flat(text.split("\n")[0])
    if re.fullmatch(rf"{MOUNTING}(?:\W+{MOUNTING})*", first) and not is_labelled and len(first) < 4:
        return False
    found = _names(layout, first.replace("_", " _"))
    return bool(found and first.startswith(found[0]) or found and is_labelled) or _has_model_and_motor(first) or (is_labelled and bool(re.search(r"\d", first)) and len(first.split()) <= 3)


def _column_of_names(layout: Layout, series: Series) -> Spec:
    """Takes off what a cell holds beside the name: a ratio, a motor, a word. Several names give a row each."""
    spec = where(layout, series) | ({"fill": "block"} if series.is_sparse else {})
    texts, fields = series.texts, {}
    names = [names_in(text, layout.reader) for text in texts]
    lists = [text for text, found in zip(texts, names, strict=True) if len(found) > 1 and re.fullmatch(r"\n|, | / ".join(map(re.escape, found)).replace(r"\n|, | / ", r"(?:\n|,\s| / )"), text)]
    if _mostly(series, lambda text: re.search(r"_ ?\d", text)):
        spec["pattern"] = "^([^_]+?) _.*"
    elif _mostly(series, _has_model_and_motor):  # with perhaps the code of an adapter between
        fields["motor"] = spec | {"pattern": _MOTOR_ALONE, "optional": True}
        spec["pattern"] = _WITHOUT_MOTOR
    elif lists:
        spec["stacked" if "\n" in lists[0] else "each"] = pattern_for(name for found in names for name in found)
    elif all(len(found) == 1 for found in names) and _mostly(series, lambda text: layout.reader.words.is_listed(text.split()[0]) and len(text.split()[0]) > 3):
        spec["pattern"] = pattern_for(found[0] for found in names)
    elif _mostly(series, lambda text: sizes_in(text, layout.reader) and not names_in(text, layout.reader)):
        spec["pattern"] = rf"(?-i:{SIZE})$"
    return {"model": spec} | fields


def _series_column(layout: Layout, sizes: Series) -> Series | None:
    """A column of codes just before a column of sizes, or beside a matrix with sizes along its top."""
    for stub in layout.stubs if sizes.along in ("column", "header") else ():
        is_before = ("series" in stub.tags and "model" not in stub.tags) if sizes.in_header else all(panel in stub.slots and stub.slots[panel][0][1] + 1 == slots[0][1] for panel, slots in sizes.slots.items())
        if is_before and _mostly(stub, lambda text: all(re.fullmatch(r"[A-ZА-Я][A-ZА-Я\d.-]{0,5}", line) and not re.search(r"\d\d", line) for line in text.split("\n"))) and (not sizes.labels or sizes.tags & {"model", "series"}):
            return stub
    return None


def _size_option(layout: Layout, sizes: Series, neighbour: Series | None, known: set[str], merit: float) -> Option:
    spec = where(layout, sizes) | ({"fill": "block"} if sizes.is_sparse else {})
    stacked = any("\n" in text for text in sizes.texts)
    if sizes.share(SIZE) < 1:
        spec["stacked" if stacked else "each"] = r"\d+(?:\.\d)?[A-Z]{0,2}"
    if neighbour:
        prefix = where(layout, neighbour) | ({"fill": "block"} if neighbour.is_sparse else {}) | ({"stacked": r"\S+"} if stacked else {})
        return Option({"_series": prefix, "model": spec | {"template": "{_series} {}"}}, merit + BARE, (sizes, neighbour))
    codes = [label for label in (*sizes.labels, *layout.corner) if len(label) > 1 and is_code(label, layout.reader)]
    return _with_series(layout, spec, sizes.texts, known, merit, codes)._replace(series=(sizes,))


def _with_series(layout: Layout, spec: Spec, sizes: list[str], known: set[str], merit: float, codes: list[str]) -> Option:
    """A bare size takes the series that its header or the page's title names, or that all other tables give it."""
    if codes:
        return Option({"model": spec | {"template": f"{codes[0]} {{}}"}}, merit)
    if found := next(filter(None, (series_in(line, layout.reader) for line in (*layout.titles, *layout.page_texts))), None):
        return Option({"_series": {"title": found[0], "fill": "down"}, "model": spec | {"template": "{_series} {}"}}, merit)
    prefixes = {name.removesuffix(size) for name in known for size in sizes if re.fullmatch(rf".*\D{re.escape(size)}", name)}
    if len(prefixes) == 1 and not known & set(sizes) and "{" not in (prefix := prefixes.pop()):
        return Option({"model": spec | {"template": f"{prefix}{{}}"}}, max(merit, IN_HEADER))
    return Option({"model": spec}, merit - BARE)


def _in_header(layout: Layout, known: set[str]) -> Iterator[Option]:
    """Names over columns, or in heading rows between blocks. Heading rows may change the names over the columns."""
    headers = _header_rows_with_names(layout)
    in_headings = any(_names(layout, text) for text in layout.heading_texts)
    places = [("header", texts, IN_HEADER - rank / 10) for rank, texts in enumerate(headers)]
    places.append(("band", layout.heading_texts + layout.corner, IN_HEADING))
    if in_headings and headers:
        places.append(("band", headers[0] + layout.heading_texts, IN_HEADER + 0.1))
    for key, texts, merit in places:
        fill = {"fill": "down"} if key == "band" else {}
        found = [_names(layout, text) for text in texts]
        if names := [name for each in found for name in each]:
            spec: Spec = {key: pattern_for(names, any_letters=key == "band")} | fill
            if key == "band" and all(_has_model_and_motor(text) for text in texts if _names(layout, text)):
                spec[key] = _WITHOUT_MOTOR
                yield Option({"model": spec, "motor": {key: _MOTOR_ALONE, "optional": True} | fill}, merit)
                continue
            if any(len(each) > 1 for each in found):
                spec["each"] = spec[key]
                cells = (item.source for series in layout.series for item in series.items[1:])
                if key == "header" and any(cell.accent for cell in cells if cell.row > layout.panels[0].depth + 1):
                    spec["accent"] = True
            spans_all = key == "header" and len(set(names)) == 1 == len(layout.panels)
            yield Option({"model": spec}, merit - WEAK * (all(map(is_weak, names)) and key == "band") - spans_all)
        elif sizes := [size for text in texts for size in sizes_in(text, layout.reader)]:
            yield _with_series(layout, {key: rf"{sizes[0][0]}\W* ({NAMED_SIZE})"} | fill, [size for _, size in sizes], known, merit, [])


def _names(layout: Layout, text: str) -> list[str]:
    """`C205/C203` is one combined unit."""
    if re.fullmatch(r"[A-Z]{2}\d|[A-Z][a-z]{1,2} ?\d{2,}", text):
        return [text]
    if re.fullmatch(r"\S+/\S+", text) and names_in(text.split("/")[0], layout.reader):
        return [patterns.flat(text)]
    return names_in(text, layout.reader)


def _header_rows_with_names(layout: Layout) -> list[list[str]]:
    """The texts of each tier of the header that names models over figures, from the top. Not a tier of flanges."""
    tiers: dict[int, dict[str, None]] = defaultdict(dict)
    for panel in layout.panels:
        named = named_keys(panel, layout.reader)
        for row in (row for row, kind in enumerate(panel.kinds) if kind == "header"):
            first = panel.grid[row][0]
            is_led_away = first and 0 in panel.stubs and column_of(panel.grid, 0).count(first) == 1 and layout.reader.tags(first.text) & {"reference", "motor", "mounting"}
            if is_led_away and first and not layout.reader.tags(first.text) & {"model", "series"}:
                continue
            for col, item in ((col, item) for col, item in enumerate(panel.grid[row]) if item and col not in panel.stubs):
                text = item.text
                is_a_name = item in named or any(not _is_a_letter(name) for name in _names(layout, text)) or sizes_in(text, layout.reader)
                if is_a_name and not layout.reader.meaning(text).units and "worded" not in layout.reader.tags(text):
                    tiers[len(panel.header_rows[row])][text] = None
    return [list(tiers[tier]) for tier in sorted(tiers)]


def _is_a_letter(name: str) -> bool:
    """Of a drawing, or a mounting position."""
    return re.fullmatch(r"[A-Z]{1,2} ?\d|[A-Z] ?\d\d?|[A-Z]\d{0,2} [A-Z]\d{1,2}", name) is not None and not re.fullmatch(r"[A-Z] ?[2-9]\d", name)


def _in_text(layout: Layout) -> Iterator[Option]:
    """The nearest name above each table: in its caption or, failing that, in the page's title."""
    for key, merit in (("caption", IN_CAPTION), ("title", IN_TITLE)):
        found = [names for panel in layout.panels if (names := _nearest_names(layout, panel, key == "caption"))]
        if found and all(names != ["?"] for names in found):
            names = [name for each in found for name in each]
            spec: Spec = {key: pattern_for(names), "fill": "down"}
            general = pattern_for(names, any_letters=True)
            lines = [line.text for panel in layout.panels for line in (*panel.table.titles, *panel.captions)]
            if all(patterns.captures(general, line) == patterns.captures(spec[key], line) for line in lines):
                spec[key] = general
            if any(len(each) > 1 for each in found):
                spec["each"] = spec[key]
            yield Option({"model": spec}, merit - WEAK * all(map(is_weak, names)) / 2)
        elif not found and (sizes := [size for line in layout.titles for size in sizes_in(line, layout.reader)]):
            yield _with_series(layout, {key: rf"{sizes[0][0]}\W* ({NAMED_SIZE})", "fill": "down"}, [sizes[0][1]], set(), merit, [])


def _nearest_names(layout: Layout, panel: Panel, own: bool) -> list[str]:
    """`?` for a range of models, which names none."""
    lines = [*lines_above(panel), *panel.captions]
    lines.sort(key=lambda line: not (line.table_id and line.text[:1].isalpha() and "model" in layout.reader.tags(line.text.split()[0])))
    for line in (line for line in lines if len(line.text.split()) <= LONGEST_TITLE and (line in panel.captions or not own)):
        text = patterns.flat(line.text)
        is_of_a_motor = layout.tags([text]) & {"motor", "reference"} and re.search(rf"{MOTOR}|IE\d", text) and not layout.tags([text]) & {"model", "series"}
        names = [] if is_of_a_motor or (_is_a_letter(text) and len(text) < 3) else names_in(text, layout.reader)
        before = text[: text.index(names[0])].split()[-1:] if names else []
        if not names or (before and "document" in layout.reader.tags(before[0]) and not before[0][-1].isdigit()):
            continue
        between = [text[text.index(one) + len(one) - 1 : text.rindex(other) + 1] for one, other in zip(names, names[1:], strict=False)]
        is_one_size = len({tuple(re.findall(r"\d+", name)) for name in names}) == 1
        goes_on = re.match(r" ?(?:[–—]|\.\.\.|…) ?\d+\b(?![.,]\d| ?(?:k?Nm|kW|rpm|stage))", text[text.index(names[0]) + len(names[0]) :])
        if (not is_one_size and _RANGE.fullmatch(between[0])) or (goes_on and "– " not in text):
            return ["?"]
        is_list = len(names) > 1 and all(re.fullmatch(rf"\w{_SEPARATOR}\w", gap) or (is_one_size and len(gap) <= 5) for gap in between)
        return names if is_list else names[:1]
    return []

"""Reads a table as dimensions: a column of models, and a letter over each of the others."""

import re
from collections import Counter
from contextlib import suppress

from ..mapping.source_tables import distinct
from ..parsing import numbers, patterns
from . import phrases, places, vocabulary
from .columns import Column, Layout
from .models import model_columns, model_places
from .reading import CannotTellError, Place, Reading, constant, is_sound, rival_share, tried

_FIT = r"(?:[hH](?:[6-9]|11)|[jkmn]6|[fg][6-8]|js\d|a11)"
_NOTE = r"(?: (?:max|min|макс|мин)\.?)?"
_UNIT = r"(?: [\[(]?(?:mm|мм|in|inch)[\])]?)?"
_LETTER = r"(?!mm|мм|in$|inch|kg|кг|lb)[A-ZА-Я]{1,2}?(?: \d{1,2}|/2|')?"
_SYMBOL = rf"^[Øø∅Φ⌀]? ({_LETTER}{_NOTE}) (?:\(?{_FIT}\)?)?{_UNIT}$"
_FITTED = rf"^[Øø∅Φ⌀]? {_LETTER}{_NOTE} \(?({_FIT})\)?{_UNIT}$"
_OTHER_LETTER = r"Ø? ?(?!M\d)[A-Za-z]{1,2}\d?"
_FEWEST_SYMBOLS = 3
_OTHER_TOPICS = {"torque", "power", "radial", "axial", "inertia", "oil", "factor", "efficiency", "thermal", "mass"}


def read_dimensions(layout: Layout, is_shared: bool) -> list[Reading]:
    """`is_shared`: the table holds ratings too, so only columns under the word 'dimensions' are meant."""
    models = model_columns(layout)[:1]
    lettered = {
        column: symbol for column in layout.columns if column not in models and (symbol := _symbol(layout, column))
    }
    if is_shared:
        lettered = {column: symbol for column, symbol in lettered.items() if "dimension" in column.tags}
    is_named = "dimension" in layout.topics or any(
        it.quantity == "length" or "dimension" in it.tags for it in layout.columns
    )
    if len(lettered) < (2 if is_named else _FEWEST_SYMBOLS) or not (
        is_named or _looks_like_a_drawing(layout, lettered)
    ):
        return []
    if not models or not ("model" in models[0].tags or not models[0].labels or layout.are_known(models[0].texts)):
        if is_named and len(lettered) > _FEWEST_SYMBOLS:
            raise CannotTellError("it holds dimensions, but no column of it names the gear unit; set `model`")
        return []
    if "motor" in layout.topics and layout.rated and not layout.are_known(models[0].texts):
        names = {name.pattern for text in models[0].texts for name in phrases.names(text)}
        if not any(patterns.matches(name, model) for name in names for model in layout.rated):
            raise CannotTellError("its dimensions may be a motor's rather than a gear unit's; map it if they are not")
    fields = model_places(layout, [models[0].index])
    if not fields["model"].columns:
        return []
    for row in layout.frame.lines if len(lettered) > 1 else ():
        letters = [
            it for it in distinct(row[column.index] for column in lettered) if re.fullmatch(_OTHER_LETTER, it.text)
        ]
        if 2 * len(letters) > len(lettered):
            raise CannotTellError("a second row of letters stands among its dimensions; part it with `start`")
    values = _unambiguous(lettered)
    fields |= _value_places(layout, values)
    fields["drawing"] = constant(_drawing(layout, [lettered[column] for column in values]))
    return [_told_apart(layout, fields, set(values))]


def _symbol(layout: Layout, column: Column) -> str | None:
    if not column.texts or 2 * sum(map(numbers.has_digit, column.texts)) < len(column.texts):
        return None
    is_measured = column.unit and column.quantity != "length" and not re.fullmatch("[NWLl]", "".join(column.labels[:1]))
    if is_measured or any(
        vocabulary.concepts(label) & (_OTHER_TOPICS | {"ratio", "speed"}) for label in column.labels[:1]
    ):
        return None
    if column.labels[:1] in (["l"], ["L"]) and any(
        "oil" in vocabulary.concepts(it.text) for it in layout.frame.section.tables[0].cells
    ):
        return None  # litres
    if column.quantity == "ratio" and not column.is_numeric:
        return None
    for cell in distinct(row[column.index] for row in reversed(layout.frame.section.header))[:2]:
        if found := patterns.captures(_SYMBOL, cell.text):
            return found[0]
        if vocabulary.meaning(cell.text).quantity != "length":
            break
    return None


def _looks_like_a_drawing(layout: Layout, lettered: dict[Column, str]) -> bool:
    """Several different letters, and no caption that says they are something else."""
    are_mountings = all(re.fullmatch(vocabulary.MOUNTING, symbol) for symbol in lettered.values())
    letters = {symbol[0] for symbol in lettered.values()}
    tags = {tag for line in layout.around[:2] for tag in vocabulary.concepts(line.text)}
    tags |= {tag for column in lettered for label in column.labels for tag in vocabulary.concepts(label)}
    has_units = any(column.quantity in ("torque", "power", "force") and column.unit for column in layout.columns)
    return len(letters) >= _FEWEST_SYMBOLS and not (are_mountings or has_units or tags & _OTHER_TOPICS)


def _unambiguous(lettered: dict[Column, str]) -> list[Column]:
    """A letter that heads two columns with different figures is left out."""
    versions = Counter(symbol for symbol, _ in {(symbol, tuple(it.texts)) for it, symbol in lettered.items()})
    return [column for column, symbol in lettered.items() if versions[symbol] == 1]


def _value_places(layout: Layout, values: list[Column]) -> dict[str, Place]:
    if not values:
        raise CannotTellError("each of its letters heads several columns; say what tells them apart (`variant`)")
    value = Place(tuple(column.index for column in values), {"rest": True})
    fields = {"unit": constant(_unit(layout, values))}
    fits = {fit for column in values for label in column.labels[:2] for fit in patterns.captures(_FITTED, label)}
    fit = phrases.any_of(sorted(fits))
    # The plainest pattern that gives the same letters.
    plain = [".+", "^Ø? (.+)", f"^Ø? (.+?) (?:{fit})?$", r"^Ø? (\w+)", _SYMBOL]
    same = (it for it in plain if all(_under(layout, column, it) == _symbol(layout, column) for column in values))
    fields["symbol"] = Place(keys={"header": next(same, _SYMBOL)})
    if fits:
        # A fit printed once in the header belongs to every figure below it.
        fields["_fit"] = Place(keys={"header": rf"^Ø? .+? \(?({fit})\)?$", "optional": True})
        value = value.having(template="{} {_fit}")
    return fields | {"value": value}


def _under(layout: Layout, column: Column, pattern: str) -> str | None:
    cells = distinct(row[column.index] for row in reversed(layout.frame.section.header))
    return next((found for cell in cells for found in patterns.captures(pattern, cell.text)), None)


def _unit(layout: Layout, values: list[Column]) -> str:
    section = layout.frame.section
    own = [cell.text for row in section.header for cell in distinct(row)]
    for texts in (own, [line.text for line in layout.around], [line.text for line in section.titles]):
        found = {unit for text in texts for unit in vocabulary.units_in(text, "length")}
        found |= {"in" for text in texts if "inch" in vocabulary.concepts(text)}
        if len(found) == 1:
            return found.pop()
        if found:
            raise CannotTellError("it names more than one unit of length; set `unit`")
    printed = [text for column in values for text in column.texts]
    if 3 * sum(bool(re.search(r"^\d*\.\d\d|\d/\d+$", text)) for text in printed) > len(printed):
        raise CannotTellError("no unit is printed, and its figures may be inches; set `unit`")
    return "mm"


def _drawing(layout: Layout, symbols: list[str]) -> str:
    """The table's own caption if it has one, else its first letters."""
    captions = layout.frame.section.captions
    lines = [patterns.flat(line.text) for line in captions[:2]]
    for line in lines if len(captions) <= 3 else [it for it in lines if "dimension" in vocabulary.concepts(it)]:
        is_title = re.fullmatch(r"[^\W\d_]{3}[^.:;]*", line) and not line[0].islower() and len(line.split()) <= 6
        if is_title and not phrases.names(line):
            return line
    return ", ".join(symbols[:3])


def _told_apart(layout: Layout, fields: dict[str, Place], values: set[Column]) -> Reading:
    """A model on several rows needs a variant: a flange, a motor, a range of ratios."""
    reading = tried(layout.frame, "dimensions", fields)
    sound = sum(map(is_sound, reading.records))
    if sound < 0.6 * len(reading.records) or not sound:
        raise CannotTellError("too few of its dimensions can be read; map it by hand")
    if rival_share(reading.records) == 0:
        return reading
    free = [it for it in layout.columns if it not in values and it.index not in reading.columns and it.texts]
    free = [column for column in free if not column.unit and column.index < max(it.index for it in values)]
    free.sort(key=lambda column: column.is_numeric)
    share = rival_share(reading.records)
    for column in free:
        variant = places.in_columns([column])
        if column.quantity == "ratio":
            variant = variant.having(template="ratio {}")
        with suppress(CannotTellError):
            parted = tried(layout.frame, "dimensions", fields | {"variant": variant})
            if sum(map(is_sound, parted.records)) == sound and (less := rival_share(parted.records)) < share:
                reading, share = parted, less
        if not share:
            break
    if share > 0.2:
        raise CannotTellError("it gives a model several sets of dimensions; say what tells them apart (`variant`)")
    return reading

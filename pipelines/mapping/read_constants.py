"""Facts that a catalogue states in prose, which the recipe quotes."""

from bisect import bisect_right
from itertools import accumulate, product

from gearhouse.warehouse.fields import SUBJECTS

from ..book.source_tables import Document, Source
from ..parsing import patterns, units
from ..recipes.recipe import Constant
from .facts import Problem, Record, Value
from .values.read_value import read_value

TABLE_NAME = "constants"


def read_constant(constant: Constant, document: Document) -> list[Record]:
    subject = SUBJECTS[constant.view]
    found = _quoted(constant.quote, constant.page, document) if constant.quote else None
    source, captured = found or (Source("", constant.page, None, "recipe"), "")
    records = []
    for texts in product(*constant.fields.values()):
        given = dict(zip(constant.fields, texts, strict=True))
        unit, scale = units.standard(given.get("unit", ""))
        values: dict[str, Value] = {}
        for name, text in given.items():
            field = subject.fields[name]
            printed = unit if name == "unit" else text.replace("{}", captured)
            values[name] = read_value(
                field, source, printed, scale if name == "value" else 1.0, "" if "{}" in text else "."
            )
            if values[name].grouped is not None:
                values[name].problem = Problem(
                    "ambiguous_number", f"'{printed}' could have a decimal or a thousands mark"
                )
            if constant.quote and not found and (field.role == "main" or name == list(given)[-1]):
                values[name].problem = Problem("quote_gone", f"no page says '{constant.quote}' any more")
        records.append(Record(subject, TABLE_NAME, 0, source.page, values))
    return records


def is_quoted_in(constant: Constant, document: Document) -> bool:
    return constant.quote is None or _quoted(constant.quote, constant.page, document) is not None


def _quoted(quote: str, page: int, document: Document) -> tuple[Source, str] | None:
    """The stated page first, then the others by nearness: pages move between releases."""
    for number in sorted(document.lines, key=lambda number: abs(number - page)):
        cells = [cell for table in document.tables if table.page == number for cell in table.cells]
        sources = [source for source in (*document.lines[number], *cells) if source.text]
        texts = [patterns.flat(source.text) + " " for source in sources]
        if match := patterns.compiled(quote).search("".join(texts)):
            at = bisect_right(list(accumulate(map(len, texts))), max(match.start(match.lastindex or 0), match.start()))
            return sources[min(at, len(sources) - 1)], patterns.captured(match)
    return None

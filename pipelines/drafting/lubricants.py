"""Reads a table of approved lubricants: a column of oil companies, with their products under each grade."""

import re

from ..mapping.facts import Record, Source
from ..mapping.source_tables import distinct
from ..parsing import patterns
from . import vocabulary
from .framing import Frame, framed
from .reading import CannotTellError, Place, Reading, tried

_GRADES = "32|46|68|100|150|220|320|460|680|1000"
_GRADE = rf"(?:^|VG|ISO|CLP) ({_GRADES})(?! [°-])"
_ENDS_WITH_GRADE = rf"[^\d ] ({_GRADES})$"
_BASES = {"PAO": r"PAO|CLP HC|poly-?alpha\w*|polialfa\w*", "PG": r"PA?G|pol[iy](?:alkylene)? ?gl[iy][ck]ol\w*"}
_FEWEST_BRANDS = 3
_DEEPEST_HEADER = 5


def read_lubricants(frame: Frame) -> list[Reading]:
    rows = frame.section.header + frame.section.body
    for col in range(min(4, frame.section.width)):
        branded = [index for index, row in enumerate(rows) if _is_brand(row[col])]
        if len({rows[index][col] for index in branded}) >= _FEWEST_BRANDS:
            if not 0 < branded[0] <= _DEEPEST_HEADER:
                raise CannotTellError("it lists lubricants, but its header is not plain; map it by hand")
            return _products(framed(frame.section, rows, branded[0], frame.transpose, frame.start), col)
    return []


def _is_brand(cell: Source | None) -> bool:
    if cell is None or len(cell.text.split()) > 3 or re.search(r"(?<!Q)\d", cell.text):
        return False
    return "oil_brand" in vocabulary.concepts(cell.text)


def _products(frame: Frame, brands: int) -> list[Reading]:
    section = frame.section
    columns = [col for col in range(brands + 1, section.width) if section.column(col) and not section.repeats(col)]
    graded = [
        [col for col in columns if (cell := row[col]) and patterns.matches(_GRADE, cell.text)] for row in section.header
    ]
    fields = {"brand": Place((brands,), {"fill": "down"})}
    if best := max(graded, key=len):
        grade = Place(keys={"header": _GRADE, "row": graded.index(best) + 1})
        fields |= {"product": Place(tuple(best)), "iso_vg": grade}
    elif named := tuple(col for col in columns if _mostly_graded(section.column(col))):
        fields |= {"product": Place(named), "iso_vg": Place(named, {"pattern": f"({_GRADES})$", "optional": True})}
    else:
        raise CannotTellError("it lists lubricants, but not by viscosity grade; say which columns are `product`")
    if base := _base(frame):
        fields["base"] = base
    reading = tried(frame, "lubricants", fields)
    if 20 * sum(map(_names_another_grade, reading.records)) > len(reading.records):
        raise CannotTellError("its lubricants' names disagree with the grades above them; check its columns")
    return [reading] if reading.records else []


def _mostly_graded(cells: list[Source]) -> bool:
    return 2 * sum(bool(re.search(_ENDS_WITH_GRADE, patterns.flat(cell.text))) for cell in cells) > len(cells)


def _names_another_grade(record: Record) -> bool:
    own = re.search(_ENDS_WITH_GRADE, str(record.plain("product")))
    return own is not None and float(own[1]) != record.number("iso_vg")


def _base(frame: Frame) -> Place | None:
    for index, row in enumerate(frame.section.header):
        meanings: dict[str, str] = {}
        for cell in distinct(row):
            family = next((name for name, pattern in _BASES.items() if patterns.matches(pattern, cell.text)), None)
            said = sorted(vocabulary.concepts(cell.text) & {"mineral", "synthetic"})
            if family or len(said) == 1:
                meanings[f"^{patterns.literal(cell.text)}$"] = family or said[0]
        if meanings:
            return Place(keys={"header": ".+", "row": index + 1, "map": meanings, "optional": True})
    return None

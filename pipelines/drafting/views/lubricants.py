"""Approved lubricants, by brand and viscosity grade."""

import re
from dataclasses import replace

from ...parsing import patterns
from ..describe import by_position, where
from ..fields import FieldDraft, FieldDrafts
from ..layouts.series import MOSTLY, CellSeries, Layout
from ..trials import CannotTellError, Entry, Option, entry_of, rivals

FEWEST_BRANDS = 3
LONGEST_BRAND, LONGEST_BASE = 3, 30  # in words, and in characters
MOST_MISGRADED = 0.05  # of the products, whose names end in another grade than their column's
_GRADES = "32|46|68|100|150|220|320|460|680|1000"
_GRADE = rf"(?:^|VG|ISO|CLP) ({_GRADES})(?! [°-])"
_ENDS_WITH_GRADE = rf"[^\d ] ({_GRADES})$"
_BASES = {"PAO": r"PAO|CLP HC|poly-?alpha\w*|polialfa\w*", "PG": r"PA?G|pol[iy](?:alkylene)? ?gl[iy][ck]ol\w*"}


def lubricants_entry(layout: Layout) -> Entry | None:
    def brands(texts: list[str]) -> list[str]:
        short = (text for text in texts if len(text.split()) <= LONGEST_BRAND and not re.search(r"(?<!Q)\d", text))
        return [text for text in dict.fromkeys(short) if "oil_brand" in layout.reader.tags(text)]

    down = next((stub for stub in layout.stubs if len(brands(stub.texts)) >= FEWEST_BRANDS), None)
    named = brands(down.texts if down else layout.header_texts)
    if len(named) < FEWEST_BRANDS:
        return None
    columns = [series for series in layout.stubs + layout.series if series is not down and not series.in_header]
    products = columns if down else [series for series in columns if set(series.labels) & set(named)]
    if down:
        brand = replace(where(layout, down), fill="block")
    else:
        brand = FieldDraft("header", "|".join(map(patterns.literal, named)))
    grade = _grade(layout, [it for it in columns if it not in products], products, in_header=down is not None)
    fields = {"brand": brand, "product": by_position(products), "iso_vg": grade} | _base(layout, down is not None)
    entry = entry_of(layout, "lubricants", Option(fields, series=tuple(columns)))
    entry.find_by(named[:2])
    entry.specifications = None
    records = entry.records()
    graded = ((re.search(_ENDS_WITH_GRADE, str(it.plain("product"))), it.number("iso_vg")) for it in records)
    misgraded = sum(own is not None and float(own[1]) != grade for own, grade in graded)
    if misgraded > MOST_MISGRADED * len(records) or rivals(records):
        raise CannotTellError("its lubricants' names disagree with their grades; check its columns")
    return entry if records else None


def _grade(layout: Layout, others: list[CellSeries], products: list[CellSeries], in_header: bool) -> FieldDraft:
    if in_header and any(patterns.matches(_GRADE, text) for text in layout.header_texts):
        return FieldDraft("header", _GRADE)
    if column := next((series for series in others if series.share(rf".*\b(?:{_GRADES})") > MOSTLY), None):
        return replace(where(layout, column), pattern=f"({_GRADES})", fill="block")
    texts = [text for series in products for text in series.texts]
    if 2 * sum(patterns.matches(_ENDS_WITH_GRADE, text) for text in texts) > len(texts):
        return replace(by_position(products), pattern=f"({_GRADES})$", optional=True)
    raise CannotTellError("it lists lubricants, but not by viscosity grade; say which columns are `product`")


def _base(layout: Layout, in_header: bool) -> FieldDrafts:
    stubs = [text for stub in layout.stubs[:2] for text in stub.texts if len(text) < LONGEST_BASE]
    meanings = {}
    for text in layout.header_texts if in_header else stubs:
        family = next((name for name, pattern in _BASES.items() if patterns.matches(pattern, text)), None)
        said = sorted(layout.reader.tags(text) & {"mineral", "synthetic"})
        if (family or len(said) == 1) and not re.search(r"\d\d", text):
            meanings[f"^{patterns.literal(text)}$"] = family or said[0]
    base = FieldDraft("header" if in_header else "stub", "|".join(meanings), map=meanings, optional=True)
    return {"base": base} if meanings else {}

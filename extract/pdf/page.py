"""Reads a PDF page's text layer: its words, rules and shading, placed as the page is displayed."""

import unicodedata
from collections import Counter

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from ..arrays import Ints
from ..model import Box
from ..primitives import PageContent
from .bulk_calls import address, returned
from .glyphs import LINE_END_HYPHEN, all_glyphs, character, visible_glyphs
from .graphics import page_graphics
from .layers import left_out, switched_off
from .objects import PageObjects, page_objects
from .words import page_words

SAMPLE_SIZE = 300


def page_content(page: pdfium.PdfPage, number: int) -> PageContent:
    """What shows on the page. Hidden text and invisible rules are left out; text printed twice is read once."""
    objects, off = _objects(page)
    rules, areas = page_graphics(objects)
    with left_out(objects, off):  # or PDFium would drop text that shows as the double of text that does not
        words = page_words(visible_glyphs(page, objects, areas), rules)
    width, height = page.get_size()
    return PageContent(number, width, height, words, rules, areas.fills(), "text")


def hidden_characters(page: pdfium.PdfPage) -> list[tuple[str, Box]]:
    """What the file holds and the page does not show."""
    objects, _ = _objects(page)
    glyphs, boxes, showing = all_glyphs(page, objects, page_graphics(objects)[1])
    hidden = zip(glyphs.codes[~showing].tolist(), boxes[~showing].tolist(), strict=True)
    return [(character(code), (x0, top, x1, bottom)) for code, (x0, top, x1, bottom) in hidden]


def _objects(page: pdfium.PdfPage) -> tuple[PageObjects, Ints]:
    """The page's objects, and which of them are in layers that are switched off. Those count as of no kind."""
    objects = page_objects(page)
    off = np.flatnonzero(switched_off(page, objects))
    objects.kinds[off] = pdfium_c.FPDF_PAGEOBJ_UNKNOWN
    return objects, off


def text_is_trustworthy(page: pdfium.PdfPage) -> bool:
    """False if the text layer does not say what the page shows.

    That is so when fonts do not map their glyphs to characters, and when the text is unpainted, as another program's
    OCR leaves it over a scan. A page with no text has nothing to distrust.
    """
    text_page = page.get_textpage()
    try:
        handle, count = address(text_page.raw), text_page.count_chars()
        sample = range(0, count, count // SAMPLE_SIZE + 1)
        codes = returned("FPDFText_GetUnicode", handle, sample)
        unmapped = returned("FPDFText_HasUnicodeMapError", handle, sample)
        owners = [owner for owner in returned("FPDFText_GetTextObject", handle, sample[::5]) if owner]
        modes = Counter(returned("FPDFTextObj_GetTextRenderMode", owners))
    finally:
        text_page.close()
    inked = [(code, error) for code, error in zip(codes, unmapped, strict=True) if code not in (9, 10, 13, 32)]
    # A font with no map often uses plain ASCII codes. It betrays itself by codes that are no characters at all.
    meaningless = sum(_is_meaningless(code) for code, _ in inked)
    guessed = sum(error == 1 for _, error in inked)
    broken = meaningless >= max(3, 0.08 * len(inked)) or (meaningless >= 2 and guessed >= 0.15 * len(inked))
    return not broken and 2 * modes[pdfium_c.FPDF_TEXTRENDERMODE_INVISIBLE] <= modes.total()


def _is_meaningless(code: int) -> bool:
    if code == LINE_END_HYPHEN or 0xF020 <= code <= 0xF0FF:  # symbols and bullets live there
        return False
    return code == 0xFFFD or code > 0x10FFFF or unicodedata.category(chr(code)) in ("Cc", "Co")

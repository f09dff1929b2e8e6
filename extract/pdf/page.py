"""Reads a PDF page's text layer: the words, rules and shading that it shows, placed as it is displayed."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from ..arrays import Ints
from ..model import Box
from ..primitives import PageContent
from .actual_text import name_unknown_glyphs, take_actual_text
from .bulk_calls import address, returned
from .characters import character, is_meaningless
from .digit_shapes import in_lying_fonts
from .drawing import left_out, moved_away
from .glyphs import Glyphs, read_glyphs
from .graphics import page_graphics
from .layers import switched_off
from .objects import PageObjects, page_objects
from .strikes import mark_struck
from .typed_borders import take_typed_borders
from .visibility import mark_collisions, sort_by_sight
from .watermarks import is_watermark
from .words import page_words

SAMPLE_SIZE = 300  # characters, spread over the page
# A text layer is broken with so many codes that are no characters, and such a share of them...
FEWEST_MEANINGLESS, MOST_MEANINGLESS_SHARE = 3, 0.08
# ...or with fewer, if PDFium also had to guess such a share of the others.
FEWEST_WITH_GUESSES, MOST_GUESSED_SHARE = 2, 0.15


@dataclass(slots=True)
class TextLayer:
    """A page's content, and what is needed to hold it against the page's ink. All is zoomed by `objects.zoom`."""

    content: PageContent
    objects: PageObjects
    watermarks: Ints  # text objects
    hidden: Glyphs


def read_text_layer(page: pdfium.PdfPage, number: int) -> TextLayer:
    """Hidden text, watermarks and invisible rules are left out; text printed twice is read once."""
    objects = page_objects(page)
    marks = objects.marks()
    spans = take_actual_text(objects, marks)
    off = np.flatnonzero(switched_off(page, objects, marks))
    texts_off = off[objects.kinds[off] == pdfium_c.FPDF_PAGEOBJ_TEXT]
    unseen = _glyphs_of(page, objects, texts_off)
    objects.kinds[off] = pdfium_c.FPDF_PAGEOBJ_UNKNOWN
    rules, areas = page_graphics(objects)
    with left_out(objects, off), moved_away(objects, texts_off):
        glyphs = read_glyphs(page, objects)
        name_unknown_glyphs(glyphs, spans)
        glyphs, hidden = sort_by_sight(page, objects, areas, glyphs)
    stamped = is_watermark(glyphs, objects, areas)
    watermarks, glyphs = glyphs[stamped], glyphs[~stamped]
    mark_collisions(glyphs)
    glyphs.doubted = in_lying_fonts(page, objects, glyphs)
    glyphs, typed = take_typed_borders(glyphs)
    words = page_words(glyphs, rules + typed)
    rules = mark_struck(words, rules, objects) + typed
    content = PageContent(number, *objects.size, words, rules, areas.fills(), "text")
    return TextLayer(
        content, objects, np.unique(watermarks.owners), hidden + watermarks + unseen if unseen else hidden + watermarks
    )


def _glyphs_of(page: pdfium.PdfPage, objects: PageObjects, chosen: Ints) -> Glyphs | None:
    if not len(chosen):
        return None
    glyphs = read_glyphs(page, objects)
    return glyphs[np.isin(glyphs.owners, chosen)]


def page_content(page: pdfium.PdfPage, number: int) -> PageContent:
    return read_text_layer(page, number).content


def hidden_characters(page: pdfium.PdfPage) -> list[tuple[str, Box]]:
    """What the file holds and is not read, each with the box of its ink."""
    layer = read_text_layer(page, 1)
    hidden = zip(layer.hidden.codes.tolist(), (layer.hidden.inks / layer.objects.zoom).tolist(), strict=True)
    return [(character(code), (x0, top, x1, bottom)) for code, (x0, top, x1, bottom) in hidden]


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
    meaningless = sum(is_meaningless(code) for code, _ in inked)
    guessed = sum(error == 1 for _, error in inked)
    broken = meaningless >= max(FEWEST_MEANINGLESS, MOST_MEANINGLESS_SHARE * len(inked))
    broken |= meaningless >= FEWEST_WITH_GUESSES and guessed >= MOST_GUESSED_SHARE * len(inked)
    return not broken and 2 * modes[pdfium_c.FPDF_TEXTRENDERMODE_INVISIBLE] <= modes.total()

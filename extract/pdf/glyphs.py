"""The characters that a person can see on a page, each once."""

import ctypes
import unicodedata
from dataclasses import dataclass, fields
from functools import lru_cache

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from ..arrays import Floats, Ints, Mask, pairs_within
from .bulk_calls import address, function, returned, written
from .graphics import Areas, alike
from .objects import PageObjects, display_matrix, transform, transform_boxes

UNREADABLE = "\ufffd"  # stands in for a glyph with no known meaning, so that `1?5` is never read as 15
LINE_END_HYPHEN = 2  # PDFium's code for it

# The Symbol font's codes from 0x20 and from 0xA0. Word processors file them under U+F000.
_SYMBOL_LOW = " !∀#∃%&∋()*+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼"
_SYMBOL_HIGH = "€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…|—↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊〈®©™∑"
SYMBOL_FONT = dict(enumerate(_SYMBOL_LOW, 0x20)) | dict(enumerate(_SYMBOL_HIGH, 0xA0))


@dataclass(slots=True)
class Glyphs:
    """Parallel arrays in the order of the file. Places are measured along and across each glyph's own line."""

    codes: Ints
    turns: Ints
    starts: Floats
    ends: Floats
    baselines: Floats
    sizes: Floats
    owners: Ints  # the text object, by painting order
    spaced: Mask  # the file has a space before it

    def __getitem__(self, chosen: Mask) -> "Glyphs":
        return Glyphs(*(getattr(self, field.name)[chosen] for field in fields(self)))


@lru_cache(maxsize=4096)
def character(code: int) -> str:
    """The text for a code. Full-width forms and ligatures are folded; raised digits must keep their meaning."""
    if code in (LINE_END_HYPHEN, 0xAD, 0x2010, 0x2011, 0xFFFE):
        return "-"
    if code < 0x20 or 0x7F <= code < 0xA0 or 0xD800 <= code < 0xE000 or code > 0x10FFFF:
        return UNREADABLE
    if 0xFF01 <= code <= 0xFF5E or 0xFB00 <= code <= 0xFB06 or 0x2F00 <= code <= 0x2FD5:
        return unicodedata.normalize("NFKC", chr(code))
    return chr(code)


def is_blank(codes: Ints) -> Mask:
    blanks = (9, 10, 13, 32, 0xA0, 0x202F, 0x205F, 0x2060, 0x3000, 0xF020, 0xFEFF)
    return np.asarray(np.isin(codes, blanks) | ((codes >= 0x2000) & (codes <= 0x200F)))


def is_digit(codes: Ints) -> Mask:
    return np.asarray(((codes >= 48) & (codes <= 57)) | ((codes >= 0xFF10) & (codes <= 0xFF19)))


def visible_glyphs(page: pdfium.PdfPage, objects: PageObjects, areas: Areas) -> Glyphs:
    glyphs, _, showing = all_glyphs(page, objects, areas)
    glyphs = glyphs[showing]
    return glyphs[~_overprinted(glyphs)]


def all_glyphs(page: pdfium.PdfPage, objects: PageObjects, areas: Areas) -> tuple[Glyphs, Floats, Mask]:
    """Every glyph in the file, its box on the displayed page, and whether it shows."""
    text_page = page.get_textpage()
    try:
        glyphs, boxes = _read(address(text_page.raw), display_matrix(page), objects)
    finally:
        text_page.close()
    return glyphs, boxes, _showing(glyphs, boxes, page, objects, areas) if len(boxes) else np.zeros(0, np.bool_)


def _read(text_page: int, to_display: Floats, objects: PageObjects) -> tuple[Glyphs, Floats]:
    count = max(function("FPDFText_CountChars")(text_page), 0)
    codes = np.array(returned("FPDFText_GetUnicode", text_page, range(count)), np.int64)
    inked = np.flatnonzero(~is_blank(codes))
    handles = np.array([found or 0 for found in returned("FPDFText_GetTextObject", text_page, inked.tolist())], int)
    known = np.isin(handles, objects.handles)
    inked, handles = inked[known], handles[known]
    indices = inked.tolist()
    by_handle = np.argsort(objects.handles)
    owners = by_handle[np.searchsorted(objects.handles[by_handle], handles)]

    after_blank = np.flatnonzero(np.diff(inked, prepend=-1) > 1)
    spaced = np.zeros(len(inked), np.bool_)
    spaced[after_blank] = np.equal(returned("FPDFText_IsGenerated", text_page, (inked[after_blank] - 1).tolist()), 0)

    _, firsts, which = np.unique(owners, return_index=True, return_inverse=True)
    leaders = inked[firsts].tolist()
    matrices = written("FPDFText_GetMatrix", text_page, leaders, dtype=np.float32, width=6, struct=True)
    font_sizes = np.array(returned("FPDFText_GetFontSize", text_page, leaders), np.float64)
    forward = matrices[:, 0:2] @ to_display[:4].reshape(2, 2) * np.sign(font_sizes)[:, None]
    area = np.abs(matrices[:, 0] * matrices[:, 3] - matrices[:, 1] * matrices[:, 2])
    sizes = (np.abs(font_sizes) * area / np.maximum(np.hypot(*forward.T), 1e-9))[which]
    angles = np.degrees(np.arctan2(forward[:, 1], forward[:, 0]))[which]
    turns = np.round(angles / 90).astype(np.int64) % 4

    origins = transform(written("FPDFText_GetCharOrigin", text_page, indices, dtype=np.float64, width=2), to_display)
    loose = written("FPDFText_GetLooseCharBox", text_page, indices, dtype=np.float32, width=4, struct=True)
    boxes = transform_boxes(loose, to_display)
    x, y = origins.T
    starts, baselines = np.choose(turns, [x, y, -x, -y]), np.choose(turns, [y, -x, -y, x])
    ends = np.maximum(np.choose(turns, [boxes[:, 2], boxes[:, 3], -boxes[:, 0], -boxes[:, 1]]), starts)
    # Type 3 fonts set their own scale, so their stated size says nothing.
    heights = np.where(turns % 2, boxes[:, 2] - boxes[:, 0], boxes[:, 3] - boxes[:, 1])
    tallest = np.zeros(len(firsts))
    np.maximum.at(tallest, which, heights)
    sizes = np.where(tallest[which] > 4 * sizes, 1.2 * tallest[which], sizes)

    codes = codes[inked]
    _decode_symbols(codes, inked, text_page)
    glyphs = Glyphs(codes, turns * 90, starts, ends, baselines, sizes, owners, spaced)
    # Large slanting text is a watermark, whose letters would fall into the cells below.
    watermark = (np.abs((angles + 45) % 90 - 45) > 10) & (sizes > 18)
    kept = ~watermark & (sizes > 0.5)
    return glyphs[kept], boxes[kept]


def _decode_symbols(codes: Ints, indices: Ints, text_page: int) -> None:
    name = ctypes.create_string_buffer(128)
    for at in np.flatnonzero((codes > 0xF020) & (codes <= 0xF0FF)).tolist():
        function("FPDFText_GetFontInfo")(text_page, int(indices[at]), ctypes.addressof(name), len(name), None)
        if b"symbol" in name.value.lower():
            codes[at] = ord(SYMBOL_FONT.get(int(codes[at]) - 0xF000, UNREADABLE))


def _showing(glyphs: Glyphs, boxes: Floats, page: pdfium.PdfPage, objects: PageObjects, areas: Areas) -> Mask:
    owners, which = np.unique(glyphs.owners, return_inverse=True)
    modes = np.array(returned("FPDFTextObj_GetTextRenderMode", objects.handles[owners].tolist()))
    colours, opacity = objects.colours(owners, "Fill")
    plain = modes == pdfium_c.FPDF_TEXTRENDERMODE_FILL
    painted = ((modes != pdfium_c.FPDF_TEXTRENDERMODE_INVISIBLE) & ~(plain & (opacity == 0)))[which]
    painted &= objects.kinds[glyphs.owners] == pdfium_c.FPDF_PAGEOBJ_TEXT

    x, y = (boxes[:, 0] + boxes[:, 2]) / 2, (boxes[:, 1] + boxes[:, 3]) / 2
    middle = glyphs.baselines - 0.35 * glyphs.sizes  # a font's own box may reach far beyond its ink
    x = np.select([glyphs.turns == 90, glyphs.turns == 270], [-middle, middle], x)
    y = np.select([glyphs.turns == 0, glyphs.turns == 180], [middle, -middle], y)
    clips = objects.clips(owners)[which]
    showing = painted & (clips[:, 0] <= x) & (x <= clips[:, 2]) & (clips[:, 1] <= y) & (y <= clips[:, 3])

    cover = areas.topmost(x, y, areas.opaque)
    covered = showing & (np.append(areas.orders, -1)[cover] > glyphs.owners)
    pasted_over = covered & np.isin(cover, cover[showing & ~covered])
    showing &= ~pasted_over
    # PDFium reports a pattern as a plain colour, so only a picture of the page can confirm that text is lost in it.
    camouflaged = plain[which] & alike(colours[which], areas.colour_at(x, y)) & ~covered
    suspects = np.flatnonzero(showing & (covered | camouflaged))
    if len(suspects):
        reach = np.column_stack([0.3 * (glyphs.ends - glyphs.starts), 0.36 * glyphs.sizes])  # short of the neighbours
        reach = np.where((glyphs.turns % 180 == 0)[:, None], reach, reach[:, ::-1])
        centres = np.column_stack([x, y])
        showing[suspects] = _leaves_ink(page, np.hstack([centres - reach, centres + reach])[suspects])
    return np.asarray(showing | (_in_showing_words(glyphs, showing) & painted & ~camouflaged))


def _leaves_ink(page: pdfium.PdfPage, boxes: Floats) -> list[bool]:
    scale = min(2.0, 2400 / max(page.get_size()))
    bitmap = page.render(scale=scale, grayscale=True, draw_annots=False, may_draw_forms=False)
    pixels = bitmap.to_numpy()
    windows = np.maximum(boxes * scale, 0).astype(int)
    patches = (pixels[top : bottom + 1, x0 : x1 + 1] for x0, top, x1, bottom in windows.tolist())
    inked = [bool(patch.size and np.ptp(patch) > 8) for patch in patches]
    bitmap.close()
    return inked


def _in_showing_words(glyphs: Glyphs, showing: Mask) -> Mask:
    """A word that is partly clipped or covered is kept whole: the stump of a number would be a wrong value."""
    if showing.all():
        return showing
    apart = np.abs(glyphs.starts[1:] - glyphs.ends[:-1]) + np.abs(np.diff(glyphs.baselines)) > 0.1 * glyphs.sizes[1:]
    word = np.append(0, np.cumsum(apart | glyphs.spaced[1:] | (np.diff(glyphs.owners) > 1)))
    return np.asarray(np.bincount(word, showing)[word] > 0)


def _overprinted(glyphs: Glyphs) -> Mask:
    """The later copies of glyphs that are printed twice, for a bold face or a shadow."""
    keys = glyphs.codes * 1e5 + glyphs.baselines
    copy, first = pairs_within(keys - 0.15 * glyphs.sizes, keys + 0.15 * glyphs.sizes, keys)
    copy, first = copy[first < copy], first[first < copy]
    shift = np.abs(glyphs.starts[copy] - glyphs.starts[first])
    same = shift <= np.minimum(0.4 * (glyphs.ends - glyphs.starts), 0.2 * glyphs.sizes)[copy]
    same &= glyphs.turns[copy] == glyphs.turns[first]
    # The letters of the ligature ff share one place.
    same &= ~((glyphs.codes[copy] == ord("f")) & (copy == first + 1) & (shift == 0))
    doubled = np.zeros(len(keys), np.bool_)
    doubled[copy[same]] = True
    return doubled

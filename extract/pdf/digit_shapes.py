"""Whether a font's digits look like the digits that it claims. A wrong map prints 3 and says 8.

Each digit is drawn alone, and compared with those of the fonts that are built into PDFium. No OCR is needed.
"""

import ctypes
from contextlib import closing
from functools import cache

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from ..arrays import Floats, Mask
from .bulk_calls import address, function, returned, written
from .characters import character, is_digit
from .drawing import Pixels, drawn_alone
from .glyphs import Glyphs
from .objects import PageObjects, intersect, transform_boxes

_FACES = ("Helvetica", "Helvetica-Bold", "Helvetica-Oblique", "Times-Roman", "Times-Bold", "Times-Italic", "Courier")
_EM_PIXELS = 32  # at which a digit is drawn
_WIDTH, _HEIGHT = 10, 14  # at which shapes are compared: coarse enough that serifs and weight hardly count
_NARROWEST = 0.45  # of its height; a bare `1` is not stretched into a block

# As correlations. In some 1,700 digits of real fonts none is doubted, and 99 % of wrong claims would be.
_CLEAR_LEAD = 0.12  # of another digit over the one that is claimed
_GOOD_LIKENESS = 0.72  # which that other digit must reach
_NO_LIKENESS = 0.3  # below it a glyph is no digit at all

_LOWEST_DIGIT = 0.25  # ems; lower ink is a point or a dash
_FEW_DIGITS = 5  # a font that claims fewer, none of them like a digit, holds ticks and arrows
_verdicts: dict[tuple[object, ...], tuple[bool, bool]] = {}


def in_lying_fonts(page: pdfium.PdfPage, objects: PageObjects, glyphs: Glyphs) -> Mask:
    """The glyphs of each font that draws, for some digit on this page, another character."""
    owners, which = np.unique(glyphs.owners, return_inverse=True)
    fonts = np.array([font or 0 for font in returned("FPDFTextObj_GetFont", objects.handles[owners].tolist())], int)[
        which
    ]
    is_whole = (intersect(glyphs.inks, objects.clips(owners)[which]) == glyphs.inks).all(axis=1)  # else drawn in part
    digits = np.flatnonzero(is_digit(glyphs.codes) & (glyphs.turns % 90 == 0) & is_whole)
    # Two glyphs may claim one digit. The size of their ink tells them apart.
    sides = np.sort(glyphs.inks[digits, 2:] - glyphs.inks[digits, :2], axis=1) / glyphs.sizes[digits, None]
    kinds = np.column_stack([fonts[digits], glyphs.codes[digits], (200 * sides).round()]).astype(np.int64)
    kinds, firsts = np.unique(kinds, axis=0, return_index=True)
    lying = []
    for font in np.unique(kinds[:, 0]).tolist():
        if not (identity := _identity(font)):
            continue
        own = kinds[:, 0] == font
        found = []
        for kind, index in zip(kinds[own, 1:].tolist(), digits[firsts[own]].tolist(), strict=True):
            if (key := (*identity, *kind)) not in _verdicts:
                _verdicts[key] = _judged(page, objects, glyphs, index)
            found.append(_verdicts[key])
        is_another, is_none = zip(*found, strict=True)
        if any(is_another) or (any(is_none) and (len(found) < _FEW_DIGITS or not all(is_none))):
            lying.append(font)
    return np.isin(fonts, lying)


def _identity(font: int) -> tuple[object, ...] | None:
    """What a font is known by from page to page. None if it is drawn with a stand-in, which proves nothing."""
    name, length = ctypes.create_string_buffer(128), ctypes.c_size_t()
    function("FPDFFont_GetBaseFontName")(font, ctypes.addressof(name), len(name))
    if not function("FPDFFont_GetIsEmbedded")(font):
        return (name.value,) if name.value.startswith((b"Helvetica", b"Times-", b"Courier", b"ZapfDingbats")) else None
    function("FPDFFont_GetFontData")(font, None, 0, ctypes.addressof(length))
    return name.value, length.value or font  # a Type 3 font has no data


def _judged(page: pdfium.PdfPage, objects: PageObjects, glyphs: Glyphs, index: int) -> tuple[bool, bool]:
    """Whether a glyph looks like another digit than it claims, and whether it looks like none."""
    ink = _ink_of(page, objects, glyphs, index)
    if not ink.any():
        return False, False
    if len(ink) < _LOWEST_DIGIT * _EM_PIXELS:
        return False, True
    likeness = (_references() @ _shape(ink)).max(axis=0)
    claimed = likeness[int(character(int(glyphs.codes[index])))]
    return bool(likeness.max() >= max(_GOOD_LIKENESS, claimed + _CLEAR_LEAD)), bool(claimed < _NO_LIKENESS)


def _ink_of(page: pdfium.PdfPage, objects: PageObjects, glyphs: Glyphs, index: int) -> Pixels:
    """One glyph, upright, cut from a picture of its text object alone."""
    owner = int(glyphs.owners[index])
    handle, to_display = int(objects.handles[owner]), objects.to_display[owner]
    inverse = np.linalg.pinv(to_display[:4].reshape(2, 2))
    to_holder = np.append(inverse, -to_display[4:] @ inverse)
    boxes = transform_boxes(np.array([objects.boxes[owner], glyphs.inks[index]]), to_holder)
    scale = _EM_PIXELS / glyphs.sizes[index] * abs(np.linalg.det(to_display[:4].reshape(2, 2))) ** 0.5
    picture = drawn_alone(page, handle, float(scale))
    (left, low, right, high), (x0, y0, x1, y1) = boxes
    if not picture.size or right <= left or high <= low:
        return picture
    columns = np.interp((x0, x1), (left, right), (0, picture.shape[1])).round().astype(int)
    rows = np.interp((y1, y0), (low, high), (picture.shape[0], 0)).round().astype(int)
    ink = picture[rows[0] : rows[1], columns[0] : columns[1]]
    a, b, c, d = written("FPDFPageObj_GetMatrix", [handle], dtype=np.float32, width=6, struct=True)[0, :4]
    ink, along, up = (ink, a, d) if abs(a) >= abs(b) else (ink[::-1, ::-1].T, b, c)
    return _trimmed(ink[:: 1 if up > 0 else -1, :: 1 if along > 0 else -1])


def _trimmed(ink: Pixels) -> Pixels:
    rows, columns = np.nonzero(ink > ink.max(initial=0) / 3)
    return ink[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1] if len(rows) else ink


def _shape(ink: Pixels) -> Floats:
    """A vector whose product with another is their correlation."""
    margin = max(0, round((_NARROWEST * ink.shape[0] - ink.shape[1]) / 2))
    ink = np.pad(ink, ((0, 0), (margin, margin)))
    shape = (_blurring(_HEIGHT, ink.shape[0]) @ ink @ _blurring(_WIDTH, ink.shape[1]).T).ravel()
    shape -= shape.mean()
    return np.asarray(shape / (np.linalg.norm(shape) or 1))


@cache
def _blurring(samples: int, pixels: int) -> Floats:
    """The weight of each pixel in each sample."""
    distances = (np.arange(pixels) + 0.5) * samples / pixels - (np.arange(samples)[:, None] + 0.5)
    weights = np.exp(-(distances**2))
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


@cache
def _references() -> Floats:
    """The shapes of the ten digits in each face."""
    with closing(pdfium.PdfDocument.new()) as pdf:
        page = pdf.new_page(100, 100)

        def shape(face: str, digit: int) -> Floats:
            text = pdfium_c.FPDFPageObj_NewTextObj(pdf, face.encode(), _EM_PIXELS)
            pdfium_c.FPDFText_SetText(text, (ctypes.c_ushort * 2)(ord(str(digit)), 0))
            pdfium_c.FPDFPage_InsertObject(page, text)
            return _shape(_trimmed(drawn_alone(page, address(text), 1.0)))

        return np.array([[shape(face, digit) for digit in range(10)] for face in _FACES])

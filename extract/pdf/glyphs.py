"""The glyphs that a page's text objects hold, whether or not they show."""

import ctypes
from contextlib import closing
from dataclasses import dataclass, fields

import numpy as np
import pypdfium2 as pdfium

from ..arrays import Floats, Ints, Mask
from ..model import UNREADABLE
from .bulk_calls import address, function, returned, written
from .characters import HYPHENS, SYMBOL_FONT, UNREADABLE_CODE, is_blank, is_digit, join_surrogates
from .objects import PageObjects, transform, transform_boxes

# In degrees.
LEVEL_WITHIN = 10  # text that is less askew than this runs along or across the page
SLANT_STEP = 5  # slanted glyphs within this of each other are read together

# In ems.
SLANTED_ADVANCE, WIDEST_ADVANCE = 0.55, 1.0  # PDFium boxes a slanted glyph upright, which hides its width
LEAST_INK, MOST_INK = 0.03, 0.95  # in height; to a glyph with no ink PDFium gives no height, or a whole em
TALLEST_STOP, COMMA_HANG = 0.35, 0.06  # a point stands on the line, and a comma hangs below it
TALLEST_SCRIPT = 0.52  # a digit with less ink than this is a raised or lowered form, whatever its font's size
DIGIT_HEIGHT = 0.7
LEAST_RISE = 0.2  # of such a digit's foot; old-style digits are as short, but stand on the line

SMALLEST_SIZE = 0.5  # points; smaller text is there for search engines
TYPE_3_EXCESS, TYPE_3_EM = 4, 1.2  # a font whose glyphs are so many times its size has an em of so many glyph heights


@dataclass(slots=True)
class Glyphs:
    """Parallel arrays in the order of the file. Places are measured along and across each glyph's own line."""

    codes: Ints
    turns: Ints  # degrees clockwise; a multiple of 90 unless the glyph is slanted
    starts: Floats
    ends: Floats
    baselines: Floats
    sizes: Floats
    owners: Ints  # the text object, by painting order
    spaced: Mask  # the file has a space before it
    inks: Floats  # the box of its ink on the displayed page
    doubted: Mask  # its font's digits are not what they claim

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, chosen: Mask | Ints) -> "Glyphs":
        return Glyphs(*(getattr(self, field.name)[chosen] for field in fields(self)))

    def __add__(self, other: "Glyphs") -> "Glyphs":
        return Glyphs(*(np.concatenate([getattr(self, it.name), getattr(other, it.name)]) for it in fields(self)))

    @property
    def centres(self) -> tuple[Floats, Floats]:
        return (self.inks[:, 0] + self.inks[:, 2]) / 2, (self.inks[:, 1] + self.inks[:, 3]) / 2


def read_glyphs(page: pdfium.PdfPage, objects: PageObjects) -> Glyphs:
    """The glyphs of the active text objects. PDFium leaves out a glyph that repeats one just before it."""
    with closing(page.get_textpage()) as text_page:
        glyphs = _read(address(text_page.raw), objects)
    _resize_scripts(glyphs)
    return glyphs[glyphs.sizes > SMALLEST_SIZE]


def _read(text_page: int, objects: PageObjects) -> Glyphs:
    count = max(function("FPDFText_CountChars")(text_page), 0)
    codes = np.array(returned("FPDFText_GetUnicode", text_page, range(count)), np.int64)
    printed = ~join_surrogates(codes)
    blanks = np.flatnonzero(is_blank(codes))
    printed[blanks] = np.equal(returned("FPDFText_IsGenerated", text_page, blanks.tolist()), 0)
    places = np.flatnonzero(printed)
    handles = np.array([found or 0 for found in returned("FPDFText_GetTextObject", text_page, places.tolist())], int)
    known = np.isin(handles, objects.handles)
    places, handles = places[known], handles[known]
    by_handle = np.argsort(objects.handles)
    owners = by_handle[np.searchsorted(objects.handles[by_handle], handles)]
    codes = codes[places]
    codes[np.isin(codes, HYPHENS)] = ord("-")  # PDFium's code depends on what follows, so copies of one would differ
    _decode_symbols(codes, places, text_page)
    glyphs = _placed(text_page, places, codes, owners, objects.page_matrix)

    _name_inked_blanks(glyphs)
    spaces = is_blank(glyphs.codes)
    glyphs.spaced[1:] = spaces[:-1] & (np.diff(places) == 1)
    return glyphs[~spaces]


def _name_inked_blanks(glyphs: Glyphs) -> None:
    """A font may call its decimal point a space."""
    heights = np.where(glyphs.turns % 180, *(glyphs.inks[:, 2:] - glyphs.inks[:, :2]).T) / np.maximum(
        glyphs.sizes, 1e-9
    )
    inked = np.flatnonzero(
        is_blank(glyphs.codes) & (heights > LEAST_INK) & (heights < MOST_INK) & (glyphs.turns % 90 == 0)
    )
    hang = (glyphs.inks[inked, 3] - glyphs.baselines[inked]) / glyphs.sizes[inked]
    is_stop = (glyphs.turns[inked] == 0) & (heights[inked] < TALLEST_STOP) & (hang > -COMMA_HANG)
    glyphs.codes[inked] = np.where(is_stop, np.where(hang > COMMA_HANG, ord(","), ord(".")), UNREADABLE_CODE)


def _placed(text_page: int, places: Ints, codes: Ints, owners: Ints, to_display: Floats) -> Glyphs:
    indices = places.tolist()
    _, firsts, which = np.unique(owners, return_index=True, return_inverse=True)
    leaders = places[firsts].tolist()
    matrices = written("FPDFText_GetMatrix", text_page, leaders, dtype=np.float32, width=6, struct=True)
    font_sizes = np.array(returned("FPDFText_GetFontSize", text_page, leaders), np.float64)
    linear = to_display[:4].reshape(2, 2)
    forward = matrices[:, 0:2] @ linear * np.sign(font_sizes)[:, None]
    area = np.abs((matrices[:, 0] * matrices[:, 3] - matrices[:, 1] * matrices[:, 2]) * np.linalg.det(linear))
    sizes = (np.abs(font_sizes) * area / np.maximum(np.hypot(*forward.T), 1e-9))[which]
    angles = np.degrees(np.arctan2(forward[:, 1], forward[:, 0]))[which]
    quarters = np.round(angles / 90).astype(np.int64) % 4

    x, y = transform(written("FPDFText_GetCharOrigin", text_page, indices, dtype=np.float64, width=2), to_display).T
    loose = written("FPDFText_GetLooseCharBox", text_page, indices, dtype=np.float32, width=4, struct=True)
    tight = written("FPDFText_GetCharBox", text_page, indices, dtype=np.float64, width=4)[:, [0, 2, 1, 3]]
    boxes, inks = transform_boxes(loose, to_display), transform_boxes(tight, to_display)
    starts, baselines = np.choose(quarters, [x, y, -x, -y]), np.choose(quarters, [y, -x, -y, x])
    ends = np.maximum(np.choose(quarters, [boxes[:, 2], boxes[:, 3], -boxes[:, 0], -boxes[:, 1]]), starts)

    # Type 3 fonts set their own scale, so their stated size says nothing.
    tallest = np.zeros(len(firsts))
    np.maximum.at(tallest, which, np.where(quarters % 2, *(boxes[:, 2:] - boxes[:, :2]).T))
    sizes = np.where(tallest[which] > TYPE_3_EXCESS * sizes, TYPE_3_EM * tallest[which], sizes)

    unset = np.zeros(len(codes), np.bool_)
    glyphs = Glyphs(codes, quarters * 90, starts, ends, baselines, sizes, owners, unset, inks, unset.copy())
    _measure_along_slant(glyphs, angles, x, y)
    return glyphs


def _measure_along_slant(glyphs: Glyphs, angles: Floats, x: Floats, y: Floats) -> None:
    slanted = np.flatnonzero(np.abs((angles + 45) % 90 - 45) > LEVEL_WITHIN)
    if not len(slanted):
        return
    turns = np.round(angles[slanted] / SLANT_STEP).astype(np.int64) * SLANT_STEP % 360
    cos, sin = np.cos(np.radians(angles[slanted])), np.sin(np.radians(angles[slanted]))
    starts, sizes = x[slanted] * cos + y[slanted] * sin, glyphs.sizes[slanted]
    steps = np.append(np.diff(starts), 0)
    is_followed = (
        np.append(np.diff(glyphs.owners[slanted]) == 0, False) & (steps > 0) & (steps <= WIDEST_ADVANCE * sizes)
    )
    glyphs.turns[slanted], glyphs.baselines[slanted] = turns, y[slanted] * cos - x[slanted] * sin
    glyphs.starts[slanted] = starts
    glyphs.ends[slanted] = starts + np.where(is_followed, steps, SLANTED_ADVANCE * sizes)


def _resize_scripts(glyphs: Glyphs) -> None:
    """A font's own superiors, numerators and denominators claim to be plain digits. Only their ink tells."""
    heights, rises = glyphs.inks[:, 3] - glyphs.inks[:, 1], glyphs.baselines - glyphs.inks[:, 3]
    small = is_digit(glyphs.codes) & (glyphs.turns == 0) & (heights < TALLEST_SCRIPT * glyphs.sizes)
    raised = small & (heights > TALLEST_SCRIPT / 2 * glyphs.sizes) & (rises > LEAST_RISE * glyphs.sizes)
    # Digits of one numerator must agree in size and baseline, which round and flat ones do not.
    glyphs.baselines[raised] -= (DIGIT_HEIGHT - TALLEST_SCRIPT + LEAST_RISE) * glyphs.sizes[raised]
    glyphs.sizes[raised] *= TALLEST_SCRIPT / DIGIT_HEIGHT


def _decode_symbols(codes: Ints, indices: Ints, text_page: int) -> None:
    name = ctypes.create_string_buffer(128)
    for at in np.flatnonzero((codes > 0xF020) & (codes <= 0xF0FF)).tolist():
        function("FPDFText_GetFontInfo")(text_page, int(indices[at]), ctypes.addressof(name), len(name), None)
        if b"symbol" in name.value.lower():
            codes[at] = ord(SYMBOL_FONT.get(int(codes[at]) - 0xF000, UNREADABLE))

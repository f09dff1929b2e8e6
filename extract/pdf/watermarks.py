"""Finds text that lies across a page and is no part of it, whose letters would fall into the cells below."""

import numpy as np

from ..arrays import Floats, Ints, Mask, points_in
from .glyphs import Glyphs
from .graphics import UNKNOWN, Areas
from .objects import PageObjects

LEAST_CONTRAST = 0.45  # against its ground, of black on white; text that is meant to be read has more
LARGE = 2.0  # times the page's usual size
LARGEST_SLANTED = 18.0  # points; slanted headers are smaller
FEWEST_COLLISIONS = 3  # glyphs of the page under the ink of one style; a tight line may graze one or two


def is_watermark(glyphs: Glyphs, objects: PageObjects, areas: Areas) -> Mask:
    """Slanted text that is pale or large; and slanted, pale or large text whose style anywhere lies over other text."""
    if not len(glyphs):
        return np.zeros(0, np.bool_)
    owners, which = np.unique(glyphs.owners, return_inverse=True)
    colours, opacity = objects.colours(owners, "Fill")
    colours, opacity = colours[which], opacity[which]
    x, y = glyphs.centres
    ground = areas.colour_at(x, y)
    contrast = np.where(ground == UNKNOWN, 1, np.abs(_lightness(colours) - _lightness(ground))) * opacity / 255
    pale = (contrast < LEAST_CONTRAST) | objects.translucent[glyphs.owners] & (glyphs.turns % 90 > 0)
    slanted, large = glyphs.turns % 90 > 0, glyphs.sizes > LARGE * np.median(glyphs.sizes)
    found = slanted & (pale | (glyphs.sizes > LARGEST_SLANTED))

    odd = (slanted | pale | large) & ~found
    suspects, plain = np.flatnonzero(odd), np.flatnonzero(~odd & ~found)
    over, under = points_in(glyphs.inks[suspects], x[plain], y[plain])
    over, under = suspects[over], plain[under]
    hit = glyphs.codes[over] != glyphs.codes[under]  # a glyph over its like is a shadow
    if hit.sum() < FEWEST_COLLISIONS:
        return np.asarray(found)
    styles = np.column_stack([glyphs.turns, glyphs.sizes.round(), colours, opacity])
    style = np.unique(styles, axis=0, return_inverse=True)[1].ravel()
    return np.asarray(
        found | (odd & (np.bincount(style[over[hit]], minlength=len(glyphs))[style] >= FEWEST_COLLISIONS))
    )


def _lightness(colours: Ints) -> Floats:
    return np.asarray((0.3 * (colours >> 16 & 255) + 0.59 * (colours >> 8 & 255) + 0.11 * (colours & 255)) / 255)

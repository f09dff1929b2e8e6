"""Which glyphs a person sees: not those that are unpainted, clipped away, covered, or lost in their ground."""

from dataclasses import replace

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from ..arrays import Floats, Ints, Mask, pairs_within, points_in
from .bulk_calls import returned
from .characters import UNREADABLE_CODE, is_digit
from .drawing import can_be_drawn, drawn, left_out, moved_away
from .glyphs import Glyphs, read_glyphs
from .graphics import Areas, alike
from .objects import PageObjects, intersect

# In ems.
COPY_DROP, COPY_SHIFT = 0.15, 0.2  # a bold face or a shadow is printed again within this, across and along the line
TOUCHING = 0.1  # glyphs of one word stand closer than this
WIDEST_PATCH = 3.0  # a narrower cover is there to wipe out a character; a wider one is the next cell

COPY_SHIFT_SHARE = 0.4  # of a glyph's width; beyond it stands the second `l` of `ll`
NARROW_SHIFT_SHARE = 0.7  # the same, for a glyph of another text object
LEAST_SHOWN = 0.5  # of a glyph's ink, in all its copies together
MOST_COPIES = 3  # a printer driver's bands are taller than half a glyph
SCALE, MOST_PIXELS = 2.0, 2400  # pixels a point, and along the page, where ink is looked for
NEIGHBOUR_MARGIN = 0.15  # of a glyph's width, into which the edge of the next may bleed
FAINTEST_INK = 8  # of 255


def sort_by_sight(page: pdfium.PdfPage, objects: PageObjects, areas: Areas, glyphs: Glyphs) -> tuple[Glyphs, Glyphs]:
    """The glyphs that show, each once, and those that are hidden."""
    shares, cut_off = _shown_shares(page, objects, areas, glyphs)
    if (shares < LEAST_SHOWN).any():
        glyphs, shares, cut_off = _with_other_copies(page, objects, areas, glyphs, shares, cut_off)
    showing = shares >= LEAST_SHOWN
    hidden = glyphs[~showing]
    if (cut_off & ~showing).any():
        showing = _complete_words(glyphs, showing, cut_off)
    shown = glyphs[showing]
    later, _ = _copies(shown)
    return shown[~np.isin(np.arange(len(shown)), later)], hidden


def mark_collisions(glyphs: Glyphs) -> None:
    """Of two digits printed one over the other, neither can be read."""
    digits = np.flatnonzero(is_digit(glyphs.codes) & (glyphs.turns == 0))
    if not len(digits):
        return
    x, y = (glyphs.starts + glyphs.ends)[digits] / 2, glyphs.centres[1][digits]
    # Keyed by line and then by place, so that only neighbours are paired.
    keys, reach = np.round(y / np.median(glyphs.sizes[digits])) * 1e5 + x, COPY_SHIFT * glyphs.sizes[digits]
    one, other = pairs_within(keys - reach, keys + reach, keys)
    hit = (glyphs.owners[digits[one]] != glyphs.owners[digits[other]]) & (np.abs(y[one] - y[other]) < 2 * reach[one])
    glyphs.codes[digits[one[hit]]] = UNREADABLE_CODE


def _shown_shares(page: pdfium.PdfPage, objects: PageObjects, areas: Areas, glyphs: Glyphs) -> tuple[Floats, Mask]:
    """How much of each glyph shows, and whether what hides it is only the edge of its cell."""
    owners, which = np.unique(glyphs.owners, return_inverse=True)
    modes = np.array(returned("FPDFTextObj_GetTextRenderMode", objects.handles[owners].tolist()))
    colours, opacity = objects.colours(owners, "Fill")
    plain = modes == pdfium_c.FPDF_TEXTRENDERMODE_FILL
    unpainted = (modes == pdfium_c.FPDF_TEXTRENDERMODE_INVISIBLE) | (plain & (opacity == 0))
    painted = ~unpainted[which]
    inks = glyphs.inks + np.array([0, 0, 1e-3, 1e-3])  # so that every glyph has an area
    shares = _area(intersect(inks, objects.clips(owners)[which])) / _area(inks) * painted

    x, y = glyphs.centres
    top, cover = areas.topmost(x, y), areas.topmost(x, y, areas.opaque)
    orders = np.append(areas.orders, -1)
    beneath, covered = orders[top] > glyphs.owners, orders[cover] > glyphs.owners
    pasted_over = covered & np.isin(cover, cover[(shares > 0) & ~covered])
    camouflaged = plain[which] & alike(colours[which], np.append(areas.colours, 0xFFFFFF)[top]) & ~beneath
    # PDFium reports a pattern as a plain colour, and a picture may be clear, so only drawing the page can tell.
    suspects = np.flatnonzero((shares > 0) & (beneath | camouflaged) & ~pasted_over)
    blank = suspects[~_leaves_ink(page, objects, glyphs[suspects])] if len(suspects) else suspects
    uncertain = np.unique(glyphs.owners[blank[~(covered | camouflaged)[blank]]])
    undrawable = [owner for owner in uncertain.tolist() if not can_be_drawn(page, int(objects.handles[owner]))]
    shares[blank[~np.isin(glyphs.owners[blank], undrawable)]] = 0
    shares[pasted_over] = 0

    cover_widths = np.append(areas.boxes[:, 2] - areas.boxes[:, 0], 0)[cover]
    patched = beneath & (pasted_over | ~covered | (cover_widths < WIDEST_PATCH * glyphs.sizes))
    return shares, painted & ~camouflaged & ~patched


def _area(boxes: Floats) -> Floats:
    return np.asarray(np.maximum(boxes[:, 2:] - boxes[:, :2], 0).prod(axis=1))


def _leaves_ink(page: pdfium.PdfPage, objects: PageObjects, glyphs: Glyphs) -> Mask:
    """Whether the page looks different without each glyph."""
    scale = min(SCALE, MOST_PIXELS / max(objects.size))
    boxes = intersect(glyphs.inks, np.array([[0, 0, *objects.size]]))
    around = (*boxes[:, :2].min(axis=0).tolist(), *(boxes[:, 2:].max(axis=0) + 1).tolist())
    whole = drawn(page, objects, around, scale)
    with left_out(objects, np.unique(glyphs.owners)):
        without = drawn(page, objects, around, scale)
    differs = np.maximum(whole, without) - np.minimum(whole, without) > FAINTEST_INK
    boxes[:, ::2] += NEIGHBOUR_MARGIN * (boxes[:, 2:3] - boxes[:, :1]) * (1, -1)
    windows = (boxes * scale).astype(int) - np.tile((np.array(around[:2]) * scale).astype(int), 2)
    return np.array([differs[top : bottom + 1, x0 : x1 + 1].any() for x0, top, x1, bottom in windows.tolist()])


def _with_other_copies(
    page: pdfium.PdfPage, objects: PageObjects, areas: Areas, glyphs: Glyphs, shares: Floats, cut_off: Mask
) -> tuple[Glyphs, Floats, Mask]:
    """A printer driver draws a line once for each band that it crosses, clipped to that band. PDFium gives only the
    first copy, which may be the one that hardly shows: it gives the next when the first is out of the way."""
    texts = objects.of_kind(pdfium_c.FPDF_PAGEOBJ_TEXT)
    spent = np.unique(glyphs.owners[shares < LEAST_SHOWN])
    rivals = np.setdiff1d(texts[points_in(objects.boxes[texts], *glyphs[shares < LEAST_SHOWN].centres)[0]], spent)
    for _ in range(MOST_COPIES - 1):
        if not len(rivals):
            break
        with left_out(objects, np.setdiff1d(texts, rivals)), moved_away(objects, spent):
            found = read_glyphs(page, objects)
        both = glyphs + found
        # By object and place, since a glyph that is read again may come under another code.
        known = _copies(replace(both, codes=both.owners))[0] - len(glyphs)
        new = found[~np.isin(np.arange(len(found)), known)]
        if not len(new):
            break
        new_shares, new_cut_off = _shown_shares(page, objects, areas, new)
        glyphs, shares, cut_off = glyphs + new, np.append(shares, new_shares), np.append(cut_off, new_cut_off)
        spent = np.union1d(spent, new.owners[new_shares < LEAST_SHOWN])
        rivals = np.setdiff1d(rivals, spent)

    # The copy that shows most stands for them all.
    later, first = _copies(glyphs)
    most, less = np.where(shares[later] > shares[first], (later, first), (first, later))
    totals = shares + np.bincount(most, shares[less], len(shares))
    totals[less] = shares[less]
    order = np.argsort(glyphs.owners, kind="stable")
    return glyphs[order], totals[order], cut_off[order]


def _complete_words(glyphs: Glyphs, showing: Mask, cut_off: Mask) -> Mask:
    """A word that overflows its cell is kept whole, since the stump of a number would be a wrong value.
    It is squeezed into the part that shows, so that it stays out of the next cell."""
    steps = np.abs(glyphs.starts[1:] - glyphs.ends[:-1]) + np.abs(np.diff(glyphs.baselines))
    apart = (steps > TOUCHING * glyphs.sizes[1:]) | glyphs.spaced[1:] | (np.diff(glyphs.owners) > 1)
    word = np.append(0, np.cumsum(apart))
    restored = cut_off & ~showing & (np.bincount(word, showing)[word] > 0)
    later, first = _copies(glyphs)
    has_no_copy = restored.copy()
    has_no_copy[np.concatenate([later[showing[first]], first[showing[later]]])] = False
    restored &= np.bincount(word, has_no_copy)[word] > 0
    for number in np.unique(word[restored]).tolist():
        whole, seen = (word == number) & (showing | restored), (word == number) & showing
        old, new = ((glyphs.starts[part].min(), glyphs.ends[part].max()) for part in (whole, seen))
        glyphs.starts[whole], glyphs.ends[whole] = (
            np.interp(at[whole], old, new) for at in (glyphs.starts, glyphs.ends)
        )
    return np.asarray(showing | restored)


def _copies(glyphs: Glyphs) -> tuple[Ints, Ints]:
    """Pairs of a glyph and an earlier one of the same character at the same place."""
    keys = glyphs.codes * 1e5 + glyphs.baselines
    later, first = pairs_within(keys - COPY_DROP * glyphs.sizes, keys + COPY_DROP * glyphs.sizes, keys)
    later, first = later[first < later], first[first < later]
    shift = np.abs(glyphs.starts[later] - glyphs.starts[first])
    near = (shift <= COPY_SHIFT * glyphs.sizes[later]) & (glyphs.turns[later] == glyphs.turns[first])
    widths = (glyphs.ends - glyphs.starts)[later]
    same = near & (shift <= COPY_SHIFT_SHARE * widths)
    # The letters of the ligature ff share one place.
    same &= ~((glyphs.codes[later] == ord("f")) & (later == first + 1) & (shift == 0))
    # A narrow glyph all but clears its copy. That copy may then overlap the next letter, which is no copy of it.
    narrow = near & ~same & (shift <= NARROW_SHIFT_SHARE * widths) & (glyphs.owners[later] != glyphs.owners[first])
    copies = set(later[same].tolist())
    for pair in sorted(np.flatnonzero(narrow), key=later.__getitem__):
        if first[pair] not in copies:
            same[pair] = True
            copies.add(later[pair])
    return later[same], first[same]

"""Joins pieces into words: subscripts and exponents to their symbols, and fractions to their whole numbers."""

import re

import numpy as np

from ...arrays import Floats, pairs_within
from ...primitives import Rule, Word
from ..characters import character
from ..glyphs import Glyphs
from .fractions import MAY_HAVE_OWN_CHARACTERS, SCRIPT_SHARE, is_fraction, spelt_out, with_fractions
from .pieces import LEAST_SPACE, MOST_OVERLAP, WIDE_SET_GAP, WORD_GAP, Piece, is_walled, piece_starts, walls_of
from .raised import take_raised, without_raised_forms

# In ems, along the line.
FURTHEST = 0.62  # at which a piece may still belong to a word: a raised `1)`
FURTHEST_RAISED, FURTHEST_LOWERED = 0.35, 0.25
LOOSE_GAP = 0.32  # around the hyphen of a designation, or a tilde from another font
SPACED_SCRIPT_GAP = 0.1  # after a space in the file, small text must stand nearer than this to be a subscript
MOST_BACKSTEP = 0.3  # by which a piece may end short of the word that it joins, as an accent does
SLANTED_PHRASE_GAP = 1.0  # the words of one slanted header stand closer

# In ems, across the line.
LEAST_RISE, LEAST_DROP = 0.14, 0.05  # of a smaller script
SAME_LINE = 0.2  # text of one size that is off by less was only nudged
FULL_SIZE_RISE, FULL_SIZE_DROP = 0.25, 0.4  # a script of the word's own size is raised by more, or lowered by less
USUAL_DROP, DEEPEST_DROP = 0.5, 0.75  # of a subscript. Past the first, only a symbol's can be told from the next line

MARK_SHARE = 0.8  # of the size of its note, which a footnote's own mark stays below
LONGEST_SYMBOL = 2  # characters

_TILDES = ("~", "〜", "∼")
_CODE_JOINT = re.compile(r"[A-Z]\S*\d(?: -[A-Z]|- [A-Z]| \.\d)")
_ENDS_IN_A_SYMBOL = re.compile(r"(?<![^\W\d])[A-Za-zΑ-я]{1,2}$")


def page_words(glyphs: Glyphs, rules: list[Rule]) -> list[Word]:
    """The words that the glyphs make, in every direction. A slanted line makes one word."""
    words = []
    for turn in np.unique(glyphs.turns).tolist():
        walls = walls_of([] if turn % 90 else rules, turn)
        own = glyphs[glyphs.turns == turn]
        pieces = _pieces(own, walls)
        pieces = _joined(pieces if turn else with_fractions(pieces, rules), own, walls)
        words += [without_raised_forms(piece).word(turn) for piece in (_lines(pieces) if turn % 90 else pieces)]
    return words


def _pieces(glyphs: Glyphs, walls: Floats) -> list[Piece]:
    firsts = piece_starts(glyphs, walls)
    letters = list(map(character, glyphs.codes.tolist()))
    columns = (
        *(firsts, np.append(firsts[1:], len(glyphs)) - 1),
        *(glyphs.starts[firsts], np.maximum.reduceat(glyphs.ends, firsts)),
        *(glyphs.baselines[firsts], glyphs.sizes[firsts]),
    )
    rows = zip(*(column.tolist() for column in columns), strict=True)
    pieces = [Piece("".join(letters[row[0] : row[1] + 1]), *row) for row in rows]
    for index in np.flatnonzero(np.logical_or.reduceat(glyphs.doubted, firsts)).tolist():
        pieces[index].doubted = True
    for piece in pieces if MAY_HAVE_OWN_CHARACTERS.search("".join(letters)) else ():
        piece.text = spelt_out(piece.text)
    return pieces


def _joined(pieces: list[Piece], glyphs: Glyphs, walls: Floats) -> list[Piece]:
    """Neighbours are found by place, since a file may write a word's parts in any order."""
    starts, ends, baselines, sizes = np.array([(it.start, it.end, it.baseline, it.size) for it in pieces]).T
    firsts, lasts = np.array([(piece.first, piece.last) for piece in pieces]).T
    left, right = pairs_within(ends - FURTHEST * sizes, ends + FURTHEST * sizes, starts)
    near = np.abs(baselines[left] - baselines[right]) <= DEEPEST_DROP * np.maximum(sizes[left], sizes[right])
    near &= (starts[right] > starts[left]) & (ends[right] > ends[left] - MOST_BACKSTEP * sizes[left])
    left, right = left[near], right[near]
    free = ~is_walled(glyphs, lasts[left], firsts[right], walls)
    left, right = left[free], right[free]
    order = np.lexsort((np.abs(baselines[left] - baselines[right]), starts[right]))

    hosts: dict[int, int] = {}
    spaced = glyphs.spaced[firsts].tolist()
    for before, after in zip(left[order].tolist(), right[order].tolist(), strict=True):
        host = hosts.get(before, before)
        if after not in hosts and _absorb(pieces[host], pieces[after], spaced[after]):
            hosts[after] = host
            pieces[host].end = max(pieces[host].end, pieces[after].end)
            pieces[host].doubted |= pieces[after].doubted
    return [piece for index, piece in enumerate(pieces) if index not in hosts]


def _lines(words: list[Piece]) -> list[Piece]:
    lines: list[Piece] = []
    for word in sorted(words, key=lambda word: word.start):
        for line in lines:
            in_line = abs(line.baseline - word.baseline) <= SAME_LINE * line.size
            if in_line and word.start - line.end < SLANTED_PHRASE_GAP * line.size:
                line.text, line.end, line.marks = f"{line.text} {word.text}", word.end, line.marks + word.marks
                break
        else:
            lines.append(word)
    return lines


def _absorb(host: Piece, piece: Piece, spaced: bool) -> bool:
    """Adds a piece to the word on its left, if it belongs there."""
    em = max(host.size, piece.size)
    gap, rise = (piece.start - host.end) / em, (host.baseline - piece.baseline) / em
    smaller = piece.size <= SCRIPT_SHARE * host.size
    two_numbers = host.text[-1].isdigit() and piece.text[0].isdigit()
    is_full_size_script = rise > FULL_SIZE_RISE and gap < WORD_GAP and len(piece.text) <= 2 and not two_numbers
    if two_numbers and (smaller or "⁄" in piece.text) and is_fraction(piece.text):
        belongs, text = abs(rise) < USUAL_DROP, f" {piece.text.replace('/', '⁄')}"
    elif piece.text in _TILDES and not smaller and abs(rise) > SAME_LINE:  # from another font, and nudged into line
        belongs, text = -MOST_OVERLAP <= gap <= LOOSE_GAP, piece.text
    elif rise > LEAST_RISE and (smaller or is_full_size_script):
        return gap <= (FURTHEST if piece.text.endswith(")") else FURTHEST_RAISED) and take_raised(host, piece.text)
    elif smaller:
        belongs, text = _is_subscript(host, gap, -rise, spaced) and not two_numbers, piece.text
    else:
        belongs, text = _reads_on(host, piece, gap, rise, spaced), piece.text
        if belongs and piece.size > host.size:
            host.size, host.baseline = piece.size, piece.baseline
    if belongs:
        host.text += text
    return belongs


def _is_subscript(host: Piece, gap: float, drop: float, spaced: bool) -> bool:
    if drop >= USUAL_DROP:
        return abs(gap) <= WORD_GAP and _ENDS_IN_A_SYMBOL.search(host.text) is not None
    return gap <= (FURTHEST_LOWERED if drop > LEAST_DROP else WORD_GAP) and not (spaced and gap > SPACED_SCRIPT_GAP)


def _reads_on(host: Piece, piece: Piece, gap: float, rise: float, spaced: bool) -> bool:
    """Whether a piece that is no smaller than the word continues it."""
    is_symbol = host.text[-1].isalpha() and len(host.text) <= LONGEST_SYMBOL
    if abs(rise) > SAME_LINE and not (is_symbol and -FULL_SIZE_DROP < rise < 0):
        return False
    if host.size < MARK_SHARE * piece.size and rise < -LEAST_RISE:  # a mark before its note
        return False
    after_a_mark = bool(host.marks) and host.text[-1].isdigit() and piece.text[0].isdigit()
    touching = -MOST_OVERLAP <= gap <= (LEAST_SPACE if spaced else WORD_GAP) and not after_a_mark
    loose = not spaced and 0 <= gap <= LOOSE_GAP and _parts_of_a_code(host.text, piece.text)
    return touching or loose or _parts_of_a_decimal(host.text, piece.text, gap, spaced)


def _parts_of_a_decimal(left: str, right: str, gap: float, spaced: bool) -> bool:
    """`1. 25` and `1 .25`, as full-width stops and loose setting leave them. `1, 2` with a space is a list."""
    if gap < 0:
        return False
    if left[-1] in ".," and left[:-1].lstrip("-−+").isdigit() and right[0].isdigit():
        return (left[-1] == "." or not spaced) and "." not in right and "," not in right
    return left.isdigit() and right[0] in ".," and right[1:].isdigit() and gap <= WIDE_SET_GAP and not spaced


def _parts_of_a_code(left: str, right: str) -> bool:
    """`AB99 -CD2 .5`, where the file has no space: a designation, loosely set around its hyphen or its point."""
    return bool(_CODE_JOINT.match(f"{left} {right}"))

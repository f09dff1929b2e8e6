"""Blots of ink become phrases: runs of glyphs on one line, with no wide gap or rule between them.

This stands in for a text detector, which would join tight columns and overlook lone dashes and digits.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

from ..primitives import Rule
from .blots import Blot, BlotIndex, around, chains, gap, shared_height

_WIDEST_SPACE = 0.85  # of the text's height


@dataclass(eq=False)
class Phrase:
    glyphs: list[Blot]
    specks: list[Blot] = field(default_factory=list)  # points, commas, hyphens, accents

    def __post_init__(self) -> None:
        self.glyphs.sort()
        self.box = around(self.glyphs + self.specks)
        tallest = max(glyph.height for glyph in self.glyphs)
        full = [glyph for glyph in self.glyphs if glyph.height >= 0.6 * tallest]
        self.baseline: float = sorted(glyph.bottom for glyph in full)[(len(full) - 1) // 2]
        tops = sorted(glyph.top for glyph in full)
        dot = self.first_dot
        top = min(tops[len(tops) // 12], dot.top) if dot else tops[len(tops) // 12]
        self.height: float = max(self.baseline - top, 0.6 * tallest)  # of a digit or capital

    @property
    def first_dot(self) -> Blot | None:
        """The dot over the first glyph, if that is an `i`: the usual symbol for a ratio, and easily taken for 1."""
        stem = self.glyphs[0]
        for speck in self.specks:
            over = (
                abs(speck.centre - stem.centre) <= 0.3 * stem.height
                and 0 <= stem.top - speck.bottom <= 0.4 * stem.height
            )
            if over and stem.width <= 0.45 * stem.height and 0.5 * stem.width <= speck.width <= stem.width + 1:
                return speck
        return None

    @property
    def is_regular(self) -> bool:
        """Several glyphs on one baseline, as hatching and photographs seldom have."""
        standing = sum(abs(glyph.bottom - self.baseline) <= 0.12 * self.height for glyph in self.glyphs)
        return standing >= max(2, 0.6 * len(self.glyphs))


def find_phrases(blots: list[Blot], rules: list[Rule], unit: float) -> tuple[list[Phrase], list[Blot]]:
    """The phrases, and the specks that belong to none."""
    walls = [Blot(int(r.position), int(r.start), int(r.position), int(r.end)) for r in rules if not r.horizontal]
    wall_index = BlotIndex(walls, unit)

    def in_one_cell(one: Blot, other: Blot) -> bool:
        if gap(one, other) < 3:  # a wiped rule leaves more room than that
            return True
        left, right = sorted((one, other))
        middle = int(min(one, other, key=lambda blot: blot.height).middle)
        return not wall_index.near(Blot(left.x1, middle, right.x0, middle), 0, 0)

    glyphs, specks = _glyphs_and_specks(blots, unit)

    def glyphs_link(first: int, second: int) -> bool:
        one, other = glyphs[first], glyphs[second]
        low, high = sorted((one.height, other.height))
        level = shared_height(one, other) >= 0.55 * low and high <= 1.9 * low
        return (level or _is_subscript(other, one)) and in_one_cell(one, other)

    phrases = [Phrase([glyphs[n] for n in group]) for group in chains(glyphs, unit, 0.55, glyphs_link)]
    for _ in range(2):  # a speck may bring the next within reach
        phrases, specks = _with_specks(phrases, specks, unit, in_one_cell)

    def phrases_link(first: int, second: int) -> bool:
        one, other = sorted((phrases[first], phrases[second]), key=lambda phrase: phrase.height)
        if len(other.glyphs) == 1 and other.height > max(6 * other.glyphs[0].width, 1.3 * one.height):
            return False  # a scratch, or a piece of a rule
        body, distance = _body(other), gap(one.box, other.box)
        shared = shared_height(_body(one), body)
        in_line = shared >= 0.7 * one.height and other.height <= 1.6 * one.height
        script = shared >= 0.25 * one.height and 0.4 * other.height <= one.height <= 0.95 * other.height
        script = script and -0.2 * unit <= distance <= 0.6 * other.height and other.height <= 1.9 * one.height + 2
        near = distance <= _WIDEST_SPACE * other.height
        return ((in_line and near) or script) and in_one_cell(one.box, other.box)

    groups = chains([phrase.box for phrase in phrases], unit, _WIDEST_SPACE, phrases_link)
    found = []
    for group in groups:
        phrase = merged([phrases[n] for n in group])
        lines = _stacked_lines(phrase, unit)
        found += [part for line in lines for part in find_phrases(line, [], unit)[0]] if lines else [phrase]
    return found, specks


def _is_subscript(blot: Blot, host: Blot) -> bool:
    close = -0.1 * host.height <= blot.x0 - host.x1 <= 0.4 * host.height
    lowered = host.top + 0.3 * host.height <= blot.top < host.bottom < blot.bottom
    return close and lowered and 0.45 * host.height <= blot.height <= 1.05 * host.height


def _glyphs_and_specks(blots: list[Blot], unit: float) -> tuple[list[Blot], list[Blot]]:
    """Small blots side by side are small print; alone, they are punctuation."""
    small = [blot for blot in blots if 0.33 * unit <= blot.height < 0.5 * unit]
    groups = chains(small, unit, 0.5, lambda a, b: shared_height(small[a], small[b]) >= 0.25 * unit)
    lettering = {small[n] for group in groups if len(group) > 1 for n in group}
    glyphs = [blot for blot in blots if blot.height >= 0.5 * unit or blot in lettering]
    return glyphs, [blot for blot in blots if blot.height < 0.5 * unit and blot not in lettering]


def _stacked_lines(phrase: Phrase, unit: float) -> list[list[Blot]]:
    """The blots above and below the cut, if a bracket or a smudge has tied two lines together."""
    box, glyphs = phrase.box, phrase.glyphs
    if box.height < 1.9 * unit or len(glyphs) < 4:
        return []
    cuts = range(int(box.top + 0.7 * unit), int(box.bottom - 0.7 * unit) + 1)
    crossing = {y: sum(glyph.width for glyph in glyphs if glyph.top < y < glyph.bottom) for y in cuts}
    for cut in sorted(cuts, key=crossing.__getitem__):
        above, below = [g for g in glyphs if g.bottom <= cut], [g for g in glyphs if g.top >= cut]
        if min(len(above), len(below)) < 2 or crossing[cut] > 0.35 * box.width:
            continue
        if gap(around(above), around(below)) < -unit:
            blots = glyphs + phrase.specks
            upper = [b._replace(bottom=min(b.bottom, cut)) for b in blots if b.middle < cut or b.top < cut - 0.6 * unit]
            lower = [b._replace(top=max(b.top, cut)) for b in blots if b.middle >= cut or b.bottom > cut + 0.6 * unit]
            return [upper, lower]
    return []


def merged(parts: list[Phrase]) -> Phrase:
    return Phrase([blot for part in parts for blot in part.glyphs], [blot for part in parts for blot in part.specks])


def _body(phrase: Phrase) -> Blot:
    return Blot(phrase.box.x0, int(phrase.baseline - phrase.height), phrase.box.x1, int(phrase.baseline))


def _with_specks(
    phrases: list[Phrase], specks: list[Blot], unit: float, in_one_cell: Callable[[Blot, Blot], bool]
) -> tuple[list[Phrase], list[Blot]]:
    bodies = [_body(phrase) for phrase in phrases]
    index = BlotIndex(bodies, unit)
    taken: dict[int, list[Blot]] = defaultdict(list)
    loose = []
    for speck in specks:
        offers = []
        for number in index.near(speck, 1.5 * unit, unit):
            body = bodies[number]
            # Accents float higher than commas hang.
            off = max((body.top - speck.middle), speck.top - body.bottom + 0.1 * body.height, 0) / body.height
            away = max(gap(speck, body), 0) / body.height
            fits = off <= 0.42 and away <= (0.7 if off < 0.2 else 0.25) and speck.width <= 2 * body.height
            if fits and in_one_cell(speck, body):
                offers.append((3 * off + away, number))
        if offers:
            taken[min(offers)[1]].append(speck)
        else:
            loose.append(speck)
    return [Phrase(p.glyphs, p.specks + taken[n]) if n in taken else p for n, p in enumerate(phrases)], loose

"""Blots of ink become glyph runs: glyphs on one line, with no wide gap or rule between them.

This stands in for a text detector, which would join tight columns and overlook lone dashes and digits.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

from ..primitives import Rule
from .blots import LEAST_GLYPH_HEIGHT, Blot, BlotIndex, around, chains, gap, shared_height

# In digit heights of the page.
_LEAST_SMALL_PRINT = 0.33  # anything lower is punctuation, even in company
_SMALL_PRINT_OVERLAP = 0.25  # small letters stand level, where a comma and an accent do not
_SCRIPT_TUCK = 0.2  # a script may start under or over the edge of its host
_TWO_LINES_HEIGHT = 1.9  # one line stays lower, even with accents and descenders
_LEAST_LINE_HEIGHT = 0.7  # a cut must leave room for text on either side
_STRADDLE = 0.6  # a blot that reaches this far past the cut belongs to both lines
_SPECK_SEARCH = 1.5  # wide enough to find the run of a speck in large print too

# In heights of the glyph or run that is measured against.
_FULL_GLYPH = 0.6  # lower glyphs are scripts and signs, which would mislead about the line
_BASELINE_SLACK = 0.12  # round glyphs overshoot the line, and scanning frays them
_LETTER_GAP = 0.55  # glyphs join at the spacing within a word, before spaces are bridged
_SMALL_PRINT_GAP = 0.5  # specks further apart are separate marks
_WIDEST_SPACE = 0.85  # a wider gap parts columns
_GLYPH_OVERLAP = 0.55  # low enough for a letter with a descender beside one with an ascender
_GLYPH_HEIGHT_RATIO = 1.9  # allows a bracket beside a small letter
_RUN_OVERLAP = 0.7  # the words of one line share most of their height
_RUN_HEIGHT_RATIO = 1.6  # allows a word of small letters beside one with capitals
_SCRATCH_HEIGHT = 1.3  # a real `l` or `1` does not tower over its neighbours
_SCRIPT_OVERLAP = 0.25  # a raised or lowered run shares little of its host's height
_LEAST_SCRIPT = 0.4  # anything smaller is a speck
_TALLEST_SCRIPT = 0.95  # a run of equal size off the line belongs to another line
_SCRIPT_HOST_RATIO = 1.9  # small print beside a heading is not its script
_SCRIPT_GAP = 0.6  # a script stands closer than the next word
_SUBSCRIPT_TUCK = 0.1  # kerning draws a subscript under its host
_SUBSCRIPT_GAP = 0.4  # no space comes before a subscript
SUBSCRIPT_DROP = 0.3  # a subscript starts well below the top of its host
_LEAST_SUBSCRIPT = 0.45  # a comma hangs too, but is smaller
_TALLEST_SUBSCRIPT = 1.05  # a lowered digit can match the small letter that it follows

# In heights of the stem of an `i`.
_DOT_OFFSET = 0.3  # italics push the dot to one side
_DOT_GAP = 0.4  # a speck further up belongs to the line above
_WIDEST_STEM = 0.45  # leaves room for serifs, but not for an accented vowel

# In heights of the run that a speck may join.
_COMMA_PENALTY = 0.1  # added below the line, since accents float higher than commas hang
_FURTHEST_OFF_LINE = 0.42  # takes in accents, but not the marks of the next line
_ON_LINE = 0.2  # points and hyphens lie within the body, or nearly
_PUNCTUATION_GAP = 0.7  # a point or a hyphen may stand a space away
_ACCENT_GAP = 0.25  # an accent stays by its letter
_WIDEST_SPECK = 2  # anything longer is a piece of a rule

# In widths of the glyph or run.
_NARROWEST_DOT = 0.5  # dust is finer than the pen that drew the stem
_SCRATCH_SLENDERNESS = 6  # only a bare stroke is this much higher than wide
_MOST_CUT = 0.35  # a cut through more ink runs along a line, not between two

# In pixels.
_LEAST_RULE_GAP = 3  # a wiped rule leaves at least this much room
_SCRIPT_ROUNDING = 2  # the height of a small script is measured coarsely

# Shares and weights.
_REGULAR_SHARE = 0.6  # of the glyphs on the baseline; descenders and scripts are the rest
_STRAY_TOPS_ONE_IN = 12  # so many glyphs may hold one, such as a bracket, that rises above the capitals
_OFF_LINE_WEIGHT = 3  # a speck prefers a run on its own line to a nearer one above or below


@dataclass(eq=False)
class GlyphRun:
    glyphs: list[Blot]
    specks: list[Blot] = field(default_factory=list)  # points, commas, hyphens, accents

    def __post_init__(self) -> None:
        self.glyphs.sort()
        self.box = around(self.glyphs + self.specks)
        tallest = max(glyph.height for glyph in self.glyphs)
        full = [glyph for glyph in self.glyphs if glyph.height >= _FULL_GLYPH * tallest]
        self.baseline: float = sorted(glyph.bottom for glyph in full)[(len(full) - 1) // 2]
        tops = sorted(glyph.top for glyph in full)
        dot = self.first_dot
        top = min(tops[len(tops) // _STRAY_TOPS_ONE_IN], dot.top) if dot else tops[len(tops) // _STRAY_TOPS_ONE_IN]
        self.height: float = max(self.baseline - top, _FULL_GLYPH * tallest)  # of a digit or capital

    @property
    def first_dot(self) -> Blot | None:
        """The dot over the first glyph, if that is an `i`: the usual symbol for a ratio, and easily taken for 1."""
        return next((speck for speck in self.specks if _is_dot_of(speck, self.glyphs[0])), None)

    @property
    def is_regular(self) -> bool:
        """Several glyphs on one baseline, as hatching and photographs seldom have."""
        standing = sum(abs(glyph.bottom - self.baseline) <= _BASELINE_SLACK * self.height for glyph in self.glyphs)
        return standing >= max(2, _REGULAR_SHARE * len(self.glyphs))


def find_glyph_runs(blots: list[Blot], rules: list[Rule], unit: float) -> tuple[list[GlyphRun], list[Blot]]:
    """The runs, and the specks that belong to none."""
    walls = [Blot(int(r.position), int(r.start), int(r.position), int(r.end)) for r in rules if not r.horizontal]
    wall_index = BlotIndex(walls, unit)

    def in_one_cell(one: Blot, other: Blot) -> bool:
        if gap(one, other) < _LEAST_RULE_GAP:
            return True
        left, right = sorted((one, other))
        middle = int(min(one, other, key=lambda blot: blot.height).middle)
        return not wall_index.near(Blot(left.x1, middle, right.x0, middle), 0, 0)

    glyphs, specks = _glyphs_and_specks(blots, unit)

    def glyphs_link(first: int, second: int) -> bool:
        one, other = glyphs[first], glyphs[second]
        low, high = sorted((one.height, other.height))
        level = shared_height(one, other) >= _GLYPH_OVERLAP * low and high <= _GLYPH_HEIGHT_RATIO * low
        return (level or _is_subscript(other, one)) and in_one_cell(one, other)

    runs = [GlyphRun([glyphs[n] for n in group]) for group in chains(glyphs, unit, _LETTER_GAP, glyphs_link)]
    for _ in range(2):  # a speck may bring the next within reach
        runs, specks = _with_specks(runs, specks, unit, in_one_cell)

    def runs_link(first: int, second: int) -> bool:
        one, other = sorted((runs[first], runs[second]), key=lambda run: run.height)
        if _is_scratch(other, one):
            return False
        return (_is_next_word(one, other) or _is_script(one, other, unit)) and in_one_cell(one.box, other.box)

    groups = chains([run.box for run in runs], unit, _WIDEST_SPACE, runs_link)
    found = []
    for group in groups:
        run = merged([runs[n] for n in group])
        lines = _stacked_lines(run, unit)
        found += [part for line in lines for part in find_glyph_runs(line, [], unit)[0]] if lines else [run]
    return found, specks


def _is_dot_of(speck: Blot, stem: Blot) -> bool:
    centred = abs(speck.centre - stem.centre) <= _DOT_OFFSET * stem.height
    above = 0 <= stem.top - speck.bottom <= _DOT_GAP * stem.height
    slender = stem.width <= _WIDEST_STEM * stem.height
    return centred and above and slender and _NARROWEST_DOT * stem.width <= speck.width <= stem.width + 1


def _is_scratch(run: GlyphRun, beside: GlyphRun) -> bool:
    """A lone stroke too tall to be a glyph: a scratch, or a piece of a rule."""
    tallest_glyph = max(_SCRATCH_SLENDERNESS * run.glyphs[0].width, _SCRATCH_HEIGHT * beside.height)
    return len(run.glyphs) == 1 and run.height > tallest_glyph


def _is_next_word(smaller: GlyphRun, larger: GlyphRun) -> bool:
    level = shared_height(_body(smaller), _body(larger)) >= _RUN_OVERLAP * smaller.height
    alike = larger.height <= _RUN_HEIGHT_RATIO * smaller.height
    return level and alike and gap(smaller.box, larger.box) <= _WIDEST_SPACE * larger.height


def _is_script(run: GlyphRun, host: GlyphRun, unit: float) -> bool:
    """A superscript or a subscript, on either side of its host."""
    return (
        shared_height(_body(run), _body(host)) >= _SCRIPT_OVERLAP * run.height
        and _LEAST_SCRIPT * host.height <= run.height <= _TALLEST_SCRIPT * host.height
        and -_SCRIPT_TUCK * unit <= gap(run.box, host.box) <= _SCRIPT_GAP * host.height
        and host.height <= _SCRIPT_HOST_RATIO * run.height + _SCRIPT_ROUNDING
    )


def _is_subscript(blot: Blot, host: Blot) -> bool:
    close = -_SUBSCRIPT_TUCK * host.height <= blot.x0 - host.x1 <= _SUBSCRIPT_GAP * host.height
    lowered = host.top + SUBSCRIPT_DROP * host.height <= blot.top < host.bottom < blot.bottom
    return close and lowered and _LEAST_SUBSCRIPT * host.height <= blot.height <= _TALLEST_SUBSCRIPT * host.height


def _glyphs_and_specks(blots: list[Blot], unit: float) -> tuple[list[Blot], list[Blot]]:
    """Small blots side by side are small print; alone, they are punctuation."""
    small = [blot for blot in blots if _LEAST_SMALL_PRINT * unit <= blot.height < LEAST_GLYPH_HEIGHT * unit]
    groups = chains(
        small, unit, _SMALL_PRINT_GAP, lambda a, b: shared_height(small[a], small[b]) >= _SMALL_PRINT_OVERLAP * unit
    )
    lettering = {small[n] for group in groups if len(group) > 1 for n in group}
    glyphs = [blot for blot in blots if blot.height >= LEAST_GLYPH_HEIGHT * unit or blot in lettering]
    return glyphs, [blot for blot in blots if blot.height < LEAST_GLYPH_HEIGHT * unit and blot not in lettering]


def _stacked_lines(run: GlyphRun, unit: float) -> list[list[Blot]]:
    """The blots above and below the cut, if a bracket or a smudge has tied two lines together."""
    box, glyphs = run.box, run.glyphs
    if box.height < _TWO_LINES_HEIGHT * unit or len(glyphs) < 4:
        return []
    cuts = range(int(box.top + _LEAST_LINE_HEIGHT * unit), int(box.bottom - _LEAST_LINE_HEIGHT * unit) + 1)
    crossing = {y: sum(glyph.width for glyph in glyphs if glyph.top < y < glyph.bottom) for y in cuts}
    for cut in sorted(cuts, key=crossing.__getitem__):
        above, below = [g for g in glyphs if g.bottom <= cut], [g for g in glyphs if g.top >= cut]
        if min(len(above), len(below)) < 2 or crossing[cut] > _MOST_CUT * box.width:
            continue
        if gap(around(above), around(below)) < -unit:
            blots = glyphs + run.specks
            past = _STRADDLE * unit
            upper = [b._replace(bottom=min(b.bottom, cut)) for b in blots if b.middle < cut or b.top < cut - past]
            lower = [b._replace(top=max(b.top, cut)) for b in blots if b.middle >= cut or b.bottom > cut + past]
            return [upper, lower]
    return []


def merged(parts: list[GlyphRun]) -> GlyphRun:
    """One run with the glyphs and specks of all the parts."""
    return GlyphRun([blot for part in parts for blot in part.glyphs], [blot for part in parts for blot in part.specks])


def _body(run: GlyphRun) -> Blot:
    return Blot(run.box.x0, int(run.baseline - run.height), run.box.x1, int(run.baseline))


def _with_specks(
    runs: list[GlyphRun], specks: list[Blot], unit: float, in_one_cell: Callable[[Blot, Blot], bool]
) -> tuple[list[GlyphRun], list[Blot]]:
    bodies = [_body(run) for run in runs]
    index = BlotIndex(bodies, unit)
    taken: dict[int, list[Blot]] = defaultdict(list)
    loose = []
    for speck in specks:
        offers = []
        for number in index.near(speck, _SPECK_SEARCH * unit, unit):
            body = bodies[number]
            below = speck.top - body.bottom + _COMMA_PENALTY * body.height
            off = max(body.top - speck.middle, below, 0) / body.height
            away = max(gap(speck, body), 0) / body.height
            reach = _PUNCTUATION_GAP if off < _ON_LINE else _ACCENT_GAP
            fits = off <= _FURTHEST_OFF_LINE and away <= reach and speck.width <= _WIDEST_SPECK * body.height
            if fits and in_one_cell(speck, body):
                offers.append((_OFF_LINE_WEIGHT * off + away, number))
        if offers:
            taken[min(offers)[1]].append(speck)
        else:
            loose.append(speck)
    return [GlyphRun(r.glyphs, r.specks + taken[n]) if n in taken else r for n, r in enumerate(runs)], loose

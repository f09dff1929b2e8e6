"""Rules that survive only as pieces: dotted by design, or ragged from a black-and-white scanner. In pixels."""

from dataclasses import replace

from ..primitives import Rule
from .blots import Blot, BlotIndex, around, chains, shared_height

# In digit heights.
_LEAST_LEVEL_SHARD = 3.2  # longer than a dash
_LEAST_UPRIGHT_SHARD = 1.6  # taller than a `1` or a bracket
_THICKEST_SHARD = 0.36  # anything thicker may be small print
_DEBRIS_REACH = 0.1  # crumbs lie on the rule, and text stands clear of it
_SHARD_DRIFT = 0.2  # a ragged rule wanders a little from piece to piece
_SHARD_GAP = 5  # a faint rule can drop out for the width of a cell
_LEAST_MENDED_RULE = 6  # a shorter chain may be an underline or a row of dashes
_LEAST_DOTTED_RULE = 4  # longer than an ellipsis
_THICKEST_DOTTED_RULE = 0.5  # stray specks scatter more widely
_THICKEST_DOT = 0.3  # leaves out commas and small print
_DOT_GAP = 0.7  # the decimal points of a row stand further apart

# Ratios and counts.
_SHARD_SLENDERNESS = 5  # length to thickness; glyphs that have run together are stouter
_LEAST_DOTS = 5  # more than an ellipsis and a full stop


def mend_ragged_rules(blots: list[Blot], rules: list[Rule], unit: float) -> tuple[list[Blot], list[Rule]]:
    """Left among the blots, the pieces would pass for ones, or tie neighbouring cells together."""
    for horizontal, least in ((True, _LEAST_LEVEL_SHARD * unit), (False, _LEAST_UPRIGHT_SHARD * unit)):
        lying = blots if horizontal else [blot.transposed() for blot in blots]
        mended, debris = _mended(lying, [rule for rule in rules if rule.horizontal == horizontal], unit, least)
        rules = [rule for rule in rules if rule.horizontal != horizontal]
        rules += [replace(rule, horizontal=horizontal) for rule in mended]
        blots = [blot for blot, flat in zip(blots, lying, strict=True) if flat not in debris]
    return blots, rules


def _mended(blots: list[Blot], rules: list[Rule], unit: float, least: float) -> tuple[list[Rule], set[Blot]]:
    thin = _THICKEST_SHARD * unit
    shards = {
        blot for blot in blots if blot.width >= least and blot.height <= min(thin, blot.width / _SHARD_SLENDERNESS)
    }
    if not shards:
        return rules, set()
    whole = {Blot(int(r.start), int(r.position), int(r.end), int(r.position) + 1): r for r in rules}
    pieces = sorted({*shards, *whole})
    index = BlotIndex(blots, unit)

    def within(x0: int, x1: int, middle: float) -> list[Blot]:
        return [blots[n] for n in index.near(Blot(x0, int(middle), x1, int(middle)), 0, _DEBRIS_REACH * unit)]

    def link(first: int, second: int) -> bool:
        left, right = sorted((pieces[first], pieces[second]))
        in_line = abs(left.middle - right.middle) <= _SHARD_DRIFT * unit and (left in shards or right in shards)
        # Text in the gap means that a cell spans it.
        return in_line and all(blot.height <= thin for blot in within(left.x1, right.x0, left.middle))

    mended: list[Rule] = []
    debris: set[Blot] = set()
    for group in chains([_padded(piece, unit) for piece in pieces], unit, _SHARD_GAP, link):
        members = [pieces[n] for n in group]
        box = around(members)
        if shards.isdisjoint(members) or box.width < _LEAST_MENDED_RULE * unit:
            mended += [whole[member] for member in members if member in whole]
            continue
        middle = max(members, key=lambda member: member.width).middle
        mended.append(Rule(True, middle, box.x0, box.x1))
        debris.update(members, (blot for blot in within(box.x0, box.x1, middle) if blot.height <= thin))
    return mended, debris


def take_dotted_rules(specks: list[Blot], unit: float) -> tuple[list[Blot], list[Rule]]:
    """The specks that remain, and the long files of them as rules."""
    rules = []
    for horizontal in (True, False):
        lying = specks if horizontal else [speck.transposed() for speck in specks]
        used: set[Blot] = set()
        for dots in _files_of_dots(lying, unit):
            box = around(dots)
            if (
                len(dots) >= _LEAST_DOTS
                and box.width >= _LEAST_DOTTED_RULE * unit
                and box.height <= _THICKEST_DOTTED_RULE * unit
            ):
                rules.append(Rule(horizontal, box.middle, box.x0, box.x1))
                used.update(dots)
        specks = [speck for speck, flat in zip(specks, lying, strict=True) if flat not in used]
    return specks, rules


def _files_of_dots(specks: list[Blot], unit: float) -> list[list[Blot]]:
    flat = [speck for speck in specks if speck.height <= _THICKEST_DOT * unit]
    groups = chains(
        [_padded(dot, unit) for dot in flat], unit, _DOT_GAP, lambda a, b: shared_height(flat[a], flat[b]) > 0
    )
    return [[flat[n] for n in group] for group in groups]


def _padded(blot: Blot, unit: float) -> Blot:
    """One digit high, since `chains` reaches in heights."""
    return Blot(blot.x0, int(blot.middle - unit / 2), blot.x1, int(blot.middle + unit / 2))

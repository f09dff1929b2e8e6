"""What a label says: its quantity, its qualifiers, its unit, and which of its words are not understood."""

import re
from functools import cache
from typing import NamedTuple

from ...parsing import patterns, units
from .tokens import STRAY, tokens_of
from .words import UNKNOWN, Concepts, Words

# Where words of several stand in one label, as in `moment of inertia` or `speed ratio`, the first of these is meant.
QUANTITIES = (
    *("inertia", "stiffness", "backlash", "radial", "axial", "ratio", "torque", "power", "service_factor"),
    *("efficiency", "mass", "noise", "speed", "life", "stages", "temperature", "altitude", "length"),
)
UNIT_OF = {
    **{"inertia": "kgm2", "stiffness": "Nm/arcmin", "torque": "Nm", "power": "kW", "speed": "rpm", "mass": "kg"},
    **{"radial": "N", "axial": "N", "volume": "l", "length": "mm", "backlash": "arcmin", "noise": "dB", "life": "h"},
    **{"efficiency": "1", "temperature": "°C"},
}
METRIC = {"Nm", "kNm", "daNm", "kW", "W", "N", "kN", "daN", "kg", "l", "ml", "mm", "kgm2", "kgcm2"}
NEVER_A_RATING = {"peak", "emergency", "average", "no_load", "tilting", "static", "exceptional", "accessory", "thermal"}
# These say something of the nearest quantity, so in `torque at rated input speed` they are the speed's.
_QUALIFIERS = {"input", "output", "rated", "maximum", "permitted", "average"}
_TOLD_BY_ITS_UNIT = ("inertia", "stiffness", "torque", "power", "speed", "mass", "volume", "length", "noise")

_ASIDE = re.compile(r"\([^()]*\)")
_MULTIPLIER = re.compile(
    r"""(?:[x×·*/÷]\ ?)?(?<![\d.,])10\ ?\^\ ?(-?\d)             # × 10^3
    | [x×·*/÷]\ ?10(-\d|[34])\b | (?<![\d.,])10(-\d)\b          # the same, where the power is no longer raised
    | (?<![\d.,])10([34])(?=\ ?(?:lb|in|N))
    | (?:(?:[x×*/÷]|[Mm]ultipl\w+\ (?:\w+\ ){0,2}by)\ ?         # × 1000, or 1000 lb-in
        | (?<![\d.,])(?=1[,\ ]?000s?\ ?(?:of\ )?(?:lb|in|N|ft|kgf)))(1[,\ .]?000|100|10)s?\b(?![.,]\d)
    | \('?000s?\) | thousands?""",
    re.VERBOSE,
)


class Meaning(NamedTuple):
    quantities: tuple[str, ...] = ()  # that its words and symbols name
    tags: Concepts = frozenset()  # every concept that bears on it; `worded` if a word names the quantity
    units: tuple[str, ...] = ()  # as printed
    unknown: tuple[str, ...] = ()
    times: float | None = None
    states: Concepts = frozenset()  # the quantities that it gives a figure for, as `at 1400 rpm` does
    strays: tuple[str, ...] = ()  # those of the unknown that look like symbols

    @property
    def quantity(self) -> str:
        return _quantity(self.quantities, self.units)

    def unit_of(self, quantity: str) -> str | None:
        """The first of its units that fits a quantity, as a recipe spells it."""
        target = UNIT_OF.get(quantity, "")
        return next(filter(None, (units.spelling(unit, target) for unit in self.units)), None)


@cache
def _quantity(named: tuple[str, ...], printed: tuple[str, ...]) -> str:
    """A unit settles which of several is meant, and tells the quantity where no word does."""
    telling = tuple(unit for unit in printed if len(unit.rstrip("*")) > 1)  # a bare `W` or `l` is any letter
    by_unit = list(filter(Meaning(units=telling).unit_of, _TOLD_BY_ITS_UNIT))
    unitless = [quantity for quantity in named[:1] if quantity not in UNIT_OF and by_unit[:1] in ([], ["length"])]
    return next(iter([*filter(Meaning(units=printed).unit_of, named), *unitless, *by_unit, *named]), "")


def combined(meanings: list[Meaning]) -> Meaning:
    """What a figure's labels, nearest first, say together. A further one that names another quantity is left out."""
    printed = next((said.units for said in meanings if said.units), ())
    named = next((said.quantities for said in meanings if said.quantities), ())
    quantity = _quantity(named, printed)
    own = [said for said in meanings if said.quantities in ((), named) or quantity in said.quantities]
    # Where words say what a figure is, the maker's own symbol for it adds nothing.
    is_told = any("worded" in said.tags and said.tags & _QUALIFIERS - {"maximum"} for said in own)
    return Meaning(
        named,
        frozenset(tag for said in own for tag in said.tags),
        tuple(unit for said in own for unit in said.units),
        tuple(word for said in own for word in said.unknown if not (is_told and word in said.strays)),
        next((said.times for said in own if said.times), None),
    )


class Reader:
    def __init__(self, words: Words) -> None:
        self.words = words
        self.meaning = cache(self._meaning)

    def tags(self, text: str) -> Concepts:
        return self.meaning(text).tags

    def _meaning(self, text: str) -> Meaning:
        text = re.sub(r"(?<=[^\W\d]{2})-\n(?=[a-zа-яà-ÿ])", "", text)
        text = text.replace("³", "^3").replace("⁴", "^4").replace("#", "1000")
        outside = set(self._plain(_ASIDE.sub(" ", text)).quantities) if "(" in text else set()
        for aside in _ASIDE.findall(text):
            said = self._plain(aside)  # in `input speed (at rated torque)`, the brackets only give a condition
            if outside and said.quantities and outside.isdisjoint(said.quantities) and not said.tags & NEVER_A_RATING:
                return self.meaning(text.replace(aside, " "))
        # Of translations parted by strokes, one that is wholly unknown does not count against the others.
        whole, parts = self._plain(text), [self._plain(part) for part in re.split(r"\s/\s", text)]
        if any(part.quantities and not part.unknown for part in parts):
            return whole._replace(unknown=tuple(it for part in parts if part.tags - {"filler"} for it in part.unknown))
        return whole

    def _plain(self, text: str) -> Meaning:
        lines = [patterns.flat(line) for line in text.split("\n")]
        times = next(filter(None, map(_multiplier, lines)), None)
        tokens = list(tokens_of([_MULTIPLIER.sub(" ", line) for line in lines], self.words))
        every = [_stated(word) if said >= {"stated", "unit"} else said for word, said in tokens]
        named = {at: said for at, said in enumerate(every) if not said & {"stated", UNKNOWN}}
        quantities = tuple(it for it in QUANTITIES if any(it in said for said in named.values()))
        own = [at for at, said in named.items() if said & set(quantities[:1])]
        tags = {tag for at, said in named.items() for tag in (said if _is_near(at, own, every) else said - _QUALIFIERS)}
        tags |= {"worded" for said in named.values() if said & set(quantities) and "symbol" not in said}
        return Meaning(
            quantities,
            frozenset(tags - {"unit", *_further_shaft(own, every)}),
            tuple(word for word, said in tokens if said == {"unit"}),
            tuple(word for word, said in tokens if UNKNOWN in said),
            times,
            frozenset(tag for said in every if "stated" in said for tag in said) - {"stated"},
            tuple(word for word, said in tokens if said == STRAY),
        )


def _stated(unit: str) -> Concepts:
    return frozenset({"stated", _quantity((), (unit,)) or "condition"})


def _is_near(at: int, own: list[int], every: list[Concepts]) -> bool:
    """Whether a word stands no further from the label's own quantity than from a speed that the label mentions."""

    def distance(places: list[int]) -> int:
        between = (every[min(at, place) + 1 : max(at, place)] for place in places)
        return min((sum(not said & _QUALIFIERS for said in run) for run in between), default=len(every))

    speeds = [place for place, said in enumerate(every) if "speed" in said and place not in own]
    return at in own or distance(own) <= distance(speeds)


def _further_shaft(own: list[int], every: list[Concepts]) -> list[str]:
    """The shaft whose word stands further from the quantity: `Input torque at rated output` is of the input alone."""
    shafts = [(at, shaft) for at, said in enumerate(every) for shaft in said & {"input", "output"}]
    gaps = sorted((abs(at - place), shaft) for place in own for at, shaft in shafts)
    return [shaft for shaft in ("input", "output") if gaps and (gaps[0][0], shaft) not in gaps]


def _multiplier(line: str) -> float | None:
    match = _MULTIPLIER.search(line)
    if not match:
        return None
    power = next(filter(None, match.groups()[:4]), None)
    return 10.0 ** int(power) if power else float(re.sub(r"\D", "", match[5] or "1000"))

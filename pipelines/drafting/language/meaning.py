"""What one label says: its quantity, its qualifiers, its unit, and which of its words are not understood."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from ...parsing import patterns, units
from .words import DATA, UNKNOWN, Concepts, Words

# Where words of several stand in one label, as in `moment of inertia` or `speed ratio`, the first of these is meant.
QUANTITIES = (
    *("inertia", "stiffness", "backlash", "radial", "axial", "ratio", "torque", "power", "service_factor", "efficiency"),
    *("mass", "noise", "speed", "life", "stages", "temperature", "altitude", "length"),
)
UNIT_OF = {
    **{"inertia": "kgm2", "stiffness": "Nm/arcmin", "torque": "Nm", "power": "kW", "speed": "rpm", "mass": "kg"},
    **{"radial": "N", "axial": "N", "volume": "l", "length": "mm", "backlash": "arcmin", "noise": "dB", "life": "h"},
    **{"efficiency": "1", "temperature": "°C"},
}
NEVER_A_RATING = {"peak", "emergency", "average", "no_load", "tilting", "static", "exceptional", "accessory", "thermal"}
# These say something of the nearest quantity, so in `torque at rated input speed` they are the speed's.
_QUALIFIERS = {"input", "output", "rated", "maximum", "permitted", "average"}
_PLAIN_UNITS = ("inertia", "stiffness", "torque", "power", "speed", "mass", "volume", "length", "noise")  # tell their quantity

NUMBER = r"\d+(?:[., ]\d{3})*(?:[.,]\d+)?"
_SYMBOLS = [(re.compile(symbol), frozenset(said.split())) for symbol, said in DATA["symbols"].items()]
_LONE_SYMBOLS = [(re.compile(symbol), frozenset(said.split())) for symbol, said in DATA["lone_symbols"].items()]
_LOOK_ALIKES = str.maketrans("МТРК", "MTPK")
_MULTIPLIER = re.compile(
    r"(?:[x×·*/÷] ?)?(?<![\d.,])10 ?\^ ?(-?\d)|[x×·*/÷] ?10(-\d|[34])\b|(?<![\d.,])10(-\d)\b|(?<![\d.,])10([34])(?= ?(?:lb|in|N))"
    r"|(?:(?:[x×*/÷]|[Mm]ultipl\w+ (?:\w+ ){0,2}by) ?(?=1)|(?<![\d.,])(?=1[, ]?000s? ?(?:of )?(?:lb|in|N|ft|kgf)))(1[, .]?000|100|10)s?\b(?![.,]\d)|(\('?000s?\)|thousands?)"
)
_STATED = re.compile(rf"(?<![^\W\d])(\w{{1,3}}\.?\w?\.?) ?[=≥] ?(?={NUMBER})")
_ASIDE = re.compile(r"\([^()]*\)")
_CHUNK = re.compile(r"[^\s\[\](){},;:=|]+")
LONGEST_SYMBOL = 4  # letters
LONGEST_UNIT = 3  # in chunks, as `lb. in. s2`


class Meaning(NamedTuple):
    quantities: tuple[str, ...] = ()  # that its words and symbols name
    tags: Concepts = frozenset()  # every concept that bears on it
    units: tuple[str, ...] = ()  # as printed
    unknown: tuple[str, ...] = ()
    times: float | None = None
    states: Concepts = frozenset()  # the quantities that it gives a figure for, as `at 1400 rpm` does
    strays: tuple[str, ...] = ()  # those of the unknown that look like symbols

    @property
    def is_told(self) -> bool:
        """Whether its words say what a figure is, so that the maker's own symbol for it adds nothing."""
        return "worded" in self.tags and bool(self.tags & _QUALIFIERS - {"maximum"})

    def unit_of(self, quantity: str) -> str | None:
        """The first of its units that fits a quantity, as a recipe spells it."""
        target = UNIT_OF.get(quantity, "")
        return next(filter(None, (units.spelling(unit, target) for unit in self.units)), None)

    @property
    def quantity(self) -> str:
        return _quantity(self.quantities, self.units)


@cache
def _quantity(named: tuple[str, ...], printed: tuple[str, ...]) -> str:
    """A unit settles which of several is meant, and tells the quantity where no word does."""
    fits = Meaning(units=printed).unit_of
    telling = Meaning(units=tuple(unit for unit in printed if len(unit.rstrip("*")) > 1))  # a bare `W` or `l` is any letter
    by_unit = list(filter(telling.unit_of, _PLAIN_UNITS))
    unitless = [quantity for quantity in named[:1] if quantity not in UNIT_OF and by_unit[:1] in ([], ["length"])]
    return next(iter([*filter(fits, named), *unitless, *by_unit, *named]), "")


class Reader:
    def __init__(self, words: Words) -> None:
        self.words = words
        self.meaning = cache(self._meaning)

    def tags(self, text: str) -> Concepts:
        return self.meaning(text).tags

    def _meaning(self, text: str) -> Meaning:
        """Of translations parted by strokes, one that is wholly unknown does not count against the others."""
        text = re.sub(r"(?<=[^\W\d]{2})-\n(?=[a-zа-яà-ÿ])", "", text).replace("³", "^3").replace("⁴", "^4").replace("#", "1000")
        outside = self._of_one_language(_ASIDE.sub(" ", text)) if "(" in text else Meaning()
        asides = [(aside, self._of_one_language(aside)) for aside in _ASIDE.findall(text)] if outside.quantities else []
        for aside, said in asides:  # in `input speed (at rated torque)`, the brackets only give a condition
            if said.quantities and set(said.quantities).isdisjoint(outside.quantities) and not said.tags & NEVER_A_RATING:
                return self.meaning(text.replace(aside, " "))
        parts = [self._of_one_language(part) for part in re.split(r"\s/\s", text)]
        whole = self._of_one_language(text)
        if len(parts) > 1 and any(part.quantities and not part.unknown for part in parts):
            return whole._replace(unknown=tuple(word for part in parts if part.tags - {"filler"} for word in part.unknown))
        return whole

    def _of_one_language(self, text: str) -> Meaning:
        lines = [patterns.flat(line) for line in text.split("\n")]
        times = next(filter(None, map(_multiplier, lines)), None)
        tokens = list(self._tokens([_MULTIPLIER.sub(" ", line) if times else line for line in lines]))
        named = [concepts for _, concepts in tokens if "stated" not in concepts]
        quantities = tuple(quantity for quantity in QUANTITIES if any(quantity in concepts for concepts in named))
        others = _for_other_quantities([concepts for _, concepts in tokens], quantities[0] if quantities else "")
        tags = frozenset(tag for at, (_, concepts) in enumerate(tokens) if "stated" not in concepts and UNKNOWN not in concepts for tag in concepts - (_QUALIFIERS if at in others else set()))
        tags |= {"worded" for concepts in named if concepts & set(quantities) and "symbol" not in concepts}
        return Meaning(
            quantities,
            tags - {"unit", *_further_shaft([concepts for _, concepts in tokens], quantities)},
            tuple(word for word, concepts in tokens if "unit" in concepts),
            tuple(word for word, concepts in tokens if UNKNOWN in concepts),
            times,
            frozenset(tag for _, concepts in tokens if "stated" in concepts for tag in concepts) - {"stated"},
            tuple(word for word, concepts in tokens if concepts == {UNKNOWN, "symbol"}),
        )

    def _tokens(self, lines: list[str]) -> Iterator[tuple[str, Concepts]]:
        """Symbols, units and stated figures are taken out first. What lies between them is words."""
        prose: list[str] = []
        is_alone = sum(len(_CHUNK.findall(line)) for line in lines if not units.is_unit(line)) <= 1
        for whole in lines:
            line = re.sub(r"(?<=[^\W\d]{4})/(?=[^\W\d]{4})", " ", whole)  # a stroke between words, not within a unit
            line = re.sub(r"(?<=[^\W\d]{2})\.(?=HP|kW|Nm|RPM)", " ", line)
            chunks = list(_CHUNK.finditer(re.sub(r"(?<=\d)(?=[^\W\d])(?=rpm|min|Hz|hr?s?\b|r/|kW|°)", " ", line)))
            at = 0
            while at < len(chunks):
                count, token = _special(chunks, at, is_alone)
                if token:
                    yield from self.words.concepts(" ".join(prose))
                    yield from token
                    prose = []
                elif _is_a_symbol(chunks[at]) and UNKNOWN in {it for _, said in self.words.concepts(chunks[at][0]) for it in said}:
                    yield from self.words.concepts(" ".join(prose))
                    yield chunks[at][0], frozenset({UNKNOWN, "symbol"})
                    prose = []
                else:
                    prose.append(chunks[at][0])
                at += count
        yield from self.words.concepts(" ".join(prose))


def _is_a_symbol(chunk: re.Match[str]) -> bool:
    """By its looks: `M2GN`, `Tn`, or a subscript after a comma."""
    is_subscript = chunk.string[: chunk.start()].endswith(",") and len(chunk[0]) <= LONGEST_SYMBOL
    return is_subscript or re.fullmatch(r"[A-Za-z]{1,3}\d[\w.]{0,4}|[MTPF][A-Za-z]{1,2}|F[ra][a-z]{1,2}", chunk[0]) is not None


def _special(chunks: list[re.Match[str]], at: int, is_alone: bool) -> tuple[int, list[tuple[str, Concepts]]]:
    """How many chunks from `at` make a stated figure, a symbol or a unit, and that thing. Else one chunk, and nothing."""
    line, texts = chunks[at].string, [chunk[0] for chunk in chunks[at:]]
    if texts[0][0].isdigit():
        numbers = 2 if len(texts) > 1 and re.fullmatch(r"\d{3}", texts[1]) else 1
        for count in range(min(2, len(texts) - numbers), 0, -1):
            unit = "".join(texts[numbers : numbers + count])
            if units.is_unit(unit) and texts[0][-1].isdigit():
                return numbers + count, [(unit, frozenset({"stated", Meaning(units=(unit,)).quantity or "condition"}))]
    for count in range(min(LONGEST_UNIT, len(texts)), 0, -1):
        text, end = "".join(texts[:count]), chunks[at + count - 1].end()
        if count > 1 and re.search(r"[\[(=]", line[chunks[at].start() : end]):
            continue
        is_bracketed = line[: chunks[at].start()].rstrip().endswith(("[", "(", "{"))
        symbols = _SYMBOLS + (_LONE_SYMBOLS if is_alone else [])
        said = next((said for symbol, said in symbols if symbol.fullmatch(text.translate(_LOOK_ALIKES).rstrip("*'’′"))), None)
        is_a_name = text.isalpha() and text.isupper() and re.match(r" \d{2,3}(?![\d.,]| ?(?:°|rpm|Hz|min))", line[end:])  # as `TS 40`
        if said and not is_a_name and not (is_bracketed and units.is_unit(text)):
            is_stated = _STATED.match(line, chunks[at].start()) is not None
            unit = [(text[:-1], frozenset({"unit"}))] if text in ("kW1", "HP1") else []
            return count, [(text, said | {"stated"} if is_stated else said | {"symbol"}), *unit]
        is_last = at + count == len(chunks) and (at > 0 or len(chunks) == count)
        if units.is_unit(text.lstrip("/")) and (is_bracketed or is_last or len(text.strip(".")) > 2 or text in ("Nm", "kW", "HP", "hp", "kg", "kN", "mm")):
            return count, [(f"[{text}]" if is_bracketed else text.lstrip("/"), frozenset({"unit"}))]
    head, _, unit = texts[0].partition("/")
    if unit and head and units.is_unit(unit) and len(unit) > 1:  # `P1/kW`
        said = next((said for symbol, said in _SYMBOLS if symbol.fullmatch(head)), None)
        return 1, [(head, said | {"symbol"}), (unit, frozenset({"unit"}))] if said else []
    return 1, []


def _for_other_quantities(tokens: list[Concepts], quantity: str) -> set[int]:
    """The qualifiers that stand nearer to a stated figure or another quantity than to the label's own."""
    own = [at for at, concepts in enumerate(tokens) if quantity in concepts and "stated" not in concepts]
    others = [at for at, concepts in enumerate(tokens) if at not in own and "speed" in concepts]

    def distance(at: int, places: list[int]) -> float:
        return min((sum(not (each & _QUALIFIERS) for each in tokens[min(at, it) + 1 : max(at, it)]) for it in places), default=99)

    return {at for at in range(len(tokens)) if at not in own and distance(at, others) < distance(at, own)}


def _further_shaft(tokens: list[Concepts], quantities: tuple[str, ...]) -> list[str]:
    """`Input torque at rated output` is of the input alone."""
    own = [at for at, concepts in enumerate(tokens) if concepts & set(quantities[:1])]
    gaps = {shaft: min((abs(at - it) for it in own for at, concepts in enumerate(tokens) if shaft in concepts), default=None) for shaft in ("input", "output")}
    known = {shaft: gap for shaft, gap in gaps.items() if gap is not None}
    return [shaft for shaft, gap in known.items() if gap > min(known.values())]


def _multiplier(line: str) -> float | None:
    match = _MULTIPLIER.search(line)
    if not match:
        return None
    power = next(filter(None, match.groups()[:4]), None)
    return 10.0 ** int(power) if power else float(re.sub(r"\D", "", match[5])) if match[5] else 1000.0

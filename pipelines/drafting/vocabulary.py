"""What a header cell or a caption says, by its words, symbols and units. The words are in `vocabulary.yaml`."""

import re
import unicodedata
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import yaml

from ..parsing import patterns, units

_DATA = yaml.safe_load(Path(__file__).with_name("vocabulary.yaml").read_text(encoding="utf-8"))
_LOOK_ALIKES = str.maketrans("МТР", "MTP")
# In the order in which a unit is tried: `kgm2` before `kgm`, `lb-in` before `lb`.
_UNIT_OF = {"inertia": "kgm2", "torque": "Nm", "power": "kW", "speed": "rpm", "mass": "kg", "force": "N"}
_UNIT_OF |= {"volume": "l", "length": "mm"}
_BY_WORD = ("inertia", "ratio", "torque", "power", "speed", "service_factor", "efficiency", "mass", "stages")
_MULTIPLIER = re.compile(
    r"(?<![a-z])[x×·*] ?10|\b10 ?[-^⁻³]|\b(?:1?,?000|10[34]?)s?\)? ?(?:lb|in-?lb|N.?m|kg)|thousand|\('?000", re.I
)

NOT_A_MODEL = re.compile(_DATA["not_models"].replace(" |", "|"))
MOTOR: str = _DATA["motors"]
MOUNTING: str = _DATA["mountings"]
MOTOR_KW = [kw * (units.factor(unit, "kW") or 1) for unit, listed in _DATA["motor_powers"].items() for kw in listed]


class Meaning(NamedTuple):
    tags: frozenset[str] = frozenset()  # keys of `words`, and `scaled` for a multiplier such as ×1000
    quantity: str = ""
    unit: str = ""  # as a recipe spells it
    measures: str = ""  # the quantity of that unit
    symbol: str = ""  # as printed


def _bare(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ı", "i"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def entries(concept: str) -> list[str]:
    return list(dict.fromkeys(word.strip() for word in re.split("[,;]", _DATA["words"][concept])))


def _finder(concept: str) -> re.Pattern[str]:
    options = []
    for word in sorted(map(_bare, entries(concept)), key=len, reverse=True):
        stem = re.escape(word.strip("*")).replace(r"\ ", r"\s*")
        has_edges = ord(word.strip("*")[0]) < 0x2E80
        before = "(?<![a-zа-я])" if has_edges and word[0] != "*" else ""
        options.append(before + stem + ("(?![a-zа-я])" if has_edges and word[-1] != "*" else ""))
    return re.compile("|".join(options))


_WORDS = {concept: _finder(concept) for concept in _DATA["words"]}
_SYMBOLS = [
    (re.compile(rf"(?<![^\s(\[,/=])(?:{symbol})(?![^\s()\[\],=*/:])"), tags.split())
    for symbol, tags in _DATA["symbols"].items()
]


def joined(text: str) -> str:
    """On one line, with words that a line break parted made whole."""
    return patterns.flat(re.sub(r"(?<=[^\W\d]{2})-\n(?=[a-zа-яà-ÿ])", "", text))


@lru_cache(maxsize=16384)
def concepts(text: str) -> frozenset[str]:
    """By words alone."""
    bare = _bare(joined(text))
    # These name a shaft, not a speed.
    unshafted = re.sub("(high|low) speed shaft", "", bare)
    return frozenset(name for name, finder in _WORDS.items() if finder.search(unshafted if name == "speed" else bare))


def units_in(text: str, quantity: str) -> list[str]:
    target = _UNIT_OF[quantity]
    text = re.sub(r"\biN\b", "", text)  # a nominal ratio, not inches
    factors = units.in_header("\n" + text.strip(), target)
    if not factors and (last := re.search(r"\s([NWНlL])$", text.strip())) and concepts(text):
        factors = units.in_header("\n" + last[1], target)
    return [name for factor in factors for name in units.names(target) if units.factor(name, target) == factor]


@lru_cache(maxsize=16384)
def meaning(text: str) -> Meaning:
    tags, symbol = set(concepts(text)), ""
    by_word = next((name for name in _BY_WORD if name in tags), "")
    line = joined(text)
    for finder, said in _SYMBOLS:
        match = finder.search(line.translate(_LOOK_ALIKES))
        if match and (not by_word or by_word == said[0] or said[0] in ("radial", "axial")):
            tags.update(said)
            symbol, by_word = line[match.start() : match.end()], by_word or said[0]
            break
    if _MULTIPLIER.search(text):
        tags.add("scaled")
    is_load = bool(tags & {"radial", "axial"})
    quantity = "force" if is_load else by_word
    without_symbol = text if symbol in ("", "kW1", "HP1") else text.replace(symbol, " ", 1)
    for measures in sorted(_UNIT_OF, key=lambda name: name != quantity):
        if found := units_in(re.sub("(?i)(kW|HP) ?1", r"\1", without_symbol), measures):
            if quantity == "ratio" and measures in ("length", "volume"):
                break
            return Meaning(frozenset(tags), measures, found[0] if len(found) == 1 else "", measures, symbol)
    return Meaning(frozenset(tags), quantity, symbol=symbol)

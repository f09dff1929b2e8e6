"""Finds model names, input speeds and motor powers in running text, with the patterns that find their like."""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from ..parsing import numbers, patterns
from . import vocabulary

_CAPITAL = "[A-ZА-ЯЁ]"
_RPM = r"(?:r\.?p\.?m\.?|min ?\^?-1|1/min|r(?:evs?)?/min|U/min|upm|giri/min|tr/min|d/d(?:ak)?|об/мин|мин ?-1|转/分)"
_NO_UNIT = rf"(?![.,]?\d| ?(?:k?Nm|daNm|k[WwgN]|KW|[Hh][Pp]|Hz|mm|lb|кВт|Нм|°|%|:|{_RPM}))"
_NAME = re.compile(
    rf"(?<![0-9A-Za-zА-я.=/-])\d?{_CAPITAL}(?:\.?{_CAPITAL}){{0,6}}(?:[ -]{_CAPITAL}{{1,4}})?[ -]?\d+(?:[.,]\d+)?"
    rf"{_NO_UNIT}"
    rf"(?:{_CAPITAL}+\d*|[-/_.]{_CAPITAL}*\d+(?:[.,]\d+)?|[-/]{_CAPITAL}+(?![A-Z ]*\d))*"
    rf"(?: \d{{1,4}}{_NO_UNIT}{_CAPITAL}{{0,2}})?(?: {_CAPITAL}{{1,2}}$)?(?![0-9A-Za-zА-я]| ?=)"
)
_SPEED = r"\d[., ]\d{3}|\d+"
_SPEED_AFTER_SYMBOL = re.compile(
    rf"(?<![a-z])(n ?(?:1N?|e|вх)) ?(?:[\[(]?{_RPM}[\])]?)? ?(?:[=:≈] ?| )(?P<speed>{_SPEED})(?![.,]?\d) ?{_RPM}?", re.I
)
_SPEED_BEFORE_UNIT = re.compile(rf"(?<![\w.,])(?P<speed>{_SPEED}) ?[\[(]?({_RPM})", re.I)
_SPEED_AFTER_WORDS = re.compile(rf"([^\W\d]+[\])]?) ?[=:]? ?(?P<speed>{_SPEED})$")
_POWER = re.compile(r"(?<![\w.,/-])(\d+(?:[.,]\d+)?) ?(kW|кВт|HP|CV|W)(?![a-zа-я])", re.I)
_POWER_AFTER_UNIT = re.compile(r"(kW|кВт|HP)[\])]? ?[=:]? ?(\d+(?:[.,]\d+)?)$", re.I)
_SIZE = re.compile(r"([^\W\d]+)\.?:? ?(\d{1,5})(?![.,]?\d| ?(?:-|–|\.\.|to|bis) ?\d)")
_FOOTNOTE = re.compile(r"[*†※]|\(?\d\)|N\.?B\b|Not[ae]\b")
_LONGEST_TITLE = 10  # words; a longer line is prose, which mentions models and speeds in passing


class Phrase(NamedTuple):
    text: str  # what it says
    pattern: str  # finds this and its like
    sure: bool = True  # False for a speed that nothing calls the input's


def any_of(options: Iterable[str]) -> str:
    """Longest first, so that no name is cut short."""
    return "|".join(sorted(set(options), key=lambda option: (-len(option), option)))


def shape(text: str) -> str:
    """The pattern for this text with any other figures in it."""
    pieces = re.split(r"(\d+(?:[.,]\d+)?)", patterns.flat(text))
    figures = (r"\d+" if piece.isdigit() else r"\d+(?:[.,]\d+)?" for piece in pieces[1::2])
    words = [patterns.literal(f"|{piece}|")[2:-2] for piece in pieces[::2]]
    return words[0] + "".join(figure + word for figure, word in zip(figures, words[1:], strict=True))


@lru_cache(maxsize=65536)
def figure(text: str, decimal: str = "") -> float | None:
    """The cell's number, if that is all that it holds."""
    try:
        number = numbers.read_ratio(text)
    except numbers.UnreadableError:
        return None
    return None if number.suffix else numbers.settle(number, text, decimal).value


@lru_cache(maxsize=16384)
def names(text: str) -> tuple[Phrase, ...]:
    lines = [patterns.flat(line) for line in text.splitlines()]
    if any(len(line.split()) > _LONGEST_TITLE for line in lines):
        return ()
    found = [match[0] for line in lines for match in _NAME.finditer(line)]
    return tuple(
        Phrase(name, shape(name)) for name in dict.fromkeys(found) if not vocabulary.NOT_A_MODEL.fullmatch(name)
    )


def is_name(text: str) -> bool:
    """Little but model names stands in the text."""
    return 2 * sum(len(name.text) for name in names(text)) > len(patterns.flat(text))


def is_model_label(text: str) -> bool:
    """In a header: `RS 28` is a model, though `RS` is a symbol; `T2N` is only a symbol, and `B3` a mounting."""
    if (size := _SIZE.fullmatch(patterns.flat(text))) and "model" in vocabulary.concepts(size[1]):
        return True
    symbol = vocabulary.meaning(text).symbol
    return is_name(text) and all(len(name.text) > max(2, len(symbol) + 1) for name in names(text))


def models(text: str) -> tuple[Phrase, ...]:
    """In a heading: names, or failing those a size such as `Size 40`. `B5` or `M1` there is a mounting."""
    line = patterns.flat(text)
    if len(line.split()) > _LONGEST_TITLE or _FOOTNOTE.match(line):
        return ()
    said = vocabulary.meaning(text)
    if found := [name for name in names(text) if len(name.text) > 2 and name.text != said.symbol]:
        return tuple(found)
    sizes = [match for match in _SIZE.finditer(line) if "model" in vocabulary.concepts(match[1])]
    return tuple(Phrase(match[2], rf"{match[1]}\W* (\d+)") for match in sizes)


def trade_names(text: str) -> tuple[Phrase, ...]:
    """A line that is only a word and a size, such as `Ultramax 350`."""
    match = re.fullmatch(r"([^\W\d]{3,}) (?!19\d\d|20\d\d)\d{2,4}[A-Z]?", patterns.flat(text))
    is_name = match and match[1].istitle() and not vocabulary.meaning(match[1]).tags
    return (Phrase(match[0], f"^{shape(match[0])}$"),) if match and is_name else ()


def series(text: str) -> tuple[Phrase, ...]:
    """`Type H2` or `RX series`: what a bare size is a size of."""
    line, code = patterns.flat(text), rf"{_CAPITAL}[A-ZА-ЯЁ0-9.]{{0,6}}"
    for match in re.finditer(rf"(?=\b([^\W\d]+):? ({code})(?![\w,]))", line):
        if "series" in vocabulary.concepts(match[1]) and len(line.split()) <= _LONGEST_TITLE:
            return (Phrase(match[2], rf"{match[1]}:? ({shape(match[2])})"),)
    for match in re.finditer(rf"(?=\b({code})[ -]?([^\W\d]{{2,}}))", line):
        if "series" in vocabulary.concepts(match[2]) and not vocabulary.concepts(match[1]):
            return (Phrase(match[1], rf"({shape(match[1])})-? {match[2]}"),)
    return ()


@lru_cache(maxsize=16384)
def speeds(text: str) -> tuple[Phrase, ...]:
    return tuple(speed for speed in _speeds(text) if len(speed.text) > 1)


def _speeds(text: str) -> tuple[Phrase, ...]:
    line, tags = patterns.flat(text), vocabulary.concepts(text)
    if found := list(_SPEED_AFTER_SYMBOL.finditer(line)):
        leads = (re.sub(r"\s*([=:≈])\s*", r" \1 ", line[match.start() : match.start("speed")]) for match in found)
        return tuple(
            Phrase(match["speed"], rf"n {patterns.literal(lead[1:])} ({_SPEED})\w*")
            for match, lead in zip(found, leads, strict=True)
        )
    is_input = bool(tags & {"input", "motor"})
    if re.search(r"[<≤>≥]|n ?2", line) or tags & {"maximum"} or ("output" in tags and not is_input):
        return ()
    if found := list(_SPEED_BEFORE_UNIT.finditer(line)):
        return tuple(Phrase(m["speed"], rf"({_SPEED}) \W?{patterns.literal(m[2])}", is_input) for m in found)
    if is_input and vocabulary.meaning(text).quantity == "speed" and (last := _SPEED_AFTER_WORDS.search(line)):
        return (Phrase(last["speed"], rf"{patterns.literal(last[1])} [=:]? ({_SPEED})$"),)
    return ()


def without_speeds(text: str) -> str:
    """`Ma [Nm] (n1=1450rpm)` is a torque, whatever else it mentions."""
    if not speeds(text):
        return text
    rest = _SPEED_BEFORE_UNIT.sub(" ", _SPEED_AFTER_SYMBOL.sub(" ", patterns.flat(text)))
    words = rest.split()
    for length, start in product(range(1, 5), range(len(words))):
        part = " ".join(words[start : start + length])
        if vocabulary.concepts(part) - {"rated"} == {"input", "speed"} and not vocabulary.meaning(part).unit:
            rest = " ".join(words[:start] + words[start + length :])
            break
    said = vocabulary.meaning(rest)
    return "" if said.quantity in ("", "speed") and "output" not in said.tags else rest


def motor_powers(text: str) -> tuple[Phrase, ...]:
    """A power with its unit. Of `0.75 kW (1 HP)`, the first."""
    line = patterns.flat(text)
    if len(line.split()) > _LONGEST_TITLE or "thermal" in vocabulary.meaning(text).tags:
        return ()
    if match := _POWER.search(line):
        return (Phrase(match[0], rf"(?<![\d.,/])[\d.,]+ {match[2]}"),)
    if match := _POWER_AFTER_UNIT.search(line):
        return (Phrase(f"{match[2]} {match[1]}", rf"{match[1]}\W* ([\d.,]+)$"),)
    return ()


def duties(text: str) -> tuple[Phrase, ...]:
    """`Duty class 2` or `60 Hz`: what sets apart two tables of the same units."""
    line = patterns.flat(text)
    for match in re.finditer(r"(?=\b((?:[^\W\d]+ ){1,3}?)(?:= ?)?(\d(?:[.,]\d+)?|I{1,3})\b(?![.,]?\d))", line):
        words = match[1].strip()
        if words.casefold() in vocabulary.entries("duty"):
            return (Phrase(f"{words} {match[2]}", rf"{words} =? (?:\d(?:[.,]\d+)?|I+)"),)
    return tuple(Phrase(hertz, "[56]0 Hz") for hertz in re.findall(r"\b[56]0 ?Hz", line))

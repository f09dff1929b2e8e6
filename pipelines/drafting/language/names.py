"""Finds the names of gear units and of their series in text, and makes the patterns that find their like."""

import re
from collections.abc import Iterable

from ...parsing import patterns, units
from .meaning import Reader
from .words import DATA

_CAPITAL = "A-ZА-ЯЁ"
_U = f"[{_CAPITAL}]"
_CORE = rf"\d{{0,2}}{_U}+(?:[.-]{_U}+)?(?:\d{{1,2}}(?= \d\d))?(?: {_U}{{1,2}}(?= \d))?[ .-]?\d+(?:\.\d{{1,2}}|,\d\b)?{_U}*|\d{{2,}}{_U}{{1,3}}|[a-z]{{1,2}}\d{{3}}(?=-{_U})"
_NAME = re.compile(rf"(?<![A-Za-zА-я\d.,/-])(?:{_CORE})(?:-[{_CAPITAL}\d]+(?![a-z]))*(?: {_U}{{1,3}}(?![\w=/.-]| ?[=\d]))?(?![A-Za-zА-я\d]|[.,]\d| ?[=°]| \d{{3}} ?k?N)")
_WORD_AND_NUMBER = re.compile(r"[A-Z][a-z]{3,} \d{2,4}")
_NOT_A_MODEL = re.compile(DATA["not_models"].replace(" |", "|"))
_CODE = re.compile(rf"(?<![A-Za-zА-я\d])\d?{_U}+(?:[.-]{_U}+)?\d?(?![A-Za-zА-я\d])")
SIZE = rf"\d+(?:\.\d)?{_U}{{0,2}}"
NAMED_SIZE = rf"{SIZE}(?:/\d)?"  # after its word, as in `Series 36/2`
MOTOR: str = DATA["motors"]
MOUNTING: str = DATA["mountings"]
MOTOR_KW = [kw * (units.factor(unit, "kW") or 1) for unit, listed in DATA["motor_powers"].items() for kw in listed]
MOST_SHAPES = 3  # of names that a pattern spells out
SHORTEST_WORD = 4  # letters; a shorter word in capitals may well be a series


def names_in(text: str, reader: Reader) -> list[str]:
    """`SIZE W826` gives `W826`, and `T2N` or `ISO 6336` nothing."""
    text = patterns.flat(text)
    if _WORD_AND_NUMBER.fullmatch(text) and reader.meaning(text).unknown:
        return [text]
    text = re.sub(rf"{_U}{{{SHORTEST_WORD},}}(?= )", lambda word: "·" if reader.words.is_listed(word[0]) else word[0], text)
    found = []
    for match in _NAME.finditer(text):
        name, after = match[0], text[match.end() :].split()[:1]
        head, _, last = name.rpartition(" ")
        if head and last.isalpha() and (units.is_unit(last) and len(last) > 1):
            continue
        is_a_figure = (after and len(after[0]) > 1 and units.is_unit(after[0])) or units.is_unit(name.lstrip("0123456789"))
        is_a_symbol = "symbol" in reader.tags(name) and not reader.meaning(name).unknown and len(re.findall(r"\d", name)) < 2
        if not (is_a_figure or is_a_symbol or _NOT_A_MODEL.fullmatch(name)):
            found.append(name)
    return found


def is_weak(name: str) -> bool:
    """`AD1` and `2S` are more often adapters and kinds of gearing than models."""
    return len(re.findall(r"\d", name)) < 2 and len(name) <= 3


def sizes_in(text: str, reader: Reader) -> list[tuple[str, str]]:
    """A bare number after a word for size, as in `Size 120`, with that word."""
    found = re.findall(rf"([^\W\d]{{3,}})\W{{0,2}}({NAMED_SIZE})(?![\w/]|[.,]\d| ?(?:\.\.|…|[-–] ?\d))", patterns.flat(text))
    return [(word, size) for word, size in found if reader.tags(word) & {"model", "series"}]


def series_in(text: str, reader: Reader) -> tuple[str, str] | None:
    """A code beside a word for series, as in `Type ZH2`: the pattern that finds it, and the code."""
    text = patterns.flat(text)
    for code in _CODE.finditer(text):
        if len(code[0]) >= SHORTEST_WORD and reader.words.is_listed(code[0]):
            continue
        before, after = re.search(r"([^\W\d]+)[: ]+$", text[: code.start()]), re.match(r"[ -]?([^\W\d]{2,})", text[code.end() :])
        if before and "series" in reader.tags(before[1]) and not re.match(r" ?\d", text[code.end() :]):
            return f"{before[1]}:? ({pattern_for([code[0]])})", code[0]
        first = reader.words.concepts(after[1])[:1] if after else []
        if after and first and "series" in first[0][1]:
            return f"({pattern_for([code[0]])})-? {after[1][: len(first[0][0])]}", code[0]
    return None


def is_code(text: str, reader: Reader) -> bool:
    """Capitals that are no word, unit or symbol, such as the name of a series."""
    return bool(_CODE.fullmatch(text)) and not reader.words.is_listed(text) and not units.is_unit(text) and not (len(text) > 2 and "symbol" in reader.tags(text))


def _digits(number: str, is_last: bool) -> str:
    """`N2` is no size of a series `N 0422`, and size 31,5 must never be cut to 31."""
    whole = r"\d\d+" if re.match(r"\d{3}", number) else r"\d+"
    return whole + r"(?:\.\d+|,\d)?" if is_last or not number.isdigit() else whole


def pattern_for(names: Iterable[str], any_letters: bool = False) -> str:
    """The pattern for names of the same shapes. With `any_letters`, also for those of other series."""

    def shape(name: str) -> str:
        text = re.sub(r"\d+(?:(?:\\\.|,)\d+)?", lambda number: _digits(number[0], is_last=number.end() == len(number.string)), patterns.literal(name))
        return re.sub(f"{_U}+", lambda run: "[A-Z]{1,5}" if run[0].isascii() else "[А-Я]{1,5}", text) if any_letters and name.isupper() else text

    names = list(names)
    any_letters |= len({re.sub(r"[\d.,]", "", name) for name in names}) > MOST_SHAPES
    shapes = sorted(set(map(shape, names)), key=lambda it: (-len(it), it))
    pattern = "|".join(shapes)
    return f"(?-i:{pattern})" if any_letters or min(map(len, shapes)) < 6 else f"(?:{pattern})" if len(shapes) > 1 else pattern

"""Finds the names of gear units and of their series in text, and makes the patterns that find their like."""

import re
from collections.abc import Iterable

from ...parsing import patterns, units
from .meaning import Reader
from .words import DATA

_U = "[A-ZА-ЯЁ]"
_NAME = re.compile(
    rf"""(?<![A-Za-zА-я\d.,/-])
    (?: \d{{0,2}}{_U}+(?:[.-]{_U}+)?(?:\d{{1,2}}(?=\ \d\d))?(?:\ {_U}{{1,2}}(?=\ \d))?  # series: 3МП, X.F, MR V
        [\ .-]?\d+(?:\.\d{{1,2}}|,\d\b)?{_U}*                                           # and the size
      | \d{{2,}}{_U}{{1,3}} | [a-z]{{1,2}}\d{{3}}(?=-{_U}) )                            # or 412C, or g500-H100
    (?:-[A-ZА-ЯЁ\d]+(?![a-z]))* (?:\ {_U}{{1,3}}(?![\w=/.-]|\ ?[=\d]))?                 # then any codes
    (?![A-Za-zА-я\d] | [.,]\d | \ ?[=°] | \ \d{{3}}\ ?k?N)""",
    re.VERBOSE,
)
_WORD_AND_NUMBER = re.compile(r"[A-Z][a-z]{3,} \d{2,4}")
_NOT_A_MODEL = re.compile(DATA["not_models"].replace(" |", "|"))
_CODE = re.compile(rf"(?<![A-Za-zА-я\d])\d?{_U}+(?:[.-]{_U}+)?\d?(?![A-Za-zА-я\d])")
SIZE = rf"\d+(?:\.\d)?{_U}{{0,2}}"
NAMED_SIZE = rf"{SIZE}(?:/\d)?"  # after its word, as in `Series 36/2`
_WORD_AND_SIZE = re.compile(rf"([^\W\d]{{3,}})\W{{0,2}}({NAMED_SIZE})(?![\w/]|[.,]\d| ?(?:\.\.|…|[-–] ?\d))")
MOTOR: str = DATA["motors"]
MOTOR_AT_THE_END = rf"(?-i:{MOTOR})$"
BEFORE_THE_MOTOR = rf"^(.+?\d\w*?)(?:-\.\.|-\d[A-Z])?(?: [-/+] |\s){MOTOR_AT_THE_END}"  # and before an adapter's code
MOUNTING: str = DATA["mountings"]
MOTOR_KW = [kw * (units.factor(unit, "kW") or 1) for unit, listed in DATA["motor_powers"].items() for kw in listed]
MOST_SHAPES = 3  # of names that a pattern spells out
SHORTEST_WORD = 4  # letters; a shorter word in capitals may well be a series


def names_in(text: str, reader: Reader) -> list[str]:
    """`SIZE W826` gives `W826`, and `T2N` or `ISO 6336` nothing."""
    text = patterns.flat(text)
    if _WORD_AND_NUMBER.fullmatch(text) and reader.meaning(text).unknown:
        return [text]
    text = re.sub(rf"{_U}+(?= )", lambda word: "·" if is_a_word(word[0], reader) else word[0], text)
    found = []
    for match in _NAME.finditer(text):
        name = match[0]
        neighbours = [*name.split()[1:][-1:], *text[match.end() :].split()[:1]]
        has_a_unit = any(len(it) > 1 and units.is_unit(it) for it in neighbours)
        is_a_figure = has_a_unit or units.is_unit(name.lstrip("0123456789"))
        is_a_symbol = "symbol" in reader.tags(name) and not reader.meaning(name).unknown and digits_in(name) < 2
        if not (is_a_figure or is_a_symbol or _NOT_A_MODEL.fullmatch(name)):
            found.append(name)
    return found


def names_in_a_cell(text: str, reader: Reader) -> list[str]:
    """A text that fills a cell passes for a name more easily. `C205/C203` is one combined unit."""
    is_combined = re.fullmatch(r"\S+/\S+", text) and names_in(text.split("/")[0], reader)
    in_lower_case = re.fullmatch(r"([A-Z][a-z]{1,2}) ?\d{2,}", text)  # as `Cb 3333`, but not `Kg 82` or `Tab 12`
    is_coded = in_lower_case and not (units.is_unit(in_lower_case[1]) or reader.words.is_listed(in_lower_case[1]))
    is_one = is_combined or is_coded or re.fullmatch(r"[A-Z]{2}\d", text)
    return [patterns.flat(text)] if is_one else names_in(text, reader)


def has_model_and_motor(text: str) -> bool:
    text = patterns.flat(text)
    return bool(re.fullmatch(rf"\D*\d.*?(?: ?[-/+] ?| ){MOTOR}", text)) and not re.fullmatch(MOTOR, text)


def is_a_word(text: str, reader: Reader) -> bool:
    return len(text) >= SHORTEST_WORD and reader.words.is_listed(text)


def is_a_letter(name: str) -> bool:
    """Whether it looks like a letter of a drawing, or like a mounting position."""
    return bool(re.fullmatch(r"[A-Z]{1,2} ?\d|[A-Z] ?[01]\d|[A-Z]\d{0,2} [A-Z]\d{1,2}", name))


def digits_in(name: str) -> int:
    return sum(map(str.isdigit, name))


def is_weak(name: str) -> bool:
    """`AD1` and `2S` are more often adapters and kinds of gearing than models."""
    return digits_in(name) < 2 and len(name) <= 3


def sizes_in(text: str, reader: Reader) -> list[tuple[str, str]]:
    """A bare number after a word for size, as in `Size 120`, with that word."""
    found = _WORD_AND_SIZE.findall(patterns.flat(text))
    return [(word, size) for word, size in found if reader.tags(word) & {"model", "series"}]


def series_in(text: str, reader: Reader) -> str | None:
    """The pattern for a code beside a word for series, as in `Type ZH2`."""
    text = patterns.flat(text)
    for code in (code for code in _CODE.finditer(text) if not is_a_word(code[0], reader)):
        before, rest = re.search(r"([^\W\d]+)[: ]+$", text[: code.start()]), text[code.end() :]
        if before and "series" in reader.tags(before[1]) and not re.match(r" ?\d", rest):
            return f"{before[1]}:? ({pattern_for([code[0]])})"
        for after in re.findall(r"^[ -]?([^\W\d]{2,})", rest):
            for word, concepts in reader.words.concepts(after)[:1]:
                if "series" in concepts:
                    return f"({pattern_for([code[0]])})-? {after[: len(word)]}"
    return None


def is_code(text: str, reader: Reader) -> bool:
    """Capitals that are no word, unit or symbol, such as the name of a series."""
    is_known = reader.words.is_listed(text) or units.is_unit(text) or (len(text) > 2 and "symbol" in reader.tags(text))
    return bool(_CODE.fullmatch(text)) and not is_known


def pattern_for(names: Iterable[str], any_letters: bool = False) -> str:
    """The pattern for names of the same shapes. With `any_letters`, also for those of other series."""
    names = list(names)
    any_letters |= len({re.sub(r"[\d.,]", "", name) for name in names}) > MOST_SHAPES
    shapes = sorted({_shape(name, any_letters) for name in names}, key=lambda it: (-len(it), it))
    pattern = "|".join(shapes)
    if any_letters or min(map(len, names)) < SHORTEST_WORD:  # these would match words in lower case
        return f"(?-i:{pattern})"
    return f"(?:{pattern})" if len(shapes) > 1 else pattern


def _shape(name: str, any_letters: bool) -> str:
    def digits(number: re.Match[str]) -> str:
        """The pattern for `N0422` must not match `N2`, and that for `31` must take in all of `31,5`."""
        whole = r"\d\d+" if re.match(r"\d{3}", number[0]) else r"\d+"
        return whole if number[0].isdigit() and number.end() < len(number.string) else whole + r"(?:\.\d+|,\d)?"

    shape = re.sub(r"\d+(?:(?:\\\.|,)\d+)?", digits, patterns.literal(name))
    if any_letters and re.fullmatch(r"\w*[А-Я]\w*-[\d.,]+", name):  # Russian series mix digits and letters freely
        return r"\d?[А-Я][\dА-Я]*-\d+(?:\.\d+|,\d)?"
    if any_letters and name.isupper():
        return re.sub(f"{_U}+", lambda run: "[A-Z]{1,5}" if run[0].isascii() else "[А-Я]{1,5}", shape)
    return shape

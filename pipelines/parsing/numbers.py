"""Numbers, bands and dimensions as catalogues print them. What cannot be read for certain is an error, not a guess."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from math import gcd
from typing import NamedTuple


class UnreadableError(ValueError):
    """The text is not what its column should hold."""


class Number(NamedTuple):
    value: float
    step: float  # the last printed digit's worth
    mark: str = ""  # the decimal mark that this text proves
    grouped: float | None = None  # `1,450` only: its value if the mark groups thousands
    suffix: str = ""  # what follows the digits, such as a unit


class Band(NamedTuple):
    low: float | None
    high: float | None
    bounds: str = "[]"

    def __str__(self) -> str:
        if self.low == self.high:
            return f"{self.low:.12g}"
        low = "" if self.low is None else f"{self.low:.12g} {'≤' if self.bounds[0] == '[' else '<'} "
        high = "" if self.high is None else f" {'≤' if self.bounds[1] == ']' else '<'} {self.high:.12g}"
        return f"{low}x{high}"


class Dimension(NamedTuple):
    number: Number | None
    tolerance: str | None = None


_FOOTNOTE = re.compile(r"(?<=[\d)])\s*[⁽]?[⁰¹²³⁴-⁹]+[⁾)]?$|(?<=\d)\s*[*†‡]+$")
_SIGNS = str.maketrans(
    {
        "−": "-",
        "–": "-",
        "—": "-",
        "‐": "-",
        "―": "-",
        "’": "'",
        "⩽": "≤",
        "≦": "≤",
        "⩾": "≥",
        "≧": "≥",
        "٫": ".",
        "٬": "'",
    }
)
_TOTAL = re.compile(
    r"(?i)(grand |sub-? ?|zwischen|gesamt)?(total(s|e|es)?|totaal|sum|summe|suma|somme|gesamt|ergebnis|average"
    r"|mittelwert|razem|celkem|toplam|итого|всего|合计|总计|合計|합계)( ?\(.*\))? ?:?"
)
_FOREIGN_DIGIT = re.compile(r"(?![0-9])\d")
_TYPESET_FRACTION = re.compile(r"(?<=\d)(?:[¼-¾⅓-⅞]|[⁰¹²³⁴-⁹]+[/⁄][₀-₉]+)")
_FRACTION = re.compile(r"(?:(\d+)[ -])?(\d\d?)([/⁄])(2|3|4|5|6|8|10|16|32|64|(?<=^1/)[1-5]\d) ?([^\d\s.,/:].*)?")
_BLANK = re.compile(r"[-/\\_.…·•\s]*|n\.?/?a\.?", re.IGNORECASE)
_ON_REQUEST = re.compile(
    r"^\(?\*+\)?$|on request|consult|contact|a richiesta|auf anfrage|sur demande|bajo pedido|a pedido|по запросу|请咨询"
    r"|talep|istek üzerine",
    re.IGNORECASE,
)
_DIGITS = r"[.,]?\d(?:[\d.,']|(?<=\d) (?=\d{3}(?!\d)))*"
_NUMBER = re.compile(rf"([-+]?) ?({_DIGITS})(?:[eE]([-+]\d+))?\s*([^\d\s.,].*)?", re.DOTALL)
_GROUPED = re.compile(r"([1-9]\d{0,2}(?:([ '.,])\d{3})(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?")
_PLAIN = re.compile(r"(0|[1-9]\d*)?(?:([.,])(\d+))?")
_EITHER_WAY = re.compile(r"(?<![\d.,'])(?<!\d )([1-9]\d{0,2})[.,](\d{3})(?![.,]?\d)")
_RATIO = re.compile(r"(?:i\s*=\s*)?(?:(.+?)\s*[:/]\s*1|1\s*[:/]\s*(.+)|(.+))", re.IGNORECASE | re.DOTALL)


@lru_cache(maxsize=65536)
def tidy(text: str) -> str:
    """Ordinary digits and signs, single spaces, and no footnote mark. Line breaks stay: they never group digits."""
    text = unicodedata.normalize("NFKC", _FOOTNOTE.sub("", apart_from_fractions(text.strip()))).translate(_SIGNS)
    text = _FOREIGN_DIGIT.sub(lambda digit: str(int(digit[0])), text)
    return re.sub(r"[^\S\n]+", " ", text).replace("<=", "≤").replace(">=", "≥").strip()


def apart_from_fractions(text: str) -> str:
    """A space before each `½` or `¹/₂`. Folded without one, `2½` would read `21/2`."""
    return _TYPESET_FRACTION.sub(lambda match: f" {unicodedata.normalize('NFKC', match[0])}".replace("/", "⁄"), text)


def has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def is_blank(text: str) -> bool:
    return _BLANK.fullmatch(tidy(text)) is not None


@lru_cache(maxsize=4096)
def is_total(text: str) -> bool:
    """Whether this is the word that a spreadsheet's row of sums or means begins with."""
    return _TOTAL.fullmatch(text.strip()) is not None


def is_on_request(text: str) -> bool:
    return not has_digit(text) and _ON_REQUEST.search(tidy(text)) is not None


@lru_cache(maxsize=65536)
def read_number(text: str, fractions: bool = False) -> Number:
    """With `fractions`, a bare `3/4` is one number. Elsewhere it may be two."""
    if fraction := _read_fraction(tidy(text), fractions):
        return fraction
    match = _NUMBER.fullmatch(tidy(text))
    if not match:
        raise UnreadableError("it is not a number")
    sign = (-1 if match[1] == "-" else 1) * 10.0 ** max(-30, min(30, int(match[3] or 0)))
    digits, suffix = match[2], match[4] or ""
    plain, grouped = _PLAIN.fullmatch(digits), _GROUPED.fullmatch(digits)
    if plain:
        value, step = float(f"{plain[1] or 0}.{plain[3] or 0}"), 10.0 ** -len(plain[3] or "")
        if grouped:
            return Number(sign * value, step * abs(sign), "", sign * float(plain[1] + plain[3]), suffix)
        return Number(sign * value, step * abs(sign), plain[2] or "", None, suffix)
    if grouped:
        value = float(f"{grouped[1].replace(grouped[2], '')}.{grouped[4] or 0}")
        mark = grouped[3] or {",": ".", ".": ","}.get(grouped[2], "")
        return Number(sign * value, 10.0 ** -len(grouped[4] or "") * abs(sign), mark, None, suffix)
    raise UnreadableError("it breaks off after its decimal mark" if digits[-1] in ".," else "its digits make no number")


def _read_fraction(text: str, may_be_bare: bool) -> Number | None:
    """`7 1/2`, `1-3/8`, or any with the fraction slash. Only a proper one in lowest terms."""
    match = _FRACTION.fullmatch(text)
    if not match or not (match[1] or match[3] == "⁄" or may_be_bare):
        return None
    whole, top, bottom = (int(match[group] or 0) for group in (1, 2, 4))
    if not 0 < top < bottom or gcd(top, bottom) > 1:
        return None
    return Number(whole + top / bottom, min(1 / bottom, 0.1), suffix=match[5] or "")


@lru_cache(maxsize=65536)
def read_ratio(text: str) -> Number:
    """`126`, `126:1`, `1:126` and `1/126` are all a reduction of 126."""
    if fraction := _read_fraction(tidy(text), False):
        return fraction
    match = _RATIO.fullmatch(tidy(text))
    return read_number((match[1] or match[2] or match[3]) if match else text)


def settle(number: Number, text: str, decimal: str) -> Number:
    """Reads `1,450` by the decimal mark that is known to be in use."""
    if number.grouped is None or not decimal:
        return number
    if decimal in tidy(text).removesuffix(number.suffix):
        return number._replace(grouped=None)
    return number._replace(value=number.grouped, step=1.0, grouped=None)


def two_readings(text: str) -> str | None:
    """What to tell a person who has typed `4.000` or `1,125`, with a spelling of each reading that has no other."""
    text = tidy(text)
    if not _EITHER_WAY.search(text):
        return None
    small = _EITHER_WAY.sub(lambda found: f"{found[1]}.{found[2]}".rstrip("0").rstrip("."), text)
    large, padded = _EITHER_WAY.sub(r"\1\2", text), _EITHER_WAY.sub(r"\g<0>0", small)
    advice = "it as one of those" if padded == small else f"{padded} or {large}"
    return f"{text} could be {small} or {large}; write {advice}"


def decimal_mark(texts: Iterable[str]) -> str:
    """The decimal mark that these cells prove, or '' if they prove none or both."""
    marks = set()
    for text in texts:
        try:
            marks.add(read_ratio(text).mark)
        except UnreadableError:
            continue
    marks.discard("")
    return marks.pop() if len(marks) == 1 else ""


_WORDS_FOR_SIGNS = (
    (r"\b(up to|fino a|bis zu|jusqu'à|hasta|até|max)\b\.?|^(bis|до)\b", "≤"),
    (r"\b(over|above|more than|oltre|über|plus de|más de|свыше|более)\b", ">"),
    (r"\b(below|under|less than|unter|менее)\b", "<"),
    (r"(?<=[\d°C ])\b(to|a|à|bis|до)\b(?= ?[-+]?\d)|\.{2,}|[÷~〜]", "~"),
)
_N = rf"([-+]?{_DIGITS})"
_ONE_SIDED = re.compile(rf"([<≤>≥]) ?{_N}")
_REVERSED = re.compile(rf"{_N} ?([<≤>≥])")
_TWO_SIDED = re.compile(rf"{_N} ?([<≤>≥]) ?([<≤>≥]) ?{_N}")
_RANGE = re.compile(rf"([>≥]?) ?{_N} ?(?:[~-]|(?=[<≤])) ?([<≤]?) ?{_N}")


def read_band(text: str, decimal: str = "") -> Band:
    """`5 < Z ≤ 30`, `136 ÷ 219`, `> 10`, or a single figure such as `40 °C`."""
    bare = tidy(text).replace("\n", "  ")
    for words, sign in _WORDS_FOR_SIGNS:
        bare = re.sub(words, sign, bare, flags=re.IGNORECASE)
    bare = re.sub(r"(?:1/)?min ?-1|1/min|[^\W\d]\w*(?:/\w+)?|[°%=\[\]()]", " ", bare)
    bare = re.sub(r" ?([<≤>≥~]) ?", r"\1", re.sub(r"(?<!\d) +| +(?!\d)", " ", bare).strip())

    def figure(digits: str) -> float:
        number = settle(read_number(digits), digits, decimal)
        if number.grouped is not None:
            raise UnreadableError(f"{digits} could be {number.value:g} or {number.grouped:g}")
        return number.value

    if match := _ONE_SIDED.fullmatch(bare):
        return _one_sided(match[1], figure(match[2]))
    if match := _REVERSED.fullmatch(bare):
        return _one_sided(match[2].translate(str.maketrans("<≤>≥", ">≥<≤")), figure(match[1]))
    if match := _TWO_SIDED.fullmatch(bare):
        first, second, signs = figure(match[1]), figure(match[4]), match[2] + match[3]
        if set(signs) <= set(">≥"):
            first, second, signs = second, first, signs[::-1].translate(str.maketrans(">≥", "<≤"))
        if set(signs) <= set("<≤") and first < second:
            return Band(first, second, "(["[signs[0] == "≤"] + ")]"[signs[1] == "≤"])
    elif match := _RANGE.fullmatch(bare):
        low, high = sorted((figure(match[2]), figure(match[4])))
        return Band(low, high, "[("[match[1] == ">"] + "])"[match[3] == "<"])
    elif re.fullmatch(_N, bare):
        return Band(figure(bare), figure(bare))
    raise UnreadableError("it is neither a figure nor a range")


def _one_sided(sign: str, figure: float) -> Band:
    if sign in "<≤":
        return Band(None, figure, "(]" if sign == "≤" else "()")
    return Band(figure, None, "[)" if sign == "≥" else "()")


_TOLERANCE = re.compile(r"(?:js|JS|[a-hjkmnpr-uA-HJKNPR-U]|M)\d{1,2}|[±+-] ?[\d.,]+(?:\s*/?\s*[+-]? ?[\d.,]+)?")
_INCH_MARKS = ('"', "′′", "”")
_SEVERAL_FIGURES = re.compile(r"[\d.,'\s]+")


@lru_cache(maxsize=65536)
def read_dimension(text: str, inches: bool = False) -> Dimension:
    """`28 j6` has a figure and a fit. `M8` and `8x7x45` are sound, but not one figure."""
    bare = re.sub(r"^[ØøΦφ⌀∅ф] ?", "", tidy(text))
    inches = inches or bare.endswith(_INCH_MARKS)
    if "/" in bare and not inches and _FRACTION.fullmatch(bare):  # a thread, or a range and a further figure
        return Dimension(None)
    try:
        number = read_number(bare, inches)
    except UnreadableError:
        if _SEVERAL_FIGURES.fullmatch(bare):
            raise
        return Dimension(None)
    if not number.suffix or number.suffix in _INCH_MARKS:
        return Dimension(number)
    is_range = re.fullmatch(r"- ?([\d.,]+)", number.suffix) and not re.match(r"- ?0[.,]", number.suffix)
    if _TOLERANCE.fullmatch(number.suffix) and not is_range:
        return Dimension(number, " ".join(number.suffix.split()))
    return Dimension(None)

"""Units as catalogues print them, and their worth in the warehouse's own."""

import re
import unicodedata
from functools import cache

_KGF, _LBF, _INCH = 9.80665, 4.4482216152605, 0.0254

# The warehouse's unit -> spellings of each unit of the same quantity -> how many of the warehouse's one is.
_SPELLINGS: dict[str, dict[str, float]] = {
    "Nm": {
        "Nm Нм Hм Hm 牛米 newtonmetre newtonmetres newtonmeter newtonmeters": 1,
        "kNm кНм": 1e3,
        "daNm": 10,
        "Ncm": 0.01,
        "milliNm": 1e-3,
        "kgfm kgm kpm кгсм": _KGF,
        "kgfcm kgcm": _KGF / 100,
        "lbin inlb inlbs lbsin lbfin inlbf poundinch poundinches inchpound inchpounds": _LBF * _INCH,
        "ozin inoz": _LBF * _INCH / 16,
        "lbft ftlb ftlbs lbsft lbfft ftlbf poundfeet footpound footpounds": _LBF * _INCH * 12,
    },
    "kW": {
        "kW кВт 千瓦 kilowatt kilowatts": 1,
        "W Вт watt": 1e-3,
        "hp 马力 horsepower": 0.745699872,
        "cv PS лс": 0.73549875,
    },
    "N": {"N Н": 1, "kN кН": 1e3, "daN": 10, "kgf kp kg кгс": _KGF, "lbf lb lbs": _LBF},
    "rpm": {
        "rpm r.p.m min-1 1/min r/min rev/min revs/min U/min giri/min tr/min d/d d/dak "
        "obr/min ot/min omw/min upm об/мин мин-1 转/分": 1
    },
    "mm": {"mm мм": 1, "cm": 10, 'in inch inches "': 25.4},
    "kg": {"kg kgs кг": 1, "lb lbs lbm pounds": 0.45359237, "g": 1e-3},
    "l": {
        "l lt litre litres liter liters litri litros litry dm3 л 升": 1,
        "ml cm3 cc": 1e-3,
        "gal gallon gallons usgal usgallons": 3.785411784,
        "qt qts quart quarts": 0.946352946,
        "pt pint pints": 0.473176473,
        "impgal impgallon impgallons ukgal": 4.54609,
        "imppt imppint imppints ukpt": 0.56826125,
        "floz oz ounces": 0.0295735295625,
    },
    "kgm2": {"kgm2": 1, "kgcm2": 1e-4, "kgmm2": 1e-6, "gcm2": 1e-7, "lbft2": 0.0421401101, "lbin2": 0.000292639653},
    "1": {"%": 0.01},
    "%": {"%": 1, "min/h": 100 / 60, "share": 100},
    "°C": {"°C ° C": 1},
    "m": {"m": 1, "ft feet foot": 0.3048},
    "h": {"h h/d hr hrs hours ч": 1},
    "arcmin": {"arcmin ' ′": 1, "arcsec": 1 / 60, "° deg": 60},
    "Nm/arcmin": {"Nm/arcmin Nm/'": 1},
    "dB": {"dB dBA дБ": 1},
}
_BETWEEN_LETTERS = r"[\s.·•∙⋅*×x-]{0,3}"


def _folded(text: str) -> str:
    # In a sans-serif face OCR cannot tell `lb` from `Ib`.
    text = re.sub(r"(?<![A-Za-z])Ib(?=[sf]?(?![a-z])|f?in|f?ft)", "lb", unicodedata.normalize("NFKC", text))
    text = re.sub(r"\bm(?=N[·.]?m\b)", "milli", text)  # in lower case, `M Nm` would look the same
    return text.replace("−", "-").casefold()


def _plain(unit: str) -> str:
    return re.sub(r"[\s.·•∙⋅*×^\[\]()]|-(?!1)", "", _folded(unit))


_FACTORS = {
    target: {_plain(name): factor for names, factor in spellings.items() for name in names.split()}
    for target, spellings in _SPELLINGS.items()
}


def factor(unit: str, target: str) -> float | None:
    """How many `target` one `unit` is; None if it is no unit of that quantity."""
    return 1.0 if unit == target else _FACTORS.get(target, {}).get(_plain(unit))


@cache
def is_unit(text: str) -> bool:
    """Of any quantity."""
    return _plain(text) in ("hz", "v") or any(
        _plain(text) in spellings for spellings in _FACTORS.values() if text != "C"
    )


def spelling(unit: str, target: str) -> str | None:
    """A unit of `target`'s quantity as a recipe spells it; None if it is none."""
    worth = factor(unit, target)
    return next((name for name in names(target) if factor(name, target) == worth), None)


def names(target: str) -> list[str]:
    return [spellings.split()[0] for spellings in _SPELLINGS.get(target, {})]


@cache
def standard(unit: str) -> tuple[str, float]:
    """The warehouse's unit for a free-standing one, with the factor; an unknown unit stays as it is."""
    for target in ("mm", "kg", "Nm", "kW", "N", "l", "rpm"):
        if (found := factor(unit, target)) is not None:
            return target, found
    return unit, 1.0


@cache
def _finder(target: str) -> re.Pattern[str]:
    # "in" and a lone letter are too often a word or a symbol: in a header they count only in brackets or at its end.
    spelled = sorted(_FACTORS[target], key=len, reverse=True)
    long = "|".join(_BETWEEN_LETTERS.join(map(re.escape, name)) for name in spelled if len(name) > 1 and name != "in")
    short = "|".join(re.escape(name) for name in spelled if len(name) == 1 or name == "in")
    return re.compile(
        rf"(?<![a-zа-я])({long or '(?!)'})(?![a-zа-я0-9])|(?:[\[(,]\s*|\n)({short or '(?!)'})\s*(?:[\])]|$)"
    )


def in_header(text: str, target: str) -> list[float]:
    """The factors of the units of `target`'s quantity that a header cell names."""
    if target not in _FACTORS:
        return []
    found = (match[1] or match[2] for match in _finder(target).finditer(_folded(text)))
    factors = (
        _FACTORS[target].get(_plain(name), _FACTORS[target].get(_plain(name.replace("x", "")))) for name in found
    )
    return list(dict.fromkeys(factor for factor in factors if factor is not None))

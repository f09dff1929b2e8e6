"""Which peer reads, and how. Only settings that move cell boxes are allowed: none takes a path or loads a model."""

import difflib
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

Convert = Callable[[Any], Any]  # raises ValueError with what it expected


@dataclass(frozen=True)
class Peer:
    """A library and its checked settings. Make one with `peer_of`."""

    name: str
    settings: dict[str, Any] = field(default_factory=dict)

    def __str__(self) -> str:
        given = ", ".join(f"{key}={value}" for key, value in sorted(self.settings.items()))
        return f"{self.name} ({given})" if given else self.name

    def __hash__(self) -> int:
        return hash(str(self))

    @property
    def has_given_columns(self) -> bool:
        return bool(self.settings.keys() & {"columns", "explicit_vertical_lines"})


CAMELOT, PDFPLUMBER = Peer("camelot"), Peer("pdfplumber")
PDFPLUMBER_UNRULED = Peer("pdfplumber", {"vertical_strategy": "text", "horizontal_strategy": "text"})


class SettingError(ValueError):
    """`key` is the setting at fault, or None if it is the reader's name."""

    def __init__(self, message: str, key: str | None = None) -> None:
        super().__init__(message)
        self.key = key


def _number(least: float = 0, most: float = math.inf, *, whole: bool = False) -> Convert:
    limits = f" from {least:g} to {most:g}" if most < math.inf else f" of at least {least:g}" * (least > -math.inf)

    def convert(value: Any) -> float:
        try:
            number = float(str(value))
        except ValueError:
            number = math.nan
        if not (math.isfinite(number) and least <= number <= most) or (whole and not number.is_integer()):
            raise ValueError(f"a {'whole ' * whole}number{limits}")
        return int(number) if number.is_integer() else number

    return convert


def _one_of(*choices: str) -> Convert:
    def convert(value: Any) -> str:
        if value not in choices:
            raise ValueError(f"one of: {', '.join(choices)}")
        return str(value)

    return convert


def _switch(value: Any) -> bool:
    return bool(_one_of("true", "false")(str(value).lower()) == "true")


def _listed(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]


def _places(value: Any) -> list[float]:
    try:
        return [_number(-math.inf)(part) for item in _listed(value) or [""] for part in str(item).split(",")]
    except ValueError:
        raise ValueError("places in points, such as 72,150,230") from None


def _places_by_table(value: Any) -> list[str]:
    """camelot takes a text of places for each table. Plain numbers are the places of one table."""
    items = _listed(value)
    tables = items if any(isinstance(item, list | tuple) or "," in str(item) for item in items) else [items]
    return [",".join(map(str, _places(table))) for table in tables]


def _areas(value: Any) -> list[str]:
    areas = _places_by_table(value)
    if any(area.count(",") != 3 for area in areas):
        raise ValueError("left, top, right and bottom in points from the lower left corner, such as 50,700,550,400")
    return areas


def _texts(value: Any) -> list[str]:
    if not all(isinstance(item, str) and item for item in _listed(value)):
        raise ValueError("a text, or a list of texts")
    return _listed(value)


_STRATEGY = _one_of("lines", "lines_strict", "text", "explicit")
_CAMELOT_UNRULED: dict[str, Convert] = {
    "columns": _places_by_table,
    "header_text": _texts,
    "footer_text": _texts,
    "edge_tol": _number(),
    "row_tol": _number(),
    "column_tol": _number(-math.inf),
}
_CAMELOT_RULED: dict[str, Convert] = {
    "engine": _one_of("combined", "raster", "vector"),
    "process_background": _switch,
    "line_scale": _number(1, 500, whole=True),
    "line_tol": _number(),
    "joint_tol": _number(),
    "threshold_blocksize": _number(3, 999, whole=True),
    "threshold_constant": _number(-255, 255),
    "iterations": _number(0, 20, whole=True),
    "erode_iterations": _number(0, 20, whole=True),
    "resolution": _number(36, 600, whole=True),
}
SETTINGS: dict[str, dict[str, Convert]] = {
    "camelot": {
        "flavor": _one_of("lattice", "stream", "network", "hybrid", "auto"),  # `ml` would download a model
        "table_areas": _areas,
        "table_regions": _areas,
        **_CAMELOT_UNRULED,
        **_CAMELOT_RULED,
    },
    "pdfplumber": {
        "vertical_strategy": _STRATEGY,
        "horizontal_strategy": _STRATEGY,
        "explicit_vertical_lines": _places,
        "explicit_horizontal_lines": _places,
        **{
            f"{kind}{axis}_tolerance": _number()
            for kind in ("snap", "join", "intersection", "text")
            for axis in ("", "_x", "_y")
        },
        "edge_min_length": _number(),
        "edge_min_length_prefilter": _number(),
        "min_words_vertical": _number(whole=True),
        "min_words_horizontal": _number(whole=True),
        "text_keep_blank_chars": _switch,
    },
}
_ABOUT_TEXT = ("split_text", "strip_text", "replace_text", "copy_text", "shift_text", "flag_size")


def peer_of(name: str, settings: Mapping[str, Any] | None = None) -> Peer:
    """Settings may be text, as YAML and the command line give them. Raises `SettingError`."""
    if name not in SETTINGS:
        raise SettingError(f"no reader is called `{name}`; {_hint(name, SETTINGS)}")
    checked = {}
    for key, value in (settings or {}).items():
        if name == "camelot" and key in _ABOUT_TEXT:
            raise SettingError(f"leave out `{key}`: camelot gives the cells' boxes, and gearhouse their text", key)
        if key not in SETTINGS[name]:
            raise SettingError(f"`{key}` is not an allowed setting of {name}; {_hint(key, SETTINGS[name])}", key)
        try:
            checked[key] = SETTINGS[name][key](value)
        except ValueError as error:
            raise SettingError(f"`{key}` cannot be '{value}'; expected {error}", key) from None
    (_check_camelot if name == "camelot" else _check_pdfplumber)(checked)
    return Peer(name, checked)


def _check_camelot(settings: dict[str, Any]) -> None:
    flavor = settings.get("flavor", "lattice")
    foreign = {"lattice": _CAMELOT_UNRULED, "stream": _CAMELOT_RULED, "network": _CAMELOT_RULED}.get(flavor, {})
    if key := next((key for key in settings if key in foreign), None):
        raise SettingError(f"`{key}` does not go with camelot's flavor `{flavor}`; set another `flavor`", key)
    if settings.get("threshold_blocksize", 1) % 2 == 0:
        raise SettingError("`threshold_blocksize` must be odd", "threshold_blocksize")
    areas, columns = settings.get("table_areas"), settings.get("columns")
    if areas and columns and len(areas) != len(columns):
        raise SettingError("`columns` needs one entry for each of `table_areas`", "columns")


def _check_pdfplumber(settings: dict[str, Any]) -> None:
    for way in ("vertical", "horizontal"):
        if settings.get(f"{way}_strategy") == "explicit" and len(settings.get(f"explicit_{way}_lines", ())) < 2:
            raise SettingError(f"`explicit` needs at least two `explicit_{way}_lines`", f"{way}_strategy")


def _hint(word: str, known: Iterable[str]) -> str:
    near = difflib.get_close_matches(str(word).lower(), list(known), n=1)
    return f"did you mean `{near[0]}`?" if near else f"expected one of: {', '.join(known)}"

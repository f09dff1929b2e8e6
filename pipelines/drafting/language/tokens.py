"""Cuts a label into symbols, units, stated figures and words, each with the concepts that it stands for."""

import re
from collections.abc import Iterator

from ...parsing import units
from .words import DATA, UNKNOWN, Concepts, Words

Token = tuple[str, Concepts]

NUMBER = r"\d+(?:[., ]\d{3})*(?:[.,]\d+)?"
STRAY = frozenset({UNKNOWN, "symbol"})
LONGEST_SUBSCRIPT = 4  # letters
LONGEST_UNIT = 3  # in chunks, as `lb. in. s2`

_UNIT = frozenset({"unit"})
_SHORT_UNITS = ("Nm", "kW", "HP", "hp", "kg", "kN", "mm")  # that are no word, wherever they stand
_SYMBOLS = [(re.compile(symbol), frozenset(said.split())) for symbol, said in DATA["symbols"].items()]
_LONE_SYMBOLS = [(re.compile(symbol), frozenset(said.split())) for symbol, said in DATA["lone_symbols"].items()]
_LOOK_ALIKES = str.maketrans("МТРК", "MTPK")
_LIKE_A_SYMBOL = re.compile(r"[A-Za-z]{1,3}\d[\w.]{0,4}|[MTPF][A-Za-z]{1,2}|F[ra][a-z]{1,2}")
_CHUNK = re.compile(r"[^\s\[\](){},;:=|]+")
_STATED = re.compile(rf"(?<![^\W\d])\w{{1,3}}\.?\w?\.? ?[=≥] ?{NUMBER}")
_JOINTS = re.compile(
    r"""(?<=[^\W\d]{4})/(?=[^\W\d]{4})            # a stroke between words, not within a unit
    | (?<=[^\W\d]{2})\.(?=HP|kW|Nm|RPM)           # Mech.HP
    | (?<=[\u2e80-\uffff])(?=[ -~]) | (?<=[ -~])(?=[\u2e80-\uffff])  # Chinese has no spaces
    | (?<=\d)(?=rpm|min|Hz|hr?s?\b|r/|kW)         # 1400rpm""",
    re.VERBOSE,
)


def tokens_of(lines: list[str], words: Words) -> Iterator[Token]:
    """Symbols, units and stated figures are taken out first. What lies between them is words."""
    prose: list[str] = []
    is_alone = sum(len(_CHUNK.findall(line)) for line in lines if not units.is_unit(line)) <= 1
    for line in lines:
        chunks = list(_CHUNK.finditer(_JOINTS.sub(" ", line)))
        while chunks:
            if _is_a_word_here(chunks, words):
                prose.append(chunks.pop(0)[0])
                continue
            count, found = _stated_figure(chunks) or _symbol_or_unit(chunks, is_alone) or _other(chunks[0], words)
            if found:
                yield from (*words.concepts(" ".join(prose)), *found)
            prose = [] if found else [*prose, chunks[0][0]]
            del chunks[:count]
    yield from words.concepts(" ".join(prose))


def _is_a_word_here(chunks: list[re.Match[str]], words: Words) -> bool:
    """Within a sentence, `na` is a Portuguese word and no output speed."""
    texts = [chunk[0] for chunk in chunks[:2]]
    is_within = chunks[0].start() > 0 and len(texts) == 2 and all(text.isalpha() and text.islower() for text in texts)
    return is_within and words.is_listed(texts[0]) and not any(map(units.is_unit, texts))


def _stated_figure(chunks: list[re.Match[str]]) -> tuple[int, list[Token]] | None:
    """How many chunks make a figure with its unit, as in `1 400 rpm`, and its token."""
    texts = [chunk[0] for chunk in chunks]
    if not (texts[0][0].isdigit() and texts[0][-1].isdigit()):
        return None
    start = 2 if len(texts) > 1 and re.fullmatch(r"\d{3}", texts[1]) else 1
    for end in range(min(start + 2, len(texts)), start, -1):
        if units.is_unit(unit := "".join(texts[start:end])):
            return end, [(unit, frozenset({"stated", "unit"}))]
    return None


def _symbol_or_unit(chunks: list[re.Match[str]], is_alone: bool) -> tuple[int, list[Token]] | None:
    line, start = chunks[0].string, chunks[0].start()
    is_bracketed = line[:start].rstrip().endswith(("[", "(", "{"))
    for count in range(min(LONGEST_UNIT, len(chunks)), 0, -1):
        text, end = "".join(chunk[0] for chunk in chunks[:count]), chunks[count - 1].end()
        if re.search(r"[\[(=]", line[start:end]):
            continue
        is_a_name = re.fullmatch("[A-Z]+", text) and re.match(r" \d{2,3}(?![\d.,]| ?(?:°|rpm|Hz|min))", line[end:])
        if (said := _symbol(text, is_alone)) and not is_a_name and not (is_bracketed and units.is_unit(text)):
            unit = [(text[:-1], _UNIT)] if text in ("kW1", "HP1") else []
            return count, [(text, said | {"stated" if _STATED.match(line, start) else "symbol"}), *unit]
        is_clear = is_bracketed or count == len(chunks) or len(text.strip(".")) > 2 or text in _SHORT_UNITS
        if is_clear and units.is_unit(text.lstrip("/")):
            return count, [(f"[{text}]" if is_bracketed else text.lstrip("/"), _UNIT)]
    return None


def _symbol(text: str, is_alone: bool) -> Concepts | None:
    bare = text.translate(_LOOK_ALIKES).rstrip("*'’′")
    symbols = _SYMBOLS + _LONE_SYMBOLS if is_alone else _SYMBOLS
    return next((said for symbol, said in symbols if symbol.fullmatch(bare)), None)


def _other(chunk: re.Match[str], words: Words) -> tuple[int, list[Token]]:
    """The tokens of a symbol with its unit, as `P1/kW`, or of an unknown symbol. A word gives none here."""
    head, _, unit = chunk[0].partition("/")
    if len(unit) > 1 and units.is_unit(unit) and (said := _symbol(head, is_alone=False)):
        return 1, [(head, said | {"symbol"}), (unit, _UNIT)]
    is_subscript = chunk.string[: chunk.start()].endswith(",") and len(chunk[0]) <= LONGEST_SUBSCRIPT
    is_like_one = is_subscript or _LIKE_A_SYMBOL.fullmatch(chunk[0])
    is_unknown = any(UNKNOWN in concepts for _, concepts in words.concepts(chunk[0]))
    return 1, [(chunk[0], STRAY)] if is_like_one and is_unknown else []

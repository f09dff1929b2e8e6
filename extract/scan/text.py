"""Which ink on a page is worth reading, and the words that it gives. In pixels."""

import re
from dataclasses import replace

from ..primitives import Word
from .blots import Blot, tight_runs
from .glyph_runs import Phrase, find_phrases
from .ink import Pixels
from .words import DIGIT_HEIGHT, read_phrase

UNREADABLE = "\ufffd"
_CONFIDENT = 0.85
_LEGIBLE = 0.72
_FEW = 60
_PROBES = 24


def read_words(ink: Pixels, phrases: list[Phrase], unit: float) -> tuple[list[Word], int]:
    """The words, and how many phrases that look like text could not be read.

    Regular phrases are read first, the rest only if in line with text: so drawings and photographs cost little.
    """
    readings: dict[Phrase, list[Word]] = {}
    regular = [phrase for phrase in phrases if phrase.is_regular]
    batch = regular[:: max(1, len(regular) // _PROBES)]
    readings.update((phrase, read_phrase(ink, phrase)) for phrase in batch)
    batch = regular if sum(map(_is_confident, readings.values())) >= 0.15 * len(readings) else []
    sure: list[Phrase] = []
    for _ in range(4):
        readings.update((phrase, read_phrase(ink, phrase)) for phrase in batch if phrase not in readings)
        sure = [phrase for phrase, words in readings.items() if _is_confident(words)]
        batch = [p for p in phrases if p not in readings and (_in_row(p, sure) or _in_column(p, sure, unit))]

    rest = [phrase for phrase in phrases if phrase not in readings and phrase.height >= 0.6 * unit]
    if sure and len(rest) <= _FEW:
        readings.update((phrase, words) for phrase in rest if _is_confident(words := read_phrase(ink, phrase)))

    figures = [phrase for phrase in sure if re.fullmatch(r"[\d.,]+", readings[phrase][0].text)]
    found: list[Word] = []
    illegible = 0
    for phrase, words in readings.items():
        if _is_icon(phrase, words, unit):
            continue
        if _is_confident(words) or _is_legible(words, phrase):
            found += _in_true_case(words, phrase, sure)
        elif _in_row(phrase, sure if phrase.is_regular else figures) and _in_column(phrase, figures, unit):
            # Where a figure should stand, a gap would pass for an empty cell.
            found += words or [_placed(UNREADABLE, phrase.box, phrase.box.middle, unit, 0.0)]
        else:
            found += [word for word in words if re.search(r"\d", word.text) and _is_confident([word])]
            illegible += phrase.is_regular and len(phrase.glyphs) > 3
    return found, illegible


def _is_confident(words: list[Word]) -> bool:
    letters = sum(len(word.text) for word in words)
    has_text = any(character.isalnum() for word in words for character in word.text)
    return has_text and sum((word.confidence or 0) * len(word.text) for word in words) >= _CONFIDENT * letters


def _is_icon(phrase: Phrase, words: list[Word], unit: float) -> bool:
    """Taller than the text and off any baseline, and the model is none too sure of the little it made of it."""
    tall = phrase.box.height > 1.8 * unit and not phrase.is_regular
    short = sum(len(word.text) for word in words) <= 3
    return tall and short and any((word.confidence or 0) < 0.9 for word in words)


def _is_legible(words: list[Word], phrase: Phrase) -> bool:
    letters = sum(len(word.text) for word in words)
    if letters < 0.5 * len(phrase.glyphs) and not any(word.text >= "\u2e80" for word in words):
        return False  # a script that the model lacks
    if any(re.search(r"\d[.,]?\d|^[A-Za-z][\dA-Z]$", word.text) and (word.confidence or 0) > 0.45 for word in words):
        return True
    return letters > 0 and sum((word.confidence or 0) * len(word.text) for word in words) >= _LEGIBLE * letters


def _in_true_case(words: list[Word], phrase: Phrase, sure: list[Phrase]) -> list[Word]:
    """`c` and `C` differ only in size, which the model cannot see in a symbol that stands alone."""
    if len(words) != 1 or not re.fullmatch(r"[CcSsVvWwXxZz]\d?", words[0].text):
        return words
    row = [other.height for other in sure if other is not phrase and _in_row(phrase, [other])]
    if len(row) < 2:
        return words
    share = phrase.glyphs[0].height / sorted(row)[3 * len(row) // 4]
    text = words[0].text
    return [replace(words[0], text=text.lower() if share < 0.82 else text.upper() if share > 0.92 else text)]


def _alike(one: Phrase, other: Phrase) -> bool:
    return 0.5 * other.height <= one.height <= 1.6 * other.height


def _in_row(phrase: Phrase, others: list[Phrase]) -> bool:
    return any(
        abs(other.baseline - phrase.baseline) <= 0.5 * other.height and _alike(phrase, other) for other in others
    )


def _in_column(phrase: Phrase, others: list[Phrase], unit: float) -> bool:
    return any(
        other.box.x0 < phrase.box.x1
        and phrase.box.x0 < other.box.x1
        and abs(other.baseline - phrase.baseline) <= 6 * unit
        and _alike(phrase, other)
        for other in others
    )


def _placed(text: str, box: Blot, middle: float, unit: float, confidence: float) -> Word:
    size = unit / DIGIT_HEIGHT
    baseline = middle + unit / 2
    return Word(text, box.x0, baseline - 0.8 * size, box.x1, baseline + 0.2 * size, size, confidence=confidence)


def evened(word: Word, unit: float) -> Word:
    """Brackets, accents and small letters sway the measured size; text near the page's usual size has that size."""
    size = unit / DIGIT_HEIGHT
    if not 0.75 * size <= word.size <= 1.25 * size:
        return word
    baseline = word.bottom - 0.2 * word.size
    return replace(word, top=baseline - 0.8 * size, bottom=baseline + 0.2 * size, size=size)


def with_footnotes_attached(words: list[Word]) -> list[Word]:
    """A raised `1)` that stands a little off its word is that word's mark all the same."""
    kept = []
    for word in words:
        hosts = [
            host
            for host in (words if re.fullmatch(r"\d\)", word.text) else ())
            if 0 <= word.x0 - host.x1 <= 0.8 * host.size
            and 0.12 * host.size <= host.bottom - word.bottom <= 0.6 * host.size
        ]
        if hosts:
            hosts[0].marks += (word.text,)
        else:
            kept.append(word)
    return kept


def lone_dashes(specks: list[Blot], words: list[Word], unit: float) -> list[Word]:
    """A flat speck at mid-height in a row of text. The model would pass over it."""
    dashes = []
    for speck in specks:
        if (
            speck.width >= max(1.4 * speck.height, 0.25 * unit)
            and speck.width <= 3 * unit
            and speck.height <= 0.3 * unit
        ):
            row = [word for word in words if abs(word.bottom - 0.5 * word.size - speck.middle) <= 0.22 * word.size]
            if row and not any(word.x0 < speck.x1 and speck.x0 < word.x1 for word in row):
                nearest = min(row, key=lambda word: abs(word.x0 - speck.x0))
                dashes.append(Word("-", speck.x0, nearest.top, speck.x1, nearest.bottom, nearest.size, confidence=1.0))
    return dashes


def take_turned_words(ink: Pixels, blots: list[Blot], unit: float) -> tuple[list[Word], list[Blot]]:
    """Words that run up or down an upright page, as narrow headers do, and the blots that remain."""
    level = {blot for run in tight_runs(blots, unit) if len(run) > 2 for blot in run}
    turned = [blot.transposed() for blot in blots if blot not in level]
    seeds = {
        blot
        for run in tight_runs(turned, unit)
        if len(run) > 2 and sum(blot.height > 0.9 * blot.width for blot in run) >= 0.4 * len(run)
        for blot in run
    }
    if not seeds:
        return [], blots
    words: list[Word] = []
    used: set[Blot] = set()
    for phrase in find_phrases(turned, [], unit)[0]:
        if sum(glyph in seeds for glyph in phrase.glyphs) < 0.4 * len(phrase.glyphs):
            continue
        found = max((_read_turned(ink, phrase, turn) for turn in (270, 90)), key=_score)
        if _is_confident(found) and sum(len(word.text) for word in found) >= max(3, 0.7 * len(phrase.glyphs)):
            words += found
            used.update(blot.transposed() for blot in phrase.glyphs + phrase.specks)
    return words, [blot for blot in blots if blot not in used]


def _score(words: list[Word]) -> float:
    return sum((word.confidence or 0) ** 4 * len(word.text) for word in words)


def _read_turned(ink: Pixels, phrase: Phrase, turn: int) -> list[Word]:
    """`phrase` is transposed, which is a quarter turn and a mirror image: undo the mirror."""
    height, width = ink.shape

    def upright(b: Blot) -> Blot:
        if turn == 270:
            return Blot(height - b.x1, b.top, height - b.x0, b.bottom)
        return Blot(b.x0, width - b.bottom, b.x1, width - b.top)

    view = ink.T[:, ::-1] if turn == 270 else ink.T[::-1]
    words = read_phrase(view, Phrase([upright(b) for b in phrase.glyphs], [upright(b) for b in phrase.specks]))
    if turn == 270:
        return [replace(w, x0=w.top, top=height - w.x1, x1=w.bottom, bottom=height - w.x0, turn=turn) for w in words]
    return [replace(w, x0=width - w.bottom, top=w.x0, x1=width - w.top, bottom=w.x1, turn=turn) for w in words]

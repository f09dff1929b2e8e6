"""Reading a phrase, checking the reading against the ink, and cutting it into words. In pixels."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import cv2
import numpy as np

from ..primitives import Word
from .blots import Blot, around
from .figures import against_ink
from .glyph_runs import Phrase
from .ink import Pixels
from .recogniser import Character, recognise

DIGIT_HEIGHT = 0.72  # of the font size
DOUBTFUL = 0.5  # the confidence of a reading that the ink contradicts

# Margin above and below as a share of the text's height, and horizontal stretch. The first is the cheapest.
_VIEWS = ((0.3, 0.8), (0.25, 1.15), (0.45, 1.4))
_SIDE_MARGIN = 0.2
_SURE = 0.95
_NUMBER = re.compile(r"\d+(?:[.,]\d+)*")
_ON_THE_LINE = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾⁻一–—", "0123456789()----")
_FOOTNOTE = re.compile(r"\(?\w{1,2}\)|\*+")


def crop_of(ink: Pixels, phrase: Phrase, margin: float = 0.3, lift: Sequence[Blot] = ()) -> Pixels:
    """The phrase alone, black on white: its neighbours and stray specks are left out, and `lift` is set on the line."""
    box = phrase.box
    side = _side(phrase)
    top = min(round(phrase.baseline - (1 + margin) * phrase.height), box.top - 1)
    bottom = max(round(phrase.baseline + margin * phrase.height), box.bottom + 1)
    crop = np.zeros((bottom - top, box.width + 2 * side), np.uint8)
    # The whole body is kept, with any stroke or point too faint to have made a blot.
    body = Blot(box.x0, max(int(phrase.baseline - phrase.height), box.top), box.x1, int(phrase.baseline))
    for blot in (body, *phrase.glyphs, *phrase.specks):
        x0, y0 = max(blot.x0 - 1, 0), max(blot.top - 1, 0)
        patch = ink[y0 : blot.bottom + 1, x0 : blot.x1 + 1]
        left = x0 - box.x0 + side
        crop[y0 - top : y0 - top + patch.shape[0], left : left + patch.shape[1]] = patch
    for blot in lift:
        columns = slice(blot.x0 - box.x0 + side - 1, blot.x1 - box.x0 + side + 1)
        glyph = crop[blot.top - top : blot.bottom - top, columns]
        tall = cv2.resize(glyph, (glyph.shape[1], body.height), interpolation=cv2.INTER_CUBIC)
        crop[blot.top - top - 1 :, columns] = 0
        crop[body.top - top : body.bottom - top, columns] = tall
    return 255 - cv2.convertScaleAbs(crop, alpha=255 / max(int(crop.max()), 1))


def _side(phrase: Phrase) -> int:
    return max(2, round(_SIDE_MARGIN * phrase.height))


def read_phrase(ink: Pixels, phrase: Phrase, thorough: bool = False) -> list[Word]:
    words: list[Word] = []
    for part, raised in _parts(ink, phrase):
        found = _read_part(ink, part, thorough)
        if raised and words and found:
            _attach_raised(words[-1], "".join(word.text for word in found), part.box.x1)
        else:
            words += found
    return words


def _parts(ink: Pixels, phrase: Phrase) -> list[tuple[Phrase, bool]]:
    """Raised glyphs are read by themselves, so that a footnote mark cannot lengthen a number."""
    runs: list[tuple[list[Blot], bool]] = []
    for glyph in sorted(phrase.glyphs + [speck for speck in phrase.specks if _is_small_glyph(speck, phrase)]):
        raised = False
        if runs:
            line = Phrase(runs[0][0][-8:])
            lifted = glyph.bottom <= line.baseline - (0.15 if runs[-1][1] else 0.3) * line.height
            high = glyph.top <= line.baseline - 0.95 * line.height and glyph.height <= 1.15 * line.height
            raised = lifted and high and (runs[-1][1] or glyph.centre > runs[-1][0][-1].x1)
            raised = raised and _is_clear_beneath(ink, glyph, line)
        if runs and runs[-1][1] == raised:
            runs[-1][0].append(glyph)
        else:
            runs.append(([glyph], raised))
    if len(runs) not in (2, 3):  # more are the tone marks and dots of a script, not footnotes
        return [(phrase, False)]
    parts = []
    specks = [speck for speck in phrase.specks if not _is_small_glyph(speck, phrase)]
    for number, (glyphs, raised) in enumerate(runs):
        end = around(glyphs).x1 if number + 1 < len(runs) else phrase.box.x1
        own = [speck for speck in specks if speck.centre <= end]
        specks = [speck for speck in specks if speck.centre > end]
        parts.append((Phrase(glyphs, own), raised))
    return parts


def _is_clear_beneath(ink: Pixels, glyph: Blot, line: Phrase) -> bool:
    """The upper half of a broken digit also looks raised, but the rest of it shows below, if faintly."""
    columns = slice(glyph.x0, glyph.x1)
    beneath = ink[glyph.bottom + 2 : int(line.baseline), columns]
    return bool(beneath.max(initial=0) < 0.33 * ink[glyph.top : glyph.bottom, columns].max())


def _is_small_glyph(speck: Blot, phrase: Phrase) -> bool:
    return speck.height >= 0.38 * phrase.height and speck.bottom < phrase.baseline - 0.3 * phrase.height


def _attach_raised(word: Word, text: str, x1: int) -> None:
    text = text.translate(_ON_THE_LINE)
    if text in ("o", "O", "0", "。"):
        word.text = word.text.removesuffix("°") + "°"
    elif footnotes := _FOOTNOTE.findall(text):
        word.marks += tuple(footnotes)
    elif word.text[-1].isdigit() and text[0].isdigit():
        word.marks += (text,)
    else:
        word.text += f" {text}" if word.text[-1].isdigit() and text[0] in "+-" else text
    word.x1 = x1


def _read_part(ink: Pixels, phrase: Phrase, thorough: bool) -> list[Word]:
    """A doubtful figure is read in up to three views, and loses confidence unless they settle it."""
    readings: list[list[Word]] = []
    for margin, stretch in _VIEWS[::-1] if thorough else _VIEWS:
        words = _words(_characters(ink, phrase, margin, stretch), phrase)
        readings.append(words)
        figures = [word for word in words if re.search(r"\d", word.text)]
        short = len(phrase.glyphs) <= 8
        if _least(words if short else figures) >= _SURE and (words or not short) and not thorough:
            return words
        if len(readings) == 2 and (not figures or _text(readings[0]) == _text(words)):
            break
    best = max(readings, key=lambda words: sum(_least(r) for r in readings if r and _text(r) == _text(words)))
    rivals = [_least(words) for words in readings if words and _digits(words) != _digits(best)]
    best = max((words for words in readings if _text(words) == _text(best)), key=_least)
    if rivals and max(rivals) > 0.8:
        for word in best:
            word.confidence = min(word.confidence or 0, DOUBTFUL)
    return best


def _characters(ink: Pixels, phrase: Phrase, margin: float, stretch: float) -> list[Character]:
    def read(lift: Sequence[Blot], stretch: float) -> list[Character]:
        shift = phrase.box.x0 - _side(phrase)
        return [replace(c, x=c.x + shift) for c in recognise(crop_of(ink, phrase, margin, lift), stretch)]

    characters = read((), stretch)
    missed = [blot for blot in _subscripts(phrase) if _is_missed(blot, characters)]
    if missed:
        lifted = read(missed, max(stretch, 1.2))
        if sum(c.text.isalnum() for c in lifted) > sum(c.text.isalnum() for c in characters):
            characters = lifted
    if re.fullmatch(r"[1lI|!]\D*", "".join(c.text for c in characters)) and (
        phrase.first_dot or _has_faint_dot(ink, phrase)
    ):
        characters[0] = replace(characters[0], text="i", confidence=max(characters[0].confidence, 0.9))
    return characters


def _has_faint_dot(ink: Pixels, phrase: Phrase) -> bool:
    """A lone stroke with a waist near its top is an `i` whose dot has faded, or has run into its stem."""
    stem = phrase.glyphs[0]
    above = stem.height // 2
    if len(phrase.glyphs) > 1 or stem.width > 0.3 * stem.height or stem.top < above:
        return False
    profile = ink[stem.top - above : stem.bottom, stem.x0 : stem.x1].sum(axis=1)
    body = np.median(profile[above:])
    head = profile[: above + int(0.4 * stem.height)]
    dot = np.maximum.accumulate(head)
    return bool(((dot > 0.4 * body) & (head < 0.7 * np.minimum(dot, body))).any())


def _subscripts(phrase: Phrase) -> list[Blot]:
    """Blots that hang below the glyph before them, and start too high to be commas."""
    found = []
    for blot in phrase.glyphs + phrase.specks:
        before = [glyph for glyph in phrase.glyphs if glyph.centre < blot.x0 and glyph not in found]
        if before and blot.height >= 0.42 * phrase.height:
            host = before[-1]
            hangs = blot.bottom >= host.bottom + 0.12 * phrase.height
            if hangs and host.top + 0.3 * host.height <= blot.top <= host.bottom:
                found.append(blot)
    return found


def _is_missed(subscript: Blot, characters: list[Character]) -> bool:
    """The model tends to take a letter's subscript for a comma, or to pass over it."""
    slack = 0.25 * subscript.height
    before = [c for c in characters if c.x < subscript.x0 - slack and c.text.strip()]
    own = [c for c in characters if subscript.x0 - slack <= c.x <= subscript.x1 + slack]
    return bool(before) and before[-1].text.isalpha() and not any(c.text.isalnum() for c in own)


def _least(words: list[Word]) -> float:
    return min((word.confidence or 0 for word in words), default=1.0)


def _text(words: list[Word]) -> str:
    return " ".join(word.text for word in words)


def _digits(words: list[Word]) -> list[str]:
    return _NUMBER.findall(_text(words).replace(",", "."))


@dataclass(slots=True)
class _Gap:
    x0: int
    x1: int
    pitch: float  # from the middle of the glyph before to that of the glyph after


def _gaps(phrase: Phrase) -> list[_Gap]:
    gaps = []
    blots = sorted(phrase.glyphs + phrase.specks)
    end = blots[0].x1
    for before, after in pairwise(blots):
        if after.x0 > end:
            # Glyphs that have run together count as their last or first digit.
            halves = (min(blot.width, 0.7 * phrase.height) / 2 for blot in (before, after))
            gaps.append(_Gap(end, after.x0, after.x0 - end + sum(halves)))
        end = max(end, after.x1)
    return gaps


def _words(characters: list[Character], phrase: Phrase) -> list[Word]:
    """The model drops some spaces and invents others, so the gaps in the ink have the last word."""
    printed = [(n, character) for n, character in enumerate(characters) if character.text.strip()]
    if not printed:
        return []
    gaps = _gaps(phrase)
    words = []
    start, current = phrase.box.x0, [printed[0][1]]
    for (position, before), (next_position, after) in pairwise(printed):
        heard = next_position > position + 1
        slack = 0.15 * phrase.height if heard and not (before.text + after.text).isdigit() else 0
        between = [gap for gap in gaps if max(before.x - slack, start) < (gap.x0 + gap.x1) / 2 <= after.x + slack]
        widest = max(between, key=lambda gap: gap.x1 - gap.x0, default=None)
        if widest and _is_space(current, after, heard, widest, phrase.height):
            words.append(_word(current, start, widest.x0, phrase))
            start, current = widest.x1, []
        current.append(after)
    return [*words, _word(current, start, phrase.box.x1, phrase)]


def _is_space(word: list[Character], after: Character, heard: bool, gap: _Gap, height: float) -> bool:
    width = (gap.x1 - gap.x0) / height
    text = "".join(character.text for character in word)
    if after.text.isdigit() and re.fullmatch(r"\D?\d+\.", text):
        return False  # Chinese fonts leave a gap after the decimal point
    if after.text.isdigit() and re.search(r"\d,$", text):
        return width > 0.5
    if text[-1].isdigit() and after.text.isdigit():
        return width > 0.35 and gap.pitch > (0.95 if heard else 1.08) * height
    if after.text in ".,":
        return False
    return width > (0.15 if heard else 0.6)


def _word(characters: list[Character], x0: int, x1: int, phrase: Phrase) -> Word:
    text = "".join(character.text for character in characters).replace("°°", "°")  # from ° and then ℃
    confidences = [character.confidence for character in characters]
    # One wrong digit spoils a number; a word survives a doubtful letter.
    confidence = min(confidences) if re.search(r"\d", text) else sum(confidences) / len(confidences)
    if text in ("1", "I", "|") and confidence < _SURE and x1 - x0 < 0.25 * phrase.height:
        text = "l"  # a bare stroke, alone: litres or a length
    elif re.fullmatch(r"[I|]\d", text):
        text = f"l{text[1]}"
    marks: tuple[str, ...] = ()
    if text[0] == "※" and _NUMBER.fullmatch(text[1:]):
        text, marks, confidence = text[1:], ("※",), min(confidences[1:])
    elif noted := re.fullmatch(r"([0-9.,]+)([⁰¹²³⁴-⁹]+[)⁾]?)", text):
        text, marks = noted[1], (noted[2].translate(_ON_THE_LINE),)
    elif _NUMBER.fullmatch(text):
        unsure = any(c.text in ".," and c.confidence < 0.8 for c in characters)
        text, agrees = against_ink(text, x0, x1, phrase, unsure)
        # The model's doubt between point and comma is settled by the ink.
        confidence = min(c.confidence for c in characters if c.text.isdigit() or c.confidence < 0.4)
        confidence = confidence if agrees else min(confidence, DOUBTFUL)
    short_letters = re.fullmatch(r"[acemnorsuvwxzgpqy.]+", text) and phrase.box.width <= x1 - x0
    size = phrase.height / (0.53 if short_letters else DIGIT_HEIGHT)
    return Word(text, x0, phrase.baseline - 0.8 * size, x1, phrase.baseline + 0.2 * size, size, 0, marks, confidence)

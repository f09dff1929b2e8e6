"""Reading a run, checking the reading against the ink, and cutting it into words. In pixels."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import cv2
import numpy as np

from ..primitives import Word
from .blots import Blot, around
from .figures import against_ink
from .glyph_runs import SUBSCRIPT_DROP, GlyphRun
from .ink import Pixels
from .known_digits import KnownDigits, glyphs_of
from .recogniser import Character, recognise

# In font sizes.
DIGIT_HEIGHT = 0.72  # usual in the sans-serif faces of catalogues
_SMALL_LETTER_HEIGHT = 0.53  # takes its place in words without capitals or ascenders
ASCENT = 0.8  # a word's box is one font size high, and this much of it is above the baseline
DESCENT = 0.2  # the rest of the box, below the baseline

# Confidences.
DOUBTFUL = 0.5  # given to a reading that the ink contradicts
_SURE = 0.95  # another view is not worth its time
_SERIOUS_RIVAL = 0.8  # a different figure read this well puts the best one in doubt
_DOTTED_I = 0.9  # the dot in the ink outweighs the model's doubt
_SURE_MARK = 0.8  # below this, the ink may turn a comma into a point
_DOUBTED_MARK = 0.4  # lower than a toss-up between point and comma, so there may be no mark at all

# In digit heights of the run.
_SIDE_MARGIN = 0.2  # the model misreads glyphs that touch the edge of the crop
_USUAL_MARGIN = 0.3  # leaves room for accents and descenders
_RAISED_LIFT = 0.3  # frayed glyphs on the line do not end this far above it
_STILL_RAISED_LIFT = 0.15  # the bracket after a raised digit hangs lower than the digit
_RAISED_TOP = 0.95  # a raised glyph reaches the top of the digits, where a hyphen does not
_TALLEST_RAISED = 1.15  # allows a raised bracket
_LEAST_RAISED = 0.38  # dots and accents are smaller
_LEAST_SUBSCRIPT = 0.42  # most commas are smaller
_SUBSCRIPT_HANG = 0.12  # more than a round glyph overshoots the line
_WIDEST_DIGIT = 0.7  # a wider blot is several glyphs
_SPACE_SLACK = 0.15  # the model places characters only roughly
_SPACE_AFTER_COMMA = 0.5  # a narrower gap follows a decimal comma
_SPACE_BETWEEN_DIGITS = 0.35  # wide, since a false space splits a number
_HEARD_SPACE_PITCH = 0.95  # a narrow `1` leaves a gap too, but does not lengthen the step
_UNHEARD_SPACE_PITCH = 1.08  # more is asked of the ink where the model read no space
_HEARD_SPACE = 0.15  # a slight gap is enough to confirm a space that the model read
_UNHEARD_SPACE = 0.6  # wider than spaced-out lettering
_BARE_STROKE_WIDTH = 0.25  # the flag of a `1` makes it wider

# In heights of the glyph.
_WIDEST_STEM = 0.3  # anything wider is more than a lone stroke
_DOT_ZONE = 0.4  # the top part of a stroke, where a dot that has run into it lies
_SUBSCRIPT_SLACK = 0.25  # the model may place a subscript beside its ink

# As shares of the glyph's own ink.
_FAINTEST_REMNANT = 0.33  # anything fainter beneath a glyph is grain
_FAINTEST_DOT = 0.4  # a faded dot is still darker than dust
_WAIST = 0.7  # a plain stroke does not thin this much

# Counts and ratios.
_LINE_GLYPHS = 8  # enough to show the baseline, and too few for it to drift
_SHORT_RUN = 8  # glyphs; so short a text may be a symbol or unit, where each letter counts
_LIFTED_STRETCH = 1.2  # a lifted subscript is narrow for its new height


# Margin above and below as a share of the text's height, and horizontal stretch. The first is the cheapest.
_VIEWS = ((0.3, 0.8), (0.25, 1.15), (0.45, 1.4))
_NUMBER = re.compile(r"\d+(?:[.,]\d+)*")
_ON_THE_LINE = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾⁻一–—", "0123456789()----")
_FOOTNOTE = re.compile(r"\(?\w{1,2}\)|\*+")


def crop_of(ink: Pixels, run: GlyphRun, margin: float = _USUAL_MARGIN, lift: Sequence[Blot] = ()) -> Pixels:
    """The run alone, black on white: its neighbours and stray specks are left out, and `lift` is set on the line."""
    box = run.box
    side = _side(run)
    top = min(round(run.baseline - (1 + margin) * run.height), box.top - 1)
    bottom = max(round(run.baseline + margin * run.height), box.bottom + 1)
    crop = np.zeros((bottom - top, box.width + 2 * side), np.uint8)
    # The whole body is kept, with any stroke or point too faint to have made a blot.
    body = Blot(box.x0, max(int(run.baseline - run.height), box.top), box.x1, int(run.baseline))
    for blot in (body, *run.glyphs, *run.specks):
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


def _side(run: GlyphRun) -> int:
    return max(2, round(_SIDE_MARGIN * run.height))


def read_run(ink: Pixels, run: GlyphRun, thorough: bool = False) -> list[Word]:
    """The words of a run, left to right. `thorough` goes on to another view even if the first is sure."""
    words: list[Word] = []
    for part, raised in _parts(ink, run):
        found = _read_part(ink, part, thorough)
        if raised and words and found:
            _attach_raised(words[-1], "".join(word.text for word in found), part.box.x1)
        else:
            words += found
    return words


def read_run_by(known: KnownDigits, ink: Pixels, run: GlyphRun) -> list[Word]:
    """As `read_run`, but sparing the model a number whose glyphs are all known, if the ink bears that reading out."""
    glyphs = glyphs_of(ink, run)
    words = _words(known.read(glyphs, run), run)
    if len(words) == 1 and _least(words) >= _SURE:
        return words
    words = read_run(ink, run)
    if len(words) == 1 and not words[0].marks:
        known.learn(glyphs, run, words[0].text, _least(words))
    return words


def _parts(ink: Pixels, run: GlyphRun) -> list[tuple[GlyphRun, bool]]:
    """Raised glyphs are read by themselves, so that a footnote mark cannot lengthen a number."""
    segments: list[tuple[list[Blot], bool]] = []
    for glyph in sorted(run.glyphs + [speck for speck in run.specks if _is_small_glyph(speck, run)]):
        raised = False
        if segments:
            line = GlyphRun(segments[0][0][-_LINE_GLYPHS:])
            lift = _STILL_RAISED_LIFT if segments[-1][1] else _RAISED_LIFT
            lifted = glyph.bottom <= line.baseline - lift * line.height
            high = glyph.top <= line.baseline - _RAISED_TOP * line.height
            small = glyph.height <= _TALLEST_RAISED * line.height
            raised = lifted and high and small and (segments[-1][1] or glyph.centre > segments[-1][0][-1].x1)
            raised = raised and _is_clear_beneath(ink, glyph, line)
        if segments and segments[-1][1] == raised:
            segments[-1][0].append(glyph)
        else:
            segments.append(([glyph], raised))
    if len(segments) not in (2, 3):  # more are the tone marks and dots of a script, not footnotes
        return [(run, False)]
    parts = []
    specks = [speck for speck in run.specks if not _is_small_glyph(speck, run)]
    for number, (glyphs, raised) in enumerate(segments):
        end = around(glyphs).x1 if number + 1 < len(segments) else run.box.x1
        own = [speck for speck in specks if speck.centre <= end]
        specks = [speck for speck in specks if speck.centre > end]
        parts.append((GlyphRun(glyphs, own), raised))
    return parts


def _is_clear_beneath(ink: Pixels, glyph: Blot, line: GlyphRun) -> bool:
    """The upper half of a broken digit also looks raised, but the rest of it shows below, if faintly."""
    columns = slice(glyph.x0, glyph.x1)
    beneath = ink[glyph.bottom + 2 : int(line.baseline), columns]
    return bool(beneath.max(initial=0) < _FAINTEST_REMNANT * ink[glyph.top : glyph.bottom, columns].max())


def _is_small_glyph(speck: Blot, run: GlyphRun) -> bool:
    return speck.height >= _LEAST_RAISED * run.height and speck.bottom < run.baseline - _RAISED_LIFT * run.height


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


def _read_part(ink: Pixels, run: GlyphRun, thorough: bool) -> list[Word]:
    """A doubtful figure is read in up to three views, and loses confidence unless they settle it."""
    readings: list[list[Word]] = []
    for margin, stretch in _VIEWS[::-1] if thorough else _VIEWS:
        words = _words(_characters(ink, run, margin, stretch), run)
        readings.append(words)
        figures = [word for word in words if re.search(r"\d", word.text)]
        short = len(run.glyphs) <= _SHORT_RUN
        if _least(words if short else figures) >= _SURE and (words or not short) and not thorough:
            return words
        if len(readings) == 2 and (not figures or _text(readings[0]) == _text(words)):
            break
    best = max(readings, key=lambda words: sum(_least(r) for r in readings if r and _text(r) == _text(words)))
    rivals = [_least(words) for words in readings if words and _digits(words) != _digits(best)]
    best = max((words for words in readings if _text(words) == _text(best)), key=_least)
    if rivals and max(rivals) > _SERIOUS_RIVAL:
        for word in best:
            word.confidence = min(word.confidence or 0, DOUBTFUL)
    return best


def _characters(ink: Pixels, run: GlyphRun, margin: float, stretch: float) -> list[Character]:
    def read(lift: Sequence[Blot], stretch: float) -> list[Character]:
        shift = run.box.x0 - _side(run)
        return [replace(c, x=c.x + shift) for c in recognise(crop_of(ink, run, margin, lift), stretch)]

    characters = read((), stretch)
    missed = [blot for blot in _subscripts(run) if _is_missed(blot, characters)]
    if missed:
        lifted = read(missed, max(stretch, _LIFTED_STRETCH))
        if sum(c.text.isalnum() for c in lifted) > sum(c.text.isalnum() for c in characters):
            characters = lifted
    if len(run.glyphs) == len(run.specks) == 1 and run.first_dot:  # the model often passes over a lone `i`
        return [Character("i", run.box.centre, _DOTTED_I)]
    if re.fullmatch(r"[1lI|!]\D*", "".join(c.text for c in characters)) and (run.first_dot or _has_faint_dot(ink, run)):
        characters[0] = replace(characters[0], text="i", confidence=max(characters[0].confidence, _DOTTED_I))
    return characters


def _has_faint_dot(ink: Pixels, run: GlyphRun) -> bool:
    """A lone stroke with a waist near its top is an `i` whose dot has faded, or has run into its stem."""
    stem = run.glyphs[0]
    above = stem.height // 2
    if len(run.glyphs) > 1 or stem.width > _WIDEST_STEM * stem.height or stem.top < above:
        return False
    profile = ink[stem.top - above : stem.bottom, stem.x0 : stem.x1].sum(axis=1)
    body = np.median(profile[above:])
    head = profile[: above + int(_DOT_ZONE * stem.height)]
    dot = np.maximum.accumulate(head)
    return bool(((dot > _FAINTEST_DOT * body) & (head < _WAIST * np.minimum(dot, body))).any())


def _subscripts(run: GlyphRun) -> list[Blot]:
    """Blots that hang below the glyph before them, and start too high to be commas."""
    found = []
    for blot in run.glyphs + run.specks:
        before = [glyph for glyph in run.glyphs if glyph.centre < blot.x0 and glyph not in found]
        if before and blot.height >= _LEAST_SUBSCRIPT * run.height:
            host = before[-1]
            hangs = blot.bottom >= host.bottom + _SUBSCRIPT_HANG * run.height
            if hangs and host.top + SUBSCRIPT_DROP * host.height <= blot.top <= host.bottom:
                found.append(blot)
    return found


def _is_missed(subscript: Blot, characters: list[Character]) -> bool:
    """The model tends to take a letter's subscript for a comma, or to pass over it."""
    slack = _SUBSCRIPT_SLACK * subscript.height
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


def _gaps(run: GlyphRun) -> list[_Gap]:
    gaps = []
    blots = sorted(run.glyphs + run.specks)
    end = blots[0].x1
    for before, after in pairwise(blots):
        if after.x0 > end:
            # Glyphs that have run together count as their last or first digit.
            halves = (min(blot.width, _WIDEST_DIGIT * run.height) / 2 for blot in (before, after))
            gaps.append(_Gap(end, after.x0, after.x0 - end + sum(halves)))
        end = max(end, after.x1)
    return gaps


def _words(characters: list[Character], run: GlyphRun) -> list[Word]:
    """The model drops some spaces and invents others, so the gaps in the ink have the last word."""
    printed = [(n, character) for n, character in enumerate(characters) if character.text.strip()]
    if not printed:
        return []
    gaps = _gaps(run)
    words = []
    start, current = run.box.x0, [printed[0][1]]
    for (position, before), (next_position, after) in pairwise(printed):
        heard = next_position > position + 1
        slack = _SPACE_SLACK * run.height if heard and not (before.text + after.text).isdigit() else 0
        between = [gap for gap in gaps if max(before.x - slack, start) < (gap.x0 + gap.x1) / 2 <= after.x + slack]
        widest = max(between, key=lambda gap: gap.x1 - gap.x0, default=None)
        if widest and _is_space(current, after, heard, widest, run.height):
            words.append(_word(current, start, widest.x0, run))
            start, current = widest.x1, []
        current.append(after)
    return [*words, _word(current, start, run.box.x1, run)]


def _is_space(word: list[Character], after: Character, heard: bool, gap: _Gap, height: float) -> bool:
    width = (gap.x1 - gap.x0) / height
    text = "".join(character.text for character in word)
    if after.text.isdigit() and re.fullmatch(r"\D?\d+\.", text):
        return False  # Chinese fonts leave a gap after the decimal point
    if after.text.isdigit() and re.search(r"\d,$", text):
        return width > _SPACE_AFTER_COMMA
    if text[-1].isdigit() and after.text.isdigit():
        least_pitch = _HEARD_SPACE_PITCH if heard else _UNHEARD_SPACE_PITCH
        return width > _SPACE_BETWEEN_DIGITS and gap.pitch > least_pitch * height
    if after.text in ".,":
        return False
    return width > (_HEARD_SPACE if heard else _UNHEARD_SPACE)


def _word(characters: list[Character], x0: int, x1: int, run: GlyphRun) -> Word:
    text = "".join(character.text for character in characters).replace("°°", "°")  # from ° and then ℃
    confidences = [character.confidence for character in characters]
    # One wrong digit spoils a number; a word survives a doubtful letter.
    confidence = min(confidences) if re.search(r"\d", text) else sum(confidences) / len(confidences)
    if text in ("1", "I", "|") and confidence < _SURE and x1 - x0 < _BARE_STROKE_WIDTH * run.height:
        text = "l"  # a bare stroke, alone: litres or a length
    elif re.fullmatch(r"[I|]\d", text):
        text = f"l{text[1]}"
    marks: tuple[str, ...] = ()
    if text[0] == "※" and _NUMBER.fullmatch(text[1:]):
        text, marks, confidence = text[1:], ("※",), min(confidences[1:])
    elif noted := re.fullmatch(r"([0-9.,]+)([⁰¹²³⁴-⁹]+[)⁾]?)", text):
        text, marks = noted[1], (noted[2].translate(_ON_THE_LINE),)
    elif _NUMBER.fullmatch(text):
        unsure = any(c.text in ".," and c.confidence < _SURE_MARK for c in characters)
        text, agrees = against_ink(text, x0, x1, run, unsure)
        # The model's doubt between point and comma is settled by the ink.
        confidence = min(c.confidence for c in characters if c.text.isdigit() or c.confidence < _DOUBTED_MARK)
        confidence = confidence if agrees else min(confidence, DOUBTFUL)
    short_letters = re.fullmatch(r"[acemnorsuvwxzgpqy.]+", text) and run.box.width <= x1 - x0
    size = run.height / (_SMALL_LETTER_HEIGHT if short_letters else DIGIT_HEIGHT)
    return Word(text, x0, run.baseline - ASCENT * size, x1, run.baseline + DESCENT * size, size, 0, marks, confidence)

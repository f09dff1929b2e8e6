"""From a picture to the words, rules and fills that the grid builder takes."""

from dataclasses import dataclass, replace

import cv2

from ..primitives import Fill, PageContent, Rule, Word
from .blots import Blot, find_blots, fused_fragments, parted_rows
from .broken_rules import mend_ragged_rules, take_dotted_rules
from .frame import Frame, Scan
from .glyph_runs import Phrase, find_phrases
from .ink import Pixels, separate, shading, strokes
from .orientation import is_upside_down, survey, upright_image
from .picture import Picture
from .rules import find_fills, take_rules
from .text import evened, lone_dashes, read_words, take_turned_words, with_footnotes_attached

_NO_TEXT = "OCR found no legible text on this page"
_DIGIT_PIXELS = 16.0
_MAX_PIXELS = 12_000_000

cv2.setNumThreads(1)  # pages run in parallel, one a core


@dataclass(slots=True)
class Sheet:
    """An upright page taken apart, in pixels."""

    frame: Frame
    scale: float
    unit: float  # the height of a digit
    ink: Pixels
    blots: list[Blot]
    phrases: list[Phrase]
    specks: list[Blot]  # that belong to no phrase
    rules: list[Rule]
    fills: list[Fill]


def upright_sheet(picture: Picture) -> Sheet | None:
    """None if the page shows no text."""
    found = survey(picture)
    if found is None:
        return None
    sheet = _sheet(picture, found.frame, found.digit_height)
    if is_upside_down(sheet.ink, sheet.phrases):
        return _sheet(picture, replace(found.frame, turn=found.frame.turn + 180), found.digit_height)
    return sheet


def _sheet(picture: Picture, frame: Frame, digit_height: float) -> Sheet:
    scale = min(_DIGIT_PIXELS / digit_height, (_MAX_PIXELS / (frame.size[0] * frame.size[1])) ** 0.5)
    return take_apart(upright_image(picture, frame, scale), frame, scale, digit_height * scale)


def take_apart(colours: Pixels, frame: Frame, scale: float, unit: float) -> Sheet:
    layers = separate(cv2.cvtColor(colours, cv2.COLOR_RGB2GRAY), unit)
    ground = shading(colours, layers, unit)
    rules = take_rules(layers, ground, colours, unit)
    printed = strokes(layers.ink, unit)
    blots, rules = mend_ragged_rules(find_blots(printed, unit), rules, unit)
    blots = fused_fragments(parted_rows(blots, printed, unit), unit)
    return Sheet(
        frame,
        scale,
        unit,
        layers.ink,
        blots,
        *find_phrases(blots, rules, unit),
        rules,
        find_fills(ground, colours, unit),
    )


def scan_page(picture: Picture, number: int) -> Scan:
    sheet = upright_sheet(picture)
    if sheet is None:
        return Scan(PageContent(number, *picture.size, [], [], [], "ocr"), Frame(*picture.size), [_NO_TEXT])
    turned, blots = take_turned_words(sheet.ink, sheet.blots, sheet.unit)
    phrases, specks = find_phrases(blots, sheet.rules, sheet.unit) if turned else (sheet.phrases, sheet.specks)
    words, illegible = read_words(sheet.ink, phrases, sheet.unit)
    words = [evened(word, sheet.unit) for word in with_footnotes_attached(words)]
    specks, dotted = take_dotted_rules(specks, sheet.unit)
    dashes = lone_dashes(specks, words, sheet.unit)
    content = _content(number, sheet, words + dashes + turned, sheet.rules + dotted)
    note = f"OCR could not read {illegible} pieces of text: the print is poor, or in a script that the model lacks"
    return Scan(content, sheet.frame, [note] if illegible > 4 else [] if content.words else [_NO_TEXT])


def _content(number: int, sheet: Sheet, words: list[Word], rules: list[Rule]) -> PageContent:
    """From pixels to points."""

    def points(pixels: float) -> float:
        return round(float(pixels) / sheet.scale, 2)

    content = PageContent(number, *sheet.frame.size, [], [], [], "ocr")
    for word in sorted(words, key=lambda word: (word.top, word.x0)):
        x0, top, x1, bottom, size = map(points, (word.x0, word.top, word.x1, word.bottom, word.size))
        confidence = round(word.confidence or 0, 3)
        content.words.append(Word(word.text, x0, top, x1, bottom, size, word.turn, word.marks, confidence))
    for rule in rules:
        position, start, end = map(points, (rule.position, rule.start, rule.end))
        content.rules.append(Rule(rule.horizontal, position, start, end, rule.colour))
    for fill in sheet.fills:
        x0, top, x1, bottom = map(points, fill.bbox)
        content.fills.append(Fill((x0, top, x1, bottom), fill.colour))
    return content

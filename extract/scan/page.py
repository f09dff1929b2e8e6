"""From a picture to the words, rules and fills that the grid builder takes."""

from dataclasses import dataclass, replace

import cv2

from ..primitives import Fill, PageContent, Rule, Word
from .blots import Blot, find_blots, fused_fragments, parted_rows
from .broken_rules import mend_ragged_rules, take_dotted_rules
from .frame import Frame, Scan
from .glyph_runs import GlyphRun, find_glyph_runs
from .ink import Pixels, separate, shading, strokes
from .orientation import find_orientation, is_upside_down, upright_image
from .picture import Picture
from .rules import find_fills, take_rules
from .text import evened, lone_dashes, read_words, take_turned_words, with_footnotes_attached

_NO_TEXT = "OCR found no legible text on this page"
_DIGIT_PIXELS = 16.0  # the height at which a point and a comma can be told apart
_MAX_PIXELS = 12_000_000  # bounds time and memory on large pages of small print
_TOLERATED_ILLEGIBLE = 4  # runs; a logo or a drawing gives a few on a well-read page

cv2.setNumThreads(1)  # pages run in parallel, one a core


@dataclass(slots=True)
class PageInk:
    """An upright page taken apart, in pixels."""

    frame: Frame
    scale: float
    unit: float  # the height of a digit
    ink: Pixels
    blots: list[Blot]
    runs: list[GlyphRun]
    specks: list[Blot]  # that belong to no run
    rules: list[Rule]
    fills: list[Fill]


def upright_page_ink(picture: Picture) -> PageInk | None:
    """None if the page shows no text."""
    found = find_orientation(picture)
    if found is None:
        return None
    page_ink = _page_ink(picture, found.frame, found.digit_height)
    if is_upside_down(page_ink.ink, page_ink.runs):
        return _page_ink(picture, replace(found.frame, turn=found.frame.turn + 180), found.digit_height)
    return page_ink


def _page_ink(picture: Picture, frame: Frame, digit_height: float) -> PageInk:
    scale = min(_DIGIT_PIXELS / digit_height, (_MAX_PIXELS / (frame.size[0] * frame.size[1])) ** 0.5)
    return take_apart(upright_image(picture, frame, scale), frame, scale, digit_height * scale)


def take_apart(colours: Pixels, frame: Frame, scale: float, unit: float) -> PageInk:
    """The ink, glyph runs, rules and fills of an upright RGB image whose digits are `unit` pixels high."""
    layers = separate(cv2.cvtColor(colours, cv2.COLOR_RGB2GRAY), unit)
    ground = shading(colours, layers, unit)
    rules = take_rules(layers, ground, colours, unit)
    printed = strokes(layers.ink, unit)
    blots, rules = mend_ragged_rules(find_blots(printed, unit), rules, unit)
    blots = fused_fragments(parted_rows(blots, printed, unit), unit)
    return PageInk(
        frame,
        scale,
        unit,
        layers.ink,
        blots,
        *find_glyph_runs(blots, rules, unit),
        rules,
        find_fills(ground, colours, unit),
    )


def scan_page(picture: Picture, number: int) -> Scan:
    """The words, rules and fills that OCR finds in a picture, as page `number`, with notes on what it missed."""
    page_ink = upright_page_ink(picture)
    if page_ink is None:
        return Scan(PageContent(number, *picture.size, [], [], [], "ocr"), Frame(*picture.size), [_NO_TEXT])
    turned, blots = take_turned_words(page_ink.ink, page_ink.blots, page_ink.unit)
    runs, specks = find_glyph_runs(blots, page_ink.rules, page_ink.unit) if turned else (page_ink.runs, page_ink.specks)
    words, illegible = read_words(page_ink.ink, runs, page_ink.unit)
    words = [evened(word, page_ink.unit) for word in with_footnotes_attached(words)]
    specks, dotted = take_dotted_rules(specks, page_ink.unit)
    dashes = lone_dashes(specks, words, page_ink.unit)
    content = _content(number, page_ink, words + dashes + turned, page_ink.rules + dotted)
    note = f"OCR could not read {illegible} pieces of text: the print is poor, or in a script that the model lacks"
    return Scan(
        content, page_ink.frame, [note] if illegible > _TOLERATED_ILLEGIBLE else [] if content.words else [_NO_TEXT]
    )


def _content(number: int, page_ink: PageInk, words: list[Word], rules: list[Rule]) -> PageContent:
    """From pixels to points."""

    def points(pixels: float) -> float:
        return round(float(pixels) / page_ink.scale, 2)

    content = PageContent(number, *page_ink.frame.size, [], [], [], "ocr")
    for word in sorted(words, key=lambda word: (word.top, word.x0)):
        x0, top, x1, bottom, size = map(points, (word.x0, word.top, word.x1, word.bottom, word.size))
        confidence = round(word.confidence or 0, 3)
        content.words.append(Word(word.text, x0, top, x1, bottom, size, word.turn, word.marks, confidence))
    for rule in rules:
        position, start, end = map(points, (rule.position, rule.start, rule.end))
        content.rules.append(Rule(rule.horizontal, position, start, end, rule.colour))
    for fill in page_ink.fills:
        x0, top, x1, bottom = map(points, fill.bbox)
        content.fills.append(Fill((x0, top, x1, bottom), fill.colour))
    return content

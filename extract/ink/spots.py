"""Single words in and above tables that the text layer lacks, has in part, or may have wrong."""

from dataclasses import dataclass, field, replace

import numpy as np

from ..layout.surroundings import CAPTION_REACH
from ..layout.text import usual_size
from ..model import UNREADABLE, Box, PageReading
from ..primitives import Word
from .marks import Ink, Marks, around, grown, overlap

# In ems.
TALLEST_MARK = 2.5  # of print in a caption
TALL_CELL = 4.0  # has room for a drawing
WIDEST_COLUMN = 6.0  # a narrower picture may be a column of figures
TOUCHING = 0.16  # ink as near as this to a word is part of it
SURROUNDINGS = 3.0  # drawn around a spot, to tell rules and shading from print

IN_ZONE = 0.5  # of a mark; less is a drawing that reaches into the table
UNDER_A_WORD = 0.6  # of a spot's width; it is then the word's own shadow, outline or ground
SURE = 0.85  # OCR's confidence, below which a spot stays unread


@dataclass(slots=True)
class Spot:
    box: Box
    size: float
    words: list[Word] = field(default_factory=list)  # of the text layer, which its reading replaces
    is_figure_like: bool = True  # else it may be an icon, and is passed over unless it reads as a letter


def find_spots(ink: Ink, marks: Marks, reading: PageReading, words: list[Word]) -> list[Spot]:
    if not reading.grids:
        return []
    em = usual_size(words)
    zones = [around(grid.bbox, _above(grid.bbox, em)) for grid in reading.grids]
    spots = [Spot(word.box, word.size, [word]) for word in words if _is_in_doubt(word, zones)]
    marks = _without_drawings(marks, reading, em)
    printlike = marks.is_filled & (marks.heights <= TALLEST_MARK * em)
    for grid in reading.grids:
        held = (marks.shares_in(grid.bbox) > IN_ZONE) | (printlike & (marks.shares_in(_above(grid.bbox, em)) > IN_ZONE))
        if held.any():
            spots = _with_loose_print(spots, ink, marks[held], words, em)
    # A title may name the model from further up, and only its last digit be an outline.
    titles = [grown(word.box, word.size / 2, 0) for word in words if printlike.any() and _ends_a_name(word, zones)]
    for title in titles:
        if (held := printlike & (marks.shares_in(title) > 0)).any():
            spots = _with_loose_print(spots, ink, marks[held], words, title[3] - title[1])
    return spots


def _without_drawings(marks: Marks, reading: PageReading, em: float) -> Marks:
    """A drawing in a tall cell has labels and details of its own, which are no part of the table."""
    is_tall = marks.heights > TALLEST_MARK * em
    is_drawing = is_tall & np.where(
        marks.is_picture, marks.boxes[:, 2] - marks.boxes[:, 0] > WIDEST_COLUMN * em, ~marks.is_filled
    )
    cells = (cell.bbox for grid in reading.grids for cell in grid.cells) if is_drawing.any() else ()
    kept = np.ones(len(marks), np.bool_)
    for box in (box for box in cells if box[3] - box[1] > TALL_CELL * em):
        held = marks.shares_in(box) > IN_ZONE
        kept &= ~(held & (held & is_drawing).any())
    return marks[kept]


def _above(box: Box, em: float) -> Box:
    return box[0] - em, box[1] - CAPTION_REACH * em, box[2], box[1]


def _ends_a_name(word: Word, zones: list[Box]) -> bool:
    is_name = word.text.isupper() or word.text[-1].isdigit()
    return (
        is_name and any(word.bottom < zone[1] for zone in zones) and not any(overlap(word.box, zone) for zone in zones)
    )


def _is_in_doubt(word: Word, zones: list[Box]) -> bool:
    if word.doubted:  # letters are left to a lying font, since OCR knows few alphabets; a lone one may be a digit
        return not word.text.isalpha() or (len(word.text) == 1 and word.text.isascii())
    return UNREADABLE in word.text and any(map(str.isdigit, word.text)) and any(overlap(word.box, z) for z in zones)


def _with_loose_print(spots: list[Spot], ink: Ink, marks: Marks, words: list[Word], em: float) -> list[Spot]:
    from ..scan.loose_print import find_print, scale_for

    scale = scale_for(em)
    window = grown(marks.bounds, SURROUNDINGS * em, SURROUNDINGS * em)
    near = [word for word in words if overlap(word.box, window)]
    for found in find_print(ink.unexplained(window, scale), em, _corner(window, scale)):
        if not marks.shares_in(found.box).any():
            continue
        x0, top, x1, bottom = found.box
        middle = (top + bottom) / 2
        touched = [word for word in near if overlap(word.box, grown((x0, middle, x1, middle), TOUCHING * word.size, 0))]
        if sum(max(min(x1, word.x1) - max(x0, word.x0), 0) for word in touched) > UNDER_A_WORD * (x1 - x0):
            continue
        touched = [word for word in touched if found.is_figure_like and word.text.isascii() and not word.turn]
        spot = Spot(around(found.box, *(word.box for word in touched)), found.size, touched, found.is_figure_like)
        for other in [other for other in spots if _is_same(spot, other)]:
            spots.remove(other)
            spot.box, spot.words = (
                around(spot.box, other.box),
                other.words + [w for w in spot.words if w not in other.words],
            )
        spots.append(spot)
    return spots


def _is_same(spot: Spot, other: Spot) -> bool:
    return any(word in other.words for word in spot.words) or overlap(grown(spot.box, 0, -spot.size / 4), other.box)


def _corner(window: Box, scale: float) -> tuple[float, float]:
    return int(window[0] * scale) / scale, int(window[1] * scale) / scale


def with_spots(words: list[Word], spots: list[Spot], ink: Ink, can_read: bool) -> list[Word]:
    """The page's words, with each spot read by OCR, or else marked as unread."""
    replaced = {id(word) for spot in spots for word in spot.words}
    found = [word for word in words if id(word) not in replaced]
    for spot in spots:
        read = _read(spot, ink) if can_read else []
        if spot.words and all(word.doubted and word.text.isalpha() for word in spot.words):
            is_digit = _is_sound(read, spot) and read[0].text.isdigit() and spot.words[0].text not in "ilIoO"
            found += read if is_digit else spot.words
        elif _is_sound(read, spot):
            found += read if spot.is_figure_like or read[0].text in "ABCDEFGHKLMNPRSTUW" else []
        elif spot.is_figure_like:
            found.append(_unread(spot))
    return found


def _read(spot: Spot, ink: Ink) -> list[Word]:
    from ..scan.loose_print import read_print, scale_for

    scale = scale_for(spot.size)
    window = grown(spot.box, SURROUNDINGS * spot.size, SURROUNDINGS * spot.size / 2)
    read = read_print(ink.whole(window, scale), spot.size, _corner(window, scale), spot.box)
    if not spot.words:
        return read
    model = spot.words[0]
    return [replace(word, top=model.top, bottom=model.bottom, size=model.size, struck=model.struck) for word in read]


def _is_sound(read: list[Word], spot: Spot) -> bool:
    """OCR is sure, and agrees with as much of the word as the text layer knows."""
    text = "".join(word.text for word in read)
    known = [part for word in spot.words if not word.doubted for part in word.text.split(UNREADABLE)]
    is_longer = len(text) > len("".join(known))
    return is_longer and all(part in text for part in known) and all((word.confidence or 0) >= SURE for word in read)


def _unread(spot: Spot) -> Word:
    """What is known of the word is kept, marked so that it cannot pass for the whole."""
    x0, top, x1, bottom = spot.box
    known = UNREADABLE.join(word.text for word in sorted(spot.words, key=lambda word: word.x0))
    text = known if UNREADABLE in known else f"{known}{UNREADABLE}"
    if spot.words:
        return replace(spot.words[0], text=text, x0=x0, x1=x1)
    middle = (top + bottom) / 2
    return Word(text, x0, middle - spot.size / 2, x1, middle + spot.size / 2, spot.size)

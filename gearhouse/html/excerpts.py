"""The part of a file that a case is about: a crop of its page, or its lines if it is text.

A page is rendered and embedded once, blank but for the parts in use; each crop is a window on that one picture.
"""

import base64
import io
import math
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from PIL import Image

from gearhouse.extract.document import WITHOUT_PICTURES, inspect_file, page_size, render_page
from gearhouse.extract.errors import UnreadableFileError
from gearhouse.extract.model import Box
from gearhouse.extract.text.as_lines import TextView, text_view
from gearhouse.warehouse.journal import sha256_of

from .doubts import Case

PICTURE_BYTES = 15_000_000  # for the whole report
_SCALE, _MOST_PIXELS = 2.0, 4_000
# In points.
_AROUND, _HEADER, _MARGIN, _NARROWEST, _WIDEST = 42, 62, 4, 380, 600
# In lines and characters.
_LINES_AROUND, _MOST_LINES, _COLUMNS = 3, 16, 88


class Crop(NamedTuple):
    id: str
    width: float
    height: float
    data: str


class Line(NamedTuple):
    number: int
    pieces: list[tuple[str, str]]  # text, and `bad`, `held` or nothing


@dataclass
class Excerpt:
    """One of three: `note`, `lines`, or `windows` on a picture."""

    note: str = ""
    lines: list[Line] = field(default_factory=list)
    picture: str = ""
    windows: list[Box] = field(default_factory=list)
    marks: dict[Box, str] = field(default_factory=dict)


class ExcerptedFile:
    """One release's file. Ask for all the excerpts, then for the pictures that they refer to."""

    def __init__(self, name: str, path: Path, sha256: str, password: str | None) -> None:
        self._name, self._path, self._password = name, path, password
        self._text: TextView | None = None
        self._wanted: dict[int, list[Excerpt]] = defaultdict(list)
        self._trouble = ""
        try:
            if not path.exists():
                self._trouble = f"{path.name} is no longer in the catalogue's folder."
            elif sha256_of(path) != sha256:
                self._trouble = f"{path.name} has changed since it was read."
            elif inspect_file(path, password).kind in WITHOUT_PICTURES:
                self._text = text_view(path)
        except UnreadableFileError as error:
            self._trouble = str(error)
        except OSError as error:
            self._trouble = f"{path.name}: {error.strerror}."

    def excerpt(self, case: Case) -> Excerpt:
        page, table = case.first.page, case.first.table_box
        place = case.first.file, page
        boxes = [doubt.box for doubt in case.doubts if doubt.box and (doubt.file, doubt.page) == place]
        if self._trouble or not boxes:
            return Excerpt(f"No excerpt: {self._trouble or 'the value comes from the recipe, not from a cell.'}")
        marks = {doubt.box: "held" for doubt in case.bystanders if doubt.box and (doubt.file, doubt.page) == place}
        marks |= dict.fromkeys(boxes, "bad")
        if view := self._text:
            marks = {view.in_characters(box): kind for box, kind in marks.items()}
            return Excerpt(lines=_text_lines(view.lines(page), list(map(view.in_characters, boxes)), marks, table))
        self._wanted[page].append(Excerpt(picture=f"{self._name}-p{page}", windows=_windows(boxes, table), marks=marks))
        return self._wanted[page][-1]

    def pictures(self, room: int) -> list[Crop]:
        """Up to about `room` bytes of them. An excerpt that gets none says why."""
        pictures = []
        for page, excerpts in self._wanted.items():
            note = "No excerpt: the report's room for pictures is used up. `--catalog` gives all of it to one."
            try:
                if room > 0:
                    pictures.append(self._picture(page, excerpts))
                    room -= len(pictures[-1].data)
                    continue
            except UnreadableFileError as error:
                note = f"No excerpt: {error}"
            for excerpt in excerpts:
                excerpt.note = note
        return pictures

    def _picture(self, page: int, excerpts: list[Excerpt]) -> Crop:
        scale = min(_SCALE, _MOST_PIXELS / max(page_size(self._path, page, self._password)))
        whole = render_page(self._path, page, scale=scale, password=self._password)
        used = Image.new("RGB", whole.size, "white")
        for window in {window for excerpt in excerpts for window in excerpt.windows}:
            x0, top, x1, bottom = (round(edge * scale) for edge in window)
            box = max(x0 - 1, 0), max(top - 1, 0), min(x1 + 1, whole.width), min(bottom + 1, whole.height)
            if box[0] < box[2] and box[1] < box[3]:
                used.paste(whole.crop(box), box)
        file = io.BytesIO()
        used.quantize(32, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(file, "PNG")
        data = base64.b64encode(file.getvalue()).decode()
        return Crop(excerpts[0].picture, whole.width / scale, whole.height / scale, data)


def _windows(boxes: list[Box], table: Box | None) -> list[Box]:
    """The rows around the cells, under the head of their table."""
    x0, top = min(box[0] for box in boxes), min(box[1] for box in boxes)
    x1, bottom = max(box[2] for box in boxes), max(box[3] for box in boxes)
    frame = table or (x0, top - _AROUND, x1, bottom + _AROUND)
    width = max(x1 - x0, min(max(frame[2] - frame[0], _NARROWEST), _WIDEST)) + 2 * _MARGIN
    left = max(0, min(max(frame[0] - _MARGIN, x1 + _MARGIN - width), x0 - _MARGIN))
    head, start, end = max(0, frame[1] - _MARGIN), top - _AROUND, max(bottom, min(bottom + _AROUND, frame[3])) + _MARGIN
    spans = [(head, end)] if start < head + _HEADER + 12 else [(head, head + _HEADER), (start, end)]
    return [(math.floor(left), math.floor(upper), math.ceil(left + width), math.ceil(lower)) for upper, lower in spans]


def _text_lines(source: list[str], boxes: list[Box], marks: dict[Box, str], table: Box | None) -> list[Line]:
    """Boxes count the file's lines from 1 and characters from 0."""
    marked = sorted({int(box[1]) for box in boxes})
    near = {number + step for number in marked for step in range(-_LINES_AROUND, _LINES_AROUND + 1)}
    numbers = (near if len(near) <= _MOST_LINES else set(marked[:_MOST_LINES])) | {int((table or boxes[0])[1])}
    left = max(0, int(min(min(box[0] for box in boxes) - 8, max(box[2] for box in boxes) - _COLUMNS)))
    lines = []
    for number in sorted(number for number in numbers if 1 <= number <= len(source)):
        text = source[number - 1].rstrip()
        kinds = [""] * len(text)
        for (x0, top, x1, bottom), kind in marks.items():
            if top <= number < bottom:
                start, end = (int(x0), int(x1)) if bottom - top <= 1 else (0, len(text))
                kinds[start:end] = [kind] * len(kinds[start:end])
        shown = list(zip(text, kinds, strict=True))[left : left + 3 * _COLUMNS]
        pieces = [("".join(char for char, _ in run), kind) for kind, run in groupby(shown, key=lambda pair: pair[1])]
        cut_before, cut_after = bool(left and text), len(text) > left + len(shown)
        lines.append(Line(number, [("…", "")] * cut_before + pieces + [("…", "")] * cut_after))
    return lines

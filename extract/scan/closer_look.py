"""Reading one cell again, at twice the resolution and in several views."""

from ..model import Box
from .orientation import source_image, upright_part
from .page import take_apart, upright_sheet
from .picture import Picture
from .words import read_phrase

_ENLARGEMENT = 2.0
_MAX_PIXELS = 40_000_000
_SURROUNDINGS = 8  # digit heights: enough to tell rules and shading from text


class CloserLook:
    """One page, kept at hand because doubtful cells come in groups."""

    def __init__(self, picture: Picture) -> None:
        sheet = upright_sheet(picture)
        self._frame = sheet.frame if sheet else None
        if sheet:
            width, height = sheet.frame.size
            self._scale = min(_ENLARGEMENT * sheet.scale, (_MAX_PIXELS / (width * height)) ** 0.5)
            self._digit_height = sheet.unit / sheet.scale
            self._source = source_image(picture, sheet.frame, self._scale)

    def read(self, bbox: Box) -> tuple[str, float] | None:
        if self._frame is None:
            return None
        x0, top, x1, bottom = self._frame.upright_box(bbox)
        margin = _SURROUNDINGS * self._digit_height
        around = (x0 - margin, top - margin, x1 + margin, bottom + margin)
        colours = upright_part(self._source, self._frame, self._scale, around)
        sheet = take_apart(colours, self._frame, self._scale, self._digit_height * self._scale)
        left = high = margin * self._scale
        right, low = colours.shape[1] - left, colours.shape[0] - high

        words = [
            word
            for phrase in sheet.phrases
            if high <= phrase.box.middle <= low and phrase.box.x1 > left and phrase.box.x0 < right
            for word in read_phrase(sheet.ink, phrase, thorough=True)
            if left <= (word.x0 + word.x1) / 2 <= right
        ]
        if not words:
            return None
        words.sort(key=lambda word: word.bottom)
        lines = [[words[0]]]
        for word in words[1:]:
            if word.bottom - lines[-1][0].bottom > 0.6 * word.size:
                lines.append([])
            lines[-1].append(word)
        text = "\n".join(" ".join(word.text for word in sorted(line, key=lambda word: word.x0)) for line in lines)
        return text, round(min(word.confidence or 0 for word in words), 3)

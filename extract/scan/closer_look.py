"""Reading one cell again, at twice the resolution and in several views."""

from ..model import Box
from .orientation import source_image, upright_part
from .page import take_apart, upright_page_ink
from .picture import Picture
from .words import read_run

_ENLARGEMENT = 2.0  # times the first reading, so that points and commas gain detail
_MAX_PIXELS = 40_000_000  # bounds memory, since the whole page is kept
_SURROUNDINGS = 8  # digit heights: enough to tell rules and shading from text
_NEW_LINE_DROP = 0.6  # font sizes: further than a subscript hangs


class CloserLook:
    """One page, kept at hand because doubtful cells come in groups."""

    def __init__(self, picture: Picture) -> None:
        page_ink = upright_page_ink(picture)
        self._frame = page_ink.frame if page_ink else None
        if page_ink:
            width, height = page_ink.frame.size
            self._scale = min(_ENLARGEMENT * page_ink.scale, (_MAX_PIXELS / (width * height)) ** 0.5)
            self._digit_height = page_ink.unit / page_ink.scale
            self._source = source_image(picture, page_ink.frame, self._scale)

    def read(self, bbox: Box) -> tuple[str, float] | None:
        """The text in a box of the page as displayed, and its lowest confidence; None if there is no text."""
        if self._frame is None:
            return None
        x0, top, x1, bottom = self._frame.upright_box(bbox)
        margin = _SURROUNDINGS * self._digit_height
        around = (x0 - margin, top - margin, x1 + margin, bottom + margin)
        colours = upright_part(self._source, self._frame, self._scale, around)
        page_ink = take_apart(colours, self._frame, self._scale, self._digit_height * self._scale)
        left = high = margin * self._scale
        right, low = colours.shape[1] - left, colours.shape[0] - high

        words = [
            word
            for run in page_ink.runs
            if high <= run.box.middle <= low and run.box.x1 > left and run.box.x0 < right
            for word in read_run(page_ink.ink, run, thorough=True)
            if left <= (word.x0 + word.x1) / 2 <= right
        ]
        if not words:
            return None
        words.sort(key=lambda word: word.bottom)
        lines = [[words[0]]]
        for word in words[1:]:
            if word.bottom - lines[-1][0].bottom > _NEW_LINE_DROP * word.size:
                lines.append([])
            lines[-1].append(word)
        text = "\n".join(" ".join(word.text for word in sorted(line, key=lambda word: word.x0)) for line in lines)
        return text, round(min(word.confidence or 0 for word in words), 3)

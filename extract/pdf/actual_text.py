"""/ActualText is what a file wants copied, not always what it shows. It serves only where glyphs mean nothing."""

from .bulk_calls import function, text_written
from .characters import character, is_meaningless
from .glyphs import Glyphs
from .objects import PageObjects

Spans = list[tuple[str, list[int]]]  # each span's text, and its objects
_KEY = b"ActualText"


def take_actual_text(objects: PageObjects, marks: list[tuple[int, int]]) -> Spans:
    """Takes it out of the loaded page, so that PDFium gives each glyph at its own place."""
    members: dict[int, list[int]] = {}
    for index, mark in marks:
        members.setdefault(mark, []).append(index)
    # Spans may share one dictionary, so all are read before any is changed.
    texts = {mark: text_written("FPDFPageObjMark_GetParamStringValue", mark, _KEY) for mark in members}
    for mark in (mark for mark, text in texts.items() if text is not None):
        function("FPDFPageObjMark_RemoveParam")(int(objects.handles[members[mark][0]]), mark, _KEY)
    return [(text, members[mark]) for mark, text in texts.items() if text]


def name_unknown_glyphs(glyphs: Glyphs, spans: Spans) -> None:
    """A span with a character for each of its glyphs names those that their font does not, and gives their case."""
    places: dict[int, list[int]] = {}
    for place, owner in enumerate(glyphs.owners.tolist() if spans else ()):
        places.setdefault(owner, []).append(place)
    for text, members in spans:
        own, spelt = [place for member in members for place in places.get(member, ())], "".join(text.split())
        for place, said in zip(own, spelt, strict=True) if len(own) == len(spelt) else ():
            code = int(glyphs.codes[place])
            if is_meaningless(code) or character(code).lower() == said.lower():
                glyphs.codes[place] = ord(said)

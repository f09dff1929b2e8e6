"""Recognises paragraphs and captions, which must not be taken for rows."""

import re

from ..primitives import Rule
from .rulings import REACH
from .text import LAST_BEFORE_CJK, Line, Phrase

# In ems.
SHORTEST_PROSE_LINE = 10  # shorter phrases are as likely to be labels
LONGEST_PROSE_STEP = 2.6  # from line to line, which allows for double spacing
SHORTEST_PROSE_STEP = 0.5  # a phrase that is less far down is on the same line
FIRST_LINE_INDENT = 3.5  # the first line of a paragraph may be indented or hang
MARGIN_SLACK = 0.6  # the other lines start within a character of each other
LABEL_LEVEL_SLACK = 0.2  # a row's label is set level with the first line of its text
LABEL_INSET = 3  # a row's rules may start this far left of its label

# As shares.
LETTER_SHARE = 0.55  # of the characters; a long run of figures or codes has fewer letters
MID_SENTENCE_SHARE = 0.45  # of the lines: prose wraps anywhere, while the entries of a list start with capitals

_CAPTION = re.compile(
    r"(?:tab(?:le|ella|elle|leau|la|ela|lo|\.)|exhibit|fig(?:ure|ura|\.)|chart|таблица|表)[:\s]*[A-Z]{0,2}[-.–]?\d"
    r"|(?:notes?|sources?|nota|fonte|hinweis|примечание|注)\s*[:.：]",
    re.IGNORECASE,
)
_ENUMERATOR = re.compile(r"\(?(?:\d{1,2}(?:\.\d{1,2})*[.)]|[a-zA-Z][.)]|[ivx]+[.)])|[-–—o*§·]")


def is_caption(line: Line) -> bool:
    """Whether a line begins as a caption or a note does, such as `Table 3` or `Source:`."""
    return _CAPTION.match(" ".join(each.text for each in line[:2])) is not None


def is_enumerator(each: Phrase) -> bool:
    """Whether a phrase is only the mark of a list item, such as `2.`, `(a)` or a dash."""
    return _ENUMERATOR.fullmatch(each.text) is not None


def is_wordy(each: Phrase) -> bool:
    """Whether a phrase is long enough, and has enough letters, to be a line of prose."""
    if each.x1 - each.x0 < SHORTEST_PROSE_LINE * each.size:
        return False
    return sum(map(str.isalpha, each.text)) > LETTER_SHARE * len(each.text) and (
        len(each.words) > 3 or max(each.text) > LAST_BEFORE_CJK
    )


def paragraphs(lines: list[Line], rules: list[Rule]) -> list[Phrase]:
    """The phrases that are lines of running text: long, flush with each other, and mostly begun in mid-sentence."""
    chains: list[list[Phrase]] = []
    growing: list[list[Phrase]] = []
    for line in lines:
        growing = [chain for chain in growing if _within_reach(chain[-1], line)]
        for each in line:
            wordy = is_wordy(each)
            chain = next((chain for chain in growing if _follows(chain, each)), None)
            if chain is not None and (wordy or (not each.text[0].isupper() and not each.is_value)):
                chain.append(each)
                if not wordy:
                    growing.remove(chain)
            elif wordy:
                chains.append([each])
                growing.append(chains[-1])
    line_of = {id(each): line for line in lines for each in line}
    found = []
    for chain in chains:
        mid_sentence = sum(each.text[0].isalpha() and not each.text[0].isupper() for each in chain)
        running = len(chain) >= 3 and mid_sentence >= MID_SENTENCE_SHARE * len(chain)
        if running and not _is_cell(chain, line_of[id(chain[0])], rules):
            found += chain
    return found


def _within_reach(last: Phrase, line: Line) -> bool:
    return line[0].middle - last.middle < LONGEST_PROSE_STEP * last.size


def _is_cell(chain: list[Phrase], line: Line, rules: list[Rule]) -> bool:
    """Whether a paragraph begins beside a label, with rules across them both above and below."""
    first, label = chain[0], line[0]
    off_level = abs(label.middle - first.middle) > LABEL_LEVEL_SLACK * first.size
    if label is first or is_wordy(label) or is_enumerator(label) or off_level:
        return False
    left, right = label.x0 - LABEL_INSET * label.size, first.x1 - REACH
    across = [rule.position for rule in rules if left < rule.start < label.x1 and rule.end > right]
    return len(across) >= 3 and min(across) < first.middle < max(across)


def _follows(chain: list[Phrase], each: Phrase) -> bool:
    last = chain[-1]
    indent = FIRST_LINE_INDENT if len(chain) == 1 else MARGIN_SLACK
    return each.middle > last.middle + SHORTEST_PROSE_STEP * each.size and abs(each.x0 - last.x0) < indent * each.size

"""Recognises paragraphs and captions, which must not be taken for rows."""

import re

from ..primitives import Rule
from .text import Line, Phrase

_CAPTION = re.compile(
    r"(?:tab(?:le|ella|elle|leau|la|ela|lo|\.)|exhibit|fig(?:ure|ura|\.)|chart|таблица|表)[:\s]*[A-Z]{0,2}[-.–]?\d"
    r"|(?:notes?|sources?|nota|fonte|hinweis|примечание|注)\s*[:.：]",
    re.IGNORECASE,
)
_ENUMERATOR = re.compile(r"\(?(?:\d{1,2}(?:\.\d{1,2})*[.)]|[a-zA-Z][.)]|[ivx]+[.)])|[-–—o*§·]")


def is_caption(line: Line) -> bool:
    return _CAPTION.match(" ".join(each.text for each in line[:2])) is not None


def is_enumerator(each: Phrase) -> bool:
    return _ENUMERATOR.fullmatch(each.text) is not None


def is_wordy(each: Phrase) -> bool:
    if each.x1 - each.x0 < 10 * each.size:
        return False
    return sum(map(str.isalpha, each.text)) > 0.55 * len(each.text) and (
        len(each.words) > 3 or max(each.text) > "\u2e7f"
    )


def paragraphs(lines: list[Line], rules: list[Rule]) -> list[Phrase]:
    """The phrases that are lines of running text: long, flush with each other, and mostly begun in mid-sentence."""
    chains: list[list[Phrase]] = []
    growing: list[list[Phrase]] = []
    for line in lines:
        growing = [chain for chain in growing if line[0].middle - chain[-1].middle < 2.6 * chain[-1].size]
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
        if len(chain) >= 3 and mid_sentence >= 0.45 * len(chain) and not _is_cell(chain, line_of[id(chain[0])], rules):
            found += chain
    return found


def _is_cell(chain: list[Phrase], line: Line, rules: list[Rule]) -> bool:
    """Whether a paragraph begins beside a label, with rules across them both above and below."""
    first, label = chain[0], line[0]
    if label is first or is_wordy(label) or is_enumerator(label) or abs(label.middle - first.middle) > 0.2 * first.size:
        return False
    across = [
        rule.position for rule in rules if label.x0 - 3 * label.size < rule.start < label.x1 and rule.end > first.x1 - 3
    ]
    return len(across) >= 3 and min(across) < first.middle < max(across)


def _follows(chain: list[Phrase], each: Phrase) -> bool:
    last = chain[-1]
    indent = 3.5 if len(chain) == 1 else 0.6
    return each.middle > last.middle + 0.5 * each.size and abs(each.x0 - last.x0) < indent * each.size

"""Raised text is an exponent, a footnote mark, or a thing of its own such as a tolerance."""

import re

from .pieces import Piece

_RAISED_FORMS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾"
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_PLAIN = str.maketrans(_RAISED_FORMS + "−–", "0123456789+-()--")
_SPECIAL = re.compile(f"[{_RAISED_FORMS}₀-₉*†‡]")
_RAISED_RUN = re.compile(f"([{_RAISED_FORMS}]+(?:(?<!⁾)\\)$)?|(?<=\\d)[*†‡]+\\)?$)")
_MARK = r"\(?(?:\d{1,2}|[a-zA-Z]|[*†‡§#]+)\)?"
_MARKS = re.compile(rf"{_MARK}(?:(?:[,;]|(?<=\))){_MARK})*,?|[a-z]{{2}}")
_UNIT = re.compile(r"(?:^|[\W\d])(?:[kcdm]?m|kg[fc]?m|Nm|min|s|sec|h|in|ft|lb(?:in|ft)|[сдмк]?м|кгм|мин|с|GD|W[RK])$")
_NEVER_A_MARK = re.compile(r"st|nd|rd|th|er|e|re|ème|[^\w*†‡§#()]+|TM|[ºª]")


def take_raised(host: Piece, raised: str) -> bool:
    """Reads raised text as an exponent or as footnote marks. Anything else, such as a tolerance, stays apart."""
    text, raised = host.text, raised.translate(_PLAIN)
    if text[-1] in "~<>≤≥=+±×÷(":
        return False
    exponent = re.fullmatch(r"-?\d{1,2}", raised) is not None
    if (exponent and text[-1].isalpha() and (raised[0] == "-" or (raised in "234" and _UNIT.search(text)))) or (
        exponent and text[-1] == "-" and text[-2:-1].isalpha()
    ):
        host.text += raised
    elif exponent and (
        re.search(r"[x×·⋅*•]10$", text) or (re.search(r"(?<![\d.,])10$", text) and int(raised) not in (0, 1, 2))
    ):
        host.text += f"^{raised}"
    elif _NEVER_A_MARK.fullmatch(raised) and not (host.marks and raised == ","):
        host.text += raised
    elif raised in "o0O" and text[-1].isdigit():
        host.text += "°"
    elif _MARKS.fullmatch(raised) and (len(raised) <= 2 or not raised.isalnum()):
        host.marks += tuple(re.findall(_MARK, raised))
    elif raised == ")" and host.marks:
        host.marks = (*host.marks[:-1], host.marks[-1] + ")")
    elif text[-1].isalpha() and raised.isalpha():
        host.text += raised
    else:
        return raised == ","
    return True


def without_raised_forms(piece: Piece) -> Piece:
    """Treats `¹`, `₂` and a number's trailing `*` as if they had been set raised or lowered."""
    if _SPECIAL.search(piece.text):
        first, *rest = _RAISED_RUN.split(piece.text.translate(_LOWERED))
        if first:
            piece.text = first
            for raised, after in zip(rest[::2], rest[1::2], strict=True):
                if (
                    after[:1].isdigit()
                    or (after[:1] in ("/", "⁄") and first[-1].isdigit())
                    or not take_raised(piece, raised)
                ):
                    piece.text += raised
                piece.text += after
    return piece

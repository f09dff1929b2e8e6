"""Markdown, HTML and LaTeX within a line, reduced to the text that a PDF would show.

markdown-it-py reads links and images, but not emphasis or code, where it makes 234 of `2*3*4` and moves footnote stars.
Tags are stripped here, after the escapes that shield them, because lxml takes the limit in `5<i and i>2` for a tag.
"""

import html
import re
import unicodedata
from functools import cache
from html.entities import html5
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from markdown_it import MarkdownIt

# Stand-ins from the private use area: superscript and subscript bounds, and escaped punctuation.
_SUP, _SUB, _END = "\ue000", "\ue001", "\ue002"
_ESCAPED = 0xE100
_UNESCAPE = {_ESCAPED + code: code for code in range(128)}
_IN_TARGET = {ord(char): chr(_ESCAPED + ord(char)) for char in " \t\n<\\"}

_BREAKING_TAGS = "br|p|div|li|ul|ol|h[1-6]|hr|tr|table|caption|section|center|blockquote|pre|title|figcaption"
_SILENT_TAGS = (
    "a|b|i|u|h|em|strong|span|font|small|big|code|tt|mark|nobr|wbr|img|input|label|abbr|html|head|body|meta|link|"
    "thead|tbody|tfoot|colgroup|col|figure|main|article|header|footer|nav|o:p|mi|mn|mo|mrow|mtext"
)
# Attributes must have values, so that `a<b and c>d` stays text.
_ATTRIBUTES = r"""(?:\s+(?:[\w:-]+\s*=\s*(?:"[^"]*"|'[^']*'|[^\s<>]+)|checked|disabled|nowrap))*\s*/?>"""
_ADDRESSES = ("http:", "https:", "mailto:", "www.", "#")
_FOOTNOTE = re.compile(r"\(?(?:\d{1,2}|[A-Za-z]|\*+)\)|[*†‡]+|\[\w{1,2}\]")
_RAISED, _LOWERED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾", "₀₁₂₃₄₅₆₇₈₉"

# Most LaTeX symbols share their names with HTML entities. These do not.
_LATEX_SYMBOLS = {
    "cdot": "·", "circ": "°", "degree": "°", "dots": "…", "ldots": "…", "cdots": "…", "infty": "∞", "neq": "≠",
    "to": "→", "sim": "~", "varnothing": "Ø", "diameter": "Ø", "emptyset": "Ø", "leqslant": "≤", "geqslant": "≥",
    "prime": "'", "ast": "*", "quad": " ", "qquad": " ",
}  # fmt: skip
_LATEX_STYLES = re.compile(r"text\w*|math\w+|operatorname|boldsymbol|mbox|left|right|[bB]igg?|rm|bf|it|displaystyle")


def plain_text(source: str) -> tuple[str, tuple[str, ...]]:
    """The text as it would be printed, and the footnote marks that were raised beside it."""
    if re.fullmatch(r"[A-Za-z0-9 .,/+-]*", source):
        return " ".join(source.split()), ()
    text = re.sub(r"<math\b[^<>]*>(.*?)</math>", _formula, source, flags=re.S)
    text = re.sub(r"\$\$(.+?)\$\$|\\\((.+?)\\\)", _formula, text)
    text = re.sub(r"(?<!\\)\$(?:(\S(?:[^$]*[^\s$\\])?)\$(?!\d)|([^$]*[\\_^][^$]*)\$)", _formula, text)
    text = re.sub(r"\\([!-/:-@\[-`{-~])", lambda match: _protect(match[1]), text)
    text = _without_markdown(_without_tags(text))
    text = _braced_scripts(html.unescape(text))
    text = re.sub(f"[{_RAISED}]+", lambda match: _SUP + _on_the_line(match[0]) + _END, text)
    text = re.sub(f"[{_LOWERED}]+", lambda match: _SUB + _on_the_line(match[0]) + _END, text)
    text, marks = _settle_scripts(text.translate(_UNESCAPE))
    text = unicodedata.normalize("NFC", re.sub("[\u200b\u2060\xad]", "", text))
    lines = (" ".join(line.split()) for line in text.split("\n"))
    return "\n".join(line for line in lines if line), marks


def _protect(text: str) -> str:
    return re.sub(r"[*_<>$\\`\[\]]", lambda match: chr(_ESCAPED + ord(match[0])), text)


def _on_the_line(script: str) -> str:
    return unicodedata.normalize("NFKC", script).replace("−", "-")


def _without_tags(text: str) -> str:
    for names, stand_in in ((_BREAKING_TAGS, "\n"), (_SILENT_TAGS, ""), ("td|th", " ")):
        text = re.sub(f"</?(?:{names}){_ATTRIBUTES}", stand_in, text, flags=re.I)
    # A struck-out figure must not pass for a valid one.
    text = re.sub(f"</?(?:s|del|strike){_ATTRIBUTES}", "~~", text, flags=re.I)
    text = re.sub(f"<sup{_ATTRIBUTES}", _SUP, text, flags=re.I)
    text = re.sub(f"<sub{_ATTRIBUTES}", _SUB, text, flags=re.I)
    return re.sub(r"</su[bp]>", _END, text, flags=re.I)


@cache
def _link_parser() -> "MarkdownIt":
    from markdown_it import MarkdownIt  # most catalogues have no links

    class LinkParser(MarkdownIt):
        """Addresses are never followed, so they need no vetting and stay as written."""

        def validateLink(self, url: str) -> bool:
            return True

        def normalizeLink(self, url: str) -> str:
            return url

    return LinkParser("zero").enable(["link", "image"])


def _without_links(text: str) -> str:
    if "](" not in text:
        return text
    # Converters leave spaces in file names, which CommonMark forbids, and what is no address must stay whole.
    text = re.sub(r"\]\([^)]*", lambda match: match[0].translate(_IN_TARGET), text)
    parts: list[str] = []
    closing = ""
    for token in _link_parser().parseInline(text)[0].children or ():
        if token.type == "link_open":
            # `[Nm](1)` is a unit and its footnote.
            target = str(token.attrs["href"])
            opening, closing = ("", "") if target.startswith(_ADDRESSES) else ("[", f"]({target})")
            parts.append(opening)
        elif token.type == "link_close":
            parts.append(closing)
        elif token.type != "image":
            parts.append(token.content)
    return "".join(parts).replace(_IN_TARGET[ord(" ")], " ")


def _without_markdown(text: str) -> str:
    text = _without_links(text)
    text = re.sub(r"\[\^(\w{1,2})\]", rf"{_SUP}[\1]{_END}", text)
    text = re.sub(r"(?<=[^\s*])\*{4}(?=[^\s*])", "** **", text)
    # Stars between digits multiply, and a star with no partner, or before a bracket, is a footnote mark.
    for fence in (r"\*\*", "__", r"\*", "_", "`"):
        mark = r"\**\)" if fence == r"\*" else r"\)"
        text = re.sub(
            rf"(?<!\w){fence}(?=\S)(?!{mark})(?!\*+(?:\s|$))(.+?)(?<=\S){fence}(?!\w)", r"\1", text, flags=re.S
        )
    return text


def _formula(match: re.Match[str]) -> str:
    text = html.unescape(_without_tags(next(group for group in match.groups() if group is not None)))
    text = re.sub(r"\^\s*(?:\\circ|\{\s*\\circ\s*\})", "°", text)
    text = re.sub(r"\\[,;:! ]|\\\\|~", " ", text)
    text = re.sub(r"\\(?![dt]?frac)([A-Za-z]+)", _latex_command, text)
    text = re.sub(r"\\([%&#$_])", lambda escaped: _protect(escaped[1]), text)
    text = re.sub(r"([_^])([^\s{])", r"\1{\2}", text)
    previous = None
    while text != previous:  # innermost braces first
        previous = text
        text = re.sub(r"(\d?)\\[dt]?frac\s*\{([^{}]*)\}\s*\{([^{}]*)\}", _fraction, _braced_scripts(text))
        text = re.sub(r"(?<![_^}])(?<!frac)\{([^{}]*)\}", r"\1", text)
    return _protect(re.sub(r"[{}]", "", text))


def _latex_command(match: re.Match[str]) -> str:
    name = match[1]
    if name in _LATEX_SYMBOLS:
        return _LATEX_SYMBOLS[name]
    if _LATEX_STYLES.fullmatch(name):
        return ""
    return name if name in ("min", "max") else html5.get(f"{name};", name)


def _fraction(match: re.Match[str]) -> str:
    whole, *parts = match.groups()
    return (whole and f"{whole} ") + "/".join(f"({part})" if re.search(r"[ +-]", part) else part for part in parts)


def _braced_scripts(text: str) -> str:
    return re.sub(r"([_^])\{([^{}]*)\}", lambda match: (_SUP if match[1] == "^" else _SUB) + match[2] + _END, text)


def _settle_scripts(text: str) -> tuple[str, tuple[str, ...]]:
    """Join scripts to their symbols, but never so that they lengthen a number."""
    marks: list[str] = []
    pattern = re.compile(f"[ \xa0]*([{_SUP}{_SUB}])([^{_SUP}{_SUB}{_END}]*){_END}")
    while match := pattern.search(text):
        before, script, after = text[: match.start()], match[2].strip(), text[match.end() :]
        raised, after_number = match[1] == _SUP, before[-1:].isdigit()
        if raised and re.search(r"(?:^|[×x·*(\[])\s*10$", before) and re.fullmatch(r"[-−]?\d+", script):
            script = f"^{script}"
        elif raised and (
            _FOOTNOTE.fullmatch(script) or (after_number and re.fullmatch(r"\d\d?(,\d\d?)*|[a-z]", script))
        ):
            marks.append(script)
            script = ""
        elif after_number and not script[:1].isalpha():
            script = f" {script}"
        apart = after[:1].isdigit() and (before + script)[-1:].isdigit()
        text = before + script + (" " if apart else "") + after
    return re.sub(f"[{_SUP}{_SUB}{_END}]", " ", text), tuple(marks)

"""The cells of Markdown, HTML and delimited tables, as the source has them.

Markdown rows are split here because markdown-it-py drops the cells that a row has beyond its header.
HTML tables are read here because lxml knows no columns for a box, and drops rows once unclosed tags nest too deep.
"""

import csv
import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator

from ..model import Box, Cell
from .inline_markup import plain_text

Field = tuple[str, Box]  # a cell's source, and where it stands
Row = list[Field]

_MAX_SPAN = 1000  # HTML's own limit on colspan; a slip must not make a huge grid
_DELIMITER_SAMPLE = 500  # lines: enough to outvote any title and notes
_MIN_DELIMITED = 0.5  # of the lines: titles and notes have no delimiter
_HTML_STRUCTURE = re.compile(r"""<(/?)(table|tr|td|th|thead|tbody|tfoot)\b((?:"[^"]*"|'[^']*'|[^<>])*)>""", re.I)


def cells_of(rows: Iterable[Row]) -> list[Cell]:
    return [_cell(row, col, *field) for row, fields in enumerate(rows) for col, field in enumerate(fields)]


def _cell(row: int, col: int, source: str, bbox: Box, rowspan: int = 1, colspan: int = 1) -> Cell:
    text, marks = plain_text(source)
    return Cell(row, col, text, bbox, rowspan, colspan, marks)


def is_markdown_separator(line: str) -> bool:
    return "|" in line and all(re.fullmatch(r"\s*:?-+:?\s*", part) for part in line.strip().strip("|").split("|"))


def markdown_row(line: str, number: int) -> Row:
    fields = _split(line, r"(?<!\\)\|", number)
    start = 0 if fields[0][0].strip() else 1
    return fields[start:] if fields[-1][0].strip() else fields[start:-1]


def tab_row(line: str, number: int) -> Row:
    return [(_unquoted(source), box) for source, box in _split(line, "\t", number)]


def _unquoted(source: str) -> str:
    quoted = re.fullmatch(r'"((?:[^"]|"")*)"', source)
    return quoted[1].replace('""', '"') if quoted else source


def _split(line: str, separator: str, number: int) -> Row:
    fields: Row = []
    start = 0
    for source in re.split(separator, line):
        fields.append((source, (start, number, start + max(len(source), 1), number + 1)))
        start += len(source) + 1
    return fields


def delimiter_of(lines: list[str]) -> str:
    """The separator that parts the most lines alike. Commas come last, since they may be decimal marks."""
    if lines and (declared := re.fullmatch(r"sep=(.)", lines[0])):
        return declared[1]
    sample = [re.sub(r'"[^"]*"', "", line) for line in lines[:_DELIMITER_SAMPLE] if line.strip()]
    for delimiter in "\t;|":
        if sum(delimiter in line for line in sample) > _MIN_DELIMITED * len(sample):
            return delimiter
    counts = Counter({delimiter: sum(delimiter in line for line in sample) for delimiter in "\t;,"})
    return counts.most_common(1)[0][0]


def delimited_rows(lines: list[str], first: int, delimiter: str) -> Iterator[Row]:
    """Records of a CSV file; a quoted field may run over several lines. Raises `csv.Error`."""
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    done = 0
    for record in reader:
        row: Row = []
        position = 0
        for source in record:
            start = max(lines[done].find(source, position), position)
            position = start + len(source) + 1
            row.append((source, (start, first + done, start + max(len(source), 1), first + reader.line_num)))
        if reader.line_num - done > 1 and sum(line.count('"') for line in lines[done : reader.line_num]) % 2:
            raise csv.Error(f"line {first + done}: a quotation mark is never closed")
        done = reader.line_num
        yield row


class _HtmlTable:
    """A table being read. End tags are optional in HTML, so any structural tag ends the open cell."""

    def __init__(self) -> None:
        self.cells: list[Cell] = []
        self.row = -1
        self.col = 0
        self.busy_until: dict[int, int] = {}
        self.open_cell: tuple[int, str] | None = None  # offset and attributes
        self.source = ""

    def close_cell(self, bbox: Box, attributes: str) -> None:
        self.row = max(self.row, 0)
        while self.busy_until.get(self.col, 0) > self.row:
            self.col += 1
        rowspan, colspan = _span(attributes, "rowspan"), _span(attributes, "colspan")
        colspan = next((n for n in range(1, colspan) if self.busy_until.get(self.col + n, 0) > self.row), colspan)
        self.cells.append(_cell(self.row, self.col, " ".join(self.source.split()), bbox, rowspan, colspan))
        self.busy_until.update(dict.fromkeys(range(self.col, self.col + colspan), self.row + rowspan))
        self.col += colspan
        self.open_cell, self.source = None, ""


def _span(attributes: str, name: str) -> int:
    match = re.search(rf"""(?<![\w-]){name}\s*=\s*["']?\s*(\d{{1,6}})""", attributes, re.I)
    return min(max(int(match[1]), 1), _MAX_SPAN) if match else 1


def html_tables(text: str, first: int) -> tuple[list[list[Cell]], str]:
    """The HTML tables, and the text with their cells blanked out. A nested table is a table of its own."""
    if not re.search(r"<table\b", text, re.I):
        return [], text
    line_starts = [0, *(match.end() for match in re.finditer("\n", text))]

    def box(start: int, end: int) -> Box:
        top, bottom = bisect_right(line_starts, start) - 1, bisect_right(line_starts, end) - 1
        x0, x1 = sorted((start - line_starts[top], end - line_starts[bottom]))
        return (x0, first + top, max(x1, x0 + 1), first + bottom + 1)

    tables: list[_HtmlTable] = []
    stack: list[_HtmlTable] = []
    rest: list[str] = []
    position = 0
    for tag in _HTML_STRUCTURE.finditer(text + "</table>"):
        closing, name = bool(tag[1]), tag[2].lower()
        between = text[position : tag.start()]
        position = tag.end()
        if stack and (open_cell := stack[-1].open_cell):
            stack[-1].source += f" {between}"
            between = blanked(between)
            if closing or name != "table":
                stack[-1].close_cell(box(open_cell[0], tag.start()), open_cell[1])
        rest.append(between + blanked(text[tag.start() : tag.end()]))
        if name == "table" and not closing:
            stack.append(_HtmlTable())
            tables.append(stack[-1])
        elif stack and name == "table":
            stack.pop()
        elif stack and name == "tr" and not closing:
            stack[-1].row, stack[-1].col = stack[-1].row + 1, 0
        elif stack and name in ("td", "th") and not closing:
            stack[-1].open_cell = (tag.end(), tag[3])
    return [table.cells for table in tables if table.cells], "".join(rest)


def blanked(text: str) -> str:
    """Spaces in place of the text, so that everything after it keeps its line and column."""
    return re.sub(r"[^\n\f]", " ", text)

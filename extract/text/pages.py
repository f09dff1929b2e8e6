"""A converted catalogue (text with Markdown, HTML or tab-separated tables, or CSV) becomes pages of grids."""

import csv
import re
from bisect import bisect_left
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from ..errors import UnreadableFileError
from ..model import Cell, Grid, PageReading, TextLine
from . import table_cells as tables
from .decoding import decode_text
from .inline_markup import plain_text
from .table_cells import Row

CAPTION_LINES = 4  # room for a title, a size and their conditions; more takes in the prose above
MIN_FIGURES = 0.5  # of a row's cells: a row of data may have labels, a header is mostly words
_INVISIBLE = re.compile(r"<!--.*?-->|<(script|style)\b.*?</\1\s*>|<!doctype[^>]*>|<\?xml[^>]*>", re.I | re.S)

Blocks = tuple[list[list[Cell]], list[TextLine]]


def page_texts(path: Path) -> list[str]:
    """Form feeds part the pages."""
    text = decode_text(path.read_bytes(), path.name)
    text = re.sub(r"\x1b\[[0-9;]*m|^```\w*$", "", text, flags=re.M)  # terminal colours and code fences
    if not text.strip():
        raise UnreadableFileError(f"{path.name}: the file is empty.")
    pages = text.split("\f")
    return pages if pages[-1].strip() else pages[:-1]


def read_converted(path: Path) -> Iterator[PageReading]:
    """Boxes count characters from 0 and the file's lines from 1, through all its pages."""
    first = 1
    for number, text in enumerate(page_texts(path), start=1):
        source = text.split("\n")
        if path.suffix.lower() in (".csv", ".tsv"):
            try:
                found, lines = _delimited_blocks(source, first)
            except csv.Error as error:
                raise UnreadableFileError(f"{path.name}: {error}.") from None
        else:
            found, lines = _text_blocks(text, first)
        width = max(map(len, source))
        grids = captioned_grids(number, found, lines)
        yield PageReading(number, width, first + len(source), grids, lines, read_by="the reader of text files")
        first += len(source) - 1


def _text_blocks(text: str, first: int) -> Blocks:
    text = _INVISIBLE.sub(lambda match: tables.blanked(match[0]), text)
    found, rest = tables.html_tables(text, first)
    source = rest.split("\n")
    lines: list[TextLine] = []
    index = 0
    while index < len(source):
        rows, end = _markdown_table(source, index, first)
        if end == index:
            rows, end = _tab_table(source, index, first)
        if end == index:
            lines.extend(_text_lines(source[index], first + index))
        elif rows:
            found.append(tables.cells_of(rows))
        index = max(end, index + 1)
    return found, lines


def _markdown_table(source: list[str], start: int, first: int) -> tuple[list[Row], int]:
    """The rows of the table that begins at `start`, and the index of the line after it."""
    fenced = source[start].lstrip().startswith("|") and source[start].count("|") > 1
    headed = start + 1 < len(source) and tables.is_markdown_separator(source[start + 1])
    end = start
    while (fenced or headed) and end < len(source) and "|" in source[end]:
        end += 1
    # Further down, a row of single dashes is data: "not available".
    rows = [
        tables.markdown_row(source[index], first + index)
        for index in range(start, end)
        if not (tables.is_markdown_separator(source[index]) and (index == start + 1 or "---" in source[index]))
    ]
    if headed and rows and _is_blank(rows[0]):
        del rows[0]
    return rows, end


def _tab_table(source: list[str], start: int, first: int) -> tuple[list[Row], int]:
    def has_tab(index: int) -> bool:
        return index < len(source) and "\t" in source[index]

    end = start
    # An editor that trims line ends leaves a row with only its first cell, and no tab.
    while has_tab(end) or (end > start and has_tab(end + 1) and source[end].strip()):
        end += 1
    rows = [tables.tab_row(source[index], first + index) for index in range(start, end)]
    if all(sum(bool(text.strip()) for text, _ in row) < 2 for row in rows):  # indented prose
        return [], start
    return rows[1:] if _is_blank(rows[0]) else rows, end


def _delimited_blocks(source: list[str], first: int) -> Blocks:
    """Blank rows part tables, unless figures follow. Lone cells above a table are its title."""
    delimiter = tables.delimiter_of(source)
    if source[0] == f"sep={delimiter}":
        source = ["", *source[1:]]
    blocks: list[list[Row]] = []
    lines: list[TextLine] = []
    for blank, group in groupby(tables.delimited_rows(source, first, delimiter), key=_is_blank):
        rows = list(group)
        if blank:
            continue
        if blocks and _is_figures(rows[0]):
            blocks[-1].extend(rows)
            continue
        while rows and _is_blank(rows[0][1:]):
            text, box = rows.pop(0)[0]
            lines.extend(_text_lines(text, int(box[1])))
        if rows:
            blocks.append(rows)
    return [tables.cells_of(rows) for rows in blocks], lines


def _is_blank(row: Row) -> bool:
    return not any(text.strip() for text, _ in row)


def _is_figures(row: Row) -> bool:
    texts = [text for text, _ in row if text.strip()]
    figures = sum(bool(re.fullmatch(r"[\d\s.,:–—-]+", text)) for text in texts)
    return len(texts) > 1 and figures >= MIN_FIGURES * len(texts)


def _text_lines(source: str, number: int) -> list[TextLine]:
    text, marks = plain_text(re.sub(r"^\s*#{1,6}\s+", "", source))
    text = re.sub(
        r"^\*{1,3}(?=[^\W\d])|^\*\*(?=\d)|(?<=[^\d\s*])\*{2,3}(?!\S)", "", text
    )  # emphasis that runs over several lines
    if marks:
        text = " ".join((text, *marks)).strip()
    box = (len(source) - len(source.lstrip()), number, len(source.rstrip()), number + 1)
    return [TextLine(line, box) for line in text.split("\n") if line]


def captioned_grids(page: int, found: list[list[Cell]], lines: list[TextLine]) -> list[Grid]:
    grids: list[Grid] = []
    places = [(line.bbox[1], line.bbox[0]) for line in lines]
    taken = 0
    for cells in sorted(filter(None, found), key=lambda cells: (cells[0].bbox[1], cells[0].bbox[0])):
        x0, top, x1, bottom = zip(*(cell.bbox for cell in cells), strict=True)
        above = bisect_left(places, (cells[0].bbox[1], cells[0].bbox[0]))
        caption = "\n".join(line.text for line in lines[max(taken, above - CAPTION_LINES) : above])
        grids.append(Grid(page, (min(x0), min(top), max(x1), max(bottom)), cells, "converted", caption))
        taken = above
    return grids

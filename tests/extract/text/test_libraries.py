"""Where a library does worse than our code. If its half of a test fails, try the library again."""

import lxml.html
import pytest
from charset_normalizer import from_bytes
from markdown_it import MarkdownIt

from gearhouse.extract.text.decoding import _ALPHABETS, decode_text
from gearhouse.extract.text.inline_markup import plain_text
from gearhouse.extract.text.table_cells import html_tables, markdown_row


@pytest.mark.parametrize(
    ("text", "encoding", "theirs"),
    [
        ("Größe;Ø 40;20 °C", "cp1252", "Größe;Ř 40;20 °C"),
        ("Size;Shaft\n802;1½\n", "cp1252", "Size;Shaft\n802;1˝\n"),
        ("Çevrim oranı;Ağırlık", "cp1254", "Çevrim oraný;Ađýrlýk"),
        ("Тип;Нм", "cp1251", "Ňčď;Íě"),
    ],
)
def test_charset_normalizer_misreads_short_tables(text, encoding, theirs):
    data = text.encode(encoding)
    assert str(from_bytes(data, cp_isolation=list(_ALPHABETS)).best()) == theirs
    assert decode_text(data, "a.csv") == text


def test_lxml_takes_a_limit_for_a_tag():
    assert lxml.html.fromstring("5<i and i>2").text_content() == "52"
    assert plain_text("5<i and i>2") == ("5<i and i>2", ())


def test_lxml_places_cells_by_line_only():
    source = "<table><tr><td>12<td>345</table>"
    assert [cell.sourceline for cell in lxml.html.fromstring(source).iter("td")] == [1, 1]
    (cells,), _ = html_tables(source, 1)
    assert [cell.bbox for cell in cells] == [(15, 1, 17, 2), (21, 1, 24, 2)]


def test_lxml_drops_rows_after_unclosed_tags():
    source = "<table>" + "<tr><td><font>1" * 1000
    parser = lxml.html.HTMLParser(huge_tree=True)
    assert len(lxml.html.fromstring(source, parser=parser).xpath("//td")) < 1000
    (cells,), _ = html_tables(source, 1)
    assert [cell.text for cell in cells] == ["1"] * 1000


def test_markdown_it_drops_surplus_cells():
    row = "|1|2|3|"
    tokens = MarkdownIt().enable("table").parse(f"|i|P|\n|-|-|\n{row}")
    assert [token.content for token in tokens if token.type == "inline"] == ["i", "P", "1", "2"]
    assert [source for source, _ in markdown_row(row, 3)] == ["1", "2", "3"]


@pytest.mark.parametrize(
    ("source", "theirs", "ours"),
    [
        ("2*3*4", "234", "2*3*4"),
        ("1`2`3", "123", "1`2`3"),
        ("**12* 14**", "12 14*", "12* 14"),
        ("(*) oil (*) grease", "() oil () grease", "(*) oil (*) grease"),
    ],
)
def test_markdown_it_joins_figures_and_moves_stars(source, theirs, ours):
    assert "".join(token.content for token in MarkdownIt().parseInline(source)[0].children) == theirs
    assert plain_text(source) == (ours, ())

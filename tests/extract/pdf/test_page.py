import io
from pathlib import Path

import pypdfium2 as pdfium
import pytest
import reportlab
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from gearhouse.extract.layout import build_page
from gearhouse.extract.pdf.page import page_content, text_is_trustworthy
from tests.extract.typeset import HEIGHT, RATINGS, Paper, texts


def words(paper: Paper) -> list[str]:
    return [word.text for word in paper.content().words]


def marked(paper: Paper) -> list[tuple[str, tuple[str, ...]]]:
    return [(word.text, word.marks) for word in paper.content().words]


def with_script(base: str, script: str, rise: float, after: str = "") -> Paper:
    paper = Paper()
    end = paper.text(paper.text(100, 100, base, 10), 100 - rise, script, 6.5)
    paper.text(end, 100, after, 10)
    return paper


def remapped(text: str, characters: dict[str, str], font: str = "Helvetica") -> bytes:
    """A page of text whose font claims that some of its glyphs are other characters."""
    pairs = " ".join(f"<{ord(key):02X}> <{ord(value):04X}>" for key, value in characters.items())
    cmap = (
        f"begincmap 1 begincodespacerange <00> <FF> endcodespacerange {len(characters)} beginbfchar {pairs} endbfchar"
    )
    streams = [f"BT /F 10 Tf 50 700 Td ({text}) Tj ET", cmap + " endcmap"]
    objects = [
        "<< /Type /Catalog /Pages 2 0 R >>",
        "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
        "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] /Resources << /Font << /F 4 0 R >> >> /Contents 5 0 R >>",
        f"<< /Type /Font /Subtype /Type1 /BaseFont /{font} /ToUnicode 6 0 R >>",
        *(f"<< /Length {len(stream)} >>\nstream\n{stream}\nendstream" for stream in streams),
    ]
    body = "".join(f"{number} 0 obj\n{each}\nendobj\n" for number, each in enumerate(objects, 1))
    return f"%PDF-1.4\n{body}trailer << /Root 1 0 R >>\n%%EOF".encode("latin-1")


def words_of(pdf: bytes) -> list[str]:
    return [word.text for word in page_content(pdfium.PdfDocument(pdf)[0], 1).words]


def test_an_empty_page_has_nothing() -> None:
    paper = Paper()
    paper.canvas.showPage()
    content = paper.content()
    assert (content.words, content.rules, content.fills, content.width) == ([], [], [], 595)
    assert build_page(content).grids == []


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_boxes_lie_on_the_ink_whatever_the_crop_box_and_rotation(rotation: int) -> None:
    paper = Paper()
    paper.text(200, 300, "8888", 20)
    page = pdfium.PdfDocument(paper.pdf())[0]
    page.set_cropbox(30, 70, 550, 800)
    page.set_rotation(rotation)
    saved = io.BytesIO()
    page.pdf.save(saved)
    page = pdfium.PdfDocument(saved.getvalue())[0]
    (word,) = page_content(page, 1).words
    ink = page.render().to_pil().convert("L").point(lambda grey: 255 - grey).getbbox()
    assert (word.x0, word.top, word.x1, word.bottom) == pytest.approx(ink, abs=3.5)
    assert word.turn == rotation


def test_a_table_in_a_scaled_form_is_placed_on_the_page() -> None:
    paper = Paper()
    paper.canvas.beginForm("table")
    xs, ys = paper.table(RATINGS)
    paper.canvas.endForm()
    paper.canvas.translate(20, HEIGHT / 4)
    paper.canvas.scale(0.75, 0.75)
    paper.canvas.doForm("table")
    (grid,) = paper.reading().grids
    assert texts(grid) == RATINGS
    assert grid.bbox == pytest.approx((20 + 0.75 * xs[0], 0.75 * ys[0], 20 + 0.75 * xs[-1], 0.75 * ys[-1]), abs=1)


@pytest.mark.parametrize("shift", [0, 0.3, 0.6])
def test_text_printed_twice_reads_once(shift: float) -> None:
    paper = Paper()
    for offset in (0, shift):
        for row in range(8):
            paper.text(100 + offset, 100 + 12 * row + offset, f"11{row},00")
    assert words(paper) == [f"11{row},00" for row in range(8)]


@pytest.mark.parametrize(
    ("base", "script", "text", "marks"),
    [
        ("12,05", "1", "12,05", ("1",)),
        ("126:1", "7)", "126:1", ("7)",)),
        ("450", "1)2)", "450", ("1)", "2)")),
        ("450", "a,b", "450", ("a", "b")),
        ("Torque", "2", "Torque", ("2",)),
        ("Nm", "2)", "Nm", ("2)",)),
        ("min", "-1", "min-1", ()),
        ("kgm", "2", "kgm2", ()),
        ("x10", "6", "x10^6", ()),
        ("10", "-3", "10^-3", ()),
        ("1", "st", "1st", ()),
    ],
)
def test_raised_text(base: str, script: str, text: str, marks: tuple[str, ...]) -> None:
    assert marked(with_script(base, script, 3.5)) == [(text, marks)]


def test_raised_digits_and_stars_of_the_font_are_marks_too() -> None:
    paper = Paper()
    paper.text(100, 100, "12,05¹ mm² 34* L* 6*20")
    assert marked(paper) == [("12,05", ("1",)), ("mm2", ()), ("34", ("*",)), ("L*", ()), ("6*20", ())]


def test_a_tolerance_never_joins_its_number() -> None:
    assert marked(with_script("40", "+0.018", 3.5)) == [("40", ()), ("+0.018", ())]
    assert words(with_script("40", "2", -2)) == ["40", "2"]


def test_subscripts_join_their_symbols() -> None:
    assert words(with_script("T", "2N", -2.5)) == ["T2N"]
    assert words(with_script("n", "1", -2.5, "=1450")) == ["n1=1450"]


def test_subscripts_written_after_all_other_text_join_too() -> None:
    paper = Paper()
    ends = [paper.text(x, 100, symbol, 10) for x, symbol in ((100, "n"), (150, "P"))]
    paper.text(100, 130, "1450")
    for end, script in zip(ends, ("1", "1N"), strict=True):
        paper.text(end, 103, script, 6)
    assert sorted(words(paper)) == ["1450", "P1N", "n1"]


@pytest.mark.parametrize("spacing", [1.7, 3.5])
def test_wide_set_numbers_are_one_word(spacing: float) -> None:
    paper = Paper()
    paper.canvas.setFont("Helvetica", 10)
    paper.canvas.drawString(100, 700, "1.25", charSpace=spacing)
    paper.canvas.drawString(150, 700, "242:1", charSpace=spacing)
    assert words(paper) == ["1.25", "242:1"]


def test_a_loose_decimal_point_is_closed_up_and_a_list_is_not() -> None:
    paper = Paper()
    paper.text(100, 100, "1. 25")
    paper.text(100, 120, "1, 25")
    assert words(paper) == ["1.25", "1,", "25"]


def test_full_width_digits_are_folded() -> None:
    assert words_of(remapped("1.25", {"1": "１", ".": "．", "2": "２", "5": "５"})) == ["1.25"]


def test_symbol_font_signs() -> None:
    paper = Paper()
    paper.text(100, 100, "≤ ÷ η", font="Symbol")
    assert words(paper) == ["≤", "÷", "η"]
    assert words_of(remapped("a b", {"a": "\uf0a3", "b": "\uf0b8"}, "Symbol")) == ["≤", "÷"]


def test_minus_signs_are_kept() -> None:
    pdfmetrics.registerFont(TTFont("Vera", str(Path(reportlab.__file__).parent / "fonts" / "Vera.ttf")))
    paper = Paper()
    paper.text(100, 100, "-20 −15 –5", font="Vera")
    paper.text(paper.text(100, 120, "−", font="Symbol"), 120, "40")
    assert words(paper) == ["-20", "−15", "–5", "−40"]
    assert words_of(remapped("-7", {"-": "\u00ad"})) == ["-7"]


def test_an_unknown_glyph_in_a_number_shows() -> None:
    assert words_of(remapped("175", {"7": "\x14"})) == ["1\ufffd5"]


def test_text_that_cannot_be_seen_is_left_out() -> None:
    paper = Paper()
    canvas = paper.canvas
    paper.text(100, 100, "old")
    paper.fill(90, 88, 160, 106, grey=1)
    paper.text(100, 100, "new")
    paper.text(100, 130, "covered")
    paper.fill(90, 118, 160, 136)
    paper.text(-80, 100, "outside")
    paper.fill(90, 208, 160, 226, grey=0.2)
    canvas.saveState()
    canvas.setFillGray(1)
    paper.text(100, 190, "white")
    paper.text(100, 220, "reversed")
    canvas.setFillGray(0, alpha=0)
    paper.text(100, 250, "clear")
    canvas.restoreState()
    canvas.drawString(100, 500, "unpainted", mode=3)
    assert words(paper) == ["new", "reversed"]


def test_text_under_a_translucent_highlight_is_kept() -> None:
    paper = Paper()
    paper.text(100, 100, "350")
    paper.canvas.setFillColorRGB(1, 1, 0, alpha=0.4)
    paper.canvas.rect(90, HEIGHT - 106, 60, 18, stroke=0, fill=1)
    assert words(paper) == ["350"]


def test_clipped_overflow_is_left_out_but_a_number_is_never_cut() -> None:
    paper = Paper()
    window = paper.canvas.beginPath()
    window.rect(95, 0, 28, HEIGHT)
    paper.canvas.clipPath(window, stroke=0)
    paper.text(100, 100, "Shaft and 99 more")
    paper.text(100, 120, "1234567")
    assert words(paper) == ["Shaft", "1234567"]


def test_a_slanting_watermark_stays_out_of_the_cells() -> None:
    paper = Paper()
    paper.table(RATINGS)
    paper.canvas.translate(80, HEIGHT - 240)
    paper.canvas.rotate(30)
    paper.text(0, HEIGHT, "DRAFT 2024", 30)
    assert paper.tables() == [RATINGS]


def test_numbers_that_touch_across_a_rule_are_parted() -> None:
    paper = Paper()
    paper.text(100, 100, "10261066", font="Courier", size=10)
    paper.line(124, 88, 124, 106)
    assert words(paper) == ["1026", "1066"]


def test_invisible_rules_are_left_out() -> None:
    paper = Paper()
    paper.line(50, 50, 300, 50)
    paper.line(50, 80, 300, 80)
    paper.fill(100, 70, 400, 90, grey=1)
    paper.fill(40, 140, 310, 160)
    paper.canvas.setStrokeGray(1)
    paper.line(50, 110, 300, 110)
    paper.line(50, 150, 300, 150)
    paper.canvas.setStrokeGray(0)
    paper.canvas.setStrokeAlpha(0)
    paper.line(50, 180, 300, 180)
    rules = sorted((round(rule.position), round(rule.end, -1), rule.colour) for rule in paper.content().rules)
    assert rules == [(50, 300, "#000000"), (80, 100, "#000000"), (150, 300, "#ffffff")]


@pytest.mark.parametrize("drawn_as", ["fills", "curves", "dashes", "dots", "dash pattern"])
def test_rules_however_drawn(drawn_as: str) -> None:
    paper = Paper()

    def stroke(x0: float, y0: float, x1: float, y1: float) -> None:
        if drawn_as == "fills":
            paper.fill(x0 - 0.3, y0 - 0.3, x1 + 0.3, y1 + 0.3, grey=0)
        elif drawn_as == "curves":
            paper.canvas.bezier(x0, HEIGHT - y0, x0, HEIGHT - y0, x1, HEIGHT - y1, x1, HEIGHT - y1)
        elif drawn_as == "dash pattern":
            paper.canvas.setDash(3, 2)
            paper.line(x0, y0, x1, y1)
        else:
            count, share = int((x1 - x0 + y1 - y0) / 4), 0.6 if drawn_as == "dashes" else 0.1
            dx, dy = (x1 - x0) / count, (y1 - y0) / count
            for step in range(count):
                paper.line(x0 + step * dx, y0 + step * dy, x0 + (step + share) * dx, y0 + (step + share) * dy)

    paper.stroke = stroke
    paper.rules([50, 150, 250], [50, 100])
    rules = sorted(
        (rule.horizontal, round(rule.position)) for rule in paper.content().rules if rule.end - rule.start > 40
    )
    assert rules == [(False, 50), (False, 150), (False, 250), (True, 50), (True, 100)]


def test_trust() -> None:
    def trusted(pdf: bytes) -> bool:
        return text_is_trustworthy(pdfium.PdfDocument(pdf)[0])

    ordinary, unpainted = Paper(), Paper()
    ordinary.table(RATINGS)
    unpainted.canvas.drawString(100, 500, "left over a scan by another program", mode=3)
    assert trusted(ordinary.pdf())
    assert not trusted(unpainted.pdf())
    assert not trusted(remapped("Oil 220 320 460", {digit: chr(ord(digit) - 29) for digit in "0123456789"}))


def test_white_figures_that_pad_a_number_are_no_part_of_it() -> None:
    paper = Paper()
    end = paper.text(100, 100, "12")
    paper.canvas.setFillGray(1)
    paper.text(end, 100, "00")
    assert words(paper) == ["12"]


@pytest.mark.parametrize(
    ("pieces", "expected"),
    [
        (["AB99", "-CD2", ".5"], ["AB99-CD2.5"]),
        (["AB99-", "CD2"], ["AB99-CD2"]),
        (["AB99 ", "-CD2"], ["AB99", "-CD2"]),
        (["T1", "-20"], ["T1", "-20"]),
    ],
)
def test_a_loosely_set_designation_is_one_word(pieces: list[str], expected: list[str]) -> None:
    paper, x = Paper(), 100.0
    for piece in pieces:
        x = paper.text(x, 100, piece, 10) + (0 if piece.endswith(" ") else 2.6)
    assert words(paper) == expected

import io
from pathlib import Path

import pypdfium2 as pdfium
import pytest
import reportlab
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from gearhouse.extract.layout import build_page
from gearhouse.extract.pdf_text import page_content, text_is_trustworthy
from tests.extract.typeset import HEIGHT, RATINGS, Sheet, texts


def words(sheet: Sheet) -> list[str]:
    return [word.text for word in sheet.content().words]


def marked(sheet: Sheet) -> list[tuple[str, tuple[str, ...]]]:
    return [(word.text, word.marks) for word in sheet.content().words]


def with_script(base: str, script: str, rise: float, after: str = "") -> Sheet:
    sheet = Sheet()
    end = sheet.text(sheet.text(100, 100, base, 10), 100 - rise, script, 6.5)
    sheet.text(end, 100, after, 10)
    return sheet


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
    sheet = Sheet()
    sheet.canvas.showPage()
    content = sheet.content()
    assert (content.words, content.rules, content.fills, content.width) == ([], [], [], 595)
    assert build_page(content).grids == []


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_boxes_lie_on_the_ink_whatever_the_crop_box_and_rotation(rotation: int) -> None:
    sheet = Sheet()
    sheet.text(200, 300, "8888", 20)
    page = pdfium.PdfDocument(sheet.pdf())[0]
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
    sheet = Sheet()
    sheet.canvas.beginForm("table")
    xs, ys = sheet.table(RATINGS)
    sheet.canvas.endForm()
    sheet.canvas.translate(20, HEIGHT / 4)
    sheet.canvas.scale(0.75, 0.75)
    sheet.canvas.doForm("table")
    (grid,) = sheet.reading().grids
    assert texts(grid) == RATINGS
    assert grid.bbox == pytest.approx((20 + 0.75 * xs[0], 0.75 * ys[0], 20 + 0.75 * xs[-1], 0.75 * ys[-1]), abs=1)


@pytest.mark.parametrize("shift", [0, 0.3, 0.6])
def test_text_printed_twice_reads_once(shift: float) -> None:
    sheet = Sheet()
    for offset in (0, shift):
        for row in range(8):
            sheet.text(100 + offset, 100 + 12 * row + offset, f"11{row},00")
    assert words(sheet) == [f"11{row},00" for row in range(8)]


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
    sheet = Sheet()
    sheet.text(100, 100, "12,05¹ mm² 34* L* 6*20")
    assert marked(sheet) == [("12,05", ("1",)), ("mm2", ()), ("34", ("*",)), ("L*", ()), ("6*20", ())]


def test_a_tolerance_never_joins_its_number() -> None:
    assert marked(with_script("40", "+0.018", 3.5)) == [("40", ()), ("+0.018", ())]
    assert words(with_script("40", "2", -2)) == ["40", "2"]


def test_subscripts_join_their_symbols() -> None:
    assert words(with_script("T", "2N", -2.5)) == ["T2N"]
    assert words(with_script("n", "1", -2.5, "=1450")) == ["n1=1450"]


def test_subscripts_written_after_all_other_text_join_too() -> None:
    sheet = Sheet()
    ends = [sheet.text(x, 100, symbol, 10) for x, symbol in ((100, "n"), (150, "P"))]
    sheet.text(100, 130, "1450")
    for end, script in zip(ends, ("1", "1N"), strict=True):
        sheet.text(end, 103, script, 6)
    assert sorted(words(sheet)) == ["1450", "P1N", "n1"]


@pytest.mark.parametrize("spacing", [1.7, 3.5])
def test_wide_set_numbers_are_one_word(spacing: float) -> None:
    sheet = Sheet()
    sheet.canvas.setFont("Helvetica", 10)
    sheet.canvas.drawString(100, 700, "1.25", charSpace=spacing)
    sheet.canvas.drawString(150, 700, "242:1", charSpace=spacing)
    assert words(sheet) == ["1.25", "242:1"]


def test_a_loose_decimal_point_is_closed_up_and_a_list_is_not() -> None:
    sheet = Sheet()
    sheet.text(100, 100, "1. 25")
    sheet.text(100, 120, "1, 25")
    assert words(sheet) == ["1.25", "1,", "25"]


def test_full_width_digits_are_folded() -> None:
    assert words_of(remapped("1.25", {"1": "１", ".": "．", "2": "２", "5": "５"})) == ["1.25"]


def test_symbol_font_signs() -> None:
    sheet = Sheet()
    sheet.text(100, 100, "≤ ÷ η", font="Symbol")
    assert words(sheet) == ["≤", "÷", "η"]
    assert words_of(remapped("a b", {"a": "\uf0a3", "b": "\uf0b8"}, "Symbol")) == ["≤", "÷"]


def test_minus_signs_are_kept() -> None:
    pdfmetrics.registerFont(TTFont("Vera", str(Path(reportlab.__file__).parent / "fonts" / "Vera.ttf")))
    sheet = Sheet()
    sheet.text(100, 100, "-20 −15 –5", font="Vera")
    sheet.text(sheet.text(100, 120, "−", font="Symbol"), 120, "40")
    assert words(sheet) == ["-20", "−15", "–5", "−40"]
    assert words_of(remapped("-7", {"-": "\u00ad"})) == ["-7"]


def test_an_unknown_glyph_in_a_number_shows() -> None:
    assert words_of(remapped("175", {"7": "\x14"})) == ["1\ufffd5"]


def test_text_that_cannot_be_seen_is_left_out() -> None:
    sheet = Sheet()
    canvas = sheet.canvas
    sheet.text(100, 100, "old")
    sheet.fill(90, 88, 160, 106, grey=1)
    sheet.text(100, 100, "new")
    sheet.text(100, 130, "covered")
    sheet.fill(90, 118, 160, 136)
    sheet.text(-80, 100, "outside")
    sheet.fill(90, 208, 160, 226, grey=0.2)
    canvas.saveState()
    canvas.setFillGray(1)
    sheet.text(100, 190, "white")
    sheet.text(100, 220, "reversed")
    canvas.setFillGray(0, alpha=0)
    sheet.text(100, 250, "clear")
    canvas.restoreState()
    canvas.drawString(100, 500, "unpainted", mode=3)
    assert words(sheet) == ["new", "reversed"]


def test_text_under_a_translucent_highlight_is_kept() -> None:
    sheet = Sheet()
    sheet.text(100, 100, "350")
    sheet.canvas.setFillColorRGB(1, 1, 0, alpha=0.4)
    sheet.canvas.rect(90, HEIGHT - 106, 60, 18, stroke=0, fill=1)
    assert words(sheet) == ["350"]


def test_clipped_overflow_is_left_out_but_a_number_is_never_cut() -> None:
    sheet = Sheet()
    window = sheet.canvas.beginPath()
    window.rect(95, 0, 28, HEIGHT)
    sheet.canvas.clipPath(window, stroke=0)
    sheet.text(100, 100, "Shaft and 99 more")
    sheet.text(100, 120, "1234567")
    assert words(sheet) == ["Shaft", "1234567"]


def test_a_slanting_watermark_stays_out_of_the_cells() -> None:
    sheet = Sheet()
    sheet.table(RATINGS)
    sheet.canvas.translate(80, HEIGHT - 240)
    sheet.canvas.rotate(30)
    sheet.text(0, HEIGHT, "DRAFT 2024", 30)
    assert sheet.tables() == [RATINGS]


def test_numbers_that_touch_across_a_rule_are_parted() -> None:
    sheet = Sheet()
    sheet.text(100, 100, "10261066", font="Courier", size=10)
    sheet.line(124, 88, 124, 106)
    assert words(sheet) == ["1026", "1066"]


def test_invisible_rules_are_left_out() -> None:
    sheet = Sheet()
    sheet.line(50, 50, 300, 50)
    sheet.line(50, 80, 300, 80)
    sheet.fill(100, 70, 400, 90, grey=1)
    sheet.fill(40, 140, 310, 160)
    sheet.canvas.setStrokeGray(1)
    sheet.line(50, 110, 300, 110)
    sheet.line(50, 150, 300, 150)
    sheet.canvas.setStrokeGray(0)
    sheet.canvas.setStrokeAlpha(0)
    sheet.line(50, 180, 300, 180)
    rules = sorted((round(rule.position), round(rule.end, -1), rule.colour) for rule in sheet.content().rules)
    assert rules == [(50, 300, "#000000"), (80, 100, "#000000"), (150, 300, "#ffffff")]


@pytest.mark.parametrize("drawn_as", ["fills", "curves", "dashes", "dots", "dash pattern"])
def test_rules_however_drawn(drawn_as: str) -> None:
    sheet = Sheet()

    def stroke(x0: float, y0: float, x1: float, y1: float) -> None:
        if drawn_as == "fills":
            sheet.fill(x0 - 0.3, y0 - 0.3, x1 + 0.3, y1 + 0.3, grey=0)
        elif drawn_as == "curves":
            sheet.canvas.bezier(x0, HEIGHT - y0, x0, HEIGHT - y0, x1, HEIGHT - y1, x1, HEIGHT - y1)
        elif drawn_as == "dash pattern":
            sheet.canvas.setDash(3, 2)
            sheet.line(x0, y0, x1, y1)
        else:
            count, share = int((x1 - x0 + y1 - y0) / 4), 0.6 if drawn_as == "dashes" else 0.1
            dx, dy = (x1 - x0) / count, (y1 - y0) / count
            for step in range(count):
                sheet.line(x0 + step * dx, y0 + step * dy, x0 + (step + share) * dx, y0 + (step + share) * dy)

    sheet.stroke = stroke
    sheet.rules([50, 150, 250], [50, 100])
    rules = sorted(
        (rule.horizontal, round(rule.position)) for rule in sheet.content().rules if rule.end - rule.start > 40
    )
    assert rules == [(False, 50), (False, 150), (False, 250), (True, 50), (True, 100)]


def test_trust() -> None:
    def trusted(pdf: bytes) -> bool:
        return text_is_trustworthy(pdfium.PdfDocument(pdf)[0])

    ordinary, unpainted = Sheet(), Sheet()
    ordinary.table(RATINGS)
    unpainted.canvas.drawString(100, 500, "left over a scan by another program", mode=3)
    assert trusted(ordinary.pdf())
    assert not trusted(unpainted.pdf())
    assert not trusted(remapped("Oil 220 320 460", {digit: chr(ord(digit) - 29) for digit in "0123456789"}))


def test_white_figures_that_pad_a_number_are_no_part_of_it() -> None:
    sheet = Sheet()
    end = sheet.text(100, 100, "12")
    sheet.canvas.setFillGray(1)
    sheet.text(end, 100, "00")
    assert words(sheet) == ["12"]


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
    sheet, x = Sheet(), 100.0
    for piece in pieces:
        x = sheet.text(x, 100, piece, 10) + (0 if piece.endswith(" ") else 2.6)
    assert words(sheet) == expected

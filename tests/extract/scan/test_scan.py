import random
import socket
from hashlib import sha256

import numpy as np
import pypdfium2
import pytest
from PIL import Image, ImageFilter
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from gearhouse.extract.document import kind_of, open_picture, render_page
from gearhouse.extract.errors import UnreadableFileError
from gearhouse.extract.runner import page_reader
from gearhouse.extract.runner.cache import decode
from gearhouse.extract.runner.choose_reader import PageTask, ocr_is_installed, read_page
from gearhouse.extract.runner.page_reader import PageReader
from gearhouse.extract.scan import page as scan_module
from gearhouse.extract.scan import words as words_module
from gearhouse.extract.scan.blots import Blot
from gearhouse.extract.scan.figures import against_ink
from gearhouse.extract.scan.frame import Frame
from gearhouse.extract.scan.glyph_runs import GlyphRun
from tests.corpus import CORPUS, needs_corpus
from tests.extract.reader_samples import ROWS, SIZE, cell_box, scanned, texts_of, write_pdf
from tests.extract.runner import faulty_pages
from tests.extract.typeset import Paper

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not ocr_is_installed(), reason="the OCR extra is not installed")]


def read(path, cache=None):
    """In this process, where the model stays loaded."""
    return decode(
        read_page(PageTask(path, sha256(path.read_bytes()).hexdigest(), kind_of(path), 1, None, cache)).payload
    )


def saved(image, path, dpi=200):
    image.save(path, dpi=(dpi, dpi))
    return path


def words_of(path, number=1):
    with open_picture(path, number) as picture:
        return scan_module.scan_page(picture, number).content.words


@pytest.mark.parametrize("clockwise", [2.5, 89, 180, 271.5])
def test_turned_and_skewed_pages_read_alike_and_map_back(tmp_path, monkeypatch, clockwise):
    monkeypatch.setattr(socket, "socket", None)
    path = saved(scanned(tmp_path, clockwise=clockwise), tmp_path / "scan.png")
    page = read(path)
    (grid,) = page.grids
    assert (grid.reader, texts_of(grid)) == ("ocr", ROWS)

    cell = next(cell for cell in grid.cells if cell.text == "6090")
    x0, top, x1, bottom = cell_box(3, 4)
    offset = complex(x0 + x1 - SIZE[0], top + bottom - SIZE[1]) / 2 * np.exp(1j * np.radians(clockwise))
    centre = ((cell.bbox[0] + cell.bbox[2]) / 2, (cell.bbox[1] + cell.bbox[3]) / 2)
    assert centre == pytest.approx((page.width / 2 + offset.real, page.height / 2 + offset.imag), abs=1.5)
    assert cell.confidence > 0.9
    with PageReader(1) as reader:
        assert reader.second_reader(path).reread(1, [cell.bbox]) == [("6090", pytest.approx(1, abs=0.05))]


@pytest.mark.parametrize("flaw", ["white on blue", "coarse", "grainy", "black and white", "no resolution"])
def test_poor_scans(tmp_path, flaw):
    dpi = {"coarse": 120, "black and white": 300, "no resolution": 600}.get(flaw, 200)
    image = scanned(tmp_path, dpi, 0.8, blue_header=flaw == "white on blue")
    if flaw == "grainy":
        levels = np.asarray(image.convert("L").filter(ImageFilter.GaussianBlur(0.7)))
        levels = levels * np.linspace(0.7, 0.95, image.width) + np.random.default_rng(0).normal(0, 8, levels.shape)
        image = Image.fromarray(levels.clip(0, 255).astype(np.uint8))
    if flaw == "black and white":
        image = image.convert("L").point(lambda level: 255 * (level > 150))
    assert texts_of(read(saved(image, tmp_path / "scan.jpg", 72 if flaw == "no resolution" else dpi)).grids[0]) == ROWS


def test_scripts_tight_columns_and_turned_words(tmp_path):
    canvas = Canvas(str(tmp_path / "a.pdf"), pagesize=SIZE)
    lines = [
        [("12,05", 0), ("1)", 3.5)],
        [("n", 0), ("1", -3), ("=1450", 0)],
        [("min", 0), ("-1", 3.5)],
        [("111 171 4110", 0)],
    ]
    for row, pieces in enumerate(lines):
        text = canvas.beginText(20, 170 - 20 * row)
        for piece, rise in pieces:
            text.setFont("Helvetica", 6.5 if rise else 9)
            text.setRise(rise)
            text.textOut(piece)
        text.setRise(0)
        canvas.drawText(text)
    canvas.setFont("Helvetica", 9)
    canvas.drawString(20, 60, "Nominal output torque and speed")
    canvas.rotate(90)
    canvas.drawString(100, -200, "Weight")
    canvas.save()
    words = words_of(saved(render_page(tmp_path / "a.pdf", 1, scale=3), tmp_path / "a.png", 216))
    found = {(word.text, word.marks, word.turn) for word in words}
    plain = {(text, (), 0) for text in ("n1=1450", "min-1", "111", "171", "4110")}
    assert found >= plain | {("12,05", ("1)",), 0), ("Weight", (), 270)}


def test_ink_exposes_a_lost_mark_or_digit():
    run = GlyphRun([Blot(0, 0, 10, 16), Blot(18, 0, 28, 16), Blot(30, 0, 40, 16)], [Blot(13, 13, 16, 20)])
    assert against_ink("6.60", 0, 40, run, False) == ("6,60", True)
    assert not against_ink("660", 0, 40, run, False)[1]
    assert not against_ink("6,6", 0, 40, run, False)[1]


def test_frame_maps_boxes_both_ways():
    frame = Frame(300, 200, 270, -1.5, 0.5)
    assert frame.displayed_box(frame.upright_box((10, 20, 60, 35))) == pytest.approx((10, 20, 60, 35), abs=0.05)


def test_photograph_costs_only_a_few_probes(tmp_path, monkeypatch):
    grain = Image.fromarray(np.random.default_rng(0).integers(0, 256, (200, 150), np.uint8))
    calls = []
    recognise = words_module.recognise
    monkeypatch.setattr(words_module, "recognise", lambda *args: calls.append(1) or recognise(*args))
    page = read(saved(grain.resize((1500, 2000), Image.Resampling.BICUBIC), tmp_path / "cover.jpg"))
    assert page.grids == []
    assert len(calls) < 200


def test_pictured_table_under_a_real_heading(tmp_path):
    canvas = Canvas(str(tmp_path / "mixed.pdf"), pagesize=(300, 240))
    canvas.drawImage(ImageReader(scanned(tmp_path)), 0, 0, *SIZE)
    canvas.drawString(20, 220, "2024 edition")
    canvas.save()
    page = read(tmp_path / "mixed.pdf")
    assert texts_of(page.grids[0]) == ROWS
    assert [line.text for line in page.lines] == ["2024 edition", "Ratings sheet 1"]


def test_ocr_is_cached_apart_from_layout(tmp_path, monkeypatch):
    path = saved(scanned(tmp_path, clockwise=90), tmp_path / "scan.png")
    first = read(path, tmp_path / "cache")
    monkeypatch.setattr(scan_module, "scan_page", None)
    assert read(path, tmp_path / "cache") == first


def test_without_the_extra(tmp_path, monkeypatch):
    scanned(tmp_path).save(tmp_path / "scan.pdf", resolution=200)
    mixed = pypdfium2.PdfDocument(tmp_path / "scan.pdf")
    mixed.import_pages(pypdfium2.PdfDocument(write_pdf(tmp_path / "text.pdf")))
    mixed.new_page(*SIZE)
    mixed.save(tmp_path / "mixed.pdf")
    monkeypatch.delenv("GEARHOUSE_CACHE", raising=False)
    with monkeypatch.context() as patch, PageReader(workers=1, cache=tmp_path) as reader:
        patch.setattr(page_reader, "read_page", faulty_pages.without_ocr)
        with pytest.raises(UnreadableFileError, match=r"scan\.pdf: .*gearhouse\[ocr\]"):
            list(reader.read(tmp_path / "scan.pdf"))
        scan, text, blank = reader.read(tmp_path / "mixed.pdf")
    assert "gearhouse[ocr]" in scan.notes[0]
    assert (texts_of(text.grids[0]), blank.notes) == (ROWS, [])
    with PageReader(workers=1, cache=tmp_path) as reader:
        assert texts_of(next(reader.read(tmp_path / "mixed.pdf")).grids[0]) == ROWS


@needs_corpus
def test_real_scan_with_white_headers():
    words = words_of(CORPUS / "scans" / "flender-h2.pdf")

    def row_of(text):
        anchor = next(word for word in words if word.text == text)
        row = [word for word in words if abs(word.bottom - anchor.bottom) < 4]
        return " ".join(word.text for word in sorted(row, key=lambda word: word.x0))

    assert row_of("D5") == "a b c c1 D5 E e2 g H h h5 m1 m3 n1 n2 n3 n4 s"
    assert row_of("565") == "4 565 215 28 30±1 24H9 270 190 77.5 415 200 110 355 180 105 85 345 150 19"


def test_known_digits_spare_the_model_and_read_the_same(tmp_path, monkeypatch):
    chance, paper, calls = random.Random(3), Paper(), []
    rows = [[f"{chance.uniform(1, 999):.{column % 3}f}" for column in range(8)] for _ in range(25)]
    paper.table(rows)
    with pypdfium2.PdfDocument(paper.pdf()) as document:
        path = saved(document[0].render(scale=200 / 72).to_pil(), tmp_path / "scan.png")
    recognise = words_module.recognise
    monkeypatch.setattr(words_module, "recognise", lambda *given: calls.append(1) or recognise(*given))
    assert texts_of(read(path).grids[0]) == rows
    assert len(calls) < 150


@needs_corpus
def test_a_faded_comma_is_not_lost_among_known_digits():
    texts = {word.text.replace(",", ".") for word in words_of(CORPUS / "scans" / "yilmaz-d.pdf")}
    assert {"10.53", "35.43"} <= texts

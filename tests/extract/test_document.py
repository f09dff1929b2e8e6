import random

import pypdfium2
import pytest
from PIL import Image

from gearhouse.extract import document
from gearhouse.extract.document import FileInfo, inspect_file, render_page
from gearhouse.extract.errors import UnreadableFileError
from gearhouse.extract.scan import image_files
from tests.extract.reader_samples import COLUMNS, TOP, scanned, write_pdf

JUNK = random.Random(1).randbytes(3000)


def blank_pdf(path, pages, size):
    pdf = pypdfium2.PdfDocument.new()
    for _ in range(pages):
        pdf.new_page(*size).close()
    pdf.save(path)
    return path


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.pdf", b"", "empty"),
        ("a.txt", b" \n\n", "empty"),
        ("a.pdf", b"Ratio Power", "not a PDF"),
        ("a.pdf", b"<!doctype html><html>Log in</html>", "web page"),
        ("a.pdf", b"%PDF-1.7\n" + JUNK + b"%%EOF", "damaged"),
        ("a.png", JUNK, "not a PNG"),
        ("a.xlsx", b"PK\x03\x04" + JUNK, "office file"),
        ("a.dat", JUNK, "binary"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_file_is_named_with_its_cause(tmp_path, name, content, cause):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(UnreadableFileError, match=f"{name}: .*{cause}"):
        inspect_file(tmp_path / name)


def test_missing_file_and_folder(tmp_path):
    with pytest.raises(UnreadableFileError, match="no such file"):
        inspect_file(tmp_path / "a.pdf")
    with pytest.raises(UnreadableFileError, match="folder"):
        inspect_file(tmp_path)


@pytest.mark.parametrize("suffix", [".pdf", ".png", ".jpg", ".tif"])
def test_truncated(tmp_path, suffix):
    path = tmp_path / f"cut{suffix}"
    scanned(tmp_path).save(path)
    assert inspect_file(path).pages == 1
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 3 // 4])
    with pytest.raises(UnreadableFileError, match="truncated"):
        inspect_file(path)


def test_password(tmp_path):
    path = write_pdf(tmp_path / "locked é.pdf", pages=3, password="secret")
    assert inspect_file(path, "secret") == FileInfo("pdf", 3)
    for password, cause in ((None, "needs a password"), ("guess", "password is wrong")):
        with pytest.raises(UnreadableFileError, match=f"{cause}.*--password"):
            inspect_file(path, password)


def test_limits(tmp_path, monkeypatch):
    with pytest.raises(UnreadableFileError, match="5,001 pages is over the limit of 5,000"):
        inspect_file(blank_pdf(tmp_path / "long.pdf", 5001, (100, 100)))
    with pytest.raises(UnreadableFileError, match="page 1: the page size, 200,000 × 100 points"):
        inspect_file(blank_pdf(tmp_path / "wide.pdf", 1, (200_000, 100)))
    monkeypatch.setattr(image_files, "MAX_PIXELS", 9_999)
    Image.new("1", (100, 100)).save(tmp_path / "large.png")
    with pytest.raises(UnreadableFileError, match="100 × 100 pixels is over the limit"):
        inspect_file(tmp_path / "large.png")
    monkeypatch.setattr(document, "MAX_BYTES", 100)
    with pytest.raises(UnreadableFileError, match="MB is over the limit"):
        inspect_file(tmp_path / "long.pdf")


@pytest.mark.parametrize("form", ["pdf", "tiff", "exif", "transparent", "16 bits"])
def test_box_times_scale_gives_pixels(tmp_path, form):
    scan, path, number = scanned(tmp_path, 288), tmp_path / "page.png", 1
    if form == "pdf":
        path = tmp_path / "original.pdf"
    elif form == "tiff":
        path, number = tmp_path / "pages.tif", 2
        Image.new("RGB", (50, 50)).save(path, save_all=True, append_images=[scan], dpi=(288, 288))
    elif form == "exif":
        path, exif = tmp_path / "photo.jpg", Image.Exif()
        exif[0x0112] = 6
        scan.rotate(90, expand=True).save(path, exif=exif, dpi=(288, 288))
    elif form == "transparent":
        Image.merge("LA", (Image.new("L", scan.size), scan.convert("L").point(lambda v: 255 - v))).save(
            path, dpi=(288, 288)
        )
    else:
        scan.convert("I").point(lambda v: v * 257).convert("I;16").save(path, dpi=(288, 288))
    assert inspect_file(path).pages == number
    image = render_page(path, number, scale=4).convert("L")
    assert image.size == (1200, 800)
    assert image.getpixel((COLUMNS[1] * 4, (TOP + 3) * 4)) < 128 < image.getpixel((COLUMNS[1] * 4 + 8, (TOP + 3) * 4))

"""What kind of file this is, whether it can be read, and what its pages look like.

`open_pdf` and `open_picture` load PDFium, and are for workers alone. The rest may be called from any thread.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from .errors import UnreadableFileError
from .runner.kept_worker import in_kept_worker

if TYPE_CHECKING:
    from PIL.Image import Image

    from .scan.picture import Picture

MAX_BYTES = 500_000_000
MAX_PAGES = 5_000
MIN_PAGE_POINTS, MAX_PAGE_POINTS = 3, 14_400  # the limits of the PDF standard

Kind = Literal["pdf", "image", "converted", "workbook"]
WITHOUT_PICTURES = ("converted", "workbook")

_IMAGE_SIGNATURES = (b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff", b"II*\x00", b"MM\x00*", b"II+\x00", b"MM\x00+")
_IMAGE_SUFFIXES = (".png", ".jpg", ".jpeg", ".tif", ".tiff")
_ARCHIVE_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b")


@dataclass(frozen=True, slots=True)
class FileInfo:
    kind: Kind
    pages: int


def inspect_file(path: Path, password: str | None = None) -> FileInfo:
    """Raises `UnreadableFileError` for a file that cannot be read or is past a limit."""
    kind = kind_of(path)
    if kind == "pdf":
        return FileInfo(kind, in_kept_worker(path.name, _count_pdf_pages, path.absolute(), password))
    if kind == "image":
        from .scan.image_files import count_pages

        pages = count_pages(path)
    elif kind == "workbook":
        from .text.workbook import count_sheets

        pages = count_sheets(path)
    else:
        from .text.pages import page_texts

        pages = len(page_texts(path))
    _check_page_count(path, pages)
    return FileInfo(kind, pages)


def kind_of(path: Path) -> Kind:
    """Goes by the first bytes, and by the name only to say what is wrong."""
    if path.is_dir():
        raise UnreadableFileError(f"{path}: this is a folder, not a file.")
    if not path.is_file():
        raise UnreadableFileError(f"{path}: no such file.")
    try:
        size = path.stat().st_size
        with path.open("rb") as file:
            head = file.read(1024)
    except OSError as error:
        raise UnreadableFileError(f"{path}: {error.strerror}.") from None
    suffix = path.suffix.lower()
    if not head:
        raise UnreadableFileError(f"{path.name}: the file is empty.")
    if size > MAX_BYTES:
        raise UnreadableFileError(f"{path.name}: {size / 1e6:,.0f} MB is over the limit of {MAX_BYTES / 1e6:.0f} MB.")
    if head.startswith(b"%PDF-") or (suffix == ".pdf" and b"%PDF-" in head):
        return "pdf"
    if head.startswith(_IMAGE_SIGNATURES):
        return "image"
    if suffix == ".pdf":
        cause = "it is a web page; download it again" if b"<html" in head.lower() else "it does not begin with %PDF"
        raise UnreadableFileError(f"{path.name}: not a PDF: {cause}.")
    if suffix in _IMAGE_SUFFIXES:
        raise UnreadableFileError(f"{path.name}: not a PNG, JPEG or TIFF image.")
    if head.startswith(_ARCHIVE_SIGNATURES):
        from .text.workbook import is_workbook

        if is_workbook(path):
            return "workbook"
        advice = "Unpack it, or save it as PDF, CSV or XLSX with no password"
        raise UnreadableFileError(f"{path.name}: not a PDF but an archive or office file. {advice}.")
    if suffix == ".xlsx":
        raise UnreadableFileError(f"{path.name}: not an XLSX workbook. If it is text, name it .csv, .html or .txt.")
    return "converted"


def open_pdf(path: Path, password: str | None = None) -> Any:
    """A `pypdfium2.PdfDocument`, which the caller closes."""
    pdf = _unlocked(path, password)
    pdf.init_forms()  # or fields with no appearance of their own would stay blank
    return pdf


def check_opens(path: Path, password: str | None) -> None:
    in_kept_worker(path.name, _open_and_close, path.absolute(), password)


def _open_and_close(path: Path, password: str | None) -> None:
    open_pdf(path, password).close()


def _unlocked(path: Path, password: str | None) -> Any:
    import pypdfium2

    try:
        return pypdfium2.PdfDocument(path, password=password)
    except pypdfium2.PdfiumError as error:
        if error.err_code == pypdfium2.raw.FPDF_ERR_SECURITY:
            cause = "the PDF is encrypted in a way that is not supported"
        elif error.err_code != pypdfium2.raw.FPDF_ERR_PASSWORD:
            cause = "the PDF is damaged, or has no pages"
        elif not password:
            cause = "the PDF needs a password: give it with --password"
        else:
            try:  # a file that is only locked against editing opens with no password, and with no other
                return pypdfium2.PdfDocument(path)
            except pypdfium2.PdfiumError:
                cause = "the password is wrong: check --password"
        raise UnreadableFileError(f"{path.name}: {cause}.") from None


def _count_pdf_pages(path: Path, password: str | None) -> int:
    import pypdfium2

    _check_complete(path)
    with closing(open_pdf(path, password)) as pdf:
        _check_page_count(path, len(pdf))
        for index in range(len(pdf)):
            try:
                width, height = pdf.get_page_size(index)
            except pypdfium2.PdfiumError:
                raise UnreadableFileError(f"{path.name}, page {index + 1}: the page is damaged or missing.") from None
            if min(width, height) < MIN_PAGE_POINTS or max(width, height) > MAX_PAGE_POINTS:
                raise UnreadableFileError(
                    f"{path.name}, page {index + 1}: the page size, {width:,.0f} × {height:,.0f} points, is outside "
                    f"the limits of {MIN_PAGE_POINTS} to {MAX_PAGE_POINTS:,} a side."
                )
        return len(pdf)


def _check_complete(path: Path) -> None:
    """PDFium opens what is left of a cut-off file, and the lost pages would go unnoticed."""
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 1_000_000))
        _, marker, after = file.read().rpartition(b"%%EOF")
    if not marker or re.search(rb"\d \d+ obj\b", after):
        raise UnreadableFileError(f"{path.name}: the PDF is truncated: its end is missing. Copy or download it again.")


def _check_page_count(path: Path, pages: int) -> None:
    if pages > MAX_PAGES:
        raise UnreadableFileError(f"{path.name}: {pages:,} pages is over the limit of {MAX_PAGES:,}.")


def check_page_number(path: Path, number: int, pages: int) -> None:
    if not 1 <= number <= pages:
        raise UnreadableFileError(f"{path.name}: there is no page {number}; the last is page {pages}.")


@contextmanager
def open_picture(path: Path, number: int, password: str | None = None) -> Iterator[Picture]:
    kind = kind_of(path)
    if kind in WITHOUT_PICTURES:
        raise UnreadableFileError(f"{path.name}: a converted catalogue has no page images.")
    if kind == "image":
        from .scan.image_files import ImagePage

        yield ImagePage(path, number)
        return
    from .scan.picture import PdfPicture

    with closing(open_pdf(path, password)) as pdf:
        check_page_number(path, number, len(pdf))
        yield PdfPicture(pdf[number - 1])


def page_size(path: Path, number: int, password: str | None = None) -> tuple[float, float]:
    """Width and height in points, as displayed."""
    return in_kept_worker(f"{path.name}, page {number}", _measure, path.absolute(), number, password)


def _measure(path: Path, number: int, password: str | None) -> tuple[float, float]:
    with open_picture(path, number, password) as picture:
        return picture.size


def render_page(
    path: Path, number: int, *, scale: float = 2.0, password: str | None = None, most_pixels: float = math.inf
) -> Image:
    """The page as displayed, in RGB. A box times `scale` gives pixels, unless a side would exceed `most_pixels`."""
    return in_kept_worker(f"{path.name}, page {number}", _draw, path.absolute(), number, password, scale, most_pixels)


def _draw(path: Path, number: int, password: str | None, scale: float, most_pixels: float) -> Image:
    with open_picture(path, number, password) as picture:
        return picture.render(min(scale, most_pixels / max(picture.size)))

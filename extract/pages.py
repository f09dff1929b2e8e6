"""Reading one page: from its text layer if that can be trusted, else from its image. Runs in a worker."""

from __future__ import annotations

from contextlib import closing
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gearhouse.extract.cache import PageCache, decode, encode
from gearhouse.extract.document import Kind, open_pdf, open_picture
from gearhouse.extract.model import PageReading
from gearhouse.extract.version import scan_version

if TYPE_CHECKING:
    from gearhouse.extract.scan.picture import Picture

INSTALL_OCR = "install the OCR extra with: pip install 'gearhouse[ocr]'"


@dataclass(frozen=True, slots=True)
class PageTask:
    path: Path
    sha256: str
    kind: Kind
    number: int
    password: str | None = None
    ocr_cache: Path | None = None


@dataclass(frozen=True, slots=True)
class PageResult:
    payload: bytes  # an encoded PageReading
    needs_ocr: bool = False  # and it is not installed, so this reading is not final


def ocr_is_installed() -> bool:
    return all(find_spec(name) for name in ("rapidocr", "onnxruntime"))


def read_page(task: PageTask) -> PageResult:
    if task.kind == "image":
        with open_picture(task.path, task.number) as picture:
            return _read_picture(task, picture, [])

    from gearhouse.extract.layout import build_page
    from gearhouse.extract.pdf_text import page_content, text_is_trustworthy
    from gearhouse.extract.scan.picture import PdfPicture

    with closing(_documents.get(task)[task.number - 1]) as page:
        content = page_content(page, task.number)
        if not content.words:
            return _read_picture(task, PdfPicture(page), [])
        if not text_is_trustworthy(page):
            return _read_picture(task, PdfPicture(page), ["the text layer cannot be trusted, and was not used"])
        return PageResult(encode(build_page(content)))


def _read_picture(task: PageTask, picture: Picture, notes: list[str]) -> PageResult:
    return PageResult(encode(PageReading(task.number, *picture.size, [], [], [*notes, "not read: needs OCR"])), True)


class _OpenDocument:
    """Keeps the current PDF open between pages, but not for long: PDFium holds on to all that it has parsed."""

    PAGES_PER_OPENING = 50

    def __init__(self) -> None:
        self._key: tuple[Path, str] | None = None
        self._pdf: Any = None
        self._uses = 0

    def get(self, task: PageTask) -> Any:
        if self._key != (task.path, task.sha256) or self._uses >= self.PAGES_PER_OPENING:
            if self._pdf is not None:
                self._pdf.close()
            self._key = self._pdf = None
            self._pdf = open_pdf(task.path, task.password)
            self._key, self._uses = (task.path, task.sha256), 0
        self._uses += 1
        return self._pdf


_documents = _OpenDocument()

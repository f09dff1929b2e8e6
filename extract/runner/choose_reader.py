"""Reading one page: from its text layer if that can be trusted, else from its image. Runs in a worker."""

import os
from contextlib import closing
from dataclasses import dataclass, replace
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from ..document import Kind, open_pdf, open_picture
from ..model import Box, PageReading
from ..primitives import PageContent
from ..scan.frame import Frame, Scan
from ..scan.picture import PdfPicture, Picture
from .cache import PageCache, decode, encode
from .versions import scan_version

INSTALL_OCR = "install the OCR extra with: pip install 'gearhouse[ocr]'"
_FEW_WORDS = 150
_LARGE_IMAGE = 0.15  # of the page
_GLANCE_PIXELS = 300  # enough to tell a blank page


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


def ocr_cache_in(cache: Path | None) -> Path | None:
    """GEARHOUSE_CACHE lets several workspaces share the costly OCR results."""
    root = os.environ.get("GEARHOUSE_CACHE") or cache
    return Path(root).absolute() / "ocr" if root else None


def read_page(task: PageTask) -> PageResult:
    if task.kind == "image":
        with open_picture(task.path, task.number) as picture:
            return _read_picture(task, picture, [])

    from ..layout import build_page
    from ..pdf.page import page_content, text_is_trustworthy

    with closing(_documents.get(task)[task.number - 1]) as page:
        picture = PdfPicture(page)
        content = page_content(page, task.number)
        if not content.words:
            return _read_picture(task, picture, [])
        if not text_is_trustworthy(page):
            return _read_picture(task, picture, ["the text layer cannot be trusted, and was not used"])
        reading = build_page(content)
        if _is_captioned_scan(content, picture):
            return _with_pictured_tables(task, picture, reading)
        return PageResult(encode(reading))


def _is_captioned_scan(content: PageContent, picture: PdfPicture) -> bool:
    """A heading or a stamp in real text must not hide the table that is only an image beneath it."""
    if len(content.words) > _FEW_WORDS or picture.image_share < _LARGE_IMAGE:
        return False
    from ..scan.triage import shows_rows_of_print

    return shows_rows_of_print(picture, [(word.x0, word.top, word.x1, word.bottom) for word in content.words])


def _with_pictured_tables(task: PageTask, picture: Picture, reading: PageReading) -> PageResult:
    """The text layer's reading stands; OCR adds the tables that it lacks."""
    scan = _scan(task, picture)
    if scan is None:
        reading.notes.append(f"an image on this page holds text that was not read; {INSTALL_OCR}")
        return PageResult(encode(reading), needs_ocr=True)
    seen = _reading_of(scan)
    added = [grid for grid in seen.grids if not any(_overlap(grid.bbox, known.bbox) for known in reading.grids)]
    if added:
        boxes = [grid.bbox for grid in reading.grids + added] + [line.bbox for line in reading.lines]
        lines = [line for line in seen.lines if not any(_overlap(line.bbox, box) for box in boxes)]
        reading.grids = sorted(reading.grids + added, key=lambda grid: (grid.bbox[1], grid.bbox[0]))
        reading.lines = sorted(reading.lines + lines, key=lambda line: (line.bbox[1], line.bbox[0]))
        reading.notes += seen.notes
        reading.read_by += ", and by OCR for the tables in its pictures"
    return PageResult(encode(reading))


def _overlap(one: Box, other: Box) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]


def _read_picture(task: PageTask, picture: Picture, notes: list[str]) -> PageResult:
    scan = _scan(task, picture)
    if scan is None:
        notes = [*notes, f"this page has no usable text layer and was not read; {INSTALL_OCR}"]
        return PageResult(encode(PageReading(task.number, *picture.size, [], [], notes, "no reader")), needs_ocr=True)
    reading = _reading_of(scan)
    reading.notes[:0] = notes
    reading.read_by = "OCR, since " + ("its text layer cannot be trusted" if notes else "it has no text layer")
    return PageResult(encode(reading))


def _scan(task: PageTask, picture: Picture) -> Scan | None:
    """None if the page needs OCR and that is not installed."""
    darkest, lightest = picture.render(_GLANCE_PIXELS / max(picture.size)).convert("L").getextrema()
    if darkest == lightest:
        return Scan(PageContent(task.number, *picture.size, [], [], [], "ocr"), Frame(*picture.size), [])
    if not ocr_is_installed():
        return None
    cache = PageCache(task.ocr_cache, task.sha256, scan_version())
    if payload := cache.load(task.number):
        cached: Scan = decode(payload)
        return cached
    from ..scan.page import scan_page

    scan = scan_page(picture, task.number)
    cache.store(task.number, encode(scan))
    return scan


def _reading_of(scan: Scan) -> PageReading:
    """Grids are built on the straightened page, and only then moved to where the page shows them."""
    from ..layout import build_page

    reading = scan.frame.displayed(build_page(scan.content))
    return replace(reading, notes=reading.notes + scan.notes)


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

"""Reading one page: from its text layer if that can be trusted, else from its image. Runs in a worker."""

import os
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..document import Kind, open_pdf, open_picture
from ..model import UNREADABLE, Box, PageReading
from ..primitives import PageContent
from ..scan.frame import Frame, Scan
from ..scan.picture import PdfPicture, Picture
from .cache import PageCache, decode, encode
from .versions import scan_version

if TYPE_CHECKING:
    from ..pdf.page import TextLayer

INSTALL_OCR = "install the OCR extra with: pip install 'gearhouse[ocr]'"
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

    from ..pdf.page import read_text_layer, text_is_trustworthy

    with _viewed(task) as page:
        layer = read_text_layer(page, task.number)
        if not layer.content.words:
            return _read_picture(task, PdfPicture(page), [])
        if not text_is_trustworthy(page):
            return _read_picture(task, PdfPicture(page), ["the text layer cannot be trusted, and was not used"])
        reading, needs_ocr = _held_against_ink(task, page, layer)
        if layer.objects.zoom != 1:
            reading = Frame(page.get_width(), page.get_height(), zoom=layer.objects.zoom).displayed(reading)
        return PageResult(encode(reading), needs_ocr)


def shown_content(task: PageTask) -> PageContent | None:
    """The words and rules that a viewer shows on a page of text, in the page's own points. None for a scan."""
    from ..pdf.page import read_text_layer, text_is_trustworthy

    with _viewed(task) as page:
        layer = read_text_layer(page, task.number)
        if not layer.content.words or not text_is_trustworthy(page):
            return None
        _held_against_ink(task, page, layer)
        zoom = layer.objects.zoom
        for word in layer.content.words if zoom != 1 else ():
            word.x0, word.top, word.x1, word.bottom, word.size = (each / zoom for each in (*word.box, word.size))
        for rule in layer.content.rules if zoom != 1 else ():
            rule.position, rule.start, rule.end = rule.position / zoom, rule.start / zoom, rule.end / zoom
        return replace(layer.content, width=page.get_width(), height=page.get_height(), fills=[])


def _viewed(task: PageTask) -> AbstractContextManager[Any]:
    from ..pdf.viewing import use_builtin_fonts_only, viewed_page

    use_builtin_fonts_only()
    return viewed_page(_documents.get(task), task.number - 1)


def _held_against_ink(task: PageTask, page: Any, layer: "TextLayer") -> tuple[PageReading, bool]:
    """Adds to the layer's content the print that its text lacks. Also says whether that needs OCR to be installed."""
    from ..ink import pictured, spots
    from ..ink.marks import Ink, find_marks
    from ..layout import build_page

    content, ink, marks = layer.content, Ink(page, layer), find_marks(layer)
    reading = build_page(content)
    regions = pictured.regions_of_print(ink, marks, reading)
    scans = [(region, scan) for region in regions if (scan := _scan(task, region, region.box))]
    for region, scan in scans:
        marks = marks[marks.shares_in(region.box) < 1]
        if pictured.lines_up(scan):
            pictured.add_words(content, region, scan)
    if scans:
        reading = build_page(content)
    if found := spots.find_spots(ink, marks, reading, content.words):
        words = spots.with_spots(content.words, found, ink, ocr_is_installed())
        if words != content.words:
            content.words = words
            reading = build_page(content)

    for _, scan in scans:
        if not pictured.lines_up(scan):
            pictured.add_tables(reading, scan)
        reading.notes += scan.notes if scan.content.words else []
    if any(word.confidence is not None for word in content.words) or scans:
        reading.read_by += ", and by OCR where that does not explain the ink"
    needs_ocr = bool(regions or found) and not ocr_is_installed()
    if regions and needs_ocr:
        reading.notes.append(f"a picture or outlines on this page hold text that was not read; {INSTALL_OCR}")
    texts = (text for grid in reading.grids for text in (grid.caption, *(cell.text for cell in grid.cells)))
    if found and any(UNREADABLE in text for text in texts):
        reading.notes.append(
            f"some print in or above a table could not be read{f'; {INSTALL_OCR}' if needs_ocr else ''}"
        )
    if any(cell.struck for grid in reading.grids for cell in grid.cells):
        reading.notes.append("figures that are struck out are taken as withdrawn")
    return reading, needs_ocr


def _read_picture(task: PageTask, picture: Picture, notes: list[str]) -> PageResult:
    scan = _scan(task, picture)
    if scan is None:
        notes = [*notes, f"this page has no usable text layer and was not read; {INSTALL_OCR}"]
        return PageResult(encode(PageReading(task.number, *picture.size, [], [], notes, "no reader")), needs_ocr=True)
    reading = _reading_of(scan)
    reading.notes[:0] = notes
    reading.read_by = "OCR, since " + ("its text layer cannot be trusted" if notes else "it has no text layer")
    return PageResult(encode(reading))


def _scan(task: PageTask, picture: Picture, region: Box | None = None) -> Scan | None:
    """None if the page or region needs OCR and that is not installed."""
    darkest, lightest = picture.render(_GLANCE_PIXELS / max(picture.size)).convert("L").getextrema()
    if darkest == lightest:
        return Scan(PageContent(task.number, *picture.size, [], [], [], "ocr"), Frame(*picture.size), [])
    if not ocr_is_installed():
        return None
    cache = PageCache(task.ocr_cache, task.sha256, scan_version())
    name = "_".join(str(round(part)) for part in (task.number, *(region or ())))
    if payload := cache.load(name):
        cached: Scan = decode(payload)
        return cached
    from ..scan.page import scan_page

    scan = scan_page(picture, task.number)
    cache.store(name, encode(scan))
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

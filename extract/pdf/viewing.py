"""Opens a page as a viewer shows it, and alike on every machine."""

from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from functools import cache

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

# These lie over the page for the reader's convenience, and change nothing that it says.
_ASIDES = {
    getattr(pdfium_c, f"FPDF_ANNOT_{kind}")
    for kind in ("TEXT", "LINK", "POPUP", "HIGHLIGHT", "UNDERLINE", "SQUIGGLY", "FILEATTACHMENT", "SOUND", "WATERMARK")
}
_UNSEEN = pdfium_c.FPDF_ANNOT_FLAG_HIDDEN | pdfium_c.FPDF_ANNOT_FLAG_NOVIEW
_GLANCE_PIXELS = 800  # along the page: enough to see that a line of text differs


@cache
def use_builtin_fonts_only() -> object:
    """PDFium measures and draws an unembedded font by whichever installed one it finds, so it is shown none.

    This holds for the whole process: call it in workers only.
    """
    no_fonts = pdfium_c.FPDF_SYSFONTINFO(version=1)
    pdfium_c.FPDF_SetSystemFontInfo(no_fonts)
    return no_fonts  # the cache keeps it alive


@contextmanager
def viewed_page(pdf: pdfium.PdfDocument, index: int) -> Iterator[pdfium.PdfPage]:
    """The page with its annotations and form fields made part of its content. The file is not changed."""
    with ExitStack() as stack:
        page = stack.enter_context(closing(pdf[index]))
        if not _keep_shown_annotations(page):
            yield page
            return
        page.render(scale=_GLANCE_PIXELS / max(page.get_size())).close()  # makes the appearances that the file lacks
        # Flattening loses what a page inherits, and a copy inherits nothing. But a copy shows every layer.
        copy = stack.enter_context(closing(pdfium.PdfDocument.new()))
        copy.import_pages(pdf, [index])
        holder, place = (copy, 0) if _glance(copy[0]) == _glance(page) else (pdf, index)
        with closing(holder[place]) as flat:
            bounds = page.get_bbox()
            flat.set_mediabox(*bounds)
            flat.set_cropbox(*bounds)
            pdfium_c.FPDFPage_Flatten(flat, pdfium_c.FLAT_NORMALDISPLAY)
        yield stack.enter_context(closing(holder[place]))


def _keep_shown_annotations(page: pdfium.PdfPage) -> bool:
    """Says whether any is left."""
    is_any = False
    for index in reversed(range(pdfium_c.FPDFPage_GetAnnotCount(page))):
        if not (annotation := pdfium_c.FPDFPage_GetAnnot(page, index)):
            continue
        kind, flags = pdfium_c.FPDFAnnot_GetSubtype(annotation), pdfium_c.FPDFAnnot_GetFlags(annotation)
        pdfium_c.FPDFPage_CloseAnnot(annotation)
        if kind in _ASIDES or flags & _UNSEEN:
            pdfium_c.FPDFPage_RemoveAnnot(page, index)
        else:
            is_any = True
    return is_any


def _glance(page: pdfium.PdfPage) -> bytes:
    scale = _GLANCE_PIXELS / max(page.get_size())
    with closing(page.render(scale=scale, grayscale=True, draw_annots=False, may_draw_forms=False)) as bitmap:
        return bytes(bitmap.buffer)

"""One small rating table, and the many ways in which a PDF can print it. Raw PDF, to control every detail."""

import io
import zlib

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c
from reportlab.pdfbase.pdfmetrics import stringWidth

ROWS = [
    ["i", "n2", "M2", "P1"],
    ["5.12", "273", "310", "9.33"],
    ["7.48", "187", "327", "6.75"],
    ["9.75", "144", "338", "5.35"],
    ["14.6", "96", "346", "3.66"],
    ["20.3", "69", "353", "2.68"],
]
CAPTION = "KB 40"
LEFT, TOP, WIDTH, PITCH, SIZE = 60, 760, 70, 16, 9
WHOLE = (LEFT - 4, TOP - PITCH * len(ROWS) - 4, LEFT + 4 * WIDTH + 4, TOP + 4)


def place(row, col):
    """Where a cell's text begins."""
    return LEFT + col * WIDTH + 8, TOP - row * PITCH - 11


def text(words, x, y, size=SIZE, font="F"):
    return f"BT /{font} {size} Tf {x} {y} Td ({words}) Tj ET\n"


def width(words, size=SIZE):
    return stringWidth(words, "Helvetica", size)


def rules(first_row=0):
    top, bottom, right = TOP - first_row * PITCH, TOP - len(ROWS) * PITCH, LEFT + 4 * WIDTH
    across = (f"{LEFT} {y} m {right} {y} l S\n" for y in range(bottom, top + 1, PITCH))
    down = (f"{x} {top} m {x} {bottom} l S\n" for x in range(LEFT, right + 1, WIDTH))
    return ".5 w\n" + "".join((*across, *down))


def table(cell=text, own=None, caption=None, first_ruled=0):
    """`cell(words, x, y)` draws each cell, but for those that `own` has by (row, col)."""
    cells = (
        (own or {}).get((row, col), cell)(words, *place(row, col))
        for row, line in enumerate(ROWS)
        for col, words in enumerate(line)
    )
    return (caption or text(CAPTION, LEFT, TOP + 9, 11)) + rules(first_ruled) + "".join(cells)


def saying(other):
    return lambda _, x, y: text(other, x, y)


def outlines(words, x, y, size=SIZE):
    """Text as filled paths, one for each glyph."""
    document = pdfium.PdfDocument.new()
    font, drawing = pdfium_c.FPDFText_LoadStandardFont(document, b"Helvetica"), ""
    for at, character in enumerate(words):
        path, pending = pdfium_c.FPDFFont_GetGlyphPath(font, ord(character), 1), 0
        for index in range(max(pdfium_c.FPDFGlyphPath_CountGlyphSegments(path), 0)):
            segment = pdfium_c.FPDFGlyphPath_GetGlyphPathSegment(path, index)
            point = pdfium_c.c_float(), pdfium_c.c_float()
            pdfium_c.FPDFPathSegment_GetPoint(segment, *point)
            drawing += f"{x + width(words[:at], size) + point[0].value * size:.3f} {y + point[1].value * size:.3f} "
            kind = pdfium_c.FPDFPathSegment_GetType(segment)
            pending = (pending + 1) % 3 if kind == pdfium_c.FPDF_SEGMENT_BEZIERTO else 0
            drawing += (
                ""
                if pending
                else {pdfium_c.FPDF_SEGMENT_MOVETO: "m ", pdfium_c.FPDF_SEGMENT_LINETO: "l "}.get(kind, "c ")
            )
        drawing += "f\n" * (character != " ")
    pdfium_c.FPDFFont_Close(font)
    return drawing


def stream(content, keys=""):
    data = content.encode("latin-1") if isinstance(content, str) else content
    return f"<< {keys} /Length {len(data)} >>\nstream\n".encode() + data + b"\nendstream"


def picture(content, box):
    """What `content` draws within a box, as an image object and the content that pastes it back as /I."""
    x0, y0, x1, y1 = box
    image = pdfium.PdfDocument(pdf(content))[0].render(scale=4, crop=(x0, y0, 595 - x1, 842 - y1)).to_pil().convert("L")
    keys = f"/Subtype /Image /Width {image.width} /Height {image.height} /ColorSpace /DeviceGray /BitsPerComponent 8"
    pasted = f"q {x1 - x0} 0 0 {y1 - y0} {x0} {y0} cm /I Do Q\n"
    return stream(zlib.compress(image.tobytes()), keys + " /Filter /FlateDecode"), pasted


def mapping(characters):
    """A map by which the font /M claims that its glyphs are other characters."""
    pairs = " ".join(f"<{ord(key):02X}> <{value.encode('utf-16-be').hex()}>" for key, value in characters.items())
    ranges = "1 begincodespacerange <00> <FF> endcodespacerange"
    return stream(f"begincmap {ranges} {len(characters)} beginbfchar {pairs} endbfchar endcmap")


def appearance(content):
    return stream(content, "/Subtype /Form /BBox [0 0 60 14] /Resources << /Font << /F 4 0 R >> >>")


def pdf(content, extra=b"null", page="", catalog="", size=(595, 842)):
    """`extra` is object 6: the image /I, the map of the font /M, or an appearance. The page inherits its resources."""
    fonts = "/F 4 0 R /M << /Type /Font /Subtype /Type1 /BaseFont /Helvetica /ToUnicode 6 0 R >>"
    fonts += " /C << /Type /Font /Subtype /Type1 /BaseFont /Courier >>"
    resources = f"<< /Font << {fonts} >> /XObject << /I 6 0 R >> /ExtGState << /Faint << /ca 0.2 >> >> >>"
    inherited = f"/MediaBox [0 0 {size[0]} {size[1]}] /Resources {resources}"
    objects = [
        f"<< /Type /Catalog /Pages 2 0 R {catalog} >>".encode(),
        f"<< /Type /Pages /Kids [3 0 R] /Count 1 {inherited} >>".encode(),
        f"<< /Type /Page /Parent 2 0 R /Contents 5 0 R {page} >>".encode(),
        b"<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>",
        stream(content),
        extra,
    ]
    file = io.BytesIO()
    file.write(b"%PDF-1.7\n")
    for number, body in enumerate(objects, 1):
        file.write(b"%d 0 obj\n%s\nendobj\n" % (number, body))
    return file.getvalue() + b"trailer << /Root 1 0 R >>\n%%EOF"

"""Sets tables and a few lines of text as a PDF. The same input gives the same bytes."""

from pathlib import Path
from xml.sax.saxutils import escape

from reportlab.lib import colors
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import KeepTogether, PageBreak, Paragraph, SimpleDocTemplate, Spacer, Table

LEFT, UP = "<", "^"  # a cell that is merged with the one to its left, or the one above

_HEADING = ParagraphStyle("heading", fontName="Helvetica-Bold", fontSize=12, leading=15, spaceBefore=8, spaceAfter=5)
_BODY = ParagraphStyle("body", fontName="Helvetica", fontSize=9, leading=12, spaceAfter=5)
_SHADE = colors.HexColor("#dfe6ee")


def figures(catalog):
    """The blocks of `figures/<catalog>.txt`, each as rows of cells."""
    blocks = {}
    for line in (Path(__file__).parent / "figures" / f"{catalog}.txt").read_text(encoding="utf-8").splitlines():
        if line.startswith("["):
            rows = blocks[line.strip("[]")] = []
        elif line and not line.startswith("#"):
            rows.append(line.split("|"))
    return blocks


def heading(words, font=None):
    return Paragraph(escape(words), _HEADING.clone("heading", fontName=font) if font else _HEADING)


def text(words):
    return Paragraph(escape(words), _BODY)


def cover(title, maker):
    """Every specimen opens by saying what it is."""
    return [
        Spacer(1, 120),
        heading(f"{title}: re-typeset specimen"),
        text(f"This is a re-typeset specimen. It is not a document of {maker}, who has neither made nor approved it."),
        text(
            "Its figures come from a machine conversion of the maker's pages, with that conversion's gaps left as gaps."
        ),
        text("Its words are those of the gearhouse project. Size a real machine from the maker's own catalogue."),
        PageBreak(),
    ]


def table(rows, *, header_rows=1, look="ruled", size=8, above=(), font=None):
    """`look` is ruled, shaded (every second row), header-ruled or unruled. `above` stays on the table's page."""
    width = max(map(len, rows))
    rows = [[*row, *[""] * (width - len(row))] for row in rows]
    last_header = header_rows - 1
    style = [
        ("FONT", (0, 0), (-1, -1), font or "Helvetica", size, size * 1.2),
        ("ALIGN", (0, 0), (-1, -1), "CENTER"),
        ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
        *(
            (side, (0, 0), (-1, -1), size * 0.55 if look == "ruled" else size)
            for side in ("LEFTPADDING", "RIGHTPADDING")
        ),
        *((side, (0, 0), (-1, -1), 2) for side in ("TOPPADDING", "BOTTOMPADDING")),
        *_spans(rows),
    ]
    if header_rows:
        style.append(("FONT", (0, 0), (-1, last_header), font or "Helvetica-Bold", size, size * 1.2))
    if look == "ruled":
        style.append(("GRID", (0, 0), (-1, -1), 0.4, colors.black))
    if look == "header-ruled":
        style += [("GRID", (0, 0), (-1, last_header), 0.4, colors.black), ("BOX", (0, 0), (-1, -1), 0.4, colors.black)]
    if look == "shaded":
        style.append(("ROWBACKGROUNDS", (0, header_rows), (-1, -1), [colors.white, _SHADE]))
    if look in ("ruled", "shaded") and header_rows:
        style.append(("BACKGROUND", (0, 0), (-1, last_header), _SHADE))
    shown = [["" if cell in (LEFT, UP) else cell for cell in row] for row in rows]
    return KeepTogether([*above, Table(shown, style=style, hAlign="LEFT"), Spacer(1, 16)])


def _spans(rows):
    for top, row in enumerate(rows):
        for left, cell in enumerate(row):
            right, bottom = left, top
            while right + 1 < len(row) and row[right + 1] == LEFT:
                right += 1
            while bottom + 1 < len(rows) and rows[bottom + 1][left] == UP:
                bottom += 1
            if cell not in (LEFT, UP) and (right, bottom) != (left, top):
                yield "SPAN", (left, top), (right, bottom)


def write_pdf(path, story, *, title="Specimen", wide=False, **options):
    margins = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), 28)
    size = landscape(A4) if wide else A4
    SimpleDocTemplate(
        str(path), pagesize=size, title=title, author="gearhouse", invariant=True, **margins, **options
    ).build(story)
    return path

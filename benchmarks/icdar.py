"""Scores gearhouse, pdfplumber and camelot on the ICDAR 2013 tables: `python -m benchmarks.icdar [READER...]`."""

import runpy
import sys
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import pypdfium2 as pdfium

from gearhouse.extract.layout import build_page
from gearhouse.extract.pdf.page import page_content

SHARED = Path(__file__).resolve().parents[2] / "shared"
DOCUMENTS = SHARED / "corpus" / "icdar"
SCORER = SHARED / "tools" / "score_icdar.py"

# First row, first column, last row, last column and text of each cell.
Table = list[tuple[int, int, int, int, str]]


@dataclass(frozen=True)
class Score:
    precision: float
    recall: float
    f1: float
    by_document: dict[str, float]


def gearhouse_tables(path: Path) -> Iterator[Table]:
    with pdfium.PdfDocument(path) as document:
        for number, page in enumerate(document, 1):
            for grid in build_page(page_content(page, number)).grids:
                yield [(c.row, c.col, c.row + c.rowspan - 1, c.col + c.colspan - 1, c.text) for c in grid.cells]


def pdfplumber_tables(path: Path) -> Iterator[Table]:
    import pdfplumber

    with pdfplumber.open(path) as document:
        for page in document.pages:
            for table in page.find_tables():
                xs, ys = (sorted({box[axis] for box in table.cells}) for axis in (0, 1))
                yield [
                    (row, col, sum(y < box[3] for y in ys) - 1, sum(x < box[2] for x in xs) - 1, text or "")
                    for row, (boxes, texts) in enumerate(zip(table.rows, table.extract(), strict=True))
                    for col, (box, text) in enumerate(zip(boxes.cells, texts, strict=True))
                    if box
                ]
            page.close()


def camelot_tables(path: Path) -> Iterator[Table]:
    import camelot

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        tables = camelot.read_pdf(str(path.resolve()), pages="all", flavor="hybrid", engine="vector")
    for table in tables:
        yield [(row, col, row, col, text) for row, texts in enumerate(table.data) for col, text in enumerate(texts)]


READERS: dict[str, Callable[[Path], Iterator[Table]]] = {
    "gearhouse": gearhouse_tables,
    "pdfplumber": pdfplumber_tables,
    "camelot": camelot_tables,
}


def score(reader: str, documents: Path = DOCUMENTS) -> Score:
    """Precision and recall of the relations between neighbouring cells, each a mean over the documents."""
    tables = {path.stem: list(READERS[reader](path)) for path in sorted(documents.glob("*.pdf"))}
    summary, rows = runpy.run_path(str(SCORER))["score"](documents, tables)
    by_document = {name: row["f1"] for name, row in rows.items()}
    return Score(summary["precision"], summary["recall"], summary["f1_of_means"], by_document)


if __name__ == "__main__":
    for name in sys.argv[1:] or READERS:
        result = score(name)
        print(f"{name:<11} precision {result.precision:.3f}  recall {result.recall:.3f}  F1 {result.f1:.3f}")

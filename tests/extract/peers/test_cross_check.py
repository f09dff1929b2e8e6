from dataclasses import replace
from pathlib import Path

import pypdfium2 as pdfium
import pytest

from gearhouse.extract.layout import build_page
from gearhouse.extract.model import Grid
from gearhouse.extract.pdf.page import page_content
from gearhouse.extract.peers.cross_check import cross_check
from tests.extract.typeset import RATINGS, Paper


def saved(paper: Paper, path: Path, rotation: int = 0) -> Grid:
    document = pdfium.PdfDocument(paper.pdf())
    page = document[0]
    page.set_cropbox(30, 70, 550, 800)
    page.set_rotation(rotation)
    document.save(path)
    (grid,) = build_page(page_content(pdfium.PdfDocument(path)[0], 1)).grids
    return grid


@pytest.mark.parametrize("rotation", [0, 90, 270])
def test_only_misread_cells_are_disputed(tmp_path: Path, rotation: int) -> None:
    paper = Paper()
    paper.table(RATINGS)
    grid = saved(paper, tmp_path / "ratings.pdf", rotation)
    misread = {"350": "530", "24.05": "2405"}
    grid.cells = [replace(cell, text=misread.get(cell.text, cell.text)) for cell in grid.cells]
    disputed = cross_check(tmp_path / "ratings.pdf", [grid])
    assert [(cell.text, reading) for _, cell, reading in disputed] == [("530", "350"), ("2405", "24.05")]


def test_footnote_marks_and_doubled_text_are_no_disagreement(tmp_path: Path) -> None:
    paper = Paper()
    rows = [*RATINGS, ["K87", "12,05¹", "12", "14 000", ""]]
    paper.table(rows)
    xs, ys = paper.table(rows, x=60.3)
    paper.text(paper.text(xs[4] + 9, ys[-1] - 4, "3.1"), ys[-1] - 7, "7)", 6)
    grid = saved(paper, tmp_path / "ratings.pdf")
    assert cross_check(tmp_path / "ratings.pdf", [grid]) == []
    grid.cells = [replace(cell, marks=()) for cell in grid.cells]
    assert cross_check(tmp_path / "ratings.pdf", [grid]) == []


def test_only_a_file_that_exists_is_read(tmp_path: Path) -> None:
    with pytest.raises(FileNotFoundError):
        cross_check(tmp_path / "absent.pdf", [])

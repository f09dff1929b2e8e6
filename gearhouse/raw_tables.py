"""The reader's grids as plain objects, with no recipe and no cache."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from gearhouse.extract.document import inspect_file, render_page
from gearhouse.extract.errors import UnreadableFileError
from gearhouse.extract.model import Box, Cell, Grid, PageReading
from gearhouse.extract.peers.settings import Peer, SettingError, peer_of
from gearhouse.extract.runner.page_reader import PageReader
from gearhouse.pipelines.sync.progress import progress_bar
from gearhouse.warehouse.errors import InputError


def stream_tables(
    files: Sequence[Path],
    *,
    pages: Sequence[int] | None = None,
    overlay: Path | None = None,
    password: str | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool = False,
    reader: str | None = None,
    settings: Mapping[str, object] | None = None,
) -> Iterator[dict[str, Any]]:
    peer = _chosen_peer(reader, settings)
    try:
        for path in files:  # a bad file is refused before anything is printed
            inspect_file(path, password)
        with PageReader(workers, scheduler=scheduler) as page_reader:
            for path in files:
                with progress_bar(path.name, progress) as advance:
                    if peer:
                        found = page_reader.second_reader(path, password).text_pages(peer, pages, advance)
                    else:
                        found = page_reader.read(path, pages=pages, password=password, progress=advance)
                    for page in found:
                        if overlay:
                            _save_overlay(path, page, overlay, password)
                        yield from (_table(path, grid) for grid in page.grids)
    except UnreadableFileError as error:
        raise InputError(str(error)) from error


def _chosen_peer(reader: str | None, settings: Mapping[str, object] | None) -> Peer | None:
    if reader is None or reader == "text":
        if settings:
            raise InputError("settings are for camelot or pdfplumber: name one with --reader")
        return None
    try:
        return peer_of(reader, settings)
    except SettingError as error:
        raise InputError(str(error)) from None


def _save_overlay(path: Path, page: PageReading, folder: Path, password: str | None) -> None:
    from gearhouse.extract.overlay import draw_overlay

    picture = draw_overlay(render_page(path, page.number, password=password), page)
    folder.mkdir(parents=True, exist_ok=True)
    picture.save(folder / f"{path.stem}-{page.number}.png")


def _table(path: Path, grid: Grid) -> dict[str, Any]:
    place = {"file": str(path), "page": grid.page, "bbox": _rounded(grid.bbox)}
    return place | {"caption": grid.caption, "reader": grid.reader, "cells": [_cell(cell) for cell in grid.cells]}


def _cell(cell: Cell) -> dict[str, Any]:
    plain: dict[str, Any] = {"row": cell.row, "col": cell.col, "rowspan": cell.rowspan, "colspan": cell.colspan}
    plain |= {"text": cell.text, "bbox": _rounded(cell.bbox)}
    if cell.marks:
        plain["footnotes"] = list(cell.marks)
    if cell.confidence is not None:
        plain["confidence"] = round(cell.confidence, 3)
    return plain


def _rounded(box: Box) -> list[float]:
    return [round(edge, 2) for edge in box]

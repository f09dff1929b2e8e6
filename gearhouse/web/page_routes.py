"""A page of a catalogue beside its rows, and teaching the recipe by pointing at it."""

import io
import math
from threading import Thread
from typing import Annotated, Any

from fastapi import APIRouter, HTTPException, Query, Response
from fastapi.responses import RedirectResponse
from pydantic import BaseModel

from gearhouse.checks import expectations
from gearhouse.extract.document import WITHOUT_PICTURES, kind_of, page_size, render_page
from gearhouse.pipelines.book.source_tables import Source, SourceTable, page_list
from gearhouse.pipelines.parsing import units
from gearhouse.pipelines.review import pointing
from gearhouse.pipelines.review.edit_files import StaleError, entry_as_yaml
from gearhouse.pipelines.review.trial import OpenRelease, texts_on
from gearhouse.warehouse.errors import InputError
from gearhouse.warehouse.fields import SPECIFICATION_NAMES, SUBJECTS

from ..html.pages import render
from .library_routes import sync_then
from .page_view import PageFacts, box_key, box_key_of
from .site import NamedRelease, ShownRelease, Warehouse

router = APIRouter(prefix="/catalogs/{catalog}")

_PIXELS = 2_200  # along a picture's longer side
_MARGIN, _MOST_ENLARGED = 8, 1.5
Page = Annotated[int, Query(ge=1, lt=2**31)]


class Said(BaseModel):
    text: int | None = None  # its place among the page's texts
    meaning: str
    unit: str = ""
    value: str = ""


class Lesson(BaseModel):
    stamp: str
    file: str
    page: int
    table: int
    entry: str = ""
    view: str = "ratings"
    marks: list[Said]


def _file(this: ShownRelease, file: str | None) -> str:
    if file and file not in this.files:
        raise HTTPException(404, f"this release has no file '{file}'")
    return file or next(iter(this.files))


@router.get("/page")
def show_page(reading: Warehouse, this: NamedRelease, file: str | None = None, page: Page = 1) -> Response:
    site, file = reading.site, _file(this, file)
    with site.one_at_a_time:
        opened = site.opened(this)
        part = opened.part(file)
        if page not in part.document.lines:
            raise HTTPException(404, f"{file} has no page {page}")
        data = opened.data_cells(part, page)
    size = None if kind_of(part.file.path) in WITHOUT_PICTURES else page_size(part.file.path, page, site.password)
    if not site.read_only:
        Thread(target=expectations.load, daemon=True).start()  # so that the first preview is as quick as the rest
    tables = [table for table in part.document.tables if table.page == page]
    texts, facts = texts_on(part, page), PageFacts.stored(reading, this, file, page)
    lesson = {
        "stamp": opened.stamp,
        "file": file,
        "page": page,
        "tables": {table.id: {"entries": opened.entries_of(part, table)} for table in tables},
        "texts": [_described(text, tables, data) for text in texts],
        "views": list(SUBJECTS),
        "meanings": _meanings(),
    }
    return site.page(
        "page.html",
        this=this,
        file=file,
        page=page,
        pages=len(part.document.lines),
        size=size,
        window=size and _window(tables, size),
        tables=tables,
        numbers={text: number for number, text in enumerate(texts)},
        figures={cell for table in tables for cell in table.figures},
        box_key=box_key,
        fates=facts.fates(),
        sheets=facts.sheets(),
        lesson=lesson,
    )


def _window(tables: list[SourceTable], size: tuple[float, float]) -> tuple[float, float]:
    """The left edge and the width of the part of a page that holds its tables, so that they are shown large."""
    lines = [line.bbox for table in tables for line in table.titles if line.bbox]
    boxes = [*(table.bbox for table in tables), *lines] or [(0, 0, *size)]
    left = max(0, min(box[0] for box in boxes) - _MARGIN)
    return left, max(max(box[2] for box in boxes) + _MARGIN - left, size[0] / _MOST_ENLARGED)


def _described(text: Source, tables: list[SourceTable], data: set[Source]) -> dict[str, Any]:
    under = next((table.id for table in tables if text in table.captions), tables[0].id if tables else None)
    about = {"text": text.text, "table": text.table_id or under, "isLine": not text.table_id, "isData": text in data}
    return about | pointing.likely_values(text.text)


def _meanings() -> dict[str, list[dict[str, Any]]]:
    """By view, what a text can be said to be."""

    def meaning(name: str, words: str, unit: str, holds: str | None) -> dict[str, Any]:
        return {"name": name, "words": words.split(". ")[0].rstrip("."), "units": units.names(unit), "holds": holds}

    kept = [
        meaning(pointing.SPECIFICATION + name, words, unit, None) for name, (unit, words) in SPECIFICATION_NAMES.items()
    ]
    return {
        view: [
            meaning(
                it.name,
                it.description,
                it.unit,
                None if it.role != "key" else "name" if it.kind == "text" else "number",
            )
            for it in subject.fields.values()
        ]
        + (kept if "specifications" in pointing.new_entry(view) else [])
        for view, subject in SUBJECTS.items()
    }


@router.get("/picture")
def picture(reading: Warehouse, this: NamedRelease, file: str | None = None, page: Page = 1) -> Response:
    path, image = this.catalog.folder / _file(this, file), io.BytesIO()
    rendered = render_page(path, page, scale=math.inf, password=reading.site.password, most_pixels=_PIXELS)
    rendered.save(image, "PNG", compress_level=1)
    return Response(image.getvalue(), media_type="image/png", headers={"Cache-Control": "private, max-age=3600"})


@router.get("/find")
def find(
    reading: Warehouse, this: NamedRelease, model: str, field: str, ratio: float | None = None, n1_rpm: float = 0
) -> Response:
    """Leads to the cell that a unit's figure was read from, at the nearest ratio and speed."""
    query = """from provenance_history
        where catalog = ? and release = ? and model = ? and (field = ? or field = 'model') and x0 is not null
        order by field = 'model', abs(ratio - ?) nulls last, abs(n1_rpm - ?) nulls last, row_id limit 1"""
    for row in reading.rows(query, *this.key, model, field, ratio, n1_rpm):
        box = box_key_of(row)
        return RedirectResponse(f"{this.address('/page', file=row['file'], page=row['page'])}#{box}")
    raise HTTPException(404, f"no cell is known for {model}")


def _taught(opened: OpenRelease, lesson: Lesson) -> tuple[SourceTable, str, pointing.Spec]:
    if lesson.stamp != opened.stamp:
        raise StaleError("recipe.yaml has changed since this page was shown, so nothing was saved. Reload the page.")
    part = opened.part(lesson.file)
    texts = dict(enumerate(texts_on(part, lesson.page)))
    table = next((table for table in part.document.tables if table.id == lesson.table), None)
    if table is None or any(said.text is not None and said.text not in texts for said in lesson.marks):
        raise InputError("there is no such table or text on this page")
    marks = [
        pointing.Mark(None if said.text is None else texts[said.text], said.meaning, said.unit, said.value.strip())
        for said in lesson.marks
    ]
    return table, *opened.lesson(part, table, lesson.entry, lesson.view, marks)


@router.post("/preview")
def preview(reading: Warehouse, this: NamedRelease, lesson: Lesson) -> dict[str, Any]:
    with reading.site.one_at_a_time:
        opened = reading.site.opened(this)
        table, name, entry = _taught(opened, lesson)
        if lacking := pointing.lacking_fields(entry):
            return {"html": render("web/preview.html", {"lacking": lacking}), "fates": None, "canSave": False}
        trial = opened.try_entry(name, entry, table)
    facts = PageFacts.tried(trial.publication, lesson.file, lesson.page)
    rows = trial.publication.facts[entry["view"]]
    context = {
        "lacking": [],
        "trial": trial,
        "pages": page_list(trial.tables),
        "view": entry["view"],
        "sound": sum(not row["withheld"] for row in rows),
        "withheld": sum(row["withheld"] for row in rows),
        "has_physics": {"power_kw", "torque_nm"} <= entry["fields"].keys(),
        "facts": facts,
        "yaml": entry_as_yaml(name, entry),
    }
    return {"html": render("web/preview.html", context), "fates": facts.fates(), "canSave": not trial.why_not}


@router.post("/teach")
def teach(reading: Warehouse, this: NamedRelease, lesson: Lesson) -> dict[str, str]:
    with reading.site.one_at_a_time:
        _, name, entry = _taught(reading.site.opened(this), lesson)
        this.recipe_files.put_entry(name, entry, lesson.stamp)
    return sync_then(
        reading.site, "Reading with the new recipe", this.address("/page", file=lesson.file, page=lesson.page)
    )

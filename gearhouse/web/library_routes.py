"""The first page, uploads, and watching a sync."""

import shutil
import tempfile
from functools import partial
from pathlib import Path, PureWindowsPath
from typing import Annotated, Any
from urllib.parse import quote

from fastapi import APIRouter, Form, HTTPException, Response, UploadFile

from gearhouse.pipelines.workspace.folders import as_name

from .jobs import Job
from .site import Site, Warehouse

router = APIRouter()


def sync_then(site: Site, title: str, then: str, **arguments: Any) -> dict[str, str]:
    """The answer to a form that has changed a file: where to watch the sync."""
    return {"next": f"/jobs/{site.jobs.start(Job(title, then), 'sync', arguments).id}"}


@router.get("/")
def home(reading: Warehouse) -> Response:
    releases = reading.rows(
        """select *,
            (select count(*) from questions_history as asked
             where (asked.catalog, asked.release) = (this.catalog, this.release)) as questions
        from releases as this qualify position = max(position) over (partition by catalog) order by catalog"""
    )
    return reading.site.page("home.html", releases=releases)


@router.post("/sync")
def sync(reading: Warehouse) -> dict[str, str]:
    return sync_then(reading.site, "Syncing", "/")


@router.post("/upload")
def upload(
    reading: Warehouse,
    files: list[UploadFile],
    catalog: Annotated[str, Form()] = "",
    release: Annotated[str, Form()] = "",
    append: Annotated[bool, Form()] = False,
) -> dict[str, str]:
    folder = Path(tempfile.mkdtemp(prefix="gearhouse-"))
    paths = [_saved(file, folder / str(number)) for number, file in enumerate(files)]
    arguments = {"file": list(map(str, paths)), "catalog": catalog.strip() or None, "release": release.strip() or None}
    job = Job(f"Adding {', '.join(path.name for path in paths)}", None)
    reading.site.jobs.start(job, "add", arguments | {"append": append}, partial(shutil.rmtree, folder, True))
    return {"next": f"/jobs/{job.id}"}


def _saved(file: UploadFile, folder: Path) -> Path:
    name = PureWindowsPath(file.filename or "")  # it parts a path at either kind of slash
    path = folder / (as_name(name.stem[:60]) + (f".{as_name(name.suffix[:10])}" if name.suffix else ""))
    folder.mkdir()
    with path.open("wb") as copy:
        shutil.copyfileobj(file.file, copy)
    return path


def _job(reading: Warehouse, job_id: str) -> Job:
    if job_id not in reading.site.jobs.by_id:
        raise HTTPException(404, "there is no such job. The server may have been restarted.")
    return reading.site.jobs.by_id[job_id]


@router.get("/jobs/{job_id}")
def watch(reading: Warehouse, job_id: str) -> Response:
    return reading.site.page("job.html", job=_job(reading, job_id))


@router.get("/jobs/{job_id}/state")
def state(reading: Warehouse, job_id: str) -> dict[str, Any]:
    job = dict(vars(_job(reading, job_id)))
    only = f"/catalogs/{quote(job['catalogs'][0], safe='')}" if len(job["catalogs"]) == 1 else "/"
    return job | {"then": job["then"] or only}

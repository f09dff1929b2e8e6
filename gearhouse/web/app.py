"""Puts the routes together, and turns errors into answers."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

import duckdb
from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from gearhouse.extract.errors import UnreadableFileError
from gearhouse.pipelines.review.edit_files import StaleError
from gearhouse.warehouse.damage import as_damage
from gearhouse.warehouse.errors import InputError, WarehouseError

from . import api_routes, catalog_routes, library_routes, page_routes, select_routes
from .guards import Guard
from .site import Site

_OUT_OF_DATE = (duckdb.BinderException, duckdb.CatalogException)
_STATUSES = {StaleError: 409, InputError: 422, UnreadableFileError: 422, WarehouseError: 503, OSError: 500}


def create_app(workspace: Path, host: str, read_only: bool, password: str | None = None) -> FastAPI:
    site = Site(workspace, read_only, password)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        yield
        site.jobs.close()

    # FastAPI's own pages of documentation load their scripts from the internet.
    app = FastAPI(
        title="gearhouse",
        version="1",
        openapi_url="/api/v1/openapi.json",
        docs_url=None,
        redoc_url=None,
        lifespan=lifespan,
    )
    app.state.site = site
    app.include_router(api_routes.router)
    for pages in (library_routes, catalog_routes, page_routes, select_routes):
        app.include_router(pages.router, include_in_schema=False)
    app.mount("/static", StaticFiles(directory=Path(__file__).parent / "static"))
    for kind in (HTTPException, RequestValidationError, duckdb.Error, *_STATUSES):
        app.add_exception_handler(kind, _explain)
    app.add_middleware(Guard, host=host, token=site.token, read_only=read_only)
    return app


def _explain(request: Request, error: Exception) -> Response:
    site: Site = request.app.state.site
    error = as_damage(site.workspace.warehouse, error) or error
    if isinstance(error, duckdb.Error) and not isinstance(error, _OUT_OF_DATE):
        raise error
    detail: object = str(error)
    status = next((status for kind, status in _STATUSES.items() if isinstance(error, kind)), 503)
    if isinstance(error, HTTPException):
        status, detail = error.status_code, error.detail
    elif isinstance(error, RequestValidationError):
        status, detail = 422, "; ".join(f"{fault['loc'][-1]}: {fault['msg']}" for fault in error.errors())
    elif isinstance(error, _OUT_OF_DATE):
        detail = f"the warehouse is out of date ({str(error).splitlines()[0]}). Run `gearhouse sync`."
    if request.method == "GET" and not request.url.path.startswith("/api/"):
        return site.page("error.html", status, message=detail)
    return JSONResponse({"detail": detail}, status)

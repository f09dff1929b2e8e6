"""A catalogue's page: what is left to do, and the forms that do it."""

from itertools import zip_longest
from typing import Annotated, Literal

from fastapi import APIRouter, Form, Query, Response

from gearhouse.pipelines.review.edit_files import StaleError, append_corrections
from gearhouse.pipelines.review.pointing import check_typed
from gearhouse.pipelines.sync.open_questions import open_questions
from gearhouse.warehouse.errors import InputError
from gearhouse.warehouse.fields import SUBJECTS

from ..html import doubts, remedies
from ..html.excerpts import Crop
from ..html.report import Cards, compare
from ..status import release_states
from .library_routes import sync_then
from .page_view import box_key
from .site import NamedRelease, ShownRelease, Snapshot, Warehouse

router = APIRouter(prefix="/catalogs/{catalog}")

CASES_A_PAGE = 20
Kind = Literal["quarantined", "flagged"]
Text = Annotated[str, Form()]
Texts = Annotated[tuple[str, ...], Form()]


def _cases(reading: Snapshot, release: ShownRelease, kind: Kind) -> list[doubts.Case]:
    groups = (doubts.quarantined if kind == "quarantined" else doubts.flagged)(reading.connection, *release.key)
    return [case for group in groups for case in group.cases]


@router.get("")
def overview(
    reading: Warehouse, this: NamedRelease, kind: Kind = "quarantined", start: Annotated[int, Query(ge=0)] = 0
) -> Response:
    site, cases = reading.site, _cases(reading, this, kind)
    start = min(start, max(len(cases) - 1, 0) // CASES_A_PAGE * CASES_A_PAGE)
    pictures: list[Crop] = []
    with site.one_at_a_time:
        maker = Cards("page", this.catalog.folder, this.files, site.password)
        cards = list(map(maker.card, cases[start : start + CASES_A_PAGE]))
        maker.add_pictures(pictures)
    state = next(
        row for row in release_states(reading.connection).dicts() if (row["catalog"], row["release"]) == this.key
    )
    unread = """from source_tables_history where catalog = ? and release = ? and claimed_by is null and figures > 0
        order by note is null, figures desc, table_id"""
    questions = open_questions(reading.connection, site.workspace)
    return site.page(
        "catalog.html",
        this=this,
        stamp=this.recipe_files.stamp,
        releases=reading.rows("from releases where catalog = ? order by position desc", this.key[0]),
        counts={name: state[name] for name in SUBJECTS if state[name]},
        questions=[asked for asked in questions if (asked.catalog, asked.release) == this.key],
        unread=reading.rows(unread, *this.key),
        cards=cards,
        pictures=pictures,
        remedies=remedies,
        box_key=box_key,
        paging={"kind": kind, "start": start, "step": CASES_A_PAGE, "total": len(cases)},
    )


@router.get("/changes")
def changes(reading: Warehouse, this: NamedRelease, old: str | None = None) -> Response:
    comparison = compare(reading.connection, this.key[0], old, this.key[1])
    return reading.site.page("changes.html", this=this, comparison=comparison)


@router.post("/answer")
def answer(reading: Warehouse, this: NamedRelease, entry: Text, answer: Text, stamp: Text) -> dict[str, str]:
    with reading.site.one_at_a_time:
        asking = this.recipe_files.entries().get(entry, {})
        question = asking.get("question") or {}
        if answer not in (question.get("choices") or ()):
            check_typed(asking.get("view"), question.get("field"), answer)
        this.recipe_files.answer(entry, answer.strip(), stamp)
    return sync_then(reading.site, "Reading with your answer", this.address())


@router.post("/correct")
def correct(
    reading: Warehouse,
    this: NamedRelease,
    kind: Annotated[Kind, Form()],
    place: Texts,
    verdict: Annotated[Literal["correct", "accept"], Form()],
    reason: Texts = (),
    should_read: Texts = (),
    start: Annotated[int, Form()] = 0,
) -> dict[str, str]:
    """The verdict is on the first place. The others have a figure typed too. All are saved, or none."""
    cells = [cell for case in _cases(reading, this, kind) for cell in remedies.correctable_cells(case)]
    snippets = []
    for at, (where, figure, why) in enumerate(zip_longest(place, should_read, reason, fillvalue="")):
        found = [doubt for cell in cells for doubt in cell if doubt.place == where]
        snippets += _settled(found, verdict == "accept" and at == 0, figure.strip(), why.strip())
    with reading.site.one_at_a_time:
        append_corrections(this.catalog, snippets)
    return sync_then(reading.site, "Checking with your correction", this.address(kind=kind, start=start) + "#doubts")


def _settled(found: list[doubts.Doubt], accepts: bool, figure: str, reason: str) -> list[str]:
    """The corrections for one cell."""
    if not found:
        raise StaleError("this value is no longer in doubt. Reload the page.")
    cell = f"{found[0].field} “{found[0].printed}”"
    if accepts and figure:
        raise InputError(f"You typed {figure} for {cell}. Press Correct to save that, or clear it to accept the print.")
    if accepts and not any(map(remedies.can_be_accepted, found)):
        raise InputError(f"{cell} cannot be accepted. Write it as it should have been printed.")
    if not accepts and not figure:
        raise InputError(f"Write the figure as it should have been printed, in place of {cell}.")
    if not reason:
        raise InputError(f"Give a reason for {cell}: it is shown with the value.")
    check_typed(found[0].subject, found[0].field, figure)
    return remedies.corrections_for(found, figure or None, reason)


@router.post("/accept")
def accept(reading: Warehouse, this: NamedRelease) -> dict[str, str]:
    return sync_then(reading.site, f"Publishing {this.key[1]}", this.address(), accept="/".join(this.key))


@router.post("/reviewed")
def reviewed(reading: Warehouse, this: NamedRelease, stamp: Text) -> dict[str, str]:
    with reading.site.one_at_a_time:
        this.recipe_files.mark_reviewed(stamp)
    return sync_then(reading.site, "Marking the recipe as reviewed", this.address())

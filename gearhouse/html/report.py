"""The review report: what each catalogue holds, what changed, and what needs a person's eye."""

from collections import Counter
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

import duckdb

from gearhouse.pipelines.sync.open_questions import OpenQuestion, open_questions
from gearhouse.pipelines.workspace.folders import Workspace
from gearhouse.warehouse.connection import stand_in_for_newer_views
from gearhouse.warehouse.errors import InputError, WarehouseError
from gearhouse.warehouse.fields import SUBJECTS

from ..changes import list_changes, releases_to_compare
from ..rows import Rows
from . import charts, doubts, excerpts
from .pages import check_destination, write_page
from .remedies import Remedy, remedy

# Cases of one rule in one table that are shown in full. The rest get a line each.
FULL_CASES = 400

Row = dict[str, Any]
_THIS = "catalog = $1 and release = $2"


class Card(NamedTuple):
    case: doubts.Case
    excerpt: excerpts.Excerpt
    remedy: Remedy
    file: str | None  # only where the release has several


class CardGroup(NamedTuple):
    group: doubts.Group
    cards: list[Card]

    @property
    def listed(self) -> list[doubts.Case]:
        return self.group.cases[len(self.cards) :]


class Comparison(NamedTuple):
    old: str
    new: str
    changes: list[Row]
    tally: Counter[str]
    has_parts: bool  # a release of several files, so that a change must name its own

    @property
    def unfolded(self) -> int:
        """How many to show at once: the lowered ratings, and a screenful of whatever else is not minor."""
        return min(len(self.changes) - self.tally["minor"], min(self.tally["derated"], 40) + 12)


@dataclass
class Review:
    """A release that is current, or blocked and newer than the current one."""

    anchor: str
    release: Row
    files: dict[str, str]  # each with its checksum
    rows: dict[str, int]
    quarantined: list[CardGroup]
    flagged: list[CardGroup]
    corrected: list[Row]
    unclaimed: list[Row]
    expectations: list[Row]
    charts: list[charts.Chart]
    questions: list[OpenQuestion]
    specifications: list[Row]  # a row a label


class CatalogState(NamedTuple):
    anchor: str
    releases: list[Row]
    comparison: Comparison | None
    reviews: list[Review]  # newest first


def write_report(
    connection: duckdb.DuckDBPyConnection, workspace: Workspace, output: Path, catalog: str | None, password: str | None
) -> None:
    check_destination(output)
    try:
        connection.execute("set enable_progress_bar = false")
        stand_in_for_newer_views(connection)
        gatherer = _Gatherer(connection, workspace, password)
        releases = Rows.fetch(connection, "from releases order by catalog, position").dicts()
        known = {name: list(rows) for name, rows in groupby(releases, key=lambda row: row["catalog"])}
        if catalog is not None and catalog not in known:
            raise InputError(f"there is no catalogue '{catalog}'. The warehouse has: {', '.join(known) or 'none'}")
        states = [
            gatherer.catalog(f"c{number}", rows)
            for number, (name, rows) in enumerate(known.items(), start=1)
            if catalog in (None, name)
        ]
    except (duckdb.BinderException, duckdb.CatalogException) as error:
        cause = str(error).splitlines()[0]
        raise WarehouseError(f"the warehouse is out of date ({cause}). Run `gearhouse sync` first.") from error
    write_page(output, "report.html", {"catalogs": states, "pictures": gatherer.pictures, "plot": charts})


def compare(
    connection: duckdb.DuckDBPyConnection, catalog: str, old: str | None = None, new: str | None = None
) -> Comparison:
    old, new = releases_to_compare(connection, catalog, old, new)
    changes = list_changes(connection, catalog, old, new).dicts()
    tally = Counter(change["class"] for change in changes)
    tally["derated"] = sum(change["derated"] for change in changes)
    parts = "select count(*) from release_files_history where catalog = ? and release in (?, ?) and position > 1"
    return Comparison(old, new, changes, tally, connection.execute(parts, [catalog, old, new]).fetchall() != [(0,)])


def files_of(connection: duckdb.DuckDBPyConnection, release: Row) -> dict[str, str]:
    """Each with its checksum."""
    query = f"select file, sha256 from release_files_history where {_THIS} order by position"
    listed = connection.execute(query, [release["catalog"], release["release"]]).fetchall()
    return dict(listed) or {release["file"]: release["sha256"]}


class Cards:
    """Sets a release's cases beside their excerpts. Ask for all the cards, then for the pictures."""

    def __init__(self, anchor: str, folder: Path, files: dict[str, str], password: str | None) -> None:
        self._sources = {
            file: excerpts.ExcerptedFile(f"{anchor}-f{number}", folder / file, digest, password)
            for number, (file, digest) in enumerate(files.items(), start=1)
        }

    def card(self, case: doubts.Case) -> Card:
        file = case.first.file or next(iter(self._sources))
        return Card(case, self._sources[file].excerpt(case), remedy(case), file if len(self._sources) > 1 else None)

    def add_pictures(self, pictures: list[excerpts.Crop]) -> None:
        for source in self._sources.values():
            pictures += source.pictures(excerpts.PICTURE_BYTES - sum(len(it.data) for it in pictures))


class _Gatherer:
    def __init__(self, connection: duckdb.DuckDBPyConnection, workspace: Workspace, password: str | None) -> None:
        self._connection, self._workspace, self._password = connection, workspace, password
        self._questions = open_questions(connection, workspace)
        self.pictures: list[excerpts.Crop] = []

    def catalog(self, anchor: str, releases: list[Row]) -> CatalogState:
        current = next((at for at, release in enumerate(releases) if release["is_current"]), 0)
        reviews = [self._review(f"{anchor}-r{release['position']}", release) for release in releases[current:][::-1]]
        comparison = compare(self._connection, releases[0]["catalog"]) if len(releases) > 1 else None
        return CatalogState(anchor, releases, comparison, reviews)

    def _review(self, anchor: str, release: Row) -> Review:
        key = release["catalog"], release["release"]
        files = files_of(self._connection, release)
        cards = Cards(anchor, self._workspace.catalog(key[0]).folder, files, self._password)

        def sections(groups: list[doubts.Group]) -> list[CardGroup]:
            return [CardGroup(group, list(map(cards.card, group.cases[:FULL_CASES]))) for group in groups]

        def rows(sql: str) -> list[Row]:
            return Rows.fetch(self._connection, sql, key).dicts()

        counts = ", ".join(f"(select count(*) from {name}_history where {_THIS}) as {name}" for name in SUBJECTS)
        review = Review(
            anchor,
            release,
            files,
            rows={name: count for name, count in rows(f"select {counts}")[0].items() if count},
            quarantined=sections(doubts.quarantined(self._connection, *key)),
            flagged=sections(doubts.flagged(self._connection, *key)),
            corrected=rows(f"from provenance_history where {_THIS} and correction is not null order by row_id, field"),
            unclaimed=rows(
                f"""from source_tables_history where {_THIS} and claimed_by is null
                order by note is null, figures desc, table_id"""
            ),
            expectations=rows(
                f"from expectation_results_history where {_THIS} order by success, subject, rule, target"
            ),
            charts=charts.torque_charts(self._connection, *key),
            questions=[asked for asked in self._questions if (asked.catalog, asked.release) == key],
            specifications=rows(
                f"""select label, name, unit, count(*) as figures, min(value) as least, max(value) as most,
                    arg_min(text, row_id) as example, min(page) as page
                from specifications_history where {_THIS} group by all order by min(row_id)"""
            ),
        )
        cards.add_pictures(self.pictures)
        return review

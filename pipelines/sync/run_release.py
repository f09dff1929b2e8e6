"""One release from its pages to its rows: map, correct, check, read doubtful cells again, and apply the gate."""

import logging
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import pandas as pd

from gearhouse.checks.verdicts import Count, Verdicts
from gearhouse.extract.errors import PageFailedError
from gearhouse.extract.model import Box, PageReading
from gearhouse.extract.runner.page_reader import SecondReader

from ..mapping.apply_corrections import apply_corrections
from ..mapping.apply_recipe import Mapping, Searches, apply_recipe, claimed_tables, merge_repeats
from ..mapping.facts import Record, Source
from ..mapping.source_tables import Document, gather
from ..parsing import numbers
from ..recipes.corrections import Correction
from ..recipes.recipe import Recipe
from .ask_peers import find_tables
from .count_votes import Votes, apply_votes, collect_votes
from .publish import Publication
from .stage import check_records

log = logging.getLogger(__name__)

_MOST_REREADS = 400  # past this the recipe is at fault, not the OCR
_SURE = 0.9  # the confidence that a second reading needs to replace the first
_DOUBTFUL = 0.8  # below this confidence a figure is published only with a flag


@dataclass(frozen=True)
class Job:
    release: str
    file: SecondReader
    recipe: Recipe
    corrections: list[Correction]
    cross_check: bool = False


@dataclass
class _Pass:
    mapping: Mapping
    verdicts: Verdicts


def run_release(job: Job, pages: Iterable[PageReading]) -> tuple[Iterator[tuple[str, pd.DataFrame]], dict[str, object]]:
    """The rows of each stored table, and the release's own."""
    document = gather(pages)
    searches = find_tables(job.recipe, document, job.file)
    votes: Votes = {}
    if job.cross_check:
        votes = collect_votes(sorted(claimed_tables(searches), key=lambda table: table.id), job.file, document.notes)
    result = _map_and_check(job, document, searches, votes)
    if _reread_doubtful_cells(job, result, document.notes):
        result = _map_and_check(job, document, searches, votes)
    _flag_weak_readings(result.mapping.records)
    _log_claims(job, document, result.mapping)
    publication = Publication(document, result.mapping, result.verdicts)
    tally = publication.tally
    readers = Counter(table.reader for table in document.tables)
    is_scan = 2 * readers["ocr"] > readers.total()  # a PDF may hold the odd table as a picture
    summary: dict[str, object] = {
        "source_kind": "converted" if "converted" in readers else "scan" if is_scan else "pdf",
        "pages": len(document.lines),
        "published_cells": tally["published"],
        "quarantined_cells": tally["quarantined"],
        "ignored_cells": tally["ignored"],
        "flagged_values": tally["flagged"],
        "unclaimed_tables": tally["unclaimed"],
        "blocked_because": "\n".join(_gate(job.recipe, result, tally["published"], tally["quarantined"])) or None,
        "notes": "\n".join([*result.mapping.notes, *document.notes]) or None,
    }
    return publication.frames(), summary


def _map_and_check(job: Job, document: Document, searches: Searches, votes: Votes) -> _Pass:
    mapping = apply_recipe(job.recipe, document, searches)
    mapping.notes[:0] = apply_corrections(job.corrections, job.release, mapping.records)
    apply_votes(votes, mapping.records)
    mapping.records = merge_repeats(mapping.records)
    counts = [
        Count(name, spec.view, spec.expect.rows)
        for name, spec in job.recipe.tables.items()
        if spec.expect.rows and not spec.is_waiting
    ]
    return _Pass(mapping, check_records(mapping.records, counts))


def _log_claims(job: Job, document: Document, mapping: Mapping) -> None:
    for table in document.tables if log.isEnabledFor(logging.INFO) else ():
        log.info("%s, page %d, table %d: %s", job.file.path.name, table.page, table.id, mapping.fate_of(table))


def _gate(recipe: Recipe, result: _Pass, published: int, quarantined: int) -> list[str]:
    reasons = []
    for name, spec in recipe.tables.items():
        search = result.mapping.searches[name]
        if len(search.claims) < spec.expect.tables and not spec.is_waiting:
            found = f"{len(search.claims)} of the {spec.expect.tables} tables expected" if search.claims else "no table"
            reasons.append(f"`{name}` matches {found}: {search.closest_miss()}")
        elif name in result.verdicts.short_counts:
            reasons.append(
                f"`{name}` gives {result.verdicts.short_counts[name]} rows; the recipe expects {spec.expect.rows}"
            )
    if quarantined > recipe.max_quarantined * (published + quarantined):
        share = quarantined / (published + quarantined)
        reasons.append(f"{share:.1%} of its figures are quarantined; the recipe allows {recipe.max_quarantined:.1%}")
    return reasons


def _reread_doubtful_cells(job: Job, result: _Pass, notes: list[str]) -> bool:
    """Only a surer reading of the same box replaces the first. Says whether any did."""
    doubtful: dict[Source, None] = {}
    for finding in result.verdicts.findings:
        record = result.mapping.records[finding.row_id - 1]
        # The blame may have fallen on the wrong figure, so the row's other figures are read again too.
        for name, value in record.values.items():
            if name == finding.field or (record.subject.fields[name].role != "side" and value.step):
                doubtful[value.source] = None
    cells = [cell for cell in doubtful if cell.reader == "ocr" and cell.table_id and numbers.has_digit(cell.text)]
    pages: dict[int, dict[Source, Box]] = defaultdict(dict)
    for cell in cells[:_MOST_REREADS]:
        if cell.bbox:
            pages[cell.page][cell] = cell.bbox
    changed = False
    for page, boxes in pages.items():
        try:
            readings = job.file.reread(page, list(boxes.values()))
        except PageFailedError as error:
            notes.append(f"doubtful cells could not be read again in {error}")
            continue
        for cell, reading in zip(boxes, readings, strict=True):
            text, confidence = reading or ("", 0.0)
            if confidence >= _SURE and _is_figure(text) and numbers.tidy(text) != numbers.tidy(cell.text):
                cell.flag = f"first read as '{cell.text}', then as '{text}' at a higher resolution"
                cell.text, cell.confidence, changed = text, confidence, True
    return changed


def _is_figure(text: str) -> bool:
    try:
        return not numbers.read_ratio(text).suffix
    except numbers.UnreadableError:
        return False


def _flag_weak_readings(records: list[Record]) -> None:
    for record in records:
        for value in record.values.values():
            confidence = value.source.confidence
            if confidence is not None and confidence < _DOUBTFUL and not (value.flag or value.correction):
                value.flag = f"OCR is only {confidence:.0%} sure of '{value.source.text}'"

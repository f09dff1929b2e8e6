"""One release from its pages to its rows: map, correct, check, read doubtful cells again, and apply the gate."""

import logging
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain

import pandas as pd

from gearhouse.checks.own_suites import OwnExpectation
from gearhouse.checks.verdicts import Count, Verdicts, VerdictsAtHand
from gearhouse.extract.errors import PageFailedError
from gearhouse.extract.model import Box, PageReading
from gearhouse.extract.runner.page_reader import SecondReader

from ..book.source_tables import Source
from ..mapping.apply_corrections import apply_corrections
from ..mapping.apply_recipe import Mapping, merge_repeats
from ..mapping.facts import Record
from ..parsing import numbers
from ..recipes.corrections import Correction
from ..recipes.recipe import Recipe
from .count_votes import apply_votes
from .gate import empty_columns, gate_reasons
from .parts import Part, map_parts, open_parts
from .publish import Publication
from .stage import check_records

log = logging.getLogger(__name__)

_MOST_REREADS = 400  # past this the recipe is at fault, not the OCR
_SURE = 0.9  # the confidence that a second reading needs to replace the first
_DOUBTFUL = 0.8  # below this confidence a figure is published only with a flag


@dataclass(frozen=True)
class Job:
    release: str
    recipe: Recipe
    corrections: list[Correction]
    suites: list[OwnExpectation]
    cross_check: bool = False
    is_new: bool = False
    verdicts_at_hand: VerdictsAtHand = field(default_factory=dict)


@dataclass
class Outcome:
    mapping: Mapping
    verdicts: Verdicts


def run_release(
    job: Job, files: list[SecondReader], pages: list[list[PageReading]]
) -> tuple[Iterator[tuple[str, pd.DataFrame]], dict[str, object]]:
    """The rows of each stored table, and the release's own. `pages` has each file's, and is emptied to save memory."""
    parts = open_parts(job.recipe, files, pages, job.cross_check)
    result = read_and_check(job, parts)
    _log_claims(parts, result.mapping)
    tables = [table for part in parts for table in part.document.tables]
    publication = Publication(tables, result.mapping, result.verdicts)
    tally = publication.tally
    readers = Counter(table.reader for table in tables)
    is_scan = 2 * readers["ocr"] > readers.total()  # a PDF may hold the odd table as a picture
    reasons = gate_reasons(job.recipe, result.mapping, result.verdicts, tally)
    notes = [*result.mapping.notes, *result.verdicts.notes]
    notes += [part.placed(note) for part in parts for note in part.document.notes]
    (reasons if job.is_new else notes).extend(empty_columns(job.recipe, result.mapping))
    summary: dict[str, object] = {
        "source_kind": "converted" if "converted" in readers else "scan" if is_scan else "pdf",
        "pages": sum(len(part.document.lines) for part in parts),
        "published_cells": tally["published"],
        "quarantined_cells": tally["quarantined"],
        "ignored_cells": tally["ignored"],
        "flagged_values": tally["flagged"],
        "unclaimed_tables": tally["unclaimed"],
        "blocked_because": "\n".join(reasons) or None,
        "notes": "\n".join(notes) or None,
    }
    listed = [
        {"position": position, "file": part.name, "sha256": part.file.sha256, "pages": len(part.document.lines)}
        for position, part in enumerate(parts, start=1)
    ]
    return chain(publication.frames(), [("release_files", pd.DataFrame(listed))]), summary


def read_and_check(job: Job, parts: list[Part]) -> Outcome:
    """Scanned cells that the checks doubt are read a second time."""
    result = map_and_check(job, parts)
    if changed := [part for part in parts if _reread_doubtful_cells(part, result)]:
        for part in changed:
            part.search_again(job.recipe)
        result = map_and_check(job, parts)
    _flag_weak_readings(result.mapping.records)
    return result


def map_and_check(job: Job, parts: list[Part]) -> Outcome:
    mapping = map_parts(job.recipe, parts)
    mapping.notes[:0] = apply_corrections(job.corrections, job.release, mapping.records)
    apply_votes({cell: votes for part in parts for cell, votes in part.votes.items()}, mapping.records)
    mapping.records = merge_repeats(mapping.records)
    counts = [
        Count(name, spec.view, spec.expect.rows)
        for name, spec in job.recipe.tables.items()
        if spec.expect.rows and not spec.is_waiting
    ]
    return Outcome(mapping, check_records(mapping.records, counts, job.suites, job.verdicts_at_hand))


def _log_claims(parts: list[Part], mapping: Mapping) -> None:
    for part in parts if log.isEnabledFor(logging.INFO) else ():
        for table in part.document.tables:
            log.info("%s, page %d, table %d: %s", part.name, table.page, table.id, mapping.fate_of(table))


def _reread_doubtful_cells(part: Part, result: Outcome) -> bool:
    """Only a surer reading of the same box replaces the first. Says whether any did."""
    doubtful: dict[Source, None] = {}
    for finding in result.verdicts.findings:
        record = result.mapping.records[finding.row_id - 1]
        # The blame may have fallen on the wrong figure, so the row's other figures are read again too.
        for name, value in record.values.items():
            if name == finding.field or (record.subject.fields[name].role != "side" and value.step):
                doubtful[value.source] = None
    own = {table.id for table in part.document.tables}
    cells = [
        cell for cell in doubtful if cell.reader == "ocr" and cell.table_id in own and numbers.has_digit(cell.text)
    ]
    pages: dict[int, dict[Source, Box]] = defaultdict(dict)
    for cell in cells[:_MOST_REREADS]:
        if cell.bbox:
            pages[cell.page][cell] = cell.bbox
    changed = False
    for page, boxes in pages.items():
        try:
            readings = part.file.reread(page, list(boxes.values()))
        except PageFailedError as error:
            part.document.notes.append(f"doubtful cells could not be read again in {error}")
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

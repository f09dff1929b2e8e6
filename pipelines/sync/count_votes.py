"""`--cross-check`: asks both peers about each figure that our reader gave, and flags or withholds what they dispute."""

import logging
from collections import defaultdict
from dataclasses import replace

from gearhouse.extract.errors import PageFailedError
from gearhouse.extract.model import Cell, Grid
from gearhouse.extract.peers.cross_check import opinions
from gearhouse.extract.peers.settings import CAMELOT, PDFPLUMBER, PDFPLUMBER_UNRULED, Peer
from gearhouse.extract.runner.page_reader import SecondReader

from ..book.source_tables import Source, SourceTable
from ..mapping.facts import Problem, Record

log = logging.getLogger(__name__)

BEYOND_PHYSICS = ("dimensions", "factors", "oil_quantities")
LEAST_SEEN_SHARE = 0.5  # of a table's figures; if pdfplumber sees fewer by the rules, it is asked to go by the text

Votes = dict[Source, dict[str, str | None]]  # for each peer that has an opinion: its dissent, or None


def collect_votes(tables: list[SourceTable], file: SecondReader, notes: list[str]) -> Votes:
    """A table that came from a peer is checked too: its words are ours, and the other peer has its own grid."""
    tables = [table for table in tables if table.reader not in ("ocr", "converted")]
    votes: Votes = defaultdict(dict)
    for peer in (CAMELOT, PDFPLUMBER):
        _ask(peer, tables, file, votes, notes)
    unruled = [
        table
        for table in tables
        if sum(PDFPLUMBER.name in votes[cell] for cell in table.figures) < LEAST_SEEN_SHARE * len(table.figures)
    ]
    _ask(PDFPLUMBER_UNRULED, unruled, file, votes, notes)
    counts = [len(votes[cell]) for table in tables for cell in table.figures]
    disputed = sum(any(cast.values()) for cast in votes.values())
    log.info(
        "%s: of %d figures, both peers checked %d and one checked %d; %d are disputed",
        *(file.path.name, len(counts), counts.count(2), counts.count(1), disputed),
    )
    return votes


def apply_votes(votes: Votes, records: list[Record]) -> None:
    """A person's correction, or acceptance, outranks the peers."""
    for record in records if votes else ():
        for name, value in record.values.items():
            cast = (votes.get(source, {}) for source in (value.source, *value.also))
            dissents = max(([f"{peer} {why}" for peer, why in one.items() if why] for one in cast), key=len)
            if not dissents or value.correction or value.problem:
                continue
            if len(dissents) > 1 and record.subject.name in BEYOND_PHYSICS:
                record.values[name] = replace(value, problem=Problem("outvoted", "; ".join(dissents)))
            else:
                record.values[name] = replace(value, flag="; ".join(filter(None, [value.flag, *dissents])))


def _ask(peer: Peer, tables: list[SourceTable], file: SecondReader, votes: Votes, notes: list[str]) -> None:
    on_page: dict[int, list[SourceTable]] = defaultdict(list)
    for table in tables:
        on_page[table.page].append(table)
    try:
        for number, seen in file.own_cells(peer, list(on_page)):
            for table in on_page[number]:
                cells = _as_cells(table)
                for cell, dissent in opinions(Grid(number, table.bbox, list(cells), table.reader), seen).items():
                    votes[cells[cell]].setdefault(peer.name, dissent)
    except PageFailedError as error:
        notes.append(f"{peer} could not cross-check {error}")


def _as_cells(table: SourceTable) -> dict[Cell, Source]:
    last = {cell: (row, col) for row, cells in enumerate(table.rows) for col, cell in enumerate(cells) if cell}
    return {
        Cell(
            *(cell.row, cell.col, cell.text, cell.bbox or table.bbox, row - cell.row + 1, col - cell.col + 1),
            marks=cell.marks,
            confidence=cell.confidence,
        ): cell
        for cell, (row, col) in last.items()
    }

"""Prints the answers of `select`, `verify` and `substitutes`, with what they rest on."""

import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NoReturn

import click
import duckdb

from gearhouse.pipelines.sync.progress import progress_bar

from ..duties.gather import BATCH, Duty, stream_duties
from ..duties.restate import restated
from ..rows import Rows
from ..selection import Task, ask
from ..us_units import in_system
from .output import RowPrinter, tell

# A terminal is narrow, so these are told below the table or not at all. JSON and CSV have every column.
_TOLD_BELOW = {"assumed", "is_draft", "remarks", "motor_note", "release", "rank", "position"}
_OF_THE_UNIT = {"not_checked", "service_factor", "rated_torque", "mass", "suggested_motor"}
_LEFT_OUT: dict[Task, set[str]] = {
    "select": {"nominal_ratio"},
    "verify": {"source", "factors", "safety", "catalog", "model", "ratio", *_OF_THE_UNIT},
    "advise": set(),
    "remedies": set(),
    "substitutes": {"replaces", "service_factor", "governing_check", "n2_rpm", "mass", "fr1_change_percent"},
}


def warn_of_guess(question: str) -> None:
    tell(f"Warning: {question}. A point is read as a decimal mark.")


class Answering:
    """Answers duties a batch at a time and prints as it goes, so that a list of any length needs little memory."""

    def __init__(self, file: Path | None, flags: Mapping[str, object], output_format: str, units: str) -> None:
        self._file, self._format, self._units = file, output_format, units
        self._stream = stream_duties(file, flags, warn_of_guess)
        self.is_single = self._stream.is_single
        self._problems = 0

    def batches(self, connection: duckdb.DuckDBPyConnection, task: Task) -> Iterator[tuple[list[Duty], Rows]]:
        """The duties that could be answered, with their rows."""
        printer, done = RowPrinter(self._format), 0
        drafts = set(connection.execute("select catalog, release from releases where is_draft").fetchall())
        with progress_bar("Duties", self._stream.length > BATCH, "duty") as advance:
            for duties in self._stream.batches():
                rows, problems = ask(connection, task, duties, self.is_single)
                if self.is_single and self._format == "table":
                    tell(f"Duty as read: {restated(duties[0])}.")
                self._print(printer, in_system(rows, self._units), task, is_first=not done)
                used = {(row.get("catalog"), row.get("release")) for row in rows.dicts()} if drafts else set()
                for catalog, _ in sorted(drafts & used):
                    tell(f"The recipe of {catalog} is a draft: check these figures against its pages.")
                drafts -= used
                if (done := done + len(duties)) == self._stream.length:
                    printer.finish()
                yield [duty for duty in duties if duty.number not in problems], rows
                for duty in (duty for duty in duties if duty.number in problems):
                    tell(f"Error: {self._file}, {duty}: {problems[duty.number]}")
                self._problems += len(problems)
                if advance:
                    advance(done, self._stream.length)

    def exit(self, has_failed: bool) -> NoReturn:
        sys.exit(2 if self._problems else int(has_failed))

    def _print(self, printer: RowPrinter, rows: Rows, task: Task, is_first: bool) -> None:
        if self._format != "table":
            printer.print(rows)
            return
        if rows.rows:
            printer.print(_narrowed(rows, task, self.is_single))
        if task == "verify" and self.is_single:
            _show_working(rows)
        if is_first:
            _tell_caveats(rows, task, self.is_single)


def _narrowed(rows: Rows, task: Task, is_single: bool) -> Rows:
    left_out = (_TOLD_BELOW | _LEFT_OUT[task]) - (set() if is_single else {"model", "source"})
    kept = [
        at
        for at, name in enumerate(rows.columns)
        # A figure's name ends in its unit, which depends on `--units`.
        if not {name, name.rpartition("_")[0]} & left_out
        if any(row[at] is not None for row in rows.rows)
    ]
    return Rows([rows.columns[at] for at in kept], [tuple(row[at] for at in kept) for row in rows.rows])


def _show_working(rows: Rows) -> None:
    checks = rows.dicts()
    first = checks[0]
    source = f"pages of {first['catalog']} {first['release']}" if first["catalog"] else "by the data sheet alone"
    ratio = f" at ratio {first['ratio']:.6g}" if first["ratio"] else ""
    click.echo(f"\nWorking for {first['model'] or 'the unit'}{ratio} ({source}):")
    width = max(len(check["check"]) for check in checks)
    for check in checks:
        if check["factors"]:
            safety = f"; safety {check['safety']:.3g}" if check["safety"] else ""
            click.echo(f"  {check['check']:{width}}  {check['factors']}{safety}")
    facts = {name: first[name] for name in first if {name, name.rpartition("_")[0]} & _OF_THE_UNIT - {"not_checked"}}
    if stated := [f"{name} {value:.6g}" for name, value in facts.items() if value is not None]:
        click.echo(f"The unit: {', '.join(stated)}")


def _tell_caveats(rows: Rows, task: Task, is_single: bool) -> None:
    """What the first row rests on, and which of the others rest on flagged or corrected figures."""
    if not rows.rows or task in ("advise", "remedies"):
        return
    if "assumed" not in rows.columns:
        tell("An earlier gearhouse built this warehouse. Run `gearhouse sync`: selection now checks more.")
        return
    found = rows.dicts()
    if not is_single:
        tell("What each answer assumed and did not check is in the columns of --format csv or json.")
        return
    about = "" if task == "verify" else f" for {found[0]['model']}"
    for column, words in (("assumed", "Assumed"), ("not_checked", "Not checked"), ("motor_note", "Motor")):
        if found[0].get(column):
            tell(f"{words}{about}: {found[0][column]}.")
    for model, remarks in dict.fromkeys((row["model"], row["remarks"]) for row in found if row["remarks"]):
        tell(f"{model or 'The answer'} rests on: {remarks.rstrip('.')}.")

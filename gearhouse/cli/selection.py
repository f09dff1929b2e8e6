"""`select`, `verify` and `substitutes`."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from gearhouse.warehouse.selection_macros import PUBLIC_MACROS

from .. import api, no_unit, selection
from ..duties.gather import Duty, gather_duties
from ..rows import Rows
from .answers import Answering
from .options import format_option, workspace_option
from .output import tell

if TYPE_CHECKING:
    import duckdb

Command = TypeVar("Command", bound=Callable[..., Any])

_MOST_EXPLAINED = 200  # duties of a list that no unit meets; finding the closest unit takes several searches
_METAVARS = {"number": "X", "count": "N", "text": "TEXT", "spectrum": "STEPS", "curve": "POINTS"}


def _duty_options(macro: str) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        command = workspace_option(format_option(command))
        systems = click.Choice(["si", "us"], case_sensitive=False)
        command = click.option("--units", type=systems, default="si", help="The units to print figures in.")(command)
        for field in reversed(PUBLIC_MACROS[macro].fields):
            flag = "--all" if field.name == "include_failed" else "--" + field.name.replace("_", "-")
            if field.kind == "flag":
                option = click.option(flag, field.name, is_flag=True, default=None, help=f"{field.description}.")
            else:
                details = f": {', '.join(field.choices)}" if field.choices else ""
                default = f" Default: {field.default}." if field.default else ""
                about = f"{field.description}{details}.{default}"
                option = click.option(flag, field.name, metavar=_METAVARS.get(field.kind, "WORD"), help=about)
            command = option(command)
        about = "One duty or a list, in YAML, JSON, CSV or XLSX. Flags apply to every duty in it."
        return click.option("--duty", "file", type=click.Path(dir_okay=False, path_type=Path), help=about)(command)

    return decorate


_remedies_option = click.option(
    "--remedies", is_flag=True, help="Show instead the single changes that would bring a better verdict."
)


@click.command()
@_duty_options("select_units")
@_remedies_option
def select(file: Path | None, workspace: Path, output_format: str, units: str, remedies: bool, **flags: object) -> None:
    """Find the units that suit a duty, best first.

    \b
    gearhouse select --n1-rpm 1450 --n2-rpm 150 --torque-nm 3000

    Exits with 1 if every candidate for some duty fails.
    """
    answering, unmet_count, unproven_count = Answering(file, flags, output_format, units), 0, 0
    remedies_for_one: list[str] = []
    with api.reading(workspace) as connection:
        for duties, rows in answering.batches(connection, "remedies" if remedies else "select"):
            verdicts = _by_duty(rows, "verdict")
            without_a_pass = [duty for duty in duties if not remedies and "pass" not in verdicts[duty.number]]
            unmet = [duty for duty in without_a_pass if set(verdicts[duty.number]) <= {"fail"}]
            _tell_unmet(connection, unmet, answering.is_single, explained=max(0, _MOST_EXPLAINED - unmet_count))
            unmet_count += len(unmet)
            unproven_count += len(without_a_pass) - len(unmet)
            if answering.is_single and unproven_count:
                remedies_for_one = no_unit.remedies(connection, duties)[1]
    if unproven_count:
        which = "" if answering.is_single else f" for {unproven_count} of the duties"
        advice = "the notes say what is lacking, or what to ask the maker"
        tell(" ".join([f"No unit passes outright{which}: {advice}.", *remedies_for_one]))
    answering.exit(has_failed=bool(unmet_count))


def _tell_unmet(connection: duckdb.DuckDBPyConnection, unmet: list[Duty], is_single: bool, explained: int) -> None:
    closest, changes = (
        no_unit.closest_units(connection, unmet[:explained]),
        no_unit.remedies(connection, unmet[:explained]),
    )
    for duty in unmet:
        opening = "No" if is_single else f"For {duty}, no"
        tell(" ".join(filter(None, [f"{opening} unit qualifies.", closest.get(duty.number), *changes[duty.number]])))


@click.command()
@_duty_options("verify_unit")
@click.option("--advice", is_flag=True, help="Show oil, sound level, cooler and life instead of the checks.")
@_remedies_option
@click.option("--html", type=click.Path(path_type=Path), metavar="FILE", help="Also write a sheet for printing.")
def verify(
    file: Path | None,
    workspace: Path,
    output_format: str,
    units: str,
    advice: bool,
    remedies: bool,
    html: Path | None,
    **flags: object,
) -> None:
    """Check a unit against a duty, and show the working.

    \b
    gearhouse verify --model "RXO1 808" --ratio 9.83 --n1-rpm 1450 --torque-nm 3000

    A unit that is in no catalogue is given by its data sheet. Exits with 1 if a check fails.
    """
    answering = Answering(file, flags, output_format, units)
    task: selection.Task = "remedies" if remedies else "advise" if advice else "verify"
    verdicts: Counter[str] = Counter()
    changes: list[str] = []
    with api.reading(workspace) as connection:
        if html:
            from ..html.calculation_sheet import write_sheets

            write_sheets(connection, html, *gather_duties(file, flags), units, with_advice=advice)
        for duties, rows in answering.batches(connection, task):
            verdicts.update(() if remedies else map(selection.worst, _by_duty(rows, "status").values()))
            if answering.is_single and task == "verify" and verdicts["fail"]:
                changes = no_unit.remedies(connection, duties)[1]
    if task == "verify" and verdicts:
        counts = (f"{verdicts[status]} {status}" for status in selection.STATUSES if verdicts[status])
        tell(f"Verdict: {next(iter(verdicts))}" if answering.is_single else f"Verdicts: {', '.join(counts)}")
    for sentence in changes:
        tell(sentence)
    answering.exit(has_failed="fail" in verdicts)


@click.command()
@_duty_options("substitutes")
def substitutes(file: Path | None, workspace: Path, output_format: str, units: str, **flags: object) -> None:
    """Find the units of all catalogues that can take the place of one, closest first.

    \b
    gearhouse substitutes --catalog gsm-rxo-tr --model "RXO1 808" --ratio 9.83 --n1-rpm 1450

    With no load given, the unit's own rating is the duty. Exits with 1 if some unit has no substitute.
    """
    answering, has_failed = Answering(file, flags, output_format, units), False
    advice = "Try its real duty or a wider --speed-tolerance; --all shows what fails."
    with api.reading(workspace) as connection:
        for duties, rows in answering.batches(connection, "substitutes"):
            verdicts = _by_duty(rows, "verdict")
            for duty in (duty for duty in duties if set(verdicts[duty.number]) <= {"fail"}):
                tell(f"No unit can replace {'it' if answering.is_single else duty}. {advice}")
                has_failed = True
    answering.exit(has_failed)


def _by_duty(rows: Rows, column: str) -> dict[int, list[str]]:
    grouped = defaultdict(list)
    for row in rows.dicts():
        grouped[row.get("duty", 1)].append(row[column])
    return grouped

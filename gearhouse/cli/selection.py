"""`select`, `verify` and `substitutes`."""

from __future__ import annotations

import sys
from collections import Counter, defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from gearhouse.warehouse.selection_macros import PUBLIC_MACROS

from .. import api, no_unit, selection
from ..duties.gather import Duty, gather_duties
from ..rows import Rows
from ..us_units import in_system
from .answers import show, show_working, tell_caveats
from .options import format_option, workspace_option
from .output import tell

if TYPE_CHECKING:
    import duckdb

Command = TypeVar("Command", bound=Callable[..., Any])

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
    duties, is_single = gather_duties(file, flags)
    with api.connect(workspace) as connection:
        rows, problems = _answer(
            connection, "remedies" if remedies else "select", duties, is_single, output_format, units
        )
        verdicts = _by_duty(rows, "verdict")
        answered = [duty for duty in duties if duty.number not in problems and not remedies]
        unmet = [duty for duty in answered if set(verdicts[duty.number]) <= {"fail"}]
        unproven = [duty for duty in answered if "pass" not in verdicts[duty.number] and duty not in unmet]
        closest = no_unit.closest_units(connection, unmet)
        changes = no_unit.remedies(connection, unmet + unproven if is_single else unmet)
    for duty in unmet:
        opening = "No" if is_single else f"For {duty}, no"
        tell(" ".join([f"{opening} unit qualifies.", closest[duty.number], *changes[duty.number]]))
    if unproven:
        which = "" if is_single else f" for {len(unproven)} of the duties"
        advice = "the notes say what is lacking, or what to ask the maker"
        tell(" ".join([f"No unit passes outright{which}: {advice}.", *changes[unproven[0].number]]))
    _finish(file, duties, problems, has_failed=bool(unmet))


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
    duties, is_single = gather_duties(file, flags)
    task: selection.Task = "remedies" if remedies else "advise" if advice else "verify"
    with api.connect(workspace) as connection:
        if html:
            from ..html.calculation_sheet import write_sheets

            write_sheets(connection, html, duties, is_single, units, with_advice=advice)
        rows, problems = _answer(connection, task, duties, is_single, output_format, units)
        verdicts = Counter(map(selection.worst, _by_duty(rows, "status").values())) if not remedies else Counter()
        changes = no_unit.remedies(connection, duties if is_single and task == "verify" and verdicts["fail"] else [])
    if task == "verify" and verdicts:
        counts = (f"{verdicts[status]} {status}" for status in selection.STATUSES if verdicts[status])
        tell(f"Verdict: {next(iter(verdicts))}" if is_single else f"Verdicts: {', '.join(counts)}")
    for sentence in changes[1]:
        tell(sentence)
    _finish(file, duties, problems, has_failed="fail" in verdicts)


@click.command()
@_duty_options("substitutes")
def substitutes(file: Path | None, workspace: Path, output_format: str, units: str, **flags: object) -> None:
    """Find the units of all catalogues that can take the place of one, closest first.

    \b
    gearhouse substitutes --catalog gsm-rxo-tr --model "RXO1 808" --ratio 9.83 --n1-rpm 1450

    With no load given, the unit's own rating is the duty. Exits with 1 if some unit has no substitute.
    """
    duties, is_single = gather_duties(file, flags)
    with api.connect(workspace) as connection:
        rows, problems = _answer(connection, "substitutes", duties, is_single, output_format, units)
    verdicts = _by_duty(rows, "verdict")
    unmet = [duty for duty in duties if duty.number not in problems and set(verdicts[duty.number]) <= {"fail"}]
    for duty in unmet:
        which = "it" if is_single else str(duty)
        tell(f"No unit can replace {which}. Try its real duty or a wider --speed-tolerance; --all shows what fails.")
    _finish(file, duties, problems, has_failed=bool(unmet))


def _answer(
    connection: duckdb.DuckDBPyConnection,
    task: selection.Task,
    duties: list[Duty],
    is_single: bool,
    output_format: str,
    units: str,
) -> selection.Answers:
    """Asks, and prints the answer with what it rests on."""
    answers = selection.ask(connection, task, duties, is_single)
    rows = in_system(answers.rows, units)
    show(rows, task, output_format, is_single)
    if output_format == "table":
        if task == "verify" and is_single:
            show_working(rows)
        tell_caveats(rows, task, is_single)
    used = {(row.get("catalog"), row.get("release")) for row in rows.dicts()}
    for catalog, release in connection.execute("select catalog, release from releases where is_draft").fetchall():
        if (catalog, release) in used:
            tell(f"The recipe of {catalog} is a draft: check these figures against its pages.")
    return answers


def _by_duty(rows: Rows, column: str) -> dict[int, list[str]]:
    grouped = defaultdict(list)
    for row in rows.dicts():
        grouped[row.get("duty", 1)].append(row[column])
    return grouped


def _finish(file: Path | None, duties: list[Duty], problems: dict[int, str], has_failed: bool) -> None:
    for duty in duties:
        if duty.number in problems:
            tell(f"Error: {file}, {duty}: {problems[duty.number]}")
    sys.exit(2 if problems else int(has_failed))

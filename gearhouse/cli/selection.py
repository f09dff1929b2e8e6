"""`select` and `verify`."""

from __future__ import annotations

import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from gearhouse.warehouse.duty_fields import Scope, fields_in

from .. import api, selection
from ..duties.gather import Duty, gather_duties
from ..rows import Rows
from .options import format_option, workspace_option
from .output import print_rows, tell

if TYPE_CHECKING:
    import duckdb

Command = TypeVar("Command", bound=Callable[..., Any])

_METAVARS = {"number": "X", "count": "N", "text": "TEXT", "spectrum": "STEPS", "curve": "POINTS"}
# A terminal is narrow. JSON and CSV have every column.
_LEFT_OUT_OF_A_TABLE = {
    "select": {"nominal_ratio", "release", "rank"},
    "verify": {"source", "factors", "safety", "catalog", "release", "model", "ratio", "position"},
    "advise": {"position"},
}


def _duty_options(scope: Scope) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        command = workspace_option(format_option(command))
        for field in reversed(fields_in(scope)):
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


@click.command()
@_duty_options("search")
def select(file: Path | None, workspace: Path, output_format: str, **flags: object) -> None:
    """Find the units that suit a duty, best first.

    \b
    gearhouse select --n1-rpm 1450 --n2-rpm 150 --torque-nm 3000

    Exits with 1 if every candidate for some duty fails.
    """
    duties, is_single = gather_duties(file, flags)
    with api.connect(workspace) as connection:
        rows, problems = _ask(connection, "select", duties, is_single)
        _show(rows, "select", output_format, is_single)
        verdicts = _by_duty(rows, "verdict")
        answered = [duty for duty in duties if duty.number not in problems]
        unmet = [duty for duty in answered if set(verdicts[duty.number]) <= {"fail"}]
        for duty, closest in _closest(connection, unmet):
            tell(f"{'No' if is_single else f'For {duty}, no'} unit qualifies. {closest}")
    if unproven := [found for found in verdicts.values() if "pass" not in found and set(found) - {"fail"}]:
        which = "" if is_single else f" for {len(unproven)} of the duties"
        tell(f"No unit passes outright{which}: the notes say what is lacking, or what to ask the maker.")
    _finish(file, duties, problems, has_failed=bool(unmet))


@click.command()
@_duty_options("unit")
@click.option("--advice", is_flag=True, help="Show oil, sound level, cooler and life instead of the checks.")
@click.option("--html", type=click.Path(path_type=Path), metavar="FILE", help="Also write a sheet for printing.")
def verify(
    file: Path | None, workspace: Path, output_format: str, advice: bool, html: Path | None, **flags: object
) -> None:
    """Check a unit against a duty, and show the working.

    \b
    gearhouse verify --model "RXO1 808" --ratio 9.83 --n1-rpm 1450 --torque-nm 3000

    A unit that is in no catalogue is given by its data sheet. Exits with 1 if a check fails.
    """
    duties, is_single = gather_duties(file, flags)
    task: selection.Task = "advise" if advice else "verify"
    with api.connect(workspace) as connection:
        rows, problems = _ask(connection, task, duties, is_single)
        if html:
            from ..html.calculation_sheet import write_sheets

            checks = _ask(connection, "verify", duties, is_single).rows if advice else rows
            write_sheets(connection, html, duties, checks, problems, rows if advice else None)
    _show(rows, task, output_format, is_single)
    verdicts = Counter(map(selection.worst, _by_duty(rows, "status").values()))
    if not advice and verdicts:
        if is_single and output_format == "table":
            _show_working(rows)
        counts = (f"{verdicts[status]} {status}" for status in selection.STATUSES if verdicts[status])
        tell(f"Verdict: {next(iter(verdicts))}" if is_single else f"Verdicts: {', '.join(counts)}")
    _finish(file, duties, problems, has_failed="fail" in verdicts)


def _ask(
    connection: duckdb.DuckDBPyConnection, task: selection.Task, duties: list[Duty], is_single: bool
) -> selection.Answers:
    if is_single:
        answers = selection.Answers(selection.answer(connection, task, duties[0].fields), {})
    else:
        answers = selection.answer_all(connection, task, duties)
    used = {(row.get("catalog"), row.get("release")) for row in answers.rows.dicts()}
    for catalog, release in connection.execute("select catalog, release from releases where is_draft").fetchall():
        if (catalog, release) in used:
            tell(f"The recipe of {catalog} is a draft: check these figures against its pages.")
    return answers


def _by_duty(rows: Rows, column: str) -> dict[int, list[str]]:
    grouped = defaultdict(list)
    for row in rows.dicts():
        grouped[row.get("duty", 1)].append(row[column])
    return grouped


def _show(rows: Rows, task: selection.Task, output_format: str, is_single: bool) -> None:
    if output_format != "table":
        print_rows(rows, output_format)
    elif rows.rows:
        left_out = _LEFT_OUT_OF_A_TABLE[task] - (set() if is_single else {"model", "source"})
        kept = [
            at
            for at, name in enumerate(rows.columns)
            if name not in left_out and any(row[at] is not None for row in rows.rows)
        ]
        print_rows(
            Rows([rows.columns[at] for at in kept], [tuple(row[at] for at in kept) for row in rows.rows]), "table"
        )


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


def _closest(connection: duckdb.DuckDBPyConnection, duties: Sequence[Duty]) -> list[tuple[Duty, str]]:
    """For each duty, the failing unit that is least overloaded; failing that, the unit of the nearest speed."""
    sentences: dict[int, str] = {}
    for wider in ({}, {"speed_tolerance": "0.25"}, {"speed_tolerance": "1"}):
        left = [
            duty.with_fields({"include_failed": "true", **wider}) for duty in duties if duty.number not in sentences
        ]
        found = defaultdict(list)
        for row in selection.answer_all(connection, "select", left).rows.dicts() if left else ():
            found[row["duty"]].append(row)
        for duty in (duty for duty in left if duty.number in found):
            wanted = float(duty.fields["n2_rpm"])
            if wider:
                row = min(found[duty.number], key=lambda row: (row["verdict"] == "fail", abs(row["n2_rpm"] - wanted)))
                why = f"its {row['n2_rpm']:.4g} rpm is {abs(row['n2_rpm'] / wanted - 1):.0%} off the wanted speed"
                why += f", and it fails on {row['governing_check']}" if row["verdict"] == "fail" else ""
            else:
                row = min(found[duty.number], key=lambda row: row["utilisation"] or float("inf"))
                why = f"it fails on {row['governing_check']}"
                why += f", at {row['utilisation']:.1%} of the limit" if row["utilisation"] else ""
            ratio = f" at ratio {row['ratio']:g}" if row["ratio"] else ""
            sentences[duty.number] = f"Closest is {row['model']}{ratio} of {row['catalog']}: {why}."
    nothing = "No rated unit comes within twice the wanted speed; `verify` takes a unit by its data sheet."
    return [(duty, sentences.get(duty.number, nothing)) for duty in duties]


def _finish(file: Path | None, duties: list[Duty], problems: dict[int, str], has_failed: bool) -> None:
    for duty in duties:
        if duty.number in problems:
            tell(f"Error: {file}, {duty}: {problems[duty.number]}")
    sys.exit(2 if problems else int(has_failed))

"""Prints the answers of `select`, `verify` and `substitutes` for a person at a terminal."""

import click

from ..rows import Rows
from ..selection import Task
from .output import print_rows, tell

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


def show(rows: Rows, task: Task, output_format: str, is_single: bool) -> None:
    if output_format != "table":
        print_rows(rows, output_format)
        return
    left_out = (_TOLD_BELOW | _LEFT_OUT[task]) - (set() if is_single else {"model", "source"})
    kept = [
        at
        for at, name in enumerate(rows.columns)
        # A figure's name ends in its unit, which depends on `--units`.
        if not {name, name.rpartition("_")[0]} & left_out
        if any(row[at] is not None for row in rows.rows)
    ]
    narrow = Rows([rows.columns[at] for at in kept], [tuple(row[at] for at in kept) for row in rows.rows])
    if narrow.rows:
        print_rows(narrow, "table")


def show_working(rows: Rows) -> None:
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


def tell_caveats(rows: Rows, task: Task, is_single: bool) -> None:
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

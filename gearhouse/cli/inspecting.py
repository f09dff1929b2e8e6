"""`status` and `sql`."""

import sys
from pathlib import Path

import click

from gearhouse.pipelines.sync.open_questions import open_questions
from gearhouse.pipelines.workspace.change import was_interrupted
from gearhouse.pipelines.workspace.folders import Workspace
from gearhouse.warehouse.connection import stand_in_for_newer_views

from ..api import reading
from ..queries import run_query
from ..rows import Rows
from ..status import (
    describe_question,
    describe_release,
    quarantine_by_rule,
    release_states,
    unclaimed_tables,
    what_is_gone,
    with_questions,
)
from .options import format_option, workspace_option
from .output import as_table, print_rows


@click.command()
@format_option
@workspace_option
def status(output_format: str, workspace: Path) -> None:
    """Show catalogues and releases, open questions, and what is quarantined, blocked or unclaimed."""
    with reading(workspace) as connection:
        stand_in_for_newer_views(connection)
        states, questions = release_states(connection), open_questions(connection, Workspace(workspace))
        gone = what_is_gone(connection, Workspace(workspace))
        if output_format != "table":
            rows = with_questions(states, questions, as_text=output_format == "csv")
            print_rows(Rows([*rows.columns, "gone"], [(*row, gone.get(row[:2])) for row in rows.rows]), output_format)
            return
        if was_interrupted(Workspace(workspace)):
            click.echo("A command is running, or was interrupted. `gearhouse sync` finishes or undoes one that was.")
        if not states.rows:
            click.echo("No releases yet. Bring one in with `gearhouse add FILE`.")
        for state in states.dicts():
            click.echo(("* " if state["is_current"] else "  ") + describe_release(state))
            if lost := gone.get((state["catalog"], state["release"])):
                click.echo(f"    - {lost} is gone. After a sync it is history only; `gearhouse sync --prune` drops it.")
            for line in f"{state['blocked_because'] or ''}\n{state['notes'] or ''}".splitlines():
                if line:
                    click.echo(f"    - {line}")
        if questions:
            click.echo("\nOpen questions (all are in the view `questions`)")
            click.echo("\n".join(map(describe_question, questions)))
        for title, rows in (
            ("Quarantined (all of it is in the view `quarantine`)", quarantine_by_rule(connection)),
            ("Largest unclaimed tables (all are in the view `source_tables`)", unclaimed_tables(connection)),
        ):
            if rows.rows:
                click.echo(f"\n{title}\n{as_table(rows)}")


@click.command()
@click.argument("query")
@click.option("--allow-files", is_flag=True, help="Let the query open any file. DuckDB then lets it write files too.")
@format_option
@workspace_option
def sql(query: str, allow_files: bool, output_format: str, workspace: Path) -> None:
    """Run a read-only SQL query. With `-` for QUERY, read it from standard input.

    Example: gearhouse sql "from ratings where torque_nm > 50000"
    """
    with reading(workspace) as connection:
        print_rows(run_query(connection, sys.stdin.read() if query == "-" else query, allow_files), output_format)

"""The command line: a thin skin on the Python API."""

import gc
import io
import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import click

from gearhouse.warehouse.errors import GearhouseError

# Command -> its module. Only the one that is run is imported.
_COMMANDS = {
    "init": "syncing",
    "add": "syncing",
    "sync": "syncing",
    "remove": "syncing",
    "rename": "syncing",
    "status": "inspecting",
    "sql": "inspecting",
    "select": "selection",
    "verify": "selection",
    "substitutes": "selection",
    "diff": "changes",
    "tables": "tables",
    "explain": "explaining",
    "export": "exporting",
    "report": "reporting",
    "serve": "serving",
}


class _BadInput(click.ClickException):
    exit_code = 2


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = getattr(import_module(f".{_COMMANDS[cmd_name]}", __package__), cmd_name)
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        """Hands on a `--workspace` that was given before the command."""
        name, command, rest = super().resolve_command(ctx, args)
        if ctx.params.get("workspace") and command and any(param.name == "workspace" for param in command.params):
            rest = ["--workspace", ctx.params["workspace"], *rest]
        return name, command, rest

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except GearhouseError as error:
            raise _BadInput(str(error)) from error
        except (KeyboardInterrupt, RuntimeError) as error:
            if not _is_interruption(error):
                raise
            click.echo("\nInterrupted.", err=True)
            raise SystemExit(130) from None
        except BrokenPipeError:
            raise
        except OSError as error:
            raise _BadInput(f"{error.filename or 'cannot write'}: {error.strerror or error}") from error


def _is_interruption(error: BaseException | None) -> bool:
    """DuckDB and click each raise an error of their own in place of Ctrl-C."""
    if error is None:
        return False
    return (
        isinstance(error, KeyboardInterrupt) or "Query interrupted" in str(error) or _is_interruption(error.__context__)
    )


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(package_name="gearhouse")
@click.option("--workspace", "-w", metavar="DIRECTORY", help="The workspace. It may also follow the command.")
@click.option(
    "--verbose", "-v", is_flag=True, help="Tell which reader each page got, and why each table was claimed or not."
)
@click.pass_context
def cli(context: click.Context, workspace: str | None, verbose: bool) -> None:
    """Gear-unit catalogues as a checked DuckDB warehouse.

    Start with `gearhouse init`, then `gearhouse add CATALOGUE.pdf`.

    Exit codes: 0 done; 1 a release is blocked, no unit qualifies, or a unit fails; 2 bad input; 130 Ctrl-C.
    """
    if verbose:
        context.with_resource(_logging_to_stderr())


@contextmanager
def _logging_to_stderr() -> Iterator[None]:
    logger, handler = logging.getLogger("gearhouse"), logging.StreamHandler()
    level = logger.level
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a pipe on Windows would otherwise choke on `≤`
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        cli(prog_name="gearhouse")
    finally:
        gc.freeze()  # or Python spends half a second on sweeping up what the system is about to free

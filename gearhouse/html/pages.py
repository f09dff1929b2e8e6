"""What the HTML pages share: their templates, and how they are saved."""

import re
from collections.abc import Mapping
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from gearhouse.warehouse.atomic_write import write_atomically
from gearhouse.warehouse.errors import InputError


def check_destination(path: Path) -> None:
    """A slip of the hand must not replace a warehouse or a catalogue, nor put a page where sync would read it."""
    if path.is_dir():
        raise InputError(f"{path} is a folder: give the name of the HTML file to write.")
    if path.exists() and path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path} exists and is not an HTML file: choose another name.")
    if path.resolve().parent.parent.name == "catalogs_raw":
        raise InputError(f"{path} would be taken for a release of that catalogue: choose another folder.")


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=lambda value: "" if value is None else value,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"figure": figure, "counted": counted, "parted_at_pages": parted_at_pages}
    environment.globals["version"] = version("gearhouse")
    return environment


def render(template: str, context: Mapping[str, Any]) -> str:
    return _environment().get_template(template).render(context)


def write_page(path: Path, template: str, context: Mapping[str, Any]) -> None:
    text = render(template, context)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, text)
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror or error})") from error


def figure(value: Any, digits: int = 6) -> Any:
    """Thousands are parted by a thin space, which nobody takes for a decimal mark."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, int | float):
        return value
    if abs(value) < 10_000:
        return f"{value:.{max(digits, 4) if abs(value) >= 999 else digits}g}"
    return f"{value:,.0f}".replace(",", "\u202f")


def counted(number: int, noun: str) -> str:
    return f"{figure(number)} {noun}{'' if number == 1 else 's'}"


def parted_at_pages(working: str) -> list[str]:
    """Text and page numbers in turn, so that the numbers can be links."""
    return re.split(r"(?<=\bp\. )(\d+)", working)

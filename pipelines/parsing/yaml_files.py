"""Reads the YAML that users edit, so that every mistake is reported with its file and line."""

from __future__ import annotations

import difflib
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import yaml

from gearhouse.extract.errors import UnreadableFileError
from gearhouse.extract.text.decoding import decode_text
from gearhouse.warehouse.errors import InputError

if TYPE_CHECKING:
    from pydantic import BaseModel
    from pydantic_core import ErrorDetails

Model = TypeVar("Model", bound="BaseModel")
Place = tuple[str | int, ...]

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_MOST_NODES = 200_000  # aliases can make a small file unfold without end


class YamlFile:
    """Every scalar stays text: YAML's own guesses would turn release `1.10` into 1.1 and mounting `NO` into false."""

    def __init__(self, path: Path, part: Callable[[str], str] = str, *, as_list: bool = False) -> None:
        """`part` gives the text to read, where that is not all of the file's.

        With `as_list`, several documents in one file are read as a list of them.
        """
        self.path = path
        self._lines: dict[Place, int] = {}
        self._nodes = 0
        try:
            text = part(as_typed(decode_text(path.read_bytes(), str(path))))
            self._most_nodes = max(_MOST_NODES, len(text))  # only aliases give more entries than characters
            roots = yaml.compose_all(text, _LOADER) if as_list else [yaml.compose(text, _LOADER)]
            documents = [self._plain(root, ()) for root in roots if root and root.value]
            self.data: Any = documents if len(documents) > 1 else next(iter(documents), None)
        except OSError as error:
            raise InputError(f"{path}: cannot be read ({error.strerror})") from error
        except UnreadableFileError as error:
            raise InputError(str(error)) from error
        except RecursionError as error:
            raise InputError(f"{path}: it is nested too deeply, or an alias refers to itself") from error
        except yaml.MarkedYAMLError as error:
            line = error.problem_mark.line + 1 if error.problem_mark else 1
            hint = "; indent with spaces, not tabs" if "cannot start any token" in str(error.problem) else ""
            hint = "; put patterns in 'single quotes'" if "escape" in str(error.problem) else hint
            raise InputError(f"{path}, line {line}: not valid YAML: {error.problem}{hint}") from error
        except yaml.YAMLError as error:
            raise InputError(f"{path}: not valid YAML: {str(error).splitlines()[0]}") from error

    def _plain(self, node: yaml.Node, place: Place) -> Any:
        self._lines.setdefault(place, node.start_mark.line + 1)
        self._nodes += 1
        if self._nodes > self._most_nodes:
            raise InputError(f"{self.path}: it unfolds to more than {self._most_nodes:,} entries")
        if isinstance(node, yaml.SequenceNode):
            return [self._plain(item, (*place, index)) for index, item in enumerate(node.value)]
        if isinstance(node, yaml.ScalarNode):
            return None if node.tag.endswith(":null") else node.value
        inherited: dict[str, Any] = {}
        own: dict[str, Any] = {}
        for key, value in node.value:
            name = str(key.value).strip()
            self._lines[(*place, name)] = key.start_mark.line + 1
            if name in own:
                raise self.error((*place, name), f"`{name}` is given twice")
            bases = value.value if isinstance(value, yaml.SequenceNode) else [value]
            if name == "<<" and all(isinstance(base, yaml.MappingNode) for base in bases):
                for base in bases:
                    inherited = self._plain(base, place) | inherited
            else:
                own[name] = self._plain(value, (*place, name))
        return inherited | own

    def error(self, place: Sequence[str | int], message: str) -> InputError:
        known: Place = ()
        for step in place:
            if (*known, step) in self._lines:
                known = (*known, step)
        where = ".".join(str(step) for step in known if isinstance(step, str))
        return InputError(f"{self.path}, line {self._lines.get(known, 1)}: {where + ': ' if where else ''}{message}")

    def nest_under(self, key: str) -> None:
        self.data = {key: self.data}
        self._lines = {(key, *place): line for place, line in self._lines.items()} | {(): 1}

    def check_format(self, newest: int) -> None:
        given = self.data.get("format") if isinstance(self.data, dict) else None
        if isinstance(given, str) and given.isdigit() and int(given) > newest:
            raise self.error(("format",), f"format {given} is from a newer gearhouse; this one reads up to {newest}")

    def validated(self, model: type[Model], data: Any) -> Model:
        from pydantic import ValidationError

        try:
            return model.model_validate(data)
        except ValidationError as failure:
            # A misspelt key also shows as a missing one, and is the better clue.
            first = min(failure.errors(), key=lambda error: error["type"] != "extra_forbidden")
            place = (*first["loc"], *getattr(first.get("ctx", {}).get("error"), "place", ()))
            raise self.error(place, _expected(first, model)) from None


def as_typed(text: str) -> str:
    """Text pasted from a web page brings no-break spaces and code fences along. Line numbers stay as they are."""
    return re.sub(r"(?m)^```\w* *$", "", text.replace("\xa0", " "))


class MistakeError(ValueError):
    """Raised by a validator about a key below the one being validated."""

    def __init__(self, message: str, *place: str | int) -> None:
        super().__init__(message)
        self.place = place


def closest(word: str, known: Iterable[str]) -> str:
    names = list(known)
    near = difflib.get_close_matches(word.lower(), names, n=1)
    return f"did you mean `{near[0]}`?" if near else f"expected one of: {', '.join(names)}"


def _expected(error: ErrorDetails, model: type[BaseModel]) -> str:
    if error["type"] == "extra_forbidden":
        schema = model.model_json_schema()
        keys = {key for part in (schema, *schema.get("$defs", {}).values()) for key in part.get("properties", ())}
        return f"unknown key; {closest(str(error['loc'][-1]), sorted(keys))}"
    if error["type"] == "missing":
        return f"expected the key `{error['loc'][-1]}`"
    if error["type"] in ("model_type", "dict_type"):
        return "expected `key: value` lines"
    return error["msg"].removeprefix("Value error, ").replace("Input should be", "expected")

"""Edits the files that people also edit by hand: comments stay, and so does whatever changed meanwhile."""

import hashlib
import io
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap
from ruamel.yaml.error import YAMLError

from gearhouse.extract.text.decoding import decode_text
from gearhouse.warehouse.atomic_write import write_atomically
from gearhouse.warehouse.errors import InputError

from ..parsing.yaml_files import YamlFile, as_typed
from ..recipes.corrections import load_corrections
from ..recipes.recipe import load_recipe
from ..workspace.folders import Catalog

_BLOCKS = ("fields", "specifications")  # of an entry; all else is written on one line


class StaleError(InputError):
    """The file is no longer the one that the person was looking at."""


class RecipeFiles:
    """A release's recipe, with its override if it has one."""

    def __init__(self, catalog: Catalog, release: str) -> None:
        self._recipe, self._override = catalog.recipe, catalog.override(release)
        self._paths = [path for path in (self._override, self._recipe) if path and path.exists()]

    @property
    def stamp(self) -> str:
        return hashlib.sha256(b"\0".join(path.read_bytes() for path in self._paths)).hexdigest()[:24]

    def entries(self) -> dict[str, dict[str, Any]]:
        """As they are written."""
        merged = {name: spec for path in reversed(self._paths) for name, spec in _tables(path).items()}
        return {name: spec for name, spec in merged.items() if spec}

    def put_entry(self, name: str, entry: dict[str, Any], stamp: str) -> None:
        path = self._holder_of(name)
        old = _tables(path).get(name) or {}
        with self._editing(path, stamp, {name: entry}) as document:
            if not document.get("tables"):
                document["tables"] = CommentedMap()
            _update(document["tables"].setdefault(name, CommentedMap()), old, entry)

    def answer(self, name: str, answer: str, stamp: str) -> None:
        entry = self.entries().get(name, {})
        if not entry.get("question"):
            raise StaleError(f"the entry `{name}` has no question. Reload the page.")
        answered = entry | {"question": entry["question"] | {"answer": answer}}
        with self._editing(self._holder_of(name), stamp, {name: answered}) as document:
            document["tables"][name]["question"]["answer"] = answer

    def mark_reviewed(self, stamp: str) -> None:
        for path in (path for path in self._paths if "draft" in (YamlFile(path).data or ())):
            with self._editing(path, stamp, {}) as document:
                document["draft"] = False
            stamp = self.stamp

    def _holder_of(self, name: str) -> Path:
        return next((path for path in self._paths if name in _tables(path)), self._recipe)

    @contextmanager
    def _editing(self, path: Path, stamp: str, changed: dict[str, Any]) -> Iterator[Any]:
        """The edit is undone unless the recipe then holds the `changed` entries, and all the others as they were."""
        if stamp != self.stamp:
            raise StaleError(f"{path.name} has changed since this page was shown, so nothing was saved. Reload it.")
        text = decode_text(path.read_bytes(), str(path))
        expected = self.entries() | changed
        try:
            document = _round_trip().load(as_typed(text).replace("\r\n", "\n"))
        except YAMLError as error:
            raise InputError(f"{path} cannot be edited from here: {' '.join(str(error).split())}") from None
        yield document
        edited = _dumped(document)
        with _on_trial(path, edited.replace("\n", "\r\n") if b"\r\n" in path.read_bytes() else edited):
            load_recipe(self._recipe, self._override)
            if self.entries() != expected:
                raise InputError(f"{path}: its entries share keys by aliases, so this change must be made in the file")


def entry_as_yaml(name: str, entry: dict[str, Any]) -> str:
    written = CommentedMap()
    _update(written, {}, entry)
    return _dumped({name: written})


def append_corrections(catalog: Catalog, snippets: Sequence[str]) -> None:
    path = catalog.corrections
    old = decode_text(path.read_bytes(), str(path)).rstrip() + "\n" if path.exists() else ""
    with _on_trial(path, old + "".join(snippets)):
        load_corrections(path)


@contextmanager
def _on_trial(path: Path, text: str) -> Iterator[None]:
    """Writes the file, and puts the old one back if the block finds fault with it."""
    old = path.read_bytes() if path.exists() else None
    write_atomically(path, text)
    try:
        yield
    except BaseException:
        if old is None:
            path.unlink()
        else:
            write_atomically(path, old)
        raise


def _tables(path: Path) -> dict[str, Any]:
    return dict((YamlFile(path).data or {}).get("tables") or {})


def _update(written: CommentedMap, old: dict[str, Any], new: dict[str, Any], has_blocks: bool = True) -> None:
    """Touches only the keys that differ. A block that an alias shares with other entries is copied first."""
    for key in old.keys() - new.keys():
        del written[key]
    for key, value in ((key, value) for key, value in new.items() if value != old.get(key)):
        if has_blocks and key in _BLOCKS:
            block = written.get(key)
            if not block or block.anchor.value or block.merge or key not in dict(written.non_merged_items()):
                written[key] = CommentedMap(block or {})
            _update(written[key], old.get(key) or {}, value, has_blocks=False)
        else:
            written[key] = _on_one_line(value)


def _on_one_line(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_on_one_line, value))
    if isinstance(value, dict):
        value = CommentedMap(value)
        value.fa.set_flow_style()
    return value


def _round_trip() -> YAML:
    yaml = YAML()
    yaml.preserve_quotes, yaml.width = True, sys.maxsize
    yaml.indent(mapping=2, sequence=4, offset=2)
    return yaml


def _dumped(document: Any) -> str:
    text = io.StringIO()
    _round_trip().dump(document, text)
    return text.getvalue()

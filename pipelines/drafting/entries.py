"""Turns readings into as few recipe entries as will do, each proved to read its own tables and no others."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

from gearhouse.warehouse.fields import SUBJECTS

from ..mapping import match_tables
from ..mapping.column_roles import Found
from ..mapping.cut_tables import Cutter
from ..mapping.read_records import RecordReader
from ..mapping.source_tables import Document, SourceTable, distinct
from ..parsing import numbers, patterns
from ..recipes.recipe import TableSpec
from . import guards, phrases, selectors
from .reading import Place, Reading, facts

Chain = list[Reading]  # readings that borrow from one another, and so must share an entry

_LONGEST_TO_SHORTEN = 12
_MOST_TO_JOIN = 6
_SOFT_KEYS = ("fill", "each", "accent", "optional")  # harmless in a table that has no need of them


@dataclass
class Entry:
    spec: dict[str, Any]
    readings: list[Reading]


def make_entries(readings: list[Reading], document: Document) -> tuple[list[Entry], list[Reading]]:
    """The entries, and the readings that no entry could describe."""
    chains: dict[Reading, Chain] = {}
    for reading in readings:
        chains[reading] = chains.get(reading.follows, []) if reading.follows else []
        chains[reading].append(reading)
    builder = _Builder(document, readings)
    for alike in _grouped({id(chain): chain for chain in chains.values()}.values(), _outline):
        builder.add(alike, [builder.describable_together, partial(_grouped, key=_headings), partial(_grouped, key=id)])
    builder.entries.sort(key=lambda entry: readings.index(entry.readings[0]))
    return builder.entries, builder.failed


def _grouped(chains: Iterable[Chain], key: Callable[[Chain], Hashable]) -> list[list[Chain]]:
    groups: dict[Hashable, list[Chain]] = defaultdict(list)
    for chain in chains:
        groups[key(chain)].append(chain)
    return list(groups.values())


def _outline(chain: Chain) -> Hashable:
    """Where the keys and main figures stand."""
    reading = chain[0]
    known = SUBJECTS[reading.view].fields
    essential = {name: it for name, it in reading.places.items() if name not in known or known[name].role != "side"}
    sources = {
        (name, bool(it.columns), it.keys.get("value"), it.keys.get("unit"), "header" in it.keys)
        for name, it in essential.items()
    }
    return reading.view, reading.frame.transpose, reading.frame.start, frozenset(sources)


def _headings(chain: Chain) -> Hashable:
    reading = chain[0]
    sources = {(name, key) for name, place in reading.places.items() for key in place.keys if key not in _SOFT_KEYS}
    return tuple(map(phrases.shape, reading.frame.section.headings)), frozenset(sources)


class _Builder:
    def __init__(self, document: Document, readings: list[Reading]) -> None:
        self.document, self.readings = document, readings
        self.entries: list[Entry] = []
        self.failed: list[Reading] = []
        self._cutter = Cutter()
        self._labels = {table: _labels_of(table) for table in document.tables}
        self._holders = cache(self._find_holders)

    def add(self, chains: list[Chain], finer: list[Callable[[list[Chain]], list[list[Chain]]]]) -> None:
        members = [reading for chain in chains for reading in chain]
        spec = _written(members, self.readings)
        if spec := next((it for it in _with_room_to_grow(spec) if self._reads_alike(it, members)), None):
            self.entries.append(Entry(spec, members))
        elif len(chains) > 1:
            for at, split in enumerate(finer):
                if len(groups := split(chains)) > 1:
                    for group in groups:
                        self.add(group, finer[at + 1 :])
                    return
        elif len(members) > 1 and len(members) <= _LONGEST_TO_SHORTEN:
            self.failed.append(members[-1])  # better to lose the end of a chain than all of it
            self.add([members[:-1]], [])
        else:
            self.failed += members

    def describable_together(self, chains: list[Chain]) -> list[list[Chain]]:
        groups: list[list[Chain]] = []
        for alike in _grouped(chains, _headings):
            for group in groups[-_MOST_TO_JOIN:]:
                if _written([reading for chain in group + alike for reading in chain], self.readings):
                    group += alike
                    break
            else:
                groups.append(alike)
        return groups

    def _having(self, words: list[str], with_sequels: bool) -> list[SourceTable]:
        """A quick way past the tables that an entry cannot claim: a catalogue may have hundreds of each."""
        tables = self.document.tables
        return tables if with_sequels else [it for it in tables if all(it in self._holders(word) for word in words)]

    def _find_holders(self, word: str) -> set[SourceTable]:
        finder = patterns.compiled(word)
        return {table for table, text in self._labels.items() if finder.search(text)}

    def _reads_alike(self, spec: dict[str, Any], members: list[Reading]) -> bool:
        """Runs the entry over the whole document, adding to its `find` until it claims only its own tables."""
        own = {cell for reading in members for row in reading.frame.section.body for cell in distinct(row)}
        tables = self._having(spec.get("find", {}).get("header", []), bool(spec.get("continues")))
        while True:
            checked = TableSpec(**spec)
            claims = match_tables.search(tables, checked, self._cutter).claims
            strays = (it.section for it in claims if own.isdisjoint(it.section.column(it.groups[0].anchor) or own))
            if (stray := next(strays, None)) is None:
                break
            if not guards.keep_out(stray, spec, members):
                return False
            if "continues" not in spec:  # a further condition can only claim fewer
                tables = list(dict.fromkeys(claim.section.tables[0] for claim in claims))
        carried: dict[str, Found] = {}
        records = [it for claim in claims for it in RecordReader("", checked, claim, {}, carried).records(0)]
        return facts(records) == {fact for reading in members for fact in facts(reading.records)}


def _labels_of(table: SourceTable) -> str:
    return " ".join({patterns.flat(cell.text) for cell in table.cells if phrases.figure(cell.text) is None})


def _with_room_to_grow(spec: dict[str, Any] | None) -> list[dict[str, Any]]:
    """A table that fits its page today may run over in the next release. Physics will vouch for such rows."""
    if spec and {"torque_nm", "power_kw"} <= spec["fields"].keys() and not spec.keys() & {"continues", "transpose"}:
        return [spec | {"continues": "down"}, spec]
    return [spec] if spec else []


def _written(members: list[Reading], everything: list[Reading]) -> dict[str, Any] | None:
    frames = [reading.frame for reading in members]
    spec: dict[str, Any] = {"view": members[0].view}
    if find := guards.marks(members):
        spec["find"] = find
    if frames[0].start:
        spec["start"] = frames[0].start
    if frames[0].transpose:
        spec["transpose"] = True
    if not all(frame.usual_depth for frame in frames):
        depths = {len(frame.section.header) for frame in frames if not frame.borrowed}
        if len(depths) != 1:
            return None
        spec["header_rows"] = depths.pop()
    ways = {way for frame in frames for way in frame.continues}
    if ways:
        spec["continues"] = sorted(ways, reverse=True) if len(ways) > 1 else ways.pop()
    if skipped := phrases.any_of(pattern for reading in members for pattern in reading.skipped):
        spec["skip_rows"] = skipped
    if marks := {reading.decimal for reading in members if reading.decimal}:
        spec["decimal"] = min(marks)
    fields = {name: _field(name, members) for name in _in_order(members)}
    ignore = selectors.ignoring(
        [(it.frame.section, _unread(it, everything)) for it in members],
        [(it.frame.section, it.columns) for it in members],
    )
    if ignore is None or None in fields.values():
        return None
    return spec | ({"ignore": ignore} if ignore else {}) | {"fields": fields}


def _in_order(members: list[Reading]) -> list[str]:
    names = dict.fromkeys(name for reading in members for name in reading.places)
    known = list(SUBJECTS[members[0].view].fields)
    return sorted(names, key=lambda name: known.index(name) if name in known else -1)


def _unread(reading: Reading, everything: list[Reading]) -> set[int]:
    """Columns with figures that nothing reads. Where the entry takes the `rest`, all that it must not take."""
    section = reading.frame.section
    columns = {col for col in range(section.width) if not (col and section.repeats(col))} - reading.columns
    if any(place.keys.get("rest") for place in reading.places.values()):
        return {col for col in columns if section.column(col)}
    siblings = [other for other in everything if other.frame is reading.frame]
    if siblings[0] is not reading:
        return set()
    columns -= {col for other in siblings for col in other.columns}
    banded = {cell for cells in reading.frame.bands.values() for cell in cells}
    return {
        col for col in columns if any(numbers.has_digit(it.text) and it not in banded for it in section.column(col))
    }


def _field(name: str, members: list[Reading]) -> Any:
    found = [reading.places[name] for reading in members if name in reading.places]
    is_optional = len(found) < len(members)
    place = _merged(found)
    if place is None:
        return None
    if "value" in place.keys:
        return None if is_optional else place.keys["value"]
    keys = place.written() | ({"optional": True} if is_optional else {})
    if not place.columns or keys.get("rest"):
        return keys
    wanted = [(it.frame.section, set(it.places[name].columns) if name in it.places else set()) for it in members]
    selector = selectors.select(wanted)
    if selector and "position" in selector and "column" not in selector and len(place.columns) > 2:
        is_last_resort = (
            all(reading.evidence for reading in members) and SUBJECTS[members[0].view].fields[name].role == "main"
        )
        selector = {"rest": True} if is_last_resort else selector
    return selector and selector | keys


def _merged(found: list[Place]) -> Place | None:
    """Bands include the header and fall back on the caption, and the page's title includes the caption."""
    sources = {key for place in found for key in place.keys} & {"band", "caption", "title", "header"}
    widest = next((key for key in ("band", "title", "caption", "header") if key in sources), "")
    if len({bool(place.columns) for place in found}) > 1 or (sources and any("value" in it.keys for it in found)):
        return None
    keys: dict[str, Any] = {}
    for place in sorted(found, key=lambda place: "each" not in place.keys):
        for key, value in place.keys.items():
            key = widest if key in sources else key
            if keys.setdefault(key, value) != value and not (key == widest and "each" in keys):
                return None
    return Place(found[0].columns, keys, frozenset(shape for place in found for shape in place.shapes))

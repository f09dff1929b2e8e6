"""Keeps a draft's entries apart: each must claim its own panels alone, and none may contradict another."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from gearhouse.warehouse.fields import SUBJECTS

from ..book.panel import Panel
from ..mapping.facts import Record
from ..parsing import patterns
from ..recipes.entries import Find
from .arithmetic import balance
from .describe import as_label, shape
from .language.names import digits_in
from .options.variants import FEW_RIVALS, caption_variants
from .trials import AGREEING, FEWEST_PROVING, NOTHING, Entry, is_sound, key_of, mains_of, rivals, sound_share

REPEAT_WITHIN = 0.03  # of a figure that is converted and rounded
LEAST_SOUND = 0.25  # of a panel's rows, for it to stay with its like
MOST_TRIED = 12  # texts of one kind, to tell two tables apart by
INSEPARABLE = "no words in or around it tell it from a table that must be read differently; map it by hand"


def misfits(entry: Entry) -> list[Panel]:
    """The panels whose rows mostly cannot be read, or are refuted by physics, where those of others are sound."""
    if entry.question:
        return []
    rows: dict[Panel, list[Record]] = {panel: [] for panel in entry.panels}
    for record in entry.records():
        rows[entry.panels[record.section]].append(record)
    odd = {panel for panel, own in rows.items() if not panel.borrowed and _is_misread(own)}
    odd |= {panel for panel in rows if panel.borrowed and panel.before in odd}
    return [panel for panel in rows if panel in odd] if len(odd) < len(rows) else []


def _is_misread(records: list[Record]) -> bool:
    if len(records) < FEWEST_PROVING:
        return False
    return sound_share(records) < LEAST_SOUND or ((found := balance(records)) is not None and not found.holds)


def kept_apart(entries: list[Entry], panels: list[Panel]) -> tuple[list[Entry], dict[Entry, str]]:
    """The entries that stay, and why each other must go. `panels` are all that the document has."""
    entries = [part for entry in _merged(entries) for part in _reaching_own_panels(entry)]
    _share_variants(entries)
    dropped = _settle_rivals(entries)
    for entry in entries:
        if entry not in dropped and not _keep_to_own_panels(entry, panels, entries):
            dropped[entry] = INSEPARABLE
    return [entry for entry in entries if entry not in dropped], dropped


def _merged(entries: list[Entry]) -> list[Entry]:
    """Layouts that differ only in what no field reads share an entry."""
    alike: dict[str, Entry] = {}
    for entry in entries:
        first = alike.setdefault(entry.spec().model_dump_json(), entry)
        if first is not entry:
            first.panels += entry.panels
            first.remarks += entry.remarks
    return list(alike.values())


def _reaching_own_panels(entry: Entry) -> Iterator[Entry]:
    """The entry, and a copy for each of its panels that lacks the labels which it looks for."""
    left, entry.panels = entry.panels, entry.claimed(entry.panels) or entry.panels
    yield entry
    left = [panel for panel in left if panel not in entry.panels]
    while left and entry.find.labels:
        labels = [item.text for item in left[0].labels if item.is_word and not re.search(r"\d\d", item.text)]
        copy = replace(entry, fields=dict(entry.fields))
        copy.find_by(labels[:3])
        copy.panels = copy.claimed(left) if labels else []
        left = [panel for panel in left[1:] if panel not in copy.panels]
        if copy.panels:
            yield copy


def _keep_to_own_panels(entry: Entry, panels: list[Panel], entries: list[Entry]) -> bool:
    """Adds conditions to the entry's `find` until it claims no other's panel. Says whether that could be done."""
    while stray := next((panel for panel in entry.claimed(panels) if panel not in entry.panels), None):
        for find in _stricter(entry.find, entry.panels[0], stray):
            claimed = replace(entry, find=find).claimed([stray, *entry.panels])
            if stray not in claimed and len(claimed) >= len(entry.claimed(entry.panels)):
                entry.find = find
                break
        else:
            if not any(stray in it.panels and it.view == entry.view and it.fields == entry.fields for it in entries):
                return False
            entry.panels.append(stray)
    return True


def _stricter(find: Find, own: Panel, stray: Panel) -> Iterator[Find]:
    """Conditions that may tell two panels apart. Plain words are tried before texts with figures, such as names."""

    def worded(texts: Iterable[str], with_figures: bool) -> list[str]:
        found = (text for text in texts if any(map(str.isalpha, text)) and (digits_in(text) > 1) == with_figures)
        return sorted(found, key=digits_in)[:MOST_TRIED]

    for with_figures in (False, True):
        labels, captions, titles, other_labels, other_captions = (
            worded((it.text for it in texts), with_figures)
            for texts in (own.labels, own.captions[:4], own.table.titles, stray.labels, stray.captions[:4])
        )
        for text in (text for text in labels if text not in stray.label_texts):
            yield find.model_copy(update={"labels": [*find.labels, as_label(text)]})
        for text in other_captions + [text for text in other_labels if text not in own.label_texts]:
            unless = "|".join(filter(None, (find.unless, f"^{patterns.literal(text)}$")))
            yield find.model_copy(update={"unless": unless})
        if find.caption is None:
            yield from (find.model_copy(update={"caption": shape(text)}) for text in captions)
        if find.page is None:
            yield from (find.model_copy(update={"page": patterns.literal(text)}) for text in titles)


def _settle_rivals(entries: list[Entry]) -> dict[Entry, str]:
    """Where entries give other figures for the same keys, their captions part them. Gives those that must go."""
    dropped: dict[Entry, str] = {}
    owners: dict[tuple[object, ...], tuple[Entry, Record]] = {}  # the first to give each key
    for entry in (it for it in entries if not it.question and it.view not in ("specifications", "lubricants")):
        sound = list(filter(is_sound, entry.records()))
        firsts = ((*owner, record) for record in sound if (owner := owners.get(key_of(record))))
        pairs = [(other, theirs, mine) for other, theirs, mine in firsts if _differ(theirs, mine)]
        if len(pairs) > FEW_RIVALS * len(sound):
            repeats = sum(_is_repeat(theirs, mine) for _, theirs, mine in pairs)
            if repeats >= AGREEING * len(pairs) and len(pairs) >= AGREEING * len(sound):
                dropped[entry] = "it repeats another table's figures in other units"
                continue
            _part_by_captions([entry, *dict.fromkeys(other for other, _, _ in pairs)])
        for record in filter(is_sound, entry.records()):
            owners.setdefault(key_of(record), (entry, record))
    return dropped


def _share_variants(entries: list[Entry]) -> None:
    """Where a duty class in the captions parts one entry's rows, it names those of the next entry too."""
    variants = [(it.view, it.fields["variant"]) for it in entries if "variant" in it.fields]
    for entry in (entry for entry in entries if "variant" not in entry.fields):
        for view, variant in variants:
            is_stated = variant.kind == "caption" and not variant.optional and view == entry.view
            if is_stated and any(patterns.matches(variant.match, line.text) for line in entry.panels[0].captions):
                entry.fields["variant"] = variant


def _differ(one: Record, other: Record) -> bool:
    theirs = mains_of(other)
    return any(theirs.get(name, value) != value for name, value in mains_of(one).items())


def _is_repeat(one: Record, other: Record) -> bool:
    pairs = [(one.number(name), other.number(name)) for name in mains_of(one)]
    return all(not mine or not theirs or abs(mine / theirs - 1) <= REPEAT_WITHIN for mine, theirs in pairs)


def _part_by_captions(entries: list[Entry]) -> None:
    name = "drawing" if entries[0].view == "dimensions" else "variant"
    if name not in SUBJECTS[entries[0].view].fields:  # then the checks withhold the rows that clash
        return
    options = {it: NOTHING if name in it.fields else next(caption_variants(it.layout, name)) for it in entries}
    before = rivals([record for entry in entries for record in entry.records()])
    after = rivals([record for entry in entries for record in entry.records(options[entry])])
    if len(after) < len(before) / 2:
        for entry, option in options.items():
            entry.take(option)

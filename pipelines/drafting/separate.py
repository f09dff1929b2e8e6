"""Holds a draft's entries against the whole document: each must claim its own panels alone, and none may
contradict another."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from copy import deepcopy

from ..book.panel import Panel
from ..mapping import match_panels
from ..mapping.facts import Record
from ..parsing import patterns
from ..recipes.entries import TableSpec
from .arithmetic import balance
from .describe import Spec, as_label
from .language.names import digits_in
from .options.places import shape
from .options.variants import FEW_RIVALS, caption_variants
from .trials import AGREEING, FEWEST_PROVING, Entry, is_sound, key_of, mains_of, rivals, sound_share

REPEAT_WITHIN = 0.03  # of a figure that is converted and rounded
LEAST_SOUND = 0.25  # of a panel's rows, for it to stay with its like
MOST_TRIED = 12  # texts of one kind, to tell two tables apart by
INSEPARABLE = "no words in or around it tell it from a table that must be read differently; map it by hand"


def misfits(entry: Entry) -> list[Panel]:
    """The panels whose rows mostly cannot be read, or are refuted by physics, where those of others are sound."""
    rows: dict[Panel, list[Record]] = {panel: [] for panel in entry.panels}
    for record in entry.records() if "question" not in entry.spec else ():
        rows[entry.panels[record.section]].append(record)
    judged = {panel: own for panel, own in rows.items() if len(own) >= FEWEST_PROVING and not panel.borrowed}
    odd = {
        it
        for it, own in judged.items()
        if sound_share(own) < LEAST_SOUND or ((found := balance(own)) and not found.holds)
    }
    odd |= {panel for panel in rows if panel.borrowed and panel.before in odd}
    return [panel for panel in rows if panel in odd] if len(odd) < len(rows) else []


def merged(entries: list[Entry]) -> list[Entry]:
    """Layouts that differ only in what no field reads share an entry."""
    alike: dict[str, Entry] = {}
    for entry in entries:
        first = alike.setdefault(repr(entry.spec), entry)
        if first is not entry:
            first.panels += entry.panels
            first.remarks += entry.remarks
    return list(alike.values())


def reaching_own_panels(entry: Entry) -> Iterator[Entry]:
    """The entry, and a copy for each of its panels that lacks the labels which it looks for."""
    left, entry.panels = entry.panels, _claimed(entry.spec, entry.panels) or entry.panels
    yield entry
    left = [panel for panel in left if panel not in entry.panels]
    while left and entry.spec.get("find", {}).get("labels"):
        labels = [item.text for item in left[0].labels if item.is_word and not re.search(r"\d\d", item.text)]
        spec = entry.spec | {"find": entry.spec["find"] | {"labels": list(map(as_label, labels[:3]))}}
        copy = Entry(entry.layout, deepcopy(spec), entry.series, entry.remarks)
        copy.panels = _claimed(copy.spec, left) if labels else []
        left = [panel for panel in left[1:] if panel not in copy.panels]
        if copy.panels:
            yield copy


def keep_to_own_panels(entry: Entry, panels: list[Panel], entries: list[Entry]) -> bool:
    """Adds conditions to the entry's `find` until it claims no other's panel. Says whether that could be done."""
    find = entry.spec.setdefault("find", {})
    while strays := [panel for panel in _claimed(entry.spec, panels) if panel not in entry.panels]:
        for condition in _telling_conditions(entry.panels, strays[0], find):
            claimed = _claimed(entry.spec | {"find": find | condition}, [strays[0], *entry.panels])
            if strays[0] not in claimed and len(claimed) >= len(_claimed(entry.spec, entry.panels)):
                find |= condition
                break
        else:
            owners = [other for other in entries if strays[0] in other.panels and other.view == entry.view]
            if not any(other.spec["fields"] == entry.spec["fields"] for other in owners):
                return False
            entry.panels.append(strays[0])
    return True


def _claimed(spec: Spec, panels: list[Panel]) -> list[Panel]:
    table = TableSpec.model_validate(spec)
    return [panel for panel in panels if not match_panels.why_not(panel, table)]


def _telling_conditions(own: list[Panel], stray: Panel, find: Spec) -> Iterator[Spec]:
    """Words before names, and names before nothing: never the figures."""

    def worded(texts: Iterable[str], with_figures: bool) -> list[str]:
        found = (text for text in texts if any(map(str.isalpha, text)) and (digits_in(text) > 1) == with_figures)
        return sorted(found, key=digits_in)[:MOST_TRIED]

    for with_figures in (False, True):
        labels, captions, other_labels, other_captions = (
            worded((it.text for it in texts), with_figures)
            for panel in (own[0], stray)
            for texts in (panel.labels, panel.captions[:4])
        )
        for text in (text for text in labels if text not in stray.label_texts):
            yield {"labels": [*find.get("labels", []), as_label(text)]}
        for text in other_captions + [text for text in other_labels if text not in own[0].label_texts]:
            yield {"unless": "|".join(filter(None, (find.get("unless"), f"^{patterns.literal(text)}$")))}
        if "caption" not in find:
            yield from ({"caption": shape(text)} for text in captions)
        if "page" not in find:
            yield from (
                {"page": patterns.literal(it)}
                for it in worded((line.text for line in own[0].table.titles), with_figures)
            )


def settle_rivals(entries: list[Entry]) -> dict[Entry, str]:
    """Where entries give other figures for the same keys, their captions part them. Gives those that must go."""
    keyed = (it for it in entries if "question" not in it.spec and it.view not in ("specifications", "lubricants"))
    records = {entry: entry.records() for entry in keyed}
    dropped: dict[Entry, str] = {}
    owners: dict[tuple[object, ...], list[tuple[Entry, Record]]] = defaultdict(list)
    for entry, own in records.items():
        sound = list(filter(is_sound, own))
        firsts = ((*owner, record) for record in sound for owner in owners[key_of(record)][:1])
        pairs = [(other, theirs, mine) for other, theirs, mine in firsts if _differ(theirs, mine)]
        if len(pairs) > FEW_RIVALS * len(sound):
            repeats = sum(_is_repeat(theirs, mine) for _, theirs, mine in pairs)
            if repeats >= AGREEING * len(pairs) and len(pairs) >= AGREEING * len(sound):
                dropped[entry] = "it repeats another table's figures in other units"
                continue
            _part_by_captions([entry, *dict.fromkeys(other for other, _, _ in pairs)], records)
        for record in filter(is_sound, records[entry]):
            owners[key_of(record)].append((entry, record))
    return dropped


def share_variants(entries: list[Entry]) -> None:
    """Where a duty class in the captions parts one entry's rows, it names those of the next entry too."""
    variants = [(it.view, it.spec["fields"]["variant"]) for it in entries if "variant" in it.spec["fields"]]
    for entry in (entry for entry in entries if "variant" not in entry.spec["fields"]):
        captions = [line.text for line in entry.panels[0].captions]
        for view, spec in variants:
            is_stated = "caption" in spec and not spec.get("optional") and view == entry.view
            if is_stated and any(patterns.matches(spec["caption"], text) for text in captions):
                entry.spec["fields"]["variant"] = spec


def _differ(one: Record, other: Record) -> bool:
    theirs = mains_of(other)
    return any(theirs.get(name, value) != value for name, value in mains_of(one).items())


def _is_repeat(one: Record, other: Record) -> bool:
    pairs = [(one.number(name), other.number(name)) for name in mains_of(one)]
    return all(not mine or not theirs or abs(mine / theirs - 1) <= REPEAT_WITHIN for mine, theirs in pairs)


def _part_by_captions(entries: list[Entry], records: dict[Entry, list[Record]]) -> None:
    name = "drawing" if entries[0].view == "dimensions" else "variant"
    options = {it: next(caption_variants(it.layout, name)) for it in entries if name not in it.spec["fields"]}
    parted = {it: it.records(options[it].fields) if it in options else records[it] for it in entries}
    before, after = (len(rivals([record for it in entries for record in each[it]])) for each in (records, parted))
    if after < before / 2:
        for entry, option in options.items():
            entry.take(option)
        records |= parted

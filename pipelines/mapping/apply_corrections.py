"""Mends or accepts printed values. A correction holds only while the value that it names is still printed."""

import math
from dataclasses import replace

from ..parsing import patterns
from ..recipes.corrections import TO_FILL_IN, Correction
from .facts import Record, Value
from .values.read_value import read_value


def apply_corrections(corrections: list[Correction], release: str, records: list[Record]) -> list[str]:
    """Changes the records. Returns a note for each correction that could not be applied."""
    relevant = [correction for correction in corrections if correction.release in (None, release)]
    blank = [correction for correction in relevant if correction.should_read == TO_FILL_IN]
    notes = [f"correction not applied: {correction} still has '{TO_FILL_IN}' for its figure" for correction in blank]
    # The second round is for a `where` that names a key as another correction has mended it.
    missed = _apply([correction for correction in relevant if correction.should_read != TO_FILL_IN], records, notes)
    for correction in _apply(missed, records, notes):
        row = next((record for record in records if _is_addressed(record, correction)), None)
        found = f"it now reads '{row.values[correction.field].text}'" if row else "there is no such row"
        notes.append(f"correction not applied: {correction} expects '{correction.printed}', but {found}")
    return list(dict.fromkeys(notes))


def _apply(corrections: list[Correction], records: list[Record], notes: list[str]) -> list[Correction]:
    """Returns those that found nothing to change. Of two for one value, the later holds."""
    missed = []
    changes: list[tuple[Record, Correction, Value]] = []
    for correction in corrections:
        name = correction.field
        rows = [record for record in records if _is_addressed(record, correction)]
        hits = [record for record in rows if _prints(record.values[name], correction.printed)]
        changes += [(record, correction, _corrected(record, correction)) for record in hits]
        if not hits:
            missed.append(correction)
    # Afterwards, so that every `where` sees the rows as printed. A `value` that is written outranks its `text`.
    for record, correction, value in sorted(changes, key=lambda change: change[1].field != "text"):
        name = correction.field
        if correction.accept and (old := record.values.get(name)) and old.correction and old.text != value.text:
            notes.append(f"correction not applied: {correction} should read '{old.text}', but is also accepted")
        record.values[name] = value
        if (record.subject.name, name) == ("specifications", "text") and not value.accepted:
            _follow_the_text(record, value)
    return missed


def _follow_the_text(record: Record, text: Value) -> None:
    """A specification's value is read from its text, so it must not outlive a misprint there."""
    if old := record.values.pop("value", None):
        figure = text.text.lstrip("<≤>≥~≈=± ").removesuffix(str(record.plain("unit")))
        mended = Correction(view="specifications", field="value", printed="", should_read=figure or "-", reason="-")
        new = _corrected(replace(record, values={"value": old}), mended)
        if not new.problem:
            record.values["value"] = replace(new, correction=text.correction)


def _is_addressed(record: Record, correction: Correction) -> bool:
    if record.subject.name != correction.view or correction.field not in record.values:
        return False
    if correction.page not in (None, record.page) or correction.file not in (None, record.file):
        return False
    return all(_holds(record, name, text) for name, text in correction.where.items())


def _holds(record: Record, name: str, text: str) -> bool:
    if name not in record.values:
        return False
    value = record.values[name]
    wanted = read_value(record.subject.fields[name], value.source, text, decimal=".").value
    if isinstance(wanted, float) and isinstance(value.value, float):
        return math.isclose(wanted, value.value, rel_tol=1e-9)
    return wanted is not None and _squeezed(str(wanted)) == _squeezed(str(value.value))


def _prints(value: Value, printed: str) -> bool:
    return _squeezed(printed) in (_squeezed(value.text), _squeezed(value.source.text))


def _squeezed(text: str) -> str:
    return patterns.flat(text).replace(" ", "")


def _corrected(record: Record, correction: Correction) -> Value:
    old = record.values[correction.field]
    field = record.subject.fields[correction.field]
    if correction.accept and old.problem and old.problem.rule not in ("broken_row", "shifted_row"):
        return old  # there is no reading to accept: it needs `should_read`
    if correction.accept:
        new = read_value(field, old.source, old.text, old.scale) if old.value is None else replace(old, problem=None)
        return replace(new, accepted=True, correction=correction.reason)
    text = correction.should_read or ""
    new = read_value(field, old.source, text, old.scale)
    if new.grouped is not None:  # `1,450`: the mark means what it meant in the printed figure
        as_printed = read_value(field, old.source, old.text, old.scale)
        groups = as_printed.grouped is not None and as_printed.grouped == old.value
        is_decimal = not groups and ("," in old.text or "," not in text)
        new = replace(new, value=new.value if is_decimal else new.grouped, grouped=None)
    return replace(new, also=old.also, flag=None, correction=correction.reason)

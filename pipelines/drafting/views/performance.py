"""Ratings and gearmotors: takes the best reading of a layout, and settles its headings, sequels and variants."""

import re

from ...mapping.row_checks import may_be_a_key
from ...parsing import patterns
from ..describe import shape
from ..fields import NOWHERE
from ..layouts.series import Layout
from ..options.loads import may_list_gearmotors
from ..options.variants import tell_apart
from ..trials import CannotTellError, Entry, Option, free_series, rivals
from .best_reading import BestReading
from .side_figures import add_sides

MOST_RIVALS = 0.3  # of the rows; with more, the reading itself is wrong
AMBIGUOUS = "it gives several figures for one model, ratio and speed; say what tells them apart (`variant`)"


def performance_entries(layout: Layout, models: list[Option], elsewhere: list[str]) -> list[Entry]:
    """In a list of gearmotors, only a load whose label says `rated` may give ratings too."""
    entries: list[Entry] = []
    for view in ("gearmotors", "ratings") if may_list_gearmotors(layout) else ("ratings",):
        free = [series for series in free_series(layout, entries) if not entries or "rated" in series.tags]
        if entry := BestReading(layout, view, free, models, elsewhere).entry():
            entries.append(entry)
            add_sides(entry, free_series(layout, entries))
            _finish(entry)
    return entries


def _finish(entry: Entry) -> None:
    is_rated = any(series.quantity == "torque" and "rated" in series.tags for series in entry.series)
    if entry.view == "gearmotors" and is_rated and "service_factor" not in entry.fields:
        remark = "Its torque is the gear unit's rated one."
        entry.take(Option({"rated_torque_nm": entry.fields["torque_nm"]}, remark=remark))
    _skip_harmless_headings(entry)
    alone = _keyed_rows(entry)
    entry.continues_across = True
    if _keyed_rows(entry) <= alone:
        entry.continues_across = False
    is_settled = tell_apart(entry) or entry.question
    if not is_settled and len(rivals(records := entry.records())) > MOST_RIVALS * len(records):
        raise CannotTellError(AMBIGUOUS)


def _keyed_rows(entry: Entry) -> int:
    keys = {"ratio", "n1_rpm"} & entry.fields.keys()
    return sum(all(map(record.plain, keys)) for record in entry.records())


def _skip_harmless_headings(entry: Entry) -> None:
    """A heading row with digits puts the rows below it in doubt, unless a field reads it or it names no key."""
    reading = [draft.match for draft in entry.fields.values() if draft.kind in ("band", "caption", "title")]
    model, speed = entry.fields.get("model", NOWHERE), entry.fields.get("n1_rpm")
    has_one_speed = speed and not (speed.label or speed.position or speed.kind == "header")
    harmless = []
    for text in filter(may_be_a_key, entry.layout.heading_texts):
        may_be_a_speed = has_one_speed and "speed" in entry.layout.reader.meaning(text).states
        may_be_a_model = not (model.label or model.position) and re.search(r"[A-ZА-Я]{1,5}[ -]?\d\d", text)
        if not (may_be_a_speed or may_be_a_model or any(patterns.matches(pattern, text) for pattern in reading)):
            harmless.append(shape(text))
    if harmless:
        entry.skip_rows = "^(?:" + "|".join(dict.fromkeys(harmless)) + ")$"

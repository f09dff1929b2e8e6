"""Goes through a document's tables in order, and finds for each a reading or the reason why it has none."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache, partial

from ..mapping import join_tables
from ..mapping.facts import Source
from ..mapping.source_tables import Document, SourceTable, distinct
from ..parsing import numbers, patterns
from . import dimensions, framing, lubricants, performance, phrases, physics, servicing, vocabulary
from .columns import Layout, lay_out
from .framing import Frame
from .keys import Setting
from .reading import SHAPES, CannotTellError, Place, Reading, rivals, tried

PERFORMANCE = ("ratings", "gearmotors")
_LEVEL = 25  # points by which the ends of two facing halves may differ
_LOOSE_SEQUEL = "it has no header, and its columns do not fit those of the table before; map it by `position`"
_STRANGE_LAYOUT = (
    "it speaks of torques and ratios, but its layout is not understood; map it by hand if it holds ratings"
)
_FACTOR_TABLE = "it looks like a factor table; map it to the `factors` view, with its conditions"


@dataclass
class Survey:
    readings: list[Reading] = field(default_factory=list)
    doubts: dict[SourceTable, str] = field(default_factory=dict)


def survey(document: Document) -> Survey:
    """Ratings first: the models that they name tell what the bare sizes of other tables are."""
    found, speeds = Survey(), _stated_speeds(document)
    framings = _Framings(document.tables)
    _go_through(framings, found, lambda frame, doubts: _read_performance(frame, found.readings, speeds, doubts))
    _part_by_duty(found.readings)
    rated = frozenset(str(it.plain("model")) for reading in found.readings for it in reading.records)
    earlier = list(found.readings)
    _go_through(framings, found, lambda frame, doubts: _read_the_rest(frame, earlier, rated, doubts))
    for reading in found.readings:
        if any(str(record.plain("model")).isdigit() for record in reading.records[:1]):
            reading.remarks.append("Only sizes are printed; give `model` a `template` with their series.")
    for reading in earlier:
        last = reading.frame.section.tables[-1]
        for table in document.tables[last.id : last.id + 1]:
            first = [phrases.figure(cell.text) for row in table.rows[:1] for cell in distinct(row)]
            if table.page <= last.page + 1 and 2 * first.count(None) < len(first):
                found.doubts.setdefault(table, _LOOSE_SEQUEL)
    for table in document.tables:
        if _is_factor_table(table):
            found.doubts.setdefault(table, _FACTOR_TABLE)
        elif _speaks_of_ratings(table):
            found.doubts.setdefault(table, _STRANGE_LAYOUT)
    return found


class _Framings:
    """Each table's frames, upright and sideways."""

    def __init__(self, tables: list[SourceTable]) -> None:
        self.tables = [table for table in tables if table.rows]
        self.of = cache(self._of)
        self._usual_mark = _prevailing_mark(self.tables)

    def _of(self, position: int, transpose: bool) -> list[Frame]:
        frames = framing.frames_of(self.tables[position], transpose)
        if frames:
            frames[-1:] = framing.with_sequels(frames[-1], self.tables[position + 1 :])
        for frame in frames:
            frame.decimal = (
                numbers.decimal_mark(cell.text for cell in self.tables[position].figures) or self._usual_mark
            )
        return [frame for frame in frames if frame.lines]


def _prevailing_mark(tables: list[SourceTable]) -> str:
    """The decimal mark of the whole document, if no table proves the other."""
    marks = {numbers.decimal_mark(cell.text for cell in table.figures) for table in tables} - {""}
    return marks.pop() if len(marks) == 1 else ""


def _go_through(framings: _Framings, found: Survey, read: Callable[[Frame, list[str]], list[Reading]]) -> None:
    taken = {table: reading.frame for reading in found.readings for table in reading.frame.section.tables}
    done: set[SourceTable] = set()
    for position, table in enumerate(framings.tables):
        if table in done or not table.figures:
            continue
        for transpose in (taken[table].transpose,) if table in taken else (False, True):
            frames, before = framings.of(position, transpose), len(found.readings)
            for frame in frames:
                doubts: list[str] = []
                for reading in read(frame, doubts):
                    if not _has_its_leader(reading, found.readings):
                        doubts.append("it continues a table that could not be read")
                        continue
                    _link(reading, found.readings)
                    found.readings.append(reading)
                for part in frame.section.tables if doubts else ():
                    found.doubts.setdefault(part, doubts[0])
            if len(found.readings) > before:
                done.update(part for frame in frames for part in frame.section.tables)
                break


def _has_its_leader(reading: Reading, earlier: list[Reading]) -> bool:
    leader = reading.frame.leader
    return leader is None or any(other.frame is leader and other.view == reading.view for other in earlier)


def _link(reading: Reading, earlier: list[Reading]) -> None:
    """What borrows a header or a caption must share an entry too."""
    frame = reading.frame
    last = next((other for other in reversed(earlier) if other.view == reading.view), None)
    if frame.leader or any(place.carried for place in reading.places.values()):
        reading.follows = reading.follows or last


def _attempt(read: Callable[[], list[Reading]], doubts: list[str]) -> list[Reading]:
    try:
        return read()
    except CannotTellError as doubt:
        doubts.append(str(doubt))
        return []


def _read_performance(
    frame: Frame, earlier: list[Reading], speeds: dict[str, Source], doubts: list[str]
) -> list[Reading]:
    layout = lay_out(frame)
    setting = Setting(_just_before(layout, earlier), speeds)
    if layout.is_sideways and (part := framing.rows_of_the_rating(frame)):
        return _attempt(partial(performance.read_performance, lay_out(part), setting), [])
    alone = _attempt(partial(performance.read_performance, layout, setting), doubts)
    if any(reading.view == "gearmotors" or "n1_rpm" in reading.places for reading in alone):
        return alone
    facing = _as_facing_page(layout, earlier, speeds)
    if any(len(kind) == 1 for quantity in ("ratio", "speed") for kind in layout.kinds(quantity)):
        # It has a key column of its own, so it borrows more only as far as physics agrees.
        return alone or [reading for reading in facing if physics.balance(reading.records)]
    return facing or alone


def _read_the_rest(frame: Frame, earlier: list[Reading], rated: frozenset[str], doubts: list[str]) -> list[Reading]:
    if oils := _attempt(partial(lubricants.read_lubricants, frame), doubts):
        return oils
    layout = lay_out(frame, rated)
    own = [reading for reading in earlier if frame.section.tables[0] in reading.frame.section.tables]
    ratings = next((reading for reading in own if reading.view == "ratings" and reading.frame is frame), None)
    readings = _attempt(partial(servicing.read_thermal_limits, layout, ratings), doubts) if ratings or not own else []
    readings += _attempt(partial(servicing.read_oil_quantities, layout), doubts)
    if not doubts and not any("mounting" in reading.places for reading in readings):
        readings += _attempt(partial(dimensions.read_dimensions, layout, bool(own)), doubts)
    return readings


def _just_before(layout: Layout, earlier: list[Reading]) -> Reading | None:
    frame = layout.frame
    last = next((reading for reading in reversed(earlier) if reading.view in PERFORMANCE), None)
    if last is None or frame.section.tables[0].id - last.frame.section.tables[-1].id > 1:
        return None
    is_near = frame.section.page <= last.frame.section.tables[-1].page + 1
    if not is_near or frame.section.width != last.frame.section.width:
        return None
    own, before = ([(it.quantity, it.unit) for it in one.columns if it.unit] for one in (layout, lay_out(last.frame)))
    return last if own == before else None


def _as_facing_page(layout: Layout, earlier: list[Reading], speeds: dict[str, Source]) -> list[Reading]:
    """A table that lacks the key columns of the one before it, and has as many rows, may be that one's right half."""
    right, last = layout.frame, next((it for it in reversed(earlier) if it.view in PERFORMANCE), None)
    if last is None or right.transpose or right.section.tables[0].id != last.frame.section.tables[-1].id + 1:
        return []
    left = last.frame.leader if "across" in last.frame.continues and last.frame.leader else last.frame
    owner = next(reading for reading in earlier if reading.frame is left and reading.view == last.view)
    if (
        left.transpose
        or right.section.page > last.frame.section.page + 1
        or abs(len(left.section.body) - len(right.section.body)) > 3
    ):
        return []
    ends = [section.tables[0].bbox[3] for section in (left.section, right.section)]
    if right.section.tables[0].reader != "converted" and abs(ends[0] - ends[1]) > _LEVEL:
        return []
    present = {column.kind[:3] for column in layout.columns}
    shared = {
        place.columns[0]
        for name, place in owner.places.items()
        if len(place.columns) == 1 and name not in ("torque_nm", "power_kw")
    }
    keys = [it for it in lay_out(left).columns if it.index in shared and it.kind[:3] not in present]
    if not any(column.quantity in ("ratio", "speed") for column in keys):
        return []
    section = join_tables.joined_across(left.section, [column.index for column in keys], right.section)
    joined = replace(right, section=section, continues=right.continues | {"across"}, leader=left, borrowed=len(keys))
    try:
        readings = performance.read_performance(lay_out(joined), Setting(None, speeds))
    except CannotTellError:
        return []
    for reading in readings:
        reading.follows = last
    return [reading for reading in readings if reading.view == last.view]


def _stated_speeds(document: Document) -> dict[str, Source]:
    lines = (line for page in document.lines.values() for line in page if re.search(r"\d{3}", line.text))
    return {re.sub(r"\D", "", it.text): line for line in lines for it in phrases.speeds(line.text) if it.sure}


def _speaks_of_ratings(table: SourceTable) -> bool:
    labels = [*table.captions[:2], *(cell for cell in table.cells if cell.row < 4 or cell.col < 2)]
    said = [vocabulary.meaning(cell.text) for cell in labels if len(cell.text) < 120 and not cell.text[:1].isdigit()]
    has_both = any(it.measures == "torque" for it in said) and any("ratio" in it.tags for it in said)
    return has_both and sum(phrases.figure(cell.text) is not None for cell in table.figures) > 5


def _is_factor_table(table: SourceTable) -> bool:
    near = [*table.captions[:2], *(cell for row in table.rows[:3] for cell in distinct(row))]
    says_so = any(
        vocabulary.concepts(cell.text) & {"factor", "service_factor"} for cell in near if len(cell.text) < 200
    )
    figures = [figure for cell in table.figures if (figure := phrases.figure(re.sub(r"\(.*", "", cell.text)))]
    small = sum(0.2 <= figure <= 4 and figure % 1 > 0 for figure in figures)
    return len(figures) > 2 and ((says_so and small >= 2) or (2 * small > len(figures) and _has_bands(table)))


def _has_bands(table: SourceTable) -> bool:
    return sum(bool(re.search(r"°C|^f ?[a-zA-Z0-9]{1,2}$", cell.text)) for cell in table.cells) > 0


def _part_by_duty(readings: list[Reading]) -> None:
    """Tables of the same units with other figures differ in something, and their captions usually say in what."""
    clashes = rivals([record for reading in readings for record in reading.records])
    owner = {record: reading for reading in readings for record in reading.records}
    involved = {owner[it] for clash in clashes if len({owner[it] for it in clash}) > 1 for it in clash}
    contested = {record for clash in clashes for record in clash}
    involved = {
        it for it in involved if "variant" not in it.places and 5 * len(contested & set(it.records)) > len(it.records)
    }
    last: Reading | None = None
    for reading in (reading for reading in readings if reading in involved):
        captions = reading.frame.section.captions
        duty = next((found[0] for line in captions if len(found := phrases.duties(line.text)) == 1), None)
        if duty:
            place = Place(keys={"caption": SHAPES}, shapes=frozenset([duty.pattern]))
        elif last and _takes_up(reading, last):
            value = last.records[-1].values["variant"]
            place = replace(last.places["variant"].having(fill="down"), carried=(value.source, value.text))
            reading.follows = reading.follows or last
        elif captions and re.search(r"[^\W\d]{3}", own := patterns.flat(captions[0].text)) and len(own) < 80:
            place = Place(keys={"caption": SHAPES}, shapes=frozenset([f"^{patterns.literal(own)}$"]))
        else:
            continue
        reading.places["variant"] = place
        reading.records = tried(reading.frame, reading.view, reading.places).records
        reading.remarks.append("The same units are rated more than once, so the caption is kept as their variant.")
        last = reading if reading.records and "variant" in reading.records[-1].values else None


def _takes_up(reading: Reading, last: Reading) -> bool:
    """It opens the next page with the same columns and other units."""
    section, before = reading.frame.section, last.frame.section
    is_next = section.tables[0].id == before.tables[-1].id + 1 and section.page == before.tables[-1].page + 1
    rows = [
        {(it.plain("model"), it.plain("ratio"), it.plain("n1_rpm")) for it in one.records} for one in (reading, last)
    ]
    return is_next and section.width == before.width and not rows[0] & rows[1]

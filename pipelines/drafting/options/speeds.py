"""The ways in which a layout may give its input and output speeds."""

import re
from collections.abc import Iterator

from ...parsing import patterns, units
from ..describe import figures, key_column, said_in
from ..fields import FieldDraft
from ..layouts.series import Layout
from ..trials import NOTHING, Option
from .places import places, unnamed

SLOWEST_STATED = 200  # rpm; a lower speed that stands by itself is the output's
_SPEED = r"\d+(?:[., ]\d\d\d)?"
_N1 = rf"n [1e]N?\)?(?: [=:]|\s) ({_SPEED})[a-z]*"
_WITH_ITS_UNIT = re.compile(rf"(?<![\d.,–-])({_SPEED}) ?[\[(]?([^\s\d)\],;][^\s)\],;]*|1/min)?")


def input_speed_options(layout: Layout, elsewhere: list[str]) -> Iterator[Option]:
    """`elsewhere` is the text of the whole document, whose speeds count only if the output speeds bear them out."""
    for series in layout.of("speed"):
        limits = {"maximum", "exceptional", "peak"} | (set() if "rated" in series.tags else {"permitted", "average"})
        if not series.tags & {"output", *limits}:
            merit = 1.2 if series.along == "row" and not series.in_header else 2.5
            yield Option({"n1_rpm": key_column(layout, series)}, merit, (series,), not series.tags & {"input", "motor"})
    for series in unnamed(layout):
        if all(speed >= SLOWEST_STATED and speed % 5 == 0 for speed in series.values if speed):
            yield Option({"n1_rpm": key_column(layout, series, "speed")}, 0.2, (series,), needs_proof=True)
    for kind, texts, cost in places(layout):
        for pattern, is_told in dict(filter(None, (_stated(layout, text) for text in texts))).items():
            yield Option({"n1_rpm": said_in(kind, pattern)}, 1.2 + is_told - cost, (), not is_told and kind == "title")
            if kind == "header":  # a speed over one column may hold for the whole table
                yield Option({"n1_rpm": said_in("band", pattern)}, 0.9 + is_told)
    told = {found[0]: text for text in elsewhere if (found := _stated(layout, text)) and found[1]}
    for pattern, text in told.items():
        remark = f"The input speed is from '{text[:80]}', and the output speeds bear it out."
        for speed in patterns.captures(pattern, text)[:1]:
            yield Option({"n1_rpm": FieldDraft(value=str(_whole(speed)))}, -0.5, needs_proof=True, remark=remark)
    yield NOTHING


def output_speed_options(layout: Layout, name: str) -> Iterator[Option]:
    """`name` is `n2_rpm` for gearmotors, and for ratings `printed_n2_rpm`."""
    for series in layout.of("speed"):
        is_told, is_printed = "output" in series.tags, name == "printed_n2_rpm"
        if not series.tags & {"input", "motor", "maximum", "peak", "emergency"}:
            draft = key_column(layout, series) if is_printed else figures(layout, series)
            yield Option({name: draft}, 1 + is_told, (series,), is_printed and not is_told)
    for series in unnamed(layout):
        yield Option({name: figures(layout, series, "speed")}, 0.1, (series,), needs_proof=True)


def _stated(layout: Layout, text: str) -> tuple[str, bool] | None:
    """The pattern for an input speed that a text states, and whether its words say that it is the input's."""
    if not re.search(r"\d\d", text):
        return None
    if patterns.matches(_N1, text) and not re.search(r"n ?1 ?[<>≤≥]", text):
        return _N1, True
    # In `maximum torque at 1400 rpm`, the speed is no limit.
    limits = {"up_to", "over", "exceptional"} | (set() if "torque" in layout.reader.tags(text) else {"maximum"})
    for match in _WITH_ITS_UNIT.finditer(text):
        before, unit = re.split(r"[.;] ", text[: match.start()])[-1], (match[2] or "").rstrip(".")
        near = layout.tags([*before.split()[-5:], *text[match.end() :].split()[:1]])
        if near & limits or re.search(r"[<>≤≥] ?$", before):
            continue
        if units.factor(unit, "rpm") and ("input" in near or _whole(match[1]) >= SLOWEST_STATED):
            return rf"({_SPEED}) [\[(]?{patterns.literal(unit)}", "input" in near
        is_a_speed = ("speed" in near or "rpm" in before.lower()) and not units.is_unit(unit)
        if is_a_speed and "input" in near and (words := re.findall(r"[^\W\d]+", before)):
            return rf"{words[-1]}\W*({_SPEED})", True
    return None


def _whole(speed: str) -> int:
    return int(re.sub(r"\D", "", speed))

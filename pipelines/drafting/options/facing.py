"""A right-hand page may print no speeds or nominal ratios, since its rows go on from the left-hand one."""

from dataclasses import replace

from ..layouts.pool import layout_of
from ..layouts.series import Layout
from ..trials import Option
from .ratios import ratio_options
from .speeds import input_speed_options


def facing_layout(layout: Layout) -> Layout | None:
    """The nearest layout on the left that has more columns, among them keys."""
    first = layout.panels[0]
    panel = None if layout.stubs or layout.of("speed") else first.left
    while panel and panel.page >= first.page - 1:
        if panel not in layout.panels and len(panel.body) >= len(first.body):
            left = layout_of([panel], layout.reader)
            if left.of("speed", "ratio") and len(left.series) > len(layout.series):
                return left
        panel = panel.left
    return None


def facing_speeds(left: Layout) -> list[Option]:
    return [option._replace(series=()) for option in input_speed_options(left, []) if option.series]


def with_facing_ratios(layout: Layout, left: Layout, own: list[Option]) -> list[Option]:
    theirs = [option._replace(series=()) for option in ratio_options(left) if option.series]
    if not layout.of("ratio"):
        return own + theirs
    nominal = next((it.fields["nominal_ratio"] for it in theirs if "nominal_ratio" in it.fields), None)
    borrowed = {"nominal_ratio": replace(nominal, optional=True)} if nominal else {}
    return [option._replace(fields=borrowed | option.fields) for option in own]

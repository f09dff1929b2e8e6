"""Why the cells of claimed tables that gave no value were passed over. A figure with no such reason is quarantined."""

from collections.abc import Iterator

from ..book.drawings import is_lettering
from ..book.items import DITTO_MARKS, filled
from ..book.panel import Panel
from ..book.source_tables import Source
from .read_panel import PanelReader


def passed_over(readers: dict[Panel, list[PanelReader]]) -> dict[Source, str]:
    inside = {item.source for panel in readers for row in panel.grid for item in filled(row)}
    reasons: dict[Source, str] = {}
    for panel, own in readers.items():
        around = [(cell, why) for cell, why in _around(panel, own) if cell not in inside]
        for cell, why in (*around, *_within(panel, own)):
            reasons.setdefault(cell, why)
    return reasons


def _around(panel: Panel, readers: list[PanelReader]) -> Iterator[tuple[Source, str]]:
    for reader in readers:
        if reader.spec.start or reader.spec.stop:
            yield from ((cell, f"outside `start` and `stop` of `{reader.name}`") for cell in panel.table.cells)
    yield from ((cell, "a heading") for cell in panel.captions if cell.table_id)


def _within(panel: Panel, readers: list[PanelReader]) -> Iterator[tuple[Source, str]]:
    yield from ((cell, "a ditto mark") for cell in panel.table.cells if cell.text in DITTO_MARKS)
    yield from ((cell, "the lettering of a drawing") for cell in panel.table.cells if is_lettering(cell))
    for reader in readers:
        yield from ((item.source, "a heading") for item in reader.locator.surroundings.bands)
        yield from ((panel[slot].source, f"named in `ignore` of `{reader.name}`") for slot in reader.picks.set_aside)
        for row in filter(reader.skips, panel.body):
            yield from ((item.source, f"named in `skip_rows` of `{reader.name}`") for item in filled(panel.grid[row]))
    stubs = {col for reader in readers for col in reader.picks.stubs}
    picked = {slot for reader in readers for slot in reader.accounts_for()}
    for row, kind in enumerate(panel.kinds):
        for item in filled(panel.grid[row]):
            col = panel.grid[row].index(item)
            if kind != "body" or (item.is_word and col in stubs):
                yield item.source, "a heading"
            elif (row, col) in picked:
                yield item.source, "it belongs to no printed figure"

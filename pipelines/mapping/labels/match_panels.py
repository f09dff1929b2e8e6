"""Finds the panels that an entry describes by labels, and explains each near miss."""

from ...recipes.entries import TableSpec
from ..match_tables import Claim, Miss, Search
from .locate import Locator
from .panel import Panel
from .read_panel import conditions


def search(panels: list[Panel], spec: TableSpec) -> Search:
    result = Search()
    for panel in panels:
        met, unmet = conditions(panel, spec)
        if not unmet:
            locator = Locator(panel, spec)
            figures = [panel.grid[row][col] for name in locator.mains for row, col in locator.picked.get(name, ())]
            if not any(figures) and spec.view != "specifications":
                unmet = [f"it has no figure for `{'` or `'.join(locator.mains)}`"]
        if not unmet:
            result.claims.append(Claim(panel, []))
        elif met:
            lacks_only_labels = all(" for `" in reason for reason in unmet)
            result.misses.append(Miss(panel.table, met / (met + len(unmet)), unmet[0], lacks_only_labels))
    return result

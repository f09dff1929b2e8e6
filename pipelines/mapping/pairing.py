"""Which of a field's cells go with a figure: those in its row or column that stand under the same keys."""

from collections.abc import Callable
from functools import cache

from ..book.items import Item
from ..book.panel import Slot
from .pick_cells import Picks

Keys = dict[str, str]


class Pairing:
    def __init__(self, picks: Picks, keys_of: Callable[[Slot, bool], Keys]) -> None:
        """`keys_of` gives the keys of the row, or else of the column, that a place is in."""
        self.picks, self.panel, self._keys_of = picks, picks.panel, keys_of
        self.chosen, self.groups = cache(self._chosen_lines), cache(self._groups)
        self.mismatches: list[str] = []

    def partners(self, name: str, anchor: Slot) -> list[Slot]:
        row, col = anchor
        if anchor in self.picks.cells[name]:
            return [anchor]
        if in_row := self.picks.serving.get((name, False, row)):
            # A column may be empty in this row. It must still be chosen, or its neighbour's figure would be taken.
            chosen = self.chosen(name, False, col, self.panel.first_alike[row])
            return [(row, at) for at in chosen if (row, at) in in_row]
        if in_column := self.picks.serving.get((name, True, col)):
            return [(at, col) for at in self.chosen(name, True, row, col) if (at, col) in in_column]
        return []

    def own_columns(self, anchor: Slot) -> set[int]:
        """The figure's column, and those that serve it and no other."""
        groups = self.groups(self.panel.first_alike[anchor[0]])
        others = (columns for col, columns in groups.items() if col != anchor[1])
        return {anchor[1], *groups.get(anchor[1], set()).difference(*others)}

    def _groups(self, row: int) -> dict[int, set[int]]:
        """For each column of figures, the columns that go with it."""
        others = [name for name in self.picks.cells if name not in self.picks.leaders[:1]]
        return {
            col: {col, *(at for name in others for at in self.chosen(name, False, col, row))}
            for col in self.picks.figure_columns(row)
        }

    def _chosen_lines(self, name: str, are_rows: bool, mine: int, across: int) -> list[int]:
        """Of a field's rows, or columns, those for the figure's own. All of them cross the line `across`."""

        def slot(line: int) -> Slot:
            return (line, across) if are_rows else (across, line)

        lines = self.picks.lines(name, are_rows, () if are_rows else self.panel.header_rows[across])
        if len(lines) == 1 and name in ("model", "ratio"):
            return list(lines)
        own, shared = self._keys_of(slot(mine), are_rows), {}
        for line in lines:
            keys = {key: text for key, text in self._keys_of(slot(line), are_rows).items() if key != name}
            if all(own.get(key) == text for key, text in keys.items() if key in own or len(lines) > 1):
                shared[line] = len(keys)
        best = [line for line in shared if shared[line] == max(shared.values())]
        if not are_rows and self.picks.goes_by_columns(name):
            return self._by_order(name, lines, best, slot(mine))
        return self._by_labels(name, are_rows, lines, {line: slot(line) for line in best}, slot(mine))

    def _by_labels(
        self, name: str, are_rows: bool, lines: tuple[int, ...], fitting: dict[int, Slot], anchor: Slot
    ) -> list[int]:
        """Those that share most labels with the figure's line. Failing that, they pair in order, or by nearness."""
        labels_of = self.panel.beside if are_rows else self.panel.above
        mine, own = anchor[not are_rows], set(labels_of(anchor))

        def likeness(line: int) -> tuple[bool, int, int]:
            labels = set(labels_of(fitting[line]))
            is_its_header = are_rows and line in self.panel.header_rows[mine]
            return is_its_header, len(labels & own), len(_texts(labels) & _texts(own))

        most = max(map(likeness, fitting), default=None)
        best = [line for line in fitting if likeness(line) == most]
        if len(best) < 2:
            return best
        header = () if are_rows else self.panel.header_rows[anchor[0]]
        of_mains = (self.picks.lines(main, are_rows, header) for main in self.picks.mains if main in self.picks.cells)
        fellows = max(of_mains, key=lambda it: mine in it, default=())
        for paired in (best, lines):  # as many of the field as of the figure
            if len(fellows) == len(paired) and mine in fellows and paired[fellows.index(mine)] in best:
                return [paired[fellows.index(mine)]]
        if name == "ratio" and are_rows and len(fellows) == 1:  # one torque for the several ratios above it
            return best
        if name not in self.picks.keys and name not in self.picks.mains:  # nothing tells which is this figure's
            return []
        return [max(best, key=lambda line: (line <= mine, -abs(line - mine)))]

    def _by_order(self, name: str, columns: tuple[int, ...], fitting: list[int], anchor: Slot) -> list[int]:
        """A pattern may fit more columns than was meant, so each must serve its equal share of the figures' columns."""
        row, mine = anchor
        fellows = self.picks.figure_columns(row)
        if fitting:
            keys = self._keys_of((row, fitting[0]), False).items()
            fellows = tuple(col for col in fellows if keys <= self._keys_of((row, col), False).items())
        elif name in self.picks.keys and len(columns) < len(fellows):
            fitting = list(columns)
        if len(fitting) < 2:
            return fitting
        if mine not in fellows:
            return []
        size, left_over = divmod(len(fellows), len(fitting))
        if left_over or not _interleave(fitting, [fellows[at : at + size] for at in range(0, len(fellows), size)]):
            self.mismatches.append(
                f"{len(fitting)} columns fit `{name}`, and they do not pair with the figures' columns"
            )
            return []
        return [fitting[fellows.index(mine) // size]]


def _texts(items: set[Item]) -> set[str]:
    return {item.text for item in items}


def _interleave(columns: list[int], blocks: list[tuple[int, ...]]) -> bool:
    """Either each column stands beside its own block, or the field has a run of columns to itself."""
    if columns[-1] < blocks[0][0] or columns[0] > blocks[-1][-1]:
        return len(blocks[0]) == 1
    before = [-1, *(block[-1] for block in blocks[:-1])]
    after = [*(block[0] for block in blocks[1:]), columns[-1] + 1]
    return all(low < col < high for low, col, high in zip(before, columns, after, strict=True))

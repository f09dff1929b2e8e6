"""Pages of tables with captions and deep headers, set at random in the ways that catalogues set them."""

import random
from dataclasses import dataclass
from itertools import accumulate, groupby, pairwise

from reportlab.pdfbase.pdfmetrics import stringWidth

from gearhouse.extract.model import Grid
from tests.extract.typeset import Paper, texts

LOOKS = ("grid", "header only", "rows", "three rules", "none", "stripes", "shaded header")
_KEYS = (["Size"], ["Gear unit", "size"], ["i"], ["Ratio", "i"], ["Exact", "ratio", "i"])
_QUANTITIES = (
    [["n2", "[rpm]"], ["M2", "[Nm]"], ["P1", "[kW]"], ["Fr2", "[N]"]],
    [["n2"], ["M2"], ["P1"], ["fs"]],
    [["Output speed", "n2", "[rpm]"], ["Torque", "M2", "[daNm]"], ["Input power", "[kW]"], ["fs"]],
    [["Speed", "r/min"], ["Output", "torque", "Nm"], ["Power", "kW"], ["Efficiency", "%"]],
)
_GROUPS = (
    ["n1 = 1750 r/min", "n1 = 900 r/min", "n1 = 500 r/min"],
    ["1400 rpm", "900 rpm", "700 rpm"],
    ["KX 40", "KX 63", "KX 85"],
    ["Normal duty", "Heavy duty", "Peak"],
)
_CAPTIONS = ("R{}, n1 = 1450 min-1", "KX {}", "Helical gear units of size {}", "Size {}      n1 = 1400 rpm")


@dataclass
class Table:
    caption: str
    headings: list[str]  # of each column, from the top tier down
    body: list[list[str]]


def as_read(grid: Grid, n_body: int) -> Table:
    rows = texts(grid)
    headings = [" ".join(text for text, _ in groupby(column)) for column in zip(*rows[:-n_body], strict=True)]
    return Table(grid.caption, [" ".join(heading.split()) for heading in headings], rows[-n_body:])


class Page:
    """Two tables of one design, one below the other or side by side."""

    def __init__(self, look: str, seed: int) -> None:
        self.chance = chance = random.Random(f"{look} {seed}")
        self.paper, self.look = Paper(), look
        self.size, self.font = chance.choice([6, 7]), chance.choice(["Helvetica", "Times-Roman"])
        self.pitch, self.padding = self.size * chance.choice([1.4, 1.9]), self.size * chance.choice([0.6, 1.0])
        self.drop = chance.choice([0, 0.5, 0.5, 1])  # of a heading that is shorter than the header: top to bottom
        self.keys = chance.sample(_KEYS, chance.randint(1, 2))
        self.groups = chance.choice(_GROUPS)[: chance.choice([0, 2, 3])]
        self.quantities = chance.sample(chance.choice(_QUANTITIES), chance.randint(2, 3) if self.groups else 4)
        self.n_body = chance.choice([3, 4, 7])
        caption, scale, gap = chance.choice(_CAPTIONS), chance.choice([1, 1.3, 2]), chance.choice([1.5, 2.5, 4])
        self.indent, self.repeats = chance.choice([0.5, 0.5, 0]), chance.random() < 0.6 or not self.groups
        beside = len(self.groups) < 3 and chance.random() < 0.4
        self.paper.canvas.setPageSize((842, 842))
        if chance.random() < 0.2:
            self.paper.canvas.translate(842, 0)
            self.paper.canvas.rotate(90)
        self.tables: list[Table] = []
        x, top = 20.0, 150.0
        for model in (40, 63):
            baseline = top + (gap + scale) * self.size
            end = self.paper.text(x, baseline, caption.format(model), scale * self.size, "Helvetica-Bold")
            right, bottom = self._table(" ".join(caption.format(model).split()), x, baseline + self.size)
            x, top = (max(right, end) + 4 * self.size, top) if beside else (x, bottom)

    def _table(self, caption: str, x: float, top: float) -> tuple[float, float]:
        chance, period = self.chance, len(self.quantities)
        labels = self.keys + self.quantities * max(len(self.groups), 1)
        if not self.repeats:
            labels = [[*label[:-1], label[-1] + "abcdefghijk"[column]] for column, label in enumerate(labels)]
        scales = [10 ** chance.randint(1, 4) for _ in labels]
        body = [[f"{chance.uniform(0.1, 1) * scale:.4g}" for scale in scales] for _ in range(self.n_body)]
        widths = [self._width([*label, *column]) for label, *column in zip(labels, *body, strict=True)]
        firsts = range(len(self.keys), len(labels), period)
        for first, group in zip(firsts, self.groups, strict=False):
            lack = max(self._width([group]) - sum(widths[first : first + period]), 0)
            widths[first : first + period] = [width + lack / period for width in widths[first : first + period]]
        xs = list(accumulate(widths, initial=x))
        tier = top + self.pitch * bool(self.groups)
        neck = tier + self.pitch + 1.2 * self.size * (max(map(len, labels)) - 1)
        ys = [neck + index * self.pitch for index in range(self.n_body + 1)]
        self._ruling(xs, [top, tier, *ys], firsts)

        headings = [" ".join(label) for label in labels]
        for first, group in zip(firsts, self.groups, strict=False):
            self._cell([group], xs[first], top, xs[first + period], tier)
            headings[first : first + period] = [f"{group} {each}" for each in headings[first : first + period]]
        for column, (label, (left, right)) in enumerate(zip(labels, pairwise(xs), strict=True)):
            self._cell(label, left, top if column < len(self.keys) else tier, right, neck)
            for row, (upper, lower) in zip(body, pairwise(ys), strict=True):
                self._cell([row[column]], left, upper, right, lower)
        self.tables.append(Table(caption, headings, body))
        return xs[-1], ys[-1]

    def _width(self, lines: list[str]) -> float:
        return max(stringWidth(line, self.font, self.size) for line in lines) + 2 * self.padding

    def _cell(self, lines: list[str], x0: float, top: float, x1: float, bottom: float) -> None:
        leading = 1.2 * self.size
        first = top + self.pitch / 2 + self.drop * (bottom - top - self.pitch - leading * (len(lines) - 1))
        for index, line in enumerate(lines):
            x = x0 + self.padding + self.indent * (x1 - x0 - self._width([line]))
            self.paper.text(x, first + index * leading + 0.35 * self.size, line, self.size, self.font)

    def _ruling(self, xs: list[float], ys: list[float], firsts: range) -> None:
        paper, (top, tier, neck, *_, bottom) = self.paper, ys
        framed = [top, *ys[2:]]
        across = {"grid": framed, "rows": framed, "header only": [top, neck], "three rules": [top, neck, bottom]}
        for y in across.get(self.look, []):
            paper.line(xs[0], y, xs[-1], y)
        if self.look in ("grid", "header only"):
            paper.line(xs[firsts[0]], tier, xs[-1], tier)
            for column, x in enumerate(xs):
                through = column <= firsts[0] or column in firsts or x == xs[-1]
                paper.line(x, top if through else tier, x, bottom if self.look == "grid" else neck)
        if self.look in ("stripes", "shaded header"):
            paper.fill(xs[0], top, xs[-1], neck)
        for upper, lower in list(pairwise(ys[2:]))[1::2] if self.look == "stripes" else ():
            paper.fill(xs[0], upper, xs[-1], lower)

"""What every reader gives back: pages of grids, and the text around them."""

from dataclasses import dataclass, field

# x0, top, x1, bottom. Points from the top left of the page as displayed;
# in a converted catalogue, characters and lines.
Box = tuple[float, float, float, float]

UNREADABLE = "\ufffd"  # stands in for ink with no known meaning, so that `1?5` is never read as 15


@dataclass(frozen=True, slots=True)
class Cell:
    """One cell. A subscript is part of the text (`n1`); lines are parted by newlines."""

    row: int
    col: int
    text: str
    bbox: Box
    rowspan: int = 1
    colspan: int = 1
    marks: tuple[str, ...] = ()  # footnote marks, kept out of the text
    confidence: float | None = None  # OCR only
    accent: str | None = None  # #rrggbb of the rule on its top edge, if unlike the table's other rules
    struck: str = ""  # what is printed here but struck out, kept out of the text
    is_ruled: bool = False  # a rule runs along its top edge


@dataclass(frozen=True, slots=True)
class TextLine:
    """A run of text that stands outside every table."""

    text: str
    bbox: Box
    size: float = 0.0


@dataclass(slots=True)
class Grid:
    """A table. Cells do not overlap; a slot that no cell covers is empty."""

    page: int
    bbox: Box
    cells: list[Cell]
    reader: str
    caption: str = ""  # the lines just above the table, top first

    @property
    def n_rows(self) -> int:
        return max((cell.row + cell.rowspan for cell in self.cells), default=0)

    @property
    def n_cols(self) -> int:
        return max((cell.col + cell.colspan for cell in self.cells), default=0)


@dataclass(slots=True)
class PageReading:
    """One page: its grids and its other text, each in reading order."""

    number: int
    width: float
    height: float
    grids: list[Grid]
    lines: list[TextLine]
    notes: list[str] = field(default_factory=list)  # what the user should know, such as why OCR was skipped
    read_by: str = "the text layer"  # which reader the page got and why, for the log

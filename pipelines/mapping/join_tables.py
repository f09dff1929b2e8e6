"""Joins the parts of a table that continues down a page, onto the next, or across a facing one."""

from ..parsing.numbers import has_digit
from ..recipes.entries import TableSpec
from .cut_tables import Section, is_row_of_figures
from .source_tables import Row, SourceTable, distinct

Span = tuple[float, float]


def joined_down(section: Section, table: SourceTable, spec: TableSpec) -> Section | None:
    """The section with the table's rows added, if that is its sequel: no header, and the same columns."""
    last = section.tables[-1]
    # A sequel may open with a heading across its columns.
    filled = [row for row in table.rows if distinct(row)]
    first = next((row for row in filled if len(distinct(row)) > 2), filled[0] if filled else None)
    if spec.transpose or table.page > last.page + 1 or (first and not _is_body_row(first)):
        return None
    if table.page == last.page and table.bbox[1] < last.bbox[1] + 1:
        return None
    rows = under_the_columns(section, table)
    if rows is None:
        return None
    return Section([*section.tables, table], section.header, section.body + rows, section.captions, section.titles)


def apart(section: Section, longer: Section) -> Section:
    """The sequel alone, under the header that it continues but with its own caption."""
    table = longer.tables[-1]
    return Section([table], section.header, longer.body[len(section.body) :], table.captions, table.titles)


def _is_body_row(row: Row) -> bool:
    return is_row_of_figures(row) or all(has_digit(cell.text) for cell in distinct(row))


def under_the_columns(section: Section, table: SourceTable) -> list[Row] | None:
    """A short sequel may lack columns. It fits only if each of its cells stands under a column of its own."""
    if len(table.rows[0]) == section.width:
        return table.rows
    if table.reader == "converted":
        return None
    spans = [_narrowest([row[col] for row in section.body], 0) for col in range(section.width)]
    # Facing pages have different margins, and a sequel that lacks its first columns still ends where the table does.
    shift = section.tables[-1].bbox[2] - table.bbox[2]
    return _placed(table, spans, 0.0) or _placed(table, spans, shift)


def _placed(table: SourceTable, spans: list[Span | None], shift: float) -> list[Row] | None:
    rows: list[Row] = []
    for source_row in table.rows:
        row: Row = [None] * len(spans)
        for cell in distinct(source_row):
            left, right = (edge + shift for edge in _narrowest([cell], 0) or (0.0, 0.0))
            columns = [_holder(spans, (left, right))]
            if source_row.count(cell) > 1:
                columns = [col for col, span in enumerate(spans) if span and left <= sum(span) / 2 < right] or columns
            for col in columns:
                if col is None or row[col]:
                    return None
                row[col] = cell
        rows.append(row)
    return rows if any(2 * len(distinct(row)) > len(spans) for row in rows) else None


def joined_across(left: Section, key_columns: list[int], right: Section) -> Section:
    """The right page with the left page's key columns. A row with no partner gets none, and is quarantined."""
    nothing: Row = [None] * left.width
    if len(left.body) == len(right.body):
        partners = left.body
    else:
        spans = [_narrowest([row[col] for col in key_columns], 1) for row in left.body]
        found = (_holder(spans, _narrowest(row, 1)) for row in right.body)
        partners = [nothing if index is None else left.body[index] for index in found]
    depth = max(len(left.header), len(right.header))
    blank: Row = [None] * right.width
    left_header = [nothing] * (depth - len(left.header)) + left.header
    right_header = [blank] * (depth - len(right.header)) + right.header

    def side_by_side(lefts: list[Row], rights: list[Row]) -> list[Row]:
        return [[one[col] for col in key_columns] + other for one, other in zip(lefts, rights, strict=True)]

    header, body = side_by_side(left_header, right_header), side_by_side(partners, right.body)
    return Section(right.tables, header, body, right.captions + left.captions, right.titles + left.titles)


def _narrowest(cells: Row, axis: int) -> Span | None:
    spans = [(cell.bbox[axis], cell.bbox[axis + 2]) for cell in cells if cell and cell.bbox]
    return min(spans, key=lambda span: span[1] - span[0], default=None)


def _holder(spans: list[Span | None], span: Span | None) -> int | None:
    if span is None:
        return None
    middle = sum(span) / 2
    holders = [index for index, other in enumerate(spans) if other and other[0] <= middle < other[1]]
    return holders[0] if len(holders) == 1 else None

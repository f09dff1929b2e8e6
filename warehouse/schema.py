"""The stored tables (schema `store`) and the public views over them, with every column described."""

from typing import NamedTuple

from .fields import SUBJECTS, Column, Subject

FORMAT_VERSION = 1


class View(NamedTuple):
    name: str
    row: str
    columns: tuple[Column, ...]
    key: tuple[str, ...] = ()


RELEASE_KEY = (Column("catalog", "varchar", "The catalogue's id"), Column("release", "varchar", "The release's name"))
_ROW_ID = Column("row_id", "integer", "Number of the row within its release; joins a view to `provenance`")
_PAGE = Column("page", "integer", "Page of the file, from 1")
_BOX = tuple(
    Column(name, "double", f"{edge} edge of the box, in points from the page's top left ({counted} in a text file)")
    for name, edge, counted in (
        ("x0", "Left", "characters"),
        ("top", "Top", "lines"),
        ("x1", "Right", "characters"),
        ("bottom", "Bottom", "lines"),
    )
)
_RAW_TEXT = Column("raw_text", "varchar", "The text as printed")
_TABLE_NAME = Column("table_name", "varchar", "The recipe's name for the table")
_TABLE_ID = Column("table_id", "integer", "Number of the table within its release, from 1")
_FILE = Column("file", "varchar", "The file that `page` is in, within the catalogue's folder")
_VALUE_ADDRESS = (
    Column("subject", "varchar", "The view that the value belongs to"),
    _ROW_ID,
    Column("model", "varchar", "The row's model, if it has one"),
    Column("ratio", "double", "The row's ratio, if it has one"),
    Column("n1_rpm", "double", "The row's input speed, if it has one", "rpm"),
    Column("field", "varchar", "The column that the value belongs to"),
)
_ROW_NOTES = (
    _PAGE,
    Column("flags", "varchar", "What is odd about the row, though possible; null if nothing is"),
    Column("correction", "varchar", "Why a value of the row was corrected or accepted; null if none was"),
    _ROW_ID,
    _FILE,
)

RELEASES = View(
    "releases",
    "A release of a catalogue (all are shown)",
    (
        *RELEASE_KEY,
        Column("position", "integer", "Its place in `releases.yaml`, from 1; 0 or less if it is no longer listed"),
        Column("maker", "varchar", "The maker"),
        Column("title", "varchar", "The catalogue's title"),
        Column("method", "varchar", "The selection method"),
        Column("file", "varchar", "Its first file, within the catalogue's folder. `release_files` has them all"),
        Column("sha256", "varchar", "That file's checksum"),
        Column("source_kind", "varchar", "`pdf`, `scan`, `converted`, or `specimen`: re-typeset, not the maker's"),
        Column("pages", "integer", "Pages in all its files"),
        Column("status", "varchar", "`published`, `blocked`, or `accepted`: published although the gate failed"),
        Column("is_current", "boolean", "Whether the views without `_history` show this release"),
        Column("is_draft", "boolean", "Whether its recipe is still marked as a draft"),
        Column("published_cells", "integer", "Cells with figures that were published"),
        Column("quarantined_cells", "integer", "Cells with figures that were withheld"),
        Column("ignored_cells", "integer", "Cells with figures that are headings, or that the recipe sets aside"),
        Column("flagged_values", "integer", "Values published with a flag"),
        Column("unclaimed_tables", "integer", "Tables that the recipe does not claim"),
        Column("blocked_because", "varchar", "Why the gate failed, a reason a line"),
        Column("notes", "varchar", "Anything else to look into, a note a line"),
    ),
    ("catalog", "release"),
)

# What the run recorded about its own work.
AUDIT_VIEWS = (
    View(
        "quarantine",
        "A value withheld",
        (
            *RELEASE_KEY,
            *_VALUE_ADDRESS,
            _PAGE,
            *_BOX,
            _RAW_TEXT,
            Column("rule", "varchar", "The rule that withheld it; `with_row` if it only shares a row with a bad value"),
            Column("message", "varchar", "Why it was withheld"),
            Column("row_key", "varchar", "The row's keys as JSON: the `where` of a correction"),
            Column("suggestion", "varchar", "What the neighbouring figures suggest was meant. Never published"),
            _TABLE_NAME,
            _FILE,
        ),
    ),
    View(
        "provenance",
        "Where a published value came from",
        (
            *RELEASE_KEY,
            *_VALUE_ADDRESS,
            Column("value", "varchar", "The published value, as text"),
            _PAGE,
            *_BOX,
            _RAW_TEXT,
            Column("footnotes", "varchar", "Footnote marks printed beside it"),
            Column(
                "reader", "varchar", "`text`, `ocr`, `converted`, `camelot`, `pdfplumber`, or `recipe` for a constant"
            ),
            Column("confidence", "double", "OCR confidence, from 0 to 1"),
            Column("flag", "varchar", "What is odd about it"),
            Column("correction", "varchar", "Why it was corrected or accepted"),
            _TABLE_NAME,
            _FILE,
        ),
        ("catalog", "release", "subject", "row_id", "field"),
    ),
    View(
        "source_tables",
        "A table found in the file, claimed or not",
        (
            *RELEASE_KEY,
            _TABLE_ID,
            _PAGE,
            *_BOX,
            Column("caption", "varchar", "The text above it"),
            Column("first_row", "varchar", "Its first row"),
            Column("figures", "integer", "Its cells that hold a digit"),
            Column("claimed_by", "varchar", "The recipe's tables that read it; null if it is unclaimed"),
            Column("note", "varchar", "Why an unclaimed table was passed over"),
            _FILE,
        ),
        ("catalog", "release", "table_id"),
    ),
    View(
        "source_cells",
        "A cell of a claimed table that holds a digit, and what became of it",
        (
            *RELEASE_KEY,
            _TABLE_ID,
            _PAGE,
            Column("row", "integer", "Row in the table, from 0"),
            Column("col", "integer", "Column in the table, from 0"),
            _RAW_TEXT,
            Column("status", "varchar", "`published`, `quarantined` or `ignored`"),
            Column("reason", "varchar", "Why it was ignored"),
            _FILE,
            *_BOX,
        ),
        ("catalog", "release", "table_id", "row", "col"),
    ),
    View(
        "questions",
        "A fact that a draft is in doubt about. Its entry publishes nothing until it is answered",
        (
            *RELEASE_KEY,
            _TABLE_NAME,
            Column("field", "varchar", "The field in doubt"),
            Column("question", "varchar", "What is asked"),
            Column("choices", "varchar", "The likely answers, parted by ` | `"),
            Column("pages", "varchar", "Where the tables stand"),
        ),
        ("catalog", "release", "table_name"),
    ),
    View(
        "expectation_results",
        "The outcome of one Great Expectations expectation",
        (
            *RELEASE_KEY,
            Column("subject", "varchar", "The view that it guards"),
            Column("rule", "varchar", "The rule that it stands for"),
            Column("expectation", "varchar", "Its type"),
            Column("target", "varchar", "The column or table that it looked at"),
            Column("success", "boolean", "Whether it held"),
            Column("checked", "integer", "Rows looked at"),
            Column("failed", "integer", "Rows that broke it"),
            Column("action", "varchar", "What a failure does: `withhold`, `flag` or `block`"),
            Column("suite", "varchar", "The catalogue's own suite that it comes from; null for ours"),
        ),
    ),
    View(
        "release_files",
        "A file of a release",
        (
            *RELEASE_KEY,
            Column("position", "integer", "Its place among the release's files, from 1"),
            Column("file", "varchar", "Its name, within the catalogue's folder"),
            Column("sha256", "varchar", "Its checksum"),
            Column("pages", "integer", "Its pages. Each sheet of a workbook is one"),
        ),
        ("catalog", "release", "position"),
    ),
)


# Columns that a view gained after it was released. They come last, so that the others keep their places.
_GAINED = ("rated_torque_nm", "file")


def _fact_view(subject: Subject) -> View:
    columns = (*RELEASE_KEY, *subject.columns, *(column for column, _ in subject.derived), *_ROW_NOTES)
    in_order = sorted(columns, key=lambda column: column.name in _GAINED)
    return View(subject.name, subject.row, tuple(in_order), ("catalog", "release", "row_id"))


VIEWS = {view.name: view for view in (RELEASES, *map(_fact_view, SUBJECTS.values()), *AUDIT_VIEWS)}
VIEW_NAMES = {*VIEWS, *(f"{name}_history" for name in VIEWS if name != RELEASES.name)}

# A withheld row keeps its place in the store, without its figures, so that selection and diff can tell
# "withheld" from "not printed". `withheld_fields` names the values to blame, in a published row too.
_WITHHELD = (Column("withheld", "boolean", ""), Column("withheld_fields", "varchar[]", ""), _TABLE_NAME)
_SYNC_STATE = (
    Column("fingerprint", "varchar", ""),
    Column("cross_checked", "boolean", ""),
    Column("is_new", "boolean", ""),
)
_DIMENSION_LETTERS = Column("dimension_letters", "struct(name varchar, symbol varchar, drawing varchar)[]", "")

STORED = {
    "releases": (*RELEASES.columns, *_SYNC_STATE, _DIMENSION_LETTERS),
    **{name: (*RELEASE_KEY, *subject.columns, *_ROW_NOTES, *_WITHHELD) for name, subject in SUBJECTS.items()},
    **{view.name: view.columns for view in AUDIT_VIEWS},
}
STORED["provenance"] += (Column("is_accepted", "boolean", ""),)  # its `correction` left it as printed


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def quoted(text: str) -> str:
    """Text as an SQL literal, for the statements that take no parameters."""
    return "'" + text.replace("'", "''") + "'"


def table_statements(present: dict[str, list[str]]) -> list[str]:
    """Creates the tables, and adds to an older file the columns that it lacks. `present` has each table's own."""
    statements = ["create schema if not exists store", "create table if not exists store.meta (key text, value text)"]
    for name, columns in STORED.items():
        lacking = [f'"{column.name}" {column.type}' for column in columns if column.name not in present.get(name, ())]
        if name in present:
            statements += [f"alter table store.{name} add column {column}" for column in lacking]
        else:
            statements.append(f"create table store.{name} ({', '.join(lacking)})")
    return statements


def stand_in_statements(present: dict[str, list[str]]) -> list[str]:
    """Temporary views in place of those that an older file lacks, or has with fewer columns."""
    statements = []
    for name, columns in STORED.items():
        lacking = [column for column in columns if column.name not in present.get(name, ())]
        nulls = ", ".join(f'null::{it.type} as "{it.name}"' for it in lacking if it in VIEWS[name].columns)
        for view in (name, f"{name}_history")[: 1 if name == RELEASES.name else 2] if nulls else ():
            rows = f"*, {nulls} from gearhouse.main.{view}" if name in present else f"{nulls} where false"
            statements.append(f"create or replace temp view {view} as select {rows}")
    return statements


def view_statements() -> list[str]:
    statements = _described_view("releases", RELEASES, "true")
    for view in list(VIEWS.values())[1:]:
        shown = "not withheld" if view.name in SUBJECTS else "true"
        current = "(catalog, release) in (select catalog, release from store.releases where is_current)"
        statements += _described_view(view.name, view, f"{shown} and {current}")
        statements += _described_view(f"{view.name}_history", view, shown)
    return statements


def _described_view(name: str, view: View, condition: str) -> list[str]:
    derived = SUBJECTS[view.name].derived if view.name in SUBJECTS else ()
    computed = {column.name: f"{sql} as " for column, sql in derived}
    selected = ", ".join(f'{computed.get(column.name, "")}"{column.name}"' for column in view.columns)
    return [
        f"create or replace view {name} as select {selected} from store.{view.name} where {condition}",
        f"comment on view {name} is {quoted(view.row)}",
        *(f'comment on column {name}."{column.name}" is {quoted(column.description)}' for column in view.columns),
    ]

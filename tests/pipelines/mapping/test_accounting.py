"""Nothing is dropped silently: the ledger is checked against a fresh reading of the file."""

import pytest

import gearhouse
from gearhouse.warehouse.fields import SUBJECTS
from tests.helpers import query

pytestmark = pytest.mark.slow


@pytest.fixture(params=["bundled", "boneng"])
def workspace(request):
    return request.getfixturevalue(request.param)


def test_published_quarantined_and_ignored_add_up_to_every_claimed_table(workspace):
    totals = "select catalog, file, published_cells + quarantined_cells + ignored_cells from releases"
    for catalog, file, total in query(workspace, totals):
        tables = gearhouse.read_tables(workspace / "catalogs_raw" / catalog / file)
        claims = dict(query(workspace, "select table_id, claimed_by from source_tables where catalog = ?", catalog))
        printed = {
            (number, cell["row"], cell["col"])
            for number, table in enumerate(tables, start=1)
            for cell in table["cells"]
            if claims[number] and any(map(str.isdigit, cell["text"]))
        }
        ledger = query(workspace, "select table_id, row, col from source_cells where catalog = ?", catalog)
        assert len(claims) == len(tables)
        assert sorted(ledger) == sorted(printed)
        assert total == len(printed) > 0


def test_every_withheld_cell_has_its_entry_and_every_ignored_cell_its_reason(workspace):
    unexplained = "from source_cells anti join quarantine using (catalog, page, raw_text) where status = 'quarantined'"
    assert query(workspace, unexplained) == []
    assert query(workspace, "from source_cells where status = 'ignored' and reason is null") == []


def test_every_published_value_has_provenance(workspace):
    traced = "select count(*) from provenance where subject = ? and field = ?"
    with gearhouse.connect(workspace) as connection:
        for name, subject in SUBJECTS.items():
            for field in subject.fields.values():
                shown = " or ".join(f'"{column.name}" is not null' for column in field.columns)
                published = connection.execute(f"select count(*) from {name} where {shown}").fetchall()
                assert published == connection.execute(traced, [name, field.name]).fetchall(), (name, field.name)


def test_the_suites_results_are_stored(workspace):
    kinds = {kind for (kind,) in query(workspace, "select distinct expectation from expectation_results")}
    assert {"ExpectColumnValuesToBeBetween", "ExpectColumnValuesToBeUnique", "ExpectTableRowCountToBeBetween"} <= kinds

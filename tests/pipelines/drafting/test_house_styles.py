"""The house styles of the trade, and the tables that only look like ratings, all in one catalogue."""

import pytest
from reportlab.platypus import PageBreak

import gearhouse
from tests.helpers import start_from
from tests.pipelines.drafting.house_styles import cases
from tests.pipelines.drafting.styles import DEJAVU
from tests.specimens.typeset import write_pdf

pytestmark = pytest.mark.skipif(not DEJAVU, reason="no font with Cyrillic and Greek letters")

_VIEWS = ("ratings", "gearmotors", "thermal_ratings", "dimensions", "oil_quantities", "lubricants", "factors")


@pytest.fixture(scope="module")
def ask(tmp_path_factory, empty):
    folder = start_from(empty, tmp_path_factory.mktemp("house-styles"))
    story = [part for case in cases() for part in (*case.story(), PageBreak())]
    assert gearhouse.add(write_pdf(folder / "unknown.pdf", story, wide=True), workspace=folder, workers=1).ok
    with gearhouse.connect(folder) as connection:
        yield lambda sql, *params: connection.execute(sql, params).fetchall()


@pytest.mark.parametrize(("page", "case"), list(enumerate(cases(), start=1)), ids=[case.name for case in cases()])
def test_case(ask, page, case):
    counted = " union all ".join(f"select '{view}', count(*) from {view} where page = {page}" for view in _VIEWS)
    assert dict(ask(counted)) == dict.fromkeys(_VIEWS, 0) | case.counts
    for view, sample in case.samples:
        rows = ask(f"select {', '.join(sample)} from {view} where page = {page}")
        shown = [[f"{value:.12g}" if isinstance(value, float) else str(value) for value in row] for row in rows]
        assert list(sample.values()) in shown
    if case.note:
        [(note,)] = ask("select note from source_tables where page = ?", page)
        assert case.note in note

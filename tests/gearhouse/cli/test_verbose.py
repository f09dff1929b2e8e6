import pytest

from tests.helpers import RATINGS_RECIPE, markdown, rating_rows, rating_text, run, write_catalog

pytestmark = pytest.mark.slow


@pytest.mark.usefixtures("prebuilt")
def test_verbose_tells_the_reader_and_the_fate_of_each_table(tmp_path):
    no_torque = markdown([row[:3] for row in rating_rows()])
    prices = markdown([["Part", "Price"], ["Plug", 3]])
    write_catalog(tmp_path, RATINGS_RECIPE, rating_text() + "Size A2\n\n" + no_torque + prices)
    told = run("--verbose", "sync", "-w", tmp_path).stderr
    assert "r1.md, page 1: read by the reader of text files; tables found: 3" in told
    assert "table 1: claimed by `ratings`" in told
    assert "table 2: unclaimed: looks like `ratings`, but it has no column for `torque_nm`" in told
    assert "table 3: unclaimed: it meets no condition" in told


def test_verbose_names_the_reader_of_a_pdf_page_and_is_otherwise_silent(bundled):
    command = ("tables", bundled / "catalogs_raw/gsm-rxo-tr/specimen.pdf", "--pages", 2)
    assert "specimen.pdf, page 2: read by the text layer" in run("-v", *command).stderr
    assert run(*command).stderr == ""

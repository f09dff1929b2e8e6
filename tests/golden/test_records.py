"""After a change that is meant to alter rows, `make golden` shows which, and renews the records."""

import pytest

from tests.corpus import needs_corpus
from tests.golden.groups import GROUPS, WITH_SCANS
from tests.golden.records import RECORDS, record_of


def lines_of(group):
    return (RECORDS / f"{group}.tsv").read_text(encoding="utf-8").splitlines()


def test_the_bundled_recipes_give_their_records(bundled):
    assert record_of(bundled).splitlines() == lines_of("bundled")


@needs_corpus
@pytest.mark.slow
@pytest.mark.parametrize("group", [group for group in GROUPS if group not in ("bundled", *WITH_SCANS)])
def test_the_corpus_gives_its_records(group, tmp_path):
    GROUPS[group](tmp_path)
    assert record_of(tmp_path).splitlines() == lines_of(group)

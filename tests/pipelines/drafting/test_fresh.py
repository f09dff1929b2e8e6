"""Pages in the layouts of real catalogue families, with invented makers and figures, and model-labelled keys.

A whole `add` takes seconds, so most are held to their keys as records, before the checks, which only withhold.
`benchmarks/fresh.py` takes them all the whole way.
"""

import os
from collections import Counter

import pytest

from benchmarks import fresh
from gearhouse.extract.runner.page_reader import PageReader
from gearhouse.pipelines.book.source_tables import gather
from gearhouse.pipelines.drafting import draft_recipe
from gearhouse.pipelines.drafting.trials import is_sound
from gearhouse.pipelines.mapping.apply_recipe import apply_recipe
from gearhouse.pipelines.recipes.recipe import load_recipe

_NOT_WHOLE = {
    "13/german-servo-worm-centre-distance-blocks-p1-t2-pairs-under-speeds": "nothing",  # its header is not found
    "14/oil-swedish-manual-positions-down-sizes-across-beside-oil-grades": "nothing",  # no Swedish is known
    "15/dimensions-polish-english-bevel-helical-sizes-down-two-tables": "nothing",  # its header is not found
    "15/us-shaft-mount-input-rpm-down-actual-ratio-in-size-heading": "nothing",  # name and ratio share a cell
    "16/french-shaft-mounted-capacities-index-and-exact-reduction-three-speeds": "nothing",  # it asks for the model
    "16/ukrainian-cylindrical-reducers-type-ratio-torque-radial-loads-and-mass": "nothing",  # no Ukrainian is known
}
_DOCUMENTS = {f"{path.parent.name}/{path.stem}": path for path in sorted(fresh.BATCHES.glob("*/*.pdf"))}


@pytest.fixture(scope="module")
def reader():
    with PageReader(workers=1) as reader:
        yield reader


def as_records(pages, keys, folder):
    (folder / "recipe.yaml").write_text(draft_recipe(pages), encoding="utf-8")
    records = apply_recipe(load_recipe(folder / "recipe.yaml"), gather(pages)).records
    counts = Counter()
    for view, key in keys.items():
        own = [record for record in records if record.subject.name == view and is_sound(record)]
        rows = [{name: None if it.problem else it.value for name, it in record.values.items()} for record in own]
        counts += fresh.compare(view, key, rows)
    return counts


# All of them take seven minutes.
@pytest.mark.parametrize("name", list(_DOCUMENTS)[:: 1 if os.environ.get("ALL_FRESH") else 4])
def test_a_document_gives_its_key_and_nothing_else(name, reader, tmp_path):
    document = _DOCUMENTS[name]
    keys = fresh.keys_of(document)
    if "service_factor" in keys:
        counts = fresh.score(document, tmp_path)
    else:
        counts = as_records(list(reader.read(document)), keys, tmp_path)
    assert fresh.standing(counts) == _NOT_WHOLE.get(name, "whole"), counts

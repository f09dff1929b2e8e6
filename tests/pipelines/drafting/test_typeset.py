"""Known figures, typeset in many layouts and styles, come back through a drafted recipe with none wrong."""

import random
from string import ascii_uppercase

import pytest
from reportlab.platypus import PageBreak

import gearhouse
from tests.helpers import query
from tests.pipelines.drafting.layouts import LAYOUTS, Range
from tests.pipelines.drafting.styles import CYRILLIC_FONT, LANGUAGES, Style
from tests.specimens.typeset import write_pdf

_PUBLISHED = """
    select 'ratings', model, ratio, n1_rpm, field, figure
    from (unpivot ratings on power_kw, torque_nm into name field value figure)
    union all
    select 'gearmotors', model, ratio, round(power_kw, 3), field, figure
    from (unpivot gearmotors on torque_nm, service_factor into name field value figure)
"""
_OTHERS = """
    select 'dimensions', model, symbol, null, 'value', value from dimensions
    union all select 'oil_quantities', model, mounting, null, 'litres', litres from oil_quantities
"""


def catalogue(languages, seed):
    """Every layout once, each for a series and in a style of its own: no entry may claim another's tables."""
    rng = random.Random(seed)
    story, printed = [], {}
    for at, name in enumerate(rng.sample(sorted(LAYOUTS), len(LAYOUTS))):
        units = Range(f"B{ascii_uppercase[at]}", Style.random(rng.choice(languages), rng), rng)
        story += [*LAYOUTS[name](units), PageBreak()]
        printed |= units.printed
    return story, printed


@pytest.mark.parametrize(("seed", "languages"), list(enumerate(["en", "it de fr", "es pt tr", "ru zh"])))
def test_every_layout_gives_back_its_figures(tmp_path, seed, languages):
    if "ru" in languages and not CYRILLIC_FONT:
        pytest.skip("no font with Cyrillic letters")
    assert set(languages.split()) <= set(LANGUAGES)
    story, printed = catalogue(languages.split(), seed)

    result = gearhouse.add(write_pdf(tmp_path / "unknown.pdf", story, wide=True), workspace=tmp_path, workers=1)

    rows = query(tmp_path, _PUBLISHED) + query(tmp_path, _OTHERS)
    published = {row[:-1]: row[-1] for row in rows}
    assert result.ok
    assert published == pytest.approx({key: printed.get(key) for key in published})
    assert len(published) >= 0.93 * len(printed)

"""Known figures, typeset in many layouts and styles, come back through a draft: none wrong, none lost unnamed."""

import random
from collections import Counter, defaultdict
from string import ascii_uppercase

import pytest
from reportlab.platypus import PageBreak
from reportlab.platypus.flowables import CallerMacro

import gearhouse
from tests.helpers import query
from tests.pipelines.drafting.layouts import LAYOUTS, Range
from tests.pipelines.drafting.styles import DEJAVU, NEED_DEJAVU, Style
from tests.specimens.typeset import write_pdf

pytestmark = pytest.mark.slow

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
_KEPT = "select page, raw_text from quarantine union all select page, text from specifications"
# A table that waits for an answer has its question as its note.
_EXPLAINED = "select page, x0, top, x1, bottom from source_tables where claimed_by is null and note is not null"
_LANGUAGES = ("en", "it de fr", "es pt tr", "ru zh", "pl cs nl", "ja ko")  # of each catalogue


def catalogue(languages, seed):
    """Every layout once, each for a series and in a style of its own: no entry may claim another's tables.

    The second result fills as the story is set: each layout's last page, with its name and its range.
    """
    rng = random.Random(seed)
    story, endings = [], {}

    def ending(*layout):
        return CallerMacro(lambda macro: endings.setdefault(macro.canv.getPageNumber(), layout))

    for at, name in enumerate(rng.sample(sorted(LAYOUTS), len(LAYOUTS))):
        units = Range(f"B{ascii_uppercase[at]}", Style.random(rng.choice(languages), rng), rng)
        story += [*LAYOUTS[name](units), ending(name, units), PageBreak()]
    return story, endings


def named_texts(workspace, pdf):
    """The page and text of each cell that is quarantined, a specification, or in a table with a note."""
    yield from query(workspace, _KEPT)
    for page, x0, top, x1, bottom in query(workspace, _EXPLAINED):
        for cell in (cell for table in gearhouse.read_tables(pdf, pages=[page], workers=1) for cell in table["cells"]):
            left, upper, right, lower = cell["bbox"]
            if x0 <= (left + right) / 2 <= x1 and top <= (upper + lower) / 2 <= bottom:
                yield page, cell["text"]


@pytest.mark.parametrize(("seed", "languages"), list(enumerate(_LANGUAGES)))
@pytest.mark.usefixtures("prebuilt")
def test_every_figure_is_published_rightly_or_named(tmp_path, seed, languages):
    if NEED_DEJAVU & set(languages.split()) and not DEJAVU:
        pytest.skip("no font with these letters")
    story, endings = catalogue(languages.split(), seed)
    pdf = write_pdf(tmp_path / "unknown.pdf", story, wide=True)
    assert len(endings) == len(LAYOUTS)

    result = gearhouse.add(pdf, workspace=tmp_path, workers=1)

    printed = {key: figure for _, units in endings.values() for key, figure in units.printed.items()}
    published = {row[:-1]: row[-1] for row in query(tmp_path, _PUBLISHED) + query(tmp_path, _OTHERS)}
    assert result.ok
    assert published == pytest.approx({key: printed.get(key) for key in published})

    named = defaultdict(Counter)
    for page, text in named_texts(tmp_path, pdf):
        named[min(last for last in endings if last >= page)][text] += 1
    lost = {
        (last, name): Counter(text for key, text in units.texts.items() if key not in published) - named[last]
        for last, (name, units) in endings.items()
    }
    assert {layout: texts for layout, texts in lost.items() if texts} == {}
    print("SHARE", languages, len(published) / len(printed))
    assert len(published) == len(printed)

"""A glyph that is printed twice is read once, however narrow. Two that stand side by side are both read."""

from functools import partial

import pytest

import gearhouse
from tests.corpus import CORPUS, needs_corpus
from tests.extract.printing import ROWS, pdf, place, table, text, width

pytestmark = pytest.mark.slow

NAMES = {(1, 0): "KB-55D", (2, 0): "A--11", (3, 0): "III.1,5", (4, 0): "-", (5, 0): "Mill"}


def assert_is_read(tmp_path, draw, beneath=""):
    own = {at: lambda _, x, y, name=name: draw(name, x, y) for at, name in NAMES.items()}
    (tmp_path / "page.pdf").write_bytes(pdf(beneath + table(draw, own)))
    (found,) = gearhouse.read_tables(tmp_path / "page.pdf", workers=1)
    printed = {(row, col): words for row, line in enumerate(ROWS) for col, words in enumerate(line)} | NAMES
    assert {(cell["row"], cell["col"]): cell["text"] for cell in found["cells"]} == printed


def letter_by_letter(words, x, y, draw=text, tracking=0.0):
    return "".join(draw(letter, x + width(words[:at]) + at * tracking, y) for at, letter in enumerate(words))


@pytest.mark.parametrize("by_letter", [False, True])
@pytest.mark.parametrize(("right", "down"), [(0, 0), (0.4, 0), (0.8, 0), (1.1, 0), (1.3, 1.0), (-1.3, 0.5)])
def test_a_bold_face_or_a_shadow(tmp_path, right, down, by_letter):
    def twice(words, x, y):
        return text(words, x, y) + text(words, x + right, y - down)

    assert_is_read(tmp_path, partial(letter_by_letter, draw=twice) if by_letter else twice)


@pytest.mark.parametrize(("scale", "tracking"), [(0.6, 0), (1, -0.5)])
def test_narrow_letters_side_by_side_are_no_copies(tmp_path, scale, tracking):
    def draw(words, x, y):
        return f"q {scale} 0 0 1 {x} {y} cm {letter_by_letter(words, 0, 0, tracking=tracking)} Q\n"

    assert_is_read(tmp_path, draw)


def test_a_hyphen_that_ends_its_text_object_over_hidden_text(tmp_path):
    """What lies over hidden text is read again without its neighbours, and PDFium then sees a line's end."""

    def draw(words, x, y):
        head, hyphen, tail = words.partition("-")
        return text(head + hyphen, x, y) + text(tail, x + width(head + hyphen), y)

    hidden = "".join(text("x", place(row, 0)[0] + 2, place(row, 0)[1]) for row in (1, 2))
    assert_is_read(tmp_path, draw, f"q 0 0 1 1 re W n {hidden} Q\n")


@needs_corpus
def test_a_real_catalogues_models_have_one_hyphen():
    tables = gearhouse.read_tables(CORPUS / "pdf" / "meccfor-wbs.pdf", pages=[10], workers=1)
    models = {cell["text"] for found in tables for cell in found["cells"] if "WQG" in cell["text"]}
    assert {"WQG-55D", "WQG-55SD", "WQG-6D", "WQG-65D", "WQG-65SD", "WQG-7D"} <= models
    assert not [model for model in models if "--" in model]

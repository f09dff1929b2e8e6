import pypdfium2 as pdfium
import pytest

from gearhouse.extract.pdf.page import hidden_characters, page_content


def text(words: str, x: int = 50) -> str:
    return f"BT /F 10 Tf {x} 700 Td ({words}) Tj ET "


def layer(name: str, content: str) -> str:
    return f"/OC /{name} BDC {content} EMC "


def layered(content: str, form: str = "", form_entries: str = "", rotate: int = 0) -> pdfium.PdfPage:
    """A page with the layers /On and /Off, and the form /Form."""
    resources = (
        "/Resources << /Font << /F 4 0 R >> /Properties << /On 5 0 R /Off 6 0 R >> /XObject << /Form 8 0 R >> >>"
    )
    objects = [
        "<< /Type /Catalog /Pages 2 0 R /OCProperties << /OCGs [5 0 R 6 0 R] /D << /OFF [6 0 R] >> >> >>",
        "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
        f"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] /Rotate {rotate} {resources} /Contents 7 0 R >>",
        "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>",
        "<< /Type /OCG /Name (Metric) >>",
        "<< /Type /OCG /Name (Inch) >>",
        f"<< /Length {len(content)} >>\nstream\n{content}\nendstream",
        f"<< /Subtype /Form /BBox [0 0 595 842] {form_entries} /Length {len(form)} >>\nstream\n{form}\nendstream",
    ]
    body = "".join(f"{number} 0 obj\n{each}\nendobj\n" for number, each in enumerate(objects, 1))
    return pdfium.PdfDocument(f"%PDF-1.5\n{body}trailer << /Root 1 0 R >>\n%%EOF".encode())[0]


def words(page: pdfium.PdfPage) -> list[str]:
    return [word.text for word in page_content(page, 1).words]


@pytest.mark.parametrize("rotate", [0, 90])
@pytest.mark.parametrize("hidden", ["1239", "140"])
def test_only_the_layer_that_is_on_is_read(hidden: str, rotate: int) -> None:
    page = layered(layer("Off", text(hidden)) + layer("On", text("140")) + text("Nm", 90), rotate=rotate)
    assert words(page) == ["140", "Nm"]


@pytest.mark.parametrize(
    ("content", "entries", "expected"),
    [
        ("/Form Do", "/OC 6 0 R", ["Nm"]),
        (layer("Off", "/Form Do"), "", ["Nm"]),
        ("/Form Do", "/OC 5 0 R", ["140", "Nm"]),
        ("/Form Do", "", ["140", "Nm"]),
    ],
)
def test_a_form_may_be_a_layer(content: str, entries: str, expected: list[str]) -> None:
    assert words(layered(f"{content} {text('Nm', 90)}", text("140"), entries)) == expected


def test_one_of_two_forms_that_cover_each_other_is_read() -> None:
    assert words(layered("/Form Do /Form Do", "1 g 0 0 595 842 re f 0 g " + text("140"))) == ["140"]


def test_rules_of_a_layer_that_is_off_part_nothing() -> None:
    page = layered(layer("Off", "50 600 m 300 600 l S") + layer("On", "50 500 m 300 500 l S"))
    assert [round(rule.position) for rule in page_content(page, 1).rules] == [342]


def test_the_page_is_left_as_it_was() -> None:
    page = layered(layer("Off", text("1239")) + layer("On", text("140", 90)))
    assert words(page) == words(page) == ["140"]
    assert "".join(character for character, _ in hidden_characters(page)) == "1239"

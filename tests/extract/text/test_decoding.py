import pytest

from gearhouse.extract.errors import UnreadableFileError
from gearhouse.extract.text.decoding import decode_text

TEXT = "Größe;n₂ ≤ 50 °C\n802;4,4\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_unicode_forms(encoding, line_end):
    assert decode_text(TEXT.replace("\n", line_end).encode(encoding), "a.csv") == TEXT


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Größe;Ø 40;20 °C;kgm²;l'unità è 5 ÷ 8", "cp1252"),
        ("Çevrim oranı;Çıkış devri;Ağırlık", "cp1254"),
        ("Przełożenie;Prędkość wyjściowa", "cp1250"),
        ("Мощность, кВт;Момент, Нм", "cp1251"),
        ("型号;额定功率;输出扭矩", "gb18030"),
        ("Größe;Übersetzung;Kühlung;für", "cp850"),
    ],
)
def test_code_pages(text, encoding):
    assert decode_text(text.encode(encoding), "a.csv") == text


def test_unknown_code_page_is_not_guessed():
    with pytest.raises(UnreadableFileError, match=r"a\.csv, line 2: .*ambiguous.*UTF-8"):
        decode_text("model\nรุ่น กำลังไฟฟ้า แรงบิด".encode("cp874"), "a.csv")


def test_mixed_encodings_name_the_line():
    with pytest.raises(UnreadableFileError, match=r"line 3: .*mixes encodings"):
        decode_text(TEXT.encode() + "Kühlung".encode("cp1252"), "a.csv")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Prędkość wyjściowa", "cp1250"),
        ("Wielkość;Ciężar", "cp1250"),
        ("Wał", "cp1250"),
        ("Obciążenie", "cp1250"),
        ("Převod;Otáčky", "cp1250"),
        ("Нм", "cp1251"),
        ("转速", "gb18030"),
    ],
)
def test_short_text_is_not_taken_for_western(text, encoding):
    with pytest.raises(UnreadableFileError, match="ambiguous") as refusal:
        decode_text(text.encode(encoding), "a.csv")
    assert "(cp1252) or" in str(refusal.value)


@pytest.mark.parametrize("text", ["Velocità", "Tamaño", "Potência", "Vægt;Størrelse", "Torque¹;dm³", "Arrêt;Système"])
def test_short_western_text_is_read(text):
    assert decode_text(text.encode("cp1252"), "a.csv") == text

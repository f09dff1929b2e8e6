"""The ways in which makers dress the same figures: language, units, number style, ruling and labels."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import TTFont

from tests.specimens import typeset

_TERMS = "model|ratio|n1|n2|torque|power|peak|output_power|motor|motor_power|factor|dimensions|oil"
LANGUAGES = {
    "en": "Size|Ratio|Input speed|Output speed|Output torque|Input power|Peak torque|Output power|Motor|Motor power"
    "|Service factor|Dimensions|Oil quantity",
    "it": "Grandezza|Rapporto|Velocità entrata|Velocità uscita|Coppia in uscita|Potenza entrata|Coppia di picco"
    "|Potenza uscita|Motore|Potenza motore|Fattore di servizio|Dimensioni|Quantità di olio",
    "de": "Baugröße|Übersetzung|Antriebsdrehzahl|Abtriebsdrehzahl|Abtriebsmoment|Antriebsleistung|Spitzenmoment"
    "|Abtriebsleistung|Motor|Motorleistung|Betriebsfaktor|Abmessungen|Ölmenge",
    "fr": "Taille|Rapport|Vitesse d'entrée|Vitesse de sortie|Couple de sortie|Puissance d'entrée|Couple de pointe"
    "|Puissance de sortie|Moteur|Puissance moteur|Facteur de service|Dimensions|Quantité d'huile",
    "es": "Tamaño|Relación|Velocidad de entrada|Velocidad de salida|Par de salida|Potencia de entrada|Par de pico"
    "|Potencia de salida|Motor|Potencia del motor|Factor de servicio|Dimensiones|Cantidad de aceite",
    "pt": "Tamanho|Redução|Rotação de entrada|Rotação de saída|Torque de saída|Potência de entrada|Torque de pico"
    "|Potência de saída|Motor|Potência do motor|Fator de serviço|Dimensões|Quantidade de óleo",
    "tr": "Tip|Tahvil|Giriş devri|Çıkış devri|Çıkış momenti|Giriş gücü|Tepe momenti|Çıkış gücü|Motor|Motor gücü"
    "|Servis faktörü|Ölçüler|Yağ miktarı",
    "ru": "Типоразмер|Передаточное число|Входная скорость|Выходная скорость|Крутящий момент|Входная мощность"
    "|Пиковый момент|Выходная мощность|Двигатель|Мощность двигателя|Сервис-фактор|Размеры|Объём масла",
    "zh": "型号|传动比|输入转速|输出转速|输出扭矩|输入功率|峰值扭矩|输出功率|电机|电机功率|使用系数|外形尺寸|润滑油量",
    "pl": "Wielkość|Przełożenie|Prędkość wejściowa|Prędkość wyjściowa|Moment wyjściowy|Moc wejściowa|Moment szczytowy"
    "|Moc wyjściowa|Silnik|Moc silnika|Współczynnik pracy|Wymiary|Ilość oleju",
    "cs": "Velikost|Převodový poměr|Vstupní otáčky|Výstupní otáčky|Výstupní krouticí moment|Vstupní výkon"
    "|Špičkový moment|Výstupní výkon|Motor|Výkon motoru|Provozní součinitel|Rozměry|Množství oleje",
    "nl": "Bouwgrootte|Overbrenging|Ingaand toerental|Uitgaand toerental|Uitgaand koppel|Ingaand vermogen|Piekkoppel"
    "|Uitgaand vermogen|Motor|Motorvermogen|Bedrijfsfactor|Afmetingen|Oliehoeveelheid",
    "ja": "枠番|減速比|入力回転数|出力回転数|許容出力トルク|入力容量|ピークトルク|出力容量|モータ|モータ容量"
    "|サービスファクタ|外形寸法|給油量",
    "ko": "형번|감속비|입력 회전수|출력 회전수|출력 토크|입력 동력|피크 토크|출력 동력|모터|모터 용량|서비스 팩터"
    "|외형 치수|급유량",
}
_SYMBOLS = {"ratio": "i", "n1": "n1", "n2": "n2", "torque": "M2", "power": "P1", "output_power": "P2", "factor": "fs"}
_SYMBOLS |= {"peak": "T2B", "motor_power": "Pm"}
_IN_RUSSIAN = {"Nm": "Нм", "kNm": "кНм", "kW": "кВт", "rpm": "об/мин", "mm": "мм", "l": "л"}
WORTH = {"Nm": 1, "kNm": 1000, "daNm": 10, "lb-in": 0.1129848290276167, "kW": 1, "hp": 0.745699872}
_CID_FONTS = {"zh": "STSong-Light", "ja": "HeiseiKakuGo-W5", "ko": "HYGothic-Medium"}
NEED_DEJAVU = {"ru", "pl", "cs"}  # reportlab's own fonts lack their letters
DEJAVU = next(Path("/usr/share/fonts").rglob("DejaVuSans.ttf"), None)


@cache
def font_for(language):
    if language in _CID_FONTS:
        pdfmetrics.registerFont(UnicodeCIDFont(_CID_FONTS[language]))
        return _CID_FONTS[language]
    if language in ("tr", *NEED_DEJAVU):
        pdfmetrics.registerFont(TTFont(language, str(DEJAVU) if language in NEED_DEJAVU else "Vera.ttf"))
        return language
    return None


@dataclass(frozen=True)
class Style:
    language: str
    look: str
    labels: str  # words, symbols or both
    torque_unit: str
    power_unit: str
    speed_unit: str
    decimal: str
    thousands: str

    @classmethod
    def random(cls, language, rng):
        is_american = language == "en" and rng.random() < 0.5
        decimal = "." if language in ("en", *_CID_FONTS) else rng.choice(".,,")
        return cls(
            language,
            rng.choice(["ruled", "ruled", "shaded", "header-ruled", "unruled"]),
            rng.choice(["words", "symbols", "both"]),
            "lb-in" if is_american else rng.choice(["Nm", "Nm", "kNm", "daNm"]),
            "hp" if is_american else "kW",
            rng.choice(["rpm", "min-1", "r/min"]),
            decimal,
            rng.choice(["", "", " ", "," if decimal == "." else "."]),
        )

    def word(self, term):
        return dict(zip(_TERMS.split("|"), LANGUAGES[self.language].split("|"), strict=True))[term]

    def unit(self, name):
        return _IN_RUSSIAN.get(name, name) if self.language == "ru" else name

    def label(self, term, between="\n"):
        units = {"torque": self.torque_unit, "peak": self.torque_unit, "n1": self.speed_unit, "n2": self.speed_unit}
        unit = self.power_unit if "power" in term else units.get(term)
        parts = [self.word(term)] if self.labels != "symbols" or term not in _SYMBOLS else []
        parts += [_SYMBOLS[term]] if self.labels != "words" and term in _SYMBOLS else []
        return between.join([*parts, f"[{self.unit(unit)}]"] if unit else parts)

    def speed(self, n1):
        lead = f"{self.word('n1')} " if self.labels == "words" else "n1 = "
        return f"{lead}{n1} {self.unit(self.speed_unit)}"

    def number(self, figure):
        text = f"{figure:,.10g}" if figure >= 1000 else f"{figure:g}"
        return text.translate(str.maketrans({",": self.thousands, ".": self.decimal}))

    def table(self, rows, header_rows=1, caption=None, look=None):
        above = [self.heading(caption)] if caption else []
        font = font_for(self.language)
        return typeset.table(rows, header_rows=header_rows, look=look or self.look, size=6, above=above, font=font)

    def heading(self, words):
        return typeset.heading(words, font_for(self.language))

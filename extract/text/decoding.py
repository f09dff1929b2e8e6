"""The one place where users' text files are decoded.

Code pages are told apart here because charset-normalizer misreads short tables: `Ø 40` as `Ř 40`, `Тип` as `Ňčď`.
"""

import codecs
import re

from ..errors import UnreadableFileError

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SYMBOLS = "°±²³¹µ×÷·–—‘’‚“”„•…€£¥Øø½¼¾§©®™«»´ºª¿¡‰№≤≥\xa0\xad"
# Each code page with the letters of the languages that it serves. The commonest comes first.
_ALPHABETS = {
    "cp1252": "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ",
    "cp1254": "âçğıİîöşûüäßéè",
    "cp1250": "áäąćčďéęěíłĺľńňóôöőřśšťúůüűýźżžăâîşţß",
    "cp1251": "абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґ",
    "gb18030": "",
    "cp850": "àáâãäçèéêìíñòóôõöùúüß",
    "mac_roman": "àáâãäçèéêìíñòóôõöùúüß",
}
# What other languages turn into under cp1252, and Western ones seldom write.
_UNWESTERN = re.compile(
    r"œ(?![uil])|æ(?![a-z])|ê(?![nms]|t[eé])|ñ(?![aeiouáéíóú])|\w¿|[£¥][a-zó]{2}|[aeiouyó]³|[³¹][a-z]"  # Polish
    r"|[ìù][a-z]|ø[eií]|è[aeiík]"  # Czech
    r"|^(?=.*[à-öù-ÿ])[^a-z]{2,}$",  # Cyrillic and Chinese
    re.I,
)
_CONTROL = r"[\x00-\x08\x0e-\x19\x1c-\x1f]"
_FIX = "Save it as UTF-8."

_UTF16_SAMPLE = 4096  # bytes: enough to hold some digits and line ends
_UTF16_MIN_ZEROS = 0.05  # of the bytes: even Chinese tables have this many digits and separators
_UTF16_LOPSIDED = 4  # times as many zeros in one half of the pairs; binary data has them in both
_BINARY_SAMPLE = 8192  # characters: binary formats show in their headers
_STRAY_CONTROLS = 2  # a converter may leave a few in the shortest text
_MAX_CONTROLS = 0.01  # of the characters; random bytes have nine times as many
_UTF8_PER_BROKEN = 2  # sound characters for each broken one; a code page forms fewer by chance
_SPELLING_SAMPLE = 200_000  # characters: bounds the time that a large file takes
_MAX_ODDNESS = 0.2  # of the words: leaves room for names and symbols that no alphabet lists
_MAX_UNWESTERN = 0.5  # of the disputed words: French and footnotes match now and then, Polish nearly always
_FOREIGN_RUN = 7  # characters beyond ASCII in a row: no word in a Latin script has so many
_MAX_ALL_ACCENTED = 2  # letters: "à" and "üç" are words, longer ones hold an ASCII letter


def decode_text(data: bytes, name: str) -> str:
    """The file's text, with no byte-order mark and with `\\n` between lines."""
    encoding = _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding or "utf-8", "replace").count("\n") + 1
        if encoding or _is_mostly_utf8(data):
            raise UnreadableFileError(
                f"{name}, line {line}: the file is {(encoding or 'utf-8').upper()}, "
                f"but byte 0x{data[error.start]:02x} is not: it is damaged or mixes encodings. {_FIX}"
            ) from None
        _refuse_binary(data.decode("latin-1"), name)
        text = _decode_code_page(data, name, line)
    text = text.rstrip("\x00\x1a")  # padding, and the end-of-file mark of DOS
    _refuse_binary(text, name)
    text = text.replace("\ufeff", "")
    return re.sub(r"\r+\n|\r", "\n", text) if "\r" in text else text


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows in the zero half of each digit, space and line end.
    sample = data[:_UTF16_SAMPLE]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > max(_UTF16_MIN_ZEROS * len(sample), _UTF16_LOPSIDED * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _refuse_binary(text: str, name: str) -> None:
    sample = text[:_BINARY_SAMPLE]
    if len(re.findall(_CONTROL, sample)) > max(_STRAY_CONTROLS, _MAX_CONTROLS * len(sample)):
        raise UnreadableFileError(f"{name}: this is binary data, not text.")
    if "\x00" in text:
        line = text.count("\n", 0, text.index("\x00")) + 1
        raise UnreadableFileError(f"{name}, line {line}: a NUL byte stands in the text; the file is damaged or binary.")


def _is_mostly_utf8(data: bytes) -> bool:
    text = data.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    return len(re.findall(r"[^\x00-\x7f]", text)) - broken >= _UTF8_PER_BROKEN * broken


def _decode_code_page(data: bytes, name: str, line: int) -> str:
    """Take the code page under which the text spells words. They all agree on digits and ASCII."""
    readings: dict[str, str] = {}
    for encoding in _ALPHABETS:
        try:
            readings[encoding] = data.decode(encoding)
        except UnicodeDecodeError:
            continue
    oddness = {encoding: _oddness(text[:_SPELLING_SAMPLE], encoding) for encoding, text in readings.items()}
    least = min(oddness.values())
    best = [encoding for encoding in readings if oddness[encoding] == least]
    windows = [encoding for encoding in best if encoding not in ("cp850", "mac_roman")]
    best = windows or best
    text = readings[best[0]]
    rivals = [encoding for encoding in best if readings[encoding] != text]
    # A tie goes to the commonest code page, unless the words in dispute look foreign to it.
    western = best[0] == "cp1252" and not any(_looks_unwestern(text, readings[rival]) for rival in rivals)
    if least <= _MAX_ODDNESS and (western or not rivals):
        return text
    others = [encoding for encoding in readings if readings[encoding] != text]
    likeliest = [best[0], *sorted(others, key=oddness.__getitem__)[:1]]
    examples = " or ".join(f"{_first_foreign_word(readings[encoding])!r} ({encoding})" for encoding in likeliest)
    raise UnreadableFileError(
        f"{name}, line {line}: the file is not UTF-8 and its encoding is ambiguous: it may say {examples}. {_FIX}"
    )


def _looks_unwestern(western: str, rival: str) -> bool:
    disputed = set(_foreign_words(western[:_SPELLING_SAMPLE])) - set(_foreign_words(rival[:_SPELLING_SAMPLE]))
    return sum(bool(_UNWESTERN.search(word)) for word in disputed) > _MAX_UNWESTERN * len(disputed)


def _foreign_words(text: str) -> list[str]:
    return [word for word in re.findall(r"[A-Za-z\x80-\U0010ffff]+", text) if not word.isascii()]


def _first_foreign_word(text: str) -> str:
    return next(iter(_foreign_words(text)), "")[:30]


def _oddness(text: str, encoding: str) -> float:
    """The share of words beyond ASCII that no language of this code page would write."""
    words = _foreign_words(text)
    return sum(not _is_plausible(word, encoding) for word in words) / max(len(words), 1)


def _is_plausible(word: str, encoding: str) -> bool:
    if encoding == "gb18030":
        # Rows A1 to D7 hold the punctuation and the common characters.
        common = all(char.isascii() or b"\xa1\xa1" <= char.encode(encoding) < b"\xd8" for char in word)
        return common and not re.search(r"[a-z][^\x00-\x7f][a-z]", word)
    if encoding != "cp1251" and re.search(rf"[^\x00-\x7f\xa0]{{{_FOREIGN_RUN}}}", word):
        return False
    alphabet = _ALPHABETS[encoding]
    letters = alphabet + alphabet.upper()
    if any(not char.isascii() and char not in letters and char not in _SYMBOLS for char in word):
        return False
    if re.search(r"[A-Za-z][³¹¿¡£¥±¼½¾§©®‰„‚][a-z]|[^\x00-\x7f\W]{2}[±¼½¾§©÷×]", word):
        return False
    for run in re.findall(f"[A-Za-z{letters}]+", word):
        foreign = sum(not char.isascii() for char in run)
        if encoding == "cp1251":
            if 0 < foreign < len(run):
                return False
        elif (foreign == len(run) > _MAX_ALL_ACCENTED) or re.search(
            f"[a-z][{alphabet.upper().replace('SS', '').replace('I', '')}]", run
        ):
            return False
    return True

"""Which encoding a text file is in, judged by its bytes and by how its words would be spelled."""

import codecs
import re
from itertools import pairwise
from string import ascii_lowercase

from xlbond.table.options import TableError

_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32",
    codecs.BOM_UTF32_BE: "UTF-32",
    codecs.BOM_UTF16_LE: "UTF-16",
    codecs.BOM_UTF16_BE: "UTF-16",
}
_WESTERN = "Windows-1252"
_CYRILLIC = "Windows-1251"
# Of those that spell a file's words equally well, the first is taken.
_SPELLED = [_WESTERN, "Windows-1250", "Windows-1254", "Windows-1257", _CYRILLIC]
_SPELLED += ["ISO-8859-2", "CP850", "MacRoman"]
_DETECTED = [*(f"cp{number}" for number in range(1250, 1258)), "cp866", "koi8_r", "cp874"]
_DETECTED += ["cp932", "euc_jp", "gb18030", "big5", "cp949"]
_ACCENTS = {
    "French": "àâæçéèêëîïôœùûüÿ",
    "German": "äöüßé",
    "Spanish and Catalan": "áéíóúüñàèòïçºª",
    "Portuguese": "áâãàçéêíóôõúüºª",
    "Italian": "àèéìòóù",
    "Nordic": "åäöæøéü",
    "Icelandic": "áðéíóúýþæöø",
    "Estonian": "äöõüšž",
    "Czech and Slovak": "áäčďéěíĺľňóôŕřšťúůýž",
    "Polish": "ąćęłńóśźż",
    "Hungarian": "áéíóöőúüű",
    "Croatian and Slovene": "čćđšž",
    "Romanian": "ăâîşţ",
    "Turkish": "âçğıîöşûü",
    "Latvian": "āčēģīķļņšūž",
    "Lithuanian": "ąčęėįšųūž",
}
_ALPHABETS = [set(ascii_lowercase + accents) for accents in _ACCENTS.values()]
_ALPHABETS.append(set("абвгдеёжзийклмнопрстуфхцчшщъыьэюяєіїґ"))
_LETTER = r"[^\W\d¹²³¼½¾]"
_PUNCTUATION = "\xa0\xad\xb4\xd7\u2013\u2018\u2019“”«»—…·•°®™©€£"
# What the letters of one code page turn into in another, and no language writes.
_MISSPELT = re.compile(
    rf"""
    ñ(?![aeiouyáéíóú]) | [ìù]\w\w | è[aeiou] | ã[^\Weos]  # Central European, read as Western
    | [^\Wn][ºª]\w | \bð | \wþ\b | [sm]ý\b  # Romanian or Turkish
    | [à-ÿ]{{3}}  # another script
    | {_LETTER} (?:[^\w{_PUNCTUATION}]|[¹²³¼½¾])+ {_LETTER}  # a sign inside a word
    """,
    re.VERBOSE,
)
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_OTHER_SCRIPT = re.compile(rb"[\x80-\xff]{4}|([\x80-\x9f].){3}")


def _as_western(error: UnicodeError) -> tuple[str, int]:
    """Rows that were pasted together may hold both UTF-8 and Windows-1252."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode(_WESTERN, "replace"), error.end


codecs.register_error("xlbond.western", _as_western)


def decoding(encoding: str) -> tuple[str, str]:
    """The codec to open a file with, and its handler of bytes that do not fit."""
    if encoding == _WESTERN or codecs.lookup(encoding).name == "utf-8":
        return "utf-8-sig", "xlbond.western"
    return encoding, "replace" if encoding in _SPELLED else "strict"


def wide_encoding(start: bytes) -> str | None:
    """UTF-16 or UTF-32, if a file's start shows it."""
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    if start.count(0) > len(start) / 4:
        return "UTF-16-BE" if start[::2].count(0) > start[1::2].count(0) else "UTF-16-LE"
    return None


def code_page(lines: bytes) -> str:
    """The encoding of lines that are not UTF-8.

    A few accents among plain letters are too few for a statistical detector, so spelling decides.

    >>> [code_page("Skarb Państwa".encode("cp1250")), code_page("España".encode("cp1252"))]
    ['Windows-1250', 'Windows-1252']
    """
    words = {word for word in _WORD.findall(lines) if not word.isascii()}

    def misspelt(encoding: str) -> int:
        return sum(_is_misspelt(word.decode(encoding, "replace")) for word in words)

    spelled = min(_SPELLED, key=misspelt)
    # Greek or Hebrew, read as Cyrillic, is spelled as well as Russian is.
    is_sure = spelled != _CYRILLIC and misspelt(spelled) <= len(words) / 10
    if is_sure or not _OTHER_SCRIPT.search(lines):
        return spelled
    from charset_normalizer import from_bytes

    best = from_bytes(lines, cp_isolation=_DETECTED).best()
    if best is None:
        reason = "it is no workbook, and no text in a usual encoding"
        raise TableError(reason, "encoding", ("NAME",))
    return best.encoding


def _is_misspelt(word: str) -> bool:
    small = word.replace("İ", "i").lower()
    letters = set(filter(str.isalpha, small))
    has_inner_capital = any(
        first.islower() and second.isupper() and not second.isascii()
        for first, second in pairwise(word)
    )
    return (
        has_inner_capital
        or "\ufffd" in word
        or not any(letters <= alphabet for alphabet in _ALPHABETS)
        or _MISSPELT.search(small) is not None
    )

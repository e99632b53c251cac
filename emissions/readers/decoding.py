"""Bytes to text."""

import codecs
import re
import unicodedata
from contextlib import suppress
from functools import cache

from charset_normalizer import from_bytes

from emissions.messages import say
from emissions.readers.errors import ReadError, excerpt
from emissions.readers.language.words import SPELLINGS

CODE_PAGES = {
    "cp1252": "Windows-1252",
    "cp950": "Big5",
    "cp932": "Shift-JIS",
    "gb18030": "GB18030",
    "euc_jp": "EUC-JP",
    "cp949": "Windows-949",
    "cp1250": "Windows-1250",
    "cp1251": "Windows-1251",
    "cp850": "DOS-850",
}
# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_EVIDENCE = [word for word in SPELLINGS if len(word) > 1 and not word.isascii()] + [
    "μg",
    "°c",
    "·h",
    "・h",
    "‧h",
    "×10",
]
_SAMPLE = 20_000
_WIDER = {"big5": "cp950", "shift_jis": "cp932", "gb2312": "gb18030", "gbk": "gb18030", "euc_kr": "cp949"}
# The codes left for users' own characters, mostly for names, where Python's codecs have no place for them.
_USER_CODES = {
    "cp950": re.compile(rb"[\x81-\xa0\xc6-\xc8\xfa-\xfe][\x40-\x7e\xa1-\xfe]"),
    "cp949": re.compile(rb"[\xc9\xfe][\xa1-\xfe]"),
    "euc_jp": re.compile(rb"[\xf5-\xfe][\xa1-\xfe]"),
}
_PRIVATE = re.compile("[\ue000-\uf7ff]")
# It looks like an empty box but counts as a letter, so a word or a unit that holds it never matches another.
_UNKNOWN_LETTER = "囗"
_USER_CHARACTERS = "emicert-user-characters"


def decode(content: bytes, encoding: str = "") -> tuple[str, str | None]:
    """The text, and the name of its code page where that had to be worked out."""
    if named := encoding or _marked_encoding(content):
        with suppress(ValueError, LookupError):
            page = codecs.lookup(named).name
            return _decoded(content, _WIDER.get(page, page)), None
        raise _not_valid(named)
    with suppress(UnicodeDecodeError):
        return _decoded(content, "utf-8"), None
    for page in _likely_pages(content):
        with suppress(UnicodeDecodeError):
            return _decoded(content, page), CODE_PAGES[page]
    raise _not_valid("UTF-8")


def _not_valid(encoding: str) -> ReadError:
    message = say("The file is not valid %(encoding)s text. Save it as UTF-8.", encoding=excerpt(encoding))
    return ReadError("bad_encoding", message)


def _decoded(content: bytes, page: str) -> str:
    text = content.decode(page, _USER_CHARACTERS if page in _USER_CODES else "strict")
    # U+F06D is the µ of the Symbol typeface, as pasted from Word.
    return _PRIVATE.sub(_UNKNOWN_LETTER, text.replace("\uf06d", "µ"))


def _user_character(error: UnicodeError) -> tuple[str, int]:
    if isinstance(error, UnicodeDecodeError) and (code := _USER_CODES[error.encoding].match(error.object, error.start)):
        return (_hong_kong_character(code[0]) if error.encoding == "cp950" else _UNKNOWN_LETTER), code.end()
    raise error


@cache
def _hong_kong_character(code: bytes) -> str:
    with suppress(UnicodeDecodeError):
        if (character := code.decode("big5hkscs")).isalpha():
            return character
    return _UNKNOWN_LETTER


codecs.register_error(_USER_CHARACTERS, _user_character)


def _likely_pages(content: bytes) -> list[str]:
    """The code pages that show the most known words. None, if broken UTF-8 shows more."""
    lines = (line for line in content.splitlines() if not line.isascii())
    sample = b"\n".join(dict.fromkeys(lines))[:_SAMPLE]
    scores, strict = {}, []
    for page in CODE_PAGES:
        with suppress(UnicodeDecodeError):
            # Decoded as a part, since the sample may end in the middle of a character.
            errors = _USER_CHARACTERS if page in _USER_CODES else "strict"
            scores[page] = _familiarity(codecs.getincrementaldecoder(page)(errors).decode(sample))
            codecs.getincrementaldecoder(page)().decode(sample)
            strict.append(page)
    best = max(scores.values())
    if _familiarity(sample.decode("utf-8", "replace")) > best:
        return []
    pages = sorted((page for page in scores if scores[page] == best), key=lambda page: page not in strict)
    if not best and (likely := from_bytes(sample, cp_isolation=strict).best()):
        pages.sort(key=lambda page: page != likely.encoding)
    return pages


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[0:2000:2], content[1:2000:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > len(even) / 2 > odd.count(0) else None


def _familiarity(text: str) -> int:
    folded = unicodedata.normalize("NFKC", text).casefold()
    return sum(len(word) for word in _EVIDENCE if word in folded) + ("m³" in text) + ("m²" in text)

"""Bytes to text."""

import codecs
import unicodedata
from contextlib import suppress

from charset_normalizer import from_bytes

from emissions.messages import say
from emissions.readers.errors import ReadError, excerpt
from emissions.readers.vocabulary import ALL_WORDS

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
_EVIDENCE = [word for word in ALL_WORDS if not word.isascii()] + ["μg", "°c", "·h", "・h", "‧h", "×10"]
_SAMPLE = 20_000


def decode(content: bytes, encoding: str = "") -> tuple[str, str | None]:
    """The text, and the name of its code page where that had to be worked out."""
    if named := encoding or _marked_encoding(content):
        try:
            return content.decode(named), None
        except (UnicodeError, LookupError):
            message = say("The file is not valid %(encoding)s text. Save it as UTF-8.", encoding=excerpt(named))
            raise ReadError("bad_encoding", message) from None
    with suppress(UnicodeDecodeError):
        return content.decode("utf-8"), None
    # A wrong code page cannot change a number or turn one unit into another: it only garbles words.
    scores = {}
    for page in CODE_PAGES:
        with suppress(UnicodeDecodeError):
            scores[page] = _familiarity(content.decode(page)[:_SAMPLE])
    best = max(scores, key=scores.__getitem__)
    if not scores[best] and (likely := from_bytes(content[:_SAMPLE], cp_isolation=list(scores)).best()):
        best = likely.encoding if likely.encoding in scores else best
    return content.decode(best), CODE_PAGES[best]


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

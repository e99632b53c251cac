"""A label's number, however it was typed or listed."""

import unicodedata

from emissions.searching.queries import LAST_CASE

_SEPARATORS = str.maketrans("/.", "--")


def plain_number(text: str) -> str:
    """A slash or a full stop becomes a hyphen, since the number goes into addresses and the names of files."""
    return "".join(LAST_CASE.sub("", unicodedata.normalize("NFKC", text)).split()).upper().translate(_SEPARATORS)

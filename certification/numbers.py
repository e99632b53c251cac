"""A label's number, however it was typed or listed."""

import re
import unicodedata

# Taiwan's list adds the last kind of case: renewal, addition or change. The label stays the same one.
LAST_CASE = re.compile(r"(?<=\d)(?:\s*[(（]\s*[續增變续变][續增變续变、,，\s]*[)）])+")
_SEPARATORS = str.maketrans("/.", "--")


def plain_number(text: str) -> str:
    """A slash or a full stop becomes a hyphen, since the number goes into addresses and the names of files."""
    return "".join(LAST_CASE.sub("", unicodedata.normalize("NFKC", text)).split()).upper().translate(_SEPARATORS)

"""What a stranger's PDF says of itself. Clues choose the explanation; they never make a file genuine.

The file is searched, never parsed or drawn, so the work is bounded by its size.
"""

import re
import zlib
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from urllib.parse import unquote

from certification.issuing.drawing import NOT_VALID_KEYWORD

_LINK = re.compile(rb"/verify/([^/\s]{1,270})/(?:\?issue=([0-9]{1,6}))?")
_TITLE = re.compile(rb"/Title\s{0,9}(?:\(((?:\\.|[^\\)]){1,400})\)|<([0-9A-Fa-f]{2,400})>)", re.DOTALL)
_ESCAPE = re.compile(rb"\\([0-3]?[0-7]{1,2}|.)", re.DOTALL)
_PACKED_OBJECTS = re.compile(rb"/ObjStm.{0,300}?stream\r?\n", re.DOTALL)
_ENCRYPTION = re.compile(rb"/Encrypt\s{0,9}(?:<<|[0-9]{1,9}\s{1,9}[0-9]{1,5}\s{1,9}R)")
_SIGNATURE = re.compile(rb"/Contents\s{0,9}<(30[0-9A-Fa-f]{200,})>")
_MOST_MATCHES = 20
_MOST_UNPACKED_BYTES = 200_000  # of one stream
_ENDS_BYTES = 1024  # readers look this far for the header and the end mark


@dataclass(frozen=True)
class Clues:
    is_pdf: bool
    is_whole: bool
    is_encrypted: bool
    is_marked_not_valid: bool
    mentions: tuple[tuple[str, int | None], ...]  # labels' numbers, likeliest first, each with any serial
    signatures: frozenset[bytes]


def clues_in(content: bytes) -> Clues:
    searched = b"\n".join([content, *_unpacked(content)])
    links = [
        (unquote(_text(_unescaped(link[1]))), int(link[2]) if link[2] else None)
        for link in islice(_LINK.finditer(searched), _MOST_MATCHES)
    ]
    titles = [(_title(title), None) for title in islice(_TITLE.finditer(searched), _MOST_MATCHES)]
    return Clues(
        is_pdf=b"%PDF-" in content[:_ENDS_BYTES],
        is_whole=b"%%EOF" in content[-_ENDS_BYTES:],
        is_encrypted=bool(_ENCRYPTION.search(content)),
        is_marked_not_valid=NOT_VALID_KEYWORD.encode() in searched,
        mentions=tuple(dict.fromkeys(one for one in [*links, *titles] if one[0].isprintable())),
        signatures=frozenset(one[1].upper() for one in islice(_SIGNATURE.finditer(content), _MOST_MATCHES)),
    )


def _unpacked(content: bytes) -> list[bytes]:
    """Many programs compress a file's links and title when they save it again."""
    streams = []
    for start in islice(_PACKED_OBJECTS.finditer(content), _MOST_MATCHES):
        with suppress(zlib.error):
            packed = content[start.end() : start.end() + _MOST_UNPACKED_BYTES]
            streams.append(zlib.decompressobj().decompress(packed, _MOST_UNPACKED_BYTES))
    return streams


def _unescaped(string: bytes) -> bytes:
    return _ESCAPE.sub(lambda found: bytes([int(found[1], 8)]) if found[1][:1] in b"01234567" else found[1], string)


def _text(string: bytes) -> str:
    return string.decode("utf-16", "replace") if string.startswith(b"\xfe\xff") else string.decode("latin-1")


def _title(found: re.Match[bytes]) -> str:
    literal, digits = found.groups()
    return _text(_unescaped(literal) if literal else bytes.fromhex(digits[: len(digits) // 2 * 2].decode()))

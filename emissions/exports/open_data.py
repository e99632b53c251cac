"""A public list as a download, sent as it is read."""

import json
from collections.abc import Iterator
from itertools import islice

from django.http import Http404, StreamingHttpResponse

from body.identity import current_identity
from emissions.exports.spreadsheets import CONTENT_TYPES, Rows, table_chunks

_KINDS = CONTENT_TYPES | {"json": "application/json"}
_BATCH = 500


def _json_chunks(table: Rows) -> Iterator[bytes]:
    rows = iter(table)
    keys, before = next(rows), "[\n"
    while batch := list(islice(rows, _BATCH)):
        records = (json.dumps(dict(zip(keys, row, strict=True)), ensure_ascii=False, default=str) for row in batch)
        yield (before + ",\n".join(records)).encode()
        before = ",\n"
    yield b"[]\n" if before == "[\n" else b"\n]\n"


def open_data_response(rows: Rows, name: str, kind: str) -> StreamingHttpResponse:
    """The first row holds the headings."""
    if kind not in _KINDS:
        raise Http404
    return StreamingHttpResponse(
        _json_chunks(rows) if kind == "json" else table_chunks(rows, kind, current_identity().name),
        content_type=_KINDS[kind],
        headers={"Content-Disposition": f'attachment; filename="{name}.{kind}"'},
    )

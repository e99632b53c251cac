from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.middleware.gzip import GZipMiddleware

from emissions.exports.spreadsheets import CONTENT_TYPES

_PACKED = {CONTENT_TYPES["xlsx"], "application/zip", "image/jpeg", "image/png"}


class CompressionMiddleware(GZipMiddleware):
    """Leaves alone what is packed already. A second packing gains nothing, and holds back a download's first bytes."""

    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        return response if response.get("Content-Type") in _PACKED else super().process_response(request, response)

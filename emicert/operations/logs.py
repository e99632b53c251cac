"""One JSON object a line, with no secret in it."""

import json
import logging
import re
import time
from collections.abc import Callable
from datetime import UTC, datetime

from django.http import HttpRequest, HttpResponse

_SECRETS = (
    re.compile(r"(emc_)[\w-]{20,}"),
    re.compile(r"(://[^/\s:@]*:)[^\s]*(?=@)"),
    re.compile(r"(/confirm-email/|/password/reset/key/)[^\s/]+"),
    re.compile(r"((?:password|secret|signature)=)[^\s&]+", re.IGNORECASE),
)
log = logging.getLogger("emicert.requests")


def redacted(text: str) -> str:
    for pattern in _SECRETS:
        text = pattern.sub(r"\1[hidden]", text)
    return text


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        entry = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "message": redacted(record.getMessage()),
            **getattr(record, "facts", {}),
        }
        if record.exc_info:
            entry["exception"] = redacted(self.formatException(record.exc_info))
        return json.dumps(entry, default=str)


class RequestLogMiddleware:
    """Logs the route's pattern and never the address, which may hold a key or what someone searched for."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        start = time.monotonic()
        response = self.get_response(request)
        facts = {
            "method": request.method,
            "route": request.resolver_match and request.resolver_match.route,
            "status": response.status_code,
            "ms": round(1000 * (time.monotonic() - start)),
        }
        log.info("request", extra={"facts": facts})
        return response

"""Limits on how often one visitor may ask, shared by pages and the API. `EMICERT_RATES` holds the figures."""

import math
from collections.abc import Callable
from functools import wraps
from typing import Any, cast

from django.conf import settings
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.translation import gettext as _
from rest_framework.throttling import SimpleRateThrottle

from accounts.access import View
from accounts.refusals import TooOften


class _Throttle(SimpleRateThrottle):
    def get_rate(self) -> str:
        return settings.EMICERT_RATES[str(self.scope)]

    def get_cache_key(self, request: Any, view: Any) -> str:
        return f"throttle:{self.scope}:{request.user.pk or self.get_ident(request)[:60]}"


class RequestThrottle(_Throttle):
    scope = "anonymous"

    def allow_request(self, request: Any, view: Any) -> bool:
        if request.user.is_authenticated:
            self.scope = "account"
            self.num_requests, self.duration = self.parse_rate(self.get_rate())
        return super().allow_request(request, view)


class CalculationThrottle(_Throttle):
    scope = "calculation"


class MessageThrottle(_Throttle):
    """For whatever makes the site send mail to someone else."""

    scope = "message"


def limit_rate(method: str, kind: type[_Throttle] = CalculationThrottle) -> Callable[[View], View]:
    def decorate(view: View) -> View:
        @wraps(view)
        def limited(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            throttle: Any = kind()
            if request.method in (method, "HEAD") and not throttle.allow_request(request, None):
                message = _("That is too many requests. Try again in %(seconds)s seconds.")
                raise TooOften("throttled", message % {"seconds": math.ceil(throttle.wait() or 1)})
            return view(request, *args, **kwargs)

        return cast(View, limited)

    return decorate

"""With `EMICERT_REQUIRE_TOTP`, reviewers and operators can do nothing until they sign in with a code."""

from collections.abc import Callable

from allauth.mfa.models import Authenticator
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from accounts.models import User


def lacks_second_factor(user: object) -> bool:
    return (
        settings.EMICERT_REQUIRE_TOTP
        and isinstance(user, User)
        and user.oversees
        and not Authenticator.objects.filter(user=user, type=Authenticator.Type.TOTP).exists()
    )


def second_factor_message() -> str:
    return _("Your role needs two-step sign-in. Set it up to go on.")


class SecondFactorMiddleware:
    """For pages. The API checks in its authentication."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if not request.path.startswith(("/accounts/", "/api/")) and lacks_second_factor(request.user):
            messages.warning(request, second_factor_message())
            return redirect("mfa_activate_totp")
        return self.get_response(request)

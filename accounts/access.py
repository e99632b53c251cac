"""Every page declares who may open it. Which rows they see is each model's `visible_to`."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render

from accounts.models import Role, User

View = TypeVar("View", bound=Callable[..., HttpResponseBase])


class SignedInRequest(HttpRequest):
    user: User


def public(view: View) -> View:
    view.access_rule = "public"  # type: ignore[attr-defined]
    return view


def requires(*roles: Role) -> Callable[[View], View]:
    """Signed in and, where roles are named, holding at least one of them."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            if not request.user.is_authenticated:
                return redirect_to_login(request.get_full_path())
            if roles and request.user.roles.isdisjoint(roles):
                return render(request, "403.html", status=403)
            return view(request, *args, **kwargs)

        guarded.access_rule = roles or "signed_in"  # type: ignore[attr-defined]
        return cast(View, guarded)

    return decorate


signed_in = requires()

"""What every API view uses to say who may call it, and to read what was sent."""

from typing import Any

from django.utils.translation import gettext as _
from rest_framework.exceptions import PermissionDenied
from rest_framework.permissions import BasePermission
from rest_framework.request import Request
from rest_framework.serializers import Serializer
from rest_framework.views import APIView

from accounts.models import Organisation, Role, User
from accounts.refusals import Refusal


def holds(*roles: Role) -> type[BasePermission]:
    class HoldsRole(BasePermission):
        def has_permission(self, request: Request, view: APIView) -> bool:
            return isinstance(request.user, User) and not request.user.roles.isdisjoint(roles)

    return HoldsRole


def actor_of(request: Request) -> User:
    assert isinstance(request.user, User)
    return request.user


def validated(serializer: type[Serializer[Any]], request: Request) -> dict[str, Any]:
    given = serializer(data=request.data, context={"request": request})
    given.is_valid(raise_exception=True)
    return given.validated_data


def own_organisation(request: Request, role: Role, named: Organisation | None) -> Organisation:
    """The one that was named, or else the only one in which the caller holds this role."""
    own = actor_of(request).organisations_as(role)
    if not own:
        raise PermissionDenied
    if named is None and len(own) > 1:
        raise Refusal("no_owner", _("Say which of your organisations this is for."), field="owner")
    return named or own[0]

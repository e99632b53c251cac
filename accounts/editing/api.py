"""`ETag` and `If-Match`, by which a client has its edit refused if the record has changed since it was read."""

from collections.abc import Sequence
from typing import Any

from django.db import transaction
from django.db.models import Model
from django.http import HttpRequest
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.editing.locking import lock_and_reload
from accounts.refusals import Refusal


class OutOfDate(Refusal):
    status = 412


class Versioned(GenericAPIView[Any]):
    # Put it first among a view's bases. It has no docstring, since a view without one would publish it.

    edit_actions: tuple[str, ...] = ()  # the actions that edit by POST. A PATCH always does.
    _version = ""

    def rows_to_lock(self, record: Any) -> Sequence[Model]:
        """Starting with the row that the service locks first."""
        return [record]

    def versioned_rows(self, record: Any) -> Sequence[Model]:
        return [record]

    def _current_version(self) -> str:
        rows = self.versioned_rows(self.get_object())
        values = [[field.value_to_string(row) for field in row._meta.concrete_fields] for row in rows]
        # Keyed, so that it gives away no field that the caller may not read.
        return f'"{salted_hmac("version", ascii(values), algorithm="sha256").hexdigest()[:32]}"'

    def _is_edit(self, request: HttpRequest | Request) -> bool:
        action = getattr(self, "action_map", {}).get(str(request.method).lower())
        return (request.method == "PATCH" and hasattr(self, "patch")) or action in self.edit_actions

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if not self._is_edit(request):
            return super().dispatch(request, *args, **kwargs)
        with transaction.atomic():
            return super().dispatch(request, *args, **kwargs)

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if self._is_edit(request):
            lock_and_reload(self.rows_to_lock(self.get_object()))
            # Compression marks a tag as weak on its way out.
            wanted = {tag.strip().removeprefix("W/") for tag in request.headers.get("If-Match", "*").split(",")}
            if wanted.isdisjoint({"*", self._current_version()}):
                raise OutOfDate("out_of_date", _("This record has changed since you read it. Read it again first."))
        elif request.method in ("GET", "HEAD") and getattr(self, "action", "retrieve") == "retrieve":
            # Before the body is read, so that the tag is never newer than the body.
            self._version = self._current_version()

    def finalize_response(self, request: Request, response: Response, *args: Any, **kwargs: Any) -> Response:
        if response.status_code < 300 and (self._version or self._is_edit(request)):
            response["ETag"] = self._version or self._current_version()
        return super().finalize_response(request, response, *args, **kwargs)

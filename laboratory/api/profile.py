from typing import Any

from django.db.models import Model, QuerySet
from django.http.response import HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, viewsets
from rest_framework.decorators import action
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer

from accounts.api.access import actor_of, holds, own_organisation, validated
from accounts.api.schema import A_FILE
from accounts.editing.api import Versioned
from accounts.models import Organisation, Role
from accounts.pictures import MAX_PICTURE_BYTES
from laboratory.api import profile_serializers as serializers
from laboratory.models import Accreditation, Chamber, Instrument, Profile, Signatory
from laboratory.services import equipment, profile
from laboratory.views.profile import laboratories_visible_to, logo_response


class LaboratoryProfileViewSet(Versioned, mixins.RetrieveModelMixin, viewsets.GenericViewSet[Organisation]):
    """What a laboratory has entered about itself, for its people, its customers and the reviewers."""

    permission_classes = [IsAuthenticated]
    serializer_class = serializers.LaboratoryProfileSerializer
    queryset = Organisation.objects.none()

    def get_queryset(self) -> QuerySet[Organisation]:
        return laboratories_visible_to(actor_of(self.request))

    def versioned_rows(self, record: Organisation) -> list[Model]:
        return [record, *Profile.objects.filter(laboratory=record)]

    @extend_schema(request=serializers.HeadingSerializer)
    def partial_update(self, request: Request, pk: str) -> Response:
        """Change the address, the contact or the logo (JPEG, PNG or WebP)."""
        laboratory, given = self.get_object(), validated(serializers.HeadingSerializer, request)
        if "logo" in given:
            given["logo"] = given["logo"].read(MAX_PICTURE_BYTES + 1)
        profile.save_heading(actor=actor_of(request), laboratory=laboratory, **given)
        return Response(self.get_serializer(self.get_object()).data)

    @extend_schema(responses=A_FILE)
    @action(detail=True)
    def logo(self, request: Request, pk: str) -> HttpResponseBase:
        """The logo, as a JPEG."""
        return logo_response(self.get_object())


class _OwnRows(mixins.CreateModelMixin, mixins.ListModelMixin, viewsets.GenericViewSet[Any]):
    permission_classes = [holds(Role.LABORATORY)]
    http_method_names = ["get", "head", "options", "post", "patch", "delete"]
    queryset: QuerySet[Any]

    def get_queryset(self) -> QuerySet[Any]:
        return self.queryset.model.objects.filter(laboratory__in=actor_of(self.request).organisations).order_by("pk")

    def _new(self, serializer: BaseSerializer[Any]) -> dict[str, Any]:
        given = serializer.validated_data
        laboratory = own_organisation(self.request, Role.LABORATORY, given.get("laboratory"))
        return {**given, "actor": actor_of(self.request), "laboratory": laboratory}

    def _changes(self, serializer: BaseSerializer[Any]) -> dict[str, Any]:
        given = {name: value for name, value in serializer.validated_data.items() if name != "laboratory"}
        return {**given, "actor": actor_of(self.request)}


class _EditedRows(Versioned, mixins.RetrieveModelMixin, mixins.UpdateModelMixin, _OwnRows):
    def rows_to_lock(self, record: Any) -> list[Model]:
        return [record.laboratory]


class AccreditationViewSet(_EditedRows):
    """Your laboratory's periods of accreditation. A renewal is a new one, and reviewers see every correction."""

    queryset = Accreditation.objects.none()

    def get_serializer_class(self) -> type[BaseSerializer[Any]]:
        is_correction = self.action == "partial_update"
        return serializers.CorrectedAccreditationSerializer if is_correction else serializers.AccreditationSerializer

    def perform_create(self, serializer: BaseSerializer[Any]) -> None:
        serializer.instance = profile.add_accreditation(**self._new(serializer))

    def perform_update(self, serializer: BaseSerializer[Any]) -> None:
        changes = {"reason": "", **self._changes(serializer)}
        serializer.instance = profile.correct_accreditation(accreditation=self.get_object(), **changes)


class SignatoryViewSet(mixins.DestroyModelMixin, _OwnRows):
    """Those who may authorise your laboratory's reports."""

    serializer_class = serializers.SignatorySerializer
    queryset = Signatory.objects.none()

    def get_queryset(self) -> QuerySet[Any]:
        return super().get_queryset().filter(is_in_force=True).select_related("user")

    def perform_create(self, serializer: BaseSerializer[Any]) -> None:
        serializer.instance = profile.name_signatory(**self._new(serializer))

    def perform_destroy(self, instance: Signatory) -> None:
        profile.end_signatory(actor=actor_of(self.request), signatory=instance)


class _Equipment(_EditedRows):
    def perform_create(self, serializer: BaseSerializer[Any]) -> None:
        serializer.instance = equipment.add_equipment(kind=self.queryset.model, **self._new(serializer))

    def perform_update(self, serializer: BaseSerializer[Any]) -> None:
        serializer.instance = equipment.change_equipment(item=self.get_object(), **self._changes(serializer))


class ChamberViewSet(_Equipment):
    """Your laboratory's chambers. One is retired, and never deleted."""

    serializer_class = serializers.ChamberSerializer
    queryset = Chamber.objects.none()


class InstrumentViewSet(_Equipment):
    """Your laboratory's instruments. One is retired, and never deleted."""

    serializer_class = serializers.InstrumentSerializer
    queryset = Instrument.objects.none()

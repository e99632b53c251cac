from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.exceptions import NotFound
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.api.access import actor_of, validated
from certification.applicants.services import accept_agreement, name_factory
from certification.applicants.summary import summary_of
from certification.models import Application
from certification.parties import sees_case_file


class AcceptanceSerializer(serializers.Serializer[Any]):
    by = serializers.CharField()
    at = serializers.DateTimeField()
    version = serializers.IntegerField(allow_null=True, help_text="Null if a signed copy was uploaded instead.")


class ApplicantSerializer(serializers.Serializer[Any]):
    business_number = serializers.CharField(allow_blank=True)
    proved_in = serializers.IntegerField(
        source="proved_in.pk", allow_null=True, help_text="The approved case that holds the company's registration."
    )
    factory_name = serializers.CharField(allow_blank=True)
    factory_address = serializers.CharField(allow_blank=True)
    agreement = AcceptanceSerializer(allow_null=True)


class FactorySerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=200)
    address = serializers.CharField(max_length=300)
    reason = serializers.CharField(max_length=2000, required=False, help_text="Needed once the case has been sent.")


class AgreementSerializer(serializers.Serializer[Any]):
    version = serializers.IntegerField(help_text="The number of the terms that you have read.")


class ApplicantViewSet(viewsets.GenericViewSet[Application]):
    permission_classes = [IsAuthenticated]
    serializer_class = ApplicantSerializer
    queryset = Application.objects.none()

    def get_queryset(self) -> QuerySet[Application]:
        return Application.objects.visible_to(actor_of(self.request))

    def _act(self, service: Any, serializer: Any) -> Response:
        case = self.get_object()
        service(actor=actor_of(self.request), application=case, **validated(serializer, self.request))
        return Response(ApplicantSerializer(summary_of(case)).data)

    @action(detail=True)
    def applicant(self, request: Request, pk: str) -> Response:
        """Who the company is, its factory, and its acceptance of the agreement."""
        if not sees_case_file(actor_of(request), case := self.get_object()):
            raise NotFound
        return Response(ApplicantSerializer(summary_of(case)).data)

    @extend_schema(request=FactorySerializer)
    @action(["post"], detail=True)
    def factory(self, request: Request, pk: str) -> Response:
        """Name the factory. A draft then needs no `factory` document."""
        return self._act(name_factory, FactorySerializer)

    @extend_schema(request=AgreementSerializer)
    @action(["post"], detail=True)
    def agreement(self, request: Request, pk: str) -> Response:
        """Accept the terms in force. The draft then needs no `agreement` document."""
        return self._act(accept_agreement, AgreementSerializer)

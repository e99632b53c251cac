from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import JSONParser
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.api.access import actor_of, validated
from certification.api.case_serializers import ApplicationDetailSerializer
from certification.importing.describing import describe_for_case, describe_for_retest
from certification.models import Application
from certification.views.labels import managed_label
from emissions.models.materials import LONGEST_MODEL_LIST, MATERIAL_CLASSES, Category


class RetestDescriptionSerializer(serializers.Serializer[Any]):
    category = serializers.ChoiceField(Category.choices)
    material_class = serializers.ChoiceField(MATERIAL_CLASSES)


class CaseDescriptionSerializer(RetestDescriptionSerializer):
    is_plasticised = serializers.BooleanField()
    model_names = serializers.CharField(max_length=LONGEST_MODEL_LIST, allow_blank=True, default="")


class CaseDescriptionView(APIView):
    permission_classes = [IsAuthenticated]
    parser_classes = [JSONParser]  # in a form, a missing `is_plasticised` would be read as no

    @extend_schema(request=CaseDescriptionSerializer, responses=ApplicationDetailSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Say what the list did not, in the first draft for an imported label's product."""
        actor = actor_of(request)
        case = get_object_or_404(Application.objects.visible_to(actor), pk=pk)
        case = describe_for_case(actor=actor, application=case, **validated(CaseDescriptionSerializer, request))
        return Response(ApplicationDetailSerializer(case, context={"request": request}).data)


class RetestDescriptionView(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(request=RetestDescriptionSerializer, responses={204: None})
    def post(self, request: Request, number: str) -> Response:
        """For reviewers: say what an unmeasured label's product is, before ordering a retest."""
        label = managed_label(actor_of(request), number)
        describe_for_retest(actor=actor_of(request), label=label, **validated(RetestDescriptionSerializer, request))
        return Response(status=204)

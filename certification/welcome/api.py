from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.api.access import holds
from accounts.models import Role
from certification.models.fees import MONEY_DIGITS
from certification.welcome.applying import FEWEST_FOR_A_MEDIAN, guide
from certification.welcome.first_day import first_day_steps


class DocumentToPrepareSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField()
    name = serializers.CharField(source="kind.label")
    only_if = serializers.CharField(allow_blank=True)


class KindOfCaseSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField()
    documents = DocumentToPrepareSerializer(many=True)
    fee = serializers.DecimalField(MONEY_DIGITS, 2, allow_null=True, help_text="Null until fees are set.")
    decided = serializers.IntegerField(help_text="Cases first decided in the last 365 days.")
    median_days = serializers.IntegerField(allow_null=True, help_text=f"Null under {FEWEST_FOR_A_MEDIAN} cases.")


class GuideSerializer(serializers.Serializer[Any]):
    kinds = KindOfCaseSerializer(many=True)
    currency = serializers.CharField(source="schedule.currency", allow_blank=True)
    review_days = serializers.IntegerField()
    appeal_days = serializers.IntegerField()
    label_years = serializers.IntegerField()
    renewal_months = serializers.IntegerField()


class HowToApplyView(APIView):
    """What each kind of case needs, what it costs and how long it takes."""

    permission_classes = [AllowAny]

    @extend_schema(responses=GuideSerializer)
    def get(self, request: Request) -> Response:
        return Response(GuideSerializer(guide()).data)


class FirstDayStepSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    title = serializers.CharField()
    note = serializers.CharField()
    path = serializers.CharField(help_text="The page on which it is done.")
    is_done = serializers.BooleanField()
    is_optional = serializers.BooleanField()


class FirstDayView(APIView):
    """The steps of setting up a site, and which are done."""

    permission_classes = [holds(Role.OPERATOR)]

    @extend_schema(responses=FirstDayStepSerializer(many=True))
    def get(self, request: Request) -> Response:
        return Response(FirstDayStepSerializer(first_day_steps(), many=True).data)


urlpatterns = [
    path("first-day/", FirstDayView.as_view(), name="first-day"),
    path("how-to-apply/", HowToApplyView.as_view(), name="how-to-apply"),
]

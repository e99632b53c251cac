from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.api.access import actor_of, holds, validated
from accounts.models import Role
from certification.api.case_serializers import ApplicationSerializer, AssignmentSerializer
from certification.desk.assigning import MOST_AT_ONCE, assign_many
from certification.desk.queue_rows import queue_rows
from certification.desk.to_do import Task, to_do_for


class QueueResultSerializer(serializers.Serializer[Any]):
    verdict = serializers.CharField(allow_blank=True)
    grade = serializers.CharField(allow_blank=True)
    nearest_compound = serializers.CharField(source="nearest.compound", allow_null=True)
    share_of_limit = serializers.FloatField(source="nearest.share", allow_null=True, help_text="1 is at the limit.")
    qualifier = serializers.CharField(
        source="nearest.analyte.qualifier", allow_null=True, allow_blank=True, help_text="`<` or `≥`, for a bound."
    )
    data_warnings = serializers.IntegerField(help_text="Of the analysis alone. The case's `warnings` has them all.")
    lacks_quality_control = serializers.BooleanField()
    has_failed_check = serializers.BooleanField(help_text="Of an instrument on which the test relies.")
    has_open_recheck = serializers.BooleanField()
    has_other_failure = serializers.BooleanField(help_text="Another run of the product failed.")
    waits_for_fee = serializers.BooleanField()


class QueuedListSerializer(serializers.ListSerializer[Any]):
    def to_representation(self, data: Any) -> list[Any]:
        rows = queue_rows(actor_of(self.context["request"]), data)
        for row in rows:
            row.case.summary = row  # type: ignore[attr-defined]
        return super().to_representation([row.case for row in rows])


class QueuedApplicationSerializer(ApplicationSerializer):
    summary = QueueResultSerializer(read_only=True)

    class Meta(ApplicationSerializer.Meta):
        fields = [*ApplicationSerializer.Meta.fields, "summary"]
        list_serializer_class = QueuedListSerializer


class BulkAssignmentSerializer(AssignmentSerializer):
    applications = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=10**12), min_length=1, max_length=MOST_AT_ONCE
    )


class NotAssignedSerializer(serializers.Serializer[Any]):
    application = serializers.IntegerField()
    code = serializers.CharField()
    message = serializers.CharField()


class AssignmentsSerializer(serializers.Serializer[Any]):
    assigned = serializers.ListField(child=serializers.IntegerField())
    refused = NotAssignedSerializer(many=True)


class BulkAssignmentView(APIView):
    permission_classes = [holds(Role.REVIEWER, Role.OPERATOR)]

    @extend_schema(request=BulkAssignmentSerializer, responses=AssignmentsSerializer)
    def post(self, request: Request) -> Response:
        """Assign several cases. One that is refused does not hold up the others."""
        outcome = assign_many(actor=actor_of(request), **validated(BulkAssignmentSerializer, request))
        refused = [{"application": pk, "code": why.code, "message": why.message} for pk, why in outcome.refused.items()]
        return Response(AssignmentsSerializer({"assigned": outcome.assigned, "refused": refused}).data)


class ToDoSerializer(serializers.Serializer[Any]):
    task = serializers.ChoiceField(Task.choices)
    subject = serializers.CharField()
    path = serializers.CharField(help_text="Of the page on which to do it.")
    last_day = serializers.DateField(allow_null=True)
    since = serializers.DateField(allow_null=True)
    is_overdue = serializers.BooleanField()


class ToDoView(APIView):
    permission_classes = [holds(Role.MANUFACTURER)]

    @extend_schema(responses=ToDoSerializer(many=True))
    def get(self, request: Request) -> Response:
        """What your company has to do, most urgent first."""
        return Response(ToDoSerializer(to_do_for(actor_of(request)), many=True).data)

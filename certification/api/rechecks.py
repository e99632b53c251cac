"""What reading the original files again has found."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.api.access import actor_of, holds, validated
from accounts.models import Role
from certification.models import Recheck
from certification.rechecks import progress
from certification.services.rechecks import close_recheck, retry_rechecks


class RecheckResultSerializer(serializers.Serializer[Any]):
    verdict = serializers.CharField()
    grade = serializers.CharField(allow_blank=True)
    hcho_text = serializers.CharField(allow_blank=True)
    tvoc_text = serializers.CharField(allow_blank=True)


class RecheckSerializer(serializers.ModelSerializer[Recheck]):
    case = serializers.CharField(source="case.reference")
    application = serializers.IntegerField(source="case_id")
    label = serializers.CharField(source="case.label", allow_null=True)  # type: ignore[assignment]
    test = serializers.IntegerField(source="analysis.test_id")
    before = RecheckResultSerializer()
    now = RecheckResultSerializer(allow_null=True, help_text="Null where the files could not be judged.")
    reasons = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = Recheck
        fields = [
            "id", "label", "case", "application", "test", "analysis", "outcome", "before", "now", "reasons",
            "engine_version", "checked_at", "is_closed", "resolution",
        ]  # fmt: skip


class ResolutionSerializer(serializers.Serializer[Any]):
    resolution = serializers.CharField(max_length=4000)


class RecheckProgressSerializer(serializers.Serializer[Any]):
    checked = serializers.IntegerField()
    total = serializers.IntegerField()
    finished = serializers.BooleanField()


class RecheckViewSet(mixins.ListModelMixin, viewsets.GenericViewSet[Recheck]):
    """Tests behind labels and open cases whose result would now differ or cannot be confirmed, worst first."""

    permission_classes = [holds(Role.REVIEWER, Role.OPERATOR)]
    serializer_class = RecheckSerializer
    queryset = Recheck.objects.none()
    filterset_fields = ["is_closed", "outcome"]

    def get_queryset(self) -> QuerySet[Recheck]:
        return Recheck.objects.found().visible_to(actor_of(self.request))

    @extend_schema(responses=RecheckProgressSerializer)
    @action(["get"], detail=False)
    def progress(self, request: Request) -> Response:
        """How many tests have been rechecked. Until it has `finished`, the list is not whole."""
        return Response(RecheckProgressSerializer(progress()).data)

    @extend_schema(request=None, responses=RecheckProgressSerializer)
    @action(["post"], detail=False)
    def retry(self, request: Request) -> Response:
        """For operators: queue again those that are `missing`, `altered` or in `error`."""
        retry_rechecks(actor=actor_of(request))
        return self.progress(request)

    @extend_schema(request=ResolutionSerializer)
    @action(["post"], detail=True)
    def close(self, request: Request, pk: str) -> Response:
        """For reviewers: record what was done. The label or case is not changed."""
        close_recheck(actor=actor_of(request), recheck=self.get_object(), **validated(ResolutionSerializer, request))
        return Response(self.get_serializer(self.get_object()).data)

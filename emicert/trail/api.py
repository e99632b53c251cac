"""The trail in the API."""

from typing import Any

import django_filters
from django.db.models import QuerySet
from rest_framework import mixins, serializers, viewsets

from accounts.api.access import actor_of, holds
from accounts.audit import trail_for
from accounts.models import AuditEntry, Role
from emicert.trail.filters import narrowed
from emicert.trail.reading import lines_of
from emicert.trail.sentences import TOPICS


class AuditEntrySerializer(serializers.ModelSerializer[AuditEntry]):
    sentence = serializers.CharField(read_only=True)
    path = serializers.CharField(read_only=True, help_text="The page of what it is about, or empty.")

    class Meta:
        model = AuditEntry
        fields = [
            "id",
            "actor",
            "action",
            "subject_type",
            "subject_id",
            "reason",
            "details",
            "created_at",
            "sentence",
            "path",
        ]


class TrailFilter(django_filters.FilterSet):
    q = django_filters.CharFilter(method="narrow", label="A case, a label or words of a reason", max_length=200)
    topic = django_filters.ChoiceFilter(method="narrow", choices=[(key, key) for key in TOPICS])
    since = django_filters.DateFilter(method="narrow")
    until = django_filters.DateFilter(method="narrow")

    class Meta:
        model = AuditEntry
        fields = ["actor", "action", "subject_type"]

    def narrow(self, entries: QuerySet[AuditEntry], name: str, value: Any) -> QuerySet[AuditEntry]:
        return narrowed(entries, **{name: value})


class AuditEntryViewSet(mixins.ListModelMixin, viewsets.GenericViewSet[AuditEntry]):
    """The audit trail, oldest first."""

    permission_classes = [holds(Role.OPERATOR)]
    serializer_class = AuditEntrySerializer
    queryset = AuditEntry.objects.all()
    filterset_class = TrailFilter

    def get_queryset(self) -> QuerySet[AuditEntry]:
        return trail_for(actor_of(self.request))

    def paginate_queryset(self, queryset: Any) -> list[Any]:
        entries = list(super().paginate_queryset(queryset) or [])
        for line in lines_of(entries, actor_of(self.request)):
            vars(line.entry).update(sentence=line.sentence, path=line.subject.url)
        return entries

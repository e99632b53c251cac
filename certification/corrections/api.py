from typing import Any

from django.db.models import Q, QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.api.access import actor_of, holds, validated
from accounts.models import Role, User
from certification.corrections.applications import correct_application
from certification.corrections.labels import correct_label, decide_correction
from certification.corrections.words import FIELD_NAMES, LISTED_NAMES
from certification.models import Application, Certificate, Correction
from certification.requirements import longest_proposal
from certification.views.labels import managed_label


def corrections_visible_to(user: User) -> QuerySet[Correction]:
    """Their reasons are for the company, and for reviewers and operators without a tie."""
    seen = Q(application__applicant__in=user.organisations) | Q(label__holder__in=user.organisations)
    if user.oversees:
        ties, free = user.memberships.values("organisation"), Application.objects.free_of(user)
        tied_cases = Application.objects.exclude(pk__in=free).exclude(label=None)
        labels = Certificate.objects.exclude(holder__in=ties).exclude(pk__in=tied_cases.values("label"))
        seen |= Q(application__in=free) | Q(label__in=labels)
    return Correction.objects.filter(seen).select_related("label").order_by("pk")


class CorrectionSerializer(serializers.ModelSerializer[Correction]):
    label = serializers.CharField(source="label.number", allow_null=True)  # type: ignore[assignment]
    state = serializers.CharField(help_text="`waiting`, `made` or `refused`.")

    class Meta:
        model = Correction
        fields = ["id", "application", "label", "state", "changes", "respelt_models", "reason", "created_at"]


class NewCorrectionSerializer(serializers.Serializer[Any]):
    def get_fields(self) -> dict[str, Any]:
        return {
            "application": serializers.IntegerField(required=False, min_value=1, max_value=2**62),
            "label": serializers.CharField(required=False, help_text="Its number. Give this or `application`."),
            "reason": serializers.CharField(max_length=2000),
            "models": serializers.DictField(
                child=serializers.CharField(), required=False, help_text="By mistyped name, the right one."
            ),
            **{
                name: serializers.CharField(max_length=longest_proposal(name), required=False, allow_blank=True)
                for name in (*FIELD_NAMES, *LISTED_NAMES)
            },
        }

    def validate(self, given: dict[str, Any]) -> dict[str, Any]:
        if ("application" in given) == ("label" in given):
            raise serializers.ValidationError(_("Name either an application or a label."))
        if unknown := self.initial_data.keys() - self.fields.keys():
            raise serializers.ValidationError(dict.fromkeys(unknown, _("This cannot be changed as a typing mistake.")))
        return given


class CorrectionDecisionSerializer(serializers.Serializer[Any]):
    accepted = serializers.BooleanField()
    reason = serializers.CharField(max_length=2000, allow_blank=True, default="")


class CorrectionViewSet(viewsets.ReadOnlyModelViewSet[Correction]):
    """Typing mistakes in sent applications and in labels."""

    permission_classes = [IsAuthenticated]
    serializer_class = CorrectionSerializer
    queryset = Correction.objects.none()
    filterset_fields = ["state"]

    def get_queryset(self) -> QuerySet[Correction]:
        return corrections_visible_to(actor_of(self.request))

    @extend_schema(request=NewCorrectionSerializer, responses={201: CorrectionSerializer})
    def create(self, request: Request) -> Response:
        """Send only the words that change. One that a label's holder sends waits for a reviewer."""
        actor, given = actor_of(request), validated(NewCorrectionSerializer, request)
        if "label" in given:
            made = correct_label(actor=actor, label=managed_label(actor, given.pop("label")), **given)
        else:
            case = get_object_or_404(Application.objects.visible_to(actor), pk=given.pop("application"))
            made = correct_application(actor=actor, application=case, **given)
        return Response(CorrectionSerializer(made).data, 201)

    @extend_schema(request=CorrectionDecisionSerializer)
    @action(["post"], detail=True, permission_classes=[holds(Role.REVIEWER)])
    def decision(self, request: Request, pk: str) -> Response:
        """Accept or refuse what a label's holder has asked for."""
        correction, given = self.get_object(), validated(CorrectionDecisionSerializer, request)
        if correction.label is None:
            raise Http404
        decided = decide_correction(actor=actor_of(request), correction=correction, **given)
        return Response(CorrectionSerializer(decided).data)

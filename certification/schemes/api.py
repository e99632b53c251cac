from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.api.access import actor_of, holds, validated
from accounts.editing.api import Versioned
from accounts.models import Role
from certification.api.oversight import DefinitionSerializer, scheme_from
from certification.models import PreviewedTest, SchemeDraft
from certification.schemes import drafts, standing
from certification.schemes.previews import Preview
from certification.schemes.words import differences
from emissions.api.serializers import SchemeSerializer
from emissions.models import LimitsConfirmation, RetiredScheme, SchemeVersion


class DraftPreviewSerializer(serializers.Serializer[Any]):
    judged = serializers.IntegerField()
    total = serializers.IntegerField()
    finished = serializers.BooleanField()
    counts = serializers.DictField(child=serializers.IntegerField(), help_text="By kind of change.")
    unmeasured_labels = serializers.IntegerField(help_text="Imported labels, which cannot be judged.")
    token = serializers.CharField(allow_blank=True, help_text="Publishes the draft, once the preview has finished.")


class SchemeDraftSerializer(serializers.ModelSerializer[SchemeDraft]):
    base = serializers.IntegerField(source="base.version")
    saved_by = serializers.CharField()
    is_stale = serializers.BooleanField(help_text="A newer version than `base` has been published.")
    differences = serializers.SerializerMethodField(help_text="From `base`.")
    preview = serializers.SerializerMethodField(help_text="Null until one is asked for this very definition.")

    class Meta:
        model = SchemeDraft
        fields = [
            "id", "base", "definition", "starts_on", "has_secondary_limits", "reason", "is_stale", "differences",
            "preview", "saved_by", "saved_at",
        ]  # fmt: skip

    def get_differences(self, draft: SchemeDraft) -> list[dict[str, str]]:
        return differences(draft.base.scheme, draft.scheme)

    @extend_schema_field(DraftPreviewSerializer(allow_null=True))
    def get_preview(self, draft: SchemeDraft) -> Any:
        return DraftPreviewSerializer(Preview(draft)).data if draft.is_previewed else None


class SchemeDraftEditSerializer(serializers.Serializer[Any]):
    definition = DefinitionSerializer(required=False, help_text="The whole of it.")
    starts_on = serializers.DateField(required=False, allow_null=True)
    has_secondary_limits = serializers.BooleanField(required=False)
    reason = serializers.CharField(max_length=500, required=False, allow_blank=True)


class NewSchemeDraftSerializer(SchemeDraftEditSerializer):
    definition = DefinitionSerializer()


class DraftPublicationSerializer(serializers.Serializer[Any]):
    token = serializers.CharField(help_text="From the draft's `preview`.")
    reason = serializers.CharField(max_length=500, required=False, help_text="Or else the draft's own.")


class PreviewedTestSerializer(serializers.ModelSerializer[PreviewedTest]):
    label = serializers.CharField(allow_null=True)  # type: ignore[assignment]
    application = serializers.IntegerField(source="case_id", allow_null=True)
    verdict_before = serializers.CharField(source="analysis.verdict")
    grade_before = serializers.CharField(source="analysis.grade", allow_blank=True)
    reasons = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = PreviewedTest
        fields = ["label", "application", "change", "verdict_before", "grade_before", "verdict", "grade", "reasons"]


def _with_scheme(given: dict[str, Any]) -> dict[str, Any]:
    definition = given.pop("definition", None)
    return given | ({"scheme": scheme_from(definition)} if definition else {})


class SchemeDraftViewSet(Versioned, viewsets.ReadOnlyModelViewSet[SchemeDraft]):
    """Versions of schemes that are not yet published. Every operator can work on each."""

    permission_classes = [holds(Role.OPERATOR)]
    serializer_class = SchemeDraftSerializer
    queryset = SchemeDraft.objects.select_related("base", "saved_by").order_by("pk")

    def _act(self, service: Any, **given: Any) -> Response:
        return Response(
            self.get_serializer(service(actor=actor_of(self.request), draft=self.get_object(), **given)).data
        )

    @extend_schema(request=NewSchemeDraftSerializer, responses={201: SchemeDraftSerializer})
    def create(self, request: Request) -> Response:
        """Save a draft of the next version of the scheme that the definition's `key` names."""
        draft = drafts.start_draft(
            actor=actor_of(request), **_with_scheme(validated(NewSchemeDraftSerializer, request))
        )
        return Response(self.get_serializer(draft).data, 201)

    @extend_schema(request=SchemeDraftEditSerializer)
    def partial_update(self, request: Request, pk: str) -> Response:
        """Edit the draft. Another definition needs another preview."""
        return self._act(drafts.save_draft, **_with_scheme(validated(SchemeDraftEditSerializer, request)))

    def destroy(self, request: Request, pk: str) -> Response:
        """Discard the draft."""
        drafts.discard_draft(actor=actor_of(request), draft=self.get_object())
        return Response(status=204)

    @extend_schema(request=None)
    @action(["post"], detail=True, url_path="update-base")
    def update_base(self, request: Request, pk: str) -> Response:
        """Carry a stale draft's changes over to the latest version."""
        return self._act(drafts.update_base)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def preview(self, request: Request, pk: str) -> Response:
        """Start judging stored tests under the draft. Read the draft until its `preview` has `finished`."""
        return self._act(drafts.request_preview)

    @extend_schema(responses=PreviewedTestSerializer(many=True))
    @action(detail=True)
    def changes(self, request: Request, pk: str) -> Response:
        """The tests whose verdict or grade would change, as far as the preview has got."""
        changed: Any = Preview(self.get_object()).changes
        return self.get_paginated_response(PreviewedTestSerializer(self.paginate_queryset(changed), many=True).data)

    @extend_schema(request=DraftPublicationSerializer, responses={201: SchemeSerializer})
    @action(["post"], detail=True)
    def publish(self, request: Request, pk: str) -> Response:
        """Publish the draft as it was previewed."""
        given = validated(DraftPublicationSerializer, request)
        version = drafts.publish_draft(actor=actor_of(request), draft=self.get_object(), **given)
        return Response(SchemeSerializer(version, context={"request": request}).data, 201)


class LimitsConfirmationSerializer(serializers.ModelSerializer[LimitsConfirmation]):
    confirmed_by = serializers.CharField(read_only=True)

    class Meta:
        model = LimitsConfirmation
        fields = ["document", "confirmed_by", "created_at"]


class RestorationSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=500)


class RetirementSerializer(RestorationSerializer):
    successor = serializers.SlugField(help_text="The key of an open scheme. It is the default wherever this one was.")
    retired_by = serializers.CharField(read_only=True)
    created_at = serializers.DateTimeField(read_only=True)


class SchemeRecordSerializer(serializers.ModelSerializer[SchemeVersion]):
    needs_confirmation = serializers.BooleanField()
    confirmation = LimitsConfirmationSerializer(allow_null=True)
    retirement = serializers.SerializerMethodField()

    class Meta:
        model = SchemeVersion
        fields = ["id", "key", "version", "needs_confirmation", "confirmation", "retirement"]

    @extend_schema_field(RetirementSerializer(allow_null=True))
    def get_retirement(self, version: SchemeVersion) -> Any:
        retired = RetiredScheme.objects.filter(key=version.key).first()
        return RetirementSerializer(retired).data if retired else None


class SchemeRecordViewSet(viewsets.ReadOnlyModelViewSet[SchemeVersion]):
    """What operators have recorded about each version. The ids are those of `schemes`."""

    permission_classes = [holds(Role.OPERATOR)]
    serializer_class = SchemeRecordSerializer
    queryset = SchemeVersion.objects.order_by("key", "version")

    def _act(self, service: Any, serializer: Any, **subject: Any) -> Response:
        service(actor=actor_of(self.request), **subject, **validated(serializer, self.request))
        return Response(self.get_serializer(self.get_object()).data)

    @extend_schema(request=LimitsConfirmationSerializer)
    @action(["post"], detail=True)
    def confirm(self, request: Request, pk: str) -> Response:
        """Record that you have compared these limits with a document."""
        return self._act(standing.confirm_limits, LimitsConfirmationSerializer, version=self.get_object())

    @extend_schema(request=RetirementSerializer)
    @action(["post"], detail=True)
    def retire(self, request: Request, pk: str) -> Response:
        """Close the whole scheme to new applications and renewals."""
        return self._act(standing.retire_scheme, RetirementSerializer, key=self.get_object().key)

    @extend_schema(request=RestorationSerializer)
    @action(["post"], detail=True)
    def restore(self, request: Request, pk: str) -> Response:
        """Open a retired scheme again."""
        return self._act(standing.restore_scheme, RestorationSerializer, key=self.get_object().key)

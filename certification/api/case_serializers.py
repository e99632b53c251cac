from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from accounts.models import Organisation, User
from certification import requirements
from certification.corrections.held import status_of
from certification.corrections.review import jobs_left
from certification.families.coverage import models_of
from certification.families.serializers import FAMILY_FIELDS, DraftFamilySerializer
from certification.guards import obstacles
from certification.models import Application, Comment, Decision, Document
from certification.parties import sees_case_file, sees_internal
from certification.timeline import declined_jobs, timeline, whose_turn
from certification.workflow import moves_for
from emissions.models import Commission, Material


class DecisionSerializer(serializers.ModelSerializer[Decision]):
    class Meta:
        model = Decision
        fields = ["outcome", "analysis", "acknowledged", "created_at"]


class DocumentSerializer(serializers.ModelSerializer[Document]):
    status = serializers.SerializerMethodField(help_text="`current`, `replaced` or `withdrawn`.")

    class Meta:
        model = Document
        fields = ["id", "kind", "version", "name", "sha256", "size", "created_at", "status"]

    def get_status(self, document: Document) -> str:
        return status_of(document)


class DocumentWithdrawalSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=2000)


class LineSerializer(serializers.Serializer[Any]):
    action = serializers.CharField()
    title = serializers.CharField()
    at = serializers.DateTimeField()
    actor = serializers.CharField(allow_null=True)
    text = serializers.CharField(allow_blank=True)
    is_internal = serializers.BooleanField()


class ApplicationSerializer(serializers.ModelSerializer[Application]):
    scheme_version = serializers.IntegerField(source="commission.scheme_version.version", allow_null=True)
    label = serializers.CharField(source="label.number", allow_null=True)  # type: ignore[assignment]

    class Meta:
        model = Application
        fields = [
            "id", "reference", "kind", "state", "applicant", "product", "laboratory", "commission", "scheme",
            "scheme_version", "label", "proposal", "assignee", "due_on", "is_overdue", "days_in_state",
            "created_at", "submitted_at",
        ]  # fmt: skip


class ApplicationDetailSerializer(ApplicationSerializer):
    analysis = serializers.IntegerField(source="current_analysis.pk", allow_null=True)
    decisions = DecisionSerializer(many=True)
    turn = serializers.SerializerMethodField()
    actions = serializers.SerializerMethodField(help_text="Your moves in this state, each with what blocks it.")
    warnings = serializers.SerializerMethodField(help_text="An approval must acknowledge these codes.")
    required_documents = serializers.SerializerMethodField()
    documents = serializers.SerializerMethodField()
    checklist = serializers.SerializerMethodField()
    timeline = serializers.SerializerMethodField()
    declined_jobs = serializers.SerializerMethodField(help_text="Earlier commissions, whose laboratories declined.")
    earlier_jobs = serializers.SerializerMethodField(help_text="Every commission that the case has left.")
    models = serializers.SerializerMethodField(help_text="Those for which its test must stand.")
    checklist_texts = serializers.SerializerMethodField(help_text="What each key of `checklist` confirms.")

    class Meta(ApplicationSerializer.Meta):
        fields = [
            *ApplicationSerializer.Meta.fields, "analysis", "decisions", "turn", "actions", "warnings",
            "required_documents", "documents", "checklist", "timeline", "declined_jobs",
            "earlier_jobs", "models", "checklist_texts", *FAMILY_FIELDS,
        ]  # fmt: skip

    @property
    def _user(self) -> User:
        return self.context["request"].user

    def get_turn(self, case: Application) -> str:
        return whose_turn(case)

    def get_actions(self, case: Application) -> dict[str, list[str]]:
        return {
            move.action: [one.message for one in obstacles(case, move.action)] for move in moves_for(self._user, case)
        }

    def get_warnings(self, case: Application) -> dict[str, str]:
        if sees_internal(self._user, case):
            return requirements.approval_warnings(case)
        return requirements.warnings_of(case.current_analysis)

    def get_declined_jobs(self, case: Application) -> list[int]:
        return [commission.pk for commission in declined_jobs(self._user, case)]

    def get_earlier_jobs(self, case: Application) -> list[int]:
        return [job.pk for job in jobs_left(case).filter(pk__in=Commission.objects.visible_to(self._user))]

    def get_models(self, case: Application) -> list[str]:
        return models_of(case)

    def get_checklist_texts(self, case: Application) -> dict[str, str]:
        return requirements.checklist(case) if sees_internal(self._user, case) else {}

    def get_required_documents(self, case: Application) -> list[str]:
        return [kind.value for kind in requirements.required_documents(case)]

    @extend_schema_field(DocumentSerializer(many=True))
    def get_documents(self, case: Application) -> Any:
        return DocumentSerializer(
            case.documents.order_by("pk") if sees_case_file(self._user, case) else [], many=True
        ).data

    def get_checklist(self, case: Application) -> dict[str, bool]:
        return (
            {key: key in case.checked for key in requirements.checklist(case)}
            if sees_internal(self._user, case)
            else {}
        )

    @extend_schema_field(LineSerializer(many=True))
    def get_timeline(self, case: Application) -> Any:
        return LineSerializer(timeline(self._user, case), many=True).data


def laboratory_field() -> serializers.PrimaryKeyRelatedField:
    return serializers.PrimaryKeyRelatedField(queryset=Organisation.objects.filter(kind="laboratory"), required=False)


class ProposalSerializer(serializers.Serializer[Any]):
    def get_fields(self) -> dict[str, Any]:
        return {
            name: serializers.CharField(
                max_length=requirements.longest_proposal(name), required=False, allow_blank=True
            )
            for name in requirements.PROPOSAL_NAMES
        }


class StartSerializer(serializers.Serializer[Any]):
    product = serializers.PrimaryKeyRelatedField(queryset=Material.objects.none())
    laboratory = laboratory_field()
    scheme = serializers.SlugField(required=False)

    def get_fields(self) -> dict[str, Any]:
        fields: dict[str, Any] = super().get_fields()
        owners = getattr(getattr(self.context.get("request"), "user", None), "organisations", [])
        fields["product"].queryset = Material.objects.filter(owner__in=owners)
        return fields


class DraftSerializer(DraftFamilySerializer):
    laboratory = laboratory_field()
    scheme = serializers.SlugField(required=False)
    proposal = ProposalSerializer(required=False)


class MoveSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=4000, allow_blank=True, default="")
    analysis = serializers.IntegerField(
        source="analysis_id", required=False, help_text="The analysis you looked at. Refused if it is out of date."
    )
    acknowledged = serializers.ListField(child=serializers.CharField(), max_length=100, required=False)
    laboratory = laboratory_field()


class DocumentUploadSerializer(serializers.Serializer[Any]):
    kind = serializers.ChoiceField(Document.Kind.choices)
    file = serializers.FileField()


class CommentSerializer(serializers.ModelSerializer[Comment]):
    class Meta:
        model = Comment
        fields = ["id", "audience", "text", "created_at"]


class ChecklistSerializer(serializers.Serializer[Any]):
    checked = serializers.ListField(child=serializers.CharField(), max_length=20)


class AssignmentSerializer(serializers.Serializer[Any]):
    assignee = serializers.PrimaryKeyRelatedField(queryset=User.objects.all(), allow_null=True)
    due_on = serializers.DateField(required=False)

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from accounts.models import Organisation
from certification.models import Application, Certificate, Decision
from certification.workflow import moves_for
from emissions.models import Material


class PartySerializer(serializers.ModelSerializer[Organisation]):
    class Meta:
        model = Organisation
        fields = ["id", "name_zh", "name_en"]


class ProductSerializer(serializers.ModelSerializer[Material]):
    owner = serializers.PrimaryKeyRelatedField(
        queryset=Organisation.objects.all(), required=False, help_text="Needed only if you act for several companies."
    )

    class Meta:
        model = Material
        fields = ["id", "owner", "name_zh", "name_en", "category", "material_class", "description"]


class DecisionSerializer(serializers.ModelSerializer[Decision]):
    class Meta:
        model = Decision
        fields = ["outcome", "reason", "analysis", "created_at"]


class ApplicationSerializer(serializers.ModelSerializer[Application]):
    laboratory = serializers.IntegerField(source="commission.laboratory_id")
    scheme = serializers.CharField(source="commission.scheme_version.key")
    scheme_version = serializers.IntegerField(source="commission.scheme_version.version")
    decisions = DecisionSerializer(many=True)
    label = serializers.SerializerMethodField()  # type: ignore[assignment]

    class Meta:
        model = Application
        fields = [
            "id", "reference", "state", "applicant", "product", "laboratory", "commission", "scheme",
            "scheme_version", "decisions", "label", "created_at",
        ]  # fmt: skip

    def get_label(self, application: Application) -> str | None:
        return next((d.certificate.number for d in application.decisions.all() if hasattr(d, "certificate")), None)


class ApplicationDetailSerializer(ApplicationSerializer):
    analysis = serializers.IntegerField(source="current_analysis.pk", allow_null=True)
    actions = serializers.SerializerMethodField()

    class Meta(ApplicationSerializer.Meta):
        fields = [*ApplicationSerializer.Meta.fields, "analysis", "actions"]

    def get_actions(self, application: Application) -> list[str]:
        return [move.action for move in moves_for(self.context["request"].user, application)]


class ApplySerializer(serializers.Serializer[Any]):
    product = serializers.IntegerField(min_value=1, max_value=2**63 - 1)
    laboratory = serializers.IntegerField(min_value=1, max_value=2**63 - 1)
    scheme = serializers.SlugField(default="")


class MoveSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=4000, allow_blank=True, default="")
    analysis = serializers.IntegerField(
        source="analysis_id", required=False, help_text="The analysis you looked at. Refused if it is out of date."
    )


class LabelSerializer(serializers.ModelSerializer[Certificate]):
    status = serializers.ChoiceField(Certificate.Status.choices)
    product = ProductSerializer()
    holder = PartySerializer()
    scheme = serializers.CharField(source="analysis.scheme_version.key")
    scheme_version = serializers.IntegerField(source="analysis.scheme_version.version")
    grade = serializers.CharField(source="analysis.grade", allow_blank=True)
    hcho_rate = serializers.FloatField(source="analysis.hcho_rate", allow_null=True)
    tvoc_rate = serializers.FloatField(source="analysis.tvoc_rate", allow_null=True)

    class Meta:
        model = Certificate
        fields = [
            "number", "status", "product", "holder", "scheme", "scheme_version", "grade", "hcho_rate",
            "tvoc_rate", "valid_from", "valid_until",
        ]  # fmt: skip


class LabelDetailSerializer(LabelSerializer):
    result = serializers.SerializerMethodField()

    class Meta(LabelSerializer.Meta):
        fields = [*LabelSerializer.Meta.fields, "result"]

    @extend_schema_field(dict)
    def get_result(self, certificate: Certificate) -> dict[str, Any] | None:
        result = certificate.analysis.result
        return result.to_json() if result else None

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from emissions.api.fields import Number, condition
from emissions.forms.screening import BAG_COMPOUNDS, WOOD_PRODUCTS
from emissions.measurements import TvocDefinition
from emissions.models import Analysis, ChamberTest, Commission, Material, SchemeVersion, Screening
from emissions.models.materials import MATERIAL_CLASSES
from emissions.services.chamber_tests import SETTING_NAMES
from fitting.bag import EXEMPTION_FLOW_M_H


class MaterialSerializer(serializers.ModelSerializer[Material]):
    class Meta:
        model = Material
        fields = ["id", "owner", "name_zh", "name_en", "category", "material_class", "description"]
        extra_kwargs = {"owner": {"help_text": "Needed only if you act for several organisations."}}


class StandaloneSerializer(MaterialSerializer):
    scheme = serializers.SlugField(required=False)

    class Meta(MaterialSerializer.Meta):
        fields = [*MaterialSerializer.Meta.fields, "scheme"]


class SchemeSerializer(serializers.ModelSerializer[SchemeVersion]):
    class Meta:
        model = SchemeVersion
        fields = ["id", "key", "version", "definition", "created_at"]


class CommissionSerializer(serializers.ModelSerializer[Commission]):
    material = MaterialSerializer()

    class Meta:
        model = Commission
        fields = [
            "id",
            "material",
            "laboratory",
            "scheme_version",
            "for_certification",
            "is_frozen",
            "tests",
            "created_at",
        ]


class CheckSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    status = serializers.CharField()
    message = serializers.CharField()


class ChamberTestSerializer(serializers.ModelSerializer[ChamberTest]):
    analysis = serializers.IntegerField(source="current_analysis.pk")
    file_name = serializers.CharField(source="source_file.name", allow_null=True)
    file_sha256 = serializers.CharField(source="source_file.sha256", allow_null=True)
    quality_control = CheckSerializer(source="quality_report.checks", many=True)

    class Meta:
        model = ChamberTest
        fields = [
            "id", "commission", "revision", "is_superseded", "analysis", "file_name", "file_sha256", *SETTING_NAMES,
            "quality_control", "reason", "created_at",
        ]  # fmt: skip


class AnalysisSerializer(serializers.ModelSerializer[Analysis]):
    result = serializers.SerializerMethodField()

    class Meta:
        model = Analysis
        fields = ["id", "test", "status", "verdict", "grade", "input_hash", "engine_version", "result"]

    @extend_schema_field({"type": "object", "nullable": True, "description": "As `emicert analyse --json` prints it."})
    def get_result(self, analysis: Analysis) -> dict[str, Any] | None:
        return analysis.result.to_json() if analysis.result else None


class RunSerializer(serializers.Serializer[Any]):
    file = serializers.FileField(required=False, allow_empty_file=True)
    pasted = serializers.CharField(required=False, trim_whitespace=False, help_text="The table as text, for JSON.")
    loading_m2_m3 = condition("loading_m2_m3")
    air_change_per_h = condition("air_change_per_h")
    tvoc_definition = serializers.ChoiceField([d.value for d in TvocDefinition], default="btex")
    encoding = serializers.CharField(max_length=30, required=False)
    decimal_mark = serializers.ChoiceField(["point", "comma"], required=False)
    sheet = serializers.CharField(max_length=200, required=False)
    date_order = serializers.ChoiceField(["dmy", "mdy", "roc"], required=False)
    start = serializers.CharField(max_length=60, required=False)
    columns = serializers.DictField(
        child=serializers.CharField(max_length=200),
        required=False,
        help_text="Headings to use instead, by column letter.",
    )


class UploadSerializer(RunSerializer):
    temperature_c = condition("temperature_c")
    relative_humidity_pct = condition("relative_humidity_pct")
    uncertainty_pct = condition("uncertainty_pct", required=False)
    specimen_area_m2 = condition("specimen_area_m2", required=False)
    specimen_mass_g = condition("specimen_mass_g", required=False)
    report_number = serializers.CharField(max_length=60, required=False, allow_blank=True)
    hcho_result = serializers.CharField(max_length=40, required=False, help_text="mg/m²·h, or `<0.002`, or `N.D.`")
    tvoc_result = serializers.CharField(max_length=40, required=False)
    append = serializers.BooleanField(default=False)
    reason = serializers.CharField(max_length=500, default="", allow_blank=True)


class BlankSerializer(serializers.Serializer[Any]):
    compound = serializers.CharField(max_length=120)
    ug_m3 = Number()
    detected = serializers.BooleanField(default=True)


def _numbers(count: int, **kwargs: Any) -> serializers.ListField:
    return serializers.ListField(child=Number(1e-12), min_length=count, max_length=count, **kwargs)


class QualityControlSerializer(serializers.Serializer[Any]):
    blank = serializers.ListField(child=BlankSerializer(), max_length=200, required=False)
    calibration = serializers.ListField(child=_numbers(2), max_length=200, required=False, help_text="[ng, response]")
    recovery = serializers.ListField(child=_numbers(2), max_length=200, required=False, help_text="[added, found]")
    precision = _numbers(7, required=False)
    detection_limit = _numbers(7, required=False)
    detection_limit_repeat = _numbers(7, required=False)


class BagSerializer(serializers.Serializer[Any]):
    product = serializers.ChoiceField([key for key, _name in WOOD_PRODUCTS])
    compound = serializers.ChoiceField([key for key, _name in BAG_COMPOUNDS])
    bag_values = serializers.ListField(child=Number(1e-6, 1e4), max_length=10, default=list, help_text="mg/m³")
    points = serializers.ListField(child=_numbers(2), max_length=50, default=list, help_text="[Q/S in m/h, mg/m³]")
    flow_m_h = Number(0.001, 100, default=EXEMPTION_FLOW_M_H)


class BagEstimateSerializer(serializers.Serializer[Any]):
    equilibrium = serializers.FloatField()
    alpha_m_h = serializers.FloatField()
    concentration = serializers.FloatField()
    guideline = serializers.FloatField(allow_null=True)
    is_under = serializers.BooleanField(allow_null=True)


class ScreeningSerializer(serializers.ModelSerializer[Screening]):
    value = Number()
    maximum_mg_l = Number(required=False, allow_null=True)
    alpha_m_h = Number(required=False, allow_null=True)

    class Meta:
        model = Screening
        fields = ["id", "material", "method", "compound", "value", "maximum_mg_l", "alpha_m_h", "created_at"]


class SelfCheckSerializer(RunSerializer):
    material_class = serializers.ChoiceField(MATERIAL_CLASSES)
    scheme = serializers.SlugField(default="")

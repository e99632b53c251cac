from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from emissions.api.fields import Number, condition
from emissions.api.marking import SHOW_HELP
from emissions.desiccator import grades_of
from emissions.forms.answers import LONGEST_ANSWER, MAX_ANSWERS
from emissions.forms.fields import not_in_future
from emissions.forms.screening import BAG_COMPOUNDS, WOOD_PRODUCTS
from emissions.measurements import TvocDefinition
from emissions.models import Analysis, ChamberTest, Commission, Material, SavedLayout, SchemeVersion, Screening
from emissions.models.materials import MATERIAL_CLASSES
from emissions.readers.places import Place
from emissions.services.chamber_tests import SETTING_NAMES
from emissions.services.schemes import open_scheme_versions
from fitting.bag import EXEMPTION_FLOW_M_H

CHAMBER_CONDITIONS = ("loading_m2_m3", "air_change_per_h", "temperature_c", "relative_humidity_pct")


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
    is_current = serializers.SerializerMethodField(help_text="New applications are filed under it today.")

    class Meta:
        model = SchemeVersion
        fields = ["id", "key", "version", "definition", "created_at", "starts_on", "is_current", "caveat"]

    def get_is_current(self, version: SchemeVersion) -> bool:
        return version in open_scheme_versions()

    def to_representation(self, version: SchemeVersion) -> dict[str, Any]:
        return super().to_representation(version) | {"definition": version.definition_for(self.context["request"].user)}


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
    name = serializers.CharField()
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


class LayoutSerializer(serializers.ModelSerializer[SavedLayout]):
    answers = serializers.DictField(child=serializers.CharField())
    taught_by = serializers.ListField(source="teachers", child=serializers.CharField())

    class Meta:
        model = SavedLayout
        fields = ["id", "laboratory", "key", "name", "answers", "taught_by", "created_at"]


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
    uncertainty_pct = condition("uncertainty_pct", required=False, help_text="Expanded. Leave it out if unknown.")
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
    roles = serializers.DictField(
        child=serializers.CharField(max_length=LONGEST_ANSWER),
        required=False,
        help_text="Answers by place, such as `7`, `C`, `A7:D12` or `Results!B7`. In a form, send `roles.PLACE`.",
    )

    def validate_roles(self, roles: dict[str, str]) -> dict[str, str]:
        if len(roles) > MAX_ANSWERS:
            raise serializers.ValidationError(_("Send at most %(count)s answers.") % {"count": MAX_ANSWERS})
        for place in roles:
            serializers.CharField(max_length=LONGEST_ANSWER).run_validation(place)
            if Place.parse(place) is None:
                raise serializers.ValidationError(_("Write the place as B7, 7, C or A7:D12."))
        return roles


class UploadSerializer(RunSerializer):
    temperature_c = condition("temperature_c")
    relative_humidity_pct = condition("relative_humidity_pct")
    specimen_area_m2 = condition("specimen_area_m2", required=False)
    specimen_mass_g = condition("specimen_mass_g", required=False)
    report_number = serializers.CharField(max_length=60, required=False, allow_blank=True)
    started_on = serializers.DateField(
        required=False, allow_null=True, validators=[not_in_future], help_text="If left out, the file's."
    )
    hcho_result = serializers.CharField(max_length=40, required=False, help_text="mg/m²·h, or `<0.002`, or `N.D.`")
    tvoc_result = serializers.CharField(max_length=40, required=False)
    append = serializers.BooleanField(default=False)
    reason = serializers.CharField(max_length=500, default="", allow_blank=True)
    use_layout = serializers.BooleanField(default=True, help_text="Apply your laboratory's saved layout, if one fits.")
    save_layout = serializers.BooleanField(default=True, help_text="Keep the answers for the next such file.")


class PreviewUploadSerializer(UploadSerializer):
    """The four chamber conditions may be left out where the file states them."""

    loading_m2_m3 = condition("loading_m2_m3", required=False)
    air_change_per_h = condition("air_change_per_h", required=False)
    temperature_c = condition("temperature_c", required=False)
    relative_humidity_pct = condition("relative_humidity_pct", required=False)
    show = serializers.CharField(max_length=LONGEST_ANSWER, default="", allow_blank=True, help_text=SHOW_HELP)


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
    grades = serializers.SerializerMethodField(
        help_text="Of a desiccator result, under JAS and the CNS of 2005; null is over the last limit. Indicative only."
    )

    class Meta:
        model = Screening
        fields = ["id", "material", "method", "compound", "value", "maximum_mg_l", "alpha_m_h", "grades", "created_at"]

    def get_grades(self, screening: Screening) -> dict[str, str | None]:
        if screening.method != Screening.Method.DESICCATOR or screening.maximum_mg_l is None:
            return {}
        return grades_of(screening.value, screening.maximum_mg_l)


class SelfCheckSerializer(RunSerializer):
    material_class = serializers.ChoiceField(MATERIAL_CLASSES)
    scheme = serializers.SlugField(default="")
    show_sheet = serializers.BooleanField(default=False, help_text="Add `sheets` and `set_aside`, as in a preview.")
    show = serializers.CharField(max_length=LONGEST_ANSWER, default="", allow_blank=True, help_text=SHOW_HELP)

from typing import Any

from rest_framework import serializers

from emissions.api.fields import Number, condition
from emissions.forms.fields import not_in_future
from emissions.measurements import CONDITION_RANGES, TvocDefinition
from emissions.models import SourceFile
from emissions.prefill import REPORT_NUMBER_LENGTH
from emissions.readers.decoding import CODE_PAGES
from laboratory.exports.choices import AS_STATED, DILUTION_CHOICES, MULTIPLIER_CHOICES
from laboratory.exports.families import FAMILY_NAMES
from laboratory.exports.units import AmountUnit
from laboratory.models import Quantification
from laboratory.services.identifying import MOST_IDENTIFIED
from laboratory.services.quantifying import MOST_EXPORTS

_LARGEST_ID = 2**31 - 1


class TypedCheckSerializer(serializers.Serializer[Any]):
    compound = serializers.CharField(max_length=120)
    added = Number(1e-9)
    found = Number()


class QuantifySerializer(serializers.Serializer[Any]):
    """A condition that is left out comes from the test, the specimen or the chamber's last test. A unit never does."""

    commission = serializers.IntegerField(min_value=1, max_value=_LARGEST_ID)
    exports = serializers.ListField(child=serializers.FileField(), min_length=1, max_length=MOST_EXPORTS)
    sheet = serializers.FileField(required=False, help_text="By default, the job's own tubes")
    as_derivative = serializers.BooleanField(
        allow_null=True, default=None, help_text="Whether the standards are DNPH derivatives. Required with aldehydes"
    )
    subtract_blank = serializers.BooleanField(default=False)
    check_samples = serializers.JSONField(
        required=False, help_text='Those not in the exports: [{"compound": "toluene", "added": 100, "found": 97}]'
    )
    leave_out = serializers.ListField(child=serializers.CharField(max_length=200), max_length=300, required=False)
    peaks = serializers.JSONField(required=False, help_text='To rename: {"Xylene": "m,p-xylene", "Acetone": "ignore"}')
    dilution = serializers.ChoiceField([value for value, _label in DILUTION_CHOICES], required=False)
    multiplier = serializers.ChoiceField([value for value, _label in MULTIPLIER_CHOICES], required=False)
    unquantified_not_found = serializers.BooleanField(default=False)
    decimal_mark = serializers.ChoiceField(["point", "comma"], required=False)
    encoding = serializers.ChoiceField(list(CODE_PAGES), required=False)
    tvoc_definition = serializers.ChoiceField([one.value for one in TvocDefinition], required=False)
    started_on = serializers.DateField(required=False, validators=[not_in_future])
    report_number = serializers.CharField(max_length=REPORT_NUMBER_LENGTH, required=False)
    reason = serializers.CharField(max_length=500, default="", allow_blank=True, help_text="Required with `leave_out`")

    def get_fields(self) -> dict[str, Any]:
        fields = super().get_fields() | {name: condition(name, required=False) for name in CONDITION_RANGES}
        for family in FAMILY_NAMES:
            fields[f"{family}_unit"] = serializers.ChoiceField(
                [*(unit.value for unit in AmountUnit), AS_STATED], required=False, help_text="Required if there are any"
            )
            fields[f"{family}_instrument"] = serializers.IntegerField(
                min_value=1, max_value=_LARGEST_ID, required=False, help_text="Whose records the test relies on"
            )
            fields[f"{family}_day"] = serializers.DateField(
                required=False, validators=[not_in_future], help_text="Of the analysis. By default, the export's"
            )
        return fields

    def validate_check_samples(self, value: Any) -> Any:
        return serializers.ListField(child=TypedCheckSerializer(), max_length=200).run_validation(value)

    def validate_peaks(self, value: Any) -> Any:
        peaks = serializers.DictField(child=serializers.CharField(max_length=120)).run_validation(value)
        serializers.ListField(child=serializers.CharField(max_length=120), max_length=200).run_validation(list(peaks))
        return peaks


class KeptFileSerializer(serializers.ModelSerializer[SourceFile]):
    class Meta:
        model = SourceFile
        fields = ["id", "name", "sha256", "size"]


class WorkingSerializer(serializers.Serializer[Any]):
    tube = serializers.CharField()
    time_h = serializers.FloatField(allow_null=True, help_text="Null for a blank")
    compound = serializers.CharField()
    peak = serializers.CharField()
    export = serializers.IntegerField(help_text="Its place in `exports`, from 0")
    row = serializers.IntegerField()
    column = serializers.CharField()
    amount = serializers.FloatField(allow_null=True, help_text="Of a non-detect, its detection limit")
    unit = serializers.CharField()
    mass_ug = serializers.FloatField(allow_null=True)
    air_l = serializers.FloatField(allow_null=True)
    blank_mg_m3 = serializers.FloatField()
    mg_m3 = serializers.FloatField(allow_null=True)
    detected = serializers.BooleanField()
    counts = serializers.BooleanField(help_text="Of a tube's repeated injections, only the highest does")
    arithmetic = serializers.CharField()


class ExportFindingSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    severity = serializers.CharField()
    message = serializers.CharField()


class QuantifiedPreviewSerializer(serializers.Serializer[Any]):
    exports = KeptFileSerializer(many=True)
    workings = WorkingSerializer(many=True)
    findings = ExportFindingSerializer(many=True)
    run = serializers.CharField(help_text="The table of concentrations, as CSV")
    result = serializers.DictField()


class QuantificationSerializer(serializers.ModelSerializer[Quantification]):
    commission = serializers.IntegerField(source="test.commission_id")
    exports = KeptFileSerializer(source="files", many=True)
    sheet = KeptFileSerializer()
    run = KeptFileSerializer()
    methods = serializers.DictField(source="stored_methods")
    choices = serializers.DictField(source="stored_choices")
    workings = WorkingSerializer(many=True)
    findings = ExportFindingSerializer(many=True)

    class Meta:
        model = Quantification
        fields = [
            "id", "commission", "test", "exports", "sheet", "run", "methods", "choices", "workings", "findings",
            "created_at",
        ]  # fmt: skip


class IdentifiedSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=120, default="", allow_blank=True)
    cas = serializers.CharField(max_length=12, default="", allow_blank=True)


class IdentifiedListSerializer(serializers.Serializer[Any]):
    compounds = serializers.ListSerializer(child=IdentifiedSerializer(), max_length=MOST_IDENTIFIED)  # type: ignore[var-annotated]
    counted = serializers.ListField(
        child=serializers.CharField(), read_only=True, help_text="Counted by the scheme, but with no values in the run"
    )


class SearchResultsSerializer(serializers.Serializer[Any]):
    file = serializers.FileField()

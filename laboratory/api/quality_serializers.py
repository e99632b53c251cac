from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from emissions.api.fields import Number
from emissions.api.serializers import BlankSerializer, CheckSerializer
from emissions.quality_control import RecordKind
from emissions.quality_control.entries import UNITS
from emissions.readers.names import compound_key
from laboratory.forms.quality_records import LONGEST_PASTE, LONGEST_REASON
from laboratory.models import InstrumentCheck, QualityRecord, RecordEnding
from laboratory.quality.concerns import failure_of
from laboratory.quality.values import MOST_AT_ONCE, SMALLEST
from laboratory.services.saved_runs import AIR_RANGE_L, EXTRACT_RANGE_ML

_LARGEST_ID = 2**63 - 1


class CompoundField(serializers.CharField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(max_length=120, **kwargs)

    def to_internal_value(self, data: Any) -> str:
        return compound_key(super().to_internal_value(data))


def _id() -> serializers.IntegerField:
    return serializers.IntegerField(min_value=1, max_value=_LARGEST_ID)


def _list(child: Any, most: int, **kwargs: Any) -> serializers.ListField:
    return serializers.ListField(child=child, max_length=most, default=list, **kwargs)


def _text(most: int, **kwargs: Any) -> serializers.CharField:
    return serializers.CharField(max_length=most, allow_blank=True, default="", **kwargs)


class RecordEndingSerializer(serializers.ModelSerializer[RecordEnding]):
    class Meta:
        model = RecordEnding
        fields = ["from_day", "successor", "reason", "created_at"]


class QualityRecordSerializer(serializers.ModelSerializer[QualityRecord]):
    kind = serializers.CharField(help_text="calibration, precision or detection_limit")
    state = serializers.CharField(help_text="Today: not_yet, in_force, expired, superseded or withdrawn")
    status = serializers.SerializerMethodField(help_text="Of its values: pass or fail")
    message = serializers.SerializerMethodField()
    endings = RecordEndingSerializer(many=True)

    class Meta:
        model = QualityRecord
        fields = [
            "id", "instrument", "method", "compound", "kind", "valid_from", "valid_until", "unit", "as_derivative",
            "standards", "replicates", "repeat", "state", "status", "message", "endings", "created_at",
        ]  # fmt: skip

    def get_status(self, record: QualityRecord) -> str:
        return record.outcome[0].value

    def get_message(self, record: QualityRecord) -> str:
        return str(record.outcome[1])


class CompoundValuesSerializer(serializers.Serializer[Any]):
    compound = CompoundField()
    calibration = _list(
        serializers.ListField(child=Number(), min_length=2, max_length=2), 200, help_text="[amount, response]"
    )
    precision = _list(Number(), 7)
    detection_limit = _list(Number(), 14, help_text="Seven replicates, then the seven that confirm them")


class NewRecordsSerializer(serializers.Serializer[Any]):
    instrument = _id()
    method = serializers.CharField(max_length=100)
    valid_from = serializers.DateField()
    valid_until = serializers.DateField()
    unit = serializers.ChoiceField(list(UNITS))
    as_derivative = serializers.BooleanField(allow_null=True, default=None, help_text="Needed for an aldehyde")
    reason = _text(LONGEST_REASON, help_text="Needed to supersede a record")
    compounds = _list(CompoundValuesSerializer(), MOST_AT_ONCE // len(RecordKind))
    calibration = _text(LONGEST_PASTE, trim_whitespace=False, help_text="As pasted on the page")
    precision = _text(LONGEST_PASTE, trim_whitespace=False)
    detection_limit = _text(LONGEST_PASTE, trim_whitespace=False)
    file = serializers.FileField(required=False, help_text="An instrument's export")
    precision_prefix = _text(100)
    detection_limit_prefix = _text(100)


class PlannedRecordSerializer(serializers.Serializer[Any]):
    compound = serializers.CharField(source="record.compound")
    kind = serializers.CharField(source="record.kind")
    status = serializers.SerializerMethodField()
    message = serializers.SerializerMethodField()
    supersedes = serializers.IntegerField(source="supersedes.pk", allow_null=True)

    def get_status(self, planned: Any) -> str:
        return planned.record.outcome[0].value

    def get_message(self, planned: Any) -> str:
        return str(planned.record.outcome[1])


class RecordsPreviewSerializer(serializers.Serializer[Any]):
    records = PlannedRecordSerializer(many=True)
    notes = serializers.ListField(child=serializers.CharField())


class SavedRecordsSerializer(serializers.Serializer[Any]):
    records = QualityRecordSerializer(many=True)
    notes = serializers.ListField(child=serializers.CharField())


class InstrumentCheckSerializer(serializers.ModelSerializer[InstrumentCheck]):
    recovery_pct = serializers.FloatField()
    passed = serializers.BooleanField()
    withdrawn_because = serializers.CharField(source="withdrawal.reason", allow_null=True)
    touches = serializers.SerializerMethodField(help_text="The commissions that a failed check touches")

    class Meta:
        model = InstrumentCheck
        fields = [
            "id", "instrument", "commission", "compound", "day", "added", "found", "recovery_pct", "passed",
            "withdrawn_because", "touches", "created_at",
        ]  # fmt: skip

    @extend_schema_field(serializers.ListField(child=serializers.IntegerField()))
    def get_touches(self, check: InstrumentCheck) -> list[int]:
        return [one.pk for one in failure.commissions()] if (failure := failure_of(check)) else []


class CheckReadingSerializer(serializers.Serializer[Any]):
    compound = CompoundField()
    added = Number(SMALLEST)
    found = Number()


class NewChecksSerializer(serializers.Serializer[Any]):
    instrument = _id()
    day = serializers.DateField()
    readings = _list(CheckReadingSerializer(), MOST_AT_ONCE)
    file = serializers.FileField(required=False, help_text="An instrument's export")


class SavedChecksSerializer(serializers.Serializer[Any]):
    checks = InstrumentCheckSerializer(many=True)
    notes = serializers.ListField(child=serializers.CharField())


class QualityWithdrawalSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=LONGEST_REASON)


class InstrumentUseSerializer(serializers.Serializer[Any]):
    instrument = _id()
    method = _text(100, help_text="Needed where several are in force")
    compounds = serializers.ListField(
        child=CompoundField(), max_length=200, required=False, help_text="By default, all that it has records of"
    )
    air_l = Number(*AIR_RANGE_L, required=False, help_text="Through a tube, to check the calibration's range")
    extract_ml = Number(*EXTRACT_RANGE_ML, required=False)
    check_samples = _list(CheckReadingSerializer(), 200)


class RelianceSerializer(serializers.Serializer[Any]):
    tested_on = serializers.DateField(help_text="The day on which the tubes were analysed")
    blank = _list(BlankSerializer(), 200)
    instruments = serializers.ListField(child=InstrumentUseSerializer(), min_length=1, max_length=10)


class TestQualitySerializer(serializers.Serializer[Any]):
    checks = CheckSerializer(many=True)
    entries = serializers.DictField(help_text="As stored and hashed. `measured` holds the copies of the records")
    concerns = serializers.DictField(child=serializers.CharField(), help_text="What has come to light since, by code")

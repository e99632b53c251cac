from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from accounts.models import User
from emissions.api.fields import Number, condition
from emissions.models import Commission
from laboratory.accreditation import cover_of
from laboratory.api.profile_serializers import AccreditationSerializer
from laboratory.jobs import Stage, job_number, job_of
from laboratory.models import Message, Specimen, Tube
from laboratory.sampling.orders import reads_instructions
from laboratory.sampling.rows import LONGEST_NAME, MOST_TUBES, RANGES, clock_time, rows_of
from laboratory.services.specimens import APPLIED_RANGE_G_M2, SPECIMEN_FIELDS
from laboratory.specimens import age_days, differences, specimen_of, start_of


class SpecimenSerializer(serializers.ModelSerializer[Specimen]):
    area_m2 = condition("specimen_area_m2", required=False, allow_null=True)
    applied_g_m2 = Number(*APPLIED_RANGE_G_M2, required=False, allow_null=True)
    loading_m2_m3 = serializers.FloatField(read_only=True, allow_null=True)
    has_photograph = serializers.SerializerMethodField()

    class Meta:
        model = Specimen
        fields = [*SPECIMEN_FIELDS, "loading_m2_m3", "has_photograph"]
        extra_kwargs = {"received_on": {"required": False, "help_text": "Needed the first time."}}

    def get_has_photograph(self, specimen: Specimen) -> bool:
        return bool(specimen.photograph)


class PhotographSerializer(serializers.Serializer[Any]):
    photograph = serializers.FileField()


class MessageSerializer(serializers.ModelSerializer[Message]):
    author = serializers.CharField(read_only=True)

    class Meta:
        model = Message
        fields = ["id", "author", "organisation", "text", "created_at"]
        read_only_fields = ["organisation"]


class AcceptanceSerializer(serializers.Serializer[Any]):
    instructions = serializers.CharField(max_length=4000, required=False, help_text="What to send, and where.")
    due_on = serializers.DateField(required=False, allow_null=True)


def _optional(name: str) -> Number:
    return Number(*RANGES[name], required=False, allow_null=True)


class TubeSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=LONGEST_NAME)
    kind = serializers.ChoiceField(Tube.Kind.choices, default=Tube.Kind.SAMPLE.value)
    time_h = _optional("time_h")
    clock_time = serializers.DateTimeField(read_only=True, allow_null=True)
    flow_ml_min = _optional("flow_ml_min")
    duration_min = _optional("duration_min")
    volume_l = _optional("volume_l")
    extract_ml = _optional("extract_ml")
    dilution = _optional("dilution")


class SheetSerializer(serializers.Serializer[Any]):
    tubes = serializers.ListField(
        child=TubeSerializer(), max_length=MOST_TUBES, required=False, help_text="The whole sheet."
    )
    pasted = serializers.CharField(
        max_length=100_000,
        required=False,
        trim_whitespace=False,
        help_text="A table that corrects tubes by name, and adds new ones.",
    )


class CoverSerializer(serializers.Serializer[Any]):
    status = serializers.ChoiceField(["accredited", "lapsed", "not_entered"])
    message = serializers.CharField()
    period = AccreditationSerializer(source="accreditation", allow_null=True)
    warnings = serializers.DictField(child=serializers.CharField())


def tubes_json(commission: Commission, rows: list[Any]) -> Any:
    start = start_of(commission)
    return TubeSerializer([{**vars(row), "clock_time": clock_time(start, row.time_h)} for row in rows], many=True).data


class SamplingOrderSerializer(serializers.Serializer[Any]):
    instructions = serializers.CharField(source="sampling_instructions")
    due_on = serializers.DateField(source="results_wanted_on", allow_null=True)
    is_concealed = serializers.BooleanField(help_text="Unannounced, and the specimen is not yet recorded.")


class JobSerializer(serializers.ModelSerializer[Commission]):
    number = serializers.SerializerMethodField()
    name = serializers.CharField(source="material.name")
    stage = serializers.ChoiceField(Stage.choices)
    due_on = serializers.DateField(allow_null=True)
    is_overdue = serializers.BooleanField()

    class Meta:
        model = Commission
        fields = ["id", "number", "name", "material", "laboratory", "stage", "due_on", "is_overdue", "created_at"]

    def get_number(self, job: Commission) -> str:
        return job_number(job)


class JobDetailSerializer(JobSerializer):
    answer = serializers.CharField(
        source="answer.text", allow_null=True, help_text="What to send and where, or why the job was declined."
    )
    sampling = serializers.SerializerMethodField(help_text="What the body asks of a retest. Null for its holder.")
    specimen = serializers.SerializerMethodField()
    tubes = serializers.SerializerMethodField()
    messages = serializers.SerializerMethodField()
    age_days = serializers.SerializerMethodField(help_text="Since the test started, if that is on record.")
    accreditation = serializers.SerializerMethodField(help_text="On the day of the test, once there is a test.")
    differences = serializers.SerializerMethodField(help_text="Between the test's conditions and the specimen.")

    class Meta(JobSerializer.Meta):
        fields = [
            *JobSerializer.Meta.fields, "answer", "specimen", "tubes", "messages", "age_days", "accreditation",
            "differences", "sampling",
        ]  # fmt: skip

    @extend_schema_field(SamplingOrderSerializer(allow_null=True))
    def get_sampling(self, job: Commission) -> Any:
        reader = self.context.get("reader") or self.context["request"].user
        return SamplingOrderSerializer(job).data if reads_instructions(reader, job) else None

    @extend_schema_field(SpecimenSerializer(allow_null=True))
    def get_specimen(self, job: Commission) -> Any:
        return SpecimenSerializer(specimen).data if (specimen := specimen_of(job)) else None

    @extend_schema_field(TubeSerializer(many=True))
    def get_tubes(self, job: Commission) -> Any:
        return tubes_json(job, rows_of(job))

    @extend_schema_field(MessageSerializer(many=True))
    def get_messages(self, job: Commission) -> Any:
        return MessageSerializer(job.messages.select_related("author").order_by("pk"), many=True).data

    def get_age_days(self, job: Commission) -> int | None:
        return age_days(job)

    @extend_schema_field(CoverSerializer(allow_null=True))
    def get_accreditation(self, job: Commission) -> Any:
        return CoverSerializer(cover_of(test)).data if (test := job.current_test) else None

    def get_differences(self, job: Commission) -> list[str]:
        return [one.text for one in differences(test)] if (test := job.current_test) else []


def job_record(commission: Commission, reader: User) -> Any:
    return JobDetailSerializer(job_of(commission), context={"reader": reader}).data

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from accounts.models import AuditEntry, Organisation
from emissions.api.fields import Number
from laboratory.accreditation import ACCREDITATION_FIELDS, changes_of
from laboratory.models import Accreditation, Chamber, Instrument, Profile, Signatory
from laboratory.services.equipment import VOLUME_RANGE_M3
from laboratory.services.profile import signatories_of


class _OfLaboratory(serializers.ModelSerializer[Any]):
    """The services check for repeated names, under the laboratory's lock."""

    owner = serializers.PrimaryKeyRelatedField(
        source="laboratory",
        queryset=Organisation.objects.all(),
        required=False,
        help_text="Needed only if you act for several laboratories. It cannot be changed.",
    )

    def get_validators(self) -> list[Any]:
        return []

    def get_uniqueness_extra_kwargs(self, *args: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        return {}, {}


class AccreditationSerializer(_OfLaboratory):
    class Meta:
        model = Accreditation
        fields = ["id", "owner", *ACCREDITATION_FIELDS]


class CorrectedAccreditationSerializer(AccreditationSerializer):
    reason = serializers.CharField(max_length=500, write_only=True, help_text="Needed for any change.")

    class Meta(AccreditationSerializer.Meta):
        fields = [*AccreditationSerializer.Meta.fields, "reason"]


class SignatorySerializer(_OfLaboratory):
    name = serializers.CharField(source="user", read_only=True)

    class Meta:
        model = Signatory
        fields = ["id", "owner", "user", "name", "title"]


class ChamberSerializer(_OfLaboratory):
    volume_m3 = Number(*VOLUME_RANGE_M3)

    class Meta:
        model = Chamber
        fields = ["id", "owner", "name", "volume_m3", "is_retired"]


class InstrumentSerializer(_OfLaboratory):
    class Meta:
        model = Instrument
        fields = ["id", "owner", "name", "description", "is_retired"]


class AccreditationChangeSerializer(serializers.ModelSerializer[AuditEntry]):
    actor = serializers.CharField()
    accreditation = serializers.IntegerField(source="details.accreditation")
    before = serializers.DictField(source="details.before", allow_null=True)
    after = serializers.DictField(source="details.after")

    class Meta:
        model = AuditEntry
        fields = ["accreditation", "before", "after", "reason", "actor", "created_at"]


class HeadingSerializer(serializers.Serializer[Any]):
    address = serializers.CharField(max_length=300, required=False, allow_blank=True)
    contact = serializers.CharField(max_length=200, required=False, allow_blank=True)
    logo = serializers.FileField(required=False)
    remove_logo = serializers.BooleanField(required=False)


class LaboratoryProfileSerializer(serializers.ModelSerializer[Organisation]):
    contact = serializers.CharField(source="laboratory_profile.contact", allow_null=True)
    has_logo = serializers.SerializerMethodField()
    accreditations = AccreditationSerializer(many=True)
    accreditation_changes = serializers.SerializerMethodField()
    signatories = serializers.SerializerMethodField()
    chambers = ChamberSerializer(many=True)
    instruments = InstrumentSerializer(many=True)

    class Meta:
        model = Organisation
        fields = [
            "id", "name_zh", "name_en", "address", "contact", "has_logo", "accreditations", "accreditation_changes",
            "signatories", "chambers", "instruments",
        ]  # fmt: skip

    def get_has_logo(self, laboratory: Organisation) -> bool:
        return Profile.objects.filter(laboratory=laboratory).exclude(logo="").exists()

    @extend_schema_field(AccreditationChangeSerializer(many=True))
    def get_accreditation_changes(self, laboratory: Organisation) -> Any:
        return AccreditationChangeSerializer(changes_of(laboratory), many=True).data

    @extend_schema_field(SignatorySerializer(many=True))
    def get_signatories(self, laboratory: Organisation) -> Any:
        return SignatorySerializer(signatories_of(laboratory), many=True).data

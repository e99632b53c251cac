from typing import Any

from rest_framework import serializers

from certification.models import Family

FAMILY_FIELDS = ("tested_model", "why_representative", "without_test", "equivalents")


class DraftFamilySerializer(serializers.Serializer[Any]):
    tested_model = serializers.CharField(required=False, allow_blank=True, help_text="One of the case's models.")
    why_representative = serializers.CharField(required=False, allow_blank=True, max_length=2000)
    without_test = serializers.BooleanField(required=False, help_text="For an addition of pack sizes or names only.")
    equivalents = serializers.DictField(
        child=serializers.CharField(), required=False, help_text="By new model, the covered one that it equals."
    )


class FamilySerializer(serializers.ModelSerializer[Family]):
    tested_additions = serializers.ListField(child=serializers.CharField())
    equivalents = serializers.DictField(
        child=serializers.CharField(), help_text="Each model added without a test, and the one that it equals."
    )

    class Meta:
        model = Family
        fields = ["tested_model", "tested_additions", "equivalents"]

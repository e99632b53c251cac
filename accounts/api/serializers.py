from typing import Any

from rest_framework import serializers

from accounts.models import Admission, Membership, Organisation, Role, User
from accounts.removals.api import successor_field
from accounts.services.colleagues import PROFILE_FIELDS


class OrganisationSerializer(serializers.ModelSerializer[Organisation]):
    admission = serializers.ChoiceField(Admission.choices, read_only=True)

    class Meta:
        model = Organisation
        fields = ["id", "kind", "name_zh", "name_en", "is_approved", "admission"]
        read_only_fields = ["is_approved"]


class ProfileSerializer(OrganisationSerializer):
    class Meta(OrganisationSerializer.Meta):
        fields = [*OrganisationSerializer.Meta.fields, *PROFILE_FIELDS]
        read_only_fields = OrganisationSerializer.Meta.fields

    def to_representation(self, instance: Organisation) -> dict[str, Any]:
        """One who has only asked to join a certification body does not read its profile."""
        is_colleague = instance.memberships.filter(user=self.context["request"].user, is_approved=True).exists()
        return super().to_representation(instance) | ({} if is_colleague else dict.fromkeys(PROFILE_FIELDS, ""))


class UserSerializer(serializers.ModelSerializer[User]):
    roles = serializers.ListField(child=serializers.ChoiceField(Role.choices))
    organisations = OrganisationSerializer(many=True)

    class Meta:
        model = User
        fields = ["id", "email", "name", "language", "roles", "organisations"]


class OwnNameSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=100)


class MembershipSerializer(serializers.ModelSerializer[Membership]):
    name = serializers.CharField(source="user.name")
    email = serializers.EmailField(source="user.email")
    admission = serializers.ChoiceField(Admission.choices, read_only=True)

    class Meta:
        model = Membership
        fields = ["id", "user", "name", "email", "organisation", "is_approved", "admission", "is_administrator"]


class ApprovalSerializer(serializers.Serializer[Any]):
    approved = serializers.BooleanField(help_text="False declines one who waits, and withdraws an approval.")
    reason = serializers.CharField(max_length=2000, required=False, allow_blank=True)


class ReviewerApprovalSerializer(ApprovalSerializer):
    successor = successor_field()

from typing import Any

from rest_framework import serializers

from accounts.models import Membership, Organisation, Role, User
from accounts.services.colleagues import PROFILE_FIELDS


class OrganisationSerializer(serializers.ModelSerializer[Organisation]):
    class Meta:
        model = Organisation
        fields = ["id", "kind", "name_zh", "name_en", "is_approved"]
        read_only_fields = ["is_approved"]


class ProfileSerializer(OrganisationSerializer):
    class Meta(OrganisationSerializer.Meta):
        fields = [*OrganisationSerializer.Meta.fields, *PROFILE_FIELDS]
        read_only_fields = OrganisationSerializer.Meta.fields


class UserSerializer(serializers.ModelSerializer[User]):
    roles = serializers.ListField(child=serializers.ChoiceField(Role.choices))
    organisations = OrganisationSerializer(many=True)

    class Meta:
        model = User
        fields = ["id", "email", "name", "language", "roles", "organisations"]


class MembershipSerializer(serializers.ModelSerializer[Membership]):
    name = serializers.CharField(source="user.name")
    email = serializers.EmailField(source="user.email")

    class Meta:
        model = Membership
        fields = ["id", "user", "name", "email", "organisation", "is_approved"]


class ApprovalSerializer(serializers.Serializer[Any]):
    approved = serializers.BooleanField()

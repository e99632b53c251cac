from typing import Any

from rest_framework import serializers
from rest_framework.response import Response

from accounts.models import Membership, Organisation, User
from accounts.removals.registry import successors_for, touched_by
from accounts.removals.removal import Removal


class TouchedItemSerializer(serializers.Serializer[Any]):
    text = serializers.CharField()
    path = serializers.CharField(allow_blank=True)


class TouchedSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    title = serializers.CharField()
    consequence = serializers.CharField()
    count = serializers.IntegerField()
    items = TouchedItemSerializer(many=True, help_text="The first 20 that you may see.")


class SuccessorSerializer(serializers.ModelSerializer[User]):
    class Meta:
        model = User
        fields = ["id", "name"]


class RemovalPreviewSerializer(serializers.Serializer[Any]):
    touched = TouchedSerializer(many=True)
    successors = SuccessorSerializer(many=True)


def successor_field() -> serializers.PrimaryKeyRelatedField:
    return serializers.PrimaryKeyRelatedField(
        queryset=User.objects.all(),
        required=False,
        allow_null=True,
        help_text="Takes over a reviewer's cases. Without one, they go back to the queue.",
    )


class AccessReasonSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=2000)


class RemovalSerializer(AccessReasonSerializer):
    successor = successor_field()


def removal_preview(subject: User | Organisation | Membership, viewer: User) -> Response:
    removal = Removal.of(subject)
    found = {"touched": touched_by(removal, viewer), "successors": successors_for(removal)}
    return Response(RemovalPreviewSerializer(found).data)

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import generics, mixins, viewsets
from rest_framework.decorators import action
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer

from accounts.api import serializers
from accounts.api.access import actor_of, holds, validated
from accounts.models import Membership, Organisation, Role, User
from accounts.services import organisations
from accounts.services.colleagues import update_profile
from accounts.views.approvals import LABORATORIES, REVIEWERS


class MeView(generics.RetrieveAPIView[User]):
    """Who you are, and whom you act for."""

    permission_classes = [IsAuthenticated]
    serializer_class = serializers.UserSerializer

    def get_object(self) -> User:
        return actor_of(self.request)


class OrganisationViewSet(mixins.CreateModelMixin, viewsets.ReadOnlyModelViewSet[Organisation]):
    """Your own organisations."""

    permission_classes = [IsAuthenticated]
    serializer_class = serializers.OrganisationSerializer
    queryset = Organisation.objects.none()

    def get_queryset(self) -> QuerySet[Organisation]:
        return Organisation.objects.filter(memberships__user=actor_of(self.request)).order_by("pk")

    def perform_create(self, serializer: BaseSerializer[Organisation]) -> None:
        actor = actor_of(self.request)
        serializer.instance = organisations.create_organisation(actor=actor, **serializer.validated_data)

    def get_serializer_class(self) -> type[BaseSerializer[Organisation]]:
        return serializers.OrganisationSerializer if self.action == "create" else serializers.ProfileSerializer

    def partial_update(self, request: Request, pk: str) -> Response:
        """Edit the profile."""
        own, given = self.get_object(), validated(serializers.ProfileSerializer, request)
        return Response(self.get_serializer(update_profile(actor=actor_of(request), organisation=own, **given)).data)


class LaboratoryViewSet(viewsets.ReadOnlyModelViewSet[Organisation]):
    """Approved laboratories. An operator also sees those that wait."""

    permission_classes = [IsAuthenticated]
    serializer_class = serializers.OrganisationSerializer
    queryset = Organisation.objects.none()

    def get_queryset(self) -> QuerySet[Organisation]:
        return LABORATORIES.all() if actor_of(self.request).is_operator else LABORATORIES.filter(is_approved=True)

    @extend_schema(request=serializers.ApprovalSerializer)
    @action(["post"], detail=True, permission_classes=[holds(Role.OPERATOR)])
    def approval(self, request: Request, pk: str) -> Response:
        laboratory, given = self.get_object(), validated(serializers.ApprovalSerializer, request)
        organisations.set_laboratory_approval(actor=actor_of(request), laboratory=laboratory, **given)
        return Response(self.get_serializer(laboratory).data)


class ReviewerViewSet(viewsets.ReadOnlyModelViewSet[Membership]):
    """Reviewers, and those who ask to be."""

    permission_classes = [holds(Role.OPERATOR)]
    serializer_class = serializers.MembershipSerializer
    queryset = REVIEWERS

    @extend_schema(request=serializers.ApprovalSerializer)
    @action(["post"], detail=True)
    def approval(self, request: Request, pk: str) -> Response:
        membership, given = self.get_object(), validated(serializers.ApprovalSerializer, request)
        organisations.set_reviewer_approval(actor=actor_of(request), membership=membership, **given)
        return Response(self.get_serializer(membership).data)

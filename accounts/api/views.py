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
from accounts.editing.api import Versioned
from accounts.models import Membership, Organisation, Role, User
from accounts.removals.api import RemovalPreviewSerializer, removal_preview
from accounts.services import organisations, people
from accounts.services.colleagues import update_profile
from accounts.views.approvals import LABORATORIES, REVIEWERS, TURNED_AWAY


class MeView(Versioned, generics.RetrieveAPIView[User]):
    """Who you are, and whom you act for."""

    permission_classes = [IsAuthenticated]
    serializer_class = serializers.UserSerializer

    def get_object(self) -> User:
        return User.objects.get(pk=actor_of(self.request).pk)

    @extend_schema(request=serializers.OwnNameSerializer)
    def patch(self, request: Request) -> Response:
        """Change your name."""
        person = people.change_name(actor=actor_of(request), **validated(serializers.OwnNameSerializer, request))
        return Response(self.get_serializer(person).data)


class OrganisationViewSet(Versioned, mixins.CreateModelMixin, viewsets.ReadOnlyModelViewSet[Organisation]):
    """Your own organisations."""

    permission_classes = [IsAuthenticated]
    serializer_class = serializers.OrganisationSerializer
    queryset = Organisation.objects.none()

    def get_queryset(self) -> QuerySet[Organisation]:
        own = Organisation.objects.filter(memberships__user=actor_of(self.request), memberships__exclusion="")
        return own.order_by("pk")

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
        if not actor_of(self.request).is_operator:
            return LABORATORIES.filter(is_approved=True)
        return LABORATORIES.exclude(TURNED_AWAY) if self.action == "list" else LABORATORIES.all()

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

    def get_queryset(self) -> QuerySet[Membership]:
        return REVIEWERS.exclude(TURNED_AWAY).filter(user__is_active=True) if self.action == "list" else REVIEWERS.all()

    @extend_schema(responses=RemovalPreviewSerializer)
    @action(detail=True)
    def removal(self, request: Request, pk: str) -> Response:
        """What withdrawing the approval would touch."""
        return removal_preview(self.get_object(), actor_of(request))

    @extend_schema(request=serializers.ReviewerApprovalSerializer)
    @action(["post"], detail=True)
    def approval(self, request: Request, pk: str) -> Response:
        membership, given = self.get_object(), validated(serializers.ReviewerApprovalSerializer, request)
        organisations.set_reviewer_approval(actor=actor_of(request), membership=membership, **given)
        return Response(self.get_serializer(membership).data)

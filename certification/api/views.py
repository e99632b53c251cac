from django.db.models import QuerySet
from django.http import Http404
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import mixins, viewsets
from rest_framework.decorators import action
from rest_framework.permissions import AllowAny, IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer

from accounts.api.access import actor_of, holds
from accounts.models import Organisation, Role
from accounts.refusals import Refusal
from certification.api import serializers
from certification.models import Application, Certificate
from certification.registry import find_labels
from certification.services import applications
from certification.services.moves import move_case
from certification.workflow import MOVES
from emissions.models import Material


class ProductViewSet(mixins.CreateModelMixin, viewsets.ReadOnlyModelViewSet[Material]):
    """Your company's products."""

    permission_classes = [holds(Role.MANUFACTURER)]
    serializer_class = serializers.ProductSerializer
    queryset = Material.objects.none()

    def get_queryset(self) -> QuerySet[Material]:
        companies = actor_of(self.request).organisations_as(Role.MANUFACTURER)
        return Material.objects.filter(owner__in=companies).order_by("pk")

    def perform_create(self, serializer: BaseSerializer[Material]) -> None:
        actor = actor_of(self.request)
        companies = actor.organisations_as(Role.MANUFACTURER)
        if "owner" not in serializer.validated_data and len(companies) > 1:
            raise Refusal("no_owner", _("Say which of your companies makes it."), field="owner")
        serializer.instance = applications.create_product(
            actor=actor, **{"owner": companies[0], **serializer.validated_data}
        )


class ApplicationViewSet(viewsets.ReadOnlyModelViewSet[Application]):
    """The cases that you applied for, test or review."""

    permission_classes = [IsAuthenticated]
    queryset = Application.objects.none()
    filterset_fields = ["state"]

    def get_queryset(self) -> QuerySet[Application]:
        cases = Application.objects.visible_to(actor_of(self.request)).with_parties()
        return cases.prefetch_related("decisions__certificate").order_by("pk")

    def get_serializer_class(self) -> type[BaseSerializer[Application]]:
        return serializers.ApplicationSerializer if self.action == "list" else serializers.ApplicationDetailSerializer

    @extend_schema(request=serializers.ApplySerializer, responses={201: serializers.ApplicationDetailSerializer})
    def create(self, request: Request) -> Response:
        actor, given = actor_of(request), serializers.ApplySerializer(data=request.data)
        given.is_valid(raise_exception=True)
        data = given.validated_data
        product = Material.objects.filter(pk=data["product"], owner__in=actor.organisations).first()
        if product is None:
            raise Refusal("unknown_product", _("Choose one of your own products."), field="product")
        laboratory = Organisation.objects.filter(pk=data["laboratory"]).first()
        if laboratory is None:
            raise Refusal("laboratory_not_approved", _("Choose an approved laboratory."), field="laboratory")
        case = applications.apply(actor=actor, product=product, laboratory=laboratory, scheme=data["scheme"])
        return Response(self.get_serializer(case).data, status=201)

    @extend_schema(
        request=serializers.MoveSerializer,
        parameters=[OpenApiParameter("name", location="path", enum=list(MOVES))],
    )
    @action(["post"], detail=True, url_path=r"actions/(?P<name>\w+)")
    def move(self, request: Request, pk: str, name: str) -> Response:
        """Move the case on. Its `actions` lists the moves that are yours in this state."""
        case = self.get_object()
        if name not in MOVES:
            raise Http404
        given = serializers.MoveSerializer(data=request.data)
        given.is_valid(raise_exception=True)
        case = move_case(actor=actor_of(request), application=case, action=name, **given.validated_data)
        return Response(self.get_serializer(case).data)


@extend_schema_view(list=extend_schema(parameters=[OpenApiParameter("q", description="Product, company or number")]))
class LabelViewSet(viewsets.ReadOnlyModelViewSet[Certificate]):
    """The public registry."""

    permission_classes = [AllowAny]
    lookup_field = "number"

    def get_queryset(self) -> QuerySet[Certificate]:
        return find_labels(self.request.query_params.get("q", ""))

    def get_serializer_class(self) -> type[BaseSerializer[Certificate]]:
        return serializers.LabelSerializer if self.action == "list" else serializers.LabelDetailSerializer

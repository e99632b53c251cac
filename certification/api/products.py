from typing import Any

from django.db.models import Model, QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer

from accounts.api.access import actor_of, holds, own_organisation, validated
from accounts.editing.api import Versioned
from accounts.models import Role
from certification.services import products
from emissions.models import Material


class ProductSerializer(serializers.ModelSerializer[Material]):
    models = serializers.ListField(source="model_list", child=serializers.CharField(), read_only=True)

    class Meta:
        model = Material
        fields = ["id", "owner", *products.PRODUCT_FIELDS, "models"]
        extra_kwargs = {"owner": {"help_text": "Needed only if you act for several companies."}}


class PictureSerializer(serializers.Serializer[Any]):
    picture = serializers.FileField()


class ProductViewSet(
    Versioned, mixins.CreateModelMixin, mixins.UpdateModelMixin, viewsets.ReadOnlyModelViewSet[Material]
):
    """Your company's products."""

    permission_classes = [holds(Role.MANUFACTURER)]
    serializer_class = ProductSerializer
    queryset = Material.objects.none()
    filterset_fields = ["category", "material_class"]
    http_method_names = ["get", "head", "options", "post", "patch"]
    edit_actions = ("picture",)

    def get_queryset(self) -> QuerySet[Material]:
        return Material.objects.filter(owner__in=actor_of(self.request).organisations_as(Role.MANUFACTURER)).order_by(
            "pk"
        )

    def rows_to_lock(self, record: Any) -> list[Model]:
        return [record.owner]

    def perform_create(self, serializer: BaseSerializer[Material]) -> None:
        given = serializer.validated_data
        owner = own_organisation(self.request, Role.MANUFACTURER, given.get("owner"))
        serializer.instance = products.create_product(actor=actor_of(self.request), **{**given, "owner": owner})

    def perform_update(self, serializer: BaseSerializer[Material]) -> None:
        serializer.instance = products.update_product(
            actor=actor_of(self.request), product=self.get_object(), **serializer.validated_data
        )

    @extend_schema(request=PictureSerializer, responses={204: None})
    @action(["post"], detail=True, parser_classes=[MultiPartParser])
    def picture(self, request: Request, pk: str) -> Response:
        """Set the picture: JPEG, PNG or WebP."""
        product, file = self.get_object(), validated(PictureSerializer, request)["picture"]
        products.set_picture(
            actor=actor_of(request), product=product, content=file.read(products.MAX_PICTURE_BYTES + 1)
        )
        return Response(status=204)

from django.urls import path
from rest_framework.routers import SimpleRouter

from certification.importing.api import claims, describing, imports

router = SimpleRouter()
router.register("label-imports", imports.LabelImportViewSet, basename="label-import")
router.register("imported-holders", claims.ImportedHolderViewSet, basename="imported-holder")
router.register("claims", claims.ClaimViewSet, basename="claim")

urlpatterns = [
    path("applications/<int:pk>/product/", describing.CaseDescriptionView.as_view(), name="application-product"),
    path("labels/<str:number>/product/", describing.RetestDescriptionView.as_view(), name="label-product"),
    *router.urls,
]

from django.urls import path
from rest_framework.routers import SimpleRouter

from emissions.api import views

router = SimpleRouter()
router.register("schemes", views.SchemeViewSet, basename="scheme")
router.register("commissions", views.CommissionViewSet, basename="commission")
router.register("tests", views.ChamberTestViewSet, basename="test")
router.register("analyses", views.AnalysisViewSet, basename="analysis")
router.register("screenings", views.ScreeningViewSet, basename="screening")
urlpatterns = [
    path("self-checks/", views.SelfCheckView.as_view(), name="self-check"),
    path("bag-estimates/", views.BagView.as_view(), name="bag"),
    *router.urls,
]

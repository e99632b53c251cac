from django.urls import path
from rest_framework.routers import SimpleRouter

from emissions.api import database, views

router = SimpleRouter()
router.register("schemes", views.SchemeViewSet, basename="scheme")
router.register("commissions", views.CommissionViewSet, basename="commission")
router.register("tests", views.ChamberTestViewSet, basename="test")
router.register("layouts", views.LayoutViewSet, basename="layout")
router.register("analyses", views.AnalysisViewSet, basename="analysis")
router.register("listings", database.ListingViewSet, basename="listing")
router.register("screenings", views.ScreeningViewSet, basename="screening")
urlpatterns = [
    path("listing-statistics/", database.StatisticsView.as_view(), name="listing-statistics"),
    path("compounds/", database.CompoundsView.as_view(), name="compounds"),
    path("self-checks/", views.SelfCheckView.as_view(), name="self-check"),
    path("bag-estimates/", views.BagView.as_view(), name="bag"),
    *router.urls,
]

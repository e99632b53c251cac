from django.urls import path
from rest_framework.routers import SimpleRouter

from accounts.api import views

router = SimpleRouter()
router.register("organisations", views.OrganisationViewSet, basename="organisation")
router.register("laboratories", views.LaboratoryViewSet, basename="laboratory")
router.register("reviewers", views.ReviewerViewSet, basename="reviewer")
urlpatterns = [path("me/", views.MeView.as_view(), name="me"), *router.urls]

from django.urls import path
from rest_framework.routers import SimpleRouter

from accounts.api import colleagues, records, views

router = SimpleRouter()
router.register("organisations", views.OrganisationViewSet, basename="organisation")
router.register("colleagues", colleagues.ColleagueViewSet, basename="colleague")
router.register("invitations", colleagues.InvitationViewSet, basename="invitation")
router.register("notices", records.NoticeViewSet, basename="notice")
router.register("tokens", records.TokenViewSet, basename="token")
router.register("audit-entries", records.AuditEntryViewSet, basename="audit-entry")
router.register("laboratories", views.LaboratoryViewSet, basename="laboratory")
router.register("reviewers", views.ReviewerViewSet, basename="reviewer")
urlpatterns = [path("me/", views.MeView.as_view(), name="me"), *router.urls]

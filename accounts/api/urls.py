from django.urls import path
from rest_framework.routers import SimpleRouter

from accounts.api import colleagues, records, views
from accounts.directory import api as directory

router = SimpleRouter()
router.register("organisations", views.OrganisationViewSet, basename="organisation")
router.register("colleagues", colleagues.ColleagueViewSet, basename="colleague")
router.register("invitations", colleagues.InvitationViewSet, basename="invitation")
router.register("notices", records.NoticeViewSet, basename="notice")
router.register("tokens", records.TokenViewSet, basename="token")
router.register("laboratories", views.LaboratoryViewSet, basename="laboratory")
router.register("reviewers", views.ReviewerViewSet, basename="reviewer")
router.register("directory/people", directory.PersonViewSet, basename="directory-person")
router.register("directory/organisations", directory.OrganisationRecordViewSet, basename="directory-organisation")
urlpatterns = [path("me/", views.MeView.as_view(), name="me"), *router.urls]

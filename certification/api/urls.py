from django.urls import include, path
from rest_framework.routers import SimpleRouter

from certification.api import cases, labels, oversight, products, rechecks
from certification.applicants.api import ApplicantViewSet
from certification.corrections.api import CorrectionViewSet
from certification.desk.api import BulkAssignmentView, ToDoView
from certification.schemes.api import SchemeDraftViewSet, SchemeRecordViewSet
from certification.surveillance.api import DrawViewSet
from certification.trends.views import LaboratoriesView, TrendsView

router = SimpleRouter()
router.register("products", products.ProductViewSet, basename="product")
router.register("applications", cases.ApplicationViewSet, basename="application")
router.register("applications", ApplicantViewSet, basename="applicant")
router.register("queue", cases.QueueViewSet, basename="queue")
router.register("documents", cases.DocumentViewSet, basename="document")
router.register("corrections", CorrectionViewSet, basename="correction")
router.register("labels", labels.LabelViewSet, basename="label")
router.register("companies", labels.CompanyViewSet, basename="company")
router.register("misuse-reports", oversight.MisuseReportViewSet, basename="misuse-report")
router.register("rechecks", rechecks.RecheckViewSet, basename="recheck")
router.register("scheme-revisions", oversight.SchemeRevisionViewSet, basename="scheme-revision")
router.register("scheme-drafts", SchemeDraftViewSet, basename="scheme-draft")
router.register("scheme-records", SchemeRecordViewSet, basename="scheme-record")
router.register("draws", DrawViewSet, basename="draw")

urlpatterns = [
    path("overview/", oversight.OverviewView.as_view(), name="overview"),
    path("queue/assignment/", BulkAssignmentView.as_view(), name="queue-assignment"),
    path("to-do/", ToDoView.as_view(), name="to-do"),
    path("overview/trends/", TrendsView.as_view(), name="trends"),
    path("overview/laboratories/", LaboratoriesView.as_view(), name="laboratory-comparison"),
    path("", include("certification.importing.api.urls")),
    path("", include("certification.issuing.api")),
    *router.urls,
]

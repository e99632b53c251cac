from django.urls import path
from rest_framework.routers import SimpleRouter

from laboratory.api import jobs, profile, quality, quantifying, reports

router = SimpleRouter()
router.register("laboratory-profiles", profile.LaboratoryProfileViewSet, basename="laboratory-profile")
router.register("accreditations", profile.AccreditationViewSet, basename="accreditation")
router.register("signatories", profile.SignatoryViewSet, basename="signatory")
router.register("chambers", profile.ChamberViewSet, basename="chamber")
router.register("instruments", profile.InstrumentViewSet, basename="instrument")
router.register("quality-records", quality.QualityRecordViewSet, basename="quality-record")
router.register("instrument-checks", quality.InstrumentCheckViewSet, basename="instrument-check")
router.register("jobs", jobs.JobViewSet, basename="job")
router.register("quantifications", quantifying.QuantificationViewSet, basename="quantification")
router.register("identified-compounds", quantifying.IdentifiedViewSet, basename="identified-compounds")
router.register("reports", reports.ReportViewSet, basename="report")
router.register("signed-reports", reports.SignedReportViewSet, basename="signed-report")

urlpatterns = [
    *router.urls,
    path("commissions/<int:pk>/quality-records/", quality.RelianceView.as_view()),
    path("tests/<int:pk>/quality-control/", quality.TestQualityView.as_view()),
    path("jobs/<int:pk>/report/", reports.NextReportView.as_view()),
    path("jobs/<int:pk>/signed-reports/", reports.SignedReportsView.as_view()),
    path("laboratory-profiles/<int:pk>/report-policy/", reports.ReportPolicyView.as_view()),
]

from rest_framework.routers import SimpleRouter

from laboratory.api import jobs, profile

router = SimpleRouter()
router.register("laboratory-profiles", profile.LaboratoryProfileViewSet, basename="laboratory-profile")
router.register("accreditations", profile.AccreditationViewSet, basename="accreditation")
router.register("signatories", profile.SignatoryViewSet, basename="signatory")
router.register("chambers", profile.ChamberViewSet, basename="chamber")
router.register("instruments", profile.InstrumentViewSet, basename="instrument")
router.register("jobs", jobs.JobViewSet, basename="job")

urlpatterns = router.urls

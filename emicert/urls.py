from django.urls import include, path
from rest_framework.routers import SimpleRouter

from certification.views.workspace import workspace
from emicert import api_docs, sitemap, views
from emicert.operations import system
from emicert.trail import views as trail
from emicert.trail.api import AuditEntryViewSet

router = SimpleRouter()
router.register("audit-entries", AuditEntryViewSet, basename="audit-entry")
router.register("system", system.SystemViewSet, basename="system")

api_v1 = [
    path("", include("accounts.api.urls")),
    path("", include("body.api")),
    path("", include("emissions.api.urls")),
    path("", include("laboratory.api.urls")),
    path("", include("certification.api.urls")),
    path("", include("certification.fees.api")),
    path("", include("certification.welcome.api")),
    path("", include("rooms.api")),
    *router.urls,
]

urlpatterns = [
    path("", views.home, name="home"),
    path("workspace/", workspace, name="workspace"),
    path("", include("accounts.urls")),
    path("", include("body.urls")),
    path("", include("emissions.urls")),
    path("", include("laboratory.urls")),
    path("", include("certification.urls")),
    path("", include("certification.fees.urls")),
    path("", include("certification.welcome.urls")),
    path("", include("rooms.urls")),
    path("operations/audit-trail/", trail.page, name="audit_trail"),
    path("operations/audit-trail.<slug:kind>", trail.export, name="audit_trail_export"),
    path("operations/system/", system.page, name="system"),
    path("operations/system/analyses/<int:pk>/retry/", system.retry, name="system-retry"),
    path("assets/plotly-<str:version>.js", views.plotly_script, name="plotly"),
    path("robots.txt", sitemap.robots),
    path("sitemap.xml", sitemap.index, name="sitemap"),
    path("sitemap-<int:number>.xml", sitemap.part, name="sitemap-part"),
    path("api/v1/", api_docs.docs),
    path("api/v1/schema/", api_docs.schema, name="api-schema"),
    path("api/v1/docs/", api_docs.docs, name="api-docs"),
    path("api/v1/docs/<slug:topic>/", api_docs.docs, name="api-topic"),
    path("api/v1/", include((api_v1, "api"))),
]

handler400 = "emicert.errors.bad_request"
handler404 = "emicert.errors.not_found"
handler500 = "emicert.errors.server_error"

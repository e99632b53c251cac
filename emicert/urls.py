from django.urls import include, path

from certification.views.workspace import workspace
from emicert import views

api_v1 = [
    path("", include("accounts.api.urls")),
    path("", include("emissions.api.urls")),
    path("", include("certification.api.urls")),
]

urlpatterns = [
    path("", views.home, name="home"),
    path("workspace/", workspace, name="workspace"),
    path("", include("accounts.urls")),
    path("", include("emissions.urls")),
    path("", include("certification.urls")),
    path("assets/plotly-<str:version>.js", views.plotly_script, name="plotly"),
    path("api/v1/", include((api_v1, "api"))),
]

handler404 = "emicert.errors.not_found"

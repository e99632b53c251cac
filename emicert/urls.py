from django.urls import include, path

from emicert import views

api_v1 = [
    path("", include("accounts.api.urls")),
    path("", include("emissions.api.urls")),
    path("", include("certification.api.urls")),
]

urlpatterns = [
    path("", views.home, name="home"),
    path("workspace/", views.workspace, name="workspace"),
    path("", include("accounts.urls")),
    path("", include("emissions.urls")),
    path("", include("certification.urls")),
    path("api/v1/", include((api_v1, "api"))),
]

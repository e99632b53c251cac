from django.urls import path

from body import views

app_name = "body"

urlpatterns = [
    path("terms/", views.terms, name="terms"),
    path("terms/<int:number>/", views.terms, name="terms_version"),
    path("assets/logo-<slug:digest>.png", views.logo, name="logo"),
    path("operations/body/", views.overview, name="overview"),
    path("operations/body/details/", views.edit, name="edit"),
    path("operations/body/terms/", views.edit_terms, name="edit_terms"),
]

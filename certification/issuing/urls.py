from django.urls import path

from certification.issuing import views

urlpatterns = [
    path("verify/", views.check, name="check_certificate"),
    path("labels/<str:number>/certificates/<int:serial>.pdf", views.stored, name="stored_certificate"),
    path("labels/<str:number>/reissue/", views.reissue_one, name="reissue"),
    path("operations/signing/", views.signing, name="signing"),
]

from django.urls import path

from certification.corrections import views

urlpatterns = [
    path("applications/<int:pk>/correction/", views.application, name="correct_case"),
    path("documents/<int:pk>/withdraw/", views.withdraw, name="withdraw_document"),
    path("labels/<str:number>/correction/", views.label, name="correct_label"),
    path("corrections/<int:pk>/", views.decide, name="decide_correction"),
]

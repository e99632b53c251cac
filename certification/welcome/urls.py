from django.urls import path

from certification.welcome import views

app_name = "welcome"

urlpatterns = [
    path("how-to-apply/", views.how_to_apply, name="how_to_apply"),
    path("operations/first-day/", views.first_day, name="first_day"),
]

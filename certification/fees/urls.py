from django.urls import path

from certification.fees import views

app_name = "fees"

urlpatterns = [
    path("operations/fees/", views.prices, name="prices"),
    path("fees/", views.charges, name="charges"),
    path("fees/<slug:table>.<slug:kind>", views.export, name="export"),
    path("applications/<int:pk>/fee/", views.notice, name="notice"),
    path("applications/<int:pk>/fee/record/<slug:kind>/", views.record, name="record"),
    path("applications/<int:pk>/fee/entries/<int:item>/strike/", views.strike, name="strike"),
]

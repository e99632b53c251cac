from django.urls import path

from certification.surveillance import views

urlpatterns = [
    path("surveillance/", views.draws, name="surveillance"),
    path("surveillance/draws/new/", views.new_draw, name="new_draw"),
    path("surveillance/draws/<int:pk>/", views.draw, name="draw"),
    path("surveillance/draws/<int:pk>/check/", views.check, name="check_draw"),
    path("surveillance/draws/<int:pk>/record.csv", views.export, name="draw_record"),
    path("surveillance/draws/<int:pk>/picks/<int:label_id>/order/", views.order, name="order_pick"),
    path("surveillance/draws/<int:pk>/picks/<int:label_id>/excuse/", views.excuse, name="excuse_pick"),
]

from django.urls import path

from rooms.views import diffusion, planner, readings

app_name = "rooms"

urlpatterns = [
    path("rooms/", planner.planner, name="planner"),
    path("rooms/details/", planner.details, name="details"),
    path("rooms/materials/", planner.matches, name="matches"),
    path("rooms/measurements/", readings.add, name="measure"),
    path("rooms/plan.<slug:kind>", planner.download, name="download"),
    path("rooms/three-phase/", diffusion.three_phase, name="three_phase"),
    path("rooms/slab/", diffusion.slab, name="slab"),
]

from django.urls import path

from rooms.views import diffusion, planner

app_name = "rooms"

urlpatterns = [
    path("rooms/", planner.planner, name="planner"),
    path("rooms/plan.<slug:kind>", planner.download, name="download"),
    path("rooms/three-phase/", diffusion.three_phase, name="three_phase"),
    path("rooms/slab/", diffusion.slab, name="slab"),
]

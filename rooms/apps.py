from django.apps import AppConfig


class RoomsConfig(AppConfig):
    name = "rooms"

    def ready(self) -> None:
        from certification.label_page.summary import Planner
        from rooms.at_home import at_home

        Planner.at_home = at_home

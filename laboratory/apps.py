from django.apps import AppConfig


class LaboratoryConfig(AppConfig):
    name = "laboratory"

    def ready(self) -> None:
        from emissions.known_settings import SOURCES
        from laboratory.specimens import specimen_settings

        SOURCES.append(specimen_settings)

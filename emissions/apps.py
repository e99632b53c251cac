from django.apps import AppConfig
from django.db.models.signals import post_migrate


class EmissionsConfig(AppConfig):
    name = "emissions"

    def ready(self) -> None:
        from emissions.services.schemes import install_built_in_schemes

        post_migrate.connect(install_built_in_schemes, sender=self)

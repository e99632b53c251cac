from django.apps import AppConfig
from django.db.models.signals import post_migrate


class EmissionsConfig(AppConfig):
    name = "emissions"

    def ready(self) -> None:
        from emissions.reference.upgrade import add_missing_runs
        from emissions.services.schemes import install_built_in_schemes
        from emissions.summary.listed import complete_earlier_listings

        post_migrate.connect(install_built_in_schemes, sender=self)
        post_migrate.connect(add_missing_runs, sender=self)
        post_migrate.connect(complete_earlier_listings, sender=self)

from django.apps import AppConfig
from django.core import checks
from django.db.models.signals import post_migrate


class CertificationConfig(AppConfig):
    name = "certification"

    def ready(self) -> None:
        from certification.issuing.health import check_signing_key
        from certification.issuing.upgrade import issue_missing_certificates
        from certification.remembering import install_marks

        checks.register(check_signing_key)
        post_migrate.connect(install_marks, sender=self)
        post_migrate.connect(issue_missing_certificates, sender=self)

from django.apps import AppConfig
from django.core import checks
from django.db.models.signals import post_migrate, post_save


class CertificationConfig(AppConfig):
    name = "certification"

    def ready(self) -> None:
        from certification.issuing.health import check_signing_key
        from certification.issuing.upgrade import issue_missing_certificates
        from certification.matching import LabelShelf
        from certification.remembering import install_marks
        from certification.search import follow_profile, rebuild_outdated_entries
        from emissions.listing_search import LABELS

        checks.register(check_signing_key)
        post_migrate.connect(install_marks, sender=self)
        post_migrate.connect(issue_missing_certificates, sender=self)
        post_migrate.connect(rebuild_outdated_entries, sender=self)
        post_save.connect(follow_profile, sender="accounts.Organisation")
        LABELS[:] = [LabelShelf()]

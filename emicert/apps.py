from django.apps import AppConfig


class EmicertConfig(AppConfig):
    name = "emicert"

    def ready(self) -> None:
        # Loaded here, not in the package, so that `emicert analyse` starts without Celery.
        import emicert.celery  # noqa: F401

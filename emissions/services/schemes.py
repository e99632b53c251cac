from typing import Any

from django.apps import apps as current_apps
from django.apps.registry import Apps
from django.utils.translation import gettext as _

from accounts.refusals import Refusal
from emissions.models import SchemeVersion
from emissions.schemes import BUILT_IN
from emissions.stored import to_stored


def install_built_in_schemes(*, apps: Apps = current_apps, **signal: Any) -> None:
    """After every migration. A version that is already stored is left as it is."""
    try:
        versions = apps.get_model("emissions", "SchemeVersion")
    except LookupError:  # migrated back to nothing
        return
    for scheme in BUILT_IN.values():
        versions.objects.get_or_create(
            key=scheme.key, version=scheme.version, defaults={"definition": to_stored(scheme)}
        )


def current_scheme_versions() -> list[SchemeVersion]:
    return list({version.key: version for version in SchemeVersion.objects.order_by("key", "version")}.values())


def current_scheme_version(key: str) -> SchemeVersion:
    if version := SchemeVersion.objects.filter(key=key).order_by("version").last():
        return version
    raise Refusal("unknown_scheme", _("There is no such scheme."), field="scheme")

from collections.abc import Iterator
from typing import Any

from django.apps import apps as current_apps
from django.apps.registry import Apps
from django.conf import settings
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.refusals import Refusal
from emissions.models import RetiredScheme, SchemeVersion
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


def _started() -> QuerySet[SchemeVersion]:
    return SchemeVersion.objects.exclude(starts_on__gt=timezone.localdate())


def _last(versions: QuerySet[SchemeVersion], key: str) -> SchemeVersion:
    if version := versions.filter(key=key).order_by("version").last():
        return version
    raise Refusal("unknown_scheme", _("There is no such scheme."), field="scheme")


def latest_scheme_version(key: str) -> SchemeVersion:
    """Whether or not its day has come."""
    return _last(SchemeVersion.objects.all(), key)


def current_scheme_versions() -> list[SchemeVersion]:
    return list({version.key: version for version in _started().order_by("key", "version")}.values())


def current_scheme_version(key: str) -> SchemeVersion:
    return _last(_started(), key)


def open_scheme_versions() -> list[SchemeVersion]:
    retired = set(RetiredScheme.objects.values_list("key", flat=True))
    return [version for version in current_scheme_versions() if version.key not in retired]


def is_open_scheme(key: str) -> Iterator[Refusal]:
    if RetiredScheme.objects.filter(key=key).exists():
        yield Refusal("retired_scheme", _("This scheme has been retired. Choose another."), field="scheme")


def open_scheme_version(key: str) -> SchemeVersion:
    for obstacle in is_open_scheme(key):
        raise obstacle
    return current_scheme_version(key)


def default_scheme_key() -> str:
    """The setting's or, once that is retired, its successor's. A successor was open when named, so this ends."""
    successors, key = dict(RetiredScheme.objects.values_list("key", "successor")), settings.EMICERT_DEFAULT_SCHEME
    while key in successors:
        key = successors[key]
    return str(key)

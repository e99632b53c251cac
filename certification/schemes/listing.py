"""Each scheme as an operator sees it."""

from dataclasses import dataclass

from certification.models import SchemeDraft
from emissions.models import RetiredScheme, SchemeVersion
from emissions.services.schemes import current_scheme_versions, default_scheme_key


@dataclass(frozen=True)
class SchemeEntry:
    current: SchemeVersion
    coming: list[SchemeVersion]
    others: list[SchemeVersion]  # past, or overtaken before their day
    retirement: RetiredScheme | None
    is_default: bool
    drafts: list[SchemeDraft]


def _entry(current: SchemeVersion) -> SchemeEntry:
    coming: list[SchemeVersion] = []
    others: list[SchemeVersion] = []
    for version in SchemeVersion.objects.filter(key=current.key).exclude(pk=current.pk).order_by("-version"):
        is_replaced = version.version < current.version or any(version.is_overtaken_by(one.starts_on) for one in coming)
        (others if is_replaced else coming).append(version)
    return SchemeEntry(
        current,
        coming[::-1],
        others,
        RetiredScheme.objects.filter(key=current.key).first(),
        current.key == default_scheme_key(),
        list(SchemeDraft.objects.filter(base__key=current.key).select_related("base", "saved_by").order_by("pk")),
    )


def scheme_entries() -> list[SchemeEntry]:
    return [_entry(current) for current in current_scheme_versions()]

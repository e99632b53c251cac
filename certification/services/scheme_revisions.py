"""Publishing a new version of a scheme, after seeing what it would do to today's labels."""

import hashlib
import json
from dataclasses import dataclass, replace
from datetime import date

from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import User
from accounts.refusals import Refusal
from accounts.services.organisations import require_operator
from certification.models import Certificate
from certification.refusals import no_reason
from emissions.analysis import AnalysisResult, Verdict
from emissions.models import SchemeVersion
from emissions.schemes import Scheme
from emissions.services.analyses import compute
from emissions.services.schemes import latest_scheme_version
from emissions.stored import to_stored
from laboratory.services.dates import check_year


@dataclass(frozen=True)
class Impact:
    scheme: Scheme
    labels: int
    losers: list[tuple[Certificate, Verdict, str]]
    regraded: int

    @property
    def token(self) -> str:
        """Names this very draft and its effect, so that only what was seen gets published."""
        seen = [to_stored(self.scheme), [label.number for label, _verdict, _reason in self.losers]]
        return hashlib.sha256(json.dumps(seen, sort_keys=True).encode()).hexdigest()


def _reasons(result: AnalysisResult) -> str:
    unmet = (f"{name}: {one.reason}" for name, one in result.analytes.items() if one.verdict != Verdict.PASS)
    return " ".join(unmet)


def preview_revision(*, actor: User, draft: Scheme) -> Impact:
    """Each current label's own measurements, judged afresh."""
    require_operator(actor)
    scheme = replace(draft, version=latest_scheme_version(draft.key).version + 1)
    labels = Certificate.objects.current().filter(analysis__scheme_version__key=scheme.key).order_by("pk")
    labels = labels.select_related("product", "analysis__test__commission__material").defer("analysis__stored_result")
    count = regraded = 0
    losers: list[tuple[Certificate, Verdict, str]] = []
    for label in labels.iterator(200):
        assert label.analysis
        result, count = compute(label.analysis.test, scheme, with_fits=False), count + 1
        if result.verdict != Verdict.PASS:
            losers.append((label, result.verdict, _reasons(result)))
        elif (result.grade or "") != label.grade:
            regraded += 1
    return Impact(scheme, count, losers, regraded)


def not_previewed() -> Refusal:
    return Refusal("not_previewed", _("The draft or its effect has changed. Look at the preview again."))


def check_start(starts_on: date | None) -> None:
    check_year(starts_on, "starts_on")
    if starts_on and starts_on < timezone.localdate():
        message = _("The start date has passed. Choose a later one, or none to start at once.")
        raise Refusal("impossible_date", message, field="starts_on")


def store_version(
    actor: User,
    scheme: Scheme,
    reason: str,
    *,
    would_fail: int,
    starts_on: date | None,
    has_secondary_limits: bool = False,
) -> SchemeVersion:
    if not reason.strip():
        raise no_reason()
    check_start(starts_on)
    try:
        with transaction.atomic():
            version = SchemeVersion.objects.create(
                key=scheme.key,
                version=scheme.version,
                definition=to_stored(scheme),
                starts_on=starts_on,
                has_secondary_limits=has_secondary_limits,
            )
            details = {"would_fail": would_fail, "starts_on": str(starts_on or "")}
            audit.record(actor=actor, action="publish", subject=version, reason=reason, **details)
    except IntegrityError:
        raise not_previewed() from None
    return version


def publish_revision(
    *, actor: User, draft: Scheme, token: str, reason: str, starts_on: date | None = None
) -> SchemeVersion:
    impact = preview_revision(actor=actor, draft=draft)
    if token != impact.token:
        raise not_previewed()
    return store_version(actor, impact.scheme, reason, would_fail=len(impact.losers), starts_on=starts_on)

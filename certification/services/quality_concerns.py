"""Telling reviewers when doubt falls on the instrument behind a label."""

import hashlib
from functools import partial

from django.db import transaction
from django.db.models import Exists, OuterRef
from django.utils.translation import gettext as _

from accounts.letters import Letter
from accounts.services.notices import notify
from certification.models import Decision
from certification.parties import reviewers
from certification.rechecks import behind_labels
from laboratory.models import Reliance
from laboratory.quality.concerns import concerns_of


def _letter(decision: Decision, codes: list[str]) -> Letter:
    text = _("Label %(number)s for %(product)s rests on a test whose quality control is now in doubt.")
    case, concerns = decision.application, concerns_of(decision.analysis.test)
    return Letter(
        text % {"number": case.label, "product": case.product},
        " ".join(concerns[code] for code in codes[:3]),
        _("Decide whether to order a retest, or to suspend the label."),
    )


def announce_concerns(instrument_id: int | None = None) -> None:
    """Of one instrument or of all. Each goes once, and not at all if the approval acknowledged it."""
    used = Reliance.objects.filter(test__commission=OuterRef("analysis__test__commission"))
    approvals = Decision.objects.filter(
        Exists(used.filter(instrument=instrument_id) if instrument_id else used),
        outcome=Decision.Outcome.APPROVED,
        analysis__in=behind_labels(),
    )
    for decision in approvals.select_related("application", "analysis__test").defer("analysis__stored_result"):
        test = decision.analysis.test
        if codes := [code for code in concerns_of(test) if code not in decision.acknowledged]:
            digest = hashlib.sha256(" ".join(sorted(codes)).encode()).hexdigest()[:16]
            with transaction.atomic():
                notify(
                    reviewers(decision.application),
                    partial(_letter, decision, codes),
                    f"{test.commission.get_absolute_url()}#quality-concerns",
                    once_key=f"quality {decision.pk} {digest}",
                )

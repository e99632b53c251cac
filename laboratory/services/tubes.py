"""Saving a sampling sheet."""

import math
from collections.abc import Sequence
from dataclasses import asdict, replace

from django.db import transaction
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import User
from accounts.refusals import Refusal
from emissions.digits import significant
from emissions.models import Commission
from emissions.services.commissions import check_may_change, lock_commission
from laboratory.models import Tube
from laboratory.sampling.rows import HEADINGS, LONGEST_NAME, MOST_TUBES, RANGES, Row, rows_of, version_of


@transaction.atomic
def save_tubes(*, actor: User, commission: Commission, rows: Sequence[Row], seen: str = "") -> list[Row]:
    """Replaces the whole sheet. Results that were worked out from the old one stay as they are.

    `seen` is the version of the sheet that was edited, so that a stale page undoes nobody's corrections.
    """
    commission = lock_commission(commission)
    check_may_change(actor, commission)
    if len(rows) > MOST_TUBES:
        raise Refusal("too_many", _("A sheet holds at most %(most)s tubes.") % {"most": MOST_TUBES}, field="tubes")
    before = {row.key: row for row in rows_of(commission)}
    after: dict[str, Row] = {}
    for row in rows:
        if row.key in after:
            raise Refusal("bad_tube", _("Two tubes are named “%(name)s”.") % {"name": row.name}, field="tubes")
        after[row.key] = _with_one_volume(_checked(row), before.get(row.key))
    if after != before:
        if seen not in ("", version_of(before.values())):
            message = _("Someone has changed the sheet since you opened it. Open it again in a new tab, and compare.")
            raise Refusal("superseded", message)
        commission.tubes.all().delete()
        Tube.objects.bulk_create(Tube(commission=commission, **asdict(row)) for row in after.values())
        changed = [asdict(row) for key, row in after.items() if row != before.get(key)]
        removed = [row.name for key, row in before.items() if key not in after]
        audit.record(actor=actor, action="save_tubes", subject=commission, changed=changed, removed=removed)
    return rows_of(commission)


def _bad(row: Row, problem: str) -> Refusal:
    return Refusal("bad_tube", f"{row.name[:LONGEST_NAME]}: {problem}", field="tubes")


def _checked(row: Row) -> Row:
    if not (0 < len(row.name) <= LONGEST_NAME and " ".join(row.name.split()).isprintable()):
        raise _bad(row, _("A name needs 1 to %(most)s printable characters.") % {"most": LONGEST_NAME})
    if row.kind == Tube.Kind.BLANK:
        row = replace(row, time_h=None)
    elif row.time_h is None:
        raise _bad(row, _("A sample needs its time."))
    for name, (low, high) in RANGES.items():
        if (value := getattr(row, name)) is not None and not low <= value <= high:
            bounds = {"low": significant(low), "high": significant(high)}
            raise _bad(row, f"{HEADINGS[name]}: " + _("Enter a number from %(low)s to %(high)s.") % bounds)
    if not (row.volume_l or row.pumped_l):
        raise _bad(row, _("Give the volume, or the flow and the duration."))
    return row


def _with_one_volume(row: Row, before: Row | None) -> Row:
    """Of a volume and a flow that disagree, the one that was just corrected stands, and the other is dropped."""
    if not (row.volume_l and row.pumped_l) or math.isclose(row.volume_l, row.pumped_l, rel_tol=0.001):
        return row
    if before and row.volume_l == before.volume_l:
        return replace(row, volume_l=None)
    if (before and row.flow_ml_min == before.flow_ml_min) or math.isclose(row.volume_l, row.pumped_l, rel_tol=0.02):
        return replace(row, flow_ml_min=None)
    message = _("The flow and the duration give %(pumped)s L, not %(volume)s L. Clear the volume or the flow.")
    raise _bad(row, message % {"pumped": significant(row.pumped_l, 4), "volume": significant(row.volume_l, 4)})

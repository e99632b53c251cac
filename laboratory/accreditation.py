"""Whether a laboratory was accredited on the day of a test, and what it has since changed about that."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, timedelta

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.audit import history_of
from accounts.dates import day_text
from accounts.models import AuditEntry, Organisation
from emissions.models import ChamberTest
from emissions.prefill import start_date
from laboratory.models import Accreditation
from laboratory.specimens import first_saved_at, specimen_of

ACCREDITATION_FIELDS = ("body", "number", "scope", "valid_from", "valid_until")
_DAY = timedelta(days=1)


@dataclass(frozen=True)
class Cover:
    """How a laboratory's accreditation stands to one test."""

    status: str  # accredited, lapsed or not_entered
    message: str
    accreditation: Accreditation | None = None
    warnings: dict[str, str] = field(default_factory=dict)


def in_force(laboratory: Organisation, day: date) -> Accreditation | None:
    """The period that covers the day. Of two that overlap, it is the later."""
    return laboratory.accreditations.filter(valid_from__lte=day, valid_until__gte=day).order_by("valid_from").last()


def changes_of(laboratory: Organisation) -> QuerySet[AuditEntry]:
    """Each entry holds `after`, and a correction holds `before` too."""
    return history_of(laboratory).filter(action__in=["add_accreditation", "correct_accreditation"])


def first_day_without(periods: Iterable[Accreditation], first: date, last: date) -> date | None:
    day = first
    for period in sorted(periods, key=lambda one: one.valid_from):
        if period.valid_from <= day <= period.valid_until:
            day = period.valid_until + _DAY
    return day if day <= last else None


def _stated_days(test: ChamberTest) -> tuple[set[date], set[date]]:
    """The starts that the specimen, the test and its file give now, and those that they gave before."""
    commission, specimen = test.commission, specimen_of(test.commission)
    now = {specimen and specimen.started_on, test.started_on, start_date(test.measurements.stated)}
    earlier = set(commission.tests.values_list("started_on", flat=True))
    for entry in history_of(commission).filter(action="record_specimen"):
        if moment := entry.details.get("started_at"):
            earlier.add(date.fromisoformat(moment[:10]))
    return {day for day in now if day}, {day for day in earlier - now if day}


def cover_of(test: ChamberTest) -> Cover:
    laboratory = test.commission.laboratory
    periods = list(laboratory.accreditations.all()) if laboratory else []
    if not (laboratory and periods):
        return Cover("not_entered", _("The laboratory has entered no accreditation."))
    stated, earlier = _stated_days(test)
    saved_on = timezone.localdate(first_saved_at(test))
    # With no date, the test may have run on any day from the commission to the saving of its results.
    first = min(stated or {timezone.localdate(test.commission.created_at), *earlier})
    gap = first_day_without(periods, first, saved_on)
    if lapsed := sorted(day for day in stated if first_day_without(periods, day, day)):
        message = _("The laboratory had no accreditation in force on %(day)s, the day of the test.")
        return Cover("lapsed", message % {"day": day_text(lapsed[0])})
    if gap and not stated:
        message = _(
            "The test has no start date, and the laboratory had no accreditation in force on %(day)s, when it may "
            "have run. The laboratory must give the date."
        )
        return Cover("lapsed", message % {"day": day_text(gap)})

    doubts = {
        "accreditation_gap": _gap_doubt(gap),
        "start_changed": _moved_start_doubt(periods, earlier),
        "undated_test": "" if stated else _undated_doubt(periods, saved_on),
        "accreditation_changed": _change_doubt(laboratory, stated or {first, saved_on}),
    }
    if stated:
        message = _("In force on %(day)s, the day of the test.") % {"day": day_text(first)}
    else:
        message = _("The test has no start date. In force from the commission until the results were saved.")
    warnings = {code: text for code, text in doubts.items() if text}
    return Cover("accredited", message, in_force(laboratory, first), warnings)


def _gap_doubt(gap: date | None) -> str:
    message = _(
        "The laboratory had no accreditation on %(day)s, between the test's start and the saving of its results."
    )
    return message % {"day": day_text(gap)} if gap else ""


def _moved_start_doubt(periods: list[Accreditation], earlier: set[date]) -> str:
    lapsed = sorted(day for day in earlier if first_day_without(periods, day, day))
    message = _("The start was earlier given as %(day)s, when the laboratory had no accreditation.")
    return message % {"day": day_text(lapsed[0])} if lapsed else ""


def _undated_doubt(periods: list[Accreditation], saved_on: date) -> str:
    """A test can be older than its commission."""
    gap = first_day_without(periods, min(one.valid_from for one in periods), saved_on)
    message = _("The test has no start date, and the laboratory's accreditation once lapsed, from %(day)s.")
    return message % {"day": day_text(gap)} if gap else ""


def _change_doubt(laboratory: Organisation, days: set[date]) -> str:
    """Whether a day came to be covered by a correction, or by a further period that was entered after it."""
    spans: dict[int, tuple[str, str]] = {}

    def covers(day: date) -> bool:
        return any(first <= day.isoformat() <= last for first, last in spans.values())

    doubt = ""
    for entry in changes_of(laboratory):
        uncovered = [day for day in days if spans and not covers(day)]
        after, changed_on = entry.details["after"], timezone.localdate(entry.created_at)
        spans[entry.details["accreditation"]] = (after["valid_from"], after["valid_until"])
        for day in filter(covers, uncovered):
            if "before" in entry.details or changed_on >= day:
                doubt = _(
                    "%(day)s is covered only since the laboratory changed its accreditation on %(changed)s. Check "
                    "the dates with the accreditation body."
                ) % {"day": day_text(day), "changed": day_text(changed_on)}
    return doubt

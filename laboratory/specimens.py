"""What a specimen's record says, and where its test says otherwise."""

import math
from datetime import date, datetime, timedelta
from typing import Any, NamedTuple

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from accounts.dates import day_text, moment_text
from emissions.digits import significant
from emissions.models import ChamberTest, Commission
from laboratory.models import Specimen

_ROUNDING = 0.02  # of a value typed with two or three digits


class Difference(NamedTuple):
    text: str
    is_conflict: bool  # or else the test merely lacks the value


def specimen_of(commission: Commission) -> Specimen | None:
    return Specimen.objects.select_related("chamber").filter(commission=commission).first()


def start_of(commission: Commission) -> datetime | None:
    return specimen.started_at if (specimen := specimen_of(commission)) else None


def specimen_settings(commission: Commission) -> dict[str, Any]:
    """The settings of a test that follow from its specimen and chamber."""
    if (specimen := specimen_of(commission)) is None:
        return {}
    found = {
        "loading_m2_m3": specimen.loading_m2_m3,
        "specimen_area_m2": specimen.area_m2,
        "specimen_mass_g": specimen.applied_g,
        "started_on": specimen.started_on,
    }
    return {name: value for name, value in found.items() if value is not None}


def _shown(value: float | date) -> str:
    return day_text(value) if isinstance(value, date) else significant(value, 6)


def differences(test: ChamberTest) -> list[Difference]:
    names = {
        "loading_m2_m3": _("Loading (m²/m³)"),
        "specimen_area_m2": _("Emitting area (m²)"),
        "specimen_mass_g": _("Mass applied (g)"),
        "started_on": _("Start date"),
    }
    found = []
    for name, recorded in specimen_settings(test.commission).items():
        used, words = getattr(test, name), {"name": names[name], "recorded": _shown(recorded)}
        if used is None:
            found.append(Difference(_("%(name)s: %(recorded)s for the specimen, none in the test.") % words, False))
        elif used != recorded and (isinstance(used, date) or not math.isclose(used, recorded, rel_tol=_ROUNDING)):
            text = _("%(name)s: %(recorded)s for the specimen, but %(used)s in the test.")
            found.append(Difference(text % {**words, "used": _shown(used)}, True))
    return found


def first_saved_at(test: ChamberTest) -> datetime:
    """When these values first came in. Saving them again does not make them newer."""
    revisions = test.commission.tests.order_by("pk").values_list("created_at", "stored_measurements")
    return next(moment for moment, values in revisions if values == test.stored_measurements)


def specimen_warnings(test: ChamberTest) -> dict[str, str]:
    """What a reviewer must acknowledge, by code. A test with no specimen on record has none."""
    if (specimen := specimen_of(test.commission)) is None:
        return {}
    found = {}
    if conflicts := [one.text for one in differences(test) if one.is_conflict]:
        found["specimen_differs"] = " ".join([_("The test and its specimen's record disagree."), *conflicts])
    hours = max((sample.time_h for series in test.measurements.series for sample in series.samples), default=0)
    if test.started_on and test.started_on < specimen.received_on:
        found["impossible_dates"] = _("The test is said to have started before its specimen was received.")
    elif specimen.started_at and (first_saved_at(test) - specimen.started_at) / timedelta(hours=1) < hours - 1:
        found["impossible_dates"] = _(
            "Counted from the start on record, the sample at %(hours)s h had not been taken when its result was saved."
        ) % {"hours": significant(hours, 4)}
    return found


def started_on(commission: Commission) -> date | None:
    """The earlier date, where the specimen and the test give two."""
    records = (specimen_of(commission), commission.current_test)
    return min((one.started_on for one in records if one and one.started_on), default=None)


def age_days(commission: Commission) -> int | None:
    day = started_on(commission)
    return max((timezone.localdate() - day).days, 0) if day else None


def days_text(days: int) -> str:
    return ngettext("%(days)s day", "%(days)s days", days) % {"days": days}


def specimen_facts(specimen: Specimen) -> list[tuple[str, str]]:
    """Only what was entered."""
    start, made = specimen.started_on, specimen.produced_on

    def number(value: float | None) -> str:
        return "" if value is None else significant(value, 6)

    facts = (
        (_("Model tested"), specimen.model_name),
        (_("Batch"), specimen.batch),
        (_("Date of production"), day_text(made)),
        (_("Date of receipt"), day_text(specimen.received_on)),
        (_("Condition on receipt"), specimen.condition),
        (_("Size"), specimen.size),
        (_("Emitting area (m²)"), number(specimen.area_m2)),
        (_("Substrate"), specimen.substrate),
        (_("Amount applied (g/m²)"), number(specimen.applied_g_m2)),
        (_("Chamber"), f"{specimen.chamber} ({number(specimen.chamber.volume_m3)} m³)" if specimen.chamber else ""),
        (_("Loading (m²/m³)"), number(specimen.loading_m2_m3)),
        (_("Start of the test"), moment_text(specimen.started_at)),
        (_("From production to the test"), days_text((start - made).days) if start and made else ""),
    )
    return [(name, value) for name, value in facts if value]

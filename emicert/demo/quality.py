"""Simulated quality control records for the demo's instruments, and a test's reliance on them."""

from collections.abc import Sequence
from datetime import timedelta

import numpy as np
from django.utils import timezone

from accounts.models import User
from emicert.demo.runs import EXAMPLE_QUALITY_CONTROL
from emissions.compounds import HCHO, TVOC_PARTS
from emissions.measurements import TvocDefinition
from emissions.models import Commission
from emissions.quality_control import CheckSample, RecordKind
from laboratory.models import Instrument
from laboratory.quality.values import Reading, Values, values_of
from laboratory.services.quality import quality_for, rely_on_records
from laboratory.services.quality_records import Batch, add_checks, add_records
from laboratory.services.saved_runs import Choice, uses_for

_VOC_STANDARDS_NG = (50, 200, 500, 1000, 2000, 3000)
_HCHO_STANDARDS_UG_ML = (0.5, 1.5, 3, 7, 15, 35)  # as the derivative, like those behind examples/exports
_VOC_CHECK_NG, _HCHO_CHECK_UG_ML = 500, 1
_FAILED_DAYS_AGO = 32  # just after the test of a case that is in review


def _instruments(analyst: User) -> tuple[Instrument, Instrument] | None:
    own = {one.name: one for one in Instrument.objects.filter(laboratory__in=analyst.organisations)}
    return (own["GC-MS 1"], own["HPLC 1"]) if {"GC-MS 1", "HPLC 1"} <= own.keys() else None


def _simulated(compound: str, standards: Sequence[float], random: np.random.Generator) -> list[Values]:
    slope, example = random.uniform(5e4, 2e5) / standards[-1], EXAMPLE_QUALITY_CONTROL
    scale = standards[0] * random.uniform(0.19, 0.21)
    rows = {
        RecordKind.CALIBRATION: [[amount, round(slope * amount * random.normal(1, 0.004))] for amount in standards],
        RecordKind.PRECISION: [[round(standards[0] * random.normal(1, 0.04), 4) for _ in example.precision]],
        RecordKind.DETECTION_LIMIT: [
            [round(scale * value / 2, 4) for value in example.detection_limit + example.detection_limit_repeat]
        ],
    }
    return [values_of(compound, kind, values) for kind, values in rows.items()]


def load_quality_records(analyst: User) -> None:
    if (instruments := _instruments(analyst)) is None or any(one.records.exists() for one in instruments):
        return
    (gc, hplc), today, random = instruments, timezone.localdate(), np.random.default_rng(1)
    vocs = TVOC_PARTS[TvocDefinition.TAIWAN_12]
    methods = (
        (gc, "ISO 16000-6", "ng", vocs, _VOC_STANDARDS_NG),
        (hplc, "ISO 16000-3", "ug/mL", (HCHO,), _HCHO_STANDARDS_UG_ML),
    )
    for instrument, method, unit, compounds, standards in methods:
        batch = Batch(
            method=method,
            valid_from=today - timedelta(days=90),
            valid_until=today + timedelta(days=275),
            unit=unit,
            as_derivative=instrument is hplc,
            values=[values for name in compounds for values in _simulated(name, standards, random)],
        )
        add_records(actor=analyst, instrument=instrument, batch=batch)


def load_weekly_checks(analyst: User) -> None:
    """One fails. They come after the cases, since a report cannot have known of a later check."""
    instruments = _instruments(analyst)
    if instruments is None or any(one.checks.filter(commission=None).exists() for one in instruments):
        return
    (gc, hplc), today, random = instruments, timezone.localdate(), np.random.default_rng(2)
    for instrument, checked, added in ((gc, ("benzene", "toluene"), _VOC_CHECK_NG), (hplc, (HCHO,), _HCHO_CHECK_UG_ML)):
        readings = []
        for days in range(_FAILED_DAYS_AGO + 7 * 7, 0, -7):
            for name in checked:
                share = 0.79 if (name, days) == ("benzene", _FAILED_DAYS_AGO) else random.normal(1, 0.035)
                day = today - timedelta(days=days)
                readings.append(Reading(compound=name, day=day, added=added, found=round(added * share, 3)))
        add_checks(actor=analyst, instrument=instrument, readings=readings)


def rely_on_demo_records(analyst: User, commission: Commission) -> None:
    instruments, test, today = _instruments(analyst), commission.current_test, timezone.localdate()
    assert instruments and test
    gc, hplc = instruments
    quality = quality_for(
        laboratory=gc.laboratory,
        uses=uses_for(test, [Choice(instrument=hplc, air_l=30, extract_ml=5), Choice(instrument=gc, air_l=6)], today),
        tested_on=today,
        blank=EXAMPLE_QUALITY_CONTROL.blank,
        checks=[
            CheckSample(instrument_id=hplc.pk, compound=HCHO, added=_HCHO_CHECK_UG_ML, found=0.98),
            CheckSample(instrument_id=gc.pk, compound="toluene", added=_VOC_CHECK_NG, found=487),
        ],
    )
    rely_on_records(actor=analyst, commission=commission, quality=quality)

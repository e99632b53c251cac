"""A laboratory with two instruments whose records are in order."""

from dataclasses import dataclass, replace
from datetime import timedelta

from django.utils import timezone

from accounts.models import User
from emicert.demo.runs import EXAMPLE_QUALITY_CONTROL as EXAMPLE
from emissions.models import Commission
from emissions.quality_control import CheckSample, RecordKind
from emissions.services.analyses import run_analysis
from laboratory.models import Instrument
from laboratory.quality.values import Reading, Values
from laboratory.services.quality import Use, quality_for, rely_on_records
from laboratory.services.quality_records import Batch, add_checks, add_records

BTEX = ("benzene", "toluene", "ethylbenzene", "m,p-xylene", "o-xylene")


def ago(days):
    return timezone.localdate() - timedelta(days=days)


def good_values(*compounds):
    return [
        values
        for name in compounds
        for values in (
            Values(compound=name, kind=RecordKind.CALIBRATION, standards=EXAMPLE.calibration),
            Values(compound=name, kind=RecordKind.PRECISION, replicates=EXAMPLE.precision),
            Values(
                compound=name,
                kind=RecordKind.DETECTION_LIMIT,
                replicates=EXAMPLE.detection_limit,
                repeat=EXAMPLE.detection_limit_repeat,
            ),
        )
    ]


@dataclass
class Bench:
    analyst: User
    hplc: Instrument
    gc: Instrument

    def add(self, instrument, values, **changes):
        batch = Batch(
            method="M1", valid_from=ago(100), valid_until=ago(-100), unit="ng", values=values, as_derivative=False
        )
        return add_records(actor=self.analyst, instrument=instrument, batch=replace(batch, **changes))

    def check(self, days_ago, found, compound="toluene"):
        reading = Reading(compound=compound, day=ago(days_ago), added=100, found=found)
        return add_checks(actor=self.analyst, instrument=self.gc, readings=[reading])[0]

    def quality(self, days_ago=0, *, highest=(), found=(100, 100), vocs=BTEX, **gc):
        uses = [
            Use(instrument=self.hplc, highest={"HCHO": 900}),
            Use(instrument=self.gc, highest=dict.fromkeys(vocs, 200) | dict(highest), **gc),
        ]
        checks = [
            CheckSample(instrument_id=instrument.pk, compound=name, added=100, found=amount)
            for instrument, name, amount in zip((self.hplc, self.gc), ("HCHO", "toluene"), found, strict=True)
            if amount is not None
        ]
        laboratory = self.gc.laboratory
        return quality_for(
            laboratory=laboratory, uses=uses, tested_on=ago(days_ago), blank=EXAMPLE.blank, checks=checks
        )

    def rely(self, commission: Commission, *args, **kwargs):
        test = rely_on_records(actor=self.analyst, commission=commission, quality=self.quality(*args, **kwargs))
        run_analysis(test.current_analysis.pk)
        return test


def make_bench(analyst, *, with_records=True):
    laboratory = analyst.organisations[0]
    bench = Bench(analyst, *(Instrument.objects.create(laboratory=laboratory, name=name) for name in ("HPLC", "GC")))
    if with_records:
        bench.add(bench.hplc, good_values("HCHO"))
        bench.add(bench.gc, good_values(*BTEX))
    return bench


def _batch_export():
    """As MassHunter's batch table."""
    rows = [(f"Std {amount}", "Cal", amount, amount) for amount in (50, 200, 500, 1000, 3000)]
    rows += [(f"RSD {count}", "Sample", "", 5 + count / 10) for count in range(7)]
    rows += [(f"MDL {count}", "Sample", "", 2 + count % 7 / 10) for count in range(14)]
    rows += [("Second source", "QC", 500, 490)]
    lines = [
        "Sample,,,Benzene Method,Benzene Results,,Toluene Method,Toluene Results,",
        "Name,Data File,Type,Exp. Conc.,Resp.,Final Conc.,Exp. Conc.,Resp.,Final Conc.",
    ]
    for name, kind, nominal, found in rows:
        lines.append(f"{name},{name}.D,{kind},{nominal},{20 * found:g},{found:g},{nominal},{30 * found:g},{found:g}")
    return "\n".join(lines).encode()


BATCH_EXPORT = _batch_export()

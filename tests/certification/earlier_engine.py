"""Tests as an earlier engine left them: stored values that pass, beside a file that may say something else."""

from unittest.mock import patch

from certification.requirements import warnings_of
from emicert.demo.runs import EXAMPLE_QUALITY_CONTROL
from emissions.measurements import Measurements, Quantity, ReportedResult, Sample, Series
from emissions.models import ChamberTest
from emissions.services.analyses import run_analysis
from emissions.services.chamber_tests import add_revision, keep_file, record_quality_control
from emissions.stored import to_stored
from tests.certification.factories import make_case
from tests.emissions.factories import CHAMBER

TIMES = range(2, 50, 2)
ASKS = b"Time (h)\tHCHO (ug/m3)\tTVOC (ug/m3)\n24\t1,234\t1,456\n48\t1,123\t1,345\n"  # thousands or decimals?


def run(times=TIMES, *, results=None, **rates):
    """Steady emission factors by compound."""
    series = (
        Series(name, Quantity.EMISSION_FACTOR, tuple(Sample(t, rate) for t in times)) for name, rate in rates.items()
    )
    return Measurements(tuple(series), tuple(ReportedResult(*result) for result in (results or {}).items()))


CLEAN = run(HCHO=0.01, TVOC=0.02)
DIRTY = run(HCHO=0.3, TVOC=0.02)


def csv(measurements):
    rows = [(sample.time_h, one.compound, sample.value) for one in measurements.series for sample in one.samples]
    rows += [("reported", result.compound, result.rate) for result in measurements.reported]
    return "".join(
        ["time_h,compound,value,unit\n", *(f"{t},{name},{value},mg/m2/h\n" for t, name, value in rows)]
    ).encode()


def earlier_engine():
    return patch("emissions.analysis.engine.ENGINE_VERSION", "0")


def store(case, stored, file=None, **fields):
    """One revision. `file` is its content, or the run that it really holds."""
    commission = case.application.commission
    content = csv(file) if isinstance(file, Measurements) else file
    number = commission.tests.count() + 1
    source = content and keep_file(actor=case.laboratory, commission=commission, content=content, name=f"{number}.csv")
    test = ChamberTest(
        commission=commission,
        revision=number,
        source_file=source,
        stored_measurements=stored.to_stored(),
        tvoc_definition=commission.scheme_version.scheme.tvoc_definition,
        **CHAMBER | to_stored(fields),
    )
    test = add_revision(case.laboratory, test)
    with earlier_engine():
        run_analysis(test.current_analysis.pk)
    return test


def to_review(case):
    """Quality control makes a revision with no file."""
    test = record_quality_control(
        actor=case.laboratory, commission=case.application.commission, entries=EXAMPLE_QUALITY_CONTROL
    )
    run_analysis(test.current_analysis.pk)
    return case.send_for_review()


def approve(case):
    case.move(case.reviewer, "approve", acknowledged=warnings_of(case.application.current_analysis))
    return case


def old_label(file=CLEAN, stored=CLEAN, *, case=None, **options):
    case = case or make_case(run=None, **options)
    store(case, stored, file)
    with earlier_engine():
        return approve(to_review(case))


def overwrite(case, content):
    """Changes the first file in the store, or with None deletes it."""
    file = case.application.commission.files.order_by("pk").first().file
    file.storage.delete(file.name)
    if content is not None:
        with file.storage.open(file.name, "wb") as opened:
            opened.write(content)

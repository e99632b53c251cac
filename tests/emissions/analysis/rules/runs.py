"""Runs built as plain data, and analysed with no reader and no fits, so that each test takes a millisecond."""

from dataclasses import replace

from emissions.analysis import analyse
from emissions.compounds import TVOC_PARTS
from emissions.measurements import (
    Conditions,
    MaterialClass,
    Measurements,
    Quantity,
    ReportedResult,
    Sample,
    Series,
    Stated,
    StatedCondition,
    TvocDefinition,
)
from emissions.schemes import BUILT_IN

STANDARD = Conditions(loading_m2_m3=0.4, air_change_per_h=0.5, material_class=MaterialClass.DRY)
BTEX = TVOC_PARTS[TvocDefinition.BTEX]
TWELVE = TVOC_PARTS[TvocDefinition.TAIWAN_12]
EXTRAS = TWELVE[len(BTEX) :]
TIMES = (36, 42, 48)
LOW = {"HCHO": 0.004, "TVOC": 0.004}


def _value(given):
    """A number, "ND", or a non-detect such as "<0.1"."""
    if isinstance(given, str):
        return None if given == "ND" else float(given[1:]), False
    return given, True


def _series(columns, quantity):
    for compound, given in columns.items():
        if isinstance(given, dict):
            given = sorted(given.items())
        pairs = given if isinstance(given, list) else [(time, given) for time in TIMES]
        yield Series(compound, quantity, tuple(Sample(time, *_value(value)) for time, value in pairs))


def run(
    columns=None,
    *,
    graded=False,
    scheme=None,
    reported=None,
    concentrations=False,
    tvoc=None,
    own=None,
    says=(),
    stated=None,
    findings=(),
    **conditions,
):
    """A column is a value for each time, or one value for all of TIMES. `own` and `says` are the file's statements."""
    scheme = scheme or BUILT_IN["tw-graded" if graded else "tw-2005"]
    measurements = Measurements(
        tuple(_series(columns or {}, Quantity.CONCENTRATION if concentrations else Quantity.EMISSION_FACTOR)),
        tuple(ReportedResult(name, *_value(value)) for name, value in (reported or {}).items()),
        Stated(
            rates=tuple(_series(own or {}, Quantity.EMISSION_FACTOR)),
            conditions=tuple(StatedCondition(*one, f"B{row}") for row, one in enumerate(says, 1)),
            **stated or {},
        ),
    )
    given = replace(STANDARD, tvoc_definition=TvocDefinition(tvoc or scheme.tvoc_definition), **conditions)
    return analyse(measurements, given, scheme, findings=findings, with_fits=False)


def each(names, value):
    return dict.fromkeys(names, value)


def outcome(result):
    return result.grade or result.verdict.value


def found(result, code):
    """The severities of that finding, such as "error warning", or "" if there is none."""
    return " ".join(finding.severity for finding in result.findings if finding.code == code)


def said(result, code):
    return " ".join(str(finding.message) for finding in result.findings if finding.code == code)

"""The first part of a report: the results, and the rule by which they were judged."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from emissions.analysis import AnalysisResult
from emissions.analysis.result import AnalyteResult
from emissions.compounds import ANALYTES, COMPOUNDS, TVOC, compound_name
from emissions.digits import beside_limits, significant
from emissions.exports.test_report import outcome_word
from emissions.findings import Severity
from emissions.measurements import Quantity, Sample, Series
from emissions.models import Analysis, ChamberTest
from emissions.schemes import Scheme
from laboratory.reports.blocks import Block, Kind, heading, note, table, text, warning

_NONE = "–"
_NOTES_PRINTED = ("assumed_detection_limit", "off_schedule")  # the others are about reading the file


def result_blocks(analysis: Analysis) -> Iterator[Block]:
    test, result, scheme = analysis.test, analysis.result, analysis.scheme_version.scheme
    assert result
    yield heading(_("Results"))
    yield Block(Kind.VERDICT, f"{outcome_word(result.verdict)} {result.grade or ''}".strip(), key=result.verdict.value)
    yield text(result.reason)
    headings = (_("Compound"), _("Time (h)"), _("Emission rate (mg/m²·h)"), _("Limit (mg/m²·h)"), _("Verdict"))
    yield table([headings, *(_analyte_row(name, result.analytes[name]) for name in ANALYTES)], (9, 4, 10, 7, 6))
    yield from (note(f"{compound_name(name)}: {result.analytes[name].reason}") for name in ANALYTES)
    for finding in result.findings:
        if finding.severity != Severity.INFO:
            yield warning(finding.message)
        elif finding.code in _NOTES_PRINTED:
            yield note(finding.message)
    yield text(_("The results relate only to the item tested."))
    yield from _decision_rule(analysis, scheme)
    yield from _compounds(test, result, scheme)


def _analyte_row(name: str, one: AnalyteResult) -> tuple[object, ...]:
    time = _NONE if one.time_h is None else significant(one.time_h, 6)
    return (
        compound_name(name),
        time,
        one.rate_text or _NONE,
        one.limit,
        f"{outcome_word(one.verdict)} {one.grade or ''}",
    )


def _decision_rule(analysis: Analysis, scheme: Scheme) -> Iterator[Block]:
    stated = analysis.test.stated_uncertainty_pct
    band = scheme.guard_band_pct(stated)
    yield heading(_("Decision rule"))
    version = analysis.scheme_version.version
    words = {"scheme": scheme.name, "version": version, "definition": scheme.tvoc_definition.label}
    yield text(
        _("The limits are those of %(scheme)s, version %(version)s. Its TVOC is the sum of %(definition)s.") % words
    )
    if scheme.guarded_acceptance:
        yield text(
            _(
                "Guarded acceptance (ILAC G8): a rate passes only if it meets the limit less the expanded "
                "uncertainty, taken at the limit. Between that and the limit it is inconclusive. At the limit, the "
                "risk of a false pass is about 2.5 %."
            )
        )
    else:
        yield text(
            _(
                "Simple acceptance (ILAC G8): a rate passes if it meets the limit, with no allowance for "
                "uncertainty. At the limit, the risk of a false pass is up to 50 %."
            )
        )
    if stated is None:
        yield text(_("The laboratory has stated no measurement uncertainty for this test."))
    else:
        yield text(_("The laboratory states an expanded uncertainty of %(pct)s %%.") % {"pct": significant(stated, 6)})
    if band or len(scheme.grades) > 1:
        yield _limits(scheme, band)
    if caveat := analysis.scheme_version.caveat:
        yield note(caveat)


def _limits(scheme: Scheme, band: float) -> Block:
    def cell(grade: int, name: str) -> str:
        limit = scheme.grades[grade].limits[name]
        words = {"limit": limit, "accepted": limit.less(band)}
        return _("%(limit)s; accepted if %(accepted)s") % words if band else str(limit)

    headings = (_("Grade"), *(f"{compound_name(name)}, mg/m²·h" for name in ANALYTES))
    rows = [(one.name or _("Pass"), *(cell(n, name) for name in ANALYTES)) for n, one in enumerate(scheme.grades)]
    return table([headings, *rows], (1, 3, 3))


def _compounds(test: ChamberTest, result: AnalysisResult, scheme: Scheme) -> Iterator[Block]:
    """Straight from the measurements, so that no assumed detection limit is printed as a value."""
    run, flow, rows = test.measurements, test.conditions.flow_m_h, []

    def value(compound: str, number: float | None, detected: bool, factor: float = 1) -> str:
        if number is None:
            return "N.D."
        limits = scheme.limit_values(compound) if compound in ANALYTES else []
        return f"{'' if detected else '< '}{beside_limits(number * factor, limits)}"

    for series in run.series:
        decided_h = result.analytes.get(series.compound, result.analytes[TVOC]).time_h or scheme.rules.deciding_h
        sample, is_air = _nearest(series, decided_h), series.quantity == Quantity.CONCENTRATION
        in_air = value("", sample.value, sample.detected) if is_air else _NONE
        rate = value(series.compound, sample.value, sample.detected, flow if is_air else 1)
        rows.append((*_named(series.compound), significant(sample.time_h, 6), in_air, rate))
    for one in run.reported:
        rows.append((*_named(one.compound), _("As reported"), _NONE, value(one.compound, one.rate, one.detected)))
    yield heading(_("Compounds measured"))
    headings = (_("Compound"), "CAS", _("Time (h)"), _("Concentration (mg/m³)"), _("Emission rate (mg/m²·h)"))
    yield table([headings, *rows], (10, 6, 5, 9, 10))
    yield note(
        _(
            "Each is the sample nearest the deciding time, and the higher of duplicates. Rate = concentration × air "
            "change / loading. N.D. is not detected, and < is below the limit shown."
        )
    )


def _nearest(series: Series, time_h: float) -> Sample:
    return min(series.samples, key=lambda one: (round(abs(one.time_h - time_h), 6), -(one.value or 0), -one.detected))


def _named(compound: str) -> tuple[object, str]:
    return compound_name(compound), (COMPOUNDS[compound].cas if compound in COMPOUNDS else None) or _NONE

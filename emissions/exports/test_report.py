"""An analysis as a PDF, in the active language. Nobody has authorised it, and it says so."""

from django.utils.translation import gettext as _

from accounts.dates import day_text
from emissions.analysis.result import AnalysisResult, SeriesResult
from emissions.charts import runs
from emissions.charts.calibration import calibration_chart
from emissions.charts.outlook import outlook_chart
from emissions.compounds import ANALYTES, compound_name
from emissions.digits import significant
from emissions.exports.pdf import BRAND, MUTED, VERDICT_COLOURS, Document
from emissions.exports.pdf_chart import CHART_MM, draw_chart
from emissions.findings import Severity
from emissions.measurements import Conditions
from emissions.model_names import FIT_NOTES, MODEL_NAMES, parameters_text
from emissions.models import Analysis
from emissions.prediction_words import choice_text, outlook_text, steadiness_text
from emissions.schemes import Scheme
from fitting.published import MODELS

_MOST_ROWS, _MOST_SERIES, _SERIES_ABREAST = 150, 20, 5


def outcome_word(outcome: str) -> str:
    words = {"pass": _("Pass"), "fail": _("Fail"), "inconclusive": _("Inconclusive"), "missing": _("Not recorded")}
    return words[outcome]


def report_pdf(analysis: Analysis) -> bytes:
    test, result, scheme = analysis.test, analysis.result, analysis.scheme_version.scheme
    assert result
    material = test.commission.material
    footer = f"{_('Not authorised')} · {_('A test report is not a label.')}"
    pdf = Document(_("Chamber test report"), footer)
    pdf.paragraph(_("Chamber test report"), 11, MUTED)
    pdf.paragraph(material.name, 19, BRAND)
    pdf.paragraph(
        _("Not authorised: this analysis was printed from the stored data, and no signatory has signed it."),
        10,
        VERDICT_COLOURS["inconclusive"],
    )
    if test.is_superseded:
        pdf.paragraph(_("This revision has been superseded by a later one."), 12, VERDICT_COLOURS["fail"])
    _verdict(pdf, result)

    pdf.heading(_("How it was tested"))
    edition = {"scheme": scheme.name, "version": analysis.scheme_version.version}
    facts = [
        (_("Organisation"), material.owner),
        (_("Laboratory"), test.commission.laboratory),
        (_("Category"), material.get_category_display()),
        (_("Revision"), f"{test.revision} · {day_text(test.created_at)}"),
        *test.facts,
        (_("Scheme"), _("%(scheme)s, version %(version)s") % edition),
    ]
    pdf.grid([fact for fact in facts if fact[1]], (1, 3))

    pdf.heading(_("Quality control"))
    pdf.grid(
        [(check.name, outcome_word(check.status), check.message) for check in test.quality_report.checks], (2, 1.2, 5)
    )
    if calibration := calibration_chart(test.quality_report):
        draw_chart(pdf, calibration)

    for compound in ANALYTES:
        _charts(pdf, compound, result, test.conditions, scheme)
    if result.series:
        draw_tables(pdf, result)
    for_auditors = _("For auditors: analysed by version %(version)s of the software. Fingerprint of the data: %(hash)s")
    pdf.paragraph(for_auditors % {"version": analysis.engine_version, "hash": analysis.input_hash}, 7, MUTED)
    return pdf.finish()


def _charts(pdf: Document, compound: str, result: AnalysisResult, conditions: Conditions, scheme: Scheme) -> None:
    series, outlook = result.series_of(compound), outlook_chart(compound, result, conditions, scheme)
    if series or outlook:
        pdf.heading(compound_name(compound), CHART_MM + 48)
    if series:
        draw_series(pdf, series, result, conditions, scheme)
    if outlook:
        draw_chart(pdf, outlook)
        if text := outlook_text(compound, result):
            pdf.paragraph(text, 9)
        pdf.grid(outlook.own_table, (1, 1, 1, 1), headed=True, size=8)


def draw_series(
    pdf: Document, series: SeriesResult, result: AnalysisResult, conditions: Conditions, scheme: Scheme
) -> None:
    pdf.paragraph(f"{steadiness_text(series)} {choice_text(series, conditions.material_class)}".strip(), 9)
    rate = runs.rate_chart(series, result, conditions, scheme)
    for chart in filter(None, (rate, runs.concentration_chart(series, conditions, scheme))):
        draw_chart(pdf, chart)


def _verdict(pdf: Document, result: AnalysisResult) -> None:
    pdf.heading(_("Test result"))
    pdf.paragraph(f"{outcome_word(result.verdict)} {result.grade or ''}", 17, VERDICT_COLOURS[result.verdict])
    pdf.paragraph(result.reason)
    rows = [
        (
            compound_name(name),
            one.rate_text or "–",
            one.limit,
            f"{outcome_word(one.verdict)} {one.grade or ''}",
            one.reason,
        )
        for name in ANALYTES
        for one in [result.analytes[name]]
    ]
    pdf.grid([("", "mg/m²·h", _("Limit"), _("Verdict"), _("Reasons")), *rows], (2.1, 1.4, 1.1, 1.6, 5.5), headed=True)
    for finding in result.findings:
        prefix = {Severity.ERROR: _("Error:"), Severity.WARNING: _("Warning:")}.get(finding.severity)
        pdf.paragraph(f"{prefix or '·'} {finding.message}", 9, VERDICT_COLOURS["inconclusive"] if prefix else MUTED)


def draw_tables(pdf: Document, result: AnalysisResult) -> None:
    pdf.heading(_("Fitted curves by the published method"))
    pdf.paragraph(
        _("The first hours rule these fits, so they can be far too low at 48 h. The verdict does not use them."), 9
    )
    fits = [
        (
            compound_name(series.compound) if model == MODELS[0] else "",
            MODEL_NAMES[model],
            f"{parameters_text(model, fit.parameters)} {FIT_NOTES[fit.note] if fit.note else ''}".strip(),
            "" if fit.r_squared is None else significant(fit.r_squared, 4),
        )
        for series in result.series
        if any(series.detected)
        for model in MODELS
        for fit in [series.fits[model]]
    ]
    pdf.grid([(_("Compound"), _("Model"), _("Parameters (mg, m, h)"), "R²"), *fits], (2.4, 2.2, 6, 1.1), headed=True)
    pdf.heading(runs.rate_label())
    is_cut = len(result.series) > _MOST_SERIES
    for start in range(0, min(len(result.series), _MOST_SERIES), _SERIES_ABREAST):
        group = result.series[start : start + _SERIES_ABREAST]
        columns = [
            {
                t: ("" if found else "< ") + significant(rate)
                for t, rate, found in zip(s.time_h, s.rate, s.detected, strict=True)
            }
            for s in group
        ]
        times = sorted(set().union(*columns))
        is_cut = is_cut or len(times) > _MOST_ROWS
        rows = [(significant(time, 5), *(column.get(time, "") for column in columns)) for time in times[-_MOST_ROWS:]]
        pdf.grid(
            [(runs.time_label(), *(compound_name(s.compound) for s in group)), *rows],
            (2.4, *[4] * len(group)),
            headed=True,
        )
    if is_cut:
        pdf.paragraph(_("Long runs are cut short here. The CSV and xlsx files hold every value."), 8, MUTED)

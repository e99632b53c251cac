"""A plan to print."""

from django.utils.translation import gettext as _

from accounts.dates import day_text
from emissions.digits import significant
from emissions.exports.pdf import BRAND, MUTED, Document
from emissions.exports.pdf_chart import draw_chart
from emissions.toxicity import TOXICITY_SETS
from rooms.charts import concentration_chart
from rooms.report import Report, Table


def plan_pdf(report: Report, link: str) -> bytes:
    plan = report.plan
    pdf = Document(_("Room planner"), _("An estimate, not a certificate."))

    def table(content: Table, first_width: float = 2) -> None:
        headings, rows = content
        pdf.grid([headings, *rows], [first_width, *[1] * (len(headings) - 1)], headed=True)

    def section(title: str, sentences: list[str]) -> None:
        pdf.heading(title)
        for sentence in sentences:
            pdf.paragraph(sentence, 9.5)

    pdf.paragraph(_("Room planner"), 11, MUTED)
    pdf.paragraph(report.headline, 18, BRAND)
    for sentence in (*report.explanation, *report.long_term_words):
        pdf.paragraph(sentence)
    section(_("What would help"), report.advice)
    size = " × ".join(map(significant, plan.dimensions_m))
    climate = f"{significant(plan.temperature_c)} °C, {significant(plan.relative_humidity_pct)} %"
    facts = [f"{size} m", f"{_('Air change (/h)')} {significant(plan.air_change_per_h)}", climate]
    if plan.airing_days:
        airing = f"{significant(plan.airing_days)} ({significant(plan.airing_per_h)} /h)"
        facts.append(f"{_('Days of airing after the work')} {airing}")
    section(_("The room"), [" · ".join(facts), f"{_('Guideline')}: {plan.guideline.name}"])
    table(report.materials_table(), 3)
    table(report.compounds_table(), 1.3)
    if plan.readings:
        section(_("Your measurements"), report.reading_words)
        table(report.readings_table(), 1.3)
    section(_("How far to trust this"), report.caveats)
    for wait in report.answer.waits:
        draw_chart(pdf, concentration_chart(report, wait.compound))
    section(_("Air changes side by side"), [])
    table(report.ventilation_table(), 1)
    section(_("The largest area of each material for %(day)s") % {"day": day_text(plan.target)}, [])
    table(report.areas_table())
    section(_("Health risk"), [*report.risk_words, f"{_('Toxicity values')}: {TOXICITY_SETS[plan.toxicity_set].name}"])
    table(report.risk_table(), 1.5)
    pdf.style(9, BRAND)
    pdf.cell(text=_("Open this plan online"), link=link)
    return pdf.finish()

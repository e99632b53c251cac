"""A report's stored wording, drawn with the laboratory's heading."""

import io

from django.conf import settings
from django.core.files.storage import default_storage
from django.utils import translation
from django.utils.translation import gettext as _
from fpdf.image_parsing import preload_image

from emissions.compounds import ANALYTES, compound_name
from emissions.exports.pdf import BRAND, INK, LINE, MUTED, VERDICT_COLOURS, Document
from emissions.exports.pdf_chart import CHART_MM
from emissions.exports.test_report import draw_series, draw_tables
from emissions.models import Analysis
from laboratory.models import Authorisation, Report
from laboratory.reports.blocks import Block, Kind, Wording
from laboratory.reports.wording import authorisation_blocks

_LOGO_MM, _PHOTOGRAPH_MM = (32, 18), (80, 50)
_KEPT_WHOLE = 16  # rows. A longer table may run over a page


def report_pdf(report: Report, language: str, authorisation: Authorisation | None = None) -> bytes:
    """A draft, unless it is given its authorisation."""
    with translation.override(language):
        wording = report.wording(language)
        pdf = Document(f"{wording.title} {report.number}")
        pdf.set_lang(language)
        pdf.set_author(wording.laboratory)
        _letterhead(pdf, wording)
        pdf.paragraph(wording.title if authorisation else f"{wording.title} · {_('Draft')}", 18, BRAND)
        pdf.paragraph(wording.subject, 13)
        _draw(pdf, wording.blocks)
        if pdf.will_page_break(68):
            pdf.add_page()
        _draw(pdf, authorisation_blocks(authorisation))
        address = settings.EMICERT_SITE_URL + report.get_absolute_url()
        pdf.paragraph(
            _("Whether this report is still current is shown at %(address)s") % {"address": address}, 8, MUTED
        )
        pdf.paragraph(f"{_('Fingerprint of the wording')} {report.sha256}", 8, MUTED)
        if report.with_annex:
            _annex(pdf, report.analysis)
        pdf.paragraph(f"— {_('End of the report')} —", 10, INK, "C")
        _mark_pages(pdf, f"{wording.title} {report.number}", is_draft=authorisation is None)
        return pdf.finish()


def _picture(pdf: Document, name: str, box_mm: tuple[int, int]) -> float:
    """Within the box, at the left margin. Gives the width that it took."""
    with default_storage.open(name) as file:
        content = io.BytesIO(file.read())
    _name, _image, size = preload_image(pdf.image_cache, content)
    scale = min(box_mm[0] / size.width, box_mm[1] / size.height)
    pdf.image(content, pdf.l_margin + pdf.c_margin, None, size.width * scale, size.height * scale)
    return size.width * scale


def _letterhead(pdf: Document, wording: Wording) -> None:
    margin, top = pdf.l_margin, pdf.y
    indent = _picture(pdf, wording.logo, _LOGO_MM) + 5 if wording.logo else 0
    under_logo = pdf.y
    pdf.set_left_margin(margin + indent)
    pdf.set_y(top)
    pdf.paragraph(wording.laboratory, 12)
    pdf.paragraph("\n".join(wording.letterhead), 8.5, MUTED)
    pdf.set_left_margin(margin)
    rule = max(pdf.y, under_logo + 2)
    with pdf.local_context(draw_color=BRAND, line_width=0.5):
        pdf.line(margin, rule, margin + pdf.epw, rule)
    pdf.set_y(rule + 3)


def _least_mm(block: Block) -> float:
    """So that a heading stays with what follows it, and a short table in one piece."""
    return 7 * len(block.rows) if 0 < len(block.rows) <= _KEPT_WHOLE else 25


def _draw(pdf: Document, blocks: list[Block]) -> None:
    for block, following in zip(blocks, [*blocks[1:], blocks[-1]], strict=True):
        match block.kind:
            case Kind.HEADING:
                pdf.heading(block.text, 13 + _least_mm(following))
            case Kind.TEXT:
                pdf.paragraph(block.text, 9.5)
            case Kind.NOTE:
                pdf.paragraph(block.text, 8.5, MUTED)
            case Kind.WARNING:
                pdf.paragraph(block.text, 9.5, VERDICT_COLOURS["inconclusive"])
            case Kind.VERDICT:
                pdf.paragraph(block.text, 17, VERDICT_COLOURS[block.key])
            case Kind.FACTS | Kind.TABLE:
                pdf.grid(block.rows, block.widths, headed=block.kind == Kind.TABLE)
            case Kind.PHOTOGRAPH:
                if pdf.will_page_break(_PHOTOGRAPH_MM[1] + 8):
                    pdf.add_page()
                _picture(pdf, block.key, _PHOTOGRAPH_MM)
                pdf.ln(1)
                pdf.paragraph(block.text, 8.5, MUTED)


def _annex(pdf: Document, analysis: Analysis) -> None:
    result = analysis.result
    assert result
    pdf.add_page()
    pdf.paragraph(f"{_('Annex')} · {_('Charts and fitted curves')}", 15, BRAND)
    pdf.paragraph(_("The curves describe the run. Only measured samples decide the verdict."), 9.5)
    for series in filter(None, map(result.series_of, ANALYTES)):
        pdf.heading(compound_name(series.compound), CHART_MM + 48)
        draw_series(pdf, series, result, analysis.test.conditions, analysis.scheme_version.scheme)
    draw_tables(pdf, result)


def _mark_pages(pdf: Document, identity: str, *, is_draft: bool) -> None:
    """Last of all, when their number is known."""
    left, right, bottom = pdf.l_margin, pdf.l_margin + pdf.epw, pdf.h - 11
    for page in range(1, (pages := pdf.pages_count) + 1):
        pdf.page = page
        pdf.current_font_is_set_on_page = False
        with pdf.local_context(draw_color=LINE, line_width=0.2):
            pdf.line(left, bottom - 4.5, right, bottom - 4.5)
        pdf.style(8, MUTED)
        pdf.text_at(left, bottom, f"{identity} · {_('A test report is not a label.')}")
        pdf.text_at(right, bottom, _("Page %(page)s of %(pages)s") % {"page": page, "pages": pages}, 1)
        if is_draft:
            pdf.style(11, VERDICT_COLOURS["fail"])
            pdf.text_at(pdf.w / 2, 11, f"{_('Draft')} · {_('Not authorised')}", 0.5)
            with pdf.local_context(fill_opacity=0.08), pdf.rotation(45, pdf.w / 2, pdf.h / 2):
                pdf.style(130, VERDICT_COLOURS["fail"])
                pdf.text_at(pdf.w / 2, pdf.h / 2 + 15, _("Draft"), 0.5)

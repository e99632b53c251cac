"""The certificate: one page, in both languages."""

from collections.abc import Callable

import segno
from django.utils import timezone, translation
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from accounts.dates import day_text
from accounts.models import Organisation
from certification.models import Certificate, Decision
from emissions.compounds import ANALYTES, compound_name
from emissions.exports.pdf import BRAND, INK, MUTED, Document

_GOLD, _RED = "#b08d3c", "#b0241a"
_FOOT_MM = 238
_SIZES = (1.1, 1.0, 0.85, 0.7, 0.55)


def _both(text: Callable[[], object], between: str = "\n") -> str:
    said = []
    for language in ("zh-hant", "en"):
        with translation.override(language):
            said.append(str(text()))
    return between.join(dict.fromkeys(said))


def certificate_pdf(label: Certificate) -> bytes:
    for scale in _SIZES:  # long names get smaller type, never a second page
        pdf = Document(label.number)
        pdf.set_auto_page_break(False)
        pdf.set_margins(26, 20)
        _frame(pdf)
        _body(pdf, label, scale)
        if pdf.y < _FOOT_MM - 3:
            break
    _foot(pdf, label)
    return pdf.finish()


def _frame(pdf: Document) -> None:
    with pdf.local_context(draw_color=BRAND, line_width=1.6):
        pdf.rect(10, 10, 190, 277)
    with pdf.local_context(draw_color=_GOLD, line_width=0.3):
        pdf.rect(13, 13, 184, 271)
    with pdf.local_context(fill_color=BRAND, draw_color="#ffffff", line_width=1.5):
        pdf.circle(105, 31, 10, "F")
        pdf.bezier([(100, 26), (100.5, 33), (103, 36), (110.5, 36.5)], style="D")
    with pdf.local_context(fill_color="#8fd3b6"):
        for bulge in ((104.5, 25.5), (110.5, 31.5)):
            pdf.bezier([(104.5, 31.5), bulge, (110.5, 25.5)], style="F")


def _body(pdf: Document, label: Certificate, scale: float) -> None:
    pdf.set_y(46)
    chinese, english = _both(lambda: _("Low-emission building material certificate")).split("\n")
    pdf.paragraph(chinese, 25, BRAND, "C")
    pdf.paragraph(english, 13, BRAND, "C")
    pdf.paragraph(label.number, 15, _GOLD, "C")
    if label.status != Certificate.Status.VALID:
        pdf.paragraph(_both(lambda: _("Not valid: %(status)s") % {"status": label.status.label}, "  "), 16, _RED, "C")
    pdf.ln(3)
    for size, name in zip((19, 13), _both(lambda: " ".join(label.product.name.split())).split("\n"), strict=False):
        pdf.paragraph(name, size * scale, INK, "C")
    pdf.ln(2)
    for line in _both(lambda: _("was tested in a chamber, and met the emission limits below.")).split("\n"):
        pdf.paragraph(line, 10 * scale, MUTED, "C")
    pdf.ln(2)
    analysis = label.analysis
    assert analysis.result
    deciders = analysis.decisions.filter(outcome=Decision.Outcome.APPROVED).order_by("pk").values("decided_by")[:1]
    body = Organisation.objects.filter(
        kind=Organisation.Kind.CERTIFICATION_BODY, memberships__user__in=deciders
    ).first()
    rows = [
        (_both(lambda: _("Holder")), _both(lambda: label.holder)),
        (_both(lambda: _("Category"), "  "), _both(label.get_category_display, "  ")),
        (_both(lambda: _("Models"), "  "), Truncator(", ".join(label.product.model_list)).chars(240)),
        (
            _both(lambda: _("Scheme")),
            f"{_both(lambda: analysis.scheme_version.scheme.name)} ({analysis.scheme_version})",
        ),
        (_both(lambda: _("Grade"), "  "), label.grade),
        *(_rate_row(label, name) for name in ANALYTES),
        (_both(lambda: _("Laboratory")), _both(lambda: analysis.test.commission.laboratory)),
        (_both(lambda: _("Certification body")), _both(lambda: body or "")),
        (_both(lambda: _("Validity")), _both(lambda: f"{day_text(label.valid_from)} – {day_text(label.valid_until)}")),
    ]
    pdf.grid([row for row in rows if row[1]], (1, 2.3), size=10 * scale)


def _rate_row(label: Certificate, name: str) -> tuple[str, str]:
    assert label.analysis.result
    analyte = label.analysis.result.analytes[name]
    limit = _both(lambda: _("Limit"), " ")
    return _both(lambda: compound_name(name)), f"{analyte.rate_text} mg/m²·h   ({limit} {analyte.limit})"


def _foot(pdf: Document, label: Certificate) -> None:
    matrix = segno.make(label.verification_url, error="m", micro=False).matrix
    cell = 32 / len(matrix)
    with pdf.local_context(fill_color="#000000"):
        for row, cells in enumerate(matrix):
            for column in (column for column, is_dark in enumerate(cells) if is_dark):
                pdf.rect(26 + column * cell, _FOOT_MM + 4 + row * cell, cell + 0.01, cell + 0.01, "F")
    pdf.link(26, _FOOT_MM + 4, 32, 32, label.verification_url)
    pdf.set_left_margin(64)
    pdf.set_xy(64, _FOOT_MM + 3)
    for line in _both(lambda: _("A label can be suspended or revoked. Scan the code for its status today.")).split(
        "\n"
    ):
        pdf.paragraph(line, 9)
    pdf.paragraph(label.verification_url, 9, BRAND)
    pdf.paragraph(_both(lambda: _("Printed on %(day)s") % {"day": day_text(timezone.localdate())}, " · "), 8, MUTED)

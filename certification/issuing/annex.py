"""The pages that list a certificate's models."""

import math
from dataclasses import dataclass

from django.utils.translation import gettext as _

from certification.issuing.facts import Facts, both
from certification.issuing.sheets import LEFT, WIDTH, Sheets
from emissions.exports.pdf import BRAND, INK, MUTED

_TOP, _ROW_MM, _ROWS = 58, 5.6, 38
_SIZE = 9.5
_NUMBER_MM, _MARK_MM = 10, 6
_MARK, UNTESTED_MARK = "★", "◇"


@dataclass(frozen=True)
class _Line:
    number: str  # empty where a long name runs on
    text: str
    is_tested: bool
    is_untested: bool


@dataclass(frozen=True)
class AnnexPage:
    columns: int
    lines: list[_Line]


def annex_pages(pdf: Sheets, facts: Facts) -> list[AnnexPage]:
    """As many columns as leave nine names in ten on one line."""
    pdf.style(_SIZE)
    widths = sorted(pdf.get_string_width(pdf.drawable(model)) for model in facts.models)
    usual = widths[len(widths) * 9 // 10]
    columns = next((count for count in (3, 2) if usual <= WIDTH / count - _NUMBER_MM - _MARK_MM), 1)
    lines = [
        _Line("" if at else str(number), text, model == facts.tested_model, model in facts.untested_models)
        for number, model in enumerate(facts.models, 1)
        for at, text in enumerate(pdf.broken(model, WIDTH / columns - _NUMBER_MM - _MARK_MM))
    ]
    most = columns * _ROWS
    return [AnnexPage(columns, lines[start : start + most]) for start in range(0, len(lines), most)]


def draw_annex(pdf: Sheets, facts: Facts, page: AnnexPage) -> None:
    pdf.add_page()
    pdf.fit(lambda: _heading(pdf, facts), _TOP - 3)
    pdf.rule(_TOP - 1.5, BRAND)
    rows, width = math.ceil(len(page.lines) / page.columns), WIDTH / page.columns
    for at, line in enumerate(page.lines):
        x, y = LEFT + at // rows * width, _TOP + at % rows * _ROW_MM
        if line.is_tested:
            pdf.shade(y, _ROW_MM, x=x, width=width - 1)
        pdf.style(8, MUTED)
        pdf.text_at(x + _NUMBER_MM - 3, y + 4, line.number, 1)
        pdf.style(_SIZE, INK)
        pdf.text_at(x + _NUMBER_MM, y + 4, line.text)
        if (line.is_tested or line.is_untested) and line.number:
            pdf.style(_SIZE, BRAND)
            pdf.text_at(x + width - 2, y + 4, _MARK if line.is_tested else UNTESTED_MARK, 1)
    pdf.rule(_TOP + rows * _ROW_MM + 1.5)


def _heading(pdf: Sheets, facts: Facts) -> float:
    y = pdf.put(both(lambda: _("Annex: the models covered")).joined("  "), 24, 16, BRAND)
    y = pdf.put(facts.product.joined(), y + 2, 11)
    total = both(lambda: _("%(count)s in all") % {"count": len(facts.models)}).joined(" / ")
    key = f"    {_MARK} {both(lambda: _('Model tested')).joined(' ')}" if facts.tested_model in facts.models else ""
    if facts.untested_models:
        key += f"    {UNTESTED_MARK} {both(lambda: _('Added without a test')).joined(' ')}"
    return pdf.put(f"{facts.number} · {total}{key}", y + 2, 9, MUTED)

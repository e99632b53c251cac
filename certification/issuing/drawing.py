"""The look of a certificate: one page in both languages, then the annex."""

import io
from collections.abc import Callable
from datetime import date

import segno
from django.utils.translation import gettext as _

from accounts.dates import day_text
from certification.issuing.annex import UNTESTED_MARK, annex_pages, draw_annex
from certification.issuing.facts import Facts, Words, both, facts_in
from certification.issuing.sheets import LEFT, MIDDLE, RED, WIDTH, Sheets
from certification.models import IssuedCertificate
from emissions.exports.pdf import BRAND, INK, MUTED, STAND_IN

# Among the file's keywords, so that a copy marked as not valid is known for one if it comes back.
NOT_VALID_KEYWORD = "emicert-not-valid"

_GOLD = "#8a6a1f"
_FOOT, _QR_MM = 243, 27
_NAMES_MM = 46
_MOST_ON_THE_FACE, _LONGEST_ON_THE_FACE = 3, 50  # models, and characters in one


def _said(text: Callable[[], object], between: str = " ") -> str:
    return both(text).joined(between)


def _day(day: date, between: str) -> str:
    return _said(lambda: day_text(day), between)


def draw(issue: IssuedCertificate, *, is_signed: bool, warning: Words | None = None) -> bytes:
    """A `warning` makes it a copy for information, marked on every page."""
    facts = facts_in(issue)
    caption = f"{facts.number} · {_said(lambda: _('Issue %(serial)s') % {'serial': issue.serial})}"
    pdf = Sheets(facts.number, caption, warning.joined("   ") if warning else "")
    if warning:
        pdf.set_keywords(NOT_VALID_KEYWORD)
    annex = annex_pages(pdf, facts) if _needs_annex(facts) else []
    pdf.page_count += len(annex)
    _emblem(pdf, issue.identity.logo if issue.identity else b"")
    pdf.fit(lambda: _face(pdf, facts, issue.issued_at), _FOOT - 3, largest=1.2)
    _foot(pdf, facts, f"{facts.verification_url}?issue={issue.serial}", is_signed)
    for page in annex:
        draw_annex(pdf, facts, page)
    return pdf.finish()


def _needs_annex(facts: Facts) -> bool:
    is_long = len(facts.models) > _MOST_ON_THE_FACE or any(len(one) > _LONGEST_ON_THE_FACE for one in facts.models)
    return is_long or bool(facts.untested_models)


def _emblem(pdf: Sheets, logo: bytes) -> None:
    if logo:
        pdf.image(io.BytesIO(logo), MIDDLE - 30, 21, 60, 15, keep_aspect_ratio=True)
        return
    with pdf.local_context(fill_color=BRAND, draw_color="#ffffff", line_width=1.1):
        pdf.circle(105, 28.5, 7.5, "F")
        pdf.bezier([(101.2, 24.8), (101.6, 30), (103.5, 32.2), (109.1, 32.6)], style="D")
    with pdf.local_context(fill_color="#8fd3b6"):
        for bulge in ((104.6, 24.4), (109.1, 28.9)):
            pdf.bezier([(104.6, 28.9), bulge, (109.1, 24.4)], style="F")


def _face(pdf: Sheets, facts: Facts, issued_on: date) -> float:
    title = both(lambda: _("Low-emission building material certificate"))
    product_in_english = facts.product.en if facts.product.en != facts.product.zh else ""
    statement = _said(lambda: _("A specimen was tested in a chamber, and met the emission limits below."), "\n")
    y = 38.0
    for text, size, colour, gap in (
        (facts.body.name.joined("  "), 10, INK, 0),
        (facts.body.address.joined(" · "), 7.5, MUTED, 3),
        (title.zh, 23, BRAND, 0),
        (title.en, 12, BRAND, 1),
        (facts.number, 13, _GOLD, 3),
        (pdf.warning, 15, RED, 0),
        (facts.product.zh, 17, INK, 0),
        (product_in_english, 12, INK, 2),
        (statement, 8.5, MUTED, 3),
    ):
        y = pdf.put(text, y, size, colour, anchor=0.5) + gap * pdf.scale
    y = _rates(pdf, facts, _rows(pdf, facts, y) + 3 * pdf.scale)
    y = _dates(pdf, facts, issued_on, y + 4 * pdf.scale)
    if STAND_IN.search(pdf.drawable(" ".join(_typed(facts)))):
        note = _said(lambda: _("A code in square brackets stands for a character that cannot be printed here."), "\n")
        y = pdf.put(note, y + 2 * pdf.scale, 7.5, MUTED, anchor=0.5)
    return y


def _typed(facts: Facts) -> list[str]:
    names = (facts.product, facts.holder, facts.laboratory, facts.scheme, *vars(facts.body).values())
    return [
        *(name.joined(" ") for name in names),
        facts.holder_address,
        facts.factory,
        facts.tested_model,
        *facts.models,
    ]


def _rows(pdf: Sheets, facts: Facts, y: float) -> float:
    count = len(facts.models)
    in_annex = _said(lambda: _("%(count)s, all listed in the annex") % {"count": count}, " / ")
    marked = {"count": len(facts.untested_models), "mark": UNTESTED_MARK}
    untested = _said(lambda: _("%(count)s, marked %(mark)s in the annex") % marked, " / ")
    version = {"version": facts.scheme_version}
    rows = (
        (_said(lambda: _("Holder")), facts.holder.joined(), facts.holder_address),
        (_said(lambda: _("Factory")), facts.factory, ""),
        (_said(lambda: _("Category")), facts.category.joined("  "), ""),
        (_said(lambda: _("Models")), in_annex if _needs_annex(facts) else "\n".join(facts.models), ""),
        (_said(lambda: _("Model tested")), facts.tested_model, ""),
        (_said(lambda: _("Added without a test")), untested if facts.untested_models else "", ""),
        (
            _said(lambda: _("Scheme")),
            _said(lambda: _("%(scheme)s, version %(version)s") % {"scheme": facts.scheme, **version}, "\n"),
            "",
        ),
        (_said(lambda: _("Laboratory")), facts.laboratory.joined(), ""),
    )
    pad, place = 1.3 * pdf.scale, {"x": LEFT + _NAMES_MM, "width": WIDTH - _NAMES_MM}
    for name, value, detail in (row for row in rows if row[1]):
        pdf.rule(y)
        name_end = pdf.put(name, y + pad, 8.5, MUTED, x=LEFT + 2, width=_NAMES_MM - 4)
        y = max(name_end, pdf.put(detail, pdf.put(value, y + pad, 9.5, INK, **place), 8.5, MUTED, **place)) + pad
    return y


def _rates(pdf: Sheets, facts: Facts, y: float) -> float:
    grade = {"grade": facts.grade}
    limit = _said(lambda: _("Limit for grade %(grade)s") % grade if facts.grade else _("Limit"), "\n")
    pad, columns = 1.3 * pdf.scale, ((LEFT + 2, 62), (LEFT + 66, 44), (LEFT + 112, 48))
    pdf.shade(y, 2 * pad + 8.5 * pdf.scale)
    if facts.grade:
        pdf.put(f"{_said(lambda: _('Grade'))}  {facts.grade}", y + pad + pdf.scale, 13, BRAND, x=LEFT + 2, width=62)
    headings = (_said(lambda: _("Emission measured"), "\n"), limit)
    y = pad + max(
        pdf.put(text, y + pad, 8.5, MUTED, x=x, width=width)
        for text, (x, width) in zip(headings, columns[1:], strict=True)
    )
    for rate in facts.rates:
        cells = (_substance(rate.substance), f"{rate.measured} mg/m²·h", f"{rate.limit} mg/m²·h")
        y = pad + max(
            pdf.put(text, y + pad, 9.5, x=x, width=width) for text, (x, width) in zip(cells, columns, strict=True)
        )
        pdf.rule(y)
    counted = _said(
        lambda: (
            _("TVOC (total volatile organic compounds) here is the sum of %(parts)s.") % {"parts": facts.tvoc_counts}
        ),
        "\n",
    )
    return pdf.put(counted, y + pad, 7.5, MUTED, x=LEFT + 2, width=WIDTH - 4)


def _substance(name: Words) -> str:
    """Both names end in the same formula, which is given once."""
    return Words(name.zh.partition("（")[0], name.en).joined(" ")


def _dates(pdf: Sheets, facts: Facts, issued_on: date, y: float) -> float:
    dates = (
        (_said(lambda: _("Listed from") if facts.is_imported else _("First granted")), facts.granted_on),
        (_said(lambda: _("Valid until")), facts.valid_until),
        (_said(lambda: _("This issue")), issued_on),
    )
    ends = []
    for at, (name, day) in enumerate(dates):
        place = {"x": LEFT + at * WIDTH / 3, "width": WIDTH / 3, "anchor": 0.5}
        ends.append(pdf.put(_day(day, "\n"), pdf.put(name, y, 8.5, MUTED, **place), 10, INK, **place))
    return max(ends)


def _foot(pdf: Sheets, facts: Facts, address: str, is_signed: bool) -> None:
    pdf.rule(_FOOT, _GOLD)
    top, matrix = _FOOT + 4, segno.make(address, error="m", micro=False).matrix
    cell = _QR_MM / len(matrix)
    with pdf.local_context(fill_color="#000000"):
        for row, cells in enumerate(matrix):
            for column in (column for column, is_dark in enumerate(cells) if is_dark):
                pdf.rect(LEFT + column * cell, top + row * cell, cell + 0.01, cell + 0.01, "F")
    pdf.link(LEFT, top, _QR_MM, _QR_MM, address)
    pdf.fit(lambda: _how_to_check(pdf, address, top), top + _QR_MM + 1)
    pdf.fit(lambda: _signatory(pdf, facts, top, is_signed), top + _QR_MM + 1)


def _how_to_check(pdf: Sheets, address: str, y: float) -> float:
    place = {"x": LEFT + _QR_MM + 5, "width": 68}
    advice = _said(lambda: _("A label can be suspended or revoked. Scan the code for its status today."), "\n")
    return pdf.put(address, pdf.put(advice, y, 8, INK, **place) + 1, 7.5, BRAND, **place)


def _signatory(pdf: Sheets, facts: Facts, y: float, is_signed: bool) -> float:
    place = {"x": LEFT + WIDTH - 58, "width": 58, "anchor": 0.5}
    if not pdf.warning:
        y = pdf.put(facts.body.signatory_name.joined(), y, 11, INK, **place)
        y = pdf.put(facts.body.signatory_title.joined(), y, 8, MUTED, **place) + 1.5
    if is_signed:
        return pdf.put(_said(lambda: _("Digitally signed in the PDF file"), "\n"), y, 8, BRAND, **place)
    if pdf.warning:
        return pdf.put(_said(lambda: _("An unsigned copy, for information only"), "\n"), y, 8, RED, **place)
    return pdf.put(_said(lambda: _("Unsigned: this file has no digital signature"), "\n"), y, 8, INK, **place)

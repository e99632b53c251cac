"""The sampling sheet on paper, and as a table for a spreadsheet."""

from django.utils import timezone, translation
from django.utils.translation import gettext as _
from fpdf.fonts import FontFace

from emissions.digits import significant
from emissions.exports.pdf import BRAND, MUTED, Document
from emissions.exports.spreadsheets import table_bytes
from emissions.models import Commission
from laboratory.jobs import job_number
from laboratory.models import Tube
from laboratory.sampling.rows import HEADINGS, Row, clock_time, rows_of
from laboratory.specimens import specimen_facts, specimen_of

_COLUMNS = ("name", "kind", "time_h", "flow_ml_min", "duration_min", "volume_l", "extract_ml", "dilution")
_WIDTHS = (29, 12, 27, 20, 17, 20, 17, 17, 15)
_ROW_MM = 10  # room for handwriting


class _Sheet(Document):
    def boxes(self, lines: list[list[object]]) -> None:
        """A ruled table, whose headings come again on each page."""
        self.style(8)
        self.set_draw_color(MUTED)
        spaces = [self.epw * width / sum(_WIDTHS) - 2.5 for width in _WIDTHS]
        with self.table(
            [[self._wrapped(cell, space) for cell, space in zip(line, spaces, strict=True)] for line in lines],
            col_widths=_WIDTHS,
            headings_style=FontFace(color=MUTED),
            line_height=4,
            min_row_height=_ROW_MM,
            padding=1,
            text_align="LEFT",
        ):
            pass
        self.ln(3)


def sheet_table(commission: Commission, kind: str) -> bytes:
    """With the headings that `emicert quantify` reads."""
    with translation.override("en"):
        headings = [str(HEADINGS[column]) for column in _COLUMNS]
    return table_bytes([headings, *([getattr(row, one) for one in _COLUMNS] for row in rows_of(commission))], kind)


def _pumping(row: Row) -> str:
    if row.volume_l is None and row.flow_ml_min and row.duration_min:
        return f"{row.flow_ml_min:g} mL/min\n× {row.duration_min:g} min"
    return f"{row.volume_l:g} L" if row.volume_l else ""


def sheet_pdf(commission: Commission) -> bytes:
    specimen, title = specimen_of(commission), _("Sampling sheet")
    start = specimen.started_at if specimen else None
    document = _Sheet(title, f"{title} {job_number(commission)}")
    document.paragraph(f"{title} {job_number(commission)}", 16, BRAND)
    document.paragraph(f"{commission.material} · {commission.laboratory}", 11)
    wanted = (_("Model tested"), _("Batch"), _("Chamber"), _("Start of the test"))
    if facts := [fact for fact in (specimen_facts(specimen) if specimen else []) if fact[0] in wanted]:
        document.grid(facts, (1, 3))
    if start:
        note = _("Clock times are in %(zone)s. Write in what really happened.")
        document.paragraph(note % {"zone": timezone.get_current_timezone_name()}, 9, MUTED)
    else:
        document.paragraph(_("The start is not on record, so there are no clock times."), 9, MUTED)

    headings = [HEADINGS["name"], HEADINGS["time_h"], HEADINGS["clock"], _("Planned")]
    to_fill = [_("Real time"), HEADINGS["flow_ml_min"], HEADINGS["duration_min"], HEADINGS["volume_l"], _("Initials")]
    lines: list[list[object]] = [[*headings, *to_fill]]
    for row in rows_of(commission):
        moment = clock_time(start, row.time_h)
        clock = _("Before the start") if row.kind == Tube.Kind.BLANK else f"{moment:%Y-%m-%d %H:%M}" if moment else ""
        hours = _("Blank") if row.time_h is None else significant(row.time_h, 6)
        lines.append([row.name, hours, clock, _pumping(row), *[""] * len(to_fill)])
    document.boxes(lines)
    document.paragraph(_("Notes and departures from the method"), 9, MUTED)
    return document.finish()

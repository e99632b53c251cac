from django.utils.translation import gettext as _

from emissions.charts.description import Chart, Style, Trace
from emissions.digits import significant
from emissions.quality_control import QualityReport, Record
from fitting.quality import CalibrationLine


def calibration_chart(report: QualityReport) -> Chart | None:
    return _chart(report.entries.calibration, report.line, _("Amount (ng)"))


def record_chart(record: Record) -> Chart | None:
    return _chart(record.standards, record.line, _("Amount (%(unit)s)") % {"unit": record.unit_label})


def _chart(standards: list[list[float]], line: CalibrationLine | None, x_label: str) -> Chart | None:
    if line is None:
        return None
    amounts, responses = zip(*standards, strict=True)
    ends = [min(amounts), max(amounts)]
    sign = "−" if line.intercept < 0 else "+"
    equation = f"y = {significant(line.slope, 4)}·x {sign} {significant(abs(line.intercept), 4)}"
    return Chart(
        title=_("Calibration line"),
        x_label=x_label,
        y_label=_("Response"),
        traces=[
            Trace(_("Standards"), amounts, responses),
            Trace(equation, ends, [line.slope * x + line.intercept for x in ends], Style.LINE, 1, secondary=True),
        ],
        always_linear=True,
    )

from django.utils.translation import gettext as _

from emissions.charts.description import Chart, Style, Trace
from emissions.digits import significant
from emissions.quality_control import QualityReport


def calibration_chart(report: QualityReport) -> Chart | None:
    if (line := report.line) is None:
        return None
    amounts, responses = zip(*report.entries.calibration, strict=True)
    ends = [min(amounts), max(amounts)]
    sign = "−" if line.intercept < 0 else "+"
    equation = f"y = {significant(line.slope, 4)}·x {sign} {significant(abs(line.intercept), 4)}"
    return Chart(
        title=_("Calibration line"),
        x_label=_("Amount (ng)"),
        y_label=_("Response"),
        traces=[
            Trace(_("Standards"), amounts, responses),
            Trace(equation, ends, [line.slope * x + line.intercept for x in ends], Style.LINE, 1, secondary=True),
        ],
        always_linear=True,
    )

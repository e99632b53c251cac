"""What a bag suggests. It cannot earn a label."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from accounts.refusals import Refusal
from emissions.charts.description import Chart, Style, Trace
from emissions.digits import beside_limits, settled
from emissions.guidelines import GUIDELINES
from fitting import bag


@dataclass(frozen=True)
class BagEstimate:
    """Concentrations are in mg/m³."""

    compound: str
    equilibrium: float
    alpha_m_h: float
    flow_m_h: float
    points: list[list[float]]  # Q/S and concentration

    def at(self, flow_m_h: float) -> float:
        return settled(bag.ventilated_concentration(self.equilibrium, self.alpha_m_h, flow_m_h))

    @property
    def concentration(self) -> float:
        return self.at(self.flow_m_h)

    @property
    def guideline(self) -> float | None:
        return GUIDELINES["japan"].limits.get(self.compound)

    @property
    def is_under(self) -> bool | None:
        return None if self.guideline is None else self.concentration <= self.guideline

    @property
    def concentration_text(self) -> str:
        """In µg/m³, the unit of Japan's guidelines."""
        return beside_limits(1000 * self.concentration, [settled(1000 * (self.guideline or 0))])

    def chart(self) -> Chart:
        ends = [0.0, 1.15 * max(self.flow_m_h, bag.JIS_CHAMBER_FLOW_M_H, *(flow for flow, _value in self.points))]
        return Chart(
            title=_("The bag line: the higher on it, the cleaner the air"),
            x_label=_("Ventilation per area, Q/S (m/h)"),
            y_label=_("1 / concentration (m³/mg)"),
            traces=[
                Trace(
                    _("Measured"), [flow for flow, _value in self.points], [1 / value for _flow, value in self.points]
                ),
                Trace(_("Line"), ends, [1 / self.at(flow) for flow in ends], Style.LINE, 1),
                Trace(_("Estimate"), [self.flow_m_h], [1 / self.concentration], Style.RING, 2),
            ],
            limits=[(_("Guideline"), 1 / self.guideline)] if self.guideline else [],
            always_linear=True,
        )


def estimate_from_bag(
    *, product: str, compound: str, bag_values: list[float], points: list[list[float]], flow_m_h: float
) -> BagEstimate:
    """From the line where there are ventilated measurements; otherwise from the higher bag value and the table."""
    measured = ([[0.0, max(bag_values)]] if bag_values else []) + points
    if not measured or min(value for _flow, value in measured) <= 0:
        raise Refusal("no_data", _("Enter a bag value or some measurements, each above zero."), field="bag_value")
    if not points:
        alpha = bag.ALPHA_M_H[product][compound]
        if alpha is None:
            message = _("No α is tabulated for this compound in this product. Give ventilated measurements.")
            raise Refusal("no_alpha", message, field="compound")
        return BagEstimate(compound, max(bag_values), alpha, flow_m_h, measured)
    flows, values = zip(*measured, strict=True)
    line = bag.fit_bag_line(flows, values) if len(set(flows)) > 1 else None
    if line is None:
        message = _(
            "These give no usable line. It needs two or more Q/S, and lower concentrations at more ventilation."
        )
        raise Refusal("no_line", message, field="points")
    return BagEstimate(compound, *line, flow_m_h, measured)

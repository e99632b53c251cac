"""The bag method for wood products (Japan Plywood Inspection Corporation).

A sealed specimen reaches the equilibrium concentration Ce. With a ventilation per area Q/S, in m/h, the
concentration follows from 1/C = 1/Ce + (Q/S)/(α·Ce).
"""

import statistics
from collections.abc import Sequence

_COMPOUNDS = (
    "HCHO", "acetaldehyde", "toluene", "xylenes", "ethylbenzene", "styrene", "1,4-dichlorobenzene", "tetradecane",
    "nonanal", "TVOC",
)  # fmt: skip
_ALPHAS = {
    "composite_flooring": (0.11, 0.04, 0.08, 0.06, 0.05, 0.04, 0.03, 0.09, 0.21, 0.07),
    "decorative_plywood": (0.08, 0.07, 0.02, 0.09, 0.11, 0.09, 0.04, 0.13, 0.04, 0.13),
    "plywood": (0.31, 0.04, 0.01, 0.05, 0.06, 0.04, 0.01, 0.07, 0.03, 0.04),
    "laminated_veneer_lumber": (0.22, 0.16, 0.05, 0.02, 0.02, 0.02, 0.03, 0.05, 0.04, 0.04),
    "glued_laminated_timber": (0.35, 0.10, 0.11, 0.05, 0.06, 0.03, None, None, None, 0.11),
}
ALPHA_M_H = {product: dict(zip(_COMPOUNDS, row, strict=True)) for product, row in _ALPHAS.items()}
EXEMPTION_FLOW_M_H, JIS_CHAMBER_FLOW_M_H = 0.05, 0.23


def ventilated_concentration(equilibrium: float, alpha_m_h: float, flow_m_h: float) -> float:
    return equilibrium / (1 + flow_m_h / alpha_m_h)


def fit_bag_line(flows_m_h: Sequence[float], concentrations: Sequence[float]) -> tuple[float, float] | None:
    """Ce and α from the line of 1/C on Q/S. None if that line gives no positive values."""
    slope, intercept = statistics.linear_regression(flows_m_h, [1 / value for value in concentrations])
    return (1 / intercept, intercept / slope) if slope > 0 and intercept > 0 else None

"""Numbers as text."""

from collections.abc import Iterable
from decimal import Decimal

_SUPERSCRIPTS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
EXACT_DIGITS = 12


def settled(value: float) -> float:
    """Without floating-point dust, so that 0.064 × 0.5 / 0.4 is 0.08."""
    return float(f"{value:.{EXACT_DIGITS}g}")


def significant(value: float, digits: int = 3) -> str:
    rounded = Decimal(f"{value + 0.0:.{digits}g}")
    if not rounded or -6 <= rounded.adjusted() < 7:
        return f"{rounded:f}"
    exponent = rounded.adjusted()
    return f"{rounded.scaleb(-exponent).normalize()} × 10{str(exponent).translate(_SUPERSCRIPTS)}"


def beside_limits(value: float, limits: Iterable[float]) -> str:
    """With enough digits to stand on the same side of every limit as the value does."""
    value, limits = settled(value), list(limits)

    def sides(number: float) -> list[tuple[bool, bool]]:
        return [(number < limit, number > limit) for limit in limits]

    return next(
        significant(value, digits)
        for digits in range(3, EXACT_DIGITS + 1)
        if sides(float(f"{value:.{digits}g}")) == sides(value)
    )

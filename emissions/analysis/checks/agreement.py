"""Whether two figures for the same thing agree."""

from decimal import Decimal

from emissions.digits import settled

DISAGREEING_RATIO = 1.5


def is_rounded(printed: float, exact: float) -> bool:
    """Whether `printed` is `exact` to fewer digits. A whole number has lost its noughts, so it counts to a tenth."""
    last_place = min(int(Decimal(str(settled(printed))).normalize().as_tuple().exponent), -1)
    return settled(abs(printed - exact)) <= settled(10**last_place / 2)


def is_near(rate: float, low: float, high: float) -> bool:
    return low / DISAGREEING_RATIO <= rate <= high * DISAGREEING_RATIO

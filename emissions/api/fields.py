import math
from typing import Any

from rest_framework import serializers

from emissions.measurements import CONDITION_RANGES


class Number(serializers.FloatField):
    """NaN slips through any comparison with a bound, so it is refused by name."""

    def __init__(self, low: float = 0, high: float = 1e12, **kwargs: Any) -> None:
        super().__init__(min_value=low, max_value=high, **kwargs)

    def to_internal_value(self, data: Any) -> float:
        value = super().to_internal_value(data)
        if isinstance(data, bool) or not math.isfinite(value) or 0 < abs(value) < 1e-30:
            self.fail("invalid")
        return value


def condition(name: str, **kwargs: Any) -> Number:
    return Number(*CONDITION_RANGES[name], **kwargs)

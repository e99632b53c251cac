"""The fewest sample times, in hours, that keep the verdict and the curve. `benchmarks/sampling.py` tries them."""

from emissions.measurements import MaterialClass

# Three samples in the last 12 hours give the trend that a failure needs. The rest are added in this order.
_VERDICT_TIMES_H = (36, 42, 48)
_ADDED_TIMES_H = (24, 12, 2, 6, 18, 30, 4, 9, 1, 15, 21)
_SAMPLES = {MaterialClass.DRY: 7, MaterialClass.WET: 8, MaterialClass.COMPOSITE: 7}
USUAL_SAMPLES = 36


def plan_of(samples: int) -> list[int]:
    return sorted((*_VERDICT_TIMES_H, *_ADDED_TIMES_H)[:samples])


def sampling_plan(material_class: MaterialClass) -> list[int]:
    return plan_of(_SAMPLES[material_class])

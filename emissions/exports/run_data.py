"""A run as a table that the reader takes back unchanged, and the empty template."""

from collections.abc import Iterator

from emissions.compounds import HCHO, TVOC, TVOC_PARTS
from emissions.measurements import Measurements, Quantity, TvocDefinition

_UNITS = {Quantity.CONCENTRATION: "mg/m3", Quantity.EMISSION_FACTOR: "mg/m2/h"}


def _cell(value: float | None, detected: bool) -> float | str:
    if value is None:
        return "N.D."
    return value if detected else f"<{value!r}"


def rows(run: Measurements) -> Iterator[list[object]]:
    yield ["Time (h)", "Compound", "Value", "Unit"]
    for series in run.series:
        for sample in series.samples:
            yield [
                sample.time_h,
                series.compound,
                _cell(sample.value, sample.detected),
                _UNITS[series.quantity],
            ]
    for result in run.reported:
        yield ["reported", result.compound, _cell(result.rate, result.detected), _UNITS[Quantity.EMISSION_FACTOR]]


def template_rows() -> Iterator[list[object]]:
    compounds = [*TVOC_PARTS[TvocDefinition.BTEX], TVOC]
    yield ["Time (h)", *(f"{name} (mg/m3)" for name in compounds), "Time (h)", f"{HCHO} (mg/m3)"]
    hcho_times = iter([*range(2, 25, 2), *range(28, 49, 4)])
    for time_h in [*range(1, 25), *range(26, 49, 2)]:
        yield [time_h, *[None] * len(compounds), next(hcho_times, None), None]
